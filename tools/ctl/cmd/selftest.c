// SPDX-License-Identifier: GPL-2.0
/* The command "selftest". selftest/ does the work. */
#include "cmd/cmd.h"
#include "selftest/selftest.h"

int cmd_selftest(int argc, char **argv)
{
	bool try_outputs = false;
	const struct text_option options[] = { { "--outputs", .flag = &try_outputs }, { } };
	struct display display;

	if (take_options(argc, argv, options) > 2)
		die_usage("selftest takes one display");
	display = display_find(argv[1]);
	return exit_status(selftest_run(&display, try_outputs));
}
