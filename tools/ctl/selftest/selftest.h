/* SPDX-License-Identifier: GPL-2.0 */
/* What the steps of the command "selftest" share. */
#ifndef MTXORBCTL_SELFTEST_H
#define MTXORBCTL_SELFTEST_H

#include "config/config.h"
#include "lib/lib.h"
#include "selftest/trace.h"

#define CELL_WIDTH	5
#define CELL_HEIGHT	8

/* In rising order of badness: a step's result is the worst of its parts. */
enum result { ABSENT, NOT_TRIED, PASSED, UNANSWERED, FAILED };

struct selftest {
	struct display display;
	int fd;
	unsigned int columns;
	unsigned int rows;
	bool is_graphic;
	/* The keypad has sent a byte, whether or not the driver took it for a key. */
	bool keypad_has_sent;
	bool try_outputs;
	/* What the running step has to add to its result */
	char detail[VALUE_SIZE];
	/* The settings that the answers call for, each as " name=value" */
	char to_keep[TEXT_SIZE];
	/* The driver's counters up to a second attach, which starts them again */
	char earlier_counters[TEXT_SIZE];
};

struct snapshot {
	struct noted_attribute *attributes;
	size_t count;
	struct keymap keymap;
};

/* selftest.c */
bool selftest_run(const struct display *display, bool try_outputs);

/* ask.c */
enum result worst(enum result a, enum result b);
enum result explain(struct selftest *test, enum result result, const char *detail);
enum result fail(struct selftest *test, int error);
bool reads(const struct selftest *test, const char *attribute, const char *wanted);
int read_answer(void);
enum result ask(const char *question);
int put(const struct selftest *test, const char *text, size_t length);
enum result show_and_ask(struct selftest *test, const char *text, const char *question);
void keep(struct selftest *test, const char *attribute, const char *value);
enum result try_setting(struct selftest *test, const char *attribute, const char *value,
			enum result (*look)(struct selftest *test));
enum result try_switched(struct selftest *test, const char *attribute,
			 enum result (*look)(struct selftest *test));
void open_own_page(struct selftest *test);
void read_counters(const struct display *display, char *text);

/* snapshot.c; a snapshot starts out zeroed, and restoring it frees it. */
void snapshot_leds(struct snapshot *snapshot, const struct display *display, const char *pattern);
void snapshot_all(struct snapshot *snapshot, const struct display *display);
void snapshot_restore(struct snapshot *snapshot, const struct display *display);

/* borrow.c */
const char *why_not_borrow(const struct selftest *test);
size_t borrow_pixels(struct selftest *test, unsigned char *reply, size_t least);

/* pixels.c */
enum result read_screen_back(struct selftest *test);

/* glass.c */
enum result test_screen(struct selftest *test);
enum result test_glyphs(struct selftest *test);
enum result test_bars(struct selftest *test);
enum result test_font(struct selftest *test);
enum result test_scrolling(struct selftest *test);
enum result test_dimming(struct selftest *test);
enum result test_light(struct selftest *test);

/* keys.c, leds.c and outputs.c */
enum result test_keys(struct selftest *test);
enum result test_leds(struct selftest *test);
enum result test_outputs(struct selftest *test);

#endif /* MTXORBCTL_SELFTEST_H */
