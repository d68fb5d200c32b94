// SPDX-License-Identifier: GPL-2.0
/* No value of any setting becomes a command, whatever the unit lacks or the line loses. */

#include "fake.h"

/* From the manuals: what stores, erases, dumps, switches or cuts the link */
static const char *const forbidden[MTXORB_NR_FAMILIES] = {
	[MTXORB_FAMILY_EARLY] = "\x25\x33\x34\x39\x40\x56\x57\x91\x93\x98\xc0\xc2\xc3\xc4\xc5",
	[MTXORB_FAMILY_LATER] = "\x25\x33\x34\x39\x40\x56\x57\x82\x91\x93\x98\x9d\xa0\xa4\xc1\xc2"
				"\xc3\xca\xcb\xd5\xfd",
	[MTXORB_FAMILY_BACKPACK] = "\x39\x40\x50\x51\x52\x56\x57\x91\x98\x99\xc1\xc3\xd0\xd1",
	[MTXORB_FAMILY_MINIMAL] = "\x56\x57",
	[MTXORB_FAMILY_GRAPHIC] = "\x21\x24\x29\x2e\x30\x33\x34\x39\x56\x57\x5a\x5c\x5d\x5e\x91\x93"
				  "\x98\x9d\xa0\xa4\xad\xb0\xb2\xb3\xb4\xb8\xc3\xc7\xca\xcb\xcc\xcd"
				  "\xd0\xd5\xdb\xdc\xdd\xde\xfb\xfd\xff\x2f\x82\x9b\xbb",
};

static bool is_forbidden(enum mtxorb_family family, u8 byte)
{
	return byte && strchr(forbidden[family], byte);
}

static void check_bytes(struct kunit *test, enum mtxorb_family family, const u8 *buf, int len)
{
	/* Without the opcode, the next byte is one. Without the start byte, an FE starts anew. */
	KUNIT_ASSERT_TRUE_MSG(test, !is_forbidden(family, buf[2]) &&
			      !memchr(buf + 2, 0xfe, len - 2), "family %u: %*ph", family, len, buf);
}

/* These can have any value that a user likes. The driver chooses the others, or they are data. */
static bool takes_a_level(enum mtxorb_cmd_id id, unsigned int at)
{
	switch (id) {
	case MTXORB_CMD_CONTRAST:
	case MTXORB_CMD_BRIGHTNESS:
	case MTXORB_CMD_BACKLIGHT_ON:
	case MTXORB_CMD_BACKLIGHT_COLOR:
	case MTXORB_CMD_KEYPAD_LIGHT:
	case MTXORB_CMD_DEBOUNCE:
	case MTXORB_CMD_SAVE_CONTRAST:
	case MTXORB_CMD_SAVE_BRIGHTNESS:
		return true;
	case MTXORB_CMD_PWM:
	case MTXORB_CMD_SAVE_OUTPUT:
		return at == 1;
	default:
		return false;
	}
}

static void check_command(struct kunit *test, enum mtxorb_family family,
			  const struct mtxorb_cmdset *cmds, enum mtxorb_cmd_id id, unsigned int at,
			  u8 value)
{
	const struct mtxorb_cmd *cmd = &cmds->cmds[id];
	u8 args[9], buf[sizeof(args) + 4];
	struct mtxorb_padding padding;
	int len, done;

	memset(args, 1, sizeof(args));
	args[at] = value;

	len = mtxorb_cmd_encode(cmds, id, args, cmd->nargs, buf);
	if (takes_a_level(id, at)) {
		check_bytes(test, family, buf, len);
		KUNIT_ASSERT_LE(test, abs(buf[2 + at] - value), 6);
	} else {
		KUNIT_ASSERT_EQ(test, buf[2 + !!(cmd->flags & MTXORB_CMD_FIXED_ARG) + at], value);
	}

	for (done = 1; done <= len; done++) {
		padding = mtxorb_cmd_padding(cmds, id, buf, len, done, true);
		KUNIT_ASSERT_GE(test, padding.count + padding.blanks,
				done > 1 ? len - done + 1 : 1);
		KUNIT_ASSERT_FALSE(test, padding.byte == 0xfe ||
				   is_forbidden(family, padding.byte));
	}
}

