// SPDX-License-Identifier: GPL-2.0
/*
 * The ZFS pools. The kernel gives their states for next to nothing. How full they are, and how far
 * a resilver has come, only zpool can say, and that is a large program. So it runs when a state
 * changes, and otherwise seldom.
 */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "readings/readings.h"

#define KSTATS		"/proc/spl/kstat/zfs"
#define ANSWER_MS	8000
#define WELL_MS		120000
#define UNWELL_MS	60000
#define RETRY_MS	10000

struct pools_state {
	/* What zpool said last, and when to ask again */
	struct list pools;
	long long due_ms;
	/* What the kernel said at that time */
	struct list kernels;
	/* A zpool that was killed, and has not ended yet */
	pid_t stuck;
	bool hangs;
	bool lacks_zpool;
};

static enum array_state state_of(const char *health)
{
	if (!strcmp(health, "ONLINE"))
		return ARRAY_WELL;
	if (!strcmp(health, "DEGRADED"))
		return ARRAY_DEGRADED;
	return ARRAY_FAILED;
}

static struct array *find_pool(const struct list *pools, const char *name)
{
	struct array *pool;

	list_for_each(pool, pools)
		if (!strcmp(pool->name, name))
			return pool;
	return NULL;
}

static struct array *add_pool(struct list *pools, const char *name, const char *health)
{
	struct array *pool = list_add(pools, sizeof(*pool));

	COPY(pool->name, name);
	COPY(pool->kind, "zfs");
	pool->state = state_of(health);
	pool->space.state = SPACE_UNKNOWN;
	return pool;
}

static void read_kernels_states(struct list *pools)
{
	glob_t files = { };

	glob(KSTATS "/*/state", 0, NULL, &files);
	for (size_t i = 0; i < files.gl_pathc; i++) {
		char *path = files.gl_pathv[i], health[NAME_SIZE];

		/* The last is the state of a pool that is being imported or exported. */
		if (read_text(path, health, sizeof(health)) <= 0 ||
		    !strcmp(health, "TRANSITIONING"))
			continue;
		*strrchr(path, '/') = '\0';
		/* The kernel's own passing pools have names such as "$import". */
		if (*last_part(path) != '$')
			add_pool(pools, last_part(path), health);
	}
	globfree(&files);
}

static pid_t start_zpool(struct pools_state *state, const char * const *argv, int output)
{
	static const char * const environment[] = { "LC_ALL=C", NULL };
	posix_spawn_file_actions_t files;
	posix_spawnattr_t attributes;
	sigset_t no_signals;
	pid_t pid;
	int error;

	sigemptyset(&no_signals);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setsigmask(&attributes, &no_signals);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
	posix_spawn_file_actions_init(&files);
	posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);
	posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
	posix_spawn_file_actions_addopen(&files, STDERR_FILENO, "/dev/null", O_WRONLY, 0);

	error = posix_spawnp(&pid, "zpool", &files, &attributes, (char **)argv,
			     (char **)environment);
	/* Any user may run it, but only root has its folder in PATH. */
	if (error == ENOENT)
		error = posix_spawn(&pid, "/sbin/zpool", &files, &attributes, (char **)argv,
				    (char **)environment);
	posix_spawn_file_actions_destroy(&files);
	posix_spawnattr_destroy(&attributes);
	state->lacks_zpool = error == ENOENT;
	if (error)
		return 0;
	return pid;
}

/* Returns what it printed, which the caller frees, or NULL. */
static char *run_zpool(struct pools_state *state, const char * const *argv)
{
	char *output = NULL;
	int ends[2];
	pid_t pid;

	if (state->stuck && !waitpid(state->stuck, NULL, WNOHANG))
		return NULL;
	state->stuck = 0;
	if (pipe2(ends, O_CLOEXEC))
		return NULL;
	pid = start_zpool(state, argv, ends[1]);
	close(ends[1]);
	if (pid)
		output = read_until_end(ends[0], now_ms() + ANSWER_MS);
	close(ends[0]);

	state->hangs = pid && !output;
	if (state->hangs) {
		kill(pid, SIGKILL);
		state->stuck = pid;
	} else if (pid) {
		waitpid(pid, NULL, 0);
	}
	return output;
}

/* Tabs part the fields, since a name may have blanks. A pool that is lost has "-" for a figure. */
static void take_listed(struct list *pools, char *line)
{
	const char *name = strsep(&line, "\t");
	const char *health = strsep(&line, "\t");
	unsigned long long free_bytes;
	struct array *pool;

	if (!line)
		return;
	pool = add_pool(pools, name, health);
	if (sscanf(line, "%d %llu", &pool->space.percent, &free_bytes) != 2)
		return;
	pool->space.state = SPACE_KNOWN;
	pool->space.free_bytes = free_bytes;
}

