/* SPDX-License-Identifier: GPL-2.0 */
/* Scripts that run again and again, as screens and checks do. Each keeps its last outcome. */
#ifndef MTXORBCTL_TASKS_H
#define MTXORBCTL_TASKS_H

#include "panel/job.h"

struct task {
	struct task *next;
	struct script script;
	struct header header;
	struct job job;
	/* NULL until the first run has ended */
	struct outcome *outcome;
	/* Set with each outcome, for the task's user to clear */
	bool has_news;
	/* 0 until this version of the file has been started */
	long long started_at_ms;
	long long due_at_ms;
	/* The last failure that went to the log */
	char logged[VALUE_SIZE];
};

struct tasks {
	enum script_kind kind;
	const struct page *page;
	/* In the order of their names */
	struct task *first;
	size_t running;
	/* It has POLLIN when tasks_collect() has work. */
	int fd;
};

void tasks_init(struct tasks *tasks, enum script_kind kind, const struct page *page);
bool tasks_follow(struct tasks *tasks, const struct scripts *scripts);
struct task *tasks_find(const struct tasks *tasks, const char *name);
void tasks_start(struct tasks *tasks, struct task *task);
void tasks_collect(struct tasks *tasks);
void tasks_start_unwatched(struct tasks *tasks);
long long tasks_deadline(const struct tasks *tasks);
void tasks_free(struct tasks *tasks);

#endif /* MTXORBCTL_TASKS_H */
