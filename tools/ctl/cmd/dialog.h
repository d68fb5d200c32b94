/* SPDX-License-Identifier: GPL-2.0 */
/* What the commands that ask at the keypad share. */
#ifndef MTXORBCTL_DIALOG_H
#define MTXORBCTL_DIALOG_H

#include "cmd/options.h"
#include "ui/page.h"

struct dialog {
	char *timeout;
	long long patience_ms;
	struct page page;
	/* The title, the question or the prompt */
	struct text text;
};

int dialog_take_options(struct dialog *dialog, int argc, char **argv,
			const struct text_option *options);
void dialog_begin(struct dialog *dialog, const char *display, char **lines, int count);
bool dialog_ask(struct dialog *dialog, struct widget *widget);

#endif /* MTXORBCTL_DIALOG_H */
