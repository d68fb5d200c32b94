// SPDX-License-Identifier: GPL-2.0
/* Gathers the alerts, and the problems of the readings and the checks, into one list. */
#include <string.h>

#include "panel/troubles.h"

void troubles_init(struct troubles *troubles)
{
	*troubles = (struct troubles){ };
	inbox_init(&troubles->inbox);
}

static void add(struct troubles *troubles, const struct trouble *trouble, bool is_waiting)
{
	if (trouble->level > troubles->worst)
		troubles->worst = trouble->level;
	if (!is_waiting)
		return;
	troubles->waiting[troubles->count++] = *trouble;
	if (trouble->level == HEALTH_CRITICAL)
		troubles->critical_count++;
}

static void add_alert(struct troubles *troubles, const struct alert *alert)
{
	struct problem *other = &troubles->others[troubles->other_count++];
	struct trouble trouble = { .time_us = alert->time_us, .text = alert->text, .alert = alert };

	problem_of_alert(other, alert);
	trouble.level = other->level;
	trouble.id = other->id;
	add(troubles, &trouble, true);
}

static void add_problem(struct troubles *troubles, struct tracked *tracked)
{
	struct problem *problem = &tracked->problem;
	const struct trouble trouble = {
		.level = problem->level,
		.id = problem->id,
		.time_us = tracked->time_us,
		.text = problem->text,
		.tracked = tracked,
	};

	add(troubles, &trouble, !tracked->is_acknowledged);
	if (tracked->is_new)
		troubles->has_new_problem = true;
	if (problem->screen == BUILTIN_NONE || tracked->present < problem->level) {
		troubles->others[troubles->other_count] = *problem;
		troubles->others[troubles->other_count++].screen = BUILTIN_NONE;
	}
}

static int compare(const void *a, const void *b)
{
	const struct trouble *first = a, *second = b;

	if (first->level != second->level)
		return (int)second->level - (int)first->level;
	if (first->time_us != second->time_us)
		return clamp(second->time_us - first->time_us, -1, 1);
	return strcmp(first->id, second->id);
}

static void list_again(struct troubles *troubles)
{
	const struct alerts *alerts = &troubles->inbox.alerts;
	struct tracker *tracker = &troubles->tracker;
	size_t room = alerts->count + tracker->count + 1;

	troubles->waiting = must(reallocarray(troubles->waiting, room, sizeof(struct trouble)));
	troubles->others = must(reallocarray(troubles->others, room, sizeof(struct problem)));
	troubles->count = 0;
	troubles->critical_count = 0;
	troubles->other_count = 0;
	troubles->has_new_problem = false;
	troubles->worst = HEALTH_OK;

	for (size_t i = 0; i < alerts->count; i++)
		add_alert(troubles, &alerts->all[i]);
	for (size_t i = 0; i < tracker->count; i++)
		if (tracker->all[i].problem.level != HEALTH_OK)
			add_problem(troubles, &tracker->all[i]);
	qsort(troubles->waiting, troubles->count, sizeof(struct trouble), compare);
	tracker->has_changed = false;
	troubles->revision++;
}

static void report_readings(struct tracker *tracker, const struct builtin *builtin, long long now)
{
	const struct problem *problems;
	size_t count = builtin_problems(builtin, &problems);

	/* Those of no screen are our own @others. */
	for (size_t i = 0; i < count; i++)
		if (problems[i].screen != BUILTIN_NONE)
			tracker_report(tracker, &problems[i], now);
}

static void report_checks(struct tracker *tracker, const struct checks *checks, long long now)
{
	const struct check *results;
	size_t count = checks_results(checks, &results);
	struct problem problem;

	for (size_t i = 0; i < count; i++) {
		if (results[i].level == HEALTH_OK)
			continue;
		problem_of_check(&problem, &results[i]);
		tracker_report(tracker, &problem, now);
	}
}

/* Call it in each round. @builtin is NULL if there are only scripts. */
void troubles_follow(struct troubles *troubles, bool inbox_is_ready, const struct builtin *builtin,
		     const struct checks *checks)
{
	bool has_other_alerts = inbox_work(&troubles->inbox, inbox_is_ready);
	long long now = now_ms();

	if (builtin)
		report_readings(&troubles->tracker, builtin, now);
	report_checks(&troubles->tracker, checks, now);
	tracker_conclude(&troubles->tracker, !builtin || builtin_is_settled(builtin), now);
	if (has_other_alerts || troubles->tracker.has_changed)
		list_again(troubles);
}

bool troubles_have_news(const struct troubles *troubles)
{
	return troubles->inbox.has_new || troubles->has_new_problem;
}

void troubles_mark_shown(struct troubles *troubles)
{
	for (size_t i = 0; i < troubles->tracker.count; i++)
		troubles->tracker.all[i].is_new = false;
	troubles->has_new_problem = false;
	troubles->inbox.has_new = false;
}

void troubles_acknowledge(struct troubles *troubles, size_t place)
{
	const struct trouble *trouble = &troubles->waiting[place];

	warnx("acknowledged at the keypad: %s", trouble->id);
	if (trouble->alert)
		inbox_end(&troubles->inbox, trouble->alert);
	else
		trouble->tracked->is_acknowledged = true;
	list_again(troubles);
}
