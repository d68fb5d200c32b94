// SPDX-License-Identifier: GPL-2.0
/* Starting, suspending, resuming and closing the worker. */

#include "worker.h"

/* A display that lost power with the machine may take this long to listen again. */
#define POWER_UP_MS	500

/**
 * mtxorb_worker_start() - let the worker paint and send settings
 * @worker: a worker whose display is identified
 * @screen: what to show, from the first flush or change on
 * @screen_lock: guards @screen
 *
 * Context: Process context.
 */
void mtxorb_worker_start(struct mtxorb_worker *worker, struct mtxorb_screen *screen,
			 struct mutex *screen_lock)
{
	/* The work may still be on its way out of the identification. */
	flush_delayed_work(&worker->work);

	mtxorb_paint_init(&worker->painter, &screen->panel, &worker->link.cmds);

	spin_lock_irq(&worker->lock);
	mtxorb_state_init(&worker->state, &worker->model, &worker->link.cmds,
			  mtxorb_link_is_i2c(&worker->link));
	worker->screen_lock = screen_lock;
	worker->screen = screen;
	worker->setup_pending = true;
	spin_unlock_irq(&worker->lock);
}

/**
 * mtxorb_worker_set_screen() - paint another screen from the next frame on
 * @worker: a started worker
 * @screen: a screen of the same size, which the same lock guards
 *
 * Context: Under the screen lock.
 */
void mtxorb_worker_set_screen(struct mtxorb_worker *worker, struct mtxorb_screen *screen)
{
	lockdep_assert_held(worker->screen_lock);

	spin_lock_irq(&worker->lock);
	worker->screen = screen;
	spin_unlock_irq(&worker->lock);
}

/**
 * mtxorb_worker_pause() - fail all waiters with EAGAIN, and start no further job
 * @worker: the worker
 *
 * This is the part of mtxorb_worker_suspend() that does not wait.
 *
 * Context: Process context. Does not sleep.
 */
void mtxorb_worker_pause(struct mtxorb_worker *worker)
{
	spin_lock_irq(&worker->lock);
	if (worker->run_state == MTXORB_RUNNING) {
		WRITE_ONCE(worker->run_state, MTXORB_SUSPENDED);
		mtxorb_worker_fail_waiters(worker, -EAGAIN);
	}
	spin_unlock_irq(&worker->lock);
}

/**
 * mtxorb_worker_suspend() - send what is pending, turn the backlight off, and leave the port
 * @worker: the worker
 *
 * A link that fails is no reason to keep the machine awake, so this cannot fail.
 *
 * Context: Process context. Waits for a running request.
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

/**
 * mtxorb_worker_resume() - set the display up again, at once and after a moment
 * @worker: a suspended worker
 *
 * Context: Process context.
 */
void mtxorb_worker_resume(struct mtxorb_worker *worker)
{
	spin_lock_irq(&worker->lock);
	if (worker->run_state == MTXORB_SUSPENDED) {
		WRITE_ONCE(worker->run_state, MTXORB_RUNNING);
		mtxorb_backlight_suspend(&worker->state, false, mtxorb_now(worker));
		worker->painting = false;
		worker->setup_pending = true;
		worker->verify_pending = true;
		worker->refresh_time = ktime_add_ms(mtxorb_now(worker), POWER_UP_MS);
		worker->retry_time = 0;
		worker->wake_time = KTIME_MAX;
		mtxorb_worker_kick(worker, 0);
	}
	spin_unlock_irq(&worker->lock);
}

/* Flushes while users are locked out. With @release, it sends the closing settings. */
static int mtxorb_closing_flush(struct mtxorb_worker *worker, bool release)
{
	struct mtxorb_request flush = { };

	spin_lock_irq(&worker->lock);
	if (worker->run_state != MTXORB_CLOSING || !worker->screen ||
	    (release && !mtxorb_state_release(&worker->state))) {
		spin_unlock_irq(&worker->lock);
		return -ENODEV;
	}

	worker->flush_now = true;
	mtxorb_request_add(worker, &flush, &worker->frame_flushes);
	spin_unlock_irq(&worker->lock);

	/* Every wait of the worker is bounded, and a killed holder should flush too. */
	wait_for_completion(&flush.done);
	return flush.result;
}

/**
 * mtxorb_worker_close() - send what is pending, if the port still can, and stop for good
 * @worker: the worker, in any state
 *
 * Context: Process context. The bus is not called after this returns.
 */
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

	mtxorb_worker_abort(worker);
	cancel_delayed_work_sync(&worker->work);
}
