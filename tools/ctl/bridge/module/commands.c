// SPDX-License-Identifier: GPL-2.0
/* What each command does. */
#include <string.h>

#include "bridge/module/module.h"

#define VFD_STEPS		4
#define PWM_FREQUENCIES		16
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
	screen->text.runs_on = identity->dialect->text.runs_on;
	screen->text.cr_ends_row = identity->dialect->text.cr_ends_row;
	screen->columns = BRIDGE_MAX_COLUMNS;
	screen->rows = BRIDGE_MAX_ROWS;
	if (is_known) {
		screen->columns = identity->columns;
		screen->rows = identity->rows;
	}
}

static void power_up(struct bridge_module *module)
{
	const struct bridge_identity *identity = &module->identity;

	bridge_screen_clear(&module->screen);
	module->screen.text.wrap = identity->wrap;
	module->screen.text.scroll = identity->scroll;
	module->screen.underline = false;
	module->screen.block = false;
	module->keys = (struct bridge_keys){ .mode = KEYS_ONCE };
	if (identity->dialect->keys_repeat)
		module->keys.mode = KEYS_REPEAT;
}

void bridge_module_init(struct bridge_module *module, const struct bridge_identity *identity,
			const struct bridge_ops *ops, void *context)
{
	*module = (struct bridge_module){ .ops = ops, .context = context };
	bridge_keys_assign(module, "");
	bridge_module_identify(module, identity);
	power_up(module);
	/* The display keeps its picture until a program draws one. */
	module->screen.changed = false;
}

static void note(struct bridge_module *module, const char *outcome)
{
	uint8_t opcode = module->command[1];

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
	if (!number)
		return 0;
	return number - 1;
}

static void show_cursor(struct bridge_screen *screen, bool *cursor, bool on)
{
	screen->changed |= *cursor != on;
	*cursor = on;
}

static bool obey_text_command(struct bridge_screen *screen, enum bridge_action action,
			      const uint8_t *args)
{
	switch (action) {
	case DO_CLEAR:
		bridge_screen_clear(screen);
		break;
	case DO_HOME:
		bridge_screen_move(screen, 0, 0);
		break;
	case DO_GOTO:
		bridge_screen_move(screen, place(args[0]), place(args[1]));
		break;
	case DO_LEFT:
		bridge_screen_step(screen, -1);
		break;
	case DO_RIGHT:
		bridge_screen_step(screen, 1);
		break;
	case DO_WRAP_ON:
	case DO_WRAP_OFF:
		screen->text.wrap = action == DO_WRAP_ON;
		break;
	case DO_SCROLL_ON:
	case DO_SCROLL_OFF:
		screen->text.scroll = action == DO_SCROLL_ON;
		break;
	case DO_UNDERLINE_ON:
	case DO_UNDERLINE_OFF:
		show_cursor(screen, &screen->underline, action == DO_UNDERLINE_ON);
		break;
	case DO_BLOCK_ON:
	case DO_BLOCK_OFF:
		show_cursor(screen, &screen->block, action == DO_BLOCK_ON);
		break;
	case DO_CURSORS_OFF:
		show_cursor(screen, &screen->underline, false);
		show_cursor(screen, &screen->block, false);
		break;
	case DO_DEFINE_GLYPH:
		bridge_screen_define(screen, args[0], args + 1);
		break;
	default:
		return false;
	}
	return true;
}

/* @glyph is its slot, then its rows. */
static void store_in_bank(struct bridge_module *module, unsigned int bank, const uint8_t *glyph)
{
	note(module, NOT_SAVED);
	if (bank >= BRIDGE_BANKS || glyph[0] >= BRIDGE_GLYPHS)
		return;
	memcpy(module->banks[bank].rows[glyph[0]], glyph + 1, BRIDGE_GLYPH_ROWS);
	module->banks[bank].defined[glyph[0]] = true;
}

/* What a program has stored in the bank replaces the factory's @shapes. */
static void load_bank(struct bridge_module *module, unsigned int bank, enum bridge_shapes shapes)
{
	if (bank >= BRIDGE_BANKS)
		return;

	bridge_figures_load(&module->screen, shapes);
	for (unsigned int slot = 0; slot < BRIDGE_GLYPHS; slot++)
		if (module->banks[bank].defined[slot])
			bridge_screen_define(&module->screen, slot, module->banks[bank].rows[slot]);
}

