// SPDX-License-Identifier: GPL-2.0
/*
 * The encoder for graphic modules.
 *
 * An owner can replace or erase the fonts that such a module has stored, so we
 * send it no text. The encoder draws every cell itself, 6 by 8 pixels, with the
 * cursor, and keeps a copy of the pixels that it has sent. Each piece is one
 * command, so that the link can pace a slow module between any two of them.
 *
 * A frame and a pass go through the same phases:
 *
 *			a frame				a pass
 *	AUTOSCROLL_OFF	if the module is unknown	always
 *	INK		if the module is unknown	always
 *	CLEAR		then, or if it saves bytes	never
 *	PATCHES		the pixels that differ		every pixel, from the copy
 *
 * Autoscroll is off so that bytes which are printed as text after a lost byte cannot
 * move the screen. The ink is set because the drawing colour may apply to bitmaps.
 * patch.c chooses the bitmaps within a row, and has the rules that keep them safe.
 *
 * A pass cannot be seen on a module that is right, since a bitmap replaces pixels
 * without clearing them first. Frames may come between its pieces: they change the
 * module and the copy alike, and move no pixel from one place to another.
 */

#include <linux/string.h>

#include "paint.h"

#define WHOLE_LINE	GENMASK(MTXORB_GLYPH_COLUMNS - 1, 0)

/* These modules have no cursor of their own. */
static void draw_cursor(const struct mtxorb_frame *wanted, u8 *lines)
{
	unsigned int i;

	if (wanted->styles[MTXORB_UNDERLINE] == MTXORB_SWITCH_ON)
		lines[MTXORB_GLYPH_ROWS - 1] = WHOLE_LINE;

	if (wanted->styles[MTXORB_BLOCK] == MTXORB_SWITCH_ON)
		for (i = 0; i < MTXORB_GLYPH_ROWS; i++)
			lines[i] ^= WHOLE_LINE;
}

static void draw_row(const struct mtxorb_frame *wanted, unsigned int y,
		     struct mtxorb_pixel_row *row)
{
	unsigned int x;

	for (x = 0; x < wanted->columns; x++) {
		unsigned int at = y * wanted->columns + x;
		u16 cell = wanted->cells[at];

		if (cell < MTXORB_GLYPHS)
			memcpy(row->cells[x], wanted->glyphs[cell], MTXORB_GLYPH_ROWS);
		else
			mtxorb_shape_draw(cell, row->cells[x]);

		if (at == wanted->cursor)
			draw_cursor(wanted, row->cells[x]);
	}
}

/* Draws row @y of the frame. Returns the bytes that lead there from @from, and the first patch. */
static unsigned int plan_row(struct mtxorb_painter *painter, unsigned int y,
			     const struct mtxorb_pixel_row *from, struct mtxorb_patch *first)
{
	struct mtxorb_pixel_row *drawn = &painter->graphic.drawn;

	draw_row(&painter->wanted, y, drawn);
	return mtxorb_patch_for_changes(painter->cmds, painter->wanted.columns, from, drawn, first);
}

static bool clear_saves_bytes(struct mtxorb_painter *painter)
{
	static const struct mtxorb_pixel_row blank;
	unsigned int with_clear = mtxorb_cmd_len(painter->cmds, MTXORB_CMD_CLEAR);
	unsigned int without = 0;
	struct mtxorb_patch patch;
	unsigned int y;

	for (y = 0; y < painter->wanted.rows; y++)
		without += plan_row(painter, y, &painter->graphic.shown[y], &patch);
	for (y = 0; y < painter->wanted.rows && with_clear < without; y++)
		with_clear += plan_row(painter, y, &blank, &patch);
	return with_clear < without;
}

static void graphic_begin(struct mtxorb_painter *painter, const struct mtxorb_view *view)
{
	struct mtxorb_graphic_state *state = &painter->graphic;

	if (!state->known)
		state->frame.phase = MTXORB_GRAPHIC_AUTOSCROLL_OFF;
	else if (clear_saves_bytes(painter))
		state->frame.phase = MTXORB_GRAPHIC_CLEAR;
	else
		state->frame.phase = MTXORB_GRAPHIC_PATCHES;
	state->frame.y = 0;
}

static size_t encode_command(struct mtxorb_painter *painter, enum mtxorb_cmd_id cmd, u8 *buf)
{
	painter->last_cmd = cmd;
	return mtxorb_cmd_encode(painter->cmds, cmd, NULL, 0, buf);
}

