/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The panel's own screens, and the machine's health. Call all of this from one thread.
 *
 * Only builtin_settle() waits. Readings that can block run in short-lived threads, which take no
 * signals, and in child processes, which those threads reap. A child that asks a dead FUSE mount
 * cannot be killed. It holds none of the caller's files, but it stays in the control group, so a
 * unit must not wait for that to empty.
 */
#ifndef MTXORBCTL_BUILTIN_H
#define MTXORBCTL_BUILTIN_H

#include <stdbool.h>
#include <stddef.h>

#include "lib/text.h"

/* In the order of their names */
enum builtin_screen {
	BUILTIN_NONE = -1,
	BUILTIN_OVERVIEW,
	BUILTIN_HOST,
	BUILTIN_LOAD,
	BUILTIN_NETWORK,
	BUILTIN_DISKS,
	BUILTIN_ARRAYS,
	BUILTIN_SENSORS,
	BUILTIN_UNITS,
	BUILTIN_UPTIME,
	BUILTIN_SCREENS
};

enum builtin_use {
	BUILTIN_USED,
	/* The owner's script shows in its place. Its problems are still watched. */
	BUILTIN_REPLACED,
	/* It has no problems, and no part in the overview. */
	BUILTIN_HIDDEN,
};

/* These are also the exit statuses of a monitoring plug-in. */
enum health { HEALTH_OK, HEALTH_WARNING, HEALTH_CRITICAL };

#define PROBLEM_SIZE	320

struct problem {
	enum health level;
	/* BUILTIN_NONE if it does not come of a reading */
	enum builtin_screen screen;
	/* It stays the same for as long as the problem lasts, as in "full:/srv". */
	char id[PROBLEM_SIZE];
	/* One line of UTF-8, as in "tank is 91% full" */
	char text[PROBLEM_SIZE];
	/* It grows as an array that is critical already gets worse still. */
	unsigned int losses;
};

struct builtin;

/* As in "00-overview" */
const char *builtin_name(enum builtin_screen screen);
/* Takes a whole name, and returns BUILTIN_NONE for any other. */
enum builtin_screen builtin_find(const char *name);

/* @disks is the value of PANEL_DISKS, or NULL. Nothing is read before builtin_work(). */
struct builtin *builtin_create(const char *disks);
/* It does not wait for a reading that is under way. */
void builtin_destroy(struct builtin *builtin);

/* Every screen starts as BUILTIN_USED. To say the same again costs nothing. */
void builtin_set_use(struct builtin *builtin, enum builtin_screen screen, enum builtin_use use);
/* What that screen shows is read more often. It starts as BUILTIN_NONE. */
void builtin_set_showing(struct builtin *builtin, enum builtin_screen screen);
/* These count among its problems too, in place of those of the last such call. */
void builtin_set_others(struct builtin *builtin, const struct problem *others, size_t count);
/* For a graphic module, screens have titles, and drawn cells for their bars and graphs. */
void builtin_set_graphic(struct builtin *builtin, bool is_graphic);

/*
 * Poll this for POLLIN, and then call builtin_work(). It includes a timer, which fires at once
 * and then every two seconds, so the caller needs none to keep a screen fresh.
 */
int builtin_fd(const struct builtin *builtin);
/* Returns true if the problems, or the screen that is showing, may have changed. */
bool builtin_work(struct builtin *builtin);
/* Whether each source has been read once. Until then, the overview does not say "OK". */
bool builtin_is_settled(const struct builtin *builtin);
/* Works until that is so, or for @timeout_ms, and returns whether it is. */
bool builtin_settle(struct builtin *builtin, int timeout_ms);

/*
 * Adds the screen's lines to an empty @text, from the last readings and with no I/O. It adds none
 * if the screen has nothing to say. More lines than @rows are to be scrolled, and leave the last
 * column to the signs for that. A line that is longer than @columns is to move sideways.
 */
void builtin_render(const struct builtin *builtin, enum builtin_screen screen,
		    unsigned int columns, unsigned int rows, struct text *text);

/* Returns their number. The worst come first. They last until the next call that is not const. */
size_t builtin_problems(const struct builtin *builtin, const struct problem **problems);

#endif /* MTXORBCTL_BUILTIN_H */
