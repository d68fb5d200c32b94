// SPDX-License-Identifier: GPL-2.0
/* The panel's lines in /etc/mtxorb. "apply" and "set" report a bad one, and we pass over it. */
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "config/config.h"
#include "panel/panel.h"

#define DEFAULT_TURN_MS	5000
/* The files are read again after so long, so that a change needs no restart. */
#define FRESH_MS	5000

/* The last good line of each setting counts, and an empty one brings its default back. */
static void take_entry(struct settings *settings, struct night *night, const struct entry *entry)
{
	const char *key = entry->key, *value = entry->value;

	if (!strcmp(key, "panel_turn")) {
		if (!setting_parse_turn(value, &settings->turn_ms) && !*value)
			settings->turn_ms = DEFAULT_TURN_MS;
	} else if (!strcmp(key, "panel_dim")) {
		if (!setting_parse_dim(value, &settings->dim) && !*value)
			settings->dim = BRIGHTEST;
	} else if (!strcmp(key, "panel_night")) {
		if (!setting_parse_night(value, night) && !*value)
			*night = (struct night){ };
	}
}

static bool is_now(const struct night *night)
{
	time_t seconds = time(NULL);
	struct tm now;
	int minutes;

	if (night->start == night->end)
		return false;
	/* The machine may have got another time zone. */
	tzset();
	localtime_r(&seconds, &now);
	minutes = now.tm_hour * 60 + now.tm_min;
	if (night->start < night->end)
		return minutes >= night->start && minutes < night->end;
	return minutes >= night->start || minutes < night->end;
}

static bool has_value(const struct config *config, const char *key)
{
	const struct entry *entry = config_find(config, key);

	return entry && *entry->value;
}

/* Returns whether the choice of disks has changed. */
bool settings_refresh(struct settings *settings, const struct display *display)
{
	struct config config = { .is_quiet = true };
	const struct entry *entry;
	struct night night = { };
	const char *disks = "";
	bool has_changed;

	if (now_ms() < settings->stale_at_ms)
		return false;
	settings->stale_at_ms = now_ms() + FRESH_MS;
	config_read_for_display(&config, display);

	settings->turn_ms = DEFAULT_TURN_MS;
	settings->dim = BRIGHTEST;
	for (size_t i = 0; i < config.count; i++)
		take_entry(settings, &night, &config.entries[i]);
	if (settings->given_turn_ms != TURN_FROM_FILES)
		settings->turn_ms = settings->given_turn_ms;
	settings->is_night = is_now(&night);
	settings->sets_led[LED_GREEN] = has_value(&config, "led_green_1");
	settings->sets_led[LED_RED] = has_value(&config, "led_red_1");

	entry = config_find(&config, "panel_disks");
	if (entry)
		disks = entry->value;
	has_changed = strcmp(disks, settings->disks);
	snprintf(settings->disks, sizeof(settings->disks), "%s", disks);
	config_free(&config);
	return has_changed;
}
