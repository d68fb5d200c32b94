// SPDX-License-Identifier: GPL-2.0
/*
 * A pass on a character module: it sends again all that the module should have.
 *
 * We cannot tell whether the module is right, so a pass has to suit both cases. A
 * module that has lost a byte or has restarted may be in any state, and must end
 * up right. One that is right must not show the pass. So nothing is cleared, and
 * each cell and glyph is overwritten with what we believe it has. The phases are:
 *
 *	FILLER			Moves the cursor to no purpose. A command that has lost
 *				a byte swallows the start of this one, and not of one
 *				that matters. Some models have no settings to go first.
 *	AUTOSCROLL_OFF		Otherwise the last cell would scroll.
 *	GLYPHS			Loads them again.
 *	FIRST_CELL		Sets the position. From here on the cursor and autoscroll
 *				are as we believe, so whatever is written comes out right.
 *	CELLS_AND_CURSORS	Writes each cell, and then switches each style of cursor.
 *	AUTOSCROLL_BACK		These two leave the module as the pass found it, so that
 *	CURSOR_BACK		the next frame takes no more bytes than it would have.
 *
 * Frames may come between any two pieces. The pass changes the same belief as they
 * do, so each knows where the other has left the cursor and the modes. But a frame
 * that scrolls carries cells which may be wrong into rows that the pass has done.
 * So each cell has a mark that says it is still due, and the marks scroll too.
 *
 * Three things can be seen on a module that is right, as no command avoids them:
 *
 *  - A cursor that shows has to travel with the text, as it does in a frame. To hide
 *    it meanwhile would take it from its place for just as long.
 *  - Where hiding one style of cursor hides both, the other is gone for a few bytes.
 *  - On the unit that prints a blank for a cursor's switch, we switch at a cell that
 *    is blank. If the screen has none, the first cell is blank for a few bytes.
 *
 * As in plan.c, a phase fills in its next step and returns true, or returns false.
 */

#include <linux/string.h>

#include "character.h"

void mtxorb_pass_start(struct mtxorb_pass *pass)
{
	*pass = (struct mtxorb_pass){ .phase = MTXORB_PASS_FILLER };
}

static bool send_filler(const struct mtxorb_step_context *ctx, struct mtxorb_step *step)
{
	if (mtxorb_cmdset_has(ctx->cmds, MTXORB_CMD_HOME))
		*step = mtxorb_step_command(MTXORB_CMD_HOME);
	else
		*step = mtxorb_step_goto(0);
	return true;
}

/* A clone that would store this command does not have it in its table. */
static bool turn_autoscroll_off(const struct mtxorb_step_context *ctx, struct mtxorb_step *step)
{
	if (!mtxorb_cmdset_has(ctx->cmds, MTXORB_CMD_SCROLL_OFF))
		return false;

	*step = mtxorb_step_command(MTXORB_CMD_SCROLL_OFF);
	return true;
}

static bool load_glyphs(struct mtxorb_pass *pass, const struct mtxorb_step_context *ctx,
			struct mtxorb_step *step)
{
	struct mtxorb_frame *shown = &ctx->belief->frame;

	/*
	 * A screen with bars will soon want the glyphs that it does not use just now.
	 * One of plain text may never, so we stop counting on them instead.
	 */
	if (!ctx->wanted->loaded)
		shown->loaded = 0;

	for (; pass->next_slot < MTXORB_GLYPHS; pass->next_slot++) {
		if (shown->loaded & BIT(pass->next_slot)) {
			*step = mtxorb_step_glyph(pass->next_slot, shown->glyphs[pass->next_slot]);
			return true;
		}
	}
	return false;
}

static bool go_to_first_cell(struct mtxorb_step *step)
{
	*step = mtxorb_step_goto(0);
	step->leads_on = true;
	return true;
}

/*
 * If the opcode of home is lost, the character after it becomes one, and may ask for
 * nine arguments. Near the end of a pass, those would be taken from the next pass.
 */
static void avoid_home_before_text(struct mtxorb_step *step, unsigned int at)
{
	if (step->cmd != MTXORB_CMD_HOME)
		return;

	*step = mtxorb_step_goto(at);
	step->leads_on = true;
}

/* Returns one step on the way to cell @at. */
static struct mtxorb_step move_to(const struct mtxorb_step_context *ctx, unsigned int at)
{
	struct mtxorb_step step = mtxorb_route_move(ctx, at);

	/* Any other cell is reached from home by writing text. */
	if (at > 0)
		avoid_home_before_text(&step, at);
	return step;
}

