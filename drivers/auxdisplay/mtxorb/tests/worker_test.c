// SPDX-License-Identifier: GPL-2.0
/* The worker on a good line: pacing, priorities, flow control and deadlines. */

#include "fake.h"

#define MINUTE_MS	60000

static void the_port_is_kept_nearly_empty_and_the_line_busy(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lcd4041", false);
	unsigned int sent = fake->port_in;
	ktime_t start = fake->now;

	mtxorb_fake_fill(fake, '0');
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
	KUNIT_EXPECT_TRUE(test, mtxorb_fake_shows_screen(fake));
	KUNIT_EXPECT_LE(test, fake->port_peak, 16);
	/* A byte takes 521 us. */
	KUNIT_EXPECT_LT(test, ktime_us_delta(fake->now, start), (fake->port_in - sent) * 540);
}

static void a_burst_of_writes_makes_one_frame(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-25", false);
	ktime_t start = fake->now;

	mtxorb_fake_write(fake, "a");
	mtxorb_screen_changed(fake->worker);
	mtxorb_fake_wait(fake, 0);
	KUNIT_EXPECT_EQ(test, ktime_us_delta(fake->now, start), 3000);

	mtxorb_fake_wait(fake, 10);
	KUNIT_EXPECT_TRUE(test, mtxorb_fake_shows_screen(fake));

	mtxorb_set_resend_interval(fake->worker, 0);
	fake->steps = 0;
	mtxorb_fake_wait(fake, MINUTE_MS);
	KUNIT_EXPECT_EQ(test, fake->steps, 0);
}

static void switch_output(struct mtxorb_fake *fake)
{
	mtxorb_set_nowait(fake->worker, MTXORB_SET_GPO + 2, true);
	*(unsigned int *)fake->event_data = fake->port_out;
}

/* Counts the bytes that the port got between the position @from and "output on". */
static unsigned int bytes_ahead_of_output(struct mtxorb_fake *fake, unsigned int from)
{
	unsigned int at;

	for (at = from; at + 1 < fake->port_in; at++)
		if (fake->port[at % FAKE_QUEUE_BYTES] == 0xfe &&
		    fake->port[(at + 1) % FAKE_QUEUE_BYTES] == 0x57)
			return at - from;
	return UINT_MAX;
}

static void a_setting_waits_for_at_most_16_bytes_of_a_frame(struct kunit *test)
{
	static const char *const models[] = { "lk402-12", "lk204-25", "vk202-25", "lk162-12" };
	unsigned int i, step, crossed;

	for (i = 0; i < ARRAY_SIZE(models); i++) {
		for (step = 1; ; step++) {
			struct mtxorb_fake *fake = mtxorb_fake_attach(test, models[i], false);

			fake->event = switch_output;
			fake->event_at = step;
			fake->event_data = &crossed;
			mtxorb_fake_fill(fake, '0');
			KUNIT_ASSERT_EQ(test, mtxorb_fake_flush(fake), 0);
			if (fake->steps < step)
				break;

			mtxorb_fake_wait(fake, 100);
			KUNIT_EXPECT_LE_MSG(test, bytes_ahead_of_output(fake, crossed), 16,
					    "%s, step %u", models[i], step);
			KUNIT_EXPECT_TRUE(test, mtxorb_fake_shows_screen(fake));
		}
		KUNIT_EXPECT_GT(test, step, 6);
	}
}

static void blink(struct mtxorb_fake *fake)
{
	mtxorb_set_nowait(fake->worker, MTXORB_SET_BACKLIGHT, fake->steps % 2);
	if (!mtxorb_fake_shows_screen(fake) && fake->steps < 1000)
		fake->event_at++;
}

static void endless_settings_do_not_starve_the_text(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-25", false);

	fake->event = blink;
	fake->event_at = 1;
	mtxorb_fake_fill(fake, '0');
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
	KUNIT_EXPECT_LT(test, fake->steps, 100);
}

static void flow_control_keeps_a_slow_display_from_overflowing(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lcd4041", false);

	fake->faults.byte_us = 2000;
	mtxorb_fake_fill(fake, '0');
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
	KUNIT_EXPECT_GT(test, fake->overflows, 0);

	mtxorb_fake_wait(fake, 1000);
	fake->overflows = 0;
	fake->faults.lost_almost_empty = 1;
	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_FLOW_CONTROL, true), 0);
	mtxorb_fake_fill(fake, '1');
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
	KUNIT_EXPECT_EQ(test, fake->overflows + fake->faults.lost_almost_empty, 0);
	KUNIT_EXPECT_GT(test, fake->worker->link.counters.flow_pauses, 1);

	mtxorb_worker_close(fake->worker);
	KUNIT_EXPECT_FALSE(test, fake->display.set.flow_control);
}

