// SPDX-License-Identifier: GPL-2.0
/* Takes a frame from the screen buffer, and hands out its encoder's bytes in pieces. */

#include <linux/minmax.h>
#include <linux/string.h>

#include "paint.h"

/* @painter must not be moved afterwards, and keeps the pointer @cmds. */
void mtxorb_paint_init(struct mtxorb_painter *painter, const struct mtxorb_panel *panel,
		       const struct mtxorb_cmdset *cmds)
{
	memset(painter, 0, sizeof(*painter));
	painter->encoder = mtxorb_cmdset_has(cmds, MTXORB_CMD_BITMAP) ? &mtxorb_graphic_encoder :
									&mtxorb_character_encoder;
	painter->cmds = cmds;
	painter->wanted.columns = panel->columns;
	painter->wanted.rows = panel->rows;
	mtxorb_paint_forget(painter);
}

/* Drops the rest of the frame. The next one sends everything. */
void mtxorb_paint_forget(struct mtxorb_painter *painter)
{
	painter->moving = false;
	painter->encoder->forget(painter);
}

static void take_cursor(struct mtxorb_frame *wanted, const struct mtxorb_screen *screen)
{
	unsigned int columns = wanted->columns;
	/* After a full row the cursor rests on its last cell. */
	unsigned int x = mtxorb_screen_column(screen, min(screen->x, columns - 1));
	bool visible = screen->on && x < columns && screen->y < wanted->rows;

	wanted->underline = visible && screen->underline ? MTXORB_SWITCH_ON : MTXORB_SWITCH_OFF;
	wanted->block = visible && screen->block ? MTXORB_SWITCH_ON : MTXORB_SWITCH_OFF;
	wanted->cursor = MTXORB_CURSOR_UNKNOWN;
	if (visible && (screen->underline || screen->block))
		wanted->cursor = screen->y * columns + x;
}

static void take_cells(struct mtxorb_frame *wanted, const struct mtxorb_view *view)
{
	u16 *cell = wanted->cells;
	unsigned int x, y;

	for (y = 0; y < wanted->rows; y++) {
		mtxorb_view_row(view, y, cell);
		for (x = 0; x < wanted->columns; x++, cell++) {
			if (!view->screen->on)
				*cell = ' ';
			else if (mtxorb_cell_is_char(*cell))
				*cell = mtxorb_charset_twin(mtxorb_charset_char(*cell)) ?: *cell;
		}
	}
}

/*
 * Drops what is left of the last frame, and notes in @screen which characters have
 * slots. Neither it nor its pages are looked at afterwards.
 */
void mtxorb_paint_begin(struct mtxorb_painter *painter, struct mtxorb_screen *screen)
{
	struct mtxorb_frame *wanted = &painter->wanted;
	struct mtxorb_view view;

	mtxorb_view_init(&view, screen);
	screen->drawn = view.drawn;
	take_cells(wanted, &view);
	memcpy(wanted->glyphs, view.screen->glyphs, sizeof(wanted->glyphs));
	wanted->loaded = view.screen->defined & ~view.spare;
	wanted->autoscroll = screen->hardware_scroll ? MTXORB_SWITCH_UNKNOWN : MTXORB_SWITCH_OFF;
	take_cursor(wanted, view.screen);
	painter->encoder->begin(painter, &view);
}

/*
 * Puts the next piece in @buf, which has room for @want bytes and for the command
 * set's max_piece. Returns its length, or 0 when the frame is complete.
 *
 * A step is one character or one command. A piece is as many whole steps as fit
 * in @want, but at least one, and on a graphic module just one. Commands that touch
 * neither the screen nor the cursor may come between: see mtxorb_paint_interrupt().
 */
size_t mtxorb_paint_next(struct mtxorb_painter *painter, u8 *buf, size_t want)
{
	return painter->encoder->next(painter, buf, want);
}

/*
 * An interruption can make the painter set the position again, so a caller that
 * interrupts after each step would never get further. This is false while the
 * last step only moved the cursor for the next: at most five steps in a row.
 */
bool mtxorb_paint_can_yield(const struct mtxorb_painter *painter)
{
	return !painter->moving;
}

/*
 * The caller has sent a command of its own, or has tried to. If the display loses
 * its last byte, it takes the painter's next in its place, which must do no harm.
 */
void mtxorb_paint_interrupt(struct mtxorb_painter *painter)
{
	/* A display is sent commands to identify it before its painter is set up. */
	if (painter->encoder && painter->encoder->interrupt)
		painter->encoder->interrupt(painter);
}

/*
 * The link has refused a byte, and has then sent or tried to send @nr_pads pad bytes.
 * The last two steps or interruptions may have been cut short at any byte, and the
 * rest of the frame is dropped. The next frame sends what that has spoiled.
 *
 * The padding must end any command that was cut short. It is the row for a
 * set-position whose opcode was accepted. Otherwise it is 80 and then blanks, or
 * other bytes that are no opcodes and no controls.
 */
void mtxorb_paint_rewind(struct mtxorb_painter *painter, unsigned int nr_pads)
{
	painter->moving = false;
	if (painter->encoder->rewind)
		painter->encoder->rewind(painter, nr_pads);
	else
		painter->encoder->forget(painter);
}
