// SPDX-License-Identifier: GPL-2.0
/*
 * Gets the display back to between two commands, after a failure.
 *
 * After a failed write the display may be waiting for arguments, and whatever
 * comes next completes that command. Over I2C it may also have lost the byte
 * before, although it acknowledged that one. So after each write, the writer notes
 * in last_pad which padding would end the command safely. A failure makes that due.
 *
 * Padding has two parts. First comes the command's own last argument, where a blank
 * in its place would do harm. Then come blanks, which are harmless in any place. The
 * display prints the padding that it does not need, so a repaint must follow.
 */

#include <linux/string.h>

#include "link.h"

/* Has the command that has just failed ended with @arg, and not with its own argument. */
void mtxorb_link_replace_padding(struct mtxorb_link *link, u8 arg)
{
	if (link->cmd_bytes_sent >= MTXORB_CMD_HEADER_LEN && link->last_pad.count)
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

/*
 * Makes the next resync send at least @len blanks, which end a command of so many
 * arguments. With @stored, the display may write each of them to its memory.
 */
void mtxorb_link_request_padding(struct mtxorb_link *link, unsigned int len, bool stored)
{
	/* Without an error, the display has had its time to store the last command. */
	if (!link->error) {
		link->last_pad.stored = false;
		link->last_pad.slow = false;
	}

	mtxorb_link_add_last_pad(link);
	link->pad.blanks = max(link->pad.blanks, len);
	link->pad.stored |= stored;
	link->pad.slow |= stored;
}

static int mtxorb_link_pad_with_argument(struct mtxorb_link *link)
{
	struct mtxorb_padding *pad = &link->pad;
	int ret;

	if (!pad->count)
		return 0;

	link->last_pad_argument = pad->byte;
	while (pad->count) {
		ret = mtxorb_window_write(link, &pad->byte, 1);
		if (ret < 0)
			return ret;

		pad->count--;
		link->nr_pads++;
		link->last_pad = (struct mtxorb_padding){ .byte = pad->byte, .count = 1 };
	}

	/* The command may be complete now, and the display deaf to the blanks while it stores. */
	if (pad->stored)
		return mtxorb_port_pause(link, MTXORB_STORE_MS);
	return 0;
}

static int mtxorb_link_pad_with_blanks(struct mtxorb_link *link)
{
	struct mtxorb_padding *pad = &link->pad;
	u8 buf[MTXORB_BLANKS_FOR_ANY_CMD];
	size_t len;
	int ret;

	memset(buf, link->cmds.blanks[1], sizeof(buf));
	buf[0] = link->cmds.blanks[0];

	while (pad->blanks) {
		len = pad->slow ? 1 : min_t(size_t, pad->blanks, sizeof(buf));
		ret = mtxorb_window_write(link, buf, len);
		if (ret < 0)
			return ret;

		buf[0] = link->cmds.blanks[1];
		pad->blanks -= ret;
		link->nr_pads += ret;
		link->last_pad = (struct mtxorb_padding){ .blanks = 1 };

		if (pad->slow) {
			ret = mtxorb_port_pause(link, MTXORB_SLOW_BYTE_MS);
			if (ret)
				return ret;
		}
	}
	pad->slow = false;

	if (!pad->stored)
		return 0;
	pad->stored = false;
	return mtxorb_port_pause(link, MTXORB_STORE_MS);
}

/*
 * Clears the link's error, and sends the padding that is due, so that the display
 * is between two commands. After a failure, the next call goes on where this stopped.
 */
int mtxorb_link_resync(struct mtxorb_link *link)
{
	int ret;

	if (link->error) {
		mtxorb_link_add_last_pad(link);
		/* On I2C, any error but an overdue marker is a NAK. */
		if (link->is_i2c && link->error != -ETIMEDOUT)
			mtxorb_window_note_nak(link);
	}
	link->error = 0;

	ret = mtxorb_link_pad_with_argument(link);
	if (ret)
		return ret;

	if (mtxorb_window_is_overdue(link)) {
		ret = mtxorb_window_catch_up(link);
		if (ret)
			return ret;
	}

	return mtxorb_link_pad_with_blanks(link);
}
