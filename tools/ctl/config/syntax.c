// SPDX-License-Identifier: GPL-2.0
/* The syntax of a configuration file: KEY=VALUE, as a shell, Notepad or a web page has it. */
#include <ctype.h>
#include <string.h>
#include <sys/param.h>

#include "config/config.h"

/* With the no-break space, the zero-width space, the byte order mark and DOS's end of file */
static const char * const blanks[] = { " ", "\t", "\u00a0", "\u200b", "\ufeff", "\032" };

static const struct quote {
	const char *open;
	const char *close;
} quotes[] = { { "\"", "\"" }, { "'", "'" }, { "\u201c", "\u201d" }, { "\u2018", "\u2019" } };

/* Returns the length of @start if @text begins with it, and otherwise 0. */
static size_t starts_with(const char *text, const char *start)
{
	if (strncmp(text, start, strlen(start)))
		return 0;
	return strlen(start);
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

static bool is_in_key(char letter)
{
	return isalnum((unsigned char)letter) || letter == '_' || letter == '-' || letter == '/';
}

/* Returns the length of the name at @text. @key gets KEY_SIZE bytes of it at most. */
size_t config_take_key(const char *text, char *key)
{
	size_t length = 0;

	memset(key, 0, KEY_SIZE);
	while (is_in_key(text[length]))
		length++;
	for (size_t i = 0; i < length && i < KEY_SIZE - 1; i++) {
		key[i] = tolower((unsigned char)text[i]);
		if (key[i] == '-')
			key[i] = '_';
	}
	return length;
}

static const char *take_quoted(const char *text, const struct quote *quote, struct line *line)
{
	static const char letters[] = ESCAPE_LETTERS;
	bool has_escapes = *quote->open == '"';
	char *value = line->value;

	for (text += strlen(quote->open); !starts_with(text, quote->close); text++) {
		if (!*text)
			return "the quote is not closed; close it on the same line";
		if (has_escapes && *text == '\\' && text[1] && strchr(letters, text[1])) {
			text++;
			*value++ = ESCAPED[strchr(letters, *text) - letters];
		} else {
			*value++ = *text;
		}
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

	while (*text) {
		next = skip_blanks(text);
		if (next > text && is_end_or_comment(next))
			break;
		text = MAX(next, text + 1);
	}
	/* An empty value stands just after the equals sign, before the blanks. */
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

/* A bad byte costs its line, unless it is in the comment. */
static bool is_spoiled(const char *text, const struct line *line)
{
	const char *bad = strchr(text, BAD_BYTE);

	if (!bad)
		return false;
	/* In a line that has not been understood, the comment's start is a guess. */
	if (line->fault)
		return bad < text + strcspn(text, "#;");
	return strchr(line->value, BAD_BYTE);
}

static const char *skip_line_end(const char *next, const char *end)
{
	if (next < end && *next == '\r')
		next++;
	if (next < end && *next == '\n')
		next++;
	return next;
}

/* Takes the line at @bytes apart, and returns where the next one starts. */
const char *config_parse_line(const char *bytes, const char *end, struct line *line)
{
	const char *line_end = bytes, *start;
	char *text;

	while (line_end < end && *line_end != '\r' && *line_end != '\n')
		line_end++;
	text = utf8_mark_bad_bytes(bytes, line_end - bytes);

	memset(line, 0, sizeof(*line));
	start = skip_blanks(text);
	if (!is_end_or_comment(start))
		line->fault = take_assignment(start, line);

	if (line->fault || !*line->key) {
		line->value_start = NULL;
	} else {
		/* So far these point into our copy. */
		line->value_start = bytes + (line->value_start - text);
		line->value_end = bytes + (line->value_end - text);
	}
	if (is_spoiled(text, line))
		line->fault = "the line is not UTF-8; " ICONV_CURE;

	free(text);
	return skip_line_end(line_end, end);
}
