// SPDX-License-Identifier: GPL-2.0
/* The command "save": has the module keep its present settings in its memory. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "cmd/cmd.h"

/* Fills @text with the @words, each followed by a blank. False if they do not fit. */
static bool join(char *text, char **words)
{
	size_t length = 0;

	for (; *words && length < TEXT_SIZE; words++)
		length += snprintf(text + length, TEXT_SIZE - length, "%s ", *words);
	return length < TEXT_SIZE;
}

int cmd_save(int argc, char **argv)
{
	struct display display;
	char items[TEXT_SIZE];
	int error = EINVAL;

	argc = take_operands(argc, argv);
	if (argc < 3)
		die_usage("save needs a display and what to save");
	display = display_find(argv[1]);
	if (join(items, argv + 2)) {
		items[strlen(items) - 1] = '\0';
		error = display_set(&display, "nvm/save", items);
	}

	switch (error) {
	case 0:
		return EXIT_SUCCESS;
	case EINVAL:
		die("unknown item in '%.80s'; choose from %s", items,
		    "contrast brightness glyphs outputs pwm_base_frequency settings");
	case ENOENT:
	case EOPNOTSUPP:
		die("the model of %s cannot save '%s'; set it at each start instead", display.name,
		    items);
	case ENODATA:
		die("'%s' has not been set since %s was attached; set the value, then save it",
		    items, display.name);
	default:
		display_die_storing(&display, error);
	}
}
