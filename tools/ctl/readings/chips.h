/* SPDX-License-Identifier: GPL-2.0 */
/* The sensor chips that libsensors finds, and those of their inputs that can be believed. */
#ifndef MTXORBCTL_CHIPS_H
#define MTXORBCTL_CHIPS_H

#include <sensors/sensors.h>

#include "readings/readings.h"

enum chip_kind {
	CHIP_OTHER,
	CHIP_PROCESSOR,
	CHIP_GRAPHICS,
	CHIP_NVME,
	CHIP_DISK,
	/* It has more inputs than a board wires up, and the others read anything. */
	CHIP_SUPER_IO,
};

struct input {
	const sensors_feature *feature;
	/* Its sensors_subfeature items. For each, libsensors would search all chips. */
	struct list files;
	char label[LABEL_SIZE];
	/* The label is from the configuration of libsensors, so somebody knows what it measures. */
	bool is_labelled;
	/* For sensors.c, which reads it once; 0 if there is none */
	double critical;
	bool knows_critical;
	/* While it is in alarm, the limit that it has passed if that is known, or else 0 */
	double passed_limit;
};

struct chip {
	const sensors_chip_name *handle;
	enum chip_kind kind;
	/* As in "nct6775-isa-0290" */
	char id[LABEL_SIZE];
	/* As in "CPU", "nvme0" or "sda". No other chip has the same. */
	char name[LABEL_SIZE];
	struct list inputs;
	/* Of a disk: the sectors that it had moved at the last look, and when that was */
	unsigned long long sectors;
	long long looked_ms;
};

/* Starts out zeroed. */
struct chips {
	struct list all;
	/* It changes when a chip comes or goes, and is 0 if there is none. */
	unsigned long long signature;
	bool is_misconfigured;
};

void chips_update(struct chips *chips);
bool chip_may_be_read(struct chip *chip);

#endif /* MTXORBCTL_CHIPS_H */
