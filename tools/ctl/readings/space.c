// SPDX-License-Identifier: GPL-2.0
/*
 * How full each file system is. statvfs() on a dead mount never returns, and if a FUSE server has
 * taken the request, not even SIGKILL ends it. A thread in that state would keep our process from
 * ending, so the asking is done by child processes, the askers:
 *
 * - An asker takes one question after another from a sheet in shared memory, and writes the
 *   answers there. Usually one asker does them all.
 * - If a remote mount hangs, the paths to the mounts beneath it do too. So those are asked only
 *   once it has answered.
 * - When the sheet has not moved for PATIENCE_MS, another asker goes on with the rest.
 * - What has no answer after ANSWER_MS hangs. Its asker is killed, and if that survives, the file
 *   system is not asked again for as long as the asker lives.
 *
 * An asker's name says which file system it is asking, as in "statfs 0:53". So a later run of
 * this program finds one that is stuck, and does not add another.
 */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <sys/wait.h>
#include <unistd.h>

#include "readings/mounts.h"

#define PATIENCE_MS	100
#define ANSWER_MS	3000
/* The limit on the processes of one reading */
#define MOST_ASKERS	32
#define TITLE_START	"statfs "
#define TITLE_SIZE	16
/* It is still stuck from an earlier reading. */
#define EARLIER_ASKER	(-1)

struct asker {
	pid_t pid;
	/* Empty if it is only to be reaped */
	char title[TITLE_SIZE];
};

struct question {
	struct mount *mount;
	char title[TITLE_SIZE];
	/* An earlier one that must have its answer first, or NULL */
	const struct question *after;
	/* The process that has taken it, or EARLIER_ASKER, or 0 */
	atomic_int asker;
	atomic_bool is_answered;
	struct space answer;
};

struct sheet {
	size_t count;
	atomic_bool is_begun;
	atomic_size_t answers;
	struct question questions[];
};

/* As df counts: what is kept for root is not free, and the figure is rounded up. */
static struct space space_of(const struct statvfs *figures, bool is_remote)
{
	uint64_t used = figures->f_blocks - figures->f_bfree, usable = used + figures->f_bavail;
	struct space space = { .state = SPACE_UNKNOWN };

	if (!usable || figures->f_bfree > figures->f_blocks)
		return space;
	space.state = SPACE_KNOWN;
	space.percent = 100 - (int)(100.0 * figures->f_bavail / usable);
	space.free_bytes = (uint64_t)figures->f_bavail * figures->f_frsize;
	/* Servers often make their count of inodes up. */
	if (!is_remote && figures->f_files > figures->f_ffree)
		space.inode_percent = percent_of(figures->f_files - figures->f_ffree,
						 figures->f_files);
	return space;
}

static struct space ask(const struct mount *mount)
{
	struct space space = { .state = SPACE_FAILS };
	struct statvfs figures;
	char folder[PATH_MAX];

	/* The slash refuses a single file, such as a container's /etc/hosts. */
	snprintf(folder, sizeof(folder), "%s/", mount->path);
	if (!statvfs(folder, &figures))
		return space_of(&figures, mount->is_remote);
	if (errno == EACCES || errno == EPERM || errno == ENOENT || errno == ENOTDIR)
		space.state = SPACE_UNKNOWN;
	return space;
}

/* A stuck asker must not hold the display, or the pipe that "status" prints to. */
static void close_all_but(int kept)
{
	dup2(kept, STDIN_FILENO);
	if (!syscall(SYS_close_range, STDOUT_FILENO, ~0U, 0))
		return;
	/* Linux has had that call only since 5.9. */
	for (int fd = sysconf(_SC_OPEN_MAX); fd > STDIN_FILENO; fd--)
		close(fd);
}

static bool is_open(const struct question *question)
{
	return !question->asker && (!question->after || question->after->is_answered);
}

static bool has_open_question(const struct sheet *sheet)
{
	for (size_t i = 0; i < sheet->count; i++)
		if (is_open(&sheet->questions[i]))
			return true;
	return false;
}

/* An answer opens only later questions, so one pass leaves none behind. */
static void ask_open_questions(struct sheet *sheet, pid_t self)
{
	for (size_t i = 0; i < sheet->count; i++) {
		struct question *question = &sheet->questions[i];
		int nobody = 0;

		if (!is_open(question) ||
		    !atomic_compare_exchange_strong(&question->asker, &nobody, self))
			continue;
		sheet->is_begun = true;
		prctl(PR_SET_NAME, question->title);
		question->answer = ask(question->mount);
		question->is_answered = true;
		sheet->answers++;
	}
}

