// SPDX-License-Identifier: GPL-2.0
/*
 * Asks a display who it is, without knowing what an earlier program left
 * behind. Until the model is known, nothing is safe to send but padding and the
 * queries for type and version. Their one-byte replies come amid keys, flow
 * control and stale replies, so they count only when two rounds in a row agree.
 */

#include <linux/device.h>

#include "worker.h"

/* Displays are known to take 100 ms. Each silence doubles this. */
#define FIRST_TIMEOUT_MS	250
#define MAX_SILENCES		3
#define MAX_QUICK_SILENCES	2
#define MAX_DISAGREEMENTS	3

#define I2C_TIMEOUT_MS		120
#define I2C_REPLY_BUFFER_BYTES	16
#define I2C_MAX_NAKS		40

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
static int mtxorb_query(struct mtxorb_link *link, enum mtxorb_cmd_id id, unsigned int timeout_ms)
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
static int mtxorb_query_round(struct mtxorb_link *link, unsigned int timeout_ms)
{
	/* On I2C nothing comes unasked. */
	int (*query)(struct mtxorb_link *link, enum mtxorb_cmd_id id, unsigned int timeout_ms) =
		mtxorb_link_is_i2c(link) ? mtxorb_link_query_first_byte : mtxorb_query;
	int type, version;

	type = query(link, MTXORB_CMD_READ_TYPE, timeout_ms);
	if (type < 0)
		return type;

	version = query(link, MTXORB_CMD_READ_VERSION, timeout_ms);
	return version < 0 ? version : type << 8 | version;
}

static int mtxorb_query_twice(struct mtxorb_link *link, unsigned int timeout_ms)
{
	int first, second;

	first = mtxorb_link_resync(link) ?: mtxorb_query_round(link, timeout_ms);
	if (first < 0)
		return first;

	second = mtxorb_query_round(link, timeout_ms);
	if (second != first)
		return second < 0 ? second : -EPROTO;

	/* A key that repeats would agree with itself, but it also comes unasked. */
	if (mtxorb_reply_is_key(first >> 8) && mtxorb_query(link, MTXORB_NR_CMDS, timeout_ms) >= 0)
		return -EPROTO;

	return first;
}

static int mtxorb_query_serial(struct mtxorb_link *link, bool quickly, bool may_draw_bitmaps)
{
	unsigned int timeout_ms = FIRST_TIMEOUT_MS, silences = 0, disagreements = 0;
	unsigned int max_silences = quickly ? MAX_QUICK_SILENCES : MAX_SILENCES;
	int ret;

	mtxorb_link_request_resync(link, 0, false);

	while ((ret = mtxorb_query_twice(link, timeout_ms)) < 0 && !link->error) {
		if (ret == -EPROTO && ++disagreements < MAX_DISAGREEMENTS) {
			mtxorb_link_ignore_replies(link, timeout_ms);
			continue;
		}
		if (ret != -ETIMEDOUT || ++silences == max_silences)
			break;

		/* The queries may have gone into a half-sent start-up screen, or a bitmap. */
		if (silences == 1 && !quickly)
			mtxorb_link_request_resync(link, MTXORB_CMD_MAX_ARGS, true);
		else if (may_draw_bitmaps && mtxorb_link_end_bitmap(link))
			return link->error ?: -ETIMEDOUT;
		timeout_ms *= 2;
	}
	return ret;
}

static int mtxorb_query_i2c_round(struct mtxorb_link *link)
{
	unsigned int stale;
	int ret;

	ret = mtxorb_link_resync(link);
	/* With Remember on, the display would keep replying on I2C for good. */
	if (!ret && link->remember)
		ret = mtxorb_link_command(link, MTXORB_CMD_REMEMBER_OFF);
	if (!ret)
		ret = mtxorb_link_command(link, MTXORB_CMD_REPLIES_TO_I2C);
	if (ret)
		return ret;

	for (stale = 0; stale < I2C_REPLY_BUFFER_BYTES && mtxorb_link_read(link) > 0; stale++)
		;

	return mtxorb_query_round(link, I2C_TIMEOUT_MS);
}

/*
 * Only later firmware can be told to send its replies to I2C. Early firmware
 * ignores that command and the queries, prints at most a glyph or two, and gives
 * keys or zeroes when it is read. If nobody acknowledges, the setup will say so.
 */
static int mtxorb_query_i2c(struct mtxorb_link *link, bool may_draw_bitmaps)
{
	unsigned int naks = 0, disagreements = 0;
	int ret, previous = 0;

	while (naks < I2C_MAX_NAKS && link->nr_failures < MTXORB_MAX_NAKS_IN_A_ROW &&
	       disagreements <= MAX_DISAGREEMENTS) {
		ret = mtxorb_query_i2c_round(link);
		if (ret == -ENODEV)
			return ret;

		if (link->error) {
			naks++;
		} else if (ret < 0 && may_draw_bitmaps) {
			/* All of that may have gone into a half-sent bitmap. */
			mtxorb_link_request_resync(link, MTXORB_SCREEN_BITMAP_BYTES, false);
			link->remember = true;
			may_draw_bitmaps = false;
		} else if (ret < 0) {
			break;
		} else if (ret != previous) {
			previous = ret;
			disagreements++;
		} else {
			return mtxorb_version_is_later(ret & 0xff) ? ret : -ETIMEDOUT;
		}
	}
	return -ETIMEDOUT;
}

/* Returns -ETIMEDOUT for silence, and -EPROTO for bytes that make no sense. */
int mtxorb_query_identity(struct mtxorb_link *link, bool quickly, bool may_draw_bitmaps,
			  struct mtxorb_identity *identity)
{
	int ret = mtxorb_link_is_i2c(link) ? mtxorb_query_i2c(link, may_draw_bitmaps) :
					     mtxorb_query_serial(link, quickly, may_draw_bitmaps);

	if (ret < 0)
		return ret;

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
		if (mtxorb_query(link, MTXORB_CMD_READ_TYPE, FIRST_TIMEOUT_MS << tries) ==
		    worker->identity.type)
			return true;
	return false;
}

/*
 * The port has taken a command that changes the display to a new baud rate.
 * Once that has left, this moves the port to the rate at which the display
 * answers. Returns -EIO if that is not the new one.
 */
int mtxorb_follow_baud(struct mtxorb_worker *worker)
{
	struct mtxorb_link *link = &worker->link;
	unsigned int baud = worker->recovery.new_baud, old;
	int ret;

	ret = mtxorb_link_pause(link, MTXORB_STORE_MS);
	if (ret)
		return ret;

	old = link->ops->get_baud(link->port);
	if (mtxorb_answers_at(worker, baud)) {
		worker->recovery.new_baud = 0;
		dev_notice(worker->dev, "the module now runs at %u baud: from now on give that as --baud or current-speed\n",
			   baud);
		return 0;
	}

	/* Some panels are said to take the graphic displays' codes, which mean twice the rate. */
	if (mtxorb_has(worker, MTXORB_MAY_DOUBLE_BAUD) && mtxorb_answers_at(worker, 2 * baud)) {
		worker->recovery.new_baud = 0;
		dev_notice(worker->dev, "the module runs at %u baud, twice what was asked: give that as --baud or current-speed, or write half the rate that you want\n",
			   2 * baud);
		return -EIO;
	}

	ret = mtxorb_link_drain(link);
	mtxorb_link_set_baud(link, old);
	if (ret)
		return ret;

	worker->recovery.new_baud = 0;
	dev_notice(worker->dev, "the module does not answer at %u baud, so the port stays at %u: remove its override jumper, which hides the stored rate\n",
		   baud, old);
	return -EIO;
}
