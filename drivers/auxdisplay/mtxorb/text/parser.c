// SPDX-License-Identifier: GPL-2.0
/*
 * Takes a write apart, byte by byte. The controls are obeyed here. The sequences of
 * the kernel's charlcd core go to escape.c, those of terminals to terminal.c, and
 * characters to unicode.c.
 *
 * Raw mode has only the controls and escape.c, and any other byte is a ROM code.
 */

#include "parser.h"

#define SHIFT_OUT	0x0e
#define SHIFT_IN	0x0f

/* Returns false if @byte is no control, but something to show. */
static bool handle_control(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 byte)
{
	switch (byte) {
	case MTXORB_ESC:
		if (parser->raw)
			parser->state = MTXORB_IN_CHARLCD;
		else
			parser->state = MTXORB_IN_ESCAPE;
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
		/* Terminal output and text files contain these, and nobody means to see them. */
		return !parser->raw;
	default:
		return false;
	}
}

/* Takes a byte that continues no sequence and no character. */
static void text_byte(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 byte)
{
	if (byte < ' ' && handle_control(parser, screen, byte))
		parser->utf8.base = 0;
	else if (parser->raw)
		mtxorb_screen_put(screen, byte);
	else if (!parser->line_drawing || !mtxorb_terminal_draw(parser, screen, byte))
		mtxorb_unicode_start(&parser->utf8, screen, byte);

	/* A colour may stand between CR and LF, so terminal.c decides for a sequence. */
	if (byte != '\r' && byte != MTXORB_ESC)
		parser->cr_x = 0;
}

/* Returns true if @byte continues the current sequence or character. */
static bool continue_with(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 byte,
			  struct mtxorb_effects *effects)
{
	switch (parser->state) {
	case MTXORB_IN_TEXT:
		if (!parser->utf8.len)
			return false;
		return mtxorb_unicode_continue(&parser->utf8, screen, byte);
	case MTXORB_IN_CHARLCD:
		return mtxorb_escape_byte(parser, screen, byte, effects);
	default:
		return mtxorb_terminal_byte(parser, screen, byte);
	}
}

/*
 * Does what the last sequence asked of the writer's page. A page that must be allocated
 * or freed is left to the caller, in @effects->page.
 */
static void handle_page_request(struct mtxorb_parser *parser, struct mtxorb_screen *screen,
				struct mtxorb_effects *effects)
{
	enum mtxorb_page_request request = parser->request;

	parser->request = MTXORB_PAGE_KEEP;
	if (!parser->page && request != MTXORB_PAGE_OPEN)
		return;

	switch (request) {
	case MTXORB_PAGE_KEEP:
		break;
	case MTXORB_PAGE_OPEN:
		effects->visible = true;
		if (parser->page)
			mtxorb_page_renew(screen, parser);
		else
			effects->page = MTXORB_PAGE_OPEN;
		break;
	case MTXORB_PAGE_CLOSE:
		effects->page = MTXORB_PAGE_CLOSE;
		break;
	case MTXORB_PAGE_RAISE:
	case MTXORB_PAGE_LOWER:
		effects->visible = true;
		mtxorb_page_move(screen, parser->page, request == MTXORB_PAGE_RAISE);
		break;
	}
}

/* What was begun in one mode is not finished in the other. */
static void follow_mode(struct mtxorb_parser *parser, const struct mtxorb_screen *screen)
{
	bool raw = mtxorb_parser_is_raw(parser, screen);

	if (parser->raw == raw)
		return;

	parser->raw = raw;
	parser->state = MTXORB_IN_TEXT;
	parser->line_drawing = false;
	parser->cr_x = 0;
	parser->utf8 = (struct mtxorb_utf8){ };
}

/**
 * mtxorb_escape_feed() - apply a write to the screen buffer, or to the writer's page
 * @parser: the writer's state, which carries sequences from one write to the next
 * @screen: the display's screen buffer
 * @buf: the bytes written
 * @len: their number, at most INT_MAX
 * @effects: gains what the bytes ask for beyond the screen
 *
 * This layer allocates nothing. So it stops after a sequence that opens or closes a
 * page, and says so in @effects->page. The caller then calls mtxorb_page_open() or
 * mtxorb_page_close(), and feeds the rest.
 *
 * Context: Any context. The caller serializes all use of @screen.
 * Return: the number of bytes taken.
 */
int mtxorb_escape_feed(struct mtxorb_parser *parser, struct mtxorb_screen *screen, const u8 *buf,
		       size_t len, struct mtxorb_effects *effects)
{
	struct mtxorb_screen *target = screen;
	size_t i;

	if (parser->page)
		target = parser->page;
	if (!target->above)
		effects->visible = true;
	effects->page = MTXORB_PAGE_KEEP;
	effects->drew = false;
	follow_mode(parser, screen);

	for (i = 0; i < len && effects->page == MTXORB_PAGE_KEEP; i++) {
		if (!continue_with(parser, target, buf[i], effects)) {
			parser->state = MTXORB_IN_TEXT;
			text_byte(parser, target, buf[i]);
			if (buf[i] != MTXORB_ESC && buf[i] != '\r')
				effects->drew = true;
		} else if (parser->request != MTXORB_PAGE_KEEP) {
			handle_page_request(parser, screen, effects);
		}
	}
	mtxorb_unicode_pause(&parser->utf8, target);
	return i;
}
