// SPDX-License-Identifier: GPL-2.0
/*
 * PBM, plain and raw. Its relatives with greys and colours count too, since Pillow and gnuplot
 * write those under the same name. Nothing is read past a raw picture's last byte or a plain
 * PBM's last digit, so a picture in a pipe shows before the next one comes.
 *
 *   P1, P4   width, height, then bits, of which 1 is black
 *   P2, P5   width, height, the value of white, then greys
 *   P3, P6   the same, with red, green and blue for each pixel
 */
#include <ctype.h>

#include "lib/lib.h"
#include "picture/decoder.h"

#define LONGEST_GAP	65536
#define MOST_DIGITS	9
#define LARGEST_WHITE	65535
#define FAULT		(-1)

struct reader {
	FILE *file;
	bool is_raw;
	bool has_bits;
	bool has_colors;
	/* The header's first line ends in CR LF, and so its last one will. */
	bool has_crlf;
	long white;
	/* The byte that the next bits of a raw PBM are in */
	int bits;
};

/* Returns the first byte that is neither a blank nor in a comment, or else EOF or a blank. */
int pbm_skip_blanks(FILE *file)
{
	bool is_comment = false;

	for (int count = 0; count < LONGEST_GAP; count++) {
		int byte = getc_unlocked(file);

		if (byte == '#')
			is_comment = true;
		if (byte == '\n' || byte == '\r' || byte == EOF)
			is_comment = false;
		if (!is_comment && !isspace(byte))
			return byte;
	}
	return ' ';
}

/* Also takes the one blank, or the comment, that ends the number. */
static long read_number(struct reader *reader)
{
	int byte = pbm_skip_blanks(reader->file), digits = 0;
	long number = 0;

	for (; isdigit(byte) && digits < MOST_DIGITS; digits++) {
		number = 10 * number + byte - '0';
		byte = getc_unlocked(reader->file);
	}
	if (byte == '#')
		for (int count = 0; count < LONGEST_GAP && byte != '\n' && byte != EOF; count++)
			byte = getc_unlocked(reader->file);
	if (byte == '\r' && reader->has_crlf)
		byte = getc_unlocked(reader->file);
	if (!digits || (byte != EOF && !isspace(byte)))
		return FAULT;
	return number;
}

static long read_bit(struct reader *reader, unsigned int x)
{
	int digit;

	if (reader->is_raw) {
		if (x % 8 == 0)
			reader->bits = getc_unlocked(reader->file);
		if (reader->bits == EOF)
			return FAULT;
		return reader->bits >> (7 - x % 8) & 1;
	}
	digit = pbm_skip_blanks(reader->file);
	if (digit != '0' && digit != '1')
		return FAULT;
	return digit - '0';
}

static long read_raw_value(struct reader *reader)
{
	int first = getc_unlocked(reader->file), second;

	if (first == EOF)
		return FAULT;
	if (reader->white <= UINT8_MAX)
		return first;
	second = getc_unlocked(reader->file);
	if (second == EOF)
		return FAULT;
	return first << 8 | second;
}

static bool read_level(struct reader *reader, unsigned int x, uint8_t *level)
{
	long value;

	if (reader->has_bits)
		value = read_bit(reader, x);
	else if (reader->is_raw)
		value = read_raw_value(reader);
	else
		value = read_number(reader);
	if (value == FAULT || value > reader->white)
		return false;

	if (reader->has_bits)
		*level = !value * FULL;
	else
		*level = (unsigned int)value * FULL / (unsigned int)reader->white;
	return true;
}

static bool read_line(struct reader *reader, struct color *line, unsigned int width)
{
	for (unsigned int x = 0; x < width; x++) {
		struct color *color = &line[x];

		if (!read_level(reader, x, &color->red))
			return false;
		color->green = color->red;
		color->blue = color->red;
		color->opacity = FULL;
		if (!reader->has_colors)
			continue;
		if (!read_level(reader, x, &color->green) || !read_level(reader, x, &color->blue))
			return false;
	}
	return true;
}

static bool fail(struct shrinker *shrinker, FILE *file, const char *part)
{
	if (feof(file))
		return shrinker_fail(shrinker, CUT_SHORT);
	return shrinker_fail(shrinker, "it is damaged (a bad number in its %s)", part);
}

static bool read_header(struct reader *reader, struct shrinker *shrinker)
{
	long width, height;

	reader->has_crlf = ungetc(getc(reader->file), reader->file) == '\r';
	width = read_number(reader);
	if (width == FAULT)
		return fail(shrinker, reader->file, "header");
	height = read_number(reader);
	if (height == FAULT)
		return fail(shrinker, reader->file, "header");
	if (!reader->has_bits)
		reader->white = read_number(reader);
	if (reader->white < 1 || reader->white > LARGEST_WHITE)
		return fail(shrinker, reader->file, "header");
	return shrinker_start(shrinker, width, height);
}

/* @kind is the digit after the P. */
bool decode_pbm(struct shrinker *shrinker, FILE *file, char kind)
{
	struct reader reader = {
		.file = file,
		.is_raw = kind >= '4',
		.has_bits = kind == '1' || kind == '4',
		.has_colors = kind == '3' || kind == '6',
		.white = 1,
	};
	struct color *line;
	unsigned int y = 0;

	if (!read_header(&reader, shrinker))
		return false;
	line = must(calloc(shrinker->width, sizeof(*line)));
	while (y < shrinker->height && read_line(&reader, line, shrinker->width))
		shrinker_add(shrinker, line, y++, 0, 1);
	free(line);
	if (y < shrinker->height)
		return fail(shrinker, file, "pixels");
	return true;
}
