// SPDX-License-Identifier: GPL-2.0
/*
 * Sends a query, and waits for its reply. Nothing else is sent meanwhile: a
 * display that is busy on its 1-Wire bus may not empty its buffer. Each function
 * here can give -ETIMEDOUT, or the link's errno.
 */

#include "link.h"

/* Displays are known to take 100 ms. */
#define NUMBER_TIMEOUT_MS	400
#define PACKET_TIMEOUT_MS	500
/* More than the longest reply has, which is a search of a full 1-Wire bus */
#define MAX_PACKETS		128

/* What a lost byte can make a graphic display wait for: 255 by 255 pixels */
#define MAX_BITMAP_BYTES	8192
/* So many blanks and a query fit a buffer that is not almost full. */
#define BLANKS_PER_QUERY	48
#define BLANKS_TIMEOUT_MS	20
#define LATE_REPLY_MS		250
#define MAX_MARKER_MS		96000U
/* I2C has no flow control, but so many queries for a marker fit behind any piece. */
#define MAX_BLIND_MARKERS	2

static bool mtxorb_link_has_reply(struct mtxorb_link *link)
{
	return !READ_ONCE(link->rx.reply);
}

/* With MTXORB_NR_CMDS as @id, this only listens. */
static int mtxorb_link_query(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *args,
			     unsigned int nargs, const struct mtxorb_reply_handler *handler,
			     unsigned int timeout_ms)
{
	unsigned int before, after = 0;
	int ret;

	/* What arrives while the line is still busy is no reply. */
	ret = mtxorb_link_wait_ready(link);
	if (ret)
		return ret;

	mtxorb_rx_expect(link, handler);
	if (id != MTXORB_NR_CMDS) {
		ret = mtxorb_link_send_cmd(link, id, args, nargs, MTXORB_EXACT);
		if (ret)
			return ret;
	}

	/* A long reply gets more time for as long as its packets keep coming. */
	do {
		before = after;
		ret = mtxorb_link_wait_reply(link, mtxorb_link_has_reply,
					     mtxorb_link_deadline(link, timeout_ms));
		after = READ_ONCE(link->rx.nr_packets);
	} while (ret == -ETIMEDOUT && after != before && after < MAX_PACKETS);

	return ret;
}

/* Ends a query that returned @err. The reply may have come at the last moment. */
static int mtxorb_link_end_query(struct mtxorb_link *link, int err, bool may_still_come)
{
	if (!mtxorb_rx_cancel(link, may_still_come) && err == -ETIMEDOUT)
		return 0;

	if (err == -ETIMEDOUT && may_still_come)
		link->counters.reply_timeouts++;
	if (err)
		link->marker_time = 0;
	return err;
}

/* For a display that may not answer at all. With MTXORB_NR_CMDS, this only listens. */
int mtxorb_link_query_bytes(struct mtxorb_link *link, enum mtxorb_cmd_id id,
			    const struct mtxorb_reply_handler *handler, unsigned int timeout_ms)
{
	int ret = mtxorb_link_query(link, id, NULL, 0, handler, timeout_ms);

	return mtxorb_link_end_query(link, ret, false);
}

struct mtxorb_number_reply {
	u16 value;
	unsigned int missing;
};

static bool mtxorb_number_reply_handler(void *context, u8 byte)
{
	struct mtxorb_number_reply *reply = context;

	reply->value = reply->value << 8 | byte;
	return !--reply->missing;
}

/* The same, but returns whatever byte comes first. */
int mtxorb_link_query_first_byte(struct mtxorb_link *link, enum mtxorb_cmd_id id,
				 unsigned int timeout_ms)
{
	struct mtxorb_number_reply reply = { .missing = 1 };
	const struct mtxorb_reply_handler handler = {
		.byte = mtxorb_number_reply_handler,
		.context = &reply,
	};

	return mtxorb_link_query_bytes(link, id, &handler, timeout_ms) ?: reply.value;
}

/*
 * Returns a reply of one or two bytes without framing, the first highest. The
 * display must be holding its keys back. After a timeout, all input is dropped
 * until the stale replies are drained.
 */
int mtxorb_link_query_number(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *args,
			     unsigned int nargs)
{
	struct mtxorb_number_reply reply = { .missing = link->cmds.cmds[id].reply };
	const struct mtxorb_reply_handler handler = {
		.byte = mtxorb_number_reply_handler,
		.context = &reply,
	};
	int ret;

	ret = mtxorb_link_query(link, id, args, nargs, &handler, NUMBER_TIMEOUT_MS);
	return mtxorb_link_end_query(link, ret, true) ?: reply.value;
}

/* Keys still arrive meanwhile. */
int mtxorb_link_query_packets(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *args,
			      unsigned int nargs, const struct mtxorb_reply_handler *handler)
{
	int ret;

	ret = mtxorb_link_drain_stale_replies(link);
	if (ret)
		return ret;

	ret = mtxorb_link_query(link, id, args, nargs, handler, PACKET_TIMEOUT_MS);
	return mtxorb_link_end_query(link, ret, true);
}

static bool mtxorb_ignore_reply_handler(void *context, u8 byte)
{
	return false;
}

