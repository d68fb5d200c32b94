// SPDX-License-Identifier: GPL-2.0
/* The keypad as an input device, and the attribute that tells its codes. */

#include <linux/ctype.h>
#include <linux/delay.h>
#include <linux/input.h>
#include <linux/property.h>
#include <linux/string_helpers.h>

#include "frontend.h"

/* evdev gives a reader nothing once the device is gone, not even what it had queued. */
#define LAST_RELEASE_MS	100

struct mtxorb_keypad {
	struct mtxorb *lcd;
	struct mtxorb_key_reader reader;
	struct device_attribute key_codes;
	struct mutex lock;	/* serialises changes of the codes, and so of @input */
	struct input_dev *input;
	char name[48];
	char phys[32];
};

static void mtxorb_keypad_event(struct mtxorb_key_reader *reader, unsigned int key, u16 keycode,
				bool pressed)
{
	struct input_dev *input = container_of(reader, struct mtxorb_keypad, reader)->input;

	input_event(input, EV_MSC, MSC_SCAN, MTXORB_FIRST_KEY + key);
	input_report_key(input, keycode, pressed);
	input_sync(input);
}

static int mtxorb_keypad_open(struct input_dev *input)
{
	mtxorb_keys_open_input(input_get_drvdata(input), true);
	return 0;
}

static void mtxorb_keypad_close(struct input_dev *input)
{
	mtxorb_keys_open_input(input_get_drvdata(input), false);
}

/* Pages need polls too, so the worker polls and not the input core. These are its files. */
static ssize_t poll_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", mtxorb_keys_poll_interval(dev_get_drvdata(dev)));
}

static ssize_t poll_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	unsigned int ms;

	if (kstrtouint(buf, 0, &ms) || ms > MTXORB_MAX_POLL_MS)
		return mtxorb_reject(dev, -EINVAL, "poll takes 0 to %u ms", MTXORB_MAX_POLL_MS);

	mtxorb_keys_set_poll_interval(dev_get_drvdata(dev), ms);
	return count;
}
static DEVICE_ATTR_RW(poll);

static int mtxorb_min_poll_ms, mtxorb_max_poll_ms = MTXORB_MAX_POLL_MS;
static DEVICE_INT_ATTR(min, 0444, mtxorb_min_poll_ms);
static DEVICE_INT_ATTR(max, 0444, mtxorb_max_poll_ms);

static struct attribute *mtxorb_polled_attrs[] = {
	&dev_attr_poll.attr,
	&dev_attr_min.attr.attr,
	&dev_attr_max.attr.attr,
	NULL
};
ATTRIBUTE_GROUPS(mtxorb_polled);

static int mtxorb_keypad_map(struct mtxorb_keypad *keypad, struct input_dev *input)
{
	/* A clone has whatever keys its owner names. */
	u32 keys = keypad->lcd->worker.model.keys ?: GENMASK(MTXORB_KEYS - 1, 0);
	u16 *keycodes = mtxorb_keys_keycodes(&keypad->lcd->worker);
	struct device *fw_dev = keypad->lcd->fw_dev;
	u32 given[MTXORB_KEYS];
	int count = 0, key;

	if (fw_dev && device_property_present(fw_dev, "linux,keycodes")) {
		count = device_property_count_u32(fw_dev, "linux,keycodes");
		if (count < 0 || count > MTXORB_KEYS ||
		    device_property_read_u32_array(fw_dev, "linux,keycodes", given, count)) {
			dev_err(&keypad->lcd->dev, "linux,keycodes must list 1 to %u numbers\n",
				MTXORB_KEYS);
			return -EINVAL;
		}
	}

	for (key = 0; key < MTXORB_KEYS; key++) {
		u32 keycode = key < count ? given[key] : KEY_MACRO1 + key;

		if (keycode > KEY_MAX) {
			dev_err(&keypad->lcd->dev, "linux,keycodes has %u, which is no key: the last is %u\n",
				keycode, KEY_MAX);
			return -EINVAL;
		}

		WRITE_ONCE(keycodes[MTXORB_FIRST_KEY + key], keys & BIT(key) ? keycode : 0);
		if (keys & BIT(key))
			input_set_capability(input, EV_KEY, keycode);
	}

	input->keycode = keycodes;
	input->keycodesize = sizeof(*keycodes);
	input->keycodemax = MTXORB_FIRST_KEY + MTXORB_KEYS;
	return 0;
}

static int mtxorb_keypad_register(struct mtxorb_keypad *keypad)
{
	struct mtxorb_worker *worker = &keypad->lcd->worker;
	bool polled = mtxorb_has(worker, MTXORB_ON_I2C);
	struct input_dev *input;
	int ret;

	input = input_allocate_device();
	if (!input)
		return -ENOMEM;

	input->name = keypad->name;
	input->phys = keypad->phys;
	input->id.bustype = polled ? BUS_I2C : BUS_RS232;
	input->id.product = worker->model.type;
	input->id.version = worker->identity.version;
	input->dev.parent = &keypad->lcd->dev;
	input_set_capability(input, EV_MSC, MSC_SCAN);
	__set_bit(EV_REP, input->evbit);
	/* A reader's queue holds eight times this, and so the release of all keys at once. */
	input_set_events_per_packet(input, MTXORB_KEYS);
	input_set_drvdata(input, worker);

	if (polled) {
		input->dev.groups = mtxorb_polled_groups;
		input->open = mtxorb_keypad_open;
		input->close = mtxorb_keypad_close;
	}

	ret = mtxorb_keypad_map(keypad, input) ?: input_register_device(input);
	if (ret) {
		input_free_device(input);
		return ret;
	}

	keypad->input = input;
	mtxorb_keys_set_input(worker, &keypad->reader);
	return 0;
}