static void no_value_of_any_argument_of_any_command_does_harm(struct kunit *test)
{
	unsigned int family, id, at, value, checked = 0;
	struct mtxorb_cmdset cmds;

	for (family = 0; family < MTXORB_NR_FAMILIES; family++) {
		mtxorb_cmdset_init(&cmds, family);
		KUNIT_EXPECT_FALSE(test, is_forbidden(family, cmds.blanks[0]) ||
				   is_forbidden(family, cmds.blanks[1]));

		for (id = 0; id < MTXORB_NR_CMDS; id++) {
			if (cmds.cmds[id].flags & MTXORB_CMD_VARIABLE)
				continue;
			for (at = 0; at < cmds.cmds[id].nargs; at++, checked++)
				for (value = 0; value <= U8_MAX; value++)
					check_command(test, family, &cmds, id, at, value);
		}
	}
	KUNIT_EXPECT_GT(test, checked, 80);
}

static void write_and_resend(struct mtxorb_fake *fake, const struct mtxorb_change *changes,
			     unsigned int count)
{
	struct mtxorb_fake_display *display = &fake->display;
	struct mtxorb_state *state = &fake->worker->state;

	/* The limits on wear are not under test. */
	memset(state->nvm_refill_time, 0, sizeof(state->nvm_refill_time));
	state->color_replay_time = 0;

	KUNIT_ASSERT_EQ(fake->test, mtxorb_set_multiple(fake->worker, changes, count), 0);
	mtxorb_refresh(fake->worker);
	KUNIT_ASSERT_EQ(fake->test, mtxorb_fake_flush(fake), 0);
	KUNIT_ASSERT_TRUE_MSG(fake->test, !display->memory_writes && !display->output_changes &&
			      display->baud == 19200 && mtxorb_fake_shows_screen(fake),
			      "setting %u: %u", changes[0].setting, changes[0].value);
}

static void write_every_value(struct kunit *test, bool lacks_options)
{
	/* After an FE, these switch an output, store a screen or change the rate. */
	static const u8 tails[][2] = { { 87, 1 }, { 64, 0 }, { 57, 8 } };
	struct mtxorb_fake *fake = mtxorb_fake_connect(test, "lk204-7t-1u", FAKE_LATER, false);
	unsigned int value, at;

	fake->faults.lacks_options = lacks_options;
	KUNIT_ASSERT_EQ(test, mtxorb_fake_try_attach(fake, NULL), 0);
	fake->display.memory_writes = 0;

	for (value = 0; value <= U8_MAX; value++) {
		const struct mtxorb_change levels[] = {
			{ MTXORB_SET_KEYPAD_LIGHT, value }, { MTXORB_SET_CONTRAST, value },
			{ MTXORB_SET_DEBOUNCE, value }, { MTXORB_SET_LEVEL, max(value, 1U) },
			{ MTXORB_SET_BACKLIGHT_TIMEOUT, value % 181 },
		};

		write_and_resend(fake, levels, ARRAY_SIZE(levels));
		for (at = 0; at < 3; at++) {
			const u8 *tail = tails[(value + at) % ARRAY_SIZE(tails)];
			const enum mtxorb_setting order[] = {
				MTXORB_SET_RED, MTXORB_SET_GREEN, MTXORB_SET_BLUE,
			};
			const struct mtxorb_change color[] = {
				{ order[at], value }, { order[(at + 1) % 3], tail[0] },
				{ order[(at + 2) % 3], tail[1] },
			};

			write_and_resend(fake, color, ARRAY_SIZE(color));
		}
	}
	KUNIT_EXPECT_GE(test, fake->display.uses[0x82], 2 * 3 * 256);
}

