// SPDX-License-Identifier: GPL-2.0
/* Bars and graphs. Like a letter, a bar leaves its cells' last pixels blank. */
#include <sys/param.h>

#include "ui/drawing.h"

/* The outline, and the blank line inside it */
#define BORDER		2
#define SHORTEST_THUMB	4

static void init_cells(struct bitmap *bitmap, unsigned int columns, unsigned int rows)
{
	struct area area = { .width = columns * DRAWN_WIDTH, .height = rows * DRAWN_HEIGHT };

	bitmap_init(bitmap, area);
}

static void fill(struct bitmap *bitmap, unsigned int left, unsigned int top, unsigned int width,
		 unsigned int height)
{
	for (unsigned int y = top; y < top + height; y++)
		for (unsigned int x = left; x < left + width; x++)
			bitmap_ink(bitmap, x, y);
}

/* Its corners are left out, which makes them look round. */
static void outline(struct bitmap *bitmap, unsigned int top, unsigned int width,
		    unsigned int height)
{
	fill(bitmap, 1, top, width - 2, 1);
	fill(bitmap, 1, top + height - 1, width - 2, 1);
	fill(bitmap, 0, top + 1, 1, height - 2);
	fill(bitmap, width - 1, top + 1, 1, height - 2);
}

/* Only nothing is empty, and only the @whole is full. */
static unsigned int share_of(unsigned int pixels, unsigned int part, unsigned int whole)
{
	if (!part)
		return 0;
	return MAX(pixels * MIN(part, whole) / whole, 1);
}

void draw_bar(struct bitmap *bitmap, unsigned int columns, unsigned int percent)
{
	unsigned int width = columns * DRAWN_WIDTH - 1, height = DRAWN_HEIGHT - 1;

	init_cells(bitmap, columns, 1);
	outline(bitmap, 0, width, height);
	fill(bitmap, BORDER, BORDER, share_of(width - 2 * BORDER, percent, 100),
	     height - 2 * BORDER);
}

/* The number of values that a graph of so many @columns shows */
size_t graph_capacity(unsigned int columns)
{
	return (columns * DRAWN_WIDTH - 1 - 2 * BORDER) / GRAPH_STEP;
}

/*
 * The last of the @values is at the right. The graph keeps a blank line above and below it. One
 * of a single row has no room for an outline, and stands on a base line instead.
 */
void draw_graph(struct bitmap *bitmap, struct size size, const unsigned int *values, size_t count)
{
	unsigned int width = size.columns * DRAWN_WIDTH - 1, height = size.rows * DRAWN_HEIGHT - 2;
	unsigned int base = height, room = height - 1;

	init_cells(bitmap, size.columns, size.rows);
	if (size.rows > 1) {
		outline(bitmap, 1, width, height);
		base = 1 + height - BORDER;
		room = height - 2 * BORDER;
	} else {
		fill(bitmap, 0, base, width, 1);
	}

	for (size_t age = 0; age < MIN(count, graph_capacity(size.columns)); age++) {
		unsigned int pixels = share_of(room, values[count - 1 - age], GRAPH_FULL);

		fill(bitmap, width - BORDER - (age + 1) * GRAPH_STEP, base - pixels, GRAPH_STEP,
		     pixels);
	}
}

/* For @rows that show from the @first of @count lines on. There are more lines than rows. */
void draw_scroll_bar(struct bitmap *bitmap, unsigned int rows, size_t first, size_t count)
{
	unsigned int track = rows * DRAWN_HEIGHT - 2;
	unsigned int thumb = MAX(track * rows / count, SHORTEST_THUMB);

	init_cells(bitmap, 1, rows);
	for (unsigned int y = 1; y <= track; y += 2)
		bitmap_ink(bitmap, DRAWN_WIDTH / 2, y);
	fill(bitmap, DRAWN_WIDTH / 2 - 1, 1 + (track - thumb) * first / (count - rows), 3, thumb);
}

struct text_cell cell_of_bitmap(const struct bitmap *bitmap, unsigned int column, unsigned int row)
{
	struct text_cell cell = { .base = DRAWN_CELL };
	unsigned int left = column * DRAWN_WIDTH, top = row * DRAWN_HEIGHT;

	for (unsigned int y = 0; y < DRAWN_HEIGHT; y++)
		for (unsigned int x = 0; x < DRAWN_WIDTH; x++)
			if (bitmap_has_ink(bitmap, left + x, top + y))
				cell.pixels[y] |= 1 << x;
	return cell;
}
