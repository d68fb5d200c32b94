// SPDX-License-Identifier: GPL-2.0
/*
 * "Is this machine well, and what is its address?", and then as much else as fits. It never
 * scrolls.
 *
 *   20x4                     40x2
 *   |nas               OK|   |nas               OK  CPU 12% ▌  Mem 41%|
 *   |192.0.2.10          |   |192.0.2.10            tank 90% ████████ |
 *   |CPU 12% ▍    Mem 41%|
 *   |tank 90% █████████▊ |
 */
#include <stdio.h>
#include <string.h>

#include "panel/builtin/machine.h"

#define GAP	2

static const char *health_word(const struct machine *machine, bool is_terse)
{
	static const char * const words[][2] = {
		[HEALTH_WARNING] = { "WARNING", "WARN" },
		[HEALTH_CRITICAL] = { "CRITICAL", "CRIT" },
	};
	const struct problem *worst = machine->problems.items;

	if (machine->problems.count)
		return words[worst->level][is_terse];
	if (!machine->is_settled)
		return "...";
	return "OK";
}

static void add_name_and_health(struct row *row, size_t width, const struct machine *machine)
{
	const char *health = health_word(machine, false);

	if (machine->host)
		row_add(row, machine->host->name);
	if (row->length + 1 + strlen(health) > width)
		health = health_word(machine, true);
	row_cut(row, width - smaller(width, strlen(health) + 1));
	row_add_right(row, width, health);
}

/* The first that has an address, or that would have one if it had a link */
static const struct interface *main_interface(const struct machine *machine)
{
	const struct interface *interface;

	list_for_each(interface, machine->interfaces)
		if (interface->address_count)
			return interface;
		else if (interface->needs_link && !interface->has_link && !*interface->bond)
			return interface;
	return NULL;
}

static void add_address(struct row *row, const struct sheet *sheet, size_t width,
			const struct machine *machine)
{
	const struct interface *interface = main_interface(machine);

	if (machine->hides[BUILTIN_HOST] || !machine->knows_network)
		return;
	if (!interface) {
		row_add(row, no_address(sheet));
		return;
	}
	row_add(row, interface->addresses[0]);
	if (interface->has_link)
		return;
	if (!row->length || !row_try_right(row, width, "no link")) {
		row->length = 0;
		row_add(row, "No link");
	}
}

/* A volume that hangs is worse than a full one, but one that is critical comes before both. */
static int urgency(const struct disk *volume)
{
	if (volume->space.state == SPACE_UNKNOWN)
		return 0;
	if (volume->space.state != SPACE_KNOWN)
		return 2 * CRITICAL_PERCENT;
	return 2 * volume->space.percent + 1;
}

/* The volume that follows @last in the order of urgency, or the first if @last is NULL */
static const struct disk *next_volume(const struct machine *machine, const struct disk *last)
{
	const struct disk *volume, *best = NULL;

	list_for_each(volume, &machine->volumes) {
		if (last && urgency(volume) > urgency(last))
			continue;
		if (last && urgency(volume) == urgency(last) && volume <= last)
			continue;
		if (!best || urgency(volume) > urgency(best))
			best = volume;
	}
	return best;
}

static void add_fullest_volume(struct row *row, size_t width, const struct machine *machine)
{
	const struct disk *fullest = next_volume(machine, NULL), *volume;
	struct list table = { };

	if (!fullest)
		return;
	add_volume(&table, fullest);
	/* If its name has to be cut, it must still differ from those of the others. */
	if (width_of(fullest->name) + strlen(" absent") > width)
		list_for_each(volume, &machine->volumes)
			if (volume != fullest)
				table_add(&table, volume->name, "");
	table_draw_entry(row, width, &table, 0);
	free(table.items);
}

static void add_figure(struct row *row, const struct table_entry *entry)
{
	row_add(row, entry->name);
	row_add(row, " ");
	row_add(row, entry->value);
}

static struct list list_load(const struct machine *machine)
{
	struct list table = { };

	if (machine->hides[BUILTIN_LOAD])
		return table;
	add_processor(&table, machine);
	add_memory(&table, machine);
	return table;
}

