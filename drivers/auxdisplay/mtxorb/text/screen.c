// SPDX-License-Identifier: GPL-2.0
/*
 * Text, the cursor, bars and large digits on the screen buffer. A figure's cells only
 * say which figure covers them, so that a write to one of them can remove it whole.
 */

#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "screen.h"

/* Sets up a blank screen in text mode, with a copy of @panel. */
void mtxorb_screen_init(struct mtxorb_screen *screen, const struct mtxorb_panel *panel)
{
	memset(screen, 0, sizeof(*screen));
	screen->panel = *panel;
	screen->hardware_scroll = panel->autoscroll;
	screen->on = true;
	mtxorb_screen_clear(screen);
}

void mtxorb_screen_clear(struct mtxorb_screen *screen)
{
	unsigned int y;

	for (y = 0; y < screen->panel.rows; y++)
		memset16(screen->cells[y], ' ', MTXORB_MAX_COLUMNS);
	screen->figures = MTXORB_NO_FIGURES;
	screen->shift = 0;
	mtxorb_screen_move(screen, 0, 0);
}

/* The kernel's charlcd core leaves a display in this state after setting it up. */
void mtxorb_screen_reset(struct mtxorb_screen *screen)
{
	mtxorb_screen_clear(screen);
	screen->on = true;
	screen->underline = true;
	screen->block = true;
}

/* Removes the whole of the figure that covers this cell, if there is one. */
void mtxorb_screen_remove_figure(struct mtxorb_screen *screen, unsigned int x, unsigned int y)
{
	u16 figure = screen->cells[y][x];
	unsigned int row, i;

	if (!mtxorb_cell_is_figure(figure))
		return;

	for (row = 0; row < screen->panel.rows; row++) {
		/* An equal horizontal bar in another row is another bar. */
		if (mtxorb_figure_unpack(figure).kind == MTXORB_HBARS && row != y)
			continue;
		for (i = 0; i < MTXORB_MAX_COLUMNS; i++)
			if (screen->cells[row][i] == figure)
				screen->cells[row][i] = ' ';
	}
}

static void remove_figures(struct mtxorb_screen *screen)
{
	unsigned int x, y;

	if (!screen->figures)
		return;

	for (y = 0; y < screen->panel.rows; y++)
		for (x = 0; x < MTXORB_MAX_COLUMNS; x++)
			if (mtxorb_cell_is_figure(screen->cells[y][x]))
				screen->cells[y][x] = ' ';
	screen->figures = MTXORB_NO_FIGURES;
}

/*
 * Returns how many slots the figures that show can need, and in @glyphs those that
 * the user shows. Bars need the full cell, and a part cell each. Room is kept for
 * that whatever their lengths, so that the letters beside them stay as they are.
 */
unsigned int mtxorb_screen_figure_slots(const struct mtxorb_screen *screen, u8 *glyphs)
{
	unsigned int parts = MTXORB_GLYPH_COLUMNS - 1, bars[2] = { }, slots, column, y;
	bool horizontal = screen->figures == MTXORB_HBARS;

	*glyphs = 0;
	for (y = 0; y < screen->panel.rows; y++) {
		for (column = 0; column < screen->panel.columns; column++) {
			u16 cell = screen->cells[y][mtxorb_screen_place(screen, column)];
			struct mtxorb_figure figure;

			if (cell < MTXORB_GLYPHS)
				*glyphs |= BIT(cell);
			if (!mtxorb_cell_is_figure(cell))
				continue;

			figure = mtxorb_figure_unpack(cell);
			if (figure.kind == MTXORB_DIGITS)
				bars[0] = MTXORB_GLYPHS;
			else if (horizontal ? figure.column == column : y == screen->panel.rows - 1)
				bars[figure.leftwards]++;
		}
	}

	slots = horizontal ? min(bars[0], parts) + min(bars[1], parts) : bars[0];
	return slots ? min_t(unsigned int, 1 + slots, MTXORB_GLYPHS) : 0;
}

