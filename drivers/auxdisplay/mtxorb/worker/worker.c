// SPDX-License-Identifier: GPL-2.0
/*
 * The worker, which alone uses the wire. Whenever the line has room, it picks
 * one job: the dirty settings, one request, or one piece of text. These take
 * turns, so a GPIO write passes the rest of a frame. It paints one snapshot of
 * the screen to the end before it takes the next, so every row keeps moving
 * however fast the writers are.
 *
 * Every fault has the same recovery, the setup in setup.c. Only a NAK on I2C is
 * too common for that, and costs just the last few bytes.
 */

#include <linux/device.h>
#include <linux/jiffies.h>
#include <linux/minmax.h>
#include <linux/sched.h>

#include "worker.h"

/* A line with more NAKs than this is too bad to finish a frame. */
#define MAX_NAKS_PER_FRAME	500

#define BACKOFF_MIN_MS		100U
#define BACKOFF_MAX_MS		2000U

/* A job that fails leaves the errno in the link, where mtxorb_run_job() finds it. */
static void mtxorb_settings_job(struct mtxorb_worker *worker)
{
	struct mtxorb_values values;
	bool flush;

	spin_lock_irq(&worker->lock);
	list_splice_tail_init(&worker->settings_flushes, &worker->active_flushes);
	flush = !list_empty(&worker->active_flushes) || worker->state.settings.pending;
	values = worker->state.settings.wanted;
	spin_unlock_irq(&worker->lock);

	if (mtxorb_send_settings(worker) || !flush || mtxorb_link_drain(&worker->link))
		return;

	spin_lock_irq(&worker->lock);
	mtxorb_settings_confirm(&worker->state.settings, &values);
	mtxorb_request_complete_all(&worker->active_flushes, 0);
	spin_unlock_irq(&worker->lock);
}

static void mtxorb_request_job(struct mtxorb_worker *worker, struct mtxorb_request *request)
{
	struct mtxorb_link *link = &worker->link;
	bool nvm = request->flags & MTXORB_REQUEST_NVM;
	unsigned long sent = link->counters.tx_bytes;
	int ret;

	link->nvm_allowed = nvm;
	ret = request->run(worker, request->context);
	link->nvm_allowed = false;

	if (link->counters.tx_bytes != sent)
		mtxorb_paint_interrupt(&worker->painter);
	/* A later transfer has worked, so the last setting has arrived. */
	if (!link->error && (link->counters.tx_bytes != sent || !link->unconfirmed))
		worker->last_setting = 0;

	spin_lock_irq(&worker->lock);
	/* The manuals do not say what saving does to the screen. */
	if (nvm) {
		worker->painting = false;
		worker->setup_pending = true;
	}
	mtxorb_request_complete(request, ret);
	spin_unlock_irq(&worker->lock);
}

static void mtxorb_begin_frame(struct mtxorb_worker *worker)
{
	bool restart;
	int ret;

	spin_lock_irq(&worker->lock);
	restart = worker->setup_pending;
	worker->setup_pending = false;
	worker->frame_pending = false;
	/* A flush ends the burst, however soon the next write comes. */
	if (worker->flush_now)
		worker->burst_end = 0;
	worker->flush_now = false;
	list_splice_tail_init(&worker->frame_flushes, &worker->painted_flushes);
	spin_unlock_irq(&worker->lock);

	ret = mtxorb_setup(worker, restart);
	if (ret == -EMEDIUMTYPE)
		mtxorb_worker_abort(worker);
	if (ret)
		return;

	mutex_lock(worker->screen_lock);
	mtxorb_paint_begin(&worker->painter, worker->screen);
	mutex_unlock(worker->screen_lock);
	worker->painting = true;
}

static void mtxorb_end_frame(struct mtxorb_worker *worker)
{
	worker->painting = false;
	worker->link.counters.frames++;

	/* Only the work adds to this list, so a racy look errs on the safe side. */
	if (!list_empty(&worker->painted_flushes)) {
		/* An escape sequence may have switched the backlight, and fsync() covers that. */
		if (mtxorb_send_settings(worker) || mtxorb_link_drain(&worker->link))
			return;

		spin_lock_irq(&worker->lock);
		mtxorb_request_complete_all(&worker->painted_flushes, 0);
		spin_unlock_irq(&worker->lock);
	}

	if (worker->backoff_ms)
		dev_info_ratelimited(worker->dev, "the link works again\n");
	worker->backoff_ms = 0;
	worker->nr_errors = 0;
}

