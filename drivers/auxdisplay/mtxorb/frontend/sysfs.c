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

struct mtxorb_attribute {
	struct device_attribute attr;
	enum mtxorb_cmd_id needs;	/* it exists only if the display has this command */
	/* For a number that is a setting's value as it stands */
	enum mtxorb_setting setting;
	u8 max;
	u8 vfd_max;			/* 0 if no different */
};

#define MTXORB_ATTR(_name, _access, ...) \
	struct mtxorb_attribute attr_##_name = { .attr = __ATTR_##_access(_name), __VA_ARGS__ }

#define NEEDS(cmd)	.needs = MTXORB_CMD_##cmd
static_assert(MTXORB_CMD_CLEAR == 0, "an attribute without NEEDS() must exist on every display");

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
	int index = __sysfs_match_string(words, -1, buf);
	char list[64];
	int len = 0;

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
static MTXORB_ATTR(model, RO);

MTXORB_SHOW(columns, "%u", worker->model.columns)
static MTXORB_ATTR(columns, RO);

MTXORB_SHOW(rows, "%u", worker->model.rows)
static MTXORB_ATTR(rows, RO);

MTXORB_SHOW(link, "%s", mtxorb_port(worker)->bus_name)
static MTXORB_ATTR(link, RO);

MTXORB_SHOW(port, "%s", mtxorb_port(worker)->name)
static MTXORB_ATTR(port, RO);

MTXORB_SHOW(firmware_version, "%x.%x", worker->identity.version >> 4,
	    worker->identity.version & 0xf)
static MTXORB_ATTR(firmware_version, RO, NEEDS(READ_VERSION));

MTXORB_SHOW(type, "%02x", worker->identity.type)
static MTXORB_ATTR(type, RO, NEEDS(READ_TYPE));

MTXORB_SHOW(firmware_family, "%s", mtxorb_model_family_name(&worker->model))
static MTXORB_ATTR(firmware_family, RO);

static ssize_t pages_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return mtxorb_list_pages(to_mtxorb(dev), buf);
}
static MTXORB_ATTR(pages, RO);

MTXORB_SHOW(max_brightness, "%u", mtxorb_backlight_max(mtxorb_wanted(worker)))
static MTXORB_ATTR(max_brightness, RO, NEEDS(BACKLIGHT_ON));

MTXORB_SHOW(light, "%s", mtxorb_backlight_is_dark(mtxorb_wanted(worker)) ? "off" : "on")
static MTXORB_ATTR(light, RO, NEEDS(BACKLIGHT_ON));

MTXORB_SHOW(leds, "%s %s %s", mtxorb_indicator_color(mtxorb_wanted(worker), 0),
	    mtxorb_indicator_color(mtxorb_wanted(worker), 1),
	    mtxorb_indicator_color(mtxorb_wanted(worker), 2))
static MTXORB_ATTR(leds, RO);

static ssize_t serial_number_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	int number = mtxorb_read_serial_number(dev_to_worker(dev));

	return number < 0 ? number : sysfs_emit(buf, "%04x\n", number);
}
static MTXORB_ATTR(serial_number, RO, NEEDS(READ_SERIAL_NUMBER));

static ssize_t mtxorb_plain_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct mtxorb_attribute *plain = container_of(attr, typeof(*plain), attr);

	return sysfs_emit(buf, "%u\n", mtxorb_get(dev_to_worker(dev), plain->setting));
}

static ssize_t mtxorb_plain_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct mtxorb_attribute *plain = container_of(attr, typeof(*plain), attr);
	bool vfd = mtxorb_has(dev_to_worker(dev), MTXORB_VFD);
	u8 max = vfd && plain->vfd_max ? plain->vfd_max : plain->max;

	return mtxorb_store_setting(dev, attr, plain->setting,
				    mtxorb_parse_number(dev, attr, buf, max), count);
}

#define MTXORB_PLAIN_ATTR(_name, _setting, ...)					\
	struct mtxorb_attribute attr_##_name = {				\
		.attr = __ATTR(_name, 0644, mtxorb_plain_show, mtxorb_plain_store), \
		.setting = _setting,						\
		__VA_ARGS__							\
	}

