// SPDX-License-Identifier: GPL-2.0
/*
 * The keypad as an input device. A display sends one code when a key goes down
 * and another when it goes up, and cannot be asked which keys are down.
 *
 * A display that has restarted sends no release codes. So if a key is pressed
 * again without one, or seems to stay down for long, we release it and set the
 * display up again.
 */

#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/input.h>
#include <linux/jiffies.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string_helpers.h>

#include "frontend.h"

#define LONGEST_PRESS	(10 * HZ)
/* evdev gives a reader nothing once the device is gone, not even what it had queued. */
#define LAST_RELEASE_MS	100

struct mtxorb_keypad {
	struct mtxorb_worker *worker;
	struct mtxorb_rx *rx;
	struct mtxorb_key_handler handler;
	struct input_dev *input;
	struct delayed_work stuck_work;
	char name[48];
	char phys[32];
	/* By the display's code, so that the input core's own remapping serves */
	u16 keycodes[MTXORB_FIRST_KEY + MTXORB_KEYS];

	/* Under the rx lock */
	unsigned long down;
	u16 down_as[MTXORB_KEYS];
	unsigned long stuck_at[MTXORB_KEYS];
};

static void mtxorb_key_event(struct mtxorb_keypad *keypad, unsigned int key, bool down)
{
	lockdep_assert_held(&keypad->rx->lock);

	__assign_bit(key, &keypad->down, down);
	keypad->rx->counters->key_events++;
	input_event(keypad->input, EV_MSC, MSC_SCAN, MTXORB_FIRST_KEY + key);
	input_report_key(keypad->input, keypad->down_as[key], down);
	input_sync(keypad->input);
}

static void mtxorb_keypad_reset(struct mtxorb_key_handler *handler)
{
	struct mtxorb_keypad *keypad = container_of(handler, struct mtxorb_keypad, handler);

	while (keypad->down)
		mtxorb_key_event(keypad, __ffs(keypad->down), false);
}

static void mtxorb_keypad_press(struct mtxorb_keypad *keypad, unsigned int key)
{
	bool restarted = test_bit(key, &keypad->down);

	if (restarted) {
		mtxorb_keypad_reset(&keypad->handler);
		mtxorb_refresh(keypad->worker);
	}

	keypad->down_as[key] = READ_ONCE(keypad->keycodes[MTXORB_FIRST_KEY + key]);
	keypad->stuck_at[key] = jiffies + LONGEST_PRESS;
	mtxorb_key_event(keypad, key, true);

	/* The key may be up again before the display is told to report that. */
	if (restarted)
		mtxorb_key_event(keypad, key, false);
}

static void mtxorb_keypad_report(struct mtxorb_key_handler *handler, u8 code)
{
	struct mtxorb_keypad *keypad = container_of(handler, struct mtxorb_keypad, handler);
	unsigned int key = (code & ~MTXORB_KEY_UP) - MTXORB_FIRST_KEY;

	if (!mtxorb_reply_is_key(code) || !(keypad->worker->model.keys & BIT(key))) {
		keypad->rx->counters->noise_bytes++;
		return;
	}

	if (!(code & MTXORB_KEY_UP))
		mtxorb_keypad_press(keypad, key);
	else if (test_bit(key, &keypad->down))
		mtxorb_key_event(keypad, key, false);

	if (keypad->down)
		queue_delayed_work(keypad->worker->wq, &keypad->stuck_work, LONGEST_PRESS);
	else
		cancel_delayed_work(&keypad->stuck_work);

	mtxorb_wake_backlight(keypad->worker);
}

static void mtxorb_release_stuck_keys(struct work_struct *work)
{
	struct mtxorb_keypad *keypad = container_of(work, struct mtxorb_keypad, stuck_work.work);
	unsigned long now = jiffies, next = LONGEST_PRESS;
	unsigned int key;

	spin_lock(&keypad->rx->lock);
	for_each_set_bit(key, &keypad->down, MTXORB_KEYS) {
		if (time_before(now, keypad->stuck_at[key])) {
			next = min(next, keypad->stuck_at[key] - now);
			continue;
		}
		mtxorb_key_event(keypad, key, false);
		mtxorb_refresh(keypad->worker);
	}
	if (keypad->down)
		mod_delayed_work(keypad->worker->wq, &keypad->stuck_work, next);
	spin_unlock(&keypad->rx->lock);
}

static void mtxorb_keypad_poll(struct input_dev *input)
{
	mtxorb_poll_keys(input_get_drvdata(input), true);
}

/* What was pressed while nobody polled is not meant for this reader. */
static int mtxorb_keypad_open(struct input_dev *input)
{
	mtxorb_poll_keys(input_get_drvdata(input), false);
	return 0;
}

static void mtxorb_keypad_close(struct input_dev *input)
{
	struct mtxorb_worker *worker = input_get_drvdata(input);

	mtxorb_rx_reset_keys(&worker->link.rx);
}

