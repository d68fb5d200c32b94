// SPDX-License-Identifier: GPL-2.0
/*
 * Figures, that is, bars and large digits, on the screen buffer. A figure's cells only
 * say which figure covers them, so that a write to one of them can remove it whole.
 * font/shape.c has what they look like.
 */

#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "screen.h"

/* The last cell of a horizontal bar that is not full has one of so many widths. */
#define PART_WIDTHS	(MTXORB_GLYPH_COLUMNS - 1U)

/* What shows of a screen, as far as it needs glyph slots */
struct census {
	unsigned int rightwards, leftwards;	/* horizontal bars */
	unsigned int vertical;			/* other bars */
	bool digits;
	u8 glyphs;				/* a bit for each of the user's */
};

static void remove_from_row(struct mtxorb_screen *screen, unsigned int y, u16 figure)
{
	unsigned int x;

	for (x = 0; x < MTXORB_MAX_COLUMNS; x++)
		if (screen->cells[y][x] == figure)
			screen->cells[y][x] = ' ';
}

/* Removes the whole of the figure that covers this cell, if there is one. */
void mtxorb_screen_remove_figure(struct mtxorb_screen *screen, unsigned int x, unsigned int y)
{
	u16 figure = screen->cells[y][x];
	unsigned int row;

	if (!mtxorb_cell_is_figure(figure))
		return;

	/* An equal horizontal bar in another row is another bar. */
	if (mtxorb_figure_unpack(figure).kind == MTXORB_HBARS) {
		remove_from_row(screen, y, figure);
		return;
	}

	for (row = 0; row < screen->caps.rows; row++)
		remove_from_row(screen, row, figure);
}

void mtxorb_figures_remove_all(struct mtxorb_screen *screen)
{
	unsigned int x, y;

	if (screen->figures == MTXORB_NO_FIGURES)
		return;

	for (y = 0; y < screen->caps.rows; y++)
		for (x = 0; x < MTXORB_MAX_COLUMNS; x++)
			if (mtxorb_cell_is_figure(screen->cells[y][x]))
				screen->cells[y][x] = ' ';
	screen->figures = MTXORB_NO_FIGURES;
}

/* A bar has many cells, and is counted at the one where it starts. */
static void count_cell(const struct mtxorb_screen *screen, unsigned int column, unsigned int y,
		       struct census *census)
{
	u16 cell = screen->cells[y][mtxorb_screen_place(screen, column)];
	struct mtxorb_figure figure;

	if (cell < MTXORB_GLYPHS)
		census->glyphs |= BIT(cell);
	if (!mtxorb_cell_is_figure(cell))
		return;

	figure = mtxorb_figure_unpack(cell);
	if (figure.kind == MTXORB_DIGITS) {
		census->digits = true;
	} else if (figure.kind != MTXORB_HBARS) {
		if (y == screen->caps.rows - 1)
			census->vertical++;
	} else if (figure.column == column) {
		if (figure.leftwards)
			census->leftwards++;
		else
			census->rightwards++;
	}
}

/*
 * Returns how many slots the figures that show can need, and in @glyphs a bit for each
 * glyph that the user shows. Bars share one slot for the full cell, and each may need
 * another for its last cell. Room is kept for that whatever their lengths, so that the
 * letters beside them do not change their looks as they move.
 */
unsigned int mtxorb_screen_figure_slots(const struct mtxorb_screen *screen, u8 *glyphs)
{
	unsigned int column, y, last_cells;
	struct census census = { };

	for (y = 0; y < screen->caps.rows; y++)
		for (column = 0; column < screen->caps.columns; column++)
			count_cell(screen, column, y, &census);
	*glyphs = census.glyphs;

	if (census.digits)
		return MTXORB_GLYPHS;

	last_cells = census.vertical;
	last_cells += min(census.rightwards, PART_WIDTHS);
	last_cells += min(census.leftwards, PART_WIDTHS);
	if (!last_cells)
		return 0;
	return min_t(unsigned int, 1 + last_cells, MTXORB_GLYPHS);
}

