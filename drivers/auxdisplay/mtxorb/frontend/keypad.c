// SPDX-License-Identifier: GPL-2.0
/*
 * The keypad as an input device, and the attribute key_codes.
 *
 * Three numbers describe a key. The module sends a byte, which is reported as
 * MSC_RAW. That byte stands for one of the letters A to Y, which is reported as
 * MSC_SCAN: from the factory the byte is the letter itself, and otherwise
 * key_codes says which letter it is. The keymap then gives the letter's key code.
 */

#include <linux/ctype.h>
#include <linux/delay.h>
#include <linux/input.h>
#include <linux/property.h>
#include <linux/string_helpers.h>

#include "frontend.h"

/*
 * evdev gives a reader nothing once the device is gone, not even what it had queued.
 * So the device stays for this long after it has reported its last release.
 */
#define LAST_RELEASE_MS	100

/*
 * evdev makes a reader's queue eight times this long. That holds the release of all
 * keys at once, and a burst of bytes that each bring five events.
 */
#define EVENTS_PER_PACKET	(2 * MTXORB_KEYS)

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

/* This is how "mtxorbctl learn-keys" sees the codes that the driver does not know yet. */
static void mtxorb_keypad_raw_byte(struct mtxorb_key_reader *reader, u8 byte)
{
	struct input_dev *input = container_of(reader, struct mtxorb_keypad, reader)->input;

	input_event(input, EV_MSC, MSC_RAW, byte);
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

/*
 * On I2C the keypad must be polled. A page that takes the keys needs polls too, so the
 * worker polls and not the input core. These files are those of any polled input device.
 */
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

static int mtxorb_min_poll_ms;
static int mtxorb_max_poll_ms = MTXORB_MAX_POLL_MS;
static DEVICE_INT_ATTR(min, 0444, mtxorb_min_poll_ms);
static DEVICE_INT_ATTR(max, 0444, mtxorb_max_poll_ms);

static struct attribute *mtxorb_polled_attrs[] = {
	&dev_attr_poll.attr,
	&dev_attr_min.attr.attr,
	&dev_attr_max.attr.attr,
	NULL
};
ATTRIBUTE_GROUPS(mtxorb_polled);

/* Fills @codes from the device tree or ACPI. A key that is not listed there is a macro key. */
static int mtxorb_keypad_read_keymap(struct mtxorb *lcd, u32 codes[MTXORB_KEYS])
{
	int count, key;

	for (key = 0; key < MTXORB_KEYS; key++)
		codes[key] = KEY_MACRO1 + key;

	if (!lcd->fw_dev || !device_property_present(lcd->fw_dev, "linux,keycodes"))
		return 0;

	count = device_property_count_u32(lcd->fw_dev, "linux,keycodes");
	if (count < 0 || count > MTXORB_KEYS)
		goto err_not_a_list;
	if (device_property_read_u32_array(lcd->fw_dev, "linux,keycodes", codes, count))
		goto err_not_a_list;

	for (key = 0; key < count; key++) {
		if (codes[key] > KEY_MAX) {
			dev_err(&lcd->dev, "linux,keycodes has %u, which is no key: the last is %u\n",
				codes[key], KEY_MAX);
			return -EINVAL;
		}
	}
	return 0;

err_not_a_list:
	dev_err(&lcd->dev, "linux,keycodes must list 1 to %u numbers\n", MTXORB_KEYS);
	return -EINVAL;
}

static int mtxorb_keypad_map(struct mtxorb_keypad *keypad, struct input_dev *input)
{
	u16 *keycodes = mtxorb_keys_keycodes(&keypad->lcd->worker);
	u32 present = keypad->lcd->worker.model.keys;
	u32 codes[MTXORB_KEYS];
	int key, ret;

	ret = mtxorb_keypad_read_keymap(keypad->lcd, codes);
	if (ret)
		return ret;

	/* A clone's model lists no keys. It has whichever its owner names in key_codes. */
	if (!present)
		present = GENMASK(MTXORB_KEYS - 1, 0);

	for (key = 0; key < MTXORB_KEYS; key++) {
		u32 keycode = KEY_RESERVED;

		if (present & BIT(key)) {
			keycode = codes[key];
			input_set_capability(input, EV_KEY, keycode);
		}
		WRITE_ONCE(keycodes[MTXORB_FIRST_KEY + key], keycode);
	}

	input->keycode = keycodes;
	input->keycodesize = sizeof(*keycodes);
	input->keycodemax = MTXORB_FIRST_KEY + MTXORB_KEYS;
	return 0;
}

static int mtxorb_keypad_register(struct mtxorb_keypad *keypad)
{
	struct mtxorb_worker *worker = &keypad->lcd->worker;
	struct input_dev *input;
	int ret;

	input = input_allocate_device();
	if (!input)
		return -ENOMEM;

	input->name = keypad->name;
	input->phys = keypad->phys;
	input->id.bustype = BUS_RS232;
	input->id.product = worker->model.type;
	input->id.version = worker->identity.version;
	input->dev.parent = &keypad->lcd->dev;
	input_set_capability(input, EV_MSC, MSC_SCAN);
	input_set_capability(input, EV_MSC, MSC_RAW);
	__set_bit(EV_REP, input->evbit);
	input_set_events_per_packet(input, EVENTS_PER_PACKET);
	input_set_drvdata(input, worker);

	if (mtxorb_has(worker, MTXORB_ON_I2C)) {
		input->id.bustype = BUS_I2C;
		input->dev.groups = mtxorb_polled_groups;
		input->open = mtxorb_keypad_open;
		input->close = mtxorb_keypad_close;
	}

	ret = mtxorb_keypad_map(keypad, input);
	if (ret)
		goto err_free;

	ret = input_register_device(input);
	if (ret)
		goto err_free;

	keypad->input = input;
	mtxorb_keys_set_input(worker, &keypad->reader);
	return 0;

err_free:
	input_free_device(input);
	return ret;
}

static void mtxorb_keypad_unregister(struct mtxorb_keypad *keypad)
{
	bool released_a_key;

	if (!keypad->input)
		return;

	released_a_key = mtxorb_keys_set_input(&keypad->lcd->worker, NULL);
	if (released_a_key)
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
		if (key)
			len += sysfs_emit_at(buf, len, " ");
		if (codes.press[key])
			len += sysfs_emit_at(buf, len, "%02x", codes.press[key]);
		else
			len += sysfs_emit_at(buf, len, "-");
		if (codes.release[key])
			len += sysfs_emit_at(buf, len, "/%02x", codes.release[key]);
	}
	return len + sysfs_emit_at(buf, len, "\n");
}

