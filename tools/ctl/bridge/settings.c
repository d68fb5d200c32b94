// SPDX-License-Identifier: GPL-2.0
/*
 * The program's settings and outputs. The driver sends every write, and LCDd
 * states its settings eight times a second, so only changes are passed on.
 */
#include <errno.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "bridge/bridge.h"

#define UNSET			(-1)
/* In place of a brightness: on, at whatever level the display has. */
#define LIGHT_AS_IT_WAS		256
#define BRIGHTEST_STEP		3
#define TYPE_VK202_25		0x0e
#define LONGEST_MINUTES		180
#define LONGEST_VFD_MINUTES	100
#define RELIGHT_MS		10000
#define DEBOUNCE_STEP_US	6554
/* Divided by a fan's pulses a minute, this gives its period. */
#define FAN_CLOCK		37500000

static const char * const names[] = {
	[SET_CONTRAST] = "contrast",
	[SET_LIGHT_MINUTES] = "backlight_timeout",
	[SET_LIGHT] = "brightness",
	[SET_COLOR] = "backlight_color",
	[SET_KEYPAD_LIGHT] = "keypad light",
	[SET_DEBOUNCE] = "debounce_ms",
	[SET_PWM_FREQUENCY] = "pwm_base_frequency",
};

static const struct display *found(const struct bridge_settings *settings)
{
	return &settings->display->found;
}

static bool find_in_hwmon(const struct display *display, const char *kind, unsigned int number,
			  const char *suffix, char *attribute)
{
	char file[NAME_SIZE];

	snprintf(file, sizeof(file), "%s%u%s", kind, number, suffix);
	return display_find_in_child(display, "hwmon*", file, attribute);
}

/*
 * The functions below return 0 or -errno. If the value @is_repeat, they leave
 * a display alone that still has it.
 */
static int write_text(const struct display *display, const char *attribute, const char *text,
		      bool is_repeat)
{
	char present[VALUE_SIZE];

	if (!display_has(display, attribute))
		return -ENOENT;
	if (is_repeat && display_get(display, attribute, present) && !strcmp(present, text))
		return 0;
	return -display_set(display, attribute, text);
}

static int write_number(const struct display *display, const char *attribute, unsigned int number,
			bool is_repeat)
{
	char text[NAME_SIZE];

	snprintf(text, sizeof(text), "%u", number);
	return write_text(display, attribute, text, is_repeat);
}

static int write_light(struct bridge_settings *settings, unsigned int brightness, bool is_repeat)
{
	static const char light_on[] = "\033[L+";

	if (!is_repeat)
		settings->lit_at_ms = now_ms();
	if (brightness != LIGHT_AS_IT_WAS)
		return write_number(found(settings), "brightness", brightness, is_repeat);
	if (is_repeat && display_get_number(found(settings), "brightness"))
		return 0;
	return bridge_display_write(settings->display, light_on, strlen(light_on));
}

static int write_frequency(const struct display *display, unsigned int index, bool is_repeat)
{
	char available[VALUE_SIZE], *rest = available, *frequency;

	display_get(display, "pwm_base_frequency_available", available);
	do
		frequency = strsep(&rest, " ");
	while (index--);
	return frequency ? write_text(display, names[SET_PWM_FREQUENCY], frequency, is_repeat) :
			   -ENOENT;
}

/* Returns the line's descriptor, or -errno. */
static int request_line(const struct display *display, unsigned int offset)
{
	struct gpio_v2_line_request request = {
		.offsets = { offset },
		.num_lines = 1,
		.consumer = "mtxorbctl bridge",
	};
	int chip = display_open_child(display, "gpiochip*", "/dev");

	if (chip < 0)
		return chip;
	if (ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request))
		request.fd = errno == EINVAL ? -ENOENT : -errno;
	close(chip);
	return request.fd;
}

/* A line keeps its level when it is released, and holding it would lock its PWM out. */
static int write_line(const struct display *display, unsigned int offset, bool on, bool is_repeat)
{
	struct gpio_v2_line_config config = {
		.flags = GPIO_V2_LINE_FLAG_OUTPUT,
		.num_attrs = 1,
		.attrs[0].attr = { .id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = on },
		.attrs[0].mask = 1,
	};
	struct gpio_v2_line_values present = { .mask = 1 };
	int line = request_line(display, offset), error = 0;
	bool has_it;

	if (line < 0)
		return line;
	has_it = is_repeat && !ioctl(line, GPIO_V2_LINE_GET_VALUES_IOCTL, &present) &&
		 present.bits == on;
	if (!has_it && ioctl(line, GPIO_V2_LINE_SET_CONFIG_IOCTL, &config))
		error = -errno;
	close(line);
	return error;
}

