// SPDX-License-Identifier: GPL-2.0
/*
 * Turns greys into ink or none by Floyd and Steinberg's method, in which each pixel passes its
 * error on to those that follow. That alone would scatter dots over a plain ground, and would
 * break the thin lines of a chart into dots. So those two kinds of pixel are settled first.
 */
#include <string.h>
#include <sys/param.h>

#include "picture/decoder.h"

/* A line has so many times the ink of the ground on both its sides. */
#define LINE_CONTRAST	4

struct greys {
	const uint8_t *inks;
	int width;
	int height;
};

static int ink_at(const struct greys *greys, int x, int y)
{
	if (x < 0 || x >= greys->width || y < 0 || y >= greys->height)
		return 0;
	return greys->inks[y * greys->width + x];
}

/* Whether this is the darkest pixel of a thin line that is crossed in the direction @dx, @dy */
static bool is_on_line(const struct greys *greys, int x, int y, int dx, int dy)
{
	int ink = ink_at(greys, x, y);
	int before = ink_at(greys, x - dx, y - dy), after = ink_at(greys, x + dx, y + dy);

	if (ink <= before || ink < after)
		return false;
	before = MIN(before, ink_at(greys, x - 2 * dx, y - 2 * dy));
	after = MIN(after, ink_at(greys, x + 2 * dx, y + 2 * dy));
	return ink >= LINE_CONTRAST * MAX(before, after);
}

/* @inks has a byte for each pixel of the @bitmap, which is blank. */
void dither(struct bitmap *bitmap, const uint8_t *inks, unsigned int faintest_line)
{
	const struct greys greys = { inks, bitmap->area.width, bitmap->area.height };
	/* In sixteenths, for this line and the next, with a spare place at each end */
	int errors[2][BITMAP_WIDTH + 2] = { };

	for (int y = 0; y < greys.height; y++) {
		int *here = errors[y % 2] + 1, *below = errors[(y + 1) % 2] + 1;

		memset(below - 1, 0, sizeof(errors[0]));
		for (int x = 0; x < greys.width; x++) {
			int ink = ink_at(&greys, x, y), error = ink + here[x] / 16;
			bool is_line = ink >= (int)faintest_line &&
				       (is_on_line(&greys, x, y, 1, 0) ||
					is_on_line(&greys, x, y, 0, 1));

			if (ink <= NEARLY && !is_line)
				continue;
			if (is_line || ink >= FULL - NEARLY || error > FULL / 2) {
				bitmap_ink(bitmap, x, y);
				error -= FULL;
			}
			here[x + 1] += 7 * error;
			below[x - 1] += 3 * error;
			below[x] += 5 * error;
			below[x + 1] += error;
		}
	}
}
