// SPDX-License-Identifier: GPL-2.0
/*
 * The menu of actions. It all happens on the panel's own page, so a pop-up stays in front.
 *
 *   CLOSED -> UNLOCKING -> CHOOSING -> CONFIRMING -> RUNNING -> TELLING -> CLOSED
 *
 * UNLOCKING needs a PIN, and "confirm=no" skips CONFIRMING. A refusal goes straight to TELLING.
 * Esc, a No or a long pause closes the menu, unless it runs; in a submenu, esc goes up. A panel
 * that finds the action of an earlier one starts at RUNNING.
 */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "panel/actions.h"
#include "panel/pin.h"

/* Whoever comes by later must not find a question that is half answered. */
#define PATIENCE_MS	30000
#define TOP_FOLDER	"actions"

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

static void tell(struct menu *menu, const char *first, const char *second)
{
	say(menu, first, second);
	present_text(menu, MENU_TELLING);
}

/* False, once it has said so, if there are none. */
static bool find_actions(struct menu *menu)
{
	scripts_free(&menu->actions);
	scripts_find_with_folders(&menu->actions, menu->folders, menu->folder);
	if (!menu->actions.count)
		tell(menu, "No actions", "are set up");
	return menu->actions.count;
}

static void add_item(struct text *text, const struct script *action)
{
	char line[NAME_MAX + 3];

	if (action->is_folder)
		snprintf(line, sizeof(line), "%s >", action->title);
	else
		snprintf(line, sizeof(line), "%s", action->title);
	panel_add_line(text, line);
}

/* Only a graphic module has a row to spare for it. */
static void name_list(struct menu *menu)
{
	struct script submenu;

	text_free(&menu->title);
	if (!menu->page->size.pixel_width)
		return;
	if (strcmp(menu->folder, TOP_FOLDER)) {
		script_init(&submenu, menu->folder);
		panel_add_line(&menu->title, submenu.title);
	} else {
		panel_add_line(&menu->title, "Actions");
	}
}

/* The arrow starts on the item called @name, if there is one. */
static void offer_actions(struct menu *menu, const char *name)
{
	struct list *list = &menu->list;

	if (!find_actions(menu))
		return;
	text_free(&menu->text);
	for (size_t i = 0; i < menu->actions.count; i++)
		add_item(&menu->text, &menu->actions.all[i]);
	page_spell(menu->page, &menu->text, SIZE_MAX);
	name_list(menu);
	list_init(list, menu->page->size, &menu->title, menu->text.lines, menu->text.count);

	for (size_t i = 0; i < menu->actions.count; i++)
		if (!strcmp(menu->actions.all[i].name, name))
			list->chosen = i;
	if (list->chosen >= list->rows)
		list->first = list->chosen + 1 - list->rows;
	present(menu, MENU_CHOOSING, &list->widget);
}

/* Its path was found within PATH_MAX, so this shorter one fits too. */
static void enter_submenu(struct menu *menu)
{
	strcat(menu->folder, "/");
	strcat(menu->folder, menu->chosen->name);
	offer_actions(menu, "");
}

static void leave_submenu(struct menu *menu)
{
	char *slash = strrchr(menu->folder, '/');

	if (!slash) {
		menu_close(menu);
		return;
	}
	*slash = '\0';
	offer_actions(menu, slash + 1);
}

/* False, once it has said why, if no PIN can open the menu now. */
static bool may_unlock(struct menu *menu, struct pin *pin)
{
	char wait[VALUE_SIZE];

	pin_read(pin, menu->folders);
	if (pin->fault) {
		warnx("the menu stays shut: %s: %s; %s", pin->path, pin->fault, pin->cure);
		say(menu, pin->fault, pin->path);
		panel_add_line(&menu->text, pin->cure);
		present_text(menu, MENU_TELLING);
		return false;
	}
	if (!*pin->digits || !pin_locked_ms())
		return true;
	snprintf(wait, sizeof(wait), "for %lld s", (pin_locked_ms() + 999) / 1000);
	tell(menu, "Locked", wait);
	return false;
}

/* Goes on to the actions if there is no PIN. */
static void ask_for_pin(struct menu *menu, const char *prompt)
{
	struct pin pin;

	if (!may_unlock(menu, &pin))
		return;
	if (!*pin.digits) {
		offer_actions(menu, "");
		return;
	}
	text_free(&menu->text);
	panel_add_line(&menu->text, prompt);
	pin_entry_init(&menu->pin_entry, menu->page->size, &menu->text);
	present(menu, MENU_UNLOCKING, &menu->pin_entry.widget);
}

static void take_pin(struct menu *menu)
{
	struct pin pin;

	if (!may_unlock(menu, &pin))
		return;
	if (!*pin.digits || pin_try(&pin, menu->pin_entry.digits)) {
		offer_actions(menu, "");
		return;
	}
	warnx("a wrong PIN was entered at %s", menu->page->display.name);
	ask_for_pin(menu, "Wrong PIN");
}

void menu_open(struct menu *menu)
{
	page_linger(menu->page);
	snprintf(menu->folder, sizeof(menu->folder), TOP_FOLDER);
	if (find_actions(menu))
		ask_for_pin(menu, "PIN");
}

