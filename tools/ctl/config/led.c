// SPDX-License-Identifier: GPL-2.0
/* The value of an LED_... setting: on, off, a level, a trigger's name, or netdev:INTERFACE. */
#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <net/if.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "config/config.h"

#define NETDEV		"netdev:"
/* For udev to give a new trigger's files to the group */
#define SHARING_MS	5000

/* @folder is the LED's, and ends in a slash. This and those below return 0 or -errno. */
static int set_file(const char *folder, const char *file, const char *value)
{
	char path[PATH_MAX + NAME_SIZE];

	snprintf(path, sizeof(path), "%s%s", folder, file);
	return -write_value(path, value);
}

static int set_level(const char *folder, const char *value)
{
	char path[PATH_MAX + NAME_SIZE], most[VALUE_SIZE];
	int error;

	snprintf(path, sizeof(path), "%smax_brightness", folder);
	read_text(path, most, sizeof(most));
	/* The kernel would take a level above the maximum for the maximum. */
	if (strtoul(value, NULL, 10) > strtoul(most, NULL, 10))
		return -EINVAL;

	/* A kernel may have no triggers at all. */
	error = set_file(folder, "trigger", "none");
	if (error && error != -ENOENT)
		return error;
	/* As a word, "on" is the maximum. The number 1 is a level like any other. */
	if (parse_switch(value) == 0)
		value = "0";
	else if (!isdigit((unsigned char)*value))
		value = most;
	return set_file(folder, "brightness", value);
}

/* The kernel does not load a trigger's module by itself. */
static int set_trigger(const char *folder, const char *trigger)
{
	char module[VALUE_SIZE];
	int error = set_file(folder, "trigger", trigger);

	if (error != -EINVAL)
		return error;
	snprintf(module, sizeof(module), "ledtrig-%s", trigger);
	to_lower(module);
	if (!geteuid())
		run_program((const char *[]){ "/sbin/modprobe", "--quiet", module, NULL });
	return set_file(folder, "trigger", module + strlen("ledtrig-"));
}

/* The LED is lit while the link is up, and blinks with its traffic. */
static int follow_interface(const char *folder, const char *interface)
{
	static const char * const events[] = { "link", "rx", "tx" };
	long long deadline = now_ms() + SHARING_MS;
	int error;

	if (!*interface || strlen(interface) >= IFNAMSIZ)
		return -EINVAL;
	error = set_trigger(folder, "netdev");
	if (error)
		return error;

	do {
		error = set_file(folder, "device_name", interface);
		for (size_t i = 0; i < ARRAY_SIZE(events) && !error; i++)
			error = set_file(folder, events[i], "1");
	} while (error == -EACCES && pause_until(deadline));
	return error;
}

int led_write(const struct display *display, const char *brightness, const char *value)
{
	char folder[PATH_MAX];

	strrchr(display_path(display, brightness, folder), '/')[1] = '\0';
	if (parse_switch(value) >= 0 || !value[strspn(value, "0123456789")])
		return set_level(folder, value);
	if (!strncasecmp(value, NETDEV, strlen(NETDEV)))
		return follow_interface(folder, value + strlen(NETDEV));
	return set_trigger(folder, value);
}
