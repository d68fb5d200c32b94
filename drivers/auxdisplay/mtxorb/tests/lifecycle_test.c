// SPDX-License-Identifier: GPL-2.0
/* Removal, suspend and a killed caller, at every step of every request. */

#include <linux/sched/signal.h>

#include "fake.h"

static int read_fan(struct mtxorb_worker *worker)
{
	return mtxorb_read_fan(worker, 0);
}

static int transfer(struct mtxorb_worker *worker)
{
	u8 tx[12] = { }, rx;
	const struct mtxorb_w1_transfer transfer = { true, 8 * sizeof(tx), 8, tx, &rx };

	return mtxorb_w1_transfer(worker, &transfer);
}

static int search(struct mtxorb_worker *worker)
{
	struct mtxorb_roms found = { };

	mtxorb_w1_search(worker, &found);
	return found.count ? 0 : -ENODEV;
}

static int poll_keys(struct mtxorb_worker *worker)
{
	mtxorb_keys_open_input(worker, true);
	return mtxorb_flush(worker);
}

static int store_serial_number(struct mtxorb_worker *worker)
{
	return mtxorb_store_serial_number(worker, 0x1234);
}

static int store_items(struct mtxorb_worker *worker)
{
	return mtxorb_store_items(worker, BIT(MTXORB_STORE_CONTRAST) | BIT(MTXORB_STORE_SETTINGS));
}

static int store_screen(struct mtxorb_worker *worker)
{
	u8 cells[40] = { };

	return mtxorb_store_screen(worker, cells);
}

static int store_baud(struct mtxorb_worker *worker)
{
	return mtxorb_store_baud(worker, 9600);
}

static int store_address(struct mtxorb_worker *worker)
{
	return mtxorb_store_i2c_address(worker, 0x30);
}

static int set_output(struct mtxorb_worker *worker)
{
	return mtxorb_set(worker, MTXORB_SET_GPO, true);
}

static int refresh(struct mtxorb_worker *worker)
{
	mtxorb_refresh(worker);
	return mtxorb_flush(worker);
}

/* A flush is no request: a suspend fails its waiter instead of letting it finish. */
static const struct use {
	const char *model;
	int (*call)(struct mtxorb_worker *worker);
	bool i2c;
	bool is_flush;
} uses[] = {
	{ "lk204-24-usb", read_fan }, { "lk204-24-usb", transfer }, { "lk204-24-usb", search },
	{ "lk204-25", poll_keys, true, true }, { "lk402-12", mtxorb_read_serial_number },
	{ "lk402-12", store_serial_number }, { "lk204-24-usb", store_items },
	{ "vk202-25", store_screen }, { "vk202-25", store_screen, true },
	{ "vk202-25", store_baud }, { "vk202-25", store_address },
	{ "vk202-25", set_output }, { "vk202-25", refresh, false, true },
	{ "vk202-25", refresh, true, true },
};

/* Others who wait when the event comes */
struct waiters {
	struct mtxorb_request request, frame;
	unsigned int transfers;
};

static int must_not_run(struct mtxorb_worker *worker, void *context)
{
	return 1;
}

static void add_waiters(struct mtxorb_fake *fake)
{
	struct mtxorb_worker *worker = fake->worker;
	struct waiters *waiters = fake->event_data;

	waiters->request.run = must_not_run;
	waiters->transfers = fake->transfers;
	spin_lock_irq(&worker->lock);
	mtxorb_request_add(worker, &waiters->request, &worker->requests);
	mtxorb_request_add(worker, &waiters->frame, &worker->flushes);
	spin_unlock_irq(&worker->lock);
}

static bool all_got(struct waiters *waiters, int err)
{
	return waiters->request.result == err && waiters->frame.result == err &&
	       completion_done(&waiters->request.done) && completion_done(&waiters->frame.done);
}

