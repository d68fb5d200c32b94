// SPDX-License-Identifier: GPL-2.0
/*
 * The planner finds few bytes that take a character module from what it shows to
 * the wanted frame. A plan goes through these phases, most of which are empty in
 * most frames:
 *
 *	MODES_OFF	Hides the cursors that should not show, before the text makes them
 *			travel. Turns autoscroll off if it is unknown or not allowed.
 *	GLYPHS		Loads the glyphs that differ, before any new cell shows them.
 *	SHORTCUT	Clears the screen, or scrolls it by some rows, or does neither.
 *	TEXT		Writes the cells that still differ.
 *	CURSOR		Shows the cursors that should show, and puts them in their place.
 *
 * The only choice is the shortcut. mtxorb_plan_start() plays the whole plan with
 * each of them on a copy of the belief, and keeps the one with the fewest bytes.
 *
 * Each phase is a function that compares the belief with the wanted frame. It fills
 * in the next step and returns true, or returns false if it has nothing left to do.
 */

#include <linux/limits.h>

#include "character.h"

/* Returns the step that sends @cmd, which switches a cursor, or else one that prepares it. */
static struct mtxorb_step switch_style(const struct mtxorb_plan *plan,
				       const struct mtxorb_step_context *ctx,
				       enum mtxorb_cmd_id cmd)
{
	const struct mtxorb_frame *shown = &ctx->belief->frame;

	/* The command may print a blank. Unless a clear follows, we must know where. */
	if (!plan->clear && !mtxorb_frame_knows_cursor(shown))
		return mtxorb_route_move(ctx, 0);

	/* In the last cell, that blank would scroll. */
	if (shown->cursor == mtxorb_frame_last_cell(shown) &&
	    mtxorb_route_needs_autoscroll_off(ctx))
		return mtxorb_step_command(MTXORB_CMD_SCROLL_OFF);

	return mtxorb_step_command(cmd);
}

/* Switches those styles of cursor that are wanted in state @to. */
static bool switch_styles(const struct mtxorb_plan *plan, const struct mtxorb_step_context *ctx,
			  enum mtxorb_switch to, struct mtxorb_step *step)
{
	enum mtxorb_cursor_style style;

	for (style = 0; style < MTXORB_NR_CURSOR_STYLES; style++) {
		enum mtxorb_cmd_id cmd = mtxorb_style_cmd(style, to);

		if (ctx->wanted->styles[style] != to || ctx->belief->frame.styles[style] == to)
			continue;
		if (!mtxorb_cmdset_has(ctx->cmds, cmd))
			continue;

		*step = switch_style(plan, ctx, cmd);
		return true;
	}
	return false;
}

static bool turn_modes_off(const struct mtxorb_plan *plan, const struct mtxorb_step_context *ctx,
			   struct mtxorb_step *step)
{
	/* Autoscroll is left on, since a screen that has scrolled will likely scroll again. */
	bool may_stay_on = ctx->belief->frame.autoscroll == MTXORB_SWITCH_ON &&
			   ctx->wanted->autoscroll != MTXORB_SWITCH_OFF;

	if (!may_stay_on && mtxorb_route_needs_autoscroll_off(ctx)) {
		*step = mtxorb_step_command(MTXORB_CMD_SCROLL_OFF);
		return true;
	}
	return switch_styles(plan, ctx, MTXORB_SWITCH_OFF, step);
}

static bool load_glyphs(const struct mtxorb_step_context *ctx, struct mtxorb_step *step)
{
	/* Slots 7 and 0 go last, because a glyph that is cut short may spoil them. */
	static const u8 order[MTXORB_GLYPHS] = { 1, 2, 3, 4, 5, 6, 7, 0 };
	const struct mtxorb_frame *wanted = ctx->wanted;
	unsigned int i;

	for (i = 0; i < MTXORB_GLYPHS; i++) {
		unsigned int slot = order[i];

		if (!(wanted->loaded & BIT(slot)))
			continue;
		if (mtxorb_frame_has_glyph(&ctx->belief->frame, slot, wanted->glyphs[slot]))
			continue;

		*step = mtxorb_step_glyph(slot, wanted->glyphs[slot]);
		return true;
	}
	return false;
}

