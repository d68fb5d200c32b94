// SPDX-License-Identifier: GPL-2.0
/* The table of front ends. They are added in this order, and removed in reverse. */

#include <linux/err.h>
#include <linux/init.h>

#include "frontend.h"

static const struct mtxorb_frontend *const mtxorb_frontends[] = {
	&mtxorb_chardev_frontend,
	&mtxorb_sysfs_frontend,
	&mtxorb_nvm_frontend,
#ifdef CONFIG_MTXORB_KEYPAD
	&mtxorb_keypad_frontend,
#endif
#ifdef CONFIG_MTXORB_LED
	&mtxorb_led_frontend,
#endif
#ifdef CONFIG_MTXORB_GPIO
	/* This one calls the LEDs, and so must not outlive them. */
	&mtxorb_gpio_frontend,
#endif
#ifdef CONFIG_MTXORB_HWMON
	&mtxorb_hwmon_frontend,
#endif
#ifdef CONFIG_MTXORB_W1
	&mtxorb_w1_frontend,
#endif
#ifdef CONFIG_MTXORB_DEBUGFS
	&mtxorb_debugfs_frontend,
#endif
#ifdef CONFIG_MTXORB_CHARLCD
	/* This one comes last, because it cannot be undone. */
	&mtxorb_charlcd_frontend,
#endif
};

static_assert(ARRAY_SIZE(mtxorb_frontends) <= MTXORB_MAX_FRONTENDS);

static bool mtxorb_frontend_applies(const struct mtxorb_frontend *frontend, struct mtxorb *lcd)
{
	return !frontend->applies || frontend->applies(&lcd->worker);
}

/* A program that finds the device must find its attributes, so they are added with it. */
void mtxorb_frontends_prepare(struct mtxorb *lcd)
{
	unsigned int i, count = 0;

	for (i = 0; i < ARRAY_SIZE(mtxorb_frontends); i++) {
		const struct mtxorb_frontend *frontend = mtxorb_frontends[i];

		if (!frontend->group || !mtxorb_frontend_applies(frontend, lcd))
			continue;

		lcd->groups[count] = frontend->group(&lcd->worker);
		if (lcd->groups[count])
			count++;
	}

	lcd->dev.groups = lcd->groups;
	lcd->dev.devt = mtxorb_chardev_devt(lcd->number);
}

/* After an error, the caller must close the worker and call mtxorb_frontends_remove(). */
int mtxorb_frontends_add(struct mtxorb *lcd, struct device *fw_dev)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(mtxorb_frontends); i++) {
		const struct mtxorb_frontend *frontend = mtxorb_frontends[i];
		void *data;

		if (!frontend->add || !mtxorb_frontend_applies(frontend, lcd))
			continue;

		data = frontend->add(lcd, fw_dev);
		if (IS_ERR(data))
			return PTR_ERR(data);
		lcd->frontends[i] = data;
	}
	return 0;
}

/* Waits for the front ends' callbacks, so the worker must be closed. */
void mtxorb_frontends_remove(struct mtxorb *lcd)
{
	unsigned int i = ARRAY_SIZE(mtxorb_frontends);

	while (i--)
		if (lcd->frontends[i])
			mtxorb_frontends[i]->remove(lcd->frontends[i]);
}

static void mtxorb_frontends_exit_first(unsigned int count)
{
	while (count--)
		if (mtxorb_frontends[count]->exit)
			mtxorb_frontends[count]->exit();
}

int __init mtxorb_frontends_init(void)
{
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(mtxorb_frontends); i++) {
		ret = mtxorb_frontends[i]->init ? mtxorb_frontends[i]->init() : 0;
		if (ret) {
			mtxorb_frontends_exit_first(i);
			return ret;
		}
	}
	return 0;
}

void mtxorb_frontends_exit(void)
{
	mtxorb_frontends_exit_first(ARRAY_SIZE(mtxorb_frontends));
}
