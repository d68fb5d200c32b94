// SPDX-License-Identifier: GPL-2.0
/* The screen of disks lists volumes: file systems, and ZFS pools in place of their datasets. */
#include <string.h>

#include "panel/builtin/machine.h"

static const struct array *find_pool(const struct machine *machine, const char *name)
{
	const struct array *pool;

	list_for_each(pool, machine->pools)
		if (!strcmp(pool->name, name))
			return pool;
	return NULL;
}

static bool is_worth_a_line(const struct disk *disk)
{
	const struct space *space = &disk->space;

	if (disk->is_chosen || disk->has_turned_read_only)
		return true;
	if (space->state != SPACE_KNOWN)
		return space->state != SPACE_UNKNOWN;
	return !disk->is_minor || space->percent >= WARNING_PERCENT ||
	       space->inode_percent >= WARNING_PERCENT;
}

/* A dataset is as full as its pool, unless its quota leaves it less. */
static void take_pools_space(struct disk *volume, const struct array *pool)
{
	struct space *space = &volume->space;

	if (space->state == SPACE_NOT_MOUNTED)
		*space = pool->space;
	if (space->state == SPACE_KNOWN && pool->space.state != SPACE_UNKNOWN)
		space->state = pool->space.state;
	if (space->state == SPACE_KNOWN && pool->space.state == SPACE_KNOWN &&
	    space->percent < pool->space.percent)
		space->percent = pool->space.percent;
}

static void add_mount(struct machine *machine, const struct disk *mount)
{
	const struct array *pool = find_pool(machine, mount->pool);
	struct disk volume = *mount;

	/* The root is listed for a container's sake, which cannot ask for its pool. */
	if (pool && !mount->is_chosen && pool->space.state != SPACE_UNKNOWN)
		return;
	if (pool)
		take_pools_space(&volume, pool);
	/* The pools may not have been read yet. */
	if (!pool && *mount->pool && !machine->is_settled)
		volume.space.state = SPACE_UNKNOWN;
	if (is_worth_a_line(&volume))
		list_append(&machine->volumes, &volume, sizeof(volume));
}

static void add_pool(struct machine *machine, const struct array *pool)
{
	struct disk volume = { .space = pool->space };

	COPY(volume.place, pool->name);
	COPY(volume.name, pool->name);
	if (is_worth_a_line(&volume))
		list_append(&machine->volumes, &volume, sizeof(volume));
}

void volumes_list(struct machine *machine)
{
	const struct array *pool;
	const struct disk *mount;

	machine->volumes.count = 0;
	if (!machine->knows_mounts)
		return;
	list_for_each(mount, machine->mounts)
		add_mount(machine, mount);
	/* Either the owner has chosen all of the mounts, or none. */
	mount = machine->mounts->items;
	if (mount && mount->is_chosen)
		return;
	list_for_each(pool, machine->pools)
		add_pool(machine, pool);
}

/* The word that stands in place of its figure, or NULL if it has one */
const char *volume_trouble(const struct disk *volume)
{
	static const char * const words[] = {
		[SPACE_KNOWN] = NULL,
		[SPACE_UNKNOWN] = "?",
		[SPACE_UNREAD] = "?",
		[SPACE_HANGS] = "hangs",
		[SPACE_FAILS] = "fails",
		[SPACE_NOT_MOUNTED] = "absent",
	};

	return words[volume->space.state];
}
