// SPDX-License-Identifier: GPL-2.0
/*
 * Terminal sequences (ECMA-48) in text mode. Those that place the cursor, erase,
 * draw lines, invert text or switch pages are obeyed. All others are skipped, however long.
 */

#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "parser.h"

#define BELL			0x07
#define FIRST_FINAL_BYTE	'@'
#define ALTERNATE_SCREEN	1049
#define RAISE_WINDOW		5
#define LOWER_WINDOW		6

/* The numbers of ESC [ m that matter here */
#define STYLE_PLAIN		0
#define STYLE_INVERSE		7
#define STYLE_NOT_INVERSE	27
#define STYLE_TEXT_COLOR	38
#define STYLE_BACKGROUND_COLOR	48
#define STYLE_UNDERLINE_COLOR	58
#define COLOR_KIND_RGB		2

/* What the bytes from this one on stand for after ESC ( 0, as on a VT100 */
#define LINE_DRAWING_FIRST	'_'

static const u16 line_drawing[] = {
	0x0020, 0x25c6, 0x2592, 0x2409,	/* _`ab are  ◆▒␉ */
	0x240c, 0x240d, 0x240a, 0x00b0,	/* cdef are ␌␍␊° */
	0x00b1, 0x2424, 0x240b, 0x2518,	/* ghij are ±␤␋┘ */
	0x2510, 0x250c, 0x2514, 0x253c,	/* klmn are ┐┌└┼ */
	0x23ba, 0x23bb, 0x2500, 0x23bc,	/* opqr are ⎺⎻─⎼ */
	0x23bd, 0x251c, 0x2524, 0x2534,	/* stuv are ⎽├┤┴ */
	0x252c, 0x2502, 0x2264, 0x2265,	/* wxyz are ┬│≤≥ */
	0x03c0, 0x2260, 0x00a3, 0x00b7,	/* {|}~ are π≠£· */
};

/* The number in the sequences that erase. The cursor's own cell belongs to each part. */
enum erase_part {
	ERASE_AFTER,
	ERASE_BEFORE,
	ERASE_ALL,
};

/* A sequence is any number of these, and of numbers if it starts with ESC [, then a final byte. */
static bool is_intermediate(u8 byte)
{
	return byte >= ' ' && byte <= '/';
}

static void erase_in_row(struct mtxorb_screen *screen, unsigned int part)
{
	switch (part) {
	case ERASE_AFTER:
		mtxorb_screen_erase(screen, screen->y, screen->x, MTXORB_MAX_COLUMNS);
		break;
	case ERASE_BEFORE:
		mtxorb_screen_erase(screen, screen->y, 0, screen->x + 1);
		break;
	case ERASE_ALL:
		mtxorb_screen_erase(screen, screen->y, 0, MTXORB_MAX_COLUMNS);
		break;
	}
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
	for (y = 0; y < screen->caps.rows; y++)
		if ((part == ERASE_AFTER && y > screen->y) ||
		    (part == ERASE_BEFORE && y < screen->y))
			mtxorb_screen_erase(screen, y, 0, MTXORB_MAX_COLUMNS);
}

/* A terminal's cursor stops at the edges. */
static void move_within(struct mtxorb_screen *screen, int x, int y)
{
	mtxorb_screen_move(screen, clamp(x, 0, screen->caps.columns - 1),
			   clamp(y, 0, screen->caps.rows - 1));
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
	screen->inverse = false;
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
	/* A count or a row that is 0 or left out means 1. */
	int n = max_t(int, csi->args[0], 1);
	int x = screen->x;
	int y = screen->y;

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
	case 'm':
		if (csi->sets_inverse)
			screen->inverse = csi->inverse;
		break;
	case 's':
		save_cursor(screen);
		break;
	case 't':
		if (n == RAISE_WINDOW)
			parser->request = MTXORB_PAGE_RAISE;
		else if (n == LOWER_WINDOW)
			parser->request = MTXORB_PAGE_LOWER;
		break;
	case 'u':
		restore_cursor(screen);
		break;
	}
}

/* Returns what the next number means. The 7 of a colour, as in 38;5;7, is no style. */
static enum mtxorb_style_state read_style(struct mtxorb_csi *csi)
{
	switch (csi->style) {
	case MTXORB_STYLE_ANY:
		break;
	case MTXORB_STYLE_COLOR_KIND:
		if (csi->number == COLOR_KIND_RGB)
			return MTXORB_STYLE_RED;
		return MTXORB_STYLE_LAST_OF_COLOR;
	case MTXORB_STYLE_RED:
		return MTXORB_STYLE_GREEN;
	case MTXORB_STYLE_GREEN:
		return MTXORB_STYLE_LAST_OF_COLOR;
	case MTXORB_STYLE_LAST_OF_COLOR:
		return MTXORB_STYLE_ANY;
	}

