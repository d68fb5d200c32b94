/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The painter brings a display up to the screen buffer in few bytes. It takes a
 * frame from the screen buffer, and an encoder turns that frame into bytes.
 */
#ifndef MTXORB_PAINT_H
#define MTXORB_PAINT_H

#include "../protocol/command.h"
#include "../text/screen.h"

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
#define MTXORB_CURSOR_WRAPPED	0xfffd	/* at the start of some row */
#define MTXORB_CURSOR_PADDED	0xfffe	/* where the last padding left it */
#define MTXORB_CURSOR_UNKNOWN	0xffff

/* In a frame that is wanted, whatever is unknown or not loaded does not matter. */
struct mtxorb_frame {
	u8 columns, rows;
	u16 cells[MTXORB_MAX_CELLS];	/* in reading order */
	u16 cursor;			/* where the next character goes */
	enum mtxorb_switch underline, block, autoscroll;
	u8 glyphs[MTXORB_GLYPHS][MTXORB_GLYPH_ROWS];
	u8 loaded;			/* a bit for each of the glyphs that is valid */
	u8 last_step;			/* its id; a lost byte would join the next to it */
	bool written;			/* since the last clear */
};

#define MTXORB_STEP_FOREIGN	MTXORB_NR_CMDS	/* a command that the caller sent */
#define MTXORB_STEP_TEXT	(MTXORB_NR_CMDS + 1)

/* One character or one command for a character module */
struct mtxorb_step {
	u8 id;		/* an enum mtxorb_cmd_id, or one of the two above */
	bool moves;	/* its purpose is to move the cursor */
	u16 at;		/* the cell that it moves to or draws at */
	u16 value;	/* the ROM code or the glyph slot */
};

/* The way from one frame to another */
struct mtxorb_plan {
	const struct mtxorb_cmdset *cmds;
	const struct mtxorb_frame *wanted;	/* NULL once the plan is dropped */
	struct mtxorb_frame *shown;
	bool clear;	/* the screen is still to be cleared */
	u8 scrolls;	/* how many rows are still to be scrolled */
	u8 phase;	/* the first phase that may have steps left */
	u16 first;	/* the cell at which this phase started */
	u16 checked;	/* how many cells it has found to be right */
};

/* The last two steps, which a NAK may have cut short */
struct mtxorb_history {
	struct mtxorb_step steps[2];
	u16 cursors[2];			/* the cursor before each */
	u64 padded[MTXORB_MAX_ROWS];	/* the columns that MTXORB_CURSOR_PADDED may mean */
};

struct mtxorb_character_state {
	struct mtxorb_frame shown;	/* after the steps that were handed out */
	struct mtxorb_frame trial;	/* a copy to try plans on, too large for the stack */
	struct mtxorb_plan plan;
	struct mtxorb_history history;
	u8 last_slot;			/* the glyph slot that was last given out */
};

struct mtxorb_graphic_state {
	u8 shown[MTXORB_MAX_ROWS][MTXORB_MAX_COLUMNS][MTXORB_GLYPH_ROWS];
	u8 row[MTXORB_MAX_COLUMNS][MTXORB_GLYPH_ROWS];	/* a row of the frame, drawn */
	u8 y;			/* the row that is being sent */
	u8 opening;		/* how many commands are still to come before the bitmaps */
	bool known;		/* @shown is right */
};

struct mtxorb_painter {
	const struct mtxorb_encoder *encoder;
	const struct mtxorb_cmdset *cmds;
	struct mtxorb_frame wanted;
	enum mtxorb_cmd_id last_cmd;	/* of the last step, or MTXORB_NR_CMDS for a character */
	bool moving;			/* that step only moved the cursor */
	union {
		struct mtxorb_character_state character;
		struct mtxorb_graphic_state graphic;
	};
};

/* Each does the work of the mtxorb_paint_*() of its name. @begin finds the frame taken. */
struct mtxorb_encoder {
	void (*forget)(struct mtxorb_painter *painter);
	void (*begin)(struct mtxorb_painter *painter, const struct mtxorb_view *view);
	size_t (*next)(struct mtxorb_painter *painter, u8 *buf, size_t want);
	/* Optional */
	void (*interrupt)(struct mtxorb_painter *painter);
	void (*rewind)(struct mtxorb_painter *painter, unsigned int nr_pads);
};

extern const struct mtxorb_encoder mtxorb_character_encoder, mtxorb_graphic_encoder;

static inline unsigned int mtxorb_frame_size(const struct mtxorb_frame *frame)
{
	return frame->columns * frame->rows;
}

/* paint.c */
void mtxorb_paint_init(struct mtxorb_painter *painter, const struct mtxorb_panel *panel,
		       const struct mtxorb_cmdset *cmds);
void mtxorb_paint_forget(struct mtxorb_painter *painter);
void mtxorb_paint_begin(struct mtxorb_painter *painter, struct mtxorb_screen *screen);
size_t mtxorb_paint_next(struct mtxorb_painter *painter, u8 *buf, size_t want);
bool mtxorb_paint_can_yield(const struct mtxorb_painter *painter);
void mtxorb_paint_interrupt(struct mtxorb_painter *painter);
void mtxorb_paint_rewind(struct mtxorb_painter *painter, unsigned int nr_pads);

/* plan.c */
void mtxorb_plan_start(struct mtxorb_plan *plan, struct mtxorb_frame *trial);
bool mtxorb_plan_peek(struct mtxorb_plan *plan, struct mtxorb_step *step);
void mtxorb_plan_take(struct mtxorb_plan *plan, const struct mtxorb_step *step);

/* shape.c */
void mtxorb_frame_cut_figures(struct mtxorb_frame *wanted, const struct mtxorb_panel *panel);

/* step.c */
void mtxorb_frame_forget_cells(struct mtxorb_frame *shown);
bool mtxorb_frame_has_glyph(const struct mtxorb_frame *frame, unsigned int slot, const u8 *rows);
unsigned int mtxorb_step_len(const struct mtxorb_cmdset *cmds, const struct mtxorb_step *step);
void mtxorb_step_encode(const struct mtxorb_cmdset *cmds, const struct mtxorb_frame *wanted,
			const struct mtxorb_step *step, u8 *buf);
void mtxorb_step_apply(struct mtxorb_frame *shown, const struct mtxorb_frame *wanted,
		       const struct mtxorb_step *step);
void mtxorb_step_rewind(struct mtxorb_frame *shown, struct mtxorb_history *history,
			unsigned int nr_pads);

#endif /* MTXORB_PAINT_H */
