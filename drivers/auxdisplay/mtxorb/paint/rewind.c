// SPDX-License-Identifier: GPL-2.0
/*
 * Works out what a NAK on I2C may have spoiled on a character module.
 *
 * When a module refuses a byte, it may also have lost the byte before, although it
 * acknowledged that one. On I2C each step goes out alone, so the last two steps
 * may each have arrived whole, in part, or not at all. The link then sends pad
 * bytes. They end a command that was cut short, and those left over are printed.
 *
 * To forget the whole screen would be simple. But on a line that refuses one byte
 * in twenty, a whole screen would never get through, and between other commands
 * even a whole row seldom does. So this forgets no more than it must:
 *
 *  1. It collects the cells at which the cursor may have been: before each of the
 *     two steps, and after the last.
 *  2. It forgets what each of those steps was to change.
 *  3. For each pad byte, it forgets the cells in that collection, and adds the
 *     cells to which a printed byte would have moved the cursor.
 *
 * For example, "e" was acknowledged, "f" was refused, and one pad byte followed:
 *
 *	believed	a b c d e f . .		the cursor is at e, at f or after it
 *	afterwards	a b c d ? ? ? .
 *
 * The next frame sends what has become unknown. If a NAK comes again before the
 * position is set, the cursor is still somewhere in the collection, so that is kept.
 */

#include <linux/string.h>

#include "character.h"

/* Forgets the steps so far, which have left the cursor at @cursor. */
void mtxorb_history_reset(struct mtxorb_history *history, u16 cursor)
{
	unsigned int i;

	/* An interruption changes nothing on the screen, so it can stand for no step. */
	for (i = 0; i < MTXORB_HISTORY_STEPS; i++) {
		history->steps[i].kind = MTXORB_STEP_INTERRUPTION;
		history->steps[i].cmd = MTXORB_CMD_NONE;
		history->cursors[i] = cursor;
	}
}

/* Notes @step, which finds the cursor at @cursor. */
void mtxorb_history_add(struct mtxorb_history *history, const struct mtxorb_step *step, u16 cursor)
{
	history->steps[0] = history->steps[1];
	history->cursors[0] = history->cursors[1];
	history->steps[1] = *step;
	history->cursors[1] = cursor;
}

/* Adds each cell that @cursor can mean. Those of MTXORB_CURSOR_PADDED are in @places already. */
static void add_place(struct mtxorb_places *places, const struct mtxorb_frame *shown,
		      unsigned int cursor)
{
	unsigned int y;

	for (y = 0; y < shown->rows; y++) {
		if (cursor == MTXORB_CURSOR_UNKNOWN)
			places->rows[y] |= BIT_ULL(shown->columns) - 1;
		else if (cursor == MTXORB_CURSOR_WRAPPED)
			places->rows[y] |= BIT_ULL(0);
		else if (cursor / shown->columns == y)
			places->rows[y] |= BIT_ULL(cursor % shown->columns);
	}
}

/* A byte may have been printed at any of @places, and have moved the cursor on. */
static void maybe_print(struct mtxorb_places *places, struct mtxorb_frame *shown)
{
	u64 last_column = BIT_ULL(shown->columns - 1);
	bool may_be_in_last_cell = places->rows[shown->rows - 1] & last_column;
	bool may_wrap = false;
	unsigned int x, y;

	/*
	 * The screen may have scrolled, or not. The next frame turns off a mode that is
	 * unknown, which keeps the next NAK from costing the whole screen again.
	 */
	if (may_be_in_last_cell && shown->autoscroll != MTXORB_SWITCH_OFF) {
		mtxorb_frame_forget_cells(shown);
		shown->autoscroll = MTXORB_SWITCH_UNKNOWN;
	}

	for (y = 0; y < shown->rows; y++) {
		u64 columns = places->rows[y];

		for (x = 0; x < shown->columns; x++)
			if (columns & BIT_ULL(x))
				shown->cells[y * shown->columns + x] = MTXORB_CELL_UNKNOWN;

		if (columns & last_column)
			may_wrap = true;
		places->rows[y] |= (columns & ~last_column) << 1;
	}

	if (may_wrap)
		add_place(places, shown, MTXORB_CURSOR_WRAPPED);
}

