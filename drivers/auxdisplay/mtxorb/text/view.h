/* SPDX-License-Identifier: GPL-2.0 */
/* What a screen looks like once the glyph slots are shared out. */
#ifndef MTXORB_VIEW_H
#define MTXORB_VIEW_H

#include "screen.h"

/* Every character that we can show takes at most three bytes of UTF-8. */
#define MTXORB_READ_MAX		(3 * MTXORB_MAX_CELLS + MTXORB_MAX_ROWS)

/**
 * struct mtxorb_view - a screen, once its glyph slots are shared out
 * @panel: the display, with its font
 * @screen: the screen that shows
 * @figures: the kind of figure that shows, if any
 * @spare: a bit for each slot that the driver may draw into
 * @count: the length of @drawn
 * @drawn: the cells that get a spare slot; the others fall back to a ROM code
 */
struct mtxorb_view {
	const struct mtxorb_panel *panel;
	const struct mtxorb_screen *screen;
	enum mtxorb_figures figures;
	u8 spare, count;
	u16 drawn[MTXORB_GLYPHS];
};

void mtxorb_view_init(struct mtxorb_view *view, const struct mtxorb_screen *screen);
u16 mtxorb_view_cell(const struct mtxorb_view *view, unsigned int column, unsigned int row);
size_t mtxorb_screen_read(const struct mtxorb_screen *screen, u8 *buf);

#endif /* MTXORB_VIEW_H */
