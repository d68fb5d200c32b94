// SPDX-License-Identifier: GPL-2.0
/*
 * Sends text and commands, and gets back in sync after a failure.
 *
 * Commands have no framing. After a failed write the display may be waiting for
 * arguments, and whatever comes next completes that command. Over I2C it may
 * also have lost the byte before, although it acknowledged that one. So after
 * each write the link notes which padding would end the command safely:
 *
 *	sent		the display has		padding
 *	FE		FE, or nothing		80, which is no opcode
 *	FE 57		FE 57, or FE		03 03, the intended output
 *	FE 57 03	all, or FE 57		03
 *
 * The display prints the padding that it does not need, so a repaint follows.
 */

#include <linux/bug.h>
#include <linux/string.h>

#include "link.h"

/*
 * Neither is an opcode. The first may become the value of a command that
 * lacked just that, so it is a middling contrast or brightness.
 */
#define BLANK_FIRST		0x80
#define BLANK_REST		' '
/* So many end any command but a start-up screen. */
#define BLANKS_FOR_ANY_CMD	(MTXORB_CMD_GLYPH_LEN - MTXORB_CMD_HEADER_LEN)

/* The display stores a start-up screen at this pace. */
#define SLOW_BYTE_MS		10
/* Padding of this length is meant for a start-up screen. */
#define SLOW_BLANKS		32

/* Sends @len bytes, which are the command @cmd, or else text and screen commands. */
static int mtxorb_link_send(struct mtxorb_link *link, const struct mtxorb_cmd *cmd,
			    const u8 *buf, size_t len)
{
	bool slow = cmd && cmd->flags & MTXORB_CMD_SLOW;
	size_t done = 0;
	int ret;

	while (done < len) {
		ret = mtxorb_link_write(link, buf + done, slow ? 1 : len - done);
		if (ret < 0)
			return ret;

		done += ret;
		link->opcode_sent = done >= MTXORB_CMD_HEADER_LEN;
		link->doubt = (struct mtxorb_padding){ };
		if (cmd)
			link->doubt = mtxorb_cmd_padding(&link->cmds, cmd - link->cmds.cmds, buf,
							 len, done, mtxorb_link_is_i2c(link));

		if (slow && mtxorb_link_wait(link, NULL,
					     mtxorb_link_deadline(link, SLOW_BYTE_MS)) == -ENODEV)
			return -ENODEV;
	}
	return 0;
}

/**
 * mtxorb_link_send_text() - send a piece of a frame
 * @link: the link
 * @buf: text and whole commands; on I2C, one character or one command
 * @len: their length
 *
 * Context: The worker.
 * Return: 0 once the port has taken the bytes, or an errno.
 */
int mtxorb_link_send_text(struct mtxorb_link *link, const u8 *buf, size_t len)
{
	const struct mtxorb_cmd *cmd = NULL;

	/* A serial link recovers by a full setup, whose padding ends any screen command. */
	if (mtxorb_link_is_i2c(link))
		cmd = mtxorb_cmdset_find(&link->cmds, buf);

	return mtxorb_link_send(link, cmd, buf, len);
}

/* Sends the encoded command @id, whose length is @len or an errno. */
static int mtxorb_link_send_encoded(struct mtxorb_link *link, enum mtxorb_cmd_id id,
				    const u8 *buf, int len)
{
	const struct mtxorb_cmd *cmd = &link->cmds.cmds[id];
	bool stored = cmd->flags & MTXORB_CMD_STORED || link->remember;
	int ret;

	link->opcode_sent = false;
	if (len < 0)
		return len;
	if (WARN_ON_ONCE(cmd->flags & MTXORB_CMD_WRITES_NVM && !link->nvm_allowed))
		return -EPERM;

	/* A stuck port would deliver the command long after its sender got an error. */
	if (stored) {
		ret = mtxorb_link_drain(link);
		if (ret)
			return ret;
	}

	if (id == MTXORB_CMD_FLOW_ON || id == MTXORB_CMD_FLOW_OFF)
		WRITE_ONCE(link->rx.flow_control, id == MTXORB_CMD_FLOW_ON);
	if (id == MTXORB_CMD_REMEMBER_ON)
		link->remember = true;

	ret = mtxorb_link_send(link, cmd, buf, len);
	if (ret || !stored)
		return ret;

	ret = mtxorb_link_pause(link, MTXORB_STORE_MS);
	if (!ret && id == MTXORB_CMD_REMEMBER_OFF)
		link->remember = false;
	return ret;
}

/**
 * mtxorb_link_send_cmd() - send a command
 * @link: the link
 * @id: the command
 * @args: its arguments
 * @nargs: their number
 *
 * If the display stores the command, this also waits until it has.
 *
 * Context: The worker.
 * Return: 0, -EOPNOTSUPP if the display lacks the command, or the link's errno.
 */
