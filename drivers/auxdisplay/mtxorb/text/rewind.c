// SPDX-License-Identifier: GPL-2.0
/*
 * When an I2C display refuses a byte, it may have lost the one before too. The
 * link then sends pad bytes, which end a command that was cut short, or are
 * printed at the cursor. Starting again from nothing would never finish a frame
 * on a bad line, so this file works out which cells can have been touched.
 *
 * It follows the set of all cells at which the cursor may be. Each byte that may
 * have been printed makes those cells unknown, and adds their successors.
 */

#include <linux/string.h>

#include "rewind.h"

/**
 * struct doubt - a rewind in progress
 * @shown: the frame that is being corrected
 * @cursors: a bit for each column of each row at which the cursor may be
 * @last_cell: the last cell may have been written
 */
struct doubt {
	struct mtxorb_frame *shown;
	u64 cursors[MTXORB_MAX_ROWS];
	bool last_cell;
};

/* Records @step, which has not been applied to @shown yet. */
void mtxorb_history_add(struct mtxorb_history *history, const struct mtxorb_frame *shown,
			const struct mtxorb_step *step)
{
	if (history->count == MTXORB_HISTORY_STEPS)
		memmove(history->steps, history->steps + 1,
			--history->count * sizeof(*history->steps));
	history->steps[history->count++] = (struct mtxorb_past_step){ *step, shown->cursor };
}

static void add_cursor(struct doubt *doubt, const u64 *strayed, unsigned int cursor)
{
	unsigned int columns = doubt->shown->columns, y;

	for (y = 0; y < doubt->shown->rows; y++) {
		if (cursor == MTXORB_CURSOR_UNKNOWN)
			doubt->cursors[y] |= BIT_ULL(columns) - 1;
		else if (cursor == MTXORB_CURSOR_STRAYED)
			doubt->cursors[y] |= strayed[y];
		else if (cursor == MTXORB_CURSOR_WRAPPED)
			doubt->cursors[y] |= BIT_ULL(0);
		else if (cursor / columns == y)
			doubt->cursors[y] |= BIT_ULL(cursor % columns);
	}
}

static void maybe_print(struct doubt *doubt)
{
	struct mtxorb_frame *shown = doubt->shown;
	u64 right = BIT_ULL(shown->columns - 1);
	bool wraps = false;
	unsigned int x, y;

	if (doubt->cursors[shown->rows - 1] & right)
		doubt->last_cell = true;

	for (y = 0; y < shown->rows; y++) {
		u64 row = doubt->cursors[y];

		for (x = 0; x < shown->columns; x++)
			if (row & BIT_ULL(x))
				shown->cells[y * shown->columns + x] = MTXORB_CELL_UNKNOWN;
		if (row & right)
			wraps = true;
		doubt->cursors[y] |= (row & ~right) << 1;
	}
	if (wraps)
		add_cursor(doubt, NULL, MTXORB_CURSOR_WRAPPED);
}

/* Set-position is padded with its row, so that number may have become the column too. */
static void doubt_column(struct doubt *doubt, unsigned int at)
{
	unsigned int columns = doubt->shown->columns, y = at / columns;

	add_cursor(doubt, NULL, y < columns ? y * columns + y : MTXORB_CURSOR_UNKNOWN);
}

/* Returns true for a figure, whose pad bytes can make it draw anywhere. */
static bool doubt_step(struct doubt *doubt, const struct mtxorb_cmdset *cmds,
		       const struct mtxorb_step *step, unsigned int nr_pads)
{
	struct mtxorb_frame *shown = doubt->shown;

	switch (step->id) {
	case MTXORB_STEP_TEXT:
		maybe_print(doubt);
		return false;
	case MTXORB_CMD_HOME:
	case MTXORB_CMD_GOTO:
		return false;
	case MTXORB_CMD_CLEAR:
		mtxorb_frame_forget_cells(shown);
		return false;
	case MTXORB_CMD_SCROLL_ON:
	case MTXORB_CMD_SCROLL_OFF:
		shown->autoscroll = MTXORB_SWITCH_UNKNOWN;
		return false;
	case MTXORB_CMD_UNDERLINE_ON:
	case MTXORB_CMD_UNDERLINE_OFF:
		shown->underline = MTXORB_SWITCH_UNKNOWN;
		return false;
	case MTXORB_CMD_BLOCK_ON:
	case MTXORB_CMD_BLOCK_OFF:
		shown->block = MTXORB_SWITCH_UNKNOWN;
		return false;
	case MTXORB_CMD_GLYPH:
		shown->loaded &= ~BIT(step->value);
		/* If a pad byte was the slot, the firmware has masked or clamped it. */
		if (nr_pads >= cmds->cmds[MTXORB_CMD_GLYPH].nargs)
			shown->loaded &= ~(BIT(0) | BIT(MTXORB_GLYPHS - 1));
		return false;
	default:
		mtxorb_frame_forget_cells(shown);
		shown->figures = MTXORB_NO_FIGURES;
		return true;
	}
}

/*
 * Takes out of @shown what the steps in @history and @nr_pads pad bytes leave in
 * doubt. Returns true if a command for figures was among those steps.
 */
bool mtxorb_rewind(struct mtxorb_history *history, struct mtxorb_frame *shown,
		   const struct mtxorb_cmdset *cmds, unsigned int nr_pads)
{
	unsigned int goto_args = cmds->cmds[MTXORB_CMD_GOTO].nargs, pad, i;
	struct doubt doubt = { .shown = shown };
	bool figures = false;

	for (i = 0; i < history->count; i++) {
		add_cursor(&doubt, history->strayed, history->steps[i].cursor);
		figures |= doubt_step(&doubt, cmds, &history->steps[i].step, nr_pads);
	}
	add_cursor(&doubt, history->strayed, shown->cursor);

	for (pad = 1; pad <= nr_pads; pad++) {
		maybe_print(&doubt);
		if (pad != goto_args)
			continue;

		/* So many pad bytes may have been all the arguments of a set-position. */
		for (i = 0; i < history->count; i++)
			if (history->steps[i].step.id == MTXORB_CMD_GOTO)
				doubt_column(&doubt, history->steps[i].step.at);
	}

	if (doubt.last_cell && shown->autoscroll != MTXORB_SWITCH_OFF) {
		mtxorb_frame_forget_cells(shown);
		shown->autoscroll = MTXORB_SWITCH_UNKNOWN;
	}

	memcpy(history->strayed, doubt.cursors, sizeof(history->strayed));
	history->count = 0;
	shown->cursor = MTXORB_CURSOR_STRAYED;
	return figures;
}
