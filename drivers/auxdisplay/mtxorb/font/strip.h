/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The format of the tables of bitmaps. A strip has up to eight characters side by
 * side, so each column of the source shows one bitmap: X is a pixel that is on.
 *
 * The characters of a table must ascend, within a strip and from each to the next.
 * A strip need not be full, so to add a character to a full one, split it in two.
 */
#ifndef MTXORB_STRIP_H
#define MTXORB_STRIP_H

#include "charset.h"

#define MTXORB_STRIP_CHARS	8

struct mtxorb_strip {
	u16 chars[MTXORB_STRIP_CHARS];
	char ascii[MTXORB_STRIP_CHARS];	/* what stands in for a symbol that is not drawn */
	u8 rows[MTXORB_GLYPH_ROWS][MTXORB_STRIP_CHARS];
};

const struct mtxorb_strip *mtxorb_strips_find(const struct mtxorb_strip *strips, unsigned int count,
					      u32 ch, unsigned int *column);
bool mtxorb_strips_draw(const struct mtxorb_strip *strips, unsigned int count, u32 ch, u8 *rows);

/* Every row of five pixels */
#define _____	0x00
#define ____X	0x01
#define ___X_	0x02
#define ___XX	0x03
#define __X__	0x04
#define __X_X	0x05
#define __XX_	0x06
#define __XXX	0x07
#define _X___	0x08
#define _X__X	0x09
#define _X_X_	0x0a
#define _X_XX	0x0b
#define _XX__	0x0c
#define _XX_X	0x0d
#define _XXX_	0x0e
#define _XXXX	0x0f
#define X____	0x10
#define X___X	0x11
#define X__X_	0x12
#define X__XX	0x13
#define X_X__	0x14
#define X_X_X	0x15
#define X_XX_	0x16
#define X_XXX	0x17
#define XX___	0x18
#define XX__X	0x19
#define XX_X_	0x1a
#define XX_XX	0x1b
#define XXX__	0x1c
#define XXX_X	0x1d
#define XXXX_	0x1e
#define XXXXX	0x1f

#endif /* MTXORB_STRIP_H */
