// SPDX-License-Identifier: GPL-2.0
/* The command "panel". panel/ does the work. */
#include <string.h>

#include "cmd/cmd.h"
#include "cmd/options.h"
#include "panel/panel.h"

#define TURN_MS	5000

int cmd_panel(int argc, char **argv)
{
	char *folder = NULL, *turn = NULL;
	const struct text_option options[] = {
		{ "--dir", .value = &folder }, { "--turn", .value = &turn }, { }
	};
	struct panel panel = { .turn_ms = TURN_MS };

	if (take_options(argc, argv, options) != 2)
		die_usage("panel needs one display");
	if (turn)
		panel.turn_ms = strcmp(turn, "0") ? option_ms("--turn", turn) : 0;

	folders_init(&panel.folders, folder);
	page_init(&panel.page, argv[1]);
	page_open(&panel.page, PAGE_PANEL);
	/* If this were inherited as ignored, no script's status could be had. */
	signal(SIGCHLD, SIG_DFL);
	panel_run(&panel);
}
