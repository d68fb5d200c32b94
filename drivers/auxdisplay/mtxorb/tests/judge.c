// SPDX-License-Identifier: GPL-2.0
/* Does a display show a screen buffer? Decided without the driver's views and frames. */

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/minmax.h>

#include "glass.h"
#include "../text/bitmap.h"
#include "../text/charset.h"

/**
 * struct census - who uses the glyph slots
 * @figures: there is a figure
 * @taken: a bit for each slot that the user defined or shows
 * @count: the length of @drawn
 * @drawn: the different characters that are shown by a glyph
 * @fallbacks: there are others, which are shown as ASCII
 */
struct census {
	bool figures;
	u8 taken;
	int count;
	u16 drawn[MTXORB_MAX_ROWS * MTXORB_MAX_COLUMNS];
	bool fallbacks;
};

static u16 buffer_at(const struct mtxorb_screen *screen, int x, int y)
{
	return screen->on ? screen->cells[y][(x + screen->shift) % 40] : ' ';
}

static bool shows_glyph(const struct mtxorb_glass *glass, int cell, const u8 *rows)
{
	int i;

	if (cell < 0 || cell > 7)
		return false;
	for (i = 0; i < 8; i++)
		if (glass->glyphs[cell][i] != rows[i])
			return false;
	return true;
}

static int piece_of(const struct mtxorb_screen *screen, u16 figure, int x, int y)
{
	int start = FIELD_GET(MTXORB_FIGURE_COLUMN, figure);
	int value = FIELD_GET(MTXORB_FIGURE_VALUE, figure);
	bool leftwards = figure & MTXORB_FIGURE_LEFTWARDS;

	switch (screen->figures) {
	case MTXORB_HBARS:
		value -= 5 * (leftwards ? start - x : x - start);
		return glass_bar_piece(GLASS_HBARS, min(value, 5), leftwards);
	case MTXORB_DIGITS:
		return glass_digit_piece(value, x - start, y);
	default:
		value -= 8 * (screen->panel.rows - 1 - y);
		return glass_bar_piece(screen->figures == MTXORB_WIDE_VBARS ?
				       GLASS_WIDE_VBARS : GLASS_NARROW_VBARS, min(value, 8), false);
	}
}

static bool shows_drawn(const struct mtxorb_glass *glass, int shown, u16 cell,
			struct census *census)
{
	u32 ch = cell & MTXORB_DRAWN_UNICODE;
	u8 rows[8];
	int i = 0;

	if (shown == mtxorb_charset_ascii(ch)) {
		census->fallbacks = true;
		return true;
	}

	while (i < census->count && census->drawn[i] != cell)
		i++;
	if (i == census->count)
		census->drawn[census->count++] = cell;
	return mtxorb_bitmap_draw(ch, rows) && shows_glyph(glass, shown, rows) &&
	       !(census->taken & BIT(shown));
}

static bool shows_cell(const struct mtxorb_glass *glass, const struct mtxorb_screen *screen, int x,
		       int y, struct census *census)
{
	u16 cell = buffer_at(screen, x, y);
	int shown = glass->cells[y][x];

	if (mtxorb_cell_is_figure(cell))
		return shown == piece_of(screen, cell, x, y) && shown >> 16 == glass->set;
	if (mtxorb_cell_is_drawn(cell))
		return shows_drawn(glass, shown, cell, census);
	if (cell < 8 && census->figures)
		return shown == ' ';
	if (cell < 8 && screen->defined & BIT(cell))
		return shown == cell && shows_glyph(glass, shown, screen->glyphs[cell]);
	return shown == cell;
}

static const char *cursor_differs(const struct mtxorb_glass *glass,
				  const struct mtxorb_screen *screen)
{
	unsigned int columns = screen->panel.columns;
	unsigned int x = (min(screen->x, columns - 1) + 40 - screen->shift) % 40;
	bool visible = screen->on && x < columns && screen->y < screen->panel.rows;

	if (glass->underline != (visible && screen->underline) ||
	    glass->block != (visible && screen->block))
		return "the wrong cursor shows";
	if ((glass->underline || glass->block) && (glass->x != x || glass->y != screen->y))
		return "the cursor is in the wrong place";
	return NULL;
}

const char *mtxorb_glass_differs(const struct mtxorb_glass *glass,
				 const struct mtxorb_screen *screen)
{
	struct census census = { .taken = screen->defined };
	int x, y;

	for (y = 0; y < screen->panel.rows; y++) {
		for (x = 0; x < screen->panel.columns; x++) {
			u16 cell = buffer_at(screen, x, y);

			census.figures |= mtxorb_cell_is_figure(cell);
			if (cell < 8)
				census.taken |= BIT(cell);
		}
	}

	for (y = 0; y < screen->panel.rows; y++)
		for (x = 0; x < screen->panel.columns; x++)
			if (!shows_cell(glass, screen, x, y, &census))
				return "a cell differs";

	if (census.fallbacks && !census.figures && hweight8(census.taken) + census.count < 8)
		return "a character fell back to ASCII while a slot was free";
	return cursor_differs(glass, screen);
}
