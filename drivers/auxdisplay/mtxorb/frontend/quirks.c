// SPDX-License-Identifier: GPL-2.0
/*
 * Workarounds for faults of the GPIO, LED and w1 cores, which show when their
 * devices are unplugged while in use. Each can go once the oldest supported
 * kernel has a fix.
 */

#include <linux/err.h>
#include <linux/gpio/driver.h>
#include <linux/leds.h>
#include <linux/mutex.h>
#include <linux/property.h>
#include <linux/string.h>
#include <linux/sysfs.h>
#include <linux/w1.h>

#include "../compat.h"
#include "frontend.h"

#ifdef CONFIG_MTXORB_GPIO
static void mtxorb_gpio_free_names(void *node)
{
	fwnode_remove_software_node(node);
}

/*
 * Before 6.12, the core compares gpio_chip.names with the lines of all other
 * chips, and crashes on an unplugged chip that is still open. Names from a
 * software node are not compared. That is second best, since the driver core
 * frees such a node twice if it cannot link to it.
 */
int mtxorb_quirk_gpio_name_lines(struct gpio_chip *chip, const char **names)
{
	const struct property_entry properties[] = {
		PROPERTY_ENTRY_STRING_ARRAY_LEN("gpio-line-names", names, chip->ngpio),
		{ }
	};

	if (MTXORB_GPIO_NAMES_ARE_SAFE) {
		chip->names = names;
		return 0;
	}

	chip->fwnode = fwnode_create_software_node(properties, NULL);
	if (IS_ERR(chip->fwnode))
		return PTR_ERR(chip->fwnode);

	return devm_add_action_or_reset(chip->parent, mtxorb_gpio_free_names, chip->fwnode);
}
#endif

#ifdef CONFIG_MTXORB_LED
/*
 * In 6.1 and 6.12, the core removes an LED's trigger before the file "trigger".
 * A user can start another in between, which then outlives the LED.
 */
void mtxorb_quirk_led_unregister(void *data)
{
	struct led_classdev *classdev = data;

	mutex_lock(&classdev->led_access);
	led_sysfs_disable(classdev);
	mutex_unlock(&classdev->led_access);

	led_classdev_unregister(classdev);
}
#endif

#ifdef CONFIG_MTXORB_W1
/* In 6.1 and 6.12, the core walks its list of masters without a lock when it removes one. */
static DEFINE_MUTEX(mtxorb_w1_masters_lock);

int mtxorb_quirk_w1_add_master(struct w1_bus_master *master)
{
	int ret;

	mutex_lock(&mtxorb_w1_masters_lock);
	ret = w1_add_master_device(master);
	mutex_unlock(&mtxorb_w1_masters_lock);
	return ret;
}

/* Tells whether the core will drop @slave after a search that has @found these others. */
static bool mtxorb_w1_slave_expires(const struct w1_slave *slave, const u64 *found,
				    unsigned int count)
{
	unsigned int i;

	for (i = 0; i < count; i++)
		if (!memcmp(&slave->reg_num, &found[i], sizeof(*found)))
			return false;

	/* The core counts this down at each search that misses the slave. */
	return slave->ttl == 1;
}

/*
 * In 6.1 and 6.12, the core lets w1_therm free a slave's data before it removes
 * the files that use it, and a reader then crashes. So the files go first: those
 * of the slaves that the core will drop after a search has @found the others,
 * or those of all slaves if @found is NULL.
 */
void mtxorb_quirk_w1_remove_slave_files(struct w1_master *core, const u64 *found,
					unsigned int count)
{
	struct w1_slave *slave;

	mutex_lock(&core->list_mutex);
	list_for_each_entry(slave, &core->slist, w1_slave_entry) {
		const struct w1_family_ops *family = slave->family->fops;

		/* A family with nothing to free is safe as it is. */
		if (!family || !family->remove_slave)
			continue;

		if (!found || mtxorb_w1_slave_expires(slave, found, count))
			sysfs_remove_groups(&slave->dev.kobj, family->groups);
	}
	mutex_unlock(&core->list_mutex);
}

/*
 * In 6.1 and 6.12, the core removes these files while it holds the mutex that
 * their users wait for, and so hangs. It does not mind finding them gone.
 */
static void mtxorb_w1_remove_master_files(struct w1_master *core)
{
	static const struct attribute files[] = {
		{ .name = "therm_bulk_read" },
		{ .name = "w1_master_add" },
		{ .name = "w1_master_attempts" },
		{ .name = "w1_master_max_slave_count" },
		{ .name = "w1_master_name" },
		{ .name = "w1_master_pointer" },
		{ .name = "w1_master_pullup" },
		{ .name = "w1_master_remove" },
		{ .name = "w1_master_search" },
		{ .name = "w1_master_slave_count" },
		{ .name = "w1_master_slaves" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(files); i++)
		sysfs_remove_file(&core->dev.kobj, &files[i]);
}

/* @core is NULL before the first search, which is when a bus master learns of it. */
void mtxorb_quirk_w1_remove_master(struct w1_bus_master *master, struct w1_master *core)
{
	if (core) {
		mtxorb_w1_remove_master_files(core);
		/* A search may be adding a slave. Later searches find nothing. */
		mutex_lock(&core->mutex);
		mtxorb_quirk_w1_remove_slave_files(core, NULL, 0);
		mutex_unlock(&core->mutex);
	}

	mutex_lock(&mtxorb_w1_masters_lock);
	w1_remove_master_device(master);
	mutex_unlock(&mtxorb_w1_masters_lock);
}
#endif
