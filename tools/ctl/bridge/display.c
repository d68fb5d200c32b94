// SPDX-License-Identifier: GPL-2.0
/* The display behind the bridge: when it is there, its screen and its keys. */
#include <errno.h>
#include <fcntl.h>
#include <linux/input.h>
#include <linux/mtxorb.h>
#include <linux/netlink.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "bridge/bridge.h"

#define FROM_KERNEL	1
#define FROM_UDEV	2
#define KEY_REPEATED	2

void bridge_display_init(struct bridge_display *display, const char *wanted)
{
	struct sockaddr_nl address = {
		.nl_family = AF_NETLINK,
		.nl_groups = FROM_KERNEL | FROM_UDEV,
	};

	*display = (struct bridge_display){
		.wanted = wanted,
		.watch = { .files = -1, .lines = -1 },
		.reader = -1,
		.writer = -1,
		.keypad = -1,
		.events = socket(AF_NETLINK, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC,
				 NETLINK_KOBJECT_UEVENT),
	};
	if (display->events < 0 ||
	    bind(display->events, (struct sockaddr *)&address, sizeof(address)))
		die("cannot watch for displays: %s; allow this process netlink sockets",
		    strerror(errno));
}

/* Returns 0, -ENODEV if the display is not there, -EPROTONOSUPPORT if it is graphic, or -errno. */
int bridge_display_open(struct bridge_display *display)
{
	char link[VALUE_SIZE];

	if (!display_lookup(display->wanted, &display->found))
		return -ENODEV;
	if (bridge_is_graphic(&display->found))
		return -EPROTONOSUPPORT;
	display->polls_keys = display_get(&display->found, "link", link) && !strcmp(link, "i2c");
	display->reader = display_try_open(&display->found, O_RDONLY);
	if (display->reader < 0)
		return errno == ENOENT ? -ENODEV : -errno;
	return 0;
}

/* Another display may have its name by now, but the file that we opened stays dead. */
bool bridge_display_has_gone(const struct bridge_display *display)
{
	char byte;

	return pread(display->reader, &byte, 1, 0) < 0;
}

static void let_go_if_gone(struct bridge_display *display)
{
	if (!bridge_display_is_there(display) || !bridge_display_has_gone(display))
		return;
	bridge_log("%s has gone; waiting for it", display->wanted);
	close_file(&display->reader);
	close_file(&display->writer);
	close_file(&display->keypad);
	close_file(&display->watch.files);
	close_file(&display->watch.lines);
}

/* An event is a run of strings. The driver announces a display after all of its parts. */
static enum bridge_news news_of(const char *event, size_t length, const char *wanted)
{
	static const char action[] = "ACTION=add";
	char path[VALUE_SIZE];
	struct display found;
	size_t size;

	if (!memmem(event, length, action, sizeof(action)) ||
	    !memmem(event, length, "/mtxorb/", strlen("/mtxorb/")) ||
	    !display_lookup(wanted, &found))
		return NO_NEWS;

	size = snprintf(path, sizeof(path), "/mtxorb/%s", found.name) + 1;
	return memmem(event, length, path, size) ? DISPLAY_ADDED : PART_ADDED;
}

/*
 * Where udev runs, only its word counts: by then the permissions are set and the
 * configuration is applied. "udevadm trigger" repeats the events, so one means
 * a new display only after ours has gone.
 */
enum bridge_news bridge_display_take_events(struct bridge_display *display)
{
	unsigned int trusted = access("/run/udev/control", F_OK) ? FROM_KERNEL : FROM_UDEV;
	enum bridge_news all = NO_NEWS, news;
	char event[2 * TEXT_SIZE];

	for (;;) {
		struct sockaddr_nl sender = {};
		socklen_t size = sizeof(sender);
		ssize_t length = recvfrom(display->events, event, sizeof(event), 0,
					  (struct sockaddr *)&sender, &size);

		if (length < 0 && errno != ENOBUFS)
			break;
		if (length >= 0 && sender.nl_groups != trusted)
			continue;
		/* Any event may be among those that were lost. */
		news = length < 0 ? DISPLAY_ADDED : news_of(event, length, display->wanted);
		if (news > all)
			all = news;
	}

	let_go_if_gone(display);
	if (bridge_display_is_there(display))
		return all ? PART_ADDED : NO_NEWS;
	return all == DISPLAY_ADDED ? DISPLAY_ADDED : NO_NEWS;
}

/* Returns 0 or -errno. */
int bridge_display_write(struct bridge_display *display, const char *text, size_t length)
{
	/* Not before it is needed, since this ends the boot message. */
	if (display->writer < 0) {
		display->writer = display_try_open(&display->found, O_WRONLY);
		if (display->writer < 0)
			return -errno;
		ioctl(display->writer, MTXORB_IOC_RAW);
	}
	return write(display->writer, text, length) < 0 ? -errno : 0;
}

void bridge_display_paint(struct bridge_display *display, struct bridge_screen *screen)
{
	char text[BRIDGE_PAINT_SIZE];
	size_t length;
	int error;

	if (!screen->changed || !bridge_display_is_there(display))
		return;

	screen->changed = false;
	screen->was_painted = true;
	length = bridge_paint(screen, text);
	error = bridge_display_write(display, text, length);
	if (error && error != -ENODEV)
		bridge_log("cannot write to %s: %s", display->found.name, strerror(-error));
}

/* It is not grabbed, so other readers get the keys too. */
void bridge_display_open_keypad(struct bridge_display *display)
{
	int fd;

	if (display->keypad >= 0 || !bridge_display_is_there(display))
		return;

	fd = display_open_child(&display->found, "input*/event*", "/dev/input");
	if (fd >= 0) {
		fcntl(fd, F_SETFL, O_NONBLOCK);
		display->keypad = fd;
	} else if (fd == -EACCES) {
		bridge_log("cannot read the keys of %s: %s; join the group mtxorb",
			   display->found.name, strerror(-fd));
	}
}

/* A key's scan code is the module's letter, whatever the keymap makes of it. */
void bridge_display_read_keys(struct bridge_display *display, struct bridge_module *module)
{
	char key_codes[VALUE_SIZE];
	struct input_event event;

	display_get(&display->found, "key_codes", key_codes);
	bridge_keys_assign(module, key_codes);

	while (read(display->keypad, &event, sizeof(event)) == sizeof(event)) {
		if (event.type == EV_MSC && event.code == MSC_SCAN) {
			display->scanned_key = event.value;
		} else if (event.type == EV_KEY && event.value != KEY_REPEATED &&
			   display->scanned_key) {
			bridge_keys_report(module, display->scanned_key, event.value);
		} else if (event.type == EV_SYN) {
			display->scanned_key = 0;
			if (event.code == SYN_DROPPED)
				module->keys.repeating = 0;
		}
	}
	if (errno != EAGAIN)
		close_file(&display->keypad);
}
