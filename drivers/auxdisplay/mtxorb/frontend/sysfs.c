// SPDX-License-Identifier: GPL-2.0
/* The attributes of /sys/class/mtxorb/mtxorbN, apart from those in nvm/. */

#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "frontend.h"

#define DEBOUNCE_STEP_US	6554
#define MAX_DEBOUNCE_MS		(U8_MAX * DEBOUNCE_STEP_US / 1000)
#define MAX_TIMEOUT_MINUTES	180
#define MAX_VFD_TIMEOUT_MINUTES	100
#define MAX_MESSAGE_BYTES	1023
#define MAX_REFRESH_SECONDS	(24 * 60 * 60)
#define MAX_WATCHDOG_SECONDS	3600

/* Returns the number in @buf, or an errno. */
static int mtxorb_parse_number(struct device *dev, const struct device_attribute *attr,
			       const char *buf, unsigned int max)
{
	unsigned int number;

	if (mtxorb_is_closing(dev_to_worker(dev)))
		return -ENODEV;
	if (kstrtouint(buf, 10, &number) || number > max)
		return mtxorb_reject(dev, -EINVAL, "%s takes a whole number from 0 to %u",
				     attr->attr.name, max);
	return number;
}

/* Returns the index of @buf among @words, which end with NULL, or an errno. */
static int mtxorb_parse_word(struct device *dev, const struct device_attribute *attr,
			     const char *buf, const char *const *words)
{
	int index = __sysfs_match_string(words, -1, buf), len = 0;
	char list[64];

	if (mtxorb_is_closing(dev_to_worker(dev)))
		return -ENODEV;
	if (index >= 0)
		return index;

	for (; words[1]; words++)
		len += scnprintf(list + len, sizeof(list) - len, "%s%s", len ? ", " : "", *words);
	return mtxorb_reject(dev, -EINVAL, "%s takes %.*s or %s", attr->attr.name, len, list,
			     *words);
}

/* Sets @setting to @value, unless that is an errno. Returns what a store function must. */
static ssize_t mtxorb_store_setting(struct device *dev, const struct device_attribute *attr,
				    enum mtxorb_setting setting, int value, size_t count)
{
	int ret;

	if (value < 0)
		return value;

	ret = mtxorb_set(dev_to_worker(dev), setting, value);
	if (ret == -EBUSY)
		return mtxorb_reject(dev, ret,
				     "%s cannot change while an output is held: gpioinfo names the holder",
				     attr->attr.name);
	return ret ? ret : count;
}

#define MTXORB_SHOW(_name, _format, ...)						\
static ssize_t _name##_show(struct device *dev, struct device_attribute *attr, char *buf) \
{											\
	struct mtxorb *lcd = to_mtxorb(dev);						\
	struct mtxorb_worker *worker __maybe_unused = &lcd->worker;			\
											\
	return sysfs_emit(buf, _format "\n", __VA_ARGS__);				\
}

MTXORB_SHOW(model, "%s", worker->model.name)
static DEVICE_ATTR_RO(model);

MTXORB_SHOW(columns, "%u", worker->model.columns)
static DEVICE_ATTR_RO(columns);

MTXORB_SHOW(rows, "%u", worker->model.rows)
static DEVICE_ATTR_RO(rows);

MTXORB_SHOW(link, "%s", mtxorb_port(worker)->ops->name)
static DEVICE_ATTR_RO(link);

MTXORB_SHOW(port, "%s", mtxorb_port(worker)->name)
static DEVICE_ATTR_RO(port);

MTXORB_SHOW(firmware_version, "%x.%x", worker->identity.version >> 4,
	    worker->identity.version & 0xf)
static DEVICE_ATTR_RO(firmware_version);

MTXORB_SHOW(type, "%02x", worker->identity.type)
static DEVICE_ATTR_RO(type);

MTXORB_SHOW(firmware_family, "%s", mtxorb_model_family_name(&worker->model))
static DEVICE_ATTR_RO(firmware_family);

static ssize_t pages_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return mtxorb_list_pages(to_mtxorb(dev), buf);
}
static DEVICE_ATTR_RO(pages);

MTXORB_SHOW(max_brightness, "%u", mtxorb_backlight_max(mtxorb_wanted(worker)))
static DEVICE_ATTR_RO(max_brightness);

