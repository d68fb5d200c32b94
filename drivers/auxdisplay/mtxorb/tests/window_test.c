// SPDX-License-Identifier: GPL-2.0
/* The link to a graphic display, which may be slower than the line. */

#include "fake.h"

#define LARGE_BUFFER	0x86

static struct mtxorb_fake *attach(struct kunit *test, const char *model, u8 version, bool i2c)
{
	struct mtxorb_fake *fake = mtxorb_fake_connect(test, model, version, i2c);

	KUNIT_ASSERT_EQ(test, mtxorb_fake_try_attach(fake, i2c ? model : NULL), 0);
	KUNIT_ASSERT_TRUE(test, fake->worker->identity.answered);
	fake->display.memory_writes = 0;
	return fake;
}

static void the_buffer_never_overflows_however_slowly_it_empties(struct kunit *test)
{
	static const unsigned int byte_us[] = { 400, 600, 1000, 3000, 10000 };
	unsigned int i, variant;

	for (variant = 0; variant < 4; variant++) {
		for (i = 0; i < ARRAY_SIZE(byte_us); i++) {
			struct mtxorb_fake *fake = attach(test, "glk24064-25-422",
							  variant & 1 ? LARGE_BUFFER : 0x5b,
							  variant & 2);

			fake->faults.byte_us = byte_us[i];
			mtxorb_fake_fill(fake, '0');
			KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
			KUNIT_EXPECT_GE(test, fake->display.uses[0x64], 8);
			KUNIT_EXPECT_EQ_MSG(test, fake->overflows, 0, "%u, %u us", variant,
					    byte_us[i]);
			KUNIT_EXPECT_EQ(test, fake->worker->link.counters.setups, 1);
			KUNIT_EXPECT_STREQ(test, fake->keys, "");
		}
	}
}

/* Waits until a whole frame has gone out. The errors on the way only say that it is slow. */
static void paint_patiently(struct kunit *test, struct mtxorb_fake *fake, char first)
{
	ktime_t end = ktime_add_ms(fake->now, 3600 * MSEC_PER_SEC);
	int ret;

	mtxorb_fake_fill(fake, first);
	while ((ret = mtxorb_flush(fake->worker)) == -ETIMEDOUT)
		KUNIT_ASSERT_LT_MSG(test, fake->now, end, "%u us", fake->faults.byte_us);
	mtxorb_fake_wait(fake, 0);
	KUNIT_EXPECT_EQ(test, ret, 0);
}

static void a_marker_that_comes_late_brings_no_overflow(struct kunit *test)
{
	static const unsigned int byte_us[] = { 16000, 25000, 50000, 120000, 250000 };
	unsigned int i, variant;
	unsigned long setups;

	for (variant = 0; variant < 6; variant++) {
		for (i = 0; i < ARRAY_SIZE(byte_us); i++) {
			/* The smaller buffer's version is the code of a key. */
			struct mtxorb_fake *fake = attach(test, "glk24064-25-422",
							  variant & 1 ? LARGE_BUFFER : 'W',
							  variant & 2);

			mtxorb_keys_open_input(fake->worker, !(variant & 2));
			if (variant & 4) {
				fake->baud = 115200;
				fake->display.baud = 115200;
				fake->faults.reply_delay_ms = 16;
			}
			fake->faults.byte_us = byte_us[i];
			paint_patiently(test, fake, '0');
			setups = fake->worker->link.counters.setups;
			paint_patiently(test, fake, 'A');
			/* The first frame has shown how slow it is. */
			KUNIT_EXPECT_EQ(test, fake->worker->link.counters.setups, setups);
			KUNIT_EXPECT_GE(test, fake->display.uses[0x64], 16);
			KUNIT_EXPECT_EQ_MSG(test, fake->overflows, 0, "%u, %u us", variant,
					    byte_us[i]);
			KUNIT_EXPECT_STREQ(test, fake->keys, "");
		}
	}
}

