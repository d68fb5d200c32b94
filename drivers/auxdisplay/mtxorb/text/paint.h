/* SPDX-License-Identifier: GPL-2.0 */
/* The painter: brings a display up to the screen buffer in few bytes. */
#ifndef MTXORB_PAINT_H
#define MTXORB_PAINT_H

#include "plan.h"
#include "rewind.h"
#include "screen.h"

/* The longest step, which loads a glyph. */
#define MTXORB_PAINT_MIN_ROOM	MTXORB_CMD_GLYPH_LEN

/**
 * struct mtxorb_painter - what a display shows, and what it should show
 * @wanted: the frame that is being sent
 * @shown: what the display shows after the steps that were handed out
 * @trial: a copy of @shown to try plans on
 * @plan: the way from @shown to @wanted
 * @history: the last steps, for mtxorb_paint_rewind()
 * @last_slot: the glyph slot that was last given out
 * @own_figures: the driver draws the figures, for as long as there are any
 * @moving: the last step only moved the cursor
 */
struct mtxorb_painter {
	struct mtxorb_frame wanted, shown, trial;
	struct mtxorb_plan plan;
	struct mtxorb_history history;
	u8 last_slot;
	bool own_figures, moving;
};

void mtxorb_paint_init(struct mtxorb_painter *painter, const struct mtxorb_panel *panel,
		       const struct mtxorb_cmdset *cmds);
void mtxorb_paint_forget(struct mtxorb_painter *painter);
void mtxorb_paint_begin(struct mtxorb_painter *painter, const struct mtxorb_screen *screen);
size_t mtxorb_paint_next(struct mtxorb_painter *painter, u8 *buf, size_t want);
bool mtxorb_paint_can_yield(const struct mtxorb_painter *painter);
void mtxorb_paint_interrupt(struct mtxorb_painter *painter);
void mtxorb_paint_rewind(struct mtxorb_painter *painter, unsigned int nr_pads);

#endif /* MTXORB_PAINT_H */
