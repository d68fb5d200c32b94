/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The front panel. loop.c waits for all that can happen, and decides which view is in front:
 *
 *   actions.c       the menu of actions, for as long as it is open
 *   trouble_view.c  a new alert, for a minute
 *   shared.c        none, while another program writes to the shared screen
 *   notice.c        what the machine is doing, if it is starting, stopping or being repaired
 *   trouble_view.c  the alerts and problems that wait, when they are new or have their turn
 *   screens.c       otherwise the screens, built in or scripts, which take turns
 *
 * Only the view in front draws, and gets keys. No other file sleeps on a script or on systemd.
 */
#ifndef MTXORBCTL_PANEL_H
#define MTXORBCTL_PANEL_H

#include "panel/system.h"
#include "ui/page.h"

/* Time changes nothing under the user's eyes for so long after a key. */
#define REST_MS		60000

/* lines.c */
void panel_add_line(struct text *text, const char *line);
bool panel_texts_differ(const struct text *a, const struct text *b);

/* settings.c */
#define TURN_FROM_FILES	-1

enum led_color { LED_GREEN, LED_RED, LED_COLORS };

struct settings {
	/* From the command line, or TURN_FROM_FILES */
	long long given_turn_ms;
	/* 0 if only keys turn the screens */
	long long turn_ms;
	/* PANEL_DISKS, which may be empty */
	char disks[TEXT_SIZE];
	/* PANEL_DIM, or else the highest brightness that there is */
	int dim;
	/* By PANEL_NIGHT */
	bool is_night;
	/* The files have a line for that half of the top LED. */
	bool sets_led[LED_COLORS];
	long long stale_at_ms;
};

bool settings_refresh(struct settings *settings, const struct display *display);

/* notice.c */
struct state_notice {
	struct page *page;
	const struct system *system;

	/* The state that the times below are for */
	enum system_state state;
	long long due_at_ms;
	long long ends_at_ms;
	struct viewer viewer;
	struct text text;
};

bool state_notice_is_due(struct state_notice *notice);
void state_notice_put_off(struct state_notice *notice);
long long state_notice_deadline(const struct state_notice *notice);
void state_notice_enter(struct state_notice *notice);
void state_notice_work(struct state_notice *notice);
void state_notice_leave_behind(const struct state_notice *notice);

/* shared.c */
struct shared {
	const struct display *display;
	int fd;
	/* 0 unless a program has written lately */
	long long in_use_until_ms;
};

void shared_init(struct shared *shared, const struct display *display);
struct pollfd shared_watch(const struct shared *shared);
long long shared_deadline(const struct shared *shared);
void shared_work(struct shared *shared);

/* loop.c */
noreturn void panel_run(const char *display, const char *only_folder, long long turn_ms);

#endif /* MTXORBCTL_PANEL_H */
