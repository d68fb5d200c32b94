// SPDX-License-Identifier: GPL-2.0
/* Copies a frame out of the screen buffer, so that writers can go on while it is sent. */

#include <linux/minmax.h>
#include <linux/string.h>

#include "frame.h"

static void take_cells(struct mtxorb_frame *wanted, const struct mtxorb_view *view)
{
	unsigned int x, y;

	if (!view->screen->on) {
		memset16(wanted->cells, ' ', mtxorb_frame_size(wanted));
		return;
	}

	for (y = 0; y < wanted->rows; y++) {
		u16 *row = &wanted->cells[y * wanted->columns];

		mtxorb_view_row(view, y, row);
		for (x = 0; x < wanted->columns; x++)
			row[x] = mtxorb_cell_to_show(view->caps, row[x], x, y);
	}
}

void mtxorb_frame_take_cursor(struct mtxorb_frame *wanted, const struct mtxorb_screen *screen)
{
	unsigned int columns = wanted->columns;
	/* After a full row the cursor rests on its last cell. */
	unsigned int x = mtxorb_screen_column(screen, min(screen->x, columns - 1));

	wanted->styles[MTXORB_UNDERLINE] = MTXORB_SWITCH_OFF;
	wanted->styles[MTXORB_BLOCK] = MTXORB_SWITCH_OFF;
	/* A cursor that nobody can see may be anywhere. */
	wanted->cursor = MTXORB_CURSOR_UNKNOWN;

	if (!screen->on || x >= columns || screen->y >= wanted->rows)
		return;

	if (screen->underline)
		wanted->styles[MTXORB_UNDERLINE] = MTXORB_SWITCH_ON;
	if (screen->block)
		wanted->styles[MTXORB_BLOCK] = MTXORB_SWITCH_ON;
	if (screen->underline || screen->block)
		wanted->cursor = screen->y * columns + x;
}

/*
 * Fills @wanted, whose size is set, from @view. It gets the user's glyphs, but none
 * yet for the cells that have to be drawn. Where the firmware may scroll, autoscroll
 * is left to the encoder.
 */
void mtxorb_frame_take(struct mtxorb_frame *wanted, const struct mtxorb_view *view)
{
	take_cells(wanted, view);
	mtxorb_frame_take_cursor(wanted, view->screen);

	memcpy(wanted->glyphs, view->screen->glyphs, sizeof(wanted->glyphs));
	wanted->loaded = view->screen->defined & ~view->spare;

	if (view->hardware_scroll)
		wanted->autoscroll = MTXORB_SWITCH_UNKNOWN;
	else
		wanted->autoscroll = MTXORB_SWITCH_OFF;
}

void mtxorb_frame_forget_cells(struct mtxorb_frame *frame)
{
	memset16(frame->cells, MTXORB_CELL_UNKNOWN, mtxorb_frame_size(frame));
}

bool mtxorb_frame_has_glyph(const struct mtxorb_frame *frame, unsigned int slot, const u8 *rows)
{
	if (!(frame->loaded & BIT(slot)))
		return false;
	return !memcmp(frame->glyphs[slot], rows, MTXORB_GLYPH_ROWS);
}
