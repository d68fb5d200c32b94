// SPDX-License-Identifier: GPL-2.0
/* Takes a frame from the screen buffer, and hands out the plan for it in pieces. */

#include <linux/minmax.h>
#include <linux/string.h>

#include "charset.h"
#include "paint.h"
#include "shape.h"
#include "slots.h"
#include "view.h"

/**
 * mtxorb_paint_init() - set up a painter that knows nothing of what the display shows
 * @painter: the painter, which must not be moved afterwards
 * @panel: the display
 * @cmds: its commands; the painter keeps this pointer
 *
 * Context: Any context.
 */
void mtxorb_paint_init(struct mtxorb_painter *painter, const struct mtxorb_panel *panel,
		       const struct mtxorb_cmdset *cmds)
{
	memset(painter, 0, sizeof(*painter));
	painter->shown.columns = panel->columns;
	painter->shown.rows = panel->rows;
	painter->wanted = painter->shown;
	painter->plan.cmds = cmds;
	painter->plan.wanted = &painter->wanted;
	painter->plan.shown = &painter->shown;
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

	mtxorb_frame_forget_cells(shown);
	shown->figures = MTXORB_NO_FIGURES;
	shown->loaded = 0;
	shown->cursor = MTXORB_CURSOR_UNKNOWN;
	shown->underline = MTXORB_SWITCH_UNKNOWN;
	shown->block = MTXORB_SWITCH_UNKNOWN;
	shown->autoscroll = MTXORB_SWITCH_UNKNOWN;
	painter->history.count = 0;
	painter->moving = false;
	mtxorb_plan_stop(&painter->plan);
}

static void take_cursor(struct mtxorb_painter *painter, const struct mtxorb_screen *screen)
{
	const struct mtxorb_cmdset *cmds = painter->plan.cmds;
	struct mtxorb_frame *wanted = &painter->wanted;
	unsigned int columns = wanted->columns;
	/* After a full row the cursor rests on its last cell. */
	unsigned int x = mtxorb_screen_column(screen, min(screen->x, columns - 1));
	bool visible = screen->on && x < columns && screen->y < wanted->rows;
	bool underline = screen->underline && mtxorb_cmdset_has(cmds, MTXORB_CMD_UNDERLINE_ON);
	bool block = screen->block && mtxorb_cmdset_has(cmds, MTXORB_CMD_BLOCK_ON);

	wanted->underline = visible && underline ? MTXORB_SWITCH_ON : MTXORB_SWITCH_OFF;
	wanted->block = visible && block ? MTXORB_SWITCH_ON : MTXORB_SWITCH_OFF;
	wanted->cursor = MTXORB_CURSOR_UNKNOWN;
	if (visible && (underline || block))
		wanted->cursor = screen->y * columns + x;
}

static void take_autoscroll(struct mtxorb_painter *painter, bool allowed)
{
	const struct mtxorb_cmdset *cmds = painter->plan.cmds;

	/* A display that has no commands for it does not scroll. */
	if (!mtxorb_cmdset_has(cmds, MTXORB_CMD_SCROLL_OFF)) {
		painter->shown.autoscroll = MTXORB_SWITCH_OFF;
		allowed = false;
	}
	allowed &= mtxorb_cmdset_has(cmds, MTXORB_CMD_SCROLL_ON);
	painter->wanted.autoscroll = allowed ? MTXORB_SWITCH_UNKNOWN : MTXORB_SWITCH_OFF;
}

static void take_cells(struct mtxorb_frame *wanted, const struct mtxorb_view *view)
{
	const struct mtxorb_screen *screen = view->screen;
	u16 *cell = wanted->cells;
	unsigned int x, y;

	for (y = 0; y < wanted->rows; y++)
		for (x = 0; x < wanted->columns; x++)
			*cell++ = screen->on ? mtxorb_view_cell(view, x, y) : ' ';

	memcpy(wanted->glyphs, screen->glyphs, sizeof(wanted->glyphs));
	wanted->loaded = view->figures ? 0 : screen->defined;
	wanted->figures = view->figures;
}

static bool firmware_can_draw(const struct mtxorb_painter *painter, const struct mtxorb_view *view)
{
	const struct mtxorb_panel *panel = view->panel;
	enum mtxorb_figures kind = view->figures;

	/* The firmware's glyphs would leave no slot for the characters. */
	if (view->count)
		return false;

	/* The firmware may fill whole cells with code FF, which is no block in some fonts. */
	if ((kind == MTXORB_HBARS || kind == MTXORB_WIDE_VBARS) &&
	    panel->font != MTXORB_FONT_A00 && panel->font != MTXORB_FONT_VFD)
		return false;
	return mtxorb_plan_can_draw(painter->plan.cmds, &painter->wanted);
}