static int mtxorb_keypad_map(struct mtxorb_keypad *keypad, struct device *fw_dev)
{
	struct mtxorb_worker *worker = keypad->worker;
	u32 given[MTXORB_KEYS];
	int count = 0, key;

	if (fw_dev && device_property_present(fw_dev, "linux,keycodes")) {
		count = device_property_count_u32(fw_dev, "linux,keycodes");
		if (count < 0 || count > MTXORB_KEYS ||
		    device_property_read_u32_array(fw_dev, "linux,keycodes", given, count)) {
			dev_err(worker->dev, "linux,keycodes must list 1 to %u numbers\n",
				MTXORB_KEYS);
			return -EINVAL;
		}
	}

	for (key = 0; key < MTXORB_KEYS; key++) {
		u32 keycode = key < count ? given[key] : KEY_MACRO1 + key;

		if (keycode > KEY_MAX) {
			dev_err(worker->dev, "linux,keycodes has %u, which is no key: the last is %u\n",
				keycode, KEY_MAX);
			return -EINVAL;
		}
		if (!(worker->model.keys & BIT(key)))
			continue;

		keypad->keycodes[MTXORB_FIRST_KEY + key] = keycode;
		input_set_capability(keypad->input, EV_KEY, keycode);
	}
	return 0;
}

static int mtxorb_keypad_register(struct mtxorb_keypad *keypad,
				  const struct mtxorb_frontend_config *config)
{
	struct mtxorb_worker *worker = keypad->worker;
	bool polled = mtxorb_link_is_i2c(&worker->link);
	struct input_dev *input = keypad->input;
	char model[MTXORB_MODEL_NAME_SIZE];
	int ret;

	strscpy(model, worker->model.name, sizeof(model));
	string_upper(model, model);
	snprintf(keypad->name, sizeof(keypad->name), "Matrix Orbital %s keypad", model);
	snprintf(keypad->phys, sizeof(keypad->phys), "%s/input0", dev_name(worker->dev));

	input->name = keypad->name;
	input->phys = keypad->phys;
	input->id.bustype = polled ? BUS_I2C : BUS_RS232;
	input->id.product = worker->model.type;
	input->id.version = worker->identity.version;
	input->dev.parent = worker->dev;
	input->keycode = keypad->keycodes;
	input->keycodesize = sizeof(keypad->keycodes[0]);
	input->keycodemax = ARRAY_SIZE(keypad->keycodes);
	input_set_capability(input, EV_MSC, MSC_SCAN);
	__set_bit(EV_REP, input->evbit);
	/* A reader's queue holds eight times this, and so the release of all keys at once. */
	input_set_events_per_packet(input, MTXORB_KEYS);
	input_set_drvdata(input, worker);

	if (polled) {
		ret = input_setup_polling(input, mtxorb_keypad_poll);
		if (ret)
			return ret;
		input_set_poll_interval(input, config->poll_ms);
		input->open = mtxorb_keypad_open;
		input->close = mtxorb_keypad_close;
	}

	ret = mtxorb_keypad_map(keypad, config->fw_dev);
	if (ret)
		return ret;

	return input_register_device(input);
}

static bool mtxorb_keypad_applies(const struct mtxorb_worker *worker)
{
	return worker->model.keys;
}

static void *mtxorb_keypad_add(struct mtxorb *lcd, const struct mtxorb_frontend_config *config)
{
	struct mtxorb_keypad *keypad;
	int ret = -ENOMEM;

	keypad = kzalloc(sizeof(*keypad), GFP_KERNEL);
	if (!keypad)
		return ERR_PTR(ret);

	keypad->worker = &lcd->worker;
	keypad->rx = &lcd->worker.link.rx;
	keypad->handler.report = mtxorb_keypad_report;
	keypad->handler.reset = mtxorb_keypad_reset;
	INIT_DELAYED_WORK(&keypad->stuck_work, mtxorb_release_stuck_keys);

	keypad->input = input_allocate_device();
	if (!keypad->input)
		goto err_free;

	ret = mtxorb_keypad_register(keypad, config);
	if (ret)
		goto err_free_input;

	mtxorb_rx_set_key_handler(keypad->rx, &keypad->handler);
	return keypad;

err_free_input:
	input_free_device(keypad->input);
err_free:
	kfree(keypad);
	return ERR_PTR(ret);
}

static void mtxorb_keypad_remove(void *data)
{
	struct mtxorb_keypad *keypad = data;
	bool was_down;

	mtxorb_rx_set_key_handler(keypad->rx, NULL);
	cancel_delayed_work_sync(&keypad->stuck_work);

	spin_lock(&keypad->rx->lock);
	was_down = keypad->down;
	mtxorb_keypad_reset(&keypad->handler);
	spin_unlock(&keypad->rx->lock);
	if (was_down)
		msleep(LAST_RELEASE_MS);

	input_unregister_device(keypad->input);
	kfree(keypad);
}

const struct mtxorb_frontend mtxorb_keypad_frontend = {
	.applies = mtxorb_keypad_applies,
	.add = mtxorb_keypad_add,
	.remove = mtxorb_keypad_remove,
};
