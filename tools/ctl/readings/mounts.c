// SPDX-License-Identifier: GPL-2.0
/*
 * Which of the mounts are the owner's disks, each file system once. This reads only the kernel's
 * table, and never touches a mount point, which may hang.
 */
#include <libmount/libmount.h>
#include <string.h>

#include "readings/mounts.h"

#define BLANKS	" \t\r\n"

struct entry {
	struct libmnt_fs *fs;
	int id;
	/* The mount that it is on. The root has none. */
	const struct entry *parent;
	const char *path;
	size_t length;
};

/* Whether @path is @folder, which has @length bytes, or lies beneath it */
bool is_within(const char *path, const char *folder, size_t length)
{
	return !strncmp(path, folder, length) && (!path[length] || path[length] == '/');
}

static bool is_within_any(const char *path, const char * const *folders)
{
	for (; *folders; folders++)
		if (is_within(path, *folders, strlen(*folders)))
			return true;
	return false;
}

static bool is_root(const struct entry *entry)
{
	return !strcmp(entry->path, "/");
}

static bool has_type(const struct entry *entry, const char *types)
{
	return mnt_fs_match_fstype(entry->fs, types);
}

static const struct entry *find_parent(const struct list *table, const struct entry *entry)
{
	int id = mnt_fs_get_parent_id(entry->fs);
	const struct entry *other;

	list_for_each(other, table)
		if (other->id == id && other != entry)
			return other;
	return NULL;
}

/* Whether a mount on @base, other than @except, lies over the path of @entry */
static bool is_covered_on(const struct list *table, const struct entry *entry,
			  const struct entry *base, const struct entry *except)
{
	const struct entry *other;

	list_for_each(other, table)
		if (other->parent == base && other != except && other->length <= entry->length &&
		    other->path[other->length - 1] == entry->path[other->length - 1] &&
		    is_within(entry->path, other->path, other->length))
			return true;
	return false;
}

/* Its path then leads to another file system, whose figures we would give under the wrong name. */
static bool is_covered(const struct list *table, const struct entry *entry)
{
	const struct entry *base = entry, *above = NULL;

	for (size_t depth = 0; base && depth < table->count; depth++) {
		if (is_covered_on(table, entry, base, above))
			return true;
		above = base;
		base = base->parent;
	}
	return false;
}

/* To ask it would count as a use, so it would never be unmounted, and its disk might not rest. */
static bool is_unmounted_when_idle(const struct entry *entry)
{
	const struct entry *parent = entry->parent;
	char *timeout;

	if (!parent || !has_type(parent, "autofs"))
		return false;
	return !mnt_fs_get_option(parent->fs, "timeout", &timeout, NULL) && timeout &&
	       *timeout != '0';
}

static bool is_read_only(const struct entry *entry)
{
	return !mnt_fs_get_option(entry->fs, "ro", NULL, NULL);
}

/* After errors, the kernel marks the file system, and leaves the mount's own options alone. */
static bool has_turned_read_only(const struct entry *entry)
{
	const char *own_options = mnt_fs_get_vfs_options(entry->fs);

	if (!own_options || !starts_with(own_options, "rw"))
		return false;
	/* These are read-only however they were mounted. */
	if (has_type(entry, "squashfs,erofs,iso9660,udf,cramfs,romfs,overlay"))
		return false;
	/* Newer kernels have a word of their own for it in ext4. */
	return is_read_only(entry) || !mnt_fs_get_option(entry->fs, "emergency_ro", NULL, NULL);
}

static bool can_fill_up(const struct entry *entry)
{
	if (is_read_only(entry) && !has_turned_read_only(entry))
		return false;
	/* The root of a container or of a live system is an overlay, or is in memory. */
	if (is_root(entry))
		return true;
	/* A dataset's figures say little of its pool, which pools.c reads. */
	return !mnt_fs_is_pseudofs(entry->fs) && !has_type(entry, "zfs,overlay,nsfs,shiftfs");
}

static bool is_minor(const struct entry *entry)
{
	static const char * const folders[] = {
		"/boot", "/efi", "/etc", "/dev", "/proc", "/sys", "/run", "/snap", "/var/snap",
		"/var/lib/kubelet/pods", "/var/lib/kubelet/plugins", NULL
	};

	return is_within_any(entry->path, folders) && !starts_with(entry->path, "/run/media/");
}

static bool shows_whole_file_system(const struct entry *entry)
{
	const char *root = mnt_fs_get_root(entry->fs);

	return !root || !strcmp(root, "/");
}

/* Bind mounts and the subvolumes of btrfs are one file system. Which of them stands for it? */
static bool stands_before(const struct entry *entry, const struct entry *other)
{
	if (is_root(entry) || is_root(other))
		return is_root(entry);
	if (is_minor(entry) != is_minor(other))
		return is_minor(other);
	if (shows_whole_file_system(entry) != shows_whole_file_system(other))
		return shows_whole_file_system(entry);
	return entry->length < other->length;
}

static bool is_remote(const struct entry *entry)
{
	const char *type = mnt_fs_get_fstype(entry->fs);

	return mnt_fs_is_netfs(entry->fs) || (type && starts_with(type, "fuse"));
}

static dev_t find_gate(const struct list *table, const struct entry *entry)
{
	dev_t gate = 0;

	for (size_t depth = 0; entry && depth < table->count; depth++) {
		/* If the root hangs, then so do we. */
		if (is_remote(entry) && !is_root(entry))
			gate = mnt_fs_get_devno(entry->fs);
		entry = entry->parent;
	}
	return gate;
}

