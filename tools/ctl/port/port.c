// SPDX-License-Identifier: GPL-2.0
/* A serial port: opening it, setting it up and giving it back. */
#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/major.h>
#include <linux/mtxorb.h>
#include <linux/tty.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "port/port.h"

/* 14400, 28800 and 76800 baud need termios2, except on PowerPC, whose termios has the rates. */
#ifndef TCGETS2
#define termios2	termios
#define TCGETS2		TCGETS
#define TCSETS2		TCSETS
#endif

#define LATER_VENDOR	0x1b3d
/* The early modules have FTDI's vendor ID. Its product FA00 is a plain serial adapter. */
#define EARLY_VENDOR	0x0403
#define FIRST_EARLY	0xfa01
/* The GLK12232-25-USB is a later module with the early ones' vendor ID. */
#define EARLY_GRAPHIC	0xfa05

#define EVENT_CHAR_ENABLED	0x100

const struct rate rates[] = {
	{ 19200, B19200 }, { 9600, B9600 }, { 115200, B115200 }, { 57600, B57600 },
	{ 38400, B38400 }, { 28800, BOTHER }, { 76800, BOTHER }, { 14400, BOTHER },
	{ 4800, B4800 }, { 2400, B2400 }, { 1200, B1200 }, { }
};

/* What a failed attach puts back: the port may have been somebody's console. */
static struct {
	struct port port;
	struct termios2 termios;
	bool is_due;
} undo;

static noreturn void die_opening(const char *path, int error)
{
	switch (error) {
	case ENOENT:
	case ENODEV:
	case ENXIO:
		die("there is no port %s; check the cable, and look for its name in dmesg", path);
	case EACCES:
	case EPERM:
		die("no permission to open %s; run this as root, with sudo", path);
	case EBUSY:
		die("%s is in use; see who has it with 'mtxorbctl list' or fuser, as root", path);
	case ENOTTY:
		die("%s is not a serial port; give one such as /dev/ttyUSB0 or /dev/ttyS0", path);
	default:
		die("cannot use %s: %s; see in dmesg whether it exists", path, strerror(error));
	}
}

/* The name that the port's file and unit go by. */
const char *port_name(const char *path)
{
	const char *slash = strrchr(path, '/');

	if (!strncmp(path, "/dev/", strlen("/dev/")))
		return path + strlen("/dev/");
	if (slash)
		return slash + 1;
	return path;
}

/* Zero unless the port is a USB serial converter's. */
static unsigned int usb_id(dev_t device, const char *name)
{
	char path[PATH_MAX], id[VALUE_SIZE];

	snprintf(path, sizeof(path), "/sys/dev/char/%u:%u/device/../../%s", major(device),
		 minor(device), name);
	read_text(path, id, sizeof(id));
	return strtoul(id, NULL, 16);
}

/* Whether a USB chip with these IDs is part of a module, and not an adapter. */
bool usb_id_is_module(unsigned int vendor, unsigned int product)
{
	if (vendor == EARLY_VENDOR)
		return product >= FIRST_EARLY && product <= EARLY_GRAPHIC;
	return vendor == LATER_VENDOR;
}

/* sysfs has every tty but the ptys. */
static bool is_tty(dev_t device)
{
	char path[PATH_MAX], subsystem[PATH_MAX];

	if (major(device) == UNIX98_PTY_SLAVE_MAJOR)
		return true;
	snprintf(path, sizeof(path), "/sys/dev/char/%u:%u/subsystem", major(device), minor(device));
	return realpath(path, subsystem) && !strcmp(subsystem, "/sys/class/tty");
}

/* Learns what it can without opening the port, or dies if that could not be opened. */
struct port port_find(const char *path)
{
	struct port port = { .path = path, .fd = -1 };
	unsigned int vendor, product;
	struct stat node;

	if (stat(path, &node))
		die_opening(path, errno);
	if (!S_ISCHR(node.st_mode) || !is_tty(node.st_rdev))
		die_opening(path, ENOTTY);
	if (access(path, R_OK | W_OK))
		die_opening(path, errno);

