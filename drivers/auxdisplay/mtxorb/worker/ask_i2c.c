// SPDX-License-Identifier: GPL-2.0
/*
 * Finds out whether a display on I2C has later firmware, which can be told to
 * send its replies there. Early firmware ignores that command and the queries,
 * prints at most a glyph or two, and gives keys or zeroes when it is read.
 */

#include "context.h"

/* Displays are known to take 100 ms. */
#define REPLY_TIMEOUT_MS	120
#define REPLY_POLL_MS		10
#define REPLY_BUFFER_BYTES	16
#define MAX_DISAGREEMENTS	3
#define MAX_NAKS		40

/* Returns the reply to @id, 0 if there is none, or the link's errno. */
static int mtxorb_ask_i2c(struct mtxorb_link *link, enum mtxorb_cmd_id id)
{
	unsigned int ms;
	int ret;

	ret = mtxorb_link_command(link, id);
	if (ret)
		return ret;

	for (ms = 0; ms < REPLY_TIMEOUT_MS; ms += REPLY_POLL_MS) {
		ret = mtxorb_link_pause(link, REPLY_POLL_MS);
		if (ret)
			return ret;

		ret = mtxorb_link_read(link);
		if (ret > 0)
			return ret;
	}
	return link->error;
}

/* Returns type and version in one number, 0 for silence, or the link's errno. */
static int mtxorb_ask_i2c_round(struct mtxorb_link *link)
{
	unsigned int stale;
	int type, version;

	type = mtxorb_link_command(link, MTXORB_CMD_REPLIES_TO_I2C);
	if (type)
		return type;

	for (stale = 0; stale < REPLY_BUFFER_BYTES && mtxorb_link_read(link) > 0; stale++)
		;

	type = mtxorb_ask_i2c(link, MTXORB_CMD_READ_TYPE);
	if (type <= 0)
		return type;

	version = mtxorb_ask_i2c(link, MTXORB_CMD_READ_VERSION);
	return version < 0 ? version : type << 8 | version;
}

/*
 * Fills in @identity if two rounds in a row give the same later firmware, and
 * leaves it alone otherwise. Returns -ENODEV or 0: if nobody acknowledges, the
 * setup will say so.
 */
int mtxorb_ask_identity_i2c(struct mtxorb_link *link, struct mtxorb_identity *identity)
{
	unsigned int naks = 0, disagreements = 0;
	int ret, previous = 0;

	while (naks < MAX_NAKS && link->nr_failures < MTXORB_MAX_NAKS_IN_A_ROW &&
	       disagreements <= MAX_DISAGREEMENTS) {
		ret = mtxorb_link_resync(link);
		/* With Remember on, the display would keep replying on I2C for good. */
		if (!ret && link->remember)
			ret = mtxorb_link_command(link, MTXORB_CMD_REMEMBER_OFF);
		if (!ret)
			ret = mtxorb_ask_i2c_round(link);

		if (ret == -ENODEV || !ret)
			return ret;
		if (ret < 0) {
			naks++;
		} else if (ret != previous) {
			previous = ret;
			disagreements++;
		} else {
			if (mtxorb_version_is_later(ret & 0xff))
				*identity = (struct mtxorb_identity){ true, ret >> 8, ret & 0xff };
			break;
		}
	}
	return 0;
}
