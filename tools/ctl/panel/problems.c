// SPDX-License-Identifier: GPL-2.0
/*
 * A problem usually follows its readings at once. But a loose cable, or a check at its threshold,
 * would then switch the LED and undo each acknowledgment again and again. So one that has come and
 * gone three times is unsteady. It keeps its worst level, and says why, until it has not changed
 * for five minutes.
 */
#include <stdio.h>
#include <string.h>

#include "panel/problems.h"

#define STEADY_MS		(5 * 60 * 1000)
#define UNSTEADY_CHANGES	6
#define UNSTEADY_WORDS		"Comes and goes: "

static struct tracked *find_or_add(struct tracker *tracker, const char *id)
{
	for (size_t i = 0; i < tracker->count; i++) {
		size_t place = (tracker->likely + i) % tracker->count;

		if (strcmp(tracker->all[place].problem.id, id))
			continue;
		tracker->likely = place + 1;
		return &tracker->all[place];
	}
	tracker->all = must(reallocarray(tracker->all, tracker->count + 1, sizeof(*tracker->all)));
	tracker->all[tracker->count] = (struct tracked){ };
	return &tracker->all[tracker->count++];
}

static bool is_steady(const struct tracked *tracked, long long now_ms)
{
	return now_ms - tracked->changed_at_ms >= STEADY_MS;
}

static void say_it_is_unsteady(struct problem *problem)
{
	size_t room = sizeof(problem->text) - sizeof(UNSTEADY_WORDS);
	size_t length = whole_characters(problem->text, strnlen(problem->text, room));
	char *rest = problem->text + strlen(UNSTEADY_WORDS);

	memmove(rest, problem->text, length);
	rest[length] = '\0';
	memcpy(problem->text, UNSTEADY_WORDS, strlen(UNSTEADY_WORDS));
}

/* Returns whether the problem is to stay as it shows, although its reading is better. */
static bool is_held(struct tracker *tracker, struct tracked *tracked, enum health level,
		    long long now_ms)
{
	bool was_held = tracked->present < tracked->problem.level;

	if (level != tracked->present) {
		if (is_steady(tracked, now_ms))
			tracked->changes = 0;
		tracked->changes++;
		tracked->changed_at_ms = now_ms;
		tracked->present = level;
		tracker->has_changed = true;
	}
	if (level >= tracked->problem.level || tracked->changes < UNSTEADY_CHANGES ||
	    is_steady(tracked, now_ms))
		return false;
	if (!was_held)
		say_it_is_unsteady(&tracked->problem);
	return true;
}

/* Call it for each present problem, and then call tracker_conclude(). */
void tracker_report(struct tracker *tracker, const struct problem *problem, long long now_ms)
{
	struct tracked *tracked = find_or_add(tracker, problem->id);
	struct problem *shown = &tracked->problem;

	/* Two mounts can be at one place. The worse comes first. */
	if (tracked->is_reported)
		return;
	tracked->is_reported = true;
	if (is_held(tracker, tracked, problem->level, now_ms))
		return;

	if (problem->level > shown->level || problem->losses > shown->losses) {
		tracked->time_us = wall_clock_us();
		tracked->is_new = true;
		tracked->is_acknowledged = false;
		tracker->has_changed = true;
	}
	if (problem->level != shown->level || strcmp(problem->text, shown->text))
		tracker->has_changed = true;
	*shown = *problem;
}

static void end(struct tracker *tracker, struct tracked *tracked, long long now_ms)
{
	if (is_held(tracker, tracked, HEALTH_OK, now_ms) || tracked->problem.level == HEALTH_OK)
		return;
	tracked->problem.level = HEALTH_OK;
	tracked->is_new = false;
	tracker->has_changed = true;
}

/* Those that were not reported have ended, if the caller @knows_all of them. */
void tracker_conclude(struct tracker *tracker, bool knows_all, long long now_ms)
{
	size_t kept = 0;

	for (size_t i = 0; i < tracker->count; i++) {
		struct tracked *tracked = &tracker->all[i];

		if (!tracked->is_reported && knows_all)
			end(tracker, tracked, now_ms);
		tracked->is_reported = false;
		if (tracked->problem.level == HEALTH_OK && is_steady(tracked, now_ms)) {
			tracker->has_changed = true;
			continue;
		}
		if (kept != i)
			tracker->all[kept] = *tracked;
		kept++;
	}
	tracker->count = kept;
}

void problem_of_check(struct problem *problem, const struct check *check)
{
	*problem = (struct problem){ .level = check->level, .screen = BUILTIN_NONE };
	snprintf(problem->id, sizeof(problem->id), "check:%s", check->name);
	snprintf(problem->text, sizeof(problem->text), "%s", check->text);
}

/* The @problem has only the start of a long text. */
void problem_of_alert(struct problem *problem, const struct alert *alert)
{
	*problem = (struct problem){ .level = HEALTH_WARNING, .screen = BUILTIN_NONE };
	if (alert->is_critical)
		problem->level = HEALTH_CRITICAL;
	snprintf(problem->id, sizeof(problem->id), "alert:%s", alert->id);
	alert_summarize(alert, problem->text, sizeof(problem->text));
}
