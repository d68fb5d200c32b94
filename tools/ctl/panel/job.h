/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A script that runs. A process of its own, the keeper, does all the waiting:
 *
 *   panel <---- end: a pipe that only closes ----- keeper <-- output, errors -- script
 *         <---- record: a file with the outcome --
 *
 * An action's pipe and file have names, so the panel that starts after a replug can take them up.
 */
#ifndef MTXORBCTL_JOB_H
#define MTXORBCTL_JOB_H

#include "panel/header.h"
#include "panel/outcome.h"
#include "panel/scripts.h"
#include "ui/page.h"

/* What is to run */
struct order {
	enum script_kind kind;
	const struct script *script;
	const struct header *header;
	/* NULL for a check */
	const struct page *page;
};

/* Starts out zeroed. */
struct job {
	bool is_running;
	/* 0 if an earlier panel started it */
	pid_t keeper;
	/* Poll this for POLLIN. */
	int end_fd;
	int record_fd;
};

/* job.c */
struct outcome *job_start(struct job *job, const struct order *order);
bool job_has_ended(const struct job *job);
struct outcome *job_finish(struct job *job);
void job_abandon(struct job *job);
bool job_resume_action(struct job *job, const struct display *display);
void job_forget_action(const struct display *display);

/* keeper.c */
noreturn void keeper_run(const struct order *order, int end_fd, int record_fd);

/* launch.c */
noreturn void launch_script(const struct order *order, const int *streams, const char *answers);

/* strays.c */
bool strays_are_stuck(const char *path);
int strays_lock_fd(void);
void strays_mark_stopping(const char *path);
void strays_mark_stuck(const char *path);
bool strays_end(long long deadline_ms);

#endif /* MTXORBCTL_JOB_H */
