// SPDX-License-Identifier: GPL-2.0
/* What each command does. None of them reaches the real module's memory. */
#include <string.h>

#include "bridge/module/module.h"
#include "bridge/module/opcodes.h"

#define VFD_STEPS		4
#define PWM_FREQUENCIES		16
#define MEDIUM_DIGITS_BANK	3
#define FAN_PACKET		0x52
#define ONE_WIRE_PACKET		0x31
#define ONE_WIRE_NO_DEVICE	2
#define RESTARTED		0xd4

#define NOT_SAVED	"would write the module's memory, so it holds only while the bridge runs"
#define NOT_OBEYED	"would write the module's memory, so it is dropped"

/* A display may come back as another model. */
void bridge_module_identify(struct bridge_module *module, const struct bridge_identity *identity)
{
	struct bridge_screen *screen = &module->screen;
	bool fits = identity->columns <= BRIDGE_MAX_COLUMNS && identity->rows <= BRIDGE_MAX_ROWS;
	bool is_known = fits && identity->columns && identity->rows;

	module->identity = *identity;
	screen->columns = is_known ? identity->columns : BRIDGE_MAX_COLUMNS;
	screen->rows = is_known ? identity->rows : BRIDGE_MAX_ROWS;
}

static void power_up(struct bridge_module *module)
{
	bool later = bridge_is_later_board(&module->identity);

	bridge_screen_clear(&module->screen);
	module->screen.wrap = true;
	module->screen.scroll = later;
	module->screen.underline = false;
	module->screen.block = false;
	module->keys = (struct bridge_keys){ .mode = later ? KEYS_REPEAT : KEYS_ONCE };
}

void bridge_module_init(struct bridge_module *module, const struct bridge_identity *identity,
			const struct bridge_ops *ops, void *context)
{
	*module = (struct bridge_module){ .ops = ops, .context = context, .wide_bars = true };
	bridge_module_identify(module, identity);
	power_up(module);
	/* The display keeps its picture until a program draws one. */
	module->screen.changed = false;
}

static void note(struct bridge_module *module, uint8_t opcode, const char *outcome)
{
	if (!module->noted[opcode])
		module->ops->note(module->context, opcode, outcome);
	module->noted[opcode] = true;
}

static void set(struct bridge_module *module, enum bridge_setting setting, unsigned int value)
{
	module->ops->set(module->context, setting, value);
}

static void answer(struct bridge_module *module, const uint8_t *bytes, size_t length)
{
	module->ops->send(module->context, bytes, length);
}

/* The protocol counts from 1. LCDd also sends 0, when it has no cursor to place. */
static unsigned int place(uint8_t number)
{
	return number ? number - 1 : 0;
}

static void show_cursor(struct bridge_screen *screen, bool *cursor, bool on)
{
	screen->changed |= *cursor != on;
	*cursor = on;
}

static bool obey_text_command(struct bridge_screen *screen, uint8_t opcode, const uint8_t *args)
{
	switch (opcode) {
	case OP_CLEAR:
		bridge_screen_clear(screen);
		break;
	case OP_HOME:
		bridge_screen_move(screen, 0, 0);
		break;
	case OP_GOTO:
		bridge_screen_move(screen, place(args[0]), place(args[1]));
		break;
	case OP_LEFT:
	case OP_RIGHT:
		bridge_screen_step(screen, opcode == OP_LEFT ? -1 : 1);
		break;
	case OP_WRAP_ON:
	case OP_WRAP_OFF:
		screen->wrap = opcode == OP_WRAP_ON;
		break;
	case OP_SCROLL_ON:
	case OP_SCROLL_OFF:
		screen->scroll = opcode == OP_SCROLL_ON;
		break;
	case OP_UNDERLINE_ON:
	case OP_UNDERLINE_OFF:
		show_cursor(screen, &screen->underline, opcode == OP_UNDERLINE_ON);
		break;
	case OP_BLOCK_ON:
	case OP_BLOCK_OFF:
		show_cursor(screen, &screen->block, opcode == OP_BLOCK_ON);
		break;
	case OP_DEFINE_GLYPH:
		bridge_screen_define(screen, args[0], args + 1);
		break;
	default:
		return false;
	}
	return true;
}

static bool obey_figure_command(struct bridge_module *module, uint8_t opcode, const uint8_t *args)
{
	struct bridge_screen *screen = &module->screen;

	switch (opcode) {
	case OP_LOAD_HBARS:
	case OP_LOAD_LARGE_DIGITS:
		/* The driver loads the glyphs when a figure needs them. */
		break;
	case OP_LOAD_NARROW_VBARS:
	case OP_LOAD_WIDE_VBARS:
		module->wide_bars = opcode == OP_LOAD_WIDE_VBARS;
		break;
	case OP_LOAD_MEDIUM_DIGITS:
		bridge_screen_load_medium_digits(screen);
		break;
	case OP_HBAR:
		bridge_screen_hbar(screen, place(args[0]), place(args[1]), args[2], args[3]);
		break;
	case OP_VBAR:
		bridge_screen_vbar(screen, place(args[0]), module->wide_bars, args[1]);
		break;
	case OP_LARGE_DIGIT:
		bridge_screen_large_digit(screen, place(args[0]), args[1]);
		break;
	case OP_MEDIUM_DIGIT:
		bridge_screen_medium_digit(screen, place(args[1]), place(args[0]), args[2]);
		break;
	default:
		return false;
	}
	return true;
}

