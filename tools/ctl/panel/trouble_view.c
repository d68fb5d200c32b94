// SPDX-License-Identifier: GPL-2.0
/*
 * The view of the alerts and problems that wait, one at a time. After a new one, or a key, it keeps
 * the front for a minute. From then on it shows one trouble to its end, and gives the screens a
 * few turns.
 *
 *   20x4                     16x2
 *   |2/5 CRITICAL 03:12  |   |2/5 CRITICAL    |
 *   |Device: /dev/sda    |   |Device:        ▼|
 *   |[SAT], 8 Currently  |
 *   |unreadable         ▼|
 */
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "panel/troubles.h"

#define LONGEST_TURN_MS	10000
/*
 * Between two troubles the screens get two turns and a half. They go on with the one that they had,
 * so with whole turns one of them would only flash up.
 */
#define SCREENS_HALF_TURNS	5
/* Up to this age, the time of day says when it was. */
#define RECENT_S	(20 * 60 * 60)

/* Adds the time in that @format if it fits, and returns whether it does. */
static bool try_time(char *heading, size_t columns, const char *format, const struct tm *when)
{
	size_t length = strlen(heading);

	if (length < columns && strftime(heading + length, columns + 1 - length, format, when))
		return true;
	heading[length] = '\0';
	return false;
}

/* With as much of the date and time as fits */
static void add_time(char *heading, size_t columns, time_t when)
{
	struct tm local;

	localtime_r(&when, &local);
	if (try_time(heading, columns, " %b %-d %H:%M", &local))
		return;
	if (llabs(time(NULL) - when) < RECENT_S)
		try_time(heading, columns, " %H:%M", &local);
	else
		try_time(heading, columns, " %b %-d", &local);
}

/* A display of two rows has none to spare, so there the text follows the heading at once. */
static void compose(const struct trouble_view *view, struct text *text)
{
	const struct trouble *trouble = &view->troubles->waiting[view->place];
	struct size size = view->page->size;
	bool has_heading_row = size.rows > 2;
	char heading[VALUE_SIZE];

	snprintf(heading, sizeof(heading), "%zu/%zu", view->place + 1, view->troubles->count);
	if (trouble->level == HEALTH_CRITICAL)
		strcat(heading, " CRITICAL");
	else if (has_heading_row)
		strcat(heading, " WARNING");
	if (has_heading_row)
		add_time(heading, size.columns - 1, trouble->time_us / 1000000);

	panel_add_line(text, heading);
	text_add(text, trouble->text, strlen(trouble->text), TEXT_PLAIN);
	if (!has_heading_row)
		text_join(text, 1);
	page_spell(view->page, text, SIZE_MAX);
	viewer_fold(text, size);
	text->lines[0].is_title = has_heading_row;
}

static bool is_showing(const struct trouble_view *view, const struct trouble *trouble)
{
	return trouble->time_us == view->time_us && !strcmp(trouble->id, view->id);
}

/* Returns whether it is another than before. The same one keeps the rows that show. */
static bool show(struct trouble_view *view, size_t place)
{
	const struct trouble *trouble = &view->troubles->waiting[place];
	bool is_another = !is_showing(view, trouble), differs;
	struct text text = { };

	view->place = place;
	view->revision = view->troubles->revision;
	view->time_us = trouble->time_us;
	view->level = trouble->level;
	snprintf(view->id, sizeof(view->id), "%s", trouble->id);

	compose(view, &text);
	differs = panel_texts_differ(&text, &view->text);
	text_free(&view->text);
	view->text = text;
	if (is_another) {
		viewer_init(&view->viewer, view->page->size, &view->text);
		view->viewer.widget.decides = true;
		view->shown_at_ms = now_ms();
		page_present(view->page, &view->viewer.widget);
	} else if (differs) {
		page_update(view->page, false);
	}
	return is_another;
}

/* A finger may be on its way to enter, for what showed before. */
static void show_unasked(struct trouble_view *view, size_t place)
{
	if (show(view, place))
		page_linger(view->page);
}

/* Every other turn goes to a critical one, however many warnings there are. */
static size_t next_by_time(struct trouble_view *view)
{
	size_t critical = view->troubles->critical_count;
	size_t warnings = view->troubles->count - critical;

	if (!critical || (warnings && view->level == HEALTH_CRITICAL))
		return critical + view->warning_turns++ % warnings;
	return view->critical_turns++ % critical;
}

static void take_news(struct trouble_view *view)
{
	struct troubles *troubles = view->troubles;

	view->due_at_ms = 0;
	view->stays_until_ms = now_ms() + REST_MS;
	view->calls_until_ms = view->stays_until_ms;
	if (troubles->inbox.has_new)
		view->covers_until_ms = view->stays_until_ms;
	/* The first shows now, so time goes on with the next. */
	view->warning_turns = !troubles->critical_count;
	view->critical_turns = 1;
	troubles_mark_shown(troubles);
}

