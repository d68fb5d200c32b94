// SPDX-License-Identifier: GPL-2.0
/*
 * Text is UTF-8, whatever the user's locale is. libc decodes and encodes it, in a
 * locale that is in force only during each call, so that nothing else changes.
 */
#include <locale.h>
#include <string.h>
#include <wchar.h>

#include "lib/lib.h"

#define LAST_CHARACTER	0x10ffff
#define LONGEST_UTF8	4
/* What mbrtowc() returns for bytes that are the start of a character, and no more */
#define INCOMPLETE	((size_t)-2)

/* Returns the locale to go back to. */
static locale_t enter_utf8(void)
{
	static locale_t utf8;

	if (!utf8)
		utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
	if (!utf8)
		die("the locale C.UTF-8 is missing; install it from the C library's package");
	return uselocale(utf8);
}

static size_t decode(wchar_t *ch, const char *bytes, size_t length)
{
	locale_t before = enter_utf8();
	mbstate_t state = { };
	size_t used = mbrtowc(ch, bytes, length, &state);

	uselocale(before);
	return used;
}

/* Returns the length of the character at @bytes, or 0 if the first byte is bad. A zero is bad. */
size_t utf8_take(const char *bytes, size_t length, wchar_t *ch)
{
	size_t used = decode(ch, bytes, length);

	if (used > LONGEST_UTF8 || !used || *ch > LAST_CHARACTER)
		return 0;
	return used;
}

/* Writes the character at @end, in four bytes at most, and returns the new end. */
char *utf8_put(char *end, wchar_t ch)
{
	locale_t before = enter_utf8();
	mbstate_t state = { };
	size_t used = wcrtomb(end, ch, &state);

	uselocale(before);
	if (used > LONGEST_UTF8)
		return end;
	return end + used;
}

/* Returns a string of the same @length, with BAD_BYTE for each bad byte. The caller frees it. */
char *utf8_mark_bad_bytes(const char *bytes, size_t length)
{
	char *text = must(calloc(length + 1, 1));
	size_t done = 0;
	wchar_t ch;

	while (done < length) {
		size_t used = utf8_take(bytes + done, length - done, &ch);

		if (used) {
			memcpy(text + done, bytes + done, used);
			done += used;
		} else {
			text[done++] = BAD_BYTE;
		}
	}
	return text;
}

bool is_utf8(const char *text)
{
	char *marked = utf8_mark_bad_bytes(text, strlen(text));
	bool is_good = !strchr(marked, BAD_BYTE);

	free(marked);
	return is_good;
}

/*
 * A few zeros are bad bytes. If they are over a third, there are no lines worth saving:
 * it is a program, or text in an encoding with wide characters.
 */
bool is_binary(const char *bytes, size_t length)
{
	size_t zeros = 0;

	for (size_t i = 0; i < length; i++)
		if (!bytes[i])
			zeros++;
	return zeros > 1 + length / 3;
}

/* The @length less an unfinished character at the end, whose bytes would count as bad. */
size_t whole_characters(const char *bytes, size_t length)
{
	wchar_t ch;

	for (size_t tail = 1; tail < LONGEST_UTF8 && tail <= length; tail++)
		if (decode(&ch, bytes + length - tail, tail) == INCOMPLETE)
			return length - tail;
	return length;
}

/* Where the last form feed is that has anything else after it, or 0. */
size_t last_screen(const char *bytes, size_t length)
{
	const char *form_feed;

	while (length && bytes[length - 1] == '\f')
		length--;
	form_feed = memrchr(bytes, '\f', length);
	if (!form_feed)
		return 0;
	return form_feed - bytes;
}
