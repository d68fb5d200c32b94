// SPDX-License-Identifier: GPL-2.0
/*
 * Keys that wait in the display's buffer. On I2C they always do. On a serial
 * link they do while we expect a reply that could be taken for a key.
 */

#include "worker.h"

/* A display that claims more keys for ever is not believed. */
#define MAX_POLLS		(2 * MTXORB_KEY_BUFFER)
/* For keys that the display sent before it was told to stop */
#define KEYS_IN_FLIGHT_MS	100
#define RELEASE_RETRY_MS	500

static int mtxorb_keys_poll(struct mtxorb_link *link)
{
	int ret;

	if (!mtxorb_link_is_i2c(link))
		return mtxorb_link_query_number(link, MTXORB_CMD_POLL_KEY, NULL, 0);

	/* Early firmware gives a key at each read. Later firmware must be asked for each. */
	if (!mtxorb_cmdset_has(&link->cmds, MTXORB_CMD_POLL_KEY))
		return mtxorb_link_read(link);

	ret = mtxorb_link_command(link, MTXORB_CMD_POLL_KEY);
	if (ret)
		return ret;

	/* A reply that came too late for its read is still queued, and a second read catches up. */
	ret = mtxorb_link_read(link);
	return ret ? ret : mtxorb_link_read(link);
}

/* Empties the display's buffer. */
static int mtxorb_keys_collect(struct mtxorb_worker *worker)
{
	struct mtxorb_link *link = &worker->link;
	unsigned int count = 0;
	int code;

	do {
		code = mtxorb_keys_poll(link);
		if (code <= 0)
			break;
		mtxorb_rx_polled(link, code);
	} while (++count < MAX_POLLS && code & MTXORB_KEY_MORE);

	/* A full buffer may have dropped a release. */
	if (count >= MTXORB_KEY_BUFFER)
		mtxorb_keys_reset(worker);
	return min(code, 0);
}

/* This goes through the setting, so that a setup in the meantime keeps the mode. */
static int mtxorb_keys_set_polled(struct mtxorb_worker *worker, bool polled)
{
	spin_lock_irq(&worker->lock);
	WRITE_ONCE(worker->state.wanted.value[MTXORB_SET_KEYS_POLLED], polled);
	spin_unlock_irq(&worker->lock);

	return mtxorb_link_command(&worker->link,
				   polled ? MTXORB_CMD_KEYS_POLLED : MTXORB_CMD_KEYS_SENT);
}

/* Makes a serial display send only replies. Call mtxorb_poll_job() afterwards, even on failure. */
int mtxorb_keys_hold(struct mtxorb_worker *worker)
{
	if (!worker->model.keys)
		return mtxorb_link_drain(&worker->link);

	return mtxorb_keys_set_polled(worker, true) ?:
	       mtxorb_link_pause(&worker->link, KEYS_IN_FLIGHT_MS);
}

/*
 * Delivers the keys that were held back, and lets the display send keys again.
 * While a late reply may still come they stay held. Returns whether it is done.
 */
static bool mtxorb_keys_let_go(struct mtxorb_worker *worker)
{
	struct mtxorb_link *link = &worker->link;

	if (!mtxorb_link_has_marker(link)) {
		mtxorb_link_request_marker(link);
		return false;
	}
	if (!worker->model.keys)
		return true;

	/* The last poll is for a key of the very last moment. Its reply comes like any key. */
	return !mtxorb_keys_collect(worker) && !mtxorb_link_command(link, MTXORB_CMD_POLL_KEY) &&
	       !mtxorb_keys_set_polled(worker, false);
}

void mtxorb_poll_job(struct mtxorb_worker *worker)
{
	/* A single failure is more likely to be noise. */
	bool was_down = worker->link.nr_read_failures > 1;
	bool i2c = mtxorb_link_is_i2c(&worker->link);
	bool done = i2c ? !mtxorb_keys_collect(worker) : mtxorb_keys_let_go(worker);

	spin_lock_irq(&worker->lock);
	worker->poll.time = ktime_add_ms(mtxorb_now(worker),
					 i2c ? worker->poll.ms : RELEASE_RETRY_MS);
	if (done && !i2c)
		worker->poll.time = KTIME_MAX;
	if (done)
		worker->state.unconfirmed = 0;
	/* The display has probably been without power. */
	if (done && was_down)
		worker->setup_pending = true;
	spin_unlock_irq(&worker->lock);
}
