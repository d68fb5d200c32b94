// SPDX-License-Identifier: GPL-2.0
/* What the self-test's steps use: its page, its questions, and the results of the answers. */
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/mtxorb.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#include "selftest/selftest.h"

enum result worst(enum result a, enum result b)
{
	return MAX(a, b);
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
	if (write(test->fd, text, length) < 0 || fsync(test->fd))
		return errno;
	return 0;
}

enum result show_and_ask(struct selftest *test, const char *text, const char *question)
{
	int error = put(test, text, strlen(text));

	if (error)
		return fail(test, error);
	return ask(question);
}

void keep(struct selftest *test, const char *attribute, const char *value)
{
	size_t length = strlen(test->to_keep);
	const char *quote = "";

	if (strchr(value, ' '))
		quote = "'";
	snprintf(test->to_keep + length, TEXT_SIZE - length, " %s=%s%s%s", attribute, quote, value,
		 quote);
}

/* The look has failed: repeats it with another @value, and keeps that if it helps. */
enum result try_setting(struct selftest *test, const char *attribute, const char *value,
			enum result (*look)(struct selftest *test))
{
	char before[VALUE_SIZE];
	enum result result;

	if (!display_get(&test->display, attribute, before) ||
	    display_set(&test->display, attribute, value))
		return FAILED;
	result = look(test);
	display_set(&test->display, attribute, before);
	if (result == PASSED) {
		keep(test, attribute, value);
		snprintf(test->detail, VALUE_SIZE, "with %s=%s", attribute, value);
	}
	return result;
}

/* The same, with a switch the other way. */
enum result try_switched(struct selftest *test, const char *attribute,
			 enum result (*look)(struct selftest *test))
{
	if (reads(test, attribute, "1"))
		return try_setting(test, attribute, "0", look);
	return try_setting(test, attribute, "1", look);
}

/* Ours is then in front of a running panel, and leaves the user's text, glyphs and modes alone. */
void open_own_page(struct selftest *test)
{
	test->fd = display_open(&test->display, O_RDWR);
	if (ioctl(test->fd, MTXORB_IOC_TEXT))
		display_die(&test->display, "open", errno);
	dprintf(test->fd, OPEN_PAGE);
}

/* @text has TEXT_SIZE bytes. It gets the driver's counters, or why it cannot have them. */
void read_counters(const struct display *display, char *text)
{
	char path[PATH_MAX];
	ssize_t length;

	snprintf(path, sizeof(path), "/sys/kernel/debug/mtxorb/%s/counters", display->name);
	length = read_text(path, text, TEXT_SIZE);
	if (length < 0)
		sprintf(text, "No counters (%s): they need root and debugfs.", strerror(-length));
}
