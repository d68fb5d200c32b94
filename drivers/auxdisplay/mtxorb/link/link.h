/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The wire to one display. Only the worker sends, so the sending side has no
 * lock. Every function that waits returns -ENODEV once the link is aborted.
 */
#ifndef MTXORB_LINK_H
#define MTXORB_LINK_H

#include <linux/minmax.h>
#include <linux/spinlock.h>

#include "../protocol/model.h"
#include "../protocol/reply.h"
#include "ops.h"

/* How long a display may take to write a setting to its memory */
#define MTXORB_STORE_MS		200
/* A marker that has not come after this time counts as lost. */
#define MTXORB_MARKER_LOST_MS	3000U
/* More than a screen's pixels, or those of a bitmap that takes our first blank for its height */
#define MTXORB_SCREEN_BITMAP_BYTES 4096
/* No display that draws bitmaps is slower, and there that padding would take too long. */
#define MTXORB_MIN_BITMAP_BAUD	9600

#define MTXORB_LINK_NAME_SIZE	32

/* For debugfs only. Each has one writer at a time. */
struct mtxorb_counters {
	unsigned long tx_bytes;
	unsigned long rx_bytes;
	unsigned long frames;
	unsigned long setups;
	unsigned long link_errors;
	unsigned long flow_pauses;
	unsigned long reply_timeouts;
	unsigned long noise_bytes;
	unsigned long key_events;
	unsigned long memory_writes;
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

/* The receiving side */
struct mtxorb_rx {
	spinlock_t lock;	/* guards the rest, and the keys */
	struct mtxorb_reply parser;
	ktime_t last_byte;
	bool (*take_key)(struct mtxorb_rx *rx, u8 byte);	/* false if the byte is none */
	const struct mtxorb_reply_handler *reply;		/* of the running query */
	unsigned int nr_packets;				/* that it has been given */
	u8 type, version;	/* the display's, which serve as markers */
	u8 marker;		/* the one that normally does */
	u8 awaited;
	u8 markers_missing;
	bool discard;		/* stale replies look like keys, so every byte is dropped */
	bool flow_control;	/* the display has been told to report on its buffer */
	bool paused;		/* it has said that the buffer is almost full */
};

struct mtxorb_link {
	const struct mtxorb_bus_ops *ops;
	void *port;
	char name[MTXORB_LINK_NAME_SIZE];	/* what users know the port as */
	const char *trace_name;			/* that, or the display's name once it has one */
	struct mtxorb_cmdset cmds;		/* what the display may be sent */
	enum mtxorb_cmd_id marker_cmd;
	struct mtxorb_clock clock;
	struct mtxorb_counters counters;
	struct mtxorb_rx rx;
	bool aborted;				/* anyone may set this, and wake the clock */

	/* link.c */
	ktime_t idle_at;		/* when the last byte given to the port will have left it */
	unsigned int pause_allowance_ms;
	int error;			/* it is out of sync, and sends nothing until a resync */
	unsigned int nr_failures;	/* of writes, in a row */
	unsigned int nr_read_failures;	/* likewise */
	bool unconfirmed;		/* I2C: no transfer has followed the last byte written */
	unsigned int before_marker;	/* the bytes that the awaited marker will vouch for */
	unsigned int after_marker;	/* the bytes that were sent since */
	unsigned int nr_markers;	/* how many times the awaited one has been asked for */
	bool marker_lost;		/* the display is slow, or takes all bytes for pixels */
	unsigned int marker_ms;		/* the time that a marker may take */
	ktime_t busy_until;		/* until then it counts as slow */

	/* send.c */
	size_t cmd_bytes_sent;		/* of the latest command */
	struct mtxorb_padding last_pad;	/* what is due if the last byte was lost */
	struct mtxorb_padding pad;	/* what the next resync sends */
	unsigned int nr_pads;		/* the bytes of padding sent; the worker clears this */
	unsigned int nr_commands;	/* those that were no part of a frame; likewise */
	bool nvm_allowed;		/* the running request may write the display's memory */
	bool remember;			/* Remember may be on, so that every command is stored */

