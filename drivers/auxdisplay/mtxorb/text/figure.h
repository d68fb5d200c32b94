/* SPDX-License-Identifier: GPL-2.0 */
/* Bars and large digits in the screen buffer. */
#ifndef MTXORB_FIGURE_H
#define MTXORB_FIGURE_H

#include "screen.h"

void mtxorb_figure_hbar(struct mtxorb_screen *screen, unsigned int pixels, bool leftwards);
void mtxorb_figure_vbar(struct mtxorb_screen *screen, unsigned int pixels, bool wide);
void mtxorb_figure_digits(struct mtxorb_screen *screen, const char *digits, unsigned int count);

#endif /* MTXORB_FIGURE_H */
