/* SPDX-License-Identifier: GPL-2.0 */
/* The shapes of the bars and large digits that the driver draws. */
#ifndef MTXORB_SHAPE_H
#define MTXORB_SHAPE_H

#include "panel.h"

u16 mtxorb_shape_cell(const struct mtxorb_panel *panel, enum mtxorb_figures kind, u16 figure,
		      unsigned int x, unsigned int y);
void mtxorb_shape_draw(u16 piece, u8 *rows);

#endif /* MTXORB_SHAPE_H */
