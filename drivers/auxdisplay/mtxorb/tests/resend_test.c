// SPDX-License-Identifier: GPL-2.0
/*
 * A pass heals any display, and does not show on one that is right. The rig looks at
 * the display after each byte of a pass, and tries each for the harm of its loss.
 */

#include <linux/limits.h>
#include <linux/sched.h>

#include "fixture.h"

#define FULL_ROW	"0123456789@QRVW%abcd"
#define FULL_SCREEN	"\e[LW" FULL_ROW FULL_ROW FULL_ROW FULL_ROW
#define LOG		"\e[LSfirst line\nthe second\nthird one\nand a fourth"

/* Each mix of the quirks that are single bits. The font makes no difference to a pass. */
#define NR_QUIRK_MIXES	(2 * QUIRK_CLAMPS_SLOT)

/* What is written first, and a change after it */
static const char * const screens[][2] = {
	{ "UPS on mains", "\fUPS on battery" },
	{ FULL_SCREEN, "\e[H9\e[Lx19y3;!" },
	{ FULL_SCREEN "\e[LC", "\e[Lx19y3;\e[LB" },
	{ LOG, "\nand a fifth" },
	{ "CPU \e[Lh33;\n\e[LG11f0a0c;\1 21°C é", "\e[Lx4y0;\e[Lh41;" },
	{ "Name: \e[LB", "\f\e[Lb\e[LC" },
};

static void send_pieces(struct kunit *test, unsigned int pieces, size_t want)
{
	struct mtxorb_rig *rig = test->priv;
	const char *fault = mtxorb_rig_resend(rig, pieces, want);

	KUNIT_ASSERT_NULL_MSG(test, fault, "firmware %u, quirks %02x: %s", rig->glass.firmware,
			      rig->glass.quirks, fault);
}

/* The rig judges the display at the end. Returns the bytes that were left to send. */
static size_t finish_pass(struct kunit *test, size_t want)
{
	struct mtxorb_rig *rig = test->priv;

	KUNIT_ASSERT_TRUE(test, mtxorb_paint_is_resending(&rig->painter));
	send_pieces(test, UINT_MAX, want);
	KUNIT_ASSERT_FALSE(test, mtxorb_paint_is_resending(&rig->painter));
	KUNIT_ASSERT_FALSE(test, rig->damaged);
	return rig->len;
}

static size_t send_pass(struct kunit *test, size_t want)
{
	mtxorb_rig_start_resend(test->priv);
	return finish_pass(test, want);
}

static void init_unit(struct kunit *test, enum mtxorb_firmware firmware, unsigned int quirks)
{
	struct mtxorb_rig *rig = test->priv;

	mtxorb_rig_init_as(rig, &mtxorb_lcd, firmware);
	rig->glass.quirks = quirks;
}

/* Calls @try for each firmware, mix of quirks and screen, with the first text painted. */
static void try_all(struct kunit *test, void (*try)(struct kunit *test, const char *change))
{
	unsigned int firmware, quirks, i;

	for (firmware = 0; firmware < NR_FIRMWARES; firmware++) {
		for (quirks = 0; quirks < NR_QUIRK_MIXES; quirks++) {
			for (i = 0; i < ARRAY_SIZE(screens); i++) {
				init_unit(test, firmware, quirks);
				mtxorb_cost_of(test, screens[i][0]);
				try(test, screens[i][1]);
			}
			cond_resched();
		}
	}
}

static void watch_passes(struct kunit *test, const char *change)
{
	struct mtxorb_rig *rig = test->priv;
	unsigned int clears;

	send_pass(test, RIG_MOST_WANTED);
	mtxorb_cost_of(test, change);

	clears = rig->glass.uses[0x58];
	rig->interrupts = 1;
	send_pass(test, 1);
	KUNIT_ASSERT_EQ(test, rig->glass.uses[0x58], clears);
	KUNIT_ASSERT_EQ(test, mtxorb_cost_of(test, ""), 0);
}

static void a_pass_does_not_show_on_a_display_that_is_right(struct kunit *test)
{
	try_all(test, watch_passes);
}

