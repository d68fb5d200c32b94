// SPDX-License-Identifier: GPL-2.0
/* Starting, suspending, resuming and closing the worker. */

#include <linux/device.h>

#include "worker.h"

/* A display that lost power with the machine may take this long to listen again. */
#define POWER_UP_MS	500
/*
 * Nothing will follow to mend a lost byte in the fans' last command. That spoils
 * this command and perhaps the next, so of three, one arrives.
 */
#define LAST_RESCUES	3

/* For a serial port, at any time after mtxorb_worker_init(). Does not sleep. */
void mtxorb_worker_receive(struct mtxorb_worker *worker, const u8 *buf, const u8 *damaged,
			   size_t len)
{
	mtxorb_port_count_received(&worker->link, buf, len);
	mtxorb_rx_receive(&worker->link, buf, damaged, len);
}

/*
 * Lets the worker of an identified display send settings, and paint @screen from
 * the first flush or change on. Its trace events get @name, which must outlive it.
 * @graphic is for mtxorb_paint_init().
 */
void mtxorb_worker_start(struct mtxorb_worker *worker, const char *name,
			 struct mtxorb_screen *screen, struct mutex *screen_lock,
			 struct mtxorb_graphic_state *graphic)
{
	/* Bytes may be arriving: an event that reads the pointer must find the text. */
	smp_store_release(&worker->link.trace_name, name);

	/* The work may still be on its way out of the identification. */
	flush_delayed_work(&worker->work);

	mtxorb_paint_init(&worker->painter, &screen->caps, &worker->link.cmds, graphic);

	spin_lock_irq(&worker->lock);
	mtxorb_state_init(&worker->state, &worker->model, &worker->link.cmds);
	worker->screen_lock = screen_lock;
	worker->screen = screen;
	worker->setup_pending = true;
	spin_unlock_irq(&worker->lock);

	mtxorb_keys_init(worker);
	mtxorb_set_resend_interval(worker, MTXORB_DEFAULT_RESEND_SECONDS);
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
 * Like mtxorb_flush(), but also for a closing worker, and it cannot be killed: the
 * holder of a port should flush even then. The caller has hurried the window, and
 * all other waits of the worker are bounded, so this takes a few seconds at most.
 */
static int mtxorb_last_flush(struct mtxorb_worker *worker)
{
	struct mtxorb_request flush = { };
	bool can_send;

	spin_lock_irq(&worker->lock);
	can_send = worker->screen && (worker->run_state == MTXORB_RUNNING ||
				      worker->run_state == MTXORB_CLOSING);
	if (can_send) {
		mtxorb_request_frame(worker);
		mtxorb_request_add(worker, &flush, &worker->flushes);
	}
	spin_unlock_irq(&worker->lock);
	if (!can_send)
		return -ENODEV;

	wait_for_completion(&flush.done);
	return flush.result;
}

/* Sends what is pending, with the watched fans at full speed, since nobody will control them. */
static int mtxorb_leave_display(struct mtxorb_worker *worker, const char *reason)
{
	unsigned int nr_flushes = 0;
	bool has_fans;
	int ret;

	mtxorb_window_hurry(&worker->link, true);

	do {
		spin_lock_irq(&worker->lock);
		has_fans = worker->run_state != MTXORB_GONE && mtxorb_rescue_fans(worker, reason);
		spin_unlock_irq(&worker->lock);

		ret = mtxorb_last_flush(worker);
		if (ret)
			return ret;
		nr_flushes++;
	} while (has_fans && nr_flushes < LAST_RESCUES);

	return 0;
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

	mtxorb_leave_display(worker, "the machine is going to sleep");
	mtxorb_worker_pause(worker);

	/* A close that has begun would go on using the port, so end it here. */
	if (mtxorb_is_closing(worker))
		mtxorb_worker_abort(worker);
	cancel_delayed_work_sync(&worker->work);
}

/* Sets the display up again, at once and after a moment. */
void mtxorb_worker_resume(struct mtxorb_worker *worker)
{
	mtxorb_page_is_hidden(worker);

	spin_lock_irq(&worker->lock);
	if (worker->run_state == MTXORB_SUSPENDED) {
		WRITE_ONCE(worker->run_state, MTXORB_RUNNING);
		mtxorb_window_hurry(&worker->link, false);
		mtxorb_backlight_suspend(&worker->state, false, mtxorb_now(worker));
		worker->painting = false;
		worker->setup_pending = true;
		worker->recovery.verify_pending = true;
		mtxorb_keys_drop_unseen(worker);
		worker->late_setup_time = ktime_add_ms(mtxorb_now(worker), POWER_UP_MS);
		worker->retry_time = 0;
		worker->wake_time = KTIME_MAX;
		worker->parked = true;
		mtxorb_worker_kick(worker, 0);
	}
	spin_unlock_irq(&worker->lock);
}

/* Undoes the modes that would confuse the display's next user. */
static void mtxorb_release_modes(struct mtxorb_worker *worker)
{
	bool has_changes;

	spin_lock_irq(&worker->lock);
	mtxorb_state_release(&worker->state);
	has_changes = mtxorb_state_has_dirty(&worker->state);
	spin_unlock_irq(&worker->lock);

	if (has_changes)
		mtxorb_last_flush(worker);
}

static void mtxorb_note_stranded_fans(struct mtxorb_worker *worker)
{
	unsigned long fans = mtxorb_fans_watched(&worker->state);

	worker->stranded_fans |= fans;
	if (fans)
		dev_warn(worker->dev, "the port has gone, so fan_watchdog cannot reach the fans: they keep their duty until the module is attached again\n");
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

	/* The text must go out while flow control is still on, so the modes come second. */
	if (mtxorb_leave_display(worker, "the driver is leaving the module"))
		mtxorb_note_stranded_fans(worker);
	else
		mtxorb_release_modes(worker);
	mtxorb_set_fan_watchdog(worker, 0);

	mtxorb_worker_abort(worker);
	cancel_delayed_work_sync(&worker->work);
	mtxorb_port_release(&worker->link);
	if (worker->screen)
		mtxorb_keys_stop(worker);
}

/* Returns the queue that is woken when the display goes. Its users may wake it for more. */
wait_queue_head_t *mtxorb_worker_waitq(struct mtxorb_worker *worker)
{
	return &worker->waitq;
}
