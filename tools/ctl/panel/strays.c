// SPDX-License-Identifier: GPL-2.0
/*
 * Ends the processes that a script has left, and tells of those that cannot be ended.
 *
 * A keeper whose script is stuck in the kernel locks one byte of a shared file, at a place that
 * follows from the script's path. So every panel and "status" knows of it, for just as long as
 * that keeper waits, and nothing is left to clean up. While it is still finding out, it locks
 * the byte before, so that a panel which has just been restarted waits for the answer.
 */
#include <dirent.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "panel/job.h"
#include "panel/state.h"

/* Of the FNV-1a hash */
#define HASH_START	2166136261U
#define HASH_PRIME	16777619U
/* A process can become our child without a signal, so we look again after so long. */
#define LOOK_AGAIN_NS	100000000

enum mark { MARK_STOPPING, MARK_STUCK, MARKS };

/* The panel calls it first, so that its keepers share the file even if that has no name. */
int strays_lock_fd(void)
{
	static int fd = -1;

	if (fd < 0)
		fd = state_open("stuck");
	return fd;
}

/* Returns the @type of the lock, which for F_GETLK is the answer. */
static short lock(const char *path, enum mark mark, int command, short type)
{
	struct flock byte = { .l_type = type, .l_len = 1 };
	uint32_t hash = HASH_START;

	for (; *path; path++)
		hash = (hash ^ (unsigned char)*path) * HASH_PRIME;
	/* An offset may have only 31 bits. */
	byte.l_start = hash / (2 * MARKS) * MARKS + mark;
	if (fcntl(strays_lock_fd(), command, &byte))
		return F_UNLCK;
	return byte.l_type;
}

/* For a keeper, since it waits while an earlier run is being stopped. */
bool strays_are_stuck(const char *path)
{
	lock(path, MARK_STOPPING, F_SETLKW, F_WRLCK);
	lock(path, MARK_STOPPING, F_SETLK, F_UNLCK);
	return lock(path, MARK_STUCK, F_GETLK, F_WRLCK) != F_UNLCK;
}

/* This and the next last until the keeper ends. */
void strays_mark_stopping(const char *path)
{
	lock(path, MARK_STOPPING, F_SETLKW, F_RDLCK);
}

void strays_mark_stuck(const char *path)
{
	lock(path, MARK_STUCK, F_SETLK, F_RDLCK);
	lock(path, MARK_STOPPING, F_SETLK, F_UNLCK);
}

static bool is_our_child(pid_t process)
{
	char path[PATH_MAX], stat[TEXT_SIZE];
	const char *name_end;
	pid_t parent;

	snprintf(path, sizeof(path), "/proc/%d/stat", process);
	read_text(path, stat, sizeof(stat));
	/* The state and the parent follow the name, which may hold any character. */
	name_end = strrchr(stat, ')');
	if (!name_end || sscanf(name_end, ") %*c %d", &parent) != 1)
		return false;
	return parent == getpid();
}

static void kill_children(void)
{
	DIR *processes = opendir("/proc");
	struct dirent *entry;

	if (!processes)
		return;
	while ((entry = readdir(processes))) {
		pid_t process = atoi(entry->d_name);

		if (process > 0 && is_our_child(process))
			kill(process, SIGKILL);
	}
	closedir(processes);
}

/*
 * For a keeper, which blocks SIGCHLD. The children of each that is killed become its own, and are
 * next. False if one is left at the deadline, which may be NEVER.
 */
bool strays_end(long long deadline_ms)
{
	const struct timespec pause = { .tv_nsec = LOOK_AGAIN_NS };
	sigset_t child_ended;
	pid_t ended;

	sigemptyset(&child_ended);
	sigaddset(&child_ended, SIGCHLD);
	while ((ended = waitpid(-1, NULL, WNOHANG)) >= 0) {
		if (ended)
			continue;
		if (now_ms() >= deadline_ms)
			return false;
		kill_children();
		if (deadline_ms == NEVER)
			wait(NULL);
		else
			sigtimedwait(&child_ended, NULL, &pause);
	}
	return true;
}
