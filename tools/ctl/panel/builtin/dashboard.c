// SPDX-License-Identifier: GPL-2.0
/*
 * The graphs of a graphic module, and its overview. There they come right under the inverse title,
 * which letters would touch, and take the rows that the rest leaves.
 *
 *   192x64                               122x32
 *   | nas                  OK  14:05 |   | nas             OK |
 *   |+-------------+  +-------------+|   |__.:._.:_  _.::._.__|
 *   ||    .     .: |  |   ::.     . ||   |CPU 12%    Net  1.5M|
 *   ||_..:::._.:::_|  |_.::::._..::_||   |192.0.2.10   Mem 41%|
 *   |CPU 12%    51°C  Net ↓1.2M ↑300k|
 *   |Mem  41% [====      ]     of 32G|
 *   |tank 80% [========  ]  2.0T free|
 *   |192.0.2.10           up 12 d 3 h|
 */
#include <stdio.h>

#include "panel/builtin/machine.h"

#define GAP		2
/* The memory and the fullest volume */
#define GAUGES		2
/* In bytes a second. The chatter of an idle network must not fill its graph. */
#define LEAST_TRAFFIC	100000

struct graph {
	const struct history *history;
	long long least_top;
	void (*add_caption)(struct row *row, size_t width, const struct machine *machine);
};

/* Call it every SAMPLE_MS. */
void dashboard_sample(struct machine *machine)
{
	const struct traffic *traffic = main_traffic(machine);
	long long percent = UNKNOWN, rate = UNKNOWN;

	if (machine->processor)
		percent = machine->processor->busy_percent;
	if (traffic)
		rate = traffic->in + traffic->out;
	history_add(&machine->processor_history, percent);
	history_add(&machine->traffic_history, rate);
}

static void add_processors_caption(struct row *row, size_t width, const struct machine *machine)
{
	const struct sensor *first = machine->sensors->items;
	size_t end = row->length + width;
	char figure[FIGURE_SIZE];

	row_add(row, "CPU");
	if (machine->processor && machine->processor->busy_percent != UNKNOWN) {
		snprintf(figure, sizeof(figure), " %d%%", machine->processor->busy_percent);
		row_add(row, figure);
	}
	if (width < NARROW || !machine->sensors->count || !starts_with(first->id, "CPU"))
		return;
	format_sensor(figure, first, width);
	row_try_right(row, end, figure);
}

static void add_traffics_caption(struct row *row, size_t width, const struct machine *machine)
{
	const struct traffic *traffic = main_traffic(machine);
	char in[FIGURE_SIZE], out[FIGURE_SIZE], text[VALUE_SIZE];
	size_t end = row->length + width;

	row_add(row, "Net");
	if (!traffic)
		return;
	if (width < NARROW)
		format_bytes(text, traffic->in + traffic->out, 1000, "");
	else
		snprintf(text, sizeof(text), "↓%s ↑%s", format_bytes(in, traffic->in, 1000, ""),
			 format_bytes(out, traffic->out, 1000, ""));
	row_add_right(row, end, text);
}

/* Returns their number, which is two unless the owner has hidden their screens. */
static size_t list_graphs(const struct machine *machine, struct graph *graphs)
{
	size_t count = 0;

	if (!machine->hides[BUILTIN_LOAD])
		graphs[count++] = (struct graph){
			&machine->processor_history, 100, add_processors_caption
		};
	if (!machine->hides[BUILTIN_NETWORK])
		graphs[count++] = (struct graph){
			&machine->traffic_history, LEAST_TRAFFIC, add_traffics_caption
		};
	return count;
}

/* Side by side, in so many @rows, of which the last has their captions */
static void draw_graphs(struct sheet *sheet, const struct machine *machine,
			const struct graph *graphs, size_t count, size_t rows)
{
	struct size size = { .columns = (sheet->columns + GAP) / count - GAP, .rows = rows - 1 };
	struct bitmap bitmaps[2];
	struct row row = { };

	for (size_t i = 0; i < count; i++)
		history_draw(graphs[i].history, &bitmaps[i], size, graphs[i].least_top);
	for (size_t y = 0; y < rows; y++) {
		for (size_t i = 0; i < count; i++) {
			row_pad(&row, i * (size.columns + GAP));
			if (y < size.rows)
				row_add_drawing(&row, &bitmaps[i], y);
			else
				graphs[i].add_caption(&row, size.columns, machine);
		}
		sheet_put(sheet, &row);
	}
}

static void add_peaks_caption(struct row *row, size_t width, const struct machine *machine)
{
	long long peak = history_peak(&machine->traffic_history, width);
	char figure[FIGURE_SIZE], text[VALUE_SIZE];

	snprintf(text, sizeof(text), "Last %u min", history_minutes(width));
	row_add(row, text);
	/* Before the first step there is none. */
	if (!machine->traffic_history.count)
		return;
	snprintf(text, sizeof(text), "Peak %sB/s", format_bytes(figure, peak, 1000, " "));
	row_add_right(row, width, text);
}

/* For the screen of traffic: the main interface's graph, in the rows that a title leaves */
void draw_traffic_graph(struct sheet *sheet, const struct machine *machine)
{
	const struct graph graph = { &machine->traffic_history, LEAST_TRAFFIC, add_peaks_caption };

	/* Below several interfaces, nobody could tell whose graph it is. */
	if (sheet->rows >= TALL && lists_only(machine, main_traffic(machine)))
		draw_graphs(sheet, machine, &graph, 1, sheet_rows_left(sheet) - TITLE_ROWS);
}

static void draw_title(struct sheet *sheet, const struct machine *machine)
{
	struct row row = { };

	row_add(&row, " ");
	add_heading(&row, sheet->columns - 1, machine);
	sheet_put_title(sheet, &row);
}

/* Where the memory has no bar, it goes beside the address if that leaves room. */
static void try_memory(struct row *row, size_t end, const struct list *gauges)
{
	const struct table_entry *memory = gauges->items;
	char text[VALUE_SIZE];

	if (!gauges->count)
		return;
	snprintf(text, sizeof(text), "%s %s", memory->name, memory->value);
	row_try_right(row, end, text);
}

void draw_dashboard(struct sheet *sheet, const struct machine *machine)
{
	struct row problem = { }, footer = { };
	size_t graph_count, gauge_count = 0, rows;
	struct list gauges = { };
	struct graph graphs[2];

	draw_title(sheet, machine);
	add_address_and_uptime(&footer, sheet, machine);
	add_memory(&gauges, machine);
	if (sheet->rows < TALL)
		try_memory(&footer, sheet->columns, &gauges);
	else if (machine->problems.count)
		add_worst_problem(&problem, sheet->columns, machine);
	rows = sheet_rows_left(sheet) - !!problem.length - !!footer.length;

	graph_count = list_graphs(machine, graphs);
	if (!graph_count)
		gauge_count = rows;
	else if (sheet->rows >= TALL)
		gauge_count = smaller(GAUGES, gauges.count + machine->volumes.count);
	if (graph_count)
		draw_graphs(sheet, machine, graphs, graph_count, rows - gauge_count);
	if (gauge_count)
		draw_gauges(sheet, machine, &gauges, gauge_count);
	free(gauges.items);

	if (problem.length)
		sheet_put(sheet, &problem);
	sheet_put(sheet, &footer);
}
