// SPDX-License-Identifier: GPL-2.0
/* Finding the model, whatever an earlier program has left behind. */

#include "fake.h"

static void every_model_is_known_by_its_type(struct kunit *test)
{
	const struct mtxorb_model *row;
	unsigned int i;

	for (i = 0; (row = mtxorb_model_at(i)); i++) {
		bool later = i % 2 || row->family != MTXORB_FAMILY_EARLY;
		u8 version = max_t(u8, row->since, later ? FAKE_LATER : FAKE_EARLY);
		struct mtxorb_fake *fake;

		if (!row->type || !row->columns)
			continue;

		fake = mtxorb_fake_connect(test, row->name, version, false);
		KUNIT_ASSERT_EQ_MSG(test, mtxorb_fake_try_attach(fake, NULL), 0, "%s", row->name);
		KUNIT_EXPECT_STREQ(test, fake->worker->model.name, row->name);
		mtxorb_fake_fill(fake, '0');
		KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
		KUNIT_EXPECT_TRUE_MSG(test, fake->display.graphic ? fake->display.uses[0x64] :
				      mtxorb_fake_shows_screen(fake), "%s", row->name);
		KUNIT_EXPECT_EQ(test, fake->display.memory_writes, fake->display.uses[0x93]);
		KUNIT_EXPECT_LE(test, fake->display.memory_writes, 1);
	}
}

static void the_answer_is_found_amid_faults(struct kunit *test)
{
	static const struct mtxorb_fake_faults faults[] = {
		{ .lost_replies = 1 }, { .reply_delay_ms = 350 }, { .before_reply = "K" },
		{ .before_reply = "\xfe\xff" }, { .before_reply = "Kk\xff" }, { .lose_at = 11 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(faults); i++) {
		struct mtxorb_fake *fake = mtxorb_fake_connect(test, "lk402-12", FAKE_EARLY, false);

		fake->faults = faults[i];
		KUNIT_EXPECT_EQ_MSG(test, mtxorb_fake_try_attach(fake, NULL), 0, "fault %u", i);
		KUNIT_EXPECT_EQ(test, fake->match.identity.type, 0x33);
		KUNIT_EXPECT_EQ(test, fake->match.identity.version, FAKE_EARLY);
	}
}

/* Puts random bytes on the line at each step of the worker, up to the time in @event_data. */
static void make_noise(struct mtxorb_fake *fake)
{
	const ktime_t *end = fake->event_data;
	u8 noise[4];

	if (ktime_after(fake->now, *end))
		return;

	prandom_bytes_state(&fake->random, noise, sizeof(noise));
	mtxorb_fake_transmit(fake, noise, sizeof(noise), 0);
	fake->event_at++;
}

static void noise_while_attaching_costs_no_feature(struct kunit *test)
{
	unsigned int seed;

	for (seed = 0; seed < 60; seed++) {
		struct mtxorb_fake *fake = mtxorb_fake_connect(test, "lk204-24-usb", FAKE_EARLY,
							       false);
		ktime_t end = ktime_add_ms(fake->now, 200 * seed);

		prandom_seed_state(&fake->random, seed);
		fake->event = make_noise;
		fake->event_data = &end;
		fake->event_at = 1;
		KUNIT_ASSERT_EQ(test, mtxorb_fake_try_attach(fake, "lk204-24-usb"), 0);
		KUNIT_EXPECT_EQ_MSG(test, fake->worker->identity.version, FAKE_EARLY, "%u", seed);
		KUNIT_EXPECT_EQ(test, fake->worker->model.fans, 4);
		fake->event_at = 0;
	}
}

static void a_version_may_look_like_other_bytes(struct kunit *test)
{
	static const u8 versions[] = { '#', 'B', 'q', 0xff };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(versions); i++) {
		struct mtxorb_fake *fake = mtxorb_fake_connect(test, "lk204-24-usb", versions[i],
							       false);

		KUNIT_EXPECT_EQ(test, mtxorb_fake_try_attach(fake, NULL), 0);
		KUNIT_EXPECT_EQ(test, fake->match.identity.version, versions[i]);
	}
}

static s64 attach_ms(struct kunit *test, u8 version, struct mtxorb_fake_faults faults)
{
	struct mtxorb_fake *fake = mtxorb_fake_connect(test, "lk204-24-usb", version, false);
	ktime_t start = fake->now;

	fake->faults = faults;
	KUNIT_EXPECT_EQ(test, mtxorb_fake_try_attach(fake, NULL), 0);
	KUNIT_EXPECT_EQ(test, fake->match.identity.version, version);
	return ktime_ms_delta(fake->now, start);
}

static void a_prompt_version_that_looks_like_a_key_costs_little_time(struct kunit *test)
{
	const struct mtxorb_fake_faults none = { };

	KUNIT_EXPECT_LT(test, attach_ms(test, 'B', none) - attach_ms(test, FAKE_EARLY, none), 100);
	attach_ms(test, 'B', (struct mtxorb_fake_faults){ .reply_delay_ms = 100 });
}

