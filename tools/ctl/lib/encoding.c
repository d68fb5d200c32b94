// SPDX-License-Identifier: GPL-2.0
/* Text as editors save it: UTF-8, UTF-16 or Windows-1252. */
#include <iconv.h>
#include <string.h>

#include "lib/lib.h"

#define HIGH_SURROGATE	0xd800

/* Returns NULL unless @bytes are text in that @encoding. */
static char *to_utf8(const char *encoding, char *bytes, size_t length)
{
	iconv_t converter = iconv_open("UTF-8", encoding);
	size_t room = 3 * length;
	char *text, *end;
	bool is_text;

	if (converter == (iconv_t)-1)
		return NULL;
	text = must(calloc(room + 1, 1));
	end = text;
	iconv(converter, &bytes, &length, &end, &room);
	iconv_close(converter);

	is_text = !length && text + strlen(text) == end;
	if (is_text)
		return text;
	free(text);
	return NULL;
}

enum byte_order { NOT_UTF16, LITTLE_END, BIG_END };

/* Without a byte order mark, only a first character from Latin-1 gives UTF-16 away. */
static enum byte_order byte_order(const char *bytes, size_t length)
{
	if (length >= 2 && (!memcmp(bytes, "\xff\xfe", 2) || !bytes[1]))
		return LITTLE_END;
	if (length >= 2 && (!memcmp(bytes, "\xfe\xff", 2) || !bytes[0]))
		return BIG_END;
	return NOT_UTF16;
}

static unsigned int code_unit(const char *bytes, enum byte_order order)
{
	const unsigned char *unit = (const unsigned char *)bytes;

	if (order == NOT_UTF16)
		return unit[0];
	return order == BIG_END ? unit[0] << 8 | unit[1] : unit[1] << 8 | unit[0];
}

/* Returns UTF-8, which the caller frees, or NULL if @bytes are not text. */
char *decode_text(char *bytes, size_t length)
{
	enum byte_order order = byte_order(bytes, length);
	char *text;

	if (order != NOT_UTF16)
		return to_utf8(order == BIG_END ? "UTF-16BE" : "UTF-16LE", bytes, length);
	text = to_utf8("UTF-8", bytes, length);
	return text ? text : to_utf8("WINDOWS-1252", bytes, length);
}

/* The @length less half a character at the end, which would look like another encoding. */
size_t whole_characters(const char *bytes, size_t length)
{
	enum byte_order order = byte_order(bytes, length);

	if (order != NOT_UTF16) {
		length -= length % 2;
		if ((code_unit(bytes + length - 2, order) & 0xfc00) == HIGH_SURROGATE)
			length -= 2;
		return length;
	}
	for (size_t have = 1; have <= 3 && have <= length; have++) {
		unsigned char byte = bytes[length - have];
		size_t needed = 1 + (byte >= 0xc0) + (byte >= 0xe0) + (byte >= 0xf0);

		if ((byte & 0xc0) != 0x80)
			return needed > have ? length - have : length;
	}
	return length;
}

/* Where the last form feed is that has anything after it, or 0. */
size_t last_screen(const char *bytes, size_t length)
{
	enum byte_order order = byte_order(bytes, length);
	size_t unit = order == NOT_UTF16 ? 1 : 2, start = 0, form_feed = 0;

	for (size_t i = 0; i + unit <= length; i += unit) {
		unsigned int code = code_unit(bytes + i, order);

		if (code == '\f')
			form_feed = i;
		else
			start = form_feed;
	}
	return start;
}
