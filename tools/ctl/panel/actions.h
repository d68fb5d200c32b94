/* SPDX-License-Identifier: GPL-2.0 */
/* The view of the menu of actions. */
#ifndef MTXORBCTL_ACTIONS_H
#define MTXORBCTL_ACTIONS_H

#include "panel/job.h"
#include "panel/panel.h"
#include "panel/scripts.h"
#include "ui/pin_entry.h"

enum menu_step {
	MENU_CLOSED, MENU_UNLOCKING, MENU_CHOOSING, MENU_CONFIRMING, MENU_RUNNING, MENU_TELLING,
};

struct menu {
	struct system *system;
	struct page *page;
	const struct folders *folders;

	enum menu_step step;
	/* The submenu that is open, as in "actions/Network" */
	char folder[PATH_MAX];
	struct scripts actions;
	const struct script *chosen;
	struct header header;
	struct job job;
	/* What shows: one of the four widgets, and its text */
	struct widget *widget;
	struct pin_entry pin_entry;
	struct list list;
	struct question question;
	struct viewer viewer;
	struct text title;
	struct text text;
	long long gives_up_at_ms;
};

void menu_open(struct menu *menu);
void menu_resume(struct menu *menu);
void menu_close(struct menu *menu);
void menu_take_key(struct menu *menu, const struct key *key);
int menu_fd(const struct menu *menu);
long long menu_deadline(const struct menu *menu);
void menu_work(struct menu *menu);

#endif /* MTXORBCTL_ACTIONS_H */