static void unplug(struct mtxorb_fake *fake)
{
	add_waiters(fake);
	mtxorb_worker_abort(fake->worker);
}

static void begin_suspend(struct mtxorb_fake *fake)
{
	add_waiters(fake);
	mtxorb_worker_pause(fake->worker);
}

static struct mtxorb_fake *prepare(struct kunit *test, const struct use *use, unsigned int step,
				   void (*event)(struct mtxorb_fake *fake), void *data)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, use->model, use->i2c);

	mtxorb_fake_write(fake, "Some text");
	KUNIT_ASSERT_EQ(test, mtxorb_fake_flush(fake), 0);
	fake->event = event;
	fake->event_at = fake->steps + step;
	fake->event_data = data;
	return fake;
}

/* Returns false if the use was over before @step. */
static bool remove_at(struct kunit *test, const struct use *use, unsigned int step)
{
	struct waiters waiters = { };
	struct mtxorb_fake *fake = prepare(test, use, step, unplug, &waiters);
	int ret = use->call(fake->worker);

	mtxorb_fake_wait(fake, 0);
	if (fake->steps < fake->event_at)
		return false;

	KUNIT_EXPECT_TRUE_MSG(test, ret >= 0 || ret == -ENODEV, "%ps, step %u: %d", use->call, step,
			      ret);
	KUNIT_EXPECT_TRUE(test, all_got(&waiters, -ENODEV));
	KUNIT_EXPECT_EQ(test, use->call(fake->worker), -ENODEV);
	mtxorb_worker_close(fake->worker);
	KUNIT_EXPECT_EQ_MSG(test, fake->transfers, waiters.transfers, "%ps, step %u", use->call,
			    step);
	return true;
}

static bool suspend_at(struct kunit *test, const struct use *use, unsigned int step)
{
	struct waiters waiters = { };
	struct mtxorb_fake *fake = prepare(test, use, step, begin_suspend, &waiters);
	struct mtxorb_worker *worker = fake->worker;
	int ret = use->call(worker);

	mtxorb_fake_wait(fake, 0);
	if (fake->steps < fake->event_at)
		return false;

	KUNIT_EXPECT_TRUE_MSG(test, ret >= 0 || (use->is_flush && ret == -EAGAIN),
			      "%ps, step %u: %d", use->call, step, ret);
	KUNIT_EXPECT_TRUE(test, all_got(&waiters, -EAGAIN));
	mtxorb_worker_suspend(worker);

	/* While suspended, changes are recorded, but the port is left alone. */
	waiters.transfers = fake->transfers;
	KUNIT_EXPECT_LT(test, use->call(worker), 0);
	mtxorb_fake_write(fake, " and more");
	mtxorb_screen_changed(worker);
	mtxorb_set_nowait(worker, MTXORB_SET_BACKLIGHT, false);
	mtxorb_fake_wait(fake, 300);
	KUNIT_EXPECT_EQ(test, fake->transfers, waiters.transfers);
	KUNIT_EXPECT_FALSE(test, fake->display.set.remember || fake->display.in_command);

	mtxorb_fake_power_up(fake);
	mtxorb_worker_resume(worker);
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
	KUNIT_EXPECT_TRUE_MSG(test, mtxorb_fake_shows_screen(fake) && !fake->display.set.lit,
			      "%ps, step %u", use->call, step);
	KUNIT_EXPECT_EQ(test, !!fake->display.set.outputs[1], use->call == set_output && !ret);
	return true;
}

struct caller {
	struct task_struct *task;
	struct completion returned;
};

/* The worker stands still until the caller is back. */
static void kill_caller(struct mtxorb_fake *fake)
{
	struct caller *caller = fake->event_data;

	send_sig(SIGKILL, caller->task, 0);
	KUNIT_EXPECT_TRUE(fake->test, wait_for_completion_timeout(&caller->returned, 20 * HZ));
}

