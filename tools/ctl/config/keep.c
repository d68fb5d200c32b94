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

static noreturn void die_keeping(const char *path, int error)
{
	if (error == EACCES || error == EPERM)
		die("no permission to write %s; run this as root, with sudo", path);
	die("cannot write %s: %s; it is as it was, so mend that and run this again", path,
	    error == EILSEQ ? "it is not text" : strerror(error));
}

/* Keeps any other "set --keep" out until we end, or dies if we may not write. */
void config_lock(void)
{
	int fd;

	/* The group's members read these files, whatever root's umask is. */
	umask(022);
	if (mkdir(CONFIG_DIR, 0755) && errno != EEXIST)
		die_keeping(CONFIG_DIR, errno);
	fd = open(CONFIG_DIR, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd < 0 || access(CONFIG_DIR, W_OK) || flock(fd, LOCK_EX))
		die_keeping(CONFIG_DIR, errno);
}

static void put_value(FILE *out, const char *value)
{
	const char *plain = value;

	while (isalnum((unsigned char)*plain) || (*plain && strchr("/._-:", *plain)))
		plain++;
	if (!*plain) {
		fputs(value, out);
		return;
	}

	fputc('"', out);
	for (; *value; value++) {
		if (strchr("\"\\\n", *value))
			fputc('\\', out);
		if (*value != '\r')
			fputc(*value == '\n' ? 'n' : *value, out);
	}
	fputc('"', out);
}

/* Returns @text, which it frees, with the last line of that key changed or a line added. */
static char *edit(char *text, const struct entry *entry)
{
	const char *newline = strstr(text, "\r\n") ? "\r\n" : "\n";
	const char *start = NULL, *end = NULL;
	struct line line;
	char *edited;
	size_t size;
	FILE *out;

	for (const char *next = text; *next;) {
		next = config_parse_line(next, &line);
		if (!line.fault && !strcmp(line.key, entry->key)) {
			start = line.value_start;
			end = line.value_end;
		}
	}

	out = must(open_memstream(&edited, &size));
	if (start) {
		fwrite(text, 1, start - text, out);
		put_value(out, entry->value);
		/* After a quote, a comment needed no blank before it. */
		fprintf(out, "%s%s", *end == '#' || *end == ';' ? " " : "", end);
	} else {
		fputs(text, out);
		if (*text && !strchr("\r\n", text[strlen(text) - 1]))
			fputs(newline, out);
		fprintf(out, "%s=", config_key_name(entry));
		put_value(out, entry->value);
		fputs(newline, out);
	}
	free(text);
	return must(fclose(out) ? NULL : edited);
}

/* Returns 0 or an errno. The new file gets the owner and the mode of the one at @path. */
static int fill(int fd, const char *path, const char *text)
{
	struct stat old = { .st_mode = 0644, .st_uid = -1, .st_gid = -1 };

	stat(path, &old);
	if (fchown(fd, old.st_uid, old.st_gid) && !geteuid())
		return errno;
	if (fchmod(fd, old.st_mode & 0777) || dprintf(fd, "%s", text) < 0 || fsync(fd))
		return errno;
	return 0;
}

/* Returns 0 or an errno. A reader, or a power cut, finds the old file or the new one. */
static int replace(const char *path, const char *text)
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
	char *text = config_load(path), real[PATH_MAX];
	int error;

	if (!text && errno != ENOENT)
		die_keeping(path, errno);
	if (!text)
		text = must(strdup(""));
	for (size_t i = 0; i < count; i++)
		text = edit(text, &entries[i]);

	/* A symbolic link stays one. */
	error = replace(realpath(path, real) ? real : path, text);
	if (error)
		die_keeping(path, error);
	free(text);
}
