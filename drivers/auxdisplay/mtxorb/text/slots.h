/* SPDX-License-Identifier: GPL-2.0 */
/* Gives glyph slots to the characters and pieces that a frame draws. */
#ifndef MTXORB_SLOTS_H
#define MTXORB_SLOTS_H

#include "frame.h"

void mtxorb_slots_assign(struct mtxorb_frame *wanted, const struct mtxorb_frame *shown, u8 spare,
			 u8 *last_slot);

#endif /* MTXORB_SLOTS_H */
