// SPDX-License-Identifier: GPL-2.0
/* The step "screen" on a graphic module: the driver draws a pattern, and we read it back. */
#include <stdio.h>
#include <string.h>

#include "selftest/selftest.h"

/* A cell has a blank column on its right. */
#define CELL_PITCH	(CELL_WIDTH + 1)
#define NR_GLYPHS	8
#define SIZE_BYTES	2

/* Each glyph differs from the others, and from its own mirror image. */
static unsigned int glyph_row(unsigned int glyph, unsigned int y)
{
	return (glyph * 11 + y * 7 + glyph * y + 1) % (1 << CELL_WIDTH);
}

static unsigned int glyph_at(unsigned int column, unsigned int row)
{
	return (column + column / NR_GLYPHS + 3 * row) % NR_GLYPHS;
}

static bool is_ink(const struct selftest *test, unsigned int x, unsigned int y)
{
	unsigned int glyph = glyph_at(x / CELL_PITCH, y / CELL_HEIGHT);
	unsigned int in_cell = x % CELL_PITCH;

	/* The pixels between two cells, and those past the last cell, stay clear. */
	if (x / CELL_PITCH >= test->columns || in_cell >= CELL_WIDTH)
		return false;
	return glyph_row(glyph, y % CELL_HEIGHT) >> (CELL_WIDTH - 1 - in_cell) & 1;
}

/* Fills the screen with the glyphs, or else with blocks. Returns 0 or an errno. */
static int fill(const struct selftest *test, bool with_glyphs)
{
	char text[TEXT_SIZE], *end = text;

	for (unsigned int row = 0; row < test->rows; row++) {
		end += sprintf(end, "\033[Lx0y%u;", row);
		for (unsigned int column = 0; column < test->columns; column++) {
			if (with_glyphs)
				*end++ = glyph_at(column, row);
			else
				end = stpcpy(end, "\u2588");
		}
	}
	return put(test, text, end - text);
}

/* Over blocks, which shows whether a bitmap clears pixels too. Returns 0 or an errno. */
static int draw_pattern(const struct selftest *test)
{
	int error;

	for (unsigned int glyph = 0; glyph < NR_GLYPHS; glyph++) {
		dprintf(test->fd, "\033[LG%u", glyph);
		for (unsigned int y = 0; y < CELL_HEIGHT; y++)
			dprintf(test->fd, "%02x", glyph_row(glyph, y));
		dprintf(test->fd, ";");
	}
	error = fill(test, false);
	if (error)
		return error;
	return fill(test, true);
}

/*
 * Some manuals have the width and the height before the pixels, and some do not.
 * A row of cells has a byte for each pixel of the width, so the length tells.
 * Returns the width, or 0 if @reply is no screen of ours.
 */
static unsigned int find_pixels(const struct selftest *test, const unsigned char **reply,
				size_t length)
{
	unsigned int width = length / test->rows;

	if (width / CELL_PITCH != test->columns)
		return 0;
	if (length % test->rows == 0)
		return width;
	if (length % test->rows != SIZE_BYTES || (*reply)[0] != width ||
	    (*reply)[1] != test->rows * CELL_HEIGHT)
		return 0;
	*reply += SIZE_BYTES;
	return width;
}

/* NOT_TRIED, with the reason, leaves it to the owner's eyes. */
enum result read_screen_back(struct selftest *test)
{
	const char *obstacle = why_not_borrow(test);
	unsigned int width, total, wrong = 0;
	unsigned char reply[TEXT_SIZE];
	const unsigned char *pixels = reply;
	size_t length;
	int error;

	if (obstacle) {
		snprintf(test->detail, VALUE_SIZE, "not read back; %s", obstacle);
		return NOT_TRIED;
	}
	fputs("Reading the screen back. Touch no key for a moment.\n", stderr);
	error = draw_pattern(test);
	if (error)
		return fail(test, error);

	length = borrow_pixels(test, reply, test->columns * CELL_PITCH * test->rows);
	width = find_pixels(test, &pixels, length);
	if (!width) {
		snprintf(test->detail, VALUE_SIZE, "not read back; the %zu bytes %s", length,
			 "that the module sent are no screen");
		return NOT_TRIED;
	}

	total = width * test->rows * CELL_HEIGHT;
	for (unsigned int i = 0; i < total; i++)
		wrong += (pixels[i / 8] >> (7 - i % 8) & 1) != is_ink(test, i % width, i / width);
	snprintf(test->detail, VALUE_SIZE, "read back; %u of %u pixels are wrong", wrong, total);
	if (wrong)
		return FAILED;
	return PASSED;
}
