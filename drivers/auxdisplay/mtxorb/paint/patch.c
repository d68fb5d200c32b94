// SPDX-License-Identifier: GPL-2.0
/*
 * Chooses and encodes the bitmaps for one row of text on a graphic module. We call
 * the rectangle of such a bitmap a patch. Its command is
 *
 *	FE 64 x y width height pixels...
 *
 * with eight pixels to a byte, line after line. These modules keep files, and one
 * lost byte must not turn a bitmap into an upload. So a patch obeys these rules:
 *
 *  - The sixth column of a cell is always blank. No six pixels in a line are lit,
 *    so no byte of pixels is FE, which after a slip would start a command.
 *  - It starts at a cell whose x would be a harmless opcode, should 64 be lost.
 *  - It stays within one row of text, so that little is lost with it.
 *  - Its width is a multiple of 8, since a module may or may not pad its lines to bytes.
 *  - It stays on the screen, since nobody knows what happens beyond the edge.
 *  - Its command is no longer than max_piece, so that it fits the module's buffer.
 *
 * A cell is 6 pixels wide, so a patch often ends within one:
 *
 *	cells	|  0  |  1  |  2  |  3  |
 *	patch	      |<----- 16 ---->|		covers cells 1 and 2, and a part of 3
 */

#include <linux/bitops.h>
#include <linux/limits.h>
#include <linux/minmax.h>

#include "graphic.h"

#define CELL_WIDTH	(MTXORB_GLYPH_COLUMNS + 1)
#define PIXELS_A_BYTE	8
/* x, y, width and height */
#define BITMAP_ARGS	4
#define BITMAP_HEADER	(MTXORB_CMD_HEADER_LEN + BITMAP_ARGS)

/* The smallest modules have two more pixels, which let a patch start at the last cell. */
#define SMALLEST_COLUMNS	20
#define SMALLEST_WIDTH		122

/* The cost of a way that has not been found */
#define NO_WAY		U16_MAX

/* The cheapest patches that bring all changes from some cell to the end of its row */
struct way {
	u16 cost;		/* in bytes */
	struct mtxorb_patch first;
};

/* Returns the width in pixels of a screen with so many @columns of cells. */
unsigned int mtxorb_pixel_width(unsigned int columns)
{
	if (columns == SMALLEST_COLUMNS)
		return SMALLEST_WIDTH;
	return columns * CELL_WIDTH;
}

/* Returns the x of the first pixel to the right of @patch. */
unsigned int mtxorb_patch_right_edge(const struct mtxorb_patch *patch)
{
	return patch->column * CELL_WIDTH + patch->width;
}

/* Returns the greatest width of a patch that starts at @column, or 0 if none may. */
static unsigned int widest_at(const struct mtxorb_cmdset *cmds, unsigned int columns,
			      unsigned int column)
{
	unsigned int x = column * CELL_WIDTH;
	unsigned int bytes_to_edge = (mtxorb_pixel_width(columns) - x) / PIXELS_A_BYTE;
	unsigned int bytes_a_line = (cmds->max_piece - BITMAP_HEADER) / MTXORB_GLYPH_ROWS;

	if (mtxorb_cmdset_is_harmful(cmds, x))
		return 0;
	return min(bytes_to_edge, bytes_a_line) * PIXELS_A_BYTE;
}

/* Returns a bit for each line in which two cells differ. The top line is the lowest bit. */
static u8 changed_lines(const u8 *from, const u8 *to)
{
	unsigned int line;
	u8 lines = 0;

	for (line = 0; line < MTXORB_GLYPH_ROWS; line++)
		if (from[line] != to[line])
			lines |= BIT(line);
	return lines;
}

/*
 * Tries each patch that starts at the cell @start, followed by the best way from the
 * first cell that it does not cover whole. It is a way for each cell that it does
 * cover, which is how a cell at a harmful x is reached from further left.
 */
static void try_patches(struct way *best, const u8 *changes, unsigned int start,
			unsigned int widest)
{
	unsigned int end = start;
	unsigned int width, x;
	u8 lines = 0;

	for (width = PIXELS_A_BYTE; width <= widest; width += PIXELS_A_BYTE) {
		struct way way;

		for (; end < start + width / CELL_WIDTH; end++)
			lines |= changes[end];
		if (!lines || best[end].cost == NO_WAY)
			continue;

		way.first.column = start;
		way.first.width = width;
		way.first.top = ffs(lines) - 1;
		way.first.height = fls(lines) - way.first.top;
		way.cost = BITMAP_HEADER + width / PIXELS_A_BYTE * way.first.height;
		way.cost += best[end].cost;

		for (x = start; x < end; x++)
			if (way.cost < best[x].cost)
				best[x] = way;
	}
}

