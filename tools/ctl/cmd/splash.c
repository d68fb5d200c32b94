// SPDX-License-Identifier: GPL-2.0
/* The command "splash": stores the start-up screen in the module's memory. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cmd/cmd.h"
#include "lib/text.h"

static noreturn void die_too_long(const struct display *display)
{
	die("the text does not fit %s; give at most %u lines of %u characters", display->name,
	    display_get_number(display, "rows"), display_get_number(display, "columns"));
}

/* Fills @screen, of TEXT_SIZE bytes, with a line for each row. */
static void lay_out(const struct display *display, struct text *text, char *screen)
{
	unsigned int columns = display_get_number(display, "columns");

	if (text->is_cut || text->count > display_get_number(display, "rows"))
		die_too_long(display);

	*screen = '\0';
	for (struct text_line *line = text->lines; line < text->lines + text->count; line++) {
		if (line->length > columns)
			die_too_long(display);
		if (display_shows_kana(display))
			text_spell_voicing(line, columns);
		for (size_t i = 0; i < line->length; i++)
			screen = text_put_cell(screen, line->cells[i]);
		screen = stpcpy(screen, "\n");
	}
}

int cmd_splash(int argc, char **argv)
{
	struct display display;
	char screen[TEXT_SIZE];
	struct text text;
	int error;

	argc = take_operands(argc, argv);
	if (argc < 2)
		die_usage("splash needs a display");
	display = display_find(argv[1]);
	if (!text_read(&text, argv + 2, TEXT_GLYPHS))
		die("there is no text on standard input; for a blank screen, give '' as a line");
	lay_out(&display, &text, screen);
	text_free(&text);

	error = display_set(&display, "nvm/startup_screen", screen);
	switch (error) {
	case 0:
		return EXIT_SUCCESS;
	case ENOENT:
		die("the model of %s has no start-up screen; write /dev/%s at boot instead",
		    display.name, display.name);
	case EINVAL:
		die_too_long(&display);
	default:
		display_die_storing(&display, error);
	}
}
