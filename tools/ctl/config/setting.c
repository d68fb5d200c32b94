// SPDX-License-Identifier: GPL-2.0
/* Writing one setting, from a file or from "set", and saying why it cannot be written. */
#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

#include "config/config.h"

#define DUTY_VALUES	"a number from 0 to 255"
#define LED_VALUES	"on, off, netdev:INTERFACE, a trigger that is loaded, or a level up to "

enum kind {
	/* An attribute, of which the driver takes words in lower case only */
	WORDS,
	/* One that takes 0 or 1, for which users also write yes and no */
	SWITCH,
	/* One that is written as it is, even if it is empty */
	TEXT,
	/* These three are on a child device. */
	DUTY,
	LED,
	KEYMAP,
	/* These two are for units.c, once the files have been read or written. */
	PANEL,
	BRIDGE,
	/* Yes or no, for a bridge to read when it finds the display */
	BRIDGE_SWITCH,
	/* Mount points and pools, for the panel to read */
	DISKS,
	/* Seconds, for the panel to read */
	TURN,
	/* A brightness, and two times of day, for the panel to read */
	DIM,
	NIGHT,
};

/*
 * The settings that some model has, which tells a missing feature from a
 * misspelt key. An attribute that is not listed can be written all the same.
 */
static const struct setting {
	const char *name;
	enum kind kind;
	const char *values;
	/* For glob(): the child device that has the attribute */
	const char *child;
} settings[] = {
	{ "backlight_color", WORDS, .values = "three numbers from 0 to 255: red, green and blue" },
	{ "backlight_timeout", WORDS, .values = "minutes, or 0 for never (dmesg has the limit)" },
	{ "bridge", BRIDGE, .values = "yes, no or a path from /" },
	{ "bridge_scroll", BRIDGE_SWITCH, .values = "yes or no" },
	{ "bridge_store", BRIDGE_SWITCH, .values = "yes or no" },
	{ "bridge_wrap", BRIDGE_SWITCH, .values = "yes or no" },
	{ "brightness", WORDS, .values = "a number from 0 to " },
	{ "brightness_inverted", SWITCH, .values = "0 or 1" },
	{ "contrast", WORDS, .values = "a number from 0 to 255" },
	{ "debounce_ms", WORDS, .values = "a number from 0 to 1671" },
	{ "fan_watchdog", WORDS, .values = "seconds up to 3600, or 0 for off" },
	{ "flow_control", SWITCH, .values = "0 or 1" },
	{ "font", WORDS, .values = "auto, a00, european, vfd or ascii" },
	{ "hardware_scroll", SWITCH, .values = "0, or 1 where the model allows it" },
	{ "key_codes", TEXT, .values = "the codes of the keys A, B, C in hex, as in 31/51 32 33" },
	{ "keymap", .kind = KEYMAP },
	{ "led_backlight", LED, LED_VALUES, "*::backlight" },
	{ "led_green_1", LED, LED_VALUES, "*:green:indicator-1" },
	{ "led_green_2", LED, LED_VALUES, "*:green:indicator-2" },
	{ "led_green_3", LED, LED_VALUES, "*:green:indicator-3" },
	{ "led_keypad", LED, LED_VALUES, "*::keypad" },
	{ "led_red_1", LED, LED_VALUES, "*:red:indicator-1" },
	{ "led_red_2", LED, LED_VALUES, "*:red:indicator-2" },
	{ "led_red_3", LED, LED_VALUES, "*:red:indicator-3" },
	{ "leds_inverted", SWITCH, .values = "0 or 1" },
	{ "mode", WORDS, .values = "text or raw" },
	{ "panel", PANEL, .values = "yes or no" },
	{ "panel_dim", DIM, .values = "a brightness from 0 to " },
	{ "panel_disks", DISKS, .values = "mount points or pools, as in / tank /srv/media=Films" },
	{ "panel_night", NIGHT, .values = "two different times, as in 23:00-07:00" },
	{ "panel_turn", TURN, .values = TURN_VALUES },
	{ "pin_mode", WORDS, .values = "keypad or gpo" },
	{ "pwm1", DUTY, DUTY_VALUES, "hwmon*" },
	{ "pwm2", DUTY, DUTY_VALUES, "hwmon*" },
	{ "pwm3", DUTY, DUTY_VALUES, "hwmon*" },
	{ "pwm4", DUTY, DUTY_VALUES, "hwmon*" },
	{ "pwm_base_frequency", WORDS, .values = "hertz, such as 19.1" },
	{ "refresh", WORDS, .values = "1" },
	{ "refresh_interval", WORDS, .values = "seconds from 0 to 86400" },
	{ "shutdown_message", TEXT, .values = "text that fits the screen" },
};

