// SPDX-License-Identifier: GPL-2.0
/* The self-test's step for the keypad, which also finds codes that an owner has reassigned. */
#include <errno.h>
#include <linux/input.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "selftest/selftest.h"

/* Shows the module's code of each key that goes down, and lists it once in the report. */
static int take_key_event(struct selftest *test, int fd, char *code)
{
	size_t count = strlen(test->detail);
	struct input_event event;

	if (read(fd, &event, sizeof(event)) < 0)
		return errno;
	if (event.type == EV_MSC && event.code == MSC_SCAN)
		*code = event.value > ' ' && event.value < 0x7f ? event.value : '?';
	if (event.type != EV_KEY || event.value != 1)
		return 0;

	fprintf(stderr, "key %c\n", *code);
	if (!strchr(test->detail, *code))
		test->detail[count] = *code;
	return 0;
}

enum result test_keys(struct selftest *test)
{
	struct pollfd watch[] = { { -1, POLLIN, 0 }, { STDIN_FILENO, POLLIN, 0 } };
	char code = '?';
	int fd, error = 0;

	if (reads(test, "pin_mode", "gpo"))
		return explain(test, NOT_TRIED, "pin_mode is gpo");
	fd = open_keypad_node(&test->display);
	if (fd < 0)
		return fd == -ENOENT ? ABSENT : fail(test, -fd);
	watch[0].fd = fd;

	/* Keep the keys from whatever they are mapped to. */
	ioctl(fd, EVIOCGRAB, 1);
	fputs("Press every key on the module. Does each one show up here? [y/n]\n", stderr);
	while (!error && !interrupted && poll(watch, ARRAY_SIZE(watch), -1) > 0 && watch[0].revents)
		error = take_key_event(test, fd, &code);
	close(fd);

	if (error)
		return fail(test, error);
	switch (interrupted ? EOF : read_answer()) {
	case 'y':
		return *test->detail ? PASSED : explain(test, FAILED, "no key arrived");
	case 'n':
		return FAILED;
	default:
		return UNANSWERED;
	}
}
