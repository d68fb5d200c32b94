/* SPDX-License-Identifier: GPL-2.0 */
/* A script that runs. */
#ifndef MTXORBCTL_JOB_H
#define MTXORBCTL_JOB_H

#include <limits.h>
#include <sys/wait.h>

#include "ui/page.h"

#define JOB_OUTPUT_KIB	16

/* musl lacks this. */
#ifndef W_EXITCODE
#define W_EXITCODE(code, signal)	((code) << 8 | (signal))
#endif

enum job_kind {
	JOB_SCREEN,	/* without root; nothing that it starts outlives it */
	JOB_ACTION,	/* its errors go with its output, and it may leave a daemon behind */
};

enum job_pipe { JOB_OUTPUT, JOB_ERRORS, JOB_STATUS, JOB_PIPES };

struct capture {
	char bytes[JOB_OUTPUT_KIB * 1024];
	size_t length;
	bool is_cut;
};

/* A keeper that was told to end, and has not been reaped */
struct leftover {
	struct leftover *next;
	pid_t keeper;
	long long stopped_at_ms;
	char path[PATH_MAX];
};

/* Starts out zeroed. */
struct job {
	/* 0 unless it runs */
	pid_t keeper;
	char path[PATH_MAX];
	struct leftover *leftovers;
	enum job_kind kind;
	struct pollfd pipes[JOB_PIPES];
	struct capture captures[JOB_STATUS];
	long long deadline_ms;
	/* Once it has ended: what went wrong, or nothing */
	char failure[VALUE_SIZE];
};

/* job.c */
bool job_start(struct job *job, enum job_kind kind, const char *path, const struct page *page);
bool job_has_ended(struct job *job);
void job_stop(struct job *job);
void job_read(struct job *job, enum job_pipe pipe, struct text *text);

/* keeper.c */
noreturn void keeper_run(enum job_kind kind, const char *path, const struct page *page,
			 const int *pipes, pid_t panel);

#endif /* MTXORBCTL_JOB_H */
