/* SPDX-License-Identifier: GPL-2.0 */
/* A rectangle of pixels on a graphic module, in the form that MTXORB_IOC_BITMAP takes. */
#ifndef MTXORBCTL_BITMAP_H
#define MTXORBCTL_BITMAP_H

#include <stdbool.h>
#include <stdint.h>

/* No module has more. */
#define BITMAP_WIDTH	256
#define BITMAP_HEIGHT	64

struct area {
	unsigned int x;
	unsigned int y;
	unsigned int width;
	unsigned int height;
};

struct bitmap {
	struct area area;
	uint8_t bits[BITMAP_WIDTH / 8 * BITMAP_HEIGHT];
};

/* @x and @y count from the bitmap's own corner. */
void bitmap_init(struct bitmap *bitmap, struct area area);
void bitmap_ink(struct bitmap *bitmap, unsigned int x, unsigned int y);
bool bitmap_has_ink(const struct bitmap *bitmap, unsigned int x, unsigned int y);
void bitmap_paste(struct bitmap *bitmap, const struct bitmap *part, unsigned int x, unsigned int y);
void bitmap_paste_centered(struct bitmap *bitmap, const struct bitmap *part);

#endif /* MTXORBCTL_BITMAP_H */
