// SPDX-License-Identifier: GPL-2.0
/* The command "panel". panel/ does the work. */
#include "cmd/cmd.h"
#include "cmd/options.h"
#include "config/config.h"
#include "panel/panel.h"

int cmd_panel(int argc, char **argv)
{
	char *folder = NULL, *turn = NULL;
	const struct text_option options[] = {
		{ "--dir", .value = &folder }, { "--turn", .value = &turn }, { }
	};
	long long turn_ms = TURN_FROM_FILES;

	if (take_options(argc, argv, options) != 2)
		die_usage("panel needs one display");
	if (turn && !setting_parse_turn(turn, &turn_ms))
		die_usage("--turn takes %s, but got '%s'", TURN_VALUES, turn);

	panel_run(argv[1], folder, turn_ms);
}
