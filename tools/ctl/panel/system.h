/* SPDX-License-Identifier: GPL-2.0 */
/* What systemd is doing with the machine. Without systemd, it is always running. */
#ifndef MTXORBCTL_SYSTEM_H
#define MTXORBCTL_SYSTEM_H

#include <poll.h>
#include <stdio.h>

#include "lib/lib.h"

enum system_state {
	SYSTEM_RUNNING,
	SYSTEM_STARTING,
	SYSTEM_EMERGENCY,
	SYSTEM_RESCUE,
	/* From here on, the machine is going down. With the first, we do not know how. */
	SYSTEM_STOPPING,
	SYSTEM_REBOOTING,
	SYSTEM_POWERING_OFF,
	SYSTEM_HALTING,
};

struct system {
	enum system_state state;
	/* The description of a unit that holds the start or the stop up, or nothing */
	char awaited[VALUE_SIZE];

	/* The rest is system.c's. */
	int changes_fd;
	long long asked_at_ms;
	long long ask_at_ms;
	/* The pause after the last question, if that got no answer; or 0 */
	long long retry_ms;
	/* The systemctl that runs, or 0, and what it has printed so far */
	pid_t child;
	int child_fd;
	FILE *stream;
	char *answer;
	size_t answer_size;
	/* What the first question gave, while the second is asked */
	enum system_state rough_state;
};

static inline bool system_is_going_down(const struct system *system)
{
	return system->state >= SYSTEM_STOPPING;
}

void system_init(struct system *system);
struct pollfd system_watch(const struct system *system);
long long system_deadline(const struct system *system);
void system_work(struct system *system);
void system_catch_up(struct system *system);
void system_take_last_look(struct system *system);

#endif /* MTXORBCTL_SYSTEM_H */
