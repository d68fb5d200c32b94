/* SPDX-License-Identifier: GPL-2.0 */
/* UTF-8 input, which may be split across writes. */
#ifndef MTXORB_UNICODE_H
#define MTXORB_UNICODE_H

#include "charset.h"
#include "screen.h"

/**
 * struct mtxorb_utf8 - a UTF-8 character, so far
 * @bytes: its bytes
 * @len: how many have come
 * @shown: how many of them are on the screen as ROM codes, because a write ended
 * @x: where the first is shown
 * @y: likewise
 * @wrapped: showing the first began a new row
 * @under: what those shown have covered
 * @base: the character just before the cursor, if an accent may still join it
 */
struct mtxorb_utf8 {
	u8 bytes[MTXORB_UTF8_MAX];
	u8 len, shown, x, y;
	bool wrapped;
	u16 under[MTXORB_UTF8_MAX - 1];
	u32 base;
};

bool mtxorb_unicode_continue(struct mtxorb_utf8 *utf8, struct mtxorb_screen *screen, u8 byte);
void mtxorb_unicode_start(struct mtxorb_utf8 *utf8, struct mtxorb_screen *screen, u8 byte);
void mtxorb_unicode_pause(struct mtxorb_utf8 *utf8, struct mtxorb_screen *screen);

#endif /* MTXORB_UNICODE_H */
