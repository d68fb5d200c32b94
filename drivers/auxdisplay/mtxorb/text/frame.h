/* SPDX-License-Identifier: GPL-2.0 */
/* A screen in the display's terms, and the steps that change it. */
#ifndef MTXORB_FRAME_H
#define MTXORB_FRAME_H

#include "../protocol/command.h"
#include "panel.h"

/* Equal to no cell that a screen can hold. */
#define MTXORB_CELL_UNKNOWN	0xffff

enum mtxorb_switch {
	MTXORB_SWITCH_OFF,
	MTXORB_SWITCH_ON,
	MTXORB_SWITCH_UNKNOWN,
};

/*
 * The cursor is the index of a cell, in reading order, or one of these. Where
 * text goes on after a row's last cell depends on the firmware.
 */
#define MTXORB_CURSOR_WRAPPED	0xfd	/* at the start of some row */
#define MTXORB_CURSOR_STRAYED	0xfe	/* where the last padding left it */
#define MTXORB_CURSOR_UNKNOWN	0xff

/* What the display would take the next byte for, had it lost the last one. */
enum mtxorb_hazard {
	MTXORB_HAZARD_NONE,
	MTXORB_HAZARD_OPCODE,
	MTXORB_HAZARD_ANY,	/* an opcode, or the number of an output */
};

/**
 * struct mtxorb_frame - a screen in the display's terms
 * @columns: the display's width
 * @rows: its height
 * @cells: ROM codes, and figures that the firmware draws, in reading order
 * @figures: the kind of figure whose glyphs the firmware has loaded
 * @glyphs: what the slots hold
 * @loaded: a bit for each of @glyphs that is valid
 * @cursor: where the next character goes
 * @written: something has been written since the last clear
 * @underline: the underline cursor
 * @block: the blinking block cursor
 * @autoscroll: whether writing the last cell scrolls
 * @hazard: what the next character must not be mistaken for
 *
 * In a frame that is wanted, whatever is unknown or not valid does not matter.
 */
struct mtxorb_frame {
	u8 columns, rows;
	u16 cells[MTXORB_MAX_CELLS];
	enum mtxorb_figures figures;
	u8 glyphs[MTXORB_GLYPHS][MTXORB_GLYPH_ROWS];
	u8 loaded, cursor;
	bool written;
	enum mtxorb_switch underline, block, autoscroll;
	enum mtxorb_hazard hazard;
};

#define MTXORB_STEP_TEXT	MTXORB_NR_CMDS

/**
 * struct mtxorb_step - one character or one command
 * @id: an &enum mtxorb_cmd_id, or MTXORB_STEP_TEXT
 * @at: the cell that it moves to or draws at
 * @value: the ROM code, the glyph slot or the figure
 * @moves: its purpose is to move the cursor
 */
struct mtxorb_step {
	u8 id, at;
	u16 value;
	bool moves;
};

static inline unsigned int mtxorb_frame_size(const struct mtxorb_frame *frame)
{
	return frame->columns * frame->rows;
}

static inline unsigned int mtxorb_step_len(const struct mtxorb_cmdset *cmds,
					   const struct mtxorb_step *step)
{
	return step->id == MTXORB_STEP_TEXT ? 1 : mtxorb_cmd_len(cmds, step->id);
}

void mtxorb_frame_forget_cells(struct mtxorb_frame *shown);
bool mtxorb_frame_has_glyph(const struct mtxorb_frame *frame, unsigned int slot, const u8 *rows);
void mtxorb_frame_apply(struct mtxorb_frame *shown, const struct mtxorb_frame *wanted,
			const struct mtxorb_step *step);
void mtxorb_step_encode(const struct mtxorb_cmdset *cmds, const struct mtxorb_frame *wanted,
			const struct mtxorb_step *step, u8 *buf);

#endif /* MTXORB_FRAME_H */