static void mtxorb_keypad_unregister(struct mtxorb_keypad *keypad)
{
	if (!keypad->input)
		return;

	if (mtxorb_keys_set_input(&keypad->lcd->worker, NULL))
		msleep(LAST_RELEASE_MS);
	input_unregister_device(keypad->input);
	keypad->input = NULL;
}

static ssize_t mtxorb_key_codes_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct mtxorb_key_codes codes;
	unsigned int key;
	int len = 0;

	mtxorb_keys_get_codes(dev_to_worker(dev), &codes);
	for (key = 0; key < codes.count; key++) {
		len += sysfs_emit_at(buf, len, "%s", key ? " " : "");
		if (codes.press[key])
			len += sysfs_emit_at(buf, len, "%02x", codes.press[key]);
		else
			len += sysfs_emit_at(buf, len, "-");
		if (codes.release[key])
			len += sysfs_emit_at(buf, len, "/%02x", codes.release[key]);
	}
	return len + sysfs_emit_at(buf, len, "\n");
}

/* Returns false unless *@text starts with a code that the first @count keys do not have. */
static bool mtxorb_parse_key_code(const char **text, const struct mtxorb_key_codes *codes, u8 *code)
{
	int len;

	if (!isxdigit(**text) || sscanf(*text, "%2hhx%n", code, &len) != 1)
		return false;

	*text += len;
	/* These three mean no key, and flow control. */
	return *code && *code != MTXORB_FLOW_FULL && *code != MTXORB_FLOW_EMPTY &&
	       !memchr(codes->press, *code, codes->count) &&
	       !memchr(codes->release, *code, codes->count);
}

static bool mtxorb_parse_key_codes(const char *text, struct mtxorb_key_codes *codes)
{
	for (text = skip_spaces(text); *text; text = skip_spaces(text), codes->count++) {
		if (codes->count == MTXORB_KEYS)
			return false;

		if (*text == '-') {
			text++;
		} else if (!mtxorb_parse_key_code(&text, codes, &codes->press[codes->count])) {
			return false;
		} else if (*text == '/') {
			text++;
			if (!mtxorb_parse_key_code(&text, codes, &codes->release[codes->count]))
				return false;
		}

		if (*text && !isspace(*text))
			return false;
	}
	return true;
}

static ssize_t mtxorb_key_codes_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	struct mtxorb_keypad *keypad = container_of(attr, struct mtxorb_keypad, key_codes);
	struct mtxorb_worker *worker = dev_to_worker(dev);
	struct mtxorb_key_codes codes = { };
	int ret = 0;

	if (!mtxorb_parse_key_codes(buf, &codes))
		return mtxorb_reject(dev, -EINVAL,
				     "key_codes takes up to %u keys such as 31/51 32 -, with codes from 01 to fd that no two keys share",
				     MTXORB_KEYS);

	mutex_lock(&keypad->lock);
	if (codes.count && !keypad->input)
		ret = mtxorb_keypad_register(keypad);
	else if (!codes.count && !worker->model.keys)
		mtxorb_keypad_unregister(keypad);
	if (!ret && mtxorb_keys_set_codes(worker, &codes))
		ret = mtxorb_reject(dev, -EINVAL,
				    "a key with the code of the module's type or version would pass for its answer: give - for that key");
	mutex_unlock(&keypad->lock);
	return ret ?: count;
}

static void mtxorb_keypad_remove(void *data)
{
	struct mtxorb_keypad *keypad = data;

	device_remove_file(&keypad->lcd->dev, &keypad->key_codes);
	mtxorb_keypad_unregister(keypad);
}

int mtxorb_keypad_add(struct mtxorb *lcd)
{
	char model[MTXORB_MODEL_NAME_SIZE];
	struct mtxorb_keypad *keypad;
	int ret;

	if (!lcd->worker.model.keys && !mtxorb_has(&lcd->worker, MTXORB_CLONE))
		return 0;

	keypad = devm_kzalloc(&lcd->dev, sizeof(*keypad), GFP_KERNEL);
	if (!keypad)
		return -ENOMEM;

	keypad->lcd = lcd;
	keypad->reader.event = mtxorb_keypad_event;
	keypad->key_codes = (struct device_attribute)__ATTR(key_codes, 0644, mtxorb_key_codes_show,
							    mtxorb_key_codes_store);
	sysfs_attr_init(&keypad->key_codes.attr);
	mutex_init(&keypad->lock);

	string_upper(model, lcd->worker.model.name);
	snprintf(keypad->name, sizeof(keypad->name), "Matrix Orbital %s keypad", model);
	snprintf(keypad->phys, sizeof(keypad->phys), "%s/input0", dev_name(&lcd->dev));

	ret = devm_add_action(&lcd->dev, mtxorb_keypad_remove, keypad);
	if (!ret && lcd->worker.model.keys)
		ret = mtxorb_keypad_register(keypad);
	return ret ?: device_create_file(&lcd->dev, &keypad->key_codes);
}
