// SPDX-License-Identifier: GPL-2.0
/*
 * The planner: finds few bytes that turn the frame shown into the frame wanted.
 *
 * A plan is an opening, and then the cells that still differ, row by row.
 * The opening is nothing, a clear, or a scroll by some rows. Each is tried on a
 * copy of the frame, and the shortest plan is kept.
 *
 * Displays differ, or their manuals are silent, on these, so no plan relies on:
 *
 *  - where the cursor is after a row's last cell, a glyph or a figure;
 *  - what a figure leaves of the one before it, or of text just past its end;
 *  - what a figure does when autoscroll is on.
 */

#include <linux/bitfield.h>
#include <linux/math.h>
#include <linux/string.h>

#include "plan.h"

/* Any other opening is a number of rows to scroll. */
#define OPEN_AS_IS	0
#define OPEN_CLEAR	MTXORB_MAX_ROWS

/**
 * struct plan - a plan in the making
 * @panel: the display
 * @cmds: its commands
 * @wanted: where it must end
 * @shown: where it has got to
 * @steps: gets the bytes, or NULL to count them only
 * @len: their number
 */
struct plan {
	const struct mtxorb_panel *panel;
	const struct mtxorb_cmdset *cmds;
	const struct mtxorb_frame *wanted;
	struct mtxorb_frame *shown;
	struct mtxorb_steps *steps;
	unsigned int len;
};

static void add_step(struct plan *plan, unsigned int len)
{
	plan->len += len;
	if (plan->steps)
		plan->steps->ends[plan->len / 8] |= BIT(plan->len % 8);
}

static void command_args(struct plan *plan, enum mtxorb_cmd_id id, const u8 *args,
			 unsigned int nargs)
{
	if (!mtxorb_cmdset_has(plan->cmds, id))
		return;

	if (plan->steps)
		mtxorb_cmd_encode(plan->cmds, id, args, nargs, plan->steps->bytes + plan->len);
	add_step(plan, mtxorb_cmd_len(plan->cmds, id));
}

static void command(struct plan *plan, enum mtxorb_cmd_id id)
{
	command_args(plan, id, NULL, 0);
}

static void command2(struct plan *plan, enum mtxorb_cmd_id id, u8 first, u8 second)
{
	const u8 args[] = { first, second };

	command_args(plan, id, args, sizeof(args));
}

static void set_switch(struct plan *plan, enum mtxorb_switch *state, enum mtxorb_switch to,
		       enum mtxorb_cmd_id id)
{
	if (*state != to)
		command(plan, id);
	*state = to;
}

static void autoscroll_off(struct plan *plan)
{
	set_switch(plan, &plan->shown->autoscroll, MTXORB_SWITCH_OFF, MTXORB_CMD_SCROLL_OFF);
}

static void put(struct plan *plan, u8 code)
{
	struct mtxorb_frame *shown = plan->shown;

	if (plan->steps)
		plan->steps->bytes[plan->len] = code;
	add_step(plan, 1);
	shown->cells[shown->y][shown->x++] = code;
	shown->placed = shown->x < plan->panel->columns;
}

/* What it costs to go along a row: left by command, right by writing the same text again. */
static unsigned int walk_cost(const struct plan *plan, const u16 *row, unsigned int from,
			      unsigned int to)
{
	unsigned int jump = mtxorb_cmd_len(plan->cmds, MTXORB_CMD_GOTO), x;

	if (to < from)
		return (from - to) * mtxorb_cmd_len(plan->cmds, MTXORB_CMD_LEFT);

	for (x = from; x < to; x++)
		if (x - from == jump || !mtxorb_cell_is_code(row[x]))
			return jump;
	return to - from;
}

static void seek(struct plan *plan, unsigned int x, unsigned int y)
{
	struct mtxorb_frame *shown = plan->shown;
	unsigned int jump = mtxorb_cmd_len(plan->cmds, MTXORB_CMD_GOTO), walk = jump, home = jump;
	const u16 *row = shown->cells[y];

	if (shown->placed && shown->y == y)
		walk = walk_cost(plan, row, shown->x, x);
	if (!y)
		home = mtxorb_cmd_len(plan->cmds, MTXORB_CMD_HOME) + walk_cost(plan, row, 0, x);

	if (walk >= jump && home >= jump) {
		command2(plan, MTXORB_CMD_GOTO, x + 1, y + 1);
		shown->x = x;
	} else if (home < walk) {
		command(plan, MTXORB_CMD_HOME);
		shown->x = 0;
	}
	shown->y = y;
	shown->placed = true;

	for (; shown->x > x; shown->x--)
		command(plan, MTXORB_CMD_LEFT);
	while (shown->x < x)
		put(plan, row[shown->x]);
}

static void clear_all(struct plan *plan)
{
	struct mtxorb_frame *shown = plan->shown;
	unsigned int y;

	command(plan, MTXORB_CMD_CLEAR);
	for (y = 0; y < plan->panel->rows; y++)
		memset16(shown->cells[y], ' ', plan->panel->columns);
	shown->x = 0;
	shown->y = 0;
	shown->placed = true;
}

