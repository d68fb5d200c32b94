/* SPDX-License-Identifier: GPL-2.0 */
/* How one run of a script ended, and what it printed. */
#ifndef MTXORBCTL_OUTCOME_H
#define MTXORBCTL_OUTCOME_H

#include <limits.h>

#include "lib/lib.h"
#include "lib/text.h"

#define OUTPUT_KIB	16
#define PICTURE_KIB	1024

enum stream { STREAM_OUTPUT, STREAM_ERRORS, STREAMS };

/* It is one block, in memory and in a file. */
struct outcome {
	char title[NAME_MAX + 1];
	/* A few words, such as "Done" or "Failed: exit 3" */
	char summary[VALUE_SIZE];
	bool has_failed;
	/* It was not started. The errors say what to do about that. */
	bool is_refusal;
	/* One of its processes could not be killed, and its keeper waits for that. */
	bool is_stuck;
	/* -1 unless it came to its own end */
	int exit_code;
	long long ended_at_ms;
	bool is_cut[STREAMS];
	size_t lengths[STREAMS];
	/* The output, and then the errors */
	char bytes[];
};

struct outcome *outcome_refusal(const char *title, const char *fault, const char *cure);
void outcome_write(int fd, const struct outcome *outcome, char * const *streams);
struct outcome *outcome_read(int fd);
char *outcome_bytes(struct outcome *outcome, enum stream stream);
void outcome_add_text(struct outcome *outcome, enum stream stream, enum text_extras extras,
		      struct text *text);
void outcome_spell_line(const struct text_line *line, char *string, size_t size);
void outcome_describe(struct outcome *outcome, const char *name, char *string, size_t size);

#endif /* MTXORBCTL_OUTCOME_H */
