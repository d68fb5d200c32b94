// SPDX-License-Identifier: GPL-2.0
/*
 * The built-in screens on a machine that machines.py has made up. With arguments, this is
 * "mtxorbctl status". Without, it keeps the screens up to date as the panel does, in quick time,
 * and obeys the lines of its input:
 *
 *   show NAME COLUMNS ROWS   turn to that screen, and print it
 *   draw NAME PIXELS ROWS    the same for a graphic module of that width, through printing.c
 *   hide NAME
 *   problems
 *   go                       let time run; until then the first readings stay
 *
 * Files are made up by mounting others over them. The linker sends here what is not a file.
 */
#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <sys/statvfs.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "cmd/cmd.h"
#include "machine.h"
#include "panel/builtin.h"
#include "printing.h"

#define MADE_UP		"/run/made-up"
#define QUICK_TICK_NS	200000000
#define SETTLE_MS	60000

/* When this thread took its sample of the traffic, so that rates come out exact */
static __thread long long sample_ms;
static int timer;

long long __wrap_now_ms(void)
{
	if (sample_ms)
		return sample_ms;
	return __real_now_ms();
}

/* Made-up counters need no time to move. */
int __wrap_usleep(useconds_t time_us)
{
	return __real_usleep(time_us / 100);
}

pid_t __wrap_fork(void)
{
	if (access(MADE_UP "/no-processes", F_OK))
		return __real_fork();
	errno = EAGAIN;
	return -1;
}

/* Until start_time(), the timer fires only once. */
int __wrap_timerfd_settime(int fd, int flags, const struct itimerspec *times,
			   struct itimerspec *old)
{
	const struct itimerspec once = { .it_value = times->it_value };

	while (!access(MADE_UP "/timer-stalls", F_OK))
		pause();
	timer = fd;
	return __real_timerfd_settime(fd, flags, &once, old);
}

static int start_time(const struct builtin *builtin)
{
	const struct timespec tick = { .tv_nsec = QUICK_TICK_NS };
	const struct itimerspec ticks = { tick, tick };

	__real_timerfd_settime(timer, 0, &ticks, NULL);
	return builtin_fd(builtin);
}

/* Once a file has been read, its namesake that ends in ".later" takes its place. */
ssize_t __wrap_read_text(const char *path, char *text, size_t size)
{
	ssize_t length = __real_read_text(path, text, size);
	char later[PATH_MAX];

	snprintf(later, sizeof(later), "%s.later", path);
	rename(later, path);
	return length;
}

/* The file holds the blocks, the free ones, those for users, the inodes and the free ones. */
int __wrap_statvfs(const char *folder, struct statvfs *figures)
{
	char path[PATH_MAX], text[VALUE_SIZE];

	snprintf(path, sizeof(path), MADE_UP "/space%sfigures", folder);
	__real_read_text(path, text, sizeof(text));
	while (!strcmp(text, "hangs"))
		pause();
	*figures = (struct statvfs){ .f_frsize = 1 << 20 };
	if (sscanf(text, "%lu %lu %lu %lu %lu", &figures->f_blocks, &figures->f_bfree,
		   &figures->f_bavail, &figures->f_files, &figures->f_ffree) == 5)
		return 0;
	errno = atoi(text);
	return -1;
}

/* The file gives bytes a millisecond. */
static void count_traffic(struct nlmsghdr *message)
{
	const struct rtattr *value;
	struct rtnl_link_stats64 counters;

	value = netlink_find(message, sizeof(struct if_stats_msg), IFLA_STATS_LINK_64);
	memcpy(&counters, RTA_DATA(value), RTA_PAYLOAD(value));
	counters.rx_bytes *= sample_ms;
	counters.tx_bytes *= sample_ms;
	memcpy(RTA_DATA(value), &counters, RTA_PAYLOAD(value));
}

bool __wrap_netlink_dump(int type, const void *request, size_t size, netlink_taker *take,
			 void *context)
{
	struct nlmsghdr message[TEXT_SIZE / sizeof(struct nlmsghdr)];
	char path[PATH_MAX];
	FILE *file;

	snprintf(path, sizeof(path), MADE_UP "/netlink-%d-%d", type, *(const char *)request);
	file = fopen(path, "re");
	if (!file)
		return false;
	if (type == RTM_GETSTATS)
		sample_ms = __real_now_ms();
	while (fread(message, sizeof(*message), 1, file) &&
	       fread(message + 1, message->nlmsg_len - sizeof(*message), 1, file)) {
		if (type == RTM_GETSTATS)
			count_traffic(message);
		if (!take(message, context))
			break;
	}
	fclose(file);
	return true;
}

static void show(struct builtin *builtin, enum builtin_screen screen, unsigned int columns,
		 unsigned int rows)
{
	struct text text = { };

	builtin_set_showing(builtin, screen);
	builtin_render(builtin, screen, columns, rows, &text);
	for (size_t y = 0; y < text.count; y++) {
		char bytes[TEXT_SIZE], *end = bytes;

		for (size_t x = 0; x < text.lines[y].length; x++)
			end = text_put_cell(end, text.lines[y].cells[x]);
		printf("|%.*s\n", (int)(end - bytes), bytes);
	}
	text_free(&text);
}

static void draw(struct builtin *builtin, enum builtin_screen screen, unsigned int pixel_width,
		 unsigned int rows)
{
	struct text text = { };

	builtin_set_graphic(builtin, true);
	builtin_render(builtin, screen, pixel_width / DRAWN_WIDTH, rows, &text);
	print_text_as_drawn(&text, graphic_size(pixel_width, rows));
	text_free(&text);
}

static void obey(struct builtin *builtin, const char *line)
{
	const struct problem *problems;
	unsigned int columns, rows;
	char name[VALUE_SIZE];

	if (sscanf(line, "show %99s %u %u", name, &columns, &rows) == 3) {
		show(builtin, builtin_find(name), columns, rows);
	} else if (sscanf(line, "draw %99s %u %u", name, &columns, &rows) == 3) {
		draw(builtin, builtin_find(name), columns, rows);
	} else if (sscanf(line, "hide %99s", name) == 1) {
		builtin_set_use(builtin, builtin_find(name), BUILTIN_HIDDEN);
	} else {
		size_t count = builtin_problems(builtin, &problems);

		for (size_t i = 0; i < count; i++)
			printf("|%d %s %s\n", problems[i].level, problems[i].id, problems[i].text);
	}
	puts("done");
	fflush(stdout);
}

int main(int argc, char **argv)
{
	struct pollfd inputs[] = { { STDIN_FILENO, POLLIN }, { -1, POLLIN } };
	struct builtin *builtin;
	char line[VALUE_SIZE];

	if (argc > 1)
		return cmd_status(argc - 1, argv + 1);

	builtin = builtin_create(NULL);
	builtin_settle(builtin, SETTLE_MS);
	while (poll(inputs, ARRAY_SIZE(inputs), -1) > 0) {
		if (inputs[1].revents)
			builtin_work(builtin);
		if (!inputs[0].revents)
			continue;
		if (!fgets(line, sizeof(line), stdin))
			break;
		if (starts_with(line, "go"))
			inputs[1].fd = start_time(builtin);
		obey(builtin, line);
	}
	builtin_destroy(builtin);
	return 0;
}
