// SPDX-License-Identifier: GPL-2.0
/*
 * Bars and large digits, packed into a cell or cut into pieces. A piece is a set
 * of pixel rows and a set of pixel columns, and is lit where the two cross.
 */

#include <linux/bitfield.h>
#include <linux/minmax.h>

#include "../paint/paint.h"

#define PIECE_ROWS	GENMASK(12, 5)	/* the top row is the lowest bit */
#define PIECE_COLUMNS	GENMASK(4, 0)	/* as in a glyph */

#define ALL_ROWS	0xff
#define TOP		0x07
#define BOTTOM		0xe0

#define ALL_COLUMNS	0x1f
#define NARROW		0x0c
/* A digit's uprights lean towards its middle, which leaves a gap between digits. */
#define LEFT_UPRIGHT	0x07
#define RIGHT_UPRIGHT	0x1c

#define FULL_BLOCK	0x2588

/* Each value has two numbers, for the two directions. */
#define HBAR_NUMBERS	(2 * (MTXORB_MAX_COLUMNS * MTXORB_GLYPH_COLUMNS + 1))
#define VBAR_NUMBERS	(2 * (MTXORB_MAX_ROWS * MTXORB_GLYPH_ROWS + 1))

/* Bit fields would not fit in a cell, so all figures are numbered, kind after kind. */
static const u16 first_numbers[] = {
	[MTXORB_NARROW_VBARS]	= HBAR_NUMBERS,
	[MTXORB_WIDE_VBARS]	= HBAR_NUMBERS + VBAR_NUMBERS,
	[MTXORB_DIGITS]		= HBAR_NUMBERS + 2 * VBAR_NUMBERS,
};

/* The rows and the columns of each piece of a digit */
static const u8 digit_pieces[][2] = {
	['L'] = { ALL_ROWS, LEFT_UPRIGHT },	['R'] = { ALL_ROWS, RIGHT_UPRIGHT },
	['l'] = { TOP, LEFT_UPRIGHT },		['r'] = { TOP, RIGHT_UPRIGHT },
	['b'] = { BOTTOM, LEFT_UPRIGHT },	['d'] = { BOTTOM, RIGHT_UPRIGHT },
	['T'] = { TOP, ALL_COLUMNS },		['B'] = { BOTTOM, ALL_COLUMNS },
	['='] = { TOP | BOTTOM, ALL_COLUMNS },
};

/* The digits side by side, in those pieces. Each size uses eight pieces. */
static const char * const four_row_digits[] = {
	"LTR ..R lTR lTR L.R LTr LTr lTR LTR LTR",
	"L.R ..R bBR .BR LBR LBd LBd ..R LBR LBR",
	"L.R ..R L.. ..R ..R ..R L.R ..R L.R ..R",
	"LBR ..R LBd bBR ..R bBR LBR ..R LBR bBR",
};

static const char * const two_row_digits[] = {
	"LTR ..R l=R l=R LBR L=r L=r lTR L=R L=R",
	"LBR ..R LBB bBR ..R bBR LBR ..R LBR bBR",
};

u16 mtxorb_figure_pack(struct mtxorb_figure figure)
{
	unsigned int number = first_numbers[figure.kind] + 2 * figure.value + figure.leftwards;

	return MTXORB_CELL_FIGURE | (number * MTXORB_MAX_COLUMNS + figure.column);
}

struct mtxorb_figure mtxorb_figure_unpack(u16 cell)
{
	unsigned int packed = cell & ~MTXORB_CELL_FIGURE, number = packed / MTXORB_MAX_COLUMNS;
	struct mtxorb_figure figure = { .kind = MTXORB_DIGITS };

	while (number < first_numbers[figure.kind])
		figure.kind--;
	figure.column = packed % MTXORB_MAX_COLUMNS;
	figure.value = (number - first_numbers[figure.kind]) / 2;
	figure.leftwards = number % 2;
	return figure;
}

