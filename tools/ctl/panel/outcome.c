// SPDX-License-Identifier: GPL-2.0
/* Carries a script's outcome from its keeper to a panel, and turns it into text. */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#include "panel/outcome.h"

/* Free each outcome that this file returns. */
struct outcome *outcome_refusal(const char *title, const char *fault, const char *cure)
{
	struct outcome *outcome = must(calloc(1, sizeof(*outcome) + strlen(cure)));

	snprintf(outcome->title, sizeof(outcome->title), "%s", title);
	snprintf(outcome->summary, sizeof(outcome->summary), "%s", fault);
	outcome->has_failed = true;
	outcome->is_refusal = true;
	outcome->exit_code = -1;
	outcome->ended_at_ms = now_ms();
	outcome->lengths[STREAM_ERRORS] = strlen(cure);
	memcpy(outcome->bytes, cure, strlen(cure));
	return outcome;
}

/* The @streams stand for the outcome's own bytes. outcome_read() notices a write that failed. */
void outcome_write(int fd, const struct outcome *outcome, char * const *streams)
{
	const struct iovec parts[] = {
		{ (void *)outcome, offsetof(struct outcome, bytes) },
		{ streams[STREAM_OUTPUT], outcome->lengths[STREAM_OUTPUT] },
		{ streams[STREAM_ERRORS], outcome->lengths[STREAM_ERRORS] },
	};

	if (pwritev(fd, parts, ARRAY_SIZE(parts), 0) < 0)
		warn("cannot keep the result of %s", outcome->title);
}

static bool is_whole(const struct outcome *outcome, size_t size)
{
	size_t room = size - offsetof(struct outcome, bytes);

	return size >= offsetof(struct outcome, bytes) &&
	       outcome->lengths[STREAM_OUTPUT] <= room &&
	       outcome->lengths[STREAM_ERRORS] == room - outcome->lengths[STREAM_OUTPUT];
}

struct outcome *outcome_read(int fd)
{
	struct outcome *outcome;
	struct stat file = { };

	fstat(fd, &file);
	outcome = must(calloc(1, sizeof(*outcome) + file.st_size));
	if (pread(fd, outcome, file.st_size, 0) == file.st_size && is_whole(outcome, file.st_size))
		return outcome;
	free(outcome);
	return outcome_refusal("Script", "Its result is lost", "Free some memory in /run");
}

char *outcome_bytes(struct outcome *outcome, enum stream stream)
{
	if (stream == STREAM_ERRORS)
		return outcome->bytes + outcome->lengths[STREAM_OUTPUT];
	return outcome->bytes;
}

void outcome_add_text(struct outcome *outcome, enum stream stream, enum text_extras extras,
		      struct text *text)
{
	char *bytes = outcome_bytes(outcome, stream);
	size_t length = outcome->lengths[stream];
	char not_text[] = "Its output is not text";

	if (outcome->is_cut[stream])
		length = whole_characters(bytes, length);
	if (!text_add(text, bytes, length, extras))
		text_add(text, not_text, strlen(not_text), TEXT_PLAIN);
	/* What is added next follows without a gap. */
	text->blanks = 0;
}

/* Writes as many cells as fit into the @string, in UTF-8. */
void outcome_spell_line(const struct text_line *line, char *string, size_t size)
{
	char *end = string;

	for (size_t i = 0; i < line->length && end + 2 * MB_LEN_MAX < string + size; i++)
		end = text_put_cell(end, line->cells[i]);
	*end = '\0';
}

/* One line, with the script's @name, how it ended, and its errors */
void outcome_describe(struct outcome *outcome, const char *name, char *string, size_t size)
{
	char start[PATH_MAX];
	struct text text = { };
	int length = snprintf(start, sizeof(start), "%s: %s", name, outcome->summary);

	if (outcome->lengths[STREAM_ERRORS])
		start[length++] = ';';
	text_add(&text, start, length, TEXT_PLAIN);
	outcome_add_text(outcome, STREAM_ERRORS, TEXT_PLAIN, &text);
	text_join(&text, 1);
	outcome_spell_line(&text.lines[0], string, size);
	text_free(&text);
}
