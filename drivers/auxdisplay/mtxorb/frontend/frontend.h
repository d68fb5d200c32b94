/* SPDX-License-Identifier: GPL-2.0 */
/* The front ends. Each gives user space one interface to a display. */
#ifndef MTXORB_FRONTEND_H
#define MTXORB_FRONTEND_H

#include "../mtxorb.h"

/* Tells the log why a user's input is rejected, and evaluates to @err. */
#define mtxorb_reject(dev, err, fmt, ...) ({			\
	dev_info_ratelimited(dev, fmt "\n", ##__VA_ARGS__);	\
	err;							\
})

/*
 * Each of these adds its devices, if the display has what they need, as managed
 * resources of the class device. Those are released once the worker is closed, so
 * that no callback waits for the display.
 */
int mtxorb_charlcd_add(struct mtxorb *lcd);
int mtxorb_debugfs_add(struct mtxorb *lcd);
int mtxorb_gpio_add(struct mtxorb *lcd);
int mtxorb_hwmon_add(struct mtxorb *lcd);
int mtxorb_keypad_add(struct mtxorb *lcd);
int mtxorb_led_add(struct mtxorb *lcd);
int mtxorb_w1_add(struct mtxorb *lcd);

/* These come with the class device. */
extern const struct attribute_group mtxorb_sysfs_group;
const struct attribute_group *mtxorb_nvm_group(struct mtxorb_worker *worker);

/* chardev.c */
int mtxorb_chardev_init(void);
void mtxorb_chardev_exit(void);
dev_t mtxorb_chardev_devt(unsigned int number);
void mtxorb_lcd_node_add(void);
void mtxorb_lcd_node_remove(void);

/* debugfs.c */
void mtxorb_debugfs_init(void);
void mtxorb_debugfs_exit(void);

/* led.c */
int mtxorb_led_claim_output(struct mtxorb_leds *leds, unsigned int output, bool claim);

/* quirks.c */
struct gpio_chip;
struct w1_bus_master;
struct w1_master;

int mtxorb_quirk_gpio_name_lines(struct gpio_chip *chip, const char **names);
void mtxorb_quirk_led_unregister(void *classdev);
int mtxorb_quirk_w1_add_master(struct w1_bus_master *master);
void mtxorb_quirk_w1_remove_slave_files(struct w1_master *core, const u64 *found,
					unsigned int count);
void mtxorb_quirk_w1_remove_master(struct w1_bus_master *master, struct w1_master *core);

#endif /* MTXORB_FRONTEND_H */
