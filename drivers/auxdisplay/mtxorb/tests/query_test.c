// SPDX-License-Identifier: GPL-2.0
/* Queries whose replies are lost, late, or mixed with keys. */

#include "fake.h"

static void each_query_gets_its_reply_and_keys_go_on(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-24-usb", false);
	u8 tx = 'M', rx = 0;
	const struct mtxorb_w1_transfer transfer = { true, 8, 8, &tx, &rx };
	struct mtxorb_roms found = { };

	fake->faults.before_reply = "Bb";
	KUNIT_EXPECT_EQ(test, mtxorb_read_fan(fake->worker, 2), 3000);
	KUNIT_EXPECT_EQ(test, mtxorb_w1_transfer(fake->worker, &transfer), 0);
	KUNIT_EXPECT_EQ(test, rx, tx);
	mtxorb_w1_search(fake->worker, &found);
	KUNIT_EXPECT_EQ(test, found.count, 1);
	KUNIT_EXPECT_EQ(test, ((u8 *)found.rom)[7], 'A');
	KUNIT_EXPECT_STREQ(test, fake->keys, "BbBbBb");
}

static void a_late_packet_is_not_taken_for_the_next(struct kunit *test)
{
	unsigned int delay;

	for (delay = 600; delay < 3000; delay += 150) {
		struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-24-usb", false);
		u8 tx = 1, rx = 0;
		const struct mtxorb_w1_transfer transfer = { true, 8, 8, &tx, &rx };
		unsigned int tries = 0;

		fake->faults.reply_delay_ms = delay;
		KUNIT_EXPECT_EQ(test, mtxorb_w1_transfer(fake->worker, &transfer), -ETIMEDOUT);
		fake->faults.reply_delay_ms = 0;

		for (tx = 2; mtxorb_w1_transfer(fake->worker, &transfer); tries++) {
			KUNIT_ASSERT_LT(test, tries, 20);
			mtxorb_fake_wait(fake, 200);
		}
		KUNIT_EXPECT_EQ(test, rx, 2);
	}
}

static void a_fan_is_asked_again_after_a_lost_packet(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-24-usb", false);

	fake->faults.lost_replies = 1;
	KUNIT_EXPECT_EQ(test, mtxorb_read_fan(fake->worker, 0), 1000);
	KUNIT_EXPECT_EQ(test, mtxorb_read_fan(fake->worker, 1), 2000);
	KUNIT_EXPECT_EQ(test, fake->worker->link.counters.reply_timeouts, 1);
}

/* The PK202-24-USB answers with the letter of a key. */
static void a_type_that_looks_like_a_key_is_no_marker(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "pk202-24-usb", false);

	fake->faults.lost_replies = 1;
	KUNIT_EXPECT_EQ(test, mtxorb_read_fan(fake->worker, 0), 1000);
	mtxorb_fake_tap(fake, 'B');
	mtxorb_fake_wait(fake, 10);
	KUNIT_EXPECT_STREQ(test, fake->keys, "Bb");
	KUNIT_EXPECT_EQ(test, fake->display.uses[0x37], 0);
}

static void readers_of_a_silent_display_leave_the_line_to_the_text(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-24-usb", false);
	unsigned int i, blocked_ms = 0;

	fake->faults.silent = true;
	for (i = 0; i < 100; i++) {
		ktime_t start = fake->now;

		KUNIT_EXPECT_EQ(test, mtxorb_read_serial_number(fake->worker), -ETIMEDOUT);
		KUNIT_EXPECT_EQ(test, mtxorb_read_fan(fake->worker, 0), -ETIMEDOUT);
		blocked_ms += ktime_ms_delta(fake->now, start);
		mtxorb_fake_wait(fake, 300);
	}
	KUNIT_EXPECT_LT(test, blocked_ms, 100 * 300 / 3);
}

static void tap_once(struct mtxorb_fake *fake)
{
	mtxorb_fake_tap(fake, 'C');
}