	/* query.c */
	ktime_t marker_time;		/* when stale replies were last given a marker, or 0 */
};

/* Over I2C a display sends nothing unless it is read. */
static inline bool mtxorb_link_is_i2c(const struct mtxorb_link *link)
{
	return link->ops->read;
}

static inline ktime_t mtxorb_link_now(struct mtxorb_link *link)
{
	return link->clock.now(&link->clock);
}

/* The time @ms after all that was sent has left the port. */
static inline ktime_t mtxorb_link_deadline(struct mtxorb_link *link, unsigned int ms)
{
	return ktime_add_ms(max(link->idle_at, mtxorb_link_now(link)), ms);
}

static inline bool mtxorb_link_has_marker(struct mtxorb_link *link)
{
	return !READ_ONCE(link->rx.markers_missing);
}

/* rx.c; these take the rx lock */
void mtxorb_rx_configure(struct mtxorb_link *link, const struct mtxorb_model *model,
			 const struct mtxorb_identity *identity);
void mtxorb_rx_receive(struct mtxorb_link *link, const u8 *buf, const u8 *damaged, size_t len);
void mtxorb_rx_polled(struct mtxorb_link *link, u8 byte);
void mtxorb_rx_expect(struct mtxorb_link *link, const struct mtxorb_reply_handler *reply);
void mtxorb_rx_expect_marker(struct mtxorb_link *link, u8 marker);
bool mtxorb_rx_cancel(struct mtxorb_link *link, bool may_still_come);

/* link.c */
void mtxorb_link_init(struct mtxorb_link *link, const char *name,
		      const struct mtxorb_bus_ops *ops, void *port);
void mtxorb_link_count_received(struct mtxorb_link *link, const u8 *buf, size_t len);
int mtxorb_link_sleep(struct mtxorb_link *link, ktime_t deadline);
int mtxorb_link_wait_ready(struct mtxorb_link *link);
int mtxorb_link_wait_reply(struct mtxorb_link *link, bool (*done)(struct mtxorb_link *link),
			   ktime_t deadline);
int mtxorb_link_wait_marker(struct mtxorb_link *link);
void mtxorb_link_forget_buffer(struct mtxorb_link *link);
int mtxorb_link_write(struct mtxorb_link *link, const u8 *buf, size_t len);
int mtxorb_link_read(struct mtxorb_link *link);
int mtxorb_link_set_baud(struct mtxorb_link *link, unsigned int baud);
int mtxorb_link_drain(struct mtxorb_link *link);
int mtxorb_link_pause(struct mtxorb_link *link, unsigned int ms);

/* send.c */
int mtxorb_link_send_piece(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *buf,
			   size_t len);
int mtxorb_link_send_cmd(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *args,
			 unsigned int nargs, enum mtxorb_encoding how);
void mtxorb_link_replace_padding(struct mtxorb_link *link, int arg);
void mtxorb_link_request_resync(struct mtxorb_link *link, unsigned int len, bool stored);
int mtxorb_link_resync(struct mtxorb_link *link);

/* mtxorb_link_command(link, id, arguments...) */
#define mtxorb_link_command(link, id, ...) ({					\
	const u8 __args[] = { 0, __VA_ARGS__ };					\
										\
	mtxorb_link_send_cmd(link, id, __args + 1, sizeof(__args) - 1, MTXORB_EXACT); \
})

/* query.c */
int mtxorb_link_query_bytes(struct mtxorb_link *link, enum mtxorb_cmd_id id,
			    const struct mtxorb_reply_handler *handler, unsigned int timeout_ms);
int mtxorb_link_query_first_byte(struct mtxorb_link *link, enum mtxorb_cmd_id id,
				 unsigned int timeout_ms);
int mtxorb_link_query_number(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *args,
			     unsigned int nargs);
int mtxorb_link_query_packets(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *args,
			      unsigned int nargs, const struct mtxorb_reply_handler *handler);
void mtxorb_link_ignore_replies(struct mtxorb_link *link, unsigned int ms);
int mtxorb_link_end_bitmap(struct mtxorb_link *link);
int mtxorb_link_catch_up(struct mtxorb_link *link);
int mtxorb_link_request_marker(struct mtxorb_link *link);
int mtxorb_link_drain_stale_replies(struct mtxorb_link *link);

#endif /* MTXORB_LINK_H */
