// SPDX-License-Identifier: GPL-2.0
/*
 * The backlight as an LED, so that triggers can drive it. It is not a backlight
 * device because desktops would take that for the monitor's.
 */

#include <linux/leds.h>
#include <linux/slab.h>

#include "frontend.h"
#include "quirks.h"

struct mtxorb_led {
	struct led_classdev classdev;
	struct mtxorb_worker *worker;
	char name[32];
};

static struct mtxorb_worker *mtxorb_led_worker(struct led_classdev *classdev)
{
	return container_of(classdev, struct mtxorb_led, classdev)->worker;
}

/* A closing worker ignores this, so the trigger's last "off" leaves the backlight alone. */
static void mtxorb_led_set(struct led_classdev *classdev, enum led_brightness brightness)
{
	struct mtxorb_worker *worker = mtxorb_led_worker(classdev);

	if (brightness)
		mtxorb_set_nowait(worker, MTXORB_SET_LEVEL, brightness);
	mtxorb_set_nowait(worker, MTXORB_SET_BACKLIGHT, brightness != LED_OFF);
}

static enum led_brightness mtxorb_led_get(struct led_classdev *classdev)
{
	return mtxorb_backlight_brightness(&mtxorb_led_worker(classdev)->state);
}

static void *mtxorb_led_add(struct mtxorb *lcd, const struct mtxorb_frontend_config *config)
{
	struct mtxorb_led *led;
	int ret;

	led = kzalloc(sizeof(*led), GFP_KERNEL);
	if (!led)
		return ERR_PTR(-ENOMEM);

	led->worker = &lcd->worker;
	snprintf(led->name, sizeof(led->name), "%s::backlight", dev_name(&lcd->dev));
	led->classdev.name = led->name;
	led->classdev.max_brightness = mtxorb_backlight_max(&lcd->worker.state);
	led->classdev.brightness_set = mtxorb_led_set;
	led->classdev.brightness_get = mtxorb_led_get;
	led->classdev.flags = LED_RETAIN_AT_SHUTDOWN | LED_HW_PLUGGABLE;

	ret = led_classdev_register(&lcd->dev, &led->classdev);
	if (ret) {
		kfree(led);
		return ERR_PTR(ret);
	}
	return led;
}

static void mtxorb_led_remove(void *data)
{
	struct mtxorb_led *led = data;

	mtxorb_quirk_led_unregister(&led->classdev);
	kfree(led);
}

const struct mtxorb_frontend mtxorb_led_frontend = {
	.add = mtxorb_led_add,
	.remove = mtxorb_led_remove,
};
