// SPDX-License-Identifier: GPL-2.0
/*
 * Stands in for a driver that turns output 1 of mtxorb0 on as it suspends. Load it before the
 * display is attached: devices suspend from the youngest, so the display is asleep by then.
 */

#include <linux/gpio/consumer.h>
#include <linux/gpio/machine.h>
#include <linux/module.h>
#include <linux/platform_device.h>

static struct gpiod_lookup_table switcher_lines = {
	.dev_id = "switcher",
	.table = { GPIO_LOOKUP("mtxorb0", 0, NULL, GPIO_ACTIVE_HIGH), { } },
};

static struct gpio_desc *switcher_line;

static int switcher_prepare(struct device *dev)
{
	switcher_line = gpiod_get(dev, NULL, GPIOD_OUT_LOW);
	return PTR_ERR_OR_ZERO(switcher_line);
}

static int switcher_suspend(struct device *dev)
{
	return gpiod_direction_output(switcher_line, 1);
}

static void switcher_complete(struct device *dev)
{
	gpiod_put(switcher_line);
}

static const struct dev_pm_ops switcher_pm_ops = {
	.prepare = switcher_prepare,
	.suspend = switcher_suspend,
	.complete = switcher_complete,
};

static struct platform_driver switcher_driver = {
	.driver = { .name = "switcher", .pm = &switcher_pm_ops },
};

static int __init switcher_init(void)
{
	struct platform_device *device;
	int ret;

	gpiod_add_lookup_table(&switcher_lines);
	ret = platform_driver_register(&switcher_driver);
	if (ret)
		return ret;

	device = platform_device_register_simple("switcher", PLATFORM_DEVID_NONE, NULL, 0);
	return PTR_ERR_OR_ZERO(device);
}
module_init(switcher_init);

MODULE_DESCRIPTION("A user of mtxorb's outputs, for its tests");
MODULE_LICENSE("GPL");
