// SPDX-License-Identifier: GPL-2.0
/*
 * The shapes of figures, that is, of bars and large digits.
 *
 * In the screen buffer, all cells of a figure hold the same packed number, which
 * says what the whole figure is. For the display, a figure is cut into tiles. A tile
 * is what one cell shows of it: a set of pixel rows and a set of pixel columns, lit
 * where the two cross.
 *
 *	screen buffer	h13    h13    h13	a horizontal bar of 13 pixels
 *	tiles		#####  #####  ###..	on each of the eight rows
 *
 * A tile is held in a cell too, with MTXORB_CELL_FIGURE set. Only the painter has
 * such cells, and it has no packed figures, so the two are never confused.
 */

#include <linux/bitfield.h>
#include <linux/minmax.h>

#include "charset.h"

#define TILE_ROWS	GENMASK(12, 5)	/* the top row is the lowest bit */
#define TILE_COLUMNS	GENMASK(4, 0)	/* the left column is the highest, as in a glyph */

#define ALL_ROWS	0xff
#define ALL_COLUMNS	0x1f
#define NARROW_COLUMNS	0x0c		/* .##.. */

#define FULL_BLOCK	0x2588

/*
 * The tiles of the digits, each under the letter that names it. The uprights lean
 * towards a digit's middle, which leaves a gap between two digits.
 */
static const char digit_tile_names[] =
	"L     R     l     r     b     d     T     B     =    ";
static const char * const digit_tiles[MTXORB_GLYPH_ROWS] = {
	"..### ###.. ..### ###.. ..... ..... ##### ..... #####",
	"..### ###.. ..### ###.. ..... ..... ##### ..... #####",
	"..### ###.. ..### ###.. ..... ..... ##### ..... #####",
	"..### ###.. ..... ..... ..... ..... ..... ..... .....",
	"..### ###.. ..... ..... ..... ..... ..... ..... .....",
	"..### ###.. ..... ..... ..### ###.. ..... ##### #####",
	"..### ###.. ..... ..... ..### ###.. ..... ##### #####",
	"..### ###.. ..... ..... ..### ###.. ..... ##### #####",
};

/* The digits 0 to 9 in those tiles. Each size may use eight, as there are eight slots. */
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

/*
 * As bit fields, a figure's kind, value, direction and column would not fit in the
 * 15 bits that a cell has for them. So all figures are numbered, kind after kind,
 * with two numbers for each value: rightwards, and then leftwards.
 */
#define DIRECTIONS	2
#define HBAR_NUMBERS	(DIRECTIONS * (MTXORB_MAX_COLUMNS * MTXORB_GLYPH_COLUMNS + 1))
#define VBAR_NUMBERS	(DIRECTIONS * (MTXORB_MAX_ROWS * MTXORB_GLYPH_ROWS + 1))

static const u16 first_numbers[] = {
	[MTXORB_HBARS]		= 0,
	[MTXORB_NARROW_VBARS]	= HBAR_NUMBERS,
	[MTXORB_WIDE_VBARS]	= HBAR_NUMBERS + VBAR_NUMBERS,
	[MTXORB_DIGITS]		= HBAR_NUMBERS + 2 * VBAR_NUMBERS,
};

u16 mtxorb_figure_pack(struct mtxorb_figure figure)
{
	unsigned int number = first_numbers[figure.kind] + DIRECTIONS * figure.value;

	if (figure.leftwards)
		number++;
	return MTXORB_CELL_FIGURE | (number * MTXORB_MAX_COLUMNS + figure.column);
}

struct mtxorb_figure mtxorb_figure_unpack(u16 cell)
{
	unsigned int packed = cell & ~MTXORB_CELL_FIGURE;
	unsigned int number = packed / MTXORB_MAX_COLUMNS;
	struct mtxorb_figure figure = { .kind = MTXORB_DIGITS };

	while (number < first_numbers[figure.kind])
		figure.kind--;
	number -= first_numbers[figure.kind];

	figure.column = packed % MTXORB_MAX_COLUMNS;
	figure.value = number / DIRECTIONS;
	figure.leftwards = number % DIRECTIONS;
	return figure;
}

static u16 make_tile(u8 rows, u8 columns)
{
	/* Some fonts have this one, which saves a slot. */
	if (rows == ALL_ROWS && columns == ALL_COLUMNS)
		return mtxorb_charset_cell(FULL_BLOCK);

	return MTXORB_CELL_FIGURE | FIELD_PREP(TILE_ROWS, rows) | FIELD_PREP(TILE_COLUMNS, columns);
}

