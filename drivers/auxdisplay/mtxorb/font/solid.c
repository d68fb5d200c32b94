// SPDX-License-Identifier: GPL-2.0
/*
 * The shapes that fill a graphic module's whole cell, so that each joins its neighbours:
 * box lines, blocks, Braille, and the tiles of bars and large digits.
 */

#include <linux/kernel.h>
#include <linux/math.h>
#include <linux/string.h>

#include "charset.h"
#include "pixels.h"

#define SCAN_LINE_FIRST		0x23ba
#define BOX_FIRST		0x2500
#define BLOCK_FIRST		0x2580
#define SHADE_FIRST		0x2591
#define QUADRANTS_FIRST		0x2596
#define BRAILLE_FIRST		0x2800
#define BRAILLE_COUNT		256

#define LAST_X			(MTXORB_CELL_WIDTH - 1)
#define LAST_Y			(MTXORB_CELL_HEIGHT - 1)
#define HALF_WIDTH		(MTXORB_CELL_WIDTH / 2)
#define HALF_HEIGHT		(MTXORB_CELL_HEIGHT / 2)

/* Box lines cross where the bars of a plus sign do. */
#define MIDDLE_X		2
#define MIDDLE_Y		3

/* All four edges belong to it. */
struct rectangle {
	u8 left, top, right, bottom;
};

enum arm { LEFT, UP, RIGHT, DOWN, NR_ARMS };

#define NONE	'.'
#define HEAVY	'H'
#define DOUBLE	'D'

/*
 * The arms of each box character, in the order of enum arm: light, heavy, double or none.
 * Dashed lines are drawn solid, round corners square, and the three diagonals not at all.
 */
static const char box_arms[][NR_ARMS + 1] = {
	"l.l.", "H.H.", ".l.l", ".H.H", /* ─━│┃ */
	"l.l.", "H.H.", ".l.l", ".H.H", /* ┄┅┆┇ */
	"l.l.", "H.H.", ".l.l", ".H.H", /* ┈┉┊┋ */
	"..ll", "..Hl", "..lH", "..HH", /* ┌┍┎┏ */
	"l..l", "H..l", "l..H", "H..H", /* ┐┑┒┓ */
	".ll.", ".lH.", ".Hl.", ".HH.", /* └┕┖┗ */
	"ll..", "Hl..", "lH..", "HH..", /* ┘┙┚┛ */
	".lll", ".lHl", ".Hll", ".llH", /* ├┝┞┟ */
	".HlH", ".HHl", ".lHH", ".HHH", /* ┠┡┢┣ */
	"ll.l", "Hl.l", "lH.l", "ll.H", /* ┤┥┦┧ */
	"lH.H", "HH.l", "Hl.H", "HH.H", /* ┨┩┪┫ */
	"l.ll", "H.ll", "l.Hl", "H.Hl", /* ┬┭┮┯ */
	"l.lH", "H.lH", "l.HH", "H.HH", /* ┰┱┲┳ */
	"lll.", "Hll.", "llH.", "HlH.", /* ┴┵┶┷ */
	"lHl.", "HHl.", "lHH.", "HHH.", /* ┸┹┺┻ */
	"llll", "Hlll", "llHl", "HlHl", /* ┼┽┾┿ */
	"lHll", "lllH", "lHlH", "HHll", /* ╀╁╂╃ */
	"lHHl", "HllH", "llHH", "HHHl", /* ╄╅╆╇ */
	"HlHH", "HHlH", "lHHH", "HHHH", /* ╈╉╊╋ */
	"l.l.", "H.H.", ".l.l", ".H.H", /* ╌╍╎╏ */
	"D.D.", ".D.D", "..Dl", "..lD", /* ═║╒╓ */
	"..DD", "D..l", "l..D", "D..D", /* ╔╕╖╗ */
	".lD.", ".Dl.", ".DD.", "Dl..", /* ╘╙╚╛ */
	"lD..", "DD..", ".lDl", ".DlD", /* ╜╝╞╟ */
	".DDD", "Dl.l", "lD.D", "DD.D", /* ╠╡╢╣ */
	"D.Dl", "l.lD", "D.DD", "DlD.", /* ╤╥╦╧ */
	"lDl.", "DDD.", "DlDl", "lDlD", /* ╨╩╪╫ */
	"DDDD", "..ll", "l..l", "ll..", /* ╬╭╮╯ */
	".ll.", "....", "....", "....", /* ╰╱╲╳ */
	"l...", ".l..", "..l.", "...l", /* ╴╵╶╷ */
	"H...", ".H..", "..H.", "...H", /* ╸╹╺╻ */
	"l.H.", ".l.H", "H.l.", ".H.l", /* ╼╽╾╿ */
};

