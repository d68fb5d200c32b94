// SPDX-License-Identifier: GPL-2.0
/*
 * Sends text and commands, and gets back in sync after a failure.
 *
 * After a failed write the display may be waiting for arguments, and whatever
 * comes next completes that command. Over I2C it may also have lost the byte
 * before, although it acknowledged that one. So after each write the link notes
 * which padding would end the command safely. The display prints the padding
 * that it does not need, so a repaint follows.
 */

#include <linux/bug.h>
#include <linux/string.h>

#include "link.h"

/* The display stores a start-up screen at this pace. */
#define SLOW_BYTE_MS		10
/* The time that a display which cannot be asked for a marker gets to empty its buffer */
#define BLIND_MARKER_MS		100

/* Writes the command @id, or text and screen commands if that is MTXORB_NR_CMDS. */
static int mtxorb_link_write_all(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *buf,
				 size_t len)
{
	bool slow = id != MTXORB_NR_CMDS && link->cmds.cmds[id].flags & MTXORB_CMD_SLOW;
	size_t done = 0;
	int ret;

	while (done < len) {
		ret = mtxorb_link_write(link, buf + done, slow ? 1 : len - done);
		if (ret < 0)
			return ret;

		done += ret;
		link->cmd_bytes_sent = done;
		link->last_pad = (struct mtxorb_padding){ };
		if (id != MTXORB_NR_CMDS)
			link->last_pad = mtxorb_cmd_padding(&link->cmds, id, buf, len, done,
							    mtxorb_link_is_i2c(link));

		ret = slow ? mtxorb_link_sleep(link, mtxorb_link_deadline(link, SLOW_BYTE_MS)) : 0;
		if (ret)
			return ret;
	}
	return 0;
}

/*
 * Asks for a marker if @len more bytes would make too long a stretch without one.
 * On a serial link its reply comes while the next bytes go out.
 */
static int mtxorb_link_send_marker(struct mtxorb_link *link, size_t len)
{
	u8 buf[MTXORB_CMD_HEADER_LEN];
	int ret;

	if (!link->cmds.window || link->marker_lost ||
	    link->after_marker + len <= link->cmds.max_piece)
		return 0;

	if (mtxorb_cmd_encode(&link->cmds, link->marker_cmd, NULL, 0, buf) < 0) {
		link->after_marker = 0;
		return mtxorb_link_pause(link, BLIND_MARKER_MS);
	}

	ret = mtxorb_link_wait_marker(link);
	if (ret)
		return ret;

	link->before_marker = 0;
	mtxorb_rx_expect_marker(link, link->rx.marker);
	ret = mtxorb_link_write_all(link, link->marker_cmd, buf, sizeof(buf));
	link->cmd_bytes_sent = 0;
	if (ret) {
		mtxorb_rx_expect_marker(link, 0);
		return ret;
	}

	link->nr_markers = 1;
	link->before_marker = link->after_marker;
	link->after_marker = 0;
	return mtxorb_link_is_i2c(link) ? mtxorb_link_wait_marker(link) : 0;
}

/*
 * Sends the one command @id, or with MTXORB_NR_CMDS, text and short commands. Only
 * a serial link may mix those: it recovers by a setup, whose blanks end any of them.
 */
int mtxorb_link_send_piece(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *buf,
			   size_t len)
{
	return mtxorb_link_send_marker(link, len) ?: mtxorb_link_write_all(link, id, buf, len);
}

/* If the display stores the command, this also waits until it has. */
int mtxorb_link_send_cmd(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *args,
			 unsigned int nargs, enum mtxorb_encoding how)
{
	unsigned int flags = link->cmds.cmds[id].flags;
	bool stored = flags & MTXORB_CMD_STORED || link->remember;
	u8 buf[MTXORB_CMD_MAX_LEN + 1];
	int len, ret;

	link->cmd_bytes_sent = 0;
	len = mtxorb_cmd_encode_as(&link->cmds, id, args, nargs, buf, how);
	if (len < 0)
		return len;
	if (WARN_ON_ONCE(flags & MTXORB_CMD_WRITES_NVM && !link->nvm_allowed))
		return -EPERM;

	/* A stuck port would deliver the command long after its sender got an error. */
	ret = stored ? mtxorb_link_drain(link) : link->error;
	if (ret)
		return ret;

	if (id == MTXORB_CMD_FLOW_ON || id == MTXORB_CMD_FLOW_OFF)
		WRITE_ONCE(link->rx.flow_control, id == MTXORB_CMD_FLOW_ON);
	if (id == MTXORB_CMD_REMEMBER_ON)
		link->remember = true;

	link->nr_commands++;
	ret = mtxorb_link_send_piece(link, id, buf, len);
	if (ret || !stored)
		return ret;

	ret = mtxorb_link_pause(link, MTXORB_STORE_MS);
	if (!ret && id == MTXORB_CMD_REMEMBER_OFF)
		link->remember = false;
	return ret;
}

