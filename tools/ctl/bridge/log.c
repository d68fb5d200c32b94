// SPDX-License-Identifier: GPL-2.0
/* The bridge's log, and its step into the background, after which the log is syslog. */
#include <errno.h>
#include <stdarg.h>
#include <string.h>
#include <syslog.h>
#include <unistd.h>

#include "bridge/bridge.h"

static bool is_in_background;

void bridge_log(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	if (is_in_background)
		vsyslog(LOG_DAEMON | LOG_NOTICE, format, arguments);
	else
		vwarnx(format, arguments);
	va_end(arguments);
}

void bridge_go_to_background(void)
{
	if (daemon(false, false))
		die("cannot go to the background: %s; pass --foreground", strerror(errno));
	is_in_background = true;
}