static void a_key_at_any_moment_of_a_serial_number_arrives(struct kunit *test)
{
	struct mtxorb_fake *fake;
	unsigned int step = 0;

	do {
		fake = mtxorb_fake_attach(test, "vk202-25", false);
		fake->display.serial_number = 'A' << 8 | 'a';
		fake->event = tap_once;
		fake->event_at = ++step;
		KUNIT_EXPECT_EQ(test, mtxorb_read_serial_number(fake->worker), 0x4161);
		mtxorb_fake_wait(fake, 100);
		KUNIT_EXPECT_FALSE(test, fake->display.set.polled);
		/* The last poll can fetch only the press. The release then waits in the display. */
		if (step <= fake->steps && !fake->display.nr_keys)
			KUNIT_EXPECT_STREQ_MSG(test, fake->keys, "Cc", "step %u", step);
	} while (step <= fake->steps);

	KUNIT_EXPECT_EQ(test, mtxorb_read_serial_number(fake->worker), 0x4161);
	KUNIT_EXPECT_EQ(test, fake->display.uses[0x35], 2);
}

static void a_late_serial_number_never_becomes_keys(struct kunit *test)
{
	unsigned int delay;

	for (delay = 300; delay < 6000; delay += 170) {
		struct mtxorb_fake *fake = mtxorb_fake_attach(test, "vk202-25", false);
		int ret;

		fake->display.serial_number = 'A' << 8 | 'B';
		fake->faults.reply_delay_ms = delay;
		ret = mtxorb_read_serial_number(fake->worker);
		KUNIT_EXPECT_TRUE_MSG(test, ret == 0x4142 || ret == -ETIMEDOUT || ret == -EPROTO,
				      "%d", ret);
		mtxorb_fake_wait(fake, 0);

		fake->faults.reply_delay_ms = 0;
		mtxorb_fake_wait(fake, 10000);
		mtxorb_fake_tap(fake, 'C');
		mtxorb_fake_wait(fake, 10);
		KUNIT_EXPECT_STREQ_MSG(test, fake->keys, "Cc", "%u ms late", delay);
	}
}

static void keys_are_polled_on_i2c(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-25", true);
	char key;

	mtxorb_fake_tap(fake, 'A');
	mtxorb_keys_open_input(fake->worker, true);
	mtxorb_fake_wait(fake, 0);

	/* The buffer holds ten codes, so the release of F is lost. */
	fake->display.keys[fake->display.nr_keys++] = 'Y';
	for (key = 'B'; key <= 'G'; key++)
		mtxorb_fake_tap(fake, key);
	mtxorb_fake_wait(fake, FAKE_POLL_MS);
	KUNIT_EXPECT_STREQ(test, fake->keys, "YBbCcDdEeFfy");

	mtxorb_keys_open_input(fake->worker, false);
	mtxorb_fake_wait(fake, 1000);
	fake->transfers = 0;
	mtxorb_fake_wait(fake, 10000);
	KUNIT_EXPECT_EQ(test, fake->transfers, 0);
}

static struct kunit_case mtxorb_query_cases[] = {
	KUNIT_CASE(each_query_gets_its_reply_and_keys_go_on),
	KUNIT_CASE(a_late_packet_is_not_taken_for_the_next),
	KUNIT_CASE(a_fan_is_asked_again_after_a_lost_packet),
	KUNIT_CASE(a_type_that_looks_like_a_key_is_no_marker),
	KUNIT_CASE(readers_of_a_silent_display_leave_the_line_to_the_text),
	KUNIT_CASE(a_key_at_any_moment_of_a_serial_number_arrives),
	KUNIT_CASE(a_late_serial_number_never_becomes_keys),
	KUNIT_CASE(keys_are_polled_on_i2c),
	{}
};

static struct kunit_suite mtxorb_query_suite = {
	.name = "mtxorb-query",
	.init = mtxorb_fake_init,
	.exit = mtxorb_fake_exit,
	.test_cases = mtxorb_query_cases,
};

kunit_test_suite(mtxorb_query_suite);
