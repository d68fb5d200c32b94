// SPDX-License-Identifier: GPL-2.0
/* A bad line: refused bytes, lost bytes, a display that goes away and a port that stalls. */

#include "fake.h"

static void draw(struct mtxorb_fake *fake)
{
	mtxorb_fake_fill(fake, '3');
	KUNIT_EXPECT_EQ(fake->test, mtxorb_set(fake->worker, MTXORB_SET_CONTRAST, 200), 0);
	KUNIT_EXPECT_EQ(fake->test, mtxorb_set(fake->worker, MTXORB_SET_GPO + 2, true), 0);
	mtxorb_refresh(fake->worker);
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

static void poll_often(struct mtxorb_fake *fake)
{
	mtxorb_set_nowait(fake->worker, MTXORB_SET_KEYS_POLLED, true);
	fake->event_at += 50;
}

static void a_frame_gets_through_5_percent_of_naks_within_5_seconds(struct kunit *test)
{
	unsigned int seed, worst = 0;

	for (seed = 0; seed < 100; seed++) {
		struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-25", true);
		ktime_t start = fake->now;

		prandom_seed_state(&fake->random, seed);
		fake->faults.nak_percent = 5;
		fake->faults.nak_loses_previous = seed % 2;
		/* An open keypad interrupts the frame about this often. */
		fake->event = poll_often;
		fake->event_at = 50;
		draw(fake);
		worst = max_t(unsigned int, worst, ktime_ms_delta(fake->now, start));

		/* Only the next transfer can tell that the last byte was lost. */
		fake->faults.nak_percent = 0;
		mtxorb_fake_poll_keys(fake);
		KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
		KUNIT_EXPECT_TRUE_MSG(test, is_drawn(fake), "seed %u", seed);
	}
	kunit_info(test, "%u ms at worst\n", worst);
	KUNIT_EXPECT_LT(test, worst, 5000);
}

struct rival {
	struct mtxorb_request request;
	struct rival *self;
	struct mtxorb_fake *fake;
	enum mtxorb_setting setting;
	unsigned int writes;
	ktime_t last, longest_wait;
};

/* A writer in a tight loop: it is back in the queue before the worker looks again. */
static int write_again(struct mtxorb_worker *worker, void *context)
{
	struct rival *rival = *(struct rival **)context;
	u8 value = rival->writes++ * 37;

	rival->longest_wait = max(rival->longest_wait, rival->fake->now - rival->last);
	if (rival->setting == MTXORB_SET_GPO)
		value %= 2;
	mtxorb_set_nowait(worker, rival->setting, value);
	KUNIT_EXPECT_EQ(rival->fake->test, mtxorb_sync_settings(worker), 0);
	rival->last = rival->fake->now;
	return 0;
}

static void requeue_rivals(struct mtxorb_fake *fake)
{
	struct rival *rival = fake->event_data;
	unsigned int i;

	if (fake->worker->link.counters.frames)
		return;

	spin_lock_irq(&fake->worker->lock);
	for (i = 0; i < 2; i++)
		if (!rival[i].request.node.next || completion_done(&rival[i].request.done))
			mtxorb_request_add(fake->worker, &rival[i].request,
					   &fake->worker->requests);
	spin_unlock_irq(&fake->worker->lock);
	fake->event_at++;
}

static void tight_loops_of_writes_and_a_frame_all_get_through_naks(struct kunit *test)
{
	unsigned int seed, i, worst = 0;

	for (seed = 0; seed < 100; seed++) {
		struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-25", true);
		struct rival rivals[] = { { .setting = MTXORB_SET_GPO },
					  { .setting = MTXORB_SET_CONTRAST } };
		ktime_t start = fake->now;

		for (i = 0; i < ARRAY_SIZE(rivals); i++) {
			rivals[i].self = &rivals[i];
			rivals[i].request = (struct mtxorb_request){ write_again, &rivals[i].self,
								     sizeof(rivals[i].self) };
			rivals[i].fake = fake;
			rivals[i].last = start;
		}
		prandom_seed_state(&fake->random, seed);
		fake->faults.nak_percent = 5;
		fake->faults.nak_loses_previous = seed % 2;
		fake->event = requeue_rivals;
		fake->event_data = rivals;
		fake->event_at = 1;
		mtxorb_fake_fill(fake, '3');
		KUNIT_EXPECT_EQ_MSG(test, mtxorb_fake_flush(fake), 0, "seed %u", seed);
		worst = max_t(unsigned int, worst, ktime_ms_delta(fake->now, start));

		for (i = 0; i < ARRAY_SIZE(rivals); i++) {
			KUNIT_EXPECT_GT(test, rivals[i].writes, 1);
			KUNIT_EXPECT_LT(test, ktime_to_ms(rivals[i].longest_wait), 1500);
		}
		fake->faults.nak_percent = 0;
		mtxorb_fake_poll_keys(fake);
		KUNIT_EXPECT_TRUE_MSG(test, mtxorb_fake_shows_screen(fake), "seed %u", seed);
		KUNIT_EXPECT_EQ(test, fake->display.memory_writes, 0);
	}
	kunit_info(test, "%u ms at worst\n", worst);
	KUNIT_EXPECT_LT(test, worst, 3000);
}

static void endless_warnings_do_not_hold_a_request(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lcd4041", false);
	ktime_t start = fake->now;
	u8 cells[160];

	memset(cells, 'x', sizeof(cells));
	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_FLOW_CONTROL, true), 0);
	mtxorb_fake_wait(fake, 0);
	fake->faults.always_full = true;
	KUNIT_EXPECT_EQ(test, mtxorb_store_screen(fake->worker, cells), 0);
	mtxorb_fake_fill(fake, '0');
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);

	kunit_info(test, "%lld ms with the repaint\n", ktime_ms_delta(fake->now, start));
	KUNIT_EXPECT_LT(test, ktime_ms_delta(fake->now, start), 10000);
	KUNIT_EXPECT_EQ(test, memcmp(fake->display.stored + 1, cells, sizeof(cells)), 0);
}

