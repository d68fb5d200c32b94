// SPDX-License-Identifier: GPL-2.0
/*
 * Sends a query over a serial link, and waits for its reply. Nothing else is
 * sent meanwhile: a display that is busy on its 1-Wire bus may not empty its
 * buffer.
 */

#include "link.h"

/* Displays are known to take 100 ms. */
#define NUMBER_TIMEOUT_MS	400
#define PACKET_TIMEOUT_MS	500
/* A marker that has not come after this time counts as lost. */
#define MARKER_LOST_MS		3000
/* More than the longest reply has, which is a search of a full 1-Wire bus */
#define MAX_PACKETS		128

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

	mtxorb_rx_expect(&link->rx, handler);
	if (id != MTXORB_NR_CMDS) {
		ret = mtxorb_link_send_cmd(link, id, args, nargs);
		if (ret)
			return ret;
	}

	/* A long reply gets more time for as long as its packets keep coming. */
	do {
		before = after;
		ret = mtxorb_link_wait(link, mtxorb_link_has_reply,
				       mtxorb_link_deadline(link, timeout_ms));
		after = READ_ONCE(link->rx.nr_packets);
	} while (ret == -ETIMEDOUT && after != before && after < MAX_PACKETS);

	return ret;
}

/* Ends a query that returned @err. The reply may have come at the last moment. */
static int mtxorb_link_end_query(struct mtxorb_link *link, int err, bool may_still_come)
{
	if (!mtxorb_rx_cancel(&link->rx, may_still_come) && err == -ETIMEDOUT)
		return 0;

	if (err == -ETIMEDOUT && may_still_come)
		link->counters.reply_timeouts++;
	if (err)
		link->marker_time = 0;
	return err;
}

/**
 * mtxorb_link_query_bytes() - ask a display that may not answer at all
 * @link: the link
 * @id: a command without arguments, or MTXORB_NR_CMDS to listen without asking
 * @handler: gets every byte that comes
 * @timeout_ms: how long to wait for the handler to be satisfied
 *
 * Context: The worker.
 * Return: 0, -ETIMEDOUT, or the link's errno.
 */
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

/**
 * mtxorb_link_query_number() - ask for one or two bytes without framing
 * @link: the link to a display that is holding its keys back
 * @id: the command
 * @args: its arguments
 * @nargs: their number
 *
 * After a timeout, all input is dropped until the stale replies are drained.
 *
 * Context: The worker.
 * Return: the reply with its first byte highest, -ETIMEDOUT, or the link's errno.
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
	ret = mtxorb_link_end_query(link, ret, true);
	return ret ? ret : reply.value;
}

/**
 * mtxorb_link_query_packets() - ask for a reply in packets; keys still arrive
 * @link: the link
 * @id: the command
 * @args: its arguments
 * @nargs: their number
 * @handler: gets each packet
 *
 * Context: The worker.
 * Return: 0, -ETIMEDOUT, or the link's errno.
 */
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

/**
 * mtxorb_link_has_stale_replies() - tell whether an abandoned query may still be answered
 * @link: the link
 *
 * Context: The worker.
 * Return: true until the marker has come.
 */
bool mtxorb_link_has_stale_replies(struct mtxorb_link *link)
{
	return READ_ONCE(link->rx.markers_missing);
}

static bool mtxorb_link_has_marker(struct mtxorb_link *link)
{
	return !mtxorb_link_has_stale_replies(link);
}

/**
 * mtxorb_link_request_marker() - ask for the marker, unless one is on its way
 * @link: a link that has stale replies
 *
 * Context: The worker.
 * Return: 0 or the link's errno.
 */
int mtxorb_link_request_marker(struct mtxorb_link *link)
{
	unsigned int count = READ_ONCE(link->rx.markers_missing);
	int ret;

	/* Two markers on their way could be taken for each other. */
	if (link->marker_time &&
	    ktime_ms_delta(mtxorb_link_now(link), link->marker_time) < MARKER_LOST_MS)
		return 0;

	while (count--) {
		ret = mtxorb_link_command(link, MTXORB_CMD_READ_TYPE);
		if (ret)
			return ret;
	}
	link->marker_time = mtxorb_link_deadline(link, 0);
	return 0;
}

/**
 * mtxorb_link_drain_stale_replies() - make sure that no abandoned query will be answered
 * @link: the link
 *
 * This waits once for each marker, and then fails at once, so that queries to a
 * silent display leave most of the time to the text.
 *
 * Context: The worker.
 * Return: 0, -ETIMEDOUT, or the link's errno.
 */
int mtxorb_link_drain_stale_replies(struct mtxorb_link *link)
{
	int ret;

	if (!mtxorb_link_has_stale_replies(link))
		return 0;

	ret = mtxorb_link_request_marker(link);
	if (ret)
		return ret;

	ret = mtxorb_link_wait(link, mtxorb_link_has_marker,
			       ktime_add_ms(link->marker_time, PACKET_TIMEOUT_MS));
	if (ret == -ETIMEDOUT)
		link->counters.reply_timeouts++;
	return ret;
}
