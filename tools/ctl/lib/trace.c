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

#include "lib/trace.h"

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
	/* The default clock does not order the events of different CPUs. */
	return set("buffer_size_kb", BUFFER_KB) ?: set("trace_clock", "mono") ?:
	       set("events/mtxorb/filter", filter) ?: set("events/mtxorb/enable", "1");
}

/* Reading "trace_pipe" takes events out of the buffer, and so out of the count in "trace". */
static int read_events(const char *file)
{
	FILE *trace = fdopen(open_file(file, O_RDONLY | O_NONBLOCK), "r");
	char line[LINE_SIZE], *start;

	if (!trace)
		return errno;
	while (fgets(line, sizeof(line), trace)) {
		if (sscanf(line, "# entries-in-buffer/entries-written: %*u/%lu", &nr_written) == 1)
			nr_written += nr_read;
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

/* The first of the events from @event on that is still kept */
static unsigned long first_kept(unsigned long event)
{
	return nr_read - event > MAX_EVENTS ? nr_read - MAX_EVENTS : event;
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
	if (error == ENOENT)
		return "the loaded driver has no tracepoints; reboot if you have just upgraded it";
	if (error == EEXIST)
		return "another self-test or learn-keys is tracing this display; wait for its end";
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

const char *trace_start(const struct display *display)
{
	sigset_t before;
	int error;

	block_signals(&before);
	remove_instance_at_any_end();
	error = make_instance(display);
	if (error)
		give_up(error);
	sigprocmask(SIG_SETMASK, &before, NULL);
	return error ? why_not : NULL;
}

size_t trace_received(unsigned char *bytes, size_t size)
{
	unsigned long event = nr_read;
	size_t count = 0;
	sigset_t before;
	int used;

	if (!*instance)
		return 0;
	block_signals(&before);
	read_events("trace_pipe");
	sigprocmask(SIG_SETMASK, &before, NULL);

	for (event = first_kept(event); event < nr_read; event++) {
		const char *line = events[event % MAX_EVENTS], *hex = strrchr(line, ':') + 1;

		if (!strstr(line, ": mtxorb_rx: "))
			continue;
		while (count < size && sscanf(hex, "%hhx%n", &bytes[count], &used) == 1) {
			hex += used;
			count++;
		}
	}
	return count;
}

void trace_stop(void)
{
	sigset_t before;
	int error;

	if (!*instance)
		return;
	block_signals(&before);
	error = set("tracing_on", "0") ?: read_events("trace");
	if (error)
		give_up(error);
	remove_instance();
	sigprocmask(SIG_SETMASK, &before, NULL);
}

void trace_print(void)
{
	unsigned long first = first_kept(0);

	if (*why_not) {
		printf("\nNo trace: %s.\n", why_not);
		return;
	}
	printf("\nTrace of the wire, the last %lu of %lu events:\n", nr_read - first, nr_written);
	for (unsigned long i = first; i < nr_read; i++)
		fputs(events[i % MAX_EVENTS], stdout);
}
