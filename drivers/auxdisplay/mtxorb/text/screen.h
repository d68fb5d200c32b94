/* SPDX-License-Identifier: GPL-2.0 */
/* The screen buffer: what the display should show. */
#ifndef MTXORB_SCREEN_H
#define MTXORB_SCREEN_H

#include "panel.h"

/**
 * struct mtxorb_screen - the wanted state of a display
 * @panel: the display's size and abilities
 * @above: the page that covers this screen, or NULL
 * @writer: the parser that this page belongs to; NULL in the screen buffer
 * @cells: each row is a ring, of which the display shows a part
 * @shift: the place in the rings that the display's first column shows
 * @x: the cursor's place in its ring; it takes no text from @panel.columns on
 * @y: the cursor's row, which may be off the screen too
 * @saved_x: @x, when the cursor was last saved
 * @saved_y: @y, likewise
 * @figures: the kind of any figures among @cells
 * @glyphs: the user's glyphs
 * @defined: a bit for each of @glyphs that the user has defined
 * @raw: bytes mean what they mean to the kernel's charlcd core
 * @hardware_scroll: the painter may let the firmware scroll
 * @on: the display is not blanked
 * @underline: the underline cursor shows
 * @block: the blinking block cursor shows
 * @wrap: text goes on in the next row
 * @scroll: the rows move up to make room after the last
 *
 * @hardware_scroll and the flags after it may be set directly.
 *
 * A page is a screen too. The font, @raw and @hardware_scroll belong to the whole
 * display, and are taken from its own screen buffer, which lies under all pages.
 */
struct mtxorb_screen {
	struct mtxorb_panel panel;
	struct mtxorb_screen *above;
	struct mtxorb_parser *writer;
	u16 cells[MTXORB_MAX_ROWS][MTXORB_MAX_COLUMNS];
	unsigned int shift, x, y, saved_x, saved_y;
	enum mtxorb_figures figures;
	u8 glyphs[MTXORB_GLYPHS][MTXORB_GLYPH_ROWS];
	u8 defined;
	bool raw, hardware_scroll, on, underline, block, wrap, scroll;
};

/* The place in the rings that a column of the display shows. */
static inline unsigned int mtxorb_screen_place(const struct mtxorb_screen *screen,
					       unsigned int column)
{
	return (column + screen->shift) % MTXORB_MAX_COLUMNS;
}

/* The reverse. The column may be beyond the display's edge. */
static inline unsigned int mtxorb_screen_column(const struct mtxorb_screen *screen,
						unsigned int x)
{
	return (x + MTXORB_MAX_COLUMNS - screen->shift) % MTXORB_MAX_COLUMNS;
}

void mtxorb_screen_init(struct mtxorb_screen *screen, const struct mtxorb_panel *panel);
void mtxorb_screen_set_raw(struct mtxorb_screen *screen, bool raw);
void mtxorb_screen_set_font(struct mtxorb_screen *screen, enum mtxorb_font font);
void mtxorb_screen_clear(struct mtxorb_screen *screen);
void mtxorb_screen_reset(struct mtxorb_screen *screen);
void mtxorb_screen_move(struct mtxorb_screen *screen, unsigned int x, unsigned int y);
bool mtxorb_screen_make_room(struct mtxorb_screen *screen);
bool mtxorb_screen_put_cell(struct mtxorb_screen *screen, u16 cell);
bool mtxorb_screen_put(struct mtxorb_screen *screen, u8 code);
void mtxorb_screen_erase(struct mtxorb_screen *screen, unsigned int y, unsigned int from,
			 unsigned int to);
void mtxorb_screen_newline(struct mtxorb_screen *screen);
void mtxorb_screen_backspace(struct mtxorb_screen *screen);
void mtxorb_screen_shift(struct mtxorb_screen *screen, bool leftwards);
void mtxorb_screen_define_glyph(struct mtxorb_screen *screen, unsigned int slot, const u8 *rows,
				unsigned int count);
const u8 *mtxorb_screen_user_glyph(const struct mtxorb_screen *screen, unsigned int slot);
void mtxorb_screen_remove_figure(struct mtxorb_screen *screen, unsigned int x, unsigned int y);
void mtxorb_screen_remove_figures(struct mtxorb_screen *screen);

#endif /* MTXORB_SCREEN_H */
