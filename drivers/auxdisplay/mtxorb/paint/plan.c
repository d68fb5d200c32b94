// SPDX-License-Identifier: GPL-2.0
/*
 * The planner finds few bytes that turn the frame shown into the frame wanted.
 *
 * A plan is an opening, and then the cells that still differ, row by row. The
 * opening is nothing, a clear, or a scroll by some rows. Each is tried on a copy
 * of the frame, and the shortest is kept. Steps are not stored: each is worked
 * out from the two frames when it is asked for.
 *
 * protocol/ says which columns and which text would do harm after a lost byte.
 * The planner reaches those cells by another way.
 *
 * Cursor left is never sent, because the firmware miscounts columns after it.
 */

#include <linux/kernel.h>
#include <linux/limits.h>

#include "paint.h"

/* Here and below, a function that takes a step returns true if it has filled it in. */
static bool make_step(struct mtxorb_step *step, unsigned int id, unsigned int at, u16 value)
{
	*step = (struct mtxorb_step){ .id = id, .at = at, .value = value };
	return true;
}

static bool make_move(struct mtxorb_step *step, unsigned int id, unsigned int at, u16 value)
{
	*step = (struct mtxorb_step){ .id = id, .at = at, .value = value, .moves = true };
	return true;
}

static bool command_if(const struct mtxorb_plan *plan, struct mtxorb_step *step, bool needed,
		       enum mtxorb_cmd_id id)
{
	return needed && mtxorb_cmdset_has(plan->cmds, id) && make_step(step, id, 0, 0);
}

static bool autoscroll_off(const struct mtxorb_plan *plan, struct mtxorb_step *step)
{
	return command_if(plan, step, plan->shown->autoscroll != MTXORB_SWITCH_OFF,
			  MTXORB_CMD_SCROLL_OFF);
}

static bool is_harmful_column(const struct mtxorb_cmdset *cmds, unsigned int x)
{
	return mtxorb_cmdset_is_harmful(cmds, x + 1);
}

static bool is_safe_text(const struct mtxorb_plan *plan, u8 last_step, u8 code)
{
	return last_step == MTXORB_STEP_TEXT ||
	       mtxorb_cmdset_may_follow(plan->cmds, last_step, code);
}

/* Tells whether the cursor can get from @from to @to by writing the same text again. */
static bool can_walk(const struct mtxorb_plan *plan, unsigned int from, unsigned int to)
{
	for (; from < to; from++)
		if (!mtxorb_cell_is_code(plan->shown->cells[from]))
			return false;
	return true;
}

/* One step on the way to cell @at, where @code is to be written. */
static bool approach(const struct mtxorb_plan *plan, struct mtxorb_step *step, unsigned int at,
		     u8 code)
{
	unsigned int jump = mtxorb_cmd_len(plan->cmds, MTXORB_CMD_GOTO);
	const struct mtxorb_frame *shown = plan->shown;
	unsigned int x = at % shown->columns, from = shown->cursor;
	/* A column whose number is harmful is reached from the one before it. */
	unsigned int landing = at - is_harmful_column(plan->cmds, x);

	if (from < at && at - from <= x &&
	    (from == landing || (at - from < jump && can_walk(plan, from, at)))) {
		u16 cell = shown->cells[from];

		if (!mtxorb_cell_is_code(cell))
			cell = plan->wanted->cells[from];
		if (is_safe_text(plan, shown->last_step, cell))
			return make_move(step, MTXORB_STEP_TEXT, from, cell);
	}

	if (at == x && mtxorb_cmdset_has(plan->cmds, MTXORB_CMD_HOME) &&
	    mtxorb_cmd_len(plan->cmds, MTXORB_CMD_HOME) + x < jump && can_walk(plan, 0, at) &&
	    is_safe_text(plan, MTXORB_CMD_HOME, at ? shown->cells[0] : code))
		return make_move(step, MTXORB_CMD_HOME, 0, 0);

	return make_move(step, MTXORB_CMD_GOTO, landing, 0);
}

static bool write_cell(const struct mtxorb_plan *plan, struct mtxorb_step *step, unsigned int at,
		       u8 code)
{
	if (plan->shown->cursor == at && is_safe_text(plan, plan->shown->last_step, code))
		return make_step(step, MTXORB_STEP_TEXT, at, code);
	return approach(plan, step, at, code);
}

