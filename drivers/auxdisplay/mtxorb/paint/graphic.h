/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of the encoder for graphic modules share. graphic.c is the guide to them. */
#ifndef MTXORB_GRAPHIC_H
#define MTXORB_GRAPHIC_H

#include "../font/stored.h"
#include "../protocol/command.h"
#include "frame.h"

/* The pixels of one row of text */
struct mtxorb_pixel_row {
	u8 lines[MTXORB_CELL_HEIGHT][MTXORB_MAX_LINE_BYTES];
};

/**
 * struct mtxorb_patch - a rectangle within one row of text, which one command draws
 * @x: its left edge, in pixels
 * @width: in pixels, or 0 if there is no patch
 * @top: its first line of pixels within the row
 * @height: in pixels
 * @is_text: it is whole cells, which are printed in the stored font; else it is a bitmap
 */
struct mtxorb_patch {
	u8 x;
	u8 width;
	u8 top;
	u8 height;
	bool is_text;
};

/**
 * struct mtxorb_row_task - what has to be sent of one row of text
 * @width: the screen's, in pixels
 * @pixels: what the row should show
 * @due: for each x, a bit for each line whose pixel has to be sent. The top is the lowest bit.
 * @codes: for each cell, the code that may be printed to draw it, or 0
 */
struct mtxorb_row_task {
	unsigned int width;
	const struct mtxorb_pixel_row *pixels;
	u8 due[MTXORB_MAX_WIDTH];
	u8 codes[MTXORB_MAX_COLUMNS];
};

/**
 * struct mtxorb_patch_step - what the search for patches knows of one x
 * @cost: the fewest bytes for all that is due from here on, in patches that start no sooner
 * @first: the leftmost of those patches
 * @cost_after_byte: the least @cost of the eight steps that follow this one
 * @due_in_byte: the lines that have a pixel due among the eight from here
 * @unsafe_lines: the lines in which those eight pixels make the start byte
 */
struct mtxorb_patch_step {
	u16 cost;
	u16 cost_after_byte;
	struct mtxorb_patch first;
	u8 due_in_byte;
	u8 unsafe_lines;
};

/* What is sent next, in this order */
enum mtxorb_graphic_phase {
	MTXORB_GRAPHIC_AUTOSCROLL_OFF,
	MTXORB_GRAPHIC_INK,
	MTXORB_GRAPHIC_FONT,		/* these three only if the stored font is in use */
	MTXORB_GRAPHIC_TEXT_CLEARS,
	MTXORB_GRAPHIC_SPACING,
	MTXORB_GRAPHIC_CLEAR,		/* which a pass leaves out */
	MTXORB_GRAPHIC_PATCHES,
};

/**
 * struct mtxorb_graphic_state - the encoder's part of a painter
 * @wanted: the pixels of the frame
 * @codes: for each of its cells, the code with which @font draws it, or 0
 * @font: the module's stored font, or NULL if that is not used
 * @shown: the display, after the steps that were handed out
 * @known: @shown is right; it is not until the screen has been cleared
 * @frame: how far the frame has come
 * @frame.phase: what it sends next
 * @frame.y: the first row of text that may still differ
 * @frame.task: that row's task, which is too large for the stack
 * @pass: how far the pass has come
 * @pass.phase: what it sends next
 * @pass.y: the first row of text that it has not sent whole
 * @pass.task: what is left of that row
 * @steps: room for the search for patches
 */
struct mtxorb_graphic_state {
	struct mtxorb_pixel_row wanted[MTXORB_MAX_ROWS];
	u8 codes[MTXORB_MAX_ROWS][MTXORB_MAX_COLUMNS];
	const struct mtxorb_stored_font *font;
	struct mtxorb_pixel_row shown[MTXORB_MAX_ROWS];
	bool known;
	struct {
		enum mtxorb_graphic_phase phase;
		unsigned int y;
		struct mtxorb_row_task task;
	} frame, pass;
	struct mtxorb_patch_step steps[MTXORB_MAX_WIDTH + 1];
};

/* search.c */
unsigned int mtxorb_patch_search(const struct mtxorb_cmdset *cmds,
				 const struct mtxorb_row_task *task,
				 struct mtxorb_patch_step *steps, struct mtxorb_patch *first);

/* patch.c */
void mtxorb_patch_copy(const struct mtxorb_patch *patch, struct mtxorb_pixel_row *to,
		       const struct mtxorb_pixel_row *from);
enum mtxorb_cmd_id mtxorb_patch_cmd(const struct mtxorb_patch *patch);
size_t mtxorb_patch_encode(const struct mtxorb_cmdset *cmds, const struct mtxorb_patch *patch,
			   const struct mtxorb_row_task *task, unsigned int y, u8 *buf);

#endif /* MTXORB_GRAPHIC_H */
