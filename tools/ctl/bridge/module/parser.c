// SPDX-License-Identifier: GPL-2.0
/* Cuts a program's bytes into text and whole commands, wherever its writes end. */
#include "bridge/module/module.h"

#define HEADER_SIZE		2
/* A press and a release for each of the codes A to I */
#define SEVEN_KEYS_CODES	18

static struct bridge_command command_of(const struct bridge_module *module)
{
	return bridge_dialect_command(module->identity.dialect, module->command[1]);
}

/* The count may grow once more of the @have arguments are there. */
static size_t count_arguments(const struct bridge_module *module, size_t have)
{
	const uint8_t *args = module->command + HEADER_SIZE;
	struct bridge_command command = command_of(module);

	if (command.action == DO_SAVE_STARTUP_SCREEN)
		return module->screen.columns * module->screen.rows;
	if (command.action == DO_SAVE_KEY_CODES && module->identity.seven_keys)
		return SEVEN_KEYS_CODES;
	/* The function, flags, bits to send, bits to receive, and the bits themselves. */
	if (command.action == DO_ONE_WIRE && have && args[0] == ONE_WIRE_TRANSACTION) {
		if (have <= 2)
			return 4;
		return 4 + (args[2] + 7) / 8;
	}
	return command.arguments;
}

static bool has_single_output(const struct bridge_module *module)
{
	return module->identity.keyless && module->identity.dialect->may_lack_output_numbers;
}

static bool awaits_output_number(const struct bridge_module *module)
{
	return module->length == HEADER_SIZE && (command_of(module).action == DO_OUTPUT_OFF ||
						 command_of(module).action == DO_OUTPUT_ON);
}

/*
 * Programs send a number or none by their own setting, which need not fit the
 * model. So the byte after the opcode decides.
 */
static bool is_output_number(const struct bridge_module *module, uint8_t byte)
{
	if (has_single_output(module))
		return byte >= 1 && byte <= BRIDGE_MAX_OUTPUTS;
	return byte != BRIDGE_PREFIX;
}

static void switch_unnumbered_output(struct bridge_module *module)
{
	static const uint8_t first = 1;

	if (!module->switched_early)
		bridge_module_obey(module, command_of(module).action, &first);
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
		bridge_module_obey(module, command_of(module).action,
				   module->command + HEADER_SIZE);
	}
}

void bridge_module_feed(struct bridge_module *module, const uint8_t *bytes, size_t length)
{
	while (length--)
		take(module, *bytes++);

	/* On these models no number need ever come, so the output cannot wait for one. */
	if (has_single_output(module) && awaits_output_number(module))
		switch_unnumbered_output(module);
}

/* Forgets an unfinished command, and tells whether one was lost by that. */
bool bridge_module_abandon(struct bridge_module *module)
{
	bool lost = module->length && !module->switched_early;

	module->length = 0;
	return lost;
}