static bool write_wanted_cell(const struct mtxorb_plan *plan, struct mtxorb_step *step,
			      unsigned int at)
{
	if (at == mtxorb_frame_size(plan->shown) - 1 && autoscroll_off(plan, step))
		return true;
	return write_cell(plan, step, at, plan->wanted->cells[at]);
}

/*
 * One LK204-25 prints a blank for each of these commands. So unless a clear follows,
 * the cursor must be at a known cell, and one where that does not scroll.
 */
static bool switch_cursor(const struct mtxorb_plan *plan, struct mtxorb_step *step,
			  enum mtxorb_cmd_id id)
{
	unsigned int last = mtxorb_frame_size(plan->shown) - 1;

	if (!mtxorb_cmdset_has(plan->cmds, id))
		return false;
	if (!plan->clear && plan->shown->cursor > last)
		return approach(plan, step, 0, ' ');
	return (plan->shown->cursor == last && autoscroll_off(plan, step)) ||
	       make_step(step, id, 0, 0);
}

/* Switches those cursors that are wanted in state @to. */
static bool switch_cursors(const struct mtxorb_plan *plan, struct mtxorb_step *step,
			   enum mtxorb_switch to)
{
	const struct mtxorb_frame *wanted = plan->wanted, *shown = plan->shown;
	bool on = to == MTXORB_SWITCH_ON;

	if (wanted->underline == to && shown->underline != to)
		return switch_cursor(plan, step,
				     on ? MTXORB_CMD_UNDERLINE_ON : MTXORB_CMD_UNDERLINE_OFF);
	return wanted->block == to && shown->block != to &&
	       switch_cursor(plan, step, on ? MTXORB_CMD_BLOCK_ON : MTXORB_CMD_BLOCK_OFF);
}

static bool switch_off(struct mtxorb_plan *plan, struct mtxorb_step *step)
{
	if ((plan->shown->autoscroll == MTXORB_SWITCH_UNKNOWN ||
	     plan->wanted->autoscroll == MTXORB_SWITCH_OFF) && autoscroll_off(plan, step))
		return true;
	return switch_cursors(plan, step, MTXORB_SWITCH_OFF);
}

static bool load_glyphs(struct mtxorb_plan *plan, struct mtxorb_step *step)
{
	const struct mtxorb_frame *wanted = plan->wanted;
	unsigned int i;

	/* Slots 7 and 0 go last, because a glyph that is cut short may spoil them. */
	for (i = 1; i <= MTXORB_GLYPHS; i++) {
		unsigned int slot = i % MTXORB_GLYPHS;

		if (wanted->loaded & BIT(slot) &&
		    !mtxorb_frame_has_glyph(plan->shown, slot, wanted->glyphs[slot]))
			return make_step(step, MTXORB_CMD_GLYPH, 0, slot);
	}
	return false;
}

/* Autoscroll is left on, since a screen that has scrolled will likely scroll again. */
static bool clear_or_scroll(struct mtxorb_plan *plan, struct mtxorb_step *step)
{
	unsigned int last = mtxorb_frame_size(plan->shown) - 1;

	if (!plan->scrolls)
		return command_if(plan, step, plan->clear, MTXORB_CMD_CLEAR);
	if (plan->shown->autoscroll != MTXORB_SWITCH_ON)
		return make_step(step, MTXORB_CMD_SCROLL_ON, 0, 0);
	return write_cell(plan, step, last,
			  plan->wanted->cells[last - plan->scrolls * plan->shown->columns]);
}

/* The cursor's row comes first, since only there can a walk save placing the cursor. */
static bool write_text(struct mtxorb_plan *plan, struct mtxorb_step *step)
{
	unsigned int size = mtxorb_frame_size(plan->shown), i;

	for (i = plan->checked; i < size; i++) {
		unsigned int at = plan->first + i;

		if (at >= size)
			at -= size;
		if (plan->wanted->cells[at] != plan->shown->cells[at]) {
			plan->checked = i;
			return write_wanted_cell(plan, step, at);
		}
	}
	return false;
}

static bool place_cursor(struct mtxorb_plan *plan, struct mtxorb_step *step)
{
	unsigned int at = plan->wanted->cursor;

	if (at == MTXORB_CURSOR_UNKNOWN)
		return false;
	/* On an LK202-24-USB, a cursor that is turned on over an empty screen does not show. */
	if (!plan->shown->written && mtxorb_cell_is_code(plan->wanted->cells[0]))
		return write_wanted_cell(plan, step, 0);
	return switch_cursors(plan, step, MTXORB_SWITCH_ON) ||
	       (plan->shown->cursor != at && approach(plan, step, at, ' '));
}

