// SPDX-License-Identifier: GPL-2.0
/*
 * The bytes of each step, and what it does to the display: whole, or cut short.
 *
 * Displays differ on these, or their manuals are silent, so they count as unknown:
 *
 *  - where the cursor is after a row's last cell, or after a glyph;
 *  - whether hiding one cursor hides the other too;
 *  - whether a command for the cursors prints a blank.
 */

#include <linux/kernel.h>
#include <linux/math.h>
#include <linux/string.h>

#include "paint.h"

void mtxorb_frame_forget_cells(struct mtxorb_frame *shown)
{
	memset16(shown->cells, MTXORB_CELL_UNKNOWN, mtxorb_frame_size(shown));
}

bool mtxorb_frame_has_glyph(const struct mtxorb_frame *frame, unsigned int slot, const u8 *rows)
{
	return frame->loaded & BIT(slot) && !memcmp(frame->glyphs[slot], rows, MTXORB_GLYPH_ROWS);
}

static void apply_text(struct mtxorb_frame *shown, u8 code)
{
	unsigned int size = mtxorb_frame_size(shown), kept = size - shown->columns;

	shown->cells[shown->cursor++] = code;
	shown->written = true;
	if (shown->cursor % shown->columns)
		return;

	/* Writing the last cell moves all rows up, that cell too. */
	if (shown->cursor == size && shown->autoscroll == MTXORB_SWITCH_ON) {
		memmove(shown->cells, shown->cells + shown->columns, kept * sizeof(*shown->cells));
		memset16(shown->cells + kept, ' ', shown->columns);
	}
	shown->cursor = MTXORB_CURSOR_WRAPPED;
}

static void switch_cursor(struct mtxorb_frame *shown, enum mtxorb_switch *cursor,
			  enum mtxorb_switch *other, bool on)
{
	*cursor = on ? MTXORB_SWITCH_ON : MTXORB_SWITCH_OFF;
	if (!on && *other == MTXORB_SWITCH_ON)
		*other = MTXORB_SWITCH_UNKNOWN;

	if (shown->cursor >= mtxorb_frame_size(shown))
		mtxorb_frame_forget_cells(shown);
	else if (shown->cells[shown->cursor] != ' ')
		shown->cells[shown->cursor] = MTXORB_CELL_UNKNOWN;
}

/* Changes @shown as the display changes when it gets @step, which leads to @wanted. */
void mtxorb_step_apply(struct mtxorb_frame *shown, const struct mtxorb_frame *wanted,
		       const struct mtxorb_step *step)
{
	shown->last_step = step->id;

	switch (step->id) {
	case MTXORB_STEP_TEXT:
		apply_text(shown, step->value);
		return;
	case MTXORB_CMD_CLEAR:
		memset16(shown->cells, ' ', mtxorb_frame_size(shown));
		shown->written = false;
		shown->cursor = 0;
		return;
	case MTXORB_CMD_HOME:
	case MTXORB_CMD_GOTO:
		shown->cursor = step->at;
		return;
	case MTXORB_CMD_SCROLL_ON:
		shown->autoscroll = MTXORB_SWITCH_ON;
		return;
	case MTXORB_CMD_SCROLL_OFF:
		shown->autoscroll = MTXORB_SWITCH_OFF;
		return;
	case MTXORB_CMD_UNDERLINE_ON:
	case MTXORB_CMD_UNDERLINE_OFF:
		switch_cursor(shown, &shown->underline, &shown->block,
			      step->id == MTXORB_CMD_UNDERLINE_ON);
		break;
	case MTXORB_CMD_BLOCK_ON:
	case MTXORB_CMD_BLOCK_OFF:
		switch_cursor(shown, &shown->block, &shown->underline,
			      step->id == MTXORB_CMD_BLOCK_ON);
		break;
	case MTXORB_CMD_GLYPH:
		memcpy(shown->glyphs[step->value], wanted->glyphs[step->value], MTXORB_GLYPH_ROWS);
		shown->loaded |= BIT(step->value);
		break;
	}
	/* Displays differ on where these commands leave the cursor. */
	shown->cursor = MTXORB_CURSOR_UNKNOWN;
}

unsigned int mtxorb_step_len(const struct mtxorb_cmdset *cmds, const struct mtxorb_step *step)
{
	return step->id == MTXORB_STEP_TEXT ? 1 : mtxorb_cmd_len(cmds, step->id);
}

/* Puts the mtxorb_step_len() bytes of @step in @buf. Columns and rows count from 1 there. */
void mtxorb_step_encode(const struct mtxorb_cmdset *cmds, const struct mtxorb_frame *wanted,
			const struct mtxorb_step *step, u8 *buf)
{
	u8 args[1 + MTXORB_GLYPH_ROWS] = { };

	switch (step->id) {
	case MTXORB_STEP_TEXT:
		*buf = step->value;
		return;
	case MTXORB_CMD_GOTO:
		args[0] = step->at % wanted->columns + 1;
		args[1] = step->at / wanted->columns + 1;
		break;
	case MTXORB_CMD_GLYPH:
		args[0] = step->value;
		memcpy(args + 1, wanted->glyphs[step->value], MTXORB_GLYPH_ROWS);
		break;
	}
	mtxorb_cmd_encode(cmds, step->id, args, sizeof(args), buf);
}

