/* SPDX-License-Identifier: GPL-2.0 */
/* Finding out what a keypad sends, when its owner has reassigned the codes. */
#ifndef MTXORBCTL_KEY_CODES_H
#define MTXORBCTL_KEY_CODES_H

#include "lib/lib.h"

/* A to Y */
#define KEY_LETTERS	25

/* What one key sends when it is pressed and let go. 0 stands for nothing. */
struct key_tap {
	unsigned char press;
	unsigned char release;
};

bool key_tap_is_factory(struct key_tap tap);
size_t key_tap_parse(const unsigned char *bytes, size_t count, bool is_i2c, struct key_tap *tap);
bool key_tap_read(const struct display *display, long long deadline_ms, struct key_tap *tap);
void key_codes_format(const struct key_tap taps[KEY_LETTERS], char *text);

#endif /* MTXORBCTL_KEY_CODES_H */
