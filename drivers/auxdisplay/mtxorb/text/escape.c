// SPDX-License-Identifier: GPL-2.0
/*
 * The language of the kernel's charlcd core, and the sequences that we add.
 *
 * Raw mode follows that core byte for byte, through broken sequences too. Text
 * mode hands terminal sequences to terminal.c, and characters to unicode.c.
 */

#include <linux/ctype.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "../compat.h"
#include "parser.h"

#define SHIFT_OUT	0x0e
#define SHIFT_IN	0x0f

/* Far off any screen, and a multiple of every number of rows. */
#define FAR		60000
#define ALL_HEIGHTS	60

/*
 * Reads a decimal number, and returns what follows it, or NULL if there is
 * none. A huge number stays huge instead of overflowing. It also keeps its
 * remainder by the number of rows, which decides where a newline leads.
 */
static const char *parse_number(const char *s, unsigned int *value)
{
	if (!isdigit(*s))
		return NULL;

	for (*value = 0; isdigit(*s); s++) {
		*value = *value * 10 + *s - '0';
		if (*value > FAR)
			*value = FAR + *value % ALL_HEIGHTS;
	}
	return s;
}

/* Any number of x<column> and y<row>, then a semicolon. */
static void go_to(struct mtxorb_screen *screen, const char *s)
{
	unsigned int x = screen->x, y = screen->y;

	while (s && (*s == 'x' || *s == 'y'))
		s = parse_number(s + 1, *s == 'x' ? &x : &y);
	if (s && *s == ';')
		mtxorb_screen_move(screen, x, y);
}

/* One of h, H, v, V and #, then digits and a semicolon. */
static void draw_figure(struct mtxorb_screen *screen, const char *s)
{
	unsigned int pixels;
	const char *end = parse_number(s + 1, &pixels);

	if (!end || *end != ';')
		return;

	if (*s == '#')
		mtxorb_figure_digits(screen, s + 1, end - s - 1);
	else if (*s == 'h' || *s == 'H')
		mtxorb_figure_hbar(screen, pixels, *s == 'H');
	else
		mtxorb_figure_vbar(screen, pixels, *s == 'V');
}

/*
 * Obeys G, the slot, two hex digits a row and a semicolon, or returns false if
 * that is still to come. As in the kernel's charlcd core, a first digit that is not
 * hex counts as 0, and a pair with a bad second digit is merged into the next.
 */
bool mtxorb_escape_glyph(struct mtxorb_screen *screen, const char *sequence)
{
	u8 rows[MTXORB_GLYPH_ROWS] = {};
	unsigned int count = 0;
	const char *pair;

	if (!strchr(sequence, ';'))
		return false;

	for (pair = sequence + 2; count < MTXORB_GLYPH_ROWS && pair[0] && pair[1]; pair += 2) {
		int high = hex_to_bin(pair[0]), low = hex_to_bin(pair[1]);

		if (high >= 0)
			rows[count] |= high << 4;
		if (low >= 0)
			rows[count++] |= low;
	}
	mtxorb_screen_define_glyph(screen, sequence[1] - '0', rows, count);
	return true;
}

/* Obeys ESC [ L and one letter. Returns false if there is no such sequence. */
static bool handle_letter(struct mtxorb_screen *screen, char letter, struct mtxorb_effects *effects)
{
	switch (letter) {
	case 'D':
	case 'd':
		screen->on = letter == 'D';
		break;
	case 'C':
	case 'c':
		screen->underline = letter == 'C';
		break;
	case 'B':
	case 'b':
		screen->block = letter == 'B';
		break;
	case 'W':
	case 'w':
		screen->wrap = letter == 'W';
		break;
	case 'S':
	case 's':
		screen->scroll = letter == 'S';
		break;
	case '+':
	case '-':
		effects->light_set = true;
		effects->light_on = letter == '+';
		break;
	case '*':
		effects->flash = true;
		break;
	case 'F':
	case 'f':
	case 'N':
	case 'n':
		/* The font and the number of rows are fixed. */
		break;
	case 'l':
		if (screen->x)
			screen->x--;
		break;
	case 'r':
		if (screen->x < screen->panel.columns)
			screen->x++;
		break;
	case 'L':
	case 'R':
		mtxorb_screen_shift(screen, letter == 'L');
		break;
	case 'k':
		mtxorb_screen_erase(screen, screen->y, screen->x, MTXORB_MAX_COLUMNS);
		break;
	case 'I':
		mtxorb_screen_reset(screen);
		effects->reinit = true;
		break;
	default:
		return false;
	}
	return true;
}

/* Looks at a sequence that has just grown by @last. Returns true if it is over. */
static bool handle_sequence(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 last,
			    struct mtxorb_effects *effects)
{
	const char *sequence = parser->sequence, *body = sequence + 2;

	if (last == 'H' && !strcmp(sequence, "[H")) {
		mtxorb_screen_move(screen, 0, 0);
		return true;
	}
	if (last == 'J' && !strcmp(sequence, "[2J")) {
		mtxorb_screen_clear(screen);
		return true;
	}
	if (sequence[0] != '[' || sequence[1] != 'L')
		return false;

	if (*body && strchr("GxyhHvV#", *body)) {
		if (last != ';')
			return false;
		if (*body == 'G')
			return mtxorb_escape_glyph(screen, body);
		if (*body == 'x' || *body == 'y')
			go_to(screen, body);
		else
			draw_figure(screen, body);
		return true;
	}

