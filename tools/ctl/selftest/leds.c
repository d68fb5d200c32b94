// SPDX-License-Identifier: GPL-2.0
/* The step for a front panel's indicators. They are only lights, so it needs no --outputs. */
#include <errno.h>
#include <stdio.h>

#include "selftest/selftest.h"

#define NR_INDICATORS	3

/* Lights those of one @colour whose bits are set, with bit 0 for the top. Returns 0 or an errno. */
static int light(const struct selftest *test, const char *colour, unsigned int bits)
{
	char name[VALUE_SIZE], level[NAME_SIZE];
	int error = 0;

	for (unsigned int i = 0; i < NR_INDICATORS && !error; i++) {
		snprintf(name, sizeof(name), "%s:%s:indicator-%u/brightness", test->display.name,
			 colour, i + 1);
		snprintf(level, sizeof(level), "%u", bits >> i & 1);
		error = display_set(&test->display, name, level);
	}
	return error;
}

static enum result light_and_ask(struct selftest *test, unsigned int green, unsigned int red,
				 const char *question)
{
	int error = light(test, "green", green);

	if (!error)
		error = light(test, "red", red);
	if (error == EBUSY)
		return explain(test, NOT_TRIED, "a program has their outputs");
	if (error)
		return fail(test, error);
	return show_and_ask(test, "\fLEDs", question);
}

static enum result look_at_leds(struct selftest *test)
{
	enum result result = light_and_ask(test, 0, 0, "Are the three LEDs dark?");

	if (result != PASSED)
		return result;
	result = light_and_ask(test, 0x5, 0x6, "Are they green, red and yellow, from the top?");
	if (result == FAILED && !*test->detail)
		return explain(test, FAILED, "other colours");
	return result;
}

enum result test_leds(struct selftest *test)
{
	struct snapshot snapshot = { };
	char first[VALUE_SIZE];
	enum result result;

	if (!display_find_in_child(&test->display, "*:indicator-1", "brightness", first))
		return ABSENT;
	if (feof(stdin))
		return UNANSWERED;

	snapshot_leds(&snapshot, &test->display, "*:indicator-*");
	result = look_at_leds(test);
	if (result == FAILED && !*test->detail)
		result = try_switched(test, "leds_inverted", look_at_leds);
	snapshot_restore(&snapshot, &test->display);
	return result;
}
