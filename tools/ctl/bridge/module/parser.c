// SPDX-License-Identifier: GPL-2.0
/* Cuts a program's bytes into text and whole commands, wherever its writes end. */
#include "bridge/module/module.h"
#include "bridge/module/opcodes.h"

#define HEADER_SIZE	2

/* Opcodes that are not here take none, or have a rule in count_arguments(). */
static const uint8_t argument_counts[256] = {
	[OP_LARGE_DIGIT] = 2,
	[OP_PIN_MODE] = 1,
	[OP_SAVE_I2C_ADDRESS] = 1,
	[OP_SAVE_BAUD] = 1,
	[OP_FLOW_CONTROL_ON] = 2,
	[OP_VBAR] = 2,
	[OP_LIGHT_ON] = 1,
	[OP_GOTO] = 2,
	[OP_DEFINE_GLYPH] = 1 + BRIDGE_GLYPH_ROWS,
	[OP_CONTRAST] = 1,
	[OP_DEBOUNCE] = 1,
	[OP_OUTPUT_OFF] = 1,
	[OP_OUTPUT_ON] = 1,
	[OP_VFD_BRIGHTNESS] = 1,
	[OP_MEDIUM_DIGIT] = 3,
	[OP_HBAR] = 4,
	[OP_REPEAT_ON] = 1,
	[OP_COLOR] = 3,
	[OP_SAVE_CONTRAST] = 1,
	[OP_REMEMBER] = 1,
	[OP_SAVE_BRIGHTNESS] = 1,
	[OP_BRIGHTNESS] = 1,
	[OP_KEYPAD_BRIGHTNESS] = 1,
	[OP_SAVE_KEY_LIGHTING] = 1,
	[OP_REPLY_LINK] = 1,
	[OP_SAVE_ANY_BAUD] = 2,
	[OP_SAVE_GLYPH] = 1 + BRIDGE_GLYPH_ROWS,
	[OP_SAVE_OUTPUT] = 2,
	[OP_PWM_FREQUENCY] = 1,
	[OP_SAVE_PWM_FREQUENCY] = 1,
	[OP_LOCK] = 3,
	[OP_SAVE_LOCK] = 3,
	[OP_BACKPACK_COLOR] = 3,
	[OP_SAVE_BACKPACK_SIZE] = 2,
	[OP_SAVE_KEY_CODES] = 50,
	[OP_RESTART] = 4,
};

/* The count may grow once more of the @have arguments are there. */
static size_t count_arguments(const struct bridge_module *module, size_t have)
{
	const struct bridge_identity *identity = &module->identity;
	const uint8_t *args = module->command + HEADER_SIZE;

	switch (module->command[1]) {
	case OP_SAVE_STARTUP_SCREEN:
		return module->screen.columns * module->screen.rows;
	case OP_SAVE_SERIAL_NUMBER:
		return bridge_is_later_board(identity) ? CUSTOMER_DATA_SIZE : 2;
	case OP_PWM_OR_LOAD_BANK:
		return bridge_has_banks(identity) ? 1 : 2;
	case OP_FAN_OR_SAVE_TO_BANK:
		return bridge_has_banks(identity) ? 2 + BRIDGE_GLYPH_ROWS : 1;
	case OP_ONE_WIRE:
		if (!have || args[0] != ONE_WIRE_TRANSACTION)
			return 1;
		/* The function, flags, bits to send, bits to receive, and the bits themselves. */
		return 4 + (have > 2 ? (args[2] + 7) / 8 : 0);
	default:
		return argument_counts[module->command[1]];
	}
}

static bool awaits_output_number(const struct bridge_module *module)
{
	return module->length == HEADER_SIZE &&
	       (module->command[1] == OP_OUTPUT_OFF || module->command[1] == OP_OUTPUT_ON);
}

/*
 * Programs send a number or none by their own setting, which need not fit the
 * model. So the byte after the opcode decides.
 */
static bool is_output_number(const struct bridge_module *module, uint8_t byte)
{
	if (module->identity.single_output)
		return byte >= 1 && byte <= BRIDGE_MAX_OUTPUTS;
	return byte != BRIDGE_PREFIX;
}

static void switch_unnumbered_output(struct bridge_module *module)
{
	static const uint8_t first = 1;

	if (!module->switched_early)
		bridge_module_obey(module, module->command[1], &first);
	module->switched_early = true;
}

static void take(struct bridge_module *module, uint8_t byte)
{
	size_t have;

	if (awaits_output_number(module) && !is_output_number(module, byte)) {
		switch_unnumbered_output(module);
		module->length = 0;
	}

	if (!module->length && byte != BRIDGE_PREFIX) {
		bridge_screen_text(&module->screen, byte);
		return;
	}

	module->switched_early = false;
	module->command[module->length++] = byte;
	if (module->length < HEADER_SIZE)
		return;

	have = module->length - HEADER_SIZE;
	if (have >= count_arguments(module, have)) {
		module->length = 0;
		bridge_module_obey(module, module->command[1], module->command + HEADER_SIZE);
	}
}

void bridge_module_feed(struct bridge_module *module, const uint8_t *bytes, size_t length)
{
	while (length--)
		take(module, *bytes++);

	/* On these models no number need ever come, so the output cannot wait for one. */
	if (module->identity.single_output && awaits_output_number(module))
		switch_unnumbered_output(module);
}

/* Forgets an unfinished command, and tells whether one was lost by that. */
bool bridge_module_abandon(struct bridge_module *module)
{
	bool lost = module->length && !module->switched_early;

	module->length = 0;
	return lost;
}
