// SPDX-License-Identifier: GPL-2.0
/* Runs the owner's checks, and reads each outcome as a monitoring plug-in's. */
#include <stdio.h>
#include <string.h>

#include "panel/checks.h"
#include "panel/tasks.h"

/* A call reads the folders again after the first time, and we ask for one after the second. */
#define FRESH_MS	5000
#define STALE_MS	60000

struct checks {
	const struct folders *folders;
	struct tasks tasks;
	/* 0 until the folders have been read */
	long long read_at_ms;
	struct check *results;
	size_t count;
};

struct checks *checks_create(const struct folders *folders)
{
	struct checks *checks = must(calloc(1, sizeof(*checks)));

	checks->folders = folders;
	tasks_init(&checks->tasks, SCRIPT_CHECK, NULL);
	return checks;
}

void checks_destroy(struct checks *checks)
{
	tasks_free(&checks->tasks);
	free(checks->results);
	free(checks);
}

int checks_fd(const struct checks *checks)
{
	return checks->tasks.fd;
}

long long checks_deadline(const struct checks *checks)
{
	if (!checks->read_at_ms)
		return 0;
	return earlier(tasks_deadline(&checks->tasks), checks->read_at_ms + STALE_MS);
}

/* What follows a bar is data for graphs. */
static void drop_data(struct text_line *line)
{
	size_t length = 0;

	while (length < line->length && line->cells[length].base != '|')
		length++;
	while (length && line->cells[length - 1].base == ' ')
		length--;
	line->length = length;
}

static void read_first_line(struct outcome *outcome, char *text, size_t size)
{
	struct text lines = { };
	size_t first = 0;

	outcome_add_text(outcome, STREAM_OUTPUT, TEXT_PLAIN, &lines);
	while (first < lines.count && !lines.lines[first].length)
		first++;
	if (first < lines.count) {
		drop_data(&lines.lines[first]);
		outcome_spell_line(&lines.lines[first], text, size);
	}
	text_free(&lines);
}

static void read_result(const struct task *task, struct check *check)
{
	struct outcome *outcome = task->outcome;

	snprintf(check->name, sizeof(check->name), "%s", task->script.name);
	check->level = HEALTH_WARNING;
	if (outcome->exit_code == HEALTH_OK || outcome->exit_code == HEALTH_CRITICAL)
		check->level = outcome->exit_code;
	if (outcome->exit_code >= 0)
		read_first_line(outcome, check->text, sizeof(check->text));
	if (!*check->text)
		outcome_describe(outcome, outcome->title, check->text, sizeof(check->text));
}

/* Returns whether they differ from those before. */
static bool read_results(struct checks *checks)
{
	struct check *results = NULL;
	size_t count = 0;
	bool differs;

	for (struct task *task = checks->tasks.first; task; task = task->next) {
		task->has_news = false;
		if (!task->outcome)
			continue;
		results = must(reallocarray(results, count + 1, sizeof(*results)));
		memset(&results[count], 0, sizeof(*results));
		read_result(task, &results[count++]);
	}
	differs = count != checks->count;
	if (count && !differs)
		differs = memcmp(results, checks->results, count * sizeof(*results));
	free(checks->results);
	checks->results = results;
	checks->count = count;
	return differs;
}

/* Returns whether a check has gone. */
static bool read_folders(struct checks *checks)
{
	struct scripts scripts;
	bool has_lost_one;

	checks->read_at_ms = now_ms();
	scripts_find(&scripts, checks->folders, "checks");
	has_lost_one = tasks_follow(&checks->tasks, &scripts);
	scripts_free(&scripts);
	return has_lost_one;
}

bool checks_work(struct checks *checks)
{
	bool has_news = false;

	if (!checks->read_at_ms || now_ms() >= checks->read_at_ms + FRESH_MS)
		has_news = read_folders(checks);
	tasks_collect(&checks->tasks);
	tasks_start_unwatched(&checks->tasks);
	for (const struct task *task = checks->tasks.first; task; task = task->next)
		has_news |= task->has_news;
	return has_news && read_results(checks);
}

bool checks_are_settled(const struct checks *checks)
{
	for (const struct task *task = checks->tasks.first; task; task = task->next)
		if (!task->outcome)
			return false;
	return checks->read_at_ms;
}

bool checks_settle(struct checks *checks, long long deadline_ms)
{
	struct pollfd watch = { checks_fd(checks), POLLIN, 0 };

	checks_work(checks);
	while (!checks_are_settled(checks) && now_ms() < deadline_ms) {
		long long wake_ms = earlier(checks_deadline(checks), deadline_ms);

		poll(&watch, 1, clamp(wake_ms - now_ms(), 0, STALE_MS));
		checks_work(checks);
	}
	return checks_are_settled(checks);
}

size_t checks_results(const struct checks *checks, const struct check **results)
{
	*results = checks->results;
	return checks->count;
}
