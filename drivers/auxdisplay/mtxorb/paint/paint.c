// SPDX-License-Identifier: GPL-2.0
/* The calls that the worker makes to the painter. paint.h says how they fit together. */

#include <linux/string.h>

#include "paint.h"

/*
 * @painter must not be moved afterwards, and keeps the pointers @cmds and @graphic. That is
 * memory filled with zeroes for a graphic module, and NULL for a character module.
 */
void mtxorb_paint_init(struct mtxorb_painter *painter, const struct mtxorb_caps *caps,
		       const struct mtxorb_cmdset *cmds, struct mtxorb_graphic_state *graphic)
{
	memset(painter, 0, sizeof(*painter));
	painter->graphic = graphic;
	if (graphic)
		painter->encoder = &mtxorb_graphic_encoder;
	else
		painter->encoder = &mtxorb_character_encoder;
	painter->cmds = cmds;
	painter->wanted.columns = caps->columns;
	painter->wanted.rows = caps->rows;
	mtxorb_paint_forget(painter);
}

/* Drops the rest of the frame and of the pass. The next frame sends everything. */
void mtxorb_paint_forget(struct mtxorb_painter *painter)
{
	painter->has_frame = false;
	painter->resending = false;
	painter->leads_on = false;
	painter->encoder->forget(painter);
}

/*
 * Begins a frame, and drops what is left of the last one. This notes in @screen
 * which characters have glyph slots, so that they keep them in the next frame.
 * The painter looks at neither @screen nor its pages afterwards.
 */
void mtxorb_paint_begin(struct mtxorb_painter *painter, struct mtxorb_screen *screen)
{
	struct mtxorb_view view;

	mtxorb_view_init(&view, screen);
	screen->drawn = view.drawn;
	painter->has_frame = true;
	painter->encoder->begin(painter, &view);
}

/*
 * Puts the next piece of the frame in @buf, which has room for @want bytes and for
 * the command set's max_piece. Returns its length, or 0 when the frame is complete.
 *
 * A piece is as many whole steps as fit in @want, but at least one, and on a
 * graphic module just one. Commands that touch neither the screen nor the cursor
 * may come between two pieces: see mtxorb_paint_interrupt().
 */
size_t mtxorb_paint_next(struct mtxorb_painter *painter, u8 *buf, size_t want)
{
	return painter->encoder->next(painter, buf, want);
}

/*
 * Starts a pass, or starts the present one again. Whatever state the display is in
 * now, it is right when the pass is over. One that is right already shows no change.
 * The caller sends its own settings first, among them line wrap.
 */
void mtxorb_paint_start_resend(struct mtxorb_painter *painter)
{
	painter->resending = true;
	painter->encoder->start_resend(painter);
}

/* This stays true until mtxorb_paint_resend_next() has returned 0, or the display is forgotten. */
bool mtxorb_paint_is_resending(const struct mtxorb_painter *painter)
{
	return painter->resending;
}

/*
 * Puts the next piece of the pass in @buf, as mtxorb_paint_next() does for a frame.
 * Returns its length, or 0 when the pass is over. No frame may be half sent.
 */
size_t mtxorb_paint_resend_next(struct mtxorb_painter *painter, u8 *buf, size_t want)
{
	size_t len = 0;

	/* Without a frame there is nothing to send again, and the first frame sends it all. */
	if (painter->resending && painter->has_frame)
		len = painter->encoder->resend_next(painter, buf, want);
	if (!len)
		painter->resending = false;
	return len;
}

/*
 * Tells whether this is a good moment for something else to use the line. Another
 * command, or a frame within a pass, can make the painter set the position again,
 * so a caller that interrupted after every step would never get further. This is
 * false while the last step only prepared the next, and never for more than a few.
 */
bool mtxorb_paint_can_yield(const struct mtxorb_painter *painter)
{
	return !painter->leads_on;
}

/*
 * The caller has sent a command of its own, or has tried to. If the display loses
 * its last byte, it takes the painter's next in its place, which must do no harm.
 */
void mtxorb_paint_interrupt(struct mtxorb_painter *painter)
{
	/* A display is sent commands to identify it before its painter is set up. */
	if (!painter->encoder)
		return;

	if (painter->encoder->interrupt)
		painter->encoder->interrupt(painter);
}

/*
 * The link has refused a byte, and has then sent or tried to send @nr_pads pad bytes.
 * The last two steps or interruptions may have been cut short at any byte, and the
 * rest of the frame is dropped. The caller then begins a frame, which sends what that
 * has spoiled. A pass goes on after that frame, unless the frame had to send everything.
 *
 * The padding must end any command that was cut short. It is the row for a
 * set-position whose opcode was accepted. Otherwise it is 80 and then blanks, or
 * other bytes that are no opcodes and no controls.
 */
void mtxorb_paint_rewind(struct mtxorb_painter *painter, unsigned int nr_pads)
{
	if (!painter->encoder->rewind) {
		mtxorb_paint_forget(painter);
		return;
	}

	painter->leads_on = false;
	painter->encoder->rewind(painter, nr_pads);
}
