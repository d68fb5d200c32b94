// SPDX-License-Identifier: GPL-2.0
/* A display on a UART that the device tree or ACPI describes. */

#include <linux/jiffies.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/serdev.h>

#include "../compat.h"
#include "../core.h"
#include "of_match.h"

#define DRAIN_JIFFIES	(HZ / 10)

struct mtxorb_serdev {
	struct serdev_device *serdev;
	struct mtxorb *lcd;
	unsigned int baud;	/* as the UART last reported it; serdev has no call to ask */
};

static int mtxorb_serdev_write(void *data, const u8 *buf, size_t len)
{
	struct mtxorb_serdev *port = data;

	return serdev_device_write_buf(port->serdev, buf, len);
}

/*
 * serdev can only wait for its queue to empty, and does not say whether it did. So a
 * wait that used up its whole time means that bytes are left.
 */
static bool mtxorb_serdev_busy(void *data)
{
	unsigned long deadline = jiffies + DRAIN_JIFFIES;
	struct mtxorb_serdev *port = data;

	serdev_device_wait_until_sent(port->serdev, DRAIN_JIFFIES);
	return time_after_eq(jiffies, deadline);
}

static unsigned int mtxorb_serdev_get_baud(void *data)
{
	struct mtxorb_serdev *port = data;

	return port->baud;
}

static int mtxorb_serdev_set_baud(void *data, unsigned int baud)
{
	struct mtxorb_serdev *port = data;

	port->baud = serdev_device_set_baudrate(port->serdev, baud);
	if (!mtxorb_baud_is_near(port->baud, baud))
		return -EINVAL;
	return 0;
}

static const struct mtxorb_bus_ops mtxorb_serdev_bus_ops = {
	.name = "serdev",
	.write = mtxorb_serdev_write,
	.busy = mtxorb_serdev_busy,
	.get_baud = mtxorb_serdev_get_baud,
	.set_baud = mtxorb_serdev_set_baud,
};

static mtxorb_serdev_count_t mtxorb_serdev_receive(struct serdev_device *serdev, const u8 *buf,
						   size_t len)
{
	struct mtxorb_serdev *port = serdev_device_get_drvdata(serdev);

	mtxorb_receive(port->lcd, buf, NULL, len);
	return len;
}

static const struct serdev_device_ops mtxorb_serdev_ops = {
	.receive_buf = mtxorb_serdev_receive,
};

static int mtxorb_serdev_attach(struct mtxorb_serdev *port)
{
	struct device *dev = &port->serdev->dev;
	struct mtxorb_config config = {
		.match.model = device_get_match_data(dev),
		.fw_dev = dev,
	};
	u32 baud = MTXORB_DEFAULT_BAUD;
	int ret = -EINVAL;

	device_property_read_u32(dev, "current-speed", &baud);
	serdev_device_set_flow_control(port->serdev, false);
	serdev_device_set_parity(port->serdev, SERDEV_PARITY_NONE);

	/* To a tty, a rate of 0 means hanging up. */
	if (baud)
		ret = mtxorb_serdev_set_baud(port, baud);
	if (ret)
		return dev_err_probe(dev, ret,
				     "the UART cannot run at %u baud: correct current-speed\n",
				     baud);

	return mtxorb_attach(port->lcd, &config);
}

static int mtxorb_serdev_probe(struct serdev_device *serdev)
{
	struct mtxorb_serdev *port;
	int ret;

	port = devm_kzalloc(&serdev->dev, sizeof(*port), GFP_KERNEL);
	if (!port)
		return -ENOMEM;

	port->serdev = serdev;
	port->lcd = mtxorb_alloc(&serdev->dev, dev_name(&serdev->dev), &mtxorb_serdev_bus_ops,
				 port);
	if (!port->lcd)
		return -ENOMEM;

	serdev_device_set_drvdata(serdev, port);
	serdev_device_set_client_ops(serdev, &mtxorb_serdev_ops);
	ret = serdev_device_open(serdev);
	if (ret)
		goto err_put;

	ret = mtxorb_serdev_attach(port);
	if (ret < 0)
		goto err_close;
	return 0;

err_close:
	serdev_device_close(serdev);
err_put:
	mtxorb_put(port->lcd);
	return ret;
}

static void mtxorb_serdev_remove(struct serdev_device *serdev)
{
	struct mtxorb_serdev *port = serdev_device_get_drvdata(serdev);

	mtxorb_detach(port->lcd);
	/* Closing would wait half a minute for a UART that is stuck. */
	serdev_device_write_flush(serdev);
	serdev_device_close(serdev);
	mtxorb_put(port->lcd);
}

static struct serdev_device_driver mtxorb_serdev_driver = {
	.driver = {
		.name = "mtxorb",
		.of_match_table = mtxorb_of_match,
		/* The charlcd core cannot safely give a display back. */
		.suppress_bind_attrs = IS_ENABLED(CONFIG_MTXORB_CHARLCD),
	},
	.probe = mtxorb_serdev_probe,
	.remove = mtxorb_serdev_remove,
};
module_serdev_device_driver(mtxorb_serdev_driver);

MODULE_AUTHOR("The mtxorb project");
MODULE_DESCRIPTION("Matrix Orbital modules on serdev");
MODULE_LICENSE("GPL");
MODULE_VERSION(MTXORB_VERSION);
