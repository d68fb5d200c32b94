// SPDX-License-Identifier: GPL-2.0
/*
 * Bars and digits. As in the firmware, they are made of the eight glyphs, which
 * a program may also print or redefine. The manuals do not show those glyphs,
 * so the pieces of a bar are taken to be in the order of their size.
 */
#include <string.h>
#include <sys/param.h>

#include "bridge/module/screen.h"

#define FULL_ROW	0x1f
#define NARROW_ROW	0x0c

/* The driver's digits start in the first row, so those that go anywhere are drawn here. */
static const char medium_pieces[] = "#^_=";
static const uint8_t medium_bitmaps[][BRIDGE_GLYPH_ROWS] = {
	{ 0x1f, 0x1f, 0x1f, 0x1f, 0x1f, 0x1f, 0x1f, 0x1f },
	{ 0x1f, 0x1f, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00 },
	{ 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x1f, 0x1f },
	{ 0x1f, 0x1f, 0x00, 0x00, 0x00, 0x00, 0x1f, 0x1f },
};

/* Returns false if the bridge has no such shape. */
static bool draw_shape(enum bridge_shapes shapes, unsigned int slot, uint8_t *rows)
{
	unsigned int width = slot % BAR_PIECES + 1, height = slot + 1;
	uint8_t at_right = FULL_ROW >> (BRIDGE_CELL_WIDTH - width);

	switch (shapes) {
	case SHAPES_HBARS:
		/* The first slots are for bars that grow to the right. */
		if (slot < BAR_PIECES)
			memset(rows, at_right << (BRIDGE_CELL_WIDTH - width), BRIDGE_GLYPH_ROWS);
		else
			memset(rows, at_right, BRIDGE_GLYPH_ROWS);
		return true;
	case SHAPES_WIDE_VBARS:
		memset(rows, 0, BRIDGE_GLYPH_ROWS);
		memset(rows + BRIDGE_GLYPH_ROWS - height, FULL_ROW, height);
		return true;
	case SHAPES_NARROW_VBARS:
		memset(rows, 0, BRIDGE_GLYPH_ROWS);
		memset(rows + BRIDGE_GLYPH_ROWS - height, NARROW_ROW, height);
		return true;
	case SHAPES_MEDIUM_DIGITS:
		if (slot >= strlen(medium_pieces))
			return false;
		memcpy(rows, medium_bitmaps[slot], BRIDGE_GLYPH_ROWS);
		return true;
	default:
		return false;
	}
}

void bridge_figures_load(struct bridge_screen *screen, enum bridge_shapes shapes)
{
	uint8_t rows[BRIDGE_GLYPH_ROWS];

	screen->shapes = shapes;
	for (unsigned int slot = 0; slot < BRIDGE_GLYPHS; slot++)
		if (draw_shape(shapes, slot, rows))
			bridge_screen_define(screen, slot, rows);
}

/* Does @code show the partly filled cell of a horizontal bar that was loaded for it? */
bool bridge_figures_is_bar_piece(const struct bridge_screen *screen, uint8_t code)
{
	uint8_t rows[BRIDGE_GLYPH_ROWS];

	return code < BRIDGE_GLYPHS && screen->shapes == SHAPES_HBARS &&
	       draw_shape(SHAPES_HBARS, code, rows) &&
	       !memcmp(rows, screen->glyphs.rows[code], sizeof(rows));
}

/* Takes the pixels of a bar's next cell, which holds @most, out of @pixels. */
static unsigned int next_piece(unsigned int *pixels, unsigned int most)
{
	unsigned int piece = MIN(*pixels, most);

	*pixels -= piece;
	return piece;
}

/* Blanks what is left of a longer bar from the same place. */
static void end_bar(struct bridge_screen *screen, unsigned int x, unsigned int y,
		    const struct bridge_cell *bar)
{
	if (screen->cells[y][x].kind == bar->kind && screen->cells[y][x].origin == bar->origin)
		bridge_screen_put(screen, x, y, bridge_blank);
}

void bridge_figures_hbar(struct bridge_screen *screen, unsigned int x, unsigned int y,
			 bool leftwards, unsigned int pixels)
{
	struct bridge_cell cell = { CELL_BAR_RIGHT, 0, x };
	unsigned int first_slot = 0;
	int step = 1;

	if (leftwards) {
		cell.kind = CELL_BAR_LEFT;
		first_slot = BAR_PIECES;
		step = -1;
	}
	if (screen->shapes != SHAPES_HBARS)
		bridge_figures_load(screen, SHAPES_HBARS);
	for (; bridge_screen_has(screen, x, y); x += step) {
		unsigned int width = next_piece(&pixels, BRIDGE_CELL_WIDTH);

		cell.value = CODE_SOLID;
		if (width <= BAR_PIECES)
			cell.value = first_slot + width - 1;
		if (width)
			bridge_screen_put(screen, x, y, cell);
		else
			end_bar(screen, x, y, &cell);
	}
}

void bridge_figures_vbar(struct bridge_screen *screen, unsigned int x, unsigned int pixels)
{
	struct bridge_cell cell = { CELL_BAR_UP, 0, x };

	if (screen->shapes != SHAPES_WIDE_VBARS && screen->shapes != SHAPES_NARROW_VBARS)
		bridge_figures_load(screen, SHAPES_WIDE_VBARS);
	for (unsigned int y = screen->rows - 1; bridge_screen_has(screen, x, y); y--) {
		unsigned int height = next_piece(&pixels, BRIDGE_GLYPH_ROWS);

		cell.value = height - 1;
		if (height)
			bridge_screen_put(screen, x, y, cell);
		else
			end_bar(screen, x, y, &cell);
	}
}

void bridge_figures_large_digit(struct bridge_screen *screen, unsigned int x, unsigned int digit)
{
	struct bridge_cell cell = { CELL_DIGIT, digit, x };

	if (digit > 9 || x + BRIDGE_DIGIT_COLUMNS > screen->columns)
		return;

	for (unsigned int y = 0; y < bridge_digit_rows(screen); y++)
		for (unsigned int i = 0; i < BRIDGE_DIGIT_COLUMNS; i++)
			bridge_screen_put(screen, x + i, y, cell);
	bridge_screen_move(screen, x + BRIDGE_DIGIT_COLUMNS - 1, bridge_digit_rows(screen) - 1);
}

void bridge_figures_medium_digit(struct bridge_screen *screen, unsigned int x, unsigned int y,
				 unsigned int digit)
{
	static const char shapes[][10 * BRIDGE_DIGIT_COLUMNS + 1] = {
		"#^#^# ==#==##_##==#==^^##=##=#",
		"#_#_#_#____#  #__##_#  ##_#__#",
	};

	if (digit > 9)
		return;

	for (unsigned int row = 0; row < 2; row++) {
		for (unsigned int i = 0; i < BRIDGE_DIGIT_COLUMNS; i++) {
			const char *piece = strchr(medium_pieces,
						   shapes[row][digit * BRIDGE_DIGIT_COLUMNS + i]);
			struct bridge_cell cell = bridge_blank;

			if (piece)
				cell.value = piece - medium_pieces;
			bridge_screen_put(screen, x + i, y + row, cell);
		}
	}
}
