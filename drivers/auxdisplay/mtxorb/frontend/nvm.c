// SPDX-License-Identifier: GPL-2.0
/* The folder nvm/: the attributes that write a display's memory. */

#include <linux/capability.h>
#include <linux/kernel.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "../compat.h"
#include "frontend.h"

#define SEPARATORS		" \t\r\n,"
#define STARTUP_TEXT_BYTES	2048
#define FIRST_I2C_ADDRESS	0x08
#define LAST_I2C_ADDRESS	0x77

static int mtxorb_lay_out_startup_text(struct mtxorb *lcd, size_t len, u8 *cells)
{
	const struct mtxorb_caps *caps = &lcd->screen.caps;
	const char *fault;
	int ret;

	ret = mtxorb_text_to_cells(caps, lcd->startup_text, len, cells);
	if (!ret)
		return 0;
	if (ret == -EINVAL)
		return mtxorb_reject(&lcd->dev, ret,
				     "the start-up screen has a control character: give plain text");

	if (ret == -E2BIG)
		fault = "too many lines";
	else
		fault = "a line that is too long";
	return mtxorb_reject(&lcd->dev, -EINVAL,
			     "the start-up screen has %s: give at most %u lines of %u characters",
			     fault, caps->rows, caps->columns);
}

/* Adds @buf to the text so far, and fills @cells with all of it. */
static int mtxorb_add_startup_text(struct mtxorb *lcd, const char *buf, loff_t offset,
				   size_t count, u8 *cells)
{
	int ret;

	lockdep_assert_held(&lcd->screen_lock);

	if (offset > lcd->startup_len || count > STARTUP_TEXT_BYTES - offset)
		return mtxorb_reject(&lcd->dev, -EINVAL,
				     "write the start-up screen from its start, in at most %u bytes",
				     STARTUP_TEXT_BYTES);

	if (!lcd->startup_text)
		lcd->startup_text = kmalloc(STARTUP_TEXT_BYTES, GFP_KERNEL);
	if (!lcd->startup_text)
		return -ENOMEM;

	memcpy(lcd->startup_text + offset, buf, count);
	ret = mtxorb_lay_out_startup_text(lcd, offset + count, cells);
	if (ret) {
		lcd->startup_len = offset;
		return ret;
	}

	lcd->startup_len = offset + count;
	return 0;
}

/*
 * bash writes a line at a time. Only a binary attribute gets the offset, which tells
 * a further line from a new text. No attribute learns that its file is closed, so each
 * write stores all the text so far.
 */
static ssize_t startup_screen_write(struct file *file, struct kobject *kobj,
				    mtxorb_bin_attribute_ptr attr, char *buf, loff_t offset,
				    size_t count)
{
	struct mtxorb *lcd = to_mtxorb(kobj_to_dev(kobj));
	u8 cells[MTXORB_CMD_MAX_ARGS];
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	mutex_lock(&lcd->screen_lock);
	ret = mtxorb_add_startup_text(lcd, buf, offset, count, cells);
	mutex_unlock(&lcd->screen_lock);
	if (ret)
		return ret;

	ret = mtxorb_store_screen(&lcd->worker, cells);
	if (ret)
		return ret;
	return count;
}
static BIN_ATTR_WO(startup_screen, 0);

static const char *const mtxorb_item_names[MTXORB_NR_STORE_ITEMS] = {
	[MTXORB_STORE_CONTRAST]		= "contrast",
	[MTXORB_STORE_BRIGHTNESS]	= "brightness",
	[MTXORB_STORE_GLYPHS]		= "glyphs",
	[MTXORB_STORE_OUTPUTS]		= "outputs",
	[MTXORB_STORE_PWM_FREQUENCY]	= "pwm_base_frequency",
	[MTXORB_STORE_SETTINGS]		= "settings",
};

static int mtxorb_find_item(const char *word, size_t len)
{
	int item;

	for (item = 0; item < MTXORB_NR_STORE_ITEMS; item++) {
		const char *name = mtxorb_item_names[item];

		if (strlen(name) == len && !strncmp(name, word, len))
			return item;
	}
	return -ENOENT;
}

/* Returns the item that the @len bytes at @word name, if it can be stored, or an errno. */
static int mtxorb_parse_item(struct device *dev, const char *word, size_t len)
{
	struct mtxorb_worker *worker = dev_to_worker(dev);
	int item, ret;

	item = mtxorb_find_item(word, len);
	if (item < 0)
		return mtxorb_reject(dev, -EINVAL,
				     "save takes any of contrast brightness glyphs outputs pwm_base_frequency settings");

	ret = mtxorb_store_check(worker, item);
	if (ret == -EOPNOTSUPP)
		return mtxorb_reject(dev, ret, "this %s cannot save %s: leave it out",
				     worker->model.name, mtxorb_item_names[item]);
	if (ret)
		return mtxorb_reject(dev, ret,
				     "no %s to save, since a module cannot be asked: set that first",
				     mtxorb_item_names[item]);
	return item;
}

/* Stores nothing unless all the items can be stored. */
static ssize_t save_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	unsigned long items = 0;
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	buf += strspn(buf, SEPARATORS);
	do {
		size_t len = strcspn(buf, SEPARATORS);
		int item = mtxorb_parse_item(dev, buf, len);

		if (item < 0)
			return item;

		items |= BIT(item);
		buf += len;
		buf += strspn(buf, SEPARATORS);
	} while (*buf);

	ret = mtxorb_store_items(dev_to_worker(dev), items);
	if (ret)
		return ret;
	return count;
}
static DEVICE_ATTR_WO(save);

