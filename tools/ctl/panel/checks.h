/* SPDX-License-Identifier: GPL-2.0 */
/* The owner's checks: the scripts in checks/, which answer as monitoring plug-ins do. */
#ifndef MTXORBCTL_CHECKS_H
#define MTXORBCTL_CHECKS_H

#include <limits.h>

#include "panel/builtin.h"
#include "panel/scripts.h"

struct check {
	/* The file's name */
	char name[NAME_MAX + 1];
	enum health level;
	/* One line of UTF-8 that is never empty, and has no control characters */
	char text[PROBLEM_SIZE];
};

struct checks;

/* The @folders must outlast it. Nothing runs before checks_work(). */
struct checks *checks_create(const struct folders *folders);
/* Stops those that run, and does not wait for them. */
void checks_destroy(struct checks *checks);

/* Call checks_work() when this has POLLIN, and at the deadline. */
int checks_fd(const struct checks *checks);
long long checks_deadline(const struct checks *checks);
/*
 * Returns whether the results have changed. It never waits, and a call with nothing to do costs
 * next to nothing. More calls make it notice a new file sooner. With none, no check starts.
 */
bool checks_work(struct checks *checks);
/* Whether each check has a result */
bool checks_are_settled(const struct checks *checks);
/* Works until that is so, or until the deadline, and returns whether it is. */
bool checks_settle(struct checks *checks, long long deadline_ms);

/*
 * Returns the number of checks that have a result, also the healthy ones, in the order of their
 * names. The @results last until the next call that is not const.
 */
size_t checks_results(const struct checks *checks, const struct check **results);

#endif /* MTXORBCTL_CHECKS_H */