static void cut_figures(struct mtxorb_frame *wanted, const struct mtxorb_panel *panel)
{
	u16 *cell = wanted->cells;
	unsigned int x, y;

	for (y = 0; y < wanted->rows; y++) {
		for (x = 0; x < wanted->columns; x++, cell++) {
			if (!mtxorb_cell_is_figure(*cell))
				continue;
			*cell = mtxorb_shape_cell(panel, wanted->figures, *cell, x, y);
			if (mtxorb_cell_is_char(*cell) && !mtxorb_charset_wants_slot(panel, *cell))
				*cell = mtxorb_charset_code(panel, *cell);
		}
	}
	wanted->figures = MTXORB_NO_FIGURES;
}

/**
 * mtxorb_paint_begin() - start a frame, and drop what is left of the last one
 * @painter: the painter
 * @screen: the screen buffer; neither it nor its pages are looked at after this call
 *
 * Context: Any context. The caller serializes access to @painter and @screen.
 */
void mtxorb_paint_begin(struct mtxorb_painter *painter, const struct mtxorb_screen *screen)
{
	struct mtxorb_frame *wanted = &painter->wanted;
	struct mtxorb_view view;

	mtxorb_view_init(&view, screen);
	take_cells(wanted, &view);
	take_cursor(painter, view.screen);
	take_autoscroll(painter, screen->hardware_scroll);

	/* Going back to the firmware's figures would mean drawing them all again. */
	if (!view.figures)
		painter->own_figures = false;
	else if (!firmware_can_draw(painter, &view))
		painter->own_figures = true;

	if (painter->own_figures)
		cut_figures(wanted, &screen->panel);
	if (painter->own_figures || view.count)
		mtxorb_slots_assign(wanted, &painter->shown, view.spare, &painter->last_slot);

	mtxorb_plan_start(&painter->plan, &painter->trial);
}

/**
 * mtxorb_paint_next() - get the next piece of the frame
 * @painter: the painter
 * @buf: room for @want bytes, and for at least MTXORB_PAINT_MIN_ROOM
 * @want: how many bytes the caller would like
 *
 * A step is one character or one command. A piece is as many whole steps as fit
 * in @want, but at least one. Commands that touch neither the screen nor the
 * cursor may be sent between pieces: see mtxorb_paint_interrupt().
 *
 * Context: Any context. The caller serializes access to @painter.
 * Return: the length of the piece, or 0 when the frame is complete.
 */
size_t mtxorb_paint_next(struct mtxorb_painter *painter, u8 *buf, size_t want)
{
	struct mtxorb_plan *plan = &painter->plan;
	struct mtxorb_step step;
	size_t len = 0;

	while (mtxorb_plan_peek(plan, &step)) {
		unsigned int step_len = mtxorb_step_len(plan->cmds, &step);

		/* A piece should not end on a move: see mtxorb_paint_can_yield(). */
		if (len && len + step_len + step.moves > want)
			return len;

		mtxorb_step_encode(plan->cmds, &painter->wanted, &step, buf + len);
		len += step_len;
		painter->moving = step.moves;
		mtxorb_history_add(&painter->history, &painter->shown, &step);
		mtxorb_plan_take(plan, &step);
	}
	painter->moving = false;
	return len;
}

/**
 * mtxorb_paint_can_yield() - tell whether an interruption now would waste nothing
 * @painter: the painter
 *
 * An interruption can make the painter set the position again. A caller that
 * takes one step at a time, and interrupts after each, would never get further.
 *
 * Context: Any context. The caller serializes access to @painter.
 * Return: false if the last step only moved the cursor for the next. This is
 * never so for more than five steps in a row.
 */
bool mtxorb_paint_can_yield(const struct mtxorb_painter *painter)
{
	return !painter->moving;
}

/**
 * mtxorb_paint_interrupt() - note that the caller has sent a command of its own
 * @painter: the painter
 *
 * If the display loses that command's last byte, it takes the painter's next byte
 * in its place. The painter makes sure that this does no harm.
 *
 * Context: Any context. The caller serializes access to @painter.
 */
void mtxorb_paint_interrupt(struct mtxorb_painter *painter)
{
	painter->shown.hazard = MTXORB_HAZARD_ANY;
}

/**
 * mtxorb_paint_rewind() - note that the link has refused a byte, and has sent padding
 * @painter: the painter
 * @nr_pads: how many pad bytes the link has sent, or tried to send
 *
 * The last two steps may have been cut short at any byte, and the rest of the
 * frame is dropped. The next frame sends what that leaves in doubt.
 *
 * The padding must end any command that was cut short. It is the row for a
 * set-position whose opcode was accepted. Otherwise it is 80 and then blanks, or
 * other bytes that are no opcodes and no controls.
 *
 * Context: Any context. The caller serializes access to @painter.
 */
void mtxorb_paint_rewind(struct mtxorb_painter *painter, unsigned int nr_pads)
{
	/* A figure command that is cut short costs the whole screen, so stop using them. */
	if (mtxorb_rewind(&painter->history, &painter->shown, painter->plan.cmds, nr_pads))
		painter->own_figures = true;
	painter->moving = false;
	mtxorb_plan_stop(&painter->plan);
}
