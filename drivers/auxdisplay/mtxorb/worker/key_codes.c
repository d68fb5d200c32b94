// SPDX-License-Identifier: GPL-2.0
/* Which key a byte stands for: by the factory's codes, or by those that an owner has named. */

#include <linux/bitops.h>

#include "worker.h"

/* If the two codes are the same, one that is lost would leave the key down after each tap. */
bool mtxorb_key_has_release(const struct mtxorb_key_codes *codes, unsigned int key)
{
	if (!codes->count)
		return true;
	return codes->release[key] && codes->release[key] != codes->press[key];
}

static u8 mtxorb_key_release_code(const struct mtxorb_key_codes *codes, unsigned int key)
{
	if (codes->count)
		return codes->release[key];
	return (MTXORB_FIRST_KEY + key) | MTXORB_KEY_UP;
}

/* Tells whether @byte is the release code of a key that is down. */
bool mtxorb_key_release_is_due(const struct mtxorb_keys *keys, u8 byte)
{
	unsigned int key;

	for_each_set_bit(key, &keys->down, MTXORB_KEYS)
		if (byte == mtxorb_key_release_code(&keys->codes, key))
			return true;
	return false;
}

static bool mtxorb_code_matches(u8 code, u8 byte, u8 mask)
{
	return code && (code & mask) == (byte & mask);
}

static int mtxorb_decode_named(struct mtxorb_keys *keys, u8 byte, u8 mask, bool *pressed)
{
	unsigned int key;

	for (key = 0; key < keys->codes.count; key++) {
		bool is_press = mtxorb_code_matches(keys->codes.press[key], byte, mask);
		bool is_release = mtxorb_code_matches(keys->codes.release[key], byte, mask);

		/* Where the two codes are the same, they take turns. */
		if (is_press && is_release)
			is_press = !__test_and_change_bit(key, &keys->half_tapped);

		if (is_press || is_release) {
			*pressed = is_press;
			return key;
		}
	}
	return -ENOENT;
}

static int mtxorb_decode_letter(u8 byte, bool *pressed)
{
	if (!mtxorb_reply_is_key(byte))
		return -ENOENT;

	*pressed = !(byte & MTXORB_KEY_UP);
	return (byte & ~MTXORB_KEY_UP) - MTXORB_FIRST_KEY;
}

/* Returns the key of this display that sends @byte, counted from 0 for A, or -ENOENT. */
int mtxorb_key_decode(struct mtxorb_worker *worker, u8 byte, bool *pressed)
{
	bool has_named_codes = worker->keys.codes.count;
	u8 mask = U8_MAX;
	int key;

	/* A poll's answer has no room for the code's highest bit. */
	if (worker->link.is_i2c)
		mask &= ~MTXORB_KEY_MORE;

	if (has_named_codes)
		key = mtxorb_decode_named(&worker->keys, byte, mask, pressed);
	else
		key = mtxorb_decode_letter(byte & mask, pressed);
	if (key < 0)
		return key;

	/* A clone has whatever keys its owner names. */
	if (has_named_codes && !worker->model.keys)
		return key;
	return worker->model.keys & BIT(key) ? key : -ENOENT;
}
