// SPDX-License-Identifier: GPL-2.0
/*
 * The worker, which alone uses the wire. Whenever the line has room, it picks one
 * job. The kinds of job take turns, so a GPIO write passes the rest of a frame:
 *
 *	SETTINGS	those that have changed with nobody waiting (settings.c)
 *	REQUEST		one function that a caller waits for (queue.c)
 *	POLL		the keys that wait in the display (poll.c)
 *	FRAME		one piece of the screen (frame.c)
 *	RESEND		a few bytes of sending everything again (resend.c)
 *
 * A job that fails just ends, and leaves the errno in the link. If the error may pass,
 * the next job is a FRAME, which begins by mending the link (setup.c). If not, every
 * waiter gets the errno, and the worker "backs off": it tries again after a pause.
 */

#include <linux/device.h>
#include <linux/jiffies.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "worker.h"

/* A NAK in another job can cost the whole frame. After so many, the frame goes alone. */
#define MAX_SHARED_NAKS		16

#define BACKOFF_MIN_MS		100U
#define BACKOFF_MAX_MS		2000U

static noinline_for_stack void mtxorb_request_job(struct mtxorb_worker *worker)
{
	u8 context[MTXORB_REQUEST_MAX_SIZE] __aligned(sizeof(u64));
	int (*run)(struct mtxorb_worker *worker, void *context);
	struct mtxorb_link *link = &worker->link;
	struct mtxorb_request *request;
	int ret;

	/* A caller that is killed takes its request off the list, at any moment. */
	spin_lock_irq(&worker->lock);
	request = list_first_entry_or_null(&worker->running, struct mtxorb_request, node);
	if (!request)
		goto out_unlock;
	run = request->run;
	memcpy(context, request->context, request->size);
	link->nvm_allowed = request->flags & MTXORB_REQUEST_NVM;
	spin_unlock_irq(&worker->lock);

	ret = run(worker, context);

	spin_lock_irq(&worker->lock);
	/* The manuals do not say what saving does to the screen. */
	if (link->nvm_allowed) {
		worker->painting = false;
		worker->setup_pending = true;
	}
	link->nvm_allowed = false;

	if (!list_empty(&worker->running)) {
		memcpy(request->context, context, request->size);
		mtxorb_request_complete(request, ret);
	}
out_unlock:
	spin_unlock_irq(&worker->lock);
}

static const char *mtxorb_error_hint(struct mtxorb_worker *worker, int err)
{
	if (err == -ECOMM)
		return "the port takes no bytes: turn its RTS/CTS and XON/XOFF flow control off";
	if (mtxorb_window_is_overdue(&worker->link))
		return "the module has stopped answering: check its power and its cable";
	if (worker->link.is_i2c)
		return "check power, wiring and address, which is half the manual's number";
	return "check the port and its cable";
}

static void mtxorb_back_off(struct mtxorb_worker *worker)
{
	struct mtxorb_recovery *recovery = &worker->recovery;
	struct mtxorb_link *link = &worker->link;

	if (!recovery->backoff_ms)
		dev_err_ratelimited(worker->dev, "cannot send to %s (%pe): %s\n", link->name,
				    ERR_PTR(link->error), mtxorb_error_hint(worker, link->error));

	recovery->backoff_ms = clamp(2 * recovery->backoff_ms, BACKOFF_MIN_MS, BACKOFF_MAX_MS);
	recovery->nr_errors = 0;
	link->nr_failures = 0;
	mtxorb_page_is_hidden(worker);

	spin_lock_irq(&worker->lock);
	worker->setup_pending = true;
	worker->error = link->error;
	worker->retry_time = ktime_add_ms(mtxorb_now(worker), recovery->backoff_ms);
	mtxorb_worker_fail_waiters(worker, link->error);
	mtxorb_keys_drop_unseen(worker);
	spin_unlock_irq(&worker->lock);
}

/* Acts on the deadlines that have passed, and returns the next one. */
static ktime_t mtxorb_run_timers(struct mtxorb_worker *worker, ktime_t now)
{
	if (!ktime_before(now, worker->late_setup_time)) {
		worker->setup_pending = true;
		worker->late_setup_time = KTIME_MAX;
	}

	return min3(worker->late_setup_time, mtxorb_backlight_tick(&worker->state, now),
		    mtxorb_watch_fans(worker, now));
}

static ktime_t mtxorb_poll_due(struct mtxorb_worker *worker)
{
	/* The keys that wait now are to be dropped, and not delivered. */
	if (mtxorb_state_is_dirty(&worker->state, MTXORB_SET_CLEAR_KEYS))
		return KTIME_MAX;
	if (worker->link.is_i2c && !mtxorb_keys_need_polls(worker))
		return KTIME_MAX;
	return worker->poll.time;
}

/* Returns when there is next something for @job to do: 0 for now, KTIME_MAX for never. */
static ktime_t mtxorb_job_due(struct mtxorb_worker *worker, enum mtxorb_job job)
{
	switch (job) {
	case MTXORB_JOB_SETTINGS:
		return mtxorb_state_has_dirty(&worker->state) ? 0 : KTIME_MAX;
	case MTXORB_JOB_REQUEST:
		return list_empty(&worker->requests) ? KTIME_MAX : 0;
	case MTXORB_JOB_POLL:
		return mtxorb_poll_due(worker);
	case MTXORB_JOB_FRAME:
		return mtxorb_resend_holds_frames(worker) ? KTIME_MAX : mtxorb_frame_due(worker);
	default:
		return mtxorb_resend_due(worker);
	}
}

