/* SPDX-License-Identifier: GPL-2.0 */
/* Workarounds for faults of other subsystems. quirks.c describes each. */
#ifndef MTXORB_QUIRKS_H
#define MTXORB_QUIRKS_H

#include <linux/types.h>

struct gpio_chip;
struct led_classdev;
struct w1_bus_master;
struct w1_master;

int mtxorb_quirk_gpio_name_lines(struct gpio_chip *chip, const char **names);
void mtxorb_quirk_gpio_free_names(struct gpio_chip *chip);

void mtxorb_quirk_led_unregister(struct led_classdev *classdev);

int mtxorb_quirk_w1_add_master(struct w1_bus_master *master);
void mtxorb_quirk_w1_search_done(struct w1_master *core, const u64 *found, unsigned int count);
void mtxorb_quirk_w1_remove_master(struct w1_bus_master *master, struct w1_master *core);

#endif /* MTXORB_QUIRKS_H */