static void restart_around_a_frame(struct kunit *test, const char *change)
{
	mtxorb_rig_damage(test->priv);
	mtxorb_cost_of(test, change);
	send_pass(test, RIG_MOST_WANTED);

	mtxorb_rig_damage(test->priv);
	send_pass(test, 1);
}

static void a_pass_heals_a_restart(struct kunit *test)
{
	try_all(test, restart_around_a_frame);
}

/* Loses each byte in turn: of a first frame, of a change, and of a pass with its settings. */
static void lose_each_byte(struct kunit *test, enum mtxorb_firmware firmware, unsigned int quirks,
			   const char * const *screen)
{
	struct mtxorb_rig *rig = test->priv;
	size_t lost;

	for (lost = 1; ; lost++) {
		init_unit(test, firmware, quirks);
		rig->lose_byte = lost;
		mtxorb_cost_of(test, screen[0]);
		mtxorb_cost_of(test, screen[1]);
		if (!rig->damaged) {
			mtxorb_rig_start_resend(rig);
			send_pieces(test, UINT_MAX, RIG_MOST_WANTED);
		}
		if (!rig->damaged)
			break;
		send_pass(test, RIG_MOST_WANTED);
	}
	KUNIT_EXPECT_GT(test, lost, 80);
	cond_resched();
}

static void a_pass_heals_any_lost_byte(struct kunit *test)
{
	/* None, each alone, and all at once */
	static const u8 mixes[] = {
		0, QUIRK_SCROLL_NEEDS_WRAP, QUIRK_ROWS_1324, QUIRK_CURSOR_PRINTS,
		QUIRK_CURSOR_NEEDS_TEXT, QUIRK_ONE_CURSOR_SWITCH, QUIRK_CLAMPS_SLOT,
		NR_QUIRK_MIXES - 1,
	};
	unsigned int firmware, mix, i;

	for (firmware = 0; firmware < NR_FIRMWARES; firmware++)
		for (mix = 0; mix < ARRAY_SIZE(mixes); mix++)
			for (i = 0; i < ARRAY_SIZE(screens); i++)
				lose_each_byte(test, firmware, mixes[mix], screens[i]);
}

static void without_settings_a_pass_ends_a_command_that_lacks_a_byte(struct kunit *test)
{
	static const char * const stubs[] = { "\xfe", "\xfeG\x05" };
	struct mtxorb_rig *rig = test->priv;
	unsigned int firmware, i;
	const char *byte;

	for (firmware = 0; firmware < NR_FIRMWARES; firmware++) {
		for (i = 0; i < ARRAY_SIZE(stubs); i++) {
			init_unit(test, firmware, 0);
			mtxorb_cost_of(test, FULL_SCREEN);
			mtxorb_rig_damage(rig);
			for (byte = stubs[i]; *byte; byte++)
				mtxorb_glass_feed(&rig->glass, *byte);

			rig->healing = true;
			mtxorb_paint_start_resend(&rig->painter);
			finish_pass(test, RIG_MOST_WANTED);
		}
	}
}

/* The worker counts on this when one pass follows another. "N" is the opcode of a glyph. */
static void a_loss_in_a_pass_leaves_a_command_at_most_one_byte_short(struct kunit *test)
{
	static const char * const texts[] = { "N ", FULL_SCREEN "\e[HN", "No\e[Lx1;\e[LC" };
	struct mtxorb_rig *rig = test->priv;
	unsigned int i;
	size_t lost;

	for (i = 0; i < ARRAY_SIZE(texts); i++) {
		for (lost = 1; ; lost++) {
			init_unit(test, FIRMWARE_BACKPACK, 0);
			mtxorb_cost_of(test, texts[i]);
			mtxorb_rig_start_resend(rig);
			rig->lose_byte = lost;
			send_pieces(test, UINT_MAX, RIG_MOST_WANTED);
			if (!rig->damaged)
				break;

			mtxorb_glass_feed(&rig->glass, ' ');
			KUNIT_ASSERT_EQ_MSG(test, rig->glass.decoder.len, 0, "text %u, byte %zu", i,
					    lost);
		}
		KUNIT_EXPECT_GT(test, lost, 80);
	}
}

