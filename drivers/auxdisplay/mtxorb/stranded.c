// SPDX-License-Identifier: GPL-2.0
/*
 * Fans that the watchdog has had to leave behind. When the holder of a port is
 * killed, or its USB is reset, the port is gone before the driver can send a byte.
 * So it remembers which outputs were watched fans, and sets those to full speed as
 * soon as it has the same module again.
 */

#include <linux/mutex.h>
#include <linux/string.h>
#include <linux/usb.h>

#include "mtxorb.h"

/* So many modules are remembered, after which each takes the place of the oldest. */
#define MAX_STRANDED	16

struct mtxorb_stranded {
	char unit[MTXORB_UNIT_SIZE];
	unsigned long fans;	/* a bit for each output; 0 in a free entry */
};

static DEFINE_MUTEX(mtxorb_stranded_lock);
static struct mtxorb_stranded mtxorb_stranded[MAX_STRANDED];
static unsigned int mtxorb_next_stranded;

static bool mtxorb_is_usb_device(const struct device *dev)
{
	return dev->type && dev->type->name && !strcmp(dev->type->name, "usb_device");
}

/*
 * Describes the port by what stays the same while the module does. The name of a USB
 * port does not. Its chip's serial number does, or else its address on the bus, which
 * outlasts a reset but not a replug.
 */
static void mtxorb_describe_port(struct mtxorb *lcd, char *buf, size_t size)
{
	struct device *dev = lcd->dev.parent;
	const struct usb_device *usb;
	const char *interface;

	while (dev && dev->parent && !mtxorb_is_usb_device(dev->parent))
		dev = dev->parent;

	/* One adapter can have several ports, and the interface's name ends with its number. */
	interface = dev && dev->parent ? strchr(dev_name(dev), ':') : NULL;
	if (!interface) {
		strscpy(buf, mtxorb_port(&lcd->worker)->name, size);
		return;
	}

	usb = to_usb_device(dev->parent);
	if (usb->serial)
		scnprintf(buf, size, "usb %s%s", usb->serial, interface);
	else
		scnprintf(buf, size, "usb %d-%d%s", usb->bus->busnum, usb->devnum, interface);
}

static void mtxorb_describe_unit(struct mtxorb *lcd, u8 i2c_address)
{
	const struct mtxorb_identity *identity = &lcd->worker.identity;
	int len;

	len = scnprintf(lcd->unit, sizeof(lcd->unit), "%02x %02x %02x ", identity->type,
			identity->version, i2c_address);
	mtxorb_describe_port(lcd, lcd->unit + len, sizeof(lcd->unit) - len);
}

/* For a display whose worker has just started, and so has sent no setting yet */
void mtxorb_rescue_stranded_fans(struct mtxorb *lcd, u8 i2c_address)
{
	struct mtxorb_stranded *entry;
	unsigned long fans = 0;
	unsigned int fan;

	mtxorb_describe_unit(lcd, i2c_address);

	mutex_lock(&mtxorb_stranded_lock);
	for (entry = mtxorb_stranded; entry < mtxorb_stranded + MAX_STRANDED; entry++)
		if (!strcmp(entry->unit, lcd->unit))
			fans |= entry->fans;
	mutex_unlock(&mtxorb_stranded_lock);

	for_each_set_bit(fan, &fans, lcd->worker.model.pwms) {
		dev_warn(&lcd->dev, "fan_watchdog sets pwm%u to 255, because the port went away while it was watched\n",
			 fan + 1);
		mtxorb_set_nowait(&lcd->worker, MTXORB_SET_PWM + fan, U8_MAX);
	}
}

/* The display is set up, so its fans have their speed. */
void mtxorb_forget_stranded_fans(struct mtxorb *lcd)
{
	struct mtxorb_stranded *entry;

	mutex_lock(&mtxorb_stranded_lock);
	for (entry = mtxorb_stranded; entry < mtxorb_stranded + MAX_STRANDED; entry++)
		if (!strcmp(entry->unit, lcd->unit))
			entry->fans = 0;
	mutex_unlock(&mtxorb_stranded_lock);
}

/* For a display whose worker is closed */
void mtxorb_remember_stranded_fans(struct mtxorb *lcd)
{
	unsigned long fans = mtxorb_stranded_fans(&lcd->worker);
	struct mtxorb_stranded *entry;

	if (!fans)
		return;

	mutex_lock(&mtxorb_stranded_lock);
	entry = &mtxorb_stranded[mtxorb_next_stranded];
	mtxorb_next_stranded = (mtxorb_next_stranded + 1) % MAX_STRANDED;
	strscpy(entry->unit, lcd->unit, sizeof(entry->unit));
	entry->fans = fans;
	mutex_unlock(&mtxorb_stranded_lock);
}