static bool kill_at(struct kunit *test, const struct use *use, unsigned int step)
{
	struct caller caller = { current };
	struct mtxorb_fake *fake = prepare(test, use, step, kill_caller, &caller);
	int ret;

	init_completion(&caller.returned);
	allow_signal(SIGKILL);
	ret = use->call(fake->worker);
	disallow_signal(SIGKILL);
	complete(&caller.returned);

	mtxorb_fake_wait(fake, 0);
	if (fake->steps < fake->event_at)
		return false;

	KUNIT_EXPECT_TRUE_MSG(test, ret >= 0 || ret == -EINTR || use->call == search,
			      "%ps, step %u: %d", use->call, step, ret);
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
	KUNIT_EXPECT_TRUE_MSG(test, mtxorb_fake_shows_screen(fake), "%ps, step %u", use->call,
			      step);
	KUNIT_EXPECT_FALSE(test, fake->display.set.remember || fake->display.in_command);
	KUNIT_EXPECT_EQ(test, !!fake->display.set.outputs[1],
			mtxorb_get(fake->worker, MTXORB_SET_GPO));
	return true;
}

static void at_every_step(struct kunit *test,
			  bool (*try)(struct kunit *test, const struct use *use, unsigned int step))
{
	unsigned int i, step, total = 0;

	for (i = 0; i < ARRAY_SIZE(uses); i++) {
		for (step = 1; try(test, &uses[i], step); step++)
			total++;
		KUNIT_EXPECT_GT(test, step, 1);
	}
	kunit_info(test, "%u steps\n", total);
}

static void removal_at_every_step_of_every_request(struct kunit *test)
{
	at_every_step(test, remove_at);
}

static void suspend_at_every_step_of_every_request(struct kunit *test)
{
	at_every_step(test, suspend_at);
}

static void a_kill_at_every_step_of_every_request(struct kunit *test)
{
	at_every_step(test, kill_at);
}

static void removal_at_every_step_of_attaching(struct kunit *test)
{
	struct mtxorb_fake *fake;
	unsigned int step = 0;
	int ret;

	do {
		struct waiters waiters = { };

		fake = mtxorb_fake_connect(test, "lk204-24-usb", FAKE_EARLY, false);
		fake->event = unplug;
		fake->event_at = ++step;
		fake->event_data = &waiters;
		ret = mtxorb_fake_try_attach(fake, NULL);
		KUNIT_ASSERT_EQ_MSG(test, ret, step <= fake->steps ? -ENODEV : 0, "step %u", step);
		KUNIT_EXPECT_TRUE(test, !ret || fake->transfers == waiters.transfers);
	} while (ret);
}

static void closing_sends_what_is_pending(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-25", false);

	mtxorb_fake_fill(fake, '0');
	mtxorb_worker_close(fake->worker);
	KUNIT_EXPECT_TRUE(test, mtxorb_fake_shows_screen(fake));
	KUNIT_EXPECT_EQ(test, set_output(fake->worker), -ENODEV);
}

static void a_display_that_wakes_late_is_set_up_again(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-25", true);

	mtxorb_fake_fill(fake, '0');
	mtxorb_worker_suspend(fake->worker);
	KUNIT_EXPECT_TRUE(test, mtxorb_fake_shows_screen(fake));

	mtxorb_fake_power_up(fake);
	fake->display.deaf_until = ktime_add_ms(fake->now, 400);
	mtxorb_worker_resume(fake->worker);
	mtxorb_fake_wait(fake, 1000);
	KUNIT_EXPECT_TRUE(test, mtxorb_fake_shows_screen(fake));
}

