// SPDX-License-Identifier: GPL-2.0
/* The panel's lines in /etc/mtxorb. "apply" and "set" report a bad one, and we pass over it. */
#include <stdio.h>
#include <string.h>

#include "config/config.h"
#include "panel/panel.h"

#define DEFAULT_TURN_MS	5000
/* The files are read again after so long, so that a change needs no restart. */
#define FRESH_MS	5000

static long long turn_of(const struct config *config)
{
	long long turn_ms = DEFAULT_TURN_MS;

	for (size_t i = 0; i < config->count; i++) {
		const struct entry *entry = &config->entries[i];

		if (strcmp(entry->key, "panel_turn"))
			continue;
		if (*entry->value)
			setting_parse_turn(entry->value, &turn_ms);
		else
			turn_ms = DEFAULT_TURN_MS;
	}
	return turn_ms;
}

/* Returns whether the choice of disks has changed. */
bool settings_refresh(struct settings *settings, const struct display *display)
{
	struct config config = { .is_quiet = true };
	const struct entry *entry;
	const char *disks = "";
	bool has_changed;

	if (now_ms() < settings->stale_at_ms)
		return false;
	settings->stale_at_ms = now_ms() + FRESH_MS;
	config_read_for_display(&config, display);

	settings->turn_ms = settings->given_turn_ms;
	if (settings->turn_ms == TURN_FROM_FILES)
		settings->turn_ms = turn_of(&config);

	entry = config_find(&config, "panel_disks");
	if (entry)
		disks = entry->value;
	has_changed = strcmp(disks, settings->disks);
	snprintf(settings->disks, sizeof(settings->disks), "%s", disks);
	config_free(&config);
	return has_changed;
}
