/* SPDX-License-Identifier: GPL-2.0 */
/* The problems over time: which are new, acknowledged or unsteady. Nothing here does I/O. */
#ifndef MTXORBCTL_PROBLEMS_H
#define MTXORBCTL_PROBLEMS_H

#include "alerts/alerts.h"
#include "panel/builtin.h"
#include "panel/checks.h"

struct tracked {
	/* As it shows. Its level is HEALTH_OK if it has ended and is only remembered. */
	struct problem problem;
	/* The level of the last reading, which is lower while an unsteady problem is held */
	enum health present;
	/* When it began, or last got worse, since 1970 */
	long long time_us;
	bool is_new;
	bool is_acknowledged;

	/* The rest is problems.c's. */
	unsigned int changes;
	long long changed_at_ms;
	bool is_reported;
};

/* Starts out zeroed. */
struct tracker {
	struct tracked *all;
	size_t count;
	/* Set when anything that shows has changed, and cleared by the caller */
	bool has_changed;
	/* Where the next problem is likely to be, since they come in the same order each time */
	size_t likely;
};

void tracker_report(struct tracker *tracker, const struct problem *problem, long long now_ms);
void tracker_conclude(struct tracker *tracker, bool knows_all, long long now_ms);

void problem_of_check(struct problem *problem, const struct check *check);
void problem_of_alert(struct problem *problem, const struct alert *alert);

#endif /* MTXORBCTL_PROBLEMS_H */
