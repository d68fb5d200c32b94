// SPDX-License-Identifier: GPL-2.0
/*
 * The encoder for graphic modules. Their stored fonts can be replaced, so it draws
 * every cell, 6 by 8 pixels, and sends those that have changed as bitmaps. These
 * modules keep files, and one lost byte must not turn a bitmap into an upload:
 *
 *  - The sixth column of a cell is always blank, so no pixel byte is a start byte.
 *  - A bitmap starts at a cell whose x would be a harmless opcode.
 *  - It stays within one row of text, so that little is lost with it.
 *
 * Its width is a multiple of 8, since a module may or may not pad its rows to bytes.
 */

#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "paint.h"

#define CELL_WIDTH	(MTXORB_GLYPH_COLUMNS + 1)
#define ALL_COLUMNS	GENMASK(MTXORB_GLYPH_COLUMNS - 1, 0)
#define BITMAP_ARGS	4
#define BITMAP_HEADER	(MTXORB_CMD_HEADER_LEN + BITMAP_ARGS)

/* A display in an unknown state gets all three. Stray text must not scroll the screen. */
static const u8 opening[] = { MTXORB_CMD_SCROLL_OFF, MTXORB_CMD_DRAW_IN_INK, MTXORB_CMD_CLEAR };

/* The first bitmap of the shortest way to mend a row, from some cell on */
struct run {
	u16 cost;	/* of the whole way, in bytes */
	u8 column;
	u8 width;	/* in pixels */
	u8 lines;	/* a bit for each line of pixels that has changed in it */
};

static void draw_row(struct mtxorb_painter *painter, unsigned int y)
{
	const struct mtxorb_frame *wanted = &painter->wanted;
	unsigned int at = y * wanted->columns, x, i;

	for (x = 0; x < wanted->columns; x++, at++) {
		u8 *rows = painter->graphic.row[x];
		u16 cell = wanted->cells[at];

		if (cell < MTXORB_GLYPHS)
			memcpy(rows, wanted->glyphs[cell], MTXORB_GLYPH_ROWS);
		else
			mtxorb_shape_draw(cell, rows);

		if (at == wanted->cursor && wanted->underline)
			rows[MTXORB_GLYPH_ROWS - 1] = ALL_COLUMNS;
		for (i = 0; at == wanted->cursor && wanted->block && i < MTXORB_GLYPH_ROWS; i++)
			rows[i] ^= ALL_COLUMNS;
	}
}

/* Returns a bit for each line in which two cells differ. */
static u8 changed_lines(const u8 *shown, const u8 *wanted)
{
	unsigned int lines = 0, i;

	for (i = 0; i < MTXORB_GLYPH_ROWS; i++)
		lines |= (shown[i] != wanted[i]) << i;
	return lines;
}

static unsigned int height_of(u8 lines)
{
	return fls(lines) - ffs(lines) + 1;
}

/* The smallest modules have two more pixels, which let a bitmap start at the last cell. */
static unsigned int screen_width(unsigned int columns)
{
	return columns == 20 ? 122 : columns * CELL_WIDTH;
}

/* Tries each bitmap that starts at @start, as the first one for each cell that it covers. */
static void try_runs(const struct mtxorb_painter *painter, const u8 *changes, struct run *best,
		     unsigned int start)
{
	unsigned int room = screen_width(painter->wanted.columns) - start * CELL_WIDTH;
	unsigned int end = start, x;
	unsigned int widest = (painter->cmds->max_piece - BITMAP_HEADER) & ~7;
	struct run run = { .column = start };

	for (run.width = 8; run.width <= min(room, widest); run.width += 8) {
		while ((end - start + 1) * CELL_WIDTH <= run.width)
			run.lines |= changes[end++];
		if (!run.lines || best[end].cost == U16_MAX)
			continue;

		run.cost = BITMAP_HEADER + run.width / 8 * height_of(run.lines) + best[end].cost;
		for (x = start; x < end; x++)
			if (run.cost < best[x].cost)
				best[x] = run;
	}
}

