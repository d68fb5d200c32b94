// SPDX-License-Identifier: GPL-2.0
/*
 * The panel's loop. One screen's script runs at a time, and the old screen stays until the
 * new one has its output. A key never waits for a script: it stops the one that it leaves.
 */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "panel/panel.h"

#define REFRESH_MS	2000
/* Time turns no screen for so long after a key. */
#define REST_MS		60000
/* A screen that a key asked for shows its name, if it takes longer than this. */
#define SLOW_MS		500

struct screens {
	struct panel *panel;
	struct viewer viewer;
	struct text text;
	struct job job;
	/* The names of the script that shows, and of the one that runs or ran last */
	char shown[NAME_MAX + 1];
	char wanted[NAME_MAX + 1];
	char title[NAME_MAX + 1];
	/* The last failure that went to the log */
	char logged[PATH_MAX];
	/* Where to go on if the wanted one is empty, and how many more may be */
	int direction;
	size_t skips_left;
	long long refresh_at_ms;
	long long turn_at_ms;
	long long rest_until_ms;
	long long slow_at_ms;
};

/* Takes the @text over. The same screen again keeps its place. */
static void show(struct screens *screens, const char *name, struct text *text)
{
	struct panel *panel = screens->panel;
	bool is_another = strcmp(name, screens->shown);

	text_free(&screens->text);
	screens->text = *text;
	page_spell(&panel->page, &screens->text, SIZE_MAX);
	if (is_another) {
		snprintf(screens->shown, sizeof(screens->shown), "%s", name);
		screens->viewer.first = 0;
	}
	if (is_another || screens->turn_at_ms == NEVER)
		screens->turn_at_ms = now_ms() + panel->turn_ms;
	screens->slow_at_ms = NEVER;
	page_update(&panel->page, is_another);
}

/* Under a name that no file can have */
static void show_note(struct screens *screens, const char *first, const char *second)
{
	struct text text = { };

	panel_add_line(&text, first);
	panel_add_line(&text, second);
	show(screens, "/", &text);
}

static void show_that_none_is_left(struct screens *screens)
{
	show_note(screens, "Nothing", "to show");
	screens->wanted[0] = '\0';
	screens->refresh_at_ms = now_ms() + REFRESH_MS;
}

/* The script after or before @name, going round. With no @direction, @name itself will do. */
static const struct script *neighbour(const struct scripts *scripts, const char *name,
				      int direction)
{
	size_t i = 0;

	while (i < scripts->count && strcmp(scripts->all[i].name, name) < (direction > 0))
		i++;
	return &scripts->all[(i + scripts->count - (direction < 0)) % scripts->count];
}

/* The folders are read each time, so that a new or a changed screen needs no restart. */
static void run_next(struct screens *screens, int direction)
{
	struct panel *panel = screens->panel;
	struct scripts scripts;

	scripts_find(&scripts, &panel->folders, "screens");
	if (screens->skips_left > scripts.count)
		screens->skips_left = scripts.count;
	if (screens->skips_left) {
		const struct script *script = neighbour(&scripts, screens->wanted, direction);

		screens->skips_left--;
		snprintf(screens->wanted, sizeof(screens->wanted), "%s", script->name);
		snprintf(screens->title, sizeof(screens->title), "%s", script->title);
		job_start(&screens->job, JOB_SCREEN, script->path, &panel->page);
	} else {
		job_stop(&screens->job);
		show_that_none_is_left(screens);
	}
	scripts_free(&scripts);
}

/* @direction is 1, -1, or 0 for the same screen again. */
static void turn(struct screens *screens, int direction)
{
	screens->direction = direction ?: 1;
	screens->skips_left = SIZE_MAX;
	run_next(screens, direction);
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
	}

	if (!text.count) {
		run_next(screens, screens->direction);
		return;
	}
	show(screens, screens->wanted, &text);
	screens->refresh_at_ms = now_ms() + REFRESH_MS;
}

static void turn_by_key(struct screens *screens, int direction)
{
	screens->slow_at_ms = now_ms() + SLOW_MS;
	turn(screens, direction);
}

static void take_key(struct screens *screens, const struct key *key)
{
	struct panel *panel = screens->panel;

	if (key->role == ROLE_UP || key->role == ROLE_DOWN) {
		screens->viewer.widget.press(&screens->viewer.widget, key);
		page_update(&panel->page, true);
	} else if ((key->role == ROLE_LEFT || key->role == ROLE_RIGHT) && !key->is_repeat) {
		turn_by_key(screens, key->role == ROLE_RIGHT ? 1 : -1);
	} else if (key->role == ROLE_ESC) {
		screens->wanted[0] = '\0';
		screens->viewer.first = 0;
		turn_by_key(screens, 1);
	} else if (key->role == ROLE_ENTER && page_fits_dialogs(&panel->page)) {
		job_stop(&screens->job);
		panel_offer_actions(panel);
		page_present(&panel->page, &screens->viewer.widget);
		turn_by_key(screens, 0);
	}
	screens->rest_until_ms = now_ms() + REST_MS;
}

static long long turn_time(const struct screens *screens)
{
	if (!screens->panel->turn_ms)
		return NEVER;
	return screens->turn_at_ms > screens->rest_until_ms ? screens->turn_at_ms :
							      screens->rest_until_ms;
}

/* Time also scrolls a long screen, since a display may have no keys. */
static void turn_by_time(struct screens *screens)
{
	if (viewer_next_rows(&screens->viewer)) {
		screens->turn_at_ms = now_ms() + screens->panel->turn_ms;
		page_update(&screens->panel->page, true);
	} else {
		screens->viewer.first = 0;
		screens->turn_at_ms = NEVER;
		turn(screens, 1);
	}
}

static void wait_for_job(struct screens *screens)
{
	struct job *job = &screens->job;
	struct key key;

	if (page_wait(&screens->panel->page, earlier(job->deadline_ms, screens->slow_at_ms),
		      job->pipes, JOB_PIPES, &key) == PAGE_KEY)
		take_key(screens, &key);
	else if (job_has_ended(job))
		take_output(screens);
	else if (now_ms() >= screens->slow_at_ms)
		show_note(screens, screens->title, "...");
}

static void wait_for_time(struct screens *screens)
{
	long long deadline_ms = earlier(turn_time(screens), screens->refresh_at_ms);
	struct key key;

	if (page_wait(&screens->panel->page, deadline_ms, NULL, 0, &key) == PAGE_KEY)
		take_key(screens, &key);
	else if (now_ms() >= turn_time(screens))
		turn_by_time(screens);
	else
		turn(screens, 0);
}

void panel_run(struct panel *panel)
{
	static struct screens screens;

	screens.panel = panel;
	screens.slow_at_ms = NEVER;
	viewer_init(&screens.viewer, panel->page.size, &screens.text);
	page_present(&panel->page, &screens.viewer.widget);
	turn(&screens, 1);
	for (;;) {
		if (screens.job.keeper)
			wait_for_job(&screens);
		else
			wait_for_time(&screens);
	}
}