static const struct setting unlisted = { .kind = WORDS, .values = "another value (see dmesg)" };

static const struct setting *find_setting(const char *key)
{
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		if (!strcmp(key, settings[i].name))
			return &settings[i];
	return &unlisted;
}

bool setting_is_known(const char *key, char *cause)
{
	if (!strncmp(key, "nvm/", strlen("nvm/")))
		sprintf(cause, "this would wear the module's memory; use 'mtxorbctl save'");
	else
		sprintf(cause, "there is no such setting; 'man mtxorbctl' lists them");
	return find_setting(key) != &unlisted || request_has_key(key);
}

/* For any other, an empty value leaves the setting alone. */
bool setting_takes_empty(const char *key)
{
	return find_setting(key)->kind == TEXT;
}

/*
 * What is on a child device is written after the display's own attributes: key_codes can create
 * the keypad, leds_inverted says what lights an LED, and fan_watchdog guards a duty cycle.
 */
bool setting_goes_last(const char *key)
{
	return find_setting(key)->kind >= DUTY;
}

/* Finds the file that a setting is written to. @attribute has VALUE_SIZE bytes. */
static bool find_attribute(const struct display *display, const char *key, char *attribute)
{
	const struct setting *setting = find_setting(key);
	const char *name = key;
	char path[PATH_MAX];
	struct stat file;

	snprintf(attribute, VALUE_SIZE, "%s", key);
	if (strchr(key, '/') || !strcmp(key, "uevent"))
		return false;

	if (setting->kind == LED)
		name = "brightness";
	if (setting->child && !display_find_in_child(display, setting->child, name, attribute))
		return false;

	if (stat(display_path(display, attribute, path), &file))
		return false;
	return S_ISREG(file.st_mode) && file.st_mode & 0200;
}

static enum outcome refuse_value(const char *key, const char *value, const char *limit,
				 char *cause)
{
	snprintf(cause, VALUE_SIZE, "'%.80s' will not do; give %s%.8s", value,
		 find_setting(key)->values, limit);
	return REFUSED;
}

static bool is_bridge_value(const char *value)
{
	return *value == '/' || !strcasecmp(value, "yes") || !strcasecmp(value, "no");
}

/* Each word starts as a path does, or as the name of a pool must. */
static bool is_disks_value(const char *value)
{
	for (value += strspn(value, " \t"); *value; value += strspn(value, " \t")) {
		if (*value != '/' && !isalpha((unsigned char)*value))
			return false;
		value += strcspn(value, " \t");
	}
	return true;
}

/* Leaves @turn_ms alone if it returns false. */
bool setting_parse_turn(const char *value, long long *turn_ms)
{
	char *end;
	double seconds = strtod(value, &end);
	bool is_in_range = seconds >= 0.001 && seconds <= LONGEST_TURN;

	if (end == value || *end || !(is_in_range || seconds == 0))
		return false;
	*turn_ms = seconds * 1000;
	return true;
}

/* Leaves @dim alone if it returns false. */
bool setting_parse_dim(const char *value, int *dim)
{
	char *end;
	unsigned long level = strtoul(value, &end, 10);

	if (!isdigit((unsigned char)*value) || *end || level > BRIGHTEST)
		return false;
	*dim = level;
	return true;
}

/* Reads a time such as 7:00, and returns where it ends, or NULL. */
static const char *parse_time(const char *text, int *minutes)
{
	struct tm time;

	text += strspn(text, " ");
	*minutes = 0;
	if (!strncmp(text, "24:00", strlen("24:00")))
		return text + strlen("24:00");
	text = strptime(text, "%H:%M ", &time);
	if (text)
		*minutes = time.tm_hour * 60 + time.tm_min;
	return text;
}

/* Leaves @night alone if it returns false. */
bool setting_parse_night(const char *value, struct night *night)
{
	struct night given;

	value = parse_time(value, &given.start);
	if (!value || *value != '-')
		return false;
	value = parse_time(value + 1, &given.end);
	if (!value || *value || given.start == given.end)
		return false;
	*night = given;
	return true;
}