/* @glyph is its slot, then its rows. */
static void store_in_bank(struct bridge_module *module, unsigned int bank, const uint8_t *glyph)
{
	if (bank >= BRIDGE_BANKS || glyph[0] >= BRIDGE_GLYPHS)
		return;
	memcpy(module->banks[bank].rows[glyph[0]], glyph + 1, BRIDGE_GLYPH_ROWS);
	module->banks[bank].defined[glyph[0]] = true;
}

static void load_bank(struct bridge_module *module, unsigned int bank)
{
	if (bank == MEDIUM_DIGITS_BANK)
		bridge_screen_load_medium_digits(&module->screen);
	for (unsigned int slot = 0; bank < BRIDGE_BANKS && slot < BRIDGE_GLYPHS; slot++)
		if (module->banks[bank].defined[slot])
			bridge_screen_define(&module->screen, slot, module->banks[bank].rows[slot]);
}

static bool obey_bank_command(struct bridge_module *module, uint8_t opcode, const uint8_t *args)
{
	bool has_banks = bridge_has_banks(&module->identity);

	if (opcode == OP_PWM_OR_LOAD_BANK && has_banks) {
		load_bank(module, args[0]);
	} else if (opcode == OP_FAN_OR_SAVE_TO_BANK && has_banks) {
		store_in_bank(module, args[0], args + 1);
		note(module, opcode, NOT_SAVED);
	} else if (opcode == OP_SAVE_GLYPH) {
		store_in_bank(module, 0, args);
		note(module, opcode, has_banks ? NOT_SAVED : NOT_OBEYED);
	} else {
		return false;
	}
	return true;
}

static bool obey_key_command(struct bridge_module *module, uint8_t opcode, const uint8_t *args)
{
	struct bridge_keys *keys = &module->keys;

	switch (opcode) {
	case OP_SEND_KEYS:
	case OP_HOLD_KEYS:
		keys->polled = opcode == OP_HOLD_KEYS;
		break;
	case OP_CLEAR_KEYS:
		keys->count = 0;
		break;
	case OP_POLL_KEYS:
		answer(module, &(uint8_t){ bridge_keys_poll(keys) }, 1);
		break;
	case OP_REPEAT_ON:
		keys->mode = args[0] ? KEYS_DOWN_AND_UP : KEYS_REPEAT;
		break;
	case OP_REPEAT_OFF:
		keys->mode = KEYS_ONCE;
		break;
	case OP_DEBOUNCE:
		set(module, SET_DEBOUNCE, args[0]);
		break;
	default:
		return false;
	}
	return true;
}

static void set_vfd_step(struct bridge_module *module, unsigned int step)
{
	if (step < VFD_STEPS)
		set(module, SET_LEVEL, LEVEL_VFD_STEP + step);
}

static bool obey_light_command(struct bridge_module *module, uint8_t opcode, const uint8_t *args)
{
	switch (opcode) {
	case OP_LIGHT_ON:
		set(module, SET_LIGHT_MINUTES, args[0]);
		set(module, SET_LIGHT, true);
		break;
	case OP_LIGHT_OFF:
		set(module, SET_LIGHT, false);
		break;
	case OP_CONTRAST:
		set(module, SET_CONTRAST, args[0]);
		break;
	case OP_SAVE_CONTRAST:
		if (module->identity.vfd)
			set_vfd_step(module, args[0]);
		else
			set(module, SET_CONTRAST, args[0]);
		note(module, opcode, NOT_SAVED);
		break;
	case OP_BRIGHTNESS:
		set(module, SET_LEVEL, args[0]);
		break;
	case OP_SAVE_BRIGHTNESS:
		set(module, SET_LEVEL, args[0]);
		note(module, opcode, NOT_SAVED);
		break;
	case OP_VFD_BRIGHTNESS:
		set_vfd_step(module, args[0]);
		break;
	case OP_COLOR:
	case OP_BACKPACK_COLOR:
		set(module, SET_COLOR, args[0] << 16 | args[1] << 8 | args[2]);
		break;
	case OP_KEYPAD_LIGHT_OFF:
		set(module, SET_KEYPAD_LIGHT, 0);
		break;
	case OP_KEYPAD_BRIGHTNESS:
		set(module, SET_KEYPAD_LIGHT, args[0]);
		break;
	default:
		return false;
	}
	return true;
}

static void set_output(struct bridge_module *module, unsigned int number, unsigned int value)
{
	if (number >= 1 && number <= BRIDGE_MAX_OUTPUTS)
		set(module, SET_OUTPUT + number - 1, value);
}

