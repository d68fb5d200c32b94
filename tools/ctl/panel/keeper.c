// SPDX-License-Identifier: GPL-2.0
/*
 * The keeper is a process that stands between the panel and a script. It collects the output and
 * enforces the limits, so an action needs no panel to finish. It inherits the script's orphans,
 * so it can end them all, also those that left the process group, as "timeout" does.
 *
 * It stops a script at a limit, on SIGTERM, and when nobody waits for a screen or a check any
 * more. The script then gets SIGTERM, and a while for its trap before SIGKILL.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "panel/job.h"
#include "panel/state.h"
#include "picture/picture.h"

#define TRAP_MS		500
/* An action's trap may have a change to undo. */
#define ACTION_TRAP_MS	10000
/* A process that outlives SIGKILL for so long is stuck in the kernel. */
#define DYING_MS	1000
#define KIB		1024

enum { WATCH_SIGNALS = STREAMS, WATCH_PANEL, WATCHES };

struct keeper {
	const struct order *order;
	/* The first are the script's streams. */
	struct pollfd watches[WATCHES];
	char *streams[STREAMS];
	/* The file in which an action's dialogs note their answers, or nothing */
	char answers[PATH_MAX];

	pid_t script;
	bool script_has_ended;
	int status;
	/* When to stop the script; once it has been told to stop, when to kill it */
	long long deadline_ms;
	bool is_stopping;
	struct outcome *outcome;
};

/* The page must go when the panel does, and a reading's pipe must end when its writer does. */
static void close_all_but(int first, int second, int third)
{
	int last = MAX(first, MAX(second, third));

	for (int fd = STDERR_FILENO + 1; fd < last; fd++)
		if (fd != first && fd != second && fd != third)
			close(fd);
	syscall(SYS_close_range, last + 1, ~0U, 0);
}

/* Whoever reads the panel's output must not have to wait for us. Only an action is logged here. */
static void leave_panel(const struct order *order, int end_fd, int record_fd)
{
	int nothing = open("/dev/null", O_RDWR);

	dup2(nothing, STDIN_FILENO);
	dup2(nothing, STDOUT_FILENO);
	if (order->kind != SCRIPT_ACTION)
		dup2(nothing, STDERR_FILENO);
	close_all_but(end_fd, record_fd, strays_lock_fd());
	setsid();
	signal(SIGPIPE, SIG_IGN);
	signal(SIGCHLD, SIG_DFL);
	prctl(PR_SET_CHILD_SUBREAPER, 1L, 0L, 0L, 0L);
}

static int watch_signals(void)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGCHLD);
	sigaddset(&signals, SIGTERM);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	return signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK);
}

static void make_answers_file(struct keeper *keeper)
{
	int fd = -1;

	if (state_path("answer.XXXXXX", keeper->answers))
		fd = mkstemp(keeper->answers);
	if (fd < 0)
		keeper->answers[0] = '\0';
	else
		close(fd);
}

static bool start(struct keeper *keeper, int end_fd)
{
	int signals = watch_signals(), scripts_ends[STREAMS], ends[2];

	if (signals < 0)
		return false;
	keeper->watches[WATCH_SIGNALS] = (struct pollfd){ signals, POLLIN, 0 };
	/* The pipe has an error once the panel has closed its end. */
	keeper->watches[WATCH_PANEL].fd = end_fd;
	if (keeper->order->kind == SCRIPT_ACTION) {
		keeper->watches[WATCH_PANEL].fd = -1;
		make_answers_file(keeper);
	}
	for (enum stream stream = 0; stream < STREAMS; stream++) {
		if (pipe2(ends, O_CLOEXEC) || fcntl(ends[0], F_SETFL, O_NONBLOCK))
			return false;
		keeper->watches[stream] = (struct pollfd){ ends[0], POLLIN, 0 };
		scripts_ends[stream] = ends[1];
		keeper->streams[stream] = must(malloc(PICTURE_KIB * KIB));
	}

	keeper->deadline_ms = now_ms() + 1000LL * keeper->order->header->timeout;
	keeper->script = fork();
	if (keeper->script < 0)
		return false;
	if (!keeper->script) {
		/* The panel must see our end even if the script gets stuck before its exec. */
		close(end_fd);
		launch_script(keeper->order, scripts_ends, keeper->answers);
	}
	for (enum stream stream = 0; stream < STREAMS; stream++)
		close(scripts_ends[stream]);
	return true;
}

