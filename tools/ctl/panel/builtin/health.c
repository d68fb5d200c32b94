// SPDX-License-Identifier: GPL-2.0
/* From the readings to the present problems, the critical ones first. */
#include <stdio.h>
#include <string.h>

#include "panel/builtin/machine.h"

#define SERVICE		".service"
/* In bytes of UTF-8 */
#define LONGEST_CELL	7

/* A kind of problem. Its word and the problem's subject make the problem's id. */
struct kind {
	const char *word;
	enum builtin_screen screen;
};

static const struct kind full_volume = { "full", BUILTIN_DISKS };
static const struct kind few_inodes = { "inodes", BUILTIN_DISKS };
static const struct kind bad_mount = { "mount", BUILTIN_DISKS };
static const struct kind read_only = { "read-only", BUILTIN_DISKS };
static const struct kind bad_array = { "array", BUILTIN_ARRAYS };
static const struct kind lost_link = { "link", BUILTIN_HOST };
static const struct kind bad_sensor = { "sensor", BUILTIN_SENSORS };
static const struct kind failed_unit = { "unit", BUILTIN_UNITS };

/* A name may hold any bytes, and a problem's text is one line of UTF-8. */
static void make_text(char *text, const char *name, const char *remark)
{
	const char *last = text + PROBLEM_SIZE - 1 - strlen(remark) - 1 - LONGEST_CELL;
	struct row row = { };

	row_add(&row, name);
	for (size_t i = 0; i < row.length && text < last; i++)
		text = text_put_cell(text, row.cells[i]);
	sprintf(text, " %s", remark);
}

/* Makes room for it after those that are as bad or worse. */
static struct problem *insert(struct list *problems, enum health level)
{
	size_t place = problems->count;
	struct problem *all;

	list_add(problems, sizeof(*all));
	all = problems->items;
	while (place && all[place - 1].level < level)
		place--;
	memmove(&all[place + 1], &all[place], (problems->count - 1 - place) * sizeof(*all));
	return &all[place];
}

/* @id has PROBLEM_SIZE bytes. */
static void make_id(char *id, const struct kind *kind, const char *subject)
{
	snprintf(id, PROBLEM_SIZE, "%s:%s", kind->word, subject);
}

/* The text is the @name and then the @remark. Returns NULL if its screen is hidden. */
static struct problem *report(struct machine *machine, enum health level, const struct kind *kind,
			      const char *subject, const char *name, const char *remark)
{
	struct problem *problem;

	if (machine->hides[kind->screen])
		return NULL;
	problem = insert(&machine->problems, level);
	*problem = (struct problem){ .level = level, .screen = kind->screen };
	make_id(problem->id, kind, subject);
	make_text(problem->text, name, remark);
	return problem;
}

static enum health level_of_fullness(int percent)
{
	if (percent >= CRITICAL_PERCENT)
		return HEALTH_CRITICAL;
	if (percent >= WARNING_PERCENT)
		return HEALTH_WARNING;
	return HEALTH_OK;
}

/* Just below a threshold the level stays as it was, so a volume that hovers there does not flap. */
static enum health steady_level(const struct machine *machine, const struct kind *kind,
				const struct disk *volume, int percent)
{
	enum health level = level_of_fullness(percent);
	enum health near = level_of_fullness(percent + CLEARANCE_PERCENT - 1);
	const struct problem *earlier;
	char id[PROBLEM_SIZE];

	if (level == near)
		return level;
	make_id(id, kind, volume->place);
	list_for_each(earlier, &machine->earlier_problems)
		if (earlier->level >= near && !strcmp(earlier->id, id))
			return near;
	return level;
}

static void judge_fullness(struct machine *machine, const struct disk *volume)
{
	const struct space *space = &volume->space;
	enum health level = steady_level(machine, &full_volume, volume, space->percent);
	char remark[VALUE_SIZE];

	if (level != HEALTH_OK) {
		snprintf(remark, sizeof(remark), "is %d%% full", space->percent);
		report(machine, level, &full_volume, volume->place, volume->name, remark);
	}
	level = steady_level(machine, &few_inodes, volume, space->inode_percent);
	if (level != HEALTH_OK) {
		snprintf(remark, sizeof(remark), "uses %d%% of its inodes", space->inode_percent);
		report(machine, level, &few_inodes, volume->place, volume->name, remark);
	}
}

