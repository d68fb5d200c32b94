// SPDX-License-Identifier: GPL-2.0
/*
 * Every byte for the display passes through here, at the pace of the line.
 *
 * A port queues kilobytes, while the display buffers 80 bytes and drops the
 * rest. So the port is given only what the line is about to carry. Unsent text
 * waits in the screen buffer, where a later write can replace it.
 *
 * A graphic display can be slower than the line, and an overflow could turn
 * pixels into a command. So it never has more than its buffer holds beyond the
 * last marker that it has answered. Its flow control paces only the padding.
 */

#include <linux/string.h>

#include "link.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

/* The port is refilled when this many bytes are left, so the line never idles. */
#define LEAD_BYTES		4
#define MAX_WRITE_BYTES		MTXORB_CMD_GLYPH_LEN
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

/* For so long after its marker is lost, a display may just be slow. */
#define BUSY_MS			60000

/* A port can deliver kilobytes at once, and an event that outgrows a page is dropped. */
#define MAX_EVENT_BYTES		32

/* Prepares a link, filled with zeroes, that is in sync and has no commands yet. */
void mtxorb_link_init(struct mtxorb_link *link, const char *name,
		      const struct mtxorb_bus_ops *ops, void *port)
{
	link->ops = ops;
	link->port = port;
	strscpy(link->name, name, sizeof(link->name));
	link->trace_name = link->name;
	link->pause_allowance_ms = PAUSE_MAX_MS;
	link->marker_ms = MTXORB_MARKER_LOST_MS;
	mtxorb_clock_init(&link->clock);
	spin_lock_init(&link->rx.lock);
}

/* For every byte from the display, whatever then becomes of it */
void mtxorb_link_count_received(struct mtxorb_link *link, const u8 *buf, size_t len)
{
	size_t done;

	link->counters.rx_bytes += len;
	for (done = 0; done < len; done += MAX_EVENT_BYTES)
		trace_mtxorb_rx(link, buf + done, min_t(size_t, len - done, MAX_EVENT_BYTES));
}

