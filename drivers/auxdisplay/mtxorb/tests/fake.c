// SPDX-License-Identifier: GPL-2.0
/* Puts a worker on the fake bus, and uses it as the core and the front ends do. */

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
	if (!fake->worker.wq)
		return;

	mtxorb_worker_abort(&fake->worker);
	mtxorb_worker_close(&fake->worker);
}

void mtxorb_fake_exit(struct kunit *test)
{
	struct mtxorb_fake *fake = test->priv;

	if (!fake || !fake->wq)
		return;

	disconnect(fake);
	destroy_workqueue(fake->wq);
}

static void record_key(struct mtxorb_key_handler *handler, u8 code)
{
	struct mtxorb_fake *fake = container_of(handler, struct mtxorb_fake, key_handler);
	size_t len = strlen(fake->keys);

	if (len < sizeof(fake->keys) - 1)
		fake->keys[len] = code;
}

static void record_reset(struct mtxorb_key_handler *handler)
{
	record_key(handler, '!');
}

/* Wires a new display to a new worker. The test may still change it before it attaches. */
struct mtxorb_fake *mtxorb_fake_connect(struct kunit *test, const char *model, u8 version, bool i2c)
{
	const struct mtxorb_model *row = mtxorb_model_by_name(model);
	struct mtxorb_fake *fake = test->priv;

	KUNIT_ASSERT_NOT_NULL(test, row);
	disconnect(fake);
	memset_startat(fake, 0, worker);

	fake->now = ktime_set(1, 0);
	fake->baud = 19200;
	prandom_seed_state(&fake->random, 1);
	mutex_init(&fake->screen_lock);
	mtxorb_link_init(&fake->worker.link, "fake",
			 i2c ? &mtxorb_fake_i2c_ops : &mtxorb_fake_serial_ops, fake);
	mtxorb_fake_use_clock(fake);
	mtxorb_worker_init(&fake->worker, NULL, fake->wq);
	fake->worker.i2c_address = i2c ? FAKE_I2C_ADDRESS : 0;

	fake->display = (struct mtxorb_fake_display){
		.type = row->type, .version = version,
		.columns = row->columns ?: 20, .rows = row->rows ?: 2,
		.baud = fake->baud, .address = FAKE_I2C_ADDRESS, .serial_number = 0xffff,
	};
	mtxorb_fake_power_up(fake);
	return fake;
}

int mtxorb_fake_try_attach(struct mtxorb_fake *fake, const char *name)
{
	struct mtxorb_worker *worker = &fake->worker;
	struct mtxorb_panel panel = { .font = MTXORB_FONT_ASCII };
	int ret;

	fake->match.model = name;
	ret = mtxorb_identify(worker, &fake->match);
	mtxorb_fake_wait(fake, 0);
	if (ret)
		return ret;

	panel.columns = worker->model.columns;
	panel.rows = worker->model.rows;
	panel.autoscroll = mtxorb_has_cmd(worker, MTXORB_CMD_SCROLL_ON);
	mtxorb_screen_init(&fake->screen, &panel);
	mtxorb_worker_start(worker, &fake->screen, &fake->screen_lock);

	fake->key_handler = (struct mtxorb_key_handler){ record_key, record_reset };
	mtxorb_rx_set_key_handler(&worker->link.rx, &fake->key_handler);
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
	return fake;
}

/* Lets the worker finish, and then at least @ms pass. Only then may a test touch the fake. */
void mtxorb_fake_wait(struct mtxorb_fake *fake, unsigned int ms)
{
	ktime_t end;

	flush_delayed_work(&fake->worker.work);
	end = ktime_add_ms(fake->now, ms);
	while (ktime_before(fake->now, end)) {
		/* The work's timer is a real one, and must not fire while time passes here. */
		bool due = cancel_delayed_work_sync(&fake->worker.work);

		mtxorb_fake_run_until(fake, min(end, ktime_add_ms(fake->now, 100 + ms / 50)), NULL);
		if (due)
			queue_delayed_work(fake->wq, &fake->worker.work, 0);
		flush_delayed_work(&fake->worker.work);
	}
}

/* Changes the screen buffer. The worker is not told, so that the test decides when it runs. */
void mtxorb_fake_write(struct mtxorb_fake *fake, const char *text)
{
	struct mtxorb_effects effects = { };

	mutex_lock(&fake->screen_lock);
	mtxorb_escape_feed(&fake->parser, &fake->screen, (const u8 *)text, strlen(text), &effects);
	mutex_unlock(&fake->screen_lock);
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

int mtxorb_fake_flush(struct mtxorb_fake *fake)
{
	int ret = mtxorb_flush(&fake->worker);

	mtxorb_fake_wait(fake, 0);
	return ret;
}

bool mtxorb_fake_shows_screen(struct mtxorb_fake *fake)
{
	unsigned int x, y;

	for (y = 0; y < fake->display.rows; y++)
		for (x = 0; x < fake->display.columns; x++)
			if (fake->display.cells[y][x] != fake->screen.cells[y][x])
				return false;
	return !fake->display.in_command;
}
