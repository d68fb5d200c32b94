// SPDX-License-Identifier: GPL-2.0
/* The panel's menu. It all happens on the panel's own page, so an alert stays in front. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "panel/panel.h"

/* Whoever comes by later must not find a question that is half answered. */
#define PATIENCE_MS	30000

/* The @line stays one, whatever a file's name has put into it. */
void panel_add_line(struct text *text, const char *line)
{
	char *copy = must(strdup(*line ? line : "?"));
	size_t count = text->count;

	if (!text_add(text, copy, strlen(copy), TEXT_PLAIN) || text->count == count) {
		text->blanks = 0;
		panel_add_line(text, "?");
	}
	text_join(text, count + 1);
	text->blanks = 0;
	free(copy);
}

/* Shows the @text until enter or esc, and frees it. */
static void tell(struct page *page, struct text *text)
{
	struct viewer viewer;

	page_spell(page, text, SIZE_MAX);
	viewer_init(&viewer, page->size, text);
	page_ask(page, &viewer.widget, PATIENCE_MS);
	text_free(text);
}

/* Returns NULL if the user leaves the menu. */
static const struct script *choose(struct page *page, const struct scripts *actions)
{
	struct text title = { }, items = { };
	enum verdict verdict;
	struct list list;

	for (size_t i = 0; i < actions->count; i++)
		panel_add_line(&items, actions->all[i].title);
	page_spell(page, &items, SIZE_MAX);
	list_init(&list, page->size, &title, items.lines, items.count);
	verdict = page_ask(page, &list.widget, PATIENCE_MS);
	text_free(&items);
	return verdict == ANSWERED ? &actions->all[list.chosen] : NULL;
}

static bool confirm(struct page *page, const struct script *action)
{
	struct question question;
	struct text text = { };
	char line[NAME_MAX + 2];
	enum verdict verdict;

	snprintf(line, sizeof(line), "%s?", action->title);
	panel_add_line(&text, line);
	page_spell(page, &text, SIZE_MAX);
	question_init(&question, page->size, &text);
	verdict = page_ask(page, &question.widget, PATIENCE_MS);
	text_free(&text);
	return verdict == ANSWERED;
}

/* Says why, if it returns false. */
static bool may_run(struct page *page, const struct script *action)
{
	char culprit[PATH_MAX];
	struct text text = { };

	if (script_is_trusted(action->path, culprit))
		return true;
	warnx("action %s is refused: others can change %s; 'chown root' and 'chmod go-w' that",
	      action->name, culprit);
	panel_add_line(&text, "Refused: others");
	panel_add_line(&text, "can change");
	panel_add_line(&text, culprit);
	tell(page, &text);
	return false;
}

/* Keys do nothing meanwhile: to stop an action halfway could do more harm than to let it end. */
static void await(struct page *page, const struct script *action, struct job *job)
{
	struct text text = { };
	struct viewer viewer;
	struct key key;

	panel_add_line(&text, action->title);
	panel_add_line(&text, "Running");
	viewer_init(&viewer, page->size, &text);
	page_present(page, &viewer.widget);

	job_start(job, JOB_ACTION, action->path, page);
	while (!job_has_ended(job))
		page_wait(page, job->deadline_ms, job->pipes, JOB_PIPES, &key);
	text_free(&text);
}

static void run(struct page *page, const struct script *action)
{
	struct text text = { };
	static struct job job;

	warnx("running the action %s", action->path);
	await(page, action, &job);
	if (*job.failure) {
		warnx("action %s: %s; the display shows its output", action->name, job.failure);
		panel_add_line(&text, job.failure);
	}
	job_read(&job, JOB_OUTPUT, &text);
	if (!text.count) {
		text_free(&text);
		panel_add_line(&text, action->title);
		panel_add_line(&text, "Done");
	}
	tell(page, &text);
}

/* The caller presents its own widget again afterwards. */
void panel_offer_actions(struct panel *panel)
{
	struct page *page = &panel->page;
	const struct script *action;
	struct scripts actions;

	page_linger(page);
	scripts_find(&actions, &panel->folders, "actions");
	if (actions.count) {
		action = choose(page, &actions);
		/* The question may have stood for a while, so the files are judged after it. */
		if (action && confirm(page, action) && may_run(page, action))
			run(page, action);
	} else {
		struct text text = { };

		panel_add_line(&text, "No actions");
		panel_add_line(&text, "are set up");
		tell(page, &text);
	}
	scripts_free(&actions);
}
