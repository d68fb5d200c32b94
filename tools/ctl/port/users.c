// SPDX-License-Identifier: GPL-2.0
/*
 * Finding out who has a port open. LCDd and a getty take no lock, so only /proc
 * tells, and attaching would cut them off without a word.
 */
#include <ctype.h>
#include <dirent.h>
#include <limits.h>
#include <linux/major.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "port/port.h"

#define PTMX		makedev(TTYAUX_MAJOR, 2)
/* For a program that is just ending, or one of udev's helpers */
#define GRACE_MS	1000
/* Well within the 90 s that systemd gives a unit to start */
#define PROBE_MS	60000

struct user {
	int pid;
	char name[NAME_SIZE];
};

/* ldattach never reads or writes its port, and other mtxorbctls heed our lock. */
static const char * const harmless[] = { "ldattach", "mtxorbctl", NULL };
/* These look at a new port, and then let go of it. */
static const char * const probers[] = { "ModemManager", "systemd-udevd", "(udev-worker)", NULL };

static bool is_master_of(int pid, const char *fd, const struct stat *port)
{
	char path[PATH_MAX], info[TEXT_SIZE], *index;

	snprintf(path, sizeof(path), "/proc/%d/fdinfo/%s", pid, fd);
	read_text(path, info, sizeof(info));
	index = strstr(info, "tty-index:");
	return index && major(port->st_rdev) == UNIX98_PTY_SLAVE_MAJOR &&
	       strtoul(index + strlen("tty-index:"), NULL, 10) == minor(port->st_rdev);
}

/* A file elsewhere is not looked at, since its server may be down. */
static bool stat_device(DIR *fds, const char *fd, struct stat *node)
{
	char start[sizeof("/dev/")] = "";

	return readlinkat(dirfd(fds), fd, start, sizeof(start) - 1) > 0 &&
	       !strcmp(start, "/dev/") && !fstatat(dirfd(fds), fd, node, 0) &&
	       S_ISCHR(node->st_mode);
}

/* The maker of a pty, such as socat, may keep both ends open. It is the wire, not a user. */
static bool uses(int pid, const struct stat *port)
{
	bool is_pty = major(port->st_rdev) == UNIX98_PTY_SLAVE_MAJOR;
	bool has_port = false, has_master = false;
	char path[PATH_MAX];
	struct dirent *fd;
	struct stat node;
	DIR *fds;

	snprintf(path, sizeof(path), "/proc/%d/fd", pid);
	fds = opendir(path);
	if (!fds)
		return false;
	while ((fd = readdir(fds))) {
		if (!stat_device(fds, fd->d_name, &node))
			continue;
		/* Each container numbers its ptys from 0. */
		if (node.st_rdev == port->st_rdev && (!is_pty || node.st_dev == port->st_dev))
			has_port = true;
		if (node.st_rdev == PTMX && is_master_of(pid, fd->d_name, port))
			has_master = true;
	}
	closedir(fds);
	return has_port && !has_master;
}

static bool find_user(const struct stat *port, const char * const *ignored, struct user *user)
{
	DIR *processes = opendir("/proc");
	char path[PATH_MAX];
	struct dirent *entry;
	bool found = false;

	if (!processes)
		return false;
	while (!found && (entry = readdir(processes))) {
		user->pid = atoi(entry->d_name);
		if (!user->pid || user->pid == getpid() || !uses(user->pid, port))
			continue;
		snprintf(path, sizeof(path), "/proc/%d/comm", user->pid);
		found = read_text(path, user->name, NAME_SIZE) >= 0 &&
			!is_among(user->name, ignored);
	}
	closedir(processes);

	/* A process chooses its own name. */
	for (char *letter = user->name; found && *letter; letter++)
		if (!isprint((unsigned char)*letter))
			*letter = '?';
	return found;
}

/* Whether any other process has that character device open. */
bool device_is_in_use(const char *path)
{
	static const char * const nobody[] = { NULL };
	struct stat device;
	struct user user;

	return !stat(path, &device) && find_user(&device, nobody, &user);
}

/* Returns once no other program has the port open, or dies naming one. */
void port_wait_until_unused(const char *path)
{
	long long start = now_ms();
	struct display display;
	bool has_said = false;
	struct user user;
	struct stat port;

	/* Opening says what is wrong with these. Many have /dev/null open. */
	if (stat(path, &port) || !S_ISCHR(port.st_mode) || major(port.st_rdev) == MEM_MAJOR)
		return;

	/* An attached port has a better message. */
	while (!display_on_port(port.st_rdev, &display) && find_user(&port, harmless, &user)) {
		bool is_probing = is_among(user.name, probers);
		long long deadline = start + GRACE_MS;

		if (is_probing)
			deadline = start + PROBE_MS;
		if (is_probing && !has_said)
			warnx("waiting for %s to finish probing %s", user.name, path);
		has_said |= is_probing;
		if (!pause_until(deadline))
			die("%s is in use by another program, %s (process %d); stop it first",
			    path, user.name, user.pid);
	}
}
