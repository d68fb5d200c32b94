// SPDX-License-Identifier: GPL-2.0
/* The top LED of a 7T shows the machine's health. Its green and its red together give yellow. */
#include <stdio.h>

#include "panel/lights.h"

#define RETRY_MS	10000
#define BIT(color)	(1 << (color))

/* @attribute has VALUE_SIZE bytes. */
static const char *file_of(const struct led *led, enum led_color color, const char *file,
			   char *attribute)
{
	static const char * const names[] = { [LED_GREEN] = "green", [LED_RED] = "red" };

	snprintf(attribute, VALUE_SIZE, "%s:%s:indicator-1/%s", led->notes->display->name,
		 names[color], file);
	return attribute;
}

static bool is_as_we_left_it(const struct led *led, enum led_color color)
{
	const struct display *display = led->notes->display;
	bool was_lit = led->notes->led & BIT(color), is_lit;
	char attribute[VALUE_SIZE];

	if (display_has_trigger(display, file_of(led, color, "trigger", attribute)))
		return false;
	is_lit = display_get_number(display, file_of(led, color, "brightness", attribute));
	return is_lit == was_lit;
}

/* It fails while a program holds that output as a GPIO line. */
static void switch_color(struct led *led, enum led_color color, bool is_lit)
{
	static const char * const values[] = { "0", "1" };
	char attribute[VALUE_SIZE];

	file_of(led, color, "brightness", attribute);
	if (display_set(led->notes->display, attribute, values[is_lit]))
		return;
	led->notes->led &= ~BIT(color);
	if (is_lit)
		led->notes->led |= BIT(color);
}

void led_init(struct led *led, struct notes *notes, const struct settings *settings)
{
	char attribute[VALUE_SIZE];

	*led = (struct led){ .notes = notes, .settings = settings };
	led->exists = display_has(notes->display, file_of(led, LED_GREEN, "brightness", attribute));
}

/* Our colour would mix with the owner's. */
static void hand_over(struct led *led)
{
	if (!led->notes->led)
		return;
	for (enum led_color color = 0; color < LED_COLORS; color++)
		if (!led->settings->sets_led[color] && is_as_we_left_it(led, color))
			switch_color(led, color, false);
	led->notes->led = 0;
	notes_save(led->notes);
}

static void light(struct led *led, int colors)
{
	if (!led->exists)
		return;
	if (led->settings->sets_led[LED_GREEN] || led->settings->sets_led[LED_RED]) {
		hand_over(led);
		return;
	}
	if (colors == led->notes->led || (colors == led->refused && now_ms() < led->retry_at_ms))
		return;

	if (is_as_we_left_it(led, LED_GREEN) && is_as_we_left_it(led, LED_RED)) {
		for (enum led_color color = 0; color < LED_COLORS; color++)
			switch_color(led, color, colors & BIT(color));
		notes_save(led->notes);
	}
	led->retry_at_ms = 0;
	if (colors != led->notes->led) {
		led->refused = colors;
		led->retry_at_ms = now_ms() + RETRY_MS;
	}
}

/* To say the same again costs nothing. */
void led_show(struct led *led, enum health health)
{
	static const int colors[] = {
		[HEALTH_OK] = BIT(LED_GREEN),
		[HEALTH_WARNING] = BIT(LED_GREEN) | BIT(LED_RED),
		[HEALTH_CRITICAL] = BIT(LED_RED),
	};

	light(led, colors[health]);
}

/* No colour stays true once nobody watches. */
void led_end(struct led *led)
{
	light(led, 0);
}
