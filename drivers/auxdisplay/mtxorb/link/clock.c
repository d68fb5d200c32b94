// SPDX-License-Identifier: GPL-2.0
/* The real clock. A jiffy is many bytes on the line, hence the high-resolution timer. */

#include <linux/hrtimer.h>
#include <linux/sched.h>

#include "ops.h"

#define TIMER_SLACK_NS	(50 * NSEC_PER_USEC)

static ktime_t mtxorb_real_now(struct mtxorb_clock *clock)
{
	return ktime_get();
}

/* wait_event_hrtimeout() would count the worker's pacing into the load average. */
static void mtxorb_real_sleep(struct mtxorb_clock *clock, ktime_t deadline)
{
	DEFINE_WAIT(wait);

	prepare_to_wait(&clock->wait, &wait, TASK_IDLE);
	if (!READ_ONCE(clock->woken))
		schedule_hrtimeout_range(&deadline, TIMER_SLACK_NS, HRTIMER_MODE_ABS);
	finish_wait(&clock->wait, &wait);
}

void mtxorb_clock_init(struct mtxorb_clock *clock)
{
	clock->now = mtxorb_real_now;
	clock->sleep = mtxorb_real_sleep;
	init_waitqueue_head(&clock->wait);
}

/* A wake-up from before the call counts too, so check what you wait for, and call again. */
void mtxorb_clock_sleep(struct mtxorb_clock *clock, ktime_t deadline)
{
	might_sleep();

	clock->sleep(clock, deadline);
	/* The caller's next check must not come before this, or a wake-up could be lost. */
	smp_store_mb(clock->woken, false);
}

/* Ends the worker's present or next sleep. Any context. */
void mtxorb_clock_wake(struct mtxorb_clock *clock)
{
	/* Pairs with the barrier in mtxorb_clock_sleep(). */
	smp_store_release(&clock->woken, true);
	wake_up(&clock->wait);
}
