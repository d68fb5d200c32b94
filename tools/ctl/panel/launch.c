// SPDX-License-Identifier: GPL-2.0
/* Turns a keeper's child into the script, with its user, its files and its variables. */
#include <errno.h>
#include <grp.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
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

static void set_variables(const struct page *page, const char *answers)
{
	unsetenv(ANSWER_VARIABLE);
	if (*answers)
		setenv(ANSWER_VARIABLE, answers, 1);
	if (!page)
		return;
	set_number("COLUMNS", page->size.columns);
	set_number("LINES", page->size.rows);
	setenv("MTXORB", page->display.name, 1);
}

static bool give_up_root(void)
{
	if (prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L))
		return false;
	if (geteuid())
		return true;
	return !setgroups(0, NULL) && !setgid(NOBODY) && !setuid(NOBODY);
}

static const char *cure_for(int error, const struct order *order)
{
	if (error == ENOEXEC)
		return "Start it with #!/bin/sh";
	if (error == ENOENT)
		return "Install the program that its #! line names";
	if (error == EACCES && !order->header->wants_root)
		return "Let all users read and run it";
	return strerror(error);
}

/* @streams are the files to print to. @answers is the path for ANSWER_VARIABLE, or is empty. */
void launch_script(const struct order *order, const int *streams, const char *answers)
{
	const char *path = order->script->path;
	sigset_t none;

	setsid();
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	/* systemd has its services ignore this, and a pipeline needs it to end. */
	signal(SIGPIPE, SIG_DFL);
	dup2(streams[STREAM_OUTPUT], STDOUT_FILENO);
	if (order->kind == SCRIPT_ACTION)
		dup2(streams[STREAM_OUTPUT], STDERR_FILENO);
	else
		dup2(streams[STREAM_ERRORS], STDERR_FILENO);
	set_variables(order->page, answers);
	if (order->kind != SCRIPT_ACTION)
		setenv(REPEATED_VARIABLE, "1", 1);

	if (!chdir("/") && (order->header->wants_root || give_up_root()))
		execl(path, path, NULL);
	fprintf(stderr, "%s\n", cure_for(errno, order));
	_exit(EXIT_CANNOT_RUN);
}
