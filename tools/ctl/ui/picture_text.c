// SPDX-License-Identifier: GPL-2.0
/* A PNG or a PBM as lines of drawn cells, for the panel's screens. */
#include "lib/lib.h"
#include "ui/drawing.h"

/* The panel decodes a picture between two keys, and this takes it under a tenth of a second. */
#define MOST_MEGAPIXELS	4

/*
 * Adds a whole screen with that PNG or PBM in its middle. Returns NULL, or else adds nothing and
 * returns the cause, which lasts until the next call.
 */
const char *text_add_picture(struct text *text, const char *bytes, size_t length, struct size size)
{
	struct area whole = { .width = size.pixel_width, .height = size.rows * DRAWN_HEIGHT };
	static struct picture picture;
	struct bitmap screen;
	bool is_read;
	FILE *file;

	if (!size.pixel_width)
		return "this display shows no pictures";
	picture.room_width = whole.width;
	picture.room_height = whole.height;
	picture.most_megapixels = MOST_MEGAPIXELS;
	file = must(fmemopen((char *)bytes, length, "r"));
	is_read = picture_read(&picture, file);
	fclose(file);
	if (!is_read)
		return picture.fault;

	bitmap_init(&screen, whole);
	bitmap_paste_centered(&screen, &picture.bitmap);
	for (unsigned int y = 0; y < size.rows; y++) {
		struct text_cell cells[MAX_COLUMNS];

		for (unsigned int x = 0; x < drawn_columns(size); x++)
			cells[x] = cell_of_bitmap(&screen, x, y);
		text_add_cells(text, cells, drawn_columns(size));
	}
	return NULL;
}
