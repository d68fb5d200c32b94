// SPDX-License-Identifier: GPL-2.0
/*
 * Bars and large digits, cut into cells for the glyph slots. A piece is a set of
 * pixel rows and a set of pixel columns, and is lit where the two cross.
 */

#include <linux/bitfield.h>
#include <linux/minmax.h>

#include "charset.h"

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

/* The digits side by side, in the letters of digit_piece(). Each size uses eight pieces. */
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

static u16 make_piece(u8 rows, u8 columns)
{
	/* Some fonts have this one, which saves a slot. */
	if (rows == ALL_ROWS && columns == ALL_COLUMNS)
		return mtxorb_charset_cell(FULL_BLOCK);
	return MTXORB_CELL_FIGURE | FIELD_PREP(PIECE_ROWS, rows) |
	       FIELD_PREP(PIECE_COLUMNS, columns);
}

static u16 digit_piece(char letter)
{
	switch (letter) {
	case 'L':
		return make_piece(ALL_ROWS, LEFT_UPRIGHT);
	case 'R':
		return make_piece(ALL_ROWS, RIGHT_UPRIGHT);
	case 'T':
		return make_piece(TOP, ALL_COLUMNS);
	case 'B':
		return make_piece(BOTTOM, ALL_COLUMNS);
	case '=':
		return make_piece(TOP | BOTTOM, ALL_COLUMNS);
	case 'l':
		return make_piece(TOP, LEFT_UPRIGHT);
	case 'b':
		return make_piece(BOTTOM, LEFT_UPRIGHT);
	case 'r':
		return make_piece(TOP, RIGHT_UPRIGHT);
	case 'd':
		return make_piece(BOTTOM, RIGHT_UPRIGHT);
	default:
		return ' ';
	}
}

static u16 digit_cell(const struct mtxorb_panel *panel, unsigned int digit, unsigned int x,
		      unsigned int y)
{
	unsigned int rows = mtxorb_digit_rows(panel->rows);
	const char * const *digits = rows == 4 ? four_row_digits : two_row_digits;

	if (rows == 1)
		return x == 1 ? '0' + digit : ' ';
	return digit_piece(digits[y][digit * (MTXORB_DIGIT_COLUMNS + 1) + x]);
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
 * Returns what @figure shows at column @x of row @y: a cell of text, or a piece
 * for mtxorb_shape_draw(), which has MTXORB_CELL_FIGURE set.
 */
u16 mtxorb_shape_cell(const struct mtxorb_panel *panel, enum mtxorb_figures kind, u16 figure,
		      unsigned int x, unsigned int y)
{
	unsigned int start = FIELD_GET(MTXORB_FIGURE_COLUMN, figure);
	unsigned int value = FIELD_GET(MTXORB_FIGURE_VALUE, figure);
	bool leftwards = figure & MTXORB_FIGURE_LEFTWARDS;
	unsigned int offset = leftwards ? start - x : x - start;

	if (kind == MTXORB_DIGITS)
		return digit_cell(panel, value, offset, y);
	if (kind == MTXORB_HBARS)
		return hbar_cell(value - offset * MTXORB_GLYPH_COLUMNS, leftwards);
	return vbar_cell(value - (panel->rows - 1 - y) * MTXORB_GLYPH_ROWS,
			 kind == MTXORB_WIDE_VBARS);
}

void mtxorb_shape_draw(u16 piece, u8 *rows)
{
	unsigned int i;

	for (i = 0; i < MTXORB_GLYPH_ROWS; i++)
		rows[i] = FIELD_GET(PIECE_ROWS, piece) & BIT(i) ? piece & PIECE_COLUMNS : 0;
}
