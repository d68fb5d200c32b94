// SPDX-License-Identifier: GPL-2.0
/*
 * Obeys a display's commands. It shares no opcode or length with the driver, and
 * whatever the manuals leave open becomes unknown, so a plan that counts on it fails.
 */

#include <linux/minmax.h>
#include <linux/string.h>

#include "glass.h"

static void forget_glyphs(struct mtxorb_glass *glass)
{
	memset(glass->glyphs, GLASS_UNKNOWN, sizeof(glass->glyphs));
}

/* As an earlier program, or lost bytes, may leave it. */
void mtxorb_glass_scramble(struct mtxorb_glass *glass)
{
	memset(glass->cells, GLASS_UNKNOWN, sizeof(glass->cells));
	forget_glyphs(glass);
	glass->set = GLASS_UNKNOWN;
	glass->x = GLASS_UNKNOWN;
	glass->underline = GLASS_UNKNOWN;
	glass->block = GLASS_UNKNOWN;
	glass->autoscroll = GLASS_UNKNOWN;
}

static void blank_row(struct mtxorb_glass *glass, int y)
{
	int x;

	for (x = 0; x < glass->panel.columns; x++)
		glass->cells[y][x] = ' ';
}

static const char *take_text(struct mtxorb_glass *glass, u8 code)
{
	int bottom = glass->panel.rows - 1;

	if (code == 0x08 || code == 0x0a || code == 0x0c || code == 0x0d)
		return "a control among the text";
	if (glass->x == GLASS_UNKNOWN)
		return "text while the cursor's place is unknown";

	glass->cells[glass->y][glass->x++] = code;
	if (glass->x < glass->panel.columns)
		return NULL;

	glass->x = GLASS_UNKNOWN;
	if (glass->y < bottom || !glass->autoscroll)
		return NULL;
	if (glass->autoscroll == GLASS_UNKNOWN)
		return "the last cell while autoscroll may be on";

	memmove(glass->cells[0], glass->cells[1], bottom * sizeof(glass->cells[0]));
	blank_row(glass, bottom);
	glass->scrolls++;
	return NULL;
}

static const char *place(struct mtxorb_glass *glass, int x, int y)
{
	if (x < 0 || x >= glass->panel.columns || y < 0 || y >= glass->panel.rows)
		return "a position off the screen";
	glass->x = x;
	glass->y = y;
	return NULL;
}

/* A bar may blank the text beyond its end, or not. */
static void maybe_blank(int *cell)
{
	if (*cell != ' ' && *cell <= 0xff)
		*cell = GLASS_UNKNOWN;
}

static const char *draw_hbar(struct mtxorb_glass *glass, int x, int y, int leftwards, int pixels)
{
	if (glass->set != GLASS_HBARS)
		return "a horizontal bar without its glyphs";
	if (leftwards > 1)
		return "a bad direction";

	for (; pixels > 0; pixels -= 5, x += leftwards ? -1 : 1) {
		if (place(glass, x, y))
			return "a bar past the edge";
		glass->cells[y][x] = glass_bar_piece(GLASS_HBARS, min(pixels, 5), leftwards);
	}
	if (!place(glass, x, y))
		maybe_blank(&glass->cells[y][x]);
	return NULL;
}

static const char *draw_vbar(struct mtxorb_glass *glass, int x, int pixels)
{
	int y;

	if (glass->set != GLASS_NARROW_VBARS && glass->set != GLASS_WIDE_VBARS)
		return "a vertical bar without its glyphs";
	if (place(glass, x, 0) || pixels > 8 * glass->panel.rows)
		return "a bar past the edge";

	for (y = glass->panel.rows - 1; y >= 0; y--, pixels -= 8)
		if (pixels > 0)
			glass->cells[y][x] = glass_bar_piece(glass->set, min(pixels, 8), false);
		else
			maybe_blank(&glass->cells[y][x]);
	return NULL;
}