/*
 * The link pads a set-position with its row. One pad byte ends it as it was meant.
 * With two, the row's number may have become the column as well.
 */
static void forget_goto(struct mtxorb_places *places, const struct mtxorb_frame *shown,
			const struct mtxorb_step *step, unsigned int nr_pads)
{
	unsigned int y = step->at / shown->columns;

	if (nr_pads < 2)
		return;

	if (y < shown->columns)
		add_place(places, shown, y * shown->columns + y);
	else
		add_place(places, shown, MTXORB_CURSOR_UNKNOWN);
}

static void forget_glyph(struct mtxorb_frame *shown, const struct mtxorb_step *step,
			 unsigned int nr_pads)
{
	shown->loaded &= ~BIT(step->slot);

	/*
	 * With more pad bytes than a glyph has rows, the first may have been taken for
	 * the slot. It is too large, so the firmware has masked it to 0 or clamped it to 7.
	 */
	if (nr_pads > MTXORB_GLYPH_ROWS) {
		shown->loaded &= ~BIT(0);
		shown->loaded &= ~BIT(MTXORB_GLYPHS - 1);
	}
}

/* Forgets what @step was to change, but for autoscroll. */
static void forget_step(struct mtxorb_places *places, struct mtxorb_frame *shown,
			const struct mtxorb_step *step, unsigned int nr_pads)
{
	if (step->kind == MTXORB_STEP_TEXT) {
		maybe_print(places, shown);
		return;
	}

	switch (step->cmd) {
	case MTXORB_CMD_GOTO:
		forget_goto(places, shown, step, nr_pads);
		break;
	case MTXORB_CMD_CLEAR:
		mtxorb_frame_forget_cells(shown);
		break;
	case MTXORB_CMD_UNDERLINE_ON:
	case MTXORB_CMD_UNDERLINE_OFF:
	case MTXORB_CMD_BLOCK_ON:
	case MTXORB_CMD_BLOCK_OFF:
		shown->styles[MTXORB_UNDERLINE] = MTXORB_SWITCH_UNKNOWN;
		shown->styles[MTXORB_BLOCK] = MTXORB_SWITCH_UNKNOWN;
		break;
	case MTXORB_CMD_GLYPH:
		forget_glyph(shown, step, nr_pads);
		break;
	default:
		/* Home only moves the cursor, and an interruption does not even that. */
		break;
	}
}

/* Takes from @shown all that a NAK and the @nr_pads pad bytes after it may have spoiled. */
void mtxorb_history_rewind(struct mtxorb_history *history, struct mtxorb_frame *shown,
			   unsigned int nr_pads)
{
	struct mtxorb_places *places = &history->padded;
	unsigned int i;

	/* The places of the last NAK count only if no position has surely arrived since. */
	if (history->cursors[0] != MTXORB_CURSOR_PADDED)
		memset(places, 0, sizeof(*places));

	/*
	 * Autoscroll is forgotten before any byte is judged. If the last step turned it
	 * off, the character before that was still meant to scroll. Judged by the new
	 * setting, its loss would cost one cell, and we would take the scroll for done.
	 */
	for (i = 0; i < MTXORB_HISTORY_STEPS; i++) {
		enum mtxorb_cmd_id cmd = history->steps[i].cmd;

		if (cmd == MTXORB_CMD_SCROLL_ON || cmd == MTXORB_CMD_SCROLL_OFF)
			shown->autoscroll = MTXORB_SWITCH_UNKNOWN;
	}

	for (i = 0; i < MTXORB_HISTORY_STEPS; i++) {
		add_place(places, shown, history->cursors[i]);
		forget_step(places, shown, &history->steps[i], nr_pads);
	}
	add_place(places, shown, shown->cursor);

	for (i = 0; i < nr_pads; i++)
		maybe_print(places, shown);

	shown->cursor = MTXORB_CURSOR_PADDED;
	mtxorb_history_reset(history, shown->cursor);
}
