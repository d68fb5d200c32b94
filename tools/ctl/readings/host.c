// SPDX-License-Identifier: GPL-2.0
/* The machine's name, its uptime and the time of day. */
#include <string.h>

#include "readings/readings.h"

static void *read_host(void *state)
{
	struct host *host = must(calloc(1, sizeof(*host)));
	char uptime[VALUE_SIZE], *dot;
	time_t moment = time(NULL);

	(void)state;
	read_text("/proc/sys/kernel/hostname", host->name, sizeof(host->name));
	dot = strchr(host->name, '.');
	if (dot && dot != host->name)
		*dot = '\0';

	/* Unlike the kernel's clock, this file gives a container its own uptime. */
	host->uptime_s = UNKNOWN;
	if (read_text("/proc/uptime", uptime, sizeof(uptime)) > 0)
		host->uptime_s = strtoll(uptime, NULL, 10);

	/* The owner may have changed the time zone since the last reading. */
	tzset();
	localtime_r(&moment, &host->now);
	moment -= host->uptime_s;
	localtime_r(&moment, &host->started);
	return host;
}

const struct source host_source = {
	.name = "the clock",
	.read = read_host,
	.free = free,
	.is_quick = true,
};
