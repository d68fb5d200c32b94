// SPDX-License-Identifier: GPL-2.0
/*
 * The encoder for graphic modules.
 *
 * It draws the whole frame into pixels, with the cursor, and keeps a copy of the pixels
 * that it has sent. What differs goes out in "patches": bitmaps, and text in the module's
 * stored font once that is proved (font/stored.c). Each piece is one command, so that the
 * link can pace a slow module between any two of them. search.c chooses the patches
 * within a row, and has the rules that keep them safe. patch.c encodes them.
 *
 * A frame and a pass go through the same phases:
 *
 *			a frame				a pass
 *	the modes	if the module is unknown	always
 *	CLEAR		then, or if it saves bytes	never
 *	PATCHES		the pixels that differ		every pixel, from the copy
 *
 * Autoscroll is off so that bytes which are printed as text after a lost byte cannot
 * move the screen. The ink is set because the drawing colour may apply to bitmaps.
 *
 * A pass cannot be seen on a module that is right, since a bitmap replaces pixels
 * without clearing them first. A character does clear them, so a pass has no text.
 * Frames may come between its pieces: they change the module and the copy alike, and
 * move no pixel from one place to another.
 */

#include <linux/string.h>

#include "paint.h"

/* These modules have no cursor of their own. */
static void draw_cursor(const struct mtxorb_frame *wanted, u8 *lines)
{
	u8 whole_line = mtxorb_pixels_solid(MTXORB_GLYPH_COLUMNS);
	unsigned int i;

	if (wanted->styles[MTXORB_UNDERLINE] == MTXORB_SWITCH_ON)
		lines[MTXORB_CELL_HEIGHT - 1] |= whole_line;

	if (wanted->styles[MTXORB_BLOCK] == MTXORB_SWITCH_ON)
		for (i = 0; i < MTXORB_CELL_HEIGHT; i++)
			lines[i] ^= whole_line;
}

static void draw_cell(struct mtxorb_painter *painter, const struct mtxorb_screen *screen,
		      unsigned int column, unsigned int y)
{
	const struct mtxorb_frame *frame = &painter->wanted;
	struct mtxorb_graphic_state *state = painter->graphic;
	u8 lines[MTXORB_CELL_HEIGHT] = { };
	unsigned int line;
	u8 code = 0;

	if (screen->on)
		code = mtxorb_screen_draw_cell(screen, column, y, lines);
	if (y * frame->columns + column == frame->cursor) {
		draw_cursor(frame, lines);
		code = 0;
	}

	state->codes[y][column] = code;
	for (line = 0; line < MTXORB_CELL_HEIGHT; line++)
		mtxorb_pixels_put(state->wanted[y].lines[line], column * MTXORB_CELL_WIDTH,
				  mtxorb_cell_width(frame->columns, column), lines[line]);
}

/* Tells whether a character would leave none of what the cell shows in the row @from. */
static bool can_print_on(const struct mtxorb_stored_font *font,
			 const struct mtxorb_pixel_row *from, unsigned int column)
{
	unsigned int x = column * MTXORB_CELL_WIDTH;
	unsigned int line;

	for (line = 0; line < MTXORB_CELL_HEIGHT; line++) {
		u8 ink = mtxorb_pixels_get(from->lines[line], x, MTXORB_CELL_WIDTH);

		if (ink & ~font->clears[line])
			return false;
	}
	return true;
}

/* Marks the pixels of one @line that differ between two rows as due. */
static void mark_changes(struct mtxorb_row_task *task, const struct mtxorb_pixel_row *from,
			 unsigned int line)
{
	unsigned int byte, bit;

	for (byte = 0; byte < MTXORB_MAX_LINE_BYTES; byte++) {
		u8 changes = from->lines[line][byte] ^ task->pixels->lines[line][byte];
		u8 *due = &task->due[byte * MTXORB_PIXELS_A_BYTE];

		for (bit = 0; changes; bit++, changes <<= 1)
			if (changes & mtxorb_pixels_solid(1))
				due[bit] |= BIT(line);
	}
}

