// SPDX-License-Identifier: GPL-2.0
/* The screens of disks and of arrays. */
#include <stdio.h>

#include "panel/builtin/machine.h"

void add_volume(struct list *table, const struct disk *volume)
{
	const char *trouble = volume_trouble(volume);
	char figure[FIGURE_SIZE];
	struct table_entry *entry;

	if (trouble) {
		table_add(table, volume->name, trouble);
		return;
	}
	entry = table_add_percent(table, volume->name, volume->space.percent);
	snprintf(entry->note, sizeof(entry->note), "%.8s free",
		 format_bytes(figure, volume->space.free_bytes, 1024, ""));
}

void draw_disks(struct sheet *sheet, const struct machine *machine)
{
	const struct disk *volume;
	struct list table = { };

	list_for_each(volume, &machine->volumes)
		add_volume(&table, volume);
	table_draw(sheet, &table);
}

static const char *state_word(const struct sheet *sheet, const struct array *array)
{
	static const char * const words[] = {
		[ARRAY_WELL] = "OK",
		[ARRAY_INACTIVE] = "INACTIVE",
		[ARRAY_DEGRADED] = "DEGRADED",
		[ARRAY_FAILED] = "FAILED",
	};

	/* Beside the sign of more, a display of eight columns has seven. */
	if (sheet->columns < width_of(words[array->state]) && array->state == ARRAY_DEGRADED)
		return "DEGRAD.";
	if (sheet->columns < width_of(words[array->state]) && array->state == ARRAY_INACTIVE)
		return "STOPPED";
	return words[array->state];
}

static void add_task(struct list *table, const struct sheet *sheet, const struct array *array)
{
	char name[VALUE_SIZE];

	snprintf(name, sizeof(name), "%s %s", array->name, array->task);
	if (width_of(name) + width_of(" waits") > sheet->columns)
		snprintf(name, sizeof(name), " %s", array->task);
	if (sheet->columns < NARROW)
		COPY(name, array->task);
	if (array->task_percent == UNKNOWN)
		table_add(table, name, "waits");
	else
		table_add_percent(table, name, array->task_percent);
}

/* As much as fits of "md0 raid1 DEGRADED 1/2" */
static void add_array(struct list *table, const struct sheet *sheet, const struct array *array)
{
	char name[VALUE_SIZE], value[FIGURE_SIZE];

	snprintf(value, sizeof(value), "%s %u/%u", state_word(sheet, array), array->working_disks,
		 array->wanted_disks);
	if (array->working_disks == array->wanted_disks ||
	    width_of(array->name) + 1 + width_of(value) > sheet->columns)
		COPY(value, state_word(sheet, array));

	snprintf(name, sizeof(name), "%s %s", array->name, array->kind);
	if (!*array->kind || sheet->columns < NARROW ||
	    width_of(name) + 1 + width_of(value) > sheet->columns)
		COPY(name, array->name);
	table_add(table, name, value);
	if (*array->task)
		add_task(table, sheet, array);
}

/* The worst come first. */
void draw_arrays(struct sheet *sheet, const struct machine *machine)
{
	const struct array *array;
	struct list table = { };

	for (int state = ARRAY_FAILED; state >= ARRAY_WELL; state--) {
		list_for_each(array, machine->arrays)
			if ((int)array->state == state)
				add_array(&table, sheet, array);
		list_for_each(array, machine->pools)
			if ((int)array->state == state)
				add_array(&table, sheet, array);
	}
	table_draw(sheet, &table);
}
