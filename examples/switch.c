// SPDX-License-Identifier: GPL-2.0
/*
 * Any key switches output 1, and the screen shows its state. The output starts off.
 *
 *   cc switch.c -o switch && sudo ./switch [mtxorbN]
 */
#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <libgen.h>
#include <linux/gpio.h>
#include <linux/input.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* Opens the node in @folder of the display's device that matches @pattern in sysfs. */
static int open_part(const char *display, const char *what, const char *pattern, const char *folder)
{
	char path[256];
	glob_t found;
	int fd;

	snprintf(path, sizeof(path), "/sys/class/mtxorb/%s/%s/dev", display, pattern);
	if (glob(path, 0, NULL, &found))
		errx(1, "%s has no %s; use a model that has", display, what);
	snprintf(path, sizeof(path), "%s/%s", folder, basename(dirname(found.gl_pathv[0])));
	globfree(&found);

	fd = open(path, O_RDONLY);
	if (fd < 0)
		err(1, "cannot open %s (this needs root)", path);
	return fd;
}

static void show(int screen, int on)
{
	static const char * const states[] = { "off", "on" };
	const char *title = "Output 1", *state = states[on];
	struct winsize size;

	/* Both in the middle; rows and columns count from 1. */
	if (ioctl(screen, TIOCGWINSZ, &size) ||
	    dprintf(screen, "\f\033[%d;%dH%s\033[%d;%dH%s",
		    size.ws_row / 2, (size.ws_col - (int)strlen(title)) / 2 + 1, title,
		    size.ws_row / 2 + 1, (size.ws_col - (int)strlen(state)) / 2 + 1, state) < 0)
		err(1, "cannot write to the screen");
}

int main(int argc, char **argv)
{
	const char *display = "mtxorb0";
	struct gpio_v2_line_request line = {
		.offsets = { 0 },
		.num_lines = 1,
		.consumer = "switch",
		.config.flags = GPIO_V2_LINE_FLAG_OUTPUT,
	};
	struct gpio_v2_line_values level = { .mask = 1 };
	struct input_event event;
	int screen, keys, chip;
	char path[256];

	if (argc > 1)
		display = argv[1];
	snprintf(path, sizeof(path), "/dev/%s", display);
	screen = open(path, O_WRONLY);
	if (screen < 0)
		err(1, "cannot open %s ('mtxorbctl list' names the displays)", path);
	keys = open_part(display, "keypad", "input*/event*", "/dev/input");
	chip = open_part(display, "outputs", "gpiochip*", "/dev");
	if (ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &line))
		err(1, "cannot have output 1 (is it in use, or are its pins the keypad's?)");

	/* A page of our own, which goes when we end. */
	if (dprintf(screen, "\033[?1049h") < 0)
		err(1, "cannot open a page");
	show(screen, 0);

	while (read(keys, &event, sizeof(event)) == sizeof(event)) {
		if (event.type != EV_KEY || event.value != 1)
			continue;
		level.bits ^= 1;
		if (ioctl(line.fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &level))
			err(1, "cannot switch output 1");
		show(screen, level.bits);
	}
	err(1, "cannot read the keypad");
}
