// SPDX-License-Identifier: GPL-2.0
/* The command "set": writes settings, and with --keep records them in the display's file. */
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "cmd/cmd.h"
#include "config/config.h"

static void parse_setting(struct entry *setting, char *argument, bool keep)
{
	size_t length = config_take_key(argument, setting->key);

	if (!length || argument[length] != '=')
		die_usage("'%s' is not NAME=VALUE (a value with blanks needs quotes)", argument);
	setting->value = argument + length + 1;

	if (request_has_key(setting->key))
		die("%s is fixed while a display is attached; %s", setting->key,
		    "give it to 'mtxorbctl attach', or put it in the port's file in " CONFIG_DIR);
	if (!keep && !strncmp(setting->key, "bridge", strlen("bridge")))
		die("%s is a setting of the files only; add --keep, or run 'mtxorbctl bridge'",
		    setting->key);
	if (!keep && !strncmp(setting->key, "panel_", strlen("panel_")))
		die("%s is a setting of the files only; add --keep", setting->key);
	if (!keep && !*setting->value && !setting_takes_empty(setting->key))
		die_usage("%s needs a value", setting->key);
	if (!keep && !strcmp(setting->key, "panel") && !may_start_units())
		die("panel needs systemd and root; use sudo, or run 'mtxorbctl panel DISPLAY'");
}

/* Copies the settings that could be written to @written, and returns their number. */
static size_t write_settings(const struct display *display, const struct entry *settings,
			     size_t count, struct entry *written)
{
	char cause[VALUE_SIZE];
	size_t done = 0;

	for (int last = false; last <= true; last++) {
		for (size_t i = 0; i < count; i++) {
			const struct entry *setting = &settings[i];

			if (setting_goes_last(setting->key) != last)
				continue;
			if (setting_write(display, setting->key, setting->value, cause) == DONE)
				written[done++] = *setting;
			else
				warnx("%s: %s", setting->key, cause);
		}
	}
	return done;
}

/* This comes after the recording: a unit reads the files, and may be the one that runs us. */
static bool switch_unit(const struct display *display, const struct entry *setting)
{
	if (!strncmp(setting->key, "bridge_", strlen("bridge_")))
		bridge_tell_of_files(display);
	if (!strcmp(setting->key, "bridge"))
		return bridge_start_for(display, true);
	if (strcmp(setting->key, "panel"))
		return true;
	if (!may_start_units() && parse_switch(setting->value) > 0)
		warnx("without systemd nothing starts the panel; run 'mtxorbctl panel %s'",
		      display->name);
	return panel_switch(display, setting->value, true);
}

int cmd_set(int argc, char **argv)
{
	bool keep = false;
	const struct text_option options[] = { { "--keep", .flag = &keep }, { } };
	struct entry *settings, *written;
	char cause[VALUE_SIZE], path[PATH_MAX];
	struct display display;
	size_t count, done;
	bool is_good;

	argc = take_options(argc, argv, options);
	if (argc < 3)
		die_usage("set needs a display and a setting, such as contrast=170");
	count = argc - 2;
	settings = must(calloc(count, sizeof(*settings)));
	written = must(calloc(count, sizeof(*written)));

	/* A mistake that can be seen beforehand changes nothing. */
	for (size_t i = 0; i < count; i++)
		parse_setting(&settings[i], argv[2 + i], keep);
	display = display_find(argv[1]);
	for (size_t i = 0; i < count; i++)
		if (setting_check(&display, settings[i].key, settings[i].value, cause) != DONE)
			die("%s: %s", settings[i].key, cause);
	if (keep) {
		config_lock();
		config_lasting_file(&display, path);
		config_check_keep(path, settings, count);
	}

	done = write_settings(&display, settings, count, written);
	if (keep && done) {
		config_keep(path, written, done);
		puts(path);
	}

	is_good = done == count;
	for (size_t i = 0; i < done; i++)
		is_good &= switch_unit(&display, &written[i]);
	free(settings);
	free(written);
	return exit_status(is_good);
}
