/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The wire to one display. Each file of link/ calls only those listed before it:
 *
 *	clock.c		the time, and the one place where the worker sleeps
 *	rx.c		sorts the bytes that arrive
 *	port.c		hands bytes to the port, at the pace of the line
 *	window.c	holds them back while a graphic display is still drawing
 *	padding.c	ends a command that a failure has cut short
 *	send.c		sends commands and text
 *	fence.c		keeps late replies apart from the next ones
 *	query.c		sends a question, and waits for its reply
 *
 * Only the worker sends, so the sending side has no lock. After a failure the link
 * keeps the errno, and refuses to send until mtxorb_link_resync(). Every function
 * that waits returns -ENODEV once the link is aborted.
 */
#ifndef MTXORB_LINK_H
#define MTXORB_LINK_H

#include <linux/minmax.h>
#include <linux/spinlock.h>

#include "../protocol/model.h"
#include "../protocol/reply.h"
#include "ops.h"

/* How long a display may take to write a setting to its memory */
#define MTXORB_STORE_MS			200
/* The display stores a start-up screen at this pace. */
#define MTXORB_SLOW_BYTE_MS		10
/* Displays are known to take 100 ms to reply, so after this time a reply counts as late. */
#define MTXORB_REPLY_MS			250

/*
 * A graphic display that may be within a bitmap is sent so many blanks at a time, each
 * time with a question, and gets so long to answer. That fits a buffer that is not almost full.
 */
#define MTXORB_BLANKS_PER_QUESTION	48
#define MTXORB_BLANKS_REPLY_MS		20

#define MTXORB_LINK_NAME_SIZE		32
#define MTXORB_BUS_NAME_SIZE		8

struct mtxorb_rx;

/* debugfs shows these. Each has one writer at a time. */
struct mtxorb_counters {
	unsigned long tx_bytes;
	unsigned long rx_bytes;
	unsigned long frames;
	unsigned long setups;
	unsigned long resends;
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

/**
 * struct mtxorb_key_ops - the keypad, as the receiver sees it; called under the rx lock
 * @take: gets a byte that is no reply, and returns false if it is no key's code either
 * @is_due: tells whether a byte is the release code of a key that is down
 * @noise: a byte has come that the display cannot have sent
 */
struct mtxorb_key_ops {
	bool (*take)(struct mtxorb_rx *rx, u8 byte);
	bool (*is_due)(struct mtxorb_rx *rx, u8 byte);
	void (*noise)(struct mtxorb_rx *rx);
};

/*
 * A question whose answer we know: the display's type, or its version. A display
 * works in order, so the answer shows that all that was sent before it is done.
 */
struct mtxorb_question {
	enum mtxorb_cmd_id cmd;
	u8 answer;
};

/* The receiving side */
struct mtxorb_rx {
	/* Constant once the display is identified */
	struct mtxorb_question usual;	/* the one whose answer is least like a key */
	struct mtxorb_question other;

	spinlock_t lock;		/* guards the rest, and the keys */
	struct mtxorb_reply parser;
	ktime_t last_byte;
	const struct mtxorb_key_ops *keys;
	const struct mtxorb_reply_handler *reply;	/* of the running query */
	unsigned int nr_packets;			/* that it has been given */
	u8 awaited;		/* the answer to a known question that is on its way */
	u8 nr_awaited;		/* how many times it has yet to come */
	bool discards;		/* a late reply would look like keys, so all is dropped till then */
	bool has_extra_answers;	/* more answers than are awaited may come, and are no keys */
	bool flow_control;	/* the display has been told to report on its buffer */
	bool paused;		/* it has said that the buffer is almost full */
};

/* window.c explains these. */
enum mtxorb_window_state {
	MTXORB_WINDOW_OPEN,
	MTXORB_WINDOW_MARKED,
	MTXORB_WINDOW_OVERDUE,
};

/* Only window.c touches this. */
struct mtxorb_window {
	enum mtxorb_window_state state;
	struct mtxorb_question marker;	/* the one that was sent last */
	unsigned int nr_asked;		/* how many times it has been sent */
	unsigned int marked_bytes;	/* sent up to it, and perhaps still in the buffer */
	unsigned int later_bytes;	/* sent after it */
	unsigned int patience_ms;	/* how long an answer may take before it is overdue */
	unsigned int slowest_ms;	/* the longest that one has taken since the last frame */
	ktime_t slow_until;		/* till then, silence is put down to slowness */
	bool hurried;			/* anyone may set this, to have the waiting end soon */
	ktime_t give_up_time;		/* when it then ends */
};

struct mtxorb_link {
	const struct mtxorb_bus_ops *ops;	/* NULL once the bus is released */
	void *port;
	bool is_i2c;				/* the display sends nothing unless it is read */
	char bus_name[MTXORB_BUS_NAME_SIZE];
	char name[MTXORB_LINK_NAME_SIZE];	/* what users know the port as */
	const char *trace_name;			/* that, or the display's name once it has one */
	struct mtxorb_cmdset cmds;		/* what the display may be sent */
	struct mtxorb_clock clock;
	struct mtxorb_counters counters;
	struct mtxorb_rx rx;
	bool aborted;				/* anyone may set this, and wake the clock */