/* Returns 0 once @done holds, or -ETIMEDOUT at @deadline. */
static int mtxorb_link_wait(struct mtxorb_link *link, bool (*done)(struct mtxorb_link *link),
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
int mtxorb_link_sleep(struct mtxorb_link *link, ktime_t deadline)
{
	return mtxorb_link_wait(link, NULL, deadline) == -ENODEV ? -ENODEV : 0;
}

static u64 mtxorb_link_time_ns(const struct mtxorb_link *link, unsigned int bytes)
{
	/* An I2C write returns when its bytes have arrived. */
	if (mtxorb_link_is_i2c(link))
		return 0;

	return (u64)bytes * BYTE_TIME_BITS_X10 *
	       (NSEC_PER_SEC / 10 / (link->ops->get_baud(link->port) ?: MTXORB_DEFAULT_BAUD));
}

static bool mtxorb_link_flows(struct mtxorb_link *link)
{
	return !READ_ONCE(link->rx.paused);
}

/* Waits until the line and the display can take more. Returns 0 or -ENODEV. */
int mtxorb_link_wait_ready(struct mtxorb_link *link)
{
	ktime_t end;
	u64 lead;
	int ret;

	if (READ_ONCE(link->aborted))
		return -ENODEV;

	lead = mtxorb_link_time_ns(link, LEAD_BYTES);
	ret = mtxorb_link_sleep(link, ktime_sub_ns(link->idle_at, lead));
	if (ret || mtxorb_link_flows(link) || link->cmds.window)
		return ret;

	link->counters.flow_pauses++;
	end = ktime_add_ms(mtxorb_link_now(link), link->pause_allowance_ms);
	ret = mtxorb_link_wait(link, mtxorb_link_flows, end);
	link->pause_allowance_ms = max_t(s64, ktime_ms_delta(end, mtxorb_link_now(link)), 0);
	if (ret != -ETIMEDOUT)
		return ret;

	/* If the buffer is still full, the next byte makes the display say so again. */
	WRITE_ONCE(link->rx.paused, false);
	return 0;
}

/* Waits a moment for the port. Returns -ECOMM once it has been stuck since @since. */
static int mtxorb_link_wait_for_port(struct mtxorb_link *link, ktime_t since)
{
	ktime_t now = mtxorb_link_now(link);

	if (ktime_ms_delta(now, since) > STALL_MS)
		return -ECOMM;

	return mtxorb_link_sleep(link, ktime_add_ms(now, STALL_POLL_MS));
}

/* Marks the link as out of sync, and returns the errno for the caller. */
static int mtxorb_link_fail(struct mtxorb_link *link, int err)
{
	if (READ_ONCE(link->aborted))
		return -ENODEV;

	link->counters.link_errors++;
	link->nr_failures++;
	link->unconfirmed = false;
	/* A NAK may have cost a bitmap a byte, which would explain a lost marker. */
	if (mtxorb_link_is_i2c(link))
		link->busy_until = 0;
	link->error = err;
	return err;
}

/*
 * Returns a byte from a display on I2C, or an errno. Like a failed write, a
 * failed read can mean that the byte before was lost. Further failures do not,
 * or a display whose reads always fail would never get a whole frame.
 */
int mtxorb_link_read(struct mtxorb_link *link)
{
	int ret;

	if (READ_ONCE(link->aborted))
		return -ENODEV;
	if (link->error)
		return link->error;

	ret = link->ops->read(link->port);
	if (ret < 0) {
		if (!link->nr_read_failures++ && link->unconfirmed)
			return mtxorb_link_fail(link, ret);
		link->counters.link_errors++;
		return ret;
	}

	link->nr_read_failures = 0;
	link->unconfirmed = false;
	if (ret)
		mtxorb_link_count_received(link, &(u8){ ret }, 1);
	return ret;
}

/* Returns 0 once @done holds, -ETIMEDOUT at @deadline, or the link's errno. */
int mtxorb_link_wait_reply(struct mtxorb_link *link, bool (*done)(struct mtxorb_link *link),
			   ktime_t deadline)
{
	int ret;

	if (!mtxorb_link_is_i2c(link))
		return mtxorb_link_wait(link, done, deadline);

	while (!done(link)) {
		if (!ktime_before(mtxorb_link_now(link), deadline))
			return -ETIMEDOUT;

		ret = mtxorb_link_read(link);
		if (ret > 0)
			mtxorb_rx_receive(link, &(u8){ ret }, NULL, 1);
		else if (link->error)
			return link->error;
		else if (mtxorb_link_sleep(link, mtxorb_link_deadline(link, REPLY_POLL_MS)))
			return -ENODEV;
	}
	return 0;
}

/* Waits until the display has answered the marker, if one is awaited. */
int mtxorb_link_wait_marker(struct mtxorb_link *link)
{
	int ret;

	if (mtxorb_link_has_marker(link))
		return 0;

	ret = mtxorb_link_wait_reply(link, mtxorb_link_has_marker,
				     mtxorb_link_deadline(link, link->marker_ms));
	WRITE_ONCE(link->marker_lost, ret);
	if (!ret)
		link->busy_until = KTIME_MAX;
	if (ret != -ETIMEDOUT || link->error)
		return ret;

	link->counters.reply_timeouts++;
	link->busy_until = min(link->busy_until, mtxorb_link_deadline(link, BUSY_MS));
	link->error = ret;
	return ret;
}

/* The display has emptied its buffer, or nothing can tell us when it has. */
void mtxorb_link_forget_buffer(struct mtxorb_link *link)
{
	if (link->cmds.window) {
		mtxorb_rx_expect_marker(link, 0);
		WRITE_ONCE(link->rx.paused, false);
	}
	WRITE_ONCE(link->marker_lost, false);
	link->after_marker = 0;
	link->busy_until = KTIME_MAX;
}

/* No marker tells how much padding fits, but a display says when its buffer is almost full. */
static int mtxorb_link_wait_to_pad(struct mtxorb_link *link)
{
	ktime_t deadline = mtxorb_link_deadline(link, link->marker_ms);
	int ret = mtxorb_link_wait(link, mtxorb_link_flows, deadline);

	/* It may have restarted. If it is still full, the next byte makes it say so again. */
	if (ret && ktime_after(deadline, link->busy_until)) {
		WRITE_ONCE(link->rx.paused, false);
		link->busy_until = mtxorb_link_deadline(link, BUSY_MS);
	}
	return ret ? mtxorb_link_fail(link, ret) : 0;
}

/* Returns how many bytes may be written now, at least one, or an errno. */
static int mtxorb_link_wait_room(struct mtxorb_link *link)
{
	int room = link->cmds.window - link->before_marker - link->after_marker;

	if (link->marker_lost)
		return mtxorb_link_wait_to_pad(link) ?: MAX_WRITE_BYTES;
	if (!link->cmds.window || !link->before_marker || mtxorb_link_has_marker(link))
		return MAX_WRITE_BYTES;
	if (room > 0)
		return min(room, MAX_WRITE_BYTES);
	return mtxorb_link_wait_marker(link) ?: MAX_WRITE_BYTES;
}

/* Gives the port the start of @buf, and returns how many bytes it took, or an errno. */
int mtxorb_link_write(struct mtxorb_link *link, const u8 *buf, size_t len)
{
	ktime_t since;
	int ret;

	if (link->error)
		return link->error;

	ret = mtxorb_link_wait_room(link);
	if (ret < 0)
		return ret;
	len = min_t(size_t, len, ret);

	ret = mtxorb_link_wait_ready(link);
	since = mtxorb_link_now(link);
	while (!ret) {
		ret = link->ops->write(link->port, buf, len);
		if (!ret)
			ret = mtxorb_link_wait_for_port(link, since);
	}
	if (ret < 0)
		return mtxorb_link_fail(link, ret);

	trace_mtxorb_tx(link, buf, ret);
	link->counters.tx_bytes += ret;
	link->after_marker += ret;
	link->pause_allowance_ms = min(link->pause_allowance_ms + ret * PAUSE_PER_BYTE_MS,
				       PAUSE_MAX_MS);
	link->nr_failures = 0;
	link->unconfirmed = true;
	link->idle_at = ktime_add_ns(mtxorb_link_deadline(link, 0), mtxorb_link_time_ns(link, ret));
	return ret;
}

/* For a drained serial port. Returns -EINVAL if it cannot run at that rate. */
int mtxorb_link_set_baud(struct mtxorb_link *link, unsigned int baud)
{
	if (READ_ONCE(link->aborted))
		return -ENODEV;

	return link->ops->set_baud(link->port, baud);
}

/* Waits until all that was sent has left the port. Returns -ECOMM if that is stuck. */
int mtxorb_link_drain(struct mtxorb_link *link)
{
	ktime_t since;
	int ret;

	if (link->error)
		return link->error;

	ret = mtxorb_link_sleep(link, link->idle_at);
	since = mtxorb_link_now(link);
	while (!ret && link->ops->busy && link->ops->busy(link->port))
		ret = mtxorb_link_wait_for_port(link, since);

	return ret ? mtxorb_link_fail(link, ret) : 0;
}

/* Drains the port, and then leaves the line idle. */
int mtxorb_link_pause(struct mtxorb_link *link, unsigned int ms)
{
	return mtxorb_link_drain(link) ?: mtxorb_link_sleep(link, mtxorb_link_deadline(link, ms));
}
