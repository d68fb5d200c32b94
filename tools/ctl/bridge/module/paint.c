// SPDX-License-Identifier: GPL-2.0
/*
 * The whole picture, in the language of /dev/mtxorbN in raw mode, where text is
 * ROM codes. The driver sends only what differs.
 */
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "bridge/module/screen.h"

#define ESC	0x1b

static char *go_to(char *out, unsigned int x, unsigned int y)
{
	return out + sprintf(out, "\033[Lx%uy%u;", x, y);
}

static char *paint_glyphs(char *out, const struct bridge_glyphs *glyphs)
{
	for (unsigned int slot = 0; slot < BRIDGE_GLYPHS; slot++) {
		if (!glyphs->defined[slot])
			continue;
		out += sprintf(out, "\033[LG%u", slot);
		for (unsigned int row = 0; row < BRIDGE_GLYPH_ROWS; row++)
			out += sprintf(out, "%02x", glyphs->rows[slot][row]);
		*out++ = ';';
	}
	return out;
}

/*
 * The pixels that a cell gives to a horizontal bar in that direction. Only the
 * driver knows how this font can show a full cell, so it draws those bars.
 */
static unsigned int bar_pixels(const struct bridge_screen *screen, unsigned int x, unsigned int y,
			       bool leftwards)
{
	uint8_t code;

	if (!bridge_screen_has(screen, x, y) || screen->cells[y][x].kind == CELL_DIGIT)
		return 0;

	code = screen->cells[y][x].value;
	if (code == CODE_SOLID)
		return BRIDGE_CELL_WIDTH;
	if (!bridge_figures_is_bar_piece(screen, code) || code / BAR_PIECES != leftwards)
		return 0;
	return code % BAR_PIECES + 1;
}

static char *paint_text(char *out, const struct bridge_screen *screen, unsigned int y)
{
	out = go_to(out, 0, y);
	for (unsigned int x = 0; x < screen->columns; x++) {
		const struct bridge_cell *cell = &screen->cells[y][x];
		bool is_figure = cell->kind == CELL_DIGIT || bar_pixels(screen, x, y, false) ||
				 bar_pixels(screen, x, y, true);

		if (is_figure || cell->value == ESC)
			*out++ = ' ';
		else
			*out++ = cell->value;
	}
	return out;
}

/* A bar is a run of full cells, with a partly filled one at its left or else at its right. */
static char *paint_hbars(char *out, const struct bridge_screen *screen, unsigned int y)
{
	unsigned int x = 0;

	while (x < screen->columns) {
		unsigned int at_left = bar_pixels(screen, x, y, true) % BRIDGE_CELL_WIDTH;
		unsigned int pixels = at_left, end = x;

		if (at_left)
			end++;
		for (; bar_pixels(screen, end, y, false) == BRIDGE_CELL_WIDTH; end++)
			pixels += BRIDGE_CELL_WIDTH;
		if (!at_left && bar_pixels(screen, end, y, false)) {
			pixels += bar_pixels(screen, end, y, false);
			end++;
		}

		if (at_left) {
			out = go_to(out, end - 1, y);
			out += sprintf(out, "\033[LH%u;", pixels);
		} else if (pixels) {
			out = go_to(out, x, y);
			out += sprintf(out, "\033[Lh%u;", pixels);
		}
		x = MAX(end, x + 1);
	}
	return out;
}

/* The driver draws a digit whole or not at all. */
static bool starts_whole_digit(const struct bridge_screen *screen, unsigned int x)
{
	for (unsigned int y = 0; y < bridge_digit_rows(screen); y++)
		for (unsigned int i = x; i < x + BRIDGE_DIGIT_COLUMNS; i++)
			if (!bridge_screen_has(screen, i, y) ||
			    screen->cells[y][i].kind != CELL_DIGIT ||
			    screen->cells[y][i].origin != x)
				return false;
	return true;
}

static char *paint_digits(char *out, const struct bridge_screen *screen)
{
	for (unsigned int x = 0; x < screen->columns; x++) {
		if (starts_whole_digit(screen, x)) {
			out = go_to(out, x, 0);
			out += sprintf(out, "\033[L#%u;", screen->cells[0][x].value);
		}
	}
	return out;
}

/* @text has BRIDGE_PAINT_SIZE bytes. It may hold zeros, so mind the length that is returned. */
size_t bridge_paint(const struct bridge_screen *screen, char *text)
{
	char *out = paint_glyphs(stpcpy(text, "\f"), &screen->glyphs);

	/* Figures come last, because a glyph in the text could remove them. */
	for (unsigned int y = 0; y < screen->rows; y++)
		out = paint_text(out, screen, y);
	for (unsigned int y = 0; y < screen->rows; y++)
		out = paint_hbars(out, screen, y);
	out = paint_digits(out, screen);

	out = go_to(out, screen->x, screen->y);
	out = stpcpy(out, "\033[Lc\033[Lb");
	if (screen->underline)
		out = stpcpy(out, "\033[LC");
	if (screen->block)
		out = stpcpy(out, "\033[LB");
	return out - text;
}
