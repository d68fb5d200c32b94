// SPDX-License-Identifier: GPL-2.0
/*
 * The command "selftest". Mostly, only the person in front of a module can see
 * whether it obeys, so steps ask. Questions go to stderr and the report to stdout.
 */
#include <fcntl.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "cmd/cmd.h"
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
		else
			result = interrupted ? UNANSWERED : step->run(test);
		overall = worst(overall, result);
		fprintf(report, "%-20s %s%s%s\n", step->name, result_names[result],
			*test->detail ? ": " : "", test->detail);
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
	if (read_text("/sys/module/mtxorb/version", text, sizeof(text)) > 0)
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
	printf("\nSettings to keep:%s\n", *test->to_keep ? test->to_keep : " none");
	if (*test->to_keep)
		printf("sudo mtxorbctl set --keep %s%s\n", test->display.name, test->to_keep);
}

static void parse_options(struct selftest *test, int argc, char **argv)
{
	static const struct option known[] = { { "outputs", no_argument, NULL, 1 }, { } };
	int option;

	while ((option = getopt_long(argc, argv, ":", known, NULL)) != -1) {
		if (option != 1)
			die_bad_option(option, argv);
		test->try_outputs = true;
	}
	if (argc - optind > 1)
		die_usage("selftest takes one display");
	test->display = display_find(argv[optind]);
}

int cmd_selftest(int argc, char **argv)
{
	char screen[TEXT_SIZE], pages[VALUE_SIZE], results[TEXT_SIZE];
	FILE *report = fmemopen(results, sizeof(results), "w");
	struct selftest test = { };
	enum result overall;
	sigset_t signals;
	size_t length;

	if (!report)
		die("out of memory; free some and try again");
	parse_options(&test, argc, argv);
	test.columns = display_get_number(&test.display, "columns");
	test.rows = display_get_number(&test.display, "rows");
	test.is_graphic = reads(&test, "firmware_family", "graphic");
	length = display_read_screen(&test.display, screen);
	display_get(&test.display, "pages", pages);

	/* The key step polls the descriptor, so no answer may hide in a buffer. */
	setvbuf(stdin, NULL, _IONBF, 0);
	catch_signals(&signals);
	test.is_traced = !trace_start(&test.display);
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
	return overall == PASSED ? EXIT_SUCCESS : EXIT_FAILURE;
}
