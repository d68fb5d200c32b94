// SPDX-License-Identifier: GPL-2.0
/* The lines of text that the panel's views show. */
#include <string.h>

#include "panel/panel.h"

/* The @line stays one, whatever a file's name has put into it. A blank one shows as "?". */
void panel_add_line(struct text *text, const char *line)
{
	char *copy = must(strdup(line));
	size_t count = text->count;

	text_add(text, copy, strlen(copy), TEXT_PLAIN);
	if (text->count == count) {
		text->blanks = 0;
		panel_add_line(text, "?");
	}
	text_join(text, count + 1);
	text->blanks = 0;
	free(copy);
}

static bool lines_differ(const struct text_line *a, const struct text_line *b)
{
	if (a->length != b->length || a->is_title != b->is_title)
		return true;
	return a->length && memcmp(a->cells, b->cells, a->length * sizeof(*a->cells));
}

bool panel_texts_differ(const struct text *a, const struct text *b)
{
	if (a->count != b->count)
		return true;
	for (size_t i = 0; i < a->count; i++)
		if (lines_differ(&a->lines[i], &b->lines[i]))
			return true;
	return false;
}