/* The lines of ⎺ ⎻ ⎼ ⎽ */
static const u8 scan_lines[] = { 0, 2, 5, 7 };

/* Eighths of the width are rounded to sixths. The shades' places here are empty. */
static const struct rectangle blocks[] = {
	{ 0, 0, 5, 3 }, { 0, 7, 5, 7 }, { 0, 6, 5, 7 }, { 0, 5, 5, 7 },	/* ▀▁▂▃ */
	{ 0, 4, 5, 7 }, { 0, 3, 5, 7 }, { 0, 2, 5, 7 }, { 0, 1, 5, 7 },	/* ▄▅▆▇ */
	{ 0, 0, 5, 7 }, { 0, 0, 4, 7 }, { 0, 0, 4, 7 }, { 0, 0, 3, 7 },	/* █▉▊▋ */
	{ 0, 0, 2, 7 }, { 0, 0, 1, 7 }, { 0, 0, 1, 7 }, { 0, 0, 0, 7 },	/* ▌▍▎▏ */
	{ 3, 0, 5, 7 }, { }, { }, { },					/* ▐░▒▓ */
	{ 0, 0, 5, 0 }, { 5, 0, 5, 7 },					/* ▔▕ */
};

/* The even and the odd lines of ░ ▒ ▓ */
static const u8 shades[][2] = { { 0xa8, 0x00 }, { 0xa8, 0x54 }, { 0xfc, 0x54 } };

/* The quarters of ▖▗▘▙▚▛▜▝▞▟, in reading order */
static const char quadrants[][5] = {
	"..X.", "...X", "X...", "X.XX", "X..X", "XXX.", "XX.X", ".X..", ".XX.", ".XXX",
};

/* The bit of each dot in a Braille character's number, in reading order */
static const u8 braille_dots[] = { 0, 3, 1, 4, 2, 5, 6, 7 };

static void fill(u8 *lines, struct rectangle area, bool ink)
{
	u8 pixels = mtxorb_pixels_solid(area.right - area.left + 1) >> area.left;
	unsigned int y;

	for (y = area.top; y <= area.bottom; y++) {
		if (ink)
			lines[y] |= pixels;
		else
			lines[y] &= ~pixels;
	}
}

/* Fills one part of a cell that is two parts wide, each of so many lines. */
static void fill_part(u8 *lines, unsigned int index, unsigned int height)
{
	unsigned int left = index % 2 * HALF_WIDTH;
	unsigned int top = index / 2 * height;

	fill(lines, (struct rectangle){ left, top, left + HALF_WIDTH - 1, top + height - 1 }, true);
}

/* Stretches @middle to the edge of the cell. */
static struct rectangle reach_out(struct rectangle middle, enum arm arm)
{
	if (arm == LEFT)
		middle.left = 0;
	else if (arm == UP)
		middle.top = 0;
	else if (arm == RIGHT)
		middle.right = LAST_X;
	else
		middle.bottom = LAST_Y;
	return middle;
}

/* An arm is as thick as its own kind, and reaches over the arms that it meets. */
static struct rectangle arm_area(const char *arms, enum arm arm)
{
	struct rectangle middle = { MIDDLE_X, MIDDLE_Y, MIDDLE_X, MIDDLE_Y };
	enum arm other;

