/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The wire to one display. Only the worker sends, so the sending side has no
 * lock. Every function that waits returns -ENODEV once the link is aborted.
 */
#ifndef MTXORB_LINK_H
#define MTXORB_LINK_H

#include <linux/minmax.h>

#include "../protocol/command.h"
#include "counters.h"
#include "ops.h"
#include "rx.h"

/* How long a display may take to write a setting to its memory */
#define MTXORB_STORE_MS		200

#define MTXORB_LINK_NAME_SIZE	32

/**
 * struct mtxorb_link - the wire
 * @ops: the bus
 * @port: the argument of @ops
 * @name: what users know the port as
 * @trace_name: @name, or the display's name once it has one
 * @cmds: the commands that the display may be sent
 * @clock: the time
 * @counters: for debugfs
 * @rx: the receiving side, which has its own lock
 * @aborted: the port must not be used any more; anyone may set this
 * @idle_at: when the last byte given to the port will have left it
 * @error: the errno that put the link out of sync; it sends nothing until cleared
 * @nr_failures: how many writes in a row have failed
 * @nr_read_failures: how many reads in a row have
 * @opcode_sent: the port has taken the opcode of the latest command
 * @unconfirmed: I2C: no transfer has followed the last byte written
 * @doubt: the padding that is needed if that byte was lost
 * @pad: the padding that the next resync sends
 * @nr_pads: how many bytes of padding have been sent; the worker clears this
 * @nvm_allowed: the running request may write the display's memory
 * @remember: Remember may be on, so that every command is stored
 * @marker_time: when the display was last asked for a marker, or 0
 */
struct mtxorb_link {
	const struct mtxorb_bus_ops *ops;
	void *port;
	char name[MTXORB_LINK_NAME_SIZE];
	const char *trace_name;
	struct mtxorb_cmdset cmds;
	struct mtxorb_clock clock;
	struct mtxorb_counters counters;
	struct mtxorb_rx rx;
	bool aborted;

	ktime_t idle_at;
	int error;
	unsigned int nr_failures;
	unsigned int nr_read_failures;
	bool opcode_sent;
	bool unconfirmed;
	struct mtxorb_padding doubt;
	struct mtxorb_padding pad;
	unsigned int nr_pads;
	bool nvm_allowed;
	bool remember;
	ktime_t marker_time;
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

/* link.c */
void mtxorb_link_init(struct mtxorb_link *link, const char *name,
		      const struct mtxorb_bus_ops *ops, void *port);
void mtxorb_link_abort(struct mtxorb_link *link);
int mtxorb_link_wait(struct mtxorb_link *link, bool (*done)(struct mtxorb_link *link),
		     ktime_t deadline);
int mtxorb_link_wait_ready(struct mtxorb_link *link);
int mtxorb_link_write(struct mtxorb_link *link, const u8 *buf, size_t len);
int mtxorb_link_read(struct mtxorb_link *link);
int mtxorb_link_set_baud(struct mtxorb_link *link, unsigned int baud);
int mtxorb_link_drain(struct mtxorb_link *link);
int mtxorb_link_pause(struct mtxorb_link *link, unsigned int ms);

/* send.c */
int mtxorb_link_send_text(struct mtxorb_link *link, const u8 *buf, size_t len);
int mtxorb_link_send_cmd(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *args,
			 unsigned int nargs);
int mtxorb_link_replay_cmd(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *args,
			   unsigned int nargs);
void mtxorb_link_replace_padding(struct mtxorb_link *link, int arg);
void mtxorb_link_request_resync(struct mtxorb_link *link, unsigned int len);
int mtxorb_link_resync(struct mtxorb_link *link);

/* mtxorb_link_command(link, id, arguments...) */
#define mtxorb_link_command(link, id, ...) ({			\
	const u8 __args[] = { 0, __VA_ARGS__ };			\
								\
	mtxorb_link_send_cmd(link, id, __args + 1, sizeof(__args) - 1);	\
})

/* exchange.c */
int mtxorb_link_query_bytes(struct mtxorb_link *link, enum mtxorb_cmd_id id,
			    const struct mtxorb_reply_handler *handler, unsigned int timeout_ms);
int mtxorb_link_query_number(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *args,
			     unsigned int nargs);
int mtxorb_link_query_packets(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *args,
			      unsigned int nargs, const struct mtxorb_reply_handler *handler);
bool mtxorb_link_has_stale_replies(struct mtxorb_link *link);
int mtxorb_link_request_marker(struct mtxorb_link *link);
int mtxorb_link_drain_stale_replies(struct mtxorb_link *link);

#endif /* MTXORB_LINK_H */
