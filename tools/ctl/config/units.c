// SPDX-License-Identifier: GPL-2.0
/*
 * From PANEL= and BRIDGE= to running units. A bridge's port must be there
 * before its display is, so an instance's name alone has to tell its path:
 *
 *   BRIDGE=yes     the instance is mtxorbN, and has the default path
 *   BRIDGE=/path   the instance is named after the file that has this line
 */
#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "config/config.h"

#define FIRST_DISPLAY	"mtxorb0"

/* As systemd-escape does it. The caller frees the result. */
static char *unit_of(const char *template, const char *instance)
{
	char *unit;
	size_t size;
	FILE *out = must(open_memstream(&unit, &size));

	fprintf(out, "%s@", template);
	for (const unsigned char *at = (const unsigned char *)instance; *at; at++) {
		if (isalnum(*at) || strchr(":_.", *at))
			fputc(*at, out);
		else if (*at == '/')
			fputc('-', out);
		else
			fprintf(out, "\\x%02x", *at);
	}
	fputs(".service", out);
	if (fclose(out))
		die("out of memory; free some and try again");
	return unit;
}

static bool systemctl(const char *verb, const char *template, const char *instance, bool wait)
{
	char *unit = unit_of(template, instance);
	const char *option = NULL;
	bool is_done;

	if (!wait)
		option = "--no-block";
	is_done = run_program((const char *[]){ "systemctl", verb, unit, option, NULL });
	free(unit);
	return is_done;
}

static bool start_bridge(const char *instance, bool wait_until_ready)
{
	return systemctl("start", "mtxorb-bridge", instance, wait_until_ready);
}

/* One path cannot serve every display, so in default.conf it is the first one's. */
static const char *display_of(const char *name)
{
	if (!strcmp(name, "default"))
		return FIRST_DISPLAY;
	return name;
}

/*
 * Starts the bridge that @config asks for, if any. @numbered is its display's name, as in
 * mtxorb0, or NULL if that is not known yet.
 */
static bool start_configured(const struct config *config, const char *numbered,
			     bool wait_until_ready)
{
	const struct entry *entry = config_find(config, "bridge");
	bool is_first = numbered && !strcmp(numbered, FIRST_DISPLAY);
	char name[PATH_MAX];

	if (!entry)
		return true;
	if (!strcasecmp(entry->value, "yes") && numbered)
		return start_bridge(numbered, wait_until_ready);
	if (*entry->value != '/')
		return true;
	if (!strcmp(entry->file, DEFAULT_FILE) && !is_first)
		return true;
	return start_bridge(config_name_of_file(entry->file, name), wait_until_ready);
}

bool may_start_units(void)
{
	return !geteuid() && !access("/run/systemd/system", F_OK);
}

/* Starts or stops the panel if @value is yes or no. Returns false if systemd could not. */
bool panel_switch(const struct display *display, const char *value, bool wait)
{
	int is_on = parse_switch(value);

	if (is_on < 0 || !may_start_units())
		return true;
	if (is_on)
		return systemctl("start", "mtxorb-panel", display->name, wait);
	return systemctl("stop", "mtxorb-panel", display->name, wait);
}

/* Has a running bridge read the display's files again. Only root can. */
void bridge_tell_of_files(const struct display *display)
{
	display_set(display, "uevent", "change");
}

/* Returns false if the display's files ask for a bridge that systemd could not start. */
bool bridge_start_for(const struct display *display, bool wait_until_ready)
{
	struct config config = { .is_quiet = true };
	bool started;

	if (!may_start_units())
		return true;
	config_read_for_display(&config, display);
	started = start_configured(&config, display->name, wait_until_ready);
	config_free(&config);
	return started;
}

/* A display that is not there yet is expected to become the first. */
static bool start_ahead_of_display(const char *file)
{
	struct config config = { .is_quiet = true };
	struct display display;
	char name[PATH_MAX];
	bool started;

	if (display_lookup(display_of(config_name_of_file(file, name)), &display))
		return true;
	config_read(&config, file);
	/* If another display is the first, nobody knows which number this one will get. */
	if (display_lookup(FIRST_DISPLAY, &display))
		started = start_configured(&config, NULL, true);
	else
		started = start_configured(&config, FIRST_DISPLAY, true);
	config_free(&config);
	return started;
}

/* Returns whether all have started. */
bool bridge_start_all(void)
{
	struct display *displays;
	bool started = true;
	glob_t files;
	size_t count;

	if (!may_start_units())
		die("--all needs systemd and root; use sudo, or run 'mtxorbctl bridge DISPLAY'");

	/* In this order, a display that comes meanwhile is in one of the two rounds. */
	config_list_files(&files);
	for (size_t i = 0; i < files.gl_pathc; i++)
		started &= start_ahead_of_display(files.gl_pathv[i]);
	globfree(&files);

	count = display_list(&displays);
	for (size_t i = 0; i < count; i++)
		started &= bridge_start_for(&displays[i], true);
	free(displays);
	return started;
}

/* Returns the display of a unit's @instance, and sets @link if its file gives one. */
const char *bridge_read_instance(const char *instance, const char **link)
{
	struct config config = { .is_quiet = true };
	const struct entry *entry;
	char file[PATH_MAX];

	snprintf(file, sizeof(file), CONFIG_DIR "/%s" CONFIG_SUFFIX, instance);
	config_read(&config, file);
	entry = config_find(&config, "bridge");
	if (entry && *entry->value == '/')
		*link = must(strdup(entry->value));
	config_free(&config);
	return display_of(instance);
}