/* The panel dims through the backlight's LED, which is only a switch where levels are stored. */
static enum outcome check_dim(const struct display *display, const char *key, const char *value,
			      char *cause)
{
	char attribute[VALUE_SIZE], limit[VALUE_SIZE];
	int dim;

	snprintf(attribute, sizeof(attribute), "%s::backlight/max_brightness", display->name);
	if (!display_get(display, attribute, limit))
		sprintf(limit, "%d", BRIGHTEST);
	if (!setting_parse_dim(value, &dim) || dim > atoi(limit))
		return refuse_value(key, value, limit, cause);
	return DONE;
}

/* All that can be told without writing. */
enum outcome setting_check(const struct display *display, const char *key, const char *value,
			   char *cause)
{
	char attribute[VALUE_SIZE], model[VALUE_SIZE];
	enum kind kind = find_setting(key)->kind;
	struct request request = { };
	struct night night;
	long long turn_ms;

	if (*value && kind == DIM)
		return check_dim(display, key, value, cause);
	if (*value && kind == NIGHT && !setting_parse_night(value, &night))
		return refuse_value(key, value, "", cause);
	if (*value && kind == TURN && !setting_parse_turn(value, &turn_ms))
		return refuse_value(key, value, "", cause);
	if (*value && ((kind == BRIDGE && !is_bridge_value(value)) ||
		       ((kind == PANEL || kind == BRIDGE_SWITCH) && parse_switch(value) < 0)))
		return refuse_value(key, value, "", cause);
	if (kind == DISKS && !is_disks_value(value))
		return refuse_value(key, value, "", cause);
	if (kind >= KEYMAP || find_attribute(display, key, attribute))
		return DONE;
	if (!setting_is_known(key, cause))
		return REFUSED;
	if (request_has_key(key)) {
		if (!request_take(&request, key, value, cause))
			return REFUSED;
		return DONE;
	}

	if (!display_get(display, "model", model))
		display_die(display, "set", ENODEV);
	snprintf(cause, VALUE_SIZE, "the %.32s has no such setting; leave it out", model);
	return LACKING;
}

/* Returns 0 or -errno. */
static int write_attribute(const struct display *display, const struct setting *setting,
			   const char *attribute, const char *value)
{
	char text[TEXT_SIZE];

	if (setting->kind == LED)
		return led_write(display, attribute, value);

	/* The newline is what makes an empty value reach the driver. */
	if (snprintf(text, sizeof(text), "%s\n", value) >= TEXT_SIZE)
		return -EINVAL;
	if (setting->kind == WORDS && setting != &unlisted)
		to_lower(text);
	if (setting->kind == SWITCH && parse_switch(value) >= 0)
		sprintf(text, "%d", parse_switch(value));
	return -display_set(display, attribute, text);
}

/* A brightness has its maximum beside it. @limit is empty for any other @attribute. */
static void read_limit(const struct display *display, const char *attribute, char *limit)
{
	const char *slash = strrchr(attribute, '/'), *file = attribute;
	char name[2 * VALUE_SIZE];

	if (slash)
		file = slash + 1;
	snprintf(name, sizeof(name), "%.*smax_%s", (int)(file - attribute), attribute, file);
	display_get(display, name, limit);
}

enum outcome setting_write(const struct display *display, const char *key, const char *value,
			   char *cause)
{
	enum outcome outcome = setting_check(display, key, value, cause);
	const struct setting *setting = find_setting(key);
	char attribute[VALUE_SIZE], limit[VALUE_SIZE];
	int error;

	if (outcome != DONE || request_has_key(key) || setting->kind >= PANEL ||
	    (!*value && !setting_takes_empty(key)))
		return outcome;
	if (setting->kind == KEYMAP)
		return keymap_write(display, value, cause);

	find_attribute(display, key, attribute);
	error = -write_attribute(display, setting, attribute, value);
	switch (error) {
	case 0:
		return DONE;
	case EINVAL:
		read_limit(display, attribute, limit);
		return refuse_value(key, value, limit, cause);
	case EACCES:
	case EPERM:
		sprintf(cause, "no permission to write it; run this with sudo");
		return REFUSED;
	case EAGAIN:
		sprintf(cause, "the module's memory has been written too often; try in an hour");
		return REFUSED;
	default:
		snprintf(cause, VALUE_SIZE, "cannot write '%.80s': %s; see dmesg", value,
			 strerror(error));
		if (error == EOPNOTSUPP)
			return LACKING;
		return REFUSED;
	}
}
