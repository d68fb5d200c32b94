// SPDX-License-Identifier: GPL-2.0
/* The self-test's questions, and the results that come of the answers. */
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "selftest/selftest.h"

enum result worst(enum result a, enum result b)
{
	return a > b ? a : b;
}

enum result explain(struct selftest *test, enum result result, const char *detail)
{
	snprintf(test->detail, sizeof(test->detail), "%s", detail);
	return result;
}

enum result fail(struct selftest *test, int error)
{
	return explain(test, FAILED, strerror(error));
}

bool reads(const struct selftest *test, const char *attribute, const char *wanted)
{
	char value[VALUE_SIZE];

	return display_get(&test->display, attribute, value) && !strcmp(value, wanted);
}

/* Returns the first letter of a line of input, or EOF. */
int read_answer(void)
{
	int first = getchar(), next = first;

	while (next != '\n' && next != EOF)
		next = getchar();
	return tolower(first);
}

enum result ask(const char *question)
{
	while (!interrupted) {
		fprintf(stderr, "%s [y/n] ", question);
		switch (read_answer()) {
		case 'y':
			return PASSED;
		case 'n':
			return FAILED;
		case EOF:
			fputc('\n', stderr);
			return UNANSWERED;
		}
	}
	return UNANSWERED;
}

/* Returns 0 or an errno. */
int put(const struct selftest *test, const char *text, size_t length)
{
	return write(test->fd, text, length) < 0 || fsync(test->fd) ? errno : 0;
}

enum result show_and_ask(struct selftest *test, const char *text, const char *question)
{
	int error = put(test, text, strlen(text));

	return error ? fail(test, error) : ask(question);
}
