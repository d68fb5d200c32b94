// SPDX-License-Identifier: GPL-2.0
/*
 * Terminal sequences (ECMA-48) in text mode. Those that place the cursor, erase,
 * draw lines or switch pages are obeyed. All others are skipped, however long.
 */

#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "parser.h"

#define BELL			0x07
#define ALTERNATE_SCREEN	1049
#define RAISE_WINDOW		5
#define LOWER_WINDOW		6

/* What the bytes from this one on stand for after ESC ( 0, as on a VT100 */
#define LINE_DRAWING_FIRST	'_'

static const u16 line_drawing[] = {
	0x0020, 0x25c6, 0x2592, 0x2409, 0x240c, 0x240d, 0x240a, 0x00b0,
	0x00b1, 0x2424, 0x240b, 0x2518, 0x2510, 0x250c, 0x2514, 0x253c,
	0x23ba, 0x23bb, 0x2500, 0x23bc, 0x23bd, 0x251c, 0x2524, 0x2534,
	0x252c, 0x2502, 0x2264, 0x2265, 0x03c0, 0x2260, 0x00a3, 0x00b7,
};

enum erase_part {
	ERASE_AFTER,
	ERASE_BEFORE,
	ERASE_ALL,
};

static bool is_intermediate(u8 byte)
{
	return byte >= ' ' && byte <= '/';
}

static void erase_in_row(struct mtxorb_screen *screen, unsigned int part)
{
	if (part <= ERASE_ALL)
		mtxorb_screen_erase(screen, screen->y, part == ERASE_AFTER ? screen->x : 0,
				    part == ERASE_BEFORE ? screen->x + 1 : MTXORB_MAX_COLUMNS);
}

static void erase_in_screen(struct mtxorb_screen *screen, unsigned int part)
{
	unsigned int y;

	/* This one is in the charlcd language too, where it also homes. */
	if (part == ERASE_ALL) {
		mtxorb_screen_clear(screen);
		return;
	}

	erase_in_row(screen, part);
	for (y = 0; y < screen->panel.rows; y++)
		if ((part == ERASE_AFTER && y > screen->y) ||
		    (part == ERASE_BEFORE && y < screen->y))
			mtxorb_screen_erase(screen, y, 0, MTXORB_MAX_COLUMNS);
}

/* A terminal's cursor stops at the edges. */
static void move_within(struct mtxorb_screen *screen, int x, int y)
{
	mtxorb_screen_move(screen, clamp(x, 0, screen->panel.columns - 1),
			   clamp(y, 0, screen->panel.rows - 1));
}

static void save_cursor(struct mtxorb_screen *screen)
{
	screen->saved_x = screen->x;
	screen->saved_y = screen->y;
}

static void restore_cursor(struct mtxorb_screen *screen)
{
	mtxorb_screen_move(screen, screen->saved_x, screen->saved_y);
}

static void reset(struct mtxorb_parser *parser, struct mtxorb_screen *screen)
{
	mtxorb_screen_clear(screen);
	save_cursor(screen);
	screen->wrap = false;
	screen->scroll = false;
	parser->line_drawing = false;
}

static void handle_private(struct mtxorb_parser *parser, const struct mtxorb_csi *csi, u8 final)
{
	if (csi->args[0] != ALTERNATE_SCREEN && csi->args[1] != ALTERNATE_SCREEN)
		return;

	if (final == 'h')
		parser->request = MTXORB_PAGE_OPEN;
	else if (final == 'l')
		parser->request = MTXORB_PAGE_CLOSE;
}