/* Returns the bytes that lead from @from to the row @y of the frame, and the first patch. */
static unsigned int plan_row(struct mtxorb_painter *painter, unsigned int y,
			     const struct mtxorb_pixel_row *from, struct mtxorb_patch *first)
{
	struct mtxorb_graphic_state *state = painter->graphic;
	struct mtxorb_row_task *task = &state->frame.task;
	unsigned int line, column;

	memset(task, 0, sizeof(*task));
	task->width = mtxorb_pixel_width(painter->wanted.columns);
	task->pixels = &state->wanted[y];

	for (line = 0; line < MTXORB_CELL_HEIGHT; line++)
		mark_changes(task, from, line);
	for (column = 0; state->font && column < state->font->columns; column++)
		if (can_print_on(state->font, from, column))
			task->codes[column] = state->codes[y][column];

	return mtxorb_patch_search(painter->cmds, task, state->steps, first);
}

static bool is_row_shown(const struct mtxorb_graphic_state *state, unsigned int y)
{
	return !memcmp(&state->shown[y], &state->wanted[y], sizeof(state->shown[y]));
}

static bool clear_saves_bytes(struct mtxorb_painter *painter)
{
	static const struct mtxorb_pixel_row blank;
	unsigned int with_clear = mtxorb_cmd_len(painter->cmds, MTXORB_CMD_CLEAR);
	unsigned int without = 0;
	struct mtxorb_patch patch;
	unsigned int y;

	for (y = 0; y < painter->wanted.rows; y++)
		if (!is_row_shown(painter->graphic, y))
			without += plan_row(painter, y, &painter->graphic->shown[y], &patch);
	for (y = 0; y < painter->wanted.rows && with_clear < without; y++)
		with_clear += plan_row(painter, y, &blank, &patch);
	return with_clear < without;
}

static void graphic_begin(struct mtxorb_painter *painter, const struct mtxorb_view *view)
{
	struct mtxorb_graphic_state *state = painter->graphic;
	unsigned int column, y;

	mtxorb_frame_take_cursor(&painter->wanted, view->screen);
	for (y = 0; y < painter->wanted.rows; y++)
		for (column = 0; column < painter->wanted.columns; column++)
			draw_cell(painter, view->screen, column, y);
	state->font = view->caps->stored_font;

	if (!state->known)
		state->frame.phase = MTXORB_GRAPHIC_AUTOSCROLL_OFF;
	else if (clear_saves_bytes(painter))
		state->frame.phase = MTXORB_GRAPHIC_CLEAR;
	else
		state->frame.phase = MTXORB_GRAPHIC_PATCHES;
	state->frame.y = 0;
}

/* Encodes the command of @phase, which is any but the last, and goes on to the next. */
static size_t encode_phase(struct mtxorb_painter *painter, enum mtxorb_graphic_phase *phase,
			   u8 *buf)
{
	static const enum mtxorb_cmd_id cmds[] = {
		[MTXORB_GRAPHIC_AUTOSCROLL_OFF]	= MTXORB_CMD_SCROLL_OFF,
		[MTXORB_GRAPHIC_INK]		= MTXORB_CMD_DRAW_IN_INK,
		[MTXORB_GRAPHIC_FONT]		= MTXORB_CMD_FIRST_FONT,
		[MTXORB_GRAPHIC_TEXT_CLEARS]	= MTXORB_CMD_TEXT_CLEARS,
		[MTXORB_GRAPHIC_SPACING]	= MTXORB_CMD_TEXT_SPACING,
		[MTXORB_GRAPHIC_CLEAR]		= MTXORB_CMD_CLEAR,
	};
	const struct mtxorb_stored_font *font = painter->graphic->font;
	u8 args[MTXORB_SPACING_ARGS] = { };

	painter->last_cmd = cmds[*phase];
	if (*phase == MTXORB_GRAPHIC_SPACING)
		mtxorb_spacing_args(font->gap, painter->wanted.rows * MTXORB_CELL_HEIGHT, args);

	if (*phase == MTXORB_GRAPHIC_INK && !font)
		*phase = MTXORB_GRAPHIC_CLEAR;
	else
		(*phase)++;
	return mtxorb_cmd_encode(painter->cmds, painter->last_cmd, args, sizeof(args), buf);
}

