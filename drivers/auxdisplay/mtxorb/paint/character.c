// SPDX-License-Identifier: GPL-2.0
/*
 * The encoder for character modules. It turns each cell of a frame into a ROM code
 * or a glyph slot, and hands out the plan's steps.
 */

#include <linux/string.h>

#include "paint.h"

/* Returns the first of @slots that holds @rows already, or MTXORB_GLYPHS. */
static unsigned int slot_holding(const struct mtxorb_frame *frame, u8 slots, const u8 *rows)
{
	unsigned int slot;

	for (slot = 0; slot < MTXORB_GLYPHS; slot++)
		if (slots & BIT(slot) && mtxorb_frame_has_glyph(frame, slot, rows))
			break;
	return slot;
}

/*
 * Slots are given in turn, so that a glyph that comes back soon is still loaded.
 * The turn runs downwards because users count their own glyphs upwards.
 */
static unsigned int next_slot(u8 *last_slot, u8 slots)
{
	do {
		*last_slot = (*last_slot + MTXORB_GLYPHS - 1) % MTXORB_GLYPHS;
	} while (!(slots & BIT(*last_slot)));
	return *last_slot;
}

/*
 * Replaces each character and piece in @wanted by one of the @spare slots, and
 * fills in those glyphs so that few have to be loaded. The view has left enough
 * slots, with one exception: horizontal bars in both directions have nine pieces.
 */
static void assign_slots(struct mtxorb_frame *wanted, const struct mtxorb_frame *shown, u8 spare,
			 u8 *last_slot)
{
	u8 rows[MTXORB_GLYPHS][MTXORB_GLYPH_ROWS], slots[MTXORB_GLYPHS], unused = spare;
	unsigned int size = mtxorb_frame_size(wanted), count = 0, at, i;
	u16 drawn[MTXORB_GLYPHS];

	for (at = 0; at < size && count < MTXORB_GLYPHS; at++)
		if (!mtxorb_cell_is_code(wanted->cells[at]) &&
		    mtxorb_find_cell(drawn, count, wanted->cells[at]) == count)
			drawn[count++] = wanted->cells[at];

	for (i = 0; i < count; i++) {
		mtxorb_shape_draw(drawn[i], rows[i]);
		slots[i] = slot_holding(shown, spare, rows[i]);
		unused &= ~BIT(slots[i]);
	}

	for (i = 0; i < count; i++) {
		/* Glyphs that look the same share a slot, or they might swap theirs. */
		if (slots[i] == MTXORB_GLYPHS)
			slots[i] = slot_holding(wanted, spare, rows[i]);
		if (slots[i] == MTXORB_GLYPHS)
			slots[i] = next_slot(last_slot, unused);
		unused &= ~BIT(slots[i]);
		memcpy(wanted->glyphs[slots[i]], rows[i], MTXORB_GLYPH_ROWS);
		wanted->loaded |= BIT(slots[i]);
	}

	for (at = 0; at < size && count; at++) {
		if (mtxorb_cell_is_code(wanted->cells[at]))
			continue;
		i = mtxorb_find_cell(drawn, count, wanted->cells[at]);
		wanted->cells[at] = i < count ? slots[i] : '|';
	}
}

static void character_begin(struct mtxorb_painter *painter, const struct mtxorb_view *view)
{
	struct mtxorb_character_state *state = &painter->character;
	const struct mtxorb_cmdset *cmds = painter->cmds;
	struct mtxorb_frame *wanted = &painter->wanted;

	/* A display that has no commands for them does not scroll, and has no cursors. */
	if (!mtxorb_cmdset_has(cmds, MTXORB_CMD_SCROLL_OFF))
		state->shown.autoscroll = MTXORB_SWITCH_OFF;
	if (!mtxorb_cmdset_has(cmds, MTXORB_CMD_SCROLL_ON))
		wanted->autoscroll = MTXORB_SWITCH_OFF;
	if (!mtxorb_cmdset_has(cmds, MTXORB_CMD_UNDERLINE_ON))
		wanted->cursor = MTXORB_CURSOR_UNKNOWN;

	mtxorb_frame_cut_figures(wanted, view->panel);
	assign_slots(wanted, &state->shown, view->spare, &state->last_slot);

	state->plan = (struct mtxorb_plan){ cmds, wanted, &state->shown };
	mtxorb_plan_start(&state->plan, &state->trial);
}

/* Call this before @step is applied. */
static void remember(struct mtxorb_character_state *state, const struct mtxorb_step *step)
{
	struct mtxorb_history *history = &state->history;

	history->steps[0] = history->steps[1];
	history->cursors[0] = history->cursors[1];
	history->steps[1] = *step;
	history->cursors[1] = state->shown.cursor;
}

static size_t character_next(struct mtxorb_painter *painter, u8 *buf, size_t want)
{
	struct mtxorb_character_state *state = &painter->character;
	struct mtxorb_step step;
	size_t len = 0;

	while (mtxorb_plan_peek(&state->plan, &step)) {
		unsigned int step_len = mtxorb_step_len(painter->cmds, &step);

		/* A piece should not end on a move: see mtxorb_paint_can_yield(). */
		if (len && len + step_len + step.moves > want)
			return len;

		mtxorb_step_encode(painter->cmds, &painter->wanted, &step, buf + len);
		len += step_len;
		painter->last_cmd = step.id == MTXORB_STEP_TEXT ? MTXORB_NR_CMDS : step.id;
		painter->moving = step.moves;
		remember(state, &step);
		mtxorb_plan_take(&state->plan, &step);
	}
	painter->moving = false;
	return len;
}

static const struct mtxorb_step foreign_step = { .id = MTXORB_STEP_FOREIGN };

static void character_interrupt(struct mtxorb_painter *painter)
{
	remember(&painter->character, &foreign_step);
	painter->character.shown.last_step = MTXORB_STEP_FOREIGN;
}

/* Drops the plan and the steps so far, which have left the cursor at @cursor. */
static void start_over(struct mtxorb_painter *painter, u16 cursor)
{
	struct mtxorb_character_state *state = &painter->character;

	state->shown.cursor = cursor;
	remember(state, &foreign_step);
	remember(state, &foreign_step);
	state->plan.wanted = NULL;
}

static void character_forget(struct mtxorb_painter *painter)
{
	struct mtxorb_frame *shown = &painter->character.shown;

	shown->columns = painter->wanted.columns;
	shown->rows = painter->wanted.rows;
	mtxorb_frame_forget_cells(shown);
	shown->loaded = 0;
	shown->underline = MTXORB_SWITCH_UNKNOWN;
	shown->block = MTXORB_SWITCH_UNKNOWN;
	shown->autoscroll = MTXORB_SWITCH_UNKNOWN;
	start_over(painter, MTXORB_CURSOR_UNKNOWN);
}

static void character_rewind(struct mtxorb_painter *painter, unsigned int nr_pads)
{
	struct mtxorb_character_state *state = &painter->character;

	mtxorb_step_rewind(&state->shown, &state->history, nr_pads);
	start_over(painter, MTXORB_CURSOR_PADDED);
}

const struct mtxorb_encoder mtxorb_character_encoder = {
	.forget = character_forget,
	.begin = character_begin,
	.next = character_next,
	.interrupt = character_interrupt,
	.rewind = character_rewind,
};
