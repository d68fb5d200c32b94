// SPDX-License-Identifier: GPL-2.0
/*
 * Terminal sequences (ECMA-48) in text mode. Those that place the cursor or
 * erase are obeyed. All others are skipped, however long they are.
 */

#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "terminal.h"

#define BELL	0x07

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

static void handle_csi(struct mtxorb_screen *screen, const struct mtxorb_csi *csi, u8 final)
{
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
		if (!csi->foreign)
			handle_csi(screen, csi, byte);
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
	case 'c':
		mtxorb_screen_clear(screen);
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

	if (parser->state == MTXORB_IN_ESCAPE)
		parser->state = introduce(parser, screen, byte);
	else if (parser->state == MTXORB_IN_CSI)
		csi_byte(parser, screen, byte);
	else if (!is_intermediate(byte))
		parser->state = MTXORB_IN_TEXT;
	return true;
}