/* The progress is on a line such as "1.20G resilvered, 12.34% done, 01:02:03 to go". */
static void read_progress(struct pools_state *state, struct array *pool)
{
	const char * const argv[] = { "zpool", "status", pool->name, NULL };
	char *output = run_zpool(state, argv);
	const char *figure;

	if (!output)
		return;
	figure = strstr(output, "% done");
	if (figure && strstr(output, "in progress")) {
		while (figure > output && strchr("0123456789.", figure[-1]))
			figure--;
		pool->task_percent = atoi(figure);
		COPY(pool->task, "rebuild");
		if (strstr(output, "scrub in progress"))
			COPY(pool->task, "scrub");
	}
	free(output);
}

/* On a pool that has lost its disks, zpool can get stuck for good. One such is enough. */
static bool is_another_stuck(const struct list *kernels)
{
	bool has_failed_pool = false, is_stuck = false;
	const struct array *pool;
	glob_t files = { };

	list_for_each(pool, kernels)
		if (pool->state == ARRAY_FAILED)
			has_failed_pool = true;
	if (!has_failed_pool)
		return false;

	glob("/proc/[0-9]*/stat", GLOB_NOSORT, NULL, &files);
	for (size_t i = 0; i < files.gl_pathc && !is_stuck; i++) {
		char line[VALUE_SIZE];

		read_text(files.gl_pathv[i], line, sizeof(line));
		is_stuck = strstr(line, " (zpool) D ");
	}
	globfree(&files);
	return is_stuck;
}

/* What to say of a pool that the kernel lists, and zpool does not */
static enum space_state state_of_unlisted(const struct pools_state *state)
{
	if (state->hangs)
		return SPACE_HANGS;
	/* A container sees its host's pools, and is not meant to ask for them. */
	if (state->lacks_zpool || access("/dev/zfs", F_OK))
		return SPACE_UNKNOWN;
	return SPACE_UNREAD;
}

static void ask_zpool(struct pools_state *state, const struct list *kernels)
{
	static const char * const argv[] = {
		"zpool", "list", "-Hp", "-o", "name,health,capacity,free", NULL
	};
	char *output = NULL, *rest;
	struct array *pool;

	if (is_another_stuck(kernels))
		state->hangs = true;
	else
		output = run_zpool(state, argv);
	rest = output;
	state->pools.count = 0;
	while (rest)
		take_listed(&state->pools, strsep(&rest, "\n"));
	free(output);

	state->due_ms = now_ms() + WELL_MS;
	list_for_each(pool, &state->pools) {
		/* With OpenZFS 2.4, asking for the progress can wake the disks of an idle pool. */
		if (pool->state != ARRAY_DEGRADED)
			continue;
		read_progress(state, pool);
		if (*pool->task)
			state->due_ms = now_ms() + UNWELL_MS;
	}
	list_for_each(pool, kernels)
		if (!find_pool(&state->pools, pool->name) &&
		    state_of_unlisted(state) == SPACE_UNREAD)
			state->due_ms = now_ms() + RETRY_MS;
}

static bool are_the_same(const struct list *pools, const struct list *others)
{
	const struct array *pool;

	list_for_each(pool, pools) {
		const struct array *other = find_pool(others, pool->name);

		if (!other || other->state != pool->state)
			return false;
	}
	return pools->count == others->count;
}

static void *read_pools(void *opaque)
{
	struct pools_state *state = opaque;
	struct list *pools = list_new(), kernels = { };
	const struct array *pool;

	/* Without the module there are no pools, and zpool would load it. */
	if (access(KSTATS, F_OK))
		return pools;
	read_kernels_states(&kernels);
	if (now_ms() >= state->due_ms || !are_the_same(&kernels, &state->kernels))
		ask_zpool(state, &kernels);
	free(state->kernels.items);
	state->kernels = kernels;

	list_for_each(pool, &state->pools)
		list_append(pools, pool, sizeof(*pool));
	list_for_each(pool, &kernels) {
		struct array *listed = find_pool(pools, pool->name);

		if (!listed) {
			listed = list_add(pools, sizeof(*pool));
			*listed = *pool;
			listed->space.state = state_of_unlisted(state);
		}
		listed->state = pool->state;
	}
	return pools;
}

static void forget_pools(void *opaque)
{
	struct pools_state *state = opaque;

	free(state->pools.items);
	free(state->kernels.items);
}

const struct source pools_source = {
	.name = "the pools",
	.state_size = sizeof(struct pools_state),
	.read = read_pools,
	.free = list_free,
	.forget = forget_pools,
};