static void a_serial_display_may_stand_still_for_minutes(struct kunit *test)
{
	struct mtxorb_fake *fake = attach(test, "glk12232-25", FAKE_LATER, false);

	fake->faults.byte_us = 3 * USEC_PER_SEC;
	mtxorb_fake_fill(fake, '0');
	KUNIT_EXPECT_EQ(test, mtxorb_flush(fake->worker), -ETIMEDOUT);
	mtxorb_fake_wait(fake, 900 * MSEC_PER_SEC);
	KUNIT_EXPECT_EQ(test, fake->overflows, 0);
}

static void a_slow_display_is_padded_at_its_own_pace(struct kunit *test)
{
	unsigned int nth, padded = 0;

	for (nth = 1; nth < 12; nth++) {
		struct mtxorb_fake *fake = attach(test, "glk12232-25", FAKE_LATER, false);

		fake->faults.byte_us = 5000;
		fake->faults.lose_at = nth;
		paint_patiently(test, fake, '0');
		KUNIT_EXPECT_EQ_MSG(test, fake->overflows, 0, "byte %u", nth);
		KUNIT_EXPECT_FALSE(test, fake->display.in_command);
		padded += fake->worker->link.counters.setups > 1;
	}
	KUNIT_EXPECT_GT(test, padded, 0);
}

static void a_display_that_restarts_while_it_is_full_comes_back(struct kunit *test)
{
	struct mtxorb_fake *fake = attach(test, "glk12232-25", FAKE_LATER, false);

	fake->faults.dead = true;
	mtxorb_worker_receive(fake->worker, "\xfe", NULL, 1);
	mtxorb_fake_fill(fake, '0');
	KUNIT_EXPECT_EQ(test, mtxorb_flush(fake->worker), -ETIMEDOUT);

	fake->faults.dead = false;
	mtxorb_fake_power_up(fake);
	mtxorb_fake_wait(fake, 80000);
	KUNIT_EXPECT_TRUE(test, fake->display.set.flow_control);
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
}

static void flow_control_is_on_only_while_a_serial_display_is_attached(struct kunit *test)
{
	unsigned int i2c;

	for (i2c = 0; i2c < 2; i2c++) {
		struct mtxorb_fake *fake = attach(test, "glk12232-25", FAKE_LATER, i2c);

		KUNIT_EXPECT_EQ(test, fake->display.set.flow_control, !i2c);
		/* The manuals want both marks above 0, and the second the larger. */
		if (!i2c) {
			KUNIT_EXPECT_GT(test, fake->display.set.free_bytes, 0);
			KUNIT_EXPECT_GT(test, fake->display.set.left_bytes,
					fake->display.set.free_bytes);
		}
		mtxorb_worker_close(fake->worker);
		KUNIT_EXPECT_FALSE(test, fake->display.set.flow_control);
	}
}

static void the_line_stays_busy_while_a_marker_is_on_its_way(struct kunit *test)
{
	struct mtxorb_fake *fake = attach(test, "glk19264-7t-1u", FAKE_LATER, false);
	unsigned int sent = fake->port_in;
	ktime_t start = fake->now;

	/* A USB adapter holds a reply for so long. */
	fake->faults.reply_delay_ms = 16;
	mtxorb_fake_fill(fake, '0');
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
	KUNIT_EXPECT_LT(test, ktime_us_delta(fake->now, start), (fake->port_in - sent) * 540);

	mtxorb_set_resend_interval(fake->worker, 0);
	mtxorb_fake_wait(fake, 100);
	fake->steps = 0;
	mtxorb_fake_wait(fake, 60000);
	KUNIT_EXPECT_EQ(test, fake->steps, 0);
}