static bool (* const phases[])(struct mtxorb_plan *plan, struct mtxorb_step *step) = {
	switch_off, load_glyphs, clear_or_scroll, write_text, place_cursor,
};

/* Finds the next step without taking it. Returns false if the frame is complete. */
bool mtxorb_plan_peek(struct mtxorb_plan *plan, struct mtxorb_step *step)
{
	const struct mtxorb_frame *shown = plan->shown;

	for (; plan->wanted && plan->phase < ARRAY_SIZE(phases); plan->phase++) {
		if (phases[plan->phase](plan, step))
			return true;

		plan->checked = 0;
		plan->first = 0;
		if (shown->cursor < mtxorb_frame_size(shown))
			plan->first = shown->cursor - shown->cursor % shown->columns;
	}
	return false;
}

/* Takes the step that mtxorb_plan_peek() has just found. */
void mtxorb_plan_take(struct mtxorb_plan *plan, const struct mtxorb_step *step)
{
	struct mtxorb_frame *shown = plan->shown;

	if (step->id == MTXORB_CMD_CLEAR)
		plan->clear = false;
	if (step->id == MTXORB_STEP_TEXT && plan->scrolls &&
	    step->at == mtxorb_frame_size(shown) - 1)
		plan->scrolls--;
	/* The cell under the cursor may need mending now. */
	if (step->id == MTXORB_CMD_UNDERLINE_ON || step->id == MTXORB_CMD_BLOCK_ON)
		plan->phase = 0;

	mtxorb_step_apply(shown, plan->wanted, step);
}

/* Returns the length of @plan, or at least @limit if it is longer than that. */
static unsigned int cost_of(struct mtxorb_plan plan, struct mtxorb_frame *trial,
			    unsigned int limit)
{
	bool was_on = plan.shown->autoscroll == MTXORB_SWITCH_ON;
	struct mtxorb_step step;
	unsigned int len = 0;

	*trial = *plan.shown;
	plan.shown = trial;
	while (len < limit && mtxorb_plan_peek(&plan, &step)) {
		mtxorb_plan_take(&plan, &step);
		len += mtxorb_step_len(plan.cmds, &step);
	}

	/* Some later frame will pay to turn it off. */
	if (trial->autoscroll == MTXORB_SWITCH_ON && !was_on)
		len += mtxorb_cmd_len(plan.cmds, MTXORB_CMD_SCROLL_OFF);
	return len;
}

/* Each cell of text that still differs after a scroll by @rows takes at least one byte. */
static unsigned int least_cost_of(const struct mtxorb_plan *plan, unsigned int rows)
{
	unsigned int size = mtxorb_frame_size(plan->wanted), shift = rows * plan->wanted->columns;
	const u16 *wanted = plan->wanted->cells, *shown = plan->shown->cells;
	unsigned int at, len = 0;

	for (at = 0; at + shift < size; at++)
		len += wanted[at] != shown[at + shift];
	for (; at < size; at++)
		len += wanted[at] != ' ';
	return len;
}

/* Chooses the opening of a plan that has none. @trial is scratch space. */
void mtxorb_plan_start(struct mtxorb_plan *plan, struct mtxorb_frame *trial)
{
	unsigned int floor = mtxorb_cmd_len(plan->cmds, MTXORB_CMD_CLEAR);
	const struct mtxorb_frame *wanted = plan->wanted;
	struct mtxorb_plan other = *plan;
	bool may_scroll = wanted->autoscroll != MTXORB_SWITCH_OFF;
	unsigned int least = cost_of(other, trial, UINT_MAX), rows;

	/* Scrolling by all rows stands for a clear. */
	for (rows = may_scroll ? 1 : wanted->rows; rows <= wanted->rows && least > floor; rows++) {
		unsigned int cost;

		if (least_cost_of(&other, rows) >= least)
			continue;

		other.clear = rows == wanted->rows;
		other.scrolls = other.clear ? 0 : rows;
		cost = cost_of(other, trial, least);
		if (cost < least) {
			least = cost;
			*plan = other;
		}
	}
}