bool trouble_view_is_due(const struct trouble_view *view)
{
	return view->troubles->count &&
	       (troubles_have_news(view->troubles) || now_ms() >= view->due_at_ms);
}

/* A new alert also comes before the shared screen, and before the words for an emergency. */
bool trouble_view_covers_others(const struct trouble_view *view)
{
	const struct inbox *inbox = &view->troubles->inbox;

	return inbox->alerts.count && (inbox->has_new || now_ms() < view->covers_until_ms);
}

/* Whether it shows something new, for which the display should be lit */
bool trouble_view_calls(const struct trouble_view *view)
{
	return now_ms() < view->calls_until_ms;
}

/* For a key in another view. Only news then comes to the front, for a minute. */
void trouble_view_put_off(struct trouble_view *view)
{
	view->due_at_ms = now_ms() + REST_MS;
	view->rest_until_ms = 0;
	view->stays_until_ms = 0;
	view->covers_until_ms = 0;
	view->calls_until_ms = 0;
}

/* For a key that asks for the troubles. They show from the worst on. */
void trouble_view_recall(struct trouble_view *view)
{
	view->due_at_ms = 0;
	view->rest_until_ms = now_ms() + REST_MS;
	view->stays_until_ms = view->rest_until_ms;
}

void trouble_view_enter(struct trouble_view *view)
{
	size_t place = 0;

	if (troubles_have_news(view->troubles))
		take_news(view);
	else if (now_ms() >= view->rest_until_ms)
		place = next_by_time(view);
	view->id[0] = '\0';
	show_unasked(view, place);
}

/* Where the one that showed is now, or else the one that has taken its place */
static size_t find_place(const struct trouble_view *view)
{
	for (size_t place = 0; place < view->troubles->count; place++)
		if (is_showing(view, &view->troubles->waiting[place]))
			return place;
	if (view->place < view->troubles->count)
		return view->place;
	return 0;
}

void trouble_view_take_key(struct trouble_view *view, const struct key *key)
{
	size_t count = view->troubles->count;

	view->rest_until_ms = now_ms() + REST_MS;
	view->stays_until_ms = view->rest_until_ms;
	if (trouble_view_covers_others(view))
		view->covers_until_ms = view->rest_until_ms;

	if (key->role == ROLE_LEFT) {
		show(view, (view->place + count - 1) % count);
	} else if (key->role == ROLE_RIGHT) {
		show(view, (view->place + 1) % count);
	} else if (key->role == ROLE_ESC) {
		trouble_view_put_off(view);
	} else if (page_press(view->page, &view->viewer.widget, key) == ANSWERED) {
		troubles_acknowledge(view->troubles, view->place);
		if (view->troubles->count)
			show(view, find_place(view));
		else
			trouble_view_put_off(view);
	}
}

static long long turn_time(const struct trouble_view *view)
{
	long long turn_ms = earlier(view->settings->turn_ms, LONGEST_TURN_MS);
	long long turn_at_ms = view->shown_at_ms + turn_ms;

	if (!turn_ms)
		return NEVER;
	if (turn_at_ms < view->rest_until_ms)
		return view->rest_until_ms;
	return turn_at_ms;
}

long long trouble_view_deadline(const struct trouble_view *view, bool is_in_front)
{
	long long deadline_ms = NEVER;

	if (is_in_front)
		deadline_ms = turn_time(view);
	else if (view->troubles->count && now_ms() < view->due_at_ms)
		deadline_ms = view->due_at_ms;
	if (now_ms() < view->covers_until_ms)
		deadline_ms = earlier(deadline_ms, view->covers_until_ms);
	return deadline_ms;
}

static void turn_by_time(struct trouble_view *view)
{
	view->shown_at_ms = now_ms();
	if (viewer_next_rows(&view->viewer)) {
		page_update(view->page, true);
	} else if (now_ms() >= view->stays_until_ms) {
		view->due_at_ms = now_ms() + SCREENS_HALF_TURNS * view->settings->turn_ms / 2;
	} else if (view->troubles->count > 1) {
		show_unasked(view, next_by_time(view));
	} else if (view->viewer.first) {
		view->viewer.first = 0;
		page_update(view->page, true);
	}
}

/* Somebody who is reading at the keys is interrupted only by something worse. */
static void follow_troubles(struct trouble_view *view)
{
	size_t place = find_place(view);

	if (troubles_have_news(view->troubles)) {
		take_news(view);
		if (now_ms() >= view->rest_until_ms || view->troubles->waiting->level > view->level)
			place = 0;
	}
	show_unasked(view, place);
}

/* Call it in each round while the view is in front. */
void trouble_view_work(struct trouble_view *view)
{
	if (!view->troubles->count)
		return;
	if (view->revision != view->troubles->revision || troubles_have_news(view->troubles))
		follow_troubles(view);
	if (now_ms() >= turn_time(view))
		turn_by_time(view);
}
