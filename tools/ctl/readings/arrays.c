// SPDX-License-Identifier: GPL-2.0
/*
 * The md arrays, from /proc/mdstat, which the kernel answers from its memory:
 *
 *   md0 : active raid1 sdb1[2] sda1[0]
 *         1046528 blocks super 1.2 [2/1] [U_]
 *         [==>..................]  recovery = 12.6% (132096/1046528) finish=0.4min
 */
#include <stdio.h>
#include <string.h>

#include "readings/readings.h"

static const struct {
	const char *kernels_word;
	const char *word;
} tasks[] = {
	{ "recover", "rebuild" },
	{ "resync", "resync" },
	{ "reshape", "reshape" },
	{ "check", "check" },
	{ "repair", "repair" },
};

static void take_heading(struct array *array, char *line)
{
	bool has_failed_disk = strstr(line, "(F)");

	COPY(array->name, strsep(&line, " "));
	while (line) {
		const char *word = strsep(&line, " ");

		if (!strcmp(word, "inactive"))
			array->state = ARRAY_INACTIVE;
		else if (!strcmp(word, "broken"))
			array->state = ARRAY_FAILED;
		else if (starts_with(word, "raid") || !strcmp(word, "linear"))
			COPY(array->kind, word);
	}
	/* These two have no disk to spare, and no count of those that work. */
	if (has_failed_disk && (!strcmp(array->kind, "raid0") || !strcmp(array->kind, "linear")))
		array->state = ARRAY_FAILED;
}

static void take_disks(struct array *array, const char *line)
{
	const char *counts = strchr(line, '[');

	if (!counts || sscanf(counts, "[%u/%u]", &array->wanted_disks, &array->working_disks) != 2)
		return;
	if (array->working_disks < array->wanted_disks && array->state == ARRAY_WELL)
		array->state = ARRAY_DEGRADED;
}

/* One that waits for its turn reads "resync=DELAYED". */
static void take_task(struct array *array, const char *line)
{
	for (size_t i = 0; i < ARRAY_SIZE(tasks); i++) {
		const char *task = strstr(line, tasks[i].kernels_word);

		if (!task)
			continue;
		COPY(array->task, tasks[i].word);
		if (sscanf(task, "%*[a-z ]=%d", &array->task_percent) != 1)
			array->task_percent = UNKNOWN;
	}
}

/* The firmware's RAID has such a container beside its arrays, and that is never active. */
static bool is_container(const char *line)
{
	return strstr(line, "super external:imsm") || strstr(line, "super external:ddf");
}

static int compare_names(const void *a, const void *b)
{
	return strverscmp(((const struct array *)a)->name, ((const struct array *)b)->name);
}

static void *read_arrays(void *state)
{
	char *text = read_whole("/proc/mdstat"), *rest = text;
	struct list *arrays = list_new();
	struct array *array = NULL;

	(void)state;
	while (rest) {
		char *line = strsep(&rest, "\n");

		if (starts_with(line, "md")) {
			array = list_add(arrays, sizeof(*array));
			take_heading(array, line);
		} else if (!array || (*line != ' ' && *line != '\t')) {
			array = NULL;
		} else if (is_container(line)) {
			arrays->count--;
			array = NULL;
		} else {
			if (strstr(line, " blocks"))
				take_disks(array, line);
			take_task(array, line);
		}
	}
	free(text);
	list_sort(arrays, sizeof(*array), compare_names);
	return arrays;
}

const struct source arrays_source = {
	.name = "the arrays",
	.read = read_arrays,
	.free = list_free,
};
