// SPDX-License-Identifier: GPL-2.0
/*
 * A file under /etc/mtxorb. Its lines may not depend on each other or on how they
 * end, and "set --keep" must be able to replace just what is said to be a value.
 */
#include <assert.h>
#include <string.h>

#include "config/config.h"

/* The first of these in an input stands for so much text that its line nears the limit. */
#define FILLER		'~'
#define FILLER_BYTES	(TEXT_SIZE - 16)
#define NEW_VALUE	"\"new\""

/* libFuzzer's entry point, under a name in the kernel's style. */
int mtxorb_fuzz(const char *data, size_t len) __asm__("LLVMFuzzerTestOneInput");

/* Parses the bytes from @start to @end, but with @text in place of those from @from to @to. */
static void parse_edited(const char *start, const char *from, const char *text, const char *to,
			 const char *end, struct line *line)
{
	size_t length = (from - start) + strlen(text) + (end - to);
	char *bytes = must(malloc(length));

	memcpy(mempcpy(mempcpy(bytes, start, from - start), text, strlen(text)), to, end - to);
	config_parse_line(bytes, bytes + length, line);
	free(bytes);
}

static void check_endings(const char *start, const char *end, const struct line *line)
{
	static const char * const endings[] = { "", "\r\nother=\"\xe4", "\r" };
	struct line again;

	for (size_t i = 0; i < ARRAY_SIZE(endings); i++) {
		parse_edited(start, end, endings[i], end, end, &again);
		assert(again.fault == line->fault);
		assert(!strcmp(again.key, line->key) && !strcmp(again.value, line->value));
	}
}

static void check_value(const char *start, const char *end, const struct line *line)
{
	struct line edited;

	assert(start < line->value_start && line->value_start <= line->value_end);
	assert(line->value_end <= end);
	assert(line->fault || is_utf8(line->value));

	/* A longer line may grow too long. */
	if (!line->fault && end - start < FILLER_BYTES) {
		parse_edited(start, line->value_start, NEW_VALUE, line->value_end, end, &edited);
		assert(!edited.fault && !strcmp(edited.key, line->key));
		assert(!strcmp(edited.value, "new"));
	}
}

static void check_lines(const char *start, const char *file_end)
{
	while (start < file_end) {
		struct line line;
		const char *next = config_parse_line(start, file_end, &line), *end = next;

		assert(start < next && next <= file_end);
		while (end > start && (end[-1] == '\r' || end[-1] == '\n'))
			end--;
		assert(!memchr(start, '\n', end - start) && !memchr(start, '\r', end - start));
		assert(memchr(line.key, 0, KEY_SIZE) && memchr(line.value, 0, TEXT_SIZE));
		assert(line.value_start || line.fault || !*line.key);

		check_endings(start, end, &line);
		if (line.value_start)
			check_value(start, end, &line);
		start = next;
	}
}

int mtxorb_fuzz(const char *data, size_t len)
{
	const char *filler = memchr(data, FILLER, len);
	size_t before = filler ? filler - data : 0, extra = filler ? FILLER_BYTES : 0;
	size_t length = len + extra;
	char *file = must(malloc(length));

	memcpy(file, data, before);
	memset(file + before, FILLER, extra);
	memcpy(file + before + extra, data + before, len - before);

	check_lines(file, file + length);
	free(file);
	return 0;
}