static void judge_volume(struct machine *machine, const struct disk *volume)
{
	static const char * const remarks[] = {
		[SPACE_UNREAD] = "cannot be read",
		[SPACE_HANGS] = "hangs",
		[SPACE_FAILS] = "gives errors",
		[SPACE_NOT_MOUNTED] = "is not mounted",
	};
	const char *remark = remarks[volume->space.state];

	if (volume->has_turned_read_only)
		report(machine, HEALTH_WARNING, &read_only, volume->place, volume->name,
		       "has turned read-only");
	if (volume->space.state == SPACE_KNOWN)
		judge_fullness(machine, volume);
	else if (remark)
		report(machine, HEALTH_WARNING, &bad_mount, volume->place, volume->name, remark);
}

static void judge_array(struct machine *machine, const struct array *array)
{
	const char *name = array->name;
	struct problem *problem = NULL;

	if (array->state == ARRAY_INACTIVE)
		report(machine, HEALTH_WARNING, &bad_array, name, name, "is inactive");
	if (array->state == ARRAY_DEGRADED)
		problem = report(machine, HEALTH_CRITICAL, &bad_array, name, name, "is degraded");
	if (array->state == ARRAY_FAILED)
		problem = report(machine, HEALTH_CRITICAL, &bad_array, name, name, "has failed");
	if (!problem)
		return;
	problem->losses = array->wanted_disks - array->working_disks;
	if (array->state == ARRAY_FAILED)
		problem->losses++;
}

static void judge_interface(struct machine *machine, const struct interface *interface)
{
	char name[VALUE_SIZE];

	if (!interface->needs_link || interface->has_link)
		return;
	COPY(name, interface->name);
	if (*interface->bond)
		snprintf(name, sizeof(name), "%s of %s", interface->name, interface->bond);
	report(machine, HEALTH_WARNING, &lost_link, interface->name, name, "has no link");
}

static void judge_sensor(struct machine *machine, const struct sensor *sensor)
{
	char remark[VALUE_SIZE] = "is out of range";

	if (sensor->kind == SENSOR_BAD_CONFIGURATION)
		report(machine, HEALTH_WARNING, &bad_sensor, "", "libsensors",
		       "cannot start; run sensors to see why");
	if (!sensor->is_in_alarm)
		return;
	if (sensor->kind == SENSOR_TEMPERATURE)
		snprintf(remark, sizeof(remark), "is at %ld°C", sensor->value);
	if (sensor->kind == SENSOR_FAN)
		snprintf(remark, sizeof(remark), "is at %ld rpm", sensor->value);
	report(machine, HEALTH_CRITICAL, &bad_sensor, sensor->id, sensor->name, remark);
}

/* Leaves out ".service". @name has VALUE_SIZE bytes. */
const char *unit_short_name(const struct unit *unit, char *name)
{
	char *suffix;

	copy_string(name, VALUE_SIZE, unit->name);
	suffix = strrchr(name, '.');
	if (suffix && !strcmp(suffix, SERVICE))
		*suffix = '\0';
	return name;
}

static void judge_unit(struct machine *machine, const struct unit *unit)
{
	char name[VALUE_SIZE];

	if (!*unit->name) {
		health_add_silence(machine, BUILTIN_UNITS, "systemd");
		return;
	}
	unit_short_name(unit, name);
	report(machine, HEALTH_WARNING, &failed_unit, unit->name, name, "has failed");
}

void health_judge(struct machine *machine)
{
	const struct interface *interface;
	const struct problem *other;
	const struct sensor *sensor;
	const struct array *array;
	const struct disk *volume;
	const struct unit *unit;
	void *spare = machine->earlier_problems.items;

	machine->earlier_problems = machine->problems;
	machine->problems = (struct list){ .items = spare };
	list_for_each(array, machine->arrays)
		judge_array(machine, array);
	list_for_each(array, machine->pools)
		judge_array(machine, array);
	list_for_each(sensor, machine->sensors)
		judge_sensor(machine, sensor);
	list_for_each(interface, machine->interfaces)
		judge_interface(machine, interface);
	list_for_each(volume, &machine->volumes)
		judge_volume(machine, volume);
	list_for_each(unit, machine->units)
		judge_unit(machine, unit);
	list_for_each(other, &machine->others)
		memcpy(insert(&machine->problems, other->level), other, sizeof(*other));
}

/* A source that does not answer may be hiding any problem. @what is as in "the sensors". */
void health_add_silence(struct machine *machine, enum builtin_screen screen, const char *what)
{
	const struct kind silence = { "silent", screen };

	report(machine, HEALTH_WARNING, &silence, what, "No answer from", what);
}
