// SPDX-License-Identifier: GPL-2.0
/*
 * The program's picture. The bridge keeps it because it must outlast the
 * display, and because the firmware wraps and scrolls sooner than the driver.
 */
#include <string.h>

#include "bridge/module/module.h"

#define PIXEL_MASK	0x1f

static const struct bridge_cell blank = { CELL_TEXT, ' ', 0 };

static bool is_on_screen(const struct bridge_screen *screen, unsigned int x, unsigned int y)
{
	return x < screen->columns && y < screen->rows;
}

static void put(struct bridge_screen *screen, unsigned int x, unsigned int y,
		struct bridge_cell cell)
{
	if (!is_on_screen(screen, x, y))
		return;
	screen->cells[y][x] = cell;
	screen->changed = true;
}

static void blank_row(struct bridge_screen *screen, unsigned int y)
{
	for (unsigned int x = 0; x < BRIDGE_MAX_COLUMNS; x++)
		screen->cells[y][x] = blank;
	screen->changed = true;
}

static unsigned int glyph_set_of(unsigned int kind)
{
	return kind == CELL_BAR_LEFT ? CELL_BAR_RIGHT : kind;
}

/* Each kind of figure needs all the glyph slots, so the latest use of them wins. */
static void take_glyph_slots(struct bridge_screen *screen, enum bridge_cell_kind kind)
{
	for (unsigned int y = 0; y < screen->rows; y++) {
		for (unsigned int x = 0; x < screen->columns; x++) {
			unsigned int other = screen->cells[y][x].kind;

			if (other != CELL_TEXT && glyph_set_of(other) != glyph_set_of(kind))
				put(screen, x, y, blank);
		}
	}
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
	} else if (screen->scroll) {
		memmove(screen->cells, screen->cells + 1, last * sizeof(screen->cells[0]));
		blank_row(screen, last);
		bridge_screen_move(screen, 0, last);
	} else {
		bridge_screen_move(screen, 0, 0);
	}
}

static void put_code(struct bridge_screen *screen, uint8_t code)
{
	if (!is_on_screen(screen, screen->x, screen->y))
		return;

	/* The display's controller shows the eight glyphs a second time from code 8 on. */
	if (code < 2 * BRIDGE_GLYPHS) {
		code %= BRIDGE_GLYPHS;
		take_glyph_slots(screen, CELL_TEXT);
	}
	put(screen, screen->x++, screen->y, (struct bridge_cell){ CELL_TEXT, code, 0 });
	if (screen->x == screen->columns && screen->wrap)
		next_row(screen);
}

void bridge_screen_text(struct bridge_screen *screen, uint8_t code)
{
	switch (code) {
	case '\b':
		bridge_screen_step(screen, -1);
		put(screen, screen->x, screen->y, blank);
		break;
	case '\n':
		next_row(screen);
		break;
	case '\f':
		bridge_screen_clear(screen);
		break;
	case '\r':
		bridge_screen_move(screen, 0, screen->y);
		break;
	default:
		put_code(screen, code);
	}
}

void bridge_screen_define(struct bridge_screen *screen, unsigned int slot, const uint8_t *rows)
{
	struct bridge_glyphs *glyphs = &screen->glyphs;

	if (slot >= BRIDGE_GLYPHS)
		return;

	take_glyph_slots(screen, CELL_TEXT);
	screen->changed |= !glyphs->defined[slot];
	glyphs->defined[slot] = true;
	for (unsigned int row = 0; row < BRIDGE_GLYPH_ROWS; row++) {
		screen->changed |= glyphs->rows[slot][row] != (rows[row] & PIXEL_MASK);
		glyphs->rows[slot][row] = rows[row] & PIXEL_MASK;
	}
}

/* Takes the pixels of a bar's next cell, which holds @most, out of @pixels. */
static unsigned int next_piece(unsigned int *pixels, unsigned int most)
{
	unsigned int piece = *pixels < most ? *pixels : most;

	*pixels -= piece;
	return piece;
}