static void a_frame_ends_whichever_byte_is_lost(struct kunit *test)
{
	unsigned int nth, i2c, mended = 0;

	for (i2c = 0; i2c < 2; i2c++) {
		for (nth = 1; nth < 100; nth++) {
			struct mtxorb_fake *fake = attach(test, "glk12232-25", FAKE_LATER, i2c);
			ktime_t start = fake->now;

			fake->faults.lose_at = nth;
			/* With no NAK to explain its silence, it gets a minute to catch up. */
			if (i2c)
				paint_patiently(test, fake, '0');
			else
				mtxorb_fake_fill(fake, '0');
			KUNIT_EXPECT_EQ_MSG(test, mtxorb_fake_flush(fake), 0, "byte %u", nth);
			KUNIT_EXPECT_LT(test, ktime_ms_delta(fake->now, start),
					i2c ? 90000 : 12000);
			KUNIT_EXPECT_FALSE(test, fake->display.in_command);
			KUNIT_EXPECT_EQ(test, fake->display.memory_writes, 0);
			mended += fake->worker->link.counters.setups > 1;
		}
	}
	KUNIT_EXPECT_GT(test, mended, 0);
}

static void a_frame_ends_whichever_byte_is_refused(struct kunit *test)
{
	unsigned int nth;

	for (nth = 2; nth < 400; nth++) {
		struct mtxorb_fake *fake = attach(test, "glk12232-25", FAKE_LATER, true);

		fake->faults.nak_at = nth / 2;
		fake->faults.nak_loses_previous = nth % 2;
		mtxorb_fake_fill(fake, '0');
		KUNIT_EXPECT_EQ_MSG(test, mtxorb_fake_flush(fake), 0, "case %u", nth);
		KUNIT_EXPECT_FALSE(test, fake->display.in_command);
		KUNIT_EXPECT_EQ(test, fake->display.memory_writes, 0);
	}
}

/* Each NAK costs the whole frame, since the padding may be printed anywhere. */
static void a_line_with_many_naks_gives_an_error_and_does_no_harm(struct kunit *test)
{
	struct mtxorb_fake *fake = attach(test, "glk12232-25", FAKE_LATER, true);
	ktime_t start = fake->now;

	fake->faults.nak_percent = 5;
	fake->faults.nak_loses_previous = true;
	mtxorb_fake_fill(fake, '0');
	KUNIT_EXPECT_LT(test, mtxorb_fake_flush(fake), 0);
	KUNIT_EXPECT_LT(test, ktime_ms_delta(fake->now, start), 30000);

	fake->faults.nak_percent = 0;
	mtxorb_fake_wait(fake, 20000);
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
	KUNIT_EXPECT_EQ(test, fake->display.memory_writes + fake->display.output_changes, 0);
}

static void keys_that_are_polled_between_slow_bitmaps_all_come(struct kunit *test)
{
	struct mtxorb_fake *fake = attach(test, "glk12232-25", FAKE_LATER, true);

	mtxorb_keys_open_input(fake->worker, true);
	mtxorb_fake_wait(fake, 0);
	fake->faults.byte_us = 3000;
	mtxorb_fake_tap(fake, 'E');
	mtxorb_fake_tap(fake, 'B');
	mtxorb_fake_fill(fake, '0');
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
	mtxorb_fake_wait(fake, 2000);
	KUNIT_EXPECT_STREQ(test, fake->keys, "EeBb");
}

static void no_key_may_have_the_code_of_the_marker(struct kunit *test)
{
	struct mtxorb_fake *fake = attach(test, "glk19264a-7t-1u", LARGE_BUFFER, false);
	unsigned int code;

	for (code = 1; code < 0xfe; code++) {
		const struct mtxorb_key_codes codes = { 1, { 0xfd }, { code } };

		KUNIT_EXPECT_EQ(test, mtxorb_keys_set_codes(fake->worker, &codes),
				code == fake->display.type ? -EINVAL : 0);
	}
}

static void press_k(struct mtxorb_fake *fake)
{
	mtxorb_fake_send_key(fake, 'K');
}

static void tap_k(struct mtxorb_fake *fake)
{
	mtxorb_fake_tap(fake, 'K');
}

/* This model's type is the release of K, and version 5.7 is the press of W. */
static void a_release_that_equals_the_marker_is_no_marker(struct kunit *test)
{
	unsigned int step;

	for (step = 1; step < 200; step += 3) {
		struct mtxorb_fake *fake = attach(test, "glk24064-25-usb", 'W', false);

		fake->faults.byte_us = 3000;
		fake->event = tap_k;
		fake->event_at = fake->steps + step;
		mtxorb_fake_fill(fake, '0');
		KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
		KUNIT_EXPECT_EQ_MSG(test, fake->overflows, 0, "step %u", step);
		KUNIT_EXPECT_STREQ_MSG(test, fake->keys, "Kk", "step %u", step);
		KUNIT_EXPECT_EQ(test, fake->worker->link.counters.setups, 1);
	}
}

