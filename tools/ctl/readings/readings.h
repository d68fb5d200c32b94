/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the machine says of itself, with no layout and no judgement. Each source gives a new
 * reading every time that it is asked, and may block. watcher.h asks them in the background.
 */
#ifndef MTXORBCTL_READINGS_H
#define MTXORBCTL_READINGS_H

#include <net/if.h>
#include <netinet/in.h>
#include <stdint.h>
#include <string.h>
#include <time.h>

#include "lib/lib.h"

#define LABEL_SIZE	128
/* In place of a percentage or a rate that is not known */
#define UNKNOWN		(-1)
/* A rate needs two samples. The first reading takes both, this far apart. */
#define FIRST_SAMPLE_MS	400

/* The reading of most sources. Starts out zeroed. */
struct list {
	void *items;
	size_t count;
};

struct list_walk {
	char *next;
	size_t left;
};

static inline struct list_walk list_start(const struct list *list)
{
	return (struct list_walk){ list->items, list->count };
}

/* @cursor is the address of a pointer to items of @size bytes. */
static inline bool list_step(struct list_walk *walk, void *cursor, size_t size)
{
	if (!walk->left)
		return false;
	memcpy(cursor, &walk->next, sizeof(walk->next));
	walk->next += size;
	walk->left--;
	return true;
}

/* Points @item to each in turn. The list must not grow meanwhile. */
#define list_for_each(item, list) \
	for (struct list_walk walk = list_start(list); \
	     list_step(&walk, &(item), sizeof((item)[0]));)

struct source {
	/* For messages, as in "the sensors" */
	const char *name;
	/* The size of what it keeps from one reading to the next, which starts out zeroed */
	size_t state_size;
	/* Returns NULL to keep the last reading, or, if it has listen(), to say that it failed. */
	void *(*read)(void *state);
	void (*free)(void *reading);
	/* The rest are optional. This one frees what the state points to. */
	void (*forget)(void *state);
	/* Opens a file on which the kernel announces changes. */
	int (*listen)(void);
	/* Takes the announcements from that file without waiting, and says if there were any. */
	bool (*has_changed)(int fd);
	/* Called before the first reading, and before the one that follows an announcement */
	void (*prepare)(void *state);
	/* After its first reading, it never blocks. */
	bool is_quick;
};

/* common.c */
void *list_add(struct list *list, size_t size);
void list_append(struct list *list, const void *item, size_t size);
void list_sort(struct list *list, size_t size, int (*compare)(const void *, const void *));
struct list *list_new(void);
void list_free(void *list);
void copy_string(char *to, size_t size, const char *from);
bool starts_with(const char *text, const char *start);
const char *last_part(const char *path);
int percent_of(uint64_t part, uint64_t whole);
char *read_whole(const char *path);
char *read_until_end(int fd, long long deadline_ms);

#define COPY(array, from)	copy_string(array, sizeof(array), from)

/* host.c */
struct host {
	/* Up to the first dot */
	char name[LABEL_SIZE];
	long long uptime_s;
	struct tm now;
	struct tm started;
};

extern const struct source host_source;

/* processor.c */
struct processor {
	int busy_percent;
	unsigned int count;
	/* Over 1, 5 and 15 minutes */
	unsigned int load_hundredths[3];
};

extern const struct source processor_source;

/* memory.c, in bytes */
struct memory {
	uint64_t total;
	uint64_t used;
	uint64_t swap_total;
	uint64_t swap_used;
};

extern const struct source memory_source;

/* network.c: a list of the interfaces that matter, the one with the default route first */
#define MOST_ADDRESSES	16

struct interface {
	int index;
	char name[IF_NAMESIZE];
	/* The bond of which it is a port, or empty */
	char bond[IF_NAMESIZE];
	bool is_physical;
	bool is_default;
	/* It is a socket, or a bridge or the like on one that may be the way to the LAN. */
	bool leads_to_cable;
	/* For a bridge or a VLAN, whether a cable beneath it has one */
	bool has_link;
	/* It is not a spare socket. */
	bool needs_link;
	/* The most useful comes first. */
	char addresses[MOST_ADDRESSES][INET6_ADDRSTRLEN];
	size_t address_count;
};

extern const struct source network_source;

/* traffic.c: a list, by index, of each interface's bytes a second since the last reading */
struct traffic {
	int index;
	long long in;
	long long out;
};

extern const struct source traffic_source;

const struct traffic *traffic_find(const struct list *list, int index);

/* disks.c: a list of file systems */
enum space_state {
	SPACE_KNOWN,
	/* It is not to be asked, or does not tell us. */
	SPACE_UNKNOWN,
	/* It should have been read, and we failed to. */
	SPACE_UNREAD,
	SPACE_HANGS,
	SPACE_FAILS,
	/* Only for one that the owner has named */
	SPACE_NOT_MOUNTED,
};

struct space {
	enum space_state state;
	int percent;
	int inode_percent;
	uint64_t free_bytes;
};

struct disk {
	/* Its mount point, or else the owner's word for it */
	char place[VALUE_SIZE];
	char name[LABEL_SIZE];
	/* The ZFS pool that it is, or may be, a part of */
	char pool[LABEL_SIZE];
	/* It is worth a line only when something is wrong with it. */
	bool is_minor;
	bool is_chosen;
	/* It was mounted for writing, and the kernel has stopped that, as it does after errors. */
	bool has_turned_read_only;
	struct space space;
};

extern const struct source disks_source;

void disks_choose(void *state, const char *choice);

/* arrays.c and pools.c: lists of md arrays, and of ZFS pools */
enum array_state { ARRAY_WELL, ARRAY_INACTIVE, ARRAY_DEGRADED, ARRAY_FAILED };

struct array {
	char name[LABEL_SIZE];
	/* As in "raid1" or "zfs" */
	char kind[NAME_SIZE];
	enum array_state state;
	/* Both are 0 if they are not known. */
	unsigned int working_disks;
	unsigned int wanted_disks;
	/* As in "rebuild", or empty. The percentage is UNKNOWN while it waits for its turn. */
	char task[NAME_SIZE];
	int task_percent;
	/* Of a pool */
	struct space space;
};

extern const struct source arrays_source;
extern const struct source pools_source;

/* sensors.c: a list, with the processors first */
enum sensor_kind {
	SENSOR_TEMPERATURE,
	SENSOR_FAN,
	/* One is listed only while it is in alarm. */
	SENSOR_VOLTAGE,
	/* It stands for all of them, if libsensors refuses its configuration. */
	SENSOR_BAD_CONFIGURATION,
};

struct sensor {
	/* As in "nct6775/fan3", or "CPU" for what stands for a whole chip */
	char id[LABEL_SIZE];
	char name[LABEL_SIZE];
	enum sensor_kind kind;
	/* Degrees Celsius, or turns a minute */
	long value;
	bool is_in_alarm;
};

extern const struct source sensors_source;

/* units.c: a list of the failed ones. One with no name says that systemd could not be asked. */
struct unit {
	char name[VALUE_SIZE];
};

extern const struct source units_source;

#endif /* MTXORBCTL_READINGS_H */
