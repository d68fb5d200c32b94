// SPDX-License-Identifier: GPL-2.0
/* Pixels, eight to a byte. Those outside a bitmap are blank, and take no ink. */
#include <string.h>

#include "picture/bitmap.h"

#define LEFTMOST	0x80

static unsigned int line_bytes(const struct bitmap *bitmap)
{
	return (bitmap->area.width + 7) / 8;
}

static bool is_inside(const struct bitmap *bitmap, unsigned int x, unsigned int y)
{
	return x < bitmap->area.width && y < bitmap->area.height;
}

void bitmap_init(struct bitmap *bitmap, struct area area)
{
	bitmap->area = area;
	memset(bitmap->bits, 0, line_bytes(bitmap) * area.height);
}

void bitmap_ink(struct bitmap *bitmap, unsigned int x, unsigned int y)
{
	if (is_inside(bitmap, x, y))
		bitmap->bits[y * line_bytes(bitmap) + x / 8] |= LEFTMOST >> x % 8;
}

bool bitmap_has_ink(const struct bitmap *bitmap, unsigned int x, unsigned int y)
{
	if (!is_inside(bitmap, x, y))
		return false;
	return bitmap->bits[y * line_bytes(bitmap) + x / 8] & (LEFTMOST >> x % 8);
}

void bitmap_paste(struct bitmap *bitmap, const struct bitmap *part, unsigned int x, unsigned int y)
{
	for (unsigned int down = 0; down < part->area.height; down++)
		for (unsigned int across = 0; across < part->area.width; across++)
			if (bitmap_has_ink(part, across, down))
				bitmap_ink(bitmap, x + across, y + down);
}

/* The @part must not be larger. */
void bitmap_paste_centered(struct bitmap *bitmap, const struct bitmap *part)
{
	bitmap_paste(bitmap, part, (bitmap->area.width - part->area.width) / 2,
		     (bitmap->area.height - part->area.height) / 2);
}
