// SPDX-License-Identifier: GPL-2.0
/*
 * Every byte for the display passes through here, at the pace of the line.
 *
 * A port queues kilobytes, while the display buffers 80 bytes and drops the
 * rest. So the port is given only what the line is about to carry. Unsent text
 * waits in the screen buffer, where a later write can replace it.
 */

#include <linux/string.h>

#include "link.h"
#include "trace.h"

/* The port is refilled when this many bytes are left, so the line never idles. */
#define LEAD_BYTES		4
#define MAX_WRITE_BYTES		MTXORB_CMD_GLYPH_LEN
/* Start bit, eight data bits, stop bit, and 1% for a slow clock */
#define BYTE_TIME_BITS_X10	101

#define STALL_MS		2000
#define STALL_POLL_MS		4
/* How long to wait for an "almost empty" that may have been lost */
#define FLOW_PAUSE_MS		2000

/**
 * mtxorb_link_init() - prepare a link that is in sync and has no commands yet
 * @link: the link, filled with zeroes
 * @name: what users know the port as
 * @ops: the bus
 * @port: the argument of @ops
 *
 * Context: Any context.
 */
void mtxorb_link_init(struct mtxorb_link *link, const char *name,
		      const struct mtxorb_bus_ops *ops, void *port)
{
	link->ops = ops;
	link->port = port;
	strscpy(link->name, name, sizeof(link->name));
	link->trace_name = link->name;
	mtxorb_clock_init(&link->clock);
	mtxorb_rx_init(&link->rx, &link->clock, &link->counters);
}

/**
 * mtxorb_link_abort() - make the present wait and all later transfers fail
 * @link: the link
 *
 * Context: Any context.
 */
void mtxorb_link_abort(struct mtxorb_link *link)
{
	WRITE_ONCE(link->aborted, true);
	mtxorb_clock_wake(&link->clock);
}

/* Returns 0 once @done holds, or -ETIMEDOUT at @deadline. */
int mtxorb_link_wait(struct mtxorb_link *link, bool (*done)(struct mtxorb_link *link),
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

static int mtxorb_link_sleep(struct mtxorb_link *link, ktime_t deadline)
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

/**
 * mtxorb_link_wait_ready() - wait until the line and the display can take more
 * @link: the link
 *
 * Context: The worker.
 * Return: 0 or -ENODEV.
 */
int mtxorb_link_wait_ready(struct mtxorb_link *link)
{
	u64 lead;
	int ret;

	if (READ_ONCE(link->aborted))
		return -ENODEV;

	lead = mtxorb_link_time_ns(link, LEAD_BYTES);
	ret = mtxorb_link_sleep(link, ktime_sub_ns(link->idle_at, lead));
	if (ret || mtxorb_link_flows(link))
		return ret;

	link->counters.flow_pauses++;
	ret = mtxorb_link_wait(link, mtxorb_link_flows, mtxorb_link_deadline(link, FLOW_PAUSE_MS));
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
	link->error = err;
	return err;
}

/* Gives the port the start of @buf, and returns how many bytes it took, or an errno. */
int mtxorb_link_write(struct mtxorb_link *link, const u8 *buf, size_t len)
{
	ktime_t since;
	int ret;

	if (link->error)
		return link->error;

	ret = mtxorb_link_wait_ready(link);
	since = mtxorb_link_now(link);
	while (!ret) {
		ret = link->ops->write(link->port, buf, min_t(size_t, len, MAX_WRITE_BYTES));
		if (!ret)
			ret = mtxorb_link_wait_for_port(link, since);
	}
	if (ret < 0)
		return mtxorb_link_fail(link, ret);

	trace_mtxorb_tx(link, buf, ret);
	link->counters.tx_bytes += ret;
	link->nr_failures = 0;
	link->unconfirmed = true;
	link->idle_at = ktime_add_ns(mtxorb_link_deadline(link, 0), mtxorb_link_time_ns(link, ret));
	return ret;
}

/**
 * mtxorb_link_read() - read a byte from a display on I2C
 * @link: the link
 *
 * A failed read casts the same doubt on the byte before it as a failed write.
 * Further failures do not, or a display whose reads always fail would never
 * get a whole frame.
 *
 * Context: The worker.
 * Return: the byte, or an errno.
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
	if (ret) {
		u8 byte = ret;

		trace_mtxorb_rx(link, &byte, 1);
		link->counters.rx_bytes++;
	}
	return ret;
}

/**
 * mtxorb_link_set_baud() - change the rate of a drained serial port
 * @link: the link
 * @baud: the rate
 *
 * Context: The worker.
 * Return: 0, -EINVAL if the port cannot run at that rate, or -ENODEV.
 */
int mtxorb_link_set_baud(struct mtxorb_link *link, unsigned int baud)
{
	if (READ_ONCE(link->aborted))
		return -ENODEV;

	return link->ops->set_baud(link->port, baud);
}

/**
 * mtxorb_link_drain() - wait until all that was sent has left the port
 * @link: the link
 *
 * Context: The worker.
 * Return: 0, -ECOMM if the port is stuck, or -ENODEV.
 */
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

/**
 * mtxorb_link_pause() - drain the port, and then leave the line idle
 * @link: the link
 * @ms: for how long
 *
 * Context: The worker.
 * Return: as for mtxorb_link_drain().
 */
int mtxorb_link_pause(struct mtxorb_link *link, unsigned int ms)
{
	int ret = mtxorb_link_drain(link);

	if (ret)
		return ret;

	return mtxorb_link_sleep(link, mtxorb_link_deadline(link, ms));
}
