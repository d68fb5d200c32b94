// SPDX-License-Identifier: GPL-2.0
/*
 * A display on I2C. It has no registers: what is written is the serial stream,
 * and a read gives a key or a reply. One byte a transfer leaves the gaps that
 * the display needs, and is all that an SMBus adapter can do.
 */

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/ktime.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/string_helpers.h>

#include "../compat.h"
#include "../core.h"
#include "of_match.h"

/* The vendor advises this pause after a read, and the default of byte_gap_us after a write. */
#define READ_GAP_US	3000
#define MAX_GAP_US	100000
#define GAP_SLACK_US	50

static int mtxorb_i2c_set_poll_ms(const char *value, const struct kernel_param *param)
{
	return param_set_uint_minmax(value, param, 1, MTXORB_MAX_POLL_MS);
}

static const struct kernel_param_ops mtxorb_i2c_poll_ms_ops = {
	.set = mtxorb_i2c_set_poll_ms,
	.get = param_get_uint,
};

static unsigned int poll_ms = 50;
module_param_cb(poll_ms, &mtxorb_i2c_poll_ms_ops, &poll_ms, 0644);
MODULE_PARM_DESC(poll_ms, "Milliseconds between keypad polls, read at attaching (1-10000, default 50)");

static int mtxorb_i2c_set_byte_gap(const char *value, const struct kernel_param *param)
{
	return param_set_uint_minmax(value, param, 0, MAX_GAP_US);
}

static const struct kernel_param_ops mtxorb_i2c_byte_gap_ops = {
	.set = mtxorb_i2c_set_byte_gap,
	.get = param_get_uint,
};

static unsigned int byte_gap_us = 625;
module_param_cb(byte_gap_us, &mtxorb_i2c_byte_gap_ops, &byte_gap_us, 0644);
MODULE_PARM_DESC(byte_gap_us, "Microseconds between bytes (0-100000, default 625)");

struct mtxorb_i2c {
	struct i2c_client *client;
	struct mtxorb *lcd;
	ktime_t next_xfer_time;	/* when the pause after the last transfer ends */
};

static void mtxorb_i2c_wait_gap(const struct mtxorb_i2c *port)
{
	s64 us = ktime_us_delta(port->next_xfer_time, ktime_get());

	if (us > 0)
		usleep_range(us, us + GAP_SLACK_US);
}

/*
 * Takes one byte only. A call that took several would have to return either their
 * count or the error of the last, and the caller needs both.
 */
static int mtxorb_i2c_write(void *data, const u8 *buf, size_t len)
{
	struct mtxorb_i2c *port = data;
	int ret;

	mtxorb_i2c_wait_gap(port);
	ret = i2c_smbus_write_byte(port->client, buf[0]);
	port->next_xfer_time = ktime_add_us(ktime_get(), READ_ONCE(byte_gap_us));
	if (ret < 0)
		return ret;
	return 1;
}

static int mtxorb_i2c_read(void *data)
{
	struct mtxorb_i2c *port = data;
	int ret;

	mtxorb_i2c_wait_gap(port);
	ret = i2c_smbus_read_byte(port->client);
	port->next_xfer_time = ktime_add_us(ktime_get(), READ_GAP_US);
	return ret;
}

static const struct mtxorb_bus_ops mtxorb_i2c_bus_ops = {
	.name = "i2c",
	.write = mtxorb_i2c_write,
	.read = mtxorb_i2c_read,
};

static int mtxorb_i2c_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct mtxorb_config config = {
		.match.model = device_get_match_data(dev),
		.poll_ms = READ_ONCE(poll_ms),
		.i2c_address = client->addr,
	};
	struct mtxorb_i2c *port;
	int ret;

	/* A display from new_device has no firmware node, and only the name that the user gave. */
	if (!config.match.model)
		config.match.model = client->name;
	if (dev_fwnode(dev))
		config.fw_dev = dev;

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_SMBUS_BYTE))
		return dev_err_probe(dev, -EOPNOTSUPP,
				     "this adapter cannot move single bytes: use another\n");

	port = devm_kzalloc(dev, sizeof(*port), GFP_KERNEL);
	if (!port)
		return -ENOMEM;

	port->client = client;
	port->lcd = mtxorb_alloc(dev, dev_name(dev), &mtxorb_i2c_bus_ops, port);
	if (!port->lcd)
		return -ENOMEM;

	ret = mtxorb_attach(port->lcd, &config);
	if (ret < 0) {
		mtxorb_put(port->lcd);
		return ret;
	}

	i2c_set_clientdata(client, port);
	return 0;
}

static void mtxorb_i2c_remove(struct i2c_client *client)
{
	struct mtxorb_i2c *port = i2c_get_clientdata(client);

	mtxorb_detach(port->lcd);
	mtxorb_put(port->lcd);
}

/*
 * new_device cannot give a size. The models that need one are listed all the same, so
 * that their probe can say what is missing.
 */
#define MODEL(_name, ...) { .name = _name },

static const struct i2c_device_id mtxorb_i2c_ids[] = {
#include "../protocol/models.def"
	{ }
};
MODULE_DEVICE_TABLE(i2c, mtxorb_i2c_ids);

#define NR_MODELS	(ARRAY_SIZE(mtxorb_i2c_ids) - 1)

/*
 * The I2C core matches names by case, and says nothing if no driver has one. The vendor
 * prints them in capitals, so the driver's table has each in both.
 */
static struct i2c_device_id mtxorb_i2c_ids_in_both_cases[2 * NR_MODELS + 1];

static struct i2c_driver mtxorb_i2c_driver = {
	.driver = {
		.name = "mtxorb",
		.of_match_table = mtxorb_of_match,
		/* The charlcd core cannot safely give a display back. */
		.suppress_bind_attrs = IS_ENABLED(CONFIG_MTXORB_CHARLCD),
	},
	.MTXORB_I2C_PROBE = mtxorb_i2c_probe,
	.remove = mtxorb_i2c_remove,
	.id_table = mtxorb_i2c_ids_in_both_cases,
};

static int __init mtxorb_i2c_init(void)
{
	unsigned int i;

	for (i = 0; i < NR_MODELS; i++) {
		mtxorb_i2c_ids_in_both_cases[i] = mtxorb_i2c_ids[i];
		string_upper(mtxorb_i2c_ids_in_both_cases[NR_MODELS + i].name,
			     mtxorb_i2c_ids[i].name);
	}
	return i2c_add_driver(&mtxorb_i2c_driver);
}
module_init(mtxorb_i2c_init);

static void __exit mtxorb_i2c_exit(void)
{
	i2c_del_driver(&mtxorb_i2c_driver);
}
module_exit(mtxorb_i2c_exit);

/* A name in capitals loads this module too. */
MODULE_ALIAS("i2c:[LOPV]K[0-9][0-9][0-9]*");
MODULE_ALIAS("i2c:GL[CKT][0-9][0-9][0-9]*");
MODULE_ALIAS("i2c:LCD[0-9][0-9][0-9][0-9]");
MODULE_ALIAS("i2c:VFD[0-9][0-9][0-9][0-9]");
MODULE_ALIAS("i2c:OLED[0-9][0-9][0-9][0-9]");
MODULE_AUTHOR("The mtxorb project");
MODULE_DESCRIPTION("Matrix Orbital modules on I2C");
MODULE_LICENSE("GPL");
MODULE_VERSION(MTXORB_VERSION);