/* A script that is too new to have a group of its own has started nothing either. */
static void signal_script(const struct keeper *keeper, int number)
{
	if (kill(-keeper->script, number) && !keeper->script_has_ended)
		kill(keeper->script, number);
}

/* Only the first @reason counts. */
static void stop(struct keeper *keeper, const char *reason)
{
	if (keeper->is_stopping)
		return;
	keeper->is_stopping = true;
	strays_mark_stopping(keeper->order->script->path);
	snprintf(keeper->outcome->summary, sizeof(keeper->outcome->summary), "%s", reason);
	keeper->deadline_ms = now_ms() + TRAP_MS;
	if (keeper->order->kind == SCRIPT_ACTION)
		keeper->deadline_ms = now_ms() + ACTION_TRAP_MS;
	if (!keeper->script_has_ended)
		signal_script(keeper, SIGTERM);
}

static void stop_at_limit(struct keeper *keeper, unsigned int limit, const char *unit)
{
	char reason[VALUE_SIZE];

	snprintf(reason, sizeof(reason), "Stopped at %u %s", limit, unit);
	stop(keeper, reason);
}

/* A picture is known by its first bytes. */
static unsigned int limit_kib(const struct keeper *keeper, enum stream stream)
{
	size_t start = MIN(keeper->outcome->lengths[stream], OUTPUT_KIB * KIB);

	if (keeper->order->kind == SCRIPT_SCREEN && stream == STREAM_OUTPUT &&
	    picture_is_one(keeper->streams[stream], start))
		return PICTURE_KIB;
	return OUTPUT_KIB;
}

/* Reads up to the limit, and then once more, so that a flood cannot hold us here. */
static void collect(struct keeper *keeper, enum stream stream)
{
	size_t *length = &keeper->outcome->lengths[stream];
	int *fd = &keeper->watches[stream].fd;
	char excess[OUTPUT_KIB * KIB];

	while (*fd >= 0) {
		size_t limit = limit_kib(keeper, stream) * KIB, room = limit - MIN(*length, limit);
		ssize_t count;

		if (room)
			count = read(*fd, keeper->streams[stream] + *length, room);
		else
			count = read(*fd, excess, sizeof(excess));
		if (!count)
			*fd = -1;
		if (count <= 0)
			return;
		if (!room)
			break;
		*length += count;
	}
	if (*fd < 0)
		return;
	keeper->outcome->is_cut[stream] = true;
	if (keeper->order->kind == SCRIPT_SCREEN)
		stop_at_limit(keeper, limit_kib(keeper, stream), "KiB");
}

static void take_signals(struct keeper *keeper)
{
	struct signalfd_siginfo received;
	pid_t ended;
	int status;

	while (read(keeper->watches[WATCH_SIGNALS].fd, &received, sizeof(received)) > 0)
		if (received.ssi_signo == SIGTERM)
			stop(keeper, "Stopped");
	while ((ended = waitpid(-1, &status, WNOHANG)) > 0) {
		if (ended == keeper->script) {
			keeper->script_has_ended = true;
			keeper->status = status;
		}
	}
}

/* Returns when the script has ended, or has not used its time to stop. */
static void await_script(struct keeper *keeper)
{
	for (;;) {
		poll(keeper->watches, WATCHES, clamp(keeper->deadline_ms - now_ms(), 0, INT_MAX));
		if (keeper->watches[WATCH_SIGNALS].revents)
			take_signals(keeper);
		if (keeper->script_has_ended)
			return;
		for (enum stream stream = 0; stream < STREAMS; stream++)
			if (keeper->watches[stream].revents)
				collect(keeper, stream);
		if (keeper->watches[WATCH_PANEL].revents) {
			keeper->watches[WATCH_PANEL].fd = -1;
			stop(keeper, "Stopped");
		}
		if (now_ms() < keeper->deadline_ms)
			continue;
		if (keeper->is_stopping)
			return;
		stop_at_limit(keeper, keeper->order->header->timeout, "s");
	}
}

