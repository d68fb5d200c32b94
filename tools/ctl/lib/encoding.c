// SPDX-License-Identifier: GPL-2.0
/* Text as editors save it: UTF-8, UTF-16 or Windows-1252. */
#include <iconv.h>
#include <string.h>

#include "lib/lib.h"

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

/* Returns UTF-8, which the caller frees, or NULL if @bytes are not text. */
char *decode_text(char *bytes, size_t length)
{
	char *text;

	if (length >= 2 && (!memcmp(bytes, "\xff\xfe", 2) || !bytes[1]))
		return to_utf8("UTF-16LE", bytes, length);
	if (length >= 2 && (!memcmp(bytes, "\xfe\xff", 2) || !bytes[0]))
		return to_utf8("UTF-16BE", bytes, length);
	text = to_utf8("UTF-8", bytes, length);
	return text ? text : to_utf8("WINDOWS-1252", bytes, length);
}
