// SPDX-License-Identifier: GPL-2.0
/*
 * Gives presses and releases to one reader: the page in front if it takes the keys,
 * or else the input device. A reader that loses the keys first gets the release of
 * each one that it holds. page.c says which presses a page does not get.
 *
 * A display cannot be asked which keys are down, a release can get lost, and after a
 * restart it sends none. So if a key is pressed again without one, or seems to stay
 * down for long, we release it ourselves.
 *
 * Key codes have no checksum, and a fifth of all bytes are one. But noise has the
 * other bytes too, so a press that closely follows one of those counts as noise.
 */

#include <linux/bitops.h>
#include <linux/input.h>
#include <linux/jiffies.h>
#include <linux/string.h>

#include "worker.h"

#define LONGEST_PRESS		(10U * HZ)
#define NOISE_MS		250

/* Somebody has come to look, so the first key after such a pause has all sent again. */
#define PAUSE_MS		5000
/* That waits for the frame which the key causes. */
#define RESEND_DELAY_MS		200
/* A display that has restarted repeats a held key after a second, and so gives itself away. */
#define FIRST_REPEAT_MS		1300
/* A display that a page's key has had to light stays lit so long after the last key. */
#define IN_USE_MS		30000

static struct mtxorb_worker *rx_to_worker(struct mtxorb_rx *rx)
{
	return container_of(rx, struct mtxorb_worker, link.rx);
}

static void mtxorb_key_deliver(struct mtxorb_worker *worker, unsigned int key, bool pressed)
{
	struct mtxorb_keys *keys = &worker->keys;
	struct mtxorb_key_reader *reader = keys->page ? keys->page : keys->input;

	lockdep_assert_held(&worker->link.rx.lock);

	if (!reader || test_bit(key, &keys->delivered) == pressed)
		return;

	/* The keymap may change before the release, which must match its press. */
	if (pressed)
		keys->down_as[key] = READ_ONCE(keys->keycodes[MTXORB_FIRST_KEY + key]);
	__assign_bit(key, &keys->delivered, pressed);
	worker->link.counters.key_events++;
	reader->event(reader, key, keys->down_as[key], pressed);
}

/* Gives the reader the release of each key that it holds. Needs the rx lock. */
void mtxorb_keys_take_back(struct mtxorb_worker *worker)
{
	struct mtxorb_keys *keys = &worker->keys;

	keys->trusted = 0;
	while (keys->delivered)
		mtxorb_key_deliver(worker, __ffs(keys->delivered), false);
}

/* resend.c explains why it must know until when a release is awaited, or 0 if none is. */
static void mtxorb_keys_await_release(struct mtxorb_worker *worker, ktime_t until)
{
	unsigned long flags;

	spin_lock_irqsave(&worker->lock, flags);
	worker->resend.key_mode_time = until;
	if (!until && READ_ONCE(worker->resend_step) == MTXORB_RESEND_KEY_MODE)
		mtxorb_worker_kick(worker, 0);
	spin_unlock_irqrestore(&worker->lock, flags);
}

static void mtxorb_keys_resend_all(struct mtxorb_worker *worker)
{
	unsigned long flags;

	spin_lock_irqsave(&worker->lock, flags);
	mtxorb_request_resend(worker, ktime_add_ms(mtxorb_now(worker), RESEND_DELAY_MS));
	spin_unlock_irqrestore(&worker->lock, flags);
}

static void mtxorb_keys_release_all(struct mtxorb_worker *worker)
{
	mtxorb_keys_take_back(worker);
	worker->keys.down = 0;
	mtxorb_keys_await_release(worker, 0);
}

static void mtxorb_key_release(struct mtxorb_worker *worker, unsigned int key)
{
	__clear_bit(key, &worker->keys.down);
	mtxorb_key_deliver(worker, key, false);
	if (!worker->keys.down)
		mtxorb_keys_await_release(worker, 0);
}

/* Lights the display for a page's key, and returns whether the page could be seen before. */
static bool mtxorb_light_page(struct mtxorb_worker *worker, ktime_t now)
{
	struct mtxorb_state *state = &worker->state;
	unsigned long flags;

	spin_lock_irqsave(&worker->lock, flags);
	/* The end of the next frame, which sends the light first, lets keys through again. */
	if (mtxorb_backlight_is_dark(state)) {
		worker->keys.page_state = MTXORB_PAGE_UNSEEN;
		mtxorb_request_frame(worker);
	}
	mtxorb_backlight_restart_timeout(state, now);
	mtxorb_backlight_flash(state, now, IN_USE_MS);
	if (mtxorb_state_has_dirty(state))
		mtxorb_worker_kick(worker, 0);
	spin_unlock_irqrestore(&worker->lock, flags);

	return worker->keys.page_state == MTXORB_PAGE_SEEN;
}

