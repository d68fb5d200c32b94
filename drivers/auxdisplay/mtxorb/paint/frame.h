/* SPDX-License-Identifier: GPL-2.0 */
/* A frame: all that a display should show at one moment, or all that we know it shows. */
#ifndef MTXORB_FRAME_H
#define MTXORB_FRAME_H

#include "../text/screen.h"

/* Equal to no cell that a screen can hold. */
#define MTXORB_CELL_UNKNOWN	0xffff

/*
 * The cursor is the index of a cell, in reading order, or one of these. All three
 * are above any index. Where text goes on after a row's last cell depends on the
 * firmware.
 */
#define MTXORB_CURSOR_WRAPPED	0xfffd	/* at the start of some row */
#define MTXORB_CURSOR_PADDED	0xfffe	/* where the last padding left it */
#define MTXORB_CURSOR_UNKNOWN	0xffff

enum mtxorb_switch {
	MTXORB_SWITCH_OFF,
	MTXORB_SWITCH_ON,
	MTXORB_SWITCH_UNKNOWN,
};

/* The ways in which a display can mark the cursor. Each has a switch of its own. */
enum mtxorb_cursor_style {
	MTXORB_UNDERLINE,
	MTXORB_BLOCK,
	MTXORB_NR_CURSOR_STYLES
};

/**
 * struct mtxorb_frame - the contents and the modes of a display
 * @columns: its width
 * @rows: its height
 * @cells: what each cell shows, in reading order
 * @cursor: where the next character goes
 * @styles: whether each enum mtxorb_cursor_style shows
 * @autoscroll: whether a character in the last cell moves all rows up
 * @glyphs: the pixels in each glyph slot
 * @loaded: a bit for each of @glyphs that is valid
 *
 * In a frame that is wanted, whatever is unknown or not loaded does not matter.
 */
struct mtxorb_frame {
	u8 columns;
	u8 rows;
	u16 cells[MTXORB_MAX_CELLS];
	u16 cursor;
	enum mtxorb_switch styles[MTXORB_NR_CURSOR_STYLES];
	enum mtxorb_switch autoscroll;
	u8 glyphs[MTXORB_GLYPHS][MTXORB_GLYPH_ROWS];
	u8 loaded;
};

static inline unsigned int mtxorb_frame_size(const struct mtxorb_frame *frame)
{
	return frame->columns * frame->rows;
}

static inline unsigned int mtxorb_frame_last_cell(const struct mtxorb_frame *frame)
{
	return mtxorb_frame_size(frame) - 1;
}

static inline bool mtxorb_frame_knows_cursor(const struct mtxorb_frame *frame)
{
	return frame->cursor < mtxorb_frame_size(frame);
}

void mtxorb_frame_take_cursor(struct mtxorb_frame *wanted, const struct mtxorb_screen *screen);
void mtxorb_frame_take(struct mtxorb_frame *wanted, const struct mtxorb_view *view);
void mtxorb_frame_forget_cells(struct mtxorb_frame *frame);
bool mtxorb_frame_has_glyph(const struct mtxorb_frame *frame, unsigned int slot, const u8 *rows);

#endif /* MTXORB_FRAME_H */
