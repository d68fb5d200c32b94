/* SPDX-License-Identifier: GPL-2.0 */
/* The receiving side of the link: keys go to the keypad, replies to the running query. */
#ifndef MTXORB_RX_H
#define MTXORB_RX_H

#include <linux/spinlock.h>

#include "../protocol/reply.h"
#include "counters.h"
#include "ops.h"

/**
 * struct mtxorb_key_handler - whoever wants the keys; called under the rx lock
 * @report: gets a key's press or release code
 * @reset: releases may have been lost, so no key should count as down
 */
struct mtxorb_key_handler {
	void (*report)(struct mtxorb_key_handler *handler, u8 code);
	void (*reset)(struct mtxorb_key_handler *handler);
};

/**
 * struct mtxorb_reply_handler - takes a query's reply; called under the rx lock
 * @byte: for a reply without framing. It gets every byte, keys too.
 * @packet: for a reply in packets
 * @context: the first argument of both
 *
 * One of the two is set. It returns true once the reply is complete.
 */
struct mtxorb_reply_handler {
	bool (*byte)(void *context, u8 byte);
	bool (*packet)(void *context, const struct mtxorb_packet *packet);
	void *context;
};

/**
 * struct mtxorb_rx - the receiving side
 * @clock: wakes the worker
 * @counters: the link's counters
 * @lock: guards the rest, and what the key handler knows of the keys
 * @parser: sorts the bytes
 * @last_byte: when the last one came
 * @keys: the key handler, or NULL
 * @reply: the handler of the expected reply, or NULL
 * @nr_packets: how many packets it has been given
 * @marker: the byte that ends stale replies, which is the display's type
 * @markers_missing: stale replies may come until so many markers have
 * @discard: those replies look like keys, so every byte is dropped
 * @flow_control: the display has been told to report on its buffer
 * @paused: it has said that the buffer is almost full
 */
struct mtxorb_rx {
	struct mtxorb_clock *clock;
	struct mtxorb_counters *counters;

	spinlock_t lock; /* see above */
	struct mtxorb_reply parser;
	ktime_t last_byte;
	struct mtxorb_key_handler *keys;
	const struct mtxorb_reply_handler *reply;
	unsigned int nr_packets;
	u8 marker;
	u8 markers_missing;
	bool discard;
	bool flow_control;
	bool paused;
};

/* How many markers in a row end stale replies that have no framing */
#define MTXORB_DISCARD_MARKERS	2

void mtxorb_rx_init(struct mtxorb_rx *rx, struct mtxorb_clock *clock,
		    struct mtxorb_counters *counters);
void mtxorb_rx_configure(struct mtxorb_rx *rx, u8 type, bool packets);
void mtxorb_rx_receive(struct mtxorb_rx *rx, const u8 *buf, const u8 *damaged, size_t len);
void mtxorb_rx_expect(struct mtxorb_rx *rx, const struct mtxorb_reply_handler *reply);
bool mtxorb_rx_cancel(struct mtxorb_rx *rx, bool may_still_come);
void mtxorb_rx_set_key_handler(struct mtxorb_rx *rx, struct mtxorb_key_handler *keys);
void mtxorb_rx_report_key(struct mtxorb_rx *rx, u8 code);
void mtxorb_rx_reset_keys(struct mtxorb_rx *rx);

#endif /* MTXORB_RX_H */
