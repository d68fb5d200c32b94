// SPDX-License-Identifier: GPL-2.0
/* The syntax of a configuration file: KEY=VALUE, as a shell, Notepad or a web page has it. */
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "config/config.h"

#define LARGEST_FILE	65536

/* With the no-break space, the zero-width space, the byte order mark and DOS's end of file */
static const char * const blanks[] = { " ", "\t", "\u00a0", "\u200b", "\ufeff", "\032" };

static const struct quote {
	const char *open;
	const char *close;
} quotes[] = { { "\"", "\"" }, { "'", "'" }, { "\u201c", "\u201d" }, { "\u2018", "\u2019" } };

/* Returns the file's text in UTF-8, which the caller frees; or NULL, and sets errno. */
char *config_load(const char *path)
{
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC), error;
	char bytes[LARGEST_FILE + 1], *text = NULL;
	ssize_t length;

	if (fd < 0)
		return NULL;
	length = read(fd, bytes, sizeof(bytes));
	if (length < 0) {
		error = errno;
	} else if (length > LARGEST_FILE) {
		error = EFBIG;
	} else {
		text = decode_text(bytes, length);
		error = EILSEQ;
	}
	close(fd);
	errno = error;
	return text;
}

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

static bool is_line_end(const char *text)
{
	return !*text || *text == '\n' || *text == '\r';
}

static bool is_end_or_comment(const char *text)
{
	return is_line_end(text) || *text == '#' || *text == ';';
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
	char *value = line->value;

	for (text += strlen(quote->open); !starts_with(text, quote->close); text++) {
		if (is_line_end(text))
			return "the quote is not closed; close it on the same line";
		if (quote == quotes && *text == '\\' && text[1] && strchr("n\"\\", text[1]))
			*value++ = *++text == 'n' ? '\n' : *text;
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

	for (; !is_line_end(text); text = next > text ? next : text + 1) {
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
	if (strcspn(text, "\r\n") >= TEXT_SIZE - 1)
		return "the line is too long; shorten it";
	return take_value(text + 1, line);
}

/* Takes the line at @text apart, and returns where the next one starts. */
const char *config_parse_line(const char *text, struct line *line)
{
	memset(line, 0, sizeof(*line));
	text = skip_blanks(text);
	if (!is_end_or_comment(text))
		line->fault = take_assignment(text, line);

	text += strcspn(text, "\r\n");
	return text + (starts_with(text, "\r\n") ? 2 : !!*text);
}
