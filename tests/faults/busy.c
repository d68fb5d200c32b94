// SPDX-License-Identifier: GPL-2.0
/*
 * busy KIND PATH [KIND PATH]...
 *
 * Uses each file from a thread of its own, over and over, until the file says
 * that its device is gone. Prints "ready" when all are open, and in the end
 * each thread's kind, path and last errno.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define LONGEST_PAUSE_US	20000

struct user {
	const struct kind *kind;
	const char *path;
	pthread_t thread;
	unsigned int seed;
	int fd;
	int error;
};

struct kind {
	const char *name;
	int flags;
	int (*step)(struct user *user);
};

static int write_text(struct user *user)
{
	static const char *const pieces[] = {
		"\fClear\n", "Grüße €", "\033[Lx3y1;moved", "\033[L*",
		"\033[Lx0y2;\033[Lh37;", "\033[LI", "\033[LG10e0e0e0e0e0e0e0e;\001", "\033[Lx",
	};
	const char *piece = pieces[rand_r(&user->seed) % (sizeof(pieces) / sizeof(*pieces))];

	return write(user->fd, piece, strlen(piece));
}

static int write_and_sync(struct user *user)
{
	return write_text(user) < 0 ? -1 : fsync(user->fd);
}

static int read_from_start(struct user *user)
{
	char buf[512];

	return pread(user->fd, buf, sizeof(buf), 0);
}

/* With no pause, so that one read is under way at any moment of the removal. */
static int read_on_and_on(struct user *user)
{
	while (read_from_start(user) >= 0)
		;
	return -1;
}

static int read_events(struct user *user)
{
	char buf[512];

	return read(user->fd, buf, sizeof(buf));
}

/* Waits for a key on a page, which is then moved or closed. */
static int read_page_keys(struct user *user)
{
	static const char *const moves[] = { "\033[5t", "\033[6t", "\033[?1049l" };
	const char *move = moves[rand_r(&user->seed) % (sizeof(moves) / sizeof(*moves))];

	if (dprintf(user->fd, "\033[?1049h\033[LKPage") < 0 || read_events(user) < 0)
		return -1;
	return dprintf(user->fd, "%s", move);
}

static int open_again(struct user *user)
{
	int fd = open(user->path, O_RDONLY);

	return fd < 0 ? fd : close(fd);
}

static int store_flag(struct user *user)
{
	return pwrite(user->fd, rand_r(&user->seed) & 1 ? "1" : "0", 1, 0);
}

static int store_one(struct user *user)
{
	return pwrite(user->fd, "1", 1, 0);
}

static int store_trigger(struct user *user)
{
	const char *trigger = rand_r(&user->seed) & 1 ? "timer" : "heartbeat";

	usleep(10 * LONGEST_PAUSE_US);
	return pwrite(user->fd, trigger, strlen(trigger), 0);
}

static int switch_line(struct user *user)
{
	struct gpio_v2_line_values values = { .bits = rand_r(&user->seed) & 1, .mask = 1 };

	return ioctl(user->fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &values);
}

static const struct kind kinds[] = {
	{ "write", O_WRONLY, write_text },
	{ "sync", O_WRONLY, write_and_sync },
	{ "read", O_RDONLY, read_from_start },
	{ "hammer", O_RDONLY, read_on_and_on },
	{ "events", O_RDONLY, read_events },
	{ "page", O_RDWR, read_page_keys },
	{ "open", O_RDONLY, open_again },
	{ "flag", O_WRONLY, store_flag },
	{ "one", O_WRONLY, store_one },
	{ "trigger", O_WRONLY, store_trigger },
	{ "line", O_RDWR, switch_line },
	{ }
};

static int request_line(int chip)
{
	struct gpio_v2_line_request request = {
		.offsets = { 5 },
		.num_lines = 1,
		.config.flags = GPIO_V2_LINE_FLAG_OUTPUT,
	};

	if (ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request))
		return -1;
	return request.fd;
}

static void *use(void *data)
{
	struct user *user = data;

	do {
		usleep(rand_r(&user->seed) % LONGEST_PAUSE_US);
		user->error = user->kind->step(user) < 0 ? errno : 0;
	} while (user->error != ENODEV && user->error != ENOENT);
	return NULL;
}

static void prepare(struct user *user, const char *kind, const char *path)
{
	for (user->kind = kinds; strcmp(user->kind->name, kind); user->kind++)
		if (!user->kind[1].name)
			errx(2, "no such kind: %s", kind);

	user->path = path;
	user->seed = rand();
	user->fd = open(path, user->kind->flags);
	if (user->fd >= 0 && user->kind->step == switch_line)
		user->fd = request_line(user->fd);
	if (user->fd < 0)
		err(1, "%s", path);
}

int main(int argc, char **argv)
{
	int count = argc / 2, i;
	struct user *users = calloc(count, sizeof(*users));

	if (!users)
		err(1, "calloc");

	srand(getpid());
	for (i = 0; i < count; i++)
		prepare(&users[i], argv[2 * i + 1], argv[2 * i + 2]);
	for (i = 0; i < count; i++)
		if (pthread_create(&users[i].thread, NULL, use, &users[i]))
			errx(1, "cannot start a thread");

	setlinebuf(stdout);
	puts("ready");
	for (i = 0; i < count; i++) {
		pthread_join(users[i].thread, NULL);
		printf("%s %s %d\n", users[i].kind->name, users[i].path, users[i].error);
	}
	return 0;
}
