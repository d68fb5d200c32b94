// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps a fan's speed ready for a program that polls it.
 *
 * A read in sysfs waits while the module measures, and lcd4linux waits only 100 ms for its
 * answer, so the answer is always the last reading. Measuring interrupts a fan's PWM, so
 * after the first reading a thread reads only fans that a program has asked about lately.
 */
#include "bridge/bridge.h"

/* Divided by a fan's pulses a minute, this gives its period. */
#define FAN_CLOCK		37500000
/* The driver asks the module no more often than this. */
#define READ_INTERVAL_S		2
#define WANTED_MS		30000

static unsigned int read_period(const struct display *display, unsigned int number)
{
	char input[VALUE_SIZE], pulses[VALUE_SIZE];
	unsigned int rate;

	if (!bridge_find_in_hwmon(display, "fan", number, "_input", input) ||
	    !bridge_find_in_hwmon(display, "fan", number, "_pulses", pulses))
		return NO_READING;

	rate = display_get_number(display, input) * display_get_number(display, pulses);
	return rate > FAN_CLOCK / NO_READING ? (FAN_CLOCK + rate / 2) / rate : NO_READING;
}

/* The lock is held before and after, but not while the module measures. */
static void refresh(struct bridge_fans *fans, unsigned int index)
{
	struct display display = fans->display;
	unsigned int generation = fans->generation, period;

	pthread_mutex_unlock(&fans->lock);
	period = read_period(&display, index + 1);
	pthread_mutex_lock(&fans->lock);

	if (generation == fans->generation)
		fans->fan[index].period = period;
}

static bool is_any_wanted(const struct bridge_fans *fans)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(fans->fan); i++)
		if (now_ms() < fans->fan[i].wanted_until_ms)
			return true;
	return false;
}

static void *read_ahead(void *context)
{
	struct bridge_fans *fans = context;

	pthread_mutex_lock(&fans->lock);
	while (is_any_wanted(fans)) {
		for (unsigned int i = 0; i < ARRAY_SIZE(fans->fan); i++)
			if (now_ms() < fans->fan[i].wanted_until_ms)
				refresh(fans, i);

		pthread_mutex_unlock(&fans->lock);
		sleep(READ_INTERVAL_S);
		pthread_mutex_lock(&fans->lock);
	}
	fans->has_thread = false;
	pthread_mutex_unlock(&fans->lock);
	return NULL;
}

/* @number counts from 1. This never waits for the module. */
unsigned int bridge_fans_period(struct bridge_fans *fans, unsigned int number)
{
	struct bridge_fan *fan;
	unsigned int period;
	pthread_t thread;

	if (number < 1 || number > ARRAY_SIZE(fans->fan))
		return NO_READING;
	fan = &fans->fan[number - 1];

	pthread_mutex_lock(&fans->lock);
	period = fan->period;
	fan->wanted_until_ms = now_ms() + WANTED_MS;

	/* The thread inherits the blocked signals, which leaves them all to the loop. */
	if (!fans->has_thread && !pthread_create(&thread, NULL, read_ahead, fans)) {
		pthread_detach(thread);
		fans->has_thread = true;
	}
	pthread_mutex_unlock(&fans->lock);
	return period;
}

/* Waits for a first reading of each fan. */
void bridge_fans_use_display(struct bridge_fans *fans, const struct display *display)
{
	pthread_mutex_lock(&fans->lock);
	fans->display = *display;
	for (unsigned int i = 0; i < ARRAY_SIZE(fans->fan); i++)
		refresh(fans, i);
	pthread_mutex_unlock(&fans->lock);
}

/* The display has gone, and another may get its name: nobody has asked about that one's fans. */
void bridge_fans_forget(struct bridge_fans *fans)
{
	pthread_mutex_lock(&fans->lock);
	fans->generation++;
	for (unsigned int i = 0; i < ARRAY_SIZE(fans->fan); i++)
		fans->fan[i] = (struct bridge_fan){ .period = NO_READING };
	pthread_mutex_unlock(&fans->lock);
}
