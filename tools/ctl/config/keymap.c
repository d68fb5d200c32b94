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

/* The Makefile makes KEY_NAMES from the kernel's header. */
#define NAME(name)	{ #name, KEY_##name },

static const struct key_name {
	const char *name;
	unsigned int code;
} key_names[] = { KEY_NAMES };

/* A code of 0 leaves a key as it is. */
struct wish {
	struct keymap map;
	bool wants_arrows;
	bool wants_default;
};

static unsigned int default_code(int letter)
{
	return KEY_MACRO1 + letter - KEYMAP_FIRST;
}

/* Whether the key is there, and has another code than the driver gives it by default. */
bool keymap_is_mapped(const struct keymap *map, int letter)
{
	return map->codes[letter] && map->codes[letter] != default_code(letter);
}

/* As KEYMAP has it, such as "up", or NULL. It lasts until the next call. */
const char *keymap_key_name(unsigned int code)
{
	static char name[KEY_SIZE];

	/* Backwards, since KEY_MUTE is also KEY_MIN_INTERESTING. */
	for (size_t i = ARRAY_SIZE(key_names); i--;) {
		if (key_names[i].code == code) {
			snprintf(name, sizeof(name), "%s", key_names[i].name);
			to_lower(name);
			return name;
		}
	}
	return NULL;
}

static unsigned int code_of(const char *name)
{
	if (!strncasecmp(name, "KEY_", strlen("KEY_")))
		name += strlen("KEY_");
	for (size_t i = 0; i < ARRAY_SIZE(key_names); i++)
		if (!strcasecmp(name, key_names[i].name) && key_names[i].code < KEY_MAX)
			return key_names[i].code;
	return 0;
}

static bool take_word(struct wish *wish, const char *word, char *cause)
{
	struct keymap *map = &wish->map;
	int letter = toupper((unsigned char)word[0]);

	if (!strcasecmp(word, "arrows")) {
		wish->wants_arrows = true;
		return true;
	}
	if (!strcasecmp(word, "default")) {
		wish->wants_default = true;
		return true;
	}
	if (letter < KEYMAP_FIRST || letter > KEYMAP_LAST || word[1] != ':') {
		snprintf(cause, VALUE_SIZE, "'%.80s' will not do; %s", word,
			 "give arrows, or a letter from A to Y and a key's name, as in B:up");
		return false;
	}
	map->codes[letter] = code_of(word + 2);
	snprintf(cause, VALUE_SIZE, "no key is called '%.80s'; %s", word + 2,
		 "use the names that evtest shows, such as up, enter or f1");
	return map->codes[letter];
}

static bool parse(struct wish *wish, const char *text, char *cause)
{
	char *copy = must(strdup(text)), *rest = copy, *word;
	bool is_good = true;

	while (is_good && rest) {
		word = strsep(&rest, " \t\n,");
		if (*word)
			is_good = take_word(wish, word, cause);
	}
	free(copy);
	return is_good;
}

/* Only the rack panels with seven keys have a known layout. Other keypads are the owner's own. */
static bool add_arrows(struct keymap *map, const char *model)
{
	static const struct keymap arrows = { .codes = {
		['B'] = KEY_UP, ['C'] = KEY_RIGHT, ['D'] = KEY_LEFT, ['E'] = KEY_ENTER,
		['H'] = KEY_DOWN,
	} };

	if (!strstr(model, "-7t-1u"))
		return false;
	for (int letter = KEYMAP_FIRST; letter <= KEYMAP_LAST; letter++)
		if (!map->codes[letter])
			map->codes[letter] = arrows.codes[letter];
	return true;
}

static void get_codes(int fd, struct keymap *map)
{
	*map = (struct keymap){ };
	for (unsigned int letter = KEYMAP_FIRST; letter <= KEYMAP_LAST; letter++) {
		unsigned int pair[2] = { letter };

		if (!ioctl(fd, EVIOCGKEYCODE, pair))
			map->codes[letter] = pair[1];
	}
}

/* Returns 0 or an errno: ENODEV if the display has no keypad, ENOENT without evdev. */
int keymap_read(const struct display *display, struct keymap *map)
{
	int fd = display_open_keypad(display, 0);

	if (fd < 0)
		return -fd;
	get_codes(fd, map);
	close(fd);
	return 0;
}

/* Fills @text, of TEXT_SIZE bytes, with the keymap as one word that KEYMAP takes. */
bool keymap_describe(const struct display *display, char *text)
{
	struct keymap map;
	char *end = text;

	if (keymap_read(display, &map))
		return false;
	sprintf(text, "default");
	for (int letter = KEYMAP_FIRST; letter <= KEYMAP_LAST; letter++) {
		const char *name = keymap_key_name(map.codes[letter]);

		if (!keymap_is_mapped(&map, letter))
			continue;
		if (!name)
			name = "?";
		if (end > text)
			*end++ = ',';
		end += sprintf(end, "%c:%s", letter, name);
	}
	return true;
}

/* Maps the keys that the model has, even if it lacks others. */
static enum outcome map_keys(int fd, const struct wish *wish, const char *model, char *cause)
{
	enum outcome outcome = DONE;
	struct keymap now;

	get_codes(fd, &now);
	for (unsigned int letter = KEYMAP_FIRST; letter <= KEYMAP_LAST; letter++) {
		unsigned int wanted[2] = { letter, wish->map.codes[letter] };

		if (!wanted[1] && wish->wants_default && now.codes[letter])
			wanted[1] = default_code(letter);
		if (!wanted[1])
			continue;
		if (!now.codes[letter]) {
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

/* Says why a keypad that exists cannot be opened. */
void keymap_explain_closed(int error, char *cause)
{
	const char *cure = "run this with sudo";

	if (error == ENOENT)
		cure = "run 'modprobe evdev'";
	snprintf(cause, VALUE_SIZE, "cannot open the keypad: %s; %s", strerror(error), cure);
}

enum outcome keymap_write(const struct display *display, const char *text, char *cause)
{
	struct wish wish = { };
	char model[VALUE_SIZE];
	enum outcome outcome;
	int fd;

	if (!parse(&wish, text, cause))
		return REFUSED;
	display_get(display, "model", model);

	fd = display_open_keypad(display, KEYPAD_MS);
	if (fd == -ENODEV) {
		const char *cure = "leave it out";

		if (display_has(display, "key_codes"))
			cure = "if yours has keys, set key_codes";
		snprintf(cause, VALUE_SIZE, "the %.32s has no keypad; %s", model, cure);
		return LACKING;
	}
	if (fd < 0) {
		keymap_explain_closed(-fd, cause);
		return REFUSED;
	}

	if (wish.wants_arrows && !add_arrows(&wish.map, model)) {
		snprintf(cause, VALUE_SIZE, "where the %.32s has its arrows is not known; %s",
			 model, "name each key, as in B:up H:down E:enter");
		outcome = LACKING;
	} else {
		outcome = map_keys(fd, &wish, model, cause);
	}
	close(fd);
	return outcome;
}
