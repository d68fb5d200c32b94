// SPDX-License-Identifier: GPL-2.0
/*
 * The worker, which alone uses the wire. Whenever the line has room, it picks
 * one job: the dirty settings, one request, a poll of the keypad, or one piece of
 * text. These take turns, so a GPIO write passes the rest of a frame. It paints
 * one snapshot of the screen to the end before it takes the next, so every row
 * keeps moving however fast the writers are.
 *
 * A job that fails leaves the errno in the link, and the next job mends that.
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
	mutex_unlock(worker->screen_lock);
	worker->painting = true;
}

static void mtxorb_end_frame(struct mtxorb_worker *worker)
{
	worker->painting = false;
	worker->link.counters.frames++;
	worker->link.marker_ms = max(worker->link.marker_ms / 2, MTXORB_MARKER_LOST_MS);

	/* Only the work adds to this list, so a racy look errs on the safe side. */
	if (!list_empty(&worker->painted_flushes)) {
		/* An escape sequence may have switched the backlight, and fsync() covers that. */
		if (mtxorb_send_settings(worker) || mtxorb_link_drain(&worker->link))
			return;

		spin_lock_irq(&worker->lock);
		mtxorb_request_complete_all(&worker->painted_flushes, 0);
		spin_unlock_irq(&worker->lock);
	}

	if (worker->recovery.backoff_ms)
		dev_info_ratelimited(worker->dev, "the link works again\n");
	worker->recovery.backoff_ms = 0;
	worker->recovery.nr_errors = 0;
}

static void mtxorb_text_job(struct mtxorb_worker *worker)
{
	struct mtxorb_painter *painter = &worker->painter;
	struct mtxorb_link *link = &worker->link;
	/* On I2C, or within a bitmap, the link must know which command a failure has cut. */
	bool one_step = mtxorb_link_is_i2c(link) || link->cmds.window;
	u8 piece[MTXORB_MAX_PIECE];
	size_t len;

	if (!worker->painting || link->error) {
		mtxorb_begin_frame(worker);
		return;
	}

	/* While the painter cannot yield, a setting may be waiting. */
	mtxorb_tell_painter(worker);
	len = mtxorb_paint_next(painter, piece, one_step || !mtxorb_paint_can_yield(painter) ?
						1 : link->cmds.max_piece);
	if (!len) {
		mtxorb_end_frame(worker);
		return;
	}

	if (mtxorb_link_send_piece(link, one_step ? painter->last_cmd : MTXORB_NR_CMDS, piece, len))
		return;

	spin_lock_irq(&worker->lock);
	worker->state.unconfirmed = 0;
	spin_unlock_irq(&worker->lock);
}

static const char *mtxorb_error_hint(struct mtxorb_worker *worker, int err)
{
	if (err == -ECOMM)
		return "the port takes no bytes: turn its RTS/CTS and XON/XOFF flow control off";
	if (worker->link.marker_lost)
		return "the module has stopped answering: check its power and its cable";
	if (mtxorb_link_is_i2c(&worker->link))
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
	if (!ktime_before(now, worker->refresh.time)) {
		worker->setup_pending = true;
		worker->refresh.time = worker->refresh.seconds ?
			ktime_add_ms(now, worker->refresh.seconds * MSEC_PER_SEC) : KTIME_MAX;
	}

	return min3(worker->refresh.time, mtxorb_backlight_tick(&worker->state, now),
		    mtxorb_watch_fans(worker, now));
}

static ktime_t mtxorb_job_due(struct mtxorb_worker *worker, enum mtxorb_job job)
{
	switch (job) {
	case MTXORB_JOB_SETTINGS:
		return worker->state.dirty ? 0 : KTIME_MAX;
	case MTXORB_JOB_REQUEST:
		return list_empty(&worker->requests) ? KTIME_MAX : 0;
	case MTXORB_JOB_POLL:
		if (worker->state.dirty & BIT(MTXORB_SET_CLEAR_KEYS))
			return KTIME_MAX;
		if (mtxorb_link_is_i2c(&worker->link) && !mtxorb_keys_need_polls(worker))
			return KTIME_MAX;
		return worker->poll.time;
	default:
		if (worker->painting || worker->burst.flush || worker->recovery.repaint)
			return 0;
		if (!worker->burst.pending)
			return KTIME_MAX;
		return min(worker->burst.end,
			   ktime_add_us(worker->burst.first, MTXORB_BURST_MAX_US));
	}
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

	/* A frame starts with the setup, if one is due. Nothing may go ahead of that. */
	if (worker->link.error || (!worker->painting && worker->setup_pending))
		return MTXORB_JOB_TEXT;

	if (worker->recovery.nr_errors >= MAX_SHARED_NAKS)
		return MTXORB_JOB_TEXT;

	if (worker->painting && !mtxorb_paint_can_yield(&worker->painter))
		return MTXORB_JOB_TEXT;

	for (i = 1; i <= MTXORB_JOB_NONE; i++) {
		enum mtxorb_job job = (worker->last_job + i) % MTXORB_JOB_NONE;
		ktime_t due = mtxorb_job_due(worker, job);

		if (!ktime_after(due, now))
			return job;
		*next = min(*next, due);
	}
	return MTXORB_JOB_NONE;
}

static void mtxorb_run_job(struct mtxorb_worker *worker, enum mtxorb_job job)
{
	if (job == MTXORB_JOB_SETTINGS)
		mtxorb_send_settings(worker);
	else if (job == MTXORB_JOB_REQUEST)
		mtxorb_request_job(worker);
	else if (job == MTXORB_JOB_POLL)
		mtxorb_poll_job(worker);
	else
		mtxorb_text_job(worker);

	worker->last_job = job;
	if (worker->link.error && worker->screen && !READ_ONCE(worker->link.aborted) &&
	    !mtxorb_error_may_pass(worker))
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
	while (!mtxorb_link_wait_ready(&worker->link)) {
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
			mtxorb_run_job(worker, job);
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
	mtxorb_link_init(&worker->link, port_name, ops, port);
	worker->dev = dev;
	worker->wq = wq;
	spin_lock_init(&worker->lock);
	INIT_LIST_HEAD(&worker->requests);
	INIT_LIST_HEAD(&worker->running);
	INIT_LIST_HEAD(&worker->flushes);
	INIT_LIST_HEAD(&worker->painted_flushes);
	INIT_DELAYED_WORK(&worker->work, mtxorb_work);
	init_waitqueue_head(&worker->waitq);
	worker->refresh.time = KTIME_MAX;
	worker->poll.time = mtxorb_link_is_i2c(&worker->link) ? 0 : KTIME_MAX;
	worker->wake_time = KTIME_MAX;
	worker->parked = true;
}
