// SPDX-License-Identifier: GPL-2.0
/*
 * The encoder for character modules.
 *
 * Such a module prints each byte at its cursor, from a font in its ROM or from one
 * of eight slots that we can fill with glyphs. It cannot be read back. So the
 * encoder keeps a belief of what the module shows, and changes that belief with
 * each step that it hands out. Wherever modules differ, or a byte may have been
 * lost, the belief says "unknown", and what is unknown gets sent.
 *
 * No list of steps is stored. The next one is worked out from the belief and the
 * wanted frame when it is asked for, so a frame can be dropped after any step.
 *
 *	slots.c		gives a glyph slot to each cell that the ROM cannot show
 *	plan.c		finds the next step of a frame
 *	resend.c	finds the next step of a pass
 *	route.c		gets the cursor to a cell for both, safely and in few bytes
 *	step.c		has the bytes of a step, and what it does to the belief
 *	rewind.c	takes from the belief what a NAK may have spoiled
 *
 * This file joins them, and gathers the steps into pieces.
 */

#include "paint.h"

/* Where the steps of a piece come from */
enum source {
	FROM_FRAME,
	FROM_PASS,
};

static struct mtxorb_step_context context_of(struct mtxorb_painter *painter)
{
	return (struct mtxorb_step_context){
		.cmds = painter->cmds,
		.wanted = &painter->wanted,
		.belief = &painter->character.belief,
	};
}

static void character_begin(struct mtxorb_painter *painter, const struct mtxorb_view *view)
{
	struct mtxorb_character_state *state = &painter->character;
	struct mtxorb_step_context ctx = context_of(painter);
	struct mtxorb_frame *shown = &state->belief.frame;
	struct mtxorb_frame *wanted = &painter->wanted;

	mtxorb_frame_take(wanted, view);

	/* A display that has no commands for them does not scroll, and has no cursors. */
	if (!mtxorb_cmdset_has(painter->cmds, MTXORB_CMD_SCROLL_OFF))
		shown->autoscroll = MTXORB_SWITCH_OFF;
	if (!mtxorb_cmdset_has(painter->cmds, MTXORB_CMD_SCROLL_ON))
		wanted->autoscroll = MTXORB_SWITCH_OFF;
	if (!mtxorb_cmdset_has(painter->cmds, MTXORB_CMD_UNDERLINE_ON))
		wanted->cursor = MTXORB_CURSOR_UNKNOWN;

	mtxorb_slots_assign(wanted, shown, view->spare, &state->last_slot);
	mtxorb_plan_start(&state->plan, &ctx, &state->trial);
}

/* Finds the next step without taking it. Returns false if there is none. */
static bool peek_step(struct mtxorb_painter *painter, enum source source, struct mtxorb_step *step)
{
	struct mtxorb_character_state *state = &painter->character;
	struct mtxorb_step_context ctx = context_of(painter);

	if (source == FROM_PASS)
		return mtxorb_pass_peek(&state->pass, &ctx, step);
	return mtxorb_plan_peek(&state->plan, &ctx, step);
}

/* Counts @step as sent. The belief changes last, since the others need it as it was. */
static void take_step(struct mtxorb_painter *painter, enum source source,
		      const struct mtxorb_step *step)
{
	struct mtxorb_character_state *state = &painter->character;
	const struct mtxorb_frame *shown = &state->belief.frame;

	if (source == FROM_PASS) {
		mtxorb_pass_advance(&state->pass, shown, step);
	} else {
		mtxorb_plan_advance(&state->plan, shown, step);
		if (painter->resending)
			mtxorb_pass_follow_frame(&state->pass, shown, step);
	}
	mtxorb_history_add(&state->history, step, shown->cursor);
	mtxorb_step_apply(&state->belief, step);

	painter->last_cmd = step->cmd;
	painter->leads_on = step->leads_on;
}

static size_t next_piece(struct mtxorb_painter *painter, enum source source, u8 *buf, size_t want)
{
	struct mtxorb_step_context ctx = context_of(painter);
	struct mtxorb_step step;
	size_t len = 0;

	while (peek_step(painter, source, &step)) {
		unsigned int step_len = mtxorb_step_len(painter->cmds, &step);
		unsigned int room_needed = step_len;

		/* A piece should not end on a move, so leave room for the character after it. */
		if (step.leads_on)
			room_needed++;
		if (len && len + room_needed > want)
			return len;

		mtxorb_step_encode(&ctx, &step, buf + len);
		len += step_len;
		take_step(painter, source, &step);
	}

	/* A last move, which places the cursor, has nothing to lead on to. */
	painter->leads_on = false;
	return len;
}

static size_t character_next(struct mtxorb_painter *painter, u8 *buf, size_t want)
{
	return next_piece(painter, FROM_FRAME, buf, want);
}

static void character_start_resend(struct mtxorb_painter *painter)
{
	mtxorb_pass_start(&painter->character.pass);
}

static size_t character_resend_next(struct mtxorb_painter *painter, u8 *buf, size_t want)
{
	return next_piece(painter, FROM_PASS, buf, want);
}

static void character_interrupt(struct mtxorb_painter *painter)
{
	const struct mtxorb_step step = {
		.kind = MTXORB_STEP_INTERRUPTION,
		.cmd = MTXORB_CMD_NONE,
	};
	struct mtxorb_character_state *state = &painter->character;

	mtxorb_history_add(&state->history, &step, state->belief.frame.cursor);
	mtxorb_step_apply(&state->belief, &step);
}

static void character_forget(struct mtxorb_painter *painter)
{
	struct mtxorb_character_state *state = &painter->character;
	struct mtxorb_frame *shown = &state->belief.frame;

	shown->columns = painter->wanted.columns;
	shown->rows = painter->wanted.rows;
	mtxorb_frame_forget_cells(shown);
	shown->cursor = MTXORB_CURSOR_UNKNOWN;
	shown->styles[MTXORB_UNDERLINE] = MTXORB_SWITCH_UNKNOWN;
	shown->styles[MTXORB_BLOCK] = MTXORB_SWITCH_UNKNOWN;
	shown->autoscroll = MTXORB_SWITCH_UNKNOWN;
	shown->loaded = 0;

	mtxorb_history_reset(&state->history, shown->cursor);
	state->plan.phase = MTXORB_PLAN_DONE;
}

static void character_rewind(struct mtxorb_painter *painter, unsigned int nr_pads)
{
	struct mtxorb_character_state *state = &painter->character;

	mtxorb_history_rewind(&state->history, &state->belief.frame, nr_pads);
	state->plan.phase = MTXORB_PLAN_DONE;
}

const struct mtxorb_encoder mtxorb_character_encoder = {
	.forget = character_forget,
	.begin = character_begin,
	.next = character_next,
	.start_resend = character_start_resend,
	.resend_next = character_resend_next,
	.interrupt = character_interrupt,
	.rewind = character_rewind,
};
