// SPDX-License-Identifier: GPL-2.0
/* Starting, suspending, resuming and closing the worker. */

#include <linux/device.h>

#include "worker.h"

/* A display that lost power with the machine may take this long to listen again. */
#define POWER_UP_MS	500

/* For a serial port, at any time after mtxorb_worker_init(). Does not sleep. */
void mtxorb_worker_receive(struct mtxorb_worker *worker, const u8 *buf, const u8 *damaged,
			   size_t len)
{
	mtxorb_link_count_received(&worker->link, buf, len);
	mtxorb_rx_receive(&worker->link, buf, damaged, len);
}

/*
 * Lets the worker of an identified display send settings, and paint @screen from
 * the first flush or change on. Its trace events get @name, which must outlive it.
 */
void mtxorb_worker_start(struct mtxorb_worker *worker, const char *name,
			 struct mtxorb_screen *screen, struct mutex *screen_lock)
{
	/* Bytes may be arriving: an event that reads the pointer must find the text. */
	smp_store_release(&worker->link.trace_name, name);

	/* The work may still be on its way out of the identification. */
	flush_delayed_work(&worker->work);

	mtxorb_paint_init(&worker->painter, &screen->caps, &worker->link.cmds);

	spin_lock_irq(&worker->lock);
	mtxorb_state_init(&worker->state, &worker->model, &worker->link.cmds);
	worker->screen_lock = screen_lock;
	worker->screen = screen;
	worker->setup_pending = true;
	spin_unlock_irq(&worker->lock);

	mtxorb_keys_init(worker);
}

/* Paints another screen of the same size, under the same lock, from the next frame on. */
void mtxorb_worker_set_screen(struct mtxorb_worker *worker, struct mtxorb_screen *screen)
{
	lockdep_assert_held(worker->screen_lock);

	spin_lock_irq(&worker->lock);
	worker->screen = screen;
	spin_unlock_irq(&worker->lock);
}

/* The part of a suspend that does not wait: fails all waiters, and starts no further job. */
void mtxorb_worker_pause(struct mtxorb_worker *worker)
{
	spin_lock_irq(&worker->lock);
	if (worker->run_state == MTXORB_RUNNING) {
		WRITE_ONCE(worker->run_state, MTXORB_SUSPENDED);
		mtxorb_worker_fail_waiters(worker, -EAGAIN);
	}
	spin_unlock_irq(&worker->lock);
}

/*
 * Sends what is pending, turns the backlight off, waits for a running request, and
 * leaves the port. A link that fails is no reason to keep the machine awake.
 */
void mtxorb_worker_suspend(struct mtxorb_worker *worker)
{
	spin_lock_irq(&worker->lock);
	mtxorb_backlight_suspend(&worker->state, true, mtxorb_now(worker));
	spin_unlock_irq(&worker->lock);

	mtxorb_flush(worker);
	mtxorb_worker_pause(worker);

	/* A close that has begun would go on using the port, so end it here. */
	if (mtxorb_is_closing(worker))
		mtxorb_worker_abort(worker);
	cancel_delayed_work_sync(&worker->work);
}

/* Sets the display up again, at once and after a moment. */
void mtxorb_worker_resume(struct mtxorb_worker *worker)
{
	spin_lock_irq(&worker->lock);
	if (worker->run_state == MTXORB_SUSPENDED) {
		WRITE_ONCE(worker->run_state, MTXORB_RUNNING);
		mtxorb_backlight_suspend(&worker->state, false, mtxorb_now(worker));
		worker->painting = false;
		worker->setup_pending = true;
		worker->recovery.verify_pending = true;
		mtxorb_keys_drop_unseen(worker);
		worker->refresh.time = ktime_add_ms(mtxorb_now(worker), POWER_UP_MS);
		worker->retry_time = 0;
		worker->wake_time = KTIME_MAX;
		worker->parked = true;
		mtxorb_worker_kick(worker, 0);
	}
	spin_unlock_irq(&worker->lock);
}

/* Flushes while users are locked out. With @release, it sends the closing settings. */
static int mtxorb_closing_flush(struct mtxorb_worker *worker, bool release)
{
	struct mtxorb_request flush = { };

	spin_lock_irq(&worker->lock);
	if (worker->screen && release)
		mtxorb_state_release(&worker->state);
	if (worker->run_state != MTXORB_CLOSING || !worker->screen ||
	    (release && !worker->state.dirty)) {
		spin_unlock_irq(&worker->lock);
		return -ENODEV;
	}

	worker->burst.flush = true;
	mtxorb_request_add(worker, &flush, &worker->flushes);
	spin_unlock_irq(&worker->lock);

	/* Every wait of the worker is bounded, and a killed holder should flush too. */
	wait_for_completion(&flush.done);
	return flush.result;
}

/* Sends what is pending, if the port still can, and never calls the bus again. In any state. */
void mtxorb_worker_close(struct mtxorb_worker *worker)
{
	spin_lock_irq(&worker->lock);
	if (worker->run_state == MTXORB_RUNNING) {
		WRITE_ONCE(worker->run_state, MTXORB_CLOSING);
		mtxorb_request_complete_all(&worker->requests, -ENODEV);
	}
	spin_unlock_irq(&worker->lock);

	/* The text must go out while flow control is still on. */
	if (!mtxorb_closing_flush(worker, false))
		mtxorb_closing_flush(worker, true);
	else if (worker->state.fan_watchdog)
		dev_warn(worker->dev, "the port has gone, so fan_watchdog cannot reach the fans: they keep their duty\n");
	mtxorb_set_fan_watchdog(worker, 0);

	mtxorb_worker_abort(worker);
	cancel_delayed_work_sync(&worker->work);
	if (worker->screen)
		mtxorb_keys_stop(worker);
}

/* Returns the queue that is woken when the display goes. Its users may wake it for more. */
wait_queue_head_t *mtxorb_worker_waitq(struct mtxorb_worker *worker)
{
	return &worker->waitq;
}
