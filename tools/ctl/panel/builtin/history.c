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

/* The graph's top stands for the highest step that it shows, or for @least_top if that is more. */
void history_draw(const struct history *history, struct bitmap *bitmap, struct size size,
		  long long least_top)
{
	size_t count = MIN(history->count, graph_capacity(size.columns));
	const long long *steps = history->steps + history->count - count;
	unsigned int values[HISTORY_STEPS];
	long long top = least_top;

	for (size_t i = 0; i < count; i++)
		top = MAX(top, steps[i]);
	for (size_t i = 0; i < count; i++)
		values[i] = steps[i] * GRAPH_FULL / top;
	draw_graph(bitmap, size, values, count);
}
