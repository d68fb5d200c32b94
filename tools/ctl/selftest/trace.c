// SPDX-License-Identifier: GPL-2.0
/*
 * The record of the wire has a tracefs instance to itself, so whoever else is
 * tracing notices nothing.
 */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/magic.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "selftest/trace.h"

#define TRACEFS		"/sys/kernel/tracing"
#define MAX_EVENTS	1000
/* For each CPU. It holds over MAX_EVENTS, so the last of all CPUs have no gap. */
#define BUFFER_KB	"128"
#define LINE_SIZE	256

/* The instance's folder, while it is ours */
static char instance[VALUE_SIZE];
/* While this is open nobody can remove the instance. Closing it frees the buffer. */
static int hold = -1;

static char why_not[VALUE_SIZE];
static char events[MAX_EVENTS][LINE_SIZE];
static unsigned long nr_read, nr_written;

/* Safe in a signal handler. */
static void remove_instance(void)
{
	if (hold >= 0)
		close(hold);
	hold = -1;
	if (*instance)
		rmdir(instance);
	*instance = '\0';
}

static void on_fatal_signal(int number)
{
	remove_instance();
	raise(number);
}

/* The signals of catch_signals() end the command in good order instead. */
static void remove_instance_at_any_end(void)
{
	static const int numbers[] = {
		SIGQUIT, SIGILL, SIGABRT, SIGBUS, SIGFPE, SIGSEGV, SIGUSR1, SIGUSR2, SIGALRM,
		SIGXCPU, SIGXFSZ,
	};
	struct sigaction old, action = { .sa_handler = on_fatal_signal, .sa_flags = SA_RESETHAND };

	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
		if (!sigaction(numbers[i], NULL, &old) && old.sa_handler == SIG_DFL)
			sigaction(numbers[i], &action, NULL);
	atexit(remove_instance);
}

/* A handler must not find the instance half made, or busy with an open file. */
static void block_signals(sigset_t *before)
{
	sigset_t all;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, before);
}

static int open_file(const char *name, int flags)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", instance, name);
	return open(path, flags | O_CLOEXEC);
}

/* These three return 0 or an errno. */
static int set(const char *name, const char *value)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", instance, name);
	return write_value(path, value);
}

static int make_instance(const struct display *display)
{
	char path[sizeof(instance)], filter[VALUE_SIZE];
	int error;

	snprintf(path, sizeof(path), TRACEFS "/instances/mtxorbctl-%s", display->name);
	/* SIGKILL leaves one behind. That of a running mtxorbctl is busy, and stays. */
	rmdir(path);
	if (mkdir(path, 0700))
		return errno;
	memcpy(instance, path, sizeof(instance));
	hold = open_file("free_buffer", O_WRONLY);
	if (hold < 0)
		return errno;

	snprintf(filter, sizeof(filter), "name == \"%s\"", display->name);
	error = set("buffer_size_kb", BUFFER_KB);
	if (error)
		return error;
	/* The default clock does not order the events of different CPUs. */
	error = set("trace_clock", "mono");
	if (error)
		return error;
	error = set("events/mtxorb/filter", filter);
	if (error)
		return error;
	return set("events/mtxorb/enable", "1");
}

/* Keeps the last MAX_EVENTS of the buffer. */
static int read_events(void)
{
	FILE *trace = fdopen(open_file("trace", O_RDONLY), "r");
	char line[LINE_SIZE], *start;

	if (!trace)
		return errno;
	while (fgets(line, sizeof(line), trace)) {
		if (sscanf(line, "# entries-in-buffer/entries-written: %*u/%lu", &nr_written) == 1)
			continue;
		start = strstr(line, ": mtxorb_");
		if (!start)
			continue;
		/* Keep the time, and drop the task and the CPU before it. */
		while (start > line && start[-1] != ' ')
			start--;
		snprintf(events[nr_read++ % MAX_EVENTS], LINE_SIZE, "%s", start);
	}
	fclose(trace);
	return 0;
}

static const char *cure_for(int error)
{
	struct statfs mounted;

	if (statfs(TRACEFS, &mounted))
		return "this kernel has no tracing; use one with CONFIG_EVENT_TRACING";
	if (mounted.f_type != TRACEFS_MAGIC)
		return "tracefs is not mounted; as root, run 'mount -t tracefs nodev " TRACEFS
		       "' and try again";
	if (error == EACCES || (error == EPERM && geteuid()))
		return "tracefs needs root; run this with sudo";
	if (error == EEXIST)
		return "another self-test is tracing this display; wait for its end";
	return NULL;
}

static void give_up(int error)
{
	const char *cure = cure_for(error);

	if (cure)
		snprintf(why_not, sizeof(why_not), "%s", cure);
	else
		snprintf(why_not, sizeof(why_not), TRACEFS ": %s; see dmesg", strerror(error));
	remove_instance();
}

void trace_start(const struct display *display)
{
	sigset_t before;
	int error;

	block_signals(&before);
	remove_instance_at_any_end();
	error = make_instance(display);
	if (error)
		give_up(error);
	sigprocmask(SIG_SETMASK, &before, NULL);
}

void trace_stop(void)
{
	sigset_t before;
	int error;

	if (!*instance)
		return;
	block_signals(&before);
	error = set("tracing_on", "0");
	if (!error)
		error = read_events();
	if (error)
		give_up(error);
	remove_instance();
	sigprocmask(SIG_SETMASK, &before, NULL);
}

void trace_print(void)
{
	unsigned long first = 0;

	if (nr_read > MAX_EVENTS)
		first = nr_read - MAX_EVENTS;
	if (*why_not) {
		printf("\nNo trace: %s.\n", why_not);
		return;
	}
	printf("\nTrace of the wire, the last %lu of %lu events:\n", nr_read - first, nr_written);
	for (unsigned long i = first; i < nr_read; i++)
		fputs(events[i % MAX_EVENTS], stdout);
}