/* The user has just used a glyph. If the slots do not suffice, the later use wins. */
static void make_room_for_glyphs(struct mtxorb_screen *screen)
{
	unsigned int slots;
	u8 glyphs;

	if (!screen->figures || screen->panel.endless_slots)
		return;

	slots = mtxorb_screen_figure_slots(screen, &glyphs);
	if (slots + hweight8(glyphs) > MTXORB_GLYPHS)
		remove_figures(screen);
}

static void next_row(struct mtxorb_screen *screen)
{
	unsigned int last = screen->panel.rows - 1;

	screen->x = 0;
	if (!screen->scroll || screen->y != last) {
		screen->y = (screen->y + 1) % screen->panel.rows;
		return;
	}

	remove_figures(screen);
	memmove(screen->cells, screen->cells + 1, last * sizeof(screen->cells[0]));
	memset16(screen->cells[last], ' ', MTXORB_MAX_COLUMNS);
}

/*
 * Tells whether the cursor is on a cell, after wrapping if that is due. A row
 * wraps only when more text comes, so that a newline after a full row leaves no
 * empty one.
 */
bool mtxorb_screen_make_room(struct mtxorb_screen *screen)
{
	if (screen->y >= screen->panel.rows)
		return false;
	if (screen->wrap && screen->x == screen->panel.columns)
		next_row(screen);
	return screen->x < screen->panel.columns;
}

/* Returns false if the cell was off the screen, and so dropped. */
bool mtxorb_screen_put_cell(struct mtxorb_screen *screen, u16 cell)
{
	if (!mtxorb_screen_make_room(screen)) {
		/* Below the screen the cursor still runs along its row. */
		if (screen->x < screen->panel.columns)
			screen->x++;
		return false;
	}

	if (screen->figures)
		mtxorb_screen_remove_figure(screen, screen->x, screen->y);
	screen->cells[screen->y][screen->x++] = cell;
	if (cell < MTXORB_GLYPHS)
		make_room_for_glyphs(screen);
	return true;
}

/* Writes a ROM code. One that the display would act on is replaced. */
bool mtxorb_screen_put(struct mtxorb_screen *screen, u8 code)
{
	return mtxorb_screen_put_cell(screen, mtxorb_charset_safe(code));
}

/* Blanks what is on the screen of row @y, from @from to just before @to. */
void mtxorb_screen_erase(struct mtxorb_screen *screen, unsigned int y, unsigned int from,
			 unsigned int to)
{
	unsigned int x;

	to = min_t(unsigned int, to, screen->panel.columns);
	if (y >= screen->panel.rows || from >= to)
		return;

	for (x = from; screen->figures && x < to; x++)
		mtxorb_screen_remove_figure(screen, x, y);
	memset16(&screen->cells[y][from], ' ', to - from);
}

/*
 * Figures are not blanked. Drawing one does not move the cursor, so the newline
 * that ends its own line would remove it.
 */
void mtxorb_screen_newline(struct mtxorb_screen *screen)
{
	unsigned int x;

	for (x = screen->x; screen->y < screen->panel.rows && x < screen->panel.columns; x++)
		if (!mtxorb_cell_is_figure(screen->cells[screen->y][x]))
			screen->cells[screen->y][x] = ' ';
	next_row(screen);
}

void mtxorb_screen_backspace(struct mtxorb_screen *screen)
{
	/* Past the end of a row, the kernel's charlcd core goes back by two. */
	if (screen->x > screen->panel.columns) {
		screen->x -= 2;
		return;
	}

	if (screen->x)
		screen->x--;
	mtxorb_screen_erase(screen, screen->y, screen->x, screen->x + 1);
}

/* Shifts all rows by one column, and the cursor with them. */
void mtxorb_screen_shift(struct mtxorb_screen *screen, bool leftwards)
{
	remove_figures(screen);
	screen->shift = mtxorb_screen_place(screen, leftwards ? 1 : MTXORB_MAX_COLUMNS - 1);
}

