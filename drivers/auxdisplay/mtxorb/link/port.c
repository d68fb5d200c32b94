// SPDX-License-Identifier: GPL-2.0
/*
 * Every byte for the display passes through here, at the pace of the line. This is
 * the only file that calls the bus.
 *
 * A port queues kilobytes, while the display buffers 80 bytes and drops the
 * rest. So the port is given only what the line is about to carry. Unsent text
 * waits in the screen buffer, where a later write can replace it.
 */

#include <linux/string.h>

#include "link.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

/* The port is refilled when this many bytes are left, so the line never idles. */
#define LEAD_BYTES		4
/* One write hands over at most so much, and nothing more urgent can pass it. */
#define MAX_WRITE_BYTES		MTXORB_CMD_GLYPH_LEN
/* In bulk, a write goes out whole, and with no sleep first if the port holds at most this. */
#define BULK_LEAD_BYTES		16
/* Start bit, eight data bits, stop bit, and 1% for a slow clock */
#define BYTE_TIME_BITS_X10	101

#define STALL_MS		2000
#define STALL_POLL_MS		4
#define REPLY_POLL_MS		5

/*
 * "Almost empty" can be lost, or a display can say "almost full" for ever. So it
 * gets this long to pause us in all, and some more for each byte that it takes.
 */
#define PAUSE_MAX_MS		2000U
#define PAUSE_PER_BYTE_MS	10

/* A port can deliver kilobytes at once, and an event that outgrows a page is dropped. */
#define MAX_EVENT_BYTES		32

/* Prepares a link, filled with zeroes, that is in sync and has no commands yet. */
void mtxorb_port_init(struct mtxorb_link *link, const char *name, const struct mtxorb_bus_ops *ops,
		      void *port)
{
	link->ops = ops;
	link->port = port;
	link->is_i2c = ops->read;
	strscpy(link->bus_name, ops->name, sizeof(link->bus_name));
	strscpy(link->name, name, sizeof(link->name));
	link->trace_name = link->name;
	link->pause_allowance_ms = PAUSE_MAX_MS;
	mtxorb_clock_init(&link->clock);
	spin_lock_init(&link->rx.lock);
}

/*
 * For an aborted link whose worker has stopped. An open file keeps the link in
 * memory, and must find no pointer in it to a bus module that has been unloaded.
 */
void mtxorb_port_release(struct mtxorb_link *link)
{
	link->ops = NULL;
	link->port = NULL;
}

/* For every byte from the display, whatever then becomes of it */
void mtxorb_port_count_received(struct mtxorb_link *link, const u8 *buf, size_t len)
{
	size_t done;

	link->counters.rx_bytes += len;
	for (done = 0; done < len; done += MAX_EVENT_BYTES)
		trace_mtxorb_rx(link, buf + done, min_t(size_t, len - done, MAX_EVENT_BYTES));
}

/* Returns 0 once @done holds, or -ETIMEDOUT at @deadline. @done may be NULL. */
int mtxorb_port_wait(struct mtxorb_link *link, bool (*done)(struct mtxorb_link *link),
		     ktime_t deadline)
{
	while (!READ_ONCE(link->aborted)) {
		if (done && done(link))
			return 0;
		if (!ktime_before(mtxorb_link_now(link), deadline))
			return -ETIMEDOUT;
		mtxorb_clock_sleep(&link->clock, deadline);
	}
	return -ENODEV;
}

/* Unlike a pause, this works while the link has an error. */
int mtxorb_port_sleep(struct mtxorb_link *link, ktime_t deadline)
{
	if (mtxorb_port_wait(link, NULL, deadline) == -ENODEV)
		return -ENODEV;
	return 0;
}

/* For a serial port. One whose rate is set to 0 counts as running at the usual rate. */
unsigned int mtxorb_port_baud(const struct mtxorb_link *link)
{
	unsigned int baud = link->ops->get_baud(link->port);

	return baud ? baud : MTXORB_DEFAULT_BAUD;
}