/*
 * With autoscroll on, writing the last cell moves all rows up, that cell too.
 * It is left on, since a screen that has scrolled will likely scroll again.
 */
static void scroll_up(struct plan *plan, unsigned int count)
{
	unsigned int right = plan->panel->columns - 1, bottom = plan->panel->rows - 1;
	struct mtxorb_frame *shown = plan->shown;

	set_switch(plan, &shown->autoscroll, MTXORB_SWITCH_ON, MTXORB_CMD_SCROLL_ON);
	for (; count; count--) {
		seek(plan, right, bottom);
		put(plan, plan->wanted->cells[bottom - count][right]);
		memmove(shown->cells, shown->cells + 1, bottom * sizeof(shown->cells[0]));
		memset16(shown->cells[bottom], ' ', plan->panel->columns);
	}
}

static void load_glyphs(struct plan *plan)
{
	const struct mtxorb_frame *wanted = plan->wanted;
	struct mtxorb_frame *shown = plan->shown;
	u8 args[1 + MTXORB_GLYPH_ROWS];
	unsigned int slot;

	for (slot = 0; slot < MTXORB_GLYPHS; slot++) {
		const u8 *rows = wanted->glyphs[slot];

		if (!(wanted->loaded & BIT(slot)))
			continue;
		if (shown->loaded & BIT(slot) &&
		    !memcmp(shown->glyphs[slot], rows, MTXORB_GLYPH_ROWS))
			continue;

		args[0] = slot;
		memcpy(args + 1, rows, MTXORB_GLYPH_ROWS);
		command_args(plan, MTXORB_CMD_GLYPH, args, sizeof(args));

		memcpy(shown->glyphs[slot], rows, MTXORB_GLYPH_ROWS);
		shown->loaded |= BIT(slot);
		shown->figures = MTXORB_NO_FIGURES;
		shown->placed = false;
	}
}

static void load_figure_glyphs(struct plan *plan)
{
	static const enum mtxorb_cmd_id ids[] = {
		[MTXORB_HBARS]		= MTXORB_CMD_HBAR_GLYPHS,
		[MTXORB_NARROW_VBARS]	= MTXORB_CMD_NARROW_VBAR_GLYPHS,
		[MTXORB_WIDE_VBARS]	= MTXORB_CMD_WIDE_VBAR_GLYPHS,
		[MTXORB_DIGITS]		= MTXORB_CMD_DIGIT_GLYPHS,
	};
	struct mtxorb_frame *shown = plan->shown;
	unsigned int x, y;

	if (shown->figures == plan->wanted->figures)
		return;

	command(plan, ids[plan->wanted->figures]);
	shown->figures = plan->wanted->figures;
	shown->loaded = 0;
	shown->placed = false;

	/* A figure of the last kind may have the same cells as one of this. */
	for (y = 0; y < plan->panel->rows; y++)
		for (x = 0; x < plan->panel->columns; x++)
			if (mtxorb_cell_is_figure(shown->cells[y][x]))
				shown->cells[y][x] = MTXORB_CELL_UNKNOWN;
}

/* The display may have blanked this cell, or not. */
static void doubt_text(struct plan *plan, unsigned int x, unsigned int y)
{
	u16 *cell = &plan->shown->cells[y][x];

	if (mtxorb_cell_is_code(*cell) && *cell != ' ')
		*cell = MTXORB_CELL_UNKNOWN;
}

/* Notes that the display has drawn what row @y has of @figure. */
static void note_figure(struct plan *plan, u16 figure, unsigned int y)
{
	unsigned int x;

	for (x = 0; x < plan->panel->columns; x++)
		if (plan->wanted->cells[y][x] == figure)
			plan->shown->cells[y][x] = figure;
}

static void draw_figure(struct plan *plan, u16 figure, unsigned int y)
{
	unsigned int x = FIELD_GET(MTXORB_FIGURE_COLUMN, figure);
	unsigned int value = FIELD_GET(MTXORB_FIGURE_VALUE, figure);
	enum mtxorb_figures kind = plan->wanted->figures;

	autoscroll_off(plan);
	plan->shown->placed = false;

	if (kind == MTXORB_HBARS) {
		unsigned int width = DIV_ROUND_UP(value, MTXORB_GLYPH_COLUMNS);
		bool leftwards = figure & MTXORB_FIGURE_LEFTWARDS;
		const u8 args[] = { x + 1, y + 1, leftwards, value };

		command_args(plan, MTXORB_CMD_HBAR, args, sizeof(args));
		note_figure(plan, figure, y);
		if (leftwards ? x >= width : x + width < plan->panel->columns)
			doubt_text(plan, leftwards ? x - width : x + width, y);
		return;
	}

	command2(plan, kind == MTXORB_DIGITS ? MTXORB_CMD_DIGIT : MTXORB_CMD_VBAR, x + 1, value);
	for (y = 0; y < plan->panel->rows; y++) {
		note_figure(plan, figure, y);
		doubt_text(plan, x, y);
	}
}

