// SPDX-License-Identifier: GPL-2.0
/* Changes the baud rate of the display and of the port together, so that they never part. */

#include <linux/device.h>

#include "worker.h"

/* Returns whether the display answers at @baud, and leaves the port at that rate. */
static bool mtxorb_answers_at(struct mtxorb_worker *worker, unsigned int baud)
{
	if (mtxorb_port_set_baud(&worker->link, baud))
		return false;

	return mtxorb_answers_with_type(&worker->link, worker->identity.type);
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

	ret = mtxorb_port_pause(link, MTXORB_STORE_MS);
	if (ret)
		return ret;

	old = mtxorb_port_baud(link);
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

	ret = mtxorb_port_drain(link);
	mtxorb_port_set_baud(link, old);
	if (ret)
		return ret;

	worker->recovery.new_baud = 0;
	dev_notice(worker->dev, "the module does not answer at %u baud, so the port stays at %u: remove its override jumper, which hides the stored rate\n",
		   baud, old);
	return -EIO;
}

/* A display at a rate that the port lacks would be out of reach, so the port tries it first. */
static int mtxorb_try_baud(struct mtxorb_worker *worker, unsigned int baud)
{
	struct mtxorb_link *link = &worker->link;
	unsigned int old;
	int ret;

	/* A graphic display must have caught up, or its answers would come at the wrong rate. */
	ret = mtxorb_window_drain(link);
	if (ret)
		return ret;

	old = mtxorb_port_baud(link);
	ret = mtxorb_port_set_baud(link, baud);
	mtxorb_port_set_baud(link, old);
	if (ret == -EINVAL)
		dev_info_ratelimited(worker->dev, "%s cannot run at %u baud: choose another rate\n",
				     link->name, baud);
	return ret;
}

static int mtxorb_baud_request(struct mtxorb_worker *worker, void *context)
{
	struct mtxorb_link *link = &worker->link;
	const unsigned int *baud = context;
	int old_code, ret;

	ret = mtxorb_try_baud(worker, *baud);
	if (ret)
		return ret;

	old_code = mtxorb_cmdset_baud_code(&link->cmds, mtxorb_port_baud(link));
	ret = mtxorb_link_command(link, MTXORB_CMD_SAVE_BAUD,
				  mtxorb_cmdset_baud_code(&link->cmds, *baud));

	/*
	 * If the port has stalled with the whole command in it, the setup follows the rate
	 * later. If it has only a part, the padding ends that with the present rate.
	 */
	if (link->cmd_bytes_sent == mtxorb_cmd_len(&link->cmds, MTXORB_CMD_SAVE_BAUD))
		worker->recovery.new_baud = *baud;
	else if (old_code >= 0)
		mtxorb_link_replace_padding(link, old_code);
	if (ret)
		return ret;

	return mtxorb_follow_baud(worker);
}

/*
 * Changes the display and the port to a rate that mtxorb_cmdset_baud_code() knows.
 * Returns -EINVAL if the port lacks it, or -EIO if the display did not follow.
 */
int mtxorb_store_baud(struct mtxorb_worker *worker, unsigned int baud)
{
	return mtxorb_request_store(worker, mtxorb_baud_request, &baud, sizeof(baud));
}