static int mtxorb_reject_baud(struct device *dev, const struct mtxorb_baud *baud)
{
	char list[80];
	int len = 0;

	for (; baud->rate; baud++)
		len += scnprintf(list + len, sizeof(list) - len, " %u", baud->rate);
	return mtxorb_reject(dev, -EINVAL, "baud_rate takes one of%.*s", len, list);
}

static ssize_t baud_rate_store(struct device *dev, struct device_attribute *attr, const char *buf,
			       size_t count)
{
	struct mtxorb_worker *worker = dev_to_worker(dev);
	const struct mtxorb_cmdset *cmds = &mtxorb_port(worker)->cmds;
	unsigned int baud;
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	ret = kstrtouint(buf, 10, &baud);
	if (ret || mtxorb_cmdset_baud_code(cmds, baud) < 0)
		return mtxorb_reject_baud(dev, cmds->bauds);

	ret = mtxorb_store_baud(worker, baud);
	if (ret)
		return ret;
	return count;
}
static DEVICE_ATTR_WO(baud_rate);

static ssize_t i2c_address_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	struct mtxorb_worker *worker = dev_to_worker(dev);
	u8 address;
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	ret = kstrtou8(buf, 0, &address);
	if (ret || address < FIRST_I2C_ADDRESS || address > LAST_I2C_ADDRESS)
		return mtxorb_reject(dev, -EINVAL,
				     "i2c_address takes a 7-bit address from 0x%02x to 0x%02x, which is half the manual's number",
				     FIRST_I2C_ADDRESS, LAST_I2C_ADDRESS);

	ret = mtxorb_store_i2c_address(worker, address);
	if (ret)
		return ret;

	if (mtxorb_has(worker, MTXORB_ON_I2C))
		dev_notice(dev, "the module is now at 0x%02x: remove %s through delete_device and add it again through new_device, or change its reg and reboot\n",
			   address, mtxorb_port(worker)->name);
	else
		dev_notice(dev, "on I2C the module is now at 0x%02x: give that to new_device, or as its reg\n",
			   address);
	return count;
}
static DEVICE_ATTR_WO(i2c_address);

/* Reads a hex number, a blank and the word "confirm". */
static int mtxorb_parse_serial_number(const char *buf, u16 *number)
{
	size_t len = strcspn(buf, " ");
	char digits[sizeof("0x1234")];

	if (len >= sizeof(digits))
		return -EINVAL;
	if (!sysfs_streq(skip_spaces(buf + len), "confirm"))
		return -EINVAL;

	strscpy(digits, buf, len + 1);
	return kstrtou16(digits, 16, number);
}

static ssize_t serial_number_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	u16 number;
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	ret = mtxorb_parse_serial_number(buf, &number);
	if (ret)
		return mtxorb_reject(dev, -EINVAL,
				     "a serial number can be set only once: write up to four hex digits and the word confirm");

	ret = mtxorb_store_serial_number(dev_to_worker(dev), number);
	if (ret == -EEXIST)
		return mtxorb_reject(dev, ret,
				     "the module keeps the serial number that it has: it can be set only once");
	if (ret)
		return ret;
	return count;
}
static DEVICE_ATTR_WO(serial_number);

static bool mtxorb_nvm_has_attribute(struct mtxorb_worker *worker, const struct attribute *attr)
{
	unsigned int item;

	if (attr == &dev_attr_baud_rate.attr)
		return mtxorb_has_cmd(worker, MTXORB_CMD_SAVE_BAUD);
	if (attr == &dev_attr_i2c_address.attr)
		return mtxorb_has_cmd(worker, MTXORB_CMD_SAVE_I2C_ADDRESS);
	if (attr == &dev_attr_serial_number.attr)
		return mtxorb_has_cmd(worker, MTXORB_CMD_SAVE_SERIAL_NUMBER);

	/* What is left is save, which exists if the model can store any of its items. */
	for (item = 0; item < MTXORB_NR_STORE_ITEMS; item++)
		if (mtxorb_store_check(worker, item) != -EOPNOTSUPP)
			return true;
	return false;
}

static umode_t mtxorb_nvm_attribute_mode(struct kobject *kobj, struct attribute *attr, int index)
{
	struct mtxorb_worker *worker = dev_to_worker(kobj_to_dev(kobj));

	if (!mtxorb_nvm_has_attribute(worker, attr))
		return 0;
	return attr->mode;
}

static struct attribute *mtxorb_nvm_attrs[] = {
	&dev_attr_save.attr,
	&dev_attr_baud_rate.attr,
	&dev_attr_i2c_address.attr,
	&dev_attr_serial_number.attr,
	NULL
};

static struct bin_attribute *mtxorb_nvm_bin_attrs[] = {
	&bin_attr_startup_screen,
	NULL
};

static const struct attribute_group mtxorb_nvm_without_screen = {
	.name = "nvm",
	.attrs = mtxorb_nvm_attrs,
	.is_visible = mtxorb_nvm_attribute_mode,
};

static const struct attribute_group mtxorb_nvm_with_screen = {
	.name = "nvm",
	.attrs = mtxorb_nvm_attrs,
	.is_visible = mtxorb_nvm_attribute_mode,
	.bin_attrs = MTXORB_BIN_ATTRS(mtxorb_nvm_bin_attrs),
};

/* A display that stores nothing gets no folder. */
const struct attribute_group *mtxorb_nvm_group(struct mtxorb_worker *worker)
{
	struct attribute **attr;

	if (mtxorb_has_cmd(worker, MTXORB_CMD_SAVE_SCREEN))
		return &mtxorb_nvm_with_screen;

	for (attr = mtxorb_nvm_attrs; *attr; attr++)
		if (mtxorb_nvm_has_attribute(worker, *attr))
			return &mtxorb_nvm_without_screen;
	return NULL;
}
