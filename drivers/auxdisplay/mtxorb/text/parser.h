/* SPDX-License-Identifier: GPL-2.0 */
/* The parser of what users write. */
#ifndef MTXORB_PARSER_H
#define MTXORB_PARSER_H

#include "screen.h"

#define MTXORB_ESC		0x1b

/* The kernel's charlcd core gives up on a sequence after so many bytes. */
#define MTXORB_SEQUENCE_MAX	24

enum mtxorb_parser_state {
	MTXORB_IN_TEXT,		/* in no sequence, but perhaps within a character */
	MTXORB_IN_CHARLCD,	/* after ESC [ L, or in raw mode after any ESC */
	MTXORB_IN_ESCAPE,	/* after ESC */
	MTXORB_IN_CHARSET,	/* after ESC ( */
	MTXORB_IN_SELECTOR,	/* after ESC ), and its like */
	MTXORB_IN_CSI,		/* after ESC [ */
	MTXORB_IN_STRING,	/* after ESC ], and its like */
};

/* What a sequence asks to be done with the writer's page */
enum mtxorb_page_request {
	MTXORB_PAGE_KEEP,
	MTXORB_PAGE_OPEN,
	MTXORB_PAGE_CLOSE,
	MTXORB_PAGE_RAISE,
	MTXORB_PAGE_LOWER,
};

/* What the next number means in a sequence that sets the style of text */
enum mtxorb_style_state {
	MTXORB_STYLE_ANY,
	MTXORB_STYLE_COLOR_KIND,	/* it says which of the others follow */
	MTXORB_STYLE_RED,
	MTXORB_STYLE_GREEN,
	MTXORB_STYLE_LAST_OF_COLOR,	/* blue, or a colour's index */
};

/* A terminal's control sequence, so far */
struct mtxorb_csi {
	u16 args[2];	/* its first two numbers; 0 for one that is left out */
	u16 number;	/* the one that is being read */
	enum mtxorb_style_state style;	/* what that means, if the sequence ends with m */
	bool sets_inverse, inverse;	/* what the numbers before it then ask for */
	u8 arg;		/* which number is being read; it stops counting after @args */
	bool begun;	/* a byte has followed the ESC [ */
	bool private;	/* it starts with a question mark */
	bool foreign;	/* it has another private or intermediate byte, so it is none of ours */
};

/* A UTF-8 character, so far */
struct mtxorb_utf8 {
	u8 bytes[MTXORB_UTF8_MAX];
	u8 len;
	u8 shown;	/* how many of them are on the screen as ROM codes, because a write ended */
	u8 x, y;	/* where the first is shown */
	bool wrapped;	/* showing the first began a new row */
	u16 under[MTXORB_UTF8_MAX - 1];	/* what those shown have covered */
	u32 base;	/* the character just before the cursor, if an accent may still join it */
};

/**
 * struct mtxorb_parser - the parser of one open file, which starts as zeroes
 * @always_text: set by the owner: it is in text mode, whatever the display's mode is
 * @always_raw: set by the owner: likewise for raw mode
 * @can_read: set by the owner: its page may take the keys
 * @page: the page that it writes to, or NULL for the screen buffer itself
 * @takes_keys: @page has taken the keys
 * @request: what the last sequence asked to be done with @page
 * @state: the kind of sequence that it is in
 * @raw: the mode in which it got to @state
 * @line_drawing: lower-case letters stand for lines and corners
 * @cr_x: where the cursor was before a CR, if only colours have followed that; else 0
 * @len: the length of @sequence
 * @sequence: in MTXORB_IN_CHARLCD, the bytes after ESC as a string
 * @csi: the state of MTXORB_IN_CSI
 * @utf8: the state of MTXORB_IN_TEXT
 */
struct mtxorb_parser {
	bool always_text;
	bool always_raw;
	bool can_read;

	struct mtxorb_screen *page;
	bool takes_keys;
	enum mtxorb_page_request request;
	enum mtxorb_parser_state state;
	bool raw;
	bool line_drawing;
	unsigned int cr_x;
	u8 len;
	char sequence[MTXORB_SEQUENCE_MAX + 1];
	struct mtxorb_csi csi;
	struct mtxorb_utf8 utf8;
};

/* What a write asks for beyond the screen. A call sets @page and @drew, and adds to the rest. */
struct mtxorb_effects {
	enum mtxorb_page_request page;	/* for the caller to do before it feeds the rest */
	bool visible;			/* it reached the top screen, or changed which that is */
	bool drew;			/* it had text, a figure or a shift, even an old one */
	bool light_set;			/* it switched the backlight */
	bool light_on;			/* and the last switch was to on */
	bool flash;			/* it asked for the backlight for a few seconds */
	bool reinit;			/* it asked that the display be set up again */
	bool took_keys;			/* its page took the keys */
};

static inline bool mtxorb_parser_is_raw(const struct mtxorb_parser *parser,
					const struct mtxorb_screen *screen)
{
	if (parser->always_raw)
		return true;
	if (parser->always_text)
		return false;
	return screen->raw;
}

/* parser.c */
int mtxorb_escape_feed(struct mtxorb_parser *parser, struct mtxorb_screen *screen, const u8 *buf,
		       size_t len, struct mtxorb_effects *effects);

/* escape.c */
bool mtxorb_escape_byte(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 byte,
			struct mtxorb_effects *effects);
bool mtxorb_escape_glyph(struct mtxorb_screen *screen, const char *sequence);

/* terminal.c */
bool mtxorb_terminal_byte(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 byte);
bool mtxorb_terminal_draw(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 byte);

/* unicode.c */
bool mtxorb_unicode_continue(struct mtxorb_utf8 *utf8, struct mtxorb_screen *screen, u8 byte);
void mtxorb_unicode_start(struct mtxorb_utf8 *utf8, struct mtxorb_screen *screen, u8 byte);
void mtxorb_unicode_pause(struct mtxorb_utf8 *utf8, struct mtxorb_screen *screen);

#endif /* MTXORB_PARSER_H */
