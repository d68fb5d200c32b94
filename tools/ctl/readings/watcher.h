/* SPDX-License-Identifier: GPL-2.0 */
/* Keeps a source's last reading, and fetches the next without making the caller wait. */
#ifndef MTXORBCTL_WATCHER_H
#define MTXORBCTL_WATCHER_H

#include "readings/readings.h"

struct errand;

struct watcher {
	const struct source *source;
	/* NULL until there is one */
	void *reading;
	/* The source has answered at least once, even if it had no reading to give. */
	bool has_answered;
	/* It has been at one reading for so long that the last was thrown away. */
	bool is_overdue;

	/* The rest is private. */
	struct errand *errand;
	bool is_busy;
	long long started_ms;
	int announcements;
	bool has_changed;
};

void *watcher_init(struct watcher *watcher, const struct source *source, int doorbell);
bool watcher_advance(struct watcher *watcher, long long now, long long period_ms);
bool watcher_collect(struct watcher *watcher);
void watcher_free(struct watcher *watcher);

#endif /* MTXORBCTL_WATCHER_H */
