// SPDX-License-Identifier: GPL-2.0
/*
 * A display's memory lasts for about 100,000 writes, which at one an hour is
 * eleven years. So a burst of writes is allowed, and after it one an hour.
 */

#include <linux/minmax.h>

#include "state.h"

#define SECONDS_PER_WRITE	3600

/**
 * mtxorb_nvm_ratelimit() - count one write to the display's memory, if one is allowed
 * @state: the state
 * @now: the seconds since boot
 *
 * Context: Under the worker's lock.
 * Return: 0 if the write may go ahead, or else the seconds until one may.
 */
unsigned int mtxorb_nvm_ratelimit(struct mtxorb_state *state, time64_t now)
{
	time64_t refill_time = max(state->nvm_refill_time, now) + SECONDS_PER_WRITE;
	time64_t excess = refill_time - now - MTXORB_NVM_BURST * SECONDS_PER_WRITE;

	if (excess > 0)
		return excess;

	state->nvm_refill_time = refill_time;
	return 0;
}
