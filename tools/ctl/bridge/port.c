// SPDX-License-Identifier: GPL-2.0
/* The pty that programs open, and the link that names it. */
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <libgen.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "bridge/bridge.h"

#define TERMINALS	"/dev/pts/"

static bool read_link(const char *link, char *target)
{
	ssize_t length = readlink(link, target, PATH_MAX - 1);

	target[length < 0 ? 0 : length] = '\0';
	return length >= 0;
}

static bool is_after(struct timespec one, struct timespec other)
{
	return one.tv_sec != other.tv_sec ? one.tv_sec > other.tv_sec : one.tv_nsec > other.tv_nsec;
}

/* Only what a killed bridge left behind may be replaced. */
static void remove_stale_link(const char *link)
{
	struct stat of_link, of_terminal;
	char target[PATH_MAX];

	if (lstat(link, &of_link))
		return;
	if (!read_link(link, target) || strncmp(target, TERMINALS, strlen(TERMINALS)))
		die("%s exists and is not a bridge's link; remove it, or choose another path",
		    link);
	/* A terminal that is newer than the link has only inherited the number. */
	if (!stat(target, &of_terminal) && !is_after(of_terminal.st_ctim, of_link.st_ctim))
		die("a bridge is running on %s already; stop it, or choose another path", link);
	unlink(link);
}

static void make_link(const struct bridge_port *port)
{
	char folder[PATH_MAX];
	mode_t mask = umask(0);

	memcpy(folder, port->link, sizeof(folder));
	mkdir(dirname(folder), 0755);
	umask(mask);
	if (symlink(port->terminal, port->link))
		die("cannot make the link %s: %s; run this as root, or choose a path with --link",
		    port->link, strerror(errno));
}

/* In its default mode a terminal would change the bytes, and echo keys onto the screen. */
static int make_raw(int fd)
{
	struct termios settings;

	if (tcgetattr(fd, &settings))
		return -1;
	cfmakeraw(&settings);
	cfsetspeed(&settings, B19200);
	return tcsetattr(fd, TCSANOW, &settings);
}

static void give_to_group(const char *terminal)
{
	const struct group *group = getgrnam("mtxorb");

	chmod(terminal, group && !chown(terminal, -1, group->gr_gid) ? 0660 : 0600);
}

static int open_terminal(const struct bridge_port *port)
{
	return ioctl(port->master, TIOCGPTPEER, O_RDWR | O_NOCTTY | O_CLOEXEC);
}

static void make_terminal(struct bridge_port *port)
{
	port->master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (port->master < 0 || unlockpt(port->master) || make_raw(port->master) ||
	    ptsname_r(port->master, port->terminal, sizeof(port->terminal)))
		die("cannot make a pty: %s; check that " TERMINALS " is mounted", strerror(errno));
	give_to_group(port->terminal);

	port->opens = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	if (port->opens < 0 || inotify_add_watch(port->opens, port->terminal, IN_OPEN) < 0)
		die("cannot watch %s: %s; raise the limits in /proc/sys/fs/inotify", port->terminal,
		    strerror(errno));
	port->in_use = false;
	make_link(port);
}

void bridge_port_create(struct bridge_port *port, const char *link)
{
	if (snprintf(port->link, sizeof(port->link), "%s", link) >= PATH_MAX)
		die("the link's path is too long; choose a shorter one");
	remove_stale_link(link);
	make_terminal(port);
}

void bridge_port_remove(struct bridge_port *port)
{
	char target[PATH_MAX];

	if (read_link(port->link, target) && !strcmp(target, port->terminal))
		unlink(port->link);
	close(port->opens);
	close(port->master);
}

/* Returns whether the port has been opened since the last call. */
bool bridge_port_take_opens(const struct bridge_port *port)
{
	char events[TEXT_SIZE];
	bool opened = false;

	while (read(port->opens, events, sizeof(events)) > 0)
		opened = true;
	return opened;
}

void bridge_port_note_open(struct bridge_port *port)
{
	port->in_use = true;
	port->was_used = true;
}

static bool is_deserted(const struct bridge_port *port)
{
	struct pollfd watch = { .fd = port->master, .events = POLLIN };

	return poll(&watch, 1, 0) > 0 && watch.revents == POLLHUP;
}

/*
 * A serial port loses its unread bytes and its exclusive mode with the last
 * close. A pty keeps both, and the next program would take old keys for answers.
 */
static void tidy_up(struct bridge_port *port)
{
	int fd = open_terminal(port);

	if (fd >= 0) {
		tcflush(fd, TCIFLUSH);
		ioctl(fd, TIOCNXCL);
		close(fd);
	} else if (errno == EBUSY && is_deserted(port)) {
		/* Only CAP_SYS_ADMIN could end the exclusive mode. */
		bridge_port_remove(port);
		make_terminal(port);
		return;
	}

	/* That open was our own, but a program's may have come with it. */
	bridge_port_take_opens(port);
	port->in_use = !is_deserted(port);
}

/* Returns 0 if there is nothing, and then @port->in_use tells whether more can come. */
size_t bridge_port_read(struct bridge_port *port, uint8_t *bytes, size_t size)
{
	ssize_t length = read(port->master, bytes, size);

	if (length < 0 && errno == EIO)
		tidy_up(port);
	return length < 0 ? 0 : length;
}

/* As on a serial line, bytes are lost if nobody listens, or once the terminal's buffer is full. */
void bridge_port_write(struct bridge_port *port, const uint8_t *bytes, size_t length)
{
	if (port->in_use && write(port->master, bytes, length) < 0 && errno != EAGAIN)
		bridge_log("cannot write to %s: %s", port->link, strerror(errno));
}
