// SPDX-License-Identifier: GPL-2.0
/* The file systems and how full they are. The table of mounts is read only when it has changed. */
#include <fcntl.h>
#include <poll.h>
#include <string.h>

#include "readings/mounts.h"

struct disks_state {
	char *choice;
	struct list mounts;
	struct askers askers;
};

/* Call this before the first reading. @choice is the value of PANEL_DISKS, which may be empty. */
void disks_choose(void *state, const char *choice)
{
	((struct disks_state *)state)->choice = must(strdup(choice));
}

static void list_mounts(void *opaque)
{
	struct disks_state *state = opaque;

	mounts_clear(&state->mounts);
	mounts_read(&state->mounts, state->choice);
	mounts_name(&state->mounts);
}

static void *read_disks(void *opaque)
{
	struct disks_state *state = opaque;
	struct list *disks = list_new();
	const struct mount *mount;

	space_measure(&state->askers, &state->mounts);
	list_for_each(mount, &state->mounts)
		list_append(disks, &mount->disk, sizeof(mount->disk));
	return disks;
}

static void forget_disks(void *opaque)
{
	struct disks_state *state = opaque;

	mounts_clear(&state->mounts);
	free(state->askers.all.items);
	free(state->choice);
}

static int listen_to_mounts(void)
{
	return open("/proc/self/mountinfo", O_RDONLY | O_CLOEXEC);
}

/* The kernel reports each change to one poll(), with no need to read the file. */
static bool mounts_have_changed(int fd)
{
	struct pollfd table = { .fd = fd, .events = POLLPRI };

	return poll(&table, 1, 0) > 0;
}

const struct source disks_source = {
	.name = "the disks",
	.state_size = sizeof(struct disks_state),
	.read = read_disks,
	.free = list_free,
	.forget = forget_disks,
	.listen = listen_to_mounts,
	.has_changed = mounts_have_changed,
	.prepare = list_mounts,
};
