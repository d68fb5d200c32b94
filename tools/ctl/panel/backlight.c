// SPDX-License-Identifier: GPL-2.0
/*
 * PANEL_DIM, PANEL_NIGHT, and the light for news. We go through the backlight's LED device, which
 * never wears a module's memory: where the module stores each level, that device is only a switch.
 */
#include <fcntl.h>
#include <linux/mtxorb.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#include "config/config.h"
#include "panel/lights.h"

#define SWITCH_ON	"\033[L+"
#define SWITCH_OFF	"\033[L-"
/* Before the light of the last FLASH has ended */
#define FLASH_AGAIN_MS	3000

/* @attribute has VALUE_SIZE bytes. */
static const char *file_of(const struct display *display, const char *file, char *attribute)
{
	snprintf(attribute, VALUE_SIZE, "%s::backlight/%s", display->name, file);
	return attribute;
}

static bool is_free(const struct display *display)
{
	char attribute[VALUE_SIZE];

	if (display_has_trigger(display, file_of(display, "trigger", attribute)))
		return false;
	return display_has(display, file_of(display, "brightness", attribute));
}

static void set_brightness(const struct display *display, int brightness)
{
	char attribute[VALUE_SIZE], value[NAME_SIZE];

	snprintf(value, sizeof(value), "%d", brightness);
	display_set(display, file_of(display, "brightness", attribute), value);
}

/* This sends no level, so the module keeps one that it has stored and the driver does not know. */
static void switch_light(const struct display *display, const char *sequence)
{
	int fd = display_try_open(display, O_WRONLY);

	if (fd < 0)
		return;
	if (!ioctl(fd, MTXORB_IOC_TEXT))
		dprintf(fd, "%s", sequence);
	close(fd);
}

static void change(const struct display *display, int present, int wanted, int normal)
{
	if (wanted == present)
		return;
	if (!wanted) {
		/* A key in the dark lights the display at its last level, so undo any dimming. */
		if (present != normal)
			set_brightness(display, normal);
		switch_light(display, SWITCH_OFF);
	} else if (!present && wanted == normal) {
		switch_light(display, SWITCH_ON);
	} else {
		set_brightness(display, wanted);
	}
}

static void set_ceiling(struct backlight *backlight, int ceiling)
{
	struct notes *notes = backlight->notes;
	const struct display *display = notes->display;
	char attribute[VALUE_SIZE];
	int present, wanted;

	if (ceiling == backlight->ceiling)
		return;
	backlight->ceiling = ceiling;
	if ((ceiling == BRIGHTEST && notes->brightness == UNTOUCHED) || !is_free(display))
		return;

	present = display_get_number(display, file_of(display, "brightness", attribute));
	if (present != notes->brightness)
		notes->normal_brightness = present;
	wanted = MIN(notes->normal_brightness, ceiling);
	notes->brightness = wanted;
	if (ceiling == BRIGHTEST)
		notes->brightness = UNTOUCHED;
	notes_save(notes);
	change(display, present, wanted, notes->normal_brightness);
}

void backlight_init(struct backlight *backlight, struct notes *notes,
		    const struct settings *settings, const struct page *page)
{
	*backlight = (struct backlight){
		.notes = notes,
		.settings = settings,
		.page = page,
		.ceiling = UNTOUCHED,
		.dims_at_ms = now_ms() + REST_MS,
		.flash_at_ms = NEVER,
	};
}

void backlight_take_key(struct backlight *backlight)
{
	backlight->dims_at_ms = now_ms() + REST_MS;
	backlight->darkens_at_ms = backlight->dims_at_ms;
}

/* Call it in each round. It needs an open page while that @shows_news. */
void backlight_work(struct backlight *backlight, bool shows_news, bool has_critical)
{
	bool is_night = backlight->settings->is_night && !has_critical;
	bool calls = shows_news && !is_night;
	long long now = now_ms();

	if (is_night && now >= backlight->darkens_at_ms)
		set_ceiling(backlight, 0);
	else if (!calls && now >= backlight->dims_at_ms)
		set_ceiling(backlight, backlight->settings->dim);
	else
		set_ceiling(backlight, BRIGHTEST);

	if (!calls) {
		backlight->flash_at_ms = NEVER;
	} else if (backlight->flash_at_ms == NEVER || now >= backlight->flash_at_ms) {
		dprintf(backlight->page->fd, FLASH);
		backlight->flash_at_ms = now + FLASH_AGAIN_MS;
	}
}

/* The night's start and end need none, since the settings are looked at every few seconds. */
long long backlight_deadline(const struct backlight *backlight)
{
	if (now_ms() < backlight->dims_at_ms)
		return earlier(backlight->dims_at_ms, backlight->flash_at_ms);
	return backlight->flash_at_ms;
}

void backlight_end(struct backlight *backlight)
{
	set_ceiling(backlight, BRIGHTEST);
}