static ssize_t serial_number_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	int number = mtxorb_read_serial_number(dev_to_worker(dev));

	return number < 0 ? number : sysfs_emit(buf, "%04x\n", number);
}
static DEVICE_ATTR_RO(serial_number);

/* An attribute whose number is the setting's value as it stands */
struct mtxorb_plain_attribute {
	struct device_attribute attr;
	enum mtxorb_setting setting;
	u8 max;
	u8 vfd_max;	/* 0 if no different */
};

static ssize_t mtxorb_plain_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct mtxorb_plain_attribute *plain = container_of(attr, typeof(*plain), attr);

	return sysfs_emit(buf, "%u\n", mtxorb_get(dev_to_worker(dev), plain->setting));
}

static ssize_t mtxorb_plain_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct mtxorb_plain_attribute *plain = container_of(attr, typeof(*plain), attr);
	bool vfd = mtxorb_has(dev_to_worker(dev), MTXORB_VFD);
	u8 max = vfd && plain->vfd_max ? plain->vfd_max : plain->max;

	return mtxorb_store_setting(dev, attr, plain->setting,
				    mtxorb_parse_number(dev, attr, buf, max), count);
}

#define MTXORB_PLAIN_ATTR(_name, _setting, ...)					\
	struct mtxorb_plain_attribute mtxorb_attr_##_name = {			\
		.attr = __ATTR(_name, 0644, mtxorb_plain_show, mtxorb_plain_store), \
		.setting = _setting,						\
		__VA_ARGS__							\
	}

static MTXORB_PLAIN_ATTR(contrast, MTXORB_SET_CONTRAST, .max = U8_MAX);
static MTXORB_PLAIN_ATTR(brightness_inverted, MTXORB_SET_INVERTED, .max = 1);
static MTXORB_PLAIN_ATTR(leds_inverted, MTXORB_SET_LEDS_INVERTED, .max = 1);
static MTXORB_PLAIN_ATTR(flow_control, MTXORB_SET_FLOW_CONTROL, .max = 1);
static MTXORB_PLAIN_ATTR(backlight_timeout, MTXORB_SET_BACKLIGHT_TIMEOUT,
			 .max = MAX_TIMEOUT_MINUTES, .vfd_max = MAX_VFD_TIMEOUT_MINUTES);

MTXORB_SHOW(brightness, "%u", mtxorb_backlight_brightness(mtxorb_wanted(worker)))

static ssize_t brightness_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	struct mtxorb_worker *worker = dev_to_worker(dev);
	int ret;

	ret = mtxorb_parse_number(dev, attr, buf, mtxorb_backlight_max(mtxorb_wanted(worker)));
	if (ret < 0)
		return ret;

	ret = mtxorb_set_brightness(worker, ret);
	return ret ? ret : count;
}
static DEVICE_ATTR_RW(brightness);

MTXORB_SHOW(backlight_color, "%u %u %u", mtxorb_get(worker, MTXORB_SET_RED),
	    mtxorb_get(worker, MTXORB_SET_GREEN), mtxorb_get(worker, MTXORB_SET_BLUE))

static ssize_t backlight_color_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	struct mtxorb_change changes[] = {
		{ MTXORB_SET_RED }, { MTXORB_SET_GREEN }, { MTXORB_SET_BLUE },
	};
	unsigned int i, level;
	int ret, len;

	for (i = 0; i < ARRAY_SIZE(changes); i++, buf += len) {
		if (sscanf(buf, "%3u%n", &level, &len) != 1 || level > U8_MAX || isdigit(buf[len]))
			break;
		changes[i].value = level;
	}
	if (i < ARRAY_SIZE(changes) || *skip_spaces(buf))
		return mtxorb_reject(dev, -EINVAL,
				     "backlight_color takes red, green and blue from 0 to 255, such as 255 128 0");

	ret = mtxorb_set_multiple(dev_to_worker(dev), changes, ARRAY_SIZE(changes));
	return ret ? ret : count;
}
static DEVICE_ATTR_RW(backlight_color);

MTXORB_SHOW(debounce_ms, "%u",
	    DIV_ROUND_CLOSEST(mtxorb_get(worker, MTXORB_SET_DEBOUNCE) * DEBOUNCE_STEP_US, 1000))