	port.device = node.st_rdev;
	vendor = usb_id(port.device, "idVendor");
	product = usb_id(port.device, "idProduct");
	if (vendor == LATER_VENDOR)
		port.later_product = product;
	port.is_later_usb = vendor == LATER_VENDOR ||
			    (vendor == EARLY_VENDOR && product == EARLY_GRAPHIC);
	return port;
}

void port_open(struct port *port)
{
	port->fd = open(port->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (port->fd < 0)
		die_opening(port->path, errno);
}

/* Negative if the port has hung up, or is no tty. */
static int port_get_ldisc(const struct port *port)
{
	int ldisc;

	if (ioctl(port->fd, TIOCGETD, &ldisc))
		return -1;
	return ldisc;
}

void port_set_ldisc(const struct port *port, int ldisc)
{
	if (!ioctl(port->fd, TIOCSETD, &ldisc))
		return;
	if (errno == EPERM)
		die("no permission to attach %s; run this as root, with sudo", port->path);
	die_opening(port->path, errno);
}

/* A pty keeps its discipline and its exclusive flag when it is closed. */
void port_release(const struct port *port)
{
	int ldisc = N_TTY;

	ioctl(port->fd, TIOCSETD, &ldisc);
	ioctl(port->fd, TIOCNXCL);
}

static void undo_claim(void)
{
	if (!undo.is_due)
		return;
	port_release(&undo.port);
	ioctl(undo.port.fd, TCSETS2, &undo.termios);
}

/*
 * Takes the port for us alone, or dies having changed nothing. Root may open an
 * exclusive port, so it is the lock that keeps a second mtxorbctl out.
 */
void port_claim(const struct port *port, int ldisc)
{
	bool is_locked = flock(port->fd, LOCK_EX | LOCK_NB);
	int current = port_get_ldisc(port), is_exclusive = 0;
	struct display display;

	if (current < 0)
		die_opening(port->path, errno);
	if (current == ldisc && display_on_port(port->device, &display))
		die("%s is already attached as %s; use that, or run 'mtxorbctl detach %s' first",
		    port->path, display.name, display.name);

	/* Our discipline with no display is what a failed ldattach leaves. */
	if (current == ldisc && !is_locked) {
		port_release(port);
		current = N_TTY;
	}
	ioctl(port->fd, TIOCGEXCL, &is_exclusive);
	if (is_locked || is_exclusive || current != N_TTY)
		die("%s is in use by another program; stop it first ('fuser -v %s' names it)",
		    port->path, port->path);

	if (ioctl(port->fd, TCGETS2, &undo.termios))
		die_opening(port->path, errno);
	undo.port = *port;
	undo.is_due = true;
	atexit(undo_claim);
	ioctl(port->fd, TIOCEXCL);
}

/* Once a module is known to be there, the port stays raw: echo would put keys on its screen. */
void port_keep_settings(void)
{
	undo.is_due = false;
}

/* Raw, 8N1, no handshake. INPCK makes the port flag damaged bytes for the driver. */
void port_set_rate(const struct port *port, const struct rate *rate)
{
	struct termios2 termios = {
		.c_iflag = INPCK | IGNBRK,
		.c_cflag = CS8 | CREAD | CLOCAL | rate->code,
		.c_cc[VMIN] = 1,
		.c_ispeed = rate->baud,
		.c_ospeed = rate->baud,
	};

	termios.c_line = port_get_ldisc(port);
	if (ioctl(port->fd, TCSETS2, &termios))
		die_opening(port->path, errno);
}

/*
 * An FTDI chip holds received bytes for up to 16 ms, but passes its event character on at
 * once if that is not the first of them. The driver asks twice for that reason. This lasts
 * until the port is next opened. Other ports lack the attribute.
 */
void port_set_event_char(const struct port *port, unsigned char byte)
{
	char path[PATH_MAX], value[VALUE_SIZE];

	snprintf(path, sizeof(path), "/sys/dev/char/%u:%u/device/event_char", major(port->device),
		 minor(port->device));
	snprintf(value, sizeof(value), "%u", EVENT_CHAR_ENABLED | byte);
	write_value(path, value);
}

/* Returns 0 or an errno. */
int port_detach(const struct port *port)
{
	if (ioctl(port->fd, MTXORB_IOC_DETACH))
		return errno;
	return 0;
}
