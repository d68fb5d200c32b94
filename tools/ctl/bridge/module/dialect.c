// SPDX-License-Identifier: GPL-2.0
/*
 * A command is FE, an opcode and its arguments. A module that lacks one would
 * print the arguments. The bridge knows every family's commands instead, so a
 * dialect lists only the opcodes that mean something else to it.
 */
#include "bridge/module/dialect.h"

#define OPCODES		256
/* Its slot and its eight rows */
#define GLYPH		9

static const struct bridge_command shared[OPCODES] = {
	[0x23] = { DO_LARGE_DIGIT, 2 },
	[0x25] = { DO_PIN_MODE, 1 },
	[0x26] = { DO_POLL_KEYS, 0 },
	[0x33] = { DO_SAVE_OTHER, 1 },		/* the I2C address */
	[0x34] = { DO_SAVE_SERIAL_NUMBER, 2 },
	[0x35] = { DO_READ_SERIAL_NUMBER, 0 },
	[0x36] = { DO_READ_VERSION, 0 },
	[0x37] = { DO_READ_TYPE, 0 },
	[0x39] = { DO_SAVE_OTHER, 1 },		/* the baud rate */
	[0x3a] = { DO_NOTHING, 2 },		/* flow control: a pty loses no bytes */
	[0x3b] = { DO_NOTHING, 0 },
	[0x3d] = { DO_VBAR, 2 },
	[0x40] = { DO_SAVE_STARTUP_SCREEN, 0 },
	[0x41] = { DO_SEND_KEYS, 0 },
	[0x42] = { DO_LIGHT_ON, 1 },
	[0x43] = { DO_WRAP_ON, 0 },
	[0x44] = { DO_WRAP_OFF, 0 },
	[0x45] = { DO_CLEAR_KEYS, 0 },
	[0x46] = { DO_LIGHT_OFF, 0 },
	[0x47] = { DO_GOTO, 2 },
	[0x48] = { DO_HOME, 0 },
	[0x4a] = { DO_UNDERLINE_ON, 0 },
	[0x4b] = { DO_UNDERLINE_OFF, 0 },
	[0x4c] = { DO_LEFT, 0 },
	[0x4d] = { DO_RIGHT, 0 },
	[0x4e] = { DO_DEFINE_GLYPH, GLYPH },
	[0x4f] = { DO_HOLD_KEYS, 0 },
	[0x50] = { DO_CONTRAST, 1 },
	[0x51] = { DO_SCROLL_ON, 0 },
	[0x52] = { DO_SCROLL_OFF, 0 },
	[0x53] = { DO_BLOCK_ON, 0 },
	[0x54] = { DO_BLOCK_OFF, 0 },
	[0x55] = { DO_DEBOUNCE, 1 },
	[0x56] = { DO_OUTPUT_OFF, 1 },
	[0x57] = { DO_OUTPUT_ON, 1 },
	[0x58] = { DO_CLEAR, 0 },
	[0x59] = { DO_VFD_BRIGHTNESS, 1 },
	[0x60] = { DO_REPEAT_OFF, 0 },
	[0x68] = { DO_LOAD_HBARS, 0 },
	[0x6d] = { DO_LOAD_MEDIUM_DIGITS, 0 },
	[0x6e] = { DO_LOAD_LARGE_DIGITS, 0 },
	[0x6f] = { DO_MEDIUM_DIGIT, 3 },
	[0x73] = { DO_LOAD_NARROW_VBARS, 0 },
	[0x76] = { DO_LOAD_WIDE_VBARS, 0 },
	[0x7c] = { DO_HBAR, 4 },
	[0x7e] = { DO_REPEAT_ON, 1 },
	[0x82] = { DO_COLOR, 3 },
	[0x91] = { DO_SAVE_CONTRAST, 1 },
	[0x93] = { DO_REMEMBER, 1 },
	[0x98] = { DO_SAVE_BRIGHTNESS, 1 },
	[0x99] = { DO_BRIGHTNESS, 1 },
	[0x9b] = { DO_KEYPAD_LIGHT_OFF, 0 },
	[0x9c] = { DO_KEYPAD_BRIGHTNESS, 1 },
	[0x9d] = { DO_SAVE_OTHER, 1 },		/* what a key press lights */
	[0xa0] = { DO_NOTHING, 1 },		/* where replies go: the link is the driver's */
	[0xa4] = { DO_SAVE_OTHER, 2 },		/* an unusual baud rate */
	[0xc0] = { DO_LOAD_BANK, 1 },
	[0xc1] = { DO_SAVE_TO_BANK, 1 + GLYPH },
	[0xc2] = { DO_SAVE_TO_BANK_0, GLYPH },
	[0xc3] = { DO_SAVE_OTHER, 2 },		/* an output's state at power-up */
	[0xc4] = { DO_PWM_FREQUENCY, 1 },
	[0xc5] = { DO_SAVE_OTHER, 1 },		/* the PWM frequency */
	[0xc8] = { DO_ONE_WIRE, 1 },
	[0xca] = { DO_LOCK, 3 },
	[0xcb] = { DO_SAVE_OTHER, 3 },		/* the lock */
	[0xd0] = { DO_COLOR, 3 },
	[0xd1] = { DO_SAVE_OTHER, 2 },		/* the backpack's size */
	[0xd5] = { DO_SAVE_KEY_CODES, 50 },
	[0xfd] = { DO_RESTART, 4 },
};

