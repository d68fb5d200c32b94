// SPDX-License-Identifier: GPL-2.0
/* Which key is up, down, enter and so on, and how a held one repeats. */
#include <limits.h>
#include <linux/input.h>
#include <string.h>

#include "ui/widgets.h"

#define FIRST_REPEAT_MS	500
#define REPEAT_MS	125
/* A release can get lost, and the driver then takes ten seconds to give up on the key. */
#define MOST_REPEATS	16

const struct role roles[ROLE_NONE] = {
	[ROLE_UP] = { "up", KEY_UP, "B" },
	[ROLE_DOWN] = { "down", KEY_DOWN, "H" },
	[ROLE_LEFT] = { "left", KEY_LEFT, "D" },
	[ROLE_RIGHT] = { "right", KEY_RIGHT, "C" },
	[ROLE_ENTER] = { "enter", KEY_ENTER, "E" },
	[ROLE_ESC] = { "esc", KEY_ESC, "AG" },
};

bool key_is_mapped(char letter, unsigned int code)
{
	return code != KEY_MACRO1 + (unsigned int)(letter - 'A');
}

/* @mapped_roles has a bit for each role that the keymap gives to some key. */
enum key_role key_role(char letter, unsigned int code, unsigned int mapped_roles)
{
	for (enum key_role role = 0; role < ROLE_NONE; role++) {
		bool stands_in = !(mapped_roles & 1U << role) && !key_is_mapped(letter, code) &&
				 strchr(roles[role].letters, letter);

		if (code == roles[role].code || stands_in)
			return role;
	}
	return ROLE_NONE;
}

/* Only arrows repeat, so a held key never answers anything. */
void repeater_press(struct repeater *repeater, const struct key *key, long long now_ms)
{
	repeater->key = *key;
	repeater->key.is_repeat = true;
	repeater->repeats_left = 0;
	if (key->role <= ROLE_RIGHT)
		repeater->repeats_left = MOST_REPEATS;
	repeater->due_ms = now_ms + FIRST_REPEAT_MS;
}

void repeater_release(struct repeater *repeater, char letter)
{
	if (letter == repeater->key.letter)
		repeater->repeats_left = 0;
}

long long repeater_deadline(const struct repeater *repeater)
{
	if (!repeater->repeats_left)
		return LLONG_MAX;
	return repeater->due_ms;
}

/* Call it once the deadline has come. */
struct key repeater_repeat(struct repeater *repeater, long long now_ms)
{
	repeater->repeats_left--;
	repeater->due_ms = now_ms + REPEAT_MS;
	return repeater->key;
}
