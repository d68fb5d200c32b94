// SPDX-License-Identifier: GPL-2.0
/* Writing the memory of a display that is deaf while it does so. */

#include "fake.h"

static void every_item_is_stored_with_a_pause_after_it(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-24-usb", false);
	struct mtxorb_worker *worker = fake->worker;
	static const u8 once[] = { 0x91, 0x98, 0xc2, 0xc5 };
	unsigned int i;

	for (i = 0; i < MTXORB_STORE_SETTINGS; i++)
		KUNIT_EXPECT_EQ(test, mtxorb_store_check(worker, i), -ENODATA);

	mtxorb_fake_fill(fake, '0');
	fake->lcd.screen.defined = BIT(3);
	mtxorb_set(worker, MTXORB_SET_CONTRAST, 10);
	mtxorb_set_brightness(worker, 20);
	mtxorb_set(worker, MTXORB_SET_PWM + 1, 30);
	mtxorb_set(worker, MTXORB_SET_GPO + 6, false);
	mtxorb_set(worker, MTXORB_SET_PWM_FREQUENCY, 9);
	for (i = 0; i < MTXORB_NR_STORE_ITEMS; i++)
		KUNIT_ASSERT_EQ(test, mtxorb_store_check(worker, i), 0);

	KUNIT_EXPECT_EQ(test, mtxorb_store_items(worker, BIT(MTXORB_NR_STORE_ITEMS) - 1), 0);
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
	for (i = 0; i < ARRAY_SIZE(once); i++)
		KUNIT_EXPECT_EQ(test, fake->display.uses[once[i]], 1);
	KUNIT_EXPECT_EQ(test, fake->display.uses[0xc3], 2);
	/* Remember goes on and off around the backlight, two cursors, scroll and wrap. */
	KUNIT_EXPECT_EQ(test, fake->display.memory_writes, 4 + 2 + 2 + 5);
	KUNIT_EXPECT_TRUE(test, mtxorb_fake_shows_screen(fake) && fake->display.set.wrap);
	KUNIT_EXPECT_EQ(test, worker->link.counters.memory_writes, 1);
}

static void a_startup_screen_goes_at_the_displays_pace(struct kunit *test)
{
	u8 cells[160];
	unsigned int i, i2c;

	for (i = 0; i < sizeof(cells); i++)
		cells[i] = 'a' + i % 26;

	for (i2c = 0; i2c < 2; i2c++) {
		struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lcd4041", i2c);

		KUNIT_EXPECT_EQ(test, mtxorb_store_screen(fake->worker, cells), 0);
		KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
		KUNIT_EXPECT_EQ(test, memcmp(fake->display.stored + 1, cells, sizeof(cells)), 0);
		KUNIT_EXPECT_TRUE(test, mtxorb_fake_shows_screen(fake));
	}
}

static void a_nak_after_the_pin_mode_does_not_store_it_again(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk402-12", true);

	fake->faults.nak_at = 4;
	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_PIN_MODE, true), 0);
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
	KUNIT_EXPECT_EQ(test, fake->faults.nak_at, 0);
	KUNIT_EXPECT_EQ(test, fake->display.memory_writes, 1);
}

static void stall(struct mtxorb_fake *fake)
{
	fake->faults.stalled = true;
}

static void a_failed_pin_mode_never_stores_the_default(struct kunit *test)
{
	struct mtxorb_fake *fake;
	unsigned int step = 0;
	int ret;

	do {
		fake = mtxorb_fake_attach(test, "lk402-12", false);
		fake->event = stall;
		fake->event_at = fake->steps + ++step;
		ret = mtxorb_set(fake->worker, MTXORB_SET_PIN_MODE, true);
		mtxorb_fake_wait(fake, 0);
		fake->event_at = 0;
		fake->faults.stalled = false;
		mtxorb_fake_wait(fake, 10000);
		KUNIT_EXPECT_TRUE(test, !fake->display.memory_writes || fake->display.stored[1]);
	} while (ret);
	KUNIT_EXPECT_GT(test, step, 1);
}

