/* SPDX-License-Identifier: GPL-2.0 */
/* Bitmaps for the characters that the driver can draw. */
#ifndef MTXORB_BITMAP_H
#define MTXORB_BITMAP_H

#include <linux/types.h>

bool mtxorb_bitmap_draw(u32 ch, u8 *rows);
u8 mtxorb_bitmap_ascii(u32 ch);
u32 mtxorb_bitmap_compose(u32 letter, u32 accent);

#endif /* MTXORB_BITMAP_H */