static bool write_cells(const struct mtxorb_pass *pass, const struct mtxorb_step_context *ctx,
			struct mtxorb_step *step)
{
	unsigned int at;

	for (at = 0; at < mtxorb_frame_size(ctx->wanted); at++) {
		/* A cell differs if the switch of a cursor may have blanked it. */
		if (pass->cell_due[at] || ctx->belief->frame.cells[at] != ctx->wanted->cells[at]) {
			*step = mtxorb_route_write_wanted(ctx, at);
			avoid_home_before_text(step, at);
			return true;
		}
	}
	return false;
}

/* Returns the first cell in which a printed blank would not show, or else cell 0. */
static unsigned int find_blank_cell(const struct mtxorb_frame *wanted)
{
	unsigned int at;

	for (at = 0; at < mtxorb_frame_size(wanted); at++)
		if (wanted->cells[at] == ' ')
			return at;
	return 0;
}

/* Returns the step that sends @cmd, which switches a cursor, or else one that prepares it. */
static struct mtxorb_step switch_style(const struct mtxorb_step_context *ctx,
				       enum mtxorb_cmd_id cmd)
{
	const struct mtxorb_frame *wanted = ctx->wanted;
	unsigned int at = find_blank_cell(wanted);
	struct mtxorb_step step;

	/* A frame may have turned autoscroll on again, and may do so at each chance. */
	if (at == mtxorb_frame_last_cell(wanted) && mtxorb_route_needs_autoscroll_off(ctx)) {
		step = mtxorb_step_command(MTXORB_CMD_SCROLL_OFF);
		step.leads_on = true;
		return step;
	}

	if (ctx->belief->frame.cursor != at)
		return move_to(ctx, at);

	/* If it may blank a character or hide a cursor, nothing should delay the mending. */
	step = mtxorb_step_command(cmd);
	step.leads_on = wanted->cells[at] != ' ' || wanted->cursor != MTXORB_CURSOR_UNKNOWN;
	return step;
}

/* Switches those styles of cursor that are wanted in state @to. */
static bool switch_styles(const struct mtxorb_pass *pass, const struct mtxorb_step_context *ctx,
			  enum mtxorb_switch to, struct mtxorb_step *step)
{
	enum mtxorb_cursor_style style;

	for (style = 0; style < MTXORB_NR_CURSOR_STYLES; style++) {
		enum mtxorb_cmd_id cmd = mtxorb_style_cmd(style, to);

		if (ctx->wanted->styles[style] != to || !mtxorb_cmdset_has(ctx->cmds, cmd))
			continue;

		if (pass->style_due[style] || ctx->belief->frame.styles[style] != to) {
			*step = switch_style(ctx, cmd);
			return true;
		}
	}
	return false;
}

/*
 * The cursors come after the cells, because some units ignore one that is turned on
 * over an empty screen. Off comes before on, because it may hide both styles.
 */
static bool send_cells_and_cursors(const struct mtxorb_pass *pass,
				   const struct mtxorb_step_context *ctx, struct mtxorb_step *step)
{
	if (write_cells(pass, ctx, step))
		return true;
	if (switch_styles(pass, ctx, MTXORB_SWITCH_OFF, step))
		return true;
	return switch_styles(pass, ctx, MTXORB_SWITCH_ON, step);
}

static bool put_autoscroll_back(const struct mtxorb_pass *pass,
				const struct mtxorb_step_context *ctx, struct mtxorb_step *step)
{
	if (pass->old_autoscroll != MTXORB_SWITCH_ON)
		return false;
	/* Meanwhile a frame may have turned it on, or the user may have forbidden it. */
	if (ctx->belief->frame.autoscroll == MTXORB_SWITCH_ON ||
	    ctx->wanted->autoscroll == MTXORB_SWITCH_OFF)
		return false;

	*step = mtxorb_step_command(MTXORB_CMD_SCROLL_ON);
	return true;
}

static bool put_cursor_back(const struct mtxorb_pass *pass, const struct mtxorb_step_context *ctx,
			    struct mtxorb_step *step)
{
	unsigned int at = ctx->wanted->cursor;

	if (at == MTXORB_CURSOR_UNKNOWN)
		at = pass->old_cursor;
	if (at >= mtxorb_frame_size(ctx->wanted) || at == ctx->belief->frame.cursor)
		return false;

	*step = move_to(ctx, at);
	return true;
}

