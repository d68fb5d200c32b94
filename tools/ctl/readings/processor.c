// SPDX-License-Identifier: GPL-2.0
/* How busy the processors were since the last reading, and the load. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "readings/readings.h"

/* The first line of /proc/stat. The guests' time, which follows, is a part of USER and NICE. */
enum column { USER, NICE, SYSTEM, IDLE, IOWAIT, IRQ, SOFTIRQ, STEAL, COLUMNS };

struct ticks {
	uint64_t busy;
	uint64_t idle;
};

static struct ticks read_ticks(void)
{
	char text[VALUE_SIZE], *next = text + strlen("cpu ");
	struct ticks ticks = { };

	read_text("/proc/stat", text, sizeof(text));
	if (!starts_with(text, "cpu "))
		return ticks;
	for (enum column column = USER; column < COLUMNS; column++) {
		uint64_t count = strtoull(next, &next, 10);

		if (column == IDLE || column == IOWAIT)
			ticks.idle += count;
		else
			ticks.busy += count;
	}
	return ticks;
}

static int busy_percent(struct ticks before, struct ticks after)
{
	uint64_t busy = after.busy - before.busy;

	/* The sums can step back when a processor is switched off. */
	if (after.busy < before.busy || after.idle < before.idle)
		return UNKNOWN;
	return percent_of(busy, busy + after.idle - before.idle);
}

static void read_load(struct processor *processor)
{
	char text[VALUE_SIZE], *next = text;

	read_text("/proc/loadavg", text, sizeof(text));
	for (size_t i = 0; i < ARRAY_SIZE(processor->load_hundredths); i++) {
		processor->load_hundredths[i] = 100 * strtoul(next, &next, 10);
		if (*next == '.')
			processor->load_hundredths[i] += strtoul(next + 1, &next, 10);
	}
}

struct processor_state {
	bool has_sample;
	struct ticks last;
};

static void *read_processor(void *opaque)
{
	struct processor *processor = must(calloc(1, sizeof(*processor)));
	struct processor_state *state = opaque;
	struct ticks ticks;

	if (!state->has_sample) {
		state->has_sample = true;
		state->last = read_ticks();
		usleep(FIRST_SAMPLE_MS * 1000);
	}
	ticks = read_ticks();
	processor->busy_percent = busy_percent(state->last, ticks);
	state->last = ticks;
	processor->count = sysconf(_SC_NPROCESSORS_ONLN);
	read_load(processor);
	return processor;
}

const struct source processor_source = {
	.name = "the processor",
	.state_size = sizeof(struct processor_state),
	.read = read_processor,
	.free = free,
	.is_quick = true,
};
