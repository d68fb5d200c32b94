// SPDX-License-Identifier: GPL-2.0
/* Reads a script's first lines: its "# mtxorb:" words, and whether the kernel can start it. */
#include <elf.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>

#include "panel/header.h"

#define BYTE_ORDER_MARK	"\ufeff"
#define BLANKS		" \t\r"
#define TAG		"mtxorb"

static const struct {
	const char *words;
	struct header usual;
} kinds[] = {
	[SCRIPT_SCREEN] = { "every=, timeout= or user=", { .every = 2, .timeout = 5 } },
	/* Most monitoring plug-ins give up by themselves after ten seconds, and say why. */
	[SCRIPT_CHECK] = { "every=, timeout= or user=", { .every = 60, .timeout = 30 } },
	/* An action may wait for its user, in dialogs of its own. */
	[SCRIPT_ACTION] = { "confirm=, timeout= or user=",
			    { .timeout = 600, .wants_root = true, .confirms = true } },
};

static bool begins_with(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

static void refuse(struct header *header, const char *fault, const char *cure)
{
	header->fault = fault;
	snprintf(header->cure, sizeof(header->cure), "%s", cure);
}

/* The value of a @word that reads "@key=value", or NULL for any other word */
static const char *value_of(const char *word, const char *key)
{
	size_t length = strlen(key);

	if (strncasecmp(word, key, length) || word[length] != '=')
		return NULL;
	return word + length + 1;
}

/* This and the next two return NULL, or what they would take in place of the @value. */
static const char *take_seconds(const char *value, unsigned int *seconds)
{
	unsigned long number = strtoul(value, NULL, 10);

	if (value[strspn(value, "0123456789")] || number < 1 || number > HEADER_SECONDS)
		return "whole seconds, from 1 to 86400";
	*seconds = number;
	return NULL;
}

static const char *take_user(const char *value, bool *wants_root)
{
	if (strcmp(value, "root") && strcmp(value, "nobody"))
		return "root or nobody";
	*wants_root = !strcmp(value, "root");
	return NULL;
}

static const char *take_switch(const char *value, bool *is_on)
{
	int answer = parse_switch(value);

	if (answer < 0)
		return "yes or no";
	*is_on = answer;
	return NULL;
}

static void take_word(struct header *header, enum script_kind kind, const char *word)
{
	const char *every = value_of(word, "every"), *timeout = value_of(word, "timeout");
	const char *user = value_of(word, "user"), *confirm = value_of(word, "confirm");
	const char *wanted = kinds[kind].words;

	if (every && kind != SCRIPT_ACTION) {
		wanted = take_seconds(every, &header->every);
		header->gives_every = !wanted;
	} else if (confirm && kind == SCRIPT_ACTION) {
		wanted = take_switch(confirm, &header->confirms);
	} else if (timeout) {
		wanted = take_seconds(timeout, &header->timeout);
	} else if (user) {
		wanted = take_user(user, &header->wants_root);
	}
	if (!wanted)
		return;
	header->fault = "Bad # mtxorb: line";
	snprintf(header->cure, sizeof(header->cure), "'%.40s': give %s", word, wanted);
}

/* Returns what follows "# mtxorb:", or NULL. Some languages start a comment with // or --. */
static char *words_of(char *line)
{
	size_t marks;

	line += strspn(line, BLANKS);
	marks = strspn(line, "#/-");
	line += marks;
	line += strspn(line, BLANKS);
	if (!marks || strncasecmp(line, TAG ":", strlen(TAG ":")))
		return NULL;
	return line + strlen(TAG ":");
}

/* "# mtxorb: shows the weather" is only a comment, but "# mtxorb: every 60" is a mistake. */
static bool is_prose(const char *words)
{
	static const char * const keys[] = { "every", "timeout", "user", "confirm", NULL };
	char first[NAME_SIZE];

	words += strspn(words, BLANKS);
	snprintf(first, sizeof(first), "%.*s", (int)strcspn(words, BLANKS ":"), words);
	return !strchr(words, '=') && !is_among(first, keys);
}

static void take_words(struct header *header, enum script_kind kind, char *words)
{
	char *rest, *word;

	if (is_prose(words))
		return;
	word = strtok_r(words, BLANKS, &rest);
	while (word && *word != '#' && !header->fault) {
		take_word(header, kind, word);
		word = strtok_r(NULL, BLANKS, &rest);
	}
}

/* @bytes are the start of the file. A compiled program has no header, and gets the usual one. */
void header_parse(struct header *header, enum script_kind kind, const char *bytes, size_t length)
{
	char text[HEADER_BYTES + 1] = "", *rest = text;

	*header = kinds[kind].usual;
	memcpy(text, bytes, MIN(length, HEADER_BYTES));
	if (begins_with(text, BYTE_ORDER_MARK))
		refuse(header, "Saved with a BOM", "Remove it with dos2unix");
	else if (begins_with(text, "\xff\xfe") || begins_with(text, "\xfe\xff"))
		refuse(header, "Saved as UTF-16", "Convert it with dos2unix");
	if (!begins_with(text, "#!"))
		return;
	/* The kernel would take the CR for a part of the interpreter's name or option. */
	if (text[strcspn(text, "\r\n")] == '\r')
		refuse(header, "Saved with CR LF", "Convert it with dos2unix");

	for (int number = 0; number < HEADER_LINES && rest && !header->fault; number++) {
		char *words = words_of(strsep(&rest, "\n"));

		/* Half of "every=600" must not count. */
		if (words && !rest && length > HEADER_BYTES)
			refuse(header, "Bad # mtxorb: line", "Move it into the first 4 KiB");
		else if (words)
			take_words(header, kind, words);
	}
}

/* A file that cannot be read gets the usual header, and fails when it is started. */
void header_read(struct header *header, enum script_kind kind, const char *path)
{
	/* Room to tell that more follows, even if read_text() drops a last newline */
	char bytes[HEADER_BYTES + 3];
	ssize_t length = read_text(path, bytes, sizeof(bytes));
	struct stat file;

	header_parse(header, kind, bytes, MAX(length, 0));
	if (!header->fault && !stat(path, &file) && !(file.st_mode & 0111))
		refuse(header, "Not executable", "Run chmod 755 on it");
}

/* Tells a program that lacks its run bit from a note or a file of data. */
bool header_is_of_program(const char *path)
{
	char start[NAME_SIZE];

	read_text(path, start, sizeof(start));
	return begins_with(start, "#!") || begins_with(start, BYTE_ORDER_MARK "#!") ||
	       begins_with(start, ELFMAG);
}
