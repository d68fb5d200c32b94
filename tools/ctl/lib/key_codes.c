// SPDX-License-Identifier: GPL-2.0
/* The driver makes no key of a code that it does not know, but it reports each byte as MSC_RAW. */
#include <errno.h>
#include <linux/input.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "lib/key_codes.h"

#define FACTORY_RELEASE	0x20
/* This byte and the next are for flow control, and key_codes does not take them. */
#define ALMOST_FULL	0xfe
/* A key that sends nothing for so long has no release code. */
#define RELEASE_MS	1500
/* The longest sleep before we look at @interrupted again */
#define WAKE_MS		500

bool key_tap_is_factory(struct key_tap tap)
{
	return tap.press >= 'A' && tap.press < 'A' + KEY_LETTERS &&
	       tap.release == tap.press + FACTORY_RELEASE;
}

/* Whether the @event gives a byte that a key can have sent. */
bool key_event_is_code(const struct input_event *event)
{
	return event->type == EV_MSC && event->code == MSC_RAW && event->value > 0 &&
	       event->value < ALMOST_FULL;
}

/* False if no event has come by the deadline, or we are interrupted. */
static bool read_event(const struct display *display, int keypad, long long deadline_ms,
		       struct input_event *event)
{
	struct pollfd watch = { .fd = keypad, .events = POLLIN };
	long long left;

	do {
		left = clamp(deadline_ms - now_ms(), 0, WAKE_MS);
		if (poll(&watch, 1, left) <= 0)
			continue;
		if (read(keypad, event, sizeof(*event)) < 0)
			display_die(display, "read the keys of", errno);
		return true;
	} while (left && !interrupted);
	return false;
}

/* Forgets what has been pressed so far. */
void key_taps_drop(const struct display *display, int keypad)
{
	struct input_event event;

	while (read_event(display, keypad, 0, &event))
		continue;
}

/*
 * Waits for one key on the open @keypad. False if none was pressed before the deadline.
 * @letter is the key that the driver took it for, or 0.
 */
bool key_tap_read(const struct display *display, int keypad, long long deadline_ms,
		  struct key_tap *tap, char *letter)
{
	struct input_event event;

	*tap = (struct key_tap){ };
	*letter = 0;
	while (!tap->release && read_event(display, keypad, deadline_ms, &event)) {
		if (event.type == EV_MSC && event.code == MSC_SCAN && tap->press)
			*letter = event.value;
		if (!key_event_is_code(&event))
			continue;

		if (tap->press) {
			tap->release = event.value;
		} else {
			tap->press = event.value;
			deadline_ms = now_ms() + RELEASE_MS;
		}
	}
	return tap->press;
}

/* Fills @text, of VALUE_SIZE bytes, with what the attribute key_codes takes. */
void key_codes_format(const struct key_tap taps[KEY_LETTERS], char *text)
{
	size_t count = KEY_LETTERS;

	while (count && !taps[count - 1].press)
		count--;
	*text = '\0';
	for (size_t i = 0; i < count; i++) {
		if (i)
			text = stpcpy(text, " ");
		if (taps[i].press)
			text += sprintf(text, "%02x", taps[i].press);
		else
			text = stpcpy(text, "-");
		if (taps[i].release)
			text += sprintf(text, "/%02x", taps[i].release);
	}
}
