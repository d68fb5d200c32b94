// SPDX-License-Identifier: GPL-2.0
/*
 * The receiving side. Apart from packets, nothing that a display sends has any
 * framing, so a byte is the first of these that it can be:
 *
 *  1. part of the reply to a running query whose reply has no framing;
 *  2. part of a packet or of a touch, or a word of flow control;
 *  3. the release of a key that is down;
 *  4. the awaited answer to a known question, which window.c and fence.c ask;
 *  5. a key's code;
 *  6. noise.
 *
 * On some models the known answer is also a key's release code. If both are due,
 * the byte comes twice, and it is safe to count only the second as the answer.
 */

#include <linux/limits.h>

#include "link.h"

/* A stale reply without framing may equal the answer, so that must come so often in a row. */
#define ANSWERS_TO_END_DISCARD	2

/* From the best answer to the worst */
enum mtxorb_answer_rank {
	MTXORB_ANSWER_UNIQUE,		/* the display sends this byte for nothing else */
	MTXORB_ANSWER_LIKE_RELEASE,	/* which comes only while we know the key to be down */
	MTXORB_ANSWER_LIKE_PRESS,	/* which can come at any time */
	MTXORB_ANSWER_UNUSABLE,		/* the parser would take it for something else */
};

static enum mtxorb_answer_rank mtxorb_rx_rank_answer(const struct mtxorb_rx *rx, u8 answer)
{
	struct mtxorb_reply parser = { .packets = rx->parser.packets };
	enum mtxorb_reply_event event = mtxorb_reply_feed(&parser, answer);

	if (answer && event == MTXORB_REPLY_OTHER)
		return MTXORB_ANSWER_UNIQUE;
	if (event != MTXORB_REPLY_KEY)
		return MTXORB_ANSWER_UNUSABLE;
	return answer & MTXORB_KEY_UP ? MTXORB_ANSWER_LIKE_RELEASE : MTXORB_ANSWER_LIKE_PRESS;
}

void mtxorb_rx_configure(struct mtxorb_link *link, const struct mtxorb_model *model,
			 const struct mtxorb_identity *identity)
{
	struct mtxorb_rx *rx = &link->rx;

	spin_lock(&rx->lock);
	rx->parser.packets = mtxorb_cmdset_has(&link->cmds, MTXORB_CMD_READ_FAN) ||
			     mtxorb_cmdset_has(&link->cmds, MTXORB_CMD_W1_SEARCH);
	rx->parser.touch = mtxorb_model_has(model, MTXORB_TOUCH);

	rx->usual = (struct mtxorb_question){ MTXORB_CMD_READ_TYPE, identity->type };
	rx->other = (struct mtxorb_question){ MTXORB_CMD_READ_VERSION, identity->version };
	if (mtxorb_rx_rank_answer(rx, rx->other.answer) <
	    mtxorb_rx_rank_answer(rx, rx->usual.answer))
		swap(rx->usual, rx->other);
	spin_unlock(&rx->lock);
}

static bool mtxorb_rx_is_due_release(struct mtxorb_rx *rx, u8 byte)
{
	return rx->keys && rx->keys->is_due(rx, byte);
}

/* Returns the usual question, unless its answer would release a key that is being held. */
struct mtxorb_question mtxorb_rx_choose_question(struct mtxorb_link *link)
{
	struct mtxorb_rx *rx = &link->rx;
	bool clashes;

	spin_lock(&rx->lock);
	clashes = mtxorb_rx_is_due_release(rx, rx->usual.answer);
	spin_unlock(&rx->lock);

	return clashes ? rx->other : rx->usual;
}

static void mtxorb_rx_set_reply(struct mtxorb_rx *rx, const struct mtxorb_reply_handler *reply)
{
	lockdep_assert_held(&rx->lock);

	WRITE_ONCE(rx->reply, reply);
	rx->parser.awaited = reply && reply->packet;
}

static void mtxorb_rx_complete_reply(struct mtxorb_link *link)
{
	mtxorb_rx_set_reply(&link->rx, NULL);
	mtxorb_clock_wake(&link->clock);
}

static void mtxorb_rx_take_answer(struct mtxorb_link *link)
{
	struct mtxorb_rx *rx = &link->rx;

	WRITE_ONCE(rx->nr_awaited, rx->nr_awaited - 1);
	if (!rx->nr_awaited) {
		rx->discards = false;
		mtxorb_clock_wake(&link->clock);
	}
}

static void mtxorb_rx_take_noise(struct mtxorb_link *link)
{
	link->counters.noise_bytes++;
	if (link->rx.keys)
		link->rx.keys->noise(&link->rx);
}

