// SPDX-License-Identifier: GPL-2.0
/*
 * A display's lights as LEDs, so that triggers can drive them. The backlight is
 * not a backlight device because desktops would take that for the monitor's.
 */

#include <linux/leds.h>

#include "frontend.h"

struct mtxorb_led {
	struct led_classdev classdev;
	struct mtxorb_worker *worker;
	unsigned int index;	/* of an indicator, among the indicators */
	char name[32];
};

/*
 * An indicator is the green or the red half of one of a front panel's LEDs. Those come
 * first, each green before its red. Then come the backlight and any keypad light.
 */
struct mtxorb_leds {
	unsigned int nr_indicators;
	struct mtxorb_led led[];
};

static struct mtxorb_led *to_mtxorb_led(struct led_classdev *classdev)
{
	return container_of(classdev, struct mtxorb_led, classdev);
}

static bool mtxorb_led_has_trigger(const struct led_classdev *classdev)
{
#ifdef CONFIG_LEDS_TRIGGERS
	return READ_ONCE(classdev->trigger);
#else
	return false;
#endif
}

/* Where the display stores each level, a trigger may only switch the backlight. */
static bool mtxorb_backlight_dims(const struct mtxorb_worker *worker)
{
	return !(mtxorb_state_flags(mtxorb_wanted(worker), MTXORB_SET_LEVEL) & MTXORB_CMD_STORED);
}

/* A closing worker ignores this, so the trigger's last "off" leaves the backlight alone. */
static void mtxorb_backlight_led_set(struct led_classdev *classdev, enum led_brightness brightness)
{
	struct mtxorb_worker *worker = to_mtxorb_led(classdev)->worker;

	if (brightness && mtxorb_backlight_dims(worker))
		mtxorb_set_nowait(worker, MTXORB_SET_LEVEL, brightness);
	mtxorb_set_nowait(worker, MTXORB_SET_BACKLIGHT, brightness != LED_OFF);
}

static enum led_brightness mtxorb_backlight_led_get(struct led_classdev *classdev)
{
	struct mtxorb_worker *worker = to_mtxorb_led(classdev)->worker;
	unsigned int brightness = mtxorb_backlight_brightness(mtxorb_wanted(worker));

	return min(brightness, classdev->max_brightness);
}

static void mtxorb_keypad_led_set(struct led_classdev *classdev, enum led_brightness brightness)
{
	mtxorb_set_nowait(to_mtxorb_led(classdev)->worker, MTXORB_SET_KEYPAD_LIGHT, brightness);
}

static void mtxorb_indicator_set(struct led_classdev *classdev, enum led_brightness brightness)
{
	struct mtxorb_led *led = to_mtxorb_led(classdev);

	mtxorb_set_indicator(led->worker, led->index, brightness != LED_OFF);
}

/* Takes an output for a GPIO line, or gives it back. Meanwhile its LED's files give EBUSY. */
int mtxorb_led_claim_output(struct mtxorb_leds *leds, unsigned int output, bool claim)
{
	const struct mtxorb_state *state = mtxorb_wanted(leds->led->worker);
	struct led_classdev *classdev;
	unsigned int index;
	int ret = 0;

	if (output >= leds->nr_indicators)
		return 0;

	/* The mapping from LEDs to outputs is its own inverse. */
	index = mtxorb_indicator_output(state, output);
	classdev = &leds->led[index].classdev;

	mutex_lock(&classdev->led_access);
	if (!claim)
		led_sysfs_enable(classdev);
	else if (!classdev->brightness && !mtxorb_led_has_trigger(classdev))
		led_sysfs_disable(classdev);
	else
		ret = mtxorb_reject(classdev->dev->parent, -EBUSY,
				    "output %u is in use as the LED %s: write 0 to its brightness first",
				    output + 1, classdev->name);
	mutex_unlock(&classdev->led_access);
	return ret;
}

static void mtxorb_describe_indicator(struct mtxorb_led *led, const char *display, u8 index)
{
	static const char * const colors[] = { "green", "red" };

	snprintf(led->name, sizeof(led->name), "%s:%s:%s-%u", display, colors[index % 2],
		 LED_FUNCTION_INDICATOR, index / 2 + 1);
	led->index = index;
	led->classdev.max_brightness = 1;
	led->classdev.brightness_set = mtxorb_indicator_set;
}

static void mtxorb_describe_backlight(struct mtxorb_led *led, const char *display)
{
	snprintf(led->name, sizeof(led->name), "%s::" LED_FUNCTION_BACKLIGHT, display);
	if (mtxorb_backlight_dims(led->worker))
		led->classdev.max_brightness = mtxorb_backlight_max(mtxorb_wanted(led->worker));
	else
		led->classdev.max_brightness = 1;
	led->classdev.brightness_set = mtxorb_backlight_led_set;
	led->classdev.brightness_get = mtxorb_backlight_led_get;
}

static void mtxorb_describe_keypad_light(struct mtxorb_led *led, const char *display)
{
	snprintf(led->name, sizeof(led->name), "%s::keypad", display);
	led->classdev.max_brightness = U8_MAX;
	led->classdev.brightness_set = mtxorb_keypad_led_set;
}

static int mtxorb_led_register(struct mtxorb *lcd, struct mtxorb_led *led)
{
	int ret;

	led->classdev.name = led->name;
	led->classdev.flags = LED_RETAIN_AT_SHUTDOWN | LED_HW_PLUGGABLE;
	ret = led_classdev_register(&lcd->dev, &led->classdev);
	if (ret)
		return ret;

	return devm_add_action_or_reset(&lcd->dev, mtxorb_quirk_led_unregister, &led->classdev);
}

int mtxorb_led_add(struct mtxorb *lcd)
{
	struct mtxorb_worker *worker = &lcd->worker;
	const char *display = dev_name(&lcd->dev);
	unsigned int nr_indicators = 0, total, i;
	struct mtxorb_leds *leds;
	int ret;

	if (!mtxorb_has_cmd(worker, MTXORB_CMD_BACKLIGHT_ON))
		return 0;

	if (mtxorb_has(worker, MTXORB_INDICATORS))
		nr_indicators = worker->model.outputs;
	total = nr_indicators + 1;
	if (mtxorb_has_cmd(worker, MTXORB_CMD_KEYPAD_LIGHT))
		total++;

	leds = devm_kzalloc(&lcd->dev, struct_size(leds, led, total), GFP_KERNEL);
	if (!leds)
		return -ENOMEM;

	leds->nr_indicators = nr_indicators;
	for (i = 0; i < total; i++) {
		struct mtxorb_led *led = &leds->led[i];

		led->worker = worker;
		if (i < nr_indicators)
			mtxorb_describe_indicator(led, display, i);
		else if (i == nr_indicators)
			mtxorb_describe_backlight(led, display);
		else
			mtxorb_describe_keypad_light(led, display);

		ret = mtxorb_led_register(lcd, led);
		if (ret)
			return ret;
	}

	lcd->leds = leds;
	return 0;
}
