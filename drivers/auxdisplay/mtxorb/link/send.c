// SPDX-License-Identifier: GPL-2.0
/* Sends text and commands whole, and keeps the rules for those that a display stores. */

#include <linux/bug.h>

#include "link.h"

/* After each write, this notes the padding that would be due if the next one failed. */
static int mtxorb_link_write_cmd(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *buf,
				 size_t len)
{
	bool slow = link->cmds.cmds[id].flags & MTXORB_CMD_SLOW;
	ktime_t stored_time;
	size_t done = 0;
	int ret;

	while (done < len) {
		ret = mtxorb_window_write(link, buf + done, slow ? 1 : len - done);
		if (ret < 0)
			return ret;

		done += ret;
		link->cmd_bytes_sent = done;
		link->last_pad = mtxorb_cmd_padding(&link->cmds, id, buf, len, done, link->is_i2c);

		if (slow) {
			stored_time = mtxorb_link_deadline(link, MTXORB_SLOW_BYTE_MS);
			ret = mtxorb_port_sleep(link, stored_time);
			if (ret)
				return ret;
		}
	}
	return 0;
}

static int mtxorb_link_write_text(struct mtxorb_link *link, const u8 *buf, size_t len)
{
	int ret;

	while (len) {
		ret = mtxorb_window_write(link, buf, len);
		if (ret < 0)
			return ret;

		link->last_pad = (struct mtxorb_padding){ };
		buf += ret;
		len -= ret;
	}
	return 0;
}

/*
 * Sends the bytes of the one command @id, or of text if that is MTXORB_CMD_NONE.
 * On a serial link the text may have short commands in it: such a link recovers
 * by a setup, whose blanks end any of them.
 */
int mtxorb_link_send_piece(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *buf,
			   size_t len)
{
	int ret;

	ret = mtxorb_window_prepare(link, len);
	if (ret)
		return ret;

	if (id == MTXORB_CMD_NONE)
		return mtxorb_link_write_text(link, buf, len);
	return mtxorb_link_write_cmd(link, id, buf, len);
}

static int mtxorb_link_send_stored(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *buf,
				   size_t len)
{
	int ret;

	/* A stuck port would deliver the command long after its sender got an error. */
	ret = mtxorb_port_drain(link);
	if (ret)
		return ret;

	/* From its first byte on, the command may take effect even if the write fails. */
	if (id == MTXORB_CMD_REMEMBER_ON)
		link->remember = true;

	link->nr_commands++;
	ret = mtxorb_link_send_piece(link, id, buf, len);
	if (ret)
		return ret;

	ret = mtxorb_port_pause(link, MTXORB_STORE_MS);
	if (ret)
		return ret;

	if (id == MTXORB_CMD_REMEMBER_OFF)
		link->remember = false;
	return 0;
}

/* For a command that is no part of a frame. If the display stores it, this waits until it has. */
int mtxorb_link_send_cmd(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *args,
			 unsigned int nargs)
{
	unsigned int flags = link->cmds.cmds[id].flags;
	u8 buf[MTXORB_CMD_MAX_LEN];
	int len;

	link->cmd_bytes_sent = 0;
	len = mtxorb_cmd_encode(&link->cmds, id, args, nargs, buf);
	if (len < 0)
		return len;
	if (WARN_ON_ONCE(flags & MTXORB_CMD_WRITES_NVM && !link->nvm_allowed))
		return -EPERM;
	if (link->error)
		return link->error;

	/* On I2C a NAK tells of a lost byte, and a display that is storing refuses the repeat. */
	if (flags & MTXORB_CMD_ARG_TWICE && link->is_i2c)
		len--;

	if (id == MTXORB_CMD_FLOW_ON || id == MTXORB_CMD_FLOW_OFF)
		WRITE_ONCE(link->rx.flow_control, id == MTXORB_CMD_FLOW_ON);

	if (flags & MTXORB_CMD_STORED || link->remember)
		return mtxorb_link_send_stored(link, id, buf, len);

	link->nr_commands++;
	return mtxorb_link_send_piece(link, id, buf, len);
}
