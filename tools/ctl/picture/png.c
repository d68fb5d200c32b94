// SPDX-License-Identifier: GPL-2.0
/* PNG, through libpng, which reports a fault by a jump back to decode_png(). */
#include <png.h>

#include "lib/lib.h"
#include "picture/decoder.h"

#define BYTES_TAKEN	2
/* More than the largest picture needs without any compression */
#define LONGEST_MIB	600

struct reader {
	struct shrinker *shrinker;
	FILE *file;
	size_t bytes_left;
	struct color line[PICTURE_LONGEST_SIDE];
};

static void on_error(png_structp png, const char *message)
{
	struct reader *reader = png_get_error_ptr(png);

	shrinker_fail(reader->shrinker, "it is damaged (%s)", message);
	png_longjmp(png, 1);
}

/* These are about parts of the file that we do not use. */
static void on_warning(png_structp png, const char *message)
{
	(void)png;
	(void)message;
}

static void read_bytes(png_structp png, png_bytep bytes, size_t count)
{
	struct reader *reader = png_get_io_ptr(png);

	if (count > reader->bytes_left) {
		shrinker_fail(reader->shrinker, "it is over the limit of %d MiB", LONGEST_MIB);
		png_longjmp(png, 1);
	}
	reader->bytes_left -= count;
	if (fread(bytes, 1, count, reader->file) != count) {
		shrinker_fail(reader->shrinker, CUT_SHORT);
		png_longjmp(png, 1);
	}
}

static void read_plain(png_structp png, struct reader *reader)
{
	for (unsigned int y = 0; y < reader->shrinker->height; y++) {
		png_read_row(png, (png_bytep)reader->line, NULL);
		shrinker_add(reader->shrinker, reader->line, y, 0, 1);
	}
}

/* libpng could put the passes together, but only in memory for the whole picture. */
static void read_interlaced(png_structp png, struct reader *reader)
{
	struct shrinker *shrinker = reader->shrinker;

	for (int pass = 0; pass < PNG_INTERLACE_ADAM7_PASSES; pass++) {
		unsigned int first_x = PNG_PASS_START_COL(pass), y = PNG_PASS_START_ROW(pass);

		if (first_x >= shrinker->width)
			continue;
		for (; y < shrinker->height; y += PNG_PASS_ROW_OFFSET(pass)) {
			png_read_row(png, (png_bytep)reader->line, NULL);
			shrinker_add(shrinker, reader->line, y, first_x, PNG_PASS_COL_OFFSET(pass));
		}
	}
}

static bool read_picture(png_structp png, png_infop info, struct reader *reader)
{
	if (setjmp(png_jmpbuf(png)))
		return false;

	png_set_read_fn(png, reader, read_bytes);
	png_set_sig_bytes(png, BYTES_TAKEN);
	/* shrinker_start() has the lower limit, and the better message. */
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	/* Texts and colour profiles are skipped, and so never unpacked. */
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_read_info(png, info);
	if (!shrinker_start(reader->shrinker, png_get_image_width(png, info),
			    png_get_image_height(png, info)))
		return false;

	/* Every kind of pixel becomes a struct color. */
	png_set_expand(png);
	png_set_scale_16(png);
	png_set_gray_to_rgb(png);
	png_set_add_alpha(png, FULL, PNG_FILLER_AFTER);
	png_read_update_info(png, info);

	if (png_get_interlace_type(png, info) == PNG_INTERLACE_NONE)
		read_plain(png, reader);
	else
		read_interlaced(png, reader);
	png_read_end(png, NULL);
	return true;
}

bool decode_png(struct shrinker *shrinker, FILE *file)
{
	struct reader *reader = must(malloc(sizeof(*reader)));
	png_structp png;
	png_infop info;
	bool is_read;

	reader->shrinker = shrinker;
	reader->file = file;
	reader->bytes_left = LONGEST_MIB << 20;
	png = must(png_create_read_struct(PNG_LIBPNG_VER_STRING, reader, on_error, on_warning));
	info = must(png_create_info_struct(png));
	is_read = read_picture(png, info, reader);
	png_destroy_read_struct(&png, &info, NULL);
	free(reader);
	return is_read;
}