static void a_frame_may_come_after_any_step(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;
	unsigned int i, steps;

	for (i = 0; i < ARRAY_SIZE(screens); i++) {
		for (steps = 0; ; steps++) {
			init_unit(test, FIRMWARE_LATER, NR_QUIRK_MIXES - 1);
			mtxorb_cost_of(test, screens[i][0]);
			mtxorb_rig_damage(rig);
			mtxorb_rig_start_resend(rig);
			send_pieces(test, steps, 1);
			if (!mtxorb_paint_is_resending(&rig->painter))
				break;

			mtxorb_cost_of(test, screens[i][1]);
			finish_pass(test, 1);
		}
		KUNIT_EXPECT_GT(test, steps, 80);
	}
}

static void a_pass_ends_though_the_screen_scrolls_at_every_chance(struct kunit *test)
{
	/* In the second, only the last cell is blank, so the cursors are switched there. */
	static const char * const formats[] = { "\nline %u", "\n%019u" };
	struct mtxorb_rig *rig = test->priv;
	unsigned int i, line;
	char text[24];

	for (i = 0; i < ARRAY_SIZE(formats); i++) {
		init_unit(test, FIRMWARE_LATER, NR_QUIRK_MIXES - 1);
		mtxorb_cost_of(test, LOG);
		mtxorb_rig_damage(rig);
		mtxorb_rig_start_resend(rig);

		for (line = 0; mtxorb_paint_is_resending(&rig->painter); line++) {
			KUNIT_ASSERT_LT(test, line, 20);
			/* This fills the last cell of the row before. */
			mtxorb_say(test, "#");
			snprintf(text, sizeof(text), formats[i], (line % 9 + 1) * 111111111);
			mtxorb_cost_of(test, text);
			do {
				send_pieces(test, 1, 1);
			} while (!mtxorb_paint_can_yield(&rig->painter));
		}
		KUNIT_EXPECT_EQ(test, rig->healed, 1);
		KUNIT_EXPECT_GT(test, rig->glass.scrolls, 0);
	}
}

static void heal_through_refusals(struct kunit *test, const char *change)
{
	struct mtxorb_rig *rig = test->priv;

	mtxorb_cost_of(test, change);
	mtxorb_rig_damage(rig);
	rig->random = rig->glass.quirks;
	rig->refusals = 5;
	rig->interrupts = 8;
	KUNIT_ASSERT_LT(test, send_pass(test, 1), 4000);
}

static void a_pass_gets_through_refusals(struct kunit *test)
{
	try_all(test, heal_through_refusals);
}

static void column_37_is_resent_without_harm(struct kunit *test)
{
	struct mtxorb_caps caps = mtxorb_lcd;
	struct mtxorb_rig *rig = test->priv;

	/* The first blank cell and the cursor are in that column. */
	caps.columns = 40;
	mtxorb_rig_init(rig, &caps);
	rig->glass.quirks = QUIRK_CURSOR_PRINTS;
	rig->interrupts = 1;
	mtxorb_cost_of(test, FULL_ROW "0123456789@QRVW% 9@W\e[Lx36;\e[LC");
	send_pass(test, 1);
	KUNIT_EXPECT_EQ(test, rig->flaws, 0);
}

static void only_a_screen_without_a_blank_loses_a_cell_for_a_moment(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;

	init_unit(test, FIRMWARE_EARLY, QUIRK_CURSOR_PRINTS);
	mtxorb_cost_of(test, FULL_SCREEN "\e[Lx19y3; ");
	send_pass(test, 1);
	KUNIT_EXPECT_EQ(test, rig->flaws, 0);

	/* After each of the two switches, until the position and the character have come */
	mtxorb_cost_of(test, "\e[Lx19y3;!");
	send_pass(test, 1);
	KUNIT_EXPECT_EQ(test, rig->flaws, 2 * 5);
}

