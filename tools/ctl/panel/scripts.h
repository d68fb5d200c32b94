/* SPDX-License-Identifier: GPL-2.0 */
/* The owner's scripts, and the folders that they are in. */
#ifndef MTXORBCTL_SCRIPTS_H
#define MTXORBCTL_SCRIPTS_H

#include <stdbool.h>
#include <stddef.h>

/* scripts.c */
#define PANEL_FOLDERS	3

/* A file in a later one replaces its namesake in an earlier one. NULL ends the list. */
struct folders {
	char *paths[PANEL_FOLDERS + 1];
};

struct script {
	char *path;
	/* These point into @path. The @title is the @name less its leading number. */
	char *name;
	char *title;
	/* A submenu of actions */
	bool is_folder;
	/* It differs once the file has been edited, or has got another mode or owner. */
	long long changed_at_ns;
};

/* In the order of their names */
struct scripts {
	struct script *all;
	size_t count;
};

void folders_init(struct folders *folders, const char *only);
bool folders_have(char * const *paths, const char *kind, const char *name);
void script_init(struct script *script, char *path);
void scripts_find(struct scripts *scripts, const struct folders *folders, const char *kind);
void scripts_find_with_folders(struct scripts *scripts, const struct folders *folders,
			       const char *kind);
void scripts_free(struct scripts *scripts);

/* trust.c */
bool script_is_trusted(const char *path, char *culprit);

#endif /* MTXORBCTL_SCRIPTS_H */