static const struct bridge_command early[OPCODES] = {
	[0xc0] = { DO_PWM, 2 },
	[0xc1] = { DO_READ_FAN, 1 },
	[0xc2] = { DO_SAVE_OTHER, GLYPH },
};

static const struct bridge_command later[OPCODES] = {
	[0x34] = { DO_SAVE_OTHER, CUSTOMER_DATA_SIZE },
	[0x35] = { DO_READ_CUSTOMER_DATA, 0 },
};

#define CLONE_GIVES_NO_ANSWERS \
	[0x34] = { DO_SAVE_OTHER, 2 }, \
	[0x35] = { DO_NOTHING, 0 }, \
	[0x36] = { DO_NOTHING, 0 }, \
	[0x37] = { DO_NOTHING, 0 }

static const struct bridge_command backpack[OPCODES] = {
	CLONE_GIVES_NO_ANSWERS,
	[0x42] = { DO_LIGHT_ON_UNTIMED, 1 },
	[0x43] = { DO_NOTHING, 0 },
	[0x44] = { DO_NOTHING, 0 },
	[0x4b] = { DO_CURSORS_OFF, 0 },
	[0x54] = { DO_CURSORS_OFF, 0 },
	[0x91] = { DO_CONTRAST, 1 },
	[0x98] = { DO_LIGHT_AND_BRIGHTNESS, 1 },
	[0x99] = { DO_LIGHT_AND_BRIGHTNESS, 1 },
	[0xc0] = { DO_LOAD_OWN_BANK, 1 },
	[0xd0] = { DO_LIGHT_AND_COLOR, 3 },
};

/* Without glyphs, the pieces of a figure would show as question marks. */
static const struct bridge_command minimal[OPCODES] = {
	CLONE_GIVES_NO_ANSWERS,
	[0x3d] = { DO_NOTHING, 2 },
	[0x6f] = { DO_NOTHING, 3 },
};

const struct bridge_dialect bridge_early = {
	.own = early,
	.text = { .wrap = true },
	.repeat_delay_ms = 500,
	.may_lack_output_numbers = true,
};

const struct bridge_dialect bridge_later = {
	.own = later,
	.text = { .wrap = true, .scroll = true, .runs_on = true },
	.keys_repeat = true,
	.repeat_delay_ms = 1000,
	.may_lack_output_numbers = true,
};

const struct bridge_dialect bridge_backpack = {
	.own = backpack,
	.text = { .wrap = true, .scroll = true, .cr_ends_row = true },
	.repeat_delay_ms = 500,
	.stores_levels = true,
};

const struct bridge_dialect bridge_minimal = {
	.own = minimal,
	.text = { .runs_on = true },
	.repeat_delay_ms = 500,
};

const struct bridge_dialect bridge_unknown = {
	.own = shared,
	.text = { .wrap = true },
	.repeat_delay_ms = 500,
	.may_lack_output_numbers = true,
};

struct bridge_command bridge_dialect_command(const struct bridge_dialect *dialect, uint8_t opcode)
{
	if (dialect->own[opcode].action)
		return dialect->own[opcode];
	return shared[opcode];
}
