// SPDX-License-Identifier: GPL-2.0
/* A bad line: refused bytes, lost bytes, a display that goes away and a port that stalls. */

#include "fake.h"

static void draw(struct mtxorb_fake *fake)
{
	mtxorb_fake_fill(fake, '3');
	KUNIT_EXPECT_EQ(fake->test, mtxorb_set(&fake->worker, MTXORB_SET_CONTRAST, 200), 0);
	KUNIT_EXPECT_EQ(fake->test, mtxorb_set(&fake->worker, MTXORB_SET_GPO + 2, true), 0);
	mtxorb_refresh(&fake->worker);
	KUNIT_EXPECT_EQ(fake->test, mtxorb_fake_flush(fake), 0);
}

static bool is_drawn(struct mtxorb_fake *fake)
{
	const struct mtxorb_fake_display *display = &fake->display;

	return mtxorb_fake_shows_screen(fake) && display->set.contrast == 200 &&
	       display->set.outputs[3] && display->output_changes == 1 && display->set.lit &&
	       display->set.releases && !display->set.minutes && !display->memory_writes;
}

static void a_nak_at_any_byte_ends_in_the_right_state(struct kunit *test)
{
	struct mtxorb_fake *fake;
	unsigned int nth, lose;

	for (lose = 0; lose < 2; lose++) {
		nth = lose;
		do {
			fake = mtxorb_fake_attach(test, "lk204-25", true);
			fake->faults.nak_at = ++nth;
			fake->faults.nak_loses_previous = lose;
			draw(fake);
			/* Nothing can tell that the very last byte was lost. */
			if (fake->faults.nak_at)
				break;
			KUNIT_EXPECT_TRUE_MSG(test, is_drawn(fake), "byte %u, lose %u", nth, lose);
		} while (true);
		KUNIT_EXPECT_GT(test, nth, 100);
	}
}

static void a_dead_display_fails_every_waiter_and_comes_back(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-25", true);
	struct mtxorb_worker *worker = &fake->worker;

	draw(fake);
	fake->faults.dead = true;
	mtxorb_fake_fill(fake, 'A');
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), -ENXIO);
	KUNIT_EXPECT_EQ(test, mtxorb_set(worker, MTXORB_SET_CONTRAST, 1), -ENXIO);
	KUNIT_EXPECT_EQ(test, mtxorb_set(worker, MTXORB_SET_GPO, true), -ENXIO);
	mtxorb_fake_wait(fake, 0);

	/* Polling must not undo the back-off. */
	fake->transfers = 0;
	KUNIT_EXPECT_EQ(test, mtxorb_poll_keys(worker, true), -ENXIO);
	mtxorb_fake_wait(fake, 20000);
	KUNIT_EXPECT_LT(test, fake->transfers, 120);

	mtxorb_fake_power_up(fake);
	fake->display.output_changes = 0;
	fake->faults.dead = false;
	mtxorb_fake_wait(fake, 3000);
	KUNIT_EXPECT_TRUE(test, is_drawn(fake));
	KUNIT_EXPECT_FALSE(test, mtxorb_is_set(worker, MTXORB_SET_GPO));
}

static void a_display_that_went_while_idle_is_set_up_again(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-25", true);
	unsigned int i;

	draw(fake);
	KUNIT_EXPECT_EQ(test, mtxorb_poll_keys(&fake->worker, true), 0);
	fake->faults.dead = true;
	for (i = 0; i < 10; i++)
		KUNIT_EXPECT_EQ(test, mtxorb_poll_keys(&fake->worker, true), -ENXIO);

	mtxorb_fake_power_up(fake);
	fake->display.output_changes = 0;
	fake->faults.dead = false;
	KUNIT_EXPECT_EQ(test, mtxorb_poll_keys(&fake->worker, true), 0);
	mtxorb_fake_wait(fake, 0);
	KUNIT_EXPECT_TRUE(test, is_drawn(fake));
}

