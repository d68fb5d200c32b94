/* SPDX-License-Identifier: GPL-2.0 */
/* The front ends. Each gives user space one interface to a display. */
#ifndef MTXORB_FRONTEND_H
#define MTXORB_FRONTEND_H

#include "../mtxorb.h"

/**
 * struct mtxorb_frontend - a row of the table of front ends; every member is optional
 * @init: called when the driver is loaded
 * @exit: undoes @init
 * @applies: tells whether a display has what this front end needs
 * @group: returns attributes that must appear together with the class device, or NULL
 * @add: called once the class device exists, with the device whose firmware properties
 *	apply, or NULL. Returns the argument of @remove, NULL for none, or an ERR_PTR().
 * @remove: called once the display is gone, so that no callback waits for it
 */
struct mtxorb_frontend {
	int (*init)(void);
	void (*exit)(void);
	bool (*applies)(const struct mtxorb_worker *worker);
	const struct attribute_group *(*group)(struct mtxorb_worker *worker);
	void *(*add)(struct mtxorb *lcd, struct device *fw_dev);
	void (*remove)(void *data);
};

extern const struct mtxorb_frontend mtxorb_chardev_frontend;
extern const struct mtxorb_frontend mtxorb_charlcd_frontend;
extern const struct mtxorb_frontend mtxorb_debugfs_frontend;
extern const struct mtxorb_frontend mtxorb_gpio_frontend;
extern const struct mtxorb_frontend mtxorb_hwmon_frontend;
extern const struct mtxorb_frontend mtxorb_keypad_frontend;
extern const struct mtxorb_frontend mtxorb_led_frontend;
extern const struct mtxorb_frontend mtxorb_nvm_frontend;
extern const struct mtxorb_frontend mtxorb_sysfs_frontend;
extern const struct mtxorb_frontend mtxorb_w1_frontend;

/* Tells the log why a user's input is rejected, and evaluates to @err. */
#define mtxorb_reject(dev, err, fmt, ...) ({			\
	dev_info_ratelimited(dev, fmt "\n", ##__VA_ARGS__);	\
	err;							\
})

/* table.c */
int mtxorb_frontends_init(void);
void mtxorb_frontends_exit(void);
void mtxorb_frontends_prepare(struct mtxorb *lcd);
int mtxorb_frontends_add(struct mtxorb *lcd, struct device *fw_dev);
void mtxorb_frontends_remove(struct mtxorb *lcd);

/* chardev.c */
dev_t mtxorb_chardev_devt(unsigned int number);
void mtxorb_lcd_node_add(void);
void mtxorb_lcd_node_remove(void);

/* led.c */
#ifdef CONFIG_MTXORB_LED
int mtxorb_led_claim_output(struct mtxorb *lcd, unsigned int output, bool claim);
#else
static inline int mtxorb_led_claim_output(struct mtxorb *lcd, unsigned int output, bool claim)
{
	return 0;
}
#endif

#endif /* MTXORB_FRONTEND_H */