/* Returns false if a refresh has fewer than @nth bytes. */
static bool lose_byte_of_refresh(struct mtxorb_fake *fake, unsigned int nth, u8 level)
{
	struct mtxorb_fake_display *display = &fake->display;
	const struct mtxorb_fake_settings before = display->set;
	unsigned int changes = display->output_changes;
	unsigned int i;

	fake->faults.lose_at = nth;
	/* The second refresh ends whatever command the loss has begun. */
	for (i = 0; i < 2; i++) {
		mtxorb_refresh(fake->worker);
		KUNIT_ASSERT_EQ(fake->test, mtxorb_fake_flush(fake), 0);
		if (fake->faults.lose_at)
			break;

		/* If the duty itself is lost, the next start byte runs that fan fast meanwhile. */
		if (!i && display->set.outputs[2] == 0xfe)
			changes += 2;
	}
	fake->faults.lose_at = 0;

	KUNIT_ASSERT_TRUE_MSG(fake->test, !display->memory_writes &&
			      display->output_changes == changes &&
			      !memcmp(&display->set, &before, sizeof(before)),
			      "byte %u, level %u", nth, level);
	return i;
}

static void no_lost_byte_of_a_refresh_stores_or_switches(struct kunit *test)
{
	static const u8 levels[] = { 0, 1, 3, 8, '3', '9', '@', 'W', 0x93, 0xc0, 0xc3, 0xfe, 0xff };
	unsigned int i, nth;

	for (i = 0; i < ARRAY_SIZE(levels); i++) {
		struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-24-usb", false);
		const struct mtxorb_change changes[] = {
			{ MTXORB_SET_CONTRAST, levels[i] }, { MTXORB_SET_DEBOUNCE, levels[i] },
			{ MTXORB_SET_LEVEL, max_t(u8, levels[i], 1) },
			{ MTXORB_SET_PWM + 1, levels[i] },
			{ MTXORB_SET_PWM_FREQUENCY, 3 }, { MTXORB_SET_GPO + 4, true },
			{ MTXORB_SET_GPO + 5, false }, { MTXORB_SET_BACKLIGHT, i % 2 },
			{ MTXORB_SET_FLOW_CONTROL, i % 3 == 1 },
		};

		mtxorb_fake_write(fake, "9@W34\n\1\2W");
		KUNIT_ASSERT_EQ(test, mtxorb_set_multiple(fake->worker, changes,
							  ARRAY_SIZE(changes)), 0);
		KUNIT_EXPECT_EQ(test, mtxorb_get(fake->worker, MTXORB_SET_CONTRAST), levels[i]);
		mtxorb_refresh(fake->worker);
		KUNIT_ASSERT_EQ(test, mtxorb_fake_flush(fake), 0);
		KUNIT_EXPECT_LE(test, (u8)(fake->display.set.contrast - levels[i]), 6);
		KUNIT_EXPECT_LE(test, (u8)(fake->display.set.outputs[2] - levels[i]), 4);

		for (nth = 1; lose_byte_of_refresh(fake, nth, levels[i]); nth++)
			;
		KUNIT_EXPECT_GT(test, nth, 50);
	}
}