static void reads_that_always_fail_do_not_stop_the_text(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-25", true);
	unsigned int i;

	fake->faults.reads_fail = true;
	for (i = 0; i < 20; i++) {
		mtxorb_fake_fill(fake, '0' + i);
		mtxorb_screen_changed(&fake->worker);
		KUNIT_EXPECT_EQ(test, mtxorb_poll_keys(&fake->worker, true), -ENXIO);
		KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
		KUNIT_EXPECT_TRUE(test, mtxorb_fake_shows_screen(fake));
	}
	KUNIT_EXPECT_EQ(test, fake->worker.link.counters.setups, 1);
}

static void a_line_too_bad_for_a_frame_gives_an_error(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-25", true);
	ktime_t start = fake->now;

	fake->faults.nak_percent = 40;
	fake->faults.nak_loses_previous = true;
	mtxorb_fake_fill(fake, '0');
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), -ENXIO);
	KUNIT_EXPECT_LT(test, ktime_ms_delta(fake->now, start), 5000);
}

static void a_stuck_port_blocks_nobody_for_good(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-24-usb", false);
	struct mtxorb_worker *worker = &fake->worker;
	ktime_t start;

	draw(fake);
	start = fake->now;
	fake->faults.stalled = true;
	mtxorb_fake_fill(fake, 'A');
	KUNIT_EXPECT_EQ(test, mtxorb_flush(worker), -ECOMM);
	KUNIT_EXPECT_EQ(test, mtxorb_set(worker, MTXORB_SET_GPO + 4, true), -ECOMM);
	KUNIT_EXPECT_EQ(test, mtxorb_store_items(worker, BIT(MTXORB_STORE_CONTRAST)), -ECOMM);
	KUNIT_EXPECT_EQ(test, mtxorb_read_fan(worker, 0), -ECOMM);
	mtxorb_fake_wait(fake, 0);
	KUNIT_EXPECT_LT(test, ktime_ms_delta(fake->now, start), 4 * 2100);

	fake->faults.stalled = false;
	mtxorb_fake_wait(fake, 3000);
	KUNIT_EXPECT_TRUE(test, is_drawn(fake));
}

static void a_write_that_is_stuck_in_the_port_is_undone(struct kunit *test)
{
	static const struct mtxorb_change changes[] = {
		{ MTXORB_SET_CONTRAST, 1 }, { MTXORB_SET_PWM, 0 }, { MTXORB_SET_GPO, false },
		{ MTXORB_SET_GPO + 4, true }, { MTXORB_SET_BACKLIGHT, false },
		{ MTXORB_SET_BACKLIGHT_TIMEOUT, 5 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(changes); i++) {
		struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-24-usb", false);
		struct mtxorb_fake_settings before;

		KUNIT_EXPECT_EQ(test, mtxorb_set(&fake->worker, MTXORB_SET_PWM, 100), 0);
		mtxorb_fake_wait(fake, 0);
		before = fake->display.set;
		fake->faults.stalled = true;
		KUNIT_EXPECT_EQ(test, mtxorb_set_multiple(&fake->worker, &changes[i], 1), -ECOMM);
		KUNIT_EXPECT_EQ(test, mtxorb_outputs_duty(&fake->worker.state, 0), 100);
		mtxorb_fake_wait(fake, 0);

		fake->faults.stalled = false;
		mtxorb_fake_wait(fake, 3000);
		KUNIT_EXPECT_EQ_MSG(test, memcmp(&fake->display.set, &before, sizeof(before)), 0,
				    "change %u", i);
	}
}

static struct kunit_case mtxorb_link_cases[] = {
	KUNIT_CASE(a_nak_at_any_byte_ends_in_the_right_state),
	KUNIT_CASE(a_dead_display_fails_every_waiter_and_comes_back),
	KUNIT_CASE(a_display_that_went_while_idle_is_set_up_again),
	KUNIT_CASE(reads_that_always_fail_do_not_stop_the_text),
	KUNIT_CASE(a_line_too_bad_for_a_frame_gives_an_error),
	KUNIT_CASE(a_stuck_port_blocks_nobody_for_good),
	KUNIT_CASE(a_write_that_is_stuck_in_the_port_is_undone),
	{}
};

static struct kunit_suite mtxorb_link_suite = {
	.name = "mtxorb-link",
	.init = mtxorb_fake_init,
	.exit = mtxorb_fake_exit,
	.test_cases = mtxorb_link_cases,
};

kunit_test_suite(mtxorb_link_suite);
