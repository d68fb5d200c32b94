// SPDX-License-Identifier: GPL-2.0
/* Starts screens and checks when they are due. No script runs twice at once. */
#include <errno.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/param.h>
#include <unistd.h>

#include "panel/tasks.h"

/* Others wait for a place, but for the screen that is to show. */
#define MOST_RUNNING		16
/* A screen that does not show runs no more often than this. */
#define UNSEEN_EVERY_MS		60000
/* The cause of a refusal may be outside the file, so we do not wait for that to change. */
#define AFTER_REFUSAL_MS	10000

/* @page is NULL for checks. */
void tasks_init(struct tasks *tasks, enum script_kind kind, const struct page *page)
{
	*tasks = (struct tasks){ .kind = kind, .page = page, .fd = epoll_create1(EPOLL_CLOEXEC) };
	if (tasks->fd < 0)
		die("cannot watch the scripts: %s; allow more open files", strerror(errno));
}

/* A new keeper holds copies of our files for a moment, so closing one would not be enough. */
static void unwatch(struct tasks *tasks, struct task *task)
{
	epoll_ctl(tasks->fd, EPOLL_CTL_DEL, task->job.end_fd, NULL);
	tasks->running--;
}

static void free_list(struct tasks *tasks, struct task *task)
{
	while (task) {
		struct task *next = task->next;

		if (task->job.is_running)
			unwatch(tasks, task);
		job_abandon(&task->job);
		free(task->outcome);
		free(task->script.path);
		free(task);
		task = next;
	}
}

/* Takes the script's task out of the list, or returns NULL. */
static struct task *take_out(struct task **link, const struct script *script)
{
	struct task *task;

	while (*link && strcmp((*link)->script.path, script->path))
		link = &(*link)->next;
	task = *link;
	if (task)
		*link = task->next;
	return task;
}

/* A file that is new or was edited is due at once. Returns whether a task has gone. */
bool tasks_follow(struct tasks *tasks, const struct scripts *scripts)
{
	struct task *old = tasks->first, **link = &tasks->first;
	bool has_lost_one;

	for (size_t i = 0; i < scripts->count; i++) {
		const struct script *script = &scripts->all[i];
		struct task *task = take_out(&old, script);
		bool is_changed = !task || task->script.changed_at_ns != script->changed_at_ns;

		if (!task) {
			task = must(calloc(1, sizeof(*task)));
			script_init(&task->script, must(strdup(script->path)));
		}
		if (is_changed) {
			task->script.changed_at_ns = script->changed_at_ns;
			task->started_at_ms = 0;
			task->due_at_ms = 0;
			header_read(&task->header, tasks->kind, script->path);
		}
		*link = task;
		link = &task->next;
	}
	*link = NULL;
	has_lost_one = old;
	free_list(tasks, old);
	return has_lost_one;
}

struct task *tasks_find(const struct tasks *tasks, const char *name)
{
	struct task *task = tasks->first;

	while (task && strcmp(task->script.name, name))
		task = task->next;
	return task;
}

/* The time counts from the start, so a clock keeps its beat. A slow script gets a pause. */
static void take_outcome(struct task *task, struct outcome *outcome)
{
	long long every_ms = 1000LL * task->header.every;

	free(task->outcome);
	task->outcome = outcome;
	task->has_news = true;
	if (!task->started_at_ms)
		return;
	if (outcome->is_refusal)
		every_ms = MIN(every_ms, AFTER_REFUSAL_MS);
	task->due_at_ms = task->started_at_ms + every_ms;
	if (task->due_at_ms <= outcome->ended_at_ms)
		task->due_at_ms = outcome->ended_at_ms + every_ms;
}

/* Does nothing unless the @task is due. One that is refused has its outcome at once. */
void tasks_start(struct tasks *tasks, struct task *task)
{
	const struct order order = { tasks->kind, &task->script, &task->header, tasks->page };
	struct epoll_event event = { .events = EPOLLIN };
	struct outcome *refusal;

	if (task->job.is_running || now_ms() < task->due_at_ms)
		return;
	task->started_at_ms = now_ms();
	header_read(&task->header, tasks->kind, task->script.path);
	refusal = job_start(&task->job, &order);
	if (refusal) {
		take_outcome(task, refusal);
		return;
	}
	if (epoll_ctl(tasks->fd, EPOLL_CTL_ADD, task->job.end_fd, &event))
		die("cannot watch %s: %s; free some memory", task->script.path, strerror(errno));
	tasks->running++;
}

void tasks_collect(struct tasks *tasks)
{
	for (struct task *task = tasks->first; task && tasks->running; task = task->next) {
		if (job_has_ended(&task->job)) {
			unwatch(tasks, task);
			take_outcome(task, job_finish(&task->job));
		}
	}
}

/* When the @task is to start although nobody looks at it */
static long long unwatched_start(const struct tasks *tasks, const struct task *task)
{
	if (task->job.is_running || tasks->running >= MOST_RUNNING)
		return NEVER;
	if (tasks->kind == SCRIPT_CHECK)
		return task->due_at_ms;
	if (!task->header.gives_every)
		return NEVER;
	if (!task->started_at_ms)
		return 0;
	return MAX(task->due_at_ms, task->started_at_ms + UNSEEN_EVERY_MS);
}

/* NULL if none is to start. The longest wait wins, so that slow scripts starve no others. */
static struct task *next_unwatched(const struct tasks *tasks, long long *at_ms)
{
	struct task *next = NULL;

	*at_ms = NEVER;
	for (struct task *task = tasks->first; task; task = task->next) {
		long long start_ms = unwatched_start(tasks, task);

		if (start_ms < *at_ms) {
			*at_ms = start_ms;
			next = task;
		}
	}
	return next;
}

/* Starts the checks that are due, and the screens whose header gives "every". */
void tasks_start_unwatched(struct tasks *tasks)
{
	long long now = now_ms(), at_ms;
	struct task *task;

	while ((task = next_unwatched(tasks, &at_ms)) && at_ms <= now)
		tasks_start(tasks, task);
}

/* When tasks_start_unwatched() has work */
long long tasks_deadline(const struct tasks *tasks)
{
	long long at_ms;

	next_unwatched(tasks, &at_ms);
	return at_ms;
}

void tasks_free(struct tasks *tasks)
{
	free_list(tasks, tasks->first);
	close(tasks->fd);
}
