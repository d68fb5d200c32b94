// SPDX-License-Identifier: GPL-2.0
/* Finding a display, and reaching its attributes and devices. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "lib/lib.h"

static int is_display(const struct dirent *entry)
{
	return !strncmp(entry->d_name, "mtxorb", strlen("mtxorb"));
}

/* Returns the number of @displays, which are in order and which the caller frees. */
size_t display_list(struct display **displays)
{
	struct dirent **entries;
	int count = scandir(CLASS_DIR, &entries, is_display, versionsort);

	*displays = NULL;
	if (count < 0 && errno == ENOENT)
		return 0;
	if (count >= 0)
		*displays = calloc(count + 1, sizeof(**displays));
	if (!*displays)
		die("cannot list " CLASS_DIR ": %s; try again as root", strerror(errno));

	for (int i = 0; i < count; i++) {
		snprintf((*displays)[i].name, NAME_SIZE, "%.*s", NAME_SIZE - 1, entries[i]->d_name);
		free(entries[i]);
	}
	free(entries);
	return count;
}

static bool has_port(const struct display *display, dev_t device)
{
	char value[VALUE_SIZE], path[PATH_MAX];
	struct stat port;

	if (!display_get(display, "link", value) || strcmp(value, "tty") ||
	    !display_get(display, "port", value))
		return false;
	snprintf(path, sizeof(path), "/dev/%s", value);
	return !stat(path, &port) && port.st_rdev == device;
}

static bool has_node_or_port(const struct display *display, dev_t device)
{
	char value[VALUE_SIZE], wanted[VALUE_SIZE];

	snprintf(wanted, sizeof(wanted), "%u:%u", major(device), minor(device));
	return (display_get(display, "dev", value) && !strcmp(value, wanted)) ||
	       has_port(display, device);
}

static bool search(bool (*matches)(const struct display *display, dev_t device), dev_t device,
		   struct display *display)
{
	struct display *displays;
	size_t count = display_list(&displays);
	bool found = false;

	for (size_t i = 0; i < count && !found; i++) {
		*display = displays[i];
		found = matches(display, device);
	}
	free(displays);
	return found;
}

bool display_on_port(dev_t port, struct display *display)
{
	return search(has_port, port, display);
}

static bool at_path(const char *folder, const char *name, struct display *display)
{
	char path[PATH_MAX];
	struct stat node;

	snprintf(path, sizeof(path), "%s%s", folder, name);
	return !stat(path, &node) && S_ISCHR(node.st_mode) &&
	       search(has_node_or_port, node.st_rdev, display);
}

static bool by_name(const char *name, struct display *display)
{
	struct display *displays;
	size_t count = display_list(&displays);
	char port[VALUE_SIZE];
	bool found = false;

	for (size_t i = 0; i < count && !found; i++) {
		*display = displays[i];
		found = !strcmp(name, display->name) ||
			(display_get(display, "port", port) && !strcmp(name, port));
	}
	free(displays);
	return found;
}

/* @name is mtxorbN, or its port's name, or a path to the node of either. */
bool display_lookup(const char *name, struct display *display)
{
	if (!strcmp(name, "/dev/lcd"))
		name = "mtxorb0";
	return by_name(name, display) || at_path("", name, display) ||
	       at_path("/dev/", name, display) || at_path("/dev/mtxorb/", name, display);
}

/* NULL stands for the first. */
struct display display_find(const char *name)
{
	struct display display;

	if (!name)
		name = "mtxorb0";
	if (display_lookup(name, &display))
		return display;
	die("there is no display '%s'; 'mtxorbctl list' names those that are attached", name);
}

/* Returns @path, which has PATH_MAX bytes. */
char *display_path(const struct display *display, const char *attribute, char *path)
{
	snprintf(path, PATH_MAX, CLASS_DIR "/%s/%s", display->name, attribute);
	return path;
}

bool display_has(const struct display *display, const char *attribute)
{
	char path[PATH_MAX];

	return !access(display_path(display, attribute, path), F_OK);
}

/* @value has VALUE_SIZE bytes. False if the display lacks the attribute, or it failed. */
bool display_get(const struct display *display, const char *attribute, char *value)
{
	char path[PATH_MAX];

	return read_text(display_path(display, attribute, path), value, VALUE_SIZE) >= 0;
}

/* Zero if the display lacks the attribute. */
unsigned int display_get_number(const struct display *display, const char *attribute)
{
	char value[VALUE_SIZE];

	if (!display_get(display, attribute, value))
		return 0;
	return strtoul(value, NULL, 10);
}