static const char *draw_digit(struct mtxorb_glass *glass, int x, int digit)
{
	int column, y;

	if (glass->set != GLASS_DIGITS)
		return "a digit without its glyphs";
	if (place(glass, x, 0) || place(glass, x + 2, 0) || digit > 9)
		return "a bad digit, or one past the edge";

	for (y = 0; y < glass->panel.rows; y++)
		for (column = 0; column < 3; column++)
			glass->cells[y][x + column] = glass_digit_piece(digit, column, y);
	return NULL;
}

static const char *define_glyph(struct mtxorb_glass *glass, int slot, const u8 *rows)
{
	int i;

	if (!glass->panel.glyphs || slot > 7)
		return "a glyph that the display lacks";

	for (i = 0; i < 8; i++) {
		if (rows[i] > 0x1f)
			return "a glyph over five pixels wide";
		glass->glyphs[slot][i] = rows[i];
	}
	glass->set = GLASS_UNKNOWN;
	return NULL;
}

static const char *load_set(struct mtxorb_glass *glass, int set)
{
	forget_glyphs(glass);
	glass->set = set;
	if (set == GLASS_DIGITS ? !glass->panel.digits : !glass->panel.bars)
		return "figures that the display lacks";
	return NULL;
}

/* The commands that use the glyph slots, and may leave the cursor anywhere. */
static const char *draw(struct mtxorb_glass *glass, u8 opcode, const u8 *args)
{
	switch (opcode) {
	case 0x4e:
		return define_glyph(glass, args[0], args + 1);
	case GLASS_HBARS:
	case GLASS_DIGITS:
	case GLASS_NARROW_VBARS:
	case GLASS_WIDE_VBARS:
		return load_set(glass, opcode);
	}

	if (glass->autoscroll)
		return "a figure while autoscroll may be on";

	switch (opcode) {
	case 0x7c:
		return draw_hbar(glass, args[0] - 1, args[1] - 1, args[2], args[3]);
	case 0x3d:
		return draw_vbar(glass, args[0] - 1, args[1]);
	case 0x23:
		return draw_digit(glass, args[0] - 1, args[1]);
	}
	return "a command that is not for painting";
}

static const char *obey(struct mtxorb_glass *glass, u8 opcode, const u8 *args)
{
	const char *fault;
	int y;

	glass->uses[opcode]++;
	switch (opcode) {
	case 0x47:
		return place(glass, args[0] - 1, args[1] - 1);
	case 0x58:
		for (y = 0; y < glass->panel.rows; y++)
			blank_row(glass, y);
		return place(glass, 0, 0);
	case 0x48:
		return place(glass, 0, 0);
	case 0x4c:
		return place(glass, glass->x - 1, glass->y);
	case 0x4a:
	case 0x4b:
		glass->underline = opcode == 0x4a;
		return NULL;
	case 0x53:
	case 0x54:
		glass->block = opcode == 0x53;
		return NULL;
	case 0x51:
	case 0x52:
		glass->autoscroll = opcode == 0x51;
		return glass->autoscroll && !glass->panel.autoscroll ? "it cannot scroll" : NULL;
	}

	fault = draw(glass, opcode, args);
	glass->x = GLASS_UNKNOWN;
	return fault;
}

/* Takes text and whole commands. */
const char *mtxorb_glass_feed(struct mtxorb_glass *glass, const u8 *bytes, size_t len)
{
	static const u8 arguments[256] = {
		[0x23] = 2, [0x3d] = 2, [0x47] = 2, [0x4e] = 9, [0x7c] = 4,
	};
	const char *fault = NULL;
	size_t i = 0;

	while (i < len && !fault) {
		if (bytes[i] != 0xfe) {
			fault = take_text(glass, bytes[i++]);
			continue;
		}
		if (len - i < 2 || len - i - 2 < arguments[bytes[i + 1]])
			return "a command that is cut short";
		fault = obey(glass, bytes[i + 1], bytes + i + 2);
		i += 2 + arguments[bytes[i + 1]];
	}
	return fault;
}