static void the_backlight_is_off_while_the_machine_sleeps(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-25", false);
	unsigned int minutes;

	for (minutes = 0; minutes < 2; minutes++) {
		mtxorb_set(fake->worker, MTXORB_SET_BACKLIGHT_TIMEOUT, minutes);
		mtxorb_worker_suspend(fake->worker);
		KUNIT_EXPECT_FALSE(test, fake->display.set.lit);
		KUNIT_EXPECT_EQ(test, mtxorb_backlight_brightness(&fake->worker->state), 1);

		mtxorb_worker_resume(fake->worker);
		mtxorb_fake_wait(fake, 1000);
		KUNIT_EXPECT_TRUE(test, fake->display.set.lit);
		KUNIT_EXPECT_EQ(test, fake->display.set.minutes, minutes);
	}
}

static void another_model_after_a_resume_gets_no_command(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-24-usb", false);

	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_PWM, 100), 0);
	mtxorb_worker_suspend(fake->worker);
	mtxorb_fake_power_up(fake);
	fake->display.type = 0x57;
	fake->display.deaf_until = ktime_add_ms(fake->now, 200);
	mtxorb_worker_resume(fake->worker);
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), -ENODEV);
	KUNIT_EXPECT_EQ(test, fake->display.uses[0xc0], 1);
}

static void another_model_is_noticed_although_it_wakes_late(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_connect(test, "lk204-25", FAKE_LATER, true);

	KUNIT_ASSERT_EQ(test, mtxorb_fake_try_attach(fake, "lk204-25"), 0);
	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_GPO, true), 0);
	mtxorb_worker_suspend(fake->worker);
	mtxorb_fake_power_up(fake);
	fake->display.type = 0x57;
	fake->faults.dead = true;
	mtxorb_worker_resume(fake->worker);
	mtxorb_fake_wait(fake, 20000);
	fake->faults.dead = false;
	mtxorb_fake_wait(fake, 20000);
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), -ENODEV);
	KUNIT_EXPECT_EQ(test, fake->display.uses[0x57], 1);
}

static void a_link_that_is_down_during_a_resume_comes_back(struct kunit *test)
{
	static const char *const models[] = { "minimal", "adafruit-backpack", "lk204-25" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(models); i++) {
		struct mtxorb_fake *fake = mtxorb_fake_connect(test, models[i], FAKE_EARLY, false);

		fake->match.columns = fake->display.columns;
		fake->match.rows = fake->display.rows;
		fake->display.set.scroll = false;
		KUNIT_ASSERT_EQ(test, mtxorb_fake_try_attach(fake, models[i]), 0);

		fake->faults.stalled = true;
		mtxorb_fake_fill(fake, '0');
		mtxorb_worker_suspend(fake->worker);
		mtxorb_worker_resume(fake->worker);
		KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), -ECOMM);

		fake->faults.stalled = false;
		mtxorb_fake_wait(fake, 20000);
		KUNIT_EXPECT_TRUE_MSG(test, mtxorb_fake_shows_screen(fake), "%s", models[i]);
	}
}

static struct kunit_case mtxorb_lifecycle_cases[] = {
	KUNIT_CASE(removal_at_every_step_of_every_request),
	KUNIT_CASE(suspend_at_every_step_of_every_request),
	KUNIT_CASE(a_kill_at_every_step_of_every_request),
	KUNIT_CASE(removal_at_every_step_of_attaching),
	KUNIT_CASE(closing_sends_what_is_pending),
	KUNIT_CASE(a_display_that_wakes_late_is_set_up_again),
	KUNIT_CASE(the_backlight_is_off_while_the_machine_sleeps),
	KUNIT_CASE(another_model_after_a_resume_gets_no_command),
	KUNIT_CASE(another_model_is_noticed_although_it_wakes_late),
	KUNIT_CASE(a_link_that_is_down_during_a_resume_comes_back),
	{}
};

static struct kunit_suite mtxorb_lifecycle_suite = {
	.name = "mtxorb-lifecycle",
	.init = mtxorb_fake_init,
	.exit = mtxorb_fake_exit,
	.test_cases = mtxorb_lifecycle_cases,
};

kunit_test_suite(mtxorb_lifecycle_suite);