static void plain_text_takes_at_most_125_bytes_in_two_or_three_pieces(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;
	size_t len;

	/* The worst has glyphs from before, no blank, and a cursor to put back. */
	mtxorb_cost_of(test, "\e[L#1234;");
	mtxorb_cost_of(test, "\f" FULL_SCREEN);
	mtxorb_cost_of(test, "\e[Lx5y1;y");
	len = send_pass(test, RIG_MOST_WANTED);
	kunit_info(test, "%zu bytes\n", len);
	KUNIT_EXPECT_LE(test, len, 125);

	/* The fourth call finds that the pass is over. */
	mtxorb_rig_start_resend(rig);
	send_pieces(test, 4, RIG_MOST_WANTED);
	KUNIT_EXPECT_FALSE(test, mtxorb_paint_is_resending(&rig->painter));
}

static void the_next_frame_takes_no_more_bytes_after_a_pass(struct kunit *test)
{
	static const char * const frames[] = {
		"12:00:00", "\f12:00:01", "!", "\f" LOG, "\nfifth", "\nsixth", "\fCPU \e[Lh33;",
		"\e[Lh34;", "\e[Lh33;", "\fName: \e[LC", "a", "\e[Lc",
	};
	size_t costs[ARRAY_SIZE(frames)];
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(frames); i++)
		costs[i] = mtxorb_cost_of(test, frames[i]);

	mtxorb_rig_init(test->priv, &mtxorb_lcd);
	for (i = 0; i < ARRAY_SIZE(frames); i++) {
		KUNIT_EXPECT_LE_MSG(test, mtxorb_cost_of(test, frames[i]), costs[i], "frame %u", i);
		send_pass(test, RIG_MOST_WANTED);
	}
}

static void a_glyph_that_is_not_resent_is_loaded_when_it_comes_back(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;

	mtxorb_cost_of(test, "é");
	mtxorb_cost_of(test, "\fplain");
	mtxorb_rig_damage(rig);
	send_pass(test, 1);
	KUNIT_EXPECT_EQ(test, rig->glass.uses[0x4e], 1);
	mtxorb_cost_of(test, "é");
	KUNIT_EXPECT_EQ(test, rig->glass.uses[0x4e], 2);
}

static void a_pass_starts_again_and_ends_when_all_is_forgotten(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;
	u8 piece[MTXORB_MAX_PIECE];
	unsigned int graphic;

	for (graphic = 0; graphic <= 1; graphic++) {
		if (graphic)
			mtxorb_rig_init_graphic(rig, 0, false);

		/* Before the first frame there is nothing to send. */
		mtxorb_paint_start_resend(&rig->painter);
		KUNIT_EXPECT_EQ(test, mtxorb_paint_resend_next(&rig->painter, piece, 1), 0);

		mtxorb_cost_of(test, "text");
		mtxorb_rig_start_resend(rig);
		send_pieces(test, 6, 1);
		mtxorb_rig_damage(rig);
		send_pass(test, 1);

		mtxorb_rig_start_resend(rig);
		send_pieces(test, 3, 1);
		mtxorb_paint_forget(&rig->painter);
		KUNIT_EXPECT_FALSE(test, mtxorb_paint_is_resending(&rig->painter));
		KUNIT_EXPECT_TRUE(test, mtxorb_paint_can_yield(&rig->painter));
		mtxorb_paint(test);
		KUNIT_EXPECT_EQ(test, mtxorb_paint_resend_next(&rig->painter, piece, 1), 0);
	}
}

static void each_step_of_a_pass_names_its_command(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;
	u8 piece[MTXORB_CMD_GLYPH_LEN];
	unsigned int commands = 0;

	mtxorb_cost_of(test, LOG "é\e[LC");
	mtxorb_paint_start_resend(&rig->painter);
	while (mtxorb_paint_resend_next(&rig->painter, piece, 1)) {
		enum mtxorb_cmd_id cmd = rig->painter.last_cmd;

		KUNIT_ASSERT_EQ(test, cmd != MTXORB_CMD_NONE, piece[0] == 0xfe);
		if (cmd != MTXORB_CMD_NONE) {
			KUNIT_EXPECT_EQ(test, piece[1], rig->cmds.cmds[cmd].opcode);
			commands++;
		}
	}
	KUNIT_EXPECT_GT(test, commands, 8);
}