static ssize_t debounce_ms_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	int ms = mtxorb_parse_number(dev, attr, buf, MAX_DEBOUNCE_MS);

	if (ms < 0)
		return ms;

	return mtxorb_store_setting(dev, attr, MTXORB_SET_DEBOUNCE,
				    DIV_ROUND_CLOSEST(ms * 1000, DEBOUNCE_STEP_US), count);
}
static DEVICE_ATTR_RW(debounce_ms);

static int mtxorb_emit_frequency(char *buf, int at, unsigned int index, char end)
{
	unsigned int decihertz = mtxorb_pwm_decihertz(index);

	return sysfs_emit_at(buf, at, "%u.%u%c", decihertz / 10, decihertz % 10, end);
}

/* Returns the thousandths in a decimal number such as 19.1, or 0 if @buf holds none. */
static u64 mtxorb_parse_thousandths(const char *buf)
{
	unsigned int place;
	u64 value = 0;

	for (; isdigit(*buf) && value <= U32_MAX; buf++)
		value = value * 10 + (*buf - '0');
	value *= 1000;

	if (*buf == '.')
		for (buf++, place = 100; isdigit(*buf); buf++, place /= 10)
			value += (*buf - '0') * place;

	return sysfs_streq(buf, "") ? value : 0;
}

static ssize_t pwm_base_frequency_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	u8 index = mtxorb_get(dev_to_worker(dev), MTXORB_SET_PWM_FREQUENCY);

	return mtxorb_emit_frequency(buf, 0, index, '\n');
}

static ssize_t pwm_base_frequency_store(struct device *dev, struct device_attribute *attr,
					const char *buf, size_t count)
{
	u64 millihertz = mtxorb_parse_thousandths(buf);

	if (!millihertz)
		return mtxorb_reject(dev, -EINVAL,
				     "pwm_base_frequency takes hertz above 0, such as 19.1");

	return mtxorb_store_setting(dev, attr, MTXORB_SET_PWM_FREQUENCY,
				    mtxorb_pwm_nearest(millihertz), count);
}
static DEVICE_ATTR_RW(pwm_base_frequency);

static ssize_t pwm_base_frequency_available_show(struct device *dev, struct device_attribute *attr,
						 char *buf)
{
	unsigned int i;
	int len = 0;

	for (i = 0; mtxorb_pwm_decihertz(i); i++)
		len += mtxorb_emit_frequency(buf, len, i, mtxorb_pwm_decihertz(i + 1) ? ' ' : '\n');
	return len;
}
static DEVICE_ATTR_RO(pwm_base_frequency_available);

static const char *const mtxorb_modes[] = { "text", "raw", NULL };

MTXORB_SHOW(mode, "%s", mtxorb_modes[READ_ONCE(lcd->screen.raw)])

static ssize_t mode_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	int raw = mtxorb_parse_word(dev, attr, buf, mtxorb_modes);
	struct mtxorb *lcd = to_mtxorb(dev);

	if (raw < 0)
		return raw;

	mutex_lock(&lcd->screen_lock);
	mtxorb_screen_set_raw(&lcd->screen, raw);
	mutex_unlock(&lcd->screen_lock);
	return count;
}
static DEVICE_ATTR_RW(mode);

static const char *const mtxorb_fonts[MTXORB_NR_FONTS + 1] = {
	[MTXORB_FONT_AUTO]	= "auto",
	[MTXORB_FONT_A00]	= "a00",
	[MTXORB_FONT_EUROPEAN]	= "european",
	[MTXORB_FONT_VFD]	= "vfd",
	[MTXORB_FONT_ASCII]	= "ascii",
};

MTXORB_SHOW(font, "%s", mtxorb_fonts[READ_ONCE(lcd->screen.panel.font)])

static ssize_t font_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	int font = mtxorb_parse_word(dev, attr, buf, mtxorb_fonts);
	struct mtxorb *lcd = to_mtxorb(dev);

	if (font < 0)
		return font;

	mutex_lock(&lcd->screen_lock);
	mtxorb_screen_set_font(&lcd->screen, font);
	mtxorb_screen_changed(&lcd->worker);
	mutex_unlock(&lcd->screen_lock);
	return count;
}
static DEVICE_ATTR_RW(font);

