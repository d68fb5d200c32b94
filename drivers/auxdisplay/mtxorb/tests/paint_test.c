// SPDX-License-Identifier: GPL-2.0
/* The planner: always right, and short where it can be. */

#include <linux/prandom.h>
#include <linux/sched.h>

#include "fixture.h"

#define DICE_A_SIZE	1024

#define OPCODES		"GHJKNRSTX"

static void the_cursor_takes_the_cheapest_way(struct kunit *test)
{
	mtxorb_expect_plan(test, "12:00:00", "\xfeR\xfeK\xfeT\xfeX12:00:00");
	mtxorb_expect_plan(test, "\f12:00:00", "");
	mtxorb_expect_plan(test, "\f12:00:01", "\xfeG\x08\0011");
	mtxorb_expect_plan(test, "\f13:01:01", "\xfeH13:01");
	mtxorb_expect_plan(test, "\e[Lx9y2;>", "\xfeG\x0a\x03>");
	mtxorb_expect_plan(test, "\b \e[Ly1x9;>", "\xfeG\x0a\x03 \xfeG\x0a\x02>");
	mtxorb_expect_plan(test, "\f", "\xfeX");
}

static void rows_that_moved_up_are_scrolled(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;

	mtxorb_cost_of(test, "first line\nthe second\nthird one\nand a fourth");
	mtxorb_expect_plan(test, "\fthe second\nthird one\nand a fourth\nfifth",
			   "\xfeQ\xfeG\x14\x04 \xfeG\x01\004fifth");
	mtxorb_cost_of(test, "\fand a fourth\nfifth\n6\n7");
	KUNIT_EXPECT_EQ(test, rig->glass.scrolls, 3);
	mtxorb_expect_plan(test, "\e[Lx19;!", "\xfeR\xfeG\x14\x04!");
}

/*
 * For a row with only its last cell set, autoscroll goes off right after
 * the byte that scrolls, which a NAK can lose.
 */
static void a_lost_scroll_is_noticed(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;
	unsigned int quirks, i;
	char line[20];

	/* These two decide where the cursor goes after a row's last cell. */
	for (quirks = 0; quirks <= (QUIRK_SCROLL_NEEDS_WRAP | QUIRK_ROWS_1324); quirks++) {
		mtxorb_rig_init(rig, &mtxorb_lcd);
		rig->glass.quirks = quirks;
		rig->refusals = 5;
		for (i = 0; i < 1000; i++) {
			memset(line, ' ', sizeof(line));
			if (i % 2)
				memset(line, 'a' + i % 26, sizeof(line));
			line[sizeof(line) - 1] = '!';
			mtxorb_rig_write(rig, "\e[LS\n", 5);
			mtxorb_rig_write(rig, line, sizeof(line));
			mtxorb_paint(test);
		}
		KUNIT_EXPECT_GT(test, rig->glass.scrolls, 500);
		cond_resched();
	}
}

static void hardware_scroll_can_be_turned_off(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;

	mtxorb_cost_of(test, "\e[LSfirst line\nthe second\nthird one\nand a fourth");
	mtxorb_cost_of(test, "\nfifth");
	rig->screen.hardware_scroll = false;
	mtxorb_expect_plan(test, "", "\xfeR");
	mtxorb_cost_of(test, "\nsixth");
	KUNIT_EXPECT_EQ(test, rig->glass.scrolls, 1);
}

static void cursors_are_switched_only_on_a_change_and_after_text(struct kunit *test)
{
	mtxorb_cost_of(test, "");
	mtxorb_expect_plan(test, "\e[LC", " \xfeJ\xfeH");
	mtxorb_expect_plan(test, "a", "a");
	mtxorb_expect_plan(test, "\e[LB\e[LCb", "b\xfeS\xfeG\x03\x01");
	mtxorb_expect_plan(test, "\e[Lc\e[Lb", "\xfeK\xfeT\xfeXab");
	mtxorb_expect_plan(test, "\e[Lcc", "c");
}

