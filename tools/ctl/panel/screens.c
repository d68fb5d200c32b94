// SPDX-License-Identifier: GPL-2.0
/*
 * The view of the screens. A built-in one shows at once, and so does a script's last output. For
 * a script that has none yet, the old screen stays a moment longer. A key never waits for a
 * script: the one that it leaves runs on, and its output is kept for the next time.
 */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "panel/screens.h"
#include "ui/drawing.h"

#define REFRESH_MS	2000
/* A script's name shows if it takes longer than this: after a key, and after a turn by time. */
#define SLOW_MS		500
#define SLOW_BY_TIME_MS	2000
/* The first screen waits so long at most for the first readings. */
#define SETTLE_MS	250
/* For the panel's own words. No file can have this name. */
#define NOTE		"/"

static void present(struct screens *screens)
{
	page_present(screens->page, &screens->viewer.widget);
	screens->is_presented = true;
}

/* Takes the @text over. The same screen again keeps its place. */
static void show(struct screens *screens, const char *name, struct text *text)
{
	bool is_another = strcmp(name, screens->shown);
	bool differs;

	page_spell(screens->page, text, SIZE_MAX);
	differs = panel_texts_differ(text, &screens->text);
	text_free(&screens->text);
	screens->text = *text;
	if (is_another) {
		snprintf(screens->shown, sizeof(screens->shown), "%s", name);
		screens->viewer.first = 0;
		screens->shown_at_ms = now_ms();
	}
	screens->slow_at_ms = NEVER;
	if (!screens->is_presented)
		present(screens);
	else if (is_another || differs)
		page_update(screens->page, is_another);
}

static void show_note(struct screens *screens, const char *first, const char *second)
{
	struct text text = { };

	panel_add_line(&text, first);
	panel_add_line(&text, second);
	show(screens, NOTE, &text);
}

static void set_wanted_builtin(struct screens *screens, enum builtin_screen screen)
{
	screens->wants_builtin = screen != BUILTIN_NONE;
	if (screens->builtin)
		builtin_set_showing(screens->builtin, screen);
}

/* False if it has nothing to say. It needs no timer, since new readings bring it up to date. */
static bool show_builtin(struct screens *screens, const struct screen *screen)
{
	struct size size = screens->page->size;
	struct text text = { };

	builtin_set_graphic(screens->builtin, size.pixel_width);
	builtin_render(screens->builtin, screen->builtin, size.columns, size.rows, &text);
	if (!text.count)
		return false;
	show(screens, screen->name, &text);
	return true;
}

/* A screen that keeps failing would otherwise fill the log. */
static bool is_new_to_log(struct task *task, const char *summary)
{
	if (!strcmp(summary, task->logged))
		return false;
	snprintf(task->logged, sizeof(task->logged), "%s", summary);
	return true;
}

static void add_picture(struct task *task, struct size size, struct text *text)
{
	struct outcome *outcome = task->outcome;
	const char *fault = text_add_picture(text, outcome_bytes(outcome, STREAM_OUTPUT),
					     outcome->lengths[STREAM_OUTPUT], size);

	if (!fault)
		return;
	panel_add_line(text, outcome->title);
	panel_add_line(text, "No picture:");
	panel_add_line(text, fault);
}

static void add_output(struct task *task, struct size size, struct text *text)
{
	char name[PATH_MAX];

	if (picture_is_one(outcome_bytes(task->outcome, STREAM_OUTPUT),
			   task->outcome->lengths[STREAM_OUTPUT])) {
		add_picture(task, size, text);
		return;
	}
	outcome_add_text(task->outcome, STREAM_OUTPUT, TEXT_BARS, text);
	if (text->bad_line && !task->outcome->has_failed && is_new_to_log(task, "Bad bytes")) {
		snprintf(name, sizeof(name), "screen %s", task->script.name);
		text_warn_of_bad_bytes(text, name);
	}
}

