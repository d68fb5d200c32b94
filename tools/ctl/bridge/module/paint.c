// SPDX-License-Identifier: GPL-2.0
/*
 * The whole picture, in the language of /dev/mtxorbN. The driver sends only
 * what differs. All writers share the display's mode, so the bridge leaves it
 * alone, and writes what means the same in both.
 */
#include <stdio.h>
#include <string.h>

#include "bridge/module/module.h"

#define CTRL_Z	0x1a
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

/* Text mode takes these three codes for ASCII, so they are given as what the font has there. */
static const char *a00_spelling(uint8_t code)
{
	switch (code) {
	case 0x5c:
		return "\u00a5";
	case 0x7e:
		return "\u2192";
	case 0x7f:
		return "\u2190";
	default:
		return NULL;
	}
}

/* In a run of text, these codes could continue a character of UTF-8, or look like UTF-16. */
static bool must_start_a_run(uint8_t code)
{
	return !code || (code & 0xc0) == 0x80;
}

static char *paint_text(char *out, const struct bridge_screen *screen, unsigned int y,
			bool spell_as_a00)
{
	for (unsigned int x = 0; x < screen->columns; x++) {
		const struct bridge_cell *cell = &screen->cells[y][x];
		uint8_t code = cell->kind == CELL_TEXT ? cell->value : ' ';

		if (!x || must_start_a_run(code))
			out = go_to(out, x, y);
		if (spell_as_a00 && a00_spelling(code))
			out = stpcpy(out, a00_spelling(code));
		else
			*out++ = code == ESC || code == CTRL_Z ? ' ' : code;
	}
	return out;
}

/* Is the cell at (@x, @y) a part of the same figure as @cell? */
static bool is_part(const struct bridge_screen *screen, unsigned int x, unsigned int y,
		    const struct bridge_cell *cell)
{
	return x < screen->columns && y < screen->rows && screen->cells[y][x].kind == cell->kind &&
	       screen->cells[y][x].origin == cell->origin;
}

/* Text may have cut a bar, so each piece of it is a bar of its own to the driver. */
static char *paint_hbar(char *out, const struct bridge_screen *screen, unsigned int x,
			unsigned int y)
{
	const struct bridge_cell *cell = &screen->cells[y][x];
	int step = cell->kind == CELL_BAR_LEFT ? -1 : 1;
	unsigned int pixels = 0;

	if (is_part(screen, x - step, y, cell))
		return out;

	out = go_to(out, x, y);
	for (; is_part(screen, x, y, cell); x += step)
		pixels += screen->cells[y][x].value;
	return out + sprintf(out, "\033[L%c%u;", step < 0 ? 'H' : 'h', pixels);
}

static char *paint_vbar(char *out, const struct bridge_screen *screen, unsigned int x)
{
	unsigned int y = screen->rows - 1, pixels = 0;
	const struct bridge_cell *cell = &screen->cells[y][x];

	out = go_to(out, x, y);
	for (; is_part(screen, x, y, cell); y--)
		pixels += screen->cells[y][x].value;
	return out + sprintf(out, "\033[L%c%u;", cell->kind == CELL_BAR_WIDE ? 'V' : 'v', pixels);
}

/* The driver draws a digit whole or not at all. */
static char *paint_digit(char *out, const struct bridge_screen *screen, unsigned int x)
{
	const struct bridge_cell *cell = &screen->cells[0][x];

	for (unsigned int y = 0; y < bridge_digit_rows(screen); y++)
		for (unsigned int i = 0; i < BRIDGE_DIGIT_COLUMNS; i++)
			if (!is_part(screen, x + i, y, cell))
				return out;

	out = go_to(out, x, 0);
	return out + sprintf(out, "\033[L#%u;", cell->value);
}

static char *paint_figures(char *out, const struct bridge_screen *screen, unsigned int y)
{
	for (unsigned int x = 0; x < screen->columns; x++) {
		unsigned int kind = screen->cells[y][x].kind;

		if (kind == CELL_BAR_RIGHT || kind == CELL_BAR_LEFT)
			out = paint_hbar(out, screen, x, y);
		else if ((kind == CELL_BAR_NARROW || kind == CELL_BAR_WIDE) &&
			 y + 1 == screen->rows)
			out = paint_vbar(out, screen, x);
		else if (kind == CELL_DIGIT && !y)
			out = paint_digit(out, screen, x);
	}
	return out;
}

/* @text has BRIDGE_PAINT_SIZE bytes. It may hold zeros, so mind the length that is returned. */
size_t bridge_paint(const struct bridge_screen *screen, bool spell_as_a00, char *text)
{
	char *out = paint_glyphs(stpcpy(text, "\f"), &screen->glyphs);

	/* Figures come last, because a glyph in the text would remove them. */
	for (unsigned int y = 0; y < screen->rows; y++)
		out = paint_text(out, screen, y, spell_as_a00);
	for (unsigned int y = 0; y < screen->rows; y++)
		out = paint_figures(out, screen, y);

	out = go_to(out, screen->x, screen->y);
	out = stpcpy(out, screen->underline ? "\033[LC" : "\033[Lc");
	out = stpcpy(out, screen->block ? "\033[LB" : "\033[Lb");
	return out - text;
}
