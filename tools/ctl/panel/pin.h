/* SPDX-License-Identifier: GPL-2.0 */
/* The PIN that guards the menu of actions. */
#ifndef MTXORBCTL_PIN_H
#define MTXORBCTL_PIN_H

#include <limits.h>

#include "panel/scripts.h"
#include "ui/pin_entry.h"

struct pin {
	char path[PATH_MAX];
	/* Empty if there is no such file */
	char digits[PIN_DIGITS + 1];
	/* Why the file will not do, in a few words, or NULL; and what to do about it */
	const char *fault;
	const char *cure;
};

void pin_read(struct pin *pin, const struct folders *folders);
long long pin_locked_ms(void);
bool pin_try(const struct pin *pin, const char *digits);

#endif /* MTXORBCTL_PIN_H */
