// SPDX-License-Identifier: GPL-2.0
/*
 * The panel's one event loop. Each round sleeps until a key, a file or a deadline, lets the
 * sources take their news, brings the right view to the front, and lets that view work.
 */
#include <assert.h>
#include <errno.h>
#include <string.h>
#include <sys/signalfd.h>

#include "panel/actions.h"
#include "panel/panel.h"
#include "panel/screens.h"

enum view { VIEW_NONE, VIEW_MENU, VIEW_NOTICE, VIEW_SCREENS };

enum watch {
	WATCH_END,
	WATCH_SHARED,
	WATCH_SYSTEM,
	WATCH_READINGS,
	/* The scripts that the view in front runs */
	WATCH_SCRIPTS,
	WATCHES
};

static_assert(WATCHES <= PAGE_WATCHES, "page_wait() must have room for all of them");

struct panel {
	struct page page;
	struct folders folders;
	struct settings settings;
	bool has_builtin;

	/* The sources of news, beside the readings, which the screens hold */
	int end_fd;
	struct shared shared;
	struct system system;

	enum view front;
	struct menu menu;
	struct state_notice notice;
	struct screens screens;
};

static sigset_t end_signal(void)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGTERM);
	return signals;
}

static void watch_for_end(struct panel *panel)
{
	sigset_t signals = end_signal();

	sigprocmask(SIG_BLOCK, &signals, NULL);
	panel->end_fd = signalfd(-1, &signals, SFD_CLOEXEC);
	if (panel->end_fd < 0)
		die("cannot watch for signals: %s; allow more open files", strerror(errno));
}

/* Another program's last words stay, if they are fresh. The waiting signal then ends us. */
static noreturn void end(struct panel *panel)
{
	sigset_t signals = end_signal();

	system_take_last_look(&panel->system);
	if (system_is_going_down(&panel->system) && !panel->shared.in_use_until_ms)
		state_notice_leave_behind(&panel->notice);
	sigprocmask(SIG_UNBLOCK, &signals, NULL);
	exit(EXIT_SUCCESS);
}

static void follow_settings(struct panel *panel)
{
	bool has_other_disks = settings_refresh(&panel->settings, &panel->page.display);

	if (panel->has_builtin && (has_other_disks || !panel->screens.builtin))
		screens_start_readings(&panel->screens);
}

static enum view choose_view(struct panel *panel)
{
	bool has_notice = state_notice_is_due(&panel->notice);

	/* After the action "Power off", the news is not that it is done. */
	if (system_is_going_down(&panel->system) && panel->menu.step != MENU_RUNNING)
		menu_close(&panel->menu);

	if (panel->menu.step != MENU_CLOSED)
		return VIEW_MENU;
	if (panel->shared.in_use_until_ms)
		return VIEW_NONE;
	if (has_notice)
		return VIEW_NOTICE;
	return VIEW_SCREENS;
}

/* The menu has presented itself by the time that it is chosen. */
static void bring_to_front(struct panel *panel, enum view view, bool by_key)
{
	if (view == panel->front)
		return;

	if (panel->front == VIEW_SCREENS)
		screens_leave(&panel->screens);
	else if (panel->front == VIEW_NONE)
		page_open(&panel->page, PAGE_PANEL);

	panel->front = view;
	if (view == VIEW_SCREENS)
		screens_enter(&panel->screens, by_key);
	else if (view == VIEW_NOTICE)
		state_notice_enter(&panel->notice);
	else if (view == VIEW_NONE)
		page_close(&panel->page);
}

static void take_key(struct panel *panel, const struct key *key)
{
	state_notice_put_off(&panel->notice);
	if (panel->front == VIEW_MENU)
		menu_take_key(&panel->menu, key);
	else if (panel->front != VIEW_SCREENS)
		return;
	else if (key->role != ROLE_ENTER)
		screens_take_key(&panel->screens, key);
	else if (page_fits_dialogs(&panel->page) && !system_is_going_down(&panel->system))
		menu_open(&panel->menu);
}

