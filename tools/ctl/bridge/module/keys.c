// SPDX-License-Identifier: GPL-2.0
/* Presses and releases, as a module reports them in each of its key modes. */
#include <stdlib.h>
#include <string.h>

#include "bridge/module/module.h"

#define FIRST_KEY	'A'
#define NO_CODE		(-1)
#define RELEASED	0x20
#define MORE_KEYS	0x80

static int read_code(const char *text)
{
	char *end;
	uint8_t code = strtoul(text, &end, 16);

	if (end == text || *text == '-')
		return NO_CODE;
	return code;
}

/* @key_codes is the driver's attribute, such as "31/51 - 33", or empty for the factory's codes. */
void bridge_keys_assign(struct bridge_module *module, const char *key_codes)
{
	const char *word = key_codes;

	for (int key = 0; key < BRIDGE_KEYS; key++) {
		struct bridge_key_codes *codes = &module->key_codes[key];
		const char *slash = word + strcspn(word, "/ ");

		if (*key_codes) {
			codes->press = read_code(word);
			codes->release = NO_CODE;
			if (*slash == '/')
				codes->release = read_code(slash + 1);
		} else {
			codes->press = FIRST_KEY + key;
			codes->release = codes->press | RELEASED;
		}
		word += strcspn(word, " ");
		word += strspn(word, " ");
	}
}

static void pass_on(struct bridge_module *module, uint8_t key, bool down)
{
	const struct bridge_key_codes *codes = &module->key_codes[key - FIRST_KEY];
	struct bridge_keys *keys = &module->keys;
	int code = codes->release;

	if (down)
		code = codes->press;
	if (code == NO_CODE)
		return;
	if (!keys->polled)
		module->ops->send(module->context, &(uint8_t){ code }, 1);
	else if (keys->count < BRIDGE_KEY_BUFFER)
		keys->buffer[keys->count++] = code;
}

/* @key is its letter. */
void bridge_keys_report(struct bridge_module *module, uint8_t key, bool down)
{
	struct bridge_keys *keys = &module->keys;

	if (key < FIRST_KEY || key >= FIRST_KEY + BRIDGE_KEYS)
		return;

	if (down) {
		keys->repeating = 0;
		if (keys->mode == KEYS_REPEAT)
			keys->repeating = key;
		pass_on(module, key, true);
		return;
	}

	if (keys->repeating == key)
		keys->repeating = 0;
	if (keys->mode == KEYS_DOWN_AND_UP)
		pass_on(module, key, false);
}

/* The caller keeps the time. Polled keys do not repeat. */
void bridge_keys_repeat(struct bridge_module *module)
{
	struct bridge_keys *keys = &module->keys;

	if (keys->mode != KEYS_REPEAT || keys->polled)
		keys->repeating = 0;
	if (keys->repeating)
		pass_on(module, keys->repeating, true);
}

uint8_t bridge_keys_poll(struct bridge_keys *keys)
{
	uint8_t code = keys->buffer[0];

	if (!keys->count)
		return 0;
	keys->count--;
	memmove(keys->buffer, keys->buffer + 1, keys->count);
	if (keys->count)
		code |= MORE_KEYS;
	return code;
}
