// SPDX-License-Identifier: GPL-2.0
/*
 * What a screen looks like, given that there are only eight glyph slots.
 * Figures come first. Without figures the user's glyphs keep their slots. The
 * rest go to the characters that the font lacks, in reading order.
 *
 * The painter and read() both look through a view, so they always agree.
 */

#include <linux/bitops.h>
#include <linux/limits.h>
#include <linux/minmax.h>

#include "screen.h"

static u16 cell_at(const struct mtxorb_screen *screen, unsigned int column, unsigned int row)
{
	return screen->cells[row][mtxorb_screen_place(screen, column)];
}

static bool is_drawn(const struct mtxorb_view *view, u16 cell)
{
	return mtxorb_find_cell(view->drawn, view->count, cell) < view->count;
}

/*
 * A horizontal bar needs the full cell and one part cell. Room is kept for both
 * whatever its length, so that the letters beside it stay as they are.
 */
static unsigned int slots_for_hbars(const unsigned int *bars)
{
	unsigned int parts = MTXORB_GLYPH_COLUMNS - 1;

	return min_t(unsigned int, 1 + min(bars[0], parts) + min(bars[1], parts), MTXORB_GLYPHS);
}

/* Looks at the top page of the screen buffer @screen, or at @screen if it has none. */
void mtxorb_view_init(struct mtxorb_view *view, const struct mtxorb_screen *screen)
{
	const struct mtxorb_screen *top = mtxorb_page_top(screen);
	const struct mtxorb_panel *panel = &screen->panel;
	unsigned int bars[2] = { }, column, row, room;

	*view = (struct mtxorb_view){ .panel = panel, .screen = top, .spare = ~top->defined };

	for (row = 0; row < panel->rows; row++) {
		for (column = 0; column < panel->columns; column++) {
			u16 cell = cell_at(top, column, row);

			/* A slot that is shown but not defined may hold a saved glyph. */
			if (cell < MTXORB_GLYPHS) {
				view->spare &= ~BIT(cell);
			} else if (mtxorb_cell_is_figure(cell)) {
				struct mtxorb_figure figure = mtxorb_figure_unpack(cell);

				view->figures = figure.kind;
				bars[figure.leftwards] += figure.column == column;
			} else if (mtxorb_cell_is_char(cell) && view->count < MTXORB_GLYPHS &&
				   !is_drawn(view, cell) &&
				   mtxorb_charset_wants_slot(panel, cell)) {
				view->drawn[view->count++] = cell;
			}
		}
	}

	room = hweight8(view->spare);
	if (view->figures) {
		view->spare = U8_MAX;
		room = view->figures == MTXORB_HBARS ? MTXORB_GLYPHS - slots_for_hbars(bars) : 0;
	}
	if (view->count > room)
		view->count = room;
}

/* A graphic module has no ROM, so a code stands for the character that A00 has there. */
static u16 graphic_cell(const struct mtxorb_panel *panel, u16 cell)
{
	if (mtxorb_cell_is_code(cell))
		cell = mtxorb_charset_cell(mtxorb_charset_unicode(panel, cell));
	if (mtxorb_cell_is_char(cell) && !mtxorb_charset_wants_slot(panel, cell))
		return mtxorb_charset_ascii(mtxorb_charset_char(cell));
	return cell;
}

/* Returns a ROM code, a figure, or one of @view->drawn. */
u16 mtxorb_view_cell(const struct mtxorb_view *view, unsigned int column, unsigned int row)
{
	u16 cell = cell_at(view->screen, column, row);

	if (view->panel->graphic)
		return graphic_cell(view->panel, cell);

	/* It would show a piece of a figure. */
	if (cell < MTXORB_GLYPHS && view->figures)
		return ' ';
	if (view->panel->ascii_only ||
	    (mtxorb_cell_is_char(cell) && !is_drawn(view, cell)))
		return mtxorb_charset_code(view->panel, cell);
	return cell;
}

static size_t read_cell(const struct mtxorb_view *view, unsigned int column, unsigned int row,
			bool raw, u8 *buf)
{
	u16 written = cell_at(view->screen, column, row);
	u16 cell = mtxorb_view_cell(view, column, row);

	if (mtxorb_cell_is_figure(cell))
		cell = ' ';

	if (raw) {
		*buf = mtxorb_charset_code(view->panel, cell);
		return 1;
	}

	/* A Greek or Cyrillic word reads back whole, though ASCII shows some of its letters. */
	if (mtxorb_cell_is_char(written) && mtxorb_charset_twin(mtxorb_charset_char(written)))
		cell = written;
	if (mtxorb_cell_is_char(cell))
		return mtxorb_utf8_encode(mtxorb_charset_char(cell), buf);
	return mtxorb_utf8_encode(mtxorb_charset_unicode(view->panel, cell), buf);
}

/*
 * Puts the screen that shows in @buf, even while it is blanked: a line for each row,
 * of ROM codes in raw mode and else of UTF-8. Returns at most MTXORB_READ_MAX.
 */
size_t mtxorb_screen_read(const struct mtxorb_screen *screen, u8 *buf)
{
	unsigned int column, row;
	struct mtxorb_view view;
	size_t len = 0;

	mtxorb_view_init(&view, screen);
	for (row = 0; row < screen->panel.rows; row++) {
		for (column = 0; column < screen->panel.columns; column++)
			len += read_cell(&view, column, row, screen->raw, buf + len);
		buf[len++] = '\n';
	}
	return len;
}