/* Each of the sizes, with either buffer, and with rows that are padded or not */
#define NR_GRAPHIC_UNITS	(4 * RIG_GRAPHIC_SIZES)

static void init_graphic_unit(struct kunit *test, unsigned int unit)
{
	struct mtxorb_rig *rig = test->priv;

	mtxorb_rig_init_graphic(rig, unit / 4, unit & 1);
	rig->canvas.pads_rows = unit & 2;
	mtxorb_cost_of(test, FULL_SCREEN "\e[Lx0y1;\e[Lh255;\e[Lx19y2;\e[LB");
}

static void a_pass_sends_each_pixel_and_little_else(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;
	unsigned int unit;
	size_t len;

	for (unit = 0; unit < NR_GRAPHIC_UNITS; unit++) {
		init_graphic_unit(test, unit);
		len = send_pass(test, 1);
		/* A row takes up to four bitmaps, and one may overlap another. */
		KUNIT_EXPECT_LE(test, len, 5 + rig->screen.caps.rows * (rig->canvas.width + 24));
		KUNIT_EXPECT_EQ(test, mtxorb_cost_of(test, ""), 0);

		mtxorb_rig_damage(rig);
		KUNIT_EXPECT_EQ(test, send_pass(test, 1), len);
	}
}

static void a_frame_may_come_after_any_bitmap(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;
	unsigned int unit, pieces;

	for (unit = 0; unit < NR_GRAPHIC_UNITS; unit++) {
		for (pieces = 0; ; pieces++) {
			init_graphic_unit(test, unit);
			mtxorb_rig_damage(rig);
			mtxorb_rig_start_resend(rig);
			send_pieces(test, pieces, 1);
			if (!mtxorb_paint_is_resending(&rig->painter))
				break;

			mtxorb_cost_of(test, "\e[LS\e[Lx0y7;\e[Lx0y3;\n\n\n\n\nscrolled");
			finish_pass(test, 1);
		}
		KUNIT_EXPECT_GT(test, pieces, 2 + rig->screen.caps.rows);
		cond_resched();
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_pass_does_not_show_on_a_display_that_is_right),
	KUNIT_CASE(a_pass_heals_a_restart),
	KUNIT_CASE(a_pass_heals_any_lost_byte),
	KUNIT_CASE(without_settings_a_pass_ends_a_command_that_lacks_a_byte),
	KUNIT_CASE(a_loss_in_a_pass_leaves_a_command_at_most_one_byte_short),
	KUNIT_CASE(a_frame_may_come_after_any_step),
	KUNIT_CASE(a_pass_ends_though_the_screen_scrolls_at_every_chance),
	KUNIT_CASE(a_pass_gets_through_refusals),
	KUNIT_CASE(column_37_is_resent_without_harm),
	KUNIT_CASE(only_a_screen_without_a_blank_loses_a_cell_for_a_moment),
	KUNIT_CASE(plain_text_takes_at_most_125_bytes_in_two_or_three_pieces),
	KUNIT_CASE(the_next_frame_takes_no_more_bytes_after_a_pass),
	KUNIT_CASE(a_glyph_that_is_not_resent_is_loaded_when_it_comes_back),
	KUNIT_CASE(a_pass_starts_again_and_ends_when_all_is_forgotten),
	KUNIT_CASE(each_step_of_a_pass_names_its_command),
	KUNIT_CASE(a_pass_sends_each_pixel_and_little_else),
	KUNIT_CASE(a_frame_may_come_after_any_bitmap),
	{}
};

static struct kunit_suite suite = {
	.name = "mtxorb-resend",
	.init = mtxorb_fixture_init,
	.test_cases = cases,
};

kunit_test_suite(suite);
