/* SPDX-License-Identifier: GPL-2.0 */
/* The front panel: screens and actions, each of which is a script. */
#ifndef MTXORBCTL_PANEL_H
#define MTXORBCTL_PANEL_H

#include "ui/page.h"

/* scripts.c */
#define PANEL_FOLDERS	3

/* A file in a later one replaces its namesake in an earlier one. NULL ends the list. */
struct folders {
	char *paths[PANEL_FOLDERS + 1];
};

struct script {
	char *path;
	/* These point into @path. The @title is the @name less its leading number. */
	char *name;
	char *title;
};

/* In the order of their names */
struct scripts {
	struct script *all;
	size_t count;
};

void folders_init(struct folders *folders, const char *only);
void scripts_find(struct scripts *scripts, const struct folders *folders, const char *kind);
void scripts_free(struct scripts *scripts);
bool script_is_trusted(const char *path, char *culprit);

/* job.c */
#define JOB_OUTPUT_KIB	16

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

/* Starts out zeroed. */
struct job {
	/* 0 unless it runs */
	pid_t keeper;
	enum job_kind kind;
	struct pollfd pipes[JOB_PIPES];
	struct capture captures[JOB_STATUS];
	long long deadline_ms;
	/* Once it has ended: what went wrong, or nothing */
	char failure[VALUE_SIZE];
};

void job_start(struct job *job, enum job_kind kind, const char *path, const struct page *page);
bool job_has_ended(struct job *job);
void job_stop(struct job *job);
void job_read(struct job *job, enum job_pipe pipe, struct text *text);

/* screens.c */
struct panel {
	struct page page;
	struct folders folders;
	/* 0 if only keys turn the screens */
	long long turn_ms;
};

noreturn void panel_run(struct panel *panel);

/* actions.c */
void panel_add_line(struct text *text, const char *line);
void panel_offer_actions(struct panel *panel);

#endif /* MTXORBCTL_PANEL_H */
