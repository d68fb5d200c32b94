// SPDX-License-Identifier: GPL-2.0
/*
 * What a screen looks like, given that there are only eight glyph slots.
 * Figures take them all. Otherwise the user's glyphs keep theirs, and the rest
 * go to the characters that the font lacks, in reading order.
 *
 * The painter and read() both look through a view, so they always agree.
 */

#include <linux/bitops.h>

#include "charset.h"
#include "view.h"

static u16 cell_at(const struct mtxorb_screen *screen, unsigned int column, unsigned int row)
{
	return screen->cells[row][mtxorb_screen_place(screen, column)];
}

/* Returns the index of @cell in @view->drawn, or @view->count. */
static unsigned int find_drawn(const struct mtxorb_view *view, u16 cell)
{
	unsigned int i = 0;

	while (i < view->count && view->drawn[i] != cell)
		i++;
	return i;
}

void mtxorb_view_init(struct mtxorb_view *view, const struct mtxorb_screen *screen)
{
	unsigned int column, row;

	*view = (struct mtxorb_view){ .screen = screen, .spare = ~screen->defined };

	for (row = 0; row < screen->panel.rows; row++) {
		for (column = 0; column < screen->panel.columns; column++) {
			u16 cell = cell_at(screen, column, row);

			/* A slot that is shown but not defined may hold a saved glyph. */
			if (cell < MTXORB_GLYPHS)
				view->spare &= ~BIT(cell);
			else if (mtxorb_cell_is_figure(cell))
				view->figures = screen->figures;
			else if (mtxorb_cell_is_char(cell) && view->count < MTXORB_GLYPHS &&
				 find_drawn(view, cell) == view->count &&
				 mtxorb_charset_wants_slot(&screen->panel, cell))
				view->drawn[view->count++] = cell;
		}
	}

	if (view->figures)
		view->spare = 0;
	if (view->count > hweight8(view->spare))
		view->count = hweight8(view->spare);
}

/* Returns a ROM code, a figure, or one of @view->drawn. */
u16 mtxorb_view_cell(const struct mtxorb_view *view, unsigned int column, unsigned int row)
{
	u16 cell = cell_at(view->screen, column, row);

	/* It would show a piece of a figure. */
	if (cell < MTXORB_GLYPHS && view->figures)
		return ' ';
	if (view->screen->panel.ascii_only ||
	    (mtxorb_cell_is_char(cell) && find_drawn(view, cell) == view->count))
		return mtxorb_charset_code(&view->screen->panel, cell);
	return cell;
}

static size_t read_cell(const struct mtxorb_screen *screen, u16 cell, u8 *buf)
{
	if (mtxorb_cell_is_figure(cell))
		cell = ' ';

	if (screen->raw) {
		*buf = mtxorb_charset_code(&screen->panel, cell);
		return 1;
	}
	if (mtxorb_cell_is_char(cell))
		return mtxorb_utf8_encode(mtxorb_charset_char(cell), buf);
	return mtxorb_utf8_encode(mtxorb_charset_unicode(&screen->panel, cell), buf);
}

/**
 * mtxorb_screen_read() - give the screen as text, a line for each row
 * @screen: the screen, whose text is given even while it is blanked
 * @buf: room for MTXORB_READ_MAX bytes
 *
 * Context: Any context. The caller serializes access to @screen.
 * Return: the length of the text, which is ROM codes in raw mode and else UTF-8.
 */
size_t mtxorb_screen_read(const struct mtxorb_screen *screen, u8 *buf)
{
	unsigned int column, row;
	struct mtxorb_view view;
	size_t len = 0;

	mtxorb_view_init(&view, screen);
	for (row = 0; row < screen->panel.rows; row++) {
		for (column = 0; column < screen->panel.columns; column++)
			len += read_cell(screen, mtxorb_view_cell(&view, column, row), buf + len);
		buf[len++] = '\n';
	}
	return len;
}
