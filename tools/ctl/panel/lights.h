/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The lights that the panel works: the top LED and the backlight. The owner can set both too. So
 * the panel remembers how it left each, and takes any other state for the owner's wish.
 */
#ifndef MTXORBCTL_LIGHTS_H
#define MTXORBCTL_LIGHTS_H

#include "panel/builtin.h"
#include "panel/panel.h"

#define UNTOUCHED	(-1)

/* notes.c: what a panel must know of the one before it, if that was killed */
struct notes {
	const struct display *display;
	/* A bit for each enum led_color that the panel has lit */
	int led;
	/* The owner's brightness, and what the panel has made of it, or UNTOUCHED */
	int normal_brightness;
	int brightness;
};

void notes_load(struct notes *notes, const struct display *display);
void notes_save(const struct notes *notes);

/* led.c */
struct led {
	struct notes *notes;
	const struct settings *settings;
	bool exists;
	/* What could not be lit, and when to try that again */
	int refused;
	long long retry_at_ms;
};

void led_init(struct led *led, struct notes *notes, const struct settings *settings);
void led_show(struct led *led, enum health health);
void led_end(struct led *led);

/* backlight.c */
struct backlight {
	struct notes *notes;
	const struct settings *settings;
	const struct page *page;
	/* The most that it may have at present */
	int ceiling;
	long long dims_at_ms;
	long long darkens_at_ms;
	long long flash_at_ms;
};

void backlight_init(struct backlight *backlight, struct notes *notes,
		    const struct settings *settings, const struct page *page);
void backlight_take_key(struct backlight *backlight);
void backlight_work(struct backlight *backlight, bool shows_news, bool has_critical);
long long backlight_deadline(const struct backlight *backlight);
void backlight_end(struct backlight *backlight);

#endif /* MTXORBCTL_LIGHTS_H */
