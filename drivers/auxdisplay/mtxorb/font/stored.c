// SPDX-License-Identifier: GPL-2.0
/*
 * A graphic module prints a character of its stored font for one byte, where a bitmap
 * takes six. But its owner can replace or erase that font, and the manuals leave open
 * how wide a character is and what it clears. So we have it print a test sheet, and
 * read the pixels back. This file lays out that sheet, and judges what came back.
 *
 *	 !"#$%&'()*+,-./0123456789:;<=>?	all characters, with a gap of 1
 *	@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\]^_
 *	`abcdefghijklmnopqrstuvwxyz{|}
 *						for what spills over, if that gap is too wide
 *	 !"#$%&'()*+,-./0123456789:;<=>?	the same, with a gap of 0
 *	@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\]^_
 *	`abcdefghijklmnopqrstuvwxyz{|}
 *	H					the probe: in the last row, on 8 by 8 of ink
 *
 * On the smallest modules the sheet takes three screens.
 */

#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "charset.h"
#include "stored.h"

/* Two styles of one letter mostly differ in fewer pixels than this, and two letters in more. */
#define UNLIKE_PIXELS	9
/* If the line loses a position's FE, its other three bytes are printed ahead of the text. */
#define MAX_SHIFT	3
/* One character may look more like its neighbour than like itself, but not so many in a row. */
#define STRETCH		6

static unsigned int rows_a_gap(const struct mtxorb_caps *caps)
{
	return DIV_ROUND_UP(MTXORB_STORED_COUNT, caps->columns);
}

/* Each gap's rows are followed by one more: the blank row, or the probe. */
unsigned int mtxorb_sheet_screens(const struct mtxorb_caps *caps)
{
	return DIV_ROUND_UP(MTXORB_NR_GAPS * (rows_a_gap(caps) + 1), caps->rows);
}

/* Returns what belongs in the row @y of that @screen of the sheet. */
struct mtxorb_sheet_row mtxorb_sheet_row(const struct mtxorb_caps *caps, unsigned int screen,
					 unsigned int y)
{
	struct mtxorb_sheet_row row = { .content = MTXORB_SHEET_BLANK };
	unsigned int index = screen * caps->rows + y;
	unsigned int part = index / (rows_a_gap(caps) + 1);
	unsigned int nr_before = index % (rows_a_gap(caps) + 1) * caps->columns;

	if (index == mtxorb_sheet_screens(caps) * caps->rows - 1) {
		row.content = MTXORB_SHEET_PROBE;
	} else if (part < MTXORB_NR_GAPS && nr_before < MTXORB_STORED_COUNT) {
		row.content = MTXORB_SHEET_TEXT;
		row.gap = MTXORB_NR_GAPS - 1 - part;
		row.first = MTXORB_STORED_FIRST + nr_before;
		row.count = min_t(unsigned int, MTXORB_STORED_COUNT - nr_before, caps->columns);
	}
	return row;
}

static void cut_out(const u8 *pixels, unsigned int stride, unsigned int column, unsigned int y,
		    unsigned int width, u8 *lines)
{
	unsigned int at = y * MTXORB_CELL_HEIGHT * stride + column * MTXORB_CELL_WIDTH;
	unsigned int line;

	for (line = 0; line < MTXORB_CELL_HEIGHT; line++)
		lines[line] = mtxorb_pixels_get(pixels, at + line * stride, width);
}

/* Takes one @screen of the sheet as the module shows it, with a line every @stride @pixels. */
void mtxorb_proof_learn(struct mtxorb_proof *proof, const struct mtxorb_caps *caps,
			unsigned int screen, const u8 *pixels, unsigned int stride)
{
	unsigned int column, y;

	for (y = 0; y < caps->rows; y++) {
		struct mtxorb_sheet_row row = mtxorb_sheet_row(caps, screen, y);
		struct mtxorb_stored_font *font = &proof->by_gap[row.gap];

		if (row.content == MTXORB_SHEET_PROBE)
			cut_out(pixels, stride, 0, y, MTXORB_PIXELS_A_BYTE, proof->probe);

		for (column = 0; column < row.count; column++)
			cut_out(pixels, stride, column, y, MTXORB_CELL_WIDTH,
				font->shapes[row.first - MTXORB_STORED_FIRST + column]);
	}
}

static const u8 *shape_of(const struct mtxorb_stored_font *font, u8 code)
{
	return font->shapes[code - MTXORB_STORED_FIRST];
}

static bool is_blank(const u8 *lines)
{
	static const u8 blank[MTXORB_CELL_HEIGHT];

	return !memcmp(lines, blank, sizeof(blank));
}

/* Gives @ink the pixels that any character has. */
static void overlay_shapes(const struct mtxorb_stored_font *font, u8 *ink)
{
	unsigned int i, y;

	memset(ink, 0, MTXORB_CELL_HEIGHT);
	for (i = 0; i < MTXORB_STORED_COUNT; i++)
		for (y = 0; y < MTXORB_CELL_HEIGHT; y++)
			ink[y] |= font->shapes[i][y];
}

/* Returns in how many pixels @shape differs from our own drawing of @code. */
static unsigned int distance_to_ours(const u8 *shape, u8 code)
{
	unsigned int distance = 0;
	u8 ours[MTXORB_GLYPH_ROWS];
	unsigned int y;

	mtxorb_bitmap_draw(code, ours);
	for (y = 0; y < MTXORB_CELL_HEIGHT; y++)
		distance += hweight8(shape[y] ^ mtxorb_pixels_of_glyph(ours[y]));
	return distance;
}

