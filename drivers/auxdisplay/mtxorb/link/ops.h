/* SPDX-License-Identifier: GPL-2.0 */
/* All that the link needs from outside: a bus and a clock. Tests replace both. */
#ifndef MTXORB_OPS_H
#define MTXORB_OPS_H

#include <linux/ktime.h>
#include <linux/types.h>
#include <linux/wait.h>

#define MTXORB_DEFAULT_BAUD	19200
#define MTXORB_MAX_POLL_MS	10000

/**
 * struct mtxorb_bus_ops - a kind of bus; only the worker calls these, and they may sleep
 * @name: what the attribute "link" reads
 * @write: takes bytes and returns how many, 0 if the port has no room now, or
 *	an errno if the first byte failed
 * @busy: serial: tells whether the port still holds bytes
 * @get_baud: serial: returns the line's rate
 * @set_baud: serial: changes it; -EINVAL if the port cannot run at that rate
 * @read: I2C: returns one byte from the display, or an errno
 */
struct mtxorb_bus_ops {
	const char *name;
	int (*write)(void *port, const u8 *buf, size_t len);
	bool (*busy)(void *port);
	unsigned int (*get_baud)(void *port);
	int (*set_baud)(void *port, unsigned int baud);
	int (*read)(void *port);
};

/* The worker's time, and the one place where it sleeps */
struct mtxorb_clock {
	ktime_t (*now)(struct mtxorb_clock *clock);
	/* Returns at the deadline, or sooner if @woken is or becomes true. */
	void (*sleep)(struct mtxorb_clock *clock, ktime_t deadline);
	wait_queue_head_t wait;
	bool woken;
};

/* clock.c */
void mtxorb_clock_init(struct mtxorb_clock *clock);
void mtxorb_clock_sleep(struct mtxorb_clock *clock, ktime_t deadline);
void mtxorb_clock_wake(struct mtxorb_clock *clock);

#endif /* MTXORB_OPS_H */