static void mtxorb_text_job(struct mtxorb_worker *worker)
{
	u8 piece[MTXORB_PAINT_MIN_ROOM];
	size_t len, want = sizeof(piece);

	if (!worker->painting) {
		mtxorb_begin_frame(worker);
		return;
	}

	/*
	 * On I2C the link must know which command a NAK has cut. And while the
	 * painter cannot yield, a setting may be waiting.
	 */
	if (mtxorb_link_is_i2c(&worker->link) || !mtxorb_paint_can_yield(&worker->painter))
		want = 1;

	len = mtxorb_paint_next(&worker->painter, piece, want);
	if (!len)
		mtxorb_end_frame(worker);
	else if (!mtxorb_link_send_text(&worker->link, piece, len))
		worker->last_setting = 0;
}

static const char *mtxorb_error_hint(struct mtxorb_worker *worker, int err)
{
	if (err == -ECOMM)
		return "the port takes no bytes: turn its RTS/CTS and XON/XOFF flow control off";
	if (mtxorb_link_is_i2c(&worker->link))
		return "check power, wiring and address, which is half the manual's number";
	return "check the port and its cable";
}

static void mtxorb_back_off(struct mtxorb_worker *worker)
{
	struct mtxorb_link *link = &worker->link;

	if (!worker->backoff_ms)
		dev_err_ratelimited(worker->dev, "cannot send to %s (%pe): %s\n", link->name,
				    ERR_PTR(link->error), mtxorb_error_hint(worker, link->error));

	worker->backoff_ms = clamp(2 * worker->backoff_ms, BACKOFF_MIN_MS, BACKOFF_MAX_MS);
	worker->nr_errors = 0;
	link->nr_failures = 0;

	spin_lock_irq(&worker->lock);
	worker->setup_pending = true;
	worker->error = link->error;
	worker->retry_time = ktime_add_ms(mtxorb_now(worker), worker->backoff_ms);
	mtxorb_worker_fail_waiters(worker, link->error);
	spin_unlock_irq(&worker->lock);
}

/* The link is out of sync. The next job will be a setup, which mends that. */
static void mtxorb_link_failed(struct mtxorb_worker *worker)
{
	struct mtxorb_settings *settings = &worker->state.settings;
	struct mtxorb_link *link = &worker->link;

	worker->painting = false;

	spin_lock_irq(&worker->lock);
	/* An output's pin may belong to the keypad by now. */
	worker->last_setting &= settings->wanted.is_set | ~MTXORB_GPO_SETTINGS;
	mtxorb_settings_mark_dirty(settings, worker->last_setting & ~settings->dirty);
	worker->last_setting = 0;
	spin_unlock_irq(&worker->lock);

	if (!mtxorb_link_is_i2c(link) || link->nr_failures >= MTXORB_MAX_NAKS_IN_A_ROW ||
	    ++worker->nr_errors >= MAX_NAKS_PER_FRAME)
		mtxorb_back_off(worker);
}

/* Acts on the deadlines that have passed, and returns the next one. */
static ktime_t mtxorb_run_timers(struct mtxorb_worker *worker, ktime_t now)
{
	if (!ktime_before(now, worker->refresh_time)) {
		worker->setup_pending = true;
		worker->refresh_time = worker->refresh_interval ?
			ktime_add_ms(now, worker->refresh_interval * MSEC_PER_SEC) : KTIME_MAX;
	}

	return min(worker->refresh_time, mtxorb_backlight_tick(&worker->state, now));
}

