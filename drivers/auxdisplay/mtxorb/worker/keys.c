// SPDX-License-Identifier: GPL-2.0
/*
 * Turns the keypad's codes into presses and releases, and gives them to one
 * reader: the page in front if it takes the keys, or else the input device. A
 * reader that loses the keys first gets the release of each one that it holds.
 *
 * A display cannot be asked which keys are down, and after a restart it sends no
 * release codes. So if a key is pressed again without one, or seems to stay down
 * for long, we release it and set the display up again.
 */

#include <linux/bitops.h>
#include <linux/input.h>
#include <linux/jiffies.h>
#include <linux/string.h>

#include "worker.h"

#define LONGEST_PRESS	(10U * HZ)

#define LISTENER_INPUT	BIT(0)
#define LISTENER_PAGE	BIT(1)

static void mtxorb_key_deliver(struct mtxorb_worker *worker, unsigned int key, bool pressed)
{
	struct mtxorb_keys *keys = &worker->keys;
	struct mtxorb_key_reader *reader = keys->page ?: keys->input;

	lockdep_assert_held(&worker->link.rx.lock);

	if (!reader || test_bit(key, &keys->delivered) == pressed)
		return;

	if (pressed)
		keys->down_as[key] = READ_ONCE(keys->keycodes[MTXORB_FIRST_KEY + key]);
	__assign_bit(key, &keys->delivered, pressed);
	worker->link.counters.key_events++;
	reader->event(reader, key, keys->down_as[key], pressed);
}

static void mtxorb_keys_take_back(struct mtxorb_worker *worker)
{
	while (worker->keys.delivered)
		mtxorb_key_deliver(worker, __ffs(worker->keys.delivered), false);
}

static void mtxorb_keys_release_all(struct mtxorb_worker *worker)
{
	mtxorb_keys_take_back(worker);
	worker->keys.down = 0;
}

static void mtxorb_key_release(struct mtxorb_worker *worker, unsigned int key)
{
	__clear_bit(key, &worker->keys.down);
	mtxorb_key_deliver(worker, key, false);
}

/* If the two codes are the same, one that is lost would leave the key down after each tap. */
static bool mtxorb_key_has_release(const struct mtxorb_key_codes *codes, unsigned int key)
{
	return !codes->count || (codes->release[key] && codes->release[key] != codes->press[key]);
}

static void mtxorb_key_press(struct mtxorb_worker *worker, unsigned int key, bool was_dark)
{
	struct mtxorb_keys *keys = &worker->keys;
	bool restarted = test_bit(key, &keys->down);

	if (restarted) {
		mtxorb_keys_release_all(worker);
		mtxorb_refresh(worker);
	}

	__set_bit(key, &keys->down);
	keys->pressed_at[key] = jiffies;
	/* Nobody could see the page that the key would act on. */
	if (!(was_dark && keys->page))
		mtxorb_key_deliver(worker, key, true);

	/* After a restart, the key may be up again before the display is told to report that. */
	if (restarted || !mtxorb_key_has_release(&keys->codes, key))
		mtxorb_key_release(worker, key);
}

/* Returns the key that sends @byte, or -ENOENT. */
static int mtxorb_key_decode(struct mtxorb_worker *worker, u8 byte, bool *pressed)
{
	const struct mtxorb_key_codes *codes = &worker->keys.codes;
	/* A poll's answer has no room for the code's highest bit. */
	u8 mask = mtxorb_has(worker, MTXORB_ON_I2C) ? U8_MAX & ~MTXORB_KEY_MORE : U8_MAX;
	unsigned int key;

	for (key = 0; key < codes->count; key++) {
		bool is_press = codes->press[key] && !((byte ^ codes->press[key]) & mask);
		bool is_release = codes->release[key] && !((byte ^ codes->release[key]) & mask);

		/* Where the two codes are the same, they take turns. */
		*pressed = is_press &&
			   !(is_release && __test_and_change_bit(key, &worker->keys.half_tapped));
		if (is_press || is_release)
			return key;
	}

	byte &= mask;
	*pressed = !(byte & MTXORB_KEY_UP);
	if (codes->count || !mtxorb_reply_is_key(byte))
		return -ENOENT;
	return (byte & ~MTXORB_KEY_UP) - MTXORB_FIRST_KEY;
}