static bool take_shortcut(const struct mtxorb_plan *plan, const struct mtxorb_step_context *ctx,
			  struct mtxorb_step *step)
{
	unsigned int last = mtxorb_frame_last_cell(ctx->wanted);
	unsigned int ends_up_at;

	if (plan->clear) {
		*step = mtxorb_step_command(MTXORB_CMD_CLEAR);
		return true;
	}

	if (!plan->scrolls)
		return false;

	if (ctx->belief->frame.autoscroll != MTXORB_SWITCH_ON) {
		*step = mtxorb_step_command(MTXORB_CMD_SCROLL_ON);
		return true;
	}

	/* No command scrolls. A character in the last cell does, and moves up with the rest. */
	ends_up_at = last - plan->scrolls * ctx->wanted->columns;
	*step = mtxorb_route_write(ctx, last, ctx->wanted->cells[ends_up_at]);
	return true;
}

/* Goes once round the screen, from the cell plan->first. */
static bool write_text(struct mtxorb_plan *plan, const struct mtxorb_step_context *ctx,
		       struct mtxorb_step *step)
{
	unsigned int size = mtxorb_frame_size(ctx->wanted);

	for (; plan->checked < size; plan->checked++) {
		unsigned int at = plan->first + plan->checked;

		if (at >= size)
			at -= size;
		if (ctx->wanted->cells[at] != ctx->belief->frame.cells[at]) {
			*step = mtxorb_route_write_wanted(ctx, at);
			return true;
		}
	}
	return false;
}

static bool show_cursor(const struct mtxorb_plan *plan, const struct mtxorb_step_context *ctx,
			struct mtxorb_step *step)
{
	unsigned int at = ctx->wanted->cursor;

	if (at == MTXORB_CURSOR_UNKNOWN)
		return false;

	/* On an LK202-24-USB, a cursor that is turned on over an empty screen does not show. */
	if (!ctx->belief->written) {
		*step = mtxorb_route_write_wanted(ctx, 0);
		return true;
	}

	if (switch_styles(plan, ctx, MTXORB_SWITCH_ON, step))
		return true;

	if (ctx->belief->frame.cursor == at)
		return false;
	*step = mtxorb_route_move(ctx, at);
	return true;
}

static bool run_phase(struct mtxorb_plan *plan, const struct mtxorb_step_context *ctx,
		      struct mtxorb_step *step)
{
	switch (plan->phase) {
	case MTXORB_PLAN_MODES_OFF:
		return turn_modes_off(plan, ctx, step);
	case MTXORB_PLAN_GLYPHS:
		return load_glyphs(ctx, step);
	case MTXORB_PLAN_SHORTCUT:
		return take_shortcut(plan, ctx, step);
	case MTXORB_PLAN_TEXT:
		return write_text(plan, ctx, step);
	case MTXORB_PLAN_CURSOR:
		return show_cursor(plan, ctx, step);
	case MTXORB_PLAN_DONE:
		break;
	}
	return false;
}

/* The cursor's row comes first, since only there can a walk save placing the cursor. */
static void start_text(struct mtxorb_plan *plan, const struct mtxorb_frame *shown)
{
	plan->checked = 0;
	plan->first = 0;
	if (mtxorb_frame_knows_cursor(shown))
		plan->first = shown->cursor - shown->cursor % shown->columns;
}

/* Finds the next step without taking it. Returns false if the frame is complete. */
bool mtxorb_plan_peek(struct mtxorb_plan *plan, const struct mtxorb_step_context *ctx,
		      struct mtxorb_step *step)
{
	while (plan->phase != MTXORB_PLAN_DONE) {
		if (run_phase(plan, ctx, step))
			return true;

		plan->phase++;
		if (plan->phase == MTXORB_PLAN_TEXT)
			start_text(plan, &ctx->belief->frame);
	}
	return false;
}