static ktime_t mtxorb_job_due(struct mtxorb_worker *worker, enum mtxorb_job job)
{
	const struct mtxorb_settings *settings = &worker->state.settings;

	switch (job) {
	case MTXORB_JOB_SETTINGS:
		if (settings->dirty || settings->pending || !list_empty(&worker->active_flushes) ||
		    !list_empty(&worker->settings_flushes))
			return 0;
		return KTIME_MAX;
	case MTXORB_JOB_REQUEST:
		return list_empty(&worker->requests) ? worker->release_keys_time : 0;
	default:
		if (worker->painting || worker->flush_now || worker->repaint)
			return 0;
		if (!worker->frame_pending)
			return KTIME_MAX;
		return min(worker->burst_end,
			   ktime_add_us(worker->first_write, MTXORB_BURST_MAX_US));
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
	if (!worker->painting && (worker->setup_pending || worker->link.error))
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

static void mtxorb_run_job(struct mtxorb_worker *worker, enum mtxorb_job job,
			   struct mtxorb_request *request)
{
	if (job == MTXORB_JOB_SETTINGS) {
		mtxorb_settings_job(worker);
	} else if (job == MTXORB_JOB_TEXT) {
		mtxorb_text_job(worker);
	} else if (request) {
		mtxorb_request_job(worker, request);
	} else {
		mtxorb_keys_release(worker);
		mtxorb_paint_interrupt(&worker->painter);
	}

	worker->last_job = job;
	if (worker->link.error && worker->screen)
		mtxorb_link_failed(worker);
}

/* Returns whether the work should sleep until @next. Longer waits free its thread. */
static bool mtxorb_go_idle(struct mtxorb_worker *worker, ktime_t now, ktime_t next)
{
	if (next <= ktime_add_us(now, MTXORB_BURST_MAX_US)) {
		worker->wake_time = next;
		return true;
	}

	worker->wake_time = KTIME_MAX;
	if (next != KTIME_MAX)
		queue_delayed_work(worker->wq, &worker->work,
				   msecs_to_jiffies(ktime_ms_delta(next, now)));
	return false;
}

static void mtxorb_work(struct work_struct *work)
{
	struct mtxorb_worker *worker = container_of(work, struct mtxorb_worker, work.work);

	/* The job is picked as late as possible, so that it is the most urgent one. */
	while (!mtxorb_link_wait_ready(&worker->link)) {
		struct mtxorb_request *request = NULL;
		ktime_t now = mtxorb_now(worker), next;
		enum mtxorb_job job;
		bool sleep = false;

		spin_lock_irq(&worker->lock);
		worker->wake_time = 0;
		job = mtxorb_pick_job(worker, now, &next);
		if (job == MTXORB_JOB_NONE) {
			sleep = mtxorb_go_idle(worker, now, next);
		} else if (job == MTXORB_JOB_REQUEST && !list_empty(&worker->requests)) {
			request = list_first_entry(&worker->requests, struct mtxorb_request, node);
			list_del_init(&request->node);
		}
		spin_unlock_irq(&worker->lock);

		if (job != MTXORB_JOB_NONE)
			mtxorb_run_job(worker, job, request);
		else if (sleep)
			mtxorb_clock_sleep(&worker->link.clock, next);
		else
			return;
		cond_resched();
	}
}

/**
 * mtxorb_worker_init() - prepare a worker that can run mtxorb_identify()
 * @worker: the worker, filled with zeroes except for its initialised link
 * @dev: the device that its messages name
 * @wq: a workqueue that is not freezable, since a suspend waits for the worker
 *
 * Context: Process context.
 */
void mtxorb_worker_init(struct mtxorb_worker *worker, struct device *dev,
			struct workqueue_struct *wq)
{
	worker->dev = dev;
	worker->wq = wq;
	spin_lock_init(&worker->lock);
	INIT_LIST_HEAD(&worker->requests);
	INIT_LIST_HEAD(&worker->settings_flushes);
	INIT_LIST_HEAD(&worker->frame_flushes);
	INIT_LIST_HEAD(&worker->active_flushes);
	INIT_LIST_HEAD(&worker->painted_flushes);
	INIT_DELAYED_WORK(&worker->work, mtxorb_work);
	init_waitqueue_head(&worker->gone);
	worker->refresh_time = KTIME_MAX;
	worker->wake_time = KTIME_MAX;
	worker->release_keys_time = KTIME_MAX;
}
