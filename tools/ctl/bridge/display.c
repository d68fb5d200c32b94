// SPDX-License-Identifier: GPL-2.0
/* The display behind the bridge: when it is there, what it is, its screen and its keys. */
#include <errno.h>
#include <fcntl.h>
#include <linux/input.h>
#include <linux/netlink.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "bridge/bridge.h"

#define FROM_KERNEL	1
#define FROM_UDEV	2
#define KEY_REPEATED	2

/* The driver gives the type byte only as the keypad's product number, which these lack. */
static const struct {
	const char *model;
	uint8_t type;
	bool single_output;
} keyless_models[] = {
	{ "lcd0821", 0x01, true },
	{ "lcd2021", 0x02, true },
	{ "oled0821", 0x03, true },
	{ "oled2041", 0x04, true },
	{ "lcd2041", 0x05, true },
	{ "lcd4021", 0x06, true },
	{ "lcd4041", 0x07, true },
	{ "lk404-55", 0x0a, false },
	{ "vfd2021", 0x0b, true },
	{ "vfd2041", 0x0c, true },
	{ "vfd4021", 0x0d, true },
	{ "lk404-at", 0x31, false },
	{ "mos", 0x4f, false },
	{ "moi", 0x50, false },
	{ "mou", 0x51, false },
	{ "x-board", 0x54, false },
};

void bridge_display_init(struct bridge_display *display, const char *wanted)
{
	struct sockaddr_nl address = {
		.nl_family = AF_NETLINK,
		.nl_groups = FROM_KERNEL | FROM_UDEV,
	};

	*display = (struct bridge_display){
		.wanted = wanted,
		.reader = -1,
		.writer = -1,
		.keypad = -1,
		.events = socket(AF_NETLINK, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC,
				 NETLINK_KOBJECT_UEVENT),
		.serial_number = NO_READING,
	};
	if (display->events < 0 ||
	    bind(display->events, (struct sockaddr *)&address, sizeof(address)))
		die("cannot watch for displays: %s; allow this process netlink sockets",
		    strerror(errno));
}

/* Returns 0 or -errno, which is -ENODEV if the display is not there. */
int bridge_display_open(struct bridge_display *display)
{
	if (!display_lookup(display->wanted, &display->found))
		return -ENODEV;
	display->reader = display_try_open(&display->found, O_RDONLY);
	if (display->reader < 0)
		return errno == ENOENT ? -ENODEV : -errno;
	return 0;
}

static void close_file(int *fd)
{
	if (*fd >= 0)
		close(*fd);
	*fd = -1;
}

static void let_go_if_gone(struct bridge_display *display)
{
	char byte;

	if (!bridge_display_is_there(display) || pread(display->reader, &byte, 1, 0) >= 0)
		return;
	bridge_log("%s has gone; waiting for it", display->wanted);
	close_file(&display->reader);
	close_file(&display->writer);
	close_file(&display->keypad);
}

/* Does the event announce a device whose path has the display @name, or a name that starts so? */
static bool announces(const char *event, size_t length, const char *name)
{
	static const char action[] = "ACTION=add";
	char path[VALUE_SIZE];

	snprintf(path, sizeof(path), "/mtxorb/%s", name);
	return memmem(event, length, action, sizeof(action)) &&
	       memmem(event, length, path, strlen(path));
}

/*
 * Returns true if a part of our display has come, or any display while ours is
 * away. Where udev runs, only its word counts: by then the permissions are set
 * and the configuration is applied.
 */
bool bridge_display_take_events(struct bridge_display *display)
{
	unsigned int trusted = access("/run/udev/control", F_OK) ? FROM_KERNEL : FROM_UDEV;
	bool ours_added = false, any_added = false;
	char event[2 * TEXT_SIZE];

	for (;;) {
		struct sockaddr_nl sender = {};
		socklen_t size = sizeof(sender);
		ssize_t length = recvfrom(display->events, event, sizeof(event), 0,
					  (struct sockaddr *)&sender, &size);

		if (length < 0 && errno != ENOBUFS)
			break;
		if (length < 0) {
			/* Any event may be among those that were lost. */
			ours_added = true;
			any_added = true;
		} else if (sender.nl_groups == trusted) {
			ours_added |= announces(event, length, display->found.name);
			any_added |= announces(event, length, "mtxorb");
		}
	}
	let_go_if_gone(display);
	return bridge_display_is_there(display) ? ours_added : any_added;
}

static unsigned int keypad_product(const struct display *found)
{
	char attribute[VALUE_SIZE], value[VALUE_SIZE];

	if (!display_find_in_child(found, "input*", "id/product", attribute))
		return 0;
	display_get(found, attribute, value);
	return strtoul(value, NULL, 16);
}

struct bridge_identity bridge_display_identify(const struct bridge_display *display)
{
	const struct display *found = &display->found;
	struct bridge_identity identity = {
		.columns = display_get_number(found, "columns"),
		.rows = display_get_number(found, "rows"),
		.type = keypad_product(found),
		.vfd = display_has(found, "brightness_inverted"),
	};
	char model[VALUE_SIZE], version[VALUE_SIZE];
	unsigned int major, minor;

	if (display_get(found, "firmware_version", version) &&
	    sscanf(version, "%x.%x", &major, &minor) == 2)
		identity.version = major << 4 | minor;

	display_get(found, "model", model);
	identity.fan_board = strstr(model, "-24-usb") || strstr(model, "-25pc");
	identity.stores_levels = !strcmp(model, "adafruit-backpack");
	for (size_t i = 0; i < ARRAY_SIZE(keyless_models); i++) {
		if (!strcmp(model, keyless_models[i].model)) {
			identity.type = keyless_models[i].type;
			identity.single_output = keyless_models[i].single_output;
		}
	}
	return identity;
}

/* While the display is away, the last one that it gave. */
unsigned int bridge_display_serial_number(struct bridge_display *display)
{
	char value[VALUE_SIZE];

	if (bridge_display_is_there(display))
		display->serial_number = display_get(&display->found, "serial_number", value) ?
					 strtoul(value, NULL, 16) : NO_READING;
	return display->serial_number;
}

/* Returns 0 or -errno. */
int bridge_display_write(struct bridge_display *display, const char *text, size_t length)
{
	/* Not before it is needed, since this ends the boot message. */
	if (display->writer < 0)
		display->writer = display_try_open(&display->found, O_WRONLY);
	return display->writer < 0 || write(display->writer, text, length) < 0 ? -errno : 0;
}

static bool needs_a00_spelling(const struct display *found)
{
	static const char * const fonts_with_ascii[] = { "european", "ascii", NULL };
	char mode[VALUE_SIZE], font[VALUE_SIZE];

	display_get(found, "mode", mode);
	display_get(found, "font", font);
	return strcmp(mode, "raw") && !is_among(font, fonts_with_ascii);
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
	length = bridge_paint(screen, needs_a00_spelling(&display->found), text);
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
	struct input_event event;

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