static void a_nak_never_saves_an_output_as_on(struct kunit *test)
{
	struct mtxorb_fake *fake;
	unsigned int nth;

	for (nth = 1; nth <= 5; nth++) {
		fake = mtxorb_fake_connect(test, "lk204-25", FAKE_LATER, true);
		KUNIT_ASSERT_EQ(test, mtxorb_fake_try_attach(fake, "lk204-25"), 0);
		KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_GPO, false), 0);
		KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
		fake->faults.nak_at = nth;
		fake->faults.nak_loses_previous = nth > 3;
		mtxorb_store_items(fake->worker, BIT(MTXORB_STORE_OUTPUTS));
		KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
		if (fake->display.stored[0] == 0xc3 && fake->display.stored[1] == 1)
			KUNIT_EXPECT_EQ(test, fake->display.stored[2], 0);
	}
	KUNIT_EXPECT_GT(test, fake->display.uses[0xc3], 0);
}

static void the_rate_limit_covers_saves_and_the_pin_mode(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk402-12", false);
	struct mtxorb_worker *worker = fake->worker;
	struct mtxorb_state state = { };
	unsigned int i;

	for (i = 0; i < 10; i++) {
		KUNIT_EXPECT_EQ(test, mtxorb_set(worker, MTXORB_SET_PIN_MODE, true), 0);
		KUNIT_EXPECT_EQ(test, mtxorb_store_items(worker, BIT(MTXORB_STORE_CONTRAST)), 0);
	}
	KUNIT_EXPECT_EQ(test, mtxorb_set(worker, MTXORB_SET_PIN_MODE, false), -EAGAIN);
	KUNIT_EXPECT_EQ(test, mtxorb_store_i2c_address(worker, 0x30), -EAGAIN);
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
	KUNIT_EXPECT_EQ(test, fake->display.memory_writes, 20);
	KUNIT_EXPECT_TRUE(test, mtxorb_get(worker, MTXORB_SET_PIN_MODE));

	/* Other users cannot use up root's allowance. */
	for (i = 0; i < 30; i++)
		KUNIT_EXPECT_EQ(test, !mtxorb_nvm_ratelimit(&state, false, 100), i < 20);
	for (i = 0; i < 20; i++)
		KUNIT_EXPECT_EQ(test, mtxorb_nvm_ratelimit(&state, true, 100), 0);
	KUNIT_EXPECT_EQ(test, mtxorb_nvm_ratelimit(&state, true, 700), 3000);
	KUNIT_EXPECT_EQ(test, mtxorb_nvm_ratelimit(&state, true, 3700), 0);
	KUNIT_EXPECT_EQ(test, mtxorb_nvm_ratelimit(&state, true, 3700), 3600);
}

static void the_serial_number_is_stored_once(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk402-12", false);

	KUNIT_EXPECT_EQ(test, mtxorb_read_serial_number(fake->worker), 0xffff);
	KUNIT_EXPECT_EQ(test, mtxorb_store_serial_number(fake->worker, 0x232a), 0);
	KUNIT_EXPECT_EQ(test, mtxorb_store_serial_number(fake->worker, 1), -EEXIST);
	KUNIT_EXPECT_EQ(test, mtxorb_read_serial_number(fake->worker), 0x232a);
}

static void the_port_follows_the_baud_rate_only_if_the_display_does(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk402-12", false);

	KUNIT_EXPECT_EQ(test, mtxorb_store_baud(fake->worker, 1200), -EINVAL);
	KUNIT_EXPECT_EQ(test, mtxorb_store_baud(fake->worker, 9600), 0);
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
	KUNIT_EXPECT_TRUE(test, fake->baud == 9600 && !fake->garbled);
	KUNIT_EXPECT_EQ(test, fake->display.memory_writes, 1);

	fake->faults.jumper = true;
	KUNIT_EXPECT_EQ(test, mtxorb_store_baud(fake->worker, 19200), -EIO);
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
	KUNIT_EXPECT_TRUE(test, fake->baud == 9600 && mtxorb_fake_shows_screen(fake));
}

