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
#include "panel/lights.h"
#include "panel/panel.h"
#include "panel/screens.h"
#include "panel/troubles.h"

/* Since the kernel started. A boot may never end, and the checks must still run. */
#define LONGEST_BOOT_MS	(5 * 60 * 1000)

enum view { VIEW_NONE, VIEW_MENU, VIEW_NOTICE, VIEW_TROUBLES, VIEW_SCREENS };

enum watch {
	WATCH_END,
	WATCH_SHARED,
	WATCH_SYSTEM,
	WATCH_READINGS,
	WATCH_CHECKS,
	WATCH_ALERTS,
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
	struct checks *checks;
	struct troubles troubles;
	/* The revision of the troubles that the overview knows of */
	unsigned int overview_revision;

	struct notes notes;
	struct led led;
	struct backlight backlight;

	enum view front;
	struct menu menu;
	struct state_notice notice;
	struct trouble_view trouble_view;
	struct screens screens;
};

/* Under nohup, or in a script's background, one of these is ignored, and must stay so. */
static sigset_t end_signals(void)
{
	static const int from_terminal[] = { SIGHUP, SIGINT };
	struct sigaction action;
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGTERM);
	for (size_t i = 0; i < ARRAY_SIZE(from_terminal); i++)
		if (!sigaction(from_terminal[i], NULL, &action) && action.sa_handler != SIG_IGN)
			sigaddset(&signals, from_terminal[i]);
	return signals;
}

static void watch_for_end(struct panel *panel)
{
	sigset_t signals = end_signals();

	sigprocmask(SIG_BLOCK, &signals, NULL);
	panel->end_fd = signalfd(-1, &signals, SFD_CLOEXEC);
	if (panel->end_fd < 0)
		die("cannot watch for signals: %s; allow more open files", strerror(errno));
}

/* Another program's last words stay, if they are fresh. The waiting signal then ends us. */
static noreturn void end(struct panel *panel)
{
	sigset_t signals = end_signals();

	led_end(&panel->led);
	backlight_end(&panel->backlight);
	system_take_last_look(&panel->system);
	if (system_is_going_down(&panel->system) && !panel->shared.in_use_until_ms)
		state_notice_leave_behind(&panel->notice);
	sigprocmask(SIG_UNBLOCK, &signals, NULL);
	exit(EXIT_SUCCESS);
}

static void follow_settings(struct panel *panel)
{
	bool is_stale = now_ms() >= panel->settings.stale_at_ms;
	bool has_other_disks = settings_refresh(&panel->settings, &panel->page.display);

	if (!panel->has_builtin)
		return;
	if (has_other_disks || !panel->screens.builtin) {
		screens_start_readings(&panel->screens);
		panel->overview_revision = 0;
	} else if (is_stale && panel->front != VIEW_SCREENS) {
		rota_find_hidden(&panel->folders, panel->screens.builtin);
	}
}

static void tell_overview(struct panel *panel)
{
	const struct troubles *troubles = &panel->troubles;

	if (!panel->screens.builtin || panel->overview_revision == troubles->revision)
		return;
	panel->overview_revision = troubles->revision;
	builtin_set_others(panel->screens.builtin, troubles->others, troubles->other_count);
	screens_take_readings(&panel->screens);
}

/* During a boot or a shutdown, what a check asks about has yet to start, or has stopped. */
static bool runs_checks(const struct panel *panel)
{
	if (panel->system.state == SYSTEM_STARTING)
		return now_ms() >= LONGEST_BOOT_MS;
	return !system_is_going_down(&panel->system);
}

static void follow_troubles(struct panel *panel, bool has_alert_event)
{
	troubles_follow(&panel->troubles, has_alert_event, panel->screens.builtin, panel->checks);
	tell_overview(panel);
}

/* A boot's notice gives way by itself, and a shutdown's must stay. Emergency mode can last. */
static bool alert_covers(const struct panel *panel, bool has_notice)
{
	enum system_state state = panel->system.state;

	if (has_notice && state != SYSTEM_EMERGENCY && state != SYSTEM_RESCUE)
		return false;
	return trouble_view_covers_others(&panel->trouble_view);
}

static enum view choose_view(struct panel *panel)
{
	bool has_notice = state_notice_is_due(&panel->notice);

	/* After the action "Power off", the news is not that it is done. */
	if (system_is_going_down(&panel->system) && panel->menu.step != MENU_RUNNING)
		menu_close(&panel->menu);

