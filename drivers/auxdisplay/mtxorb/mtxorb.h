/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One attached module, as the core, the protocol and the faces share it.
 * Documentation/architecture.rst has the lock order and the lifetimes.
 */
#ifndef MTXORB_H
#define MTXORB_H

#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "bus/bus.h"
#include "protocol/link.h"
#include "protocol/model.h"
#include "protocol/receiver.h"
#include "protocol/sender.h"
#include "protocol/settings.h"
#include "text/text.h"

#define MTXORB_MAX_DEVICES	1024

/* For debugfs. Each has one writer at a time. */
struct mtxorb_counters {
	unsigned long tx_bytes;
	unsigned long rx_bytes;
	unsigned long frames;
	unsigned long setups;
	unsigned long link_errors;
	unsigned long flow_pauses;
	unsigned long reply_timeouts;
	unsigned long noise_bytes;
	unsigned long key_events;
	unsigned long memory_writes;
};

/* Under link.lock */
struct mtxorb_nvm {
	time64_t paid_off_at;	/* when the allowance of writes will be full again */
	u8 *text;		/* the start-up screen, as far as it has been written */
	size_t text_len;
};

struct mtxorb {
	/* Its last reference frees the whole structure. */
	struct device dev;

	/* Constant once attached */
	char port_name[32];
	struct mtxorb_model model;
	struct mtxorb_cmdset cmds;
	struct mtxorb_identity identity;
	const struct attribute_group *groups[3];
	u32 number;

	/* Guards the two flags below, the settings and the sender's requests. */
	spinlock_t lock;
	bool closing;		/* users get ENODEV; what is pending still goes out */
	bool gone;		/* the port must not be used; every wait fails */
	struct mtxorb_settings settings;
	struct mtxorb_sender sender;
	/* Every wait on this module sleeps here, so that removal can end them all. */
	wait_queue_head_t wait;

	/* Guards the shadow, the flag below and each open file's parser. */
	struct mutex screen_lock;
	struct mtxorb_screen screen;
	bool shows_boot_message;

	/* Each has its own lock. */
	struct mtxorb_link link;
	struct mtxorb_receiver receiver;

	/* The faces: NULL where this module has none */
	struct mtxorb_keypad *keypad;	/* changes under receiver.lock */
	struct mtxorb_gpio *gpio;
	struct mtxorb_led *led;
	struct mtxorb_hwmon *hwmon;
	struct mtxorb_w1 *w1;
	struct dentry *debugfs;

	struct mtxorb_nvm nvm;
	struct mtxorb_counters counters;
};

static inline struct mtxorb *to_mtxorb(struct device *dev)
{
	return container_of(dev, struct mtxorb, dev);
}

static inline bool mtxorb_has(const struct mtxorb *lcd, enum mtxorb_feature feature)
{
	return mtxorb_model_has(&lcd->model, feature);
}

static inline bool mtxorb_is_closing(const struct mtxorb *lcd)
{
	return READ_ONCE(lcd->closing);
}

static inline bool mtxorb_is_gone(const struct mtxorb *lcd)
{
	return READ_ONCE(lcd->gone);
}

/* Over I2C a module tells nothing but its keys, and those only when polled. */
static inline bool mtxorb_is_i2c(const struct mtxorb *lcd)
{
	return lcd->link.ops->read_key;
}

static inline ktime_t mtxorb_in_ms(unsigned int ms)
{
	return ktime_add_ms(ktime_get(), ms);
}

struct mtxorb *mtxorb_get_by_number(unsigned int number);
int mtxorb_wait_until(struct mtxorb *lcd, bool (*done)(struct mtxorb *), ktime_t deadline);
int mtxorb_sleep_until(struct mtxorb *lcd, ktime_t deadline);
int mtxorb_identify(struct mtxorb *lcd, struct mtxorb_config *config);

#endif /* MTXORB_H */