/* The pixels are those of the copy. */
static size_t encode_patch(struct mtxorb_painter *painter, const struct mtxorb_patch *patch,
			   unsigned int y, u8 *buf)
{
	painter->last_cmd = MTXORB_CMD_BITMAP;
	return mtxorb_patch_encode(painter->cmds, patch, y, &painter->graphic.shown[y], buf);
}

static size_t next_changed_patch(struct mtxorb_painter *painter, u8 *buf)
{
	struct mtxorb_graphic_state *state = &painter->graphic;
	struct mtxorb_patch patch;

	for (; state->frame.y < painter->wanted.rows; state->frame.y++) {
		struct mtxorb_pixel_row *shown = &state->shown[state->frame.y];

		plan_row(painter, state->frame.y, shown, &patch);
		if (patch.width) {
			mtxorb_patch_copy(&patch, shown, &state->drawn);
			return encode_patch(painter, &patch, state->frame.y, buf);
		}
	}
	return 0;
}

static size_t graphic_next(struct mtxorb_painter *painter, u8 *buf, size_t want)
{
	struct mtxorb_graphic_state *state = &painter->graphic;

	switch (state->frame.phase) {
	case MTXORB_GRAPHIC_AUTOSCROLL_OFF:
		state->frame.phase = MTXORB_GRAPHIC_INK;
		return encode_command(painter, MTXORB_CMD_SCROLL_OFF, buf);
	case MTXORB_GRAPHIC_INK:
		state->frame.phase = MTXORB_GRAPHIC_CLEAR;
		return encode_command(painter, MTXORB_CMD_DRAW_IN_INK, buf);
	case MTXORB_GRAPHIC_CLEAR:
		state->frame.phase = MTXORB_GRAPHIC_PATCHES;
		memset(state->shown, 0, sizeof(state->shown));
		state->known = true;
		return encode_command(painter, MTXORB_CMD_CLEAR, buf);
	default:
		return next_changed_patch(painter, buf);
	}
}

static void graphic_start_resend(struct mtxorb_painter *painter)
{
	struct mtxorb_graphic_state *state = &painter->graphic;

	state->pass.phase = MTXORB_GRAPHIC_AUTOSCROLL_OFF;
	state->pass.y = 0;
	state->pass.x = 0;
}

/* A start-up screen also has pixels between the cells and beyond the last, so all are sent. */
static size_t next_resent_patch(struct mtxorb_painter *painter, u8 *buf)
{
	struct mtxorb_graphic_state *state = &painter->graphic;
	unsigned int columns = painter->wanted.columns;
	struct mtxorb_patch patch;

	if (state->pass.x == mtxorb_pixel_width(columns)) {
		state->pass.x = 0;
		state->pass.y++;
	}
	if (state->pass.y == painter->wanted.rows)
		return 0;

	patch = mtxorb_patch_covering(painter->cmds, columns, state->pass.x);
	state->pass.x = mtxorb_patch_right_edge(&patch);
	return encode_patch(painter, &patch, state->pass.y, buf);
}

static size_t graphic_resend_next(struct mtxorb_painter *painter, u8 *buf, size_t want)
{
	struct mtxorb_graphic_state *state = &painter->graphic;

	switch (state->pass.phase) {
	case MTXORB_GRAPHIC_AUTOSCROLL_OFF:
		state->pass.phase = MTXORB_GRAPHIC_INK;
		return encode_command(painter, MTXORB_CMD_SCROLL_OFF, buf);
	case MTXORB_GRAPHIC_INK:
		state->pass.phase = MTXORB_GRAPHIC_PATCHES;
		return encode_command(painter, MTXORB_CMD_DRAW_IN_INK, buf);
	default:
		return next_resent_patch(painter, buf);
	}
}

static void graphic_forget(struct mtxorb_painter *painter)
{
	struct mtxorb_graphic_state *state = &painter->graphic;

	state->known = false;
	/* This leaves nothing of the frame to send. */
	state->frame.phase = MTXORB_GRAPHIC_PATCHES;
	state->frame.y = painter->wanted.rows;
}

/*
 * Padding is printed in a font and at a place that we do not know, so there is no
 * rewind. Every step starts with FE, which is safe after any interruption.
 */
const struct mtxorb_encoder mtxorb_graphic_encoder = {
	.forget = graphic_forget,
	.begin = graphic_begin,
	.next = graphic_next,
	.start_resend = graphic_start_resend,
	.resend_next = graphic_resend_next,
};
