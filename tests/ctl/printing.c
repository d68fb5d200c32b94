// SPDX-License-Identifier: GPL-2.0
/* See printing.h. */
#include <stdio.h>

#include "lib/lib.h"
#include "printing.h"
#include "ui/widgets.h"

void print_bitmap(void *unused, const struct bitmap *bitmap)
{
	printf("|%u %u %u ", bitmap->area.x, bitmap->area.y, bitmap->area.width);
	for (unsigned int y = 0; y < bitmap->area.height; y++)
		for (unsigned int x = 0; x < bitmap->area.width; x++)
			putchar(".#"[bitmap_has_ink(bitmap, x, y)]);
	putchar('\n');
}

struct size graphic_size(unsigned int pixel_width, unsigned int rows)
{
	return (struct size){ pixel_width / DRAWN_WIDTH, rows, pixel_width };
}

void print_as_drawn(const struct widget *widget, struct size size)
{
	char bytes[FRAME_BYTES];
	struct frame frame;

	frame_init(&frame, size, 0);
	widget->draw(widget, &frame);
	printf("|%.*s\n", (int)(frame_encode(&frame, bytes) - bytes), bytes);
	frame_encode_pixels(&frame, print_bitmap, NULL);
}

void print_text_as_drawn(const struct text *text, struct size size)
{
	struct viewer viewer;

	viewer_init(&viewer, size, text);
	print_as_drawn(&viewer.widget, size);
}
