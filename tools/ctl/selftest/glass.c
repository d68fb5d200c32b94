// SPDX-License-Identifier: GPL-2.0
/*
 * The self-test's steps for what shows on the glass. Where modules differ and
 * cannot be asked, a step tries each way and notes the setting that was right.
 */
#include <errno.h>
#include <linux/mtxorb.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "selftest/selftest.h"

#define LOWEST_BLOCK	"\u2581"

static enum result look_at_screen(struct selftest *test)
{
	char text[TEXT_SIZE] = "\f", *end = text + 1;

	for (unsigned int row = 0; row < test->rows; row++) {
		end += sprintf(end, "\033[Lx0y%u;", row);
		memset(end, '-', test->columns);
		end[0] = '1' + row;
		end[test->columns - 1] = '1' + row;
		end += test->columns;
	}
	return show_and_ask(test, text, "Does every row begin and end with its number?");
}

enum result test_screen(struct selftest *test)
{
	enum result result = NOT_TRIED;

	if (test->is_graphic)
		result = read_screen_back(test);
	if (result == NOT_TRIED)
		result = look_at_screen(test);
	return result;
}

/* A model that has no glyphs shows, and reads back, ASCII in place of a block. */
static bool has_glyphs(const struct selftest *test)
{
	char screen[TEXT_SIZE] = "";

	dprintf(test->fd, "\f" LOWEST_BLOCK);
	if (pread(test->fd, screen, strlen(LOWEST_BLOCK), 0) < 0)
		display_die(&test->display, "read", errno);
	return !strncmp(screen, LOWEST_BLOCK, strlen(LOWEST_BLOCK));
}

enum result test_glyphs(struct selftest *test)
{
	if (!has_glyphs(test))
		return ABSENT;
	return show_and_ask(test, "\f\u2581\u2582\u2583\u2584\u2585\u2586\u2587",
			    "Does the first row show seven rising steps?");
}

/* Each bar is full at first, to show that it leaves nothing behind when it shrinks. */
static enum result shrink_and_ask(struct selftest *test, const char *full, const char *shrunk,
				  const char *question)
{
	int error = put(test, full, strlen(full));

	if (error)
		return fail(test, error);
	return show_and_ask(test, shrunk, question);
}

enum result test_bars(struct selftest *test)
{
	unsigned int width = test->columns * CELL_WIDTH, height = test->rows * CELL_HEIGHT;
	char full[VALUE_SIZE], shrunk[VALUE_SIZE];
	enum result across, up;

	if (!has_glyphs(test))
		return ABSENT;

	sprintf(full, "\f\033[Lh%u;", width);
	sprintf(shrunk, "\033[Lh%u;", width / 2);
	across = shrink_and_ask(test, full, shrunk,
				"Is there one bar, from the left edge to the middle?");

	sprintf(full, "\f");
	shrunk[0] = '\0';
	for (unsigned int bar = 0; bar < 4; bar++) {
		sprintf(full + strlen(full), "\033[Lx%u;\033[LV%u;", bar, height);
		sprintf(shrunk + strlen(shrunk), "\033[Lx%u;\033[LV%u;", bar,
			height * (bar + 1) / 4);
	}
	up = shrink_and_ask(test, full, shrunk, "Are there four upright bars, in rising steps?");

	if (!*test->detail && across == FAILED && up != FAILED)
		return explain(test, FAILED, "horizontal");
	if (!*test->detail && up == FAILED && across != FAILED)
		return explain(test, FAILED, "vertical");
	return worst(across, up);
}

/*
 * Each font's codes for three umlauts and the degree sign. The VFDs' font has
 * much of A00 in it, so A00 comes last.
 */
static const struct font {
	const char *name;
	const char *codes;
	const char *question;
	bool is_on_lcds;
} fonts[] = {
	{ "european", "\f\x8e\x99\x9a\xb2",
	  "Does it show \u00c4\u00d6\u00dc\u00b0 (capital A, O, U with dots; degree)?", true },
	{ "vfd", "\f\x80\x86\x8a\xdf",
	  "Does it show \u00c4\u00d6\u00dc\u00b0 now?", false },
	{ "a00", "\f\xe1\xef\xf5\xdf",
	  "Does it show \u00e4\u00f6\u00fc\u00b0 (small a, o, u with dots; degree)?", true },
};

