// SPDX-License-Identifier: GPL-2.0
/* The syntax of a configuration file: KEY=VALUE, as a shell, Notepad or a web page has it. */
#include <ctype.h>
#include <string.h>

#include "config/config.h"

/* With the no-break space, the zero-width space, the byte order mark and DOS's end of file */
static const char * const blanks[] = { " ", "\t", "\u00a0", "\u200b", "\ufeff", "\032" };

static const struct quote {
	const char *open;
	const char *close;
} quotes[] = { { "\"", "\"" }, { "'", "'" }, { "\u201c", "\u201d" }, { "\u2018", "\u2019" } };

static size_t starts_with(const char *text, const char *start)
{
	return strncmp(text, start, strlen(start)) ? 0 : strlen(start);
}

static const char *skip_blanks(const char *text)
{
	size_t length;

	do {
		length = 0;
		for (size_t i = 0; i < ARRAY_SIZE(blanks) && !length; i++)
			length = starts_with(text, blanks[i]);
		text += length;
	} while (length);
	return text;
}

static bool is_end_or_comment(const char *text)
{
	return !*text || *text == '#' || *text == ';';
}

/* Returns the length of the name at @text. @key gets KEY_SIZE bytes of it at most. */
size_t config_take_key(const char *text, char *key)
{
	size_t length = 0;

	memset(key, 0, KEY_SIZE);
	for (; isalnum((unsigned char)*text) || (*text && strchr("_-/", *text)); text++, length++)
		if (length < KEY_SIZE - 1)
			key[length] = *text == '-' ? '_' : tolower((unsigned char)*text);
	return length;
}

static const char *take_quoted(const char *text, const struct quote *quote, struct line *line)
{
	static const char letters[] = ESCAPE_LETTERS;
	char *value = line->value;

	for (text += strlen(quote->open); !starts_with(text, quote->close); text++) {
		if (!*text)
			return "the quote is not closed; close it on the same line";
		if (quote == quotes && *text == '\\' && text[1] && strchr(letters, text[1]))
			*value++ = ESCAPED[strchr(letters, *++text) - letters];
		else
			*value++ = *text;
	}
	line->value_end = text + strlen(quote->close);
	if (!is_end_or_comment(skip_blanks(line->value_end)))
		return "there is more after the closing quote; put it all within the quotes";
	return NULL;
}

/* @text is just after the equals sign. As in a shell, a comment needs a blank before it. */
static const char *take_value(const char *text, struct line *line)
{
	const char *start = skip_blanks(text), *next;

	line->value_start = start;
	for (const struct quote *quote = quotes; quote < quotes + ARRAY_SIZE(quotes); quote++)
		if (starts_with(start, quote->open))
			return take_quoted(start, quote, line);

	for (; *text; text = next > text ? next : text + 1) {
		next = skip_blanks(text);
		if (next > text && is_end_or_comment(next))
			break;
	}
	if (text < start)
		line->value_start = text;
	line->value_end = text;
	memcpy(line->value, line->value_start, text - line->value_start);
	return NULL;
}

static const char *take_assignment(const char *text, struct line *line)
{
	size_t length = config_take_key(text, line->key);

	text = skip_blanks(text + length);
	if (!strcmp(line->key, "export") && *text != '=') {
		length = config_take_key(text, line->key);
		text = skip_blanks(text + length);
	}
	if (!length || *text != '=')
		return "this is not KEY=VALUE; correct it, or put # before it";
	if (strlen(text) >= TEXT_SIZE - 1)
		return "the line is too long; shorten it to 4000 bytes";
	return take_value(text + 1, line);
}

/* Where the letter at @place in a line's @text stood in its @bytes */
static const char *origin(const char *bytes, const char *text, const char *place, bool is_legacy)
{
	for (; text < place; text++)
		bytes += !is_legacy || (*text & 0xc0) != 0x80;
	return bytes;
}

/* Takes the line at @bytes apart, and returns where the next one starts. */
const char *config_parse_line(const char *bytes, const char *end, struct line *line)
{
	const char *next = bytes, *start;
	bool is_legacy;
	char *text;

	while (next < end && *next != '\r' && *next != '\n')
		next++;
	text = config_decode_line(bytes, next - bytes, &is_legacy);

	memset(line, 0, sizeof(*line));
	start = skip_blanks(text);
	if (!is_end_or_comment(start))
		line->fault = take_assignment(start, line);
	if (line->fault || !*line->key) {
		line->value_start = NULL;
	} else {
		line->value_start = origin(bytes, text, line->value_start, is_legacy);
		line->value_end = origin(bytes, text, line->value_end, is_legacy);
		if (strchr(line->value, BAD_BYTE))
			line->fault = "the value has bytes that are not text; write it anew";
	}
	free(text);

	return next + (end - next >= 2 && !memcmp(next, "\r\n", 2) ? 2 : next < end);
}
