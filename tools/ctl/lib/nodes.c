// SPDX-License-Identifier: GPL-2.0
/*
 * Root's "echo >/dev/lcd" makes a regular file if the node is not there. The
 * kernel never replaces such a file, so it would hide the device until reboot.
 */
#include <errno.h>
#include <fcntl.h>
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
	int fd;

	snprintf(path, sizeof(path), "%s/uevent", folder);
	fd = open(path, O_WRONLY | O_CLOEXEC);
	if (fd < 0 || write(fd, "change", strlen("change")) < 0)
		warn("only root can use the new node, since %s cannot be written", path);
	if (fd >= 0)
		close(fd);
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

void display_restore_nodes(const struct display *display)
{
	char folder[sizeof(CLASS_DIR "/") + NAME_SIZE];

	snprintf(folder, sizeof(folder), CLASS_DIR "/%s", display->name);
	restore_node(folder, display->name);
	/* Another driver's /dev/lcd lacks this attribute. */
	if (!access(LCD_DIR "/display", F_OK))
		restore_node(LCD_DIR, "lcd");
}
