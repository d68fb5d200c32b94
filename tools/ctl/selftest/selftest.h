/* SPDX-License-Identifier: GPL-2.0 */
/* What the steps of the command "selftest" share. */
#ifndef MTXORBCTL_SELFTEST_H
#define MTXORBCTL_SELFTEST_H

#include "lib/lib.h"
#include "lib/trace.h"

/* In rising order of badness: a step's result is the worst of its parts. */
enum result { ABSENT, NOT_TRIED, PASSED, UNANSWERED, FAILED };

struct selftest {
	struct display display;
	int fd;
	unsigned int columns;
	unsigned int rows;
	bool try_outputs;
	/* What the running step has to add to its result */
	char detail[VALUE_SIZE];
	/* The settings that the answers call for, each as " name=value" */
	char to_keep[VALUE_SIZE];
};

/* ask.c */
enum result worst(enum result a, enum result b);
enum result explain(struct selftest *test, enum result result, const char *detail);
enum result fail(struct selftest *test, int error);
bool reads(const struct selftest *test, const char *attribute, const char *wanted);
int read_answer(void);
enum result ask(const char *question);
int put(const struct selftest *test, const char *text, size_t length);
enum result show_and_ask(struct selftest *test, const char *text, const char *question);

/* glass.c */
enum result test_screen(struct selftest *test);
enum result test_glyphs(struct selftest *test);
enum result test_bars(struct selftest *test);
enum result test_font(struct selftest *test);
enum result test_scrolling(struct selftest *test);
enum result test_dimming(struct selftest *test);
enum result test_light(struct selftest *test);

/* pins.c */
enum result test_keys(struct selftest *test);
enum result test_outputs(struct selftest *test);

#endif /* MTXORBCTL_SELFTEST_H */
