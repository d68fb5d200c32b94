// SPDX-License-Identifier: GPL-2.0
/* Without these notes, a restarted panel would take its red LED or dim light for the owner's. */
#include <stdio.h>
#include <sys/stat.h>

#include "panel/lights.h"
#include "panel/state.h"

/* It is another after a replug, when the driver has forgotten the lights too. */
static unsigned long long identity_of(const struct display *display)
{
	char path[PATH_MAX];
	struct stat folder;

	if (stat(display_path(display, "", path), &folder))
		return 0;
	return folder.st_ino;
}

static FILE *open_notes(const struct display *display, const char *mode)
{
	char name[VALUE_SIZE], path[PATH_MAX];

	snprintf(name, sizeof(name), "lights-%s", display->name);
	if (!state_path(name, path))
		return NULL;
	return fopen(path, mode);
}

void notes_load(struct notes *notes, const struct display *display)
{
	FILE *file = open_notes(display, "re");
	struct notes old = { .display = display };
	unsigned long long identity;

	*notes = (struct notes){ .display = display, .brightness = UNTOUCHED };
	if (!file)
		return;
	if (fscanf(file, "%llu %d %d %d", &identity, &old.led, &old.normal_brightness,
		   &old.brightness) == 4 && identity == identity_of(display))
		*notes = old;
	fclose(file);
}

void notes_save(const struct notes *notes)
{
	FILE *file = open_notes(notes->display, "we");

	if (!file)
		return;
	fprintf(file, "%llu %d %d %d\n", identity_of(notes->display), notes->led,
		notes->normal_brightness, notes->brightness);
	fclose(file);
}
