// SPDX-License-Identifier: GPL-2.0
/*
 * The escape sequences of the kernel's charlcd core, and those that we add to them.
 *
 * Programs that were written for that core must show the same here, so raw mode
 * follows it byte for byte, through broken sequences too.
 */

#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "../compat.h"
#include "parser.h"

/* A multiple of every number of rows, from 1 to MTXORB_MAX_ROWS */
#define ALL_HEIGHTS	840
/* Far off any screen, and a multiple of that too */
#define FAR		(72 * ALL_HEIGHTS)

/* After ESC [ L, these letters take arguments, which end with a semicolon. */
#define TAKE_ARGUMENTS	"GxyhHvV#"

/*
 * Reads a decimal number, and returns what follows it, or NULL if there is
 * none. A huge number stays huge instead of overflowing. It also keeps its
 * remainder by the number of rows, which decides where a newline leads.
 */
static const char *parse_number(const char *s, unsigned int *value)
{
	if (!isdigit(*s))
		return NULL;

	*value = 0;
	for (; isdigit(*s); s++) {
		*value = *value * 10 + (*s - '0');
		if (*value > FAR)
			*value = FAR + *value % ALL_HEIGHTS;
	}
	return s;
}

/* Any number of x<column> and y<row>, then a semicolon. */
static void go_to(struct mtxorb_screen *screen, const char *s)
{
	unsigned int x = screen->x, y = screen->y;

	while (*s != ';') {
		if (*s == 'x')
			s = parse_number(s + 1, &x);
		else if (*s == 'y')
			s = parse_number(s + 1, &y);
		else
			return;

		if (!s)
			return;
	}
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
		int high = hex_to_bin(pair[0]);
		int low = hex_to_bin(pair[1]);

		if (high >= 0)
			rows[count] |= high << 4;
		if (low >= 0) {
			rows[count] |= low;
			count++;
		}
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
		if (screen->x < screen->caps.columns)
			screen->x++;
		break;
	case 'L':
	case 'R':
		mtxorb_screen_shift(screen, letter == 'L');
		effects->drew = true;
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

/* Obeys @body, which has a letter of TAKE_ARGUMENTS and ends with a semicolon. */
static void handle_arguments(struct mtxorb_screen *screen, const char *body,
			     struct mtxorb_effects *effects)
{
	switch (*body) {
	case 'G':
		mtxorb_escape_glyph(screen, body);
		break;
	case 'x':
	case 'y':
		go_to(screen, body);
		break;
	default:
		draw_figure(screen, body);
		effects->drew = true;
		break;
	}
}

/* ESC [ L K. Only a page can take the keys, and only if its writer can read them. */
static void take_keys(struct mtxorb_parser *parser, struct mtxorb_effects *effects)
{
	if (!parser->page || !parser->can_read)
		return;

	parser->takes_keys = true;
	effects->took_keys = true;
}

/* Looks at a sequence that has just grown by @last. Returns true if it is over. */
static bool handle_sequence(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 last,
			    struct mtxorb_effects *effects)
{
	const char *sequence = parser->sequence;
	const char *body = sequence + strlen("[L");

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

	if (*body && strchr(TAKE_ARGUMENTS, *body)) {
		if (last != ';')
			return false;
		handle_arguments(screen, body, effects);
		return true;
	}
	if (handle_letter(screen, *body, effects))
		return true;

	/* After a letter that it does not know, the charlcd core goes on to swallow text. */
	if (parser->raw)
		return false;

	if (*body == 'K')
		take_keys(parser, effects);
	return true;
}

/* Takes a byte in MTXORB_IN_CHARLCD. Returns false if it breaks the sequence off, and is text. */
bool mtxorb_escape_byte(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 byte,
			struct mtxorb_effects *effects)
{
	bool over;

	if (byte == '\n')
		return false;
	if (!parser->raw && (byte == MTXORB_ESC || !isascii(byte)))
		return false;

	parser->sequence[parser->len] = byte;
	parser->len++;
	parser->sequence[parser->len] = '\0';

	over = handle_sequence(parser, screen, byte, effects);
	if (over || parser->len == MTXORB_SEQUENCE_MAX)
		parser->state = MTXORB_IN_TEXT;
	return true;
}
