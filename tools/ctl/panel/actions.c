// SPDX-License-Identifier: GPL-2.0
/*
 * The menu of actions. It all happens on the panel's own page, so an alert stays in front.
 *
 *   CLOSED -> CHOOSING -> CONFIRMING -> RUNNING -> TELLING -> CLOSED
 *
 * A refusal goes straight to TELLING. Esc, a No or a long pause closes the menu, unless it runs.
 */
#include <stdint.h>
#include <stdio.h>

#include "panel/actions.h"

/* Whoever comes by later must not find a question that is half answered. */
#define PATIENCE_MS	30000

static void present(struct menu *menu, enum menu_step step, struct widget *widget)
{
	menu->step = step;
	menu->widget = widget;
	page_present(menu->page, widget);
	menu->gives_up_at_ms = now_ms() + PATIENCE_MS;
}

static void present_text(struct menu *menu, enum menu_step step)
{
	page_spell(menu->page, &menu->text, SIZE_MAX);
	viewer_init(&menu->viewer, menu->page->size, &menu->text);
	present(menu, step, &menu->viewer.widget);
}

static void say(struct menu *menu, const char *first, const char *second)
{
	text_free(&menu->text);
	panel_add_line(&menu->text, first);
	panel_add_line(&menu->text, second);
}

void menu_open(struct menu *menu)
{
	struct text title = { };

	page_linger(menu->page);
	scripts_find(&menu->actions, menu->folders, "actions");
	if (!menu->actions.count) {
		say(menu, "No actions", "are set up");
		present_text(menu, MENU_TELLING);
		return;
	}

	for (size_t i = 0; i < menu->actions.count; i++)
		panel_add_line(&menu->text, menu->actions.all[i].title);
	page_spell(menu->page, &menu->text, SIZE_MAX);
	list_init(&menu->list, menu->page->size, &title, menu->text.lines, menu->text.count);
	/* The question that follows decides, so this need not wait for the key's release. */
	menu->list.widget.decides = false;
	present(menu, MENU_CHOOSING, &menu->list.widget);
}

/* The caller must present another widget before the page is drawn again. */
void menu_close(struct menu *menu)
{
	if (menu->step == MENU_CLOSED)
		return;
	menu->step = MENU_CLOSED;
	text_free(&menu->text);
	scripts_free(&menu->actions);
}

static void ask_to_confirm(struct menu *menu)
{
	char line[NAME_MAX + 2];

	menu->chosen = &menu->actions.all[menu->list.chosen];
	snprintf(line, sizeof(line), "%s?", menu->chosen->title);
	text_free(&menu->text);
	panel_add_line(&menu->text, line);
	page_spell(menu->page, &menu->text, SIZE_MAX);
	question_init(&menu->question, menu->page->size, &menu->text);
	present(menu, MENU_CONFIRMING, &menu->question.widget);
}

/* The question may have stood for a while, so the files are judged only now. */
static void run_if_trusted(struct menu *menu)
{
	const struct script *action = menu->chosen;
	char culprit[PATH_MAX];

	/* A shutdown may have begun while the key was held. */
	system_catch_up(menu->system);
	if (system_is_going_down(menu->system)) {
		menu_close(menu);
		return;
	}
	if (!script_is_trusted(action->path, culprit)) {
		warnx("action %s is refused: others can change %s; %s", action->name, culprit,
		      "'chown root' and 'chmod go-w' that");
		say(menu, "Refused: others", "can change");
		panel_add_line(&menu->text, culprit);
		present_text(menu, MENU_TELLING);
		return;
	}

	warnx("running the action %s", action->path);
	say(menu, action->title, "Running");
	present_text(menu, MENU_RUNNING);
	job_start(&menu->job, JOB_ACTION, action->path, menu->page);
}

static void tell_result(struct menu *menu)
{
	struct job *job = &menu->job;

	text_free(&menu->text);
	if (*job->failure) {
		warnx("action %s: %s; the display shows its output", menu->chosen->name,
		      job->failure);
		panel_add_line(&menu->text, job->failure);
	}
	job_read(job, JOB_OUTPUT, &menu->text);
	if (!menu->text.count)
		say(menu, menu->chosen->title, "Done");
	present_text(menu, MENU_TELLING);
}

void menu_take_key(struct menu *menu, const struct key *key)
{
	enum verdict verdict;

	/* To stop an action halfway could do more harm than to let it end. */
	if (menu->step == MENU_RUNNING)
		return;

	verdict = page_press(menu->page, menu->widget, key);
	if (verdict == UNDECIDED)
		menu->gives_up_at_ms = now_ms() + PATIENCE_MS;
	else if (verdict == ANSWERED && menu->step == MENU_CHOOSING)
		ask_to_confirm(menu);
	else if (verdict == ANSWERED && menu->step == MENU_CONFIRMING)
		run_if_trusted(menu);
	else
		menu_close(menu);
}

long long menu_deadline(const struct menu *menu)
{
	if (menu->step == MENU_RUNNING)
		return menu->job.deadline_ms;
	return menu->gives_up_at_ms;
}

/* Call it when one of the job's pipes is ready, and at the deadline. */
void menu_work(struct menu *menu)
{
	if (menu->step != MENU_RUNNING && now_ms() >= menu->gives_up_at_ms)
		menu_close(menu);
	if (menu->step == MENU_RUNNING && job_has_ended(&menu->job))
		tell_result(menu);
}
