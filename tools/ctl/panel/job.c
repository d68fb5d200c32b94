// SPDX-License-Identifier: GPL-2.0
/* Runs a script within limits, under a keeper, and never waits for it. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "panel/job.h"

#define SCREEN_SECONDS	5
/* An action may wait for its user, in dialogs of its own. */
#define ACTION_SECONDS	600
/* A keeper that takes longer to end waits for a process that is stuck in the kernel. */
#define ENDING_MS	1500

static unsigned int seconds_for(enum job_kind kind)
{
	if (kind == JOB_SCREEN)
		return SCREEN_SECONDS;
	return ACTION_SECONDS;
}

static void reap_leftovers(struct job *job)
{
	struct leftover **link = &job->leftovers;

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

static bool is_stuck(const struct job *job, const char *path)
{
	for (const struct leftover *each = job->leftovers; each; each = each->next)
		if (!strcmp(each->path, path) && now_ms() - each->stopped_at_ms >= ENDING_MS)
			return true;
	return false;
}

/*
 * Stops the one before it, if that still runs. False for a screen whose last run is stuck, since
 * another would only join it. The job has then ended, with a failure.
 */
bool job_start(struct job *job, enum job_kind kind, const char *path, const struct page *page)
{
	int write_ends[JOB_PIPES], ends[2];
	pid_t panel = getpid();

	job_stop(job);
	reap_leftovers(job);
	for (size_t i = 0; i < ARRAY_SIZE(job->captures); i++) {
		job->captures[i].length = 0;
		job->captures[i].is_cut = false;
	}
	if (kind == JOB_SCREEN && is_stuck(job, path)) {
		sprintf(job->failure, "It hangs");
		return false;
	}

	for (enum job_pipe pipe = 0; pipe < JOB_PIPES; pipe++) {
		if (pipe2(ends, O_CLOEXEC) || fcntl(ends[0], F_SETFL, O_NONBLOCK))
			die("cannot make a pipe: %s; allow more open files", strerror(errno));
		job->pipes[pipe] = (struct pollfd){ ends[0], POLLIN, 0 };
		write_ends[pipe] = ends[1];
	}
	snprintf(job->path, sizeof(job->path), "%s", path);
	job->kind = kind;
	job->failure[0] = '\0';
	job->deadline_ms = now_ms() + 1000LL * seconds_for(kind);

	job->keeper = fork();
	if (job->keeper < 0)
		die("cannot run %s: %s; end some processes", path, strerror(errno));
	if (!job->keeper)
		keeper_run(kind, path, page, write_ends, panel);
	for (enum job_pipe pipe = 0; pipe < JOB_PIPES; pipe++)
		close(write_ends[pipe]);
	return true;
}

static void close_pipe(struct job *job, enum job_pipe pipe)
{
	if (job->pipes[pipe].fd >= 0)
		close(job->pipes[pipe].fd);
	job->pipes[pipe].fd = -1;
}

void job_stop(struct job *job)
{
	struct leftover *leftover;

	if (!job->keeper)
		return;
	kill(job->keeper, SIGTERM);
	leftover = must(malloc(sizeof(*leftover)));
	leftover->next = job->leftovers;
	leftover->keeper = job->keeper;
	leftover->stopped_at_ms = now_ms();
	memcpy(leftover->path, job->path, sizeof(leftover->path));
	job->leftovers = leftover;
	job->keeper = 0;
	for (enum job_pipe pipe = 0; pipe < JOB_PIPES; pipe++)
		close_pipe(job, pipe);
}

/* Reads until the capture is full, and then once more, so that a flood cannot hold us here. */
static void collect(struct job *job, enum job_pipe pipe)
{
	struct capture *capture = &job->captures[pipe];
	char excess[TEXT_SIZE];

	while (job->pipes[pipe].fd >= 0) {
		size_t room = sizeof(capture->bytes) - capture->length;
		ssize_t count;

		if (room)
			count = read(job->pipes[pipe].fd, capture->bytes + capture->length, room);
		else
			count = read(job->pipes[pipe].fd, excess, sizeof(excess));
		if (!count)
			close_pipe(job, pipe);
		if (count <= 0)
			return;
		if (!room) {
			capture->is_cut = true;
			return;
		}
		capture->length += count;
	}
}

/* Call it when one of the job's pipes is ready, and at its deadline. */
bool job_has_ended(struct job *job)
{
	int status = W_EXITCODE(0, SIGKILL);
	/* The status comes last, so all the output is there once it has been read. */
	bool is_over = read(job->pipes[JOB_STATUS].fd, &status, sizeof(status)) >= 0;

	collect(job, JOB_OUTPUT);
	collect(job, JOB_ERRORS);

	if (job->kind == JOB_SCREEN &&
	    (job->captures[JOB_OUTPUT].is_cut || job->captures[JOB_ERRORS].is_cut))
		sprintf(job->failure, "Stopped at %d KiB", JOB_OUTPUT_KIB);
	else if (!is_over && now_ms() >= job->deadline_ms)
		sprintf(job->failure, "Stopped at %u s", seconds_for(job->kind));
	else if (!is_over)
		return false;
	else if (WIFSIGNALED(status))
		sprintf(job->failure, "Failed: signal %d", WTERMSIG(status));
	else if (WEXITSTATUS(status))
		sprintf(job->failure, "Failed: exit %d", WEXITSTATUS(status));
	job_stop(job);
	return true;
}

/* Adds what came through the @pipe to the @text. */
void job_read(struct job *job, enum job_pipe pipe, struct text *text)
{
	struct capture *capture = &job->captures[pipe];
	size_t length = capture->length;
	char not_text[] = "Its output is not text";

	if (capture->is_cut)
		length = whole_characters(capture->bytes, length);
	if (!text_add(text, capture->bytes, length, TEXT_BARS))
		text_add(text, not_text, strlen(not_text), TEXT_PLAIN);
}
