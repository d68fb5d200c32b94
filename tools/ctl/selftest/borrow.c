// SPDX-License-Identifier: GPL-2.0
/*
 * Asking a graphic module for its pixels. The driver has no interface for that,
 * so we borrow the port: its line discipline is changed for a moment, and the
 * display is then attached again. The port's holder, and its unit, stay.
 */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/gpio.h>
#include <linux/mtxorb.h>
#include <linux/tty.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "port/port.h"
#include "selftest/selftest.h"

#define READ_SCREEN	"\xfe\xb8"
#define FIRST_VERSION	0x81
#define ANSWER_MS	3000
/* A module that has been silent for this long has no more to send. */
#define QUIET_MS	300

static bool has_line_in_use(const struct display *display)
{
	int chip = display_open_child(display, "gpiochip*", "/dev");
	struct gpio_v2_line_info line = { };
	unsigned int offset = 0;

	if (chip < 0)
		return false;
	while (!ioctl(chip, GPIO_V2_GET_LINEINFO_IOCTL, &line) &&
	       !(line.flags & GPIO_V2_LINE_FLAG_USED))
		line = (struct gpio_v2_line_info){ .offset = ++offset };
	close(chip);
	return line.flags & GPIO_V2_LINE_FLAG_USED;
}

static bool has_other_user(const struct display *display)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "/dev/%s", display->name);
	return device_is_in_use(path) || has_line_in_use(display) ||
	       (!strcmp(display->name, "mtxorb0") && device_is_in_use("/dev/lcd"));
}

/* Returns NULL if nothing stands in the way of borrow_pixels(). */
const char *why_not_borrow(const struct selftest *test)
{
	if (!reads(test, "link", "tty"))
		return "that needs a USB or serial port";
	if (display_get_version(&test->display) < FIRST_VERSION)
		return "that needs firmware 8.1";
	if (geteuid())
		return "that needs sudo";
	/* To them, it would be as if the module had been unplugged. */
	if (has_other_user(&test->display))
		return "stop the programs that use the display first";
	return NULL;
}

/* With echo, the pixels would go back to the module as commands. */
static bool make_raw(int fd)
{
	struct termios termios;

	if (tcgetattr(fd, &termios))
		return false;
	cfmakeraw(&termios);
	termios.c_iflag &= ~IXOFF;
	return !tcsetattr(fd, TCSANOW, &termios);
}

static size_t query(int fd, unsigned char *reply, size_t least)
{
	struct pollfd watch = { .fd = fd, .events = POLLIN };
	size_t length = 0;
	ssize_t got;

	if (!make_raw(fd))
		return 0;
	/* An answer to the driver may still be on its way. */
	usleep(QUIET_MS * 1000);
	tcflush(fd, TCIFLUSH);
	if (write(fd, READ_SCREEN, strlen(READ_SCREEN)) < 0)
		return 0;

	while (length < TEXT_SIZE) {
		int patience_ms = ANSWER_MS;

		if (length >= least)
			patience_ms = QUIET_MS;
		if (poll(&watch, 1, patience_ms) <= 0)
			break;
		got = read(fd, reply + length, TEXT_SIZE - length);
		if (got <= 0)
			break;
		length += got;
	}
	return length;
}

static void attach_again(struct selftest *test, const struct port *port, const char *model)
{
	struct mtxorb_attach request = { };
	int ldisc = ldisc_number(), error = 0;

	snprintf(request.model, sizeof(request.model), "%.*s", MTXORB_NAME_SIZE - 1, model);
	if (ioctl(port->fd, TIOCSETD, &ldisc) || ioctl(port->fd, MTXORB_IOC_ATTACH, &request) < 0)
		error = errno;
	if (!display_on_port(port->device, &test->display)) {
		/* Or its holder would keep the port from the next attach. */
		ioctl(port->fd, TIOCVHANGUP);
		die("cannot attach %s again: %s; plug it in again, or run 'mtxorbctl attach'",
		    port->path, strerror(error));
	}
	/* udev applies /etc/mtxorb, and must not undo what we restore. */
	if (!access("/run/udev/control", F_OK) && system("udevadm settle --timeout=30"))
		warnx("udev is still busy; check the settings with 'mtxorbctl show'");
}

/*
 * Fills @reply, of TEXT_SIZE bytes, with the answer to FE B8, which should have
 * @least bytes or more. Returns its length.
 */
size_t borrow_pixels(struct selftest *test, unsigned char *reply, size_t least)
{
	char name[VALUE_SIZE], model[VALUE_SIZE], path[PATH_MAX];
	struct snapshot snapshot = { };
	sigset_t all, before;
	struct port port;
	size_t length;

	display_get(&test->display, "model", model);
	display_get(&test->display, "port", name);
	snprintf(path, sizeof(path), "/dev/%s", name);
	port = port_find(path);
	port_open(&port);
	snapshot_all(&snapshot, &test->display);
	read_counters(&test->display, test->earlier_counters);

	/* Nothing may end us while the display is gone. */
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);
	port_set_ldisc(&port, N_TTY);
	length = query(port.fd, reply, least);
	close(test->fd);
	attach_again(test, &port, model);
	close(port.fd);
	snapshot_restore(&snapshot, &test->display);
	open_own_page(test);
	sigprocmask(SIG_SETMASK, &before, NULL);
	return length;
}