static void a_marker_does_not_release_a_key_that_is_held(struct kunit *test)
{
	struct mtxorb_fake *fake = attach(test, "glk24064-25-usb", 'W', false);

	mtxorb_fake_wait(fake, 100);
	press_k(fake);
	mtxorb_fake_wait(fake, 10);
	mtxorb_fake_fill(fake, '0');
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
	mtxorb_fake_wait(fake, 100);
	KUNIT_EXPECT_STREQ(test, fake->keys, "K");

	mtxorb_fake_send_key(fake, 'k');
	mtxorb_fake_wait(fake, 10);
	KUNIT_EXPECT_STREQ(test, fake->keys, "Kk");
}

static void leaving_a_slow_display_takes_seconds(struct kunit *test)
{
	static const unsigned int byte_us[] = { 10000, 250000, 3000000 };
	unsigned int i, variant;

	for (variant = 0; variant < 4; variant++) {
		for (i = 0; i < ARRAY_SIZE(byte_us); i++) {
			struct mtxorb_fake *fake = attach(test, "glk24064-25", FAKE_LATER,
							  variant & 1);
			ktime_t start = fake->now;

			/* As after a few overdue markers */
			fake->worker->link.window.patience_ms = 96000;
			fake->faults.byte_us = byte_us[i];
			mtxorb_fake_fill(fake, '0');
			if (variant & 2)
				mtxorb_worker_suspend(fake->worker);
			else
				mtxorb_worker_close(fake->worker);

			KUNIT_EXPECT_LT_MSG(test, ktime_ms_delta(fake->now, start), 5000,
					    "%u, %u us", variant, byte_us[i]);
			KUNIT_EXPECT_EQ(test, fake->overflows, 0);
			if (!(variant & 2))
				continue;

			fake->faults.byte_us = 0;
			fake->busy_until = 0;
			fake->reply_out = fake->reply_in;
			mtxorb_worker_resume(fake->worker);
			paint_patiently(test, fake, 'A');
			KUNIT_EXPECT_FALSE(test, fake->display.in_command);
		}
	}
}

static void under_the_name_generic_no_move_can_become_an_upload(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_connect(test, "glk24064-25", FAKE_LATER, false);
	unsigned int nth;

	fake->match.columns = 40;
	fake->match.rows = 4;
	KUNIT_ASSERT_EQ(test, mtxorb_fake_try_attach(fake, "generic"), 0);
	for (nth = 1; nth <= 4; nth++) {
		mtxorb_fake_write(fake, "\f");
		KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
		fake->faults.lose_at = nth;
		mtxorb_fake_write(fake, "\e[Lx35y1;x");
		KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
	}
	KUNIT_EXPECT_EQ(test, fake->display.uses[0x24], 0);
}

static void a_silent_port_that_is_too_slow_for_bitmaps_gets_no_long_padding(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_connect(test, "lk204-25", FAKE_EARLY, false);

	fake->baud = 4800;
	KUNIT_EXPECT_EQ(test, mtxorb_fake_try_attach(fake, NULL), -ETIMEDOUT);
	KUNIT_EXPECT_LT(test, fake->port_in, 200);
}

static void a_half_sent_bitmap_is_ended_at_attach(struct kunit *test)
{
	static const u8 whole_screen[] = { 0xfe, 0x64, 0, 0, 240, 64 };
	unsigned int len, i, i2c;

	for (i2c = 0; i2c < 2; i2c++) {
		const char *name = i2c ? "glk24064-25" : NULL;

		for (len = 1; len <= sizeof(whole_screen); len++) {
			struct mtxorb_fake *fake = mtxorb_fake_connect(test, "glk24064-25",
								       FAKE_LATER, i2c);

			for (i = 0; i < len; i++)
				mtxorb_fake_take(fake, whole_screen[i]);
			KUNIT_EXPECT_EQ(test, mtxorb_fake_try_attach(fake, name), 0);
			KUNIT_EXPECT_EQ_MSG(test, fake->worker->identity.type, 0x15, "%u", len);
			KUNIT_EXPECT_FALSE(test, fake->display.in_command);
		}
	}
}

