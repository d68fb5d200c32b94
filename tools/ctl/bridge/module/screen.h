/* SPDX-License-Identifier: GPL-2.0 */
/* The program's picture. Columns and rows count from 0. */
#ifndef MTXORBCTL_BRIDGE_SCREEN_H
#define MTXORBCTL_BRIDGE_SCREEN_H

#include <stddef.h>

#include "bridge/module/dialect.h"

#define BRIDGE_MAX_COLUMNS	40
#define BRIDGE_MAX_ROWS		6
#define BRIDGE_GLYPHS		8
#define BRIDGE_GLYPH_ROWS	8
#define BRIDGE_CELL_WIDTH	5
#define BRIDGE_DIGIT_COLUMNS	3
/* More than bridge_paint() ever gives. */
#define BRIDGE_PAINT_SIZE	8192

/* A full cell of a horizontal bar, for which no glyph is left. Text cannot have this code. */
#define CODE_SOLID		BRIDGE_GLYPHS
/* Horizontal bars have this many glyphs for each direction, rightwards first. */
#define BAR_PIECES		(BRIDGE_CELL_WIDTH - 1)

/* What put a cell there */
enum bridge_cell_kind {
	CELL_TEXT,
	CELL_BAR_RIGHT,
	CELL_BAR_LEFT,
	CELL_BAR_UP,
	CELL_DIGIT,
};

struct bridge_cell {
	uint8_t kind;
	uint8_t value;		/* a ROM code, CODE_SOLID, or the digit */
	uint8_t origin;		/* the column where its bar or digit starts */
};

struct bridge_glyphs {
	uint8_t rows[BRIDGE_GLYPHS][BRIDGE_GLYPH_ROWS];
	bool defined[BRIDGE_GLYPHS];
};

/* The firmware's own glyphs. All but the last have the number of their bank. */
enum bridge_shapes {
	SHAPES_NONE,
	SHAPES_HBARS,
	SHAPES_WIDE_VBARS,
	SHAPES_MEDIUM_DIGITS,
	SHAPES_LARGE_DIGITS,
	SHAPES_NARROW_VBARS,
};

struct bridge_screen {
	struct bridge_cell cells[BRIDGE_MAX_ROWS][BRIDGE_MAX_COLUMNS];
	struct bridge_glyphs glyphs;
	enum bridge_shapes shapes;	/* those that were loaded last */
	struct bridge_text_rules text;
	uint8_t columns, rows;
	uint8_t x, y;		/* text is dropped while these are off the screen */
	bool underline, block;
	bool changed;		/* since it was last painted */
	bool was_painted;
};

static inline unsigned int bridge_digit_rows(const struct bridge_screen *screen)
{
	if (screen->rows >= 4)
		return 4;
	return 2;
}

/* screen.c */
extern const struct bridge_cell bridge_blank;

bool bridge_screen_has(const struct bridge_screen *screen, unsigned int x, unsigned int y);
void bridge_screen_put(struct bridge_screen *screen, unsigned int x, unsigned int y,
		       struct bridge_cell cell);
void bridge_screen_clear(struct bridge_screen *screen);
void bridge_screen_move(struct bridge_screen *screen, unsigned int x, unsigned int y);
void bridge_screen_step(struct bridge_screen *screen, int cells);
void bridge_screen_text(struct bridge_screen *screen, uint8_t code);
void bridge_screen_define(struct bridge_screen *screen, unsigned int slot, const uint8_t *rows);

/* figures.c */
void bridge_figures_load(struct bridge_screen *screen, enum bridge_shapes shapes);
bool bridge_figures_is_bar_piece(const struct bridge_screen *screen, uint8_t code);
void bridge_figures_hbar(struct bridge_screen *screen, unsigned int x, unsigned int y,
			 bool leftwards, unsigned int pixels);
void bridge_figures_vbar(struct bridge_screen *screen, unsigned int x, unsigned int pixels);
void bridge_figures_large_digit(struct bridge_screen *screen, unsigned int x, unsigned int digit);
void bridge_figures_medium_digit(struct bridge_screen *screen, unsigned int x, unsigned int y,
				 unsigned int digit);

/* paint.c */
size_t bridge_paint(const struct bridge_screen *screen, char *text);

#endif /* MTXORBCTL_BRIDGE_SCREEN_H */