	for (other = 0; other < NR_ARMS; other++) {
		bool is_vertical = other == UP || other == DOWN;
		bool is_thick = arms[other] == HEAVY || arms[other] == DOUBLE;

		if (other == (arm + NR_ARMS / 2) % NR_ARMS || !is_thick)
			continue;

		if (is_vertical)
			middle.right = MIDDLE_X + 1;
		else
			middle.bottom = MIDDLE_Y + 1;

		if (arms[other] == DOUBLE && is_vertical)
			middle.left = MIDDLE_X - 1;
		else if (arms[other] == DOUBLE)
			middle.top = MIDDLE_Y - 1;
	}
	return reach_out(middle, arm);
}

/* A double line is a thick one, with a blank line along its middle. */
static bool draw_box(const char *arms, u8 *lines)
{
	const struct rectangle middle = { MIDDLE_X, MIDDLE_Y, MIDDLE_X, MIDDLE_Y };
	enum arm arm;

	for (arm = 0; arm < NR_ARMS; arm++)
		if (arms[arm] == DOUBLE)
			fill(lines, arm_area(arms, arm), true);
	for (arm = 0; arm < NR_ARMS; arm++)
		if (arms[arm] == DOUBLE)
			fill(lines, reach_out(middle, arm), false);
	for (arm = 0; arm < NR_ARMS; arm++)
		if (arms[arm] != DOUBLE && arms[arm] != NONE)
			fill(lines, arm_area(arms, arm), true);

	return strcmp(arms, "....");
}

static bool is_among(u32 ch, u32 first, unsigned int count)
{
	return ch >= first && ch < first + count;
}

/* Tells whether @ch is such a shape, and puts its pixels in @lines unless that is NULL. */
bool mtxorb_solid_draw(u32 ch, u8 *lines)
{
	u8 unused[MTXORB_CELL_HEIGHT];
	unsigned int i;

	if (!lines)
		lines = unused;
	memset(lines, 0, MTXORB_CELL_HEIGHT);

	if (is_among(ch, BOX_FIRST, ARRAY_SIZE(box_arms)))
		return draw_box(box_arms[ch - BOX_FIRST], lines);

	if (is_among(ch, SCAN_LINE_FIRST, ARRAY_SIZE(scan_lines))) {
		lines[scan_lines[ch - SCAN_LINE_FIRST]] = mtxorb_pixels_solid(MTXORB_CELL_WIDTH);
	} else if (is_among(ch, SHADE_FIRST, ARRAY_SIZE(shades))) {
		for (i = 0; i < MTXORB_CELL_HEIGHT; i++)
			lines[i] = shades[ch - SHADE_FIRST][i % 2];
	} else if (is_among(ch, BLOCK_FIRST, ARRAY_SIZE(blocks))) {
		fill(lines, blocks[ch - BLOCK_FIRST], true);
	} else if (is_among(ch, QUADRANTS_FIRST, ARRAY_SIZE(quadrants))) {
		for (i = 0; quadrants[ch - QUADRANTS_FIRST][i]; i++)
			if (quadrants[ch - QUADRANTS_FIRST][i] == 'X')
				fill_part(lines, i, HALF_HEIGHT);
	} else if (is_among(ch, BRAILLE_FIRST, BRAILLE_COUNT)) {
		for (i = 0; i < ARRAY_SIZE(braille_dots); i++)
			if ((ch - BRAILLE_FIRST) & BIT(braille_dots[i]))
				fill_part(lines, i, HALF_HEIGHT / 2);
	} else {
		return false;
	}
	return true;
}

/* Draws a tile of shape.c with its middle column twice, so a bar keeps five steps to a cell. */
void mtxorb_solid_draw_tile(u16 tile, u8 *lines)
{
	unsigned int y;

	mtxorb_shape_draw(tile, lines);
	for (y = 0; y < MTXORB_CELL_HEIGHT; y++) {
		u8 pixels = mtxorb_pixels_of_glyph(lines[y]);

		lines[y] = pixels;
		mtxorb_pixels_put(&lines[y], HALF_WIDTH, HALF_WIDTH, pixels << MIDDLE_X);
	}
}