/* The processor, with a bar if there is room, and the memory at the right */
static void add_load(struct row *row, size_t width, const struct machine *machine)
{
	struct list table = list_load(machine);
	struct table_entry *entries = table.items;
	size_t end = row->length + width;
	struct row memory = { };

	if (table.count == 1)
		table_draw_entry(row, width, &table, 0);
	if (table.count == 2 && width >= WIDE) {
		entries[1].note[0] = '\0';
		table_draw_entry(row, width / 2 - GAP / 2, &table, 0);
		row_pad(row, end - width / 2 + GAP / 2);
		table_draw_entry(row, end - row->length, &table, 1);
	} else if (table.count == 2) {
		add_figure(row, &entries[0]);
		add_figure(&memory, &entries[1]);
		/* The bar keeps its scale, however many digits the figures have. */
		if (width >= strlen("CPU 99% ### Mem 99%") && entries[0].percent < 100 &&
		    entries[1].percent < 100) {
			row_pad(row, end - width + strlen("CPU 99% "));
			row_add_bar(row, width - strlen("CPU 99%  Mem 99%"), entries[0].percent);
		}
		if (row->length + memory.length < end) {
			row_pad(row, end - memory.length);
			row_add_cells(row, memory.cells, memory.length);
		}
	}
	free(table.items);
}

static void try_processor(struct row *row, size_t width, const struct machine *machine)
{
	const struct processor *processor = machine->processor;
	char figure[FIGURE_SIZE];

	if (machine->hides[BUILTIN_LOAD] || !processor || processor->busy_percent == UNKNOWN)
		return;
	/* It must not come and go with the number of its digits. */
	if (row->length + strlen(" CPU 99%") > width)
		return;
	snprintf(figure, sizeof(figure), "CPU %d%%", processor->busy_percent);
	row_try_right(row, width, figure);
}

static void put_if_any(struct sheet *sheet, struct row *row)
{
	if (row->length && sheet_rows_left(sheet))
		sheet_put(sheet, row);
	row->length = 0;
}

static void draw_small(struct sheet *sheet, const struct machine *machine)
{
	struct row row = { };

	add_name_and_health(&row, sheet->columns, machine);
	sheet_put(sheet, &row);
	add_address(&row, sheet, sheet->columns, machine);
	if (sheet->rows == 2 && row.length)
		try_processor(&row, sheet->columns, machine);
	put_if_any(sheet, &row);
	add_load(&row, sheet->columns, machine);
	put_if_any(sheet, &row);
	add_fullest_volume(&row, sheet->columns, machine);
	put_if_any(sheet, &row);
}

/* The four rows of the small one, side by side */
static void draw_flat(struct sheet *sheet, const struct machine *machine)
{
	size_t left = sheet->columns / 2 - GAP, right = sheet->columns - left - GAP;
	struct row row = { };

	add_name_and_health(&row, left, machine);
	row_pad(&row, left + GAP);
	add_load(&row, right, machine);
	sheet_put(sheet, &row);

	add_address(&row, sheet, left, machine);
	if (row.length <= left) {
		row_pad(&row, left + GAP);
		add_fullest_volume(&row, right, machine);
	}
	put_if_any(sheet, &row);
}

static bool has_clock(const struct machine *machine)
{
	return machine->host && !machine->hides[BUILTIN_UPTIME];
}

/* The name and the health, and on a wide display the time, up to the column @end */
void add_heading(struct row *row, size_t end, const struct machine *machine)
{
	char text[VALUE_SIZE];

	if (end < WIDE || !has_clock(machine)) {
		add_name_and_health(row, end, machine);
		return;
	}
	add_name_and_health(row, end - GAP - strlen("00:00"), machine);
	snprintf(text, sizeof(text), "%02d:%02d", machine->host->now.tm_hour,
		 machine->host->now.tm_min);
	row_add_right(row, end, text);
}

void add_address_and_uptime(struct row *row, const struct sheet *sheet,
			    const struct machine *machine)
{
	size_t width = smaller(sheet->columns, strlen("255.255.255.255 no link"));
	long long minutes, hours;
	char text[VALUE_SIZE];

	add_address(row, sheet, width, machine);
	if (sheet->columns < WIDE || !has_clock(machine) || machine->host->uptime_s == UNKNOWN)
		return;
	minutes = machine->host->uptime_s / 60;
	hours = minutes / 60;
	if (hours >= 24)
		snprintf(text, sizeof(text), "up %lld d %lld h", hours / 24, hours % 24);
	else
		snprintf(text, sizeof(text), "up %lld h %lld min", hours, minutes % 60);
	row_try_right(row, sheet->columns, text);
}

