/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The pixels of a graphic module. A line of them is held as the module takes it: eight
 * to a byte, the leftmost in the highest bit, and 1 for ink. A cell is six pixels wide,
 * so each of its eight lines is the high bits of one byte.
 */
#ifndef MTXORB_PIXELS_H
#define MTXORB_PIXELS_H

#include "cell.h"

#define MTXORB_CELL_WIDTH	(MTXORB_GLYPH_COLUMNS + 1)
#define MTXORB_CELL_HEIGHT	MTXORB_GLYPH_ROWS
#define MTXORB_PIXELS_A_BYTE	8
#define MTXORB_MAX_WIDTH	(MTXORB_MAX_COLUMNS * MTXORB_CELL_WIDTH)
#define MTXORB_MAX_LINE_BYTES	(MTXORB_MAX_WIDTH / MTXORB_PIXELS_A_BYTE)

/* The smallest modules have two pixels more than their cells need. */
#define MTXORB_SMALLEST_COLUMNS	20
#define MTXORB_SMALLEST_WIDTH	122

/* Returns the width in pixels of a screen with so many @columns of cells. */
static inline unsigned int mtxorb_pixel_width(unsigned int columns)
{
	if (columns == MTXORB_SMALLEST_COLUMNS)
		return MTXORB_SMALLEST_WIDTH;
	return columns * MTXORB_CELL_WIDTH;
}

/* The last cell of a row also has the pixels up to the screen's edge. */
static inline unsigned int mtxorb_cell_width(unsigned int columns, unsigned int column)
{
	if (column == columns - 1)
		return mtxorb_pixel_width(columns) - column * MTXORB_CELL_WIDTH;
	return MTXORB_CELL_WIDTH;
}

/* Returns a byte whose first @count pixels are ink. */
static inline u8 mtxorb_pixels_solid(unsigned int count)
{
	return (0xff00 >> count) & 0xff;
}

/* Returns a line of a glyph, whose five pixels are its low bits, as a line of a cell. */
static inline u8 mtxorb_pixels_of_glyph(u8 glyph_line)
{
	return glyph_line << (MTXORB_PIXELS_A_BYTE - MTXORB_GLYPH_COLUMNS);
}

/* Returns @count pixels of @line from @x on, at most eight. The rest of the byte is blank. */
static inline u8 mtxorb_pixels_get(const u8 *line, unsigned int x, unsigned int count)
{
	const u8 *bytes = line + x / MTXORB_PIXELS_A_BYTE;
	unsigned int offset = x % MTXORB_PIXELS_A_BYTE;
	unsigned int pixels = bytes[0] << offset;

	if (offset + count > MTXORB_PIXELS_A_BYTE)
		pixels |= bytes[1] >> (MTXORB_PIXELS_A_BYTE - offset);
	return pixels & mtxorb_pixels_solid(count);
}

/* The reverse: replaces @count pixels of @line with the first of @pixels. */
static inline void mtxorb_pixels_put(u8 *line, unsigned int x, unsigned int count, u8 pixels)
{
	unsigned int offset = x % MTXORB_PIXELS_A_BYTE;
	u8 *bytes = line + x / MTXORB_PIXELS_A_BYTE;
	u8 mask = mtxorb_pixels_solid(count);

	pixels &= mask;
	bytes[0] &= ~(mask >> offset);
	bytes[0] |= pixels >> offset;
	if (offset + count <= MTXORB_PIXELS_A_BYTE)
		return;

	bytes[1] &= ~(mask << (MTXORB_PIXELS_A_BYTE - offset));
	bytes[1] |= pixels << (MTXORB_PIXELS_A_BYTE - offset);
}

/* solid.c */
bool mtxorb_solid_draw(u32 ch, u8 *lines);
void mtxorb_solid_draw_tile(u16 tile, u8 *lines);

#endif /* MTXORB_PIXELS_H */
