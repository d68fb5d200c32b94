// SPDX-License-Identifier: GPL-2.0
/*
 * A folder that root shares with the group mtxorb, whose members can put anything into it. So no
 * link in it is followed, only plain files with a single name are read, and a file that exists is
 * never opened for writing. The folder's parent is root's alone.
 */
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "alerts/alerts.h"

#define GROUP		"mtxorb"
#define PARENT_MODE	0755
#define FOLDER_MODE	(S_ISGID | 0770)
#define FILE_MODE	0640

struct folder folder_open(const char *path)
{
	struct folder folder = { .stream = opendir(path) };

	if (!folder.stream)
		folder.error = errno;
	return folder;
}

/* Returns 0 or an errno. It leaves /var/lib alone, which may have yet to be mounted. */
static int make(const char *path, mode_t mode, gid_t group)
{
	char *copy = must(strdup(path)), *parent = dirname(copy);
	int error = 0, fd;

	if (access(parent, F_OK) && !strcmp(parent, ALERT_DISK_PARENT))
		error = make(parent, PARENT_MODE, -1);
	if (!error && mkdir(path, mode) && errno != EEXIST)
		error = errno;
	if (!error && (chown(path, -1, group) || chmod(path, mode)))
		error = errno;

	fd = open(parent, O_RDONLY | O_CLOEXEC);
	if (fd >= 0) {
		fsync(fd);
		close(fd);
	}
	free(copy);
	return error;
}

/* As folder_open(), but it first makes one that is missing, which only root can. */
struct folder folder_make(const char *path)
{
	struct folder folder = folder_open(path);
	const struct group *group;

	if (folder.error != ENOENT)
		return folder;
	group = getgrnam(GROUP);
	if (group)
		folder.error = make(path, FOLDER_MODE, group->gr_gid);
	else
		folder.error = make(path, FOLDER_MODE, -1);
	if (folder.error)
		return folder;
	return folder_open(path);
}

/* The holder may have been stopped, or may hang on a failing disk, so the wait has an end. */
bool folder_lock(struct folder *folder, int patience_ms)
{
	long long deadline_ms = now_ms() + patience_ms;

	if (!folder->stream)
		return false;
	do
		folder->is_locked = !flock(dirfd(folder->stream), LOCK_EX | LOCK_NB);
	while (!folder->is_locked && errno == EWOULDBLOCK && pause_until(deadline_ms));
	return folder->is_locked;
}

void folder_unlock(struct folder *folder)
{
	if (folder->is_locked)
		flock(dirfd(folder->stream), LOCK_UN);
	folder->is_locked = false;
}

/* Returns the next name that an alert's file can have, or NULL at the end. */
const char *folder_next_alert(struct folder *folder)
{
	while (folder->stream) {
		const struct dirent *entry = readdir(folder->stream);

		if (!entry)
			break;
		if (alert_name_is_valid(entry->d_name))
			return entry->d_name;
	}
	return NULL;
}

/* Returns how many of the @bytes it has read, or -errno. What is no plain file gives -ENOENT. */
ssize_t folder_get(const struct folder *folder, const char *name, char *bytes, size_t size)
{
	ssize_t length = -ENOENT;
	struct stat file;
	int fd;

	if (!folder->stream)
		return -folder->error;
	fd = openat(dirfd(folder->stream), name, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
	if (fd < 0 && errno != ELOOP && errno != ENXIO)
		return -errno;
	if (fd < 0)
		return -ENOENT;
	if (!fstat(fd, &file) && S_ISREG(file.st_mode) && file.st_nlink <= 1) {
		length = read(fd, bytes, size);
		if (length < 0)
			length = -errno;
	}
	close(fd);
	return length;
}

static int fill(int fd, const char *bytes, size_t length)
{
	while (length) {
		ssize_t written = write(fd, bytes, length);

		if (written < 0)
			return errno;
		bytes += written;
		length -= written;
	}
	if (fchmod(fd, FILE_MODE) || fsync(fd))
		return errno;
	return 0;
}

/* Whenever this is cut short, the file is the old one or the new. Returns 0 or an errno. */
int folder_put(const struct folder *folder, const char *name, const char *bytes, size_t length)
{
	char draft[NAME_SIZE] = ".new";
	int at, fd, error;

	if (!folder->stream)
		return folder->error;
	at = dirfd(folder->stream);
	/* Those who take turns use one name, so that the drafts of killed ones do not pile up. */
	if (!folder->is_locked)
		snprintf(draft, sizeof(draft), ".new-%d", getpid());
	unlinkat(at, draft, 0);
	fd = openat(at, draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, FILE_MODE);
	if (fd < 0)
		return errno;
	error = fill(fd, bytes, length);
	close(fd);

	if (!error && (renameat(at, draft, at, name) || fsync(at)))
		error = errno;
	if (error)
		unlinkat(at, draft, 0);
	return error;
}

/* Returns 0 or an errno. A file that is not there is no error, even on a read-only disk. */
int folder_remove(const struct folder *folder, const char *name)
{
	struct stat file;
	int at;

	if (folder->error == ENOENT)
		return 0;
	if (!folder->stream)
		return folder->error;
	at = dirfd(folder->stream);
	if (fstatat(at, name, &file, AT_SYMLINK_NOFOLLOW) && errno == ENOENT)
		return 0;
	if (unlinkat(at, name, 0) || fsync(at))
		return errno;
	return 0;
}

void folder_close(struct folder *folder)
{
	folder_unlock(folder);
	if (folder->stream)
		closedir(folder->stream);
	*folder = (struct folder){ .error = ENOENT };
}
