// SPDX-License-Identifier: GPL-2.0
/* Puts a worker on the fake bus, and uses it as the core and the front ends do. */

#include <linux/slab.h>
#include <linux/string.h>

#include "fake.h"

int mtxorb_fake_init(struct kunit *test)
{
	struct mtxorb_fake *fake = kunit_kzalloc(test, sizeof(*fake), GFP_KERNEL);

	if (!fake)
		return -ENOMEM;

	fake->test = test;
	fake->wq = alloc_ordered_workqueue("mtxorb-test", 0);
	test->priv = fake;
	return fake->wq ? 0 : -ENOMEM;
}

static void disconnect(struct mtxorb_fake *fake)
{
	if (!fake->worker)
		return;

	mtxorb_worker_abort(fake->worker);
	mtxorb_worker_close(fake->worker);
	kfree(fake->lcd.graphics);
}

void mtxorb_fake_exit(struct kunit *test)
{
	struct mtxorb_fake *fake = test->priv;

	if (!fake || !fake->wq)
		return;

	disconnect(fake);
	destroy_workqueue(fake->wq);
}

static void record_key(struct mtxorb_key_reader *reader, unsigned int key, u16 keycode,
		       bool pressed)
{
	struct mtxorb_fake *fake = container_of(reader, struct mtxorb_fake, input);
	size_t len = strlen(fake->keys);

	if (len < sizeof(fake->keys) - 1)
		fake->keys[len] = (pressed ? 'A' : 'a') + key;
}

/* Wires a new display to a new worker. The test may still change it before it attaches. */
struct mtxorb_fake *mtxorb_fake_connect(struct kunit *test, const char *model, u8 version, bool i2c)
{
	const struct mtxorb_model *row = mtxorb_model_by_name(model);
	struct mtxorb_fake *fake = test->priv;

	KUNIT_ASSERT_NOT_NULL(test, row);
	disconnect(fake);
	memset_startat(fake, 0, lcd);
	fake->worker = &fake->lcd.worker;

	fake->now = ktime_set(1, 0);
	fake->baud = 19200;
	prandom_seed_state(&fake->random, 1);
	mutex_init(&fake->lcd.screen_lock);
	mtxorb_worker_init(fake->worker, NULL, fake->wq, "fake",
			   i2c ? &mtxorb_fake_i2c_ops : &mtxorb_fake_serial_ops, fake);
	mtxorb_keys_set_poll_interval(fake->worker, FAKE_POLL_MS);
	mtxorb_fake_use_clock(fake);

	fake->display = (struct mtxorb_fake_display){
		.type = row->type, .version = version,
		.graphic = !strncmp(model, "gl", 2),
		.columns = row->columns ? row->columns : 20, .rows = row->rows ? row->rows : 2,
		.baud = fake->baud, .address = FAKE_I2C_ADDRESS, .serial_number = 0xffff,
	};
	mtxorb_fake_power_up(fake);
	return fake;
}

int mtxorb_fake_try_attach(struct mtxorb_fake *fake, const char *name)
{
	struct mtxorb_worker *worker = fake->worker;
	int ret;

	fake->match.model = name;
	ret = mtxorb_identify(worker, &fake->match,
			      worker->link.is_i2c ? FAKE_I2C_ADDRESS : 0);
	mtxorb_fake_wait(fake, 0);
	if (ret)
		return ret;

	ret = mtxorb_start_screen(&fake->lcd, "fake", "");
	if (ret)
		return ret;

	fake->lcd.screen.caps.font = MTXORB_FONT_ASCII;

	fake->input.event = record_key;
	mtxorb_keys_set_input(worker, &fake->input);
	return mtxorb_fake_flush(fake);
}

/* An attached display with early firmware, whose counts start from here. */
struct mtxorb_fake *mtxorb_fake_attach(struct kunit *test, const char *model, bool i2c)
{
	struct mtxorb_fake *fake = mtxorb_fake_connect(test, model, FAKE_EARLY, i2c);