static bool mtxorb_keys_take(struct mtxorb_rx *rx, u8 byte)
{
	struct mtxorb_worker *worker = container_of(rx, struct mtxorb_worker, link.rx);
	struct mtxorb_keys *keys = &worker->keys;
	bool pressed, was_dark;
	int key;

	/* A page's keys may be a PIN, so other programs do not get their bytes either. */
	if (!keys->page && keys->input && keys->input->raw_byte)
		keys->input->raw_byte(keys->input, byte);

	key = mtxorb_key_decode(worker, byte, &pressed);
	if (key < 0)
		return false;
	/* A clone has whatever keys its owner names. */
	if (!(worker->model.keys & BIT(key)) && !(keys->codes.count && !worker->model.keys))
		return false;

	was_dark = mtxorb_wake_backlight(worker);
	if (pressed)
		mtxorb_key_press(worker, key, was_dark);
	else
		mtxorb_key_release(worker, key);

	if (keys->down)
		queue_delayed_work(worker->wq, &keys->stuck_work, LONGEST_PRESS);
	else
		cancel_delayed_work(&keys->stuck_work);
	return true;
}

static void mtxorb_release_stuck_keys(struct work_struct *work)
{
	struct mtxorb_worker *worker = container_of(work, struct mtxorb_worker,
						    keys.stuck_work.work);
	struct mtxorb_keys *keys = &worker->keys;
	unsigned int key, next = LONGEST_PRESS;

	spin_lock(&worker->link.rx.lock);
	for_each_set_bit(key, &keys->down, MTXORB_KEYS) {
		u32 held = (u32)jiffies - keys->pressed_at[key];

		if (held < LONGEST_PRESS) {
			next = min(next, LONGEST_PRESS - held);
			continue;
		}
		mtxorb_key_release(worker, key);
		mtxorb_refresh(worker);
	}
	if (keys->down)
		mod_delayed_work(worker->wq, &keys->stuck_work, next);
	spin_unlock(&worker->link.rx.lock);
}

void mtxorb_keys_init(struct mtxorb_worker *worker)
{
	unsigned int key;

	for (key = 0; key < MTXORB_KEYS; key++)
		worker->keys.keycodes[MTXORB_FIRST_KEY + key] = KEY_MACRO1 + key;
	INIT_DELAYED_WORK(&worker->keys.stuck_work, mtxorb_release_stuck_keys);

	spin_lock(&worker->link.rx.lock);
	worker->link.rx.take_key = mtxorb_keys_take;
	spin_unlock(&worker->link.rx.lock);
}

/* A page gets its releases now, and the input device when it goes. */
void mtxorb_keys_stop(struct mtxorb_worker *worker)
{
	spin_lock(&worker->link.rx.lock);
	worker->link.rx.take_key = NULL;
	if (worker->keys.page)
		mtxorb_keys_take_back(worker);
	spin_unlock(&worker->link.rx.lock);

	cancel_delayed_work_sync(&worker->keys.stuck_work);
}

/* Releases may have been lost, so no key should count as down. */
void mtxorb_keys_reset(struct mtxorb_worker *worker)
{
	spin_lock(&worker->link.rx.lock);
	mtxorb_keys_release_all(worker);
	spin_unlock(&worker->link.rx.lock);
}

/* A key is also wanted while it could end the backlight's timeout. Needs the worker's lock. */
bool mtxorb_keys_need_polls(struct mtxorb_worker *worker)
{
	return mtxorb_has(worker, MTXORB_ON_I2C) && worker->model.keys && worker->poll.ms &&
	       (worker->poll.listeners || mtxorb_backlight_is_timed(&worker->state));
}

/* What is pressed while nothing can be shown is not meant for a page. Needs the worker's lock. */
void mtxorb_keys_drop_unseen(struct mtxorb_worker *worker)
{
	if (mtxorb_keys_need_polls(worker) && worker->poll.listeners & LISTENER_PAGE)
		mtxorb_settings_send(&worker->state, BIT(MTXORB_SET_CLEAR_KEYS));
}