static void a_display_that_stops_answering_gives_an_error_and_comes_back(struct kunit *test)
{
	struct mtxorb_fake *fake = attach(test, "glk12232-25", FAKE_LATER, false);
	ktime_t start = fake->now;

	fake->faults.dead = true;
	mtxorb_fake_fill(fake, '0');
	KUNIT_EXPECT_EQ(test, mtxorb_flush(fake->worker), -ETIMEDOUT);
	mtxorb_fake_wait(fake, 0);
	KUNIT_EXPECT_LT(test, ktime_ms_delta(fake->now, start), 12000);

	fake->faults.dead = false;
	mtxorb_fake_power_up(fake);
	mtxorb_fake_wait(fake, 5000);
	KUNIT_EXPECT_TRUE(test, fake->display.set.releases);
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
}

static void a_touch_is_no_marker(struct kunit *test)
{
	struct mtxorb_fake *fake = attach(test, "glt12232-sm", FAKE_LATER, false);

	mtxorb_rx_await_answer(&fake->worker->link, fake->display.type, 1);
	mtxorb_worker_receive(fake->worker, "\1\x29\x29\4A\x29\2\051a", NULL, 9);
	KUNIT_EXPECT_FALSE(test, mtxorb_link_is_answered(&fake->worker->link));
	mtxorb_worker_receive(fake->worker, "\x29", NULL, 1);
	KUNIT_EXPECT_TRUE(test, mtxorb_link_is_answered(&fake->worker->link));
	KUNIT_EXPECT_STREQ(test, fake->keys, "");
}

static struct kunit_case mtxorb_window_cases[] = {
	KUNIT_CASE(the_buffer_never_overflows_however_slowly_it_empties),
	KUNIT_CASE(a_marker_that_comes_late_brings_no_overflow),
	KUNIT_CASE(a_serial_display_may_stand_still_for_minutes),
	KUNIT_CASE(a_slow_display_is_padded_at_its_own_pace),
	KUNIT_CASE(a_display_that_restarts_while_it_is_full_comes_back),
	KUNIT_CASE(flow_control_is_on_only_while_a_serial_display_is_attached),
	KUNIT_CASE(the_line_stays_busy_while_a_marker_is_on_its_way),
	KUNIT_CASE(a_frame_ends_whichever_byte_is_lost),
	KUNIT_CASE(a_frame_ends_whichever_byte_is_refused),
	KUNIT_CASE(a_line_with_many_naks_gives_an_error_and_does_no_harm),
	KUNIT_CASE(keys_that_are_polled_between_slow_bitmaps_all_come),
	KUNIT_CASE(no_key_may_have_the_code_of_the_marker),
	KUNIT_CASE(a_release_that_equals_the_marker_is_no_marker),
	KUNIT_CASE(a_marker_does_not_release_a_key_that_is_held),
	KUNIT_CASE(leaving_a_slow_display_takes_seconds),
	KUNIT_CASE(under_the_name_generic_no_move_can_become_an_upload),
	KUNIT_CASE(a_silent_port_that_is_too_slow_for_bitmaps_gets_no_long_padding),
	KUNIT_CASE(a_half_sent_bitmap_is_ended_at_attach),
	KUNIT_CASE(a_display_that_stops_answering_gives_an_error_and_comes_back),
	KUNIT_CASE(a_touch_is_no_marker),
	{}
};

static struct kunit_suite mtxorb_window_suite = {
	.name = "mtxorb-window",
	.init = mtxorb_fake_init,
	.exit = mtxorb_fake_exit,
	.test_cases = mtxorb_window_cases,
};

kunit_test_suite(mtxorb_window_suite);
