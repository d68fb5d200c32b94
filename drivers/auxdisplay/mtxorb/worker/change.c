// SPDX-License-Identifier: GPL-2.0
/* Changes what the display should be like, and tells the worker. Only a flush waits for it. */

#include "worker.h"

/* Has the screen painted once this burst of writes is over. */
void mtxorb_screen_changed(struct mtxorb_worker *worker)
{
	ktime_t now;

	spin_lock_irq(&worker->lock);
	now = mtxorb_now(worker);
	if (!ktime_before(now, worker->burst.end))
		worker->burst.start = now;
	worker->burst.end = ktime_add_us(now, MTXORB_BURST_PAUSE_US);

	if (!worker->burst.pending) {
		worker->burst.pending = true;
		worker->burst.first = worker->burst.start;
		mtxorb_worker_kick(worker, 0);
	}
	spin_unlock_irq(&worker->lock);
}

/* Has a frame painted at once, even if nothing has changed. */
void mtxorb_request_frame(struct mtxorb_worker *worker)
{
	worker->burst.flush = true;
	mtxorb_worker_kick(worker, 0);
}

/* Ends the burst of writes, without waiting for the frame. */
void mtxorb_start_flush(struct mtxorb_worker *worker)
{
	spin_lock_irq(&worker->lock);
	if (worker->burst.pending)
		mtxorb_request_frame(worker);
	spin_unlock_irq(&worker->lock);
}

/* Waits until all that was changed before the call has left the port. */
int mtxorb_flush(struct mtxorb_worker *worker)
{
	struct mtxorb_request flush = { };
	int ret;

	spin_lock_irq(&worker->lock);
	ret = mtxorb_worker_status(worker);
	if (!ret) {
		mtxorb_request_frame(worker);
		mtxorb_request_add(worker, &flush, &worker->flushes);
	}
	spin_unlock_irq(&worker->lock);
	if (ret)
		return ret;

	return mtxorb_request_wait(worker, &flush);
}

/* Has the display set up from scratch, once the present frame is out. Any context. */
void mtxorb_refresh(struct mtxorb_worker *worker)
{
	unsigned long flags;

	spin_lock_irqsave(&worker->lock, flags);
	worker->setup_pending = true;
	mtxorb_worker_kick(worker, 0);
	spin_unlock_irqrestore(&worker->lock, flags);
}

/* Has everything sent again in the way that cannot be seen, starting no later than @when. */
void mtxorb_request_resend(struct mtxorb_worker *worker, ktime_t when)
{
	worker->resend.start_time = min(worker->resend.start_time, when);
	mtxorb_worker_kick(worker, when);
}

/* For a setting that cannot be refused. Any context. A closing worker ignores it. */
void mtxorb_set_nowait(struct mtxorb_worker *worker, enum mtxorb_setting setting, u8 value)
{
	unsigned long flags;

	spin_lock_irqsave(&worker->lock, flags);
	if (!mtxorb_is_closing(worker)) {
		mtxorb_state_write(&worker->state, setting, value, mtxorb_now(worker));
		mtxorb_worker_kick(worker, 0);
	}
	spin_unlock_irqrestore(&worker->lock, flags);
}

/* The same for an indicator's LED */
void mtxorb_set_indicator(struct mtxorb_worker *worker, unsigned int led, bool lit)
{
	unsigned long flags;

	spin_lock_irqsave(&worker->lock, flags);
	if (!mtxorb_is_closing(worker)) {
		mtxorb_indicator_write(&worker->state, led, lit);
		mtxorb_worker_kick(worker, 0);
	}
	spin_unlock_irqrestore(&worker->lock, flags);
}

void mtxorb_flash_backlight(struct mtxorb_worker *worker)
{
	spin_lock_irq(&worker->lock);
	mtxorb_backlight_flash(&worker->state, mtxorb_now(worker), MTXORB_FLASH_MS);
	mtxorb_worker_kick(worker, 0);
	spin_unlock_irq(&worker->lock);
}

/* Restarts the backlight's timeout, if it has one. Any context. */
void mtxorb_wake_backlight(struct mtxorb_worker *worker)
{
	unsigned long flags;

	spin_lock_irqsave(&worker->lock, flags);
	mtxorb_backlight_restart_timeout(&worker->state, mtxorb_now(worker));
	if (mtxorb_state_has_dirty(&worker->state))
		mtxorb_worker_kick(worker, 0);
	spin_unlock_irqrestore(&worker->lock, flags);
}

/* Reserves an output for a GPIO line, or frees it. -EBUSY means that its pin serves the keypad. */
int mtxorb_request_output(struct mtxorb_worker *worker, unsigned int output, bool request)
{
	int ret = -ENODEV;

	spin_lock_irq(&worker->lock);
	if (!mtxorb_is_closing(worker))
		ret = mtxorb_outputs_request(&worker->state, output, request);
	spin_unlock_irq(&worker->lock);
	return ret;
}
