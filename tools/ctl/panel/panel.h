/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The front panel. loop.c waits for all that can happen, and decides which view is in front:
 *
 *   actions.c   the menu of actions, for as long as it is open
 *   shared.c    none, while another program writes to the shared screen
 *   notice.c    what the machine is doing, if it is starting, stopping or being repaired
 *   screens.c   otherwise the screens, built in or scripts, which take turns
 *
 * Only the view in front draws, and gets keys. No other file sleeps on a script or on systemd.
 */
#ifndef MTXORBCTL_PANEL_H
#define MTXORBCTL_PANEL_H

#include "panel/builtin.h"
#include "panel/job.h"
#include "panel/scripts.h"
#include "panel/system.h"
#include "ui/page.h"

/* Time changes nothing under the user's eyes for so long after a key. */
#define REST_MS		60000

/* lines.c */
void panel_add_line(struct text *text, const char *line);
bool panel_texts_differ(const struct text *a, const struct text *b);

/* settings.c */
#define TURN_FROM_FILES	-1

struct settings {
	/* From the command line, or TURN_FROM_FILES */
	long long given_turn_ms;
	/* 0 if only keys turn the screens */
	long long turn_ms;
	/* PANEL_DISKS, which may be empty */
	char disks[TEXT_SIZE];
	long long stale_at_ms;
};

bool settings_refresh(struct settings *settings, const struct display *display);

/* rota.c: the screens that there are, in the order of their names */
struct screen {
	char name[NAME_MAX + 1];
	/* BUILTIN_NONE for a script */
	enum builtin_screen builtin;
	const struct script *script;
};

struct rota {
	struct screen *all;
	size_t count;
	struct scripts scripts;
};

void rota_read(struct rota *rota, const struct folders *folders, struct builtin *builtin);
const struct screen *rota_neighbour(const struct rota *rota, const char *name, int direction);
void rota_free(struct rota *rota);

/* screens.c */
struct screens {
	struct page *page;
	const struct folders *folders;
	const struct settings *settings;
	/* NULL if there are only scripts */
	struct builtin *builtin;

	struct viewer viewer;
	struct text text;
	struct job job;
	/* The names of the screen that shows, and of the one that was tried last */
	char shown[NAME_MAX + 1];
	char wanted[NAME_MAX + 1];
	char title[NAME_MAX + 1];
	bool wants_builtin;
	/* False while the page still shows another view */
	bool is_presented;
	/* The last failure that went to the log */
	char logged[PATH_MAX];
	/* Where to go on if the wanted one is empty, and how many more may be */
	int direction;
	size_t tries_left;
	/* When the rows that show came up */
	long long shown_at_ms;
	long long refresh_at_ms;
	long long rest_until_ms;
	long long slow_at_ms;
};

void screens_enter(struct screens *screens, bool by_key);
void screens_leave(struct screens *screens);
void screens_take_key(struct screens *screens, const struct key *key);
void screens_start_readings(struct screens *screens);
void screens_take_readings(struct screens *screens);
long long screens_deadline(const struct screens *screens);
void screens_work(struct screens *screens);

/* actions.c */
enum menu_step { MENU_CLOSED, MENU_CHOOSING, MENU_CONFIRMING, MENU_RUNNING, MENU_TELLING };

struct menu {
	struct system *system;
	struct page *page;
	const struct folders *folders;

	enum menu_step step;
	struct scripts actions;
	const struct script *chosen;
	struct job job;
	/* What shows: one of the three widgets, and its text */
	struct widget *widget;
	struct list list;
	struct question question;
	struct viewer viewer;
	struct text text;
	long long gives_up_at_ms;
};

void menu_open(struct menu *menu);
void menu_close(struct menu *menu);
void menu_take_key(struct menu *menu, const struct key *key);
long long menu_deadline(const struct menu *menu);
void menu_work(struct menu *menu);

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
