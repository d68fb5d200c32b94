// SPDX-License-Identifier: GPL-2.0
/*
 * Notices when somebody else writes a setting or takes an output. That cannot
 * be left until it matters, because a display that has gone cannot be read.
 */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "bridge/bridge.h"

static const struct {
	enum bridge_setting setting;
	const char *pattern;
} files[] = {
	{ SET_CONTRAST, "contrast" },
	{ SET_LIGHT_MINUTES, "backlight_timeout" },
	{ SET_LIGHT, "brightness" },
	{ SET_LIGHT, "*::backlight/brightness" },
	{ SET_LIGHT, "*::backlight/trigger" },
	{ SET_COLOR, "backlight_color" },
	{ SET_KEYPAD_LIGHT, "*::keypad/brightness" },
	{ SET_KEYPAD_LIGHT, "*::keypad/trigger" },
	{ SET_DEBOUNCE, "debounce_ms" },
	{ SET_PWM_FREQUENCY, "pwm_base_frequency" },
	{ SET_PWM_FREQUENCY, "hwmon*/pwm?_freq" },
};

static void watch_files(struct bridge_watch *watch, const struct display *display,
			const char *pattern, unsigned int settings)
{
	char path[PATH_MAX];
	glob_t found;

	snprintf(path, sizeof(path), CLASS_DIR "/%s/%s", display->name, pattern);
	if (glob(path, 0, NULL, &found))
		return;
	for (char **file = found.gl_pathv; *file; file++) {
		int number = inotify_add_watch(watch->files, *file, IN_MODIFY);

		if (number >= 0 && number < BRIDGE_WATCHES)
			watch->settings_of[number] |= settings;
	}
	globfree(&found);
}

static void watch_output(struct bridge_watch *watch, const struct display *display,
			 unsigned int offset)
{
	struct gpio_v2_line_info line = { .offset = offset };
	unsigned int setting = SETTING_BIT(SET_OUTPUT + offset);
	char pattern[VALUE_SIZE];

	ioctl(watch->lines, GPIO_V2_GET_LINEINFO_WATCH_IOCTL, &line);
	snprintf(pattern, sizeof(pattern), "hwmon*/pwm%u", offset + 1);
	watch_files(watch, display, pattern, setting);
	strcat(pattern, "_enable");
	watch_files(watch, display, pattern, setting);

	/* Either colour of an indicator may change both of its outputs. */
	snprintf(pattern, sizeof(pattern), "*:indicator-%u/brightness", offset / 2 + 1);
	watch_files(watch, display, pattern, setting);
	snprintf(pattern, sizeof(pattern), "*:indicator-%u/trigger", offset / 2 + 1);
	watch_files(watch, display, pattern, setting);
}

void bridge_watch_start(struct bridge_watch *watch, const struct display *display,
			bool with_outputs)
{
	*watch = (struct bridge_watch){
		.files = inotify_init1(IN_NONBLOCK | IN_CLOEXEC),
		.lines = -1,
	};
	if (with_outputs)
		watch->lines = display_open_child(display, "gpiochip*", "/dev");
	if (watch->files < 0)
		bridge_log("cannot watch the settings of %s; raise the limits in %s", display->name,
			   "/proc/sys/fs/inotify");
	if (watch->lines >= 0)
		fcntl(watch->lines, F_SETFL, O_NONBLOCK);

	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		watch_files(watch, display, files[i].pattern, SETTING_BIT(files[i].setting));
	for (unsigned int offset = 0; with_outputs && offset < BRIDGE_MAX_OUTPUTS; offset++)
		watch_output(watch, display, offset);
}

/* Returns a SETTING_BIT() for each that was written since the last call, by the bridge too. */
unsigned int bridge_watch_take(struct bridge_watch *watch)
{
	struct gpio_v2_line_info_changed change;
	struct inotify_event event;
	unsigned int settings = 0;

	while (read(watch->files, &event, sizeof(event)) == sizeof(event))
		if (event.mask & IN_MODIFY && event.wd < BRIDGE_WATCHES)
			settings |= watch->settings_of[event.wd];

	while (read(watch->lines, &change, sizeof(change)) == sizeof(change))
		if (change.event_type == GPIO_V2_LINE_CHANGED_REQUESTED &&
		    strcmp(change.info.consumer, BRIDGE_CONSUMER))
			settings |= SETTING_BIT(SET_OUTPUT + change.info.offset);
	/* The chip of a display that is going would end every wait. */
	if (errno != EAGAIN)
		close_file(&watch->lines);
	return settings;
}