static bool run_phase(struct mtxorb_pass *pass, const struct mtxorb_step_context *ctx,
		      struct mtxorb_step *step)
{
	switch (pass->phase) {
	case MTXORB_PASS_FILLER:
		return send_filler(ctx, step);
	case MTXORB_PASS_AUTOSCROLL_OFF:
		return turn_autoscroll_off(ctx, step);
	case MTXORB_PASS_GLYPHS:
		return load_glyphs(pass, ctx, step);
	case MTXORB_PASS_FIRST_CELL:
		return go_to_first_cell(step);
	case MTXORB_PASS_CELLS_AND_CURSORS:
		return send_cells_and_cursors(pass, ctx, step);
	case MTXORB_PASS_AUTOSCROLL_BACK:
		return put_autoscroll_back(pass, ctx, step);
	case MTXORB_PASS_CURSOR_BACK:
		return put_cursor_back(pass, ctx, step);
	case MTXORB_PASS_DONE:
		break;
	}
	return false;
}

/* Finds the next step without taking it. Returns false if the pass is over. */
bool mtxorb_pass_peek(struct mtxorb_pass *pass, const struct mtxorb_step_context *ctx,
		      struct mtxorb_step *step)
{
	for (; pass->phase != MTXORB_PASS_DONE; pass->phase++)
		if (run_phase(pass, ctx, step))
			return true;
	return false;
}

static void mark_all_due(struct mtxorb_pass *pass)
{
	memset(pass->cell_due, true, sizeof(pass->cell_due));
	memset(pass->style_due, true, sizeof(pass->style_due));
}

/* Takes the marks off the cells that @step sets, be it a step of the pass or of a frame. */
static void mark_cells_sent(struct mtxorb_pass *pass, const struct mtxorb_frame *shown,
			    const struct mtxorb_step *step)
{
	unsigned int kept = mtxorb_frame_size(shown) - shown->columns;

	if (step->kind == MTXORB_STEP_TEXT)
		pass->cell_due[step->at] = false;

	/* The display blanks the row that comes in at the bottom, so that one is right. */
	if (mtxorb_step_scrolls(shown, step)) {
		memmove(pass->cell_due, &pass->cell_due[shown->columns], kept * sizeof(bool));
		memset(&pass->cell_due[kept], false, shown->columns * sizeof(bool));
	}

	if (step->cmd == MTXORB_CMD_CLEAR)
		memset(pass->cell_due, false, sizeof(pass->cell_due));
}

/* A frame's switch does not count: it may have come while the screen was still empty. */
static void mark_style_sent(struct mtxorb_pass *pass, const struct mtxorb_step *step)
{
	if (step->cmd == MTXORB_CMD_UNDERLINE_ON || step->cmd == MTXORB_CMD_UNDERLINE_OFF)
		pass->style_due[MTXORB_UNDERLINE] = false;
	if (step->cmd == MTXORB_CMD_BLOCK_ON || step->cmd == MTXORB_CMD_BLOCK_OFF)
		pass->style_due[MTXORB_BLOCK] = false;
}

/* Moves past the step that mtxorb_pass_peek() has found. Call this before that is applied. */
void mtxorb_pass_advance(struct mtxorb_pass *pass, const struct mtxorb_frame *shown,
			 const struct mtxorb_step *step)
{
	switch (pass->phase) {
	case MTXORB_PASS_FILLER:
		pass->old_autoscroll = shown->autoscroll;
		pass->old_cursor = shown->cursor;
		pass->phase = MTXORB_PASS_AUTOSCROLL_OFF;
		break;
	case MTXORB_PASS_AUTOSCROLL_OFF:
		pass->phase = MTXORB_PASS_GLYPHS;
		break;
	case MTXORB_PASS_GLYPHS:
		pass->next_slot++;
		break;
	case MTXORB_PASS_FIRST_CELL:
		/* What a frame has written before now may have gone astray. */
		mark_all_due(pass);
		pass->phase = MTXORB_PASS_CELLS_AND_CURSORS;
		break;
	default:
		mark_cells_sent(pass, shown, step);
		mark_style_sent(pass, step);
		break;
	}
}

/* A frame has come between two pieces of the pass. Call this before each step is applied. */
void mtxorb_pass_follow_frame(struct mtxorb_pass *pass, const struct mtxorb_frame *shown,
			      const struct mtxorb_step *step)
{
	mark_cells_sent(pass, shown, step);
	/* The next frame is no longer likely to start there. */
	pass->old_cursor = MTXORB_CURSOR_UNKNOWN;
}
