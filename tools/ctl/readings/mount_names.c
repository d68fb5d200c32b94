// SPDX-License-Identifier: GPL-2.0
/*
 * A short name for each file system, which tells it from the others. Labels come from the links
 * that udev has made, since to read one from its disk would wake that.
 */
#include <ctype.h>
#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "readings/mounts.h"

#define LABELS		"/dev/disk/by-label"
/* So many hexadecimal digits in a row are taken for a serial number. */
#define SERIAL_DIGITS	8

/* Each is tried for those that the one before could not tell apart. */
enum naming { BY_FOLDER, BY_LABEL, BY_DEVICE, BY_PATH, NAMINGS };

struct label {
	char device[LABEL_SIZE];
	char text[LABEL_SIZE];
};

/* udev writes a blank as \x20. */
static void decode_label(char *text, const char *encoded)
{
	while (*encoded) {
		if (starts_with(encoded, "\\x") && isxdigit((unsigned char)encoded[2]) &&
		    isxdigit((unsigned char)encoded[3])) {
			char digits[] = { encoded[2], encoded[3], '\0' };

			*text++ = strtoul(digits, NULL, 16);
			encoded += strlen("\\x20");
		} else {
			*text++ = *encoded++;
		}
	}
	*text = '\0';
}

static void read_labels(struct list *labels)
{
	DIR *folder = opendir(LABELS);
	struct dirent *entry;

	if (!folder)
		return;
	while ((entry = readdir(folder))) {
		char target[PATH_MAX], text[NAME_MAX + 1];
		struct label *label;
		ssize_t length;

		length = readlinkat(dirfd(folder), entry->d_name, target, sizeof(target) - 1);
		if (length < 0)
			continue;
		target[length] = '\0';
		decode_label(text, entry->d_name);
		label = list_add(labels, sizeof(*label));
		COPY(label->device, last_part(target));
		COPY(label->text, text);
	}
	closedir(folder);
}

static const char *find_label(const struct list *labels, const char *source)
{
	const struct label *label;
	char device[PATH_MAX];

	/* A volume of LVM is mounted by a link, such as /dev/mapper/vg-data. */
	if (!labels->count || !starts_with(source, "/dev/") || !realpath(source, device))
		return NULL;
	list_for_each(label, labels)
		if (!strcmp(label->device, last_part(device)))
			return label->text;
	return NULL;
}

/* OpenMediaVault and desktops name a mount point after an identifier, which nobody knows. */
static bool is_made_up(const char *name)
{
	if (starts_with(name, "dev-disk-by-"))
		return true;
	for (; *name; name++)
		if (strspn(name, "0123456789abcdefABCDEF") >= SERIAL_DIGITS &&
		    strspn(name, "0123456789") < SERIAL_DIGITS)
			return true;
	return false;
}

/* Returns NULL if the mount has no such name. */
static const char *name_by(const struct mount *mount, enum naming naming,
			   const struct list *labels)
{
	const char *folder = last_part(mount->disk.place);

	if (naming == BY_FOLDER && !is_made_up(folder))
		return folder;
	if (naming == BY_LABEL && mount->source)
		return find_label(labels, mount->source);
	if (naming == BY_DEVICE && mount->source && starts_with(mount->source, "/dev/") &&
	    strcmp(mount->source, "/dev/fuse"))
		return last_part(mount->source);
	if (naming == BY_PATH)
		return mount->disk.place;
	return NULL;
}

/* A mount, and whether its name is from the latest way of naming, and so can still give way */
struct claim {
	struct mount *mount;
	bool is_new;
	bool is_shared;
};

static int compare_names(const void *a, const void *b)
{
	return strcmp(((const struct claim *)a)->mount->disk.name,
		      ((const struct claim *)b)->mount->disk.name);
}

static void withdraw_shared_names(struct list *claims)
{
	struct claim *all = claims->items, *claim;

	list_sort(claims, sizeof(*all), compare_names);
	for (size_t i = 1; i < claims->count; i++) {
		if (compare_names(&all[i - 1], &all[i]))
			continue;
		all[i - 1].is_shared = true;
		all[i].is_shared = true;
	}
	list_for_each(claim, claims)
		if (claim->is_new && claim->is_shared)
			claim->mount->disk.name[0] = '\0';
}

/* Returns whether any mount was still without a name. */
static bool name_the_rest(struct list *mounts, enum naming naming, const struct list *labels)
{
	struct list claims = { };
	bool had_work = false;
	struct mount *mount;

	list_for_each(mount, mounts) {
		struct claim claim = { .mount = mount, .is_new = !*mount->disk.name };

		if (claim.is_new) {
			const char *name = name_by(mount, naming, labels);

			had_work = true;
			if (!name)
				continue;
			COPY(mount->disk.name, name);
		}
		list_append(&claims, &claim, sizeof(claim));
	}
	if (had_work && naming != BY_PATH)
		withdraw_shared_names(&claims);
	free(claims.items);
	return had_work;
}

/* A name that the owner has given stays. */
void mounts_name(struct list *mounts)
{
	struct list labels = { };

	read_labels(&labels);
	for (enum naming naming = BY_FOLDER; naming < NAMINGS; naming++)
		if (!name_the_rest(mounts, naming, &labels))
			break;
	free(labels.items);
}
