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

static bool mtxorb_link_has_reply(struct mtxorb_link *link)
{
	return !READ_ONCE(link->rx.reply);
}

/* From now on, @handler gets what arrives. */
static int mtxorb_link_begin_query(struct mtxorb_link *link,
				   const struct mtxorb_reply_handler *handler)
{
	int ret;

	/* What arrives while the line is still busy is no reply. */
	ret = mtxorb_port_wait_ready(link);
	if (ret)
		return ret;

	mtxorb_rx_expect_reply(link, handler);
	return 0;
}

/* A long reply gets more time for as long as its packets keep coming. */
static int mtxorb_link_wait_for_handler(struct mtxorb_link *link, unsigned int timeout_ms)
{
	unsigned int before, after = 0;
	int ret;

	do {
		before = after;
		ret = mtxorb_port_wait_reply(link, mtxorb_link_has_reply,
					     mtxorb_link_deadline(link, timeout_ms));
		after = READ_ONCE(link->rx.nr_packets);
	} while (ret == -ETIMEDOUT && after != before && after < MAX_PACKETS);

	return ret;
}

static int mtxorb_link_query(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *args,
			     unsigned int nargs, const struct mtxorb_reply_handler *handler,
			     unsigned int timeout_ms)
{
	int ret;

	ret = mtxorb_link_begin_query(link, handler);
	if (ret)
		return ret;

	ret = mtxorb_link_send_cmd(link, id, args, nargs);
	if (ret)
		return ret;

	return mtxorb_link_wait_for_handler(link, timeout_ms);
}

/* Ends a query that returned @err. If its reply @may_still_come, a fence must follow. */
static int mtxorb_link_end_query(struct mtxorb_link *link, int err, bool may_still_come)
{
	bool was_missing = mtxorb_rx_cancel_reply(link, may_still_come);

	/* The reply has come at the last moment. */
	if (err == -ETIMEDOUT && !was_missing)
		return 0;

	if (err == -ETIMEDOUT && may_still_come)
		link->counters.reply_timeouts++;
	/* A fence that was sent before this query says nothing of its reply. */
	if (err)
		link->fence_time = 0;
	return err;
}

/* Gives @handler what comes unasked. */
int mtxorb_link_listen(struct mtxorb_link *link, const struct mtxorb_reply_handler *handler,
		       unsigned int timeout_ms)
{
	int ret;

	ret = mtxorb_link_begin_query(link, handler);
	if (ret)
		return ret;

	ret = mtxorb_link_wait_for_handler(link, timeout_ms);
	return mtxorb_link_end_query(link, ret, false);
}

static bool mtxorb_ignore_reply_handler(void *context, u8 byte)
{
	return false;
}

/* Lets late replies pass, where no fence can be used because no answer is known yet. */
void mtxorb_link_ignore_replies(struct mtxorb_link *link, unsigned int ms)
{
	static const struct mtxorb_reply_handler ignore = { .byte = mtxorb_ignore_reply_handler };

	mtxorb_link_listen(link, &ignore, ms);
}

/* For a display that may not answer at all */
int mtxorb_link_query_bytes(struct mtxorb_link *link, enum mtxorb_cmd_id id,
			    const struct mtxorb_reply_handler *handler, unsigned int timeout_ms)
{
	int ret;

	ret = mtxorb_link_query(link, id, NULL, 0, handler, timeout_ms);
	return mtxorb_link_end_query(link, ret, false);
}

/*
 * Likewise, for a @handler that cannot tell whether it has had the reply. If @will_do holds
 * for its context after @first_ms, this does not wait any longer.
 */
int mtxorb_link_query_doubtful(struct mtxorb_link *link, enum mtxorb_cmd_id id,
			       const struct mtxorb_reply_handler *handler,
			       bool (*will_do)(void *context), unsigned int first_ms,
			       unsigned int timeout_ms)
{
	int ret;

	ret = mtxorb_link_query(link, id, NULL, 0, handler, first_ms);
	if (ret == -ETIMEDOUT && !link->error && !will_do(handler->context))
		ret = mtxorb_link_wait_for_handler(link, timeout_ms - first_ms);
	return mtxorb_link_end_query(link, ret, false);
}

/*
 * For a reply whose length is in doubt. The usual question follows the query, so @handler
 * gets that answer last, or alone if the display has ignored the query.
 */
int mtxorb_link_query_to_fence(struct mtxorb_link *link, enum mtxorb_cmd_id id,
			       const struct mtxorb_reply_handler *handler, unsigned int timeout_ms)
{
	int ret;

	ret = mtxorb_link_begin_query(link, handler);
	if (ret)
		return ret;

	ret = mtxorb_link_command(link, id);
	if (!ret)
		ret = mtxorb_link_command(link, link->rx.usual.cmd);
	if (!ret)
		ret = mtxorb_link_wait_for_handler(link, timeout_ms);
	return mtxorb_link_end_query(link, ret, false);
}

struct mtxorb_number_reply {
	u16 value;
	unsigned int missing;	/* bytes */
};

static bool mtxorb_number_reply_handler(void *context, u8 byte)
{
	struct mtxorb_number_reply *reply = context;

	reply->value = reply->value << 8 | byte;
	reply->missing--;
	return !reply->missing;
}

/* For a display that may not answer at all. Returns whatever byte comes first. */
int mtxorb_link_query_first_byte(struct mtxorb_link *link, enum mtxorb_cmd_id id,
				 unsigned int timeout_ms)
{
	struct mtxorb_number_reply reply = { .missing = 1 };
	const struct mtxorb_reply_handler handler = {
		.byte = mtxorb_number_reply_handler,
		.context = &reply,
	};
	int ret;

	ret = mtxorb_link_query_bytes(link, id, &handler, timeout_ms);
	if (ret)
		return ret;

	return reply.value;
}

/*
 * Returns a reply of one or two bytes without framing, the first highest. The
 * display must be holding its keys back. After a timeout, all input is dropped
 * until a fence is answered.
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
	if (ret)
		return ret;

	return reply.value;
}

/* Keys still arrive meanwhile. */
int mtxorb_link_query_packets(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *args,
			      unsigned int nargs, const struct mtxorb_reply_handler *handler)
{
	int ret;

	ret = mtxorb_fence_wait(link);
	if (ret)
		return ret;

	ret = mtxorb_link_query(link, id, args, nargs, handler, PACKET_TIMEOUT_MS);
	return mtxorb_link_end_query(link, ret, true);
}
