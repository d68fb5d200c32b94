// SPDX-License-Identifier: GPL-2.0
/* Finding and naming the sensor chips, and telling when to ask one would wake its device. */
#include <ctype.h>
#include <dirent.h>
#include <fnmatch.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "readings/chips.h"

/* A disk that moved data longer ago than this may have stopped since. */
#define RECENT_MS	30000

static const struct {
	const char *driver;
	enum chip_kind kind;
} kinds[] = {
	{ "coretemp", CHIP_PROCESSOR },
	{ "k8temp", CHIP_PROCESSOR },
	{ "k10temp", CHIP_PROCESSOR },
	{ "zenpower", CHIP_PROCESSOR },
	{ "via_cputemp", CHIP_PROCESSOR },
	{ "cpu*_thermal", CHIP_PROCESSOR },
	{ "amdgpu", CHIP_GRAPHICS },
	{ "radeon", CHIP_GRAPHICS },
	{ "nouveau", CHIP_GRAPHICS },
	{ "i915", CHIP_GRAPHICS },
	{ "xe", CHIP_GRAPHICS },
	{ "nvme", CHIP_NVME },
	{ "drivetemp", CHIP_DISK },
	{ "nct6*", CHIP_SUPER_IO },
	{ "w83[67]*", CHIP_SUPER_IO },
	{ "it8*", CHIP_SUPER_IO },
	{ "f71*", CHIP_SUPER_IO },
	{ "f8[01]*", CHIP_SUPER_IO },
};

static enum chip_kind kind_of(const char *driver)
{
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
		if (!fnmatch(kinds[i].driver, driver, 0))
			return kinds[i].kind;
	return CHIP_OTHER;
}

static bool read_chips_file(const struct chip *chip, const char *file, char *value)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", chip->handle->path, file);
	return read_text(path, value, VALUE_SIZE) > 0;
}

static bool read_disks_file(const struct chip *chip, const char *name, char *value)
{
	char file[VALUE_SIZE];

	snprintf(file, sizeof(file), "device/block/%s/%s", chip->name, name);
	return read_chips_file(chip, file, value);
}

/* Names the chip after the first file in its folder that matches, if one does. */
static bool name_after_file(struct chip *chip, const char *pattern)
{
	char path[PATH_MAX];
	glob_t found = { };
	bool is_found;

	snprintf(path, sizeof(path), "%s/%s", chip->handle->path, pattern);
	is_found = !glob(path, 0, NULL, &found) && realpath(found.gl_pathv[0], path);
	if (is_found)
		COPY(chip->name, last_part(path));
	globfree(&found);
	return is_found;
}

static void name_chip(struct chip *chip)
{
	COPY(chip->name, chip->handle->prefix);
	if (chip->kind == CHIP_PROCESSOR)
		COPY(chip->name, "CPU");
	if (chip->kind == CHIP_GRAPHICS)
		COPY(chip->name, "GPU");
	if (chip->kind == CHIP_DISK)
		name_after_file(chip, "device/block/*");
	/* Older kernels put the chip on the PCI device, and newer ones on the controller. */
	if (chip->kind == CHIP_NVME && !name_after_file(chip, "device/nvme/nvme*"))
		name_after_file(chip, "device");
}

static bool has_input(const struct chip *chip, const char *label)
{
	const struct input *input;

	list_for_each(input, &chip->inputs)
		if (!strcmp(input->label, label))
			return true;
	return false;
}

static bool can_be_believed(const struct chip *chip, const struct input *input)
{
	if (input->is_labelled || input->feature->type == SENSORS_FEATURE_FAN)
		return true;
	/* Without a configuration, nobody knows what a voltage there should be. */
	if (input->feature->type == SENSORS_FEATURE_IN)
		return chip->kind != CHIP_SUPER_IO;
	/* The first is the composite, by which the drive judges itself. Others are often stuck. */
	if (chip->kind == CHIP_NVME)
		return !strcmp(input->feature->name, "temp1");
	return !starts_with(input->label, "AUXTIN");
}

static void add_input(struct chip *chip, const sensors_feature *feature)
{
	char *label = must(sensors_get_label(chip->handle, feature));
	char file[VALUE_SIZE], drivers_label[VALUE_SIZE];
	struct input input = { .feature = feature };
	const sensors_subfeature *subfeature;
	int next = 0;

	snprintf(file, sizeof(file), "%s_label", feature->name);
	if (!read_chips_file(chip, file, drivers_label))
		COPY(drivers_label, feature->name);
	input.is_labelled = strcmp(label, drivers_label);
	COPY(input.label, label);
	free(label);
	if (!can_be_believed(chip, &input))
		return;
	while ((subfeature = sensors_get_all_subfeatures(chip->handle, feature, &next)))
		list_append(&input.files, subfeature, sizeof(*subfeature));
	list_append(&chip->inputs, &input, sizeof(input));
}

/* Where a processor of AMD gives both, Tctl is Tdie plus as much as 27 degrees, for the fans. */
static void drop_offset_temperature(struct chip *chip)
{
	struct input *first = chip->inputs.items;

	if (!has_input(chip, "Tdie") || strcmp(first->label, "Tctl"))
		return;
	free(first->files.items);
	chip->inputs.count--;
	memmove(first, first + 1, chip->inputs.count * sizeof(*first));
}

