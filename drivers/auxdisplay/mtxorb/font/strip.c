// SPDX-License-Identifier: GPL-2.0
/* Looks a character up in a table of bitmaps. */

#include <linux/kernel.h>

#include "strip.h"

/* Returns the one of @count @strips that has @ch, and its @column there, or NULL. */
const struct mtxorb_strip *mtxorb_strips_find(const struct mtxorb_strip *strips, unsigned int count,
					      u32 ch, unsigned int *column)
{
	const struct mtxorb_strip *strip = NULL;
	unsigned int i;

	for (i = 0; i < count && strips[i].chars[0] <= ch; i++)
		strip = &strips[i];
	if (!strip)
		return NULL;

	for (i = 0; i < MTXORB_STRIP_CHARS; i++) {
		if (strip->chars[i] == ch) {
			*column = i;
			return strip;
		}
	}
	return NULL;
}

/* Copies the bitmap of @ch to @rows, or returns false if none of the @count @strips has it. */
bool mtxorb_strips_draw(const struct mtxorb_strip *strips, unsigned int count, u32 ch, u8 *rows)
{
	const struct mtxorb_strip *strip;
	unsigned int column, y;

	strip = mtxorb_strips_find(strips, count, ch, &column);
	if (!strip)
		return false;

	for (y = 0; y < MTXORB_GLYPH_ROWS; y++)
		rows[y] = strip->rows[y][column];
	return true;
}
