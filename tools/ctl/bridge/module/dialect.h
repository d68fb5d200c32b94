/* SPDX-License-Identifier: GPL-2.0 */
/* What the bytes of a program mean to each family of firmware. */
#ifndef MTXORBCTL_BRIDGE_DIALECT_H
#define MTXORBCTL_BRIDGE_DIALECT_H

#include <stdbool.h>
#include <stdint.h>

#define BRIDGE_PREFIX		0xfe
#define ONE_WIRE_TRANSACTION	1
#define CUSTOMER_DATA_SIZE	16

enum bridge_action {
	DO_UNKNOWN,
	DO_NOTHING,

	DO_CLEAR,
	DO_HOME,
	DO_GOTO,
	DO_LEFT,
	DO_RIGHT,
	DO_WRAP_ON,
	DO_WRAP_OFF,
	DO_SCROLL_ON,
	DO_SCROLL_OFF,
	DO_UNDERLINE_ON,
	DO_UNDERLINE_OFF,
	DO_BLOCK_ON,
	DO_BLOCK_OFF,
	DO_CURSORS_OFF,
	DO_DEFINE_GLYPH,

	DO_LOAD_HBARS,
	DO_LOAD_NARROW_VBARS,
	DO_LOAD_WIDE_VBARS,
	DO_LOAD_MEDIUM_DIGITS,
	DO_LOAD_LARGE_DIGITS,
	DO_LOAD_BANK,		/* which has shapes from the factory */
	DO_LOAD_OWN_BANK,	/* which has none */
	DO_SAVE_TO_BANK,
	DO_SAVE_TO_BANK_0,
	DO_HBAR,
	DO_VBAR,
	DO_MEDIUM_DIGIT,
	DO_LARGE_DIGIT,

	DO_SEND_KEYS,
	DO_HOLD_KEYS,
	DO_CLEAR_KEYS,
	DO_POLL_KEYS,
	DO_REPEAT_ON,
	DO_REPEAT_OFF,
	DO_DEBOUNCE,

	DO_LIGHT_ON,
	DO_LIGHT_ON_UNTIMED,
	DO_LIGHT_OFF,
	DO_CONTRAST,
	DO_SAVE_CONTRAST,	/* on a VFD, the brightness */
	DO_BRIGHTNESS,
	DO_SAVE_BRIGHTNESS,
	DO_LIGHT_AND_BRIGHTNESS,
	DO_VFD_BRIGHTNESS,
	DO_COLOR,
	DO_LIGHT_AND_COLOR,
	DO_KEYPAD_LIGHT_OFF,
	DO_KEYPAD_BRIGHTNESS,

	DO_OUTPUT_OFF,
	DO_OUTPUT_ON,
	DO_PWM,
	DO_PWM_FREQUENCY,
	DO_READ_FAN,
	DO_ONE_WIRE,

	DO_READ_TYPE,
	DO_READ_VERSION,
	DO_READ_SERIAL_NUMBER,
	DO_SAVE_SERIAL_NUMBER,
	DO_READ_CUSTOMER_DATA,

	DO_RESTART,
	DO_REMEMBER,
	DO_PIN_MODE,
	DO_LOCK,
	DO_SAVE_STARTUP_SCREEN,
	DO_SAVE_KEY_CODES,
	DO_SAVE_OTHER,
};

struct bridge_command {
	uint8_t action;
	uint8_t arguments;	/* parser.c has the rules for those whose number varies */
};

/* How text moves the cursor. The first two are switched by commands. */
struct bridge_text_rules {
	bool wrap, scroll;
	/* Without wrap, text goes on in the controller's order of rows and is not dropped. */
	bool runs_on;
	/* CR fills the row with blanks, LF is dropped, and 0C is a glyph. */
	bool cr_ends_row;
};

struct bridge_dialect {
	const struct bridge_command *own;	/* by opcode: where it differs from the others */
	struct bridge_text_rules text;		/* at power-up */
	bool keys_repeat;			/* at power-up */
	unsigned int repeat_delay_ms;
	bool stores_levels;	/* each new contrast or brightness goes to its memory */
	bool may_lack_output_numbers;		/* on a model without keys */
};

/* The last is for a module that may have early firmware or later. */
extern const struct bridge_dialect bridge_early, bridge_later, bridge_backpack, bridge_minimal,
	bridge_unknown;

struct bridge_command bridge_dialect_command(const struct bridge_dialect *dialect, uint8_t opcode);

#endif /* MTXORBCTL_BRIDGE_DIALECT_H */