static void mtxorb_key_press(struct mtxorb_worker *worker, unsigned int key, ktime_t now)
{
	struct mtxorb_keys *keys = &worker->keys;
	bool lacks_release = test_bit(key, &keys->down);

	if (lacks_release)
		mtxorb_keys_release_all(worker);
	if (lacks_release || !ktime_before(now, keys->pause_start))
		mtxorb_keys_resend_all(worker);
	keys->pause_start = ktime_add_ms(now, PAUSE_MS);

	__set_bit(key, &keys->down);
	keys->pressed_at[key] = jiffies;
	mtxorb_keys_await_release(worker, ktime_add_ms(now, FIRST_REPEAT_MS));

	__clear_bit(key, &keys->trusted);
	if (!keys->page) {
		mtxorb_wake_backlight(worker);
		mtxorb_key_deliver(worker, key, true);
	} else if (mtxorb_light_page(worker, now)) {
		__assign_bit(key, &keys->trusted, !lacks_release);
		mtxorb_key_deliver(worker, key, true);
	}

	/* After a restart, the key may be up again before the display is told to report that. */
	if (lacks_release || !mtxorb_key_has_release(&keys->codes, key))
		mtxorb_key_release(worker, key);
}

static bool mtxorb_keys_take(struct mtxorb_rx *rx, u8 byte)
{
	struct mtxorb_worker *worker = rx_to_worker(rx);
	struct mtxorb_keys *keys = &worker->keys;
	ktime_t now = mtxorb_now(worker);
	bool pressed;
	int key;

	/* A page's keys may be a PIN, so other programs do not get their bytes either. */
	if (!keys->page && keys->input && keys->input->raw_byte)
		keys->input->raw_byte(keys->input, byte);

	key = mtxorb_key_decode(worker, byte, &pressed);
	if (key < 0)
		return false;

	if (pressed && !ktime_before(now, keys->noise_end)) {
		mtxorb_key_press(worker, key, now);
	} else if (!pressed && test_bit(key, &keys->down)) {
		mtxorb_wake_backlight(worker);
		mtxorb_key_release(worker, key);
	}

	if (keys->down)
		queue_delayed_work(worker->wq, &keys->stuck_work, LONGEST_PRESS);
	else
		cancel_delayed_work(&keys->stuck_work);
	return true;
}

static bool mtxorb_keys_is_due(struct mtxorb_rx *rx, u8 byte)
{
	return mtxorb_key_release_is_due(&rx_to_worker(rx)->keys, byte);
}

static void mtxorb_keys_noise(struct mtxorb_rx *rx)
{
	struct mtxorb_worker *worker = rx_to_worker(rx);

	worker->keys.noise_end = ktime_add_ms(mtxorb_now(worker), NOISE_MS);
	/* The noise may have begun with the bytes that were taken for keys. */
	worker->keys.trusted = 0;
}

static const struct mtxorb_key_ops mtxorb_key_ops = {
	.take = mtxorb_keys_take,
	.is_due = mtxorb_keys_is_due,
	.noise = mtxorb_keys_noise,
};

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

		__clear_bit(key, &keys->trusted);
		mtxorb_key_release(worker, key);
		mtxorb_keys_resend_all(worker);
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
	worker->link.rx.keys = &mtxorb_key_ops;
	spin_unlock(&worker->link.rx.lock);
}

/* A page gets its releases now, and the input device when it goes. */
void mtxorb_keys_stop(struct mtxorb_worker *worker)
{
	spin_lock(&worker->link.rx.lock);
	worker->link.rx.keys = NULL;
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

/* The glass may show anything until the next frame, which the caller sees to. */
void mtxorb_page_is_hidden(struct mtxorb_worker *worker)
{
	spin_lock(&worker->link.rx.lock);
	worker->keys.page_state = MTXORB_PAGE_UNSEEN;
	worker->keys.trusted = 0;
	spin_unlock(&worker->link.rx.lock);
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

void mtxorb_keys_get_codes(struct mtxorb_worker *worker, struct mtxorb_key_codes *codes)
{
	spin_lock(&worker->link.rx.lock);
	*codes = worker->keys.codes;
	spin_unlock(&worker->link.rx.lock);
}

/* Refuses the answer that paces a graphic display: that key would say that its buffer is empty. */
int mtxorb_keys_set_codes(struct mtxorb_worker *worker, const struct mtxorb_key_codes *codes)
{
	struct mtxorb_link *link = &worker->link;
	u8 answer = link->rx.usual.answer;

	if (link->cmds.window && (memchr(codes->press, answer, codes->count) ||
				  memchr(codes->release, answer, codes->count)))
		return -EINVAL;

	spin_lock(&link->rx.lock);
	mtxorb_keys_release_all(worker);
	worker->keys.codes = *codes;
	worker->keys.half_tapped = 0;
	/* What has just passed for noise may have been these very codes. */
	worker->keys.noise_end = 0;
	spin_unlock(&link->rx.lock);
	return 0;
}

/* Returns the keymap, which the input device may change at any time. */
u16 *mtxorb_keys_keycodes(struct mtxorb_worker *worker)
{
	return worker->keys.keycodes;
}