int mtxorb_link_send_cmd(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *args,
			 unsigned int nargs)
{
	u8 buf[MTXORB_CMD_MAX_LEN];

	return mtxorb_link_send_encoded(link, id, buf,
					mtxorb_cmd_encode(&link->cmds, id, args, nargs, buf));
}

/**
 * mtxorb_link_replay_cmd() - send a setting as mtxorb_cmd_encode_replay() encodes it
 * @link: the link
 * @id: the command
 * @args: its arguments
 * @nargs: their number
 *
 * Context: The worker, before a full repaint.
 * Return: as for mtxorb_link_send_cmd().
 */
int mtxorb_link_replay_cmd(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *args,
			   unsigned int nargs)
{
	u8 buf[MTXORB_CMD_MAX_LEN + 1];
	int len = mtxorb_cmd_encode_as(&link->cmds, id, args, nargs, buf, MTXORB_REPLAYED);

	return mtxorb_link_send_encoded(link, id, buf, len);
}

/**
 * mtxorb_link_replace_padding() - choose how the command that has just failed is ended
 * @link: the link
 * @arg: the last argument that does least harm, or an errno to leave the choice
 *
 * Context: The worker.
 */
void mtxorb_link_replace_padding(struct mtxorb_link *link, int arg)
{
	if (link->opcode_sent && link->doubt.count && arg >= 0)
		link->doubt.byte = arg;
}

/* The last byte may have been lost, so its padding joins what is left of the last resync. */
static void mtxorb_link_act_on_doubt(struct mtxorb_link *link)
{
	struct mtxorb_padding *doubt = &link->doubt, *pad = &link->pad;

	if (doubt->count)
		pad->byte = doubt->byte;
	pad->count += doubt->count;
	pad->stored |= doubt->stored;
	pad->blanks += doubt->blanks;
	*doubt = (struct mtxorb_padding){ };
}

/**
 * mtxorb_link_request_resync() - make the next resync end any half-sent command
 * @link: the link
 * @len: how many arguments the display may be waiting for, or 0 for a glyph's
 *
 * Context: The worker.
 */
void mtxorb_link_request_resync(struct mtxorb_link *link, unsigned int len)
{
	/* Without an error, the display has had its time to store the last command. */
	if (!link->error)
		link->doubt.stored = false;

	mtxorb_link_act_on_doubt(link);
	link->pad.blanks = max3(link->pad.blanks, len, (unsigned int)BLANKS_FOR_ANY_CMD);
	link->pad.stored |= len >= SLOW_BLANKS;
}

static int mtxorb_link_send_blanks(struct mtxorb_link *link)
{
	bool slow = link->pad.blanks >= SLOW_BLANKS;
	u8 buf[BLANKS_FOR_ANY_CMD];
	int ret;

	memset(buf, BLANK_REST, sizeof(buf));
	buf[0] = BLANK_FIRST;

	while (link->pad.blanks) {
		ret = mtxorb_link_write(link, buf,
					slow ? 1 : min_t(size_t, link->pad.blanks, sizeof(buf)));
		if (ret < 0)
			return ret;

		buf[0] = BLANK_REST;
		link->pad.blanks -= ret;
		link->nr_pads += ret;
		link->doubt = (struct mtxorb_padding){ .blanks = 1 };

		ret = slow ? mtxorb_link_pause(link, SLOW_BYTE_MS) : 0;
		if (ret)
			return ret;
	}
	return 0;
}

/**
 * mtxorb_link_resync() - clear the link's error, and send the padding that is due
 * @link: the link
 *
 * After a failure, the next call goes on where this one stopped.
 *
 * Context: The worker.
 * Return: 0 if the display is now between two commands, or an errno.
 */
int mtxorb_link_resync(struct mtxorb_link *link)
{
	struct mtxorb_padding *pad = &link->pad;
	int ret;

	if (link->error)
		mtxorb_link_act_on_doubt(link);
	link->error = 0;

	while (pad->count) {
		ret = mtxorb_link_write(link, &pad->byte, 1);
		if (ret < 0)
			return ret;

		pad->count--;
		link->nr_pads++;
		link->doubt = (struct mtxorb_padding){ .byte = pad->byte, .count = 1 };
	}

	/* Either part of the padding may be the one that completes a stored command. */
	ret = pad->stored && link->doubt.count ? mtxorb_link_pause(link, MTXORB_STORE_MS) : 0;
	if (ret)
		return ret;

	ret = mtxorb_link_send_blanks(link);
	if (ret || !pad->stored)
		return ret;

	pad->stored = false;
	return mtxorb_link_pause(link, MTXORB_STORE_MS);
}
