// SPDX-License-Identifier: GPL-2.0
/* Takes a frame from the screen buffer, and hands out the plan for it in pieces. */

#include <linux/minmax.h>
#include <linux/string.h>

#include "bitmap.h"
#include "paint.h"
#include "view.h"

/**
 * mtxorb_paint_init() - set up a painter that knows nothing of what the display shows
 * @painter: the painter
 * @panel: the display
 * @cmds: its commands; the painter keeps this pointer
 *
 * Context: Any context.
 */
void mtxorb_paint_init(struct mtxorb_painter *painter, const struct mtxorb_panel *panel,
		       const struct mtxorb_cmdset *cmds)
{
	memset(painter, 0, sizeof(*painter));
	painter->panel = *panel;
	painter->cmds = cmds;
	mtxorb_paint_forget(painter);
}

/**
 * mtxorb_paint_forget() - drop the rest of the frame, and send everything in the next
 * @painter: the painter
 *
 * Context: Any context. The caller serializes access to @painter.
 */
void mtxorb_paint_forget(struct mtxorb_painter *painter)
{
	struct mtxorb_frame *shown = &painter->shown;
	unsigned int y;

	for (y = 0; y < MTXORB_MAX_ROWS; y++)
		memset16(shown->cells[y], MTXORB_CELL_UNKNOWN, MTXORB_MAX_COLUMNS);
	shown->figures = MTXORB_NO_FIGURES;
	shown->loaded = 0;
	shown->placed = false;
	shown->underline = MTXORB_SWITCH_UNKNOWN;
	shown->block = MTXORB_SWITCH_UNKNOWN;
	shown->autoscroll = MTXORB_SWITCH_UNKNOWN;
	painter->len = 0;
	painter->sent = 0;
}

/* Returns the first of @slots that holds @rows already, or MTXORB_GLYPHS. */
static unsigned int slot_holding(const struct mtxorb_frame *frame, u8 slots, const u8 *rows)
{
	unsigned int slot;

	for (slot = 0; slot < MTXORB_GLYPHS; slot++)
		if (slots & frame->loaded & BIT(slot) &&
		    !memcmp(frame->glyphs[slot], rows, MTXORB_GLYPH_ROWS))
			break;
	return slot;
}

/*
 * Slots are given in turn, so that a character that comes back soon is still
 * loaded. The turn runs downwards because users count their own glyphs upwards.
 */
static unsigned int next_slot(struct mtxorb_painter *painter, u8 slots)
{
	do
		painter->last_slot = (painter->last_slot + MTXORB_GLYPHS - 1) % MTXORB_GLYPHS;
	while (!(slots & BIT(painter->last_slot)));
	return painter->last_slot;
}

/* Fills the wanted glyphs, and @slots with the slot of each of @view->drawn. */
static void take_glyphs(struct mtxorb_painter *painter, const struct mtxorb_view *view, u8 *slots)
{
	struct mtxorb_frame *wanted = &painter->wanted;
	u8 rows[MTXORB_GLYPHS][MTXORB_GLYPH_ROWS];
	u8 spare = view->spare;
	unsigned int i;

	memcpy(wanted->glyphs, view->screen->glyphs, sizeof(wanted->glyphs));
	wanted->figures = view->figures;
	wanted->loaded = view->figures ? 0 : view->screen->defined;

	for (i = 0; i < view->count; i++) {
		mtxorb_bitmap_draw(view->drawn[i] & MTXORB_DRAWN_UNICODE, rows[i]);
		slots[i] = slot_holding(&painter->shown, view->spare, rows[i]);
		spare &= ~BIT(slots[i]);
	}

	for (i = 0; i < view->count; i++) {
		/* Characters that look the same share a slot, or they might swap theirs. */
		if (slots[i] == MTXORB_GLYPHS)
			slots[i] = slot_holding(wanted, view->spare, rows[i]);
		if (slots[i] == MTXORB_GLYPHS)
			slots[i] = next_slot(painter, spare);
		spare &= ~BIT(slots[i]);
		memcpy(wanted->glyphs[slots[i]], rows[i], MTXORB_GLYPH_ROWS);
		wanted->loaded |= BIT(slots[i]);
	}
}

static void take_cells(struct mtxorb_painter *painter, const struct mtxorb_view *view,
		       const u8 *slots)
{
	unsigned int x, y;

	for (y = 0; y < painter->panel.rows; y++) {
		for (x = 0; x < painter->panel.columns; x++) {
			u16 cell = view->screen->on ? mtxorb_view_cell(view, x, y) : ' ';

			if (mtxorb_cell_is_drawn(cell))
				cell = slots[mtxorb_view_find(view, cell)];
			painter->wanted.cells[y][x] = cell;
		}
	}
}

static void take_cursor(struct mtxorb_painter *painter, const struct mtxorb_screen *screen)
{
	struct mtxorb_frame *wanted = &painter->wanted;
	unsigned int columns = painter->panel.columns;
	/* After a full row the cursor rests on its last cell. */
	unsigned int x = mtxorb_screen_column(screen, min(screen->x, columns - 1));
	bool visible = screen->on && x < columns && screen->y < painter->panel.rows;

	wanted->underline = visible && screen->underline ? MTXORB_SWITCH_ON : MTXORB_SWITCH_OFF;
	wanted->block = visible && screen->block ? MTXORB_SWITCH_ON : MTXORB_SWITCH_OFF;
	wanted->placed = visible && (screen->underline || screen->block);
	wanted->x = x;
	wanted->y = screen->y;
}

/**
 * mtxorb_paint_begin() - start a frame
 * @painter: a painter whose last frame is all handed out, or forgotten
 * @screen: what to show; it is not looked at after this call
 *
 * Context: Any context. The caller serializes access to @painter and @screen.
 */
void mtxorb_paint_begin(struct mtxorb_painter *painter, const struct mtxorb_screen *screen)
{
	struct mtxorb_view view;
	u8 slots[MTXORB_GLYPHS];

	mtxorb_view_init(&view, screen);
	take_glyphs(painter, &view, slots);
	take_cells(painter, &view, slots);
	take_cursor(painter, screen);
	mtxorb_plan(painter);
}

/**
 * mtxorb_paint_next() - get the next piece of the frame
 * @painter: the painter
 * @buf: room for @want bytes, and for at least MTXORB_PAINT_MIN_ROOM
 * @want: how many bytes the caller would like
 *
 * A step is one character or one command. A piece is as many whole steps as fit
 * in @want, but at least one. Commands that touch neither the screen nor the
 * cursor may be sent between pieces.
 *
 * Context: Any context. The caller serializes access to @painter.
 * Return: the length of the piece, or 0 when the frame is complete.
 */
size_t mtxorb_paint_next(struct mtxorb_painter *painter, u8 *buf, size_t want)
{
	size_t len = 0, i;

	for (i = 1; painter->sent + i <= painter->len && (i <= want || !len); i++) {
		unsigned int end = painter->sent + i;

		if (painter->plan.ends[end / 8] & BIT(end % 8))
			len = i;
	}

	memcpy(buf, painter->plan.bytes + painter->sent, len);
	painter->sent += len;
	return len;
}
