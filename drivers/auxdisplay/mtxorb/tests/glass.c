// SPDX-License-Identifier: GPL-2.0
/*
 * Obeys a display's commands. Whatever the manuals leave open is a fault or
 * becomes unknown, so a plan that counts on it fails. The model goes on after a
 * fault as a display might, because padding on a bad line causes them too.
 */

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
	glass->placed = false;
	glass->written = false;
	glass->wrap = false;
	glass->underline = GLASS_UNKNOWN;
	glass->block = GLASS_UNKNOWN;
	glass->autoscroll = GLASS_UNKNOWN;

	/* The driver turns the backpack's scrolling off when it attaches. */
	if (glass->firmware >= FIRMWARE_BACKPACK)
		glass->autoscroll = false;
	if (glass->firmware == FIRMWARE_MINIMAL) {
		glass->underline = false;
		glass->block = false;
	}
}

static void blank_row(struct mtxorb_glass *glass, int y)
{
	int x;

	for (x = 0; x < glass->caps.columns; x++)
		glass->cells[y][x] = ' ';
}

static void lose_cursor(struct mtxorb_glass *glass)
{
	glass->x = (glass->x * 7 + 3) % glass->caps.columns;
	glass->y = (glass->y + 1) % glass->caps.rows;
	glass->placed = false;
}

static const char *end_row(struct mtxorb_glass *glass)
{
	static const int order_1324[] = { 2, 3, 1, 0 };
	int bottom = glass->caps.rows - 1, y = glass->y;

	glass->placed = false;
	glass->x = 0;
	glass->y = (y + 1) % glass->caps.rows;
	if (glass->quirks & QUIRK_ROWS_1324 && bottom == 3)
		glass->y = order_1324[y];

	if (y < bottom || !glass->autoscroll)
		return NULL;
	if (glass->autoscroll == GLASS_UNKNOWN) {
		memset(glass->cells, GLASS_UNKNOWN, sizeof(glass->cells));
		return "the last cell while autoscroll may be on";
	}
	if (glass->quirks & QUIRK_SCROLL_NEEDS_WRAP && !glass->wrap)
		return NULL;

	memmove(glass->cells[0], glass->cells[1], bottom * sizeof(glass->cells[0]));
	blank_row(glass, bottom);
	glass->y = bottom;
	glass->scrolls++;
	return NULL;
}

static const char *take_text(struct mtxorb_glass *glass, u8 code)
{
	const char *fault = NULL;
	bool placed = glass->placed;

	if (code == 0x08 || code == 0x0a || code == 0x0c || code == 0x0d) {
		mtxorb_glass_scramble(glass);
		return "a control among the text";
	}

	glass->written = true;
	glass->cells[glass->y][glass->x++] = code;
	if (glass->x == glass->caps.columns)
		fault = end_row(glass);
	if (glass->firmware == FIRMWARE_MINIMAL && (code < ' ' || code > '~'))
		return "text that is not ASCII";
	if (!placed)
		return "text while the cursor's place is unknown";
	return fault;
}

static const char *place(struct mtxorb_glass *glass, int x, int y)
{
	if (x < 0 || x >= glass->caps.columns || y < 0 || y >= glass->caps.rows) {
		lose_cursor(glass);
		return "a position off the screen";
	}
	glass->x = x;
	glass->y = y;
	glass->placed = true;
	return NULL;
}

static const char *define_glyph(struct mtxorb_glass *glass, int slot, const u8 *rows)
{
	const char *fault = NULL;
	int i;

	if (!glass->caps.glyphs || slot > 7) {
		fault = "a glyph that the display lacks";
		if (glass->quirks & QUIRK_CLAMPS_SLOT)
			slot = 7;
		else
			slot %= 8;
	}

	for (i = 0; i < 8; i++) {
		if (rows[i] > 0x1f)
			fault = "a glyph over five pixels wide";
		glass->glyphs[slot][i] = rows[i] & 0x1f;
	}
	return fault;
}

static bool has_one_cursor_switch(const struct mtxorb_glass *glass)
{
	return glass->quirks & QUIRK_ONE_CURSOR_SWITCH || glass->firmware == FIRMWARE_BACKPACK;
}

static void switch_cursor(struct mtxorb_glass *glass, int *cursor, bool on)
{
	if (!on && has_one_cursor_switch(glass)) {
		glass->underline = false;
		glass->block = false;
	}
	*cursor = on && (glass->written || !(glass->quirks & QUIRK_CURSOR_NEEDS_TEXT));

	if (!(glass->quirks & QUIRK_CURSOR_PRINTS))
		return;
	glass->cells[glass->y][glass->x++] = ' ';
	if (glass->x == glass->caps.columns)
		end_row(glass);
}