static void every_value_is_harmless_on_a_unit_with_all_commands(struct kunit *test)
{
	write_every_value(test, false);
}

static void every_value_is_harmless_on_a_unit_that_prints_arguments(struct kunit *test)
{
	write_every_value(test, true);
}

static void lose_byte_of_write(struct mtxorb_fake *fake, const struct mtxorb_change *change,
			       unsigned int nth)
{
	const struct mtxorb_fake_display *display = &fake->display;
	unsigned int output;

	fake->faults.lose_at = nth;
	KUNIT_ASSERT_EQ(fake->test, mtxorb_set_multiple(fake->worker, change, 1), 0);
	mtxorb_fake_wait(fake, 0);
	fake->faults.lose_at = 0;

	/* What follows completes whatever command the loss has begun. */
	mtxorb_fake_fill(fake, '0' + nth);
	KUNIT_ASSERT_EQ(fake->test, mtxorb_fake_flush(fake), 0);

	KUNIT_ASSERT_TRUE_MSG(fake->test, !display->memory_writes && !display->in_command,
			      "setting %u, value %u, byte %u", change->setting, change->value, nth);
	for (output = 2; output < ARRAY_SIZE(display->set.outputs); output++)
		KUNIT_ASSERT_EQ_MSG(fake->test, display->set.outputs[output], 0,
				    "setting %u, value %u, byte %u", change->setting, change->value,
				    nth);
}

static void no_lost_byte_of_a_users_write_stores_or_misdirects(struct kunit *test)
{
	static const enum mtxorb_setting settings[] = {
		MTXORB_SET_CONTRAST, MTXORB_SET_LEVEL, MTXORB_SET_DEBOUNCE,
		MTXORB_SET_BACKLIGHT_TIMEOUT, MTXORB_SET_PWM,
	};
	unsigned int i, value, nth;

	for (i = 0; i < ARRAY_SIZE(settings); i++) {
		struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-24-usb", false);

		for (value = 1; value <= U8_MAX; value++) {
			const struct mtxorb_change change = { settings[i], value };

			/* The fake obeys the pin mode's opcode, which this model lacks. */
			for (nth = 1; nth <= 4 && value != 0x25; nth++)
				lose_byte_of_write(fake, &change, nth);
		}
	}
}

static void a_timeout_whose_byte_is_unsafe_ends_on_the_minute(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-25", false);

	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_BACKLIGHT_TIMEOUT, 64), 0);
	KUNIT_EXPECT_EQ(test, fake->display.set.minutes, 65);
	KUNIT_EXPECT_EQ(test, mtxorb_get(fake->worker, MTXORB_SET_BACKLIGHT_TIMEOUT), 64);
	mtxorb_fake_wait(fake, 64 * 60000 - 500);
	KUNIT_EXPECT_TRUE(test, fake->display.set.lit);
	mtxorb_fake_wait(fake, 1000);
	KUNIT_EXPECT_FALSE(test, fake->display.set.lit);
}

static struct kunit_case mtxorb_encode_cases[] = {
	KUNIT_CASE(no_lost_byte_of_a_users_write_stores_or_misdirects),
	KUNIT_CASE(a_timeout_whose_byte_is_unsafe_ends_on_the_minute),
	KUNIT_CASE(no_value_of_any_argument_of_any_command_does_harm),
	KUNIT_CASE(every_value_is_harmless_on_a_unit_with_all_commands),
	KUNIT_CASE(every_value_is_harmless_on_a_unit_that_prints_arguments),
	{}
};

static struct kunit_suite mtxorb_encode_suite = {
	.name = "mtxorb-encode",
	.init = mtxorb_fake_init,
	.exit = mtxorb_fake_exit,
	.test_cases = mtxorb_encode_cases,
};

kunit_test_suite(mtxorb_encode_suite);