static void a_cursor_command_may_print_a_blank_or_not(struct kunit *test)
{
	static const char * const switches[] = { "\e[LC", "\e[LB", "\e[Lc", "\e[Lb" };
	static const char * const lines[] = { "\n01234567890123456789", "\nabcdefghijklmnopqrst" };
	struct mtxorb_rig *rig = test->priv;
	unsigned int prints, at, i;

	for (prints = 0; prints <= 1; prints++) {
		mtxorb_rig_init(rig, &mtxorb_lcd);
		if (prints)
			rig->glass.quirks = QUIRK_CURSOR_PRINTS;
		mtxorb_say(test, "\e[LS");
		for (at = 0; at < 80; at++) {
			/* A full screen that has just scrolled */
			mtxorb_screen_move(&rig->screen, 20, 3);
			mtxorb_cost_of(test, lines[at % 2]);
			mtxorb_screen_move(&rig->screen, at % 20, at / 20);
			for (i = 0; i < ARRAY_SIZE(switches); i++)
				mtxorb_cost_of(test, switches[i]);
		}
		KUNIT_EXPECT_GT(test, rig->glass.scrolls, 0);
	}
}

static void glyphs_are_loaded_only_when_they_change(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;

	mtxorb_cost_of(test, "\e[LG11f;é");
	mtxorb_cost_of(test, "\f\e[LG11f;€");
	mtxorb_cost_of(test, "\f€é");
	KUNIT_EXPECT_EQ(test, rig->glass.uses[0x4e], 3);

	mtxorb_rig_init(rig, &mtxorb_lcd);
	rig->screen.caps.font = MTXORB_FONT_A00;
	mtxorb_cost_of(test, "\e[Lh22;");
	mtxorb_expect_plan(test, "\e[Lh21;\e[Lh22;", "");
	mtxorb_cost_of(test, "\fno bar");
	mtxorb_cost_of(test, "\e[Lh7;");
	KUNIT_EXPECT_EQ(test, rig->glass.uses[0x4e], 1);
}

static void characters_that_look_the_same_stay_put(struct kunit *test)
{
	mtxorb_cost_of(test, "▌▋");
	mtxorb_expect_plan(test, "\f▋▌", "");
}

static void a_piece_is_whole_steps_and_at_least_one(struct kunit *test)
{
	static const size_t wants[] = { 1, 1, 5, 1 }, lengths[] = { 4, 1, 2, 4 };
	struct mtxorb_rig *rig = test->priv;
	u8 piece[MTXORB_CMD_GLYPH_LEN];
	unsigned int i;

	mtxorb_cost_of(test, "a screen with text");
	mtxorb_say(test, "\e[Lx5y1;abc\e[Lx5y2;d");
	mtxorb_paint_begin(&rig->painter, &rig->screen);
	for (i = 0; i < ARRAY_SIZE(wants); i++)
		KUNIT_EXPECT_EQ(test, mtxorb_paint_next(&rig->painter, piece, wants[i]),
				lengths[i]);
}

static void a_minimal_display_gets_ascii_and_two_commands(struct kunit *test)
{
	mtxorb_rig_init_as(test->priv, &mtxorb_vfd, FIRMWARE_MINIMAL);
	mtxorb_expect_plan(test, "\e[LC\e[LG11f;\1é21\337C\x80\e[Lh9;", "\xfeX?e21oC?");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "?e21oC?");
	mtxorb_expect_plan(test, "\rx", "\xfeG\x01\x01x");
}

static void a_backpack_gets_no_scroll_command_even_by_accident(struct kunit *test)
{
	mtxorb_rig_init_as(test->priv, &mtxorb_vfd, FIRMWARE_BACKPACK);
	mtxorb_expect_plan(test, "Q", "\xfeK\xfeT\xfeX\xfeG\x01\x01Q");
	mtxorb_cost_of(test, "\e[LC\e[LB");
	mtxorb_expect_plan(test, "\e[Lb", "\xfeT\xfeH\xfeJ\xfeG\x01\x01Q");
}

static void a_screen_full_of_bars_is_painted(struct kunit *test)
{
	struct mtxorb_caps caps = mtxorb_lcd;
	int x, y;

	caps.columns = 36;
	caps.font = MTXORB_FONT_A00;
	mtxorb_rig_init(test->priv, &caps);
	for (y = 0; y < caps.rows; y++, mtxorb_say(test, "\n"))
		for (x = 0; x < caps.columns; x++)
			mtxorb_say(test, "\e[Lh3;\e[Lr");
	KUNIT_EXPECT_GT(test, mtxorb_cost_of(test, "\e[LC\e[LB"), 36 * 4);
}