static void no_level_of_a_trigger_is_an_opcode_that_stores_or_switches(struct kunit *test)
{
	unsigned int level;

	for (level = 1; level <= U8_MAX; level++) {
		struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-24-usb", false);

		/* The fake obeys the pin mode's opcode on every model, but this one lacks it. */
		fake->faults.lose_at = level == 0x25 ? 0 : 2;
		mtxorb_set_nowait(fake->worker, MTXORB_SET_LEVEL, level);
		mtxorb_fake_wait(fake, 100);
		mtxorb_fake_fill(fake, '0');
		mtxorb_fake_flush(fake);
		KUNIT_EXPECT_EQ_MSG(test, fake->display.memory_writes, 0, "level %u", level);
		KUNIT_EXPECT_EQ(test, fake->display.uses[0x56] + fake->display.uses[0x57], 0);
	}
}

static void an_old_level_that_is_sent_after_a_failed_write_is_no_opcode(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-24-usb", false);

	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_CONTRAST, 0x40), 0);
	mtxorb_fake_wait(fake, 0);
	fake->faults.stalled = true;
	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_CONTRAST, 1), -ECOMM);
	mtxorb_fake_wait(fake, 0);

	fake->faults.stalled = false;
	mtxorb_fake_wait(fake, 3000);
	KUNIT_EXPECT_EQ(test, fake->display.set.contrast, 0x41);
}

static void a_dead_display_fails_every_waiter_and_comes_back(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-25", true);
	struct mtxorb_worker *worker = fake->worker;

	draw(fake);
	fake->faults.dead = true;
	mtxorb_fake_fill(fake, 'A');
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), -ENXIO);
	KUNIT_EXPECT_EQ(test, mtxorb_set(worker, MTXORB_SET_CONTRAST, 1), -ENXIO);
	KUNIT_EXPECT_EQ(test, mtxorb_set(worker, MTXORB_SET_GPO, true), -ENXIO);
	mtxorb_fake_wait(fake, 0);

	/* Polling must not undo the back-off. */
	fake->transfers = 0;
	mtxorb_keys_open_input(worker, true);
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
	mtxorb_fake_poll_keys(fake);
	fake->faults.dead = true;
	for (i = 0; i < 2; i++)
		mtxorb_fake_poll_keys(fake);

	mtxorb_fake_power_up(fake);
	fake->display.output_changes = 0;
	fake->faults.dead = false;
	mtxorb_fake_poll_keys(fake);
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
		mtxorb_screen_changed(fake->worker);
		mtxorb_fake_poll_keys(fake);
		KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
		KUNIT_EXPECT_TRUE(test, mtxorb_fake_shows_screen(fake));
	}
	KUNIT_EXPECT_EQ(test, fake->worker->link.counters.setups, 1);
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
	struct mtxorb_worker *worker = fake->worker;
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

		KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_PWM, 100), 0);
		mtxorb_fake_wait(fake, 0);
		before = fake->display.set;
		fake->faults.stalled = true;
		KUNIT_EXPECT_EQ(test, mtxorb_set_multiple(fake->worker, &changes[i], 1), -ECOMM);
		KUNIT_EXPECT_EQ(test, mtxorb_outputs_duty(&fake->worker->state, 0), 100);
		mtxorb_fake_wait(fake, 0);

		fake->faults.stalled = false;
		mtxorb_fake_wait(fake, 3000);
		KUNIT_EXPECT_EQ_MSG(test, memcmp(&fake->display.set, &before, sizeof(before)), 0,
				    "change %u", i);
	}
}

static struct kunit_case mtxorb_link_cases[] = {
	KUNIT_CASE(a_nak_at_any_byte_ends_in_the_right_state),
	KUNIT_CASE(a_frame_gets_through_5_percent_of_naks_within_5_seconds),
	KUNIT_CASE(tight_loops_of_writes_and_a_frame_all_get_through_naks),
	KUNIT_CASE(endless_warnings_do_not_hold_a_request),
	KUNIT_CASE(no_lost_byte_of_a_refresh_stores_or_switches),
	KUNIT_CASE(no_level_of_a_trigger_is_an_opcode_that_stores_or_switches),
	KUNIT_CASE(an_old_level_that_is_sent_after_a_failed_write_is_no_opcode),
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
