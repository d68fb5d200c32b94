// SPDX-License-Identifier: GPL-2.0
/* The self-test's step for the outputs. */
#include <errno.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "selftest/selftest.h"

static enum result test_output(struct selftest *test, int chip, unsigned int line)
{
	struct gpio_v2_line_request request = {
		.offsets = { line },
		.num_lines = 1,
		.consumer = "mtxorbctl",
		.config.flags = GPIO_V2_LINE_FLAG_OUTPUT,
	};
	struct gpio_v2_line_values on = { .mask = 1, .bits = 1 }, off = { .mask = 1 };
	size_t length = strlen(test->detail);
	char question[VALUE_SIZE];
	enum result result;

	if (ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request))
		return fail(test, errno);
	snprintf(question, sizeof(question), "Is output %u on?", line + 1);
	if (ioctl(request.fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &on)) {
		result = fail(test, errno);
	} else {
		result = ask(question);
		if (result == FAILED)
			snprintf(test->detail + length, VALUE_SIZE - length, "%sGPO%u",
				 length ? " " : "", line + 1);
	}
	ioctl(request.fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &off);
	close(request.fd);
	return result;
}

static enum result test_lines(struct selftest *test, int chip)
{
	enum result result = PASSED;
	struct gpiochip_info info;

	if (ioctl(chip, GPIO_GET_CHIPINFO_IOCTL, &info))
		return fail(test, errno);
	for (unsigned int line = 0; line < info.lines; line++) {
		/* With nobody there to answer, switch no more of them. */
		if (interrupted || feof(stdin))
			return worst(result, UNANSWERED);
		result = worst(result, test_output(test, chip, line));
	}
	return result;
}

enum result test_outputs(struct selftest *test)
{
	int chip = display_open_child(&test->display, "gpiochip*", "/dev");
	enum result result;

	if (chip == -ENOENT)
		return ABSENT;

	if (!test->try_outputs)
		result = explain(test, NOT_TRIED, "pass --outputs");
	else if (reads(test, "pin_mode", "keypad"))
		result = explain(test, NOT_TRIED, "pin_mode is keypad");
	else
		result = chip < 0 ? fail(test, -chip) : test_lines(test, chip);
	if (chip >= 0)
		close(chip);
	return result;
}
