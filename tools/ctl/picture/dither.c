// SPDX-License-Identifier: GPL-2.0
/*
 * Turns greys into ink or none by Floyd and Steinberg's method, in which each pixel passes its
 * error on to those that follow. That alone would scatter dots over a plain ground, fray the
 * edges of a logo, and break the thin lines of a chart. So those three kinds of pixel go by
 * their own grey.
 */
#include <string.h>
#include <sys/param.h>

#include "picture/decoder.h"

/* A line has so many times the ink of the ground on both its sides. */
#define LINE_CONTRAST	4
#define EDGE_CONTRAST	(FULL * 3 / 4)

struct greys {
	const uint8_t *inks;
	int width;
	int height;
	int faintest_line;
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

/* Whether it lies between a blank ground and a solid shape */
static bool is_on_edge(const struct greys *greys, int x, int y)
{
	int least = FULL, most = 0;

	for (int down = MAX(y - 1, 0); down < MIN(y + 2, greys->height); down++) {
		for (int across = MAX(x - 1, 0); across < MIN(x + 2, greys->width); across++) {
			least = MIN(least, ink_at(greys, across, down));
			most = MAX(most, ink_at(greys, across, down));
		}
	}
	return most - least >= EDGE_CONTRAST;
}

/* Inks the pixel or not, and returns the error to pass on. @error is that of those before it. */
static int settle(struct bitmap *bitmap, const struct greys *greys, int x, int y, int error)
{
	int ink = ink_at(greys, x, y);

	if (ink >= greys->faintest_line &&
	    (is_on_line(greys, x, y, 1, 0) || is_on_line(greys, x, y, 0, 1))) {
		bitmap_ink(bitmap, x, y);
		return ink + error - FULL;
	}
	if (ink <= NEARLY || ink >= FULL - NEARLY || is_on_edge(greys, x, y)) {
		if (ink > FULL / 2)
			bitmap_ink(bitmap, x, y);
		return 0;
	}
	if (ink + error <= FULL / 2)
		return ink + error;
	bitmap_ink(bitmap, x, y);
	return ink + error - FULL;
}

/* @inks has a byte for each pixel of the @bitmap, which is blank. */
void dither(struct bitmap *bitmap, const uint8_t *inks, unsigned int faintest_line)
{
	const struct greys greys = { inks, bitmap->area.width, bitmap->area.height, faintest_line };
	/* In sixteenths, for this line and the next, with a spare place at each end */
	int errors[2][BITMAP_WIDTH + 2] = { };

	for (int y = 0; y < greys.height; y++) {
		int *here = errors[y % 2] + 1, *below = errors[(y + 1) % 2] + 1;

		memset(below - 1, 0, sizeof(errors[0]));
		for (int x = 0; x < greys.width; x++) {
			int error = settle(bitmap, &greys, x, y, here[x] / 16);

			here[x + 1] += 7 * error;
			below[x - 1] += 3 * error;
			below[x] += 5 * error;
			below[x + 1] += error;
		}
	}
}
