/* SPDX-License-Identifier: GPL-2.0 */
/* The state of one writer's parser. */
#ifndef MTXORB_PARSER_H
#define MTXORB_PARSER_H

#include "unicode.h"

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

/**
 * struct mtxorb_csi - a terminal's control sequence, so far
 * @args: its first two numbers
 * @arg: which number is being read; it stops counting after @args
 * @begun: a byte has followed the ESC [
 * @private: it starts with a question mark
 * @foreign: it has another private or intermediate byte, so it is none of ours
 */
struct mtxorb_csi {
	u16 args[2];
	u8 arg;
	bool begun, private, foreign;
};

/**
 * struct mtxorb_parser - the parser of one open file; zero it to initialize it
 * @page: the page that it writes to, or NULL for the screen buffer itself
 * @always_text: set by the owner: it is in text mode, whatever the display's mode
 * @can_read: set by the owner: its page may take the keys
 * @takes_keys: @page has done so
 * @request: what the last sequence asked to be done with @page
 * @state: the kind of sequence that it is in
 * @raw: the mode in which it got there
 * @started: it has accepted a write
 * @line_drawing: lower-case letters stand for lines and corners
 * @cr_x: where the cursor was, if only colours have followed a CR; else 0
 * @len: the length of @sequence
 * @sequence: the bytes after ESC as a string, in MTXORB_IN_CHARLCD
 * @csi: the state of MTXORB_IN_CSI
 * @utf8: the state of MTXORB_IN_TEXT
 */
struct mtxorb_parser {
	struct mtxorb_screen *page;
	bool always_text, can_read, takes_keys;
	enum mtxorb_page_request request;
	enum mtxorb_parser_state state;
	bool raw, started, line_drawing;
	unsigned int cr_x;
	u8 len;
	char sequence[MTXORB_SEQUENCE_MAX + 1];
	struct mtxorb_csi csi;
	struct mtxorb_utf8 utf8;
};

#endif /* MTXORB_PARSER_H */