static void a_flash_ends_after_four_seconds(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-25", false);

	KUNIT_EXPECT_EQ(test, mtxorb_set_brightness(fake->worker, 0), 0);
	mtxorb_flash_backlight(fake->worker);
	mtxorb_fake_wait(fake, 3700);
	KUNIT_EXPECT_TRUE(test, fake->display.set.lit);
	mtxorb_fake_wait(fake, 600);
	KUNIT_EXPECT_FALSE(test, fake->display.set.lit);
}

static void a_flash_after_a_timeout_ends_too(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-25", false);

	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_BACKLIGHT_TIMEOUT, 30), 0);
	mtxorb_fake_wait(fake, 31 * MINUTE_MS);
	mtxorb_flash_backlight(fake->worker);
	mtxorb_fake_wait(fake, 3700);
	KUNIT_EXPECT_TRUE(test, fake->display.set.lit);
	mtxorb_fake_wait(fake, 600);
	KUNIT_EXPECT_FALSE(test, fake->display.set.lit);
}

static void a_write_that_is_refused_does_not_leave_a_flash_on(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_connect(test, "adafruit-backpack", 0, false);
	unsigned int level = 1;

	fake->match.columns = 20;
	fake->match.rows = 2;
	KUNIT_ASSERT_EQ(test, mtxorb_fake_try_attach(fake, "adafruit-backpack"), 0);
	while (level <= MTXORB_NVM_BURST)
		KUNIT_EXPECT_EQ(test, mtxorb_set_brightness(fake->worker, level++), 0);

	KUNIT_EXPECT_EQ(test, mtxorb_set_brightness(fake->worker, 0), 0);
	mtxorb_flash_backlight(fake->worker);
	KUNIT_EXPECT_EQ(test, mtxorb_set_brightness(fake->worker, level), -EAGAIN);
	mtxorb_fake_wait(fake, 100);
	KUNIT_EXPECT_TRUE(test, fake->display.set.lit);
	mtxorb_fake_wait(fake, 4000);
	KUNIT_EXPECT_FALSE(test, fake->display.set.lit);
}

static void the_driver_ends_a_timeout_that_a_restart_has_lost(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-25", false);

	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_BACKLIGHT_TIMEOUT, 2), 0);
	KUNIT_EXPECT_EQ(test, fake->display.set.minutes, 2);
	mtxorb_fake_wait(fake, MINUTE_MS);

	mtxorb_fake_power_up(fake);
	mtxorb_refresh(fake->worker);
	mtxorb_fake_wait(fake, MINUTE_MS - 2000);
	KUNIT_EXPECT_TRUE(test, fake->display.set.lit && fake->display.set.minutes == 1);
	mtxorb_fake_wait(fake, 4000);
	KUNIT_EXPECT_FALSE(test, fake->display.set.lit);

	mtxorb_wake_backlight(fake->worker);
	mtxorb_fake_wait(fake, 10);
	KUNIT_EXPECT_TRUE(test, fake->display.set.lit && fake->display.set.minutes == 2);
}

static void the_driver_ends_a_timeout_that_is_too_long_for_the_firmware(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_connect(test, "lk204-25", FAKE_LATER, false);

	KUNIT_ASSERT_EQ(test, mtxorb_fake_try_attach(fake, NULL), 0);
	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_BACKLIGHT_TIMEOUT, 120), 0);
	mtxorb_fake_wait(fake, 29 * MINUTE_MS);
	KUNIT_EXPECT_TRUE(test, fake->display.set.lit && !fake->display.set.minutes);
	mtxorb_fake_wait(fake, 90 * MINUTE_MS);
	KUNIT_EXPECT_TRUE(test, fake->display.set.lit);
	mtxorb_fake_wait(fake, 2 * MINUTE_MS);
	KUNIT_EXPECT_FALSE(test, fake->display.set.lit);
}

static void a_failed_timeout_does_not_end_the_light_later(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-25", true);

	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_BACKLIGHT_TIMEOUT, 60), 0);
	fake->faults.dead = true;
	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_BACKLIGHT_TIMEOUT, 1), -ENXIO);
	mtxorb_fake_wait(fake, 0);
	fake->faults.dead = false;
	mtxorb_fake_wait(fake, 5 * MINUTE_MS);
	KUNIT_EXPECT_TRUE(test, fake->display.set.lit && fake->display.set.minutes >= 55);
}

