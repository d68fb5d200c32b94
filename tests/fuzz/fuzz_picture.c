// SPDX-License-Identifier: GPL-2.0
/*
 * Pictures. Any bytes give a bitmap that fits its room, or else a cause. The same bytes, taken
 * as the pixels of a raw and of a plain PBM, give the same bitmap, which is exact if it fits.
 */
#include <assert.h>
#include <string.h>

#include "lib/lib.h"
#include "picture/picture.h"

/* The room's width and height, and the width of the PBMs that we make */
#define SIZE_BYTES	3

/* libFuzzer's entry point, under a name in the kernel's style. */
int mtxorb_fuzz(const unsigned char *data, size_t len) __asm__("LLVMFuzzerTestOneInput");

static bool read_all(struct picture *picture, const void *bytes, size_t length)
{
	FILE *file = must(fmemopen((void *)bytes, length, "r"));
	const struct area *area = &picture->bitmap.area;
	bool is_read;

	do {
		picture->fault[0] = '\0';
		is_read = picture_read(picture, file);
		assert(is_read == !picture->fault[0]);
		assert(!is_read || (area->width && area->width <= picture->room_width));
		assert(!is_read || (area->height && area->height <= picture->room_height));
	} while (is_read && picture_follows(file));
	fclose(file);
	return is_read;
}

static bool bit_at(const unsigned char *bits, unsigned int width, unsigned int x, unsigned int y)
{
	return bits[y * ((width + 7) / 8) + x / 8] >> (7 - x % 8) & 1;
}

static void read_as_pbm(struct picture *picture, char kind, const unsigned char *bits,
			unsigned int width, unsigned int height)
{
	size_t length;
	char *bytes;
	FILE *file = must(open_memstream(&bytes, &length));

	fprintf(file, "P%c\n%u %u\n", kind, width, height);
	if (kind == '4')
		fwrite(bits, (width + 7) / 8, height, file);
	for (unsigned int i = 0; kind == '1' && i < width * height; i++)
		fputc('0' + bit_at(bits, width, i % width, i / width), file);
	fclose(file);
	assert(picture_is_one(bytes, length));
	assert(read_all(picture, bytes, length));
	free(bytes);
}

static void check_pixels(struct picture raw, const unsigned char *bits, unsigned int width,
			 unsigned int height)
{
	struct picture plain = raw;

	read_as_pbm(&raw, '4', bits, width, height);
	read_as_pbm(&plain, '1', bits, width, height);
	assert(!memcmp(&raw.bitmap, &plain.bitmap, sizeof(raw.bitmap)));
	if (width > raw.room_width || height > raw.room_height)
		return;
	for (unsigned int y = 0; y < height; y++)
		for (unsigned int x = 0; x < width; x++)
			assert(bitmap_has_ink(&raw.bitmap, x, y) == bit_at(bits, width, x, y));
}

int mtxorb_fuzz(const unsigned char *data, size_t len)
{
	struct picture picture = { .most_megapixels = 1 };
	unsigned int width, height;

	if (len <= SIZE_BYTES)
		return 0;
	picture.room_width = 1 + data[len - 1] % BITMAP_WIDTH;
	picture.room_height = 1 + data[len - 2] % BITMAP_HEIGHT;
	width = 1 + data[len - 3];
	len -= SIZE_BYTES;

	height = len / ((width + 7) / 8);
	if (height)
		check_pixels(picture, data, width, height);
	picture_is_one((const char *)data, len);
	read_all(&picture, data, len);
	return 0;
}