	/* port.c */
	ktime_t idle_at;		/* when the last byte given to the port will have left it */
	bool in_bulk;			/* nothing is urgent, so few large writes are best */
	unsigned int pause_allowance_ms;
	int error;			/* it is out of sync, and sends nothing until a resync */
	unsigned int nr_failures;	/* of writes, in a row */
	unsigned int nr_read_failures;	/* likewise */
	bool unconfirmed;		/* I2C: no transfer has followed the last byte written */

	struct mtxorb_window window;

	/* padding.c */
	struct mtxorb_padding last_pad;	/* what is due if the last byte was lost */
	struct mtxorb_padding pad;	/* what the next resync sends */
	unsigned int nr_pads;		/* the bytes of padding sent; the worker clears this */
	u8 last_pad_argument;		/* the argument among them, or 0; likewise */

	/* send.c */
	size_t cmd_bytes_sent;		/* of the latest command */
	unsigned int nr_commands;	/* those outside a frame; the worker clears this */
	bool nvm_allowed;		/* the running request may write the display's memory */
	bool remember;			/* Remember may be on, so that every command is stored */

	/* fence.c */
	ktime_t fence_time;		/* when the awaited fence was sent, or 0 if it was not */
};

static inline ktime_t mtxorb_link_now(struct mtxorb_link *link)
{
	return link->clock.now(&link->clock);
}

/* The time @ms after all that was sent has left the port. */
static inline ktime_t mtxorb_link_deadline(struct mtxorb_link *link, unsigned int ms)
{
	return ktime_add_ms(max(link->idle_at, mtxorb_link_now(link)), ms);
}

/* Tells whether the marker or the fence that was awaited, if any, has been answered. */
static inline bool mtxorb_link_is_answered(struct mtxorb_link *link)
{
	return !READ_ONCE(link->rx.nr_awaited);
}

/* rx.c; these take the rx lock */
void mtxorb_rx_configure(struct mtxorb_link *link, const struct mtxorb_model *model,
			 const struct mtxorb_identity *identity);
void mtxorb_rx_receive(struct mtxorb_link *link, const u8 *buf, const u8 *damaged, size_t len);
void mtxorb_rx_polled(struct mtxorb_link *link, u8 byte);
void mtxorb_rx_expect_reply(struct mtxorb_link *link, const struct mtxorb_reply_handler *reply);
bool mtxorb_rx_cancel_reply(struct mtxorb_link *link, bool may_still_come);
struct mtxorb_question mtxorb_rx_choose_question(struct mtxorb_link *link);
void mtxorb_rx_await_answer(struct mtxorb_link *link, u8 answer, u8 times);
void mtxorb_rx_await_nothing(struct mtxorb_link *link);

/* port.c */
void mtxorb_port_init(struct mtxorb_link *link, const char *name, const struct mtxorb_bus_ops *ops,
		      void *port);
void mtxorb_port_release(struct mtxorb_link *link);
void mtxorb_port_count_received(struct mtxorb_link *link, const u8 *buf, size_t len);
int mtxorb_port_wait(struct mtxorb_link *link, bool (*done)(struct mtxorb_link *link),
		     ktime_t deadline);
int mtxorb_port_sleep(struct mtxorb_link *link, ktime_t deadline);
bool mtxorb_port_flows(struct mtxorb_link *link);
int mtxorb_port_wait_ready(struct mtxorb_link *link);
int mtxorb_port_wait_reply(struct mtxorb_link *link, bool (*done)(struct mtxorb_link *link),
			   ktime_t deadline);
int mtxorb_port_fail(struct mtxorb_link *link, int err);
int mtxorb_port_write(struct mtxorb_link *link, const u8 *buf, size_t len);
int mtxorb_port_read(struct mtxorb_link *link);
unsigned int mtxorb_port_baud(const struct mtxorb_link *link);
int mtxorb_port_set_baud(struct mtxorb_link *link, unsigned int baud);
int mtxorb_port_drain(struct mtxorb_link *link);
int mtxorb_port_pause(struct mtxorb_link *link, unsigned int ms);

/* window.c; all of these do the right thing for a character display too */
void mtxorb_window_init(struct mtxorb_link *link);
void mtxorb_window_forget(struct mtxorb_link *link);
void mtxorb_window_hurry(struct mtxorb_link *link, bool hurry);
bool mtxorb_window_is_overdue(const struct mtxorb_link *link);
int mtxorb_window_write(struct mtxorb_link *link, const u8 *buf, size_t len);
int mtxorb_window_prepare(struct mtxorb_link *link, size_t len);
int mtxorb_window_drain(struct mtxorb_link *link);
void mtxorb_window_note_nak(struct mtxorb_link *link);
int mtxorb_window_catch_up(struct mtxorb_link *link);
void mtxorb_window_frame_done(struct mtxorb_link *link);

/* padding.c */
void mtxorb_link_replace_padding(struct mtxorb_link *link, u8 arg);
void mtxorb_link_request_padding(struct mtxorb_link *link, unsigned int len, bool stored);
int mtxorb_link_resync(struct mtxorb_link *link);

/* send.c */
int mtxorb_link_send_piece(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *buf,
			   size_t len);
int mtxorb_link_send_cmd(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *args,
			 unsigned int nargs);

/* mtxorb_link_command(link, id, arguments...) */
#define mtxorb_link_command(link, id, ...) ({				\
	const u8 __args[] = { 0, __VA_ARGS__ };				\
									\
	mtxorb_link_send_cmd(link, id, __args + 1, sizeof(__args) - 1);	\
})

