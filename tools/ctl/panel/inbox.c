// SPDX-License-Identifier: GPL-2.0
/*
 * inotify tells the panel of each change to the stored alerts. It does not tell of a folder that
 * appears, as when /var is mounted, or of a disk that has room again. So we also look now and then.
 */
#include <errno.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "panel/troubles.h"

#define LOOK_MS		5000
/* Something else nearly always wakes the panel within this time, so a look costs no wakeup. */
#define SLACK_MS	2500
#define CHANGES		(IN_MOVE | IN_DELETE | IN_CLOSE_WRITE | IN_ONLYDIR)

static bool is_among_alerts(const struct alert *alert, const struct alerts *alerts)
{
	for (size_t i = 0; i < alerts->count; i++)
		if (alerts->all[i].time_us == alert->time_us &&
		    !strcmp(alerts->all[i].name, alert->name))
			return true;
	return false;
}

/*
 * Returns whether the alerts have changed. If not, they stay where they are in memory. One that was
 * there at the start is new too, since nobody has seen it on this panel.
 */
static bool read_again(struct inbox *inbox)
{
	struct alerts *known = &inbox->alerts, fresh;
	bool has_new = false;

	alerts_read(&fresh);
	if (fresh.error && fresh.error != known->error)
		warnx("cannot read the alerts: %s; check %s and %s", strerror(fresh.error),
		      ALERT_INBOX, ALERT_DISK);
	for (size_t i = 0; i < fresh.count && !has_new; i++)
		has_new = !is_among_alerts(&fresh.all[i], known);

	if (!has_new && fresh.count == known->count) {
		known->error = fresh.error;
		known->needs_saving = fresh.needs_saving;
		alerts_free(&fresh);
		return false;
	}
	alerts_free(known);
	*known = fresh;
	inbox->has_new = known->count && (inbox->has_new || has_new);
	return true;
}

/* Returns whether either folder is another. A watch keeps its number while its folder stays. */
static bool watch_folders(struct inbox *inbox)
{
	int inbox_watch = inotify_add_watch(inbox->fd, ALERT_INBOX, CHANGES);
	int disk_watch = inotify_add_watch(inbox->fd, ALERT_DISK, CHANGES);
	bool has_changed = disk_watch != inbox->disk_watch;

	if (inbox_watch != inbox->inbox_watch) {
		folder_close(&inbox->folder);
		inbox->folder = folder_make(ALERT_INBOX);
		alerts_mark_watched(&inbox->folder);
		inbox_watch = inotify_add_watch(inbox->fd, ALERT_INBOX, CHANGES);
		has_changed = true;
	}
	inbox->inbox_watch = inbox_watch;
	inbox->disk_watch = disk_watch;
	return has_changed;
}

void inbox_init(struct inbox *inbox)
{
	/* No watch has the number 0. */
	*inbox = (struct inbox){ .fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC) };
	if (inbox->fd < 0)
		warnx("cannot watch the alerts: %s, so they show late; raise %s", strerror(errno),
		      "fs.inotify.max_user_instances");
}

long long inbox_deadline(const struct inbox *inbox)
{
	return inbox->look_at_ms + SLACK_MS;
}

/* Call it in each round. Returns whether the alerts have changed. */
bool inbox_work(struct inbox *inbox, bool is_ready)
{
	char events[TEXT_SIZE];
	bool is_stale = is_ready;

	while (is_ready && read(inbox->fd, events, sizeof(events)) > 0)
		continue;
	if (now_ms() >= inbox->look_at_ms) {
		inbox->look_at_ms = now_ms() + LOOK_MS;
		if (inbox->alerts.needs_saving)
			alerts_save(0);
		if (watch_folders(inbox) || inbox->inbox_watch < 0 || inbox->alerts.error)
			is_stale = true;
	}
	return is_stale && read_again(inbox);
}

/* This frees the @alert, with all the others. If saving fails, a later look tries again. */
void inbox_end(struct inbox *inbox, const struct alert *alert)
{
	int error = alerts_end(alert);

	if (error)
		warnx("cannot end the alert '%s': %s; check %s", alert->id, strerror(error),
		      ALERT_INBOX);
	alerts_save(0);
	read_again(inbox);
}
