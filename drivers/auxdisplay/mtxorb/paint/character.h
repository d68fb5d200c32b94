/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of the encoder for character modules share. character.c is the guide to them. */
#ifndef MTXORB_CHARACTER_H
#define MTXORB_CHARACTER_H

#include "../protocol/command.h"
#include "frame.h"

enum mtxorb_step_kind {
	MTXORB_STEP_TEXT,
	MTXORB_STEP_COMMAND,
	MTXORB_STEP_INTERRUPTION,	/* some command that the painter's caller has sent */
};

/**
 * struct mtxorb_step - one character or one command
 * @kind: which of them
 * @cmd: the command, or MTXORB_CMD_NONE for the other kinds
 * @at: the cell that a character goes to, or that a command moves the cursor to
 * @code: the character
 * @slot: the slot that MTXORB_CMD_GLYPH fills
 * @glyph: the pixels that it puts there
 * @leads_on: it only prepares the next step: see mtxorb_paint_can_yield()
 */
struct mtxorb_step {
	enum mtxorb_step_kind kind;
	enum mtxorb_cmd_id cmd;
	u16 at;
	u8 code;
	u8 slot;
	u8 glyph[MTXORB_GLYPH_ROWS];
	bool leads_on;
};

/**
 * struct mtxorb_belief - what we know of a character module from the steps so far
 * @frame: what it shows
 * @last_step: if that step loses its last byte, the next byte takes its place
 * @written: it has had a character since the last clear
 */
struct mtxorb_belief {
	struct mtxorb_frame frame;
	struct mtxorb_step last_step;
	bool written;
};

/* What the next step is worked out from */
struct mtxorb_step_context {
	const struct mtxorb_cmdset *cmds;
	const struct mtxorb_frame *wanted;
	struct mtxorb_belief *belief;
};

/* In the order in which a frame goes through them */
enum mtxorb_plan_phase {
	MTXORB_PLAN_MODES_OFF,
	MTXORB_PLAN_GLYPHS,
	MTXORB_PLAN_SHORTCUT,
	MTXORB_PLAN_TEXT,
	MTXORB_PLAN_CURSOR,
	MTXORB_PLAN_DONE,
};

/**
 * struct mtxorb_plan - how far a frame has come
 * @phase: the first phase that may have steps left
 * @clear: the screen is still to be cleared
 * @scrolls: how many rows are still to be scrolled
 * @first: the cell at which MTXORB_PLAN_TEXT started
 * @checked: how many cells from there on it has found to be right
 */
struct mtxorb_plan {
	enum mtxorb_plan_phase phase;
	bool clear;
	u8 scrolls;
	u16 first;
	u16 checked;
};

/* In the order in which a pass goes through them */
enum mtxorb_pass_phase {
	MTXORB_PASS_FILLER,
	MTXORB_PASS_AUTOSCROLL_OFF,
	MTXORB_PASS_GLYPHS,
	MTXORB_PASS_FIRST_CELL,
	MTXORB_PASS_CELLS_AND_CURSORS,
	MTXORB_PASS_AUTOSCROLL_BACK,
	MTXORB_PASS_CURSOR_BACK,
	MTXORB_PASS_DONE,
};

/**
 * struct mtxorb_pass - how far a pass has come
 * @phase: the first phase that may have steps left
 * @next_slot: the first glyph slot that it has not dealt with
 * @cell_due: for each cell, whether it is still to be sent
 * @style_due: the same for the switch of each enum mtxorb_cursor_style
 * @old_autoscroll: that mode as the pass found it
 * @old_cursor: the cursor as the pass found it, or unknown once a frame has come between
 */
struct mtxorb_pass {
	enum mtxorb_pass_phase phase;
	u8 next_slot;
	bool cell_due[MTXORB_MAX_CELLS];
	bool style_due[MTXORB_NR_CURSOR_STYLES];
	enum mtxorb_switch old_autoscroll;
	u16 old_cursor;
};

/* A NAK can cut short the step that it refuses, and the one before. */
#define MTXORB_HISTORY_STEPS	2

/* Cells at which the cursor may be: a bit for each column of each row */
struct mtxorb_places {
	u64 rows[MTXORB_MAX_ROWS];
};

