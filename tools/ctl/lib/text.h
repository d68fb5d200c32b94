/* SPDX-License-Identifier: GPL-2.0 */
/* The user's text, as lines of cells. */
#ifndef MTXORBCTL_TEXT_H
#define MTXORBCTL_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TEXT_LIMIT_KIB	64
#define TEXT_LIMIT	(TEXT_LIMIT_KIB * 1024)

/* What a reader of text may keep, beyond the characters */
enum text_extras {
	TEXT_PLAIN,
	TEXT_GLYPHS,	/* the codes 1 to 7 are cells */
	TEXT_BARS,	/* the driver's sequences for bars and large digits take cells */
};

/* The base of a cell that is no character, but pixels for a graphic module. Unicode ends before. */
#define DRAWN_CELL	0x110000
#define DRAWN_WIDTH	6
#define DRAWN_HEIGHT	8

/*
 * The base of a blank cell from which the driver draws a bar or a large digit is this plus the
 * letter of that sequence, and its mark is the number. FIGURE_CELL alone is the rest of a digit.
 */
#define FIGURE_CELL	0x110100

/* What takes one place on the display. @mark is a combining accent or voicing mark, or 0. */
struct text_cell {
	wchar_t base;
	wchar_t mark;
	/* Of a DRAWN_CELL, from the top. The lowest bit is at the left. */
	uint8_t pixels[DRAWN_HEIGHT];
};

/* It never ends in a blank. */
struct text_line {
	struct text_cell *cells;
	size_t length;
	/* The line as it was written; NULL if it is blank or was made from others */
	char *source;
	/* A graphic module shows its row in inverse. */
	bool is_title;
};

/* Starts out zeroed. */
struct text {
	struct text_line *lines;
	/* Up to the last line that is not blank */
	size_t count;
	/* The blank lines since then */
	size_t blanks;
	/* Standard input had more than TEXT_LIMIT. */
	bool is_cut;
	/* The first line that has a byte which is not UTF-8, from 1; or 0 */
	size_t bad_line;
};

bool text_add(struct text *text, char *bytes, size_t length, enum text_extras extras);
void text_add_cells(struct text *text, const struct text_cell *cells, size_t count);
void text_must_add(struct text *text, char *bytes, size_t length, enum text_extras extras);
void text_warn_of_bad_bytes(const struct text *text, const char *name);
size_t read_standard_input(char *bytes, size_t size);
bool text_read(struct text *text, char **arguments, enum text_extras extras);
void text_join(struct text *text, size_t count);
void text_wrap(struct text *text, size_t columns, size_t rows);
void text_fold(struct text *folded, const struct text *text, size_t columns);
void text_spell_voicing(struct text_line *line, size_t room);
char *text_put_cell(char *end, struct text_cell cell);
char *text_put_figure(char *end, struct text_cell cell);
void text_free(struct text *text);

#endif /* MTXORBCTL_TEXT_H */