/* Tells whether the frame goes ahead of the other jobs, and does not take turns. */
static bool mtxorb_frame_comes_first(struct mtxorb_worker *worker)
{
	/* A frame begins with mending the link, and with the setup if one is due. */
	if (worker->link.error || (!worker->painting && worker->setup_pending))
		return true;

	if (worker->recovery.nr_errors >= MAX_SHARED_NAKS)
		return true;

	return worker->painting && !mtxorb_paint_can_yield(&worker->painter);
}

/* Returns the job to run now, or else MTXORB_JOB_NONE and in @next when to look again. */
static enum mtxorb_job mtxorb_pick_job(struct mtxorb_worker *worker, ktime_t now, ktime_t *next)
{
	unsigned int i;

	lockdep_assert_held(&worker->lock);

	*next = KTIME_MAX;
	if (worker->run_state == MTXORB_SUSPENDED || worker->run_state == MTXORB_GONE)
		return MTXORB_JOB_NONE;

	/* Until the model is known, there is nothing to do but identify it. */
	if (!worker->screen)
		return list_empty(&worker->requests) ? MTXORB_JOB_NONE : MTXORB_JOB_REQUEST;

	if (ktime_before(now, worker->retry_time)) {
		*next = worker->retry_time;
		return MTXORB_JOB_NONE;
	}
	worker->retry_time = 0;
	*next = mtxorb_run_timers(worker, now);

	if (mtxorb_frame_comes_first(worker))
		return MTXORB_JOB_FRAME;

	for (i = 1; i <= MTXORB_NR_JOBS; i++) {
		enum mtxorb_job job = (worker->last_job + i) % MTXORB_NR_JOBS;
		ktime_t due = mtxorb_job_due(worker, job);

		if (!ktime_after(due, now))
			return job;
		*next = min(*next, due);
	}
	return MTXORB_JOB_NONE;
}

static void mtxorb_run_job(struct mtxorb_worker *worker, enum mtxorb_job job, ktime_t now)
{
	/* Only the resending may ask for this. */
	worker->link.in_bulk = false;

	switch (job) {
	case MTXORB_JOB_SETTINGS:
		mtxorb_send_settings(worker);
		break;
	case MTXORB_JOB_REQUEST:
		mtxorb_request_job(worker);
		break;
	case MTXORB_JOB_POLL:
		mtxorb_poll_job(worker);
		break;
	case MTXORB_JOB_FRAME:
		mtxorb_frame_job(worker);
		break;
	default:
		mtxorb_resend_job(worker);
		break;
	}

	worker->last_job = job;
	if (job != MTXORB_JOB_RESEND)
		worker->last_use_time = now;

	/* While the display is being identified, that request deals with the link's errors. */
	if (!worker->link.error || !worker->screen || READ_ONCE(worker->link.aborted))
		return;
	if (!mtxorb_error_may_pass(worker))
		mtxorb_back_off(worker);
}

/* Returns whether the work should sleep until @next. Longer waits free its thread. */
static bool mtxorb_go_idle(struct mtxorb_worker *worker, ktime_t now, ktime_t next)
{
	worker->wake_time = next;
	worker->parked = next > ktime_add_us(now, MTXORB_BURST_MAX_US);
	if (worker->parked && next != KTIME_MAX)
		mod_delayed_work(worker->wq, &worker->work,
				 msecs_to_jiffies(ktime_ms_delta(next, now)));
	return !worker->parked;
}

static void mtxorb_work(struct work_struct *work)
{
	struct mtxorb_worker *worker = container_of(work, struct mtxorb_worker, work.work);

	/* The job is picked as late as possible, so that it is the most urgent one. */
	while (!mtxorb_port_wait_ready(&worker->link)) {
		ktime_t now = mtxorb_now(worker), next;
		enum mtxorb_job job;
		bool sleep = false;

		spin_lock_irq(&worker->lock);
		worker->wake_time = 0;
		worker->parked = false;
		job = mtxorb_pick_job(worker, now, &next);
		if (job == MTXORB_JOB_NONE)
			sleep = mtxorb_go_idle(worker, now, next);
		else if (job == MTXORB_JOB_REQUEST)
			list_move(worker->requests.next, &worker->running);
		spin_unlock_irq(&worker->lock);

		if (job != MTXORB_JOB_NONE)
			mtxorb_run_job(worker, job, now);
		else if (sleep)
			mtxorb_clock_sleep(&worker->link.clock, next);
		else
			return;
		cond_resched();
	}
}

/* For a worker that is filled with zeroes. A suspend waits for @wq, so that must not freeze. */
void mtxorb_worker_init(struct mtxorb_worker *worker, struct device *dev,
			struct workqueue_struct *wq, const char *port_name,
			const struct mtxorb_bus_ops *ops, void *port)
{
	mtxorb_port_init(&worker->link, port_name, ops, port);
	mtxorb_window_init(&worker->link);
	worker->dev = dev;
	worker->wq = wq;
	spin_lock_init(&worker->lock);
	INIT_LIST_HEAD(&worker->requests);
	INIT_LIST_HEAD(&worker->running);
	INIT_LIST_HEAD(&worker->flushes);
	INIT_LIST_HEAD(&worker->painted_flushes);
	INIT_DELAYED_WORK(&worker->work, mtxorb_work);
	init_waitqueue_head(&worker->waitq);
	worker->late_setup_time = KTIME_MAX;
	worker->resend.start_time = KTIME_MAX;
	worker->poll.time = worker->link.is_i2c ? 0 : KTIME_MAX;
	worker->wake_time = KTIME_MAX;
	worker->parked = true;
}