enum result test_font(struct selftest *test)
{
	bool is_lcd = display_has(&test->display, "contrast");
	enum result result = FAILED;

	if (ioctl(test->fd, MTXORB_IOC_RAW))
		return fail(test, errno);

	for (const struct font *font = fonts; font < fonts + ARRAY_SIZE(fonts); font++) {
		if (is_lcd && !font->is_on_lcds)
			continue;
		result = show_and_ask(test, font->codes, font->question);
		if (result == PASSED) {
			keep(test, "font", font->name);
			explain(test, PASSED, font->name);
		}
		if (result != FAILED || *test->detail)
			break;
	}
	dprintf(test->fd, "\f");
	ioctl(test->fd, MTXORB_IOC_TEXT);

	/* A font that we have no table for is no fault: the driver draws what it needs. */
	if (result == FAILED && !*test->detail) {
		if (!reads(test, "font", "auto"))
			keep(test, "font", "auto");
		return explain(test, PASSED, "unknown");
	}
	return result;
}

/* Sends a log line by line, so that the driver has the module scroll where it may. */
static enum result look_at_scrolling(struct selftest *test)
{
	unsigned int lines = test->rows + 2;
	char line[VALUE_SIZE] = "\r", question[VALUE_SIZE];
	enum result result;
	int error = 0;

	dprintf(test->fd, "\f\033[LS");
	for (unsigned int i = 0; i < lines && !error; i++) {
		memset(line + 1, 'A' + i, test->columns - 1);
		error = put(test, line, test->columns);
		line[0] = '\n';
	}
	sprintf(question, "Is there one letter in each row, from C at the top to %c?",
		'A' + lines - 1);
	if (error)
		result = fail(test, error);
	else
		result = ask(question);
	dprintf(test->fd, "\033[Ls");
	return result;
}

static enum result look_at_redrawn_scrolling(struct selftest *test)
{
	/* After a scroll that went wrong, the glass is not as the driver thinks. */
	display_set(&test->display, "refresh", "1");
	return look_at_scrolling(test);
}

enum result test_scrolling(struct selftest *test)
{
	enum result result = look_at_scrolling(test);

	if (result != FAILED || *test->detail)
		return result;
	if (reads(test, "hardware_scroll", "1"))
		result = try_switched(test, "hardware_scroll", look_at_redrawn_scrolling);
	if (result != PASSED)
		display_set(&test->display, "refresh", "1");
	return result;
}

static enum result light_and_ask(struct selftest *test, const char *level, const char *question)
{
	int error = display_set(&test->display, "brightness", level);

	if (error)
		return fail(test, error);
	return ask(question);
}

static enum result look_at_dimming(struct selftest *test)
{
	char full[VALUE_SIZE];
	enum result result;

	display_get(&test->display, "max_brightness", full);
	result = light_and_ask(test, "1", "Note how bright the display is. Is it lit?");
	if (result != PASSED)
		return result;
	return light_and_ask(test, full, "Has it become brighter?");
}

/* VFDs differ in which end of their scale is the bright one. */
enum result test_dimming(struct selftest *test)
{
	char before[VALUE_SIZE];
	enum result result;

	if (!display_has(&test->display, "brightness_inverted") ||
	    !display_get(&test->display, "brightness", before))
		return ABSENT;

	dprintf(test->fd, "\fBrightness");
	result = look_at_dimming(test);
	if (result == FAILED && !*test->detail)
		result = try_switched(test, "brightness_inverted", look_at_dimming);
	display_set(&test->display, "brightness", before);
	return result;
}

enum result test_light(struct selftest *test)
{
	const char *question = "Is the light at its brightest?";
	char before[VALUE_SIZE], full[VALUE_SIZE];
	enum result result;

	if (!display_get(&test->display, "brightness", before) ||
	    !display_get(&test->display, "max_brightness", full))
		return ABSENT;
	/* How bright a VFD is now is the matter of the step "dimming". */
	if (display_has(&test->display, "brightness_inverted"))
		question = "Is the light on?";
	result = light_and_ask(test, "0", "Is the light off?");
	result = worst(result, light_and_ask(test, full, question));
	display_set(&test->display, "brightness", before);
	return result;
}