	if (*body == 'K' && !parser->raw && parser->page && parser->can_read) {
		parser->takes_keys = true;
		effects->took_keys = true;
	}
	/* After an unknown letter, only raw mode goes on to swallow text. */
	return handle_letter(screen, *body, effects) || !parser->raw;
}

/* Returns false if @byte breaks the sequence off and is to be read as text. */
static bool charlcd_byte(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 byte,
			 struct mtxorb_effects *effects)
{
	if (byte == '\n' || (!parser->raw && (byte == MTXORB_ESC || !isascii(byte))))
		return false;

	parser->sequence[parser->len++] = byte;
	parser->sequence[parser->len] = '\0';
	if (handle_sequence(parser, screen, byte, effects) ||
	    parser->len == MTXORB_SEQUENCE_MAX)
		parser->state = MTXORB_IN_TEXT;
	return true;
}

/* Returns false if @byte is no control, but something to show. */
static bool handle_control(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 byte)
{
	switch (byte) {
	case MTXORB_ESC:
		parser->state = parser->raw ? MTXORB_IN_CHARLCD : MTXORB_IN_ESCAPE;
		parser->len = 0;
		return true;
	case '\b':
		mtxorb_screen_backspace(screen);
		return true;
	case '\t':
		mtxorb_screen_put(screen, ' ');
		return true;
	case '\f':
		mtxorb_screen_clear(screen);
		return true;
	case '\r':
		if (!parser->raw && screen->x)
			parser->cr_x = screen->x;
		screen->x = 0;
		return true;
	case '\n':
		/* CR LF is one newline: it must not blank the row that it ends. */
		if (!screen->x)
			screen->x = parser->cr_x;
		mtxorb_screen_newline(screen);
		return true;
	case SHIFT_OUT:
	case SHIFT_IN:
	case MTXORB_CTRL_Z:
		/* Terminal output and text files contain these, so text mode drops them. */
		return !parser->raw;
	default:
		return false;
	}
}

static void text_byte(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 byte)
{
	if (byte < ' ' && handle_control(parser, screen, byte))
		parser->utf8.base = 0;
	else if (parser->raw)
		mtxorb_screen_put(screen, byte);
	else if (!mtxorb_terminal_draw(parser, screen, byte))
		mtxorb_unicode_start(&parser->utf8, screen, byte);

	if (byte != '\r' && byte != MTXORB_ESC)
		parser->cr_x = 0;
}

/* Returns true if @byte continues the current sequence or character. */
static bool continue_with(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 byte,
			  struct mtxorb_effects *effects)
{
	switch (parser->state) {
	case MTXORB_IN_TEXT:
		return parser->utf8.len && mtxorb_unicode_continue(&parser->utf8, screen, byte);
	case MTXORB_IN_CHARLCD:
		return charlcd_byte(parser, screen, byte, effects);
	default:
		return mtxorb_terminal_byte(parser, screen, byte);
	}
}

/* Returns what is left of the parser's request for the caller to do. */
static enum mtxorb_page_request take_request(struct mtxorb_parser *parser,
					     struct mtxorb_screen *screen,
					     struct mtxorb_effects *effects)
{
	enum mtxorb_page_request request = parser->request;

	parser->request = MTXORB_PAGE_KEEP;
	if (!parser->page && request != MTXORB_PAGE_OPEN)
		return MTXORB_PAGE_KEEP;
	if (request == MTXORB_PAGE_CLOSE)
		return request;

	effects->visible = true;
	if (!parser->page)
		return request;

	if (request == MTXORB_PAGE_OPEN)
		mtxorb_page_renew(screen, parser);
	else
		mtxorb_page_move(screen, parser->page, request == MTXORB_PAGE_RAISE);
	return MTXORB_PAGE_KEEP;
}

/*
 * Applies a write to the screen buffer @screen, or to the writer's page. It stops
 * after a sequence that opens or closes a page, and says so in @effects->page. The
 * caller then calls mtxorb_page_open() or mtxorb_page_close(), and feeds the rest.
 *
 * Returns how many of @len bytes, at most INT_MAX, it took.
 */
int mtxorb_escape_feed(struct mtxorb_parser *parser, struct mtxorb_screen *screen, const u8 *buf,
		       size_t len, struct mtxorb_effects *effects)
{
	struct mtxorb_screen *target = parser->page ?: screen;
	bool raw = mtxorb_parser_is_raw(parser, screen);
	size_t i;

	effects->page = MTXORB_PAGE_KEEP;

	/* What was begun in one mode is not finished in the other. */
	if (parser->raw != raw) {
		parser->raw = raw;
		parser->state = MTXORB_IN_TEXT;
		parser->line_drawing = false;
		parser->cr_x = 0;
		parser->utf8 = (struct mtxorb_utf8){ };
	}
	effects->visible |= !target->above;

	for (i = 0; i < len && !effects->page; i++) {
		if (!continue_with(parser, target, buf[i], effects)) {
			parser->state = MTXORB_IN_TEXT;
			text_byte(parser, target, buf[i]);
		} else if (parser->request) {
			effects->page = take_request(parser, screen, effects);
		}
	}
	mtxorb_unicode_pause(&parser->utf8, target);
	return i;
}