/* Sends one key, some way ahead of the reply to whichever question is open. */
static void press_a_key(struct mtxorb_fake *fake)
{
	mtxorb_fake_transmit(fake, "K", 1, 0);
}

static void a_key_is_not_taken_for_a_slow_reply(struct kunit *test)
{
	unsigned int step;

	for (step = 1; step < 30; step++) {
		struct mtxorb_fake *fake = mtxorb_fake_connect(test, "lk402-12", FAKE_EARLY, false);

		fake->faults.reply_delay_ms = 100;
		fake->event = press_a_key;
		fake->event_at = step;
		KUNIT_EXPECT_EQ_MSG(test, mtxorb_fake_try_attach(fake, NULL), 0, "step %u", step);
		KUNIT_EXPECT_EQ(test, fake->match.identity.type, 0x33);
		KUNIT_EXPECT_EQ(test, fake->match.identity.version, FAKE_EARLY);
		fake->event_at = 0;
	}
}

static void a_silent_display_needs_its_name(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_connect(test, "lk402-12", FAKE_EARLY, false);
	ktime_t start = fake->now;

	fake->faults.silent = true;
	KUNIT_EXPECT_EQ(test, mtxorb_fake_try_attach(fake, NULL), -ETIMEDOUT);
	KUNIT_EXPECT_LT(test, ktime_ms_delta(fake->now, start), 7000);

	fake->match.must_answer = true;
	KUNIT_EXPECT_EQ(test, mtxorb_fake_try_attach(fake, "lk402-12"), -ETIMEDOUT);

	fake->match.must_answer = false;
	KUNIT_EXPECT_EQ(test, mtxorb_fake_try_attach(fake, "lk402-12"), 0);
	KUNIT_EXPECT_FALSE(test, mtxorb_has_cmd(fake->worker, MTXORB_CMD_SAVE_BAUD));
}

static void a_wrong_name_or_type_is_refused(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_connect(test, "vk202-25", FAKE_EARLY, false);

	KUNIT_EXPECT_EQ(test, mtxorb_fake_try_attach(fake, "lk999"), -ENOENT);
	KUNIT_EXPECT_EQ(test, fake->transfers, 0);
	KUNIT_EXPECT_EQ(test, mtxorb_fake_try_attach(fake, "lcd4041"), -EMEDIUMTYPE);
	KUNIT_EXPECT_STREQ(test, fake->match.found, "vk202-25");

	fake->display.type = 0x13;
	KUNIT_EXPECT_EQ(test, mtxorb_fake_try_attach(fake, NULL), -EPROTONOSUPPORT);
}

static void a_stuck_port_is_an_error(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_connect(test, "vk202-25", FAKE_EARLY, false);

	fake->faults.stalled = true;
	KUNIT_EXPECT_EQ(test, mtxorb_fake_try_attach(fake, "vk202-25"), -ECOMM);
}

static void a_half_sent_command_does_no_harm(struct kunit *test)
{
	static const char *const left[] = {
		"\xfe", "\xfe\x47", "\xfe\x4e", "\xfe\x7c\x01", "\xfe\x57", "\xfe\xc8\x01\x01\xff",
	};
	unsigned int i;
	const char *byte;

	for (i = 0; i < ARRAY_SIZE(left); i++) {
		struct mtxorb_fake *fake = mtxorb_fake_connect(test, "lk402-12", FAKE_EARLY, false);

		for (byte = left[i]; *byte; byte++)
			mtxorb_fake_take(fake, *byte);
		KUNIT_EXPECT_EQ_MSG(test, mtxorb_fake_try_attach(fake, NULL), 0, "case %u", i);
		KUNIT_EXPECT_TRUE(test, mtxorb_fake_shows_screen(fake));
		KUNIT_EXPECT_EQ(test, fake->display.memory_writes, 0);
		KUNIT_EXPECT_EQ(test, fake->display.output_changes, 0);
	}
}

static void a_half_sent_startup_screen_is_ended(struct kunit *test)
{
	unsigned int i2c;

	for (i2c = 0; i2c < 2; i2c++) {
		struct mtxorb_fake *fake = mtxorb_fake_connect(test, "lcd4041", FAKE_EARLY, i2c);

		mtxorb_fake_take(fake, 0xfe);
		mtxorb_fake_take(fake, 0x40);
		KUNIT_EXPECT_EQ(test, mtxorb_fake_try_attach(fake, "lcd4041"), 0);
		KUNIT_EXPECT_TRUE(test, mtxorb_fake_shows_screen(fake));
		KUNIT_EXPECT_EQ(test, fake->display.memory_writes - fake->display.uses[0x93], 1);
	}
}

static void remember_goes_off_first_and_only_once(struct kunit *test)
{
	static const char *const models[] = {
		"lk204-24-usb", "vk202-25", "lk202-25", "lk162-12", "vk162-12", "pk202-25",
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(models); i++) {
		struct mtxorb_fake *fake = mtxorb_fake_connect(test, models[i], FAKE_EARLY, false);

		fake->display.set.remember = true;
		KUNIT_ASSERT_EQ(test, mtxorb_fake_try_attach(fake, NULL), 0);
		KUNIT_EXPECT_TRUE(test, fake->display.set.releases && !fake->display.set.remember);

		mtxorb_refresh(fake->worker);
		KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
		KUNIT_EXPECT_EQ(test, fake->display.memory_writes, 1);
	}
}

