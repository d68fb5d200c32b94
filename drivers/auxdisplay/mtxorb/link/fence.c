// SPDX-License-Identifier: GPL-2.0
/*
 * A reply does not say which query it answers, and the reply to a query that we
 * have given up can still arrive. It could give one probe another's temperature,
 * or press a key. So before the next query comes a "fence": a question whose answer
 * we know. The display works in order, so no stale reply can follow that answer.
 *
 * Giving up a query makes rx.c await the answer. This file sends the question.
 * Graphic displays get no such queries, so a fence never meets a marker of window.c.
 */

#include "link.h"

#define FENCE_REPLY_MS		500
/* A fence that is not answered in this time counts as lost, and is sent again. */
#define FENCE_LOST_MS		3000

/* Sends the fence that is awaited, unless it is on its way. */
int mtxorb_fence_send(struct mtxorb_link *link)
{
	unsigned int count = READ_ONCE(link->rx.nr_awaited);
	int ret;

	/* Two fences on their way could be taken for each other. */
	if (link->fence_time &&
	    ktime_ms_delta(mtxorb_link_now(link), link->fence_time) < FENCE_LOST_MS)
		return 0;

	while (count--) {
		ret = mtxorb_link_command(link, link->rx.usual.cmd);
		if (ret)
			return ret;
	}
	link->fence_time = mtxorb_link_deadline(link, 0);
	return 0;
}

/*
 * Makes sure that no abandoned query will be answered. This waits once for each
 * fence, and then fails at once, so that queries to a silent display leave most
 * of the time to the text.
 */
int mtxorb_fence_wait(struct mtxorb_link *link)
{
	int ret;

	if (mtxorb_link_is_answered(link))
		return 0;

	ret = mtxorb_fence_send(link);
	if (ret)
		return ret;

	ret = mtxorb_port_wait_reply(link, mtxorb_link_is_answered,
				     ktime_add_ms(link->fence_time, FENCE_REPLY_MS));
	if (ret == -ETIMEDOUT)
		link->counters.reply_timeouts++;
	return ret;
}

/*
 * Returns 0 once the display has answered a question that is asked now, and so has
 * taken all that came before. For one that answers none, all has just left the port.
 */
int mtxorb_link_ping(struct mtxorb_link *link)
{
	int ret;

	if (link->cmds.window || !mtxorb_cmdset_has(&link->cmds, link->rx.usual.cmd))
		return mtxorb_window_drain(link);

	ret = mtxorb_fence_wait(link);
	if (ret)
		return ret;

	mtxorb_rx_await_answer(link, link->rx.usual.answer, 1);
	link->fence_time = 0;
	return mtxorb_fence_wait(link);
}
