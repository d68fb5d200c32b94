// SPDX-License-Identifier: GPL-2.0
/* Noting a display's settings, and putting back those that have changed since. */
#include <glob.h>
#include <limits.h>
#include <linux/input.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "selftest/selftest.h"

struct noted_attribute {
	/* An LED's folder starts with the display's name, which is left out: it may change. */
	char name[VALUE_SIZE];
	char *value;
};

/* @value has TEXT_SIZE bytes. It becomes what could be written back. */
static bool read_setting(const char *path, char *value)
{
	char *chosen;

	if (read_text(path, value, TEXT_SIZE) < 0)
		return false;
	chosen = strchr(value, '[');
	if (chosen && !strcmp(strrchr(path, '/'), "/trigger")) {
		chosen[strcspn(chosen, "]")] = '\0';
		memmove(value, chosen + 1, strlen(chosen));
	}
	return true;
}

static bool is_setting(const char *path)
{
	struct stat file;

	return strcmp(strrchr(path, '/'), "/uevent") && !lstat(path, &file) &&
	       S_ISREG(file.st_mode) && file.st_mode & 0200;
}

/* A trigger's level is a matter of the moment, and writing 0 would end the trigger. */
static bool is_level_of_trigger(const char *path)
{
	const char *file = strrchr(path, '/');
	char trigger[PATH_MAX], value[TEXT_SIZE];

	snprintf(trigger, sizeof(trigger), "%.*s/trigger", (int)(file - path), path);
	return !strcmp(file, "/brightness") && read_setting(trigger, value) &&
	       strcmp(value, "none");
}

static void note_attributes(struct snapshot *snapshot, const struct display *display,
			    const char *pattern)
{
	char path[PATH_MAX], value[TEXT_SIZE];
	int folder = sprintf(path, CLASS_DIR "/%s/", display->name);
	glob_t found;

	snprintf(path + folder, sizeof(path) - folder, "%s", pattern);
	if (glob(path, 0, NULL, &found))
		return;
	snapshot->attributes = must(reallocarray(snapshot->attributes,
						 snapshot->count + found.gl_pathc,
						 sizeof(*snapshot->attributes)));
	for (char **file = found.gl_pathv; *file; file++) {
		struct noted_attribute *noted = &snapshot->attributes[snapshot->count];
		const char *name = strchr(*file, ':');

		if (!is_setting(*file) || is_level_of_trigger(*file) || !read_setting(*file, value))
			continue;
		if (!name)
			name = *file + folder;
		snprintf(noted->name, VALUE_SIZE, "%s", name);
		noted->value = must(strdup(value));
		snapshot->count++;
	}
	globfree(&found);
}

/* Notes the LEDs whose names match @pattern. A trigger comes before the files that it brings. */
void snapshot_leds(struct snapshot *snapshot, const struct display *display, const char *pattern)
{
	char files[VALUE_SIZE];

	snprintf(files, sizeof(files), "%s/trigger", pattern);
	note_attributes(snapshot, display, files);
	snprintf(files, sizeof(files), "%s/*", pattern);
	note_attributes(snapshot, display, files);
}

/* Notes all that a display forgets when it is detached. */
void snapshot_all(struct snapshot *snapshot, const struct display *display)
{
	note_attributes(snapshot, display, "*");
	snapshot_leds(snapshot, display, "*:*");
	keymap_read(display, &snapshot->keymap);
}

static void restore_keymap(const struct snapshot *snapshot, const struct display *display)
{
	int keypad = display_open_keypad(display, 0);

	if (keypad < 0)
		return;
	for (unsigned int letter = KEYMAP_FIRST; letter <= KEYMAP_LAST; letter++) {
		unsigned int mapping[2] = { letter, snapshot->keymap.codes[letter] };

		if (mapping[1])
			ioctl(keypad, EVIOCSKEYCODE, mapping);
	}
	close(keypad);
}

/* What reads the same is not written, so a setting that was never sent stays unsent. */
void snapshot_restore(struct snapshot *snapshot, const struct display *display)
{
	char name[NAME_SIZE + VALUE_SIZE], path[PATH_MAX], value[TEXT_SIZE];

	for (size_t i = 0; i < snapshot->count; i++) {
		struct noted_attribute *noted = &snapshot->attributes[i];
		int error = 0;

		if (*noted->name == ':')
			sprintf(name, "%s%s", display->name, noted->name);
		else
			sprintf(name, "%s", noted->name);
		sprintf(path, CLASS_DIR "/%s/%s", display->name, name);
		if (!read_setting(path, value) || strcmp(value, noted->value))
			error = display_set(display, name, noted->value);
		if (error)
			warnx("cannot put %s back to '%s': %s; set it again", name, noted->value,
			      strerror(error));
		free(noted->value);
	}
	restore_keymap(snapshot, display);
	free(snapshot->attributes);
	*snapshot = (struct snapshot){ };
}
