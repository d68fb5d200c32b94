// SPDX-License-Identifier: GPL-2.0
/* The command "list". */
#include <stdio.h>

#include "cmd/cmd.h"

int cmd_list(int argc, char **argv)
{
	char model[VALUE_SIZE], link[VALUE_SIZE], port[VALUE_SIZE];
	struct display *displays;
	size_t count;

	argc = take_operands(argc, argv);
	if (argc > 1)
		die_usage("list takes no argument, but got '%s'", argv[1]);

	count = display_list(&displays);
	for (struct display *display = displays; display < displays + count; display++) {
		/* One may be unplugged while we look. */
		if (display_get(display, "model", model) && display_get(display, "link", link) &&
		    display_get(display, "port", port))
			printf("%-9s %-14s %2ux%u  %-6s %s\n", display->name, model,
			       display_get_number(display, "columns"),
			       display_get_number(display, "rows"), link, port);
	}
	free(displays);
	warn_of_lcd_link();
	return EXIT_SUCCESS;
}
