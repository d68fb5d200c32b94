// SPDX-License-Identifier: GPL-2.0
/* Gives a program's settings to the driver's attributes and GPIO lines. */
#include <errno.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#include "bridge/bridge.h"

#define LONGEST_MINUTES		180
#define LONGEST_VFD_MINUTES	100
#define DEBOUNCE_STEP_US	6554

#define TO_STORE	"pass --store, or set BRIDGE_STORE=yes, to allow that"

static const char * const names[] = {
	[SET_CONTRAST] = "contrast",
	[SET_LIGHT_MINUTES] = "backlight_timeout",
	[SET_LIGHT] = "brightness",
	[SET_LEVEL] = "brightness",
	[SET_COLOR] = "backlight_color",
	[SET_KEYPAD_LIGHT] = "keypad light",
	[SET_DEBOUNCE] = "debounce_ms",
	[SET_SAVED_CONTRAST] = "saved contrast",
	[SET_SAVED_LEVEL] = "saved brightness",
	[SET_PWM_FREQUENCY] = "pwm_base_frequency",
};

bool bridge_find_in_hwmon(const struct display *display, const char *kind, unsigned int number,
			  const char *suffix, char *attribute)
{
	char file[NAME_SIZE];

	snprintf(file, sizeof(file), "%s%u%s", kind, number, suffix);
	return display_find_in_child(display, "hwmon*", file, attribute);
}

/* The functions below return 0 or -errno, which is -ENOENT if the model lacks the setting. */
static int write_text(const struct display *display, const char *attribute, const char *text)
{
	if (!display_has(display, attribute))
		return -ENOENT;
	return -display_set(display, attribute, text);
}

static int write_number(const struct display *display, const char *attribute, unsigned int number)
{
	char text[NAME_SIZE];

	snprintf(text, sizeof(text), "%u", number);
	return write_text(display, attribute, text);
}

static int write_frequency(const struct display *display, unsigned int index)
{
	char available[VALUE_SIZE], *rest = available, *frequency;

	display_get(display, "pwm_base_frequency_available", available);
	do
		frequency = strsep(&rest, " ");
	while (index--);
	if (!frequency)
		return -ENOENT;
	return write_text(display, names[SET_PWM_FREQUENCY], frequency);
}

/* A line keeps its level when it is released, and holding it would lock its PWM out. */
static int write_line(const struct display *display, unsigned int offset, bool on)
{
	struct gpio_v2_line_request request = {
		.offsets = { offset },
		.num_lines = 1,
		.consumer = BRIDGE_CONSUMER,
		.config.flags = GPIO_V2_LINE_FLAG_OUTPUT,
		.config.num_attrs = 1,
		.config.attrs[0].attr = { .id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = on },
		.config.attrs[0].mask = 1,
	};
	int chip = display_open_child(display, "gpiochip*", "/dev"), error = 0;

	if (chip < 0)
		return chip;
	if (ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request))
		error = -errno;
	else
		close(request.fd);
	close(chip);
	/* The model has fewer outputs. */
	if (error == -EINVAL)
		return -ENOENT;
	return error;
}

static int write_output(const struct display *display, unsigned int offset, unsigned int value)
{
	char attribute[VALUE_SIZE];

	if (value < OUTPUT_PWM)
		return write_line(display, offset, value);
	if (bridge_find_in_hwmon(display, "pwm", offset + 1, "", attribute) &&
	    display_has(display, attribute))
		return write_number(display, attribute, value - OUTPUT_PWM);
	return write_line(display, offset, value > OUTPUT_PWM);
}

static int write_setting(struct bridge_display *through, enum bridge_setting setting,
			 unsigned int value)
{
	static const char light_on[] = "\033[L+";
	const struct display *display = &through->found;
	unsigned int longest = LONGEST_MINUTES;
	char text[VALUE_SIZE];

	switch (setting) {
	case SET_CONTRAST:
		return write_number(display, names[setting], value);
	case SET_LIGHT_MINUTES:
		if (bridge_is_vfd(display))
			longest = LONGEST_VFD_MINUTES;
		return write_number(display, names[setting], MIN(value, longest));
	case SET_LIGHT:
		if (value == LIGHT_AS_IT_WAS)
			return bridge_display_write(through, light_on, strlen(light_on));
		return write_number(display, names[setting], value);
	case SET_COLOR:
		snprintf(text, sizeof(text), "%u %u %u", value >> 16, value >> 8 & 0xff,
			 value & 0xff);
		return write_text(display, names[setting], text);
	case SET_KEYPAD_LIGHT:
		if (!display_find_in_child(display, "*::keypad", "brightness", text))
			return -ENOENT;
		return write_number(display, text, value);
	case SET_DEBOUNCE:
		return write_number(display, names[setting],
				    (value * DEBOUNCE_STEP_US + 500) / 1000);
	case SET_SAVED_CONTRAST:
		return write_text(display, "nvm/save", "contrast");
	case SET_SAVED_LEVEL:
		return write_text(display, "nvm/save", "brightness");
	case SET_PWM_FREQUENCY:
		return write_frequency(display, value);
	default:
		return write_output(display, setting - SET_OUTPUT, value);
	}
}

/* Gives -ENODEV while the display is away, so that the setting waits for it. */
int bridge_attributes_write(struct bridge_display *display, enum bridge_setting setting,
			    unsigned int value)
{
	int error;

	if (!bridge_display_is_there(display))
		return -ENODEV;
	error = write_setting(display, setting, value);
	if (error && bridge_display_has_gone(display))
		return -ENODEV;
	return error;
}

static const char *cure_for(int error)
{
	if (error == -EACCES || error == -EPERM)
		return "run the bridge as root";
	if (error == -EBUSY)
		return "stop the program or the LED that holds it, or write gpo to pin_mode";
	return "see dmesg";
}

/* A VFD has no contrast, and uses that command for its brightness. */
static const char *saving_opcode(const struct display *display, enum bridge_setting setting)
{
	if (setting == SET_SAVED_CONTRAST || bridge_is_vfd(display))
		return "91";
	return "98";
}

/* @reason is an enum bridge_refusal or -errno. */
void bridge_attributes_complain(const struct display *display, enum bridge_setting setting,
				int reason)
{
	char name[NAME_SIZE];

	if (setting < SET_OUTPUT)
		snprintf(name, sizeof(name), "%s", names[setting]);
	else
		snprintf(name, sizeof(name), "output %u", setting - SET_OUTPUT + 1);

	if (reason == NEEDS_OUTPUTS_OPTION)
		bridge_log("outputs and fans are left alone; pass --outputs to allow them");
	else if (reason == NEEDS_STORE_OPTION && setting >= SET_SAVED_CONTRAST)
		bridge_log("FE %s would write the module's memory, so it is only applied; %s",
			   saving_opcode(display, setting), TO_STORE);
	else if (reason == NEEDS_STORE_OPTION)
		bridge_log("%s would store its %s, so that command is dropped; %s", display->name,
			   name, TO_STORE);
	else if (reason == STORED_TOO_OFTEN)
		bridge_log("programs have written the module's memory too often, so the %s is %s",
			   name, "dropped; they get one more write in two hours");
	else if (reason == -ENOENT || reason == -EOPNOTSUPP)
		bridge_log("%s has no %s, so that command is dropped", display->name, name);
	else
		bridge_log("cannot set %s of %s: %s; %s", name, display->name, strerror(-reason),
			   cure_for(reason));
}
