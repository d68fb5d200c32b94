// SPDX-License-Identifier: GPL-2.0
/* The command "set": writes settings, and with --keep records them in the display's file. */
#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "cmd/cmd.h"
#include "config/config.h"

/* Returns whether --keep was given. */
static bool parse_options(int argc, char **argv)
{
	static const struct option known[] = { { "keep", no_argument, NULL, 1 }, { } };
	bool keep = false;
	int option;

	while ((option = getopt_long(argc, argv, ":", known, NULL)) != -1) {
		if (option != 1)
			die_bad_option(option, argv);
		keep = true;
	}
	if (argc - optind < 2)
		die_usage("set needs a display and a setting, such as contrast=160");
	return keep;
}

static void parse_setting(struct entry *setting, char *argument, bool keep)
{
	size_t length = config_take_key(argument, setting->key);

	if (!length || argument[length] != '=')
		die_usage("'%s' is not NAME=VALUE (a value with blanks needs quotes)", argument);
	setting->value = argument + length + 1;

	if (request_has_key(setting->key))
		die("%s is fixed while a display is attached; %s", setting->key,
		    "give it to 'mtxorbctl attach', or put it in the port's file in " CONFIG_DIR);
	if (!keep && !strcmp(setting->key, "bridge"))
		die("bridge is a setting of the files only; add --keep, or run 'mtxorbctl bridge'");
	if (!keep && !*setting->value && strcmp(setting->key, "shutdown_message"))
		die_usage("%s needs a value", setting->key);
}

int cmd_set(int argc, char **argv)
{
	bool keep = parse_options(argc, argv);
	size_t count = argc - optind - 1, written = 0;
	struct entry *settings = must(calloc(count, sizeof(*settings)));
	char cause[VALUE_SIZE], path[PATH_MAX];
	struct display display;

	/* A mistake that can be seen beforehand changes nothing. */
	for (size_t i = 0; i < count; i++)
		parse_setting(&settings[i], argv[optind + 1 + i], keep);
	display = display_find(argv[optind]);
	for (size_t i = 0; i < count; i++)
		if (setting_check(&display, settings[i].key, settings[i].value, cause) != DONE)
			die("%s: %s", settings[i].key, cause);
	if (keep)
		config_lock();

	for (size_t i = 0; i < count; i++) {
		if (setting_write(&display, settings[i].key, settings[i].value, cause) == DONE)
			settings[written++] = settings[i];
		else
			warnx("%s: %s", settings[i].key, cause);
	}

	if (keep && written) {
		config_lasting_file(&display, path);
		config_keep(path, settings, written);
		puts(path);
	}
	for (size_t i = 0; i < written; i++)
		if (!strcmp(settings[i].key, "bridge") && !bridge_start_for(&display, true))
			written = 0;
	free(settings);
	return written == count ? EXIT_SUCCESS : EXIT_FAILURE;
}
