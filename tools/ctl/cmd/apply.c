// SPDX-License-Identifier: GPL-2.0
/* The command "apply": gives a display the settings of its files. */
#include <string.h>

#include "cmd/cmd.h"
#include "config/config.h"

/* False if the line is bad, so that an earlier one of its key should count. */
static bool apply_entry(struct config *config, const struct entry *entry,
			const struct display *display)
{
	char cause[VALUE_SIZE];
	enum outcome outcome = setting_write(display, entry->key, entry->value, cause);

	/* udev runs this, and the unit waits for udev to finish. */
	if (outcome == DONE && !strcmp(entry->key, "panel") &&
	    !panel_switch(display, entry->value, false))
		config->has_errors = true;

	/* That file is for every model. */
	if (outcome == DONE || (outcome == LACKING && !strcmp(entry->file, DEFAULT_FILE)))
		return true;
	config_report(config, entry, cause);
	return false;
}

/* A value that a later one replaces is never sent: it would flicker, or wear the memory. */
static void apply_key(struct config *config, const struct entry *last,
		      const struct display *display)
{
	for (size_t i = last - config->entries + 1; i--;)
		if (!strcmp(config->entries[i].key, last->key) &&
		    apply_entry(config, &config->entries[i], display))
			return;
}

static void apply_keys(struct config *config, const struct display *display, bool last)
{
	for (size_t i = 0; i < config->count; i++) {
		const struct entry *entry = &config->entries[i];

		if (setting_goes_last(entry->key) == last &&
		    config_find(config, entry->key) == entry)
			apply_key(config, entry, display);
	}
}

int cmd_apply(int argc, char **argv)
{
	struct config config = { };
	struct display display;
	int status;

	if (take_operands(argc, argv) != 2)
		die_usage("apply needs one display, such as mtxorb0");
	display = display_find(argv[1]);
	display_restore_nodes(&display);

	config_read_for_display(&config, &display);
	apply_keys(&config, &display, false);
	apply_keys(&config, &display, true);

	/* Under udev the display is new, and a bridge has yet to read its files. */
	if (!getenv("DEVPATH"))
		bridge_tell_of_files(&display);
	/* udev runs this early in the boot, long before a unit can start. */
	if (!bridge_start_for(&display, false))
		config.has_errors = true;

	status = exit_status(!config.has_errors);
	config_free(&config);
	return status;
}