static void add_failure(struct task *task, struct text *text)
{
	struct outcome *outcome = task->outcome;
	char line[VALUE_SIZE];

	if (is_new_to_log(task, outcome->summary)) {
		outcome_describe(outcome, task->script.name, line, sizeof(line));
		warnx("screen %s", line);
	}
	if (!text->count)
		panel_add_line(text, outcome->title);
	panel_add_line(text, outcome->summary);
	if (!outcome->is_cut[STREAM_ERRORS])
		outcome_add_text(outcome, STREAM_ERRORS, TEXT_BARS, text);
}

/* Shows the script's last outcome. False if there is none, or it has nothing to say. */
static bool show_task(struct screens *screens, struct task *task)
{
	struct text text = { };

	if (!task->outcome)
		return false;
	if (task->has_news || strcmp(task->script.name, screens->shown)) {
		task->has_news = false;
		/* A flood would take hours to scroll by. */
		if (!task->outcome->is_cut[STREAM_OUTPUT])
			add_output(task, screens->page->size, &text);
		if (task->outcome->has_failed)
			add_failure(task, &text);
		if (!text.count)
			return false;
		show(screens, task->script.name, &text);
	}
	screens->slow_at_ms = NEVER;
	screens->refresh_at_ms = now_ms() + REFRESH_MS;
	if (!task->job.is_running)
		screens->refresh_at_ms = earlier(screens->refresh_at_ms, task->due_at_ms);
	return true;
}

/* One with its own "every" is kept fresh anyway, so its silence counts without another run. */
static bool try_script(struct screens *screens, struct task *task)
{
	tasks_start(&screens->tasks, task);
	if (show_task(screens, task))
		return true;
	screens->is_waiting = task->job.is_running && !(task->outcome && task->header.gives_every);
	if (screens->is_waiting)
		screens->slow_at_ms = earlier(screens->slow_at_ms, now_ms() + SLOW_BY_TIME_MS);
	return screens->is_waiting;
}

/* Shows or starts the @screen. False if it is known at once to have nothing to say. */
static bool try_screen(struct screens *screens, const struct screen *screen)
{
	snprintf(screens->wanted, sizeof(screens->wanted), "%s", screen->name);
	if (screen->script) {
		if (!try_script(screens, tasks_find(&screens->tasks, screen->name)))
			return false;
	} else if (!show_builtin(screens, screen)) {
		return false;
	}
	set_wanted_builtin(screens, screen->builtin);
	return true;
}

/* The folders are read each time, so that a new or a changed screen needs no restart. */
static void try_next(struct screens *screens, int direction)
{
	bool found = false;
	struct rota rota;

	screens->is_waiting = false;
	screens->refresh_at_ms = NEVER;
	rota_read(&rota, screens->folders, screens->builtin);
	tasks_follow(&screens->tasks, &rota.scripts);
	tasks_collect(&screens->tasks);
	if (screens->tries_left > rota.count)
		screens->tries_left = rota.count;
	while (!found && screens->tries_left) {
		screens->tries_left--;
		found = try_screen(screens, rota_neighbour(&rota, screens->wanted, direction));
		direction = screens->direction;
	}
	rota_free(&rota);

	if (!found) {
		show_note(screens, "Nothing", "to show");
		set_wanted_builtin(screens, BUILTIN_NONE);
		screens->wanted[0] = '\0';
		screens->refresh_at_ms = now_ms() + REFRESH_MS;
	}
}

/* @direction is 1, -1, or 0 for the same screen again. */
static void turn(struct screens *screens, int direction)
{
	screens->direction = 1;
	if (direction < 0)
		screens->direction = -1;
	screens->tries_left = SIZE_MAX;
	try_next(screens, direction);
}

static void turn_by_key(struct screens *screens, int direction)
{
	screens->slow_at_ms = now_ms() + SLOW_MS;
	turn(screens, direction);
}

/* For the wanted script, whose run has just ended */
static void take_outcome(struct screens *screens, struct task *task)
{
	bool was_waiting = screens->is_waiting;

	screens->is_waiting = false;
	if (show_task(screens, task))
		return;
	if (was_waiting)
		try_next(screens, screens->direction);
	else
		turn(screens, 1);
}

