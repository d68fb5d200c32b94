// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps a fan's speed ready for a program that polls it.
 *
 * A read in sysfs waits while the module measures, and lcd4linux waits only 100 ms for its
 * answer, so a thread reads ahead. Measuring interrupts a fan's PWM, so after the first
 * reading only a fan that a program has asked about lately has a thread.
 */
#include <poll.h>

#include "bridge/bridge.h"

/* Divided by a fan's pulses a minute, this gives its period. */
#define FAN_CLOCK		37500000
/* The driver asks the module no more often than this. */
#define READ_INTERVAL_MS	2000
#define WANTED_MS		30000
/* A script that asks once an hour should not get the speed of an hour ago. */
#define MAX_WAIT_MS		70

static unsigned int read_period(const struct display *display, unsigned int number)
{
	char input[VALUE_SIZE], pulses[VALUE_SIZE];
	unsigned int rate;

	if (!bridge_find_in_hwmon(display, "fan", number, "_input", input) ||
	    !bridge_find_in_hwmon(display, "fan", number, "_pulses", pulses))
		return NO_READING;

	rate = display_get_number(display, input) * display_get_number(display, pulses);
	if (rate <= FAN_CLOCK / NO_READING)
		return NO_READING;
	return (FAN_CLOCK + rate / 2) / rate;
}

/* The lock is held before and after, but not while the module measures. */
static void refresh(struct bridge_fan *fan)
{
	struct bridge_fans *fans = fan->fans;
	struct display display = fans->display;
	unsigned int generation = fans->generation, period;

	pthread_mutex_unlock(&fans->lock);
	period = read_period(&display, fan - fans->fan + 1);
	pthread_mutex_lock(&fans->lock);

	if (generation == fans->generation)
		fan->period = period;
	fan->is_old = false;
}

static void sleep_unlocked(struct bridge_fans *fans, unsigned int ms)
{
	pthread_mutex_unlock(&fans->lock);
	poll(NULL, 0, ms);
	pthread_mutex_lock(&fans->lock);
}

static void *read_ahead(void *context)
{
	struct bridge_fan *fan = context;

	pthread_mutex_lock(&fan->fans->lock);
	while (now_ms() < fan->wanted_until_ms) {
		refresh(fan);
		sleep_unlocked(fan->fans, READ_INTERVAL_MS);
	}
	fan->has_thread = false;
	pthread_mutex_unlock(&fan->fans->lock);
	return NULL;
}

/* @number counts from 1. */
unsigned int bridge_fans_period(struct bridge_fans *fans, unsigned int number)
{
	long long now = now_ms();
	struct bridge_fan *fan;
	unsigned int period;
	pthread_t thread;

	if (number < 1 || number > ARRAY_SIZE(fans->fan))
		return NO_READING;
	fan = &fans->fan[number - 1];

	pthread_mutex_lock(&fans->lock);
	fan->wanted_until_ms = now + WANTED_MS;

	/* The thread inherits the blocked signals, which leaves them all to the loop. */
	if (!fan->has_thread && !pthread_create(&thread, NULL, read_ahead, fan)) {
		pthread_detach(thread);
		fan->has_thread = true;
		fan->is_old = true;
		while (fan->is_old && now_ms() < now + MAX_WAIT_MS)
			sleep_unlocked(fans, 1);
	}
	period = fan->period;
	pthread_mutex_unlock(&fans->lock);
	return period;
}

void bridge_fans_init(struct bridge_fans *fans)
{
	pthread_mutex_init(&fans->lock, NULL);
	for (unsigned int i = 0; i < ARRAY_SIZE(fans->fan); i++)
		fans->fan[i] = (struct bridge_fan){ .fans = fans, .period = NO_READING };
}

/* Waits for a first reading of each fan. */
void bridge_fans_use_display(struct bridge_fans *fans, const struct display *display)
{
	pthread_mutex_lock(&fans->lock);
	fans->display = *display;
	for (unsigned int i = 0; i < ARRAY_SIZE(fans->fan); i++)
		refresh(&fans->fan[i]);
	pthread_mutex_unlock(&fans->lock);
}

/* The display has gone, and another may get its name: nobody has asked about that one's fans. */
void bridge_fans_forget(struct bridge_fans *fans)
{
	pthread_mutex_lock(&fans->lock);
	fans->generation++;
	for (unsigned int i = 0; i < ARRAY_SIZE(fans->fan); i++) {
		fans->fan[i].period = NO_READING;
		fans->fan[i].wanted_until_ms = 0;
	}
	pthread_mutex_unlock(&fans->lock);
}