static int write_output(const struct display *display, unsigned int offset, unsigned int value,
			bool is_repeat)
{
	char attribute[VALUE_SIZE];

	if (value < OUTPUT_PWM)
		return write_line(display, offset, value, is_repeat);
	if (find_in_hwmon(display, "pwm", offset + 1, "", attribute) &&
	    display_has(display, attribute))
		return write_number(display, attribute, value - OUTPUT_PWM, is_repeat);
	return write_line(display, offset, value > OUTPUT_PWM, is_repeat);
}

static int write_setting(struct bridge_settings *settings, enum bridge_setting setting,
			 unsigned int value, bool is_repeat)
{
	unsigned int longest = settings->identity->vfd ? LONGEST_VFD_MINUTES : LONGEST_MINUTES;
	const struct display *display = found(settings);
	char text[VALUE_SIZE];

	if (settings->identity->stores_levels && (setting == SET_CONTRAST || setting == SET_COLOR))
		return -EROFS;

	switch (setting) {
	case SET_CONTRAST:
		return write_number(display, names[setting], value, is_repeat);
	case SET_LIGHT_MINUTES:
		return write_number(display, names[setting], value < longest ? value : longest,
				    is_repeat);
	case SET_LIGHT:
		return write_light(settings, value, is_repeat);
	case SET_COLOR:
		snprintf(text, sizeof(text), "%u %u %u", value >> 16, value >> 8 & 0xff,
			 value & 0xff);
		return write_text(display, names[setting], text, is_repeat);
	case SET_KEYPAD_LIGHT:
		if (!display_find_in_child(display, "*::keypad", "brightness", text))
			return -ENOENT;
		return write_number(display, text, value, is_repeat);
	case SET_DEBOUNCE:
		return write_number(display, names[setting],
				    (value * DEBOUNCE_STEP_US + 500) / 1000, is_repeat);
	case SET_PWM_FREQUENCY:
		return write_frequency(display, value, is_repeat);
	default:
		return write_output(display, setting - SET_OUTPUT, value, is_repeat);
	}
}

/* From 0 to 255. Only the early VK202-25 and programs that take an LCD for it count upwards. */
static unsigned int level_of_step(const struct bridge_identity *identity, unsigned int step)
{
	if (identity->vfd && (identity->type != TYPE_VK202_25 || bridge_is_later_board(identity)))
		step = BRIGHTEST_STEP - step;
	return (step + 1) * UINT8_MAX / (BRIGHTEST_STEP + 1);
}

/* The protocol has a switch and a level where the driver has one brightness. */
static int wanted_brightness(const struct bridge_settings *settings)
{
	int level = settings->values[SET_LEVEL].wanted;
	unsigned int most;

	if (!settings->values[SET_LIGHT].wanted)
		return 0;
	if (level == UNSET)
		return LIGHT_AS_IT_WAS;
	if (level >= LEVEL_VFD_STEP)
		level = level_of_step(settings->identity, level - LEVEL_VFD_STEP);
	/* An LCD without light can still be read, but a VFD cannot. */
	if (!level)
		return settings->identity->vfd;
	if (settings->identity->stores_levels)
		return LIGHT_AS_IT_WAS;

	most = display_get_number(found(settings), "max_brightness");
	return (level * most + UINT8_MAX - 1) / UINT8_MAX;
}

static void complain(struct bridge_settings *settings, enum bridge_setting setting, int error)
{
	const char *display = found(settings)->name, *cure = "see dmesg";
	char name[NAME_SIZE];

	if (setting < SET_OUTPUT)
		snprintf(name, sizeof(name), "%s", names[setting]);
	else
		snprintf(name, sizeof(name), "output %u", setting - SET_OUTPUT + 1);

	if (error == -EACCES)
		cure = "run the bridge as root";
	else if (error == -EBUSY)
		cure = "stop the program that holds it, or write gpo to pin_mode";

	if (error == -ENOENT)
		bridge_log("%s has no %s, so that command is dropped", display, name);
	else if (error == -EROFS)
		bridge_log("%s would store its %s, so that command is dropped", display, name);
	else
		bridge_log("cannot set %s of %s: %s; %s", name, display, strerror(-error), cure);
}

/* The driver drops a value that it could not send, so the bridge tries again when it next runs. */
static bool is_link_fault(int error)
{
	return error == -ECOMM || error == -EIO || error == -ENXIO || error == -EREMOTEIO ||
	       error == -ETIMEDOUT;
}

