// SPDX-License-Identifier: GPL-2.0
/*
 * Paints the screen. A "frame" is one snapshot of it, which goes out in "pieces", one
 * a job: a few bytes of text, or one bitmap. It is painted to its end before the next
 * snapshot is taken, so every row keeps moving however fast the writers are.
 */

#include <linux/device.h>

#include "worker.h"

/* Returns when the next piece, or the next frame, should go out. */
ktime_t mtxorb_frame_due(struct mtxorb_worker *worker)
{
	if (worker->painting || worker->burst.flush || worker->recovery.repaint)
		return 0;
	if (!worker->burst.pending)
		return KTIME_MAX;

	return min(worker->burst.end, ktime_add_us(worker->burst.first, MTXORB_BURST_MAX_US));
}

static void mtxorb_begin_frame(struct mtxorb_worker *worker)
{
	bool restart;
	int ret;

	spin_lock_irq(&worker->lock);
	restart = worker->setup_pending;
	worker->setup_pending = false;
	worker->burst.pending = false;
	/* A flush ends the burst, however soon the next write comes. */
	if (worker->burst.flush)
		worker->burst.end = 0;
	worker->burst.flush = false;
	list_splice_tail_init(&worker->flushes, &worker->painted_flushes);
	spin_unlock_irq(&worker->lock);

	ret = mtxorb_setup(worker, restart);
	if (ret == -EMEDIUMTYPE)
		mtxorb_worker_abort(worker);
	if (ret)
		return;

	mtxorb_tell_painter(worker);
	mutex_lock(worker->screen_lock);
	mtxorb_paint_begin(&worker->painter, worker->screen);
	mtxorb_page_frame_begins(worker);
	mutex_unlock(worker->screen_lock);
	worker->painting = true;
	worker->resend_jobs = 0;
}

static int mtxorb_complete_flushes(struct mtxorb_worker *worker)
{
	int ret;

	/* An escape sequence may have switched the backlight, and fsync() covers that. */
	ret = mtxorb_send_settings(worker);
	if (ret)
		return ret;

	ret = mtxorb_port_drain(&worker->link);
	if (ret)
		return ret;

	spin_lock_irq(&worker->lock);
	mtxorb_request_complete_all(&worker->painted_flushes, 0);
	spin_unlock_irq(&worker->lock);
	return 0;
}

static void mtxorb_end_frame(struct mtxorb_worker *worker)
{
	/* Only the work adds to this list, so a look without the lock errs on the safe side. */
	bool is_flushed = !list_empty(&worker->painted_flushes);

	worker->painting = false;
	worker->link.counters.frames++;

	/* This comes first, so that a page gets keys as soon as its fsync() has returned. */
	if (mtxorb_page_frame_ends(worker, is_flushed))
		return;

	mtxorb_window_frame_done(&worker->link);
	if (is_flushed && mtxorb_complete_flushes(worker))
		return;

	if (worker->recovery.backoff_ms)
		dev_info_ratelimited(worker->dev, "the link works again\n");
	worker->recovery.backoff_ms = 0;
	worker->recovery.nr_errors = 0;
}

/*
 * On I2C, and for bitmaps, the link must know which command a failure has cut, to
 * find its padding. So there a piece is a single character or a single command.
 */
bool mtxorb_sends_single_steps(const struct mtxorb_worker *worker)
{
	return worker->link.is_i2c || worker->link.cmds.window;
}

/* Sends the piece that the painter has just handed out. */
int mtxorb_send_painted(struct mtxorb_worker *worker, const u8 *piece, size_t len)
{
	enum mtxorb_cmd_id id = MTXORB_CMD_NONE;
	int ret;

	if (mtxorb_sends_single_steps(worker))
		id = worker->painter.last_cmd;

	ret = mtxorb_link_send_piece(&worker->link, id, piece, len);
	if (ret)
		return ret;

	spin_lock_irq(&worker->lock);
	mtxorb_settings_confirm(&worker->state);
	spin_unlock_irq(&worker->lock);
	return 0;
}

/* Begins a frame, after mending any link error; or sends its next piece; or ends it. */
void mtxorb_frame_job(struct mtxorb_worker *worker)
{
	struct mtxorb_painter *painter = &worker->painter;
	size_t want = worker->link.cmds.max_piece;
	u8 piece[MTXORB_MAX_PIECE];
	size_t len;

	if (!worker->painting || worker->link.error) {
		mtxorb_begin_frame(worker);
		return;
	}

	mtxorb_tell_painter(worker);
	/* While the painter cannot yield, a setting may be waiting, so keep that short. */
	if (mtxorb_sends_single_steps(worker) || !mtxorb_paint_can_yield(painter))
		want = 1;

	len = mtxorb_paint_next(painter, piece, want);
	if (len)
		mtxorb_send_painted(worker, piece, len);
	else
		mtxorb_end_frame(worker);
}