static bool most_look_like_ours(const struct mtxorb_stored_font *font, u8 first, u8 last)
{
	unsigned int nr_alike = 0;
	u8 code;

	for (code = first; code <= last; code++)
		if (distance_to_ours(shape_of(font, code), code) < UNLIKE_PIXELS)
			nr_alike++;
	return 2 * nr_alike > last - first + 1U;
}

/* Characters of any other width or height would have run into the blank sixth column. */
static bool keeps_to_cells(const struct mtxorb_stored_font *font)
{
	u8 ink[MTXORB_CELL_HEIGHT];
	unsigned int y;

	overlay_shapes(font, ink);
	for (y = 0; y < MTXORB_CELL_HEIGHT; y++)
		if (ink[y] & ~mtxorb_pixels_solid(MTXORB_GLYPH_COLUMNS))
			return false;
	return is_blank(shape_of(font, ' ')) && !is_blank(shape_of(font, MTXORB_PROBE_CHAR));
}

/* Compares the shapes from the code @first on with our own from the code @ours on. */
static unsigned int stretch_distance(const struct mtxorb_stored_font *font, u8 first, u8 ours)
{
	unsigned int distance = 0;
	unsigned int i;

	for (i = 0; i < STRETCH; i++)
		distance += distance_to_ours(shape_of(font, first + i), ours + i);
	return distance;
}

static bool is_shifted(const struct mtxorb_stored_font *font, u8 first)
{
	unsigned int in_place = stretch_distance(font, first, first);
	u8 ours = max(first - MAX_SHIFT, MTXORB_STORED_FIRST);

	for (; ours <= first + MAX_SHIFT && ours + STRETCH - 1 <= MTXORB_STORED_LAST; ours++)
		if (stretch_distance(font, first, ours) < in_place)
			return true;
	return false;
}

/*
 * A byte that the line loses leaves a cell of the sheet blank, or shifts some characters.
 * If we learnt those shapes, our bitmaps would have the wrong letters from then on.
 */
static bool is_in_order(const struct mtxorb_stored_font *font, const struct mtxorb_caps *caps)
{
	u8 code;

	for (code = MTXORB_STORED_FIRST + 1; code <= MTXORB_STORED_LAST; code++) {
		unsigned int column = (code - MTXORB_STORED_FIRST) % caps->columns;
		bool is_left_out = column >= font->columns;

		if (is_blank(shape_of(font, code)) != is_left_out)
			return false;
		if (code + STRETCH - 1 <= MTXORB_STORED_LAST && is_shifted(font, code))
			return false;
	}
	return true;
}

/* Fills in @font->clears. Tells whether a character leaves nothing of the one before it. */
static bool learn_clearing(struct mtxorb_stored_font *font, const u8 *probe)
{
	const u8 *letter = shape_of(font, MTXORB_PROBE_CHAR);
	u8 ink[MTXORB_CELL_HEIGHT];
	unsigned int y;

	overlay_shapes(font, ink);
	for (y = 0; y < MTXORB_CELL_HEIGHT; y++) {
		font->clears[y] = ~probe[y] | letter[y];

		if ((probe[y] & ink[y]) != letter[y])
			return false;
		if (font->clears[y] & ~mtxorb_pixels_solid(MTXORB_CELL_WIDTH))
			return false;
	}
	return true;
}

/* Fills in @font from the whole sheet, or else returns why the module's font is of no use. */
const char *mtxorb_proof_judge(struct mtxorb_proof *proof, const struct mtxorb_caps *caps,
			       struct mtxorb_stored_font *font)
{
	u8 ink[MTXORB_CELL_HEIGHT];
	unsigned int gap = 0;

	overlay_shapes(&proof->by_gap[0], ink);
	if (is_blank(ink))
		return "it has no font";

	while (gap < MTXORB_NR_GAPS && !keeps_to_cells(&proof->by_gap[gap]))
		gap++;
	if (gap == MTXORB_NR_GAPS)
		return "its font does not keep to cells of 6 by 8 pixels";

	*font = proof->by_gap[gap];
	font->gap = gap;
	if (!most_look_like_ours(font, '0', '9') || !most_look_like_ours(font, 'A', 'Z') ||
	    !most_look_like_ours(font, 'a', 'z'))
		return "its font has other signs than digits and Latin letters of 5 by 7 pixels";
	if (!learn_clearing(font, proof->probe))
		return "its characters do not clear just their own cells";

	/* Some firmware goes on in the next row, rather than fill the last cell. */
	font->columns = caps->columns;
	if (is_blank(font->shapes[caps->columns - 1]))
		font->columns--;
	if (!is_in_order(font, caps))
		return "some characters were missing or out of place in the test of its font";
	return NULL;
}

/* Returns the pixels of a @cell that @font can print, or NULL. @font may be NULL too. */
const u8 *mtxorb_stored_shape(const struct mtxorb_stored_font *font, u16 cell)
{
	if (!font || cell < MTXORB_STORED_FIRST || cell > MTXORB_STORED_LAST)
		return NULL;
	if (cell != ' ' && is_blank(shape_of(font, cell)))
		return NULL;
	return shape_of(font, cell);
}
