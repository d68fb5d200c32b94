// SPDX-License-Identifier: GPL-2.0
/*
 * Follows the machine's state, and seldom waits for an answer. We ask systemctl, which for root
 * needs no D-Bus: there is none early in the boot, late in the shutdown or on a minimal system.
 *
 * systemd keeps a link for each running service in one folder, and no boot, shutdown or change of
 * mode leaves that alone. So a machine that is just running is asked only when the folder changes.
 * The first question gives a rough state. Unless that is "running", the list of units tells more.
 */
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/wait.h>
#include <unistd.h>

#include "panel/system.h"
#include "port/port.h"
#include "ui/page.h"

#define RUNNING_UNITS	"/run/systemd/units"
/* Between two questions, however many units come and go */
#define LEAST_PAUSE_MS	1000
#define LONGEST_RETRY_MS 30000
#define CATCH_UP_MS	2000

struct meaning {
	const char *word;
	enum system_state state;
};

static const char * const ask_state[] = { "systemctl", "is-system-running", NULL };
static const char * const ask_units[] = {
	"systemctl", "list-units", "--plain", "--no-legend", "--full", NULL
};

/* In "maintenance", the list of units says which mode it is. */
static const struct meaning rough_states[] = {
	{ "running", SYSTEM_RUNNING },
	{ "degraded", SYSTEM_RUNNING },
	{ "initializing", SYSTEM_STARTING },
	{ "starting", SYSTEM_STARTING },
	{ "maintenance", SYSTEM_RESCUE },
	{ "stopping", SYSTEM_STOPPING },
	{ }
};

/* A boot that has dropped to a shell counts as "starting" for as long as any job is left. */
static const struct meaning repair_targets[] = {
	{ "emergency.target", SYSTEM_EMERGENCY },
	{ "rescue.target", SYSTEM_RESCUE },
	{ }
};

static const struct meaning final_targets[] = {
	{ "reboot.target", SYSTEM_REBOOTING },
	{ "kexec.target", SYSTEM_REBOOTING },
	{ "soft-reboot.target", SYSTEM_REBOOTING },
	{ "poweroff.target", SYSTEM_POWERING_OFF },
	{ "halt.target", SYSTEM_HALTING },
	{ }
};

/* Leaves the @state alone if the @word is not among the @meanings. */
static bool look_up(const struct meaning *meanings, const char *word, enum system_state *state)
{
	for (; meanings->word; meanings++) {
		if (!strcmp(meanings->word, word)) {
			*state = meanings->state;
			return true;
		}
	}
	return false;
}

void system_init(struct system *system)
{
	*system = (struct system){ .changes_fd = -1, .ask_at_ms = NEVER };
	if (access(RUNNING_UNITS, F_OK))
		return;

	system->ask_at_ms = now_ms();
	system->changes_fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	if (inotify_add_watch(system->changes_fd, RUNNING_UNITS, IN_MOVED_TO | IN_DELETE) < 0)
		warnx("cannot watch %s, so a shutdown will not show; raise the limits in %s",
		      RUNNING_UNITS, "/proc/sys/fs/inotify");
}

/* Returns 0 or an errno. The panel blocks SIGTERM, which its child must not inherit. */
static int spawn(pid_t *child, const char * const *argv, int output)
{
	posix_spawn_file_actions_t files;
	posix_spawnattr_t attributes;
	sigset_t none;
	int error;

	posix_spawn_file_actions_init(&files);
	posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);
	posix_spawn_file_actions_addopen(&files, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
	sigemptyset(&none);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setsigmask(&attributes, &none);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);

	error = posix_spawnp(child, argv[0], &files, &attributes, (char **)argv, environ);
	posix_spawnattr_destroy(&attributes);
	posix_spawn_file_actions_destroy(&files);
	return error;
}

static void ask_soon(struct system *system)
{
	system->ask_at_ms = system->asked_at_ms + LEAST_PAUSE_MS;
}

static void ask(struct system *system, const char * const *question)
{
	int ends[2], error;

	system->asked_at_ms = now_ms();
	system->ask_at_ms = NEVER;
	if (pipe2(ends, O_CLOEXEC))
		die("cannot make a pipe: %s; allow more open files", strerror(errno));
	error = spawn(&system->child, question, ends[1]);
	close(ends[1]);
	if (error) {
		/* The machine may be out of processes for a moment. */
		close(ends[0]);
		system->child = 0;
		ask_soon(system);
		return;
	}
	fcntl(ends[0], F_SETFL, O_NONBLOCK);
	system->child_fd = ends[0];
	system->stream = must(open_memstream(&system->answer, &system->answer_size));
}

/* Returns the next word of the @line, and moves that on. */
static const char *take_word(char **line)
{
	char *word = *line;
	char *end = word + strcspn(word, " ");

	*line = end + strspn(end, " ");
	*end = '\0';
	return word;
}

