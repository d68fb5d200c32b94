// SPDX-License-Identifier: GPL-2.0
/* A step shows only once it is complete, so a graph costs the line nothing in between. */
#include <sys/param.h>

#include "panel/builtin/history.h"
#include "readings/readings.h"

/* The @sample may be UNKNOWN. A step that has no others is a gap in the graph. */
void history_add(struct history *history, long long sample)
{
	long long mean = 0;

	if (sample != UNKNOWN) {
		history->sum += sample;
		history->known_samples++;
	}
	if (++history->samples < HISTORY_SAMPLES)
		return;

	if (history->known_samples)
		mean = history->sum / history->known_samples;
	if (history->count == HISTORY_STEPS) {
		history->count--;
		memmove(history->steps, history->steps + 1, history->count * sizeof(mean));
	}
	history->steps[history->count++] = mean;
	history->samples = 0;
	history->known_samples = 0;
	history->sum = 0;
}

/* The whole minutes that a graph of so many @columns can show */
unsigned int history_minutes(unsigned int columns)
{
	return graph_capacity(columns) * HISTORY_SAMPLES * SAMPLE_MS / (60 * 1000);
}

/* The highest step that such a graph shows */
long long history_peak(const struct history *history, unsigned int columns)
{
	size_t count = MIN(history->count, graph_capacity(columns));
	long long peak = 0;

	for (size_t i = history->count - count; i < history->count; i++)
		peak = MAX(peak, history->steps[i]);
	return peak;
}

/* The graph's top stands for the highest step that it shows, or for @least_top if that is more. */
void history_draw(const struct history *history, struct bitmap *bitmap, struct size size,
		  long long least_top)
{
	size_t count = MIN(history->count, graph_capacity(size.columns));
	const long long *steps = history->steps + history->count - count;
	long long top = MAX(history_peak(history, size.columns), least_top);
	unsigned int values[HISTORY_STEPS];

	for (size_t i = 0; i < count; i++)
		values[i] = steps[i] * GRAPH_FULL / top;
	draw_graph(bitmap, size, values, count);
}
