/* SPDX-License-Identifier: GPL-2.0 */
/* Finding out what a keypad sends, when its owner has reassigned the codes. */
#ifndef MTXORBCTL_KEY_CODES_H
#define MTXORBCTL_KEY_CODES_H

#include <linux/input.h>

#include "lib/lib.h"

/* A to Y */
#define KEY_LETTERS	25

/* What one key sends when it is pressed and let go. 0 stands for nothing. */
struct key_tap {
	unsigned char press;
	unsigned char release;
};

bool key_tap_is_factory(struct key_tap tap);
bool key_event_is_code(const struct input_event *event);
void key_taps_drop(const struct display *display, int keypad);
bool key_tap_read(const struct display *display, int keypad, long long deadline_ms,
		  struct key_tap *tap, char *letter);
void key_codes_format(const struct key_tap taps[KEY_LETTERS], char *text);

#endif /* MTXORBCTL_KEY_CODES_H */