/* A line has: name, load state, active state, substate, the job if there is one, description. */
static void take_unit(struct system *system, char *line)
{
	const char *name = take_word(&line);
	const char *activity, *job = "";
	bool is_changing, is_missing_device;

	take_word(&line);
	activity = take_word(&line);
	take_word(&line);
	if (!strncmp(line, "start ", strlen("start ")) || !strncmp(line, "stop ", strlen("stop ")))
		job = take_word(&line);

	if (system_is_going_down(system))
		look_up(final_targets, name, &system->state);
	else if (strcmp(job, "stop"))
		look_up(repair_targets, name, &system->state);

	is_changing = !strcmp(activity, "activating") || !strcmp(activity, "deactivating");
	is_missing_device = strstr(name, ".device") && !strcmp(job, "start");
	if (*job && (is_changing || is_missing_device) && !*system->awaited)
		snprintf(system->awaited, sizeof(system->awaited), "%s", line);
}

static void take_units(struct system *system, char *lines)
{
	/* Without an answer, what we know is the best that there is. */
	if (!*lines && system->state != SYSTEM_RUNNING)
		return;

	system->state = system->rough_state;
	system->awaited[0] = '\0';
	while (lines)
		take_unit(system, strsep(&lines, "\n"));
}

/* The change that made us ask is used up. The pause grows, since systemctl may never work. */
static void ask_again(struct system *system)
{
	system->retry_ms = 2 * system->retry_ms + LEAST_PAUSE_MS;
	if (system->retry_ms > LONGEST_RETRY_MS)
		system->retry_ms = LONGEST_RETRY_MS;
	system->ask_at_ms = now_ms() + system->retry_ms;
}

static void take_answer(struct system *system, char *answer)
{
	if (system->rough_state != SYSTEM_RUNNING) {
		take_units(system, answer);
		system->rough_state = SYSTEM_RUNNING;
	} else if (look_up(rough_states, strsep(&answer, "\n"), &system->rough_state)) {
		system->retry_ms = 0;
		if (system->rough_state != SYSTEM_RUNNING) {
			ask(system, ask_units);
			return;
		}
		system->state = SYSTEM_RUNNING;
	} else {
		ask_again(system);
	}

	/* A boot may end without any change in the folder. */
	if (system->state != SYSTEM_RUNNING)
		system->ask_at_ms = now_ms() + LEAST_PAUSE_MS;
}

static void read_answer(struct system *system)
{
	char bytes[TEXT_SIZE], *answer;
	ssize_t count;

	while ((count = read(system->child_fd, bytes, sizeof(bytes))) > 0)
		fwrite(bytes, 1, count, system->stream);
	if (count < 0)
		return;

	close(system->child_fd);
	waitpid(system->child, NULL, 0);
	system->child = 0;
	fclose(system->stream);
	answer = must(system->answer);
	take_answer(system, answer);
	free(answer);
}

/* Returns whether there were any. */
static bool drop_changes(struct system *system)
{
	char events[TEXT_SIZE];
	bool found = false;

	while (read(system->changes_fd, events, sizeof(events)) > 0)
		found = true;
	return found;
}

/* While a question is due anyway, further changes need not wake us. */
struct pollfd system_watch(const struct system *system)
{
	struct pollfd watch = { .fd = -1, .events = POLLIN };

	if (system->child)
		watch.fd = system->child_fd;
	else if (system->ask_at_ms == NEVER)
		watch.fd = system->changes_fd;
	return watch;
}

long long system_deadline(const struct system *system)
{
	return system->ask_at_ms;
}

/* Call it when the watch is ready, and at the deadline. */
void system_work(struct system *system)
{
	if (system->child) {
		read_answer(system);
		return;
	}
	if (drop_changes(system) && system->ask_at_ms == NEVER)
		ask_soon(system);
	if (now_ms() >= system->ask_at_ms) {
		system->rough_state = SYSTEM_RUNNING;
		ask(system, ask_state);
	}
}

static void await_answers(struct system *system, long long deadline_ms)
{
	while (system->child) {
		struct pollfd watch = system_watch(system);
		long long left_ms = deadline_ms - now_ms();

		if (left_ms <= 0)
			return;
		poll(&watch, 1, left_ms);
		read_answer(system);
	}
}

/* For a decision that needs the present state. Only this waits, and only if there is news. */
void system_catch_up(struct system *system)
{
	long long deadline_ms = now_ms() + CATCH_UP_MS;

	await_answers(system, deadline_ms);
	if (system->child)
		return;
	if (drop_changes(system) || system->ask_at_ms != NEVER) {
		system->ask_at_ms = now_ms();
		system_work(system);
		await_answers(system, deadline_ms);
	}
}

/*
 * For the final SIGTERM. A quick or a forced shutdown is over before systemctl has answered. By
 * then systemd has become its shutdown program, whose first argument is a word such as "reboot".
 */
void system_take_last_look(struct system *system)
{
	char arguments[VALUE_SIZE] = "", target[2 * VALUE_SIZE];

	if (!machine_is_stopping())
		return;
	if (!system_is_going_down(system))
		system->state = SYSTEM_STOPPING;

	read_text("/proc/1/cmdline", arguments, sizeof(arguments) - 1);
	snprintf(target, sizeof(target), "%s.target", arguments + strlen(arguments) + 1);
	look_up(final_targets, target, &system->state);
}