static MTXORB_PLAIN_ATTR(contrast, MTXORB_SET_CONTRAST, NEEDS(CONTRAST), .max = U8_MAX);
static MTXORB_PLAIN_ATTR(brightness_inverted, MTXORB_SET_INVERTED, NEEDS(VFD_BRIGHTNESS), .max = 1);
static MTXORB_PLAIN_ATTR(leds_inverted, MTXORB_SET_LEDS_INVERTED, .max = 1);
static MTXORB_PLAIN_ATTR(flow_control, MTXORB_SET_FLOW_CONTROL, NEEDS(FLOW_ON), .max = 1);
static MTXORB_PLAIN_ATTR(backlight_timeout, MTXORB_SET_BACKLIGHT_TIMEOUT, NEEDS(BACKLIGHT_ON),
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
static MTXORB_ATTR(brightness, RW, NEEDS(BACKLIGHT_ON));

MTXORB_SHOW(backlight_color, "%u %u %u", mtxorb_get(worker, MTXORB_SET_RED),
	    mtxorb_get(worker, MTXORB_SET_GREEN), mtxorb_get(worker, MTXORB_SET_BLUE))

/* Fills in the values of @changes. Returns false unless @buf has just so many levels. */
static bool mtxorb_parse_levels(const char *buf, struct mtxorb_change *changes, unsigned int count)
{
	unsigned int i, level;
	int len;

	for (i = 0; i < count; i++) {
		/* The width keeps a long number from wrapping around. */
		if (sscanf(buf, "%3u%n", &level, &len) != 1)
			return false;

		buf += len;
		if (level > U8_MAX || isdigit(*buf))
			return false;
		changes[i].value = level;
	}
	return !*skip_spaces(buf);
}

static ssize_t backlight_color_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	struct mtxorb_change changes[] = {
		{ MTXORB_SET_RED }, { MTXORB_SET_GREEN }, { MTXORB_SET_BLUE },
	};
	int ret;

	if (!mtxorb_parse_levels(buf, changes, ARRAY_SIZE(changes)))
		return mtxorb_reject(dev, -EINVAL,
				     "backlight_color takes red, green and blue from 0 to 255, such as 255 128 0");

	ret = mtxorb_set_multiple(dev_to_worker(dev), changes, ARRAY_SIZE(changes));
	return ret ? ret : count;
}
static MTXORB_ATTR(backlight_color, RW, NEEDS(BACKLIGHT_COLOR));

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
static MTXORB_ATTR(debounce_ms, RW, NEEDS(DEBOUNCE));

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

	if (*buf == '.') {
		buf++;
		for (place = 100; isdigit(*buf); place /= 10)
			value += (*buf++ - '0') * place;
	}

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
static MTXORB_ATTR(pwm_base_frequency, RW, NEEDS(PWM_FREQUENCY));

static ssize_t pwm_base_frequency_available_show(struct device *dev, struct device_attribute *attr,
						 char *buf)
{
	unsigned int i;
	int len = 0;

	for (i = 0; mtxorb_pwm_decihertz(i); i++)
		len += mtxorb_emit_frequency(buf, len, i, mtxorb_pwm_decihertz(i + 1) ? ' ' : '\n');
	return len;
}
static MTXORB_ATTR(pwm_base_frequency_available, RO, NEEDS(PWM_FREQUENCY));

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
	lcd->screen.raw = raw;
	mutex_unlock(&lcd->screen_lock);
	return count;
}
static MTXORB_ATTR(mode, RW);

static const char *const mtxorb_fonts[MTXORB_NR_FONTS + 1] = {
	[MTXORB_FONT_AUTO]	= "auto",
	[MTXORB_FONT_A00]	= "a00",
	[MTXORB_FONT_EUROPEAN]	= "european",
	[MTXORB_FONT_VFD]	= "vfd",
	[MTXORB_FONT_ASCII]	= "ascii",
};

MTXORB_SHOW(font, "%s", mtxorb_fonts[READ_ONCE(lcd->screen.caps.font)])

static ssize_t font_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	int font = mtxorb_parse_word(dev, attr, buf, mtxorb_fonts);
	struct mtxorb *lcd = to_mtxorb(dev);

	if (font < 0)
		return font;

	mutex_lock(&lcd->screen_lock);
	lcd->screen.caps.font = font;
	mtxorb_screen_changed(&lcd->worker);
	mutex_unlock(&lcd->screen_lock);
	return count;
}
static MTXORB_ATTR(font, RW);

