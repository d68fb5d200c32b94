/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of disks.c: which file systems to list, what to call them, and how full they are. */
#ifndef MTXORBCTL_MOUNTS_H
#define MTXORBCTL_MOUNTS_H

#include "readings/readings.h"

struct mount {
	/* NULL if the owner named it, and it is not mounted */
	char *path;
	/* As in "/dev/sda1" or "nas:/export" */
	char *source;
	dev_t device;
	/* A server or a program answers for it, and may stop doing so. */
	bool is_remote;
	/* The device of the outermost such mount on its path, which may be its own; or 0 */
	dev_t gate;
	struct disk disk;
};

/* mounts.c */
bool is_within(const char *path, const char *folder, size_t length);
void mounts_read(struct list *mounts, const char *choice);
void mounts_clear(struct list *mounts);

/* mount_names.c */
void mounts_name(struct list *mounts);

/* space.c. Starts out zeroed. */
struct askers {
	/* The processes that wait for a file system's answer, or that are yet to be reaped */
	struct list all;
	bool has_looked_for_others;
};

void space_measure(struct askers *askers, struct list *mounts);

#endif /* MTXORBCTL_MOUNTS_H */