/* Moves past the step that mtxorb_plan_peek() has found. Call this before that is applied. */
void mtxorb_plan_advance(struct mtxorb_plan *plan, const struct mtxorb_frame *shown,
			 const struct mtxorb_step *step)
{
	if (step->cmd == MTXORB_CMD_CLEAR)
		plan->clear = false;
	if (mtxorb_step_scrolls(shown, step))
		plan->scrolls--;

	/* The command may have printed a blank, so look at the cells again. */
	if (step->cmd == MTXORB_CMD_UNDERLINE_ON || step->cmd == MTXORB_CMD_BLOCK_ON)
		plan->phase = MTXORB_PLAN_MODES_OFF;
}

/* Returns the bytes of @plan, or at least @limit if it has more. It is played on @trial. */
static unsigned int cost_of(struct mtxorb_plan plan, const struct mtxorb_step_context *real,
			    struct mtxorb_belief *trial, unsigned int limit)
{
	struct mtxorb_step_context ctx = *real;
	struct mtxorb_step step;
	unsigned int len = 0;

	*trial = *real->belief;
	ctx.belief = trial;
	while (len < limit && mtxorb_plan_peek(&plan, &ctx, &step)) {
		mtxorb_plan_advance(&plan, &trial->frame, &step);
		mtxorb_step_apply(trial, &step);
		len += mtxorb_step_len(ctx.cmds, &step);
	}

	/* Some later frame will pay to turn it off. */
	if (trial->frame.autoscroll == MTXORB_SWITCH_ON &&
	    real->belief->frame.autoscroll != MTXORB_SWITCH_ON)
		len += mtxorb_cmd_len(ctx.cmds, MTXORB_CMD_SCROLL_OFF);
	return len;
}

/* Counts the cells that would differ once the screen had moved up by @rows. */
static unsigned int cells_left_after(const struct mtxorb_step_context *ctx, unsigned int rows)
{
	unsigned int size = mtxorb_frame_size(ctx->wanted);
	unsigned int shift = rows * ctx->wanted->columns;
	unsigned int count = 0;
	unsigned int at;

	for (at = 0; at < size; at++) {
		u16 moved_here = ' ';

		if (at + shift < size)
			moved_here = ctx->belief->frame.cells[at + shift];
		if (ctx->wanted->cells[at] != moved_here)
			count++;
	}
	return count;
}

/* Starts the plan for a new frame, with the best shortcut. @trial is scratch space. */
void mtxorb_plan_start(struct mtxorb_plan *plan, const struct mtxorb_step_context *ctx,
		       struct mtxorb_belief *trial)
{
	unsigned int cheapest_shortcut = mtxorb_cmd_len(ctx->cmds, MTXORB_CMD_CLEAR);
	unsigned int all_rows = ctx->wanted->rows;
	unsigned int least, rows;

	*plan = (struct mtxorb_plan){ .phase = MTXORB_PLAN_MODES_OFF };
	least = cost_of(*plan, ctx, trial, UINT_MAX);

	/* To move the screen up by all its rows is to clear it. */
	for (rows = 1; rows <= all_rows && least > cheapest_shortcut; rows++) {
		struct mtxorb_plan other = { .phase = MTXORB_PLAN_MODES_OFF };
		unsigned int cost;

		if (rows == all_rows)
			other.clear = true;
		else if (ctx->wanted->autoscroll != MTXORB_SWITCH_OFF)
			other.scrolls = rows;
		else
			continue;

		/* Each such cell takes a byte at least, and counting is quicker than playing. */
		if (cells_left_after(ctx, rows) >= least)
			continue;

		cost = cost_of(other, ctx, trial, least);
		if (cost < least) {
			least = cost;
			*plan = other;
		}
	}
}
