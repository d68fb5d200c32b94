// SPDX-License-Identifier: GPL-2.0
/* The step for a front panel's indicators. They are only lights, so it needs no --outputs. */
#include <errno.h>
#include <stdio.h>

#include "selftest/selftest.h"

#define NR_INDICATORS	3

/* Lights the halves whose bits are set, with bit 0 for the top indicator. */
static enum result light_and_ask(struct selftest *test, unsigned int green, unsigned int red,
				 const char *question)
{
	char name[VALUE_SIZE];
	int error = 0;

	for (unsigned int i = 0; i < 2 * NR_INDICATORS && !error; i++) {
		snprintf(name, sizeof(name), "%s:%s:indicator-%u/brightness", test->display.name,
			 i % 2 ? "red" : "green", i / 2 + 1);
		error = display_set(&test->display, name,
				    (i % 2 ? red : green) >> i / 2 & 1 ? "1" : "0");
	}
	if (error == EBUSY)
		return explain(test, NOT_TRIED, "a program has their outputs");
	return error ? fail(test, error) : show_and_ask(test, "\fLEDs", question);
}

static enum result look_at_leds(struct selftest *test)
{
	enum result result = light_and_ask(test, 0, 0, "Are the three LEDs dark?");

	if (result != PASSED)
		return result;
	result = light_and_ask(test, 0x5, 0x6, "Are they green, red and yellow, from the top?");
	return result == FAILED && !*test->detail ? explain(test, FAILED, "other colours") : result;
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
