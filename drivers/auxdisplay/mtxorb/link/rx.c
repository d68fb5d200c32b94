// SPDX-License-Identifier: GPL-2.0
/*
 * A reply does not say which query it answers, and the reply to an abandoned
 * query can still arrive. It could give one probe another's temperature, or
 * press a key. The display answers in order, though. So after a timeout it is
 * asked for its type, and that byte marks the end of all stale replies.
 */

#include <linux/limits.h>
#include <linux/minmax.h>

#include "rx.h"

void mtxorb_rx_init(struct mtxorb_rx *rx, struct mtxorb_clock *clock,
		    struct mtxorb_counters *counters)
{
	rx->clock = clock;
	rx->counters = counters;
	spin_lock_init(&rx->lock);
}

/**
 * mtxorb_rx_configure() - tell the parser what the identified display sends
 * @rx: the receiving side
 * @type: the display's type byte
 * @packets: whether it sends packets
 *
 * Context: Process context.
 */
void mtxorb_rx_configure(struct mtxorb_rx *rx, u8 type, bool packets)
{
	spin_lock(&rx->lock);
	rx->marker = type;
	rx->parser.packets = packets;
	spin_unlock(&rx->lock);
}

static void mtxorb_rx_set_reply(struct mtxorb_rx *rx, const struct mtxorb_reply_handler *reply)
{
	lockdep_assert_held(&rx->lock);

	WRITE_ONCE(rx->reply, reply);
	rx->parser.awaited = reply && reply->packet;
}

static void mtxorb_rx_complete(struct mtxorb_rx *rx)
{
	mtxorb_rx_set_reply(rx, NULL);
	mtxorb_clock_wake(rx->clock);
}

static void mtxorb_rx_marker(struct mtxorb_rx *rx)
{
	if (!rx->markers_missing)
		return;

	WRITE_ONCE(rx->markers_missing, rx->markers_missing - 1);
	if (!rx->markers_missing) {
		rx->discard = false;
		mtxorb_clock_wake(rx->clock);
	}
}

static void mtxorb_rx_parse(struct mtxorb_rx *rx, u8 byte)
{
	switch (mtxorb_reply_feed(&rx->parser, byte)) {
	case MTXORB_REPLY_NONE:
		break;
	case MTXORB_REPLY_KEY:
		if (rx->keys)
			rx->keys->report(rx->keys, byte);
		break;
	case MTXORB_REPLY_FULL:
		/* Without flow control it is noise, and no "almost empty" will follow. */
		WRITE_ONCE(rx->paused, READ_ONCE(rx->flow_control));
		break;
	case MTXORB_REPLY_EMPTY:
		WRITE_ONCE(rx->paused, false);
		mtxorb_clock_wake(rx->clock);
		break;
	case MTXORB_REPLY_PACKET:
		if (!rx->reply)
			break;
		WRITE_ONCE(rx->nr_packets, rx->nr_packets + 1);
		if (rx->reply->packet(rx->reply->context, &rx->parser.packet))
			mtxorb_rx_complete(rx);
		break;
	case MTXORB_REPLY_OTHER:
		/* Zero answers a poll when no key waits. */
		if (!byte)
			break;
		if (byte == rx->marker)
			mtxorb_rx_marker(rx);
		else
			rx->counters->noise_bytes++;
		break;
	}
}

static void mtxorb_rx_byte(struct mtxorb_rx *rx, u8 byte)
{
	if (rx->reply && rx->reply->byte) {
		if (rx->reply->byte(rx->reply->context, byte))
			mtxorb_rx_complete(rx);
	} else if (!rx->discard) {
		mtxorb_rx_parse(rx, byte);
	} else if (byte == rx->marker) {
		mtxorb_rx_marker(rx);
	} else {
		WRITE_ONCE(rx->markers_missing, MTXORB_DISCARD_MARKERS);
	}
}

/**
 * mtxorb_rx_receive() - take bytes from a serial display
 * @rx: the receiving side
 * @buf: the bytes
 * @damaged: NULL, or for each byte a flag that is non-zero if it came with an error
 * @len: their number
 *
 * Context: Process context. Does not sleep.
 */
void mtxorb_rx_receive(struct mtxorb_rx *rx, const u8 *buf, const u8 *damaged, size_t len)
{
	ktime_t now = rx->clock->now(rx->clock);
	size_t i;

	spin_lock(&rx->lock);
	rx->counters->rx_bytes += len;
	mtxorb_reply_pause(&rx->parser, min_t(s64, ktime_ms_delta(now, rx->last_byte), UINT_MAX));
	rx->last_byte = now;

	for (i = 0; i < len; i++) {
		if (damaged && damaged[i]) {
			rx->counters->noise_bytes++;
			mtxorb_reply_feed_damaged(&rx->parser);
		} else {
			mtxorb_rx_byte(rx, buf[i]);
		}
	}
	spin_unlock(&rx->lock);
}

void mtxorb_rx_expect(struct mtxorb_rx *rx, const struct mtxorb_reply_handler *reply)
{
	spin_lock(&rx->lock);
	mtxorb_rx_set_reply(rx, reply);
	rx->nr_packets = 0;
	spin_unlock(&rx->lock);
}

/* Returns true if the reply was still missing. Its handler is not called again. */
bool mtxorb_rx_cancel(struct mtxorb_rx *rx, bool may_still_come)
{
	const struct mtxorb_reply_handler *reply;

	spin_lock(&rx->lock);
	reply = rx->reply;
	mtxorb_rx_set_reply(rx, NULL);
	if (reply && may_still_come) {
		rx->discard = reply->byte;
		WRITE_ONCE(rx->markers_missing, rx->discard ? MTXORB_DISCARD_MARKERS : 1);
	}
	spin_unlock(&rx->lock);
	return reply;
}

/**
 * mtxorb_rx_set_key_handler() - say who gets the keys
 * @rx: the receiving side
 * @keys: the handler, or NULL; the last one is not called again
 *
 * Context: Process context.
 */
void mtxorb_rx_set_key_handler(struct mtxorb_rx *rx, struct mtxorb_key_handler *keys)
{
	spin_lock(&rx->lock);
	rx->keys = keys;
	spin_unlock(&rx->lock);
}

/**
 * mtxorb_rx_report_key() - pass on a key that was polled
 * @rx: the receiving side
 * @code: the press or release code
 *
 * Context: Process context.
 */
void mtxorb_rx_report_key(struct mtxorb_rx *rx, u8 code)
{
	spin_lock(&rx->lock);
	if (rx->keys)
		rx->keys->report(rx->keys, code);
	spin_unlock(&rx->lock);
}

/**
 * mtxorb_rx_reset_keys() - have all keys released
 * @rx: the receiving side
 *
 * Context: Process context.
 */
void mtxorb_rx_reset_keys(struct mtxorb_rx *rx)
{
	spin_lock(&rx->lock);
	if (rx->keys)
		rx->keys->reset(rx->keys);
	spin_unlock(&rx->lock);
}
