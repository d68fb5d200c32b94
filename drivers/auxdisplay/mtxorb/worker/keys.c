// SPDX-License-Identifier: GPL-2.0
/*
 * Keys that wait in the display's buffer. On I2C they always do. On a serial
 * link they do while we expect a reply that could be taken for a key.
 */

#include "context.h"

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

/* Empties the display's buffer. Unless @report is set, the keys are dropped. */
int mtxorb_keys_collect(struct mtxorb_worker *worker, bool report)
{
	struct mtxorb_link *link = &worker->link;
	unsigned int count = 0;
	int code;

	do {
		code = mtxorb_keys_poll(link);
		if (code <= 0)
			break;
		if (report)
			mtxorb_rx_report_key(&link->rx, code & ~MTXORB_KEY_MORE);
	} while (++count < MAX_POLLS && code & MTXORB_KEY_MORE);

	/* A full buffer may have dropped a release. */
	if (count >= MTXORB_KEY_BUFFER)
		mtxorb_rx_reset_keys(&link->rx);
	return min(code, 0);
}

/* This goes through the setting, so that a setup in the meantime keeps the mode. */
static int mtxorb_keys_set_polled(struct mtxorb_worker *worker, bool polled)
{
	struct mtxorb_settings *settings = &worker->state.settings;

	spin_lock_irq(&worker->lock);
	WRITE_ONCE(settings->wanted.value[MTXORB_SET_KEYS_POLLED], polled);
	spin_unlock_irq(&worker->lock);

	return mtxorb_link_command(&worker->link,
				   polled ? MTXORB_CMD_KEYS_POLLED : MTXORB_CMD_KEYS_SENT);
}

/* Makes the display send nothing but replies. Call mtxorb_keys_release() even on failure. */
int mtxorb_keys_hold(struct mtxorb_worker *worker)
{
	int ret;

	if (!worker->model.keys)
		return mtxorb_link_drain(&worker->link);

	ret = mtxorb_keys_set_polled(worker, true);
	if (ret)
		return ret;

	return mtxorb_link_pause(&worker->link, KEYS_IN_FLIGHT_MS);
}

/*
 * Delivers the keys that were held back, and lets the display send keys again.
 * While a late reply may still come they stay held, and the worker calls again.
 */
int mtxorb_keys_release(struct mtxorb_worker *worker)
{
	struct mtxorb_link *link = &worker->link;
	int ret;

	worker->release_keys_time = ktime_add_ms(mtxorb_now(worker), RELEASE_RETRY_MS);
	if (mtxorb_link_has_stale_replies(link))
		return mtxorb_link_request_marker(link);

	if (worker->model.keys) {
		ret = mtxorb_keys_collect(worker, true);
		if (ret)
			return ret;

		/* This one is for a key of the very last moment. Its reply comes like any key. */
		ret = mtxorb_link_command(link, MTXORB_CMD_POLL_KEY);
		if (ret)
			return ret;

		ret = mtxorb_keys_set_polled(worker, false);
		if (ret)
			return ret;
	}

	worker->release_keys_time = KTIME_MAX;
	return 0;
}