static void a_color_is_replayed_once_an_hour_and_never_forgotten(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_connect(test, "lk204-25", FAKE_LATER, false);
	const unsigned int *colors_sent = &fake->display.uses[0x82];
	unsigned int i;

	KUNIT_ASSERT_EQ(test, mtxorb_fake_try_attach(fake, NULL), 0);
	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_RED, 200), 0);
	for (i = 0; i < 5; i++) {
		mtxorb_refresh(fake->worker);
		mtxorb_fake_wait(fake, MINUTE_MS);
	}
	KUNIT_EXPECT_EQ(test, *colors_sent, 2);
	mtxorb_fake_wait(fake, 180 * MINUTE_MS);
	KUNIT_EXPECT_EQ(test, *colors_sent, 3);
}

static void a_color_does_not_undo_a_timeout(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_connect(test, "lk204-25", FAKE_LATER, false);
	unsigned int offs;

	KUNIT_ASSERT_EQ(test, mtxorb_fake_try_attach(fake, NULL), 0);
	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_BACKLIGHT_TIMEOUT, 1), 0);
	mtxorb_fake_wait(fake, 2 * MINUTE_MS);
	offs = fake->display.uses[0x46];
	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_RED, 200), 0);
	KUNIT_EXPECT_EQ(test, fake->display.uses[0x46], offs + 1);
}

static void resending_brings_back_what_was_set_and_nothing_else(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk402-12", false);
	struct mtxorb_worker *worker = fake->worker;

	KUNIT_EXPECT_EQ(test, mtxorb_set(worker, MTXORB_SET_PIN_MODE, true), 0);
	KUNIT_EXPECT_EQ(test, mtxorb_set(worker, MTXORB_SET_GPO + 1, true), 0);
	mtxorb_fake_fill(fake, '0');
	mtxorb_set_resend_interval(worker, 10);
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);

	mtxorb_fake_power_up(fake);
	mtxorb_fake_wait(fake, 8000);
	KUNIT_EXPECT_FALSE(test, mtxorb_fake_shows_screen(fake));
	mtxorb_fake_wait(fake, 2000);
	KUNIT_EXPECT_TRUE(test, mtxorb_fake_shows_screen(fake));
	KUNIT_EXPECT_EQ(test, fake->display.set.outputs[2], 255);
	KUNIT_EXPECT_EQ(test, fake->display.uses[0x50] + fake->display.uses[0x56], 0);
	KUNIT_EXPECT_EQ(test, fake->display.memory_writes, 1);

	mtxorb_fake_wait(fake, 30000);
	mtxorb_set_resend_interval(worker, 0);
	mtxorb_fake_wait(fake, 30000);
	KUNIT_EXPECT_EQ(test, worker->link.counters.resends, 4);
	KUNIT_EXPECT_EQ(test, worker->link.counters.setups, 1);
}

static void a_write_goes_out_even_with_the_same_value(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-24-usb", false);

	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_PWM, 255), 0);
	mtxorb_fake_wait(fake, 0);
	mtxorb_fake_power_up(fake);
	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_PWM, 255), 0);
	KUNIT_EXPECT_EQ(test, fake->display.set.outputs[1], 255);
}

static struct kunit_case mtxorb_worker_cases[] = {
	KUNIT_CASE(the_port_is_kept_nearly_empty_and_the_line_busy),
	KUNIT_CASE(a_burst_of_writes_makes_one_frame),
	KUNIT_CASE(a_setting_waits_for_at_most_16_bytes_of_a_frame),
	KUNIT_CASE(endless_settings_do_not_starve_the_text),
	KUNIT_CASE(flow_control_keeps_a_slow_display_from_overflowing),
	KUNIT_CASE(a_flash_ends_after_four_seconds),
	KUNIT_CASE(a_flash_after_a_timeout_ends_too),
	KUNIT_CASE(a_write_that_is_refused_does_not_leave_a_flash_on),
	KUNIT_CASE(the_driver_ends_a_timeout_that_a_restart_has_lost),
	KUNIT_CASE(the_driver_ends_a_timeout_that_is_too_long_for_the_firmware),
	KUNIT_CASE(a_failed_timeout_does_not_end_the_light_later),
	KUNIT_CASE(a_color_is_replayed_once_an_hour_and_never_forgotten),
	KUNIT_CASE(a_color_does_not_undo_a_timeout),
	KUNIT_CASE(resending_brings_back_what_was_set_and_nothing_else),
	KUNIT_CASE(a_write_goes_out_even_with_the_same_value),
	{}
};

static struct kunit_suite mtxorb_worker_suite = {
	.name = "mtxorb-worker",
	.init = mtxorb_fake_init,
	.exit = mtxorb_fake_exit,
	.test_cases = mtxorb_worker_cases,
};

kunit_test_suite(mtxorb_worker_suite);