static void look_at_disk(struct chip *chip)
{
	unsigned long long read, written;
	char line[VALUE_SIZE];

	read_disks_file(chip, "stat", line);
	if (sscanf(line, "%*u %*u %llu %*u %*u %*u %llu", &read, &written) == 2)
		chip->sectors = read + written;
	chip->looked_ms = now_ms();
}

static void add_chip(struct chips *chips, const sensors_chip_name *handle)
{
	struct chip *chip = list_add(&chips->all, sizeof(*chip));
	const sensors_feature *feature;
	int next = 0;

	chip->handle = handle;
	chip->kind = kind_of(handle->prefix);
	sensors_snprintf_chip_name(chip->id, sizeof(chip->id), handle);
	name_chip(chip);
	if (chip->kind == CHIP_DISK)
		look_at_disk(chip);

	while ((feature = sensors_get_features(handle, &next)))
		if (feature->type == SENSORS_FEATURE_TEMP || feature->type == SENSORS_FEATURE_FAN ||
		    feature->type == SENSORS_FEATURE_IN)
			add_input(chip, feature);
	drop_offset_temperature(chip);
}

static int compare_chips(const void *a, const void *b)
{
	const struct chip *first = a, *second = b;
	int order = strverscmp(first->name, second->name);

	if (first->kind == CHIP_PROCESSOR && second->kind != CHIP_PROCESSOR)
		return -1;
	if (first->kind != CHIP_PROCESSOR && second->kind == CHIP_PROCESSOR)
		return 1;
	if (!order)
		order = strverscmp(first->id, second->id);
	if (!order)
		order = strverscmp(first->handle->path, second->handle->path);
	return order;
}

static void add_number(struct chip *chip, size_t number)
{
	size_t length = strlen(chip->name);
	char name[VALUE_SIZE];

	if (length && isdigit((unsigned char)chip->name[length - 1]))
		snprintf(name, sizeof(name), "%s-%zu", chip->name, number);
	else
		snprintf(name, sizeof(name), "%s%zu", chip->name, number);
	COPY(chip->name, name);
}

/* Two sockets become CPU0 and CPU1. The chips are in the order of their names. */
static void number_namesakes(struct chips *chips)
{
	struct chip *all = chips->all.items;
	size_t end;

	for (size_t start = 0; start < chips->all.count; start = end) {
		end = start + 1;
		while (end < chips->all.count && !strcmp(all[start].name, all[end].name))
			end++;
		if (end - start == 1)
			continue;
		for (size_t i = start; i < end; i++)
			add_number(&all[i], i - start);
	}
}

/* sysfs gives each new folder a new inode, even under an old name. */
static unsigned long long read_signature(void)
{
	DIR *folder = opendir("/sys/class/hwmon");
	unsigned long long signature = 0;
	struct dirent *entry;

	if (!folder)
		return 0;
	while ((entry = readdir(folder)))
		if (entry->d_name[0] != '.')
			signature = 31 * signature + entry->d_ino;
	closedir(folder);
	return signature;
}

static void chips_clear(struct chips *chips)
{
	struct input *input;
	struct chip *chip;

	list_for_each(chip, &chips->all) {
		list_for_each(input, &chip->inputs)
			free(input->files.items);
		free(chip->inputs.items);
	}
	free(chips->all.items);
	if (chips->signature && !chips->is_misconfigured)
		sensors_cleanup();
	*chips = (struct chips){ };
}

static bool has_disks(const struct chips *chips)
{
	const struct chip *chip;

	list_for_each(chip, &chips->all)
		if (chip->kind == CHIP_DISK)
			return true;
	return false;
}

/* Looks for the chips again if any has come or gone. That asks no device anything. */
void chips_update(struct chips *chips)
{
	unsigned long long signature = read_signature();
	const sensors_chip_name *handle;
	int next = 0;

	if (signature == chips->signature)
		return;
	chips_clear(chips);
	chips->signature = signature;
	if (!signature)
		return;
	chips->is_misconfigured = sensors_init(NULL);
	if (chips->is_misconfigured)
		return;

	while ((handle = sensors_get_detected_chips(NULL, &next)))
		add_chip(chips, handle);
	list_sort(&chips->all, sizeof(struct chip), compare_chips);
	number_namesakes(chips);
	/* This gives a busy disk the time to show that it is. */
	if (has_disks(chips))
		usleep(FIRST_SAMPLE_MS * 1000);
}

/* To ask a disk that turns would start it, or would keep it from ever stopping. */
static bool disk_may_be_read(struct chip *chip)
{
	bool is_recent = now_ms() - chip->looked_ms < RECENT_MS;
	unsigned long long before = chip->sectors;
	char rotational[VALUE_SIZE];

	if (read_disks_file(chip, "queue/rotational", rotational) && !strcmp(rotational, "0"))
		return true;
	look_at_disk(chip);
	return is_recent && chip->sectors > before;
}

/* Call this once before each reading of the chip. */
bool chip_may_be_read(struct chip *chip)
{
	char power[VALUE_SIZE];

	if (!chip->inputs.count)
		return false;
	read_chips_file(chip, "device/power/runtime_status", power);
	if (starts_with(power, "suspend"))
		return false;
	return chip->kind != CHIP_DISK || disk_may_be_read(chip);
}