/* Sets the top @count rows of a glyph, and keeps the others. */
void mtxorb_screen_define_glyph(struct mtxorb_screen *screen, unsigned int slot, const u8 *rows,
				unsigned int count)
{
	unsigned int i;

	if (!screen->panel.glyphs || slot >= MTXORB_GLYPHS || !count)
		return;

	make_room_for_glyphs(screen);
	for (i = 0; i < count && i < MTXORB_GLYPH_ROWS; i++)
		screen->glyphs[slot][i] = rows[i] & GENMASK(MTXORB_GLYPH_COLUMNS - 1, 0);
	screen->defined |= BIT(slot);
}

/* Returns the rows of a glyph that the user has defined, or NULL. */
const u8 *mtxorb_screen_user_glyph(const struct mtxorb_screen *screen, unsigned int slot)
{
	if (slot >= MTXORB_GLYPHS || !(screen->defined & BIT(slot)))
		return NULL;
	return screen->glyphs[slot];
}

/* A part of the display, in cells. */
struct area {
	unsigned int left, top, width, height;
};

static void cover(struct mtxorb_screen *screen, struct mtxorb_figure figure,
		  const struct area *area)
{
	u16 cell = mtxorb_figure_pack(figure);
	unsigned int column, y;

	if (screen->figures != figure.kind && !screen->panel.endless_slots)
		remove_figures(screen);
	screen->figures = figure.kind;

	for (y = area->top; y < area->top + area->height; y++) {
		for (column = area->left; column < area->left + area->width; column++) {
			unsigned int x = mtxorb_screen_place(screen, column);

			if (screen->cells[y][x] != cell)
				mtxorb_screen_remove_figure(screen, x, y);
			screen->cells[y][x] = cell;
		}
	}
}

/* Finds the cursor's column of the display, if it is in one. */
static bool cursor_column(const struct mtxorb_screen *screen, unsigned int *column)
{
	*column = mtxorb_screen_column(screen, screen->x);
	return screen->x < screen->panel.columns && *column < screen->panel.columns;
}

void mtxorb_figure_hbar(struct mtxorb_screen *screen, unsigned int pixels, bool leftwards)
{
	struct area area = { .top = screen->y, .height = 1 };
	unsigned int column, room;

	if (!screen->panel.glyphs || !cursor_column(screen, &column) ||
	    screen->y >= screen->panel.rows)
		return;

	mtxorb_screen_remove_figure(screen, screen->x, screen->y);
	if (!pixels)
		return;

	room = leftwards ? column + 1 : screen->panel.columns - column;
	pixels = min(pixels, room * MTXORB_GLYPH_COLUMNS);
	area.width = DIV_ROUND_UP(pixels, MTXORB_GLYPH_COLUMNS);
	area.left = leftwards ? column + 1 - area.width : column;
	cover(screen, (struct mtxorb_figure){ MTXORB_HBARS, column, pixels, leftwards }, &area);
}

void mtxorb_figure_vbar(struct mtxorb_screen *screen, unsigned int pixels, bool wide)
{
	enum mtxorb_figures kind = wide ? MTXORB_WIDE_VBARS : MTXORB_NARROW_VBARS;
	unsigned int rows = screen->panel.rows;
	struct area area = { .width = 1 };

	if (!screen->panel.glyphs || !cursor_column(screen, &area.left))
		return;

	mtxorb_screen_remove_figure(screen, screen->x, rows - 1);
	if (!pixels)
		return;

	pixels = min(pixels, rows * MTXORB_GLYPH_ROWS);
	area.height = DIV_ROUND_UP(pixels, MTXORB_GLYPH_ROWS);
	area.top = rows - area.height;
	cover(screen, (struct mtxorb_figure){ kind, area.left, pixels }, &area);
}

/* @digits are ASCII. Those that do not fit whole are dropped. */
void mtxorb_figure_digits(struct mtxorb_screen *screen, const char *digits, unsigned int count)
{
	struct area area = {
		.width = MTXORB_DIGIT_COLUMNS,
		.height = mtxorb_digit_rows(screen->panel.rows),
	};

	if (!screen->panel.glyphs || !cursor_column(screen, &area.left))
		return;

	for (; count-- && area.left + area.width <= screen->panel.columns; area.left += area.width)
		cover(screen, (struct mtxorb_figure){ MTXORB_DIGITS, area.left, *digits++ - '0' },
		      &area);
}