void bridge_screen_hbar(struct bridge_screen *screen, unsigned int x, unsigned int y,
			bool leftwards, unsigned int pixels)
{
	struct bridge_cell cell = { leftwards ? CELL_BAR_LEFT : CELL_BAR_RIGHT, 0, x };

	take_glyph_slots(screen, cell.kind);
	for (; is_on_screen(screen, x, y); x += leftwards ? -1 : 1) {
		const struct bridge_cell *old = &screen->cells[y][x];

		cell.value = next_piece(&pixels, BRIDGE_CELL_WIDTH);
		if (cell.value)
			put(screen, x, y, cell);
		else if (old->kind == cell.kind && old->origin == cell.origin)
			put(screen, x, y, blank);
	}
}

void bridge_screen_vbar(struct bridge_screen *screen, unsigned int x, bool wide,
			unsigned int pixels)
{
	struct bridge_cell cell = { wide ? CELL_BAR_WIDE : CELL_BAR_NARROW, 0, x };

	take_glyph_slots(screen, cell.kind);
	for (unsigned int y = screen->rows - 1; is_on_screen(screen, x, y); y--) {
		cell.value = next_piece(&pixels, BRIDGE_GLYPH_ROWS);
		if (cell.value)
			put(screen, x, y, cell);
		else if (screen->cells[y][x].kind == cell.kind)
			put(screen, x, y, blank);
	}
}

void bridge_screen_large_digit(struct bridge_screen *screen, unsigned int x, unsigned int digit)
{
	if (digit > 9 || x + BRIDGE_DIGIT_COLUMNS > screen->columns)
		return;

	take_glyph_slots(screen, CELL_DIGIT);
	for (unsigned int y = 0; y < bridge_digit_rows(screen); y++)
		for (unsigned int i = 0; i < BRIDGE_DIGIT_COLUMNS; i++)
			put(screen, x + i, y, (struct bridge_cell){ CELL_DIGIT, digit, x });
	bridge_screen_move(screen, x + BRIDGE_DIGIT_COLUMNS - 1, bridge_digit_rows(screen) - 1);
}

/* The driver's digits start in the first row, so those that go anywhere are drawn here. */
static const char medium_pieces[] = "#^_=";

void bridge_screen_load_medium_digits(struct bridge_screen *screen)
{
	static const uint8_t bitmaps[][BRIDGE_GLYPH_ROWS] = {
		{ 0x1f, 0x1f, 0x1f, 0x1f, 0x1f, 0x1f, 0x1f, 0x1f },
		{ 0x1f, 0x1f, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00 },
		{ 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x1f, 0x1f },
		{ 0x1f, 0x1f, 0x00, 0x00, 0x00, 0x00, 0x1f, 0x1f },
	};

	for (unsigned int slot = 0; medium_pieces[slot]; slot++)
		bridge_screen_define(screen, slot, bitmaps[slot]);
}

void bridge_screen_medium_digit(struct bridge_screen *screen, unsigned int x, unsigned int y,
				unsigned int digit)
{
	static const char shapes[][10 * BRIDGE_DIGIT_COLUMNS + 1] = {
		"#^#^# ==#==##_##==#==^^##=##=#",
		"#_#_#_#____#  #__##_#  ##_#__#",
	};

	if (digit > 9)
		return;

	take_glyph_slots(screen, CELL_TEXT);
	for (unsigned int row = 0; row < 2; row++) {
		for (unsigned int i = 0; i < BRIDGE_DIGIT_COLUMNS; i++) {
			const char *piece = strchr(medium_pieces,
						   shapes[row][digit * BRIDGE_DIGIT_COLUMNS + i]);
			struct bridge_cell cell = blank;

			if (piece)
				cell.value = piece - medium_pieces;
			put(screen, x + i, y + row, cell);
		}
	}
}