/**
 * struct mtxorb_history - what it takes to tell which harm a NAK may have done
 * @steps: the last steps, the oldest first
 * @cursors: the cursor before each of them
 * @padded: the cells that MTXORB_CURSOR_PADDED stands for
 */
struct mtxorb_history {
	struct mtxorb_step steps[MTXORB_HISTORY_STEPS];
	u16 cursors[MTXORB_HISTORY_STEPS];
	struct mtxorb_places padded;
};

/**
 * struct mtxorb_character_state - the encoder's part of a painter
 * @belief: the display, after the steps that were handed out
 * @trial: a copy of that to try plans on, which is too large for the stack
 * @plan: the frame that is being sent
 * @pass: the pass, while the painter is resending
 * @history: the last steps
 * @last_slot: the glyph slot that was last given out
 */
struct mtxorb_character_state {
	struct mtxorb_belief belief;
	struct mtxorb_belief trial;
	struct mtxorb_plan plan;
	struct mtxorb_pass pass;
	struct mtxorb_history history;
	u8 last_slot;
};

/* slots.c */
void mtxorb_slots_assign(struct mtxorb_frame *wanted, const struct mtxorb_frame *shown, u8 spare,
			 u8 *last_slot);

/* step.c */
struct mtxorb_step mtxorb_step_text(unsigned int at, u8 code);
struct mtxorb_step mtxorb_step_command(enum mtxorb_cmd_id cmd);
struct mtxorb_step mtxorb_step_goto(unsigned int at);
struct mtxorb_step mtxorb_step_glyph(unsigned int slot, const u8 *rows);
enum mtxorb_cmd_id mtxorb_style_cmd(enum mtxorb_cursor_style style, enum mtxorb_switch to);
unsigned int mtxorb_step_len(const struct mtxorb_cmdset *cmds, const struct mtxorb_step *step);
void mtxorb_step_encode(const struct mtxorb_step_context *ctx, const struct mtxorb_step *step,
			u8 *buf);
bool mtxorb_step_scrolls(const struct mtxorb_frame *shown, const struct mtxorb_step *step);
void mtxorb_step_apply(struct mtxorb_belief *belief, const struct mtxorb_step *step);

/* route.c */
bool mtxorb_route_needs_autoscroll_off(const struct mtxorb_step_context *ctx);
struct mtxorb_step mtxorb_route_move(const struct mtxorb_step_context *ctx, unsigned int at);
struct mtxorb_step mtxorb_route_write(const struct mtxorb_step_context *ctx, unsigned int at,
				      u8 code);
struct mtxorb_step mtxorb_route_write_wanted(const struct mtxorb_step_context *ctx,
					     unsigned int at);

/* plan.c */
void mtxorb_plan_start(struct mtxorb_plan *plan, const struct mtxorb_step_context *ctx,
		       struct mtxorb_belief *trial);
bool mtxorb_plan_peek(struct mtxorb_plan *plan, const struct mtxorb_step_context *ctx,
		      struct mtxorb_step *step);
void mtxorb_plan_advance(struct mtxorb_plan *plan, const struct mtxorb_frame *shown,
			 const struct mtxorb_step *step);

/* resend.c */
void mtxorb_pass_start(struct mtxorb_pass *pass);
bool mtxorb_pass_peek(struct mtxorb_pass *pass, const struct mtxorb_step_context *ctx,
		      struct mtxorb_step *step);
void mtxorb_pass_advance(struct mtxorb_pass *pass, const struct mtxorb_frame *shown,
			 const struct mtxorb_step *step);
void mtxorb_pass_follow_frame(struct mtxorb_pass *pass, const struct mtxorb_frame *shown,
			      const struct mtxorb_step *step);

/* rewind.c */
void mtxorb_history_reset(struct mtxorb_history *history, u16 cursor);
void mtxorb_history_add(struct mtxorb_history *history, const struct mtxorb_step *step, u16 cursor);
void mtxorb_history_rewind(struct mtxorb_history *history, struct mtxorb_frame *shown,
			   unsigned int nr_pads);

#endif /* MTXORB_CHARACTER_H */
