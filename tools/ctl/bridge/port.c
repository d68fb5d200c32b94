// SPDX-License-Identifier: GPL-2.0
/* The pty that programs open, and the link that names it. */
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <libgen.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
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

	if (length < 0)
		return false;
	target[length] = '\0';
	return true;
}

static noreturn void die_of_link(const struct bridge_port *port)
{
	die("cannot make the link %s: %s; run this as root, or choose a path with --link",
	    port->link, strerror(errno));
}

static void make_folder(const char *link)
{
	char folder[PATH_MAX];
	mode_t mask = umask(0);

	snprintf(folder, sizeof(folder), "%s", link);
	mkdir(dirname(folder), 0755);
	umask(mask);
}

/*
 * The bridge holds a lock on a file beside the link for as long as it lives. Only
 * its own user can open that. Returns whether a killed bridge has left the file.
 */
static bool take_lock(const struct bridge_port *port)
{
	for (;;) {
		bool was_left = !access(port->lock, F_OK);
		int fd = open(port->lock, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600);
		struct stat file;

		if (fd < 0)
			die_of_link(port);
		if (flock(fd, LOCK_EX | LOCK_NB))
			die("a bridge is running on %s already; stop it, or choose another path",
			    port->link);
		/* A bridge that was just ending may have removed it. */
		if (fstat(fd, &file) || file.st_nlink)
			return was_left;
		close(fd);
	}
}

/* Only what a killed bridge left behind may be replaced; its terminal's number may be reused. */
static void claim_link(const struct bridge_port *port)
{
	bool was_left = take_lock(port);
	char target[PATH_MAX];
	struct stat link;

	if (lstat(port->link, &link))
		return;
	if (!read_link(port->link, target) || strncmp(target, TERMINALS, strlen(TERMINALS)) ||
	    (!was_left && !access(target, F_OK))) {
		unlink(port->lock);
		die("%s exists and is not a bridge's link; remove it, or choose another path",
		    port->link);
	}
	unlink(port->link);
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

	if (group && !chown(terminal, -1, group->gr_gid))
		chmod(terminal, 0660);
	else
		chmod(terminal, 0600);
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
	if (port->opens < 0 ||
	    inotify_add_watch(port->opens, port->terminal, IN_OPEN | IN_CLOSE) < 0)
		die("cannot watch %s: %s; raise the limits in /proc/sys/fs/inotify", port->terminal,
		    strerror(errno));
	port->in_use = false;
	if (symlink(port->terminal, port->link))
		die_of_link(port);
}

void bridge_port_create(struct bridge_port *port, const char *link)
{
	if (snprintf(port->lock, sizeof(port->lock), "%s.lock", link) >= PATH_MAX)
		die("the link's path is too long; choose a shorter one");
	snprintf(port->link, sizeof(port->link), "%s", link);
	make_folder(link);
	claim_link(port);
	make_terminal(port);
}

static void remove_terminal(struct bridge_port *port)
{
	char target[PATH_MAX];

	if (read_link(port->link, target) && !strcmp(target, port->terminal))
		unlink(port->link);
	close(port->opens);
	close(port->master);
}

void bridge_port_remove(struct bridge_port *port)
{
	remove_terminal(port);
	unlink(port->lock);
}

/* Returns whether the port has been opened since the last call. */
bool bridge_port_take_opens(struct bridge_port *port)
{
	struct inotify_event event;
	bool opened = false;

	/* The last program may have left, and the next have come, before a read could tell. */
	while (read(port->opens, &event, sizeof(event)) > 0) {
		if (event.mask & IN_OPEN) {
			opened = true;
			if (!port->nr_open++)
				port->is_continued = false;
		} else if (port->nr_open) {
			port->nr_open--;
		}
	}
	return opened;
}

/* Returns true for a program that starts anew, and not beside one that runs. */
bool bridge_port_note_open(struct bridge_port *port)
{
	bool is_first = !port->is_continued;

	port->in_use = true;
	port->was_used = true;
	port->is_continued = true;
	return is_first;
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

	/* Equal events in a row are merged, so the count may be off. */
	port->nr_open = 0;
	port->is_continued = false;
	if (fd >= 0) {
		tcflush(fd, TCIFLUSH);
		ioctl(fd, TIOCNXCL);
		close(fd);
	} else if (errno == EBUSY && is_deserted(port)) {
		/* Only CAP_SYS_ADMIN could end the exclusive mode. */
		remove_terminal(port);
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
	if (length < 0)
		return 0;
	return length;
}

/* As on a serial line, bytes are lost if nobody listens, or once the terminal's buffer is full. */
void bridge_port_write(struct bridge_port *port, const uint8_t *bytes, size_t length)
{
	if (port->in_use && write(port->master, bytes, length) < 0 && errno != EAGAIN)
		bridge_log("cannot write to %s: %s", port->link, strerror(errno));
}