static bool obey_bank_command(struct bridge_module *module, enum bridge_action action,
			      const uint8_t *args)
{
	switch (action) {
	case DO_LOAD_HBARS:
		load_bank(module, SHAPES_HBARS, SHAPES_HBARS);
		break;
	case DO_LOAD_WIDE_VBARS:
		load_bank(module, SHAPES_WIDE_VBARS, SHAPES_WIDE_VBARS);
		break;
	case DO_LOAD_MEDIUM_DIGITS:
		load_bank(module, SHAPES_MEDIUM_DIGITS, SHAPES_MEDIUM_DIGITS);
		break;
	case DO_LOAD_LARGE_DIGITS:
		load_bank(module, SHAPES_LARGE_DIGITS, SHAPES_LARGE_DIGITS);
		break;
	case DO_LOAD_NARROW_VBARS:
		bridge_figures_load(&module->screen, SHAPES_NARROW_VBARS);
		break;
	case DO_LOAD_BANK:
		load_bank(module, args[0], args[0]);
		break;
	case DO_LOAD_OWN_BANK:
		load_bank(module, args[0], SHAPES_NONE);
		break;
	case DO_SAVE_TO_BANK:
		store_in_bank(module, args[0], args + 1);
		break;
	case DO_SAVE_TO_BANK_0:
		store_in_bank(module, 0, args);
		break;
	default:
		return false;
	}
	return true;
}

static bool obey_figure_command(struct bridge_screen *screen, enum bridge_action action,
				const uint8_t *args)
{
	switch (action) {
	case DO_HBAR:
		bridge_figures_hbar(screen, place(args[0]), place(args[1]), args[2], args[3]);
		break;
	case DO_VBAR:
		bridge_figures_vbar(screen, place(args[0]), args[1]);
		break;
	case DO_LARGE_DIGIT:
		bridge_figures_large_digit(screen, place(args[0]), args[1]);
		break;
	case DO_MEDIUM_DIGIT:
		bridge_figures_medium_digit(screen, place(args[1]), place(args[0]), args[2]);
		break;
	default:
		return false;
	}
	return true;
}

static bool obey_key_command(struct bridge_module *module, enum bridge_action action,
			     const uint8_t *args)
{
	struct bridge_keys *keys = &module->keys;

	switch (action) {
	case DO_SEND_KEYS:
	case DO_HOLD_KEYS:
		keys->polled = action == DO_HOLD_KEYS;
		break;
	case DO_CLEAR_KEYS:
		keys->count = 0;
		break;
	case DO_POLL_KEYS:
		answer(module, &(uint8_t){ bridge_keys_poll(keys) }, 1);
		break;
	case DO_REPEAT_ON:
		if (args[0])
			keys->mode = KEYS_DOWN_AND_UP;
		else
			keys->mode = KEYS_REPEAT;
		break;
	case DO_REPEAT_OFF:
		keys->mode = KEYS_ONCE;
		break;
	case DO_DEBOUNCE:
		set(module, SET_DEBOUNCE, args[0]);
		break;
	default:
		return false;
	}
	return true;
}

static void set_vfd_step(struct bridge_module *module, enum bridge_setting setting,
			 unsigned int step)
{
	if (step < VFD_STEPS)
		set(module, setting, LEVEL_VFD_STEP + step);
}

static void save_contrast(struct bridge_module *module, unsigned int contrast)
{
	if (module->identity.vfd) {
		set_vfd_step(module, SET_LEVEL, contrast);
		set_vfd_step(module, SET_SAVED_LEVEL, contrast);
	} else {
		set(module, SET_CONTRAST, contrast);
		set(module, SET_SAVED_CONTRAST, contrast);
	}
}