/* Has the command that has just failed ended with @arg, unless that is an errno. */
void mtxorb_link_replace_padding(struct mtxorb_link *link, int arg)
{
	if (link->cmd_bytes_sent >= MTXORB_CMD_HEADER_LEN && link->last_pad.count && arg >= 0)
		link->last_pad.byte = arg;
}

/* The last byte may have been lost, so its padding joins what is left of the last resync. */
static void mtxorb_link_add_last_pad(struct mtxorb_link *link)
{
	struct mtxorb_padding *last = &link->last_pad, *pad = &link->pad;

	if (last->count)
		pad->byte = last->byte;
	pad->count += last->count;
	pad->stored |= last->stored;
	pad->slow |= last->slow;
	pad->blanks += last->blanks;
	*last = (struct mtxorb_padding){ };
}

/* Makes the next resync end any short command, or one of @len arguments that may be @stored. */
void mtxorb_link_request_resync(struct mtxorb_link *link, unsigned int len, bool stored)
{
	/* Without an error, the display has had its time to store the last command. */
	if (!link->error) {
		link->last_pad.stored = false;
		link->last_pad.slow = false;
	}

	mtxorb_link_add_last_pad(link);
	link->pad.blanks = max3(link->pad.blanks, len, (unsigned int)MTXORB_BLANKS_FOR_ANY_CMD);
	link->pad.stored |= stored;
	link->pad.slow |= stored;
}

static int mtxorb_link_send_blanks(struct mtxorb_link *link)
{
	struct mtxorb_padding *pad = &link->pad;
	u8 buf[MTXORB_BLANKS_FOR_ANY_CMD];
	int ret;

	memset(buf, link->cmds.blanks[1], sizeof(buf));
	buf[0] = link->cmds.blanks[0];

	while (pad->blanks) {
		ret = mtxorb_link_write(link, buf,
					pad->slow ? 1 : min_t(size_t, pad->blanks, sizeof(buf)));
		if (ret < 0)
			return ret;

		buf[0] = link->cmds.blanks[1];
		pad->blanks -= ret;
		link->nr_pads += ret;
		link->last_pad = (struct mtxorb_padding){ .blanks = 1 };

		ret = pad->slow ? mtxorb_link_pause(link, SLOW_BYTE_MS) : 0;
		if (ret)
			return ret;
	}
	pad->slow = false;
	return 0;
}

/*
 * Clears the link's error, and sends the padding that is due, so that the display
 * is between two commands. After a failure, the next call goes on where this stopped.
 */
int mtxorb_link_resync(struct mtxorb_link *link)
{
	struct mtxorb_padding *pad = &link->pad;
	int ret;

	if (link->error)
		mtxorb_link_add_last_pad(link);
	link->error = 0;

	while (pad->count) {
		ret = mtxorb_link_write(link, &pad->byte, 1);
		if (ret < 0)
			return ret;

		pad->count--;
		link->nr_pads++;
		link->last_pad = (struct mtxorb_padding){ .byte = pad->byte, .count = 1 };
	}

	/* Either part of the padding may be the one that completes a stored command. */
	ret = pad->stored && link->last_pad.count ? mtxorb_link_pause(link, MTXORB_STORE_MS) : 0;
	if (ret)
		return ret;

	ret = mtxorb_link_send_blanks(link);
	if (ret || !pad->stored)
		return ret;

	pad->stored = false;
	return mtxorb_link_pause(link, MTXORB_STORE_MS);
}
