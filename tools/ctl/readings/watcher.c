// SPDX-License-Identifier: GPL-2.0
/*
 * A reading that can block gets a thread, which ends with it. The thread and the watcher share
 * only an errand. From the thread's start until it sets @is_done, all of that is the thread's, and
 * otherwise it is the watcher's. Whichever of the two lets go last frees it, so the watcher can be
 * freed while a reading hangs.
 */
#include <fcntl.h>
#include <malloc.h>
#include <pthread.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "readings/watcher.h"

#define STACK_SIZE	(256 * 1024)
#define OVERDUE_MS	60000
/*
 * Containers that come and go keep the kernel announcing changes. So after a reading we rest for
 * a multiple of the time that it cost, before we heed the next announcement.
 */
#define REST_FACTOR	2000
#define LONGEST_REST_MS	10000

struct errand {
	const struct source *source;
	void *state;
	/* An eventfd, which tells the watcher's owner that a reading is there */
	int doorbell;
	bool has_changed;
	void *reading;
	/* The processor's time that it took */
	long long cost_us;
	atomic_bool is_done;
	atomic_int holders;
};

static void let_go(struct errand *errand)
{
	if (atomic_fetch_sub(&errand->holders, 1) > 1)
		return;
	errand->source->free(errand->reading);
	if (errand->source->forget)
		errand->source->forget(errand->state);
	close(errand->doorbell);
	free(errand->state);
	free(errand);
}

/* glibc would give each thread a heap of its own, and keep the most that each has ever used. */
static void share_one_heap(void)
{
#ifdef __GLIBC__
	mallopt(M_ARENA_MAX, 1);
#endif
}

static void return_free_memory(void)
{
#ifdef __GLIBC__
	malloc_trim(0);
#endif
}

static void take_reading(struct errand *errand)
{
	if (errand->has_changed && errand->source->prepare)
		errand->source->prepare(errand->state);
	errand->reading = errand->source->read(errand->state);
}

static void *run_errand(void *opaque)
{
	struct errand *errand = opaque;
	struct timespec cost;

	take_reading(errand);
	/* The tables of mounts and of interfaces take far more room than what is kept of them. */
	if (errand->has_changed)
		return_free_memory();
	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &cost);
	errand->cost_us = cost.tv_sec * 1000000LL + cost.tv_nsec / 1000;
	errand->is_done = true;
	eventfd_write(errand->doorbell, 1);
	let_go(errand);
	return NULL;
}

/* Signals are for the caller's thread, so the new one starts with all of them blocked. */
static bool start_thread(struct errand *errand)
{
	pthread_attr_t attributes;
	sigset_t all, before;
	pthread_t thread;
	int error;

	pthread_attr_init(&attributes);
	pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	errand->holders++;
	error = pthread_create(&thread, &attributes, run_errand, errand);
	if (error)
		errand->holders--;
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	pthread_attr_destroy(&attributes);
	return !error;
}

/* Returns the source's state, which the caller may prepare before the first reading. */
void *watcher_init(struct watcher *watcher, const struct source *source, int doorbell)
{
	struct errand *errand = must(calloc(1, sizeof(*errand)));

	share_one_heap();
	errand->source = source;
	errand->state = must(calloc(1, source->state_size + 1));
	errand->doorbell = fcntl(doorbell, F_DUPFD_CLOEXEC, 0);
	errand->holders = 1;
	*watcher = (struct watcher){
		.source = source,
		.errand = errand,
		.announcements = -1,
		.has_changed = true,
	};
	if (source->listen)
		watcher->announcements = source->listen();
	return errand->state;
}

/* Takes a reading that has arrived, and returns whether one has. */
bool watcher_collect(struct watcher *watcher)
{
	struct errand *errand = watcher->errand;
	bool has_failed;

	if (!errand->is_done)
		return false;
	/* The announcement is used up, so the old reading would stay until the next one. */
	has_failed = !errand->reading && watcher->source->listen;
	if (has_failed)
		watcher->has_changed = true;
	if (errand->reading || has_failed) {
		watcher->source->free(watcher->reading);
		watcher->reading = errand->reading;
	}
	errand->reading = NULL;
	errand->is_done = false;
	watcher->is_busy = false;
	watcher->is_overdue = has_failed;
	watcher->has_answered = true;
	return true;
}

static bool is_due(struct watcher *watcher, long long age_ms, long long period_ms)
{
	long long rest_ms = watcher->errand->cost_us * REST_FACTOR / 1000;

	if (watcher->announcements >= 0 && watcher->source->has_changed(watcher->announcements))
		watcher->has_changed = true;
	if (!watcher->has_answered || age_ms >= period_ms)
		return true;
	if (rest_ms > LONGEST_REST_MS)
		rest_ms = LONGEST_REST_MS;
	return watcher->has_changed && age_ms >= rest_ms;
}

/*
 * Starts a reading if the last is @period_ms old, or if the kernel has announced a change.
 * Returns whether the watcher's reading is another already.
 */
bool watcher_advance(struct watcher *watcher, long long now, long long period_ms)
{
	struct errand *errand = watcher->errand;
	long long age_ms = now - watcher->started_ms;

	if (watcher->is_busy) {
		if (age_ms < OVERDUE_MS || watcher->is_overdue)
			return false;
		watcher->is_overdue = true;
		watcher->source->free(watcher->reading);
		watcher->reading = NULL;
		return true;
	}
	if (!is_due(watcher, age_ms, period_ms))
		return false;

	errand->has_changed = watcher->has_changed;
	/* If the announcements cannot be had, anything may have changed. */
	if (watcher->source->listen && watcher->announcements < 0)
		errand->has_changed = true;
	if (watcher->source->is_quick && watcher->has_answered) {
		take_reading(errand);
		errand->is_done = true;
	} else if (!start_thread(errand)) {
		return false;
	}
	watcher->is_busy = true;
	watcher->has_changed = false;
	watcher->started_ms = now;
	return watcher_collect(watcher);
}

void watcher_free(struct watcher *watcher)
{
	watcher->source->free(watcher->reading);
	if (watcher->announcements >= 0)
		close(watcher->announcements);
	let_go(watcher->errand);
}