static void send_setting(struct bridge_settings *settings, enum bridge_setting setting)
{
	struct bridge_value *value = &settings->values[setting];
	int wanted, error;

	if (!value->pending || !bridge_display_is_there(settings->display))
		return;

	wanted = setting == SET_LIGHT ? wanted_brightness(settings) : value->wanted;
	error = wanted == value->sent && !value->in_doubt ?
		0 : write_setting(settings, setting, wanted, wanted == value->sent);
	value->pending = is_link_fault(error);
	value->in_doubt = false;
	value->sent = error ? UNSET : wanted;

	if (error && error != -ENODEV && !value->complained) {
		value->complained = true;
		complain(settings, setting, error);
	}
}

void bridge_settings_send(struct bridge_settings *settings)
{
	for (enum bridge_setting setting = 0; setting < SETTING_COUNT; setting++)
		send_setting(settings, setting);
}

void bridge_settings_clear(struct bridge_settings *settings)
{
	for (enum bridge_setting setting = 0; setting < SETTING_COUNT; setting++)
		settings->values[setting] = (struct bridge_value){ .wanted = UNSET, .sent = UNSET };
}

static bool may_use_outputs(struct bridge_settings *settings)
{
	if (!settings->may_switch_outputs && !settings->told_of_outputs)
		bridge_log("outputs and fans are left alone; pass --outputs to allow them");
	settings->told_of_outputs = true;
	return settings->may_switch_outputs;
}

/* The switch and the level are sent together, as SET_LIGHT. */
static struct bridge_value *carrier_of(struct bridge_settings *settings,
				       enum bridge_setting setting)
{
	return &settings->values[setting == SET_LEVEL ? SET_LIGHT : setting];
}

static void turn_light_on(struct bridge_settings *settings)
{
	struct bridge_value *level = &settings->values[SET_LEVEL];

	/* A light that is timed must start again, though not at each of a burst of commands. */
	if (settings->values[SET_LIGHT_MINUTES].wanted > 0 &&
	    now_ms() - settings->lit_at_ms >= RELIGHT_MS)
		settings->values[SET_LIGHT].sent = UNSET;
	/* Without a dimmer, level 0 only stood in for the switch. */
	if (!level->wanted && bridge_display_is_there(settings->display) &&
	    (settings->identity->stores_levels ||
	     display_get_number(found(settings), "max_brightness") == 1))
		level->wanted = UNSET;
}

void bridge_settings_set(struct bridge_settings *settings, enum bridge_setting setting,
			 unsigned int value)
{
	bool is_output = setting >= SET_OUTPUT || setting == SET_PWM_FREQUENCY;

	if (is_output && !may_use_outputs(settings))
		return;
	if (setting == SET_LIGHT && value)
		turn_light_on(settings);

	settings->values[setting].wanted = value;
	carrier_of(settings, setting)->pending = true;
	/* Outputs keep their order, and a pulse within one write is not lost. */
	if (is_output)
		send_setting(settings, setting);
}

/* The next time that each is set, it is compared with what the display has by then. */
void bridge_settings_doubt(struct bridge_settings *settings)
{
	for (enum bridge_setting setting = 0; setting < SETTING_COUNT; setting++)
		settings->values[setting].in_doubt = true;
}

/* Makes all that programs have set due again. */
void bridge_settings_restore(struct bridge_settings *settings, bool is_new_display)
{
	bridge_settings_doubt(settings);
	for (enum bridge_setting setting = 0; setting < SETTING_COUNT; setting++) {
		if (is_new_display)
			settings->values[setting].sent = UNSET;
		if (settings->values[setting].wanted != UNSET)
			carrier_of(settings, setting)->pending = true;
	}
}

unsigned int bridge_settings_fan_period(struct bridge_settings *settings, unsigned int fan)
{
	char input[VALUE_SIZE], pulses[VALUE_SIZE];
	const struct display *display = found(settings);
	unsigned int rate;

	if (!may_use_outputs(settings) || !bridge_display_is_there(settings->display) ||
	    !find_in_hwmon(display, "fan", fan, "_input", input) ||
	    !find_in_hwmon(display, "fan", fan, "_pulses", pulses))
		return NO_READING;

	rate = display_get_number(display, input) * display_get_number(display, pulses);
	return rate > FAN_CLOCK / NO_READING ? (FAN_CLOCK + rate / 2) / rate : NO_READING;
}
