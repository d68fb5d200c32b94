// SPDX-License-Identifier: GPL-2.0
/*
 * The pixels of a graphic module's screen. A cell that a bitmap has touched holds
 * MTXORB_CELL_PIXELS, and its pixels are at the same place in the screen's picture.
 * So whatever replaces, erases or moves cells does the same to a bitmap.
 */

#include <linux/errno.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "../font/stored.h"
#include "screen.h"

static void draw_glyph(const u8 *glyph, u8 *lines)
{
	unsigned int y;

	for (y = 0; y < MTXORB_CELL_HEIGHT; y++)
		lines[y] = mtxorb_pixels_of_glyph(glyph[y]);
}

/* Draws a code, a character or a tile. Returns the code if the stored font has drawn it, or 0. */
static u8 draw_shape(const struct mtxorb_caps *caps, u16 cell, u8 *lines)
{
	const u8 *stored = mtxorb_stored_shape(caps->stored_font, cell);
	u8 glyph[MTXORB_GLYPH_ROWS];

	if (stored) {
		memcpy(lines, stored, MTXORB_CELL_HEIGHT);
		return cell;
	}

	if (mtxorb_cell_is_figure(cell)) {
		mtxorb_solid_draw_tile(cell, lines);
		return 0;
	}
	if (mtxorb_cell_is_char(cell) && mtxorb_solid_draw(mtxorb_charset_char(cell), lines))
		return 0;

	mtxorb_shape_draw(cell, glyph);
	draw_glyph(glyph, lines);
	return 0;
}

/**
 * mtxorb_screen_draw_cell() - work out the pixels of one cell of a graphic module
 * @screen: a screen that has a picture
 * @column: the display's column
 * @row: its row
 * @lines: gets a byte for each line, of which mtxorb_cell_width() pixels count
 *
 * Return: the code with which the module's stored font draws just these pixels, or 0.
 */
u8 mtxorb_screen_draw_cell(const struct mtxorb_screen *screen, unsigned int column,
			   unsigned int row, u8 *lines)
{
	unsigned int place = mtxorb_screen_place(screen, column);
	const struct mtxorb_caps *caps = &screen->caps;
	u16 written = screen->cells[row][place];
	u16 cell = mtxorb_cell_without_rom(caps, written);
	unsigned int y;
	u8 code = 0;

	if (cell == MTXORB_CELL_PIXELS)
		memcpy(lines, screen->picture->cells[row][place], MTXORB_CELL_HEIGHT);
	else if (cell < MTXORB_GLYPHS)
		draw_glyph(screen->glyphs[cell], lines);
	else
		code = draw_shape(caps, mtxorb_cell_to_show(caps, cell, column, row), lines);

	if (mtxorb_cell_plain(caps, written) == written)
		return code;

	for (y = 0; y < MTXORB_CELL_HEIGHT; y++)
		lines[y] ^= mtxorb_pixels_solid(mtxorb_cell_width(caps->columns, column));
	return 0;
}

/* Turns a cell into pixels, which look as it did, and returns those. */
static u8 *take_cell(struct mtxorb_screen *screen, unsigned int column, unsigned int row)
{
	unsigned int place = mtxorb_screen_place(screen, column);
	u8 *lines = screen->picture->cells[row][place];

	if (screen->cells[row][place] != MTXORB_CELL_PIXELS) {
		mtxorb_screen_draw_cell(screen, column, row, lines);
		mtxorb_screen_remove_figure(screen, place, row);
		screen->cells[row][place] = MTXORB_CELL_PIXELS;
	}
	return lines;
}

static void put_line(struct mtxorb_screen *screen, const struct mtxorb_area *area,
		     unsigned int y, const u8 *pixels)
{
	unsigned int columns = screen->caps.columns;
	unsigned int done, count;

	for (done = 0; done < area->width; done += count) {
		unsigned int x = area->left + done;
		unsigned int column = min(x / MTXORB_CELL_WIDTH, columns - 1);
		unsigned int offset = x - column * MTXORB_CELL_WIDTH;
		u8 *lines = take_cell(screen, column, y / MTXORB_CELL_HEIGHT);

		count = min(mtxorb_cell_width(columns, column) - offset, area->width - done);
		mtxorb_pixels_put(&lines[y % MTXORB_CELL_HEIGHT], offset, count,
				  mtxorb_pixels_get(pixels, done, count));
	}
}

/* Returns the bytes of a bitmap for the @area, or -EINVAL if it is not wholly on the screen. */
int mtxorb_bitmap_size(const struct mtxorb_caps *caps, const struct mtxorb_area *area)
{
	if (area->left + area->width > mtxorb_pixel_width(caps->columns))
		return -EINVAL;
	if (area->top + area->height > caps->rows * MTXORB_CELL_HEIGHT)
		return -EINVAL;
	return DIV_ROUND_UP(area->width, MTXORB_PIXELS_A_BYTE) * area->height;
}

/* Puts @pixels on an @area that mtxorb_bitmap_size() has accepted. Each line starts a byte. */
void mtxorb_screen_put_bitmap(struct mtxorb_screen *screen, const struct mtxorb_area *area,
			      const u8 *pixels)
{
	unsigned int line_bytes = DIV_ROUND_UP(area->width, MTXORB_PIXELS_A_BYTE);
	unsigned int y;

	for (y = 0; y < area->height; y++)
		put_line(screen, area, area->top + y, pixels + y * line_bytes);
}
