// SPDX-License-Identifier: GPL-2.0
/*
 * The view of the screens. A built-in one shows at once. One script runs at a time, and the old
 * screen stays until the new one has its output. A key never waits for a script: it stops the
 * one that it leaves.
 */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "panel/screens.h"

#define REFRESH_MS	2000
/* A screen that a key asked for shows its name, if it takes longer than this. */
#define SLOW_MS		500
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

	builtin_render(screens->builtin, screen->builtin, size.columns, size.rows, &text);
	if (!text.count)
		return false;
	show(screens, screen->name, &text);
	return true;
}

static void show_hang(struct screens *screens)
{
	struct text text = { };

	panel_add_line(&text, screens->title);
	panel_add_line(&text, screens->job.failure);
	show(screens, screens->wanted, &text);
	screens->refresh_at_ms = now_ms() + REFRESH_MS;
}

/* Shows or starts the @screen. False if it is known at once to have nothing to say. */
static bool try_screen(struct screens *screens, const struct screen *screen)
{
	snprintf(screens->wanted, sizeof(screens->wanted), "%s", screen->name);
	if (screen->script) {
		snprintf(screens->title, sizeof(screens->title), "%s", screen->script->title);
		if (!job_start(&screens->job, JOB_SCREEN, screen->script->path, screens->page))
			show_hang(screens);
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

	job_stop(&screens->job);
	screens->refresh_at_ms = NEVER;
	rota_read(&rota, screens->folders, screens->builtin);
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

/* A screen that keeps failing would otherwise fill the log. */
static void log_failure(struct screens *screens)
{
	char line[sizeof(screens->logged)];

	snprintf(line, sizeof(line), "screen %s: %s", screens->wanted, screens->job.failure);
	if (strcmp(line, screens->logged))
		warnx("%s; run it by hand, without root, to see why", line);
	memcpy(screens->logged, line, sizeof(line));
}

static void log_bad_bytes(struct screens *screens, const struct text *text)
{
	char name[sizeof(screens->logged)];

	snprintf(name, sizeof(name), "screen %s", screens->wanted);
	if (!text->bad_line || !strcmp(name, screens->logged))
		return;
	text_warn_of_bad_bytes(text, name);
	memcpy(screens->logged, name, sizeof(name));
}

static void take_output(struct screens *screens)
{
	struct job *job = &screens->job;
	struct text text = { };

	if (*job->failure) {
		log_failure(screens);
		panel_add_line(&text, screens->title);
		panel_add_line(&text, job->failure);
		if (!job->captures[JOB_ERRORS].is_cut)
			job_read(job, JOB_ERRORS, &text);
	} else {
		job_read(job, JOB_OUTPUT, &text);
		log_bad_bytes(screens, &text);
	}

	if (!text.count) {
		try_next(screens, screens->direction);
		return;
	}
	show(screens, screens->wanted, &text);
	screens->refresh_at_ms = now_ms() + REFRESH_MS;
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
	job_stop(&screens->job);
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
	struct rota rota;

	if (screens->builtin)
		builtin_destroy(screens->builtin);
	if (*screens->settings->disks)
		disks = screens->settings->disks;
	screens->builtin = builtin_create(disks);

	/* What only a hidden screen needs must not be read even once. */
	rota_read(&rota, screens->folders, screens->builtin);
	rota_free(&rota);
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

long long screens_deadline(const struct screens *screens)
{
	if (screens->job.keeper)
		return earlier(screens->job.deadline_ms, screens->slow_at_ms);
	return earlier(turn_time(screens), screens->refresh_at_ms);
}

/* Call it when one of the job's pipes is ready, and at the deadline. */
void screens_work(struct screens *screens)
{
	if (screens->job.keeper) {
		if (job_has_ended(&screens->job))
			take_output(screens);
		else if (now_ms() >= screens->slow_at_ms)
			show_note(screens, screens->title, "...");
	} else if (now_ms() >= turn_time(screens)) {
		turn_by_time(screens);
	} else if (now_ms() >= screens->refresh_at_ms) {
		turn(screens, 0);
	}
}
