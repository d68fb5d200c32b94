// SPDX-License-Identifier: GPL-2.0
/* Does a display show a screen buffer? Decided without the driver's views and frames. */

#include <linux/bitops.h>
#include <linux/minmax.h>

#include "glass.h"
#include "../font/charset.h"

/**
 * struct census - who uses the glyph slots
 * @caps: the display, with the font of the screen buffer
 * @figures: how many cells have a figure
 * @taken: a bit for each slot that the user defined or shows
 * @count: the length of @drawn
 * @drawn: the different characters that are shown by a glyph
 * @fallbacks: there are others, each a word of its own, which are shown by a ROM code
 * @blanked: a glyph of the user's shows as a blank
 */
struct census {
	const struct mtxorb_caps *caps;
	int figures;
	u8 taken;
	int count;
	u16 drawn[MTXORB_MAX_CELLS];
	bool fallbacks, blanked;
};

static u16 buffer_at(const struct mtxorb_screen *screen, int x, int y)
{
	if (!screen->on)
		return ' ';
	return screen->cells[y][(x + screen->shift) % 40];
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

static bool is_leftwards(u16 figure)
{
	return mtxorb_figure_unpack(figure).leftwards;
}

/* How many pixels of a bar reach into this cell, or lie beyond it. */
static int bar_pixels(const struct mtxorb_screen *screen, u16 figure, int x, int y)
{
	int start = mtxorb_figure_unpack(figure).column;
	int value = mtxorb_figure_unpack(figure).value;

	if (screen->figures != MTXORB_HBARS)
		return min(value - 8 * (screen->caps.rows - 1 - y), 8);
	if (is_leftwards(figure))
		return min(value - 5 * (start - x), 5);
	return min(value - 5 * (x - start), 5);
}

static bool shows_bar(const struct mtxorb_glass *glass, const struct mtxorb_screen *screen,
		      u16 figure, int x, int y)
{
	static const u8 rightwards[] = { 0, 0x10, 0x18, 0x1c, 0x1e, 0x1f };
	int pixels = bar_pixels(screen, figure, x, y), shown = glass->cells[y][x], i;
	u8 rows[8];

	for (i = 0; i < 8; i++) {
		if (screen->figures != MTXORB_HBARS && i < 8 - pixels)
			rows[i] = 0;
		else if (screen->figures == MTXORB_WIDE_VBARS)
			rows[i] = 0x1f;
		else if (screen->figures == MTXORB_NARROW_VBARS)
			rows[i] = 0x0c;
		else if (is_leftwards(figure))
			rows[i] = BIT(pixels) - 1;
		else
			rows[i] = rightwards[pixels];
	}

	if (shown == glass_block(glass))
		return rows[0] == 0x1f && glass_font(glass) != MTXORB_FONT_EUROPEAN;
	return shows_glyph(glass, shown, rows);
}

static bool shows_every_slot(const struct mtxorb_glass *glass)
{
	int slots = 0, x, y;

	for (y = 0; y < glass->caps.rows; y++)
		for (x = 0; x < glass->caps.columns; x++)
			if (glass->cells[y][x] >= 0 && glass->cells[y][x] < 8)
				slots |= BIT(glass->cells[y][x]);
	return slots == 0xff;
}

static bool shows_figure(const struct mtxorb_glass *glass, const struct mtxorb_screen *screen,
			 u16 figure, int x, int y)
{
	int shown = glass->cells[y][x];
	u8 rows[8];
	u16 tile;

	if (shown == '|' && screen->figures == MTXORB_HBARS)
		return shows_every_slot(glass);
	if (screen->figures != MTXORB_DIGITS)
		return shows_bar(glass, screen, figure, x, y);

	/* The shapes themselves have a test of their own. */
	tile = mtxorb_shape_cell(&screen->caps, figure, x, y);
	if (mtxorb_cell_is_code(tile))
		return shown == tile;
	mtxorb_shape_draw(tile, rows);
	return shows_glyph(glass, shown, rows);
}

static bool shows_char(const struct mtxorb_glass *glass, const struct mtxorb_caps *caps,
		       int shown, u16 cell, bool in_word, struct census *census)
{
	bool guess = caps->font == MTXORB_FONT_AUTO && caps->likely_a00;
	u32 ch = mtxorb_charset_char(cell);
	u8 rows[8], code;
	bool drawable = caps->glyphs && mtxorb_bitmap_draw(ch, rows);
	int i = 0;

	code = mtxorb_charset_homoglyph(ch);
	if (!code)
		code = mtxorb_rom_code(caps->font, ch);
	if (code)
		return shown == code;

	code = mtxorb_charset_ascii(ch);
	if (guess && code == '?' && mtxorb_rom_code(MTXORB_FONT_A00, ch))
		code = mtxorb_rom_code(MTXORB_FONT_A00, ch);
	if (shown == code && !(drawable && in_word)) {
		census->fallbacks |= drawable;
		return true;
	}

	while (i < census->count && census->drawn[i] != cell)
		i++;
	if (i == census->count)
		census->drawn[census->count++] = cell;
	return drawable && shows_glyph(glass, shown, rows) &&
	       (census->figures || !(census->taken & BIT(shown)));
}

static bool is_letter(const struct mtxorb_screen *screen, int x, int y)
{
	return x >= 0 && x < screen->caps.columns &&
	       mtxorb_charset_spelling(buffer_at(screen, x, y));
}

/* Is the whole word around this cell transliterated? */
static bool is_spelled(const struct mtxorb_glass *glass, const struct mtxorb_screen *screen, int x,
		       int y)
{
	while (is_letter(screen, x - 1, y))
		x--;
	for (; is_letter(screen, x, y); x++)
		if (glass->cells[y][x] != mtxorb_charset_spelling(buffer_at(screen, x, y)))
			return false;
	return true;
}

static bool shows_cell(const struct mtxorb_glass *glass, const struct mtxorb_screen *screen, int x,
		       int y, struct census *census)
{
	u16 cell = buffer_at(screen, x, y);
	bool in_word = is_letter(screen, x, y) &&
		       (is_letter(screen, x - 1, y) || is_letter(screen, x + 1, y));
	int shown = glass->cells[y][x];

	if (in_word && is_spelled(glass, screen, x, y))
		return true;
	if (mtxorb_cell_is_figure(cell))
		return shows_figure(glass, screen, cell, x, y);
	if (screen->caps.ascii_only)
		return shown == mtxorb_charset_code(census->caps, cell);
	if (mtxorb_cell_is_char(cell))
		return shows_char(glass, census->caps, shown, cell, in_word, census);
	if (cell < 8 && census->figures && shown == ' ') {
		census->blanked = true;
		return true;
	}
	if (cell < 8 && screen->defined & BIT(cell))
		return shown == cell && shows_glyph(glass, shown, screen->glyphs[cell]);
	return shown == cell;
}

static const char *cursor_differs(const struct mtxorb_glass *glass,
				  const struct mtxorb_screen *screen)
{
	unsigned int columns = screen->caps.columns;
	unsigned int x = (min(screen->x, columns - 1) + 40 - screen->shift) % 40;
	bool visible = screen->on && x < columns && screen->y < screen->caps.rows &&
		       glass->firmware != FIRMWARE_MINIMAL;

	if (glass->underline != (visible && screen->underline) ||
	    glass->block != (visible && screen->block))
		return "the wrong cursor shows";
	if ((glass->underline || glass->block) &&
	    (!glass->placed || glass->x != x || glass->y != screen->y))
		return "the cursor is in the wrong place";
	return NULL;
}

const char *mtxorb_glass_differs(const struct mtxorb_glass *glass,
				 const struct mtxorb_screen *screen)
{
	struct census census = { .caps = &screen->caps };
	int x, y;

	while (screen->above)
		screen = screen->above;
	census.taken = screen->defined;

	for (y = 0; y < screen->caps.rows; y++) {
		for (x = 0; x < screen->caps.columns; x++) {
			u16 cell = buffer_at(screen, x, y);

			census.figures += mtxorb_cell_is_figure(cell);
			if (cell < 8)
				census.taken |= BIT(cell);
		}
	}

	for (y = 0; y < screen->caps.rows; y++)
		for (x = 0; x < screen->caps.columns; x++)
			if (!shows_cell(glass, screen, x, y, &census))
				return "a cell differs";

	/* One bar needs two slots. */
	if (census.blanked && census.figures == 1 && hweight8(census.taken) <= 6)
		return "a glyph is blank while the slots suffice";
	if (census.fallbacks && !census.figures && hweight8(census.taken) + census.count < 8)
		return "a character fell back while a slot was free";
	return cursor_differs(glass, screen);
}
