// SPDX-License-Identifier: GPL-2.0
/* The panel's side of a script that runs. It never waits for the script. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "panel/job.h"
#include "panel/state.h"

/* A keeper that has no job any more, and has not ended yet */
struct leftover {
	struct leftover *next;
	pid_t keeper;
};

static struct leftover *leftovers;

static void reap_leftovers(void)
{
	struct leftover **link = &leftovers;

	while (*link) {
		struct leftover *leftover = *link;

		if (waitpid(leftover->keeper, NULL, WNOHANG)) {
			*link = leftover->next;
			free(leftover);
		} else {
			link = &leftover->next;
		}
	}
}

/* @part is "end" or "record". */
static bool action_path(const struct display *display, const char *part, char *path)
{
	char name[VALUE_SIZE];

	snprintf(name, sizeof(name), "%s.%s", display->name, part);
	return state_path(name, path);
}

/* Call it once the outcome has been shown, so that no later panel shows it again. */
void job_forget_action(const struct display *display)
{
	char path[PATH_MAX];

	if (action_path(display, "end", path))
		unlink(path);
	if (action_path(display, "record", path))
		unlink(path);
}

/* Takes up the action that an earlier panel left, running or ended. False if there is none. */
bool job_resume_action(struct job *job, const struct display *display)
{
	char end[PATH_MAX], record[PATH_MAX];

	if (!action_path(display, "end", end) || !action_path(display, "record", record))
		return false;
	*job = (struct job){ .end_fd = open(end, O_RDONLY | O_NONBLOCK | O_CLOEXEC) };
	if (job->end_fd < 0)
		return false;
	job->record_fd = open(record, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
	job->is_running = job->record_fd >= 0;
	if (!job->is_running)
		close(job->end_fd);
	return job->is_running;
}

/* This and the next return the keeper's end of the pipe. This one gives -1 if it cannot. */
static int open_named(struct job *job, const struct display *display)
{
	char end[PATH_MAX];
	int fd;

	job_forget_action(display);
	if (!action_path(display, "end", end) || mkfifo(end, 0600) ||
	    !job_resume_action(job, display))
		return -1;
	fd = open(end, O_WRONLY | O_NONBLOCK | O_CLOEXEC);
	if (fd < 0)
		job_abandon(job);
	return fd;
}

static int open_nameless(struct job *job)
{
	int ends[2];

	if (pipe2(ends, O_CLOEXEC | O_NONBLOCK))
		die("cannot make a pipe: %s; allow more open files", strerror(errno));
	*job = (struct job){
		.is_running = true,
		.end_fd = ends[0],
		.record_fd = state_open_nameless(),
	};
	return ends[1];
}

static struct outcome *find_refusal(const struct order *order)
{
	const struct script *script = order->script;
	const struct header *header = order->header;
	char culprit[PATH_MAX], cure[PATH_MAX + VALUE_SIZE];

	if (header->fault)
		return outcome_refusal(script->title, header->fault, header->cure);
	/* Without its rights, it would report a fault that the machine does not have. */
	if (header->wants_root && order->kind == SCRIPT_CHECK && geteuid())
		return outcome_refusal(script->title, "Needs root", "Run mtxorbctl with sudo");
	/* Anybody at the keypad can run an action, so its guard holds whatever its user. */
	if ((header->wants_root || order->kind == SCRIPT_ACTION) &&
	    !script_is_trusted(script->path, culprit)) {
		snprintf(cure, sizeof(cure), "Others can change\n%s\nUse chown root, chmod go-w",
			 culprit);
		return outcome_refusal(script->title, "Refused", cure);
	}
	return NULL;
}

/* This stays in the record if the keeper is killed. */
static void record_start(const struct job *job, const struct order *order)
{
	struct outcome *outcome = outcome_refusal(order->script->title, "Failed: killed", "");
	char * const nothing[STREAMS] = { };

	outcome->is_refusal = false;
	outcome_write(job->record_fd, outcome, nothing);
	free(outcome);
}

/* The @job must not be running. Returns NULL, or an outcome if the script is not started. */
struct outcome *job_start(struct job *job, const struct order *order)
{
	struct outcome *refusal = find_refusal(order);
	int keepers_end = -1, error;

	reap_leftovers();
	if (refusal)
		return refusal;

	if (order->kind == SCRIPT_ACTION)
		keepers_end = open_named(job, &order->page->display);
	if (keepers_end < 0)
		keepers_end = open_nameless(job);
	record_start(job, order);
	strays_lock_fd();

	job->keeper = fork();
	error = errno;
	if (!job->keeper)
		keeper_run(order, keepers_end, job->record_fd);
	close(keepers_end);
	if (job->keeper > 0)
		return NULL;
	job_abandon(job);
	return outcome_refusal(order->script->title, "Cannot start", strerror(error));
}

bool job_has_ended(const struct job *job)
{
	char byte;

	return job->is_running && !read(job->end_fd, &byte, 1);
}

/* The keeper then stops a screen or a check, and lets an action finish. */
void job_abandon(struct job *job)
{
	struct leftover *leftover;

	if (!job->is_running)
		return;
	job->is_running = false;
	close(job->end_fd);
	close(job->record_fd);
	if (job->keeper <= 0)
		return;
	leftover = must(malloc(sizeof(*leftover)));
	*leftover = (struct leftover){ leftovers, job->keeper };
	leftovers = leftover;
}

/* For a job that has ended */
struct outcome *job_finish(struct job *job)
{
	struct outcome *outcome = outcome_read(job->record_fd);

	/* The pipe has then been closed by the keeper's exit, so this does not wait. */
	if (job->keeper && !outcome->is_stuck && !outcome->is_refusal) {
		waitpid(job->keeper, NULL, 0);
		job->keeper = 0;
	}
	job_abandon(job);
	return outcome;
}