/* The rig's own commands count as present everywhere. */
static bool has_command(const struct mtxorb_glass *glass, u8 opcode)
{
	static const char * const lacks[NR_FIRMWARES] = {
		[FIRMWARE_EARLY]	= "mo",
		[FIRMWARE_LATER]	= "",
		[FIRMWARE_BACKPACK]	= "mo#n=hsv|QR",
		[FIRMWARE_MINIMAL]	= "mo#n=hsv|QRHJKNST",
	};

	return !strchr(lacks[glass->firmware], opcode);
}

static const char *obey(struct mtxorb_glass *glass, u8 opcode, const u8 *args)
{
	int y;

	glass->uses[opcode]++;
	if (!has_command(glass, opcode))
		return "a command that the display lacks";

	switch (opcode) {
	case 0x47:
		return place(glass, args[0] - 1, args[1] - 1);
	case 0x58:
		for (y = 0; y < glass->caps.rows; y++)
			blank_row(glass, y);
		glass->written = false;
		return place(glass, 0, 0);
	case 0x48:
		return place(glass, 0, 0);
	case 0x43:
		glass->wrap = true;
		return NULL;
	case 0x44:
		glass->wrap = false;
		return "wrap is turned off";
	case 0x4c:
	case 0x4d:
		lose_cursor(glass);
		return "cursor left or right";
	case 0x4a:
	case 0x4b:
		switch_cursor(glass, &glass->underline, opcode == 0x4a);
		return NULL;
	case 0x53:
	case 0x54:
		switch_cursor(glass, &glass->block, opcode == 0x53);
		return NULL;
	case 0x51:
	case 0x52:
		glass->autoscroll = opcode == 0x51;
		if (glass->autoscroll && !glass->caps.autoscroll)
			return "it cannot scroll";
		return NULL;
	case 0x4e:
		lose_cursor(glass);
		return define_glyph(glass, args[0], args + 1);
	/* No plan sends the commands for bars and digits, but a lost byte can make one. */
	case 0x68:
	case 0x6d:
	case 0x6e:
	case 0x73:
	case 0x76:
		lose_cursor(glass);
		forget_glyphs(glass);
		return "the firmware's glyphs for bars or digits";
	case 0x23:
	case 0x3d:
	case 0x6f:
	case 0x7c:
		lose_cursor(glass);
		memset(glass->cells, GLASS_UNKNOWN, sizeof(glass->cells));
		return "a bar or a digit that the firmware draws";
	case 0x26:
	case 0x42:
	case 0x50:
	case 0x57:
		/* The rig sends these between pieces. */
		return NULL;
	default:
		return "a command that is not for painting";
	}
}

void mtxorb_glass_feed(struct mtxorb_glass *glass, u8 byte)
{
	enum mtxorb_token token = mtxorb_decode(&glass->decoder, byte);
	const char *fault = NULL;

	if (token == TOKEN_TEXT)
		fault = take_text(glass, byte);
	else if (token == TOKEN_COMMAND)
		fault = obey(glass, glass->decoder.opcode, glass->decoder.args);
	if (!glass->fault)
		glass->fault = fault;
}

static bool has_blank_cell(const struct mtxorb_glass *glass)
{
	int x, y;

	for (y = 0; y < glass->caps.rows; y++)
		for (x = 0; x < glass->caps.columns; x++)
			if (glass->cells[y][x] == ' ')
				return true;
	return false;
}

enum mtxorb_glass_change mtxorb_glass_compare(const struct mtxorb_glass *now,
					      const struct mtxorb_glass *before)
{
	enum mtxorb_glass_change change = GLASS_SAME;
	const int *cells_before = before->cells[0];
	const int *cells_now = now->cells[0];

	if (memcmp(now->glyphs, before->glyphs, sizeof(now->glyphs)))
		return GLASS_CHANGED;
	if (memcmp(cells_now + 1, cells_before + 1, sizeof(now->cells[0]) - sizeof(int)) ||
	    memcmp(now->cells[1], before->cells[1], (now->caps.rows - 1) * sizeof(now->cells[0])))
		return GLASS_CHANGED;

	if (*cells_now != *cells_before) {
		if (*cells_now != ' ' || !(now->quirks & QUIRK_CURSOR_PRINTS) ||
		    has_blank_cell(before))
			return GLASS_CHANGED;
		change = GLASS_UNAVOIDABLE_FLAW;
	}

	if (now->underline != before->underline || now->block != before->block) {
		if (now->underline || now->block || !has_one_cursor_switch(now))
			return GLASS_CHANGED;
		change = GLASS_UNAVOIDABLE_FLAW;
	}
	return change;
}
