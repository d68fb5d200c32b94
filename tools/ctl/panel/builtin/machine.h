/* SPDX-License-Identifier: GPL-2.0 */
/* All that is known of the machine, and what is made of it. Only builtin.c here does any I/O. */
#ifndef MTXORBCTL_MACHINE_H
#define MTXORBCTL_MACHINE_H

#include "panel/builtin.h"
#include "panel/builtin/history.h"
#include "panel/builtin/sheet.h"
#include "readings/readings.h"

#define WARNING_PERCENT		90
#define CRITICAL_PERCENT	97
/* A volume keeps its level until it is so far below the threshold. */
#define CLEARANCE_PERCENT	3

/* A reading that is missing, or that only hidden screens need, is NULL or an empty list. */
struct machine {
	const struct host *host;
	const struct processor *processor;
	const struct memory *memory;
	const struct list *interfaces;
	const struct list *traffic;
	const struct list *mounts;
	const struct list *arrays;
	const struct list *pools;
	const struct list *sensors;
	const struct list *units;

	bool hides[BUILTIN_SCREENS];
	/* An empty list of interfaces, or of mounts, then means that there are none. */
	bool knows_network;
	bool knows_mounts;
	/* Every source has answered. */
	bool is_settled;

	/* What volumes_list() makes of the mounts and the pools: a list of struct disk */
	struct list volumes;
	/* What health_judge() makes of it all */
	struct list problems;
	/* The problems of the judgement before */
	struct list earlier_problems;
	/* What the panel knows of beside the readings: checks and alerts */
	struct list others;

	/* In percent, and in bytes a second that the main interface takes in and sends out */
	struct history processor_history;
	struct history traffic_history;
};

/* volumes.c */
void volumes_list(struct machine *machine);
const char *volume_trouble(const struct disk *volume);

/* health.c */
void health_judge(struct machine *machine);
void health_add_silence(struct machine *machine, enum builtin_screen screen, const char *what);
const char *unit_short_name(const struct unit *unit, char *name);

/* overview.c */
const struct traffic *main_traffic(const struct machine *machine);
void add_heading(struct row *row, size_t end, const struct machine *machine);
void add_address_and_uptime(struct row *row, const struct sheet *sheet,
			    const struct machine *machine);
void add_worst_problem(struct row *row, size_t width, const struct machine *machine);
void draw_gauges(struct sheet *sheet, const struct machine *machine, struct list *table,
		 size_t count);
void draw_overview(struct sheet *sheet, const struct machine *machine);

/* dashboard.c */
void dashboard_sample(struct machine *machine);
void draw_traffic_graph(struct sheet *sheet, const struct machine *machine);
void draw_dashboard(struct sheet *sheet, const struct machine *machine);

/* network.c */
const char *no_address(const struct sheet *sheet);
void draw_host(struct sheet *sheet, const struct machine *machine);
bool lists_only(const struct machine *machine, const struct traffic *traffic);
void draw_network(struct sheet *sheet, const struct machine *machine);

/* storage.c */
void add_volume(struct list *table, const struct disk *volume);
void draw_disks(struct sheet *sheet, const struct machine *machine);
void draw_arrays(struct sheet *sheet, const struct machine *machine);

/* system.c */
void add_processor(struct list *table, const struct machine *machine);
void add_memory(struct list *table, const struct machine *machine);
void format_sensor(char *value, const struct sensor *sensor, size_t width);
void draw_load(struct sheet *sheet, const struct machine *machine);
void draw_sensors(struct sheet *sheet, const struct machine *machine);
void draw_units(struct sheet *sheet, const struct machine *machine);
void draw_uptime(struct sheet *sheet, const struct machine *machine);

#endif /* MTXORBCTL_MACHINE_H */