/* @places has a bit for each column of each row at which the cursor may be. */
static void add_place(u64 *places, const struct mtxorb_frame *shown, unsigned int cursor)
{
	unsigned int y;

	for (y = 0; y < shown->rows; y++) {
		if (cursor == MTXORB_CURSOR_UNKNOWN)
			places[y] |= BIT_ULL(shown->columns) - 1;
		else if (cursor == MTXORB_CURSOR_WRAPPED)
			places[y] |= BIT_ULL(0);
		else if (cursor / shown->columns == y)
			places[y] |= BIT_ULL(cursor % shown->columns);
	}
}

/* A byte may have been printed at any of @places, and have moved the cursor on. */
static void maybe_print(u64 *places, struct mtxorb_frame *shown)
{
	u64 right = BIT_ULL(shown->columns - 1), all_rows = 0;
	unsigned int x, y;

	if (places[shown->rows - 1] & right && shown->autoscroll != MTXORB_SWITCH_OFF) {
		mtxorb_frame_forget_cells(shown);
		shown->autoscroll = MTXORB_SWITCH_UNKNOWN;
	}

	for (y = 0; y < shown->rows; y++) {
		for (x = 0; x < shown->columns; x++)
			if (places[y] & BIT_ULL(x))
				shown->cells[y * shown->columns + x] = MTXORB_CELL_UNKNOWN;
		all_rows |= places[y];
		places[y] |= (places[y] & ~right) << 1;
	}
	if (all_rows & right)
		add_place(places, shown, MTXORB_CURSOR_WRAPPED);
}

/* Forgets what @step was to change. */
static void forget_step(u64 *places, struct mtxorb_frame *shown, const struct mtxorb_step *step,
			unsigned int nr_pads)
{
	unsigned int y = step->at / shown->columns;

	switch (step->id) {
	case MTXORB_STEP_FOREIGN:
	case MTXORB_CMD_HOME:
	case MTXORB_CMD_SCROLL_ON:
	case MTXORB_CMD_SCROLL_OFF:
		return;
	case MTXORB_STEP_TEXT:
		maybe_print(places, shown);
		return;
	case MTXORB_CMD_GOTO:
		/* It is padded with its row, so two pads may have become the column too. */
		if (nr_pads >= 2)
			add_place(places, shown, y < shown->columns ? y * shown->columns + y :
								      MTXORB_CURSOR_UNKNOWN);
		return;
	case MTXORB_CMD_CLEAR:
		mtxorb_frame_forget_cells(shown);
		return;
	case MTXORB_CMD_UNDERLINE_ON:
	case MTXORB_CMD_UNDERLINE_OFF:
	case MTXORB_CMD_BLOCK_ON:
	case MTXORB_CMD_BLOCK_OFF:
		shown->underline = MTXORB_SWITCH_UNKNOWN;
		shown->block = MTXORB_SWITCH_UNKNOWN;
		return;
	case MTXORB_CMD_GLYPH:
		shown->loaded &= ~BIT(step->value);
		/* If a pad byte was the slot, the firmware has masked or clamped it. */
		if (nr_pads > MTXORB_GLYPH_ROWS)
			shown->loaded &= ~(BIT(0) | BIT(MTXORB_GLYPHS - 1));
		return;
	}
}

/*
 * When an I2C display refuses a byte, it may have lost the one before too. The
 * link's pad bytes then end a command that was cut short, or are printed. This
 * forgets single cells, since on a bad line a whole row seldom gets through
 * between other commands.
 */
void mtxorb_step_rewind(struct mtxorb_frame *shown, struct mtxorb_history *history,
			unsigned int nr_pads)
{
	const struct mtxorb_step *steps = history->steps;
	u64 *places = history->padded;
	unsigned int i;

	if (history->cursors[0] != MTXORB_CURSOR_PADDED)
		memset(history->padded, 0, sizeof(history->padded));

	/* This comes first: a byte before such a step was printed under the old setting. */
	for (i = 0; i < ARRAY_SIZE(history->steps); i++)
		if (steps[i].id == MTXORB_CMD_SCROLL_ON || steps[i].id == MTXORB_CMD_SCROLL_OFF)
			shown->autoscroll = MTXORB_SWITCH_UNKNOWN;

	for (i = 0; i < ARRAY_SIZE(history->steps); i++) {
		add_place(places, shown, history->cursors[i]);
		forget_step(places, shown, &steps[i], nr_pads);
	}
	add_place(places, shown, shown->cursor);
	while (nr_pads--)
		maybe_print(places, shown);
}
