// SPDX-License-Identifier: GPL-2.0
/* Presses and releases, as a module reports them in each of its key modes. */
#include <string.h>

#include "bridge/module/module.h"

#define RELEASED	0x20
#define MORE_KEYS	0x80

static void pass_on(struct bridge_module *module, uint8_t code)
{
	struct bridge_keys *keys = &module->keys;

	if (!keys->polled)
		module->ops->send(module->context, &code, 1);
	else if (keys->count < BRIDGE_KEY_BUFFER)
		keys->buffer[keys->count++] = code;
}

/* @key is its letter. */
void bridge_keys_report(struct bridge_module *module, uint8_t key, bool down)
{
	struct bridge_keys *keys = &module->keys;

	if (down) {
		keys->repeating = keys->mode == KEYS_REPEAT ? key : 0;
		pass_on(module, key);
		return;
	}

	if (keys->repeating == key)
		keys->repeating = 0;
	if (keys->mode == KEYS_DOWN_AND_UP)
		pass_on(module, key | RELEASED);
}

/* The caller keeps the time. Polled keys do not repeat. */
void bridge_keys_repeat(struct bridge_module *module)
{
	struct bridge_keys *keys = &module->keys;

	if (keys->mode != KEYS_REPEAT || keys->polled)
		keys->repeating = 0;
	if (keys->repeating)
		pass_on(module, keys->repeating);
}

uint8_t bridge_keys_poll(struct bridge_keys *keys)
{
	uint8_t code = keys->buffer[0];

	if (!keys->count)
		return 0;
	memmove(keys->buffer, keys->buffer + 1, --keys->count);
	return keys->count ? code | MORE_KEYS : code;
}
