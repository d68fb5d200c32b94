// SPDX-License-Identifier: GPL-2.0
/*
 * Each alert is a file. A change first goes to the inbox, which is in memory, so it shows even if
 * the disk is full, read-only, slow or not mounted yet. alerts_save() then moves it to the disk:
 *
 *   alerts_raise() --- the file ------.            alerts_save()
 *                                      >  inbox  ---------------->  disk
 *   alerts_end() ----- an empty file -'
 *
 * A file in the inbox overrides its namesake on the disk. It leaves only after the disk has the
 * change, so a kill at any moment loses nothing.
 *
 * Readers take no lock. The inbox's lock is held for a moment, to look and then change. Whoever
 * cannot get it goes on without, since an alert matters more than the exact limit. The disk's lock
 * is held while saving, and is taken before the inbox's.
 */
#include <errno.h>
#include <fcntl.h>
#include <string.h>

#include "alerts/alerts.h"

#define RAISE_PATIENCE_MS	10000
/* The panel waits for so long at most. */
#define SHORT_PATIENCE_MS	1000
/* Only files that were made by hand can come to this. */
#define MOST_FILES		(10 * MOST_ALERTS)

static struct alert *find(const struct alerts *alerts, const char *name)
{
	for (size_t i = 0; i < alerts->count; i++)
		if (!strcmp(alerts->all[i].name, name))
			return &alerts->all[i];
	return NULL;
}

/* A file of the inbox that ends an alert gives one without a text. */
static void read_folder(struct alerts *alerts, const char *path, bool is_inbox)
{
	struct folder folder = folder_open(path);
	char bytes[LARGEST_ALERT_FILE];

	if (folder.error && folder.error != ENOENT)
		alerts->error = folder.error;
	while (alerts->count < MOST_FILES) {
		const char *name = folder_next_alert(&folder);
		struct alert *alert;
		ssize_t length;

		if (!name)
			break;
		length = folder_get(&folder, name, bytes, sizeof(bytes));
		if (length == -ENOENT || find(alerts, name))
			continue;

		alerts->all = must(reallocarray(alerts->all, alerts->count + 1, sizeof(*alert)));
		alert = &alerts->all[alerts->count++];
		alert_decode(alert, name, bytes, clamp(length, 0, sizeof(bytes)));
		if (is_inbox)
			alerts->needs_saving = true;
		if (is_inbox && !length) {
			free(alert->text);
			alert->text = NULL;
		}
	}
	folder_close(&folder);
}

static int compare(const void *a, const void *b)
{
	const struct alert *first = a, *second = b;

	if (first->is_critical != second->is_critical)
		return second->is_critical - first->is_critical;
	if (first->time_us != second->time_us)
		return clamp(second->time_us - first->time_us, -1, 1);
	return strcmp(first->name, second->name);
}

/* The inbox comes first: a file that leaves it meanwhile is on the disk by then. */
void alerts_read(struct alerts *alerts)
{
	size_t kept = 0;

	*alerts = (struct alerts){ };
	read_folder(alerts, ALERT_INBOX, true);
	read_folder(alerts, ALERT_DISK, false);
	for (size_t i = 0; i < alerts->count; i++)
		if (alerts->all[i].text)
			alerts->all[kept++] = alerts->all[i];
	alerts->count = kept;
	if (kept)
		qsort(alerts->all, kept, sizeof(*alerts->all), compare);
}

void alerts_free(struct alerts *alerts)
{
	for (size_t i = 0; i < alerts->count; i++)
		free(alerts->all[i].text);
	free(alerts->all);
	*alerts = (struct alerts){ };
}

static int change_disk(const struct folder *disk, const char *name, const char *bytes,
		       size_t length)
{
	if (length)
		return folder_put(disk, name, bytes, length);
	return folder_remove(disk, name);
}