/* The user has just used a glyph. If the slots do not suffice for both, the figures go. */
void mtxorb_figures_yield_slots(struct mtxorb_screen *screen)
{
	unsigned int slots;
	u8 glyphs;

	if (screen->figures == MTXORB_NO_FIGURES || screen->caps.endless_slots)
		return;

	slots = mtxorb_screen_figure_slots(screen, &glyphs);
	if (slots + hweight8(glyphs) > MTXORB_GLYPHS)
		mtxorb_figures_remove_all(screen);
}

/* Puts @figure on @area, and removes every figure that it touches or cannot show beside. */
static void cover(struct mtxorb_screen *screen, struct mtxorb_figure figure,
		  const struct mtxorb_area *area)
{
	u16 cell = mtxorb_figure_pack(figure);
	unsigned int column, y;

	if (screen->figures != figure.kind && !screen->caps.endless_slots)
		mtxorb_figures_remove_all(screen);
	screen->figures = figure.kind;

	for (y = area->top; y < area->top + area->height; y++) {
		for (column = area->left; column < area->left + area->width; column++) {
			unsigned int x = mtxorb_screen_place(screen, column);

			if (screen->cells[y][x] != cell)
				mtxorb_screen_remove_figure(screen, x, y);
			screen->cells[y][x] = cell;
		}
	}
}

/* Finds the display's column where a figure would start. Returns false if none can. */
static bool find_start(const struct mtxorb_screen *screen, unsigned int *column)
{
	if (!screen->caps.glyphs || screen->x >= screen->caps.columns)
		return false;

	*column = mtxorb_screen_column(screen, screen->x);
	return *column < screen->caps.columns;
}

/* Draws a bar from the cursor, as far as the edge. One of no @pixels removes the old one. */
void mtxorb_figure_hbar(struct mtxorb_screen *screen, unsigned int pixels, bool leftwards)
{
	struct mtxorb_figure bar = { .kind = MTXORB_HBARS, .leftwards = leftwards };
	struct mtxorb_area area = { .top = screen->y, .height = 1 };
	unsigned int room;

	if (!find_start(screen, &bar.column) || screen->y >= screen->caps.rows)
		return;

	mtxorb_screen_remove_figure(screen, screen->x, screen->y);
	if (!pixels)
		return;

	if (leftwards)
		room = bar.column + 1;
	else
		room = screen->caps.columns - bar.column;
	bar.value = min(pixels, room * MTXORB_GLYPH_COLUMNS);

	area.width = DIV_ROUND_UP(bar.value, MTXORB_GLYPH_COLUMNS);
	if (leftwards)
		area.left = bar.column + 1 - area.width;
	else
		area.left = bar.column;
	cover(screen, bar, &area);
}

/* Likewise, up from the bottom of the cursor's column. */
void mtxorb_figure_vbar(struct mtxorb_screen *screen, unsigned int pixels, bool wide)
{
	struct mtxorb_figure bar = { .kind = MTXORB_NARROW_VBARS };
	unsigned int rows = screen->caps.rows;
	struct mtxorb_area area = { .width = 1 };

	if (!find_start(screen, &bar.column))
		return;

	mtxorb_screen_remove_figure(screen, screen->x, rows - 1);
	if (!pixels)
		return;

	if (wide)
		bar.kind = MTXORB_WIDE_VBARS;
	bar.value = min(pixels, rows * MTXORB_GLYPH_ROWS);

	area.left = bar.column;
	area.height = DIV_ROUND_UP(bar.value, MTXORB_GLYPH_ROWS);
	area.top = rows - area.height;
	cover(screen, bar, &area);
}

/* @digits are ASCII. Those that do not fit whole are dropped. */
void mtxorb_figure_digits(struct mtxorb_screen *screen, const char *digits, unsigned int count)
{
	struct mtxorb_figure digit = { .kind = MTXORB_DIGITS };
	struct mtxorb_area area = {
		.width = MTXORB_DIGIT_COLUMNS,
		.height = mtxorb_digit_rows(screen->caps.rows),
	};
	unsigned int i;

	if (!find_start(screen, &area.left))
		return;

	for (i = 0; i < count; i++) {
		if (area.left + area.width > screen->caps.columns)
			return;

		digit.column = area.left;
		digit.value = digits[i] - '0';
		cover(screen, digit, &area);
		area.left += area.width;
	}
}