/* @attribute is an LED's list of triggers. A kernel without triggers has no such file. */
bool display_has_trigger(const struct display *display, const char *attribute)
{
	char triggers[VALUE_SIZE];

	return display_get(display, attribute, triggers) && !strstr(triggers, "[none]");
}

/* Only the font A00 has kana. */
bool display_shows_kana(const struct display *display)
{
	char font[VALUE_SIZE];

	display_get(display, "font", font);
	if (!strcmp(font, "auto"))
		display_get(display, "font_guess", font);
	return !strcmp(font, "a00");
}

/* Returns 0 or an errno. */
int display_set(const struct display *display, const char *attribute, const char *value)
{
	char path[PATH_MAX];

	/* Writing nothing would not reach the driver. */
	if (!*value)
		value = "\n";
	return write_value(display_path(display, attribute, path), value);
}

/* Returns -1 and sets errno on failure. */
int display_try_open(const struct display *display, int flags)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "/dev/%s", display->name);
	return open(path, flags | O_CLOEXEC);
}

int display_open(const struct display *display, int flags)
{
	int fd = display_try_open(display, flags);

	if (fd < 0)
		display_die(display, "open", errno);
	return fd;
}

/* @screen has TEXT_SIZE bytes. It may hold zeros, so mind the length that is returned. */
size_t display_read_screen(const struct display *display, char *screen)
{
	int fd = display_open(display, O_RDONLY);
	ssize_t length = read(fd, screen, TEXT_SIZE);

	if (length < 0)
		display_die(display, "read", errno);
	close(fd);
	return length;
}

/* The firmware's version as its byte, or 0 if the module does not tell. */
unsigned int display_get_version(const struct display *display)
{
	char version[VALUE_SIZE];
	unsigned int major, minor;

	display_get(display, "firmware_version", version);
	if (sscanf(version, "%x.%x", &major, &minor) != 2)
		return 0;
	return major << 4 | minor;
}

/* Gives the @attribute that is @file in the child device that @pattern names, if there is one. */
bool display_find_in_child(const struct display *display, const char *pattern, const char *file,
			   char *attribute)
{
	char path[PATH_MAX];
	glob_t children;

	if (glob(display_path(display, pattern, path), 0, NULL, &children))
		return false;
	snprintf(attribute, VALUE_SIZE, "%s/%s", basename(children.gl_pathv[0]), file);
	globfree(&children);
	return true;
}

/*
 * Opens the node, in @folder, of the child device that the glob @pattern names.
 * Returns -errno on failure: -ENOENT if the display has no such child.
 */
int display_open_child(const struct display *display, const char *pattern, const char *folder)
{
	char path[PATH_MAX];
	glob_t found;
	int fd;

	/* The old sysfs interface of GPIO has a gpiochipN here too, which has no node. */
	snprintf(path, sizeof(path), CLASS_DIR "/%s/%s/dev", display->name, pattern);
	if (glob(path, 0, NULL, &found))
		return -ENOENT;
	snprintf(path, sizeof(path), "%s%s", folder, strrchr(dirname(found.gl_pathv[0]), '/'));
	globfree(&found);

	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return -errno;
	return fd;
}

/*
 * Waits for so long for udev to load evdev. Returns -errno on failure: -ENODEV if the
 * display has no keypad, and -ENOENT if there is no evdev.
 */
int display_open_keypad(const struct display *display, int patience_ms)
{
	long long deadline = now_ms() + patience_ms;
	char name[VALUE_SIZE];
	int fd;

	if (!display_find_in_child(display, "input[0-9]*", "name", name))
		return -ENODEV;
	do
		fd = display_open_child(display, "input*/event*", "/dev/input");
	while (fd == -ENOENT && pause_until(deadline));
	return fd;
}

/* For the errors that mean the same whatever was being done. */
void display_die(const struct display *display, const char *doing, int error)
{
	const char *cure = "check the module's cable and power, and see dmesg";

	if (error == EACCES || error == EPERM)
		cure = "join the group mtxorb, or run this as root";
	else if (error == ENODEV)
		cure = "the module has gone, so plug it in or attach it again";
	die("cannot %s %s: %s; %s", doing, display->name, strerror(error), cure);
}

/* The same, for a write to the module's memory. */
void display_die_storing(const struct display *display, int error)
{
	if (error == EACCES || error == EPERM)
		die("only root may write the memory of %s; run this with sudo", display->name);
	if (error == EAGAIN)
		die("%s has been written too often, and its memory wears out; try again in an hour",
		    display->name);
	display_die(display, "write the memory of", error);
}