	switch (csi->number) {
	case STYLE_PLAIN:
	case STYLE_INVERSE:
	case STYLE_NOT_INVERSE:
		csi->sets_inverse = true;
		csi->inverse = csi->number == STYLE_INVERSE;
		break;
	case STYLE_TEXT_COLOR:
	case STYLE_BACKGROUND_COLOR:
	case STYLE_UNDERLINE_COLOR:
		return MTXORB_STYLE_COLOR_KIND;
	}
	return MTXORB_STYLE_ANY;
}

/* Apart from the styles, no sequence that we obey has more than two numbers. */
static void end_number(struct mtxorb_csi *csi)
{
	if (csi->arg < ARRAY_SIZE(csi->args)) {
		csi->args[csi->arg] = csi->number;
		csi->arg++;
	}
	csi->style = read_style(csi);
	csi->number = 0;
}

static void end_csi(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 final)
{
	struct mtxorb_csi *csi = &parser->csi;

	end_number(csi);

	/* A filter that colours the lines of a DOS file does so between CR and LF. */
	if (final != 'm')
		parser->cr_x = 0;

	/* With no number before it, L starts a sequence of the charlcd core. */
	if (final == 'L' && !csi->begun) {
		parser->state = MTXORB_IN_CHARLCD;
		parser->len = strscpy(parser->sequence, "[L", sizeof(parser->sequence));
		return;
	}

	parser->state = MTXORB_IN_TEXT;
	if (csi->foreign)
		return;

	if (csi->private)
		handle_private(parser, csi, final);
	else
		handle_csi(parser, screen, final);
}

static void csi_byte(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 byte)
{
	struct mtxorb_csi *csi = &parser->csi;

	if (byte >= FIRST_FINAL_BYTE)
		end_csi(parser, screen, byte);
	else if (byte == '?' && !csi->begun)
		csi->private = true;
	else if (isdigit(byte))
		csi->number = min_t(unsigned int, csi->number * 10 + (byte - '0'), U16_MAX);
	else if (byte == ';')
		end_number(csi);
	else
		csi->foreign = true;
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
		if (is_intermediate(byte))
			return MTXORB_IN_SELECTOR;
		return MTXORB_IN_TEXT;
	}
}

/* Ends a sequence that selects a character set, unless more of its name is to come. */
static void selector_byte(struct mtxorb_parser *parser, u8 byte)
{
	if (is_intermediate(byte))
		parser->state = MTXORB_IN_SELECTOR;
	else
		parser->state = MTXORB_IN_TEXT;
}

/* A title or a link may hold any text. Its other ending, ESC \, is a sequence itself. */
static bool string_byte(struct mtxorb_parser *parser, u8 byte)
{
	if (byte == BELL) {
		parser->state = MTXORB_IN_TEXT;
		return true;
	}
	return byte >= ' ';
}

/* Returns false if @byte breaks the sequence off and is to be read as text. */
bool mtxorb_terminal_byte(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 byte)
{
	if (parser->state == MTXORB_IN_STRING)
		return string_byte(parser, byte);
	if (byte < ' ' || byte > '~')
		return false;

	switch (parser->state) {
	case MTXORB_IN_ESCAPE:
		parser->state = introduce(parser, screen, byte);
		break;
	case MTXORB_IN_CSI:
		csi_byte(parser, screen, byte);
		break;
	case MTXORB_IN_CHARSET:
		parser->line_drawing = byte == '0';
		selector_byte(parser, byte);
		break;
	default:
		selector_byte(parser, byte);
		break;
	}
	return true;
}

/* During line drawing: shows @byte if it stands for a line. Returns false if it is plain text. */
bool mtxorb_terminal_draw(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 byte)
{
	u16 ch;

	if (byte < LINE_DRAWING_FIRST || byte >= LINE_DRAWING_FIRST + ARRAY_SIZE(line_drawing))
		return false;

	ch = line_drawing[byte - LINE_DRAWING_FIRST];
	mtxorb_screen_put_cell(screen, mtxorb_charset_cell(ch));
	parser->utf8.base = 0;
	return true;
}
