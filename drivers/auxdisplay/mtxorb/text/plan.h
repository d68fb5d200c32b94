/* SPDX-License-Identifier: GPL-2.0 */
/* The planner, and the state that it works on. */
#ifndef MTXORB_PLAN_H
#define MTXORB_PLAN_H

#include "../protocol/command.h"
#include "panel.h"

/* The longest command, which loads a glyph. */
#define MTXORB_PAINT_MIN_ROOM	MTXORB_CMD_GLYPH_LEN

/*
 * No cell costs more than a horizontal bar of its own, which is six bytes. The
 * rest is for the glyphs, and for the modes and the cursor.
 */
#define MTXORB_PLAN_MAX		(6 * MTXORB_MAX_ROWS * MTXORB_MAX_COLUMNS + \
				 MTXORB_GLYPHS * MTXORB_PAINT_MIN_ROOM + 16)

/* Equal to no cell that a screen can hold. */
#define MTXORB_CELL_UNKNOWN	0xffff

enum mtxorb_switch {
	MTXORB_SWITCH_OFF,
	MTXORB_SWITCH_ON,
	MTXORB_SWITCH_UNKNOWN,
};

/**
 * struct mtxorb_frame - a screen in the display's terms
 * @cells: ROM codes and figures
 * @figures: the kind of those figures
 * @glyphs: what the slots hold
 * @loaded: a bit for each of @glyphs that is valid
 * @placed: @x and @y are valid
 * @x: the cursor's column
 * @y: the cursor's row
 * @underline: the underline cursor
 * @block: the blinking block cursor
 * @autoscroll: whether writing the last cell scrolls
 *
 * Of a frame that is wanted, what is not valid does not matter. Of a frame
 * that is shown, it is unknown.
 */
struct mtxorb_frame {
	u16 cells[MTXORB_MAX_ROWS][MTXORB_MAX_COLUMNS];
	enum mtxorb_figures figures;
	u8 glyphs[MTXORB_GLYPHS][MTXORB_GLYPH_ROWS];
	u8 loaded;
	bool placed;
	u8 x, y;
	enum mtxorb_switch underline, block, autoscroll;
};

/**
 * struct mtxorb_steps - a plan, in steps of one character or one command
 * @bytes: what is to be sent
 * @ends: bit n is set if a step ends after n bytes
 */
struct mtxorb_steps {
	u8 bytes[MTXORB_PLAN_MAX];
	u8 ends[MTXORB_PLAN_MAX / 8 + 1];
};

/**
 * struct mtxorb_painter - what a display shows, and the bytes on their way to it
 * @panel: the display's size and abilities
 * @cmds: its commands
 * @wanted: the frame that is being sent
 * @shown: what the display shows once all of @plan is sent
 * @trial: a copy of @shown to try plans on; too large for the stack
 * @last_slot: the glyph slot that was last given to a character
 * @len: the length of @plan
 * @sent: how much of it has been handed out
 * @plan: text and whole commands
 */
struct mtxorb_painter {
	struct mtxorb_panel panel;
	const struct mtxorb_cmdset *cmds;
	struct mtxorb_frame wanted, shown, trial;
	unsigned int last_slot, len, sent;
	struct mtxorb_steps plan;
};

void mtxorb_plan(struct mtxorb_painter *painter);

#endif /* MTXORB_PLAN_H */
