// SPDX-License-Identifier: GPL-2.0
/* The command "show". */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cmd/cmd.h"
#include "config/config.h"

static void print_border(unsigned int columns)
{
	putchar('+');
	while (columns--)
		putchar('-');
	puts("+");
}

/* Glyphs, and ROM codes that are not ASCII, would upset a terminal: they become '?'. */
static void print_screen(const struct display *display)
{
	unsigned int columns = display_get_number(display, "columns");
	char screen[TEXT_SIZE], mode[VALUE_SIZE];
	size_t length = display_read_screen(display, screen);
	bool is_text_mode = display_get(display, "mode", mode) && !strcmp(mode, "text");

	print_border(columns);
	for (size_t i = 0; i < length; i++) {
		unsigned char byte = screen[i];

		if (!i || screen[i - 1] == '\n')
			putchar('|');
		if (byte == '\n')
			puts("|");
		else if (byte < ' ' || byte == 0x7f || (byte > 0x7f && !is_text_mode))
			putchar('?');
		else
			putchar(byte);
	}
	print_border(columns);
}

int cmd_show(int argc, char **argv)
{
	struct display display;

	argc = take_operands(argc, argv);
	if (argc > 2)
		die_usage("show takes one display");
	display = display_find(argv[1]);
	print_screen(&display);
	print_attributes(&display);
	return EXIT_SUCCESS;
}
