/* SPDX-License-Identifier: GPL-2.0 */
/* The start-up screen. */
#ifndef MTXORB_STARTUP_H
#define MTXORB_STARTUP_H

#include "panel.h"

int mtxorb_text_to_cells(const struct mtxorb_panel *panel, const u8 *text, size_t len, u8 *cells);

#endif /* MTXORB_STARTUP_H */
