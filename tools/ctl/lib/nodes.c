// SPDX-License-Identifier: GPL-2.0
/*
 * Root's "echo >/dev/lcd" makes a regular file if the node is not there. The
 * kernel never replaces such a file, so it would hide the device until reboot.
 */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "lib/lib.h"

#define LCD_DIR	"/sys/class/misc/lcd"

/* A link, or a node that is right, may be the administrator's work and stays. */
static bool is_wrong(const char *path, dev_t device)
{
	struct stat node;

	if (lstat(path, &node))
		return errno == ENOENT;
	return S_ISREG(node.st_mode) || (S_ISCHR(node.st_mode) && node.st_rdev != device);
}

/* udev then gives the new node its group and its mode. */
static void announce(const char *folder)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/uevent", folder);
	errno = write_value(path, "change");
	if (errno)
		warn("only root can use the new node, since %s cannot be written", path);
}

/* @folder is the device's in sysfs, and @name its node's under /dev. */
static void restore_node(const char *folder, const char *name)
{
	char path[PATH_MAX], fresh[PATH_MAX], numbers[VALUE_SIZE];
	unsigned int major, minor;

	snprintf(path, sizeof(path), "%s/dev", folder);
	if (read_text(path, numbers, sizeof(numbers)) < 0 ||
	    sscanf(numbers, "%u:%u", &major, &minor) != 2)
		return;

	snprintf(path, sizeof(path), "/dev/%s", name);
	if (!is_wrong(path, makedev(major, minor)))
		return;

	/* By a rename, or a writer in a loop would make its file again in between. */
	snprintf(fresh, sizeof(fresh), "/dev/.%s.%d", name, getpid());
	if (mknod(fresh, S_IFCHR | 0600, makedev(major, minor)) || rename(fresh, path)) {
		warnx("%s is not the display's node, and cannot be replaced: %s; %s", path,
		      strerror(errno), "run 'mtxorbctl apply' as root");
		unlink(fresh);
		return;
	}
	warnx("%s was not the display's node, and has been replaced", path);
	announce(folder);
}

/* Another driver's /dev/lcd lacks this attribute. */
static bool lcd_is_ours(void)
{
	return !access(LCD_DIR "/display", F_OK);
}

/* Many owners have linked /dev/lcd to their port, which refuses writes once attached. */
void warn_of_lcd_link(void)
{
	char target[PATH_MAX] = "", real[PATH_MAX];

	if (!lcd_is_ours() || readlink("/dev/lcd", target, sizeof(target) - 1) < 0 ||
	    (realpath("/dev/lcd", real) && !strncmp(real, "/dev/mtxorb", strlen("/dev/mtxorb"))))
		return;
	warnx("/dev/lcd is a link to %s, not the display; write to /dev/mtxorb0, or %s", target,
	      "remove the link and the udev rule that makes it, and run 'mtxorbctl apply mtxorb0'");
}

void display_restore_nodes(const struct display *display)
{
	char folder[sizeof(CLASS_DIR "/") + NAME_SIZE];

	snprintf(folder, sizeof(folder), CLASS_DIR "/%s", display->name);
	restore_node(folder, display->name);
	if (lcd_is_ours())
		restore_node(LCD_DIR, "lcd");
	warn_of_lcd_link();
}
