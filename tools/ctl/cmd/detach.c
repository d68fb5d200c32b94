// SPDX-License-Identifier: GPL-2.0
/* The command "detach". */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "cmd/cmd.h"
#include "port/port.h"

#define HOLDER_TIMEOUT_S	30

/* The holder drops its lock when it ends, and only then is the port free for the next user. */
static void wait_for_holder(const struct port *port)
{
	struct sigaction action;
	sigset_t signals;

	catch_signals(&signals);
	sigaction(SIGTERM, NULL, &action);
	sigaction(SIGALRM, &action, NULL);
	alarm(HOLDER_TIMEOUT_S);
	if (flock(port->fd, LOCK_EX))
		die("the display is detached, but %s is still held; 'fuser -v %s' says by what",
		    port->path, port->path);
}

int cmd_detach(int argc, char **argv)
{
	char link[VALUE_SIZE], name[VALUE_SIZE], path[PATH_MAX];
	struct display display;
	struct port port;
	int error;

	argc = take_operands(argc, argv);
	if (argc != 2)
		die_usage("detach needs one display, such as mtxorb0");
	display = display_find(argv[1]);
	if (!display_get(&display, "link", link) || !display_get(&display, "port", name))
		display_die(&display, "detach", ENODEV);
	if (strcmp(link, "tty"))
		die("%s is on %s, not on a tty; write %s to %s/%s/device/driver/unbind instead",
		    display.name, link, name, CLASS_DIR, display.name);

	snprintf(path, sizeof(path), "/dev/%s", name);
	port = port_find(path);
	port_open(&port);
	error = port_detach(&port);
	if (error == EPERM)
		die("no permission to detach %s; run this as root, with sudo", display.name);
	if (error == ENXIO)
		error = ENODEV;
	if (error)
		display_die(&display, "detach", error);

	wait_for_holder(&port);
	/* ldattach, or a holder that was killed, has left the discipline on. */
	port_release(&port);
	return EXIT_SUCCESS;
}