static void recover_from_stall(struct mtxorb_fake *fake, unsigned int step)
{
	mtxorb_fake_wait(fake, 5000);
	fake->faults.stalled = false;
	mtxorb_fake_wait(fake, 5000);
	KUNIT_EXPECT_TRUE_MSG(fake->test, mtxorb_fake_shows_screen(fake), "step %u", step);
}

static void a_stall_at_any_step_leaves_both_ends_at_one_rate(struct kunit *test)
{
	struct mtxorb_fake *fake;
	unsigned int step = 0;

	do {
		fake = mtxorb_fake_attach(test, "lk402-12", false);
		fake->event = stall;
		fake->event_at = ++step;
		mtxorb_store_baud(fake->worker, 9600);
		recover_from_stall(fake, step);
		KUNIT_EXPECT_EQ_MSG(test, fake->baud, fake->display.baud, "step %u", step);
		KUNIT_EXPECT_LE(test, fake->display.memory_writes, 1);
	} while (step <= fake->steps);
}

static void a_stall_at_any_step_leaves_remember_off(struct kunit *test)
{
	struct mtxorb_fake *fake;
	unsigned int step = 0;

	do {
		fake = mtxorb_fake_attach(test, "lk204-24-usb", false);
		fake->event = stall;
		fake->event_at = ++step;
		mtxorb_store_items(fake->worker, BIT(MTXORB_STORE_SETTINGS));
		recover_from_stall(fake, step);
		KUNIT_EXPECT_FALSE_MSG(test, fake->display.set.remember, "step %u", step);
		KUNIT_EXPECT_LE(test, fake->display.memory_writes, 8);
	} while (step <= fake->steps);
}

static void a_nak_never_stores_a_wrong_address(struct kunit *test)
{
	unsigned int nth, lose;

	for (lose = 0; lose < 2; lose++) {
		for (nth = 1 + lose; nth <= 3; nth++) {
			struct mtxorb_fake *fake = mtxorb_fake_attach(test, "vk202-25", true);

			fake->faults.nak_at = nth;
			fake->faults.nak_loses_previous = lose;
			KUNIT_EXPECT_EQ(test, mtxorb_store_i2c_address(fake->worker, 0x20),
					-ENXIO);
			KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
			KUNIT_EXPECT_EQ(test, fake->display.address, FAKE_I2C_ADDRESS);
			KUNIT_EXPECT_EQ(test, fake->display.memory_writes,
					fake->display.uses[0x33]);
			KUNIT_EXPECT_TRUE(test, mtxorb_fake_shows_screen(fake));

			KUNIT_EXPECT_EQ(test, mtxorb_store_i2c_address(fake->worker, 0x20), 0);
			KUNIT_EXPECT_EQ(test, fake->display.address, 0x20);
			KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), -ENODEV);
		}
	}
}

static struct kunit_case mtxorb_store_cases[] = {
	KUNIT_CASE(every_item_is_stored_with_a_pause_after_it),
	KUNIT_CASE(a_startup_screen_goes_at_the_displays_pace),
	KUNIT_CASE(a_nak_after_the_pin_mode_does_not_store_it_again),
	KUNIT_CASE(a_failed_pin_mode_never_stores_the_default),
	KUNIT_CASE(a_nak_never_saves_an_output_as_on),
	KUNIT_CASE(the_rate_limit_covers_saves_and_the_pin_mode),
	KUNIT_CASE(the_serial_number_is_stored_once),
	KUNIT_CASE(the_port_follows_the_baud_rate_only_if_the_display_does),
	KUNIT_CASE(a_stall_at_any_step_leaves_both_ends_at_one_rate),
	KUNIT_CASE(a_stall_at_any_step_leaves_remember_off),
	KUNIT_CASE(a_nak_never_stores_a_wrong_address),
	{}
};

static struct kunit_suite mtxorb_store_suite = {
	.name = "mtxorb-store",
	.init = mtxorb_fake_init,
	.exit = mtxorb_fake_exit,
	.test_cases = mtxorb_store_cases,
};

kunit_test_suite(mtxorb_store_suite);
