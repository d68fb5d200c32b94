// SPDX-License-Identifier: GPL-2.0
/* The bitmaps with which the driver draws the characters that a display's font lacks. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "strip.h"

static const struct mtxorb_strip ascii[] = {
#include "ascii.def"
};

static const struct mtxorb_strip symbols[] = {
#include "symbols.def"
};

/*
 * Tells whether @ch has any pixels to draw, and puts them in @rows unless that is
 * NULL. A character without a bitmap gives blank rows.
 */
bool mtxorb_bitmap_draw(u32 ch, u8 *rows)
{
	u8 unused[MTXORB_GLYPH_ROWS];

	if (!rows)
		rows = unused;
	memset(rows, 0, MTXORB_GLYPH_ROWS);

	if (ch == ' ')
		return false;
	if (ch <= '~')
		return mtxorb_strips_draw(ascii, ARRAY_SIZE(ascii), ch, rows);
	if (mtxorb_strips_draw(symbols, ARRAY_SIZE(symbols), ch, rows))
		return true;
	return mtxorb_accent_draw(ch, rows);
}

/* The ASCII that stands in for a character of symbols.def, or 0 for any other. */
u8 mtxorb_bitmap_ascii(u32 ch)
{
	const struct mtxorb_strip *strip;
	unsigned int column;

	strip = mtxorb_strips_find(symbols, ARRAY_SIZE(symbols), ch, &column);
	if (!strip)
		return 0;
	return strip->ascii[column];
}
