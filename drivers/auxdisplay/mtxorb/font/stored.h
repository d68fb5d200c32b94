/* SPDX-License-Identifier: GPL-2.0 */
/* The font that a graphic module has in its memory. stored.c says how we get to know it. */
#ifndef MTXORB_STORED_H
#define MTXORB_STORED_H

#include "pixels.h"

/* We leave out the tilde, which is an arrow in the vendor's font. */
#define MTXORB_STORED_FIRST	' '
#define MTXORB_STORED_LAST	'}'
#define MTXORB_STORED_COUNT	(MTXORB_STORED_LAST - MTXORB_STORED_FIRST + 1)

/* It is printed on ink, to show what a character clears. */
#define MTXORB_PROBE_CHAR	'H'

/* Firmware may or may not add a pixel of its own between two characters. */
#define MTXORB_NR_GAPS		2

/**
 * struct mtxorb_stored_font - what the module does when it is sent a character
 * @shapes: the pixels of each in its cell; blank for one that we have not seen
 * @clears: the pixels of the cell that it replaces. The others may keep their ink.
 * @gap: the spacing to ask for, which gives a character six pixels
 * @columns: how many cells of a row can be printed, which may leave out the last
 */
struct mtxorb_stored_font {
	u8 shapes[MTXORB_STORED_COUNT][MTXORB_CELL_HEIGHT];
	u8 clears[MTXORB_CELL_HEIGHT];
	u8 gap;
	u8 columns;
};

enum mtxorb_sheet_content {
	MTXORB_SHEET_BLANK,
	MTXORB_SHEET_TEXT,
	MTXORB_SHEET_PROBE,
};

/**
 * struct mtxorb_sheet_row - one row of the test sheet
 * @content: what it has; the other fields are for MTXORB_SHEET_TEXT
 * @gap: the spacing to ask for
 * @first: the character in its first cell, which the next ones follow in order
 * @count: the number of characters
 */
struct mtxorb_sheet_row {
	enum mtxorb_sheet_content content;
	u8 gap;
	u8 first;
	u8 count;
};

/* What has been read back of the sheet. It starts as zeroes. */
struct mtxorb_proof {
	struct mtxorb_stored_font by_gap[MTXORB_NR_GAPS];
	u8 probe[MTXORB_CELL_HEIGHT];
};

unsigned int mtxorb_sheet_screens(const struct mtxorb_caps *caps);
struct mtxorb_sheet_row mtxorb_sheet_row(const struct mtxorb_caps *caps, unsigned int screen,
					 unsigned int y);
void mtxorb_proof_learn(struct mtxorb_proof *proof, const struct mtxorb_caps *caps,
			unsigned int screen, const u8 *pixels, unsigned int stride);
const char *mtxorb_proof_judge(struct mtxorb_proof *proof, const struct mtxorb_caps *caps,
			       struct mtxorb_stored_font *font);
const u8 *mtxorb_stored_shape(const struct mtxorb_stored_font *font, u16 cell);

#endif /* MTXORB_STORED_H */
