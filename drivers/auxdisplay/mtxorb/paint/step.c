// SPDX-License-Identifier: GPL-2.0
/*
 * The bytes of each step, and what a character module does when it gets them all.
 * rewind.c deals with a step that was cut short.
 *
 * Modules differ on these, or their manuals are silent, so they count as unknown:
 *
 *  - where the cursor is after a row's last cell, a glyph or a cursor's switch;
 *  - whether hiding one style of cursor hides the other too;
 *  - whether a command that switches a cursor prints a blank.
 */

#include <linux/string.h>

#include "character.h"

struct mtxorb_step mtxorb_step_text(unsigned int at, u8 code)
{
	return (struct mtxorb_step){
		.kind = MTXORB_STEP_TEXT,
		.cmd = MTXORB_CMD_NONE,
		.at = at,
		.code = code,
	};
}

/* For a command without arguments */
struct mtxorb_step mtxorb_step_command(enum mtxorb_cmd_id cmd)
{
	return (struct mtxorb_step){ .kind = MTXORB_STEP_COMMAND, .cmd = cmd };
}

struct mtxorb_step mtxorb_step_goto(unsigned int at)
{
	struct mtxorb_step step = mtxorb_step_command(MTXORB_CMD_GOTO);

	step.at = at;
	return step;
}

struct mtxorb_step mtxorb_step_glyph(unsigned int slot, const u8 *rows)
{
	struct mtxorb_step step = mtxorb_step_command(MTXORB_CMD_GLYPH);

	step.slot = slot;
	memcpy(step.glyph, rows, sizeof(step.glyph));
	return step;
}

/* Returns the command that switches a style of cursor on or off. */
enum mtxorb_cmd_id mtxorb_style_cmd(enum mtxorb_cursor_style style, enum mtxorb_switch to)
{
	static const enum mtxorb_cmd_id cmds[MTXORB_NR_CURSOR_STYLES][2] = {
		[MTXORB_UNDERLINE][MTXORB_SWITCH_OFF]	= MTXORB_CMD_UNDERLINE_OFF,
		[MTXORB_UNDERLINE][MTXORB_SWITCH_ON]	= MTXORB_CMD_UNDERLINE_ON,
		[MTXORB_BLOCK][MTXORB_SWITCH_OFF]	= MTXORB_CMD_BLOCK_OFF,
		[MTXORB_BLOCK][MTXORB_SWITCH_ON]	= MTXORB_CMD_BLOCK_ON,
	};

	return cmds[style][to];
}

unsigned int mtxorb_step_len(const struct mtxorb_cmdset *cmds, const struct mtxorb_step *step)
{
	if (step->kind == MTXORB_STEP_TEXT)
		return 1;
	return mtxorb_cmd_len(cmds, step->cmd);
}

/* Puts the mtxorb_step_len() bytes of @step in @buf. */
void mtxorb_step_encode(const struct mtxorb_step_context *ctx, const struct mtxorb_step *step,
			u8 *buf)
{
	unsigned int columns = ctx->wanted->columns;
	u8 args[1 + MTXORB_GLYPH_ROWS] = { };

	if (step->kind == MTXORB_STEP_TEXT) {
		*buf = step->code;
		return;
	}

	if (step->cmd == MTXORB_CMD_GOTO) {
		/* The display counts columns and rows from 1. */
		args[0] = step->at % columns + 1;
		args[1] = step->at / columns + 1;
	} else if (step->cmd == MTXORB_CMD_GLYPH) {
		args[0] = step->slot;
		memcpy(&args[1], step->glyph, MTXORB_GLYPH_ROWS);
	}

	/* This leaves out the arguments that the command does not take. */
	mtxorb_cmd_encode(ctx->cmds, step->cmd, args, sizeof(args), buf);
}

/* Tells whether @step, which is yet to be applied, moves all rows up. */
bool mtxorb_step_scrolls(const struct mtxorb_frame *shown, const struct mtxorb_step *step)
{
	return step->kind == MTXORB_STEP_TEXT && step->at == mtxorb_frame_last_cell(shown) &&
	       shown->autoscroll == MTXORB_SWITCH_ON;
}