/* mtxorbctl must know whether kana can show, since their voicing marks then need cells. */
static ssize_t font_guess_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	if (to_mtxorb(dev)->screen.caps.likely_a00)
		return sysfs_emit(buf, "a00\n");
	return sysfs_emit(buf, "\n");
}
static MTXORB_ATTR(font_guess, RO);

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
static MTXORB_ATTR(hardware_scroll, RW);

static ssize_t shutdown_message_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct mtxorb *lcd = to_mtxorb(dev);
	int len;

	mutex_lock(&lcd->screen_lock);
	len = sysfs_emit(buf, "%s\n", lcd->shutdown_message ? lcd->shutdown_message : "");
	mutex_unlock(&lcd->screen_lock);
	return len;
}

static ssize_t shutdown_message_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	struct mtxorb *lcd = to_mtxorb(dev);
	char *message = NULL;
	size_t len = count;

	if (len && buf[len - 1] == '\n')
		len--;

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
static MTXORB_ATTR(shutdown_message, RW);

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
static MTXORB_ATTR(pin_mode, RW, NEEDS(PIN_MODE));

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
static MTXORB_ATTR(refresh, WO);

MTXORB_SHOW(refresh_interval, "%u", mtxorb_resend_interval(worker))

static ssize_t refresh_interval_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	int seconds = mtxorb_parse_number(dev, attr, buf, MAX_REFRESH_SECONDS);

	if (seconds < 0)
		return seconds;

	mtxorb_set_resend_interval(dev_to_worker(dev), seconds);
	return count;
}
static MTXORB_ATTR(refresh_interval, RW);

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
static MTXORB_ATTR(fan_watchdog, RW, NEEDS(PWM));

static struct attribute *mtxorb_attrs[] = {
	&attr_model.attr.attr,
	&attr_columns.attr.attr,
	&attr_rows.attr.attr,
	&attr_link.attr.attr,
	&attr_port.attr.attr,
	&attr_type.attr.attr,
	&attr_firmware_family.attr.attr,
	&attr_firmware_version.attr.attr,
	&attr_serial_number.attr.attr,
	&attr_contrast.attr.attr,
	&attr_brightness.attr.attr,
	&attr_max_brightness.attr.attr,
	&attr_light.attr.attr,
	&attr_brightness_inverted.attr.attr,
	&attr_backlight_timeout.attr.attr,
	&attr_backlight_color.attr.attr,
	&attr_pwm_base_frequency.attr.attr,
	&attr_pwm_base_frequency_available.attr.attr,
	&attr_fan_watchdog.attr.attr,
	&attr_leds.attr.attr,
	&attr_leds_inverted.attr.attr,
	&attr_pages.attr.attr,
	&attr_mode.attr.attr,
	&attr_font.attr.attr,
	&attr_font_guess.attr.attr,
	&attr_hardware_scroll.attr.attr,
	&attr_shutdown_message.attr.attr,
	&attr_pin_mode.attr.attr,
	&attr_debounce_ms.attr.attr,
	&attr_flow_control.attr.attr,
	&attr_refresh.attr.attr,
	&attr_refresh_interval.attr.attr,
	NULL
};

static umode_t mtxorb_attribute_mode(struct kobject *kobj, struct attribute *attr, int index)
{
	struct mtxorb_worker *worker = dev_to_worker(kobj_to_dev(kobj));
	struct mtxorb_attribute *ours = container_of(attr, typeof(*ours), attr.attr);

	if (ours == &attr_leds && !mtxorb_has(worker, MTXORB_INDICATORS))
		return 0;

	/* The sources agree on what is dark on a graphic panel, whose red comes first. */
	if (ours == &attr_leds_inverted &&
	    (!mtxorb_has(worker, MTXORB_INDICATORS) || mtxorb_has(worker, MTXORB_RED_FIRST)))
		return 0;

	return mtxorb_has_cmd(worker, ours->needs) ? attr->mode : 0;
}

const struct attribute_group mtxorb_sysfs_group = {
	.attrs = mtxorb_attrs,
	.is_visible = mtxorb_attribute_mode,
};
