/* SPDX-License-Identifier: GPL-2.0 */
/* The painter: brings a display up to the screen buffer in few bytes. */
#ifndef MTXORB_PAINT_H
#define MTXORB_PAINT_H

#include "plan.h"
#include "screen.h"

void mtxorb_paint_init(struct mtxorb_painter *painter, const struct mtxorb_panel *panel,
		       const struct mtxorb_cmdset *cmds);
void mtxorb_paint_forget(struct mtxorb_painter *painter);
void mtxorb_paint_begin(struct mtxorb_painter *painter, const struct mtxorb_screen *screen);
size_t mtxorb_paint_next(struct mtxorb_painter *painter, u8 *buf, size_t want);

static inline void mtxorb_paint_interrupt(struct mtxorb_painter *painter)
{
}

static inline void mtxorb_paint_rewind(struct mtxorb_painter *painter, unsigned int nr_pads)
{
	mtxorb_paint_forget(painter);
}

#endif /* MTXORB_PAINT_H */
