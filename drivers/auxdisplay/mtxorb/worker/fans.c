// SPDX-License-Identifier: GPL-2.0
/* The watchdog, which runs a fan at full speed when nobody is there to control it. */

#include <linux/device.h>

#include "worker.h"

void mtxorb_set_fan_watchdog(struct mtxorb_worker *worker, unsigned int seconds)
{
	spin_lock_irq(&worker->lock);
	mtxorb_fans_watch(&worker->state, seconds, mtxorb_now(worker));
	mtxorb_worker_kick(worker, 0);
	spin_unlock_irq(&worker->lock);
}

static void mtxorb_rescue_fan(struct mtxorb_worker *worker, unsigned int fan, const char *reason)
{
	if (mtxorb_outputs_duty(&worker->state, fan) != U8_MAX)
		dev_warn_ratelimited(worker->dev, "fan_watchdog sets pwm%u to 255, because %s\n",
				     fan + 1, reason);

	mtxorb_fan_set_full_speed(&worker->state, fan, mtxorb_now(worker));
}

/* Rescues each fan whose time is up, and returns the next deadline. Needs the worker's lock. */
ktime_t mtxorb_watch_fans(struct mtxorb_worker *worker, ktime_t now)
{
	unsigned long fans = mtxorb_fans_watched(&worker->state);
	ktime_t next = KTIME_MAX;
	unsigned int fan;

	for_each_set_bit(fan, &fans, MTXORB_MAX_PWMS) {
		if (!ktime_before(now, mtxorb_fan_deadline(&worker->state, fan)))
			mtxorb_rescue_fan(worker, fan,
					  "nothing wrote it in time: check that fancontrol runs");
		next = min(next, mtxorb_fan_deadline(&worker->state, fan));
	}
	return next;
}

/* Rescues all watched fans now, and returns whether there are any. Needs the worker's lock. */
bool mtxorb_rescue_fans(struct mtxorb_worker *worker, const char *reason)
{
	unsigned long fans = mtxorb_fans_watched(&worker->state);
	unsigned int fan;

	for_each_set_bit(fan, &fans, MTXORB_MAX_PWMS)
		mtxorb_rescue_fan(worker, fan, reason);
	return fans;
}

/* For a closed worker: returns a bit for each watched fan that it could not rescue. */
unsigned long mtxorb_stranded_fans(const struct mtxorb_worker *worker)
{
	return worker->stranded_fans;
}
