// SPDX-License-Identifier: GPL-2.0
/* The display behind the bridge: when it is there, its screen and its keys. */
#include <errno.h>
#include <fcntl.h>
#include <libudev.h>
#include <linux/input.h>
#include <linux/mtxorb.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "bridge/bridge.h"

#define KEY_REPEATED	2

/*
 * Where udev runs we listen to it, and not to the kernel: by the time that it announces
 * a display, the permissions are set and the configuration is applied.
 */
static struct udev_monitor *watch_devices(struct udev *udev)
{
	struct udev_monitor *monitor;
	const char *source = "udev";

	if (access("/run/udev/control", F_OK))
		source = "kernel";

	monitor = udev_monitor_new_from_netlink(udev, source);
	if (!monitor)
		return NULL;
	udev_monitor_filter_add_match_subsystem_devtype(monitor, "mtxorb", NULL);
	udev_monitor_filter_add_match_subsystem_devtype(monitor, "input", NULL);
	if (udev_monitor_enable_receiving(monitor) < 0)
		return udev_monitor_unref(monitor);
	return monitor;
}

void bridge_display_init(struct bridge_display *display, const char *wanted)
{
	*display = (struct bridge_display){
		.wanted = wanted,
		.watch = { .files = -1, .lines = -1 },
		.reader = -1,
		.writer = -1,
		.keypad = -1,
		.udev = must(udev_new()),
	};

	display->monitor = watch_devices(display->udev);
	if (!display->monitor)
		die("cannot watch for displays; allow this process netlink sockets");
	display->events = udev_monitor_get_fd(display->monitor);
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
	if (display->reader < 0 && errno == ENOENT)
		return -ENODEV;
	if (display->reader < 0)
		return -errno;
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

/* The driver announces a display after all of its parts. */
static enum bridge_news news_of(struct udev_device *device, const char *wanted)
{
	const char *action = udev_device_get_action(device);
	struct display found;

	if (!action || !strcmp(action, "remove") || !display_lookup(wanted, &found))
		return NO_NEWS;
	if (!strcmp(action, "add") && !strcmp(udev_device_get_sysname(device), found.name))
		return DISPLAY_ADDED;
	return DISPLAY_CHANGED;
}

/* Returns the greatest news among the events that wait. */
static enum bridge_news read_events(struct bridge_display *display)
{
	enum bridge_news greatest = NO_NEWS, news;
	struct udev_device *device;

	for (;;) {
		errno = 0;
		device = udev_monitor_receive_device(display->monitor);
		if (device) {
			news = news_of(device, display->wanted);
			udev_device_unref(device);
		} else if (errno == ENOBUFS) {
			/* Any event may be among those that were lost. */
			news = DISPLAY_ADDED;
		} else {
			return greatest;
		}
		if (news > greatest)
			greatest = news;
	}
}

/* "udevadm trigger" repeats the events, so one means a new display only after ours has gone. */
enum bridge_news bridge_display_take_events(struct bridge_display *display)
{
	enum bridge_news news = read_events(display);

	let_go_if_gone(display);
	if (bridge_display_is_there(display) && news == DISPLAY_ADDED)
		return DISPLAY_CHANGED;
	if (!bridge_display_is_there(display) && news == DISPLAY_CHANGED)
		return NO_NEWS;
	return news;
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
	if (write(display->writer, text, length) < 0)
		return -errno;
	return 0;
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

	fd = display_open_keypad(&display->found, 0);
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