static void handle_csi(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 final)
{
	const struct mtxorb_csi *csi = &parser->csi;
	int x = screen->x, y = screen->y, n = csi->args[0] ?: 1;

	switch (final) {
	case 'A':
		move_within(screen, x, y - n);
		break;
	case 'B':
		move_within(screen, x, y + n);
		break;
	case 'C':
		move_within(screen, x + n, y);
		break;
	case 'D':
		move_within(screen, x - n, y);
		break;
	case 'E':
		move_within(screen, 0, y + n);
		break;
	case 'F':
		move_within(screen, 0, y - n);
		break;
	case 'G':
		move_within(screen, n - 1, y);
		break;
	case 'd':
		move_within(screen, x, n - 1);
		break;
	case 'H':
	case 'f':
		move_within(screen, csi->args[1] - 1, n - 1);
		break;
	case 'J':
		erase_in_screen(screen, csi->args[0]);
		break;
	case 'K':
		erase_in_row(screen, csi->args[0]);
		break;
	case 's':
		save_cursor(screen);
		break;
	case 't':
		if (n == RAISE_WINDOW || n == LOWER_WINDOW)
			parser->request = n == RAISE_WINDOW ? MTXORB_PAGE_RAISE : MTXORB_PAGE_LOWER;
		break;
	case 'u':
		restore_cursor(screen);
		break;
	}
}

static void csi_byte(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 byte)
{
	struct mtxorb_csi *csi = &parser->csi;

	/* A filter that colours the lines of a DOS file does so between CR and LF. */
	if (byte >= '@' && byte != 'm')
		parser->cr_x = 0;

	if (byte == 'L' && !csi->begun) {
		parser->state = MTXORB_IN_CHARLCD;
		parser->len = strscpy(parser->sequence, "[L", sizeof(parser->sequence));
	} else if (byte >= '@') {
		parser->state = MTXORB_IN_TEXT;
		if (!csi->foreign && csi->private)
			handle_private(parser, csi, byte);
		else if (!csi->foreign)
			handle_csi(parser, screen, byte);
	} else if (byte == '?' && !csi->begun) {
		csi->private = true;
	} else if (!isdigit(byte) && byte != ';') {
		csi->foreign = true;
	} else if (csi->arg < ARRAY_SIZE(csi->args)) {
		u16 *arg = &csi->args[csi->arg];

		if (byte == ';')
			csi->arg++;
		else
			*arg = min_t(unsigned int, *arg * 10 + byte - '0', U16_MAX);
	}
	csi->begun = true;
}

/* Takes the byte after ESC, and returns the state that it leads to. */
static enum mtxorb_parser_state introduce(struct mtxorb_parser *parser,
					  struct mtxorb_screen *screen, u8 byte)
{
	switch (byte) {
	case '[':
		parser->csi = (struct mtxorb_csi){};
		return MTXORB_IN_CSI;
	case ']':
	case 'P':
	case 'X':
	case '^':
	case '_':
		return MTXORB_IN_STRING;
	case '(':
		return MTXORB_IN_CHARSET;
	case '7':
		save_cursor(screen);
		return MTXORB_IN_TEXT;
	case '8':
		restore_cursor(screen);
		return MTXORB_IN_TEXT;
	case 'c':
		reset(parser, screen);
		return MTXORB_IN_TEXT;
	default:
		return is_intermediate(byte) ? MTXORB_IN_SELECTOR : MTXORB_IN_TEXT;
	}
}

/* Returns false if @byte breaks the sequence off and is to be read as text. */
bool mtxorb_terminal_byte(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 byte)
{
	/* A title or a link may hold any text. Its other ending, ESC \, is a sequence itself. */
	if (parser->state == MTXORB_IN_STRING) {
		if (byte == BELL)
			parser->state = MTXORB_IN_TEXT;
		return byte == BELL || byte >= ' ';
	}

	if (byte < ' ' || byte > '~')
		return false;

	if (parser->state == MTXORB_IN_CHARSET) {
		parser->line_drawing = byte == '0';
		parser->state = MTXORB_IN_SELECTOR;
	}

	if (parser->state == MTXORB_IN_ESCAPE)
		parser->state = introduce(parser, screen, byte);
	else if (parser->state == MTXORB_IN_CSI)
		csi_byte(parser, screen, byte);
	else if (!is_intermediate(byte))
		parser->state = MTXORB_IN_TEXT;
	return true;
}

/* Shows @byte if line drawing gives it a meaning. Returns false if it is plain text. */
bool mtxorb_terminal_draw(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 byte)
{
	unsigned int i = byte - LINE_DRAWING_FIRST;

	if (!parser->line_drawing || i >= ARRAY_SIZE(line_drawing))
		return false;

	mtxorb_screen_put_cell(screen, mtxorb_charset_cell(line_drawing[i]));
	parser->utf8.base = 0;
	return true;
}
