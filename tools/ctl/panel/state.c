// SPDX-License-Identifier: GPL-2.0
/* The panel's private folder: /run/mtxorb-panel for root, and in XDG_RUNTIME_DIR for a user. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/lib.h"
#include "panel/state.h"

#define STATE_FOLDER	"mtxorb-panel"

/* Makes the folder, and fills @path, of PATH_MAX bytes. False if this user can have none. */
bool state_path(const char *name, char *path)
{
	const char *parent = "/run";
	int length;

	if (geteuid())
		parent = getenv("XDG_RUNTIME_DIR");
	if (!parent)
		return false;
	length = snprintf(path, PATH_MAX, "%s/" STATE_FOLDER "/", parent);
	if (length + strlen(name) >= PATH_MAX || (mkdir(path, 0700) && errno != EEXIST))
		return false;
	snprintf(path + length, PATH_MAX - length, "%s", name);
	return true;
}

/* An empty file that lasts only as long as this process and its children */
int state_open_nameless(void)
{
	int fd = memfd_create(STATE_FOLDER, MFD_CLOEXEC);

	if (fd < 0)
		die("cannot make a file in memory: %s; allow more open files", strerror(errno));
	return fd;
}

/* Opens or makes a file to read and write. Where there is no folder, it is a nameless one. */
int state_open(const char *name)
{
	char path[PATH_MAX];
	int fd = -1;

	if (state_path(name, path))
		fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
	if (fd < 0)
		return state_open_nameless();
	return fd;
}
