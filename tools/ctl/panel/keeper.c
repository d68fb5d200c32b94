// SPDX-License-Identifier: GPL-2.0
/*
 * The keeper is a process that stands between the panel and a script. It inherits the script's
 * orphans, so it can end them all, also those that left the process group, as "timeout" does. It
 * does the same when the panel is killed.
 */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "panel/job.h"

/* The user and the group of that name, on every distribution */
#define NOBODY		65534
/* As in the shell */
#define EXIT_CANNOT_RUN	126

static void set_number(const char *variable, unsigned int number)
{
	char value[NAME_SIZE];

	sprintf(value, "%u", number);
	setenv(variable, value, 1);
}

static bool give_up_root(void)
{
	if (prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L))
		return false;
	if (geteuid())
		return true;
	return !setgroups(0, NULL) && !setgid(NOBODY) && !setuid(NOBODY);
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
	if (kind == JOB_SCREEN)
		dup2(pipes[JOB_ERRORS], STDERR_FILENO);
	else
		dup2(pipes[JOB_OUTPUT], STDERR_FILENO);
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

static bool is_our_child(pid_t process)
{
	char path[PATH_MAX], stat[TEXT_SIZE];
	const char *name_end;
	pid_t parent;

	snprintf(path, sizeof(path), "/proc/%d/stat", process);
	read_text(path, stat, sizeof(stat));
	/* The state and the parent follow the name, which may hold any character. */
	name_end = strrchr(stat, ')');
	if (!name_end || sscanf(name_end, ") %*c %d", &parent) != 1)
		return false;
	return parent == getpid();
}

/* Returns whether there was one to kill. */
static bool kill_children(void)
{
	DIR *processes = opendir("/proc");
	struct dirent *entry;
	bool found = false;

	if (!processes)
		return false;
	while ((entry = readdir(processes))) {
		pid_t process = atoi(entry->d_name);

		if (process > 0 && is_our_child(process) && !kill(process, SIGKILL))
			found = true;
	}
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

/* The page must go when the panel does, and a reading's pipe must end when its writer does. */
static void close_all_but(const int *pipes)
{
	int fd = STDERR_FILENO + 1;

	for (int kept = 0; kept < JOB_PIPES; fd++) {
		if (fd == pipes[JOB_OUTPUT] || fd == pipes[JOB_ERRORS] || fd == pipes[JOB_STATUS])
			kept++;
		else
			close(fd);
	}
	syscall(SYS_close_range, fd, ~0U, 0);
}

/* For a new child of the @panel. @pipes are the ends to write to. SIGTERM stops the script. */
void keeper_run(enum job_kind kind, const char *path, const struct page *page, const int *pipes,
		pid_t panel)
{
	int status = W_EXITCODE(EXIT_CANNOT_RUN, 0);
	sigset_t signals;
	pid_t script;

	close_all_but(pipes);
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
