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

/* A key is also wanted while it could end the backlight's timeout. */
bool mtxorb_keys_need_polls(struct mtxorb_worker *worker)
{
	if (!worker->link.is_i2c || !worker->model.keys || !worker->poll.ms)
		return false;

	return worker->poll.listeners || mtxorb_backlight_is_timed(&worker->state);
}

/* What is pressed while nothing can be shown is not meant for a page. */
void mtxorb_keys_drop_unseen(struct mtxorb_worker *worker)
{
	if (mtxorb_keys_need_polls(worker) && worker->poll.listeners & MTXORB_LISTENER_PAGE)
		mtxorb_setting_send(&worker->state, MTXORB_SET_CLEAR_KEYS);
}

/* Starts or stops the polls for one MTXORB_LISTENER_*. */
void mtxorb_keys_listen(struct mtxorb_worker *worker, u8 listener, bool listen)
{
	bool was_polling, is_polling;

	spin_lock_irq(&worker->lock);
	was_polling = mtxorb_keys_need_polls(worker);
	if (listen)
		worker->poll.listeners |= listener;
	else
		worker->poll.listeners &= ~listener;
	is_polling = mtxorb_keys_need_polls(worker);

	/* What was pressed while nobody polled is not meant for this reader. */
	if (is_polling && !was_polling) {
		mtxorb_setting_send(&worker->state, MTXORB_SET_CLEAR_KEYS);
		mtxorb_worker_kick(worker, 0);
	}
	spin_unlock_irq(&worker->lock);

	/* Without polls, no release comes. */
	if (is_polling != was_polling)
		mtxorb_keys_reset(worker);
}

static int mtxorb_sync_request(struct mtxorb_worker *worker, void *context)
{
	return mtxorb_sync_settings(worker);
}

/* For I2C. A key that is pressed after the open has returned is not dropped as an old one. */
void mtxorb_keys_open_input(struct mtxorb_worker *worker, bool open)
{
	mtxorb_keys_listen(worker, MTXORB_LISTENER_INPUT, open);
	if (open)
		mtxorb_request_run(worker, mtxorb_sync_request, NULL, 0, MTXORB_REQUEST_BACKGROUND);
}

unsigned int mtxorb_keys_poll_interval(struct mtxorb_worker *worker)
{
	return READ_ONCE(worker->poll.ms);
}

/* 0 stops the polls. */
void mtxorb_keys_set_poll_interval(struct mtxorb_worker *worker, unsigned int ms)
{
	spin_lock_irq(&worker->lock);
	WRITE_ONCE(worker->poll.ms, ms);
	if (mtxorb_keys_need_polls(worker))
		mtxorb_worker_kick(worker, 0);
	spin_unlock_irq(&worker->lock);
}

/* Returns the code of the oldest key that waits, 0 if there is none, or an errno. */
static int mtxorb_keys_poll(struct mtxorb_link *link)
{
	int ret;

	if (!link->is_i2c)
		return mtxorb_link_query_number(link, MTXORB_CMD_POLL_KEY, NULL, 0);

	/* Early firmware gives a key at each read. Later firmware must be asked for each. */
	if (!mtxorb_cmdset_has(&link->cmds, MTXORB_CMD_POLL_KEY))
		return mtxorb_port_read(link);

	ret = mtxorb_link_command(link, MTXORB_CMD_POLL_KEY);
	if (ret)
		return ret;

	/* A reply that came too late for its read is still queued, and a second read catches up. */
	ret = mtxorb_port_read(link);
	if (ret)
		return ret;

	return mtxorb_port_read(link);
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
		count++;
	} while (code & MTXORB_KEY_MORE && count < MAX_POLLS);

	/* A full buffer may have dropped a release. */
	if (count >= MTXORB_KEY_BUFFER)
		mtxorb_keys_reset(worker);
	return code < 0 ? code : 0;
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
	int ret;

	if (!worker->model.keys)
		return mtxorb_port_drain(&worker->link);

	ret = mtxorb_keys_set_polled(worker, true);
	if (ret)
		return ret;

	return mtxorb_port_pause(&worker->link, KEYS_IN_FLIGHT_MS);
}

/*
 * Delivers the keys that were held back, and lets the display send keys again.
 * While a late reply may still come they stay held. Returns whether it is done.
 */
static bool mtxorb_keys_let_go(struct mtxorb_worker *worker)
{
	struct mtxorb_link *link = &worker->link;

	if (!mtxorb_link_is_answered(link)) {
		mtxorb_fence_send(link);
		return false;
	}
	if (!worker->model.keys)
		return true;

	if (mtxorb_keys_collect(worker))
		return false;

	/* The last poll is for a key of the very last moment. Its reply comes like any key. */
	if (mtxorb_link_command(link, MTXORB_CMD_POLL_KEY))
		return false;

	return !mtxorb_keys_set_polled(worker, false);
}

static void mtxorb_poll_serial(struct mtxorb_worker *worker)
{
	bool done = mtxorb_keys_let_go(worker);

	spin_lock_irq(&worker->lock);
	if (done) {
		worker->poll.time = KTIME_MAX;
		mtxorb_settings_confirm(&worker->state);
	} else {
		worker->poll.time = ktime_add_ms(mtxorb_now(worker), RELEASE_RETRY_MS);
	}
	spin_unlock_irq(&worker->lock);
}

static void mtxorb_poll_i2c(struct mtxorb_worker *worker)
{
	/* A single failure is more likely to be noise. */
	bool was_down = worker->link.nr_read_failures > 1;
	int ret = mtxorb_keys_collect(worker);

	spin_lock_irq(&worker->lock);
	worker->poll.time = ktime_add_ms(mtxorb_now(worker), worker->poll.ms);
	if (!ret)
		mtxorb_settings_confirm(&worker->state);
	/* The display has probably been without power. */
	if (!ret && was_down)
		worker->setup_pending = true;
	spin_unlock_irq(&worker->lock);
}

void mtxorb_poll_job(struct mtxorb_worker *worker)
{
	if (worker->link.is_i2c)
		mtxorb_poll_i2c(worker);
	else
		mtxorb_poll_serial(worker);
}