/* The parent learns of its end when @lifeline closes. */
static noreturn void be_an_asker(struct sheet *sheet, int lifeline)
{
	pid_t self = getpid();
	sigset_t blocked;

	prctl(PR_SET_PDEATHSIG, SIGKILL);
	close_all_but(lifeline);
	signal(SIGTERM, SIG_DFL);
	sigfillset(&blocked);
	sigdelset(&blocked, SIGTERM);
	sigprocmask(SIG_SETMASK, &blocked, NULL);

	ask_open_questions(sheet, self);
	_exit(EXIT_SUCCESS);
}

static bool read_title(pid_t pid, char *title)
{
	char path[VALUE_SIZE];

	snprintf(path, sizeof(path), "/proc/%d/comm", pid);
	return read_text(path, title, TITLE_SIZE) > 0;
}

/* One that has ended keeps its name until somebody reaps it. */
static bool is_still_asking(const struct asker *asker)
{
	char path[VALUE_SIZE], line[VALUE_SIZE], start[VALUE_SIZE];

	snprintf(path, sizeof(path), "/proc/%d/stat", asker->pid);
	snprintf(start, sizeof(start), "%d (%s) ", asker->pid, asker->title);
	read_text(path, line, sizeof(line));
	return starts_with(line, start) && line[strlen(start)] != 'Z';
}

/* Anybody can give a process such a name, so only root's and our own user's count. */
static void find_others(struct askers *askers)
{
	DIR *processes = opendir("/proc");
	struct dirent *entry;

	if (!processes)
		return;
	while ((entry = readdir(processes))) {
		struct asker asker = { .pid = atoi(entry->d_name) };
		struct stat folder;

		if (!asker.pid || !read_title(asker.pid, asker.title) ||
		    !starts_with(asker.title, TITLE_START))
			continue;
		if (fstatat(dirfd(processes), entry->d_name, &folder, 0) ||
		    (folder.st_uid && folder.st_uid != geteuid()))
			continue;
		list_append(&askers->all, &asker, sizeof(asker));
	}
	closedir(processes);
}

static void forget_ended(struct askers *askers)
{
	struct asker *asker, *kept = askers->all.items;
	size_t count = 0;

	list_for_each(asker, &askers->all) {
		pid_t reaped = waitpid(asker->pid, NULL, WNOHANG);
		bool is_our_living_child = !reaped;

		if (is_our_living_child || (reaped < 0 && is_still_asking(asker)))
			kept[count++] = *asker;
	}
	askers->all.count = count;
}

/* Another run's asker may only be slow, so it gets the time that ours would. */
static void wait_for_others(struct askers *askers)
{
	long long deadline_ms = now_ms() + ANSWER_MS;

	find_others(askers);
	while (askers->all.count && now_ms() < deadline_ms) {
		usleep(PATIENCE_MS * 1000);
		forget_ended(askers);
	}
}

static void make_title(char *title, const struct mount *mount)
{
	char whole[VALUE_SIZE];

	snprintf(whole, sizeof(whole), TITLE_START "%u:%u", major(mount->device),
		 minor(mount->device));
	copy_string(title, TITLE_SIZE, whole);
}

static bool is_being_asked(const struct askers *askers, const char *title)
{
	const struct asker *asker;

	list_for_each(asker, &askers->all)
		if (!strcmp(asker->title, title))
			return true;
	return false;
}

/* The local ones come first, so that no number of dead servers can crowd them out. */
static int compare_mounts(const void *a, const void *b)
{
	const struct mount *first = *(struct mount * const *)a;
	const struct mount *second = *(struct mount * const *)b;

	if (first->gate < second->gate)
		return -1;
	if (first->gate > second->gate)
		return 1;
	return strcmp(first->path, second->path);
}

static bool lies_beneath(const struct question *question, const struct question *other)
{
	return is_within(question->mount->path, other->mount->path, strlen(other->mount->path));
}

/*
 * Of those behind one gate, a question waits for the nearest mount above its own. If the gate is
 * not on the sheet, the answer to the @first of them shows that it lets us through.
 */
static const struct question *find_awaited(const struct question *first,
					   const struct question *question)
{
	if (!question->mount->gate || question == first)
		return NULL;
	for (const struct question *other = question - 1; other > first; other--)
		if (lies_beneath(question, other))
			return other;
	return first;
}