/* Draws row @y, and finds the shortest way to it from what is shown, or from a blank row. */
static struct run plan_row(struct mtxorb_painter *painter, unsigned int y, bool from_blank)
{
	static const u8 blank[MTXORB_GLYPH_ROWS];
	struct mtxorb_graphic_state *state = &painter->graphic;
	unsigned int x = painter->wanted.columns;
	struct run best[MTXORB_MAX_COLUMNS + 1];
	u8 changes[MTXORB_MAX_COLUMNS];

	draw_row(painter, y);
	best[x] = (struct run){ };
	while (x--) {
		changes[x] = changed_lines(from_blank ? blank : state->shown[y][x], state->row[x]);
		best[x] = changes[x] ? (struct run){ .cost = U16_MAX } : best[x + 1];
		if (!mtxorb_cmdset_is_harmful(painter->cmds, x * CELL_WIDTH))
			try_runs(painter, changes, best, x);
	}
	return best[0];
}

/* Each pixel that is put in @buf counts as shown, also those of a cell that is cut. */
static size_t encode_run(struct mtxorb_painter *painter, const struct run *run, u8 *buf)
{
	struct mtxorb_graphic_state *state = &painter->graphic;
	unsigned int top = ffs(run->lines) - 1, height = height_of(run->lines), len = BITMAP_ARGS;
	u8 args[MTXORB_MAX_PIECE] = {
		run->column * CELL_WIDTH, state->y * MTXORB_GLYPH_ROWS + top, run->width, height
	};
	unsigned int line, x;

	for (line = top; line < top + height; line++, len += run->width / 8) {
		for (x = 0; x < run->width; x++) {
			unsigned int column = run->column + x / CELL_WIDTH;
			u8 mask = BIT(MTXORB_GLYPH_COLUMNS - 1) >> x % CELL_WIDTH;
			u8 *shown = &state->shown[state->y][column][line];
			u8 pixel = state->row[column][line] & mask;

			*shown = (*shown & ~mask) | pixel;
			args[len + x / 8] |= !!pixel << (7 - x % 8);
		}
	}
	return mtxorb_cmd_encode(painter->cmds, MTXORB_CMD_BITMAP, args, len, buf);
}

static size_t graphic_next(struct mtxorb_painter *painter, u8 *buf, size_t want)
{
	struct mtxorb_graphic_state *state = &painter->graphic;

	if (state->opening) {
		painter->last_cmd = opening[ARRAY_SIZE(opening) - state->opening--];
		if (painter->last_cmd == MTXORB_CMD_CLEAR) {
			memset(state->shown, 0, sizeof(state->shown));
			state->known = true;
		}
		return mtxorb_cmd_encode(painter->cmds, painter->last_cmd, NULL, 0, buf);
	}

	painter->last_cmd = MTXORB_CMD_BITMAP;
	for (; state->y < painter->wanted.rows; state->y++) {
		struct run run = plan_row(painter, state->y, false);

		if (run.width)
			return encode_run(painter, &run, buf);
	}
	return 0;
}

static void graphic_begin(struct mtxorb_painter *painter, const struct mtxorb_view *view)
{
	unsigned int cleared = mtxorb_cmd_len(painter->cmds, MTXORB_CMD_CLEAR), kept = 0, y;
	struct mtxorb_graphic_state *state = &painter->graphic;

	mtxorb_frame_cut_figures(&painter->wanted, view->panel);
	for (y = 0; y < painter->wanted.rows; y++)
		kept += plan_row(painter, y, false).cost;
	for (y = 0; y < painter->wanted.rows && cleared < kept; y++)
		cleared += plan_row(painter, y, true).cost;

	state->opening = state->known ? cleared < kept : ARRAY_SIZE(opening);
	state->y = 0;
}

static void graphic_forget(struct mtxorb_painter *painter)
{
	painter->graphic.known = false;
	painter->graphic.opening = 0;
	painter->graphic.y = painter->wanted.rows;
}

/* Padding is printed in a font and at a place that we do not know, so there is no rewind. */
const struct mtxorb_encoder mtxorb_graphic_encoder = {
	.forget = graphic_forget,
	.begin = graphic_begin,
	.next = graphic_next,
};