/* Only an action that came to its own end may leave a daemon behind. */
static void clean_up(struct keeper *keeper)
{
	if (keeper->order->kind != SCRIPT_ACTION || keeper->is_stopping) {
		strays_mark_stopping(keeper->order->script->path);
		if (!keeper->script_has_ended)
			signal_script(keeper, SIGKILL);
		keeper->outcome->is_stuck = !strays_end(now_ms() + DYING_MS);
	}
	if (keeper->outcome->is_stuck)
		strays_mark_stuck(keeper->order->script->path);
	for (enum stream stream = 0; stream < STREAMS; stream++)
		collect(keeper, stream);
}

static bool last_dialog_was_declined(const struct keeper *keeper)
{
	char answer[NAME_SIZE];

	read_text(keeper->answers, answer, sizeof(answer));
	return !strcmp(answer, ANSWER_DECLINED);
}

/*
 * "mtxorbctl confirm ... || exit" passes the dialog's status on, and prints nothing. An action
 * that exits with 0 after a No may have done its work or not, so we claim neither.
 */
static void judge(struct keeper *keeper)
{
	struct outcome *outcome = keeper->outcome;
	bool was_declined = last_dialog_was_declined(keeper);

	outcome->has_failed = true;
	if (keeper->is_stopping)
		return;
	if (WIFSIGNALED(keeper->status)) {
		sprintf(outcome->summary, "Failed: signal %d", WTERMSIG(keeper->status));
		return;
	}

	outcome->exit_code = WEXITSTATUS(keeper->status);
	outcome->has_failed = false;
	if (!outcome->exit_code && was_declined) {
		sprintf(outcome->summary, "Ended");
	} else if (!outcome->exit_code) {
		sprintf(outcome->summary, "Done");
	} else if (outcome->exit_code == 1 && was_declined && !outcome->lengths[STREAM_OUTPUT]) {
		sprintf(outcome->summary, "Cancelled");
	} else {
		sprintf(outcome->summary, "Failed: exit %d", outcome->exit_code);
		outcome->has_failed = true;
	}
}

/* The output is meant for the display. It goes to the log only if no panel is there to show it. */
static void log_action(const struct keeper *keeper, int end_fd)
{
	const char *name = keeper->order->script->name;
	struct pollfd panel = { .fd = end_fd };
	struct text text = { };
	char line[TEXT_SIZE];

	warnx("action %s: %s", name, keeper->outcome->summary);
	if (poll(&panel, 1, 0) <= 0 || !keeper->outcome->lengths[STREAM_OUTPUT])
		return;
	text_add(&text, keeper->streams[STREAM_OUTPUT], keeper->outcome->lengths[STREAM_OUTPUT],
		 TEXT_PLAIN);
	for (size_t i = 0; i < text.count; i++) {
		outcome_spell_line(&text.lines[i], line, sizeof(line));
		if (*line)
			warnx("action %s printed: %s", name, line);
	}
}

/* Another run would only join the one that is stuck. */
static noreturn void refuse_to_join(const struct order *order, int record_fd)
{
	struct outcome *refusal = outcome_refusal(order->script->title, "It hangs",
						  "Look for a dead disk or mount");
	char * const streams[STREAMS] = { [STREAM_ERRORS] = refusal->bytes };

	outcome_write(record_fd, refusal, streams);
	if (order->kind == SCRIPT_ACTION)
		warnx("action %s: %s", order->script->name, refusal->summary);
	_exit(EXIT_SUCCESS);
}

/* For a new child of the panel. @end_fd is the pipe's end for writing. */
void keeper_run(const struct order *order, int end_fd, int record_fd)
{
	struct outcome outcome = { .exit_code = -1, .has_failed = true };
	struct keeper keeper = { .order = order, .outcome = &outcome };

	leave_panel(order, end_fd, record_fd);
	if (strays_are_stuck(order->script->path))
		refuse_to_join(order, record_fd);
	snprintf(outcome.title, sizeof(outcome.title), "%s", order->script->title);
	if (start(&keeper, end_fd)) {
		await_script(&keeper);
		clean_up(&keeper);
		judge(&keeper);
	} else {
		snprintf(outcome.summary, sizeof(outcome.summary), "Failed: %s", strerror(errno));
	}
	unlink(keeper.answers);

	outcome.ended_at_ms = now_ms();
	outcome_write(record_fd, &outcome, keeper.streams);
	if (order->kind == SCRIPT_ACTION)
		log_action(&keeper, end_fd);
	if (outcome.is_stuck) {
		close(end_fd);
		close(STDERR_FILENO);
		strays_end(NEVER);
	}
	_exit(EXIT_SUCCESS);
}
