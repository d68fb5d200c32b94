// SPDX-License-Identifier: GPL-2.0
/* Tells whether a script is safe to run as root. */
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "panel/scripts.h"

/* The kernel follows no more links for one path. */
#define MOST_LINKS	40

/* An ACL that lets anybody write shows in the group's bits. */
static bool only_we_can_change(const struct stat *file)
{
	if (file->st_uid && file->st_uid != geteuid())
		return false;
	/* A link's mode means nothing. */
	if (S_ISLNK(file->st_mode))
		return true;
	/* In a sticky folder, such as /tmp, others cannot replace what is ours. */
	if (S_ISDIR(file->st_mode) && file->st_mode & S_ISVTX)
		return true;
	return !(file->st_mode & 0022);
}

static bool walk(const char *path, unsigned int *links, char *culprit);

/* @culprit holds the link's path. */
static bool walk_link(unsigned int *links, char *culprit)
{
	char target[PATH_MAX], path[PATH_MAX];
	ssize_t length = readlink(culprit, target, sizeof(target) - 1);
	int folder_length = strrchr(culprit, '/') + 1 - culprit;

	*links += 1;
	if (length < 0 || *links > MOST_LINKS)
		return false;
	target[length] = '\0';
	if (*target == '/')
		folder_length = 0;
	if (snprintf(path, sizeof(path), "%.*s%s", folder_length, culprit, target) >= PATH_MAX)
		return false;
	return walk(path, links, culprit);
}

static bool walk(const char *path, unsigned int *links, char *culprit)
{
	for (size_t length = 1; length <= strlen(path); length++) {
		struct stat file;

		if (length > 1 && path[length] && path[length] != '/')
			continue;
		snprintf(culprit, PATH_MAX, "%.*s", (int)length, path);
		if (lstat(culprit, &file) || !only_we_can_change(&file))
			return false;
		if (S_ISLNK(file.st_mode) && !walk_link(links, culprit))
			return false;
	}
	return true;
}

/*
 * Whoever can change a folder or a link on the way to a script can replace it. So all of them
 * must be root's or ours, and then nobody else can change the answer before the script runs.
 * @path is absolute. @culprit, of PATH_MAX bytes, gets the first that is not safe.
 */
bool script_is_trusted(const char *path, char *culprit)
{
	unsigned int links = 0;

	return walk(path, &links, culprit);
}