static struct mount *add_mount(struct list *mounts, const struct list *table,
			       const struct entry *entry)
{
	struct mount *mount = list_add(mounts, sizeof(*mount));
	const char *source = mnt_fs_get_source(entry->fs);

	if (!source)
		source = "";
	mount->path = must(strdup(entry->path));
	mount->source = must(strdup(source));
	mount->device = mnt_fs_get_devno(entry->fs);
	mount->is_remote = is_remote(entry);
	mount->gate = find_gate(table, entry);
	mount->disk.has_turned_read_only = has_turned_read_only(entry);
	COPY(mount->disk.place, entry->path);
	if (has_type(entry, "zfs")) {
		COPY(mount->disk.pool, source);
		mount->disk.pool[strcspn(mount->disk.pool, "/@")] = '\0';
	}
	return mount;
}

static int compare_devices(const void *a, const void *b)
{
	const struct entry *first = *(const struct entry * const *)a;
	const struct entry *second = *(const struct entry * const *)b;
	dev_t first_device = mnt_fs_get_devno(first->fs);
	dev_t second_device = mnt_fs_get_devno(second->fs);

	if (first_device != second_device)
		return (first_device > second_device) - (first_device < second_device);
	if (stands_before(first, second))
		return -1;
	if (stands_before(second, first))
		return 1;
	return strcmp(first->path, second->path);
}

static int compare_paths(const void *a, const void *b)
{
	return strverscmp(((const struct mount *)a)->path, ((const struct mount *)b)->path);
}

static void add_all(struct list *mounts, const struct list *table)
{
	const struct entry *entry, **candidate;
	struct list candidates = { };
	struct mount *last = NULL;

	list_for_each(entry, table) {
		if (!can_fill_up(entry))
			continue;
		candidate = list_add(&candidates, sizeof(entry));
		*candidate = entry;
	}
	list_sort(&candidates, sizeof(entry), compare_devices);

	list_for_each(candidate, &candidates) {
		entry = *candidate;
		if (last && last->device == mnt_fs_get_devno(entry->fs))
			continue;
		if (is_covered(table, entry) || is_unmounted_when_idle(entry))
			continue;
		last = add_mount(mounts, table, entry);
		last->disk.is_minor = is_minor(entry);
	}
	free(candidates.items);
	list_sort(mounts, sizeof(struct mount), compare_paths);
}

static struct mount *add_named(struct list *mounts, const struct list *table, const char *place)
{
	const struct entry *entry;
	struct mount *mount;

	list_for_each(entry, table) {
		if (strcmp(entry->path, place) || is_covered(table, entry))
			continue;
		mount = add_mount(mounts, table, entry);
		/* It is not mounted just now, and to ask it would mount it. */
		if (has_type(entry, "autofs")) {
			free(mount->path);
			mount->path = NULL;
			mount->disk.space.state = SPACE_UNKNOWN;
		}
		return mount;
	}

	mount = list_add(mounts, sizeof(*mount));
	mount->disk.space.state = SPACE_NOT_MOUNTED;
	COPY(mount->disk.place, place);
	if (*place != '/')
		COPY(mount->disk.pool, place);
	return mount;
}

/* A @word is PLACE or PLACE=NAME. As in fstab, \040 stands for a blank. */
static void add_word(struct list *mounts, const struct list *table, char *word)
{
	char *place = must(mnt_unmangle(strsep(&word, "=")));
	size_t length = strlen(place);
	struct mount *mount;

	while (length > 1 && place[length - 1] == '/')
		place[--length] = '\0';
	mount = add_named(mounts, table, place);
	mount->disk.is_chosen = true;
	free(place);

	if (word && *word) {
		char *name = must(mnt_unmangle(word));

		COPY(mount->disk.name, name);
		free(name);
	}
}

static void add_chosen(struct list *mounts, const struct list *table, const char *choice)
{
	char *words = must(strdup(choice)), *rest = words;

	while (rest) {
		char *word = strsep(&rest, BLANKS);

		if (*word && *word != '=')
			add_word(mounts, table, word);
	}
	free(words);
}

static void list_entries(struct list *table, struct libmnt_table *mountinfo)
{
	struct libmnt_iter *iterator = must(mnt_new_iter(MNT_ITER_FORWARD));
	struct libmnt_fs *fs;
	struct entry *entry;

	while (!mnt_table_next_fs(mountinfo, iterator, &fs)) {
		const char *path = mnt_fs_get_target(fs);

		if (!path || *path != '/')
			continue;
		entry = list_add(table, sizeof(*entry));
		entry->fs = fs;
		entry->id = mnt_fs_get_id(fs);
		entry->path = path;
		entry->length = strlen(path);
	}
	mnt_free_iter(iterator);
	list_for_each(entry, table)
		entry->parent = find_parent(table, entry);
}

/* Fills the empty list of @mounts with those of @choice, or with all if that names none. */
void mounts_read(struct list *mounts, const char *choice)
{
	struct libmnt_table *mountinfo = must(mnt_new_table());
	struct list table = { };

	mnt_table_parse_file(mountinfo, "/proc/self/mountinfo");
	list_entries(&table, mountinfo);
	add_chosen(mounts, &table, choice);
	if (!mounts->count)
		add_all(mounts, &table);
	free(table.items);
	mnt_unref_table(mountinfo);
}

void mounts_clear(struct list *mounts)
{
	struct mount *mount;

	list_for_each(mount, mounts) {
		free(mount->path);
		free(mount->source);
	}
	free(mounts->items);
	*mounts = (struct list){ };
}