/* Reads the tile of this @name from the picture above. */
static u16 digit_tile(char name)
{
	unsigned int left = 0;
	unsigned int x, y;
	u8 columns = 0;
	u8 rows = 0;

	while (digit_tile_names[left] != name)
		left += MTXORB_GLYPH_COLUMNS + 1;

	for (y = 0; y < MTXORB_GLYPH_ROWS; y++) {
		for (x = 0; x < MTXORB_GLYPH_COLUMNS; x++) {
			if (digit_tiles[y][left + x] == '#') {
				rows |= BIT(y);
				columns |= BIT(MTXORB_GLYPH_COLUMNS - 1 - x);
			}
		}
	}
	return make_tile(rows, columns);
}

/* @x counts from the digit's left edge. */
static u16 digit_cell(const struct mtxorb_caps *caps, unsigned int digit, unsigned int x,
		      unsigned int y)
{
	unsigned int place = digit * (MTXORB_DIGIT_COLUMNS + 1) + x;
	char name;

	switch (mtxorb_digit_rows(caps->rows)) {
	case 4:
		name = four_row_digits[y][place];
		break;
	case 2:
		name = two_row_digits[y][place];
		break;
	default:
		/* One row has room only for a plain digit, in the middle of the three cells. */
		if (x == 1)
			return '0' + digit;
		return ' ';
	}

	if (name == '.')
		return ' ';
	return digit_tile(name);
}

static u16 hbar_cell(const struct mtxorb_figure *bar, unsigned int x)
{
	unsigned int cells_before, lit, dark;

	if (bar->leftwards)
		cells_before = bar->column - x;
	else
		cells_before = x - bar->column;

	lit = bar->value - cells_before * MTXORB_GLYPH_COLUMNS;
	dark = MTXORB_GLYPH_COLUMNS - min_t(unsigned int, lit, MTXORB_GLYPH_COLUMNS);

	if (bar->leftwards)
		return make_tile(ALL_ROWS, ALL_COLUMNS >> dark);
	return make_tile(ALL_ROWS, (ALL_COLUMNS << dark) & ALL_COLUMNS);
}

static u16 vbar_cell(const struct mtxorb_figure *bar, unsigned int cells_below)
{
	unsigned int lit = bar->value - cells_below * MTXORB_GLYPH_ROWS;
	unsigned int dark = MTXORB_GLYPH_ROWS - min_t(unsigned int, lit, MTXORB_GLYPH_ROWS);
	u8 rows = (ALL_ROWS << dark) & ALL_ROWS;

	if (bar->kind == MTXORB_WIDE_VBARS)
		return make_tile(rows, ALL_COLUMNS);
	return make_tile(rows, NARROW_COLUMNS);
}

/*
 * Returns what the figure in @cell shows at column @x of row @y, which it must
 * cover: a ROM code, the character for a full block, or a tile.
 */
u16 mtxorb_shape_cell(const struct mtxorb_caps *caps, u16 cell, unsigned int x, unsigned int y)
{
	struct mtxorb_figure figure = mtxorb_figure_unpack(cell);

	if (figure.kind == MTXORB_DIGITS)
		return digit_cell(caps, figure.value, x - figure.column, y);
	if (figure.kind == MTXORB_HBARS)
		return hbar_cell(&figure, x);
	return vbar_cell(&figure, caps->rows - 1 - y);
}

static void draw_tile(u16 tile, u8 *rows)
{
	unsigned int y;

	for (y = 0; y < MTXORB_GLYPH_ROWS; y++) {
		if (FIELD_GET(TILE_ROWS, tile) & BIT(y))
			rows[y] = FIELD_GET(TILE_COLUMNS, tile);
		else
			rows[y] = 0;
	}
}

/* Puts in @rows the glyph of a tile, of a character, or of a code of printable ASCII. */
void mtxorb_shape_draw(u16 cell, u8 *rows)
{
	if (mtxorb_cell_is_figure(cell))
		draw_tile(cell, rows);
	else if (mtxorb_cell_is_char(cell))
		mtxorb_bitmap_draw(mtxorb_charset_char(cell), rows);
	else
		mtxorb_bitmap_draw(cell, rows);
}
