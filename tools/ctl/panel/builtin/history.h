/* SPDX-License-Identifier: GPL-2.0 */
/* The last minutes of one figure, for a graph. */
#ifndef MTXORBCTL_HISTORY_H
#define MTXORBCTL_HISTORY_H

#include "ui/drawing.h"

/* The time between samples, and how many make one step */
#define SAMPLE_MS	2000
#define HISTORY_SAMPLES	5
/* Enough for a graph across the widest display */
#define HISTORY_STEPS	(MAX_COLUMNS * DRAWN_WIDTH / GRAPH_STEP)

/* Starts out zeroed. */
struct history {
	/* The oldest comes first. */
	long long steps[HISTORY_STEPS];
	size_t count;

	/* Of the step that is under way */
	unsigned int samples;
	unsigned int known_samples;
	long long sum;
};

void history_add(struct history *history, long long sample);
unsigned int history_minutes(unsigned int columns);
long long history_peak(const struct history *history, unsigned int columns);
void history_draw(const struct history *history, struct bitmap *bitmap, struct size size,
		  long long least_top);

#endif /* MTXORBCTL_HISTORY_H */
