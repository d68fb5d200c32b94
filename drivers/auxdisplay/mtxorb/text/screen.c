// SPDX-License-Identifier: GPL-2.0
/* Text, the cursor and the user's glyphs on the screen buffer. */

#include <linux/bitops.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "screen.h"

/* Sets up a blank screen in text mode, with a copy of @caps. Only a graphic one has a @picture. */
void mtxorb_screen_init(struct mtxorb_screen *screen, const struct mtxorb_caps *caps,
			struct mtxorb_picture *picture)
{
	memset(screen, 0, sizeof(*screen));
	screen->caps = *caps;
	screen->picture = picture;
	screen->hardware_scroll = caps->autoscroll;
	screen->on = true;
	mtxorb_screen_clear(screen);
}

void mtxorb_screen_clear(struct mtxorb_screen *screen)
{
	unsigned int y;

	for (y = 0; y < screen->caps.rows; y++)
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
	screen->inverse = false;
	screen->underline = true;
	screen->block = true;
}

/* Goes to the start of the next row. After the last, the rows scroll or the first is next. */
static void next_row(struct mtxorb_screen *screen)
{
	struct mtxorb_picture *picture = screen->picture;
	unsigned int last = screen->caps.rows - 1;

	screen->x = 0;
	if (!screen->scroll || screen->y != last) {
		screen->y = (screen->y + 1) % screen->caps.rows;
		return;
	}

	mtxorb_figures_remove_all(screen);
	memmove(screen->cells, screen->cells + 1, last * sizeof(screen->cells[0]));
	memset16(screen->cells[last], ' ', MTXORB_MAX_COLUMNS);
	if (picture)
		memmove(picture->cells, picture->cells + 1, last * sizeof(picture->cells[0]));
}

/*
 * Tells whether the cursor is on a cell, after wrapping if that is due. A row
 * wraps only when more text comes, so that a newline after a full row leaves no
 * empty one.
 */
bool mtxorb_screen_make_room(struct mtxorb_screen *screen)
{
	if (screen->y >= screen->caps.rows)
		return false;
	if (screen->wrap && screen->x == screen->caps.columns)
		next_row(screen);
	return screen->x < screen->caps.columns;
}

static u16 graphic_cell(const struct mtxorb_screen *screen, u16 cell)
{
	if (cell & MTXORB_CELL_INVERSE)
		cell = mtxorb_charset_ascii(mtxorb_charset_char(cell));
	if (screen->inverse)
		cell |= MTXORB_CELL_INVERSE;
	return cell;
}

/* Returns false if the cell was off the screen, and so dropped. */
bool mtxorb_screen_put_cell(struct mtxorb_screen *screen, u16 cell)
{
	if (!mtxorb_screen_make_room(screen)) {
		/* Below the screen the cursor still runs along its row, as in the charlcd core. */
		if (screen->x < screen->caps.columns)
			screen->x++;
		return false;
	}

	if (mtxorb_cell_is_figure(screen->cells[screen->y][screen->x]))
		mtxorb_screen_remove_figure(screen, screen->x, screen->y);
	if (screen->picture)
		cell = graphic_cell(screen, cell);
	screen->cells[screen->y][screen->x] = cell;
	screen->x++;
	if (cell < MTXORB_GLYPHS)
		mtxorb_figures_yield_slots(screen);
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

	to = min_t(unsigned int, to, screen->caps.columns);
	if (y >= screen->caps.rows || from >= to)
		return;

	for (x = from; x < to; x++)
		mtxorb_screen_remove_figure(screen, x, y);
	memset16(&screen->cells[y][from], ' ', to - from);
}

/*
 * Blanks the rest of the row, and goes to the next. Figures and bitmaps are not blanked: they
 * do not move the cursor, so the newline that ends the text beside one would remove it.
 */
void mtxorb_screen_newline(struct mtxorb_screen *screen)
{
	unsigned int x;

	if (screen->y < screen->caps.rows) {
		u16 *cells = screen->cells[screen->y];

		for (x = screen->x; x < screen->caps.columns; x++)
			if (!mtxorb_cell_is_figure(cells[x]) && cells[x] != MTXORB_CELL_PIXELS)
				cells[x] = ' ';
	}
	next_row(screen);
}

void mtxorb_screen_backspace(struct mtxorb_screen *screen)
{
	/* Past the end of a row, the kernel's charlcd core goes back by two. */
	if (screen->x > screen->caps.columns) {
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
	mtxorb_figures_remove_all(screen);
	if (leftwards)
		screen->shift = mtxorb_screen_place(screen, 1);
	else
		screen->shift = mtxorb_screen_place(screen, MTXORB_MAX_COLUMNS - 1);
}

/* Sets the top @count rows of a glyph, and keeps the others. */
void mtxorb_screen_define_glyph(struct mtxorb_screen *screen, unsigned int slot, const u8 *rows,
				unsigned int count)
{
	unsigned int i;

	if (!screen->caps.glyphs || slot >= MTXORB_GLYPHS || !count)
		return;

	mtxorb_figures_yield_slots(screen);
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