/* Plays on every width. Abilities come and go with it, as does the firmware. */
static void play_all_widths(struct kunit *test, int rows)
{
	const char *expected = OPCODES;
	u8 *dice = kunit_kmalloc(test, DICE_A_SIZE, GFP_KERNEL);
	unsigned int frames = 0, scrolls = 0, healed = 0, columns, i;
	bool used[32] = {};
	struct mtxorb_rig *rig = test->priv;

	KUNIT_ASSERT_NOT_NULL(test, dice);
	for (columns = 1; columns <= MTXORB_MAX_COLUMNS; columns++) {
		const struct mtxorb_caps caps = {
			.columns = columns, .rows = rows,
			.glyphs = columns % 7,
			.autoscroll = columns % 11, .likely_a00 = columns % 6,
		};
		struct rnd_state random;
		const char *fault;

		prandom_seed_state(&random, columns * 10 + rows);
		prandom_bytes_state(&random, dice, DICE_A_SIZE);
		mtxorb_rig_init_as(rig, &caps, (columns + rows) % NR_FIRMWARES);
		rig->glass.quirks = prandom_u32_state(&random);
		if (columns % 2)
			rig->screen.caps.font = glass_font(&rig->glass);
		fault = mtxorb_rig_play(rig, dice, DICE_A_SIZE);
		KUNIT_ASSERT_NULL_MSG(test, fault, "%ux%d, frame %u: %s", columns, rows,
				      rig->frames, fault);

		frames += rig->frames;
		healed += rig->healed;
		scrolls += rig->glass.scrolls;
		for (i = 0; expected[i]; i++)
			used[i] |= rig->glass.uses[(u8)expected[i]] > 0;
		cond_resched();
	}

	/* The dice must have led everywhere. */
	kunit_info(test, "%u frames, %u scrolls, %u healed\n", frames, scrolls, healed);
	KUNIT_EXPECT_GT(test, healed, 20);
	KUNIT_EXPECT_EQ(test, scrolls > 0, rows > 1);
	for (i = 0; expected[i]; i++)
		KUNIT_EXPECT_TRUE_MSG(test, used[i], "opcode %02x", expected[i]);
}

static void any_plan_shows_the_buffer_on_one_row(struct kunit *test)
{
	play_all_widths(test, 1);
}

static void any_plan_shows_the_buffer_on_two_rows(struct kunit *test)
{
	play_all_widths(test, 2);
}

static void any_plan_shows_the_buffer_on_three_rows(struct kunit *test)
{
	play_all_widths(test, 3);
}

static void any_plan_shows_the_buffer_on_four_rows(struct kunit *test)
{
	play_all_widths(test, 4);
}

static void any_plan_shows_the_buffer_on_six_rows(struct kunit *test)
{
	play_all_widths(test, 6);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(the_cursor_takes_the_cheapest_way),
	KUNIT_CASE(rows_that_moved_up_are_scrolled),
	KUNIT_CASE(a_lost_scroll_is_noticed),
	KUNIT_CASE(hardware_scroll_can_be_turned_off),
	KUNIT_CASE(cursors_are_switched_only_on_a_change_and_after_text),
	KUNIT_CASE(a_cursor_command_may_print_a_blank_or_not),
	KUNIT_CASE(glyphs_are_loaded_only_when_they_change),
	KUNIT_CASE(characters_that_look_the_same_stay_put),
	KUNIT_CASE(a_piece_is_whole_steps_and_at_least_one),
	KUNIT_CASE(a_minimal_display_gets_ascii_and_two_commands),
	KUNIT_CASE(a_backpack_gets_no_scroll_command_even_by_accident),
	KUNIT_CASE(a_screen_full_of_bars_is_painted),
	KUNIT_CASE(any_plan_shows_the_buffer_on_one_row),
	KUNIT_CASE(any_plan_shows_the_buffer_on_two_rows),
	KUNIT_CASE(any_plan_shows_the_buffer_on_three_rows),
	KUNIT_CASE(any_plan_shows_the_buffer_on_four_rows),
	KUNIT_CASE(any_plan_shows_the_buffer_on_six_rows),
	{}
};

static struct kunit_suite suite = {
	.name = "mtxorb-paint",
	.init = mtxorb_fixture_init,
	.test_cases = cases,
};

kunit_test_suite(suite);
