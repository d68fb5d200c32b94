// SPDX-License-Identifier: GPL-2.0
/*
 * The requests that read fans and the 1-Wire bus. The packets that answer hold:
 *
 *	fan		its number, its period with the high byte first
 *	transfer	an error code, the data, and maybe a CRC verdict
 *	search		for each device: an error code, its ROM, a CRC verdict
 */

#include <linux/string.h>

#include "worker.h"

#define W1_FLAG_RESET		0x01
/* The arguments ahead of the data: the flags, and the counts of bits to send and to receive */
#define W1_HEADER_ARGS		3

struct mtxorb_fan_reply {
	u8 number;
	u16 period;
};

static bool mtxorb_fan_reply_handler(void *context, const struct mtxorb_packet *packet)
{
	struct mtxorb_fan_reply *reply = context;

	if (packet->type != MTXORB_PACKET_FAN || packet->data[0] != reply->number)
		return false;

	reply->period = packet->data[1] << 8 | packet->data[2];
	return true;
}

static int mtxorb_fan_request(struct mtxorb_worker *worker, void *context)
{
	struct mtxorb_fan_reply *reply = context;
	const struct mtxorb_reply_handler handler = {
		.packet = mtxorb_fan_reply_handler,
		.context = reply,
	};

	return mtxorb_link_query_packets(&worker->link, MTXORB_CMD_READ_FAN, &reply->number, 1,
					 &handler);
}

/* Returns the time between the pulses of @fan, from 0, as the display counts it. */
int mtxorb_read_fan(struct mtxorb_worker *worker, unsigned int fan)
{
	struct mtxorb_fan_reply reply = { .number = fan + 1 };
	int ret;

	ret = mtxorb_request_run(worker, mtxorb_fan_request, &reply, sizeof(reply), 0);
	/* fancontrol exits at the first error, so one lost reply must not be one. */
	if (ret == -ETIMEDOUT)
		ret = mtxorb_request_run(worker, mtxorb_fan_request, &reply, sizeof(reply), 0);
	if (ret)
		return ret;

	return reply.period;
}

struct mtxorb_w1_query {
	u8 args[W1_HEADER_ARGS + MTXORB_W1_MAX_BYTES];
	unsigned int nargs;
	struct mtxorb_packet reply;
};

static bool mtxorb_transfer_reply_handler(void *context, const struct mtxorb_packet *packet)
{
	if (packet->type != MTXORB_PACKET_W1)
		return false;

	memcpy(context, packet, sizeof(*packet));
	return true;
}

static int mtxorb_transfer_request(struct mtxorb_worker *worker, void *context)
{
	struct mtxorb_w1_query *query = context;
	const struct mtxorb_reply_handler handler = {
		.packet = mtxorb_transfer_reply_handler,
		.context = &query->reply,
	};

	return mtxorb_link_query_packets(&worker->link, MTXORB_CMD_W1_TRANSFER, query->args,
					 query->nargs, &handler);
}

/* Returns -EIO if the display reports an error. */
int mtxorb_w1_transfer(struct mtxorb_worker *worker, const struct mtxorb_w1_transfer *transfer)
{
	unsigned int tx_len = DIV_ROUND_UP(transfer->tx_bits, BITS_PER_BYTE);
	unsigned int rx_len = DIV_ROUND_UP(transfer->rx_bits, BITS_PER_BYTE);
	u8 flags = transfer->reset ? W1_FLAG_RESET : 0;
	struct mtxorb_w1_query query = {
		.args = { flags, transfer->tx_bits, transfer->rx_bits },
		.nargs = W1_HEADER_ARGS + tx_len,
	};
	const struct mtxorb_packet *reply = &query.reply;
	int ret;

	memcpy(query.args + W1_HEADER_ARGS, transfer->tx, tx_len);
	ret = mtxorb_request_run(worker, mtxorb_transfer_request, &query, sizeof(query), 0);
	if (ret)
		return ret;

	/* An error code comes first, and some firmware adds a verdict on the CRC. */
	if (reply->data[0] || reply->size < 1 + rx_len || reply->size > 2 + rx_len)
		return -EIO;

	if (rx_len)
		memcpy(transfer->rx, reply->data + 1, rx_len);
	return 0;
}

static bool mtxorb_search_reply_handler(void *context, const struct mtxorb_packet *packet)
{
	struct mtxorb_roms *found = context;

	if (packet->type != MTXORB_PACKET_W1)
		return false;

	if (packet->size > MTXORB_W1_ROM_BYTES && !packet->data[0] &&
	    found->count < ARRAY_SIZE(found->rom))
		memcpy(&found->rom[found->count++], packet->data + 1, MTXORB_W1_ROM_BYTES);
	return !packet->continued;
}

static int mtxorb_search_request(struct mtxorb_worker *worker, void *context)
{
	const struct mtxorb_reply_handler handler = {
		.packet = mtxorb_search_reply_handler,
		.context = context,
	};

	return mtxorb_link_query_packets(&worker->link, MTXORB_CMD_W1_SEARCH, NULL, 0, &handler);
}

/* Adds the devices that it finds, even if it then fails. The caller must check their CRCs. */
void mtxorb_w1_search(struct mtxorb_worker *worker, struct mtxorb_roms *found)
{
	mtxorb_request_run(worker, mtxorb_search_request, found, sizeof(*found),
			   MTXORB_REQUEST_BACKGROUND);
}