/*
 * Finds the cheapest patches that turn the row @from into @to. Returns the bytes of
 * them all, and puts the leftmost in @first, with a width of 0 if the rows are equal.
 *
 * The search goes from right to left, so that the best way from each cell can build
 * on those from the cells after it.
 */
unsigned int mtxorb_patch_for_changes(const struct mtxorb_cmdset *cmds, unsigned int columns,
				      const struct mtxorb_pixel_row *from,
				      const struct mtxorb_pixel_row *to,
				      struct mtxorb_patch *first)
{
	struct way best[MTXORB_MAX_COLUMNS + 1];
	u8 changes[MTXORB_MAX_COLUMNS];
	int x;

	best[columns] = (struct way){ .cost = 0 };
	for (x = columns - 1; x >= 0; x--) {
		changes[x] = changed_lines(from->cells[x], to->cells[x]);
		if (changes[x])
			best[x] = (struct way){ .cost = NO_WAY };
		else
			best[x] = best[x + 1];
		try_patches(best, changes, x, widest_at(cmds, columns, x));
	}

	*first = best[0].first;
	return best[0].cost;
}

/* Returns the patch of full height that starts at or before pixel @x, and reaches furthest. */
struct mtxorb_patch mtxorb_patch_covering(const struct mtxorb_cmdset *cmds, unsigned int columns,
					  unsigned int x)
{
	struct mtxorb_patch best = { };
	unsigned int column;

	for (column = 0; column < columns && column * CELL_WIDTH <= x; column++) {
		struct mtxorb_patch patch = {
			.column = column,
			.width = widest_at(cmds, columns, column),
			.height = MTXORB_GLYPH_ROWS,
		};

		if (!patch.width)
			continue;
		/* Of two that reach as far, the later is the shorter. */
		if (mtxorb_patch_right_edge(&patch) >= mtxorb_patch_right_edge(&best))
			best = patch;
	}
	return best;
}

/* Returns the bit of a glyph's line for a pixel that is @x from a cell's left edge. */
static u8 pixel_mask(unsigned int x)
{
	/* For the blank sixth column, the bit is shifted out. */
	return BIT(MTXORB_GLYPH_COLUMNS - 1) >> (x % CELL_WIDTH);
}

/* Copies just the pixels that @patch covers, also those of a cell that it covers in part. */
void mtxorb_patch_copy(const struct mtxorb_patch *patch, struct mtxorb_pixel_row *to,
		       const struct mtxorb_pixel_row *from)
{
	unsigned int line, x;

	for (line = patch->top; line < patch->top + patch->height; line++) {
		for (x = 0; x < patch->width; x++) {
			unsigned int column = patch->column + x / CELL_WIDTH;
			u8 mask = pixel_mask(x);

			to->cells[column][line] &= ~mask;
			to->cells[column][line] |= from->cells[column][line] & mask;
		}
	}
}

/* Puts in @buf the command that draws @patch of @row in the row of text @y. Returns its length. */
size_t mtxorb_patch_encode(const struct mtxorb_cmdset *cmds, const struct mtxorb_patch *patch,
			   unsigned int y, const struct mtxorb_pixel_row *row, u8 *buf)
{
	u8 args[MTXORB_MAX_PIECE] = {
		patch->column * CELL_WIDTH,
		y * MTXORB_GLYPH_ROWS + patch->top,
		patch->width,
		patch->height,
	};
	unsigned int len = BITMAP_ARGS;
	unsigned int line, x;

	for (line = patch->top; line < patch->top + patch->height; line++) {
		for (x = 0; x < patch->width; x++) {
			unsigned int column = patch->column + x / CELL_WIDTH;

			/* The leftmost pixel is the highest bit. */
			if (row->cells[column][line] & pixel_mask(x))
				args[len + x / PIXELS_A_BYTE] |= 0x80 >> (x % PIXELS_A_BYTE);
		}
		len += patch->width / PIXELS_A_BYTE;
	}
	return mtxorb_cmd_encode(cmds, MTXORB_CMD_BITMAP, args, len, buf);
}