	if (panel->menu.step != MENU_CLOSED)
		return VIEW_MENU;
	if (alert_covers(panel, has_notice))
		return VIEW_TROUBLES;
	if (panel->shared.in_use_until_ms)
		return VIEW_NONE;
	if (has_notice)
		return VIEW_NOTICE;
	if (trouble_view_is_due(&panel->trouble_view))
		return VIEW_TROUBLES;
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
	else if (view == VIEW_TROUBLES)
		trouble_view_enter(&panel->trouble_view);
	else if (view == VIEW_NONE)
		page_close(&panel->page);
}

static void take_key(struct panel *panel, const struct key *key)
{
	backlight_take_key(&panel->backlight);
	state_notice_put_off(&panel->notice);
	if (panel->front == VIEW_TROUBLES) {
		trouble_view_take_key(&panel->trouble_view, key);
		tell_overview(panel);
		return;
	}

	trouble_view_put_off(&panel->trouble_view);
	/* Esc goes to the first of the screens, and the troubles come before them. */
	if (panel->front == VIEW_SCREENS && key->role == ROLE_ESC)
		trouble_view_recall(&panel->trouble_view);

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
	watches[WATCH_ALERTS].fd = panel->troubles.inbox.fd;
	if (runs_checks(panel))
		watches[WATCH_CHECKS].fd = checks_fd(panel->checks);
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
	bool shows_troubles = panel->front == VIEW_TROUBLES;

	deadline_ms = earlier(deadline_ms, system_deadline(&panel->system));
	deadline_ms = earlier(deadline_ms, state_notice_deadline(&panel->notice));
	deadline_ms = earlier(deadline_ms, inbox_deadline(&panel->troubles.inbox));
	deadline_ms = earlier(deadline_ms, backlight_deadline(&panel->backlight));
	deadline_ms = earlier(deadline_ms,
			      trouble_view_deadline(&panel->trouble_view, shows_troubles));
	if (runs_checks(panel))
		deadline_ms = earlier(deadline_ms, checks_deadline(panel->checks));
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
	if (runs_checks(panel))
		checks_work(panel->checks);
	follow_troubles(panel, watches[WATCH_ALERTS].revents);
}

static void let_front_work(struct panel *panel)
{
	if (panel->front == VIEW_MENU)
		menu_work(&panel->menu);
	else if (panel->front == VIEW_SCREENS)
		screens_work(&panel->screens);
	else if (panel->front == VIEW_TROUBLES)
		trouble_view_work(&panel->trouble_view);
	else if (panel->front == VIEW_NOTICE && panel->system.state != SYSTEM_RUNNING)
		state_notice_work(&panel->notice);
}

static bool knows_health(const struct panel *panel)
{
	const struct builtin *builtin = panel->screens.builtin;

	return (!builtin || builtin_is_settled(builtin)) && checks_are_settled(panel->checks);
}

static void work_lights(struct panel *panel)
{
	const struct troubles *troubles = &panel->troubles;
	bool shows_news = panel->front == VIEW_TROUBLES && trouble_view_calls(&panel->trouble_view);

	if (troubles->worst != HEALTH_OK || knows_health(panel))
		led_show(&panel->led, troubles->worst);
	/* An action's dialogs take the keys, so we do not see them. */
	if (panel->front == VIEW_MENU)
		backlight_take_key(&panel->backlight);
	backlight_work(&panel->backlight, shows_news, troubles->critical_count);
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
	work_lights(panel);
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
	panel.trouble_view.page = &panel.page;
	panel.trouble_view.settings = &panel.settings;
	panel.trouble_view.troubles = &panel.troubles;
	screens_init(&panel.screens, &panel.page, &panel.folders, &panel.settings);

	/* If this were inherited as ignored, no script's status could be had. */
	signal(SIGCHLD, SIG_DFL);
	watch_for_end(&panel);
	shared_init(&panel.shared, &panel.page.display);
	system_init(&panel.system);
	follow_settings(&panel);
	panel.checks = checks_create(&panel.folders);
	troubles_init(&panel.troubles);
	follow_troubles(&panel, false);
	notes_load(&panel.notes, &panel.page.display);
	led_init(&panel.led, &panel.notes, &panel.settings);
	backlight_init(&panel.backlight, &panel.notes, &panel.settings, &panel.page);

	bring_to_front(&panel, choose_view(&panel), false);
	menu_resume(&panel.menu);
	bring_to_front(&panel, choose_view(&panel), false);
	work_lights(&panel);
	for (;;)
		run_one_round(&panel);
}
