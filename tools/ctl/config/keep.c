// SPDX-License-Identifier: GPL-2.0
/* Recording settings in a configuration file. All but their values stays as the user wrote it. */
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "config/config.h"

/* Any user can lock what they can read, so root's lock is a file that only root can open. */
#define ROOT_LOCK	"/run/mtxorbctl.lock"
#define LOCK_MS		30000

/* A file's content, which may hold zeros */
struct bytes {
	char *start;
	size_t length;
};

static noreturn void die_keeping(const char *path, int error)
{
	if (error == EACCES || error == EPERM)
		die("no permission to write %s; run this as root, with sudo", path);
	die("cannot write %s: %s; it is as it was, so mend that and run this again", path,
	    strerror(error));
}

/* Keeps any other "set --keep" out until we end, or dies if we may not write. */
void config_lock(void)
{
	const char *lock = CONFIG_DIR;
	long long deadline = now_ms() + LOCK_MS;
	int fd, flags = O_RDONLY | O_CLOEXEC;

	/* The group's members read these files, whatever root's umask is. */
	umask(022);
	if ((mkdir(CONFIG_DIR, 0755) && errno != EEXIST) || access(CONFIG_DIR, W_OK))
		die_keeping(CONFIG_DIR, errno);
	if (!geteuid()) {
		lock = ROOT_LOCK;
		flags |= O_CREAT;
	}
	fd = open(lock, flags, 0600);
	if (fd < 0)
		die_keeping(lock, errno);
	while (flock(fd, LOCK_EX | LOCK_NB))
		if (!pause_until(deadline))
			die("%s has been locked for %d seconds; 'fuser -v %s' says by what", lock,
			    LOCK_MS / 1000, lock);
}

static void put_value(FILE *out, const char *value)
{
	static const char escaped[] = ESCAPED;
	const char *plain = value;

	while (isalnum((unsigned char)*plain) || (*plain && strchr("/._-:", *plain)))
		plain++;
	if (!*plain) {
		fputs(value, out);
		return;
	}

	fputc('"', out);
	for (; *value; value++) {
		const char *special = strchr(escaped, *value);

		if (special)
			fprintf(out, "\\%c", ESCAPE_LETTERS[special - escaped]);
		else
			fputc(*value, out);
	}
	fputc('"', out);
}

/* Finds the last line that gives @key a value, even a bad one. */
static bool find_line(struct bytes text, const char *key, struct line *found)
{
	const char *end = text.start + text.length;
	struct line line;

	found->value_start = NULL;
	for (const char *next = text.start; next < end;) {
		next = config_parse_line(next, end, &line);
		if (line.value_start && !strcmp(line.key, key))
			*found = line;
	}
	return found->value_start;
}

static void put_with_new_value(FILE *out, struct bytes text, const struct line *line,
			       const char *value)
{
	size_t rest = text.start + text.length - line->value_end;

	fwrite(text.start, 1, line->value_start - text.start, out);
	put_value(out, value);
	/* After a quote, a comment needed no blank before it. */
	if (rest && (*line->value_end == '#' || *line->value_end == ';'))
		fputc(' ', out);
	fwrite(line->value_end, 1, rest, out);
}

static void put_with_new_line(FILE *out, struct bytes text, const struct entry *entry)
{
	const char *end = text.start + text.length, *newline = "\n";

	if (memmem(text.start, text.length, "\r\n", 2))
		newline = "\r\n";

	fwrite(text.start, 1, text.length, out);
	if (text.length && end[-1] != '\r' && end[-1] != '\n')
		fputs(newline, out);
	fprintf(out, "%s=", config_key_name(entry));
	put_value(out, entry->value);
	fputs(newline, out);
}

/*
 * Puts the value in place of that of @line, or without a @line at the end. Changes @text
 * only if the value then reads back the same, and returns whether it does.
 */
