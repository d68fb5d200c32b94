// SPDX-License-Identifier: GPL-2.0
/*
 * Bars and large digits in the screen buffer. Their cells only say which figure
 * covers them (see panel.h), since the firmware may be the one to draw it.
 */

#include <linux/math.h>
#include <linux/minmax.h>

#include "screen.h"

/* A part of the display, in cells. */
struct area {
	unsigned int left, top, width, height;
};

static void cover(struct mtxorb_screen *screen, struct mtxorb_figure figure,
		  const struct area *area)
{
	u16 cell = mtxorb_figure_pack(figure);
	unsigned int column, y;

	if (screen->figures != figure.kind && !screen->panel.graphic)
		mtxorb_screen_remove_figures(screen);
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

/* Finds the cursor's column of the display, if it is in one. */
static bool cursor_column(const struct mtxorb_screen *screen, unsigned int *column)
{
	*column = mtxorb_screen_column(screen, screen->x);
	return screen->x < screen->panel.columns && *column < screen->panel.columns;
}

void mtxorb_figure_hbar(struct mtxorb_screen *screen, unsigned int pixels, bool leftwards)
{
	struct area area = { .top = screen->y, .height = 1 };
	unsigned int column, room;

	if (!screen->panel.glyphs || !cursor_column(screen, &column) ||
	    screen->y >= screen->panel.rows)
		return;

	mtxorb_screen_remove_figure(screen, screen->x, screen->y);
	if (!pixels)
		return;

	room = leftwards ? column + 1 : screen->panel.columns - column;
	pixels = min(pixels, room * MTXORB_GLYPH_COLUMNS);
	area.width = DIV_ROUND_UP(pixels, MTXORB_GLYPH_COLUMNS);
	area.left = leftwards ? column + 1 - area.width : column;
	cover(screen, (struct mtxorb_figure){ MTXORB_HBARS, column, pixels, leftwards }, &area);
}

void mtxorb_figure_vbar(struct mtxorb_screen *screen, unsigned int pixels, bool wide)
{
	enum mtxorb_figures kind = wide ? MTXORB_WIDE_VBARS : MTXORB_NARROW_VBARS;
	unsigned int rows = screen->panel.rows;
	struct area area = { .width = 1 };

	if (!screen->panel.glyphs || !cursor_column(screen, &area.left))
		return;

	mtxorb_screen_remove_figure(screen, screen->x, rows - 1);
	if (!pixels)
		return;

	pixels = min(pixels, rows * MTXORB_GLYPH_ROWS);
	area.height = DIV_ROUND_UP(pixels, MTXORB_GLYPH_ROWS);
	area.top = rows - area.height;
	cover(screen, (struct mtxorb_figure){ kind, area.left, pixels }, &area);
}

/* @digits are ASCII. Those that do not fit whole are dropped. */
void mtxorb_figure_digits(struct mtxorb_screen *screen, const char *digits, unsigned int count)
{
	struct area area = {
		.width = MTXORB_DIGIT_COLUMNS,
		.height = mtxorb_digit_rows(screen->panel.rows),
	};

	if (!screen->panel.glyphs || !cursor_column(screen, &area.left))
		return;

	for (; count-- && area.left + area.width <= screen->panel.columns; area.left += area.width)
		cover(screen, (struct mtxorb_figure){ MTXORB_DIGITS, area.left, *digits++ - '0' },
		      &area);
}
