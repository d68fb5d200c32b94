// SPDX-License-Identifier: GPL-2.0
/* The self-test's step for the outputs. */
#include <errno.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "selftest/selftest.h"

/* Returns the line's descriptor, or -1. Without @flags, the line stays as it is. */
static int request_line(int chip, unsigned int line, unsigned int flags)
{
	struct gpio_v2_line_request request = {
		.offsets = { line },
		.num_lines = 1,
		.consumer = "mtxorbctl",
		.config.flags = flags,
	};

	if (ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request))
		return -1;
	return request.fd;
}

/* An output that nobody has set reads as off. */
static bool line_is_on(int chip, unsigned int line)
{
	struct gpio_v2_line_values values = { .mask = 1 };
	int fd = request_line(chip, line, 0);

	if (fd < 0)
		return false;
	ioctl(fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &values);
	close(fd);
	return values.bits;
}

/* If somebody has given the output a duty cycle, gives its @attribute and that @duty. */
static bool read_duty(const struct selftest *test, unsigned int line, char *attribute, char *duty)
{
	char file[NAME_SIZE];

	snprintf(file, sizeof(file), "pwm%u_enable", line + 1);
	if (!display_find_in_child(&test->display, "hwmon*", file, attribute))
		return false;
	if (!reads(test, attribute, "1"))
		return false;
	attribute[strlen(attribute) - strlen("_enable")] = '\0';
	return display_get(&test->display, attribute, duty);
}

static enum result ask_of_output(struct selftest *test, unsigned int line)
{
	size_t length = strlen(test->detail);
	char question[VALUE_SIZE];
	enum result result;

	snprintf(question, sizeof(question), "Is output %u on?", line + 1);
	result = ask(question);
	if (result != FAILED)
		return result;

	if (length)
		length += snprintf(test->detail + length, VALUE_SIZE - length, " ");
	snprintf(test->detail + length, VALUE_SIZE - length, "GPO%u", line + 1);
	return FAILED;
}

/* A fan must not stay stopped, so the output then gets back what it had been given. */
static enum result test_output(struct selftest *test, int chip, unsigned int line)
{
	struct gpio_v2_line_values on = { .mask = 1, .bits = 1 }, before = { .mask = 1 };
	char attribute[VALUE_SIZE], duty[VALUE_SIZE];
	bool has_duty = read_duty(test, line, attribute, duty);
	enum result result;
	int fd;

	before.bits = line_is_on(chip, line);
	fd = request_line(chip, line, GPIO_V2_LINE_FLAG_OUTPUT);
	if (fd < 0)
		return fail(test, errno);

	if (ioctl(fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &on))
		result = fail(test, errno);
	else
		result = ask_of_output(test, line);

	ioctl(fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &before);
	close(fd);
	if (has_duty)
		display_set(&test->display, attribute, duty);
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
	else if (chip < 0)
		result = fail(test, -chip);
	else
		result = test_lines(test, chip);
	if (chip >= 0)
		close(chip);
	return result;
}
