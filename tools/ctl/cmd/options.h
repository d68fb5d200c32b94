/* SPDX-License-Identifier: GPL-2.0 */
/* What the commands share of the command line. */
#ifndef MTXORBCTL_OPTIONS_H
#define MTXORBCTL_OPTIONS_H

#include "lib/lib.h"

/* A dialog ends with 0 for an answer. */
#define EXIT_DECLINED		1
#define EXIT_DIALOG_FAILED	2

/* It has a name such as "--for", and a flag or else a value. One without a name ends a list. */
struct text_option {
	const char *name;
	bool *flag;
	char **value;
};

int take_options(int argc, char **argv, const struct text_option *options);
int take_operands(int argc, char **argv);
long long option_ms(const char *name, const char *value);

#endif /* MTXORBCTL_OPTIONS_H */
