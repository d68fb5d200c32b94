// SPDX-License-Identifier: GPL-2.0
/* Tells a picture's format by its first bytes, and has it decoded. */
#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "picture/decoder.h"

#define PNG_START	"\x89PNG"
/* An editor may put this before a plain PBM. */
#define BYTE_ORDER_MARK	"\ufeff"

static bool is_pbm_start(int first, int second)
{
	return first == 'P' && second >= '1' && second <= '6';
}

/* Whether two numbers follow, as a width and a height */
static bool has_pbm_size(const char *bytes, size_t length)
{
	FILE *file = fmemopen((char *)bytes, length, "r");
	int byte = EOF, numbers = 0;

	while (file && numbers < 2 && isdigit(pbm_skip_blanks(file))) {
		do
			byte = getc(file);
		while (isdigit(byte));
		if (!isspace(byte))
			break;
		numbers++;
	}
	if (file)
		fclose(file);
	return numbers == 2;
}

/* For output that may also be text. A line such as "P1 230 V" is not taken for a picture. */
bool picture_is_one(const char *bytes, size_t length)
{
	size_t mark = strlen(BYTE_ORDER_MARK);

	if (length >= strlen(PNG_START) && !memcmp(bytes, PNG_START, strlen(PNG_START)))
		return true;
	if (length >= mark && !memcmp(bytes, BYTE_ORDER_MARK, mark)) {
		bytes += mark;
		length -= mark;
	}
	if (length < 3 || !is_pbm_start(bytes[0], bytes[1]) || !isspace((unsigned char)bytes[2]))
		return false;
	return has_pbm_size(bytes + 2, length - 2);
}

static int read_first_byte(FILE *file)
{
	int byte = getc(file);

	for (const char *mark = BYTE_ORDER_MARK; *mark && byte == (unsigned char)*mark; mark++)
		byte = getc(file);
	return byte;
}

static bool decode(struct shrinker *shrinker, FILE *file)
{
	int first = read_first_byte(file), second;

	if (first == EOF)
		return shrinker_fail(shrinker, "it is empty");
	second = getc(file);
	if (first == (unsigned char)PNG_START[0] && second == PNG_START[1])
		return decode_png(shrinker, file);
	if (is_pbm_start(first, second))
		return decode_pbm(shrinker, file, second);
	shrinker->picture->needs_converting = true;
	return shrinker_fail(shrinker, "it is neither a PNG nor a PBM");
}

/* Reads one picture into its bitmap, or returns false and gives the fault. */
bool picture_read(struct picture *picture, FILE *file)
{
	struct shrinker shrinker = { .picture = picture };
	bool is_read;

	picture->needs_converting = false;
	is_read = decode(&shrinker, file);
	if (is_read)
		shrinker_finish(&shrinker);
	else if (ferror(file))
		shrinker_fail(&shrinker, "%s", strerror(errno));
	shrinker_free(&shrinker);
	return is_read;
}

/* Waits for the start of another picture. Whatever else comes after one is the end. */
bool picture_follows(FILE *file)
{
	int byte = ungetc(pbm_skip_blanks(file), file);

	return byte == 'P' || byte == (unsigned char)PNG_START[0] ||
	       byte == (unsigned char)BYTE_ORDER_MARK[0];
}