void screens_init(struct screens *screens, struct page *page, const struct folders *folders,
		  const struct settings *settings)
{
	*screens = (struct screens){ .page = page, .folders = folders, .settings = settings };
	viewer_init(&screens->viewer, page->size, &screens->text);
	tasks_init(&screens->tasks, SCRIPT_SCREEN, page);
}

/* It goes on with the screen that it had. A script's last output shows until there is new. */
void screens_enter(struct screens *screens, bool by_key)
{
	screens->is_presented = false;
	screens->shown_at_ms = now_ms();
	if (by_key)
		screens->rest_until_ms = now_ms() + REST_MS;
	turn_by_key(screens, 0);
	if (!screens->is_presented)
		present(screens);
}

void screens_leave(struct screens *screens)
{
	set_wanted_builtin(screens, BUILTIN_NONE);
}

void screens_take_key(struct screens *screens, const struct key *key)
{
	if (key->role == ROLE_UP || key->role == ROLE_DOWN) {
		screens->viewer.widget.press(&screens->viewer.widget, key);
		page_update(screens->page, true);
	} else if (key->role == ROLE_LEFT && !key->is_repeat) {
		turn_by_key(screens, -1);
	} else if (key->role == ROLE_RIGHT && !key->is_repeat) {
		turn_by_key(screens, 1);
	} else if (key->role == ROLE_ESC) {
		screens->wanted[0] = '\0';
		screens->shown[0] = '\0';
		turn_by_key(screens, 1);
	}
	screens->rest_until_ms = now_ms() + REST_MS;
}

/* For the first time, or anew because the owner has chosen other disks */
void screens_start_readings(struct screens *screens)
{
	const char *disks = NULL;

	if (screens->builtin)
		builtin_destroy(screens->builtin);
	if (*screens->settings->disks)
		disks = screens->settings->disks;
	screens->builtin = builtin_create(disks);

	/* What only a hidden screen needs must not be read even once. */
	rota_find_hidden(screens->folders, screens->builtin);
	builtin_settle(screens->builtin, SETTLE_MS);
}

void screens_take_readings(struct screens *screens)
{
	if (screens->wants_builtin)
		turn(screens, 0);
}

static long long turn_time(const struct screens *screens)
{
	long long turn_at_ms = screens->shown_at_ms + screens->settings->turn_ms;

	if (!screens->settings->turn_ms)
		return NEVER;
	if (turn_at_ms < screens->rest_until_ms)
		return screens->rest_until_ms;
	return turn_at_ms;
}

/* Time also scrolls a long screen, since a display may have no keys. */
static void turn_by_time(struct screens *screens)
{
	screens->shown_at_ms = now_ms();
	if (viewer_next_rows(&screens->viewer)) {
		page_update(screens->page, true);
		return;
	}
	/* If the same screen comes next, it starts from its top again. */
	screens->shown[0] = '\0';
	turn(screens, 1);
}

/* To poll for POLLIN while this view is in front */
int screens_fd(const struct screens *screens)
{
	return screens->tasks.fd;
}

/* The turn of a script that we wait for begins when its name shows. */
static bool awaits_name(const struct screens *screens)
{
	return screens->is_waiting && screens->slow_at_ms != NEVER;
}

long long screens_deadline(const struct screens *screens)
{
	long long deadline_ms = tasks_deadline(&screens->tasks);

	if (awaits_name(screens))
		return earlier(deadline_ms, screens->slow_at_ms);
	return earlier(deadline_ms, earlier(turn_time(screens), screens->refresh_at_ms));
}

/* Call it when screens_fd() is ready, and at the deadline. */
void screens_work(struct screens *screens)
{
	struct task *task = tasks_find(&screens->tasks, screens->wanted);

	tasks_collect(&screens->tasks);
	tasks_start_unwatched(&screens->tasks);
	if (task && task->has_news) {
		take_outcome(screens, task);
	} else if (awaits_name(screens)) {
		if (now_ms() < screens->slow_at_ms)
			return;
		show_note(screens, task->script.title, "...");
		screens->shown_at_ms = now_ms();
	} else if (now_ms() >= turn_time(screens)) {
		turn_by_time(screens);
	} else if (now_ms() >= screens->refresh_at_ms) {
		turn(screens, 0);
	}
}
