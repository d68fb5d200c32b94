// SPDX-License-Identifier: GPL-2.0
/* The screens of load, sensors, units and uptime. */
#include <stdio.h>
#include <string.h>

#include "panel/builtin/machine.h"

void add_processor(struct list *table, const struct machine *machine)
{
	if (machine->processor && machine->processor->busy_percent != UNKNOWN)
		table_add_percent(table, "CPU", machine->processor->busy_percent);
}

static void add_share(struct list *table, const char *name, uint64_t used, uint64_t total)
{
	char figure[FIGURE_SIZE];
	struct table_entry *entry;

	if (!total)
		return;
	entry = table_add_percent(table, name, percent_of(used, total));
	snprintf(entry->note, sizeof(entry->note), "of %.8s",
		 format_bytes(figure, total, 1024, ""));
}

void add_memory(struct list *table, const struct machine *machine)
{
	if (machine->memory)
		add_share(table, "Mem", machine->memory->used, machine->memory->total);
}

/* In four cells at most, or in three if it @is_terse */
static void format_load(char *value, unsigned int hundredths, bool is_terse)
{
	int decimals = 0;

	if (hundredths < 995)
		decimals = 2;
	else if (hundredths < 9950)
		decimals = 1;
	if (decimals && is_terse)
		decimals--;
	snprintf(value, FIGURE_SIZE, "%.*f", decimals, hundredths / 100.0);
}

/* Its bar is full when there is work for every processor. */
static void add_load(struct list *table, const struct sheet *sheet,
		     const struct processor *processor, size_t which)
{
	static const char * const names[] = { "Load", " 5 min", "15 min" };
	unsigned int hundredths = processor->load_hundredths[which];
	struct table_entry *entry = table_add(table, names[which], "");

	format_load(entry->value, hundredths, sheet->columns < NARROW);
	entry->percent = percent_of(hundredths, 100ULL * processor->count);
	if (which)
		return;
	snprintf(entry->note, sizeof(entry->note), "%u CPUs", processor->count);
	if (processor->count == 1)
		COPY(entry->note, "1 CPU");
}

void draw_load(struct sheet *sheet, const struct machine *machine)
{
	const struct memory *memory = machine->memory;
	struct list table = { };

	add_processor(&table, machine);
	add_memory(&table, machine);
	/* There the two fill the display, and beside the sign of more neither would fit a row. */
	if (sheet->columns < NARROW && sheet->rows <= table.count) {
		table_draw(sheet, &table);
		return;
	}
	if (memory)
		add_share(&table, "Swap", memory->swap_used, memory->swap_total);
	if (machine->processor)
		add_load(&table, sheet, machine->processor, 0);
	if (machine->processor && sheet->rows >= table.count + 2) {
		add_load(&table, sheet, machine->processor, 1);
		add_load(&table, sheet, machine->processor, 2);
	}
	table_draw(sheet, &table);
}

/* @value has FIGURE_SIZE bytes, and is meant for a row of @width cells. */
void format_sensor(char *value, const struct sensor *sensor, size_t width)
{
	const char *before = "", *unit = " rpm", *after = "";

	if (sensor->is_in_alarm && width >= strlen("fan3 ALARM 300 rpm"))
		before = "ALARM ";
	else if (sensor->is_in_alarm)
		after = "!";
	if (width < NARROW)
		unit = "rpm";
	if (sensor->kind == SENSOR_TEMPERATURE)
		unit = "°C";
	snprintf(value, FIGURE_SIZE, "%s%ld%s%s", before, sensor->value, unit, after);
	if (sensor->kind == SENSOR_VOLTAGE)
		copy_string(value, FIGURE_SIZE, "ALARM");
}

/* Alarms come first, and fans last. */
static int place_of(const struct sensor *sensor)
{
	if (sensor->is_in_alarm)
		return 0;
	if (sensor->kind == SENSOR_FAN)
		return 2;
	return 1;
}

/* With room to spare, a temperature has a bar, which is full at 100 degrees. */
static void add_sensor(struct list *table, const struct sheet *sheet, const struct sensor *sensor,
		       bool has_bars)
{
	struct table_entry *entry;
	char value[FIGURE_SIZE];

	if (sensor->kind == SENSOR_BAD_CONFIGURATION) {
		table_add(table, "Sensors", "unknown");
		return;
	}
	format_sensor(value, sensor, sheet->columns);
	entry = table_add(table, sensor->name, value);
	if (has_bars && sensor->kind == SENSOR_TEMPERATURE && sensor->value >= 0)
		entry->percent = sensor->value;
}

void draw_sensors(struct sheet *sheet, const struct machine *machine)
{
	bool has_bars = sheet->columns >= WIDE && machine->sensors->count <= sheet->rows;
	const struct sensor *sensor;
	struct list table = { };

	for (int place = 0; place <= 2; place++)
		list_for_each(sensor, machine->sensors)
			if (place_of(sensor) == place)
				add_sensor(&table, sheet, sensor, has_bars);
	table_draw(sheet, &table);
}

void draw_units(struct sheet *sheet, const struct machine *machine)
{
	const struct unit *unit = machine->units->items;
	size_t count = machine->units->count;
	char name[VALUE_SIZE];

	if (!count)
		return;
	if (!*unit->name) {
		sheet_print(sheet, "Units");
		sheet_print(sheet, "unknown");
		return;
	}

	if (sheet->columns < NARROW)
		COPY(name, "Failed:");
	else if (count == 1)
		COPY(name, "1 failed unit:");
	else
		snprintf(name, sizeof(name), "%zu failed units:", count);
	sheet_flow(sheet, name);
	list_for_each(unit, machine->units) {
		if (count < sheet->rows || sheet->columns < WIDE)
			sheet_end_flow(sheet);
		sheet_flow(sheet, unit_short_name(unit, name));
	}
	sheet_end_flow(sheet);
}

static void print_time(struct sheet *sheet, const char *start, const struct tm *time)
{
	char line[VALUE_SIZE];

	snprintf(line, sizeof(line), "%s%d-%02d-%02d %02d:%02d", start, time->tm_year + 1900,
		 time->tm_mon + 1, time->tm_mday, time->tm_hour, time->tm_min);
	sheet_print(sheet, line);
}

void draw_uptime(struct sheet *sheet, const struct machine *machine)
{
	const struct host *host = machine->host;
	long long days, hours, minutes;
	char line[VALUE_SIZE];

	if (!host || host->uptime_s == UNKNOWN)
		return;
	days = host->uptime_s / 86400;
	hours = host->uptime_s / 3600 % 24;
	minutes = host->uptime_s / 60 % 60;

	if (sheet->columns < strlen("2000-01-01 00:00")) {
		snprintf(line, sizeof(line), "Up %lldd", days);
		sheet_print(sheet, line);
		snprintf(line, sizeof(line), "%lldh %lldm", hours, minutes);
		sheet_print(sheet, line);
		return;
	}
	snprintf(line, sizeof(line), "Up %lldd %lldh %lldm", days, hours, minutes);
	if (sheet->columns >= WIDE)
		snprintf(line, sizeof(line), "Up    %lld d %lld h %lld min", days, hours, minutes);
	sheet_print(sheet, line);

	if (sheet->rows > 2 && sheet->columns >= WIDE)
		print_time(sheet, "Since ", &host->started);
	if (sheet->columns >= WIDE)
		print_time(sheet, "Now   ", &host->now);
	else if (sheet->rows > 2 && sheet->columns >= strlen("Now 2000-01-01 00:00"))
		print_time(sheet, "Now ", &host->now);
	else
		print_time(sheet, "", &host->now);
}
