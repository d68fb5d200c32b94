// SPDX-License-Identifier: GPL-2.0
/* Reading a configuration file's bytes. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "config/config.h"

/* Returns the file's bytes, which the caller frees, and their @length. Sets errno on failure. */
char *config_load(const char *path, size_t *length)
{
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC), error = 0;
	ssize_t count;
	char *bytes;

	if (fd < 0)
		return NULL;

	bytes = must(malloc(LARGEST_FILE + 1));
	count = read(fd, bytes, LARGEST_FILE + 1);
	if (count < 0)
		error = errno;
	else if (count > LARGEST_FILE)
		error = EMSGSIZE;
	else if (is_binary(bytes, count))
		error = EILSEQ;
	close(fd);

	if (error) {
		free(bytes);
		errno = error;
		return NULL;
	}
	*length = count;
	return bytes;
}

/* Says why config_load() has failed, as "cause; cure". @cause has VALUE_SIZE bytes. */
void config_explain(int error, char *cause)
{
	const char *cure = "write it anew, as plain text";
	const char *reason = strerror(error);

	if (error == EMSGSIZE) {
		reason = "a file may have 64 KiB at most";
		cure = "shorten it";
	} else if (error == EILSEQ) {
		reason = "it is not text in UTF-8";
		cure = ICONV_WIDE_CURE;
	} else if (error == EACCES) {
		cure = "run this with sudo";
	}
	snprintf(cause, VALUE_SIZE, "cannot be read: %s; %s", reason, cure);
}