static void mtxorb_keys_listen(struct mtxorb_worker *worker, u8 listener, bool listen)
{
	bool polled, polls;

	spin_lock_irq(&worker->lock);
	polled = mtxorb_keys_need_polls(worker);
	worker->poll.listeners &= ~listener;
	worker->poll.listeners |= listen ? listener : 0;
	polls = mtxorb_keys_need_polls(worker);

	/* What was pressed while nobody polled is not meant for this reader. */
	if (polls && !polled) {
		mtxorb_settings_send(&worker->state, BIT(MTXORB_SET_CLEAR_KEYS));
		mtxorb_worker_kick(worker, 0);
	}
	spin_unlock_irq(&worker->lock);

	/* Without polls, no release comes. */
	if (polls != polled)
		mtxorb_keys_reset(worker);
}

/* Sets the input device, or NULL. Returns whether the last one has just been given a release. */
bool mtxorb_keys_set_input(struct mtxorb_worker *worker, struct mtxorb_key_reader *input)
{
	struct mtxorb_keys *keys = &worker->keys;
	bool was_down;

	spin_lock(&worker->link.rx.lock);
	was_down = !keys->page && keys->delivered;
	if (was_down)
		mtxorb_keys_take_back(worker);
	keys->input = input;
	spin_unlock(&worker->link.rx.lock);
	return was_down;
}

/* Sets the page that takes the keys, or NULL. The last one is not called after this. */
void mtxorb_keys_set_page(struct mtxorb_worker *worker, struct mtxorb_key_reader *page)
{
	lockdep_assert_held(worker->screen_lock);

	if (page == worker->keys.page)
		return;

	spin_lock(&worker->link.rx.lock);
	mtxorb_keys_take_back(worker);
	worker->keys.page = page;
	spin_unlock(&worker->link.rx.lock);

	mtxorb_keys_listen(worker, LISTENER_PAGE, page);
	if (page)
		mtxorb_wake_backlight(worker);
}

static int mtxorb_sync_request(struct mtxorb_worker *worker, void *context)
{
	return mtxorb_sync_settings(worker);
}

/* For I2C. A key that is pressed after the open has returned is not dropped as an old one. */
void mtxorb_keys_open_input(struct mtxorb_worker *worker, bool open)
{
	mtxorb_keys_listen(worker, LISTENER_INPUT, open);
	if (open)
		mtxorb_request_run(worker, mtxorb_sync_request, NULL, 0, MTXORB_REQUEST_BACKGROUND);
}

unsigned int mtxorb_keys_poll_interval(struct mtxorb_worker *worker)
{
	return READ_ONCE(worker->poll.ms);
}

/* 0 stops the polls. */
void mtxorb_keys_set_poll_interval(struct mtxorb_worker *worker, unsigned int ms)
{
	spin_lock_irq(&worker->lock);
	WRITE_ONCE(worker->poll.ms, ms);
	if (mtxorb_keys_need_polls(worker))
		mtxorb_worker_kick(worker, 0);
	spin_unlock_irq(&worker->lock);
}

void mtxorb_keys_get_codes(struct mtxorb_worker *worker, struct mtxorb_key_codes *codes)
{
	spin_lock(&worker->link.rx.lock);
	*codes = worker->keys.codes;
	spin_unlock(&worker->link.rx.lock);
}

/* Refuses the code of the marker that paces a display: the key would vouch for its buffer. */
int mtxorb_keys_set_codes(struct mtxorb_worker *worker, const struct mtxorb_key_codes *codes)
{
	struct mtxorb_link *link = &worker->link;

	if (link->cmds.window && (memchr(codes->press, link->rx.marker, codes->count) ||
				  memchr(codes->release, link->rx.marker, codes->count)))
		return -EINVAL;

	spin_lock(&link->rx.lock);
	mtxorb_keys_release_all(worker);
	worker->keys.codes = *codes;
	worker->keys.half_tapped = 0;
	spin_unlock(&link->rx.lock);
	return 0;
}

/* Returns the keymap, which the input device may change at any time. */
u16 *mtxorb_keys_keycodes(struct mtxorb_worker *worker)
{
	return worker->keys.keycodes;
}
