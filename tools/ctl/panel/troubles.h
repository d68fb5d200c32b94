/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A trouble is an alert or a problem. An alert is sent to us, and lasts until somebody acknowledges
 * it. A problem comes of a reading or a check, and lasts as long as its cause.
 */
#ifndef MTXORBCTL_TROUBLES_H
#define MTXORBCTL_TROUBLES_H

#include "panel/panel.h"
#include "panel/problems.h"

/* inbox.c: keeps a copy of the stored alerts up to date */
struct inbox {
	struct alerts alerts;
	/* Set when there is one that was not there before, and cleared by the caller */
	bool has_new;
	/* For poll() */
	int fd;

	/* The rest is inbox.c's. */
	struct folder folder;
	int inbox_watch;
	int disk_watch;
	long long look_at_ms;
};

void inbox_init(struct inbox *inbox);
long long inbox_deadline(const struct inbox *inbox);
bool inbox_work(struct inbox *inbox, bool is_ready);
void inbox_end(struct inbox *inbox, const struct alert *alert);

/* troubles.c */
struct trouble {
	enum health level;
	/* These two tell it from all others, and from itself before it recurred or got worse. */
	const char *id;
	long long time_us;
	char *text;
	/* One of these is NULL. */
	const struct alert *alert;
	struct tracked *tracked;
};

struct troubles {
	struct inbox inbox;
	struct tracker tracker;

	/* Those that nobody has acknowledged: the critical first, and of each level the newest */
	struct trouble *waiting;
	size_t count;
	size_t critical_count;
	bool has_new_problem;
	/* Of all, acknowledged or not */
	enum health worst;
	/* What the overview cannot know from its readings */
	struct problem *others;
	size_t other_count;
	/* It grows whenever the fields above change. */
	unsigned int revision;
};

void troubles_init(struct troubles *troubles);
void troubles_follow(struct troubles *troubles, bool inbox_is_ready, const struct builtin *builtin,
		     const struct checks *checks);
bool troubles_have_news(const struct troubles *troubles);
void troubles_mark_shown(struct troubles *troubles);
void troubles_acknowledge(struct troubles *troubles, size_t place);

/* trouble_view.c */
struct trouble_view {
	struct page *page;
	const struct settings *settings;
	struct troubles *troubles;

	struct viewer viewer;
	struct text text;
	/* The one that shows, and the revision of the troubles that @place is for */
	size_t place;
	char id[PROBLEM_SIZE];
	long long time_us;
	enum health level;
	unsigned int revision;
	/* How many of each level have had a turn without a key, which says whose turn is next */
	size_t warning_turns;
	size_t critical_turns;

	/* From then on the view wants to be in front. */
	long long due_at_ms;
	/* Until these times it keeps the front, covers other views, and wants the light. */
	long long stays_until_ms;
	long long covers_until_ms;
	long long calls_until_ms;
	long long rest_until_ms;
	long long shown_at_ms;
};

bool trouble_view_is_due(const struct trouble_view *view);
bool trouble_view_covers_others(const struct trouble_view *view);
bool trouble_view_calls(const struct trouble_view *view);
void trouble_view_put_off(struct trouble_view *view);
void trouble_view_recall(struct trouble_view *view);
void trouble_view_enter(struct trouble_view *view);
void trouble_view_take_key(struct trouble_view *view, const struct key *key);
long long trouble_view_deadline(const struct trouble_view *view, bool is_in_front);
void trouble_view_work(struct trouble_view *view);

#endif /* MTXORBCTL_TROUBLES_H */