/* Takes a byte that is no part of a packet, or else, without @may_be_key, of a broken one. */
static void mtxorb_rx_lone_byte(struct mtxorb_link *link, u8 byte, bool may_be_key)
{
	bool is_known_answer = byte == link->rx.usual.answer || byte == link->rx.other.answer;
	struct mtxorb_rx *rx = &link->rx;

	/* Zero answers a poll when no key waits. */
	if (!byte)
		return;

	if (may_be_key && mtxorb_rx_is_due_release(rx, byte)) {
		rx->keys->take(rx, byte);
		return;
	}

	if (rx->nr_awaited && byte == rx->awaited) {
		mtxorb_rx_take_answer(link);
		return;
	}

	if (is_known_answer && READ_ONCE(rx->has_extra_answers))
		return;

	if (may_be_key && rx->keys && rx->keys->take(rx, byte))
		return;

	/* A question that was asked again can be answered twice. */
	if (byte != rx->usual.answer)
		mtxorb_rx_take_noise(link);
}

static void mtxorb_rx_packet(struct mtxorb_link *link)
{
	struct mtxorb_rx *rx = &link->rx;

	if (!rx->reply)
		return;

	WRITE_ONCE(rx->nr_packets, rx->nr_packets + 1);
	if (rx->reply->packet(rx->reply->context, &rx->parser.packet))
		mtxorb_rx_complete_reply(link);
}

static void mtxorb_rx_parse(struct mtxorb_link *link, u8 byte)
{
	struct mtxorb_rx *rx = &link->rx;
	bool outside_packet = rx->parser.state == MTXORB_REPLY_IDLE;

	switch (mtxorb_reply_feed(&rx->parser, byte)) {
	case MTXORB_REPLY_NONE:
		break;
	case MTXORB_REPLY_KEY:
		mtxorb_rx_lone_byte(link, byte, true);
		break;
	case MTXORB_REPLY_OTHER:
		/* An owner may have given the keys other codes than the parser knows. */
		mtxorb_rx_lone_byte(link, byte, outside_packet);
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
		mtxorb_rx_packet(link);
		break;
	}
}

static void mtxorb_rx_discard(struct mtxorb_link *link, u8 byte)
{
	if (byte == link->rx.awaited)
		mtxorb_rx_take_answer(link);
	else
		WRITE_ONCE(link->rx.nr_awaited, ANSWERS_TO_END_DISCARD);
}

static void mtxorb_rx_byte(struct mtxorb_link *link, u8 byte)
{
	struct mtxorb_rx *rx = &link->rx;

	if (rx->reply && rx->reply->byte) {
		if (rx->reply->byte(rx->reply->context, byte))
			mtxorb_rx_complete_reply(link);
	} else if (rx->discards) {
		mtxorb_rx_discard(link, byte);
	} else {
		mtxorb_rx_parse(link, byte);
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
			mtxorb_rx_take_noise(link);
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

void mtxorb_rx_expect_reply(struct mtxorb_link *link, const struct mtxorb_reply_handler *reply)
{
	spin_lock(&link->rx.lock);
	mtxorb_rx_set_reply(&link->rx, reply);
	link->rx.nr_packets = 0;
	spin_unlock(&link->rx.lock);
}

/*
 * Returns true if the reply was still missing. Its handler is not called again. If
 * it @may_still_come, the answer to a fence is awaited from now on.
 */
bool mtxorb_rx_cancel_reply(struct mtxorb_link *link, bool may_still_come)
{
	const struct mtxorb_reply_handler *reply;
	struct mtxorb_rx *rx = &link->rx;

	spin_lock(&rx->lock);
	reply = rx->reply;
	mtxorb_rx_set_reply(rx, NULL);
	if (reply && may_still_come) {
		rx->discards = reply->byte;
		rx->awaited = rx->usual.answer;
		WRITE_ONCE(rx->nr_awaited, rx->discards ? ANSWERS_TO_END_DISCARD : 1);
	}
	spin_unlock(&rx->lock);
	return reply;
}

/* Call this before the question goes out so many @times. */
void mtxorb_rx_await_answer(struct mtxorb_link *link, u8 answer, u8 times)
{
	spin_lock(&link->rx.lock);
	link->rx.awaited = answer;
	WRITE_ONCE(link->rx.nr_awaited, times);
	spin_unlock(&link->rx.lock);
}

void mtxorb_rx_await_nothing(struct mtxorb_link *link)
{
	spin_lock(&link->rx.lock);
	WRITE_ONCE(link->rx.nr_awaited, 0);
	spin_unlock(&link->rx.lock);
}