	KUNIT_ASSERT_EQ(test, mtxorb_fake_try_attach(fake, model), 0);
	memset(fake->display.uses, 0, sizeof(fake->display.uses));
	fake->display.memory_writes = 0;
	fake->steps = 0;
	/* Attaching paints one frame or two, depending on which CPU is faster. */
	fake->worker->link.counters.frames = 0;
	return fake;
}

/*
 * The work's timer is a real one, so the fake clock stands in for it. Returns whether it was set.
 * On a slow machine it may just have fired, and a work that is being cancelled cannot set it again.
 */
static bool take_over_timer(struct mtxorb_fake *fake)
{
	struct mtxorb_worker *worker = fake->worker;

	return cancel_delayed_work_sync(&worker->work) ||
	       (worker->wake_time != KTIME_MAX && ktime_after(worker->wake_time, fake->now));
}

/* Lets the worker finish, and then at least @ms pass. Only then may a test touch the fake. */
void mtxorb_fake_wait(struct mtxorb_fake *fake, unsigned int ms)
{
	struct mtxorb_worker *worker = fake->worker;
	ktime_t end;

	flush_delayed_work(&worker->work);
	end = ktime_add_ms(fake->now, ms);
	while (ktime_before(fake->now, end)) {
		bool due = take_over_timer(fake);
		ktime_t next = due ? worker->wake_time : KTIME_MAX;

		/* A key or a reply can give the worker something to do. */
		if (fake->reply_in != fake->reply_out && !worker->link.is_i2c)
			next = min(next, ktime_add_ms(fake->now, 5));
		mtxorb_fake_run_until(fake, min(end, next), NULL);
		if (due)
			queue_delayed_work(fake->wq, &worker->work, 0);
		flush_delayed_work(&worker->work);
	}
}

/* Changes the screen buffer. The worker is not told, so that the test decides when it runs. */
void mtxorb_fake_write(struct mtxorb_fake *fake, const char *text)
{
	struct mtxorb_effects effects = { };

	mutex_lock(&fake->lcd.screen_lock);
	mtxorb_escape_feed(&fake->parser, &fake->lcd.screen, (const u8 *)text, strlen(text),
			   &effects);
	mutex_unlock(&fake->lcd.screen_lock);
}

/* Writes every cell, with characters from @first on that differ from their neighbours. */
void mtxorb_fake_fill(struct mtxorb_fake *fake, char first)
{
	unsigned int x, y;

	mtxorb_fake_write(fake, "\f");
	for (y = 0; y < fake->display.rows; y++) {
		if (y)
			mtxorb_fake_write(fake, "\n");
		for (x = 0; x < fake->display.columns; x++) {
			char text[] = { first + (x + 7 * y) % 37, 0 };

			/* A backslash would be shown as a glyph. */
			mtxorb_fake_write(fake, text[0] == '\\' ? "/" : text);
		}
	}
}

/* Has the keypad of a display on I2C polled once, if the link is up. */
void mtxorb_fake_poll_keys(struct mtxorb_fake *fake)
{
	struct mtxorb_worker *worker = fake->worker;

	mtxorb_fake_wait(fake, 0);
	spin_lock_irq(&worker->lock);
	worker->poll.listeners = 1;
	worker->poll.time = 0;
	worker->poll.ms = FAKE_NEVER_MS;
	mtxorb_worker_kick(worker, 0);
	spin_unlock_irq(&worker->lock);
	mtxorb_fake_wait(fake, 0);
}

int mtxorb_fake_flush(struct mtxorb_fake *fake)
{
	int ret = mtxorb_flush(fake->worker);

	mtxorb_fake_wait(fake, 0);
	return ret;
}

bool mtxorb_fake_shows_screen(struct mtxorb_fake *fake)
{
	unsigned int x, y;

	for (y = 0; y < fake->display.rows; y++)
		for (x = 0; x < fake->display.columns; x++)
			if (fake->display.cells[y][x] != fake->lcd.screen.cells[y][x])
				return false;
	return !fake->display.in_command;
}
