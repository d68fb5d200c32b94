/* SPDX-License-Identifier: GPL-2.0 */
/* The user's text, as lines of cells. */
#ifndef MTXORBCTL_TEXT_H
#define MTXORBCTL_TEXT_H

#include <stdbool.h>
#include <stddef.h>

/* More than any display has rows */
#define TEXT_MAX_LINES	8

/* What takes one place on the display. @mark is a combining accent or voicing mark, or 0. */
struct text_cell {
	wchar_t base;
	wchar_t mark;
};

/* It never ends in a blank. */
struct text_line {
	struct text_cell *cells;
	size_t length;
};

struct text {
	struct text_line lines[TEXT_MAX_LINES];
	/* Up to the last line that is not blank */
	size_t count;
	/* There was more than these lines hold. */
	bool is_cut;
};

bool text_read(struct text *text, char **arguments, bool keep_glyphs);
void text_spell_voicing(struct text_line *line, size_t room);
char *text_put_cell(char *end, struct text_cell cell);
void text_free(struct text *text);

#endif /* MTXORBCTL_TEXT_H */
