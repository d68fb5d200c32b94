// SPDX-License-Identifier: GPL-2.0
/* Writing one setting, from a file or from "set", and saying why it cannot be written. */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "config/config.h"

/*
 * The attributes that some model has, which tells a missing feature from a
 * misspelt key. One that is not listed can be written all the same.
 */
static const struct attribute {
	const char *name;
	const char *values;
	bool is_switch;
} attributes[] = {
	{ "backlight_color", .values = "three numbers from 0 to 255: red, green and blue" },
	{ "backlight_timeout", .values = "minutes, or 0 for never (dmesg has the limit)" },
	{ "brightness", .values = "a number from 0 to " },
	{ "brightness_inverted", .values = "0 or 1", .is_switch = true },
	{ "contrast", .values = "a number from 0 to 255" },
	{ "debounce_ms", .values = "a number from 0 to 1671" },
	{ "flow_control", .values = "0 or 1", .is_switch = true },
	{ "font", .values = "auto, a00, european, vfd or ascii" },
	{ "hardware_scroll", .values = "0, or 1 where the model allows it", .is_switch = true },
	{ "mode", .values = "text or raw" },
	{ "pin_mode", .values = "keypad or gpo" },
	{ "pwm_base_frequency", .values = "hertz, such as 19.1" },
	{ "refresh", .values = "1" },
	{ "refresh_interval", .values = "seconds from 0 to 86400" },
	{ "shutdown_message", .values = "text that fits the screen" },
};

static const char * const yeses[] = { "yes", "on", "true", "1", NULL };
static const char * const noes[] = { "no", "off", "false", "0", NULL };

static const struct attribute *find_attribute(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(attributes); i++)
		if (!strcmp(name, attributes[i].name))
			return &attributes[i];
	return NULL;
}

bool setting_is_known(const char *key, char *cause)
{
	if (!strncmp(key, "nvm/", strlen("nvm/")))
		sprintf(cause, "this would wear the module's memory; use 'mtxorbctl save'");
	else
		sprintf(cause, "there is no such setting; 'man mtxorbctl' lists them");
	return find_attribute(key) || request_has_key(key) || !strcmp(key, "keymap") ||
	       !strcmp(key, "bridge");
}

static bool is_writable(const struct display *display, const char *key)
{
	char path[PATH_MAX];
	struct stat file;

	snprintf(path, sizeof(path), CLASS_DIR "/%s/%s", display->name, key);
	return !strchr(key, '/') && strcmp(key, "uevent") && !stat(path, &file) &&
	       S_ISREG(file.st_mode) && file.st_mode & 0200;
}

static enum outcome check_bridge(const char *value, char *cause)
{
	if (!*value || *value == '/' || !strcasecmp(value, "yes") || !strcasecmp(value, "no"))
		return DONE;
	snprintf(cause, VALUE_SIZE, "'%.80s' will not do; give yes, no or a path from /", value);
	return REFUSED;
}

/* All that can be told without writing. */
enum outcome setting_check(const struct display *display, const char *key, const char *value,
			   char *cause)
{
	struct request request = { };
	char model[VALUE_SIZE];

	if (is_writable(display, key))
		return DONE;
	if (!setting_is_known(key, cause))
		return REFUSED;
	if (request_has_key(key))
		return request_take(&request, key, value, cause) ? DONE : REFUSED;
	if (!strcmp(key, "bridge"))
		return check_bridge(value, cause);
	if (!strcmp(key, "keymap"))
		return DONE;

	if (!display_get(display, "model", model))
		display_die(display, "set", ENODEV);
	snprintf(cause, VALUE_SIZE, "the %.32s has no such setting; leave it out", model);
	return LACKING;
}

/* Returns 0 or -errno. The driver takes words in lower case only, and switches as digits. */
static int write_attribute(const struct display *display, const char *key, const char *value)
{
	const struct attribute *attribute = find_attribute(key);
	char text[TEXT_SIZE];

	/* The newline is what makes an empty value reach the driver. */
	if (snprintf(text, sizeof(text), "%s\n", value) >= TEXT_SIZE)
		return -EINVAL;
	if (attribute && strcmp(key, "shutdown_message"))
		to_lower(text);
	if (attribute && attribute->is_switch) {
		if (is_among(value, yeses))
			sprintf(text, "1");
		else if (is_among(value, noes))
			sprintf(text, "0");
	}
	return -display_set(display, key, text);
}

static void explain_error(const struct display *display, const char *key, const char *value,
			  int error, char *cause)
{
	const struct attribute *attribute = find_attribute(key);
	char limit[VALUE_SIZE] = "";

	if (!strcmp(key, "brightness"))
		display_get(display, "max_brightness", limit);

	if (error == EINVAL && attribute)
		snprintf(cause, VALUE_SIZE, "'%.80s' will not do; give %s%.8s", value,
			 attribute->values, limit);
	else if (error == EACCES || error == EPERM)
		sprintf(cause, "no permission to write it; run this with sudo");
	else if (error == EAGAIN)
		sprintf(cause, "the module's memory has been written too often; try in an hour");
	else
		snprintf(cause, VALUE_SIZE, "cannot write '%.80s': %s; see dmesg", value,
			 strerror(error));
}

/* An empty @value leaves the setting alone, unless it is a text. */
enum outcome setting_write(const struct display *display, const char *key, const char *value,
			   char *cause)
{
	enum outcome outcome = setting_check(display, key, value, cause);
	int error;

	if (outcome != DONE || request_has_key(key) || !strcmp(key, "bridge"))
		return outcome;
	if (!*value && strcmp(key, "shutdown_message"))
		return DONE;
	if (!strcmp(key, "keymap"))
		return keymap_write(display, value, cause);

	error = -write_attribute(display, key, value);
	if (!error)
		return DONE;
	explain_error(display, key, value, error, cause);
	return error == EOPNOTSUPP ? LACKING : REFUSED;
}