/* Takes one code from *@text. Returns false unless it is one that a further key can have. */
static bool mtxorb_parse_key_code(const char **text, const struct mtxorb_key_codes *codes, u8 *code)
{
	int len;

	if (!isxdigit(**text) || sscanf(*text, "%2hhx%n", code, &len) != 1)
		return false;
	*text += len;

	/* Zero answers a poll when no key waits, and the other two are for flow control. */
	if (!*code || *code == MTXORB_FLOW_FULL || *code == MTXORB_FLOW_EMPTY)
		return false;

	return !memchr(codes->press, *code, codes->count) &&
	       !memchr(codes->release, *code, codes->count);
}

/* Takes the next key's word from *@text: "-", "PRESS" or "PRESS/RELEASE". */
static bool mtxorb_parse_key(const char **text, struct mtxorb_key_codes *codes)
{
	if (**text == '-') {
		(*text)++;
		return true;
	}

	if (!mtxorb_parse_key_code(text, codes, &codes->press[codes->count]))
		return false;
	if (**text != '/')
		return true;

	(*text)++;
	return mtxorb_parse_key_code(text, codes, &codes->release[codes->count]);
}

static bool mtxorb_parse_key_codes(const char *text, struct mtxorb_key_codes *codes)
{
	text = skip_spaces(text);
	while (*text) {
		if (codes->count == MTXORB_KEYS)
			return false;
		if (!mtxorb_parse_key(&text, codes))
			return false;
		if (*text && !isspace(*text))
			return false;

		codes->count++;
		text = skip_spaces(text);
	}
	return true;
}

/* A clone has an input device only for as long as it has codes. */
static int mtxorb_keypad_set_codes(struct mtxorb_keypad *keypad,
				   const struct mtxorb_key_codes *codes)
{
	struct mtxorb_worker *worker = &keypad->lcd->worker;
	int ret;

	if (codes->count && !keypad->input) {
		ret = mtxorb_keypad_register(keypad);
		if (ret)
			return ret;
	}
	if (!codes->count && !worker->model.keys)
		mtxorb_keypad_unregister(keypad);

	ret = mtxorb_keys_set_codes(worker, codes);
	if (ret)
		return mtxorb_reject(&keypad->lcd->dev, ret,
				     "a key with the code of the module's type or version would pass for its answer: give - for that key");
	return 0;
}

static ssize_t mtxorb_key_codes_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	struct mtxorb_keypad *keypad = container_of(attr, struct mtxorb_keypad, key_codes);
	struct mtxorb_key_codes codes = { };
	int ret;

	if (!mtxorb_parse_key_codes(buf, &codes))
		return mtxorb_reject(dev, -EINVAL,
				     "key_codes takes up to %u keys such as 31/51 32 -, with codes from 01 to fd that no two keys share",
				     MTXORB_KEYS);

	mutex_lock(&keypad->lock);
	ret = mtxorb_keypad_set_codes(keypad, &codes);
	mutex_unlock(&keypad->lock);
	if (ret)
		return ret;
	return count;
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
	keypad->reader.raw_byte = mtxorb_keypad_raw_byte;
	keypad->key_codes = (struct device_attribute)__ATTR(key_codes, 0644, mtxorb_key_codes_show,
							    mtxorb_key_codes_store);
	sysfs_attr_init(&keypad->key_codes.attr);
	mutex_init(&keypad->lock);

	string_upper(model, lcd->worker.model.name);
	snprintf(keypad->name, sizeof(keypad->name), "Matrix Orbital %s keypad", model);
	snprintf(keypad->phys, sizeof(keypad->phys), "%s/input0", dev_name(&lcd->dev));

	ret = devm_add_action(&lcd->dev, mtxorb_keypad_remove, keypad);
	if (ret)
		return ret;

	if (lcd->worker.model.keys) {
		ret = mtxorb_keypad_register(keypad);
		if (ret)
			return ret;
	}

	return device_create_file(&lcd->dev, &keypad->key_codes);
}