/* The caller must present another widget before the page is drawn again. */
void menu_close(struct menu *menu)
{
	if (menu->step == MENU_CLOSED)
		return;
	menu->step = MENU_CLOSED;
	text_free(&menu->title);
	text_free(&menu->text);
	scripts_free(&menu->actions);
}

static void ask_to_confirm(struct menu *menu)
{
	char line[NAME_MAX + 2];

	snprintf(line, sizeof(line), "%s?", menu->chosen->title);
	text_free(&menu->text);
	panel_add_line(&menu->text, line);
	page_spell(menu->page, &menu->text, SIZE_MAX);
	question_init(&menu->question, menu->page->size, &menu->text);
	present(menu, MENU_CONFIRMING, &menu->question.widget);
}

/* Takes the @outcome over. With @is_late, its user may have forgotten which action it was. */
static void tell_outcome(struct menu *menu, struct outcome *outcome, bool is_late)
{
	text_free(&menu->text);
	if (is_late)
		panel_add_line(&menu->text, outcome->title);
	if (is_late || outcome->has_failed)
		panel_add_line(&menu->text, outcome->summary);
	for (enum stream stream = 0; stream < STREAMS; stream++)
		outcome_add_text(outcome, stream, TEXT_BARS, &menu->text);
	if (!menu->text.count)
		say(menu, outcome->title, outcome->summary);
	free(outcome);

	/* If the display has just gone, this ends us, and the outcome waits for the next panel. */
	present_text(menu, MENU_TELLING);
	job_forget_action(&menu->page->display);
}

/* The question may have stood for a while, so the file is judged only now. */
static void run(struct menu *menu)
{
	const struct script *action = menu->chosen;
	const struct order order = { SCRIPT_ACTION, action, &menu->header, menu->page };
	struct outcome *refusal;
	char line[TEXT_SIZE];

	/* A shutdown may have begun while the key was held. */
	system_catch_up(menu->system);
	if (system_is_going_down(menu->system)) {
		menu_close(menu);
		return;
	}
	header_read(&menu->header, SCRIPT_ACTION, action->path);
	refusal = job_start(&menu->job, &order);
	if (refusal) {
		outcome_describe(refusal, action->name, line, sizeof(line));
		warnx("action %s", line);
		tell_outcome(menu, refusal, false);
		return;
	}
	warnx("running the action %s", action->path);
	say(menu, action->title, "Running");
	present_text(menu, MENU_RUNNING);
}

/* An answer that starts an action must come from a user who can see it. Others need not wait. */
static void look_at_choice(struct menu *menu)
{
	menu->chosen = &menu->actions.all[menu->list.chosen];
	menu->list.widget.decides = false;
	if (menu->chosen->is_folder)
		return;
	header_read(&menu->header, SCRIPT_ACTION, menu->chosen->path);
	menu->list.widget.decides = !menu->header.confirms;
}

static void take_choice(struct menu *menu)
{
	if (menu->chosen->is_folder)
		enter_submenu(menu);
	else if (menu->header.confirms)
		ask_to_confirm(menu);
	else
		run(menu);
}

void menu_take_key(struct menu *menu, const struct key *key)
{
	enum verdict verdict;

	/* To stop an action halfway could do more harm than to let it end. */
	if (menu->step == MENU_RUNNING)
		return;
	if (menu->step == MENU_CHOOSING && key->role == ROLE_ENTER)
		look_at_choice(menu);

	verdict = page_press(menu->page, menu->widget, key);
	if (verdict == UNDECIDED)
		menu->gives_up_at_ms = now_ms() + PATIENCE_MS;
	else if (verdict == ANSWERED && menu->step == MENU_UNLOCKING)
		take_pin(menu);
	else if (verdict == ANSWERED && menu->step == MENU_CHOOSING)
		take_choice(menu);
	else if (verdict == ANSWERED && menu->step == MENU_CONFIRMING)
		run(menu);
	else if (menu->step == MENU_CHOOSING)
		leave_submenu(menu);
	else
		menu_close(menu);
}

/* For the panel's start, with its page open. It opens the menu if an action was left. */
void menu_resume(struct menu *menu)
{
	struct outcome *so_far;

	if (!job_resume_action(&menu->job, &menu->page->display))
		return;
	if (job_has_ended(&menu->job)) {
		tell_outcome(menu, job_finish(&menu->job), true);
		return;
	}
	so_far = outcome_read(menu->job.record_fd);
	say(menu, so_far->title, "Running");
	free(so_far);
	present_text(menu, MENU_RUNNING);
}

/* To poll for POLLIN; -1 unless an action runs */
int menu_fd(const struct menu *menu)
{
	if (menu->step == MENU_RUNNING)
		return menu->job.end_fd;
	return -1;
}

long long menu_deadline(const struct menu *menu)
{
	if (menu->step == MENU_RUNNING)
		return NEVER;
	return menu->gives_up_at_ms;
}

/* Call it when menu_fd() is ready, and at the deadline. */
void menu_work(struct menu *menu)
{
	if (now_ms() >= menu_deadline(menu))
		menu_close(menu);
	if (job_has_ended(&menu->job))
		tell_outcome(menu, job_finish(&menu->job), false);
}