static bool obey_light_command(struct bridge_module *module, enum bridge_action action,
			       const uint8_t *args)
{
	if (action == DO_LIGHT_AND_BRIGHTNESS || action == DO_LIGHT_AND_COLOR)
		set(module, SET_LIGHT, true);

	switch (action) {
	case DO_LIGHT_ON:
		set(module, SET_LIGHT_MINUTES, args[0]);
		set(module, SET_LIGHT, true);
		break;
	case DO_LIGHT_ON_UNTIMED:
	case DO_LIGHT_OFF:
		set(module, SET_LIGHT, action != DO_LIGHT_OFF);
		break;
	case DO_CONTRAST:
		set(module, SET_CONTRAST, args[0]);
		break;
	case DO_SAVE_CONTRAST:
		save_contrast(module, args[0]);
		break;
	case DO_BRIGHTNESS:
	case DO_LIGHT_AND_BRIGHTNESS:
		set(module, SET_LEVEL, args[0]);
		break;
	case DO_SAVE_BRIGHTNESS:
		set(module, SET_LEVEL, args[0]);
		set(module, SET_SAVED_LEVEL, args[0]);
		break;
	case DO_VFD_BRIGHTNESS:
		set_vfd_step(module, SET_LEVEL, args[0]);
		break;
	case DO_COLOR:
	case DO_LIGHT_AND_COLOR:
		set(module, SET_COLOR, args[0] << 16 | args[1] << 8 | args[2]);
		break;
	case DO_KEYPAD_LIGHT_OFF:
		set(module, SET_KEYPAD_LIGHT, 0);
		break;
	case DO_KEYPAD_BRIGHTNESS:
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
	static const uint8_t to_transaction[] = {
		'#', '*', 2, ONE_WIRE_PACKET, ONE_WIRE_NO_DEVICE, 0
	};
	/* The rest is an address of eight zeros, and its checksum. */
	static const uint8_t to_search[4 + 10] = {
		'#', '*', 10, ONE_WIRE_PACKET, ONE_WIRE_NO_DEVICE
	};

	if (function == ONE_WIRE_TRANSACTION)
		answer(module, to_transaction, sizeof(to_transaction));
	else
		answer(module, to_search, sizeof(to_search));
}

static bool obey_output_command(struct bridge_module *module, enum bridge_action action,
				const uint8_t *args)
{
	switch (action) {
	case DO_OUTPUT_OFF:
	case DO_OUTPUT_ON:
		set_output(module, args[0], action == DO_OUTPUT_ON);
		break;
	case DO_PWM:
		set_output(module, args[0], OUTPUT_PWM + args[1]);
		break;
	case DO_PWM_FREQUENCY:
		if (args[0] < PWM_FREQUENCIES)
			set(module, SET_PWM_FREQUENCY, args[0]);
		break;
	case DO_READ_FAN:
		answer_fan(module, args[0]);
		break;
	case DO_ONE_WIRE:
		answer_one_wire(module, args[0]);
		note(module, "finds no 1-Wire device; read the probes in /sys/bus/w1");
		break;
	default:
		return false;
	}
	return true;
}

/* Until a display has been seen there is no answer, as on a port with nothing plugged in. */
static void answer_if_seen(struct bridge_module *module, const uint8_t *bytes, size_t length)
{
	if (module->identity.columns)
		answer(module, bytes, length);
}

static bool obey_question(struct bridge_module *module, enum bridge_action action)
{
	const struct bridge_identity *identity = &module->identity;
	const uint8_t serial_number[] = { identity->serial_number >> 8, identity->serial_number };
	/* The driver does not read it. */
	static const uint8_t customer_data[CUSTOMER_DATA_SIZE];

	switch (action) {
	case DO_READ_TYPE:
		answer_if_seen(module, &identity->type, 1);
		break;
	case DO_READ_VERSION:
		answer_if_seen(module, &identity->version, 1);
		break;
	case DO_READ_SERIAL_NUMBER:
		answer_if_seen(module, serial_number, sizeof(serial_number));
		break;
	case DO_SAVE_SERIAL_NUMBER:
		/* A module that has a number keeps it, and says which it is. */
		answer_if_seen(module, serial_number, sizeof(serial_number));
		note(module, NOT_OBEYED);
		break;
	case DO_READ_CUSTOMER_DATA:
		answer_if_seen(module, customer_data, sizeof(customer_data));
		break;
	default:
		return false;
	}
	return true;
}

static void obey_other_command(struct bridge_module *module, enum bridge_action action,
			       const uint8_t *args)
{
	switch (action) {
	case DO_NOTHING:
		break;
	case DO_RESTART:
		if (memcmp(args, "MOun", 4))
			break;
		power_up(module);
		answer(module, (const uint8_t[]){ BRIDGE_PREFIX, RESTARTED }, 2);
		break;
	case DO_REMEMBER:
		if (args[0])
			note(module, NOT_OBEYED);
		break;
	case DO_PIN_MODE:
		note(module, NOT_OBEYED "; write the attribute pin_mode instead");
		break;
	case DO_LOCK:
		note(module, "would lock the driver out, so it is dropped");
		break;
	case DO_SAVE_STARTUP_SCREEN:
	case DO_SAVE_KEY_CODES:
	case DO_SAVE_OTHER:
		note(module, NOT_OBEYED);
		break;
	default:
		note(module, "is no command of a character module, so it is dropped");
	}
}

/* Each group of commands returns false for an action that is not one of its own. */
void bridge_module_obey(struct bridge_module *module, enum bridge_action action,
			const uint8_t *args)
{
	if (!obey_text_command(&module->screen, action, args) &&
	    !obey_bank_command(module, action, args) &&
	    !obey_figure_command(&module->screen, action, args) &&
	    !obey_key_command(module, action, args) &&
	    !obey_light_command(module, action, args) &&
	    !obey_output_command(module, action, args) &&
	    !obey_question(module, action))
		obey_other_command(module, action, args);
}
