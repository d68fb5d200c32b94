// SPDX-License-Identifier: GPL-2.0
/* Lists, strings and files, as every source needs them. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "readings/readings.h"

#define CHUNK		4096
#define LARGEST_TEXT	(4 * 1024 * 1024)

/* Returns a new, zeroed item of @size bytes. The older ones may have moved. */
void *list_add(struct list *list, size_t size)
{
	bool is_power_of_two = !(list->count & (list->count - 1));
	char *item;

	if (is_power_of_two)
		list->items = must(reallocarray(list->items, 2 * list->count + 1, size));
	item = (char *)list->items + list->count * size;
	list->count++;
	return memset(item, 0, size);
}

void list_append(struct list *list, const void *item, size_t size)
{
	memcpy(list_add(list, size), item, size);
}

void list_sort(struct list *list, size_t size, int (*compare)(const void *, const void *))
{
	if (list->count)
		qsort(list->items, list->count, size, compare);
}

struct list *list_new(void)
{
	return must(calloc(1, sizeof(struct list)));
}

void list_free(void *list)
{
	if (list)
		free(((struct list *)list)->items);
	free(list);
}

/* What does not fit is cut off between two characters of UTF-8. */
void copy_string(char *to, size_t size, const char *from)
{
	size_t length = strnlen(from, size - 1);

	while (length && (from[length] & 0xc0) == 0x80)
		length--;
	memmove(to, from, length);
	to[length] = '\0';
}

bool starts_with(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

/* What follows the last slash, or all of @path if nothing does */
const char *last_part(const char *path)
{
	const char *slash = strrchr(path, '/');

	if (slash && slash[1])
		return slash + 1;
	return path;
}

/* To the nearest, from 0 to 100 */
int percent_of(uint64_t part, uint64_t whole)
{
	if (!whole)
		return UNKNOWN;
	if (part >= whole)
		return 100;
	return 100.0 * part / whole + 0.5;
}

static bool wait_for_input(int fd, long long deadline_ms)
{
	struct pollfd input = { .fd = fd, .events = POLLIN };
	long long left_ms = deadline_ms - now_ms();

	return left_ms > 0 && poll(&input, 1, left_ms) > 0;
}

/* Returns text that the caller frees, or NULL. A @deadline_ms of 0 is for a plain file. */
char *read_until_end(int fd, long long deadline_ms)
{
	size_t length = 0;
	char *text = NULL;

	while (length < LARGEST_TEXT) {
		ssize_t count;

		if (deadline_ms && !wait_for_input(fd, deadline_ms))
			break;
		text = must(realloc(text, length + CHUNK + 1));
		count = read(fd, text + length, CHUNK);
		if (count < 0)
			break;
		length += count;
		text[length] = '\0';
		if (!count)
			return text;
	}
	free(text);
	return NULL;
}

/* For a file of /proc that may be longer than a page. The caller frees it. */
char *read_whole(const char *path)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	char *text;

	if (fd < 0)
		return NULL;
	text = read_until_end(fd, 0);
	close(fd);
	return text;
}