/* If the inbox does not take the change, as when /run is full, it goes straight to the disk. */
static int change(const struct folder *inbox, const char *name, const char *bytes, size_t length)
{
	struct folder disk;
	int error;

	if (!folder_put(inbox, name, bytes, length))
		return 0;
	disk = folder_make(ALERT_DISK);
	error = change_disk(&disk, name, bytes, length);
	folder_close(&disk);
	if (error)
		return error;
	return folder_remove(inbox, name);
}

static bool has_room_for(const struct alert *alert)
{
	struct alerts alerts;
	size_t others = 0;

	alerts_read(&alerts);
	for (size_t i = 0; i < alerts.count; i++)
		if (alerts.all[i].is_critical == alert->is_critical &&
		    strcmp(alerts.all[i].name, alert->name))
			others++;
	alerts_free(&alerts);
	return others < MOST_ALERTS;
}

/* It may also return ALERTS_FULL. Call alerts_save() next. */
int alerts_raise(const struct alert *alert)
{
	struct folder inbox = folder_make(ALERT_INBOX);
	char bytes[LARGEST_ALERT_FILE];
	size_t length = alert_encode(alert, bytes);
	int error = ALERTS_FULL;

	folder_lock(&inbox, RAISE_PATIENCE_MS);
	if (has_room_for(alert))
		error = change(&inbox, alert->name, bytes, length);
	folder_close(&inbox);
	return error;
}

/* One that has replaced the @alert meanwhile stays: nobody has seen it. Call alerts_save() next. */
int alerts_end(const struct alert *alert)
{
	struct folder inbox = folder_make(ALERT_INBOX);
	const struct alert *present;
	struct alerts alerts;
	int error = 0;

	folder_lock(&inbox, SHORT_PATIENCE_MS);
	alerts_read(&alerts);
	present = find(&alerts, alert->name);
	if (present && present->time_us == alert->time_us)
		error = change(&inbox, alert->name, "", 0);
	alerts_free(&alerts);
	folder_close(&inbox);
	return error;
}

static int save_one(struct folder *inbox, const struct folder *disk, const char *name)
{
	char bytes[LARGEST_ALERT_FILE], again[LARGEST_ALERT_FILE];
	ssize_t length = folder_get(inbox, name, bytes, sizeof(bytes));
	int error;

	if (length == -ENOENT)
		return 0;
	if (length < 0)
		return -length;
	error = change_disk(disk, name, bytes, length);
	if (error)
		return error;

	/* If it has been replaced meanwhile, its new sender saves it. */
	if (!folder_lock(inbox, SHORT_PATIENCE_MS))
		return 0;
	if (folder_get(inbox, name, again, sizeof(again)) == length &&
	    !memcmp(bytes, again, length))
		error = folder_remove(inbox, name);
	folder_unlock(inbox);
	return error;
}

/* It returns ALERTS_BUSY if another process is still saving after @patience_ms. */
int alerts_save(int patience_ms)
{
	struct folder disk = folder_make(ALERT_DISK), inbox;
	const char *name;
	int error = 0;

	if (disk.stream && !folder_lock(&disk, patience_ms)) {
		folder_close(&disk);
		return ALERTS_BUSY;
	}
	inbox = folder_open(ALERT_INBOX);
	for (name = folder_next_alert(&inbox); name; name = folder_next_alert(&inbox)) {
		int its_error = save_one(&inbox, &disk, name);

		if (its_error)
			error = its_error;
	}
	folder_close(&inbox);
	folder_close(&disk);
	return error;
}

/* For a panel. The mark lasts until the @inbox is closed, and is not the lock of folder_lock(). */
void alerts_mark_watched(const struct folder *inbox)
{
	struct flock mark = { .l_type = F_RDLCK };

	if (inbox->stream)
		fcntl(dirfd(inbox->stream), F_OFD_SETLK, &mark);
}

bool alerts_are_watched(void)
{
	struct folder inbox = folder_open(ALERT_INBOX);
	struct flock mark = { .l_type = F_WRLCK };
	bool is_watched;

	is_watched = inbox.stream && !fcntl(dirfd(inbox.stream), F_OFD_GETLK, &mark) &&
		     mark.l_type != F_UNLCK;
	folder_close(&inbox);
	return is_watched;
}