static size_t next_changed_patch(struct mtxorb_painter *painter, u8 *buf)
{
	struct mtxorb_graphic_state *state = painter->graphic;
	struct mtxorb_patch patch;
	unsigned int y;

	while (state->frame.y < painter->wanted.rows && is_row_shown(state, state->frame.y))
		state->frame.y++;
	y = state->frame.y;
	if (y == painter->wanted.rows)
		return 0;

	plan_row(painter, y, &state->shown[y], &patch);
	mtxorb_patch_copy(&patch, &state->shown[y], &state->wanted[y]);
	painter->last_cmd = mtxorb_patch_cmd(&patch);
	return mtxorb_patch_encode(painter->cmds, &patch, &state->frame.task, y, buf);
}

static size_t graphic_next(struct mtxorb_painter *painter, u8 *buf, size_t want)
{
	struct mtxorb_graphic_state *state = painter->graphic;

	if (state->frame.phase == MTXORB_GRAPHIC_PATCHES)
		return next_changed_patch(painter, buf);

	if (state->frame.phase == MTXORB_GRAPHIC_CLEAR) {
		memset(state->shown, 0, sizeof(state->shown));
		state->known = true;
	}
	return encode_phase(painter, &state->frame.phase, buf);
}

/* A start-up screen may have ink anywhere, so all pixels are due. */
static void start_resent_row(struct mtxorb_painter *painter, unsigned int y)
{
	struct mtxorb_graphic_state *state = painter->graphic;
	struct mtxorb_row_task *task = &state->pass.task;

	state->pass.y = y;
	task->width = mtxorb_pixel_width(painter->wanted.columns);
	task->pixels = &state->shown[y];
	memset(task->due, GENMASK(MTXORB_CELL_HEIGHT - 1, 0), sizeof(task->due));
}

static void graphic_start_resend(struct mtxorb_painter *painter)
{
	painter->graphic->pass.phase = MTXORB_GRAPHIC_AUTOSCROLL_OFF;
	start_resent_row(painter, 0);
}

static size_t next_resent_patch(struct mtxorb_painter *painter, u8 *buf)
{
	struct mtxorb_graphic_state *state = painter->graphic;
	struct mtxorb_row_task *task = &state->pass.task;
	struct mtxorb_patch patch;
	unsigned int x;

	while (!mtxorb_patch_search(painter->cmds, task, state->steps, &patch)) {
		if (state->pass.y == painter->wanted.rows - 1U)
			return 0;
		start_resent_row(painter, state->pass.y + 1);
	}

	for (x = patch.x; x < patch.x + patch.width; x++)
		task->due[x] &= ~GENMASK(patch.top + patch.height - 1, patch.top);
	painter->last_cmd = mtxorb_patch_cmd(&patch);
	return mtxorb_patch_encode(painter->cmds, &patch, task, state->pass.y, buf);
}

static size_t graphic_resend_next(struct mtxorb_painter *painter, u8 *buf, size_t want)
{
	enum mtxorb_graphic_phase *phase = &painter->graphic->pass.phase;

	if (*phase < MTXORB_GRAPHIC_CLEAR)
		return encode_phase(painter, phase, buf);
	return next_resent_patch(painter, buf);
}

static void graphic_forget(struct mtxorb_painter *painter)
{
	struct mtxorb_graphic_state *state = painter->graphic;

	state->known = false;
	/* This leaves nothing of the frame to send. */
	state->frame.phase = MTXORB_GRAPHIC_PATCHES;
	state->frame.y = painter->wanted.rows;
}

/*
 * Padding is printed at a place that we do not know, so there is no rewind.
 * Every step starts with FE, which is safe after any interruption.
 */
const struct mtxorb_encoder mtxorb_graphic_encoder = {
	.forget = graphic_forget,
	.begin = graphic_begin,
	.next = graphic_next,
	.start_resend = graphic_start_resend,
	.resend_next = graphic_resend_next,
};
