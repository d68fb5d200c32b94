// SPDX-License-Identifier: GPL-2.0
/*
 * Text, glyphs and the cursor. The bridge keeps the picture because it must outlast
 * the display, and because the firmware wraps and scrolls sooner than the driver.
 */
#include <string.h>

#include "bridge/module/screen.h"

#define PIXEL_MASK	0x1f

const struct bridge_cell bridge_blank = { CELL_TEXT, ' ', 0 };

bool bridge_screen_has(const struct bridge_screen *screen, unsigned int x, unsigned int y)
{
	return x < screen->columns && y < screen->rows;
}

/* The driver's large digits need all the glyph slots, so a later use of them wins. */
static void remove_large_digits(struct bridge_screen *screen)
{
	for (unsigned int y = 0; y < screen->rows; y++) {
		for (unsigned int x = 0; x < screen->columns; x++) {
			if (screen->cells[y][x].kind == CELL_DIGIT) {
				screen->cells[y][x] = bridge_blank;
				screen->changed = true;
			}
		}
	}
}

void bridge_screen_put(struct bridge_screen *screen, unsigned int x, unsigned int y,
		       struct bridge_cell cell)
{
	if (!bridge_screen_has(screen, x, y))
		return;
	if (cell.kind != CELL_DIGIT && cell.value <= CODE_SOLID)
		remove_large_digits(screen);
	screen->cells[y][x] = cell;
	screen->changed = true;
}

static void blank_row(struct bridge_screen *screen, unsigned int y)
{
	for (unsigned int x = 0; x < BRIDGE_MAX_COLUMNS; x++)
		screen->cells[y][x] = bridge_blank;
	screen->changed = true;
}

void bridge_screen_clear(struct bridge_screen *screen)
{
	for (unsigned int y = 0; y < BRIDGE_MAX_ROWS; y++)
		blank_row(screen, y);
	bridge_screen_move(screen, 0, 0);
}

void bridge_screen_move(struct bridge_screen *screen, unsigned int x, unsigned int y)
{
	if (screen->underline || screen->block)
		screen->changed |= x != screen->x || y != screen->y;
	screen->x = x;
	screen->y = y;
}

/* The cursor runs from row to row, and from the last cell to the first. */
void bridge_screen_step(struct bridge_screen *screen, int cells)
{
	int size = screen->columns * screen->rows;
	int place = (screen->y * screen->columns + screen->x + cells + size) % size;

	bridge_screen_move(screen, place % screen->columns, place / screen->columns);
}

static void next_row(struct bridge_screen *screen)
{
	unsigned int last = screen->rows - 1;

	if (screen->y < last) {
		bridge_screen_move(screen, 0, screen->y + 1);
	} else if (screen->text.scroll) {
		memmove(screen->cells, screen->cells + 1, last * sizeof(screen->cells[0]));
		blank_row(screen, last);
		bridge_screen_move(screen, 0, last);
	} else {
		bridge_screen_move(screen, 0, 0);
	}
}

/* In the controller's memory the rows follow each other as 1, 3, 2, 4. */
static void run_on(struct bridge_screen *screen)
{
	unsigned int y = screen->y + 2;

	if (y >= screen->rows) {
		bool ends_first_half = y % 2 == 0 && screen->rows > 1;

		y = 0;
		if (ends_first_half)
			y = 1;
	}
	bridge_screen_move(screen, 0, y);
}

static void put_code(struct bridge_screen *screen, uint8_t code)
{
	if (!bridge_screen_has(screen, screen->x, screen->y))
		return;

	/* The display's controller shows the eight glyphs a second time from code 8 on. */
	if (code < 2 * BRIDGE_GLYPHS)
		code %= BRIDGE_GLYPHS;
	bridge_screen_put(screen, screen->x, screen->y, (struct bridge_cell){ CELL_TEXT, code, 0 });
	if (++screen->x < screen->columns)
		return;

	if (screen->text.wrap)
		next_row(screen);
	else if (screen->text.runs_on)
		run_on(screen);
}

static void take_as_backpack(struct bridge_screen *screen, uint8_t code)
{
	if (code == '\r') {
		for (unsigned int x = screen->x; x < screen->columns; x++)
			put_code(screen, ' ');
	} else if (code != '\n') {
		put_code(screen, code);
	}
}

void bridge_screen_text(struct bridge_screen *screen, uint8_t code)
{
	if (code == '\b') {
		bridge_screen_step(screen, -1);
		bridge_screen_put(screen, screen->x, screen->y, bridge_blank);
	} else if (screen->text.cr_ends_row) {
		take_as_backpack(screen, code);
	} else if (code == '\n') {
		next_row(screen);
	} else if (code == '\f') {
		bridge_screen_clear(screen);
	} else if (code == '\r') {
		bridge_screen_move(screen, 0, screen->y);
	} else {
		put_code(screen, code);
	}
}

void bridge_screen_define(struct bridge_screen *screen, unsigned int slot, const uint8_t *rows)
{
	struct bridge_glyphs *glyphs = &screen->glyphs;

	if (slot >= BRIDGE_GLYPHS)
		return;

	remove_large_digits(screen);
	screen->changed |= !glyphs->defined[slot];
	glyphs->defined[slot] = true;
	for (unsigned int row = 0; row < BRIDGE_GLYPH_ROWS; row++) {
		screen->changed |= glyphs->rows[slot][row] != (rows[row] & PIXEL_MASK);
		glyphs->rows[slot][row] = rows[row] & PIXEL_MASK;
	}
}
