// SPDX-License-Identifier: GPL-2.0
/* Which screens there are: the owner's scripts, and the built-in ones that have no namesake. */
#include <stdio.h>
#include <string.h>

#include "panel/screens.h"

static void add(struct rota *rota, const char *name, enum builtin_screen builtin,
		const struct script *script)
{
	struct screen *screen = &rota->all[rota->count++];

	snprintf(screen->name, sizeof(screen->name), "%s", name);
	screen->builtin = builtin;
	screen->script = script;
}

static enum builtin_use use_of(const struct rota *rota, const struct folders *folders,
			       const char *name)
{
	for (size_t i = 0; i < rota->scripts.count; i++)
		if (!strcmp(rota->scripts.all[i].name, name))
			return BUILTIN_REPLACED;
	if (folders_have(folders->paths, "screens", name))
		return BUILTIN_HIDDEN;
	return BUILTIN_USED;
}

static int compare_names(const void *a, const void *b)
{
	const struct screen *first = a, *second = b;

	return strcmp(first->name, second->name);
}

/* Also tells @builtin, unless that is NULL, which of its screens are replaced or hidden. */
void rota_read(struct rota *rota, const struct folders *folders, struct builtin *builtin)
{
	scripts_find(&rota->scripts, folders, "screens");
	rota->all = must(calloc(rota->scripts.count + BUILTIN_SCREENS, sizeof(*rota->all)));
	rota->count = 0;

	for (size_t i = 0; i < rota->scripts.count; i++)
		add(rota, rota->scripts.all[i].name, BUILTIN_NONE, &rota->scripts.all[i]);
	for (enum builtin_screen screen = 0; builtin && screen < BUILTIN_SCREENS; screen++) {
		enum builtin_use use = use_of(rota, folders, builtin_name(screen));

		builtin_set_use(builtin, screen, use);
		if (use == BUILTIN_USED)
			add(rota, builtin_name(screen), screen, NULL);
	}
	qsort(rota->all, rota->count, sizeof(*rota->all), compare_names);
}

/* Only tells @builtin which of its screens are replaced or hidden. */
void rota_find_hidden(const struct folders *folders, struct builtin *builtin)
{
	struct rota rota;

	rota_read(&rota, folders, builtin);
	rota_free(&rota);
}

/*
 * The screen after or before @name, going round, for a @direction of 1 or -1. With 0 it is that
 * screen itself, or the next if it has gone. The rota must not be empty.
 */
const struct screen *rota_neighbour(const struct rota *rota, const char *name, int direction)
{
	size_t place = 0;

	while (place < rota->count && strcmp(rota->all[place].name, name) < 0)
		place++;
	if (direction < 0)
		place += rota->count - 1;
	else if (direction > 0 && place < rota->count && !strcmp(rota->all[place].name, name))
		place++;
	return &rota->all[place % rota->count];
}

void rota_free(struct rota *rota)
{
	free(rota->all);
	scripts_free(&rota->scripts);
}
