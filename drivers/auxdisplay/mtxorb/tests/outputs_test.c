// SPDX-License-Identifier: GPL-2.0
/* Fans that fail safe, and the indicators' colours. */

#include "fake.h"

static void a_fan_that_is_not_written_in_time_goes_to_full_speed(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-24-usb", false);
	const u8 *outputs = fake->display.set.outputs;
	struct mtxorb_worker *worker = fake->worker;
	unsigned int i;

	KUNIT_EXPECT_EQ(test, mtxorb_set(worker, MTXORB_SET_PWM, 0), 0);
	KUNIT_EXPECT_EQ(test, mtxorb_set(worker, MTXORB_SET_PWM + 2, 90), 0);
	KUNIT_EXPECT_EQ(test, mtxorb_set(worker, MTXORB_SET_GPO + 2, false), 0);
	mtxorb_fake_wait(fake, 100000);
	mtxorb_set_fan_watchdog(worker, 10);

	for (i = 0; i < 5; i++) {
		KUNIT_EXPECT_EQ(test, mtxorb_set(worker, MTXORB_SET_PWM + 1, 70), 0);
		mtxorb_fake_wait(fake, 9900);
		KUNIT_EXPECT_EQ(test, outputs[1], i ? 255 : 0);
		KUNIT_EXPECT_EQ(test, outputs[2], 70);
	}
	mtxorb_fake_wait(fake, 200);
	KUNIT_EXPECT_EQ(test, outputs[2], 255);

	/* A GPIO line may drive a relay, and nobody has written the fourth. */
	KUNIT_EXPECT_EQ(test, outputs[3] + outputs[4], 0);

	mtxorb_set_fan_watchdog(worker, 0);
	mtxorb_set_resend_interval(worker, 0);
	mtxorb_fake_wait(fake, 100);
	fake->steps = 0;
	mtxorb_fake_wait(fake, 100000);
	KUNIT_EXPECT_EQ(test, fake->steps, 0);
}

/* Nothing but the watchdog is to help this fan. */
static struct mtxorb_fake *attach_slow_fan(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-24-usb", false);

	mtxorb_set_resend_interval(fake->worker, 0);
	mtxorb_set_fan_watchdog(fake->worker, 30);
	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_PWM, 51), 0);
	mtxorb_fake_wait(fake, 0);
	return fake;
}

static void a_rescue_outlasts_a_lost_byte(struct kunit *test)
{
	unsigned int nth;

	for (nth = 1; nth <= 4; nth++) {
		struct mtxorb_fake *fake = attach_slow_fan(test);

		fake->faults.lose_at = nth;
		mtxorb_fake_wait(fake, 30000 + 11000);
		KUNIT_EXPECT_EQ_MSG(test, fake->display.set.outputs[1], 255, "byte %u", nth);
	}
}

static void a_fan_is_rescued_while_it_is_a_gpio_line_that_was_never_set(struct kunit *test)
{
	struct mtxorb_fake *fake = attach_slow_fan(test);

	KUNIT_EXPECT_EQ(test, mtxorb_request_output(fake->worker, 0, true), 0);
	mtxorb_fake_wait(fake, 31000);
	KUNIT_EXPECT_EQ(test, fake->display.set.outputs[1], 255);
}

static void a_rescue_outlasts_a_cable_that_is_out_and_a_restart(struct kunit *test)
{
	struct mtxorb_fake *fake = attach_slow_fan(test);

	fake->faults.dead = true;
	mtxorb_fake_wait(fake, 60000);
	fake->faults.dead = false;
	mtxorb_fake_wait(fake, 5100);
	KUNIT_EXPECT_EQ(test, fake->display.set.outputs[1], 255);

	mtxorb_fake_power_up(fake);
	mtxorb_fake_wait(fake, 5100);
	KUNIT_EXPECT_EQ(test, fake->display.set.outputs[1], 255);
}

static void a_fan_runs_when_the_driver_leaves_whichever_byte_is_lost(struct kunit *test)
{
	unsigned int nth, suspend;

	for (suspend = 0; suspend < 2; suspend++) {
		for (nth = 0; nth < 20; nth++) {
			struct mtxorb_fake *fake = attach_slow_fan(test);

			fake->faults.lose_at = nth;
			if (suspend)
				mtxorb_worker_suspend(fake->worker);
			else
				mtxorb_worker_close(fake->worker);
			KUNIT_EXPECT_GE_MSG(test, fake->display.set.outputs[1], 254, "%u", nth);
			KUNIT_EXPECT_EQ(test, fake->display.set.outputs[2], 0);
			KUNIT_EXPECT_EQ(test, mtxorb_stranded_fans(fake->worker), 0);
		}
	}
}

