/* SPDX-License-Identifier: GPL-2.0 */
/* What the fuzz targets share. */
#ifndef MTXORB_FUZZ_H
#define MTXORB_FUZZ_H

#include <assert.h>

#include "font/cell.h"

/* libFuzzer's entry point, under a name in the kernel's style. */
int mtxorb_fuzz(const u8 *data, size_t len) __asm__("LLVMFuzzerTestOneInput");

#define CAPS_BYTES	2

/* Any size, with any abilities. Zeroes give the smallest display, with them all. */
static inline struct mtxorb_caps caps_from(const u8 *data)
{
	int rows = 1 + (data[1] & 7) % MTXORB_MAX_ROWS;

	return (struct mtxorb_caps){
		.columns = 1 + data[0] % MTXORB_MAX_COLUMNS,
		.rows = rows,
		.glyphs = !(data[1] & BIT(3)),
		.ascii_only = data[1] & BIT(3) && data[1] & BIT(4),
		.autoscroll = !(data[1] & BIT(5)),
		.likely_a00 = !(data[1] & BIT(6)),
		.font = data[0] / MTXORB_MAX_COLUMNS % MTXORB_NR_FONTS,
	};
}

/* Would a display show this as text, and not act on it? */
static inline bool is_harmless(u16 code)
{
	return code <= 0xff && code != 0xfe && (code < 0x08 || code > 0x0d);
}

#endif /* MTXORB_FUZZ_H */
