/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of the encoder for graphic modules share. graphic.c is the guide to them. */
#ifndef MTXORB_GRAPHIC_H
#define MTXORB_GRAPHIC_H

#include "../protocol/command.h"
#include "frame.h"

/* The pixels of one row of text: each cell as a glyph, without its blank sixth column */
struct mtxorb_pixel_row {
	u8 cells[MTXORB_MAX_COLUMNS][MTXORB_GLYPH_ROWS];
};

/**
 * struct mtxorb_patch - a rectangle within one row of text, which is sent as one bitmap
 * @column: the cell at whose left edge it starts
 * @width: in pixels, or 0 if there is no patch
 * @top: its first line of pixels within the row
 * @height: in pixels
 */
struct mtxorb_patch {
	u8 column;
	u8 width;
	u8 top;
	u8 height;
};

/* What is sent next, in this order */
enum mtxorb_graphic_phase {
	MTXORB_GRAPHIC_AUTOSCROLL_OFF,
	MTXORB_GRAPHIC_INK,
	MTXORB_GRAPHIC_CLEAR,		/* which a pass leaves out */
	MTXORB_GRAPHIC_PATCHES,
};

/**
 * struct mtxorb_graphic_state - the encoder's part of a painter
 * @shown: the display, after the steps that were handed out
 * @known: @shown is right; it is not until the screen has been cleared
 * @drawn: one row of the wanted frame, which is too large for the stack
 * @frame: how far the frame has come
 * @frame.phase: what it sends next
 * @frame.y: the first row of text that may still differ
 * @pass: how far the pass has come
 * @pass.phase: what it sends next
 * @pass.y: the first row of text that it has not sent whole
 * @pass.x: the first column of pixels in that row that it has not sent
 */
struct mtxorb_graphic_state {
	struct mtxorb_pixel_row shown[MTXORB_MAX_ROWS];
	bool known;
	struct mtxorb_pixel_row drawn;
	struct {
		enum mtxorb_graphic_phase phase;
		unsigned int y;
	} frame;
	struct {
		enum mtxorb_graphic_phase phase;
		unsigned int y;
		unsigned int x;
	} pass;
};

/* patch.c */
unsigned int mtxorb_pixel_width(unsigned int columns);
unsigned int mtxorb_patch_right_edge(const struct mtxorb_patch *patch);
unsigned int mtxorb_patch_for_changes(const struct mtxorb_cmdset *cmds, unsigned int columns,
				      const struct mtxorb_pixel_row *from,
				      const struct mtxorb_pixel_row *to,
				      struct mtxorb_patch *first);
struct mtxorb_patch mtxorb_patch_covering(const struct mtxorb_cmdset *cmds, unsigned int columns,
					  unsigned int x);
void mtxorb_patch_copy(const struct mtxorb_patch *patch, struct mtxorb_pixel_row *to,
		       const struct mtxorb_pixel_row *from);
size_t mtxorb_patch_encode(const struct mtxorb_cmdset *cmds, const struct mtxorb_patch *patch,
			   unsigned int y, const struct mtxorb_pixel_row *row, u8 *buf);

#endif /* MTXORB_GRAPHIC_H */