static u16 make_piece(u8 rows, u8 columns)
{
	/* Some fonts have this one, which saves a slot. */
	if (rows == ALL_ROWS && columns == ALL_COLUMNS)
		return mtxorb_charset_cell(FULL_BLOCK);
	return MTXORB_CELL_FIGURE | FIELD_PREP(PIECE_ROWS, rows) |
	       FIELD_PREP(PIECE_COLUMNS, columns);
}

static u16 digit_cell(const struct mtxorb_panel *panel, unsigned int digit, unsigned int x,
		      unsigned int y)
{
	unsigned int rows = mtxorb_digit_rows(panel->rows);
	const char * const *digits = rows == 4 ? four_row_digits : two_row_digits;
	u8 letter;

	if (rows == 1)
		return x == 1 ? '0' + digit : ' ';
	letter = digits[y][digit * (MTXORB_DIGIT_COLUMNS + 1) + x];
	return letter == '.' ? ' ' : make_piece(digit_pieces[letter][0], digit_pieces[letter][1]);
}

static u16 hbar_cell(int pixels, bool leftwards)
{
	unsigned int dark = MTXORB_GLYPH_COLUMNS - min(pixels, MTXORB_GLYPH_COLUMNS);

	return make_piece(ALL_ROWS,
			  leftwards ? ALL_COLUMNS >> dark : ALL_COLUMNS << dark & ALL_COLUMNS);
}

static u16 vbar_cell(int pixels, bool wide)
{
	unsigned int dark = MTXORB_GLYPH_ROWS - min(pixels, MTXORB_GLYPH_ROWS);

	return make_piece(ALL_ROWS << dark & ALL_ROWS, wide ? ALL_COLUMNS : NARROW);
}

/*
 * Returns what the figure in @cell shows at column @x of row @y: a cell of text,
 * or a piece for mtxorb_shape_draw(), which has MTXORB_CELL_FIGURE set.
 */
u16 mtxorb_shape_cell(const struct mtxorb_panel *panel, u16 cell, unsigned int x, unsigned int y)
{
	struct mtxorb_figure figure = mtxorb_figure_unpack(cell);
	unsigned int offset = figure.leftwards ? figure.column - x : x - figure.column;

	if (figure.kind == MTXORB_DIGITS)
		return digit_cell(panel, figure.value, offset, y);
	if (figure.kind == MTXORB_HBARS)
		return hbar_cell(figure.value - offset * MTXORB_GLYPH_COLUMNS, figure.leftwards);
	return vbar_cell(figure.value - (panel->rows - 1 - y) * MTXORB_GLYPH_ROWS,
			 figure.kind == MTXORB_WIDE_VBARS);
}

/* Replaces each cell of a figure by the piece or the text that shows there. */
void mtxorb_frame_cut_figures(struct mtxorb_frame *wanted, const struct mtxorb_panel *panel)
{
	u16 *cell = wanted->cells;
	unsigned int x, y;

	for (y = 0; y < wanted->rows; y++) {
		for (x = 0; x < wanted->columns; x++, cell++) {
			if (!mtxorb_cell_is_figure(*cell))
				continue;
			*cell = mtxorb_shape_cell(panel, *cell, x, y);
			if (mtxorb_cell_is_char(*cell) && !mtxorb_charset_wants_slot(panel, *cell))
				*cell = mtxorb_charset_code(panel, *cell);
		}
	}
}

/* Draws a piece, a character or printable ASCII. */
void mtxorb_shape_draw(u16 cell, u8 *rows)
{
	u16 ch = mtxorb_cell_is_char(cell) ? mtxorb_charset_char(cell) : cell;
	unsigned int i;

	if (!mtxorb_cell_is_figure(cell)) {
		mtxorb_bitmap_draw(ch, rows);
		return;
	}

	for (i = 0; i < MTXORB_GLYPH_ROWS; i++)
		rows[i] = FIELD_GET(PIECE_ROWS, cell) & BIT(i) ? cell & PIECE_COLUMNS : 0;
}