static void no_lost_byte_turns_remember_on(struct kunit *test)
{
	unsigned int nth;

	for (nth = 1; nth < 60; nth++) {
		struct mtxorb_fake *fake = mtxorb_fake_connect(test, "lk204-24-usb", FAKE_EARLY,
							       false);

		fake->faults.lose_at = nth;
		KUNIT_ASSERT_EQ(test, mtxorb_fake_try_attach(fake, NULL), 0);
		KUNIT_EXPECT_FALSE_MSG(test, fake->display.set.remember, "byte %u", nth);
	}
}

static void a_model_without_a_size_asks_for_one(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_connect(test, "mou", FAKE_LATER, false);

	fake->display.type = 0x53;
	KUNIT_EXPECT_EQ(test, mtxorb_fake_try_attach(fake, NULL), -EINVAL);
	KUNIT_EXPECT_STREQ(test, fake->match.found, "mou");

	fake->match.columns = 20;
	fake->match.rows = 2;
	KUNIT_EXPECT_EQ(test, mtxorb_fake_try_attach(fake, "x-board"), 0);
	KUNIT_EXPECT_TRUE(test, mtxorb_fake_shows_screen(fake));
}

static void later_firmware_is_found_on_i2c_also_through_naks(struct kunit *test)
{
	unsigned int seed;

	for (seed = 0; seed < 40; seed++) {
		struct mtxorb_fake *fake = mtxorb_fake_connect(test, "lk204-25", FAKE_LATER, true);

		prandom_seed_state(&fake->random, seed);
		fake->display.set.remember = true;
		fake->faults.nak_percent = seed ? 5 : 0;
		KUNIT_ASSERT_EQ(test, mtxorb_fake_try_attach(fake, "lk204-25"), 0);
		KUNIT_EXPECT_EQ_MSG(test, fake->worker->identity.version, FAKE_LATER, "%u", seed);
		KUNIT_EXPECT_EQ(test, fake->display.memory_writes, fake->display.uses[0x93]);

		fake->faults.nak_percent = 0;
		fake->nak_next = false;
		mtxorb_fake_tap(fake, 'D');
		mtxorb_fake_poll_keys(fake);
		KUNIT_EXPECT_STREQ(test, fake->keys, "Dd");

		mtxorb_worker_close(fake->worker);
		KUNIT_EXPECT_FALSE(test, fake->display.set.replies_on_i2c);
	}
}

static void keys_of_early_firmware_are_no_answer_on_i2c(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_connect(test, "vk202-25", FAKE_EARLY, true);

	fake->display.set.polled = true;
	while (fake->display.nr_keys < sizeof(fake->display.keys))
		mtxorb_fake_tap(fake, 'W');
	KUNIT_EXPECT_EQ(test, mtxorb_fake_try_attach(fake, "vk202-25"), 0);
	KUNIT_EXPECT_FALSE(test, fake->worker->identity.answered);
	KUNIT_EXPECT_TRUE(test, mtxorb_fake_shows_screen(fake));

	fake = mtxorb_fake_connect(test, "vk202-25", FAKE_LATER, true);
	KUNIT_EXPECT_EQ(test, mtxorb_fake_try_attach(fake, "lk204-25"), -EMEDIUMTYPE);
}

static struct kunit_case mtxorb_identify_cases[] = {
	KUNIT_CASE(every_model_is_known_by_its_type),
	KUNIT_CASE(the_answer_is_found_amid_faults),
	KUNIT_CASE(noise_while_attaching_costs_no_feature),
	KUNIT_CASE(a_version_may_look_like_other_bytes),
	KUNIT_CASE(a_prompt_version_that_looks_like_a_key_costs_little_time),
	KUNIT_CASE(a_key_is_not_taken_for_a_slow_reply),
	KUNIT_CASE(a_silent_display_needs_its_name),
	KUNIT_CASE(a_wrong_name_or_type_is_refused),
	KUNIT_CASE(a_stuck_port_is_an_error),
	KUNIT_CASE(a_half_sent_command_does_no_harm),
	KUNIT_CASE(a_half_sent_startup_screen_is_ended),
	KUNIT_CASE(remember_goes_off_first_and_only_once),
	KUNIT_CASE(no_lost_byte_turns_remember_on),
	KUNIT_CASE(a_model_without_a_size_asks_for_one),
	KUNIT_CASE(later_firmware_is_found_on_i2c_also_through_naks),
	KUNIT_CASE(keys_of_early_firmware_are_no_answer_on_i2c),
	{}
};

static struct kunit_suite mtxorb_identify_suite = {
	.name = "mtxorb-identify",
	.init = mtxorb_fake_init,
	.exit = mtxorb_fake_exit,
	.test_cases = mtxorb_identify_cases,
};

kunit_test_suite(mtxorb_identify_suite);