static void apply_text(struct mtxorb_frame *shown, const struct mtxorb_step *step)
{
	unsigned int kept = mtxorb_frame_size(shown) - shown->columns;

	shown->cells[step->at] = step->code;

	/* The display scrolls at once, so the new character moves up with the rest. */
	if (mtxorb_step_scrolls(shown, step)) {
		memmove(shown->cells, &shown->cells[shown->columns], kept * sizeof(*shown->cells));
		memset16(&shown->cells[kept], ' ', shown->columns);
	}

	shown->cursor = step->at + 1;
	if (shown->cursor % shown->columns == 0)
		shown->cursor = MTXORB_CURSOR_WRAPPED;
}

static void apply_style(struct mtxorb_frame *shown, enum mtxorb_cursor_style style,
			enum mtxorb_switch to)
{
	unsigned int other;

	/* The backpack hides both styles when it is told to hide either. */
	for (other = 0; other < MTXORB_NR_CURSOR_STYLES; other++)
		if (to == MTXORB_SWITCH_OFF && shown->styles[other] == MTXORB_SWITCH_ON)
			shown->styles[other] = MTXORB_SWITCH_UNKNOWN;
	shown->styles[style] = to;

	/* One owner's LK204-25 prints a blank for the command, and so moves the cursor too. */
	if (!mtxorb_frame_knows_cursor(shown))
		mtxorb_frame_forget_cells(shown);
	else if (shown->cells[shown->cursor] != ' ')
		shown->cells[shown->cursor] = MTXORB_CELL_UNKNOWN;
	shown->cursor = MTXORB_CURSOR_UNKNOWN;
}

static void apply_command(struct mtxorb_frame *shown, const struct mtxorb_step *step)
{
	switch (step->cmd) {
	case MTXORB_CMD_CLEAR:
		memset16(shown->cells, ' ', mtxorb_frame_size(shown));
		shown->cursor = 0;
		break;
	case MTXORB_CMD_HOME:
		shown->cursor = 0;
		break;
	case MTXORB_CMD_GOTO:
		shown->cursor = step->at;
		break;
	case MTXORB_CMD_SCROLL_ON:
		shown->autoscroll = MTXORB_SWITCH_ON;
		break;
	case MTXORB_CMD_SCROLL_OFF:
		shown->autoscroll = MTXORB_SWITCH_OFF;
		break;
	case MTXORB_CMD_UNDERLINE_ON:
		apply_style(shown, MTXORB_UNDERLINE, MTXORB_SWITCH_ON);
		break;
	case MTXORB_CMD_UNDERLINE_OFF:
		apply_style(shown, MTXORB_UNDERLINE, MTXORB_SWITCH_OFF);
		break;
	case MTXORB_CMD_BLOCK_ON:
		apply_style(shown, MTXORB_BLOCK, MTXORB_SWITCH_ON);
		break;
	case MTXORB_CMD_BLOCK_OFF:
		apply_style(shown, MTXORB_BLOCK, MTXORB_SWITCH_OFF);
		break;
	case MTXORB_CMD_GLYPH:
		memcpy(shown->glyphs[step->slot], step->glyph, MTXORB_GLYPH_ROWS);
		shown->loaded |= BIT(step->slot);
		shown->cursor = MTXORB_CURSOR_UNKNOWN;
		break;
	default:
		/* No other command is ever a step. */
		break;
	}
}

/* Changes @belief as the display changes when it gets @step. */
void mtxorb_step_apply(struct mtxorb_belief *belief, const struct mtxorb_step *step)
{
	belief->last_step = *step;

	switch (step->kind) {
	case MTXORB_STEP_TEXT:
		apply_text(&belief->frame, step);
		belief->written = true;
		break;
	case MTXORB_STEP_COMMAND:
		apply_command(&belief->frame, step);
		if (step->cmd == MTXORB_CMD_CLEAR)
			belief->written = false;
		break;
	case MTXORB_STEP_INTERRUPTION:
		/* The caller's commands touch neither the screen nor the cursor. */
		break;
	}
}
