// SPDX-License-Identifier: GPL-2.0
/*
 * Everyone who waits for the display waits here, with a request on the stack.
 * So a back-off, a suspend and a removal each reach all waiters through
 * mtxorb_worker_fail_waiters().
 */

#include <linux/sched.h>

#include "worker.h"

/* Makes the work look for a job at @when, or sooner. */
void mtxorb_worker_kick(struct mtxorb_worker *worker, ktime_t when)
{
	lockdep_assert_held(&worker->lock);

	if (when >= worker->wake_time || worker->run_state == MTXORB_SUSPENDED ||
	    worker->run_state == MTXORB_GONE)
		return;

	if (worker->parked)
		mod_delayed_work(worker->wq, &worker->work, 0);
	else
		mtxorb_clock_wake(&worker->link.clock);
	worker->wake_time = 0;
	worker->parked = false;
}

/* Returns 0 if users may wait for the display, or else the errno for them. */
int mtxorb_worker_status(const struct mtxorb_worker *worker)
{
	lockdep_assert_held(&worker->lock);

	if (worker->run_state == MTXORB_SUSPENDED)
		return -EAGAIN;
	return worker->run_state == MTXORB_RUNNING ? 0 : -ENODEV;
}

/* Queues @request on one of the worker's lists. */
void mtxorb_request_add(struct mtxorb_worker *worker, struct mtxorb_request *request,
			struct list_head *list)
{
	init_completion(&request->done);
	list_add_tail(&request->node, list);

	/* Someone waits, so try the link again now. */
	worker->retry_time = 0;
	mtxorb_worker_kick(worker, 0);
}

/* The request may be gone when the worker's lock is dropped. */
void mtxorb_request_complete(struct mtxorb_request *request, int result)
{
	list_del_init(&request->node);
	request->result = result;
	complete(&request->done);
}

void mtxorb_request_complete_all(struct list_head *list, int result)
{
	struct mtxorb_request *request, *next;

	list_for_each_entry_safe(request, next, list, node)
		mtxorb_request_complete(request, result);
}

/* A killed caller takes its request back. One that is running goes on without it. */
int mtxorb_request_wait(struct mtxorb_worker *worker, struct mtxorb_request *request)
{
	if (!wait_for_completion_killable(&request->done))
		return request->result;

	spin_lock_irq(&worker->lock);
	if (!list_empty(&request->node))
		mtxorb_request_complete(request, -EINTR);
	spin_unlock_irq(&worker->lock);
	return request->result;
}

/* Has the worker call @run, and returns its result or the reason why there is none. */
int mtxorb_request_run(struct mtxorb_worker *worker,
		       int (*run)(struct mtxorb_worker *worker, void *context), void *context,
		       size_t size, unsigned int flags)
{
	struct mtxorb_request request = {
		.run = run,
		.context = context,
		.size = size,
		.flags = flags,
	};
	int ret;

	if (WARN_ON_ONCE(size > MTXORB_REQUEST_MAX_SIZE))
		return -E2BIG;

	spin_lock_irq(&worker->lock);
	ret = mtxorb_worker_status(worker);
	/* Nobody waits for a background request, so it is no reason to cut a back-off short. */
	if (!ret && flags & MTXORB_REQUEST_BACKGROUND && worker->retry_time)
		ret = worker->error;
	if (!ret)
		mtxorb_request_add(worker, &request, &worker->requests);
	spin_unlock_irq(&worker->lock);
	if (ret)
		return ret;

	return mtxorb_request_wait(worker, &request);
}

/* Gives @err to every waiter except that of a running request. */
void mtxorb_worker_fail_waiters(struct mtxorb_worker *worker, int err)
{
	lockdep_assert_held(&worker->lock);

	mtxorb_request_complete_all(&worker->requests, err);
	mtxorb_request_complete_all(&worker->flushes, err);
	mtxorb_request_complete_all(&worker->painted_flushes, err);
}

/*
 * Fails every waiter with ENODEV, and stops using the port. A running request fails
 * at its next transfer or wait; this does not wait for it. Any context, a request too.
 */
void mtxorb_worker_abort(struct mtxorb_worker *worker)
{
	unsigned long flags;

	spin_lock_irqsave(&worker->lock, flags);
	WRITE_ONCE(worker->run_state, MTXORB_GONE);
	WRITE_ONCE(worker->link.aborted, true);
	mtxorb_clock_wake(&worker->link.clock);
	mtxorb_worker_fail_waiters(worker, -ENODEV);
	spin_unlock_irqrestore(&worker->lock, flags);

	wake_up_all(&worker->waitq);
}
