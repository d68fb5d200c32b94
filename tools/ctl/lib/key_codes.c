// SPDX-License-Identifier: GPL-2.0
/* The driver drops a code that it does not know, so the codes are taken from its trace. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "lib/key_codes.h"
#include "lib/trace.h"

#define FACTORY_RELEASE	0x20
/* On I2C: another key waits. */
#define MORE_KEYS	0x80
/* This and the next are for flow control. */
#define ALMOST_FULL	0xfe
/* A fan's or a probe's reply: two bytes to start it, the size, the type, and then the data */
#define PACKET_START	"#*"
#define PACKET_HEADER	4
#define PACKET_SIZE	0x7f
/* A key that sends nothing for so long has no release code. */
#define RELEASE_MS	1500

bool key_tap_is_factory(struct key_tap tap)
{
	return tap.press >= 'A' && tap.press < 'A' + KEY_LETTERS &&
	       tap.release == tap.press + FACTORY_RELEASE;
}

/* Returns how many of a module's @bytes can be from keys. The first two are the @tap. */
size_t key_tap_parse(const unsigned char *bytes, size_t count, bool is_i2c, struct key_tap *tap)
{
	size_t found = 0;

	*tap = (struct key_tap){ };
	for (size_t i = 0; i < count; i++) {
		unsigned char code = is_i2c ? bytes[i] & ~MORE_KEYS : bytes[i];

		if (!is_i2c && i + 1 < count && !memcmp(bytes + i, PACKET_START, 2)) {
			i += PACKET_HEADER - 1 + (i + 2 < count ? bytes[i + 2] & PACKET_SIZE : 0);
			continue;
		}
		if (!code || bytes[i] >= ALMOST_FULL)
			continue;
		if (found < 2)
			*(found ? &tap->release : &tap->press) = code;
		found++;
	}
	return found;
}

/* Waits for one key, while a trace runs. False if none was pressed before the deadline. */
bool key_tap_read(const struct display *display, long long deadline_ms, struct key_tap *tap)
{
	long long until_ms = deadline_ms;
	unsigned char bytes[TEXT_SIZE];
	size_t count = 0, found = 0;
	char link[VALUE_SIZE];

	do {
		bool was_pressed = found;

		if (!display_get(display, "link", link))
			display_die(display, "use", ENODEV);
		if (!found && count > sizeof(bytes) / 2)
			count = 0;
		count += trace_received(bytes + count, sizeof(bytes) - count);
		found = key_tap_parse(bytes, count, !strcmp(link, "i2c"), tap);
		if (!was_pressed || !found)
			until_ms = found ? now_ms() + RELEASE_MS : deadline_ms;
	} while (found < 2 && pause_until(until_ms));
	return found;
}

/* Fills @text, of VALUE_SIZE bytes, with what the attribute key_codes takes. */
void key_codes_format(const struct key_tap taps[KEY_LETTERS], char *text)
{
	size_t count = KEY_LETTERS;

	while (count && !taps[count - 1].press)
		count--;
	*text = '\0';
	for (size_t i = 0; i < count; i++) {
		text = stpcpy(text, i ? " " : "");
		text += taps[i].press ? sprintf(text, "%02x", taps[i].press) : sprintf(text, "-");
		if (taps[i].release)
			text += sprintf(text, "/%02x", taps[i].release);
	}
}
