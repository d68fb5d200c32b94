/* SPDX-License-Identifier: GPL-2.0 */
/* The compatibles of serdev and I2C alike. The match data is the model's name. */
#ifndef MTXORB_OF_MATCH_H
#define MTXORB_OF_MATCH_H

#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include "../core.h"

#define COMPATIBLE(...) { .compatible = MTXORB_VENDOR_PREFIX __VA_ARGS__, .data = __VA_ARGS__ }
#define MODEL(_name, ...) COMPATIBLE(_name),

static const struct of_device_id mtxorb_of_match[] = {
#include "../protocol/models.def"
	COMPATIBLE(MTXORB_GENERIC),
	{ }
};
MODULE_DEVICE_TABLE(of, mtxorb_of_match);

#undef MODEL

#endif /* MTXORB_OF_MATCH_H */