static void draw_figures(struct plan *plan)
{
	unsigned int x, y;

	for (y = 0; y < plan->panel->rows; y++) {
		for (x = 0; x < plan->panel->columns; x++) {
			u16 cell = plan->wanted->cells[y][x];

			if (mtxorb_cell_is_figure(cell) && cell != plan->shown->cells[y][x])
				draw_figure(plan, cell, y);
		}
	}
}

static void write_row(struct plan *plan, unsigned int y)
{
	unsigned int columns = plan->panel->columns, x;

	for (x = 0; x < columns; x++) {
		u16 cell = plan->wanted->cells[y][x];

		if (cell == plan->shown->cells[y][x])
			continue;
		if (x == columns - 1 && y == plan->panel->rows - 1)
			autoscroll_off(plan);
		seek(plan, x, y);
		put(plan, cell);
	}
}

/* The cursor's row comes first, since only there can a walk save placing the cursor. */
static void write_text(struct plan *plan)
{
	unsigned int rows = plan->panel->rows, first = plan->shown->placed ? plan->shown->y : 0, i;

	for (i = 0; i < rows; i++)
		write_row(plan, (first + i) % rows);
}

/* Switches those cursors that are wanted in state @to. */
static void switch_cursors(struct plan *plan, enum mtxorb_switch to)
{
	bool on = to == MTXORB_SWITCH_ON;

	if (plan->wanted->underline == to)
		set_switch(plan, &plan->shown->underline, to,
			   on ? MTXORB_CMD_UNDERLINE_ON : MTXORB_CMD_UNDERLINE_OFF);
	if (plan->wanted->block == to)
		set_switch(plan, &plan->shown->block, to,
			   on ? MTXORB_CMD_BLOCK_ON : MTXORB_CMD_BLOCK_OFF);
}

/* Plans from @shown, which it updates, and returns the plan's length. */
static unsigned int make_plan(const struct mtxorb_painter *painter, struct mtxorb_frame *shown,
			      unsigned int opening, struct mtxorb_steps *steps)
{
	const struct mtxorb_frame *wanted = &painter->wanted;
	struct plan plan = { &painter->panel, painter->cmds, wanted, shown, steps };

	if (shown->autoscroll == MTXORB_SWITCH_UNKNOWN)
		autoscroll_off(&plan);
	switch_cursors(&plan, MTXORB_SWITCH_OFF);

	if (wanted->figures)
		load_figure_glyphs(&plan);
	else
		load_glyphs(&plan);

	if (opening == OPEN_CLEAR)
		clear_all(&plan);
	else if (opening != OPEN_AS_IS)
		scroll_up(&plan, opening);

	/* Text comes second, to mend whatever the figures leave around them. */
	if (wanted->figures)
		draw_figures(&plan);
	write_text(&plan);

	if (wanted->placed)
		seek(&plan, wanted->x, wanted->y);
	switch_cursors(&plan, MTXORB_SWITCH_ON);
	return plan.len;
}

static unsigned int cost_of(struct mtxorb_painter *painter, unsigned int opening)
{
	unsigned int len;

	painter->trial = painter->shown;
	len = make_plan(painter, &painter->trial, opening, NULL);

	/* Some later frame will pay to turn it off. */
	if (painter->trial.autoscroll == MTXORB_SWITCH_ON &&
	    painter->shown.autoscroll != MTXORB_SWITCH_ON)
		len += mtxorb_cmd_len(painter->cmds, MTXORB_CMD_SCROLL_OFF);
	return len;
}

static bool can_open_with(const struct mtxorb_painter *painter, unsigned int opening)
{
	return opening == OPEN_CLEAR || (opening < painter->panel.rows &&
					 painter->panel.autoscroll && !painter->wanted.figures);
}

/*
 * Fills @painter->plan, and brings @painter->shown up to @painter->wanted. No
 * plan is longer than the one that opens as is, and MTXORB_PLAN_MAX bounds that.
 */
void mtxorb_plan(struct mtxorb_painter *painter)
{
	unsigned int best = OPEN_AS_IS, least = cost_of(painter, best), opening;
	unsigned int floor = mtxorb_cmd_len(painter->cmds, MTXORB_CMD_CLEAR);

	for (opening = OPEN_AS_IS + 1; opening <= OPEN_CLEAR && least > floor; opening++) {
		unsigned int cost;

		if (!can_open_with(painter, opening))
			continue;
		cost = cost_of(painter, opening);
		if (cost < least) {
			least = cost;
			best = opening;
		}
	}

	memset(painter->plan.ends, 0, sizeof(painter->plan.ends));
	painter->len = make_plan(painter, &painter->shown, best, &painter->plan);
	painter->sent = 0;
}
