// SPDX-License-Identifier: GPL-2.0
/* Does a graphic module show a screen buffer? Decided without the driver's views and frames. */

#include <linux/minmax.h>
#include <linux/string.h>

#include "canvas.h"

/* Is the pixel at @x, @y in the bar? Here a cell is five pixels wide. */
static bool in_bar(struct mtxorb_figure bar, int height, int x, int y)
{
	int left = 5 * bar.column, length = bar.value;

	if (bar.kind == MTXORB_HBARS && bar.leftwards)
		return x >= left + 5 - length;
	if (bar.kind == MTXORB_HBARS)
		return x < left + length;
	return y >= height - length && (bar.kind == MTXORB_WIDE_VBARS || x == left + 1 ||
					x == left + 2);
}

/* Of a cell's six pixels, the two in the middle are the same fifth of a bar. */
static void expected_figure(const struct mtxorb_screen *screen, u16 cell, int column, int row,
			    u8 *lines)
{
	static const u8 fifths[6] = { 0, 1, 2, 2, 3, 4 };
	struct mtxorb_figure figure = mtxorb_figure_unpack(cell);
	u8 digit[8];
	int x, y;

	/* The digits' shapes have a test of their own. */
	mtxorb_shape_draw(mtxorb_shape_cell(&screen->caps, cell, column, row), digit);

	for (y = 0; y < 8; y++) {
		for (x = 0; x < 6; x++) {
			bool ink = digit[y] & 0x10 >> fifths[x];

			if (figure.kind != MTXORB_DIGITS)
				ink = in_bar(figure, 8 * screen->caps.rows, 5 * column + fifths[x],
					     8 * row + y);
			lines[y] |= ink << (7 - x);
		}
	}
}

static void expected_text(const struct mtxorb_canvas *canvas, const struct mtxorb_screen *screen,
			  u16 cell, u8 *lines)
{
	u32 ch = cell;
	int y;

	if (mtxorb_cell_is_char(cell))
		ch = mtxorb_charset_char(cell);
	else if (cell < ' ' || cell > '}' || cell == '\\')
		ch = mtxorb_rom_char(MTXORB_FONT_A00, cell);

	if (cell >= 8 && mtxorb_solid_draw(ch, lines))
		return;

	if (cell < 8) {
		memcpy(lines, screen->glyphs[cell], 8);
	} else {
		if (ch != ' ' && !mtxorb_bitmap_draw(ch, lines))
			ch = mtxorb_charset_ascii(ch);
		if (canvas->has_font && ch <= '}' && ch != '\\' && ch != CANVAS_UNPROVED_CODE) {
			mtxorb_canvas_letter(ch, lines);
			return;
		}
		mtxorb_bitmap_draw(ch, lines);
	}

	for (y = 0; y < 8; y++)
		lines[y] <<= 3;
}

static void expected_cell(const struct mtxorb_canvas *canvas, const struct mtxorb_screen *screen,
			  int column, int row, u8 *lines)
{
	int place = (column + screen->shift) % 40;
	u16 cell = screen->cells[row][place];
	int y;

	memset(lines, 0, 8);
	if (!screen->on)
		return;

	if (mtxorb_cell_is_figure(cell)) {
		expected_figure(screen, cell, column, row, lines);
	} else if (cell == MTXORB_CELL_PIXELS) {
		memcpy(lines, screen->picture->cells[row][place], 8);
	} else {
		expected_text(canvas, screen, cell & ~MTXORB_CELL_INVERSE, lines);
		for (y = 0; y < 8 && cell & MTXORB_CELL_INVERSE; y++)
			lines[y] = ~lines[y];
	}
}

static bool shows_cell(const struct mtxorb_canvas *canvas, int column, int row, const u8 *lines)
{
	int width = 6, x, y;

	if (column == canvas->width / 6 - 1)
		width += canvas->width % 6;

	for (y = 0; y < 8; y++) {
		for (x = 0; x < width; x++) {
			bool ink = lines[y] >> (7 - x) & 1;

			if (canvas->pixels[8 * row + y][6 * column + x] != ink)
				return false;
		}
	}
	return true;
}

const char *mtxorb_canvas_differs(const struct mtxorb_canvas *canvas,
				  const struct mtxorb_screen *screen)
{
	unsigned int columns = screen->caps.columns, cursor_x, x, y, i;
	u8 expected[8];

	while (screen->above)
		screen = screen->above;
	cursor_x = (min(screen->x, columns - 1) + 40 - screen->shift) % 40;

	for (y = 0; y < screen->caps.rows; y++) {
		for (x = 0; x < columns; x++) {
			bool cursor = screen->on && x == cursor_x && y == screen->y;

			expected_cell(canvas, screen, x, y, expected);
			if (cursor && screen->underline)
				expected[7] |= 0xf8;
			for (i = 0; cursor && screen->block && i < 8; i++)
				expected[i] ^= 0xf8;

			if (!shows_cell(canvas, x, y, expected))
				return "a cell differs";
		}
	}

	if (!canvas->in_ink || !canvas->no_scroll)
		return "a mode is not set";
	if (canvas->has_font && (!canvas->font_chosen || !canvas->text_clears || !canvas->spaced))
		return "the font is not set up";
	return NULL;
}