/* Returns the time for which so many @bytes stay in the port. */
static u64 mtxorb_port_time_ns(const struct mtxorb_link *link, unsigned int bytes)
{
	/* An I2C write returns when its bytes have arrived. */
	if (link->is_i2c)
		return 0;

	return (u64)bytes * BYTE_TIME_BITS_X10 * (NSEC_PER_SEC / 10 / mtxorb_port_baud(link));
}

/* Returns when the port will hold no more than so many @bytes. */
static ktime_t mtxorb_port_time_at_level(const struct mtxorb_link *link, unsigned int bytes)
{
	return ktime_sub_ns(link->idle_at, mtxorb_port_time_ns(link, bytes));
}

static int mtxorb_port_wait_for_line(struct mtxorb_link *link)
{
	if (link->in_bulk &&
	    !ktime_before(mtxorb_link_now(link), mtxorb_port_time_at_level(link, BULK_LEAD_BYTES)))
		return 0;

	return mtxorb_port_sleep(link, mtxorb_port_time_at_level(link, LEAD_BYTES));
}

/* This is false from the display's "almost full" until its "almost empty". */
bool mtxorb_port_flows(struct mtxorb_link *link)
{
	return !READ_ONCE(link->rx.paused);
}

static int mtxorb_port_obey_pause(struct mtxorb_link *link)
{
	ktime_t end = ktime_add_ms(mtxorb_link_now(link), link->pause_allowance_ms);
	int ret;

	link->counters.flow_pauses++;
	ret = mtxorb_port_wait(link, mtxorb_port_flows, end);
	link->pause_allowance_ms = max_t(s64, ktime_ms_delta(end, mtxorb_link_now(link)), 0);
	if (ret != -ETIMEDOUT)
		return ret;

	/* If the buffer is still full, the next byte makes the display say so again. */
	WRITE_ONCE(link->rx.paused, false);
	return 0;
}

/* Waits until the line and the display can take more. Returns 0 or -ENODEV. */
int mtxorb_port_wait_ready(struct mtxorb_link *link)
{
	int ret;

	if (READ_ONCE(link->aborted))
		return -ENODEV;

	ret = mtxorb_port_wait_for_line(link);
	if (ret)
		return ret;

	/* A graphic display is paced by window.c, which knows how much its buffer holds. */
	if (mtxorb_port_flows(link) || link->cmds.window)
		return 0;

	return mtxorb_port_obey_pause(link);
}

/* Waits a moment for the port. Returns -ECOMM once it has been stuck since @since. */
static int mtxorb_port_wait_stalled(struct mtxorb_link *link, ktime_t since)
{
	ktime_t now = mtxorb_link_now(link);

	if (ktime_ms_delta(now, since) > STALL_MS)
		return -ECOMM;

	return mtxorb_port_sleep(link, ktime_add_ms(now, STALL_POLL_MS));
}

/* Marks the link as out of sync, and returns the errno for the caller. */
int mtxorb_port_fail(struct mtxorb_link *link, int err)
{
	if (READ_ONCE(link->aborted))
		return -ENODEV;

	link->counters.link_errors++;
	link->nr_failures++;
	link->unconfirmed = false;
	link->error = err;
	return err;
}

/*
 * Returns a byte from a display on I2C, or an errno. Like a failed write, a
 * failed read can mean that the byte before was lost. Further failures do not,
 * or a display whose reads always fail would never get a whole frame.
 */
int mtxorb_port_read(struct mtxorb_link *link)
{
	int ret;
	u8 byte;

	if (READ_ONCE(link->aborted))
		return -ENODEV;
	if (link->error)
		return link->error;

	ret = link->ops->read(link->port);
	if (ret < 0) {
		link->nr_read_failures++;
		if (link->nr_read_failures == 1 && link->unconfirmed)
			return mtxorb_port_fail(link, ret);

		link->counters.link_errors++;
		return ret;
	}

	link->nr_read_failures = 0;
	link->unconfirmed = false;

	/* Zero means that the display has nothing to say. */
	byte = ret;
	if (byte)
		mtxorb_port_count_received(link, &byte, 1);
	return byte;
}