MTXORB_SHOW(hardware_scroll, "%u", READ_ONCE(lcd->screen.hardware_scroll))

static ssize_t hardware_scroll_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	int allowed = mtxorb_parse_number(dev, attr, buf, 1);
	struct mtxorb *lcd = to_mtxorb(dev);

	if (allowed < 0)
		return allowed;

	mutex_lock(&lcd->screen_lock);
	lcd->screen.hardware_scroll = allowed;
	mutex_unlock(&lcd->screen_lock);

	/* If scrolling has gone wrong, the display does not show what the painter thinks. */
	mtxorb_refresh(&lcd->worker);
	return count;
}
static DEVICE_ATTR_RW(hardware_scroll);

static ssize_t shutdown_message_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct mtxorb *lcd = to_mtxorb(dev);
	int len;

	mutex_lock(&lcd->screen_lock);
	len = sysfs_emit(buf, "%s\n", lcd->shutdown_message ?: "");
	mutex_unlock(&lcd->screen_lock);
	return len;
}

static ssize_t shutdown_message_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	size_t len = count - (count && buf[count - 1] == '\n');
	struct mtxorb *lcd = to_mtxorb(dev);
	char *message = NULL;

	if (len > MAX_MESSAGE_BYTES || memchr(buf, 0, len))
		return mtxorb_reject(dev, -EINVAL,
				     "shutdown_message takes up to %u bytes of UTF-8, none of them 0",
				     MAX_MESSAGE_BYTES);

	if (len) {
		message = kmemdup_nul(buf, len, GFP_KERNEL);
		if (!message)
			return -ENOMEM;
	}

	mutex_lock(&lcd->screen_lock);
	swap(lcd->shutdown_message, message);
	mutex_unlock(&lcd->screen_lock);
	kfree(message);
	return count;
}
static DEVICE_ATTR_RW(shutdown_message);

static const char *const mtxorb_pin_modes[] = { "keypad", "gpo", NULL };

MTXORB_SHOW(pin_mode, "%s", mtxorb_pin_modes[mtxorb_get(worker, MTXORB_SET_PIN_MODE)])

static ssize_t pin_mode_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	int gpo = mtxorb_parse_word(dev, attr, buf, mtxorb_pin_modes);
	struct mtxorb_worker *worker = dev_to_worker(dev);

	/* The display has stored the mode, so sending it again would only wear its memory. */
	if (mtxorb_is_set(worker, MTXORB_SET_PIN_MODE) &&
	    mtxorb_get(worker, MTXORB_SET_PIN_MODE) == gpo)
		return count;

	return mtxorb_store_setting(dev, attr, MTXORB_SET_PIN_MODE, gpo, count);
}
static DEVICE_ATTR_RW(pin_mode);

static ssize_t refresh_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	struct mtxorb_worker *worker = dev_to_worker(dev);
	int ret;

	if (!sysfs_streq(buf, "1"))
		return mtxorb_reject(dev, -EINVAL, "refresh takes only 1");

	mtxorb_refresh(worker);
	ret = mtxorb_flush(worker);
	return ret ? ret : count;
}
static DEVICE_ATTR_WO(refresh);

MTXORB_SHOW(refresh_interval, "%u", mtxorb_refresh_interval(worker))

static ssize_t refresh_interval_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	int seconds = mtxorb_parse_number(dev, attr, buf, MAX_REFRESH_SECONDS);

	if (seconds < 0)
		return seconds;

	mtxorb_set_refresh_interval(dev_to_worker(dev), seconds);
	return count;
}
static DEVICE_ATTR_RW(refresh_interval);

MTXORB_SHOW(fan_watchdog, "%u", READ_ONCE(mtxorb_wanted(worker)->fan_watchdog))

static ssize_t fan_watchdog_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	int seconds = mtxorb_parse_number(dev, attr, buf, MAX_WATCHDOG_SECONDS);

	if (seconds < 0)
		return seconds;

	mtxorb_set_fan_watchdog(dev_to_worker(dev), seconds);
	return count;
}
static DEVICE_ATTR_RW(fan_watchdog);