static void only_watched_fans_are_stranded_when_the_port_goes(struct kunit *test)
{
	struct mtxorb_fake *fake = attach_slow_fan(test);

	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_PWM + 2, 90), 0);
	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_GPO + 2, false), 0);
	mtxorb_worker_abort(fake->worker);
	mtxorb_worker_close(fake->worker);
	KUNIT_EXPECT_EQ(test, mtxorb_stranded_fans(fake->worker), BIT(0));
	KUNIT_EXPECT_NULL(test, fake->worker->link.ops);
}

static void a_watched_fan_is_left_at_full_speed(struct kunit *test)
{
	unsigned int seconds;

	for (seconds = 0; seconds <= 3600; seconds += 3600) {
		struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-24-usb", false);

		mtxorb_set_fan_watchdog(fake->worker, seconds);
		KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_PWM, 30), 0);
		mtxorb_worker_close(fake->worker);
		KUNIT_EXPECT_EQ(test, fake->display.set.outputs[1], seconds ? 255 : 30);
		KUNIT_EXPECT_EQ(test, fake->display.set.outputs[2], 0);
	}
}

/* Returns the middle indicator's two outputs as two digits, once it is set to @color. */
static unsigned int levels_for(struct mtxorb_fake *fake, unsigned int color)
{
	const u8 *outputs = fake->display.set.outputs;

	mtxorb_set_indicator(fake->worker, 2, color & 1);
	mtxorb_set_indicator(fake->worker, 3, color & 2);
	KUNIT_EXPECT_EQ(fake->test, mtxorb_fake_flush(fake), 0);
	return 10 * !!outputs[3] + !!outputs[4];
}

static void each_color_follows_the_panels_wiring(struct kunit *test)
{
	/* For dark, green, red and yellow */
	static const u8 usual[] = { 11, 1, 10, 0 }, inverted[] = { 0, 1, 10, 11 };
	static const u8 graphic[] = { 11, 10, 1, 0 };
	struct mtxorb_fake *fake;
	unsigned int color;

	for (color = 0; color < 4; color++) {
		const u8 *outputs;

		fake = mtxorb_fake_connect(test, "lk204-7t-1u", FAKE_LATER, false);
		outputs = fake->display.set.outputs;
		KUNIT_ASSERT_EQ(test, mtxorb_fake_try_attach(fake, NULL), 0);
		KUNIT_EXPECT_EQ(test, levels_for(fake, color), usual[color]);
		KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_LEDS_INVERTED, 1), 0);
		KUNIT_EXPECT_EQ(test, 10 * !!outputs[3] + !!outputs[4], inverted[color]);
		KUNIT_EXPECT_EQ(test, levels_for(fake, 3 - color), inverted[3 - color]);
		KUNIT_EXPECT_FALSE(test, mtxorb_is_set(fake->worker, MTXORB_SET_GPO));

		fake = mtxorb_fake_connect(test, "glk19264-7t-1u", FAKE_LATER, false);
		KUNIT_ASSERT_EQ(test, mtxorb_fake_try_attach(fake, NULL), 0);
		KUNIT_EXPECT_EQ(test, levels_for(fake, color), graphic[color]);

		fake = mtxorb_fake_connect(test, "glk19264a-7t-1u", 0x86, false);
		KUNIT_ASSERT_EQ(test, mtxorb_fake_try_attach(fake, NULL), 0);
		levels_for(fake, color);
		KUNIT_EXPECT_EQ(test, fake->display.set.indicators[1], color);
		KUNIT_EXPECT_EQ(test, fake->display.uses[0x56] + fake->display.uses[0x57], 0);
	}
}

static struct kunit_case mtxorb_outputs_cases[] = {
	KUNIT_CASE(a_fan_that_is_not_written_in_time_goes_to_full_speed),
	KUNIT_CASE(a_rescue_outlasts_a_lost_byte),
	KUNIT_CASE(a_fan_is_rescued_while_it_is_a_gpio_line_that_was_never_set),
	KUNIT_CASE(a_rescue_outlasts_a_cable_that_is_out_and_a_restart),
	KUNIT_CASE(a_fan_runs_when_the_driver_leaves_whichever_byte_is_lost),
	KUNIT_CASE(only_watched_fans_are_stranded_when_the_port_goes),
	KUNIT_CASE(a_watched_fan_is_left_at_full_speed),
	KUNIT_CASE(each_color_follows_the_panels_wiring),
	{}
};

static struct kunit_suite mtxorb_outputs_suite = {
	.name = "mtxorb-outputs",
	.init = mtxorb_fake_init,
	.exit = mtxorb_fake_exit,
	.test_cases = mtxorb_outputs_cases,
};

kunit_test_suite(mtxorb_outputs_suite);