static void draw_heading(struct sheet *sheet, const struct machine *machine)
{
	struct row row = { };

	add_heading(&row, sheet->columns, machine);
	sheet_put(sheet, &row);
	add_address_and_uptime(&row, sheet, machine);
	put_if_any(sheet, &row);
}

void add_worst_problem(struct row *row, size_t width, const struct machine *machine)
{
	const struct problem *worst = machine->problems.items;
	char more[FIGURE_SIZE];

	row_add(row, worst->text);
	if (machine->problems.count == 1)
		return;
	snprintf(more, sizeof(more), "+%zu more", machine->problems.count - 1);
	row_try_right(row, width, more);
}

/* That of the interface whose address shows, or NULL */
const struct traffic *main_traffic(const struct machine *machine)
{
	const struct interface *interface = main_interface(machine);

	if (!interface || !interface->has_link)
		return NULL;
	return traffic_find(machine->traffic, interface->index);
}

static void add_traffic(struct row *row, const struct machine *machine)
{
	const struct traffic *traffic = main_traffic(machine);
	char in[FIGURE_SIZE], out[FIGURE_SIZE], text[VALUE_SIZE];

	if (!traffic)
		return;
	format_bytes(in, traffic->in, 1000, " ");
	format_bytes(out, traffic->out, 1000, " ");
	snprintf(text, sizeof(text), "Net ↓%sB/s  ↑%sB/s", in, out);
	row_add(row, text);
}

static void add_temperatures(struct row *row, size_t width, const struct machine *machine)
{
	char value[FIGURE_SIZE], text[VALUE_SIZE];
	const struct sensor *sensor;

	list_for_each(sensor, machine->sensors) {
		size_t start = row->length;

		if (sensor->kind != SENSOR_TEMPERATURE)
			continue;
		if (start)
			start += GAP;
		format_sensor(value, sensor, width);
		snprintf(text, sizeof(text), "%s %s", sensor->name, value);
		if (start + width_of(text) > width)
			return;
		row_pad(row, start);
		row_add(row, text);
	}
}

/* The bars of the @table, and of the fullest volumes until there are @count */
void draw_gauges(struct sheet *sheet, const struct machine *machine, struct list *table,
		 size_t count)
{
	const struct disk *volume = next_volume(machine, NULL);

	for (; volume && table->count < count; volume = next_volume(machine, volume))
		add_volume(table, volume);
	table_draw_column(sheet, table);
}

static void draw_tall(struct sheet *sheet, const struct machine *machine)
{
	struct row problem = { }, traffic = { }, temperatures = { };
	struct list load = list_load(machine);
	size_t rows;

	draw_heading(sheet, machine);
	if (machine->problems.count)
		add_worst_problem(&problem, sheet->columns, machine);
	put_if_any(sheet, &problem);

	add_traffic(&traffic, machine);
	add_temperatures(&temperatures, sheet->columns, machine);
	rows = sheet_rows_left(sheet);
	if (traffic.length && rows > 3)
		rows--;
	if (temperatures.length && rows > 3)
		rows--;
	draw_gauges(sheet, machine, &load, rows);
	put_if_any(sheet, &traffic);
	put_if_any(sheet, &temperatures);
}

static void draw_wide(struct sheet *sheet, const struct machine *machine)
{
	struct row row = { };

	draw_heading(sheet, machine);
	add_load(&row, sheet->columns, machine);
	put_if_any(sheet, &row);
	if (machine->problems.count)
		add_worst_problem(&row, sheet->columns, machine);
	else
		add_fullest_volume(&row, sheet->columns, machine);
	put_if_any(sheet, &row);
}

void draw_overview(struct sheet *sheet, const struct machine *machine)
{
	if (sheet->columns < WIDE)
		draw_small(sheet, machine);
	else if (sheet->rows <= 2)
		draw_flat(sheet, machine);
	else if (sheet->rows < TALL)
		draw_wide(sheet, machine);
	else
		draw_tall(sheet, machine);
}
