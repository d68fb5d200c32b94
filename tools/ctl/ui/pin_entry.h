/* SPDX-License-Identifier: GPL-2.0 */
/* The widget that asks for secret digits. */
#ifndef MTXORBCTL_PIN_ENTRY_H
#define MTXORBCTL_PIN_ENTRY_H

#include "ui/widgets.h"

#define PIN_DIGITS	18

struct pin_entry {
	struct widget widget;
	const struct text *prompt;
	/* The answer, as a string. The last may be the one under the cursor. */
	char digits[PIN_DIGITS + 1];
	size_t cursor;
};

void pin_entry_init(struct pin_entry *entry, struct size size, struct text *prompt);

#endif /* MTXORBCTL_PIN_ENTRY_H */
