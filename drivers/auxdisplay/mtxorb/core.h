/* SPDX-License-Identifier: GPL-2.0 */
/* All that a bus knows of the core. A bus moves bytes and knows no commands. */
#ifndef MTXORB_CORE_H
#define MTXORB_CORE_H

#include <linux/types.h>

#include "link/ops.h"
#include "protocol/model.h"

#define MTXORB_VENDOR_PREFIX	"matrix-orbital,"

struct device;
struct mtxorb;

/**
 * struct mtxorb_config - what a bus knows of a display
 * @match: its name and size; mtxorb_attach() adds the display's answer
 * @fw_dev: the device whose firmware properties apply, or NULL
 * @poll_ms: on I2C, the time between two polls of the keypad
 * @i2c_address: on I2C, the display's 7-bit address
 * @pacing_byte: out: the answer that paces a graphic display, or 0
 */
struct mtxorb_config {
	struct mtxorb_match match;
	struct device *fw_dev;
	unsigned int poll_ms;
	u8 i2c_address;
	u8 pacing_byte;
};

extern struct workqueue_struct *mtxorb_wq;

/* A UART takes a rate that is off by a few percent. */
static inline bool mtxorb_baud_is_near(unsigned int actual, unsigned int wanted)
{
	return (actual > wanted ? actual - wanted : wanted - actual) <= wanted / 32;
}

struct mtxorb *mtxorb_alloc(struct device *parent, const char *port_name,
			    const struct mtxorb_bus_ops *ops, void *port);
int mtxorb_attach(struct mtxorb *lcd, struct mtxorb_config *config);
void mtxorb_receive(struct mtxorb *lcd, const u8 *buf, const u8 *damaged, size_t len);
void mtxorb_hangup(struct mtxorb *lcd);
void mtxorb_shutdown(struct mtxorb *lcd);
void mtxorb_detach(struct mtxorb *lcd);
void mtxorb_put(struct mtxorb *lcd);

#endif /* MTXORB_CORE_H */
