// SPDX-License-Identifier: GPL-2.0
/*
 * Runs a script within limits, and never waits for it.
 *
 * A keeper process stands between the panel and the script. It inherits the script's orphans,
 * so it can end them all, also those that left the process group, as "timeout" does. It does
 * the same when the panel is killed.
 */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "panel/panel.h"

#define SCREEN_SECONDS	5
/* An action may wait for its user, in dialogs of its own. */
#define ACTION_SECONDS	600
/* The user and the group of that name, on every distribution */
#define NOBODY		65534
/* As in the shell */
#define EXIT_CANNOT_RUN	126

/* musl lacks this. */
#ifndef W_EXITCODE
#define W_EXITCODE(code, signal)	((code) << 8 | (signal))
#endif

static void set_number(const char *variable, unsigned int number)
{
	char value[NAME_SIZE];

	sprintf(value, "%u", number);
	setenv(variable, value, 1);
}

static bool give_up_root(void)
{
	return !prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L) &&
	       (geteuid() || (!setgroups(0, NULL) && !setgid(NOBODY) && !setuid(NOBODY)));
}

static noreturn void run_script(enum job_kind kind, const char *path, const struct page *page,
				const int *pipes)
{
	sigset_t none;

	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	/* systemd has its services ignore this, and a pipeline needs it to end. */
	signal(SIGPIPE, SIG_DFL);
	dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
	dup2(pipes[JOB_OUTPUT], STDOUT_FILENO);
	dup2(pipes[kind == JOB_SCREEN ? JOB_ERRORS : JOB_OUTPUT], STDERR_FILENO);
	set_number("COLUMNS", page->size.columns);
	set_number("LINES", page->size.rows);
	setenv("MTXORB", page->display.name, 1);

	if (!chdir("/") && (kind == JOB_ACTION || give_up_root()))
		execl(path, path, NULL);
	if (errno == ENOENT || errno == ENOEXEC)
		fputs("Start it with #!/bin/sh, and save it without CR or BOM\n", stderr);
	else if (errno == EACCES && kind == JOB_SCREEN)
		fputs("Let all users read and run it\n", stderr);
	else
		fprintf(stderr, "%s\n", strerror(errno));
	_exit(EXIT_CANNOT_RUN);
}

/* Returns whether there was one to kill. */
static bool kill_children(void)
{
	DIR *processes = opendir("/proc");
	char path[PATH_MAX], stat[TEXT_SIZE];
	struct dirent *entry;
	bool found = false;

	while (processes && (entry = readdir(processes))) {
		pid_t process = atoi(entry->d_name), parent;

		snprintf(path, sizeof(path), "/proc/%d/stat", process);
		if (process <= 0 || read_text(path, stat, sizeof(stat)) <= 0)
			continue;
		/* The state and the parent follow the name, which may hold any character. */
		if (sscanf(strrchr(stat, ')') ?: "", ") %*c %d", &parent) == 1 &&
		    parent == getpid())
			found |= !kill(process, SIGKILL);
	}
	if (processes)
		closedir(processes);
	return found;
}

/* The children of each that is killed become ours, and are next. */
static void end_descendants(void)
{
	pid_t ended;

	while ((ended = waitpid(-1, NULL, WNOHANG)) >= 0) {
		if (!ended && !kill_children())
			return;
		if (!ended)
			wait(NULL);
	}
}

/* False if one of the other @signals came before the @script's end. */
static bool await_script(pid_t script, const sigset_t *signals, int *status)
{
	int number;

	while (!sigwait(signals, &number) && number == SIGCHLD) {
		pid_t ended;

		while ((ended = waitpid(-1, status, WNOHANG)) > 0)
			if (ended == script)
				return true;
	}
	return false;
}

static noreturn void keep(enum job_kind kind, const char *path, const struct page *page,
			  const int *pipes, pid_t panel)
{
	int status = W_EXITCODE(EXIT_CANNOT_RUN, 0);
	sigset_t signals;
	pid_t script;

	/* The page must go when the panel does. */
	close(page->fd);
	sigemptyset(&signals);
	sigaddset(&signals, SIGCHLD);
	sigaddset(&signals, SIGTERM);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	setsid();
	prctl(PR_SET_CHILD_SUBREAPER, 1L, 0L, 0L, 0L);
	prctl(PR_SET_PDEATHSIG, (long)SIGTERM, 0L, 0L, 0L);
	if (getppid() != panel)
		_exit(EXIT_FAILURE);

	script = fork();
	if (!script) {
		setsid();
		run_script(kind, path, page, pipes);
	}
	if (script > 0 && !await_script(script, &signals, &status)) {
		status = W_EXITCODE(0, SIGKILL);
		kill(-script, SIGKILL);
		end_descendants();
	}
	if (kind == JOB_SCREEN)
		end_descendants();
	_exit(write(pipes[JOB_STATUS], &status, sizeof(status)) < 0);
}

static unsigned int seconds_for(enum job_kind kind)
{
	return kind == JOB_SCREEN ? SCREEN_SECONDS : ACTION_SECONDS;
}

/* Stops the one before it, if that still runs. */
void job_start(struct job *job, enum job_kind kind, const char *path, const struct page *page)
{
	int write_ends[JOB_PIPES], ends[2];
	pid_t panel = getpid();

	job_stop(job);
	/* The keepers of earlier jobs */
	while (waitpid(-1, NULL, WNOHANG) > 0)
		continue;

	for (enum job_pipe pipe = 0; pipe < JOB_PIPES; pipe++) {
		if (pipe2(ends, O_CLOEXEC) || fcntl(ends[0], F_SETFL, O_NONBLOCK))
			die("cannot make a pipe: %s; allow more open files", strerror(errno));
		job->pipes[pipe] = (struct pollfd){ ends[0], POLLIN, 0 };
		write_ends[pipe] = ends[1];
	}
	for (size_t i = 0; i < ARRAY_SIZE(job->captures); i++) {
		job->captures[i].length = 0;
		job->captures[i].is_cut = false;
	}
	job->kind = kind;
	job->failure[0] = '\0';
	job->deadline_ms = now_ms() + 1000LL * seconds_for(kind);

	job->keeper = fork();
	if (job->keeper < 0)
		die("cannot run %s: %s; end some processes", path, strerror(errno));
	if (!job->keeper) {
		for (enum job_pipe pipe = 0; pipe < JOB_PIPES; pipe++)
			close(job->pipes[pipe].fd);
		keep(kind, path, page, write_ends, panel);
	}
	for (enum job_pipe pipe = 0; pipe < JOB_PIPES; pipe++)
		close(write_ends[pipe]);
}

static void close_pipe(struct job *job, enum job_pipe pipe)
{
	if (job->pipes[pipe].fd >= 0)
		close(job->pipes[pipe].fd);
	job->pipes[pipe].fd = -1;
}

void job_stop(struct job *job)
{
	if (!job->keeper)
		return;
	kill(job->keeper, SIGTERM);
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
		ssize_t count = read(job->pipes[pipe].fd,
				     room ? capture->bytes + capture->length : excess,
				     room ?: sizeof(excess));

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
