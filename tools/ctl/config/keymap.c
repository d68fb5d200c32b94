// SPDX-License-Identifier: GPL-2.0
/* The setting KEYMAP: "B:up H:down E:enter", or "arrows". */
#include <ctype.h>
#include <errno.h>
#include <linux/input.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "config/config.h"

#define FIRST_KEY	'A'
#define LAST_KEY	'Y'
/* udev may run us between the display's appearance and its keypad's. */
#define KEYPAD_MS	5000

/* The Makefile makes KEY_NAMES from the kernel's header. */
#define NAME(name)	{ #name, KEY_##name },

static const struct key_name {
	const char *name;
	unsigned int code;
} key_names[] = { KEY_NAMES };

/* By the module's letter; 0 leaves a key as it is. */
struct keymap {
	unsigned int codes[LAST_KEY + 1];
	bool wants_arrows;
};

static unsigned int code_of(const char *name)
{
	if (!strncasecmp(name, "KEY_", strlen("KEY_")))
		name += strlen("KEY_");
	for (size_t i = 0; i < ARRAY_SIZE(key_names); i++)
		if (!strcasecmp(name, key_names[i].name))
			return key_names[i].code < KEY_MAX ? key_names[i].code : 0;
	return 0;
}

static bool take_word(struct keymap *map, const char *word, char *cause)
{
	int letter = toupper((unsigned char)word[0]);

	if (!strcasecmp(word, "arrows")) {
		map->wants_arrows = true;
		return true;
	}
	if (letter < FIRST_KEY || letter > LAST_KEY || word[1] != ':') {
		snprintf(cause, VALUE_SIZE, "'%.80s' will not do; %s", word,
			 "give arrows, or a letter from A to Y and a key's name, as in B:up");
		return false;
	}
	map->codes[letter] = code_of(word + 2);
	snprintf(cause, VALUE_SIZE, "no key is called '%.80s'; %s", word + 2,
		 "use the names that evtest shows, such as up, enter or f1");
	return map->codes[letter];
}

static bool parse(struct keymap *map, const char *text, char *cause)
{
	char *copy = must(strdup(text)), *rest = copy, *word;
	bool is_good = true;

	while (is_good && (word = strsep(&rest, " \t\n,")))
		is_good = !*word || take_word(map, word, cause);
	free(copy);
	return is_good;
}

/* Only the 20x4 panels with seven keys have a known layout. Other keypads are the owner's own. */
static bool add_arrows(struct keymap *map, const char *model)
{
	static const struct keymap arrows = { .codes = {
		['B'] = KEY_UP, ['C'] = KEY_RIGHT, ['D'] = KEY_LEFT, ['E'] = KEY_ENTER,
		['H'] = KEY_DOWN,
	} };

	if (!strstr(model, "204-7t"))
		return false;
	for (int letter = FIRST_KEY; letter <= LAST_KEY; letter++)
		if (!map->codes[letter])
			map->codes[letter] = arrows.codes[letter];
	return true;
}

/* Returns -errno on failure. Every model with keys has a debounce time. */
static int open_keypad(const struct display *display)
{
	long long deadline = now_ms() + KEYPAD_MS;
	int fd;

	do
		fd = display_open_child(display, "input*/event*", "/dev/input");
	while (fd == -ENOENT && display_has(display, "debounce_ms") && pause_until(deadline));
	return fd;
}

/* Maps the keys that the model has, even if it lacks others. */
static enum outcome map_keys(int fd, const struct keymap *map, const char *model, char *cause)
{
	enum outcome outcome = DONE;

	for (unsigned int letter = FIRST_KEY; letter <= LAST_KEY; letter++) {
		unsigned int now[2] = { letter }, wanted[2] = { letter, map->codes[letter] };

		if (!map->codes[letter])
			continue;
		if (ioctl(fd, EVIOCGKEYCODE, now) || !now[1]) {
			snprintf(cause, VALUE_SIZE, "the %.32s has no key %c; leave it out", model,
				 letter);
			outcome = LACKING;
		} else if (ioctl(fd, EVIOCSKEYCODE, wanted)) {
			snprintf(cause, VALUE_SIZE, "cannot map key %c: %s; see dmesg", letter,
				 strerror(errno));
			return REFUSED;
		}
	}
	return outcome;
}

enum outcome keymap_write(const struct display *display, const char *text, char *cause)
{
	struct keymap map = { };
	char model[VALUE_SIZE];
	enum outcome outcome;
	int fd;

	if (!parse(&map, text, cause))
		return REFUSED;
	display_get(display, "model", model);

	fd = open_keypad(display);
	if (fd == -ENOENT && !display_has(display, "debounce_ms")) {
		snprintf(cause, VALUE_SIZE, "the %.32s has no keypad; leave it out", model);
		return LACKING;
	}
	if (fd < 0) {
		snprintf(cause, VALUE_SIZE, "cannot open the keypad: %s; %s", strerror(-fd),
			 fd == -ENOENT ? "run 'modprobe evdev'" : "run this with sudo");
		return REFUSED;
	}

	if (map.wants_arrows && !add_arrows(&map, model)) {
		snprintf(cause, VALUE_SIZE, "where the %.32s has its arrows is not known; %s",
			 model, "name each key, as in B:up H:down E:enter");
		outcome = LACKING;
	} else {
		outcome = map_keys(fd, &map, model, cause);
	}
	close(fd);
	return outcome;
}