/* Like mtxorb_port_wait(), but on I2C it also fetches the reply, and so can fail the link. */
int mtxorb_port_wait_reply(struct mtxorb_link *link, bool (*done)(struct mtxorb_link *link),
			   ktime_t deadline)
{
	int ret;
	u8 byte;

	if (!link->is_i2c)
		return mtxorb_port_wait(link, done, deadline);

	while (!done(link)) {
		if (!ktime_before(mtxorb_link_now(link), deadline))
			return -ETIMEDOUT;

		ret = mtxorb_port_read(link);
		if (ret > 0) {
			byte = ret;
			mtxorb_rx_receive(link, &byte, NULL, 1);
			continue;
		}
		if (link->error)
			return link->error;

		ret = mtxorb_port_sleep(link, mtxorb_link_deadline(link, REPLY_POLL_MS));
		if (ret)
			return ret;
	}
	return 0;
}

/* Returns how many bytes the port took, at least one, or an errno. */
static int mtxorb_port_offer(struct mtxorb_link *link, const u8 *buf, size_t len)
{
	ktime_t since = mtxorb_link_now(link);
	int ret;

	for (;;) {
		ret = link->ops->write(link->port, buf, len);
		if (ret)
			return ret;

		ret = mtxorb_port_wait_stalled(link, since);
		if (ret)
			return ret;
	}
}

/* Gives the port the start of @buf, and returns how many bytes it took, or an errno. */
int mtxorb_port_write(struct mtxorb_link *link, const u8 *buf, size_t len)
{
	int taken, ret;

	if (link->error)
		return link->error;

	ret = mtxorb_port_wait_ready(link);
	if (ret)
		return ret;

	if (!link->in_bulk)
		len = min_t(size_t, len, MAX_WRITE_BYTES);
	taken = mtxorb_port_offer(link, buf, len);
	if (taken < 0)
		return mtxorb_port_fail(link, taken);

	trace_mtxorb_tx(link, buf, taken);
	link->counters.tx_bytes += taken;
	link->pause_allowance_ms = min(link->pause_allowance_ms + taken * PAUSE_PER_BYTE_MS,
				       PAUSE_MAX_MS);
	link->nr_failures = 0;
	link->unconfirmed = true;
	link->idle_at = ktime_add_ns(mtxorb_link_deadline(link, 0),
				     mtxorb_port_time_ns(link, taken));
	return taken;
}

/* For a drained serial port. Returns -EINVAL if it cannot run at that rate. */
int mtxorb_port_set_baud(struct mtxorb_link *link, unsigned int baud)
{
	if (READ_ONCE(link->aborted))
		return -ENODEV;

	return link->ops->set_baud(link->port, baud);
}

/* Waits until all that was sent has left the port. Returns -ECOMM if that is stuck. */
int mtxorb_port_drain(struct mtxorb_link *link)
{
	ktime_t since;
	int ret;

	if (link->error)
		return link->error;

	ret = mtxorb_port_sleep(link, link->idle_at);
	if (ret)
		return ret;

	since = mtxorb_link_now(link);
	while (link->ops->busy && link->ops->busy(link->port)) {
		ret = mtxorb_port_wait_stalled(link, since);
		if (ret)
			return mtxorb_port_fail(link, ret);
	}
	return 0;
}

/* Drains the port, and then leaves the line idle. */
int mtxorb_port_pause(struct mtxorb_link *link, unsigned int ms)
{
	int ret;

	ret = mtxorb_port_drain(link);
	if (ret)
		return ret;

	return mtxorb_port_sleep(link, mtxorb_link_deadline(link, ms));
}