/* Lets late replies pass, or each would be taken for the next. */
void mtxorb_link_ignore_replies(struct mtxorb_link *link, unsigned int ms)
{
	static const struct mtxorb_reply_handler ignore = { .byte = mtxorb_ignore_reply_handler };

	mtxorb_link_query_bytes(link, MTXORB_NR_CMDS, &ignore, ms);
}

/* Sends @len blanks, or enough for a short command, so that a query can follow. */
static int mtxorb_link_pad_for_query(struct mtxorb_link *link, unsigned int len)
{
	int ret;

	mtxorb_link_request_resync(link, 0, false);
	link->pad.blanks = len ?: MTXORB_BLANKS_FOR_ANY_CMD;
	ret = mtxorb_link_resync(link);

	/* A display that has restarted replies on its serial port. */
	if (!ret && mtxorb_link_is_i2c(link))
		ret = mtxorb_link_command(link, MTXORB_CMD_REPLIES_TO_I2C);
	return ret;
}

/* Pads an unknown display that may be within a bitmap until it answers. */
int mtxorb_link_end_bitmap(struct mtxorb_link *link)
{
	unsigned int len;
	int ret;

	for (len = 0; len <= MTXORB_SCREEN_BITMAP_BYTES; len += BLANKS_PER_QUERY) {
		ret = mtxorb_link_pad_for_query(link, len ? BLANKS_PER_QUERY : 0) ?:
		      mtxorb_link_query_first_byte(link, MTXORB_CMD_READ_TYPE,
						   len ? BLANKS_TIMEOUT_MS : LATE_REPLY_MS);
		if (ret != -ETIMEDOUT)
			break;
	}
	if (ret < 0)
		return ret;

	mtxorb_link_ignore_replies(link, LATE_REPLY_MS);
	return link->error;
}

/* Asks for the awaited marker once more, unless nothing shows that the query would fit. */
static int mtxorb_link_ask_again(struct mtxorb_link *link, unsigned int len)
{
	struct mtxorb_rx *rx = &link->rx;

	if (mtxorb_link_is_i2c(link) && link->nr_markers >= MAX_BLIND_MARKERS &&
	    ktime_before(mtxorb_link_now(link), link->busy_until))
		return 0;

	link->nr_markers++;
	return mtxorb_link_pad_for_query(link, len) ?:
	       mtxorb_link_command(link, rx->awaited == rx->type ? MTXORB_CMD_READ_TYPE :
								   MTXORB_CMD_READ_VERSION);
}

/* Pads a display whose marker is lost, until it has answered all that it was asked. */
int mtxorb_link_catch_up(struct mtxorb_link *link)
{
	struct mtxorb_rx *rx = &link->rx;
	unsigned int len, ms;
	int ret = 0;

	link->error = 0;
	for (len = 0; !mtxorb_link_has_marker(link); len += BLANKS_PER_QUERY) {
		if (link->error || ret == -ENODEV || len > MAX_BITMAP_BYTES)
			return ret;

		ms = len ? BLANKS_TIMEOUT_MS : LATE_REPLY_MS;
		ret = mtxorb_link_ask_again(link, len ? BLANKS_PER_QUERY : 0) ?:
		      mtxorb_link_wait_reply(link, mtxorb_link_has_marker,
					     mtxorb_link_deadline(link, ms));
	}

	/* Otherwise a very slow display would begin its frame again and again. */
	link->marker_ms = min(2 * link->marker_ms, MAX_MARKER_MS);
	/* That may have answered the first of many queries. Another marker comes after them all. */
	if (link->nr_markers > 1) {
		link->nr_markers = 0;
		link->busy_until = KTIME_MAX;
		mtxorb_rx_expect_marker(link, rx->awaited == rx->type ? rx->version : rx->type);
		ret = mtxorb_link_ask_again(link, 0) ?: mtxorb_link_wait_marker(link);
		if (ret)
			return ret;
	}
	WRITE_ONCE(link->marker_lost, false);
	return 0;
}

/* For a link that has stale replies: asks for their marker, unless one is on its way. */
int mtxorb_link_request_marker(struct mtxorb_link *link)
{
	unsigned int count = READ_ONCE(link->rx.markers_missing);
	int ret;

	/* Two markers on their way could be taken for each other. */
	if (link->marker_time &&
	    ktime_ms_delta(mtxorb_link_now(link), link->marker_time) < MTXORB_MARKER_LOST_MS)
		return 0;

	while (count--) {
		ret = mtxorb_link_command(link, link->marker_cmd);
		if (ret)
			return ret;
	}
	link->marker_time = mtxorb_link_deadline(link, 0);
	return 0;
}

/*
 * Makes sure that no abandoned query will be answered. This waits once for each
 * marker, and then fails at once, so that queries to a silent display leave most
 * of the time to the text.
 */
int mtxorb_link_drain_stale_replies(struct mtxorb_link *link)
{
	int ret;

	if (mtxorb_link_has_marker(link))
		return 0;

	ret = mtxorb_link_request_marker(link);
	if (ret)
		return ret;

	ret = mtxorb_link_wait_reply(link, mtxorb_link_has_marker,
				     ktime_add_ms(link->marker_time, PACKET_TIMEOUT_MS));
	if (ret == -ETIMEDOUT)
		link->counters.reply_timeouts++;
	return ret;
}
