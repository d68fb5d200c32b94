// SPDX-License-Identifier: GPL-2.0
/*
 * Tells whether another program is using the shared screen. Only its first write wakes the panel.
 * After that we sleep until the time would be up, and then ask when the last one was.
 */
#include <errno.h>
#include <fcntl.h>
#include <linux/mtxorb.h>
#include <sys/ioctl.h>

#include "panel/panel.h"

#define MAKE_WAY_MS	10000

static int age_of_last_write(const struct shared *shared)
{
	int age_ms = ioctl(shared->fd, MTXORB_IOC_SHARED_AGE);

	if (age_ms < 0)
		display_die(shared->display, "use", errno);
	return age_ms;
}

/* What was written before does not count: to start the panel is the later wish. */
void shared_init(struct shared *shared, const struct display *display)
{
	*shared = (struct shared){ .display = display, .fd = display_open(display, O_RDONLY) };
	age_of_last_write(shared);
}

/* It is also ready once the display has gone. */
struct pollfd shared_watch(const struct shared *shared)
{
	struct pollfd watch = { .fd = shared->fd };

	if (!shared->in_use_until_ms)
		watch.events = POLLPRI;
	return watch;
}

long long shared_deadline(const struct shared *shared)
{
	if (shared->in_use_until_ms)
		return shared->in_use_until_ms;
	return NEVER;
}

/* Call it when the watch is ready, and at the deadline. */
void shared_work(struct shared *shared)
{
	long long left_ms = MAKE_WAY_MS - age_of_last_write(shared);

	shared->in_use_until_ms = 0;
	if (left_ms > 0)
		shared->in_use_until_ms = now_ms() + left_ms;
}
