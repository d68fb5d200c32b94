// SPDX-License-Identifier: GPL-2.0
/*
 * From a configuration file's bytes to text. Several editors and scripts may have
 * written one file, so each line has an encoding of its own, and a bad byte spoils no other.
 */
#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <string.h>
#include <unistd.h>

#include "config/config.h"

/* In Windows-1252 this is a sharp s. With a closing quote it passes for a letter of NKo. */
#define SHARP_S	0xdf

/* Returns UTF-8, which the caller frees, with a zero for each @unit of bytes that is no text. */
static char *convert(const char *encoding, size_t unit, const char *bytes, size_t *length)
{
	iconv_t converter = iconv_open("UTF-8", encoding);
	size_t left = *length, room = 3 * left;
	char *text = must(calloc(room + 1, 1)), *end = text;

	if (converter == (iconv_t)-1)
		die("cannot read %s; install the C library's iconv modules", encoding);
	while (iconv(converter, (char **)&bytes, &left, &end, &room) == (size_t)-1) {
		unit = left < unit ? left : unit;
		bytes += unit;
		left -= unit;
		end++;
		room--;
	}
	iconv_close(converter);
	*length = end - text;
	return text;
}

/* Looks at every other byte, from @first on. */
static size_t count_zeros(const char *bytes, size_t length, size_t first)
{
	size_t count = 0;

	for (size_t i = first; i < length; i += 2)
		count += !bytes[i];
	return count;
}

/* Without a byte order mark, zeros in the high bytes tell it. A few, or a run, are bad bytes. */
static bool is_utf16(const char *bytes, size_t length, size_t high)
{
	if (length < 2)
		return false;
	return !memcmp(bytes, high ? "\xff\xfe" : "\xfe\xff", 2) ||
	       (!bytes[high] && bytes[!high] &&
		count_zeros(bytes, length, high) >
		1 + length / 32 + 2 * count_zeros(bytes, length, !high));
}

/*
 * Returns a file's @bytes, with UTF-16 turned into UTF-8, and their new @length; the caller frees
 * them. Returns NULL for UTF-32 and other such data.
 */
char *config_unpack(const char *bytes, size_t *length)
{
	char *text;

	if (is_utf16(bytes, *length, 1))
		text = convert("UTF-16LE", 2, bytes, length);
	else if (is_utf16(bytes, *length, 0))
		text = convert("UTF-16BE", 2, bytes, length);
	else
		text = memcpy(must(malloc(*length + 1)), bytes, *length);

	if (count_zeros(text, *length, 0) + count_zeros(text, *length, 1) <= 1 + *length / 3)
		return text;
	free(text);
	return NULL;
}

/* The same for the file at @path. Sets errno if it returns NULL. */
char *config_load(const char *path, size_t *length)
{
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC), error;
	char bytes[LARGEST_FILE + 1], *text = NULL;
	ssize_t count;

	if (fd < 0)
		return NULL;
	count = read(fd, bytes, sizeof(bytes));
	if (count < 0) {
		error = errno;
	} else if (count > LARGEST_FILE) {
		error = EMSGSIZE;
	} else {
		*length = count;
		text = config_unpack(bytes, length);
		error = EILSEQ;
	}
	close(fd);
	errno = error;
	return text;
}

const char *config_strerror(int error)
{
	if (error == EMSGSIZE)
		return "a file may have 64 KiB at most";
	return error == EILSEQ ? "it is not text" : strerror(error);
}

/*
 * @text is the line as UTF-8, with zeros. Letters of Windows-1252 can pass for one of UTF-8 by
 * chance, so in a tie it takes a bad one at the value's end, where a text would have been cut.
 */
static bool is_likely_utf8(const char *text, size_t length)
{
	size_t good = 0, bad = 0, after_bad = length;

	for (size_t i = 0; i < length; i++) {
		unsigned char byte = text[i];

		good += byte >= 0xc0 && byte != SHARP_S;
		bad += !byte && (!i || text[i - 1]);
		if (!byte)
			after_bad = i + 1;
	}
	if (good != bad)
		return good > bad;
	after_bad += strspn(text + after_bad, "\"' \t");
	return after_bad == length || strchr("#;\r\n", text[after_bad]);
}

/*
 * Returns the line in UTF-8, with BAD_BYTE for each byte that is no text; the caller frees it.
 * @is_legacy says that it was in Windows-1252, where each letter had one byte.
 */
char *config_decode_line(const char *bytes, size_t length, bool *is_legacy)
{
	char *text = convert("UTF-8", 1, bytes, &length);

	*is_legacy = !is_likely_utf8(text, length);
	if (*is_legacy) {
		free(text);
		text = convert("WINDOWS-1252", 1, bytes, &length);
	}
	for (size_t i = 0; i < length; i++)
		if (!text[i])
			text[i] = BAD_BYTE;
	return text;
}

bool config_is_utf8(const char *value)
{
	size_t length = strlen(value);
	char *text = convert("UTF-8", 1, value, &length);
	bool is_utf8 = !strcmp(text, value);

	free(text);
	return is_utf8;
}
