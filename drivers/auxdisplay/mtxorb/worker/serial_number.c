// SPDX-License-Identifier: GPL-2.0
/*
 * The serial number comes as two bare bytes, which can look like keys. So the
 * display holds its keys back meanwhile, and they are collected afterwards. No
 * text goes out during a request, and so no flow control comes in.
 */

#include "worker.h"

#define READ_ATTEMPTS	5
/* Anyone may read the number, and asking a silent display holds up the text. */
#define RETRY_MS	60000

static int mtxorb_query_until_agreed(struct mtxorb_link *link)
{
	int number = -ETIMEDOUT, previous, attempt;

	for (attempt = 0; attempt < READ_ATTEMPTS; attempt++) {
		previous = number;
		number = mtxorb_link_query_number(link, MTXORB_CMD_READ_SERIAL_NUMBER, NULL, 0);
		if (number == -ETIMEDOUT)
			continue;
		if (number < 0 || number == previous)
			return number;
	}
	return number < 0 ? number : -EPROTO;
}

/* Stores the two bytes at @store, if any, and then returns the display's number. */
static int mtxorb_query_serial_number(struct mtxorb_worker *worker, const u8 *store)
{
	struct mtxorb_link *link = &worker->link;
	int ret;

	ret = mtxorb_fence_wait(link);
	if (ret)
		goto out_record;

	ret = mtxorb_keys_hold(worker);
	if (ret)
		goto out_release_keys;

	if (store) {
		/* Without its echo, the number may have been stored all the same. */
		ret = mtxorb_link_query_number(link, MTXORB_CMD_SAVE_SERIAL_NUMBER, store, 2);
		if (ret < 0 && ret != -ETIMEDOUT)
			goto out_release_keys;
	}

	ret = mtxorb_query_until_agreed(link);
	/* After a timeout, each reply may have been that to the query before, so one is left. */
	if (ret >= 0)
		mtxorb_fence_wait(link);

out_release_keys:
	mtxorb_poll_job(worker);
out_record:
	worker->serial_number = ret;
	if (ret < 0)
		worker->serial_retry_time = ktime_add_ms(mtxorb_now(worker), RETRY_MS);
	else
		worker->serial_retry_time = KTIME_MAX;
	return ret;
}

static int mtxorb_read_serial_request(struct mtxorb_worker *worker, void *context)
{
	if (ktime_before(mtxorb_now(worker), worker->serial_retry_time))
		return worker->serial_number;

	return mtxorb_query_serial_number(worker, NULL);
}

/* The display is asked only once. Returns the number, or -EPROTO if the replies disagree. */
int mtxorb_read_serial_number(struct mtxorb_worker *worker)
{
	return mtxorb_request_run(worker, mtxorb_read_serial_request, NULL, 0,
				  MTXORB_REQUEST_BACKGROUND);
}

static int mtxorb_store_serial_request(struct mtxorb_worker *worker, void *context)
{
	return mtxorb_query_serial_number(worker, context);
}

/* A display allows this once. Returns -EEXIST if it keeps another number. */
int mtxorb_store_serial_number(struct mtxorb_worker *worker, u16 number)
{
	u8 bytes[] = { number >> 8, number & 0xff };
	int ret;

	ret = mtxorb_request_store(worker, mtxorb_store_serial_request, bytes, sizeof(bytes));
	if (ret < 0)
		return ret;

	return ret == number ? 0 : -EEXIST;
}