static struct attribute *mtxorb_attrs[] = {
	&dev_attr_model.attr,
	&dev_attr_columns.attr,
	&dev_attr_rows.attr,
	&dev_attr_link.attr,
	&dev_attr_port.attr,
	&dev_attr_type.attr,
	&dev_attr_firmware_family.attr,
	&dev_attr_firmware_version.attr,
	&dev_attr_serial_number.attr,
	&mtxorb_attr_contrast.attr.attr,
	&dev_attr_brightness.attr,
	&dev_attr_max_brightness.attr,
	&mtxorb_attr_brightness_inverted.attr.attr,
	&mtxorb_attr_backlight_timeout.attr.attr,
	&dev_attr_backlight_color.attr,
	&dev_attr_pwm_base_frequency.attr,
	&dev_attr_pwm_base_frequency_available.attr,
	&dev_attr_fan_watchdog.attr,
	&mtxorb_attr_leds_inverted.attr.attr,
	&dev_attr_pages.attr,
	&dev_attr_mode.attr,
	&dev_attr_font.attr,
	&dev_attr_hardware_scroll.attr,
	&dev_attr_shutdown_message.attr,
	&dev_attr_pin_mode.attr,
	&dev_attr_debounce_ms.attr,
	&mtxorb_attr_flow_control.attr.attr,
	&dev_attr_refresh.attr,
	&dev_attr_refresh_interval.attr,
	NULL
};

/* These attributes exist only if the display has the command. */
static const struct {
	const struct device_attribute *attr;
	enum mtxorb_cmd_id needs;
} mtxorb_optional_attrs[] = {
	{ &dev_attr_type,				MTXORB_CMD_READ_TYPE },
	{ &dev_attr_firmware_version,			MTXORB_CMD_READ_VERSION },
	{ &dev_attr_serial_number,			MTXORB_CMD_READ_SERIAL_NUMBER },
	{ &mtxorb_attr_contrast.attr,			MTXORB_CMD_CONTRAST },
	{ &mtxorb_attr_brightness_inverted.attr,	MTXORB_CMD_VFD_BRIGHTNESS },
	{ &dev_attr_brightness,				MTXORB_CMD_BACKLIGHT_ON },
	{ &dev_attr_max_brightness,			MTXORB_CMD_BACKLIGHT_ON },
	{ &mtxorb_attr_backlight_timeout.attr,		MTXORB_CMD_BACKLIGHT_ON },
	{ &dev_attr_backlight_color,			MTXORB_CMD_BACKLIGHT_COLOR },
	{ &dev_attr_pwm_base_frequency,			MTXORB_CMD_PWM_FREQUENCY },
	{ &dev_attr_pwm_base_frequency_available,	MTXORB_CMD_PWM_FREQUENCY },
	{ &dev_attr_fan_watchdog,			MTXORB_CMD_PWM },
	{ &dev_attr_pin_mode,				MTXORB_CMD_PIN_MODE },
	{ &dev_attr_debounce_ms,			MTXORB_CMD_DEBOUNCE },
	{ &mtxorb_attr_flow_control.attr,		MTXORB_CMD_FLOW_ON },
};

static umode_t mtxorb_attribute_mode(struct kobject *kobj, struct attribute *attr, int index)
{
	struct mtxorb_worker *worker = dev_to_worker(kobj_to_dev(kobj));
	unsigned int i;

	/* The sources agree on what is dark on a graphic panel, whose red comes first. */
	if (attr == &mtxorb_attr_leds_inverted.attr.attr &&
	    (!mtxorb_has(worker, MTXORB_INDICATORS) || mtxorb_has(worker, MTXORB_RED_FIRST)))
		return 0;

	for (i = 0; i < ARRAY_SIZE(mtxorb_optional_attrs); i++)
		if (attr == &mtxorb_optional_attrs[i].attr->attr &&
		    !mtxorb_has_cmd(worker, mtxorb_optional_attrs[i].needs))
			return 0;
	return attr->mode;
}

static const struct attribute_group *mtxorb_sysfs_group(struct mtxorb_worker *worker)
{
	static const struct attribute_group group = {
		.attrs = mtxorb_attrs,
		.is_visible = mtxorb_attribute_mode,
	};

	return &group;
}

const struct mtxorb_frontend mtxorb_sysfs_frontend = {
	.group = mtxorb_sysfs_group,
};
