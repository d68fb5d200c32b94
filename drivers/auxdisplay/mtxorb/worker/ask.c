// SPDX-License-Identifier: GPL-2.0
/*
 * Asks a serial display who it is, without knowing what an earlier program left
 * behind. Until the model is known, nothing is safe to send but padding and the
 * queries for type and version. Their one-byte replies come amid keys, flow
 * control and stale replies, so they count only when two rounds in a row agree.
 */

#include <linux/device.h>

#include "context.h"

/* Displays are known to take 100 ms. Each silence doubles this. */
#define FIRST_TIMEOUT_MS	250
#define MAX_SILENCES		3
#define MAX_QUICK_SILENCES	2
#define MAX_DISAGREEMENTS	3

/*
 * A byte that could be a key or flow control is the reply only if no better one
 * follows. A display with blank memory gives its version as "almost empty".
 */
static bool mtxorb_byte_reply_handler(void *context, u8 byte)
{
	int *reply = context;

	if (byte == MTXORB_FLOW_FULL)
		return false;

	if (byte != MTXORB_FLOW_EMPTY && !mtxorb_reply_is_key(byte)) {
		*reply = byte;
		return true;
	}

	if (*reply < 0 || *reply == MTXORB_FLOW_EMPTY)
		*reply = byte;
	return false;
}

/* Returns the reply to @id, or with MTXORB_NR_CMDS what comes unasked, or an errno. */
static int mtxorb_ask(struct mtxorb_link *link, enum mtxorb_cmd_id id, unsigned int timeout_ms)
{
	int reply = -ETIMEDOUT;
	const struct mtxorb_reply_handler handler = {
		.byte = mtxorb_byte_reply_handler,
		.context = &reply,
	};
	int ret;

	ret = mtxorb_link_query_bytes(link, id, &handler, timeout_ms);
	if (ret && ret != -ETIMEDOUT)
		return ret;

	return reply == MTXORB_FLOW_EMPTY && id != MTXORB_CMD_READ_VERSION ? -ETIMEDOUT : reply;
}

/* Returns type and version in one number, or an errno. */
static int mtxorb_ask_round(struct mtxorb_link *link, unsigned int timeout_ms)
{
	int type, version;

	type = mtxorb_ask(link, MTXORB_CMD_READ_TYPE, timeout_ms);
	if (type < 0)
		return type;

	version = mtxorb_ask(link, MTXORB_CMD_READ_VERSION, timeout_ms);
	return version < 0 ? version : type << 8 | version;
}

static int mtxorb_ask_twice(struct mtxorb_link *link, unsigned int timeout_ms)
{
	int first, second;

	first = mtxorb_link_resync(link);
	if (first)
		return first;

	first = mtxorb_ask_round(link, timeout_ms);
	if (first < 0)
		return first;

	second = mtxorb_ask_round(link, timeout_ms);
	if (second != first)
		return second < 0 ? second : -EPROTO;

	/* A key that repeats would agree with itself, but it also comes unasked. */
	if (mtxorb_reply_is_key(first >> 8) && mtxorb_ask(link, MTXORB_NR_CMDS, timeout_ms) >= 0)
		return -EPROTO;

	return first;
}

static bool mtxorb_ignore_reply_handler(void *context, u8 byte)
{
	return false;
}

/* Returns -ETIMEDOUT for silence, and -EPROTO for bytes that make no sense. */
int mtxorb_ask_identity(struct mtxorb_link *link, bool quickly, struct mtxorb_identity *identity)
{
	static const struct mtxorb_reply_handler ignore = { .byte = mtxorb_ignore_reply_handler };
	unsigned int timeout_ms = FIRST_TIMEOUT_MS, silences = 0, disagreements = 0;
	unsigned int max_silences = quickly ? MAX_QUICK_SILENCES : MAX_SILENCES;
	int ret;

	mtxorb_link_request_resync(link, 0);

	while ((ret = mtxorb_ask_twice(link, timeout_ms)) < 0) {
		if (link->error)
			return ret;

		if (ret == -EPROTO && ++disagreements < MAX_DISAGREEMENTS) {
			/* Let late replies pass, or each would be taken for the next. */
			mtxorb_link_query_bytes(link, MTXORB_NR_CMDS, &ignore, timeout_ms);
		} else if (ret == -ETIMEDOUT && ++silences < max_silences) {
			/* The queries may have gone into a half-sent start-up screen. */
			if (silences == 1 && !quickly)
				mtxorb_link_request_resync(link, MTXORB_CMD_MAX_ARGS);
			timeout_ms *= 2;
		} else {
			return ret;
		}
	}

	*identity = (struct mtxorb_identity){ .answered = true, .type = ret >> 8, .version = ret };
	return 0;
}

/* Returns whether the display answers at @baud, and leaves the port at that rate. */
static bool mtxorb_answers_at(struct mtxorb_worker *worker, unsigned int baud)
{
	struct mtxorb_link *link = &worker->link;
	unsigned int tries;

	if (mtxorb_link_set_baud(link, baud))
		return false;

	for (tries = 0; tries < MAX_QUICK_SILENCES; tries++)
		if (mtxorb_ask(link, MTXORB_CMD_READ_TYPE, FIRST_TIMEOUT_MS << tries) ==
		    worker->identity.type)
			return true;
	return false;
}

/*
 * The port has taken a command that changes the display to @worker->new_baud.
 * Once that has left, this moves the port to the rate at which the display
 * answers. Returns -EIO if that is not the new one.
 */
int mtxorb_follow_baud(struct mtxorb_worker *worker)
{
	struct mtxorb_link *link = &worker->link;
	unsigned int baud = worker->new_baud, old;
	int ret;

	ret = mtxorb_link_pause(link, MTXORB_STORE_MS);
	if (ret)
		return ret;

	old = link->ops->get_baud(link->port);
	if (mtxorb_answers_at(worker, baud)) {
		worker->new_baud = 0;
		dev_notice(worker->dev, "the module now runs at %u baud: from now on give that as --baud or current-speed\n",
			   baud);
		return 0;
	}

	/* Some panels are said to take the graphic displays' codes, which mean twice the rate. */
	if (worker->model.family == MTXORB_FAMILY_LATER && mtxorb_answers_at(worker, 2 * baud)) {
		worker->new_baud = 0;
		dev_notice(worker->dev, "the module runs at %u baud, twice what was asked: give that as --baud or current-speed, or write half the rate that you want\n",
			   2 * baud);
		return -EIO;
	}

	ret = mtxorb_link_drain(link);
	mtxorb_link_set_baud(link, old);
	if (ret)
		return ret;

	worker->new_baud = 0;
	dev_notice(worker->dev, "the module does not answer at %u baud, so the port stays at %u: remove its override jumper, which hides the stored rate\n",
		   baud, old);
	return -EIO;
}