static void answer_fan(struct bridge_module *module, uint8_t fan)
{
	unsigned int period = module->ops->fan_period(module->context, fan);
	const uint8_t packet[] = { '#', '*', 3, FAN_PACKET, fan, period >> 8, period };

	answer(module, packet, sizeof(packet));
}

/* A program waits for a packet, so it is told that the bus is empty. */
static void answer_one_wire(struct bridge_module *module, uint8_t function)
{
	uint8_t size = function == ONE_WIRE_TRANSACTION ? 2 : 10;
	const uint8_t packet[4 + 10] = { '#', '*', size, ONE_WIRE_PACKET, ONE_WIRE_NO_DEVICE };

	answer(module, packet, 4 + size);
}

static bool obey_output_command(struct bridge_module *module, uint8_t opcode, const uint8_t *args)
{
	switch (opcode) {
	case OP_OUTPUT_OFF:
	case OP_OUTPUT_ON:
		set_output(module, args[0], opcode == OP_OUTPUT_ON);
		break;
	case OP_PWM_OR_LOAD_BANK:
		set_output(module, args[0], OUTPUT_PWM + args[1]);
		break;
	case OP_PWM_FREQUENCY:
		if (args[0] < PWM_FREQUENCIES)
			set(module, SET_PWM_FREQUENCY, args[0]);
		break;
	case OP_FAN_OR_SAVE_TO_BANK:
		answer_fan(module, args[0]);
		break;
	case OP_ONE_WIRE:
		answer_one_wire(module, args[0]);
		note(module, opcode, "finds no 1-Wire device; read the probes in /sys/bus/w1");
		break;
	default:
		return false;
	}
	return true;
}

static void answer_serial_number(struct bridge_module *module)
{
	uint8_t bytes[CUSTOMER_DATA_SIZE] = {};
	unsigned int number;

	/* The driver does not read the customer data that later boards give here. */
	if (bridge_is_later_board(&module->identity)) {
		answer(module, bytes, sizeof(bytes));
		return;
	}

	number = module->ops->serial_number(module->context);
	bytes[0] = number >> 8;
	bytes[1] = number;
	answer(module, bytes, 2);
}

/* Until a display has been seen there is no answer, as on a port with nothing plugged in. */
static bool obey_question(struct bridge_module *module, uint8_t opcode)
{
	const struct bridge_identity *identity = &module->identity;

	switch (opcode) {
	case OP_READ_TYPE:
	case OP_READ_VERSION:
		if (identity->columns)
			answer(module,
			       opcode == OP_READ_TYPE ? &identity->type : &identity->version, 1);
		break;
	case OP_READ_SERIAL_NUMBER:
		if (identity->columns)
			answer_serial_number(module);
		break;
	case OP_SAVE_SERIAL_NUMBER:
		/* An early board that has a number keeps it, and says which it is. */
		if (identity->columns && !bridge_is_later_board(identity))
			answer_serial_number(module);
		note(module, opcode, NOT_OBEYED);
		break;
	default:
		return false;
	}
	return true;
}

static void obey_other_command(struct bridge_module *module, uint8_t opcode, const uint8_t *args)
{
	switch (opcode) {
	case OP_FLOW_CONTROL_ON:
	case OP_FLOW_CONTROL_OFF:
	case OP_REPLY_LINK:
		/* The link is the driver's, and the bridge never falls behind. */
		break;
	case OP_RESTART:
		if (memcmp(args, "MOun", 4))
			break;
		power_up(module);
		answer(module, (const uint8_t[]){ BRIDGE_PREFIX, RESTARTED }, 2);
		break;
	case OP_REMEMBER:
		if (args[0])
			note(module, opcode, NOT_OBEYED);
		break;
	case OP_PIN_MODE:
		note(module, opcode, NOT_OBEYED "; write the attribute pin_mode instead");
		break;
	case OP_LOCK:
		note(module, opcode, "would lock the driver out, so it is dropped");
		break;
	case OP_SAVE_I2C_ADDRESS:
	case OP_SAVE_BAUD:
	case OP_SAVE_ANY_BAUD:
	case OP_SAVE_STARTUP_SCREEN:
	case OP_SAVE_KEY_LIGHTING:
	case OP_SAVE_OUTPUT:
	case OP_SAVE_PWM_FREQUENCY:
	case OP_SAVE_LOCK:
	case OP_SAVE_BACKPACK_SIZE:
	case OP_SAVE_KEY_CODES:
		note(module, opcode, NOT_OBEYED);
		break;
	default:
		note(module, opcode, "is no command of a character module, so it is dropped");
	}
}

/* Each group of commands returns false for an opcode that is not one of its own. */
void bridge_module_obey(struct bridge_module *module, uint8_t opcode, const uint8_t *args)
{
	if (!obey_text_command(&module->screen, opcode, args) &&
	    !obey_figure_command(module, opcode, args) &&
	    !obey_bank_command(module, opcode, args) &&
	    !obey_key_command(module, opcode, args) &&
	    !obey_light_command(module, opcode, args) &&
	    !obey_output_command(module, opcode, args) &&
	    !obey_question(module, opcode))
		obey_other_command(module, opcode, args);
}
