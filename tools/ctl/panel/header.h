/* SPDX-License-Identifier: GPL-2.0 */
/* How a script is to run, as its first lines say: "# mtxorb: every=60 timeout=20 user=root". */
#ifndef MTXORBCTL_HEADER_H
#define MTXORBCTL_HEADER_H

#include "lib/lib.h"

#define HEADER_LINES	5
/* So much of a script is looked at. */
#define HEADER_BYTES	4096
/* A day */
#define HEADER_SECONDS	86400

enum script_kind { SCRIPT_SCREEN, SCRIPT_CHECK, SCRIPT_ACTION };

struct header {
	/* In seconds. @every is 0 for an action. */
	unsigned int every;
	unsigned int timeout;
	bool gives_every;
	bool wants_root;
	bool confirms;
	/* Why the script cannot run, in a few words, or NULL; and what to do about it */
	const char *fault;
	char cure[VALUE_SIZE];
};

void header_parse(struct header *header, enum script_kind kind, const char *bytes, size_t length);
void header_read(struct header *header, enum script_kind kind, const char *path);
bool header_is_of_program(const char *path);

#endif /* MTXORBCTL_HEADER_H */