static bool try_edit(struct bytes *text, const struct entry *entry, const struct line *line)
{
	struct bytes edited;
	struct line read;
	FILE *out = must(open_memstream(&edited.start, &edited.length));

	if (line)
		put_with_new_value(out, *text, line, entry->value);
	else
		put_with_new_line(out, *text, entry);
	if (fclose(out))
		die("out of memory; free some and try again");

	if (!find_line(edited, entry->key, &read) || read.fault ||
	    strcmp(read.value, entry->value)) {
		free(edited.start);
		return false;
	}
	free(text->start);
	*text = edited;
	return true;
}

static void record(struct bytes *text, const struct entry *entry)
{
	struct line line;

	if (!is_utf8(entry->value))
		die("%s: the value is not UTF-8; convert it with iconv, and %s", entry->key,
		    "do not cut it within a letter");
	if (find_line(*text, entry->key, &line) && try_edit(text, entry, &line))
		return;
	/* If the old line's comment leaves no room for the value, a new line overrides it. */
	if (!try_edit(text, entry, NULL))
		die("%s: the value is too long for a line; shorten it to 4000 bytes", entry->key);
}

/* Returns what the file is to hold, which the caller frees, or dies. */
static struct bytes with_entries(const char *path, const struct entry *entries, size_t count)
{
	char cause[VALUE_SIZE];
	struct bytes text = { };

	text.start = config_load(path, &text.length);
	if (!text.start && errno != ENOENT) {
		config_explain(errno, cause);
		die("%s %s", path, cause);
	}
	if (!text.start)
		text.start = must(strdup(""));

	for (size_t i = 0; i < count; i++)
		record(&text, &entries[i]);
	if (text.length > LARGEST_FILE)
		die("%s would have more than 64 KiB, so it is as it was; shorten it", path);
	return text;
}

/* Dies if config_keep() would refuse the @entries. */
void config_check_keep(const char *path, const struct entry *entries, size_t count)
{
	free(with_entries(path, entries, count).start);
}

/* Returns 0 or an errno. The new file gets the owner and the mode of the one at @path. */
static int fill(int fd, const char *path, struct bytes text)
{
	struct stat old = { .st_mode = 0644, .st_uid = -1, .st_gid = -1 };

	stat(path, &old);
	if (fchown(fd, old.st_uid, old.st_gid) && !geteuid())
		return errno;
	while (text.length) {
		ssize_t count = write(fd, text.start, text.length);

		if (count < 0)
			return errno;
		text.start += count;
		text.length -= count;
	}
	if (fchmod(fd, old.st_mode & 0777) || fsync(fd))
		return errno;
	return 0;
}

/* Returns 0 or an errno. A reader, or a power cut, finds the old file or the new one. */
static int replace(const char *path, struct bytes text)
{
	char folder[PATH_MAX], temporary[PATH_MAX + sizeof(".XXXXXX")];
	int fd, error;

	snprintf(folder, sizeof(folder), "%s", path);
	dirname(folder);
	if (mkdir(folder, 0755) && errno != EEXIST)
		return errno;

	sprintf(temporary, "%s.XXXXXX", path);
	fd = mkostemp(temporary, O_CLOEXEC);
	if (fd < 0)
		return errno;
	error = fill(fd, path, text);
	close(fd);
	if (!error && rename(temporary, path))
		error = errno;
	if (error) {
		unlink(temporary);
		return error;
	}

	fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	fsync(fd);
	close(fd);
	return 0;
}

/* Records the keys and values of the @entries in the file, or dies leaving it as it was. */
void config_keep(const char *path, const struct entry *entries, size_t count)
{
	struct bytes text = with_entries(path, entries, count);
	sigset_t all, before;
	char real[PATH_MAX];
	int error;

	/* A signal would leave the temporary file behind. */
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);
	/* A symbolic link stays one. */
	if (!realpath(path, real))
		snprintf(real, sizeof(real), "%s", path);
	error = replace(real, text);
	sigprocmask(SIG_SETMASK, &before, NULL);
	free(text.start);
	if (error)
		die_keeping(path, error);
}
