/* SPDX-License-Identifier: GPL-2.0 */
/* The alerts that wait for somebody. Documentation/alerts.rst describes how they are stored. */
#ifndef MTXORBCTL_ALERTS_H
#define MTXORBCTL_ALERTS_H

#include <dirent.h>

#include "lib/lib.h"

#define ALERT_INBOX		"/run/mtxorb-alerts"
#define ALERT_DISK_PARENT	"/var/lib/mtxorb"
#define ALERT_DISK		ALERT_DISK_PARENT "/alerts"

/* Of each level, so that warnings never take the room of a critical alert */
#define MOST_ALERTS		100
/* In bytes. An ID can be the name of any systemd unit. */
#define LONGEST_ALERT_ID	255
#define LONGEST_ALERT_TEXT	4096
#define LARGEST_ALERT_FILE	8192
#define ALERT_NAME_LENGTH	16

struct alert {
	/* Of its file */
	char name[ALERT_NAME_LENGTH + 1];
	char id[LONGEST_ALERT_ID + 1];
	bool is_critical;
	/* Since 1970. It also tells an alert from one that has replaced it. */
	long long time_us;
	/* As it was sent, with any control characters, so show it only through lib/text.h */
	char *text;
};

/* format.c, which does no I/O */
bool alert_id_is_valid(const char *id);
bool alert_name_is_valid(const char *name);
void alert_set_id(struct alert *alert, const char *id);
size_t alert_encode(const struct alert *alert, char *bytes);
void alert_decode(struct alert *alert, const char *name, const char *bytes, size_t length);
void alert_summarize(const struct alert *alert, char *line, size_t size);

/* folder.c: a folder that the group mtxorb can write to, and that root so must not trust */
struct folder {
	/* NULL if it could not be opened, and then @error says why */
	DIR *stream;
	int error;
	bool is_locked;
};

struct folder folder_open(const char *path);
struct folder folder_make(const char *path);
bool folder_lock(struct folder *folder, int patience_ms);
void folder_unlock(struct folder *folder);
const char *folder_next_alert(struct folder *folder);
ssize_t folder_get(const struct folder *folder, const char *name, char *bytes, size_t size);
int folder_put(const struct folder *folder, const char *name, const char *bytes, size_t length);
int folder_remove(const struct folder *folder, const char *name);
void folder_close(struct folder *folder);

/* store.c. Those that return an int give 0 or an errno. */
#define ALERTS_FULL	(-1)
#define ALERTS_BUSY	(-2)

struct alerts {
	/* The critical ones first, and of each level the newest */
	struct alert *all;
	size_t count;
	/* A change has yet to reach the disk. */
	bool needs_saving;
	/* Why some may be missing, or 0 */
	int error;
};

void alerts_read(struct alerts *alerts);
void alerts_free(struct alerts *alerts);
int alerts_raise(const struct alert *alert);
int alerts_end(const struct alert *alert);
int alerts_save(int patience_ms);
void alerts_mark_watched(const struct folder *inbox);
bool alerts_are_watched(void);

#endif /* MTXORBCTL_ALERTS_H */
