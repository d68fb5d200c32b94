// SPDX-License-Identifier: GPL-2.0
/*
 * The view that says what the machine is doing, unless it is just running. A key puts it off for
 * a minute, so that the screens and the menu can be used.
 */
#include <stdint.h>

#include "panel/panel.h"

/* A boot may never end, and a display may have no keys, so the screens then get their turn. */
#define LONGEST_START_MS	60000

static const char * const headlines[] = {
	[SYSTEM_STARTING] = "Starting",
	[SYSTEM_EMERGENCY] = "Emergency mode",
	[SYSTEM_RESCUE] = "Rescue mode",
	[SYSTEM_STOPPING] = "Shutting down",
	[SYSTEM_REBOOTING] = "Rebooting",
	[SYSTEM_POWERING_OFF] = "Powering off",
	[SYSTEM_HALTING] = "Halting",
};

static void set_due(struct state_notice *notice, long long at_ms)
{
	notice->due_at_ms = at_ms;
	notice->ends_at_ms = NEVER;
	if (notice->state == SYSTEM_STARTING)
		notice->ends_at_ms = at_ms + LONGEST_START_MS;
}

void state_notice_put_off(struct state_notice *notice)
{
	set_due(notice, now_ms() + REST_MS);
}

bool state_notice_is_due(struct state_notice *notice)
{
	if (notice->state != notice->system->state) {
		notice->state = notice->system->state;
		set_due(notice, now_ms());
	}
	if (notice->state == SYSTEM_RUNNING)
		return false;
	if (now_ms() >= notice->ends_at_ms)
		state_notice_put_off(notice);
	return now_ms() >= notice->due_at_ms;
}

/* When state_notice_is_due() changes its answer, if the machine's state does not */
long long state_notice_deadline(const struct state_notice *notice)
{
	if (notice->state == SYSTEM_RUNNING)
		return NEVER;
	if (now_ms() < notice->due_at_ms)
		return notice->due_at_ms;
	return notice->ends_at_ms;
}

static void compose(const struct state_notice *notice, struct text *text)
{
	const struct system *system = notice->system;

	panel_add_line(text, headlines[system->state]);
	if (system->state == SYSTEM_EMERGENCY || system->state == SYSTEM_RESCUE) {
		panel_add_line(text, "Use the console");
	} else if (*system->awaited) {
		if (notice->page->size.rows > 2)
			panel_add_line(text, "Waiting for");
		panel_add_line(text, system->awaited);
	}
	page_spell(notice->page, text, SIZE_MAX);
}

void state_notice_enter(struct state_notice *notice)
{
	text_free(&notice->text);
	compose(notice, &notice->text);
	viewer_init(&notice->viewer, notice->page->size, &notice->text);
	page_present(notice->page, &notice->viewer.widget);
}

void state_notice_work(struct state_notice *notice)
{
	struct text text = { };

	compose(notice, &text);
	if (!panel_texts_differ(&text, &notice->text)) {
		text_free(&text);
		return;
	}
	text_free(&notice->text);
	notice->text = text;
	page_update(notice->page, true);
}

/*
 * For the panel's end, as the machine goes down. Its page then goes, and would uncover whatever
 * was written to the shared screen long ago. So the headline takes the place of that.
 */
void state_notice_leave_behind(const struct state_notice *notice)
{
	struct page shared = *notice->page;
	struct text text = { };
	struct viewer viewer;

	panel_add_line(&text, headlines[notice->system->state]);
	viewer_init(&viewer, shared.size, &text);
	page_open(&shared, PAGE_SHARED);
	page_present(&shared, &viewer.widget);
	page_close(&shared);
	text_free(&text);
}