static void write_questions(struct sheet *sheet, const struct askers *askers, struct list *mounts)
{
	struct mount *mount, **each;
	struct list sorted = { };
	const struct question *first = sheet->questions;

	list_for_each(mount, mounts)
		if (mount->path)
			list_append(&sorted, &mount, sizeof(mount));
	list_sort(&sorted, sizeof(mount), compare_mounts);

	list_for_each(each, &sorted) {
		struct question *question = &sheet->questions[sheet->count];

		question->mount = *each;
		if (question->mount->gate != first->mount->gate)
			first = question;
		question->after = find_awaited(first, question);
		make_title(question->title, question->mount);
		if (is_being_asked(askers, question->title))
			question->asker = EARLIER_ASKER;
		sheet->count++;
	}
	free(sorted.items);
}

struct round {
	struct sheet *sheet;
	/* An entry's file is -1 once its asker has ended. */
	struct pollfd lifelines[MOST_ASKERS];
	pid_t pids[MOST_ASKERS];
	size_t tries;
	size_t started;
	size_t running;
};

static void start_asker(struct round *round)
{
	int ends[2];
	pid_t pid;

	round->tries++;
	if (pipe2(ends, O_CLOEXEC))
		return;
	pid = fork();
	if (!pid)
		be_an_asker(round->sheet, ends[1]);
	close(ends[1]);
	if (pid < 0) {
		close(ends[0]);
		return;
	}
	round->lifelines[round->started] = (struct pollfd){ .fd = ends[0], .events = POLLIN };
	round->pids[round->started] = pid;
	round->started++;
	round->running++;
}

static void reap_askers(struct round *round, int timeout_ms)
{
	poll(round->lifelines, round->started, timeout_ms);
	for (size_t i = 0; i < round->started; i++) {
		if (!round->lifelines[i].revents)
			continue;
		close(round->lifelines[i].fd);
		round->lifelines[i].fd = -1;
		waitpid(round->pids[i], NULL, 0);
		round->running--;
	}
}

/* It lasts until all askers have ended, or until nothing has moved for ANSWER_MS. */
static void run_round(struct round *round)
{
	struct sheet *sheet = round->sheet;

	start_asker(round);
	while (round->running) {
		size_t answers = sheet->answers, running = round->running;
		bool can_add_asker = has_open_question(sheet) && round->tries < MOST_ASKERS;

		if (can_add_asker)
			reap_askers(round, PATIENCE_MS);
		else
			reap_askers(round, ANSWER_MS);
		/* On a busy machine, the first asker may not even have begun. */
		if (sheet->answers != answers || round->running != running || !sheet->is_begun)
			continue;
		if (!can_add_asker)
			return;
		if (has_open_question(sheet))
			start_asker(round);
	}
}

static void give_up_on_askers(struct round *round, struct askers *askers)
{
	for (size_t i = 0; i < round->started; i++) {
		struct asker *asker;

		if (round->lifelines[i].fd < 0)
			continue;
		close(round->lifelines[i].fd);
		kill(round->pids[i], SIGKILL);
		asker = list_add(&askers->all, sizeof(*asker));
		asker->pid = round->pids[i];
		for (size_t j = 0; j < round->sheet->count; j++) {
			struct question *question = &round->sheet->questions[j];

			if (question->asker == asker->pid && !question->is_answered)
				COPY(asker->title, question->title);
		}
	}
}

/* The mount above it then says that it hangs, which is enough. */
static bool is_beneath_a_hang(const struct question *question)
{
	for (const struct question *above = question->after; above; above = above->after)
		if (above->asker && !above->is_answered && lies_beneath(question, above))
			return true;
	return false;
}

static void take_answers(const struct sheet *sheet)
{
	for (size_t i = 0; i < sheet->count; i++) {
		const struct question *question = &sheet->questions[i];

		if (question->is_answered)
			question->mount->disk.space = question->answer;
		else if (question->asker)
			question->mount->disk.space = (struct space){ .state = SPACE_HANGS };
		else if (is_beneath_a_hang(question))
			question->mount->disk.space = (struct space){ .state = SPACE_UNKNOWN };
		else
			question->mount->disk.space = (struct space){ .state = SPACE_UNREAD };
	}
}

/* Sets the space of each of the @mounts. */
void space_measure(struct askers *askers, struct list *mounts)
{
	size_t size = sizeof(struct sheet) + (mounts->count + 1) * sizeof(struct question);
	struct round round = { };

	forget_ended(askers);
	if (!askers->has_looked_for_others)
		wait_for_others(askers);
	askers->has_looked_for_others = true;

	round.sheet = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (round.sheet == MAP_FAILED)
		must(NULL);
	write_questions(round.sheet, askers, mounts);
	if (has_open_question(round.sheet))
		run_round(&round);
	give_up_on_askers(&round, askers);
	take_answers(round.sheet);
	munmap(round.sheet, size);
}
