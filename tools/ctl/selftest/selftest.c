// SPDX-License-Identifier: GPL-2.0
/*
 * The self-test as a whole. Mostly, only the person in front of a module can see
 * whether it obeys, so steps ask. Questions go to stderr and the report to stdout.
 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "selftest/selftest.h"

static const char * const result_names[] = {
	[ABSENT] = "not on this model",
	[NOT_TRIED] = "not tried",
	[PASSED] = "ok",
	[UNANSWERED] = "not answered",
	[FAILED] = "FAILED",
};

static const struct step {
	const char *name;
	enum result (*run)(struct selftest *test);
	/* It tests firmware that goes unused where the driver draws every pixel. */
	bool needs_characters;
} steps[] = {
	{ "screen", test_screen, false },
	{ "glyphs", test_glyphs, true },
	{ "light", test_light, false },
	{ "keys", test_keys, false },
	{ "outputs", test_outputs, false },
	{ "bars", test_bars, true },
	{ "rom_font", test_font, true },
	{ "scrolling", test_scrolling, true },
	{ "dimming", test_dimming, true },
	{ "leds", test_leds, false },
};

static enum result run_steps(struct selftest *test, FILE *report)
{
	enum result overall = PASSED;

	for (const struct step *step = steps; step < steps + ARRAY_SIZE(steps); step++) {
		enum result result;

		memset(test->detail, 0, sizeof(test->detail));
		if (step->needs_characters && test->is_graphic)
			result = ABSENT;
		else if (interrupted)
			result = UNANSWERED;
		else
			result = step->run(test);
		overall = worst(overall, result);

		fprintf(report, "%-20s %s", step->name, result_names[result]);
		if (*test->detail)
			fprintf(report, ": %s", test->detail);
		fputc('\n', report);
	}
	return overall;
}

/* Our page does not save a boot message, nor any text from a second attach. */
static void restore_screen(const struct selftest *test, const char *screen, size_t length)
{
	char now[TEXT_SIZE];
	const char *end;

	if (display_read_screen(&test->display, now) == length && !memcmp(now, screen, length))
		return;
	dprintf(test->fd, "\f");
	for (unsigned int row = 0; (end = memchr(screen, '\n', length)); row++) {
		dprintf(test->fd, "\033[Lx0y%u;", row);
		put(test, screen, end - screen);
		length -= end + 1 - screen;
		screen = end + 1;
	}
	dprintf(test->fd, "\033[H");
}

static void print_report(const struct selftest *test, const char *results)
{
	const struct display *display = &test->display;
	struct utsname system;
	char text[TEXT_SIZE];

	uname(&system);
	printf("mtxorbctl " VERSION " selftest of %s\n", display->name);
	printf("%-20s %s %s\n", "kernel", system.release, system.machine);
	if (read_text(MODULE_DIR "/version", text, sizeof(text)) > 0)
		printf("%-20s %s\n", "driver", text);
	print_attributes(display);
	printf("\n%s\n", results);

	if (*test->earlier_counters)
		printf("Before the screen was read back:\n%s\n\nSince:\n", test->earlier_counters);
	read_counters(display, text);
	puts(text);
}

static void print_settings_to_keep(const struct selftest *test)
{
	if (!*test->to_keep) {
		puts("\nSettings to keep: none");
		return;
	}
	printf("\nSettings to keep:%s\n", test->to_keep);
	printf("sudo mtxorbctl set --keep %s%s\n", test->display.name, test->to_keep);
}

/* Prints the report, and returns whether every step has passed. */
bool selftest_run(const struct display *display, bool try_outputs)
{
	char screen[TEXT_SIZE], pages[VALUE_SIZE], results[TEXT_SIZE];
	FILE *report = fmemopen(results, sizeof(results), "w");
	struct selftest test = { .display = *display, .try_outputs = try_outputs };
	enum result overall;
	sigset_t signals;
	size_t length;

	if (!report)
		die("out of memory; free some and try again");
	test.columns = display_get_number(&test.display, "columns");
	test.rows = display_get_number(&test.display, "rows");
	test.is_graphic = reads(&test, "firmware_family", "graphic");
	length = display_read_screen(&test.display, screen);
	display_get(&test.display, "pages", pages);

	/* The key step polls the descriptor, so no answer may hide in a buffer. */
	setvbuf(stdin, NULL, _IONBF, 0);
	catch_signals(&signals);
	trace_start(&test.display);
	open_own_page(&test);
	overall = run_steps(&test, report);
	/* The report is for others to read, so the owner's own text stays out of it. */
	trace_stop();
	/* A new file has no page, and the mode in which the screen was read. */
	close(test.fd);
	test.fd = display_open(&test.display, O_WRONLY);
	/* What we read was somebody's page, if there was one. */
	if (!*pages)
		restore_screen(&test, screen, length);

	fclose(report);
	print_report(&test, results);
	trace_print();
	print_settings_to_keep(&test);
	return overall == PASSED;
}
