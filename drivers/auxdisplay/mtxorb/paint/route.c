// SPDX-License-Identifier: GPL-2.0
/*
 * Gets the cursor of a character module to a cell, and a character into it. Each
 * function returns the one step that comes next, and is called again after that.
 *
 * There are three ways to a cell, and the shortest that is safe is taken:
 *
 *	a walk		writes again what the cells on the way show	1 byte a cell
 *	home		and then a walk					2 bytes, and the walk
 *	set-position							4 bytes
 *
 * Cursor left is never sent, because the firmware miscounts columns after it.
 *
 * If a command's opcode is lost, the display takes the next byte for the opcode.
 * protocol/ says which bytes would then do harm, and there are two to avoid here:
 *
 *	FE [47] 25 01	Column 37 would set the pin mode. So we go to column 36, and
 *			walk one cell.
 *	FE [48] 39	The text "9" would set the baud rate. So a set-position goes
 *			before such text, even if the cursor is there already.
 */

#include "character.h"

/* Tells whether autoscroll may be on, and the display has the command to end that. */
bool mtxorb_route_needs_autoscroll_off(const struct mtxorb_step_context *ctx)
{
	return ctx->belief->frame.autoscroll != MTXORB_SWITCH_OFF &&
	       mtxorb_cmdset_has(ctx->cmds, MTXORB_CMD_SCROLL_OFF);
}

/* Tells whether the character @code may be the very next byte. */
static bool is_safe_now(const struct mtxorb_step_context *ctx, u8 code)
{
	const struct mtxorb_step *last = &ctx->belief->last_step;

	if (last->kind == MTXORB_STEP_TEXT)
		return true;
	if (last->kind == MTXORB_STEP_INTERRUPTION)
		return mtxorb_cmdset_may_follow_any(ctx->cmds, code);
	return mtxorb_cmdset_may_follow(ctx->cmds, last->cmd, code);
}

/* Returns the cell that a set-position should name on the way to cell @at. */
static unsigned int landing_for(const struct mtxorb_step_context *ctx, unsigned int at)
{
	unsigned int column_from_1 = at % ctx->wanted->columns + 1;

	if (mtxorb_cmdset_is_harmful(ctx->cmds, column_from_1))
		return at - 1;
	return at;
}

/* Tells whether we know what each cell from @from to just before @to shows. */
static bool are_known(const struct mtxorb_frame *shown, unsigned int from, unsigned int to)
{
	for (; from < to; from++)
		if (shown->cells[from] == MTXORB_CELL_UNKNOWN)
			return false;
	return true;
}

/* Returns the character that a walk writes at the cursor. */
static u8 code_to_walk_with(const struct mtxorb_step_context *ctx)
{
	const struct mtxorb_frame *shown = &ctx->belief->frame;

	if (shown->cells[shown->cursor] == MTXORB_CELL_UNKNOWN)
		return ctx->wanted->cells[shown->cursor];
	return shown->cells[shown->cursor];
}

static bool should_walk(const struct mtxorb_step_context *ctx, unsigned int at)
{
	const struct mtxorb_frame *shown = &ctx->belief->frame;
	unsigned int row_start = at - at % shown->columns;
	unsigned int from = shown->cursor;

	/* A walk only goes to the right, and within one row. */
	if (from < row_start || from >= at)
		return false;
	if (!is_safe_now(ctx, code_to_walk_with(ctx)))
		return false;

	/* A set-position would come no nearer. */
	if (from == landing_for(ctx, at))
		return true;

	return at - from < mtxorb_cmd_len(ctx->cmds, MTXORB_CMD_GOTO) && are_known(shown, from, at);
}

static bool should_go_home(const struct mtxorb_step_context *ctx, unsigned int at, u8 code)
{
	const struct mtxorb_frame *shown = &ctx->belief->frame;
	const struct mtxorb_cmdset *cmds = ctx->cmds;
	u8 first_text = code;

	if (at >= shown->columns || !mtxorb_cmdset_has(cmds, MTXORB_CMD_HOME))
		return false;
	if (mtxorb_cmd_len(cmds, MTXORB_CMD_HOME) + at >= mtxorb_cmd_len(cmds, MTXORB_CMD_GOTO))
		return false;
	if (!are_known(shown, 0, at))
		return false;

	if (at > 0)
		first_text = shown->cells[0];
	return mtxorb_cmdset_may_follow(cmds, MTXORB_CMD_HOME, first_text);
}

/* Returns one step on the way to cell @at, after which it will be safe to send @code. */
static struct mtxorb_step approach(const struct mtxorb_step_context *ctx, unsigned int at, u8 code)
{
	struct mtxorb_step step;

	if (should_walk(ctx, at))
		step = mtxorb_step_text(ctx->belief->frame.cursor, code_to_walk_with(ctx));
	else if (should_go_home(ctx, at, code))
		step = mtxorb_step_command(MTXORB_CMD_HOME);
	else
		step = mtxorb_step_goto(landing_for(ctx, at));

	step.leads_on = true;
	return step;
}

/* Returns one step on the way to cell @at, where the cursor is not yet. */
struct mtxorb_step mtxorb_route_move(const struct mtxorb_step_context *ctx, unsigned int at)
{
	/* No text is to follow, and a blank is safe after any command. */
	return approach(ctx, at, ' ');
}

/* Returns the step that puts @code in cell @at, or else one on the way there. */
struct mtxorb_step mtxorb_route_write(const struct mtxorb_step_context *ctx, unsigned int at,
				      u8 code)
{
	if (ctx->belief->frame.cursor == at && is_safe_now(ctx, code))
		return mtxorb_step_text(at, code);
	return approach(ctx, at, code);
}

/* The same for what the wanted frame has in cell @at, which must not scroll away. */
struct mtxorb_step mtxorb_route_write_wanted(const struct mtxorb_step_context *ctx,
					     unsigned int at)
{
	if (at == mtxorb_frame_last_cell(ctx->wanted) && mtxorb_route_needs_autoscroll_off(ctx))
		return mtxorb_step_command(MTXORB_CMD_SCROLL_OFF);
	return mtxorb_route_write(ctx, at, ctx->wanted->cells[at]);
}
