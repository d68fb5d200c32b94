/* SPDX-License-Identifier: GPL-2.0 */
/* The view of the screens, built in or scripts, which take turns. */
#ifndef MTXORBCTL_SCREENS_H
#define MTXORBCTL_SCREENS_H

#include "panel/builtin.h"
#include "panel/panel.h"
#include "panel/scripts.h"
#include "panel/tasks.h"

/* rota.c: the screens that there are, in the order of their names */
struct screen {
	char name[NAME_MAX + 1];
	/* BUILTIN_NONE for a script */
	enum builtin_screen builtin;
	const struct script *script;
};

struct rota {
	struct screen *all;
	size_t count;
	struct scripts scripts;
};

void rota_read(struct rota *rota, const struct folders *folders, struct builtin *builtin);
void rota_find_hidden(const struct folders *folders, struct builtin *builtin);
const struct screen *rota_neighbour(const struct rota *rota, const char *name, int direction);
void rota_free(struct rota *rota);

/* screens.c */
struct screens {
	struct page *page;
	const struct folders *folders;
	const struct settings *settings;
	/* NULL if there are only scripts */
	struct builtin *builtin;

	struct viewer viewer;
	struct text text;
	struct tasks tasks;
	/* The names of the screen that shows, and of the one that was tried last */
	char shown[NAME_MAX + 1];
	char wanted[NAME_MAX + 1];
	bool wants_builtin;
	/* The wanted one is a script that has nothing to show until its run ends. */
	bool is_waiting;
	/* False while the page still shows another view */
	bool is_presented;
	/* Where to go on if the wanted one is empty, and how many more may be */
	int direction;
	size_t tries_left;
	/* When the rows that show came up */
	long long shown_at_ms;
	long long refresh_at_ms;
	long long rest_until_ms;
	long long slow_at_ms;
};

void screens_init(struct screens *screens, struct page *page, const struct folders *folders,
		  const struct settings *settings);
void screens_enter(struct screens *screens, bool by_key);
void screens_leave(struct screens *screens);
void screens_take_key(struct screens *screens, const struct key *key);
void screens_start_readings(struct screens *screens);
void screens_take_readings(struct screens *screens);
int screens_fd(const struct screens *screens);
long long screens_deadline(const struct screens *screens);
void screens_work(struct screens *screens);

#endif /* MTXORBCTL_SCREENS_H */
