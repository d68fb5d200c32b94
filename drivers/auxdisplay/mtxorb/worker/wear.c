// SPDX-License-Identifier: GPL-2.0
/* Limits how often the display's memory is written, since it wears out. */

#include <linux/device.h>
#include <linux/timekeeping.h>

#include "worker.h"

/* Counts one write, or returns -EAGAIN if it comes too soon. Needs the worker's lock. */
int mtxorb_count_nvm_write(struct mtxorb_worker *worker, bool privileged)
{
	unsigned int seconds;

	seconds = mtxorb_nvm_ratelimit(&worker->state, privileged, ktime_get_boottime_seconds());
	if (seconds) {
		dev_info_ratelimited(worker->dev,
				     "the module's memory wears out, so it takes %u writes and then one an hour: try again in %u minutes\n",
				     MTXORB_NVM_BURST, DIV_ROUND_UP(seconds, 60));
		return -EAGAIN;
	}

	worker->link.counters.memory_writes++;
	return 0;
}

/* Runs a privileged user's request that writes the display's memory, within the rate limit. */
int mtxorb_request_store(struct mtxorb_worker *worker,
			 int (*run)(struct mtxorb_worker *worker, void *context), void *context,
			 size_t size)
{
	int ret;

	spin_lock_irq(&worker->lock);
	ret = mtxorb_worker_status(worker);
	if (!ret)
		ret = mtxorb_count_nvm_write(worker, true);
	spin_unlock_irq(&worker->lock);
	if (ret)
		return ret;

	return mtxorb_request_run(worker, run, context, size, MTXORB_REQUEST_NVM);
}
