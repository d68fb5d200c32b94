/* SPDX-License-Identifier: GPL-2.0 */
/* The parser of what users write. */
#ifndef MTXORB_PARSER_H
#define MTXORB_PARSER_H

#include "screen.h"

#define MTXORB_ESC		0x1b

/* The kernel's charlcd core gives up on a sequence after so many bytes. */
#define MTXORB_SEQUENCE_MAX	24

enum mtxorb_parser_state {
	MTXORB_IN_TEXT,
	MTXORB_IN_CHARLCD,	/* after ESC [ L, or in raw mode after any ESC */
	MTXORB_IN_ESCAPE,	/* after ESC */
	MTXORB_IN_CHARSET,	/* after ESC ( */
	MTXORB_IN_SELECTOR,	/* after ESC ), and its like */
	MTXORB_IN_CSI,		/* after ESC [ */
	MTXORB_IN_STRING,	/* after ESC ], and its like */
};

enum mtxorb_page_request {
	MTXORB_PAGE_KEEP,
	MTXORB_PAGE_OPEN,
	MTXORB_PAGE_CLOSE,
	MTXORB_PAGE_RAISE,
	MTXORB_PAGE_LOWER,
};

/* A terminal's control sequence, so far */
struct mtxorb_csi {
	u16 args[2];
	u8 arg;		/* which number is being read; it stops counting after @args */
	bool begun;	/* a byte has followed the ESC [ */
	bool private;	/* it starts with a question mark */
	bool foreign;	/* it has another private or intermediate byte, so it is none of ours */
};

/* A UTF-8 character, so far */
struct mtxorb_utf8 {
	u8 bytes[MTXORB_UTF8_MAX], len;
	u8 shown;	/* how many of them are on the screen as ROM codes, because a write ended */
	u8 x, y;	/* where the first is shown */
	bool wrapped;	/* showing the first began a new row */
	u16 under[MTXORB_UTF8_MAX - 1];	/* what those shown have covered */
	u32 base;	/* the character just before the cursor, if an accent may still join it */
};

/* The parser of one open file. It starts as zeroes, and its owner may set the first three. */
struct mtxorb_parser {
	bool always_text, always_raw;	/* it has that mode, whatever the display's is */
	bool can_read;			/* its page may take the keys */

	struct mtxorb_screen *page;	/* what it writes to, or NULL for the screen buffer */
	bool takes_keys;
	enum mtxorb_page_request request;	/* of the last sequence */
	enum mtxorb_parser_state state;
	bool raw;			/* the mode in which it got to that state */
	bool line_drawing;		/* lower-case letters stand for lines and corners */
	unsigned int cr_x;		/* the cursor before a CR that only colours have followed */
	u8 len;
	char sequence[MTXORB_SEQUENCE_MAX + 1];	/* the bytes after ESC, in MTXORB_IN_CHARLCD */
	struct mtxorb_csi csi;
	struct mtxorb_utf8 utf8;
};

/* What a write asks for beyond the screen. Each call sets @page, and adds to the rest. */
struct mtxorb_effects {
	enum mtxorb_page_request page;	/* for the caller to do before it feeds the rest */
	bool visible;			/* it reached the top screen, or changed which that is */
	bool light_set, light_on;	/* it switched the light, and how in the end */
	bool flash, reinit, took_keys;
};

static inline bool mtxorb_parser_is_raw(const struct mtxorb_parser *parser,
					const struct mtxorb_screen *screen)
{
	return parser->always_raw || (screen->raw && !parser->always_text);
}

/* escape.c */
int mtxorb_escape_feed(struct mtxorb_parser *parser, struct mtxorb_screen *screen, const u8 *buf,
		       size_t len, struct mtxorb_effects *effects);
bool mtxorb_escape_glyph(struct mtxorb_screen *screen, const char *sequence);

/* terminal.c */
bool mtxorb_terminal_byte(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 byte);
bool mtxorb_terminal_draw(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 byte);

/* unicode.c */
bool mtxorb_unicode_continue(struct mtxorb_utf8 *utf8, struct mtxorb_screen *screen, u8 byte);
void mtxorb_unicode_start(struct mtxorb_utf8 *utf8, struct mtxorb_screen *screen, u8 byte);
void mtxorb_unicode_pause(struct mtxorb_utf8 *utf8, struct mtxorb_screen *screen);

#endif /* MTXORB_PARSER_H */