/* fence.c */
int mtxorb_fence_send(struct mtxorb_link *link);
int mtxorb_fence_wait(struct mtxorb_link *link);
int mtxorb_link_ping(struct mtxorb_link *link);

/* query.c */
int mtxorb_link_listen(struct mtxorb_link *link, const struct mtxorb_reply_handler *handler,
		       unsigned int timeout_ms);
void mtxorb_link_ignore_replies(struct mtxorb_link *link, unsigned int ms);
int mtxorb_link_query_bytes(struct mtxorb_link *link, enum mtxorb_cmd_id id,
			    const struct mtxorb_reply_handler *handler, unsigned int timeout_ms);
int mtxorb_link_query_doubtful(struct mtxorb_link *link, enum mtxorb_cmd_id id,
			       const struct mtxorb_reply_handler *handler,
			       bool (*will_do)(void *context), unsigned int first_ms,
			       unsigned int timeout_ms);
int mtxorb_link_query_to_fence(struct mtxorb_link *link, enum mtxorb_cmd_id id,
			       const struct mtxorb_reply_handler *handler, unsigned int timeout_ms);
int mtxorb_link_query_first_byte(struct mtxorb_link *link, enum mtxorb_cmd_id id,
				 unsigned int timeout_ms);
int mtxorb_link_query_number(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *args,
			     unsigned int nargs);
int mtxorb_link_query_packets(struct mtxorb_link *link, enum mtxorb_cmd_id id, const u8 *args,
			      unsigned int nargs, const struct mtxorb_reply_handler *handler);

#endif /* MTXORB_LINK_H */