static void fill_watches(const struct panel *panel, struct pollfd *watches)
{
	for (enum watch watch = 0; watch < WATCHES; watch++)
		watches[watch] = (struct pollfd){ .fd = -1, .events = POLLIN };

	watches[WATCH_END].fd = panel->end_fd;
	watches[WATCH_SHARED] = shared_watch(&panel->shared);
	watches[WATCH_SYSTEM] = system_watch(&panel->system);
	/* A reading could keep a file system busy just as it is to be unmounted. */
	if (panel->screens.builtin &&
	    (panel->front == VIEW_SCREENS || !system_is_going_down(&panel->system)))
		watches[WATCH_READINGS].fd = builtin_fd(panel->screens.builtin);

	if (panel->front == VIEW_MENU)
		watches[WATCH_SCRIPTS].fd = menu_fd(&panel->menu);
	if (panel->front == VIEW_SCREENS)
		watches[WATCH_SCRIPTS].fd = screens_fd(&panel->screens);
}

static long long next_deadline(const struct panel *panel)
{
	long long deadline_ms = shared_deadline(&panel->shared);

	deadline_ms = earlier(deadline_ms, system_deadline(&panel->system));
	deadline_ms = earlier(deadline_ms, state_notice_deadline(&panel->notice));
	if (panel->front == VIEW_MENU)
		deadline_ms = earlier(deadline_ms, menu_deadline(&panel->menu));
	if (panel->front == VIEW_SCREENS)
		deadline_ms = earlier(deadline_ms, screens_deadline(&panel->screens));
	return deadline_ms;
}

static void take_news(struct panel *panel, const struct pollfd *watches)
{
	if (watches[WATCH_SHARED].revents || now_ms() >= shared_deadline(&panel->shared))
		shared_work(&panel->shared);
	if (watches[WATCH_END].revents)
		end(panel);
	if (watches[WATCH_SYSTEM].revents || now_ms() >= system_deadline(&panel->system))
		system_work(&panel->system);
	if (watches[WATCH_READINGS].revents && builtin_work(panel->screens.builtin))
		screens_take_readings(&panel->screens);
	follow_settings(panel);
}

static void let_front_work(struct panel *panel)
{
	if (panel->front == VIEW_MENU)
		menu_work(&panel->menu);
	else if (panel->front == VIEW_SCREENS)
		screens_work(&panel->screens);
	else if (panel->front == VIEW_NOTICE && panel->system.state != SYSTEM_RUNNING)
		state_notice_work(&panel->notice);
}

static void run_one_round(struct panel *panel)
{
	struct pollfd watches[WATCHES];
	enum page_event event;
	struct key key;

	fill_watches(panel, watches);
	event = page_wait(&panel->page, next_deadline(panel), watches, WATCHES, &key);
	if (event == PAGE_KEY) {
		take_key(panel, &key);
		bring_to_front(panel, choose_view(panel), true);
	}
	take_news(panel, watches);
	let_front_work(panel);
	bring_to_front(panel, choose_view(panel), false);
}

/* With @only_folder, its scripts are all that shows. @turn_ms may be TURN_FROM_FILES. */
void panel_run(const char *display, const char *only_folder, long long turn_ms)
{
	static struct panel panel;

	folders_init(&panel.folders, only_folder);
	page_init(&panel.page, display);
	panel.has_builtin = !only_folder;
	panel.settings.given_turn_ms = turn_ms;

	panel.menu.page = &panel.page;
	panel.menu.system = &panel.system;
	panel.menu.folders = &panel.folders;
	panel.notice.page = &panel.page;
	panel.notice.system = &panel.system;
	screens_init(&panel.screens, &panel.page, &panel.folders, &panel.settings);

	/* If this were inherited as ignored, no script's status could be had. */
	signal(SIGCHLD, SIG_DFL);
	watch_for_end(&panel);
	shared_init(&panel.shared, &panel.page.display);
	system_init(&panel.system);
	follow_settings(&panel);

	bring_to_front(&panel, choose_view(&panel), false);
	menu_resume(&panel.menu);
	bring_to_front(&panel, choose_view(&panel), false);
	for (;;)
		run_one_round(&panel);
}
