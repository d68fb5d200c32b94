// SPDX-License-Identifier: GPL-2.0
/*
 * mtxorbctl's reading of a text, with no display.
 *
 *   text ROOM [LINE...]   prints each line with a bar after each cell, then "cut" if it was.
 *                         Voicing marks get cells while a line stays within ROOM.
 *                         Bars do if the variable BARS is set.
 */
#include <stdio.h>
#include <stdlib.h>

#include "lib/text.h"

int main(int argc, char **argv)
{
	struct text text;
	char bytes[8];

	text_read(&text, argv + 2, getenv("BARS") ? TEXT_BARS : TEXT_PLAIN);
	for (struct text_line *line = text.lines; line < text.lines + text.count; line++) {
		text_spell_voicing(line, strtoul(argv[1], NULL, 10));
		for (size_t i = 0; i < line->length; i++)
			printf("%.*s|", (int)(text_put_cell(bytes, line->cells[i]) - bytes), bytes);
		putchar('\n');
	}
	if (text.is_cut)
		puts("cut");
	text_free(&text);
	return 0;
}
