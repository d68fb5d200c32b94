// SPDX-License-Identifier: GPL-2.0
/*
 * The receiving side: keys go to the keypad, replies to the running query.
 *
 * A reply does not say which query it answers, and the reply to an abandoned
 * query can still arrive. It could give one probe another's temperature, or
 * press a key. The display works in order, though. So it is asked something
 * that we know, and that byte, the marker, shows that all before it is done.
 */

#include <linux/limits.h>

#include "link.h"

/* How many markers in a row end stale replies that have no framing */
#define DISCARD_MARKERS	2

/* The marker is the type byte, unless that could be a key and the version could not. */
void mtxorb_rx_configure(struct mtxorb_link *link, const struct mtxorb_model *model,
			 const struct mtxorb_identity *identity)
{
	struct mtxorb_rx *rx = &link->rx;
	struct mtxorb_reply probe;
	bool use_version;

	spin_lock(&rx->lock);
	rx->parser.packets = mtxorb_cmdset_has(&link->cmds, MTXORB_CMD_READ_FAN) ||
			     mtxorb_cmdset_has(&link->cmds, MTXORB_CMD_W1_SEARCH);
	rx->parser.touch = mtxorb_model_has(model, MTXORB_TOUCH);

	probe = (struct mtxorb_reply){ .packets = rx->parser.packets };
	use_version = mtxorb_reply_is_key(identity->type) && identity->version &&
		      mtxorb_reply_feed(&probe, identity->version) == MTXORB_REPLY_OTHER;
	rx->type = identity->type;
	rx->version = identity->version;
	rx->marker = use_version ? identity->version : identity->type;
	link->marker_cmd = use_version ? MTXORB_CMD_READ_VERSION : MTXORB_CMD_READ_TYPE;
	spin_unlock(&rx->lock);
}

static void mtxorb_rx_set_reply(struct mtxorb_rx *rx, const struct mtxorb_reply_handler *reply)
{
	lockdep_assert_held(&rx->lock);

	WRITE_ONCE(rx->reply, reply);
	rx->parser.awaited = reply && reply->packet;
}

static void mtxorb_rx_complete(struct mtxorb_link *link)
{
	mtxorb_rx_set_reply(&link->rx, NULL);
	mtxorb_clock_wake(&link->clock);
}

static void mtxorb_rx_marker(struct mtxorb_link *link)
{
	struct mtxorb_rx *rx = &link->rx;

	WRITE_ONCE(rx->markers_missing, rx->markers_missing - 1);
	if (!rx->markers_missing) {
		rx->discard = false;
		mtxorb_clock_wake(&link->clock);
	}
}

/* Takes a byte that is no part of a packet, or else the rest of a broken one. */
static void mtxorb_rx_lone_byte(struct mtxorb_link *link, u8 byte, bool may_be_key)
{
	struct mtxorb_rx *rx = &link->rx;

	/* Zero answers a poll when no key waits. */
	if (!byte)
		return;

	if (READ_ONCE(link->marker_lost) && (byte == rx->type || byte == rx->version))
		may_be_key = false;

	if (byte == rx->awaited && rx->markers_missing)
		mtxorb_rx_marker(link);
	else if (!(may_be_key && rx->take_key && rx->take_key(rx, byte)) && byte != rx->marker)
		link->counters.noise_bytes++;
}

static void mtxorb_rx_parse(struct mtxorb_link *link, u8 byte)
{
	struct mtxorb_rx *rx = &link->rx;
	bool outside = rx->parser.state == MTXORB_REPLY_IDLE;

	switch (mtxorb_reply_feed(&rx->parser, byte)) {
	case MTXORB_REPLY_NONE:
		break;
	case MTXORB_REPLY_KEY:
		mtxorb_rx_lone_byte(link, byte, true);
		break;
	case MTXORB_REPLY_OTHER:
		/* An owner may have given the keys other codes. */
		mtxorb_rx_lone_byte(link, byte, outside);
		break;
	case MTXORB_REPLY_FULL:
		/* Without flow control it is noise, and no "almost empty" will follow. */
		WRITE_ONCE(rx->paused, READ_ONCE(rx->flow_control));
		break;
	case MTXORB_REPLY_EMPTY:
		WRITE_ONCE(rx->paused, false);
		mtxorb_clock_wake(&link->clock);
		break;
	case MTXORB_REPLY_PACKET:
		if (!rx->reply)
			break;
		WRITE_ONCE(rx->nr_packets, rx->nr_packets + 1);
		if (rx->reply->packet(rx->reply->context, &rx->parser.packet))
			mtxorb_rx_complete(link);
		break;
	}
}

static void mtxorb_rx_byte(struct mtxorb_link *link, u8 byte)
{
	struct mtxorb_rx *rx = &link->rx;

	if (rx->reply && rx->reply->byte) {
		if (rx->reply->byte(rx->reply->context, byte))
			mtxorb_rx_complete(link);
	} else if (!rx->discard) {
		mtxorb_rx_parse(link, byte);
	} else if (byte == rx->marker) {
		mtxorb_rx_marker(link);
	} else {
		WRITE_ONCE(rx->markers_missing, DISCARD_MARKERS);
	}
}

/* @damaged is NULL, or has for each byte a flag that is non-zero if it came with an error. */
void mtxorb_rx_receive(struct mtxorb_link *link, const u8 *buf, const u8 *damaged, size_t len)
{
	ktime_t now = mtxorb_link_now(link);
	struct mtxorb_rx *rx = &link->rx;
	size_t i;

	spin_lock(&rx->lock);
	mtxorb_reply_pause(&rx->parser, min_t(s64, ktime_ms_delta(now, rx->last_byte), UINT_MAX));
	rx->last_byte = now;

	for (i = 0; i < len; i++) {
		if (damaged && damaged[i]) {
			link->counters.noise_bytes++;
			mtxorb_reply_feed_damaged(&rx->parser);
		} else {
			mtxorb_rx_byte(link, buf[i]);
		}
	}
	spin_unlock(&rx->lock);
}

/* Takes the answer to a poll of the keypad. */
void mtxorb_rx_polled(struct mtxorb_link *link, u8 byte)
{
	spin_lock(&link->rx.lock);
	mtxorb_rx_lone_byte(link, byte & ~MTXORB_KEY_MORE, true);
	spin_unlock(&link->rx.lock);
}

void mtxorb_rx_expect(struct mtxorb_link *link, const struct mtxorb_reply_handler *reply)
{
	spin_lock(&link->rx.lock);
	mtxorb_rx_set_reply(&link->rx, reply);
	link->rx.nr_packets = 0;
	spin_unlock(&link->rx.lock);
}

/* With 0, none is expected any longer. */
void mtxorb_rx_expect_marker(struct mtxorb_link *link, u8 marker)
{
	spin_lock(&link->rx.lock);
	link->rx.awaited = marker;
	WRITE_ONCE(link->rx.markers_missing, !!marker);
	spin_unlock(&link->rx.lock);
}

/* Returns true if the reply was still missing. Its handler is not called again. */
bool mtxorb_rx_cancel(struct mtxorb_link *link, bool may_still_come)
{
	const struct mtxorb_reply_handler *reply;
	struct mtxorb_rx *rx = &link->rx;

	spin_lock(&rx->lock);
	reply = rx->reply;
	mtxorb_rx_set_reply(rx, NULL);
	if (reply && may_still_come) {
		rx->discard = reply->byte;
		rx->awaited = rx->marker;
		WRITE_ONCE(rx->markers_missing, rx->discard ? DISCARD_MARKERS : 1);
	}
	spin_unlock(&rx->lock);
	return reply;
}
