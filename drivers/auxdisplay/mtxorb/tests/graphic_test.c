// SPDX-License-Identifier: GPL-2.0
/* Graphic modules: the right pixels, in few bytes, and no harm from a lost one. */

#include <linux/prandom.h>
#include <linux/sched.h>

#include "fixture.h"

#define DICE_A_GAME	640
#define GAMES		24

static int graphic_init(struct kunit *test)
{
	int err = mtxorb_fixture_init(test);

	if (!err)
		mtxorb_rig_init_graphic(test->priv, 1, true);
	return err;
}

static void expect_cell(struct kunit *test, int column, int row, const char *expected)
{
	struct mtxorb_rig *rig = test->priv;
	u8 rows[8];

	mtxorb_canvas_cell(&rig->canvas, column, row, rows);
	KUNIT_EXPECT_TRUE_MSG(test, !memcmp(rows, expected, 8), "%d, %d has %8ph", column, row,
			      rows);
}

static void the_model_finds_the_harm_of_a_lost_byte(struct kunit *test)
{
	KUNIT_EXPECT_NOT_NULL(test, mtxorb_canvas_harm("\xfe\x64\x24\x08\x08\x01\x80", 7));
	KUNIT_EXPECT_NOT_NULL(test, mtxorb_canvas_harm("\xfe\x64\x1e\x08\x08\x02\xfe\x21", 8));
	KUNIT_EXPECT_NULL(test, mtxorb_canvas_harm("\xfe\x64\x1e\x08\x08\x02\xf8\x21", 8));
}

static void a_bitmap_has_only_the_lines_that_changed(struct kunit *test)
{
	mtxorb_expect_plan(test, "", "\xfeR\xfe\x63\x01\xfeX");
	mtxorb_expect_plan(test, "\e[Lx2y1;T", "\xfe\x64\x0c\x08\x08\x07\xf8      ");
	mtxorb_expect_plan(test, "_", "\xfe\x64\x12\x0e\x08\x01\xf8");
	mtxorb_expect_plan(test, "\f", "\xfeX");
}

static void a_harmful_column_is_reached_from_the_left(struct kunit *test)
{
	mtxorb_cost_of(test, "");
	mtxorb_expect_plan(test, "\e[Lx6;_", "\xfe\x64\x1e\x06\x10\x01\x03\xe0");
}

static void every_cell_can_change_alone(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;
	unsigned int size, x;

	for (size = 0; size < RIG_GRAPHIC_SIZES; size++) {
		mtxorb_rig_init_graphic(rig, size, false);
		mtxorb_paint(test);
		mtxorb_screen_move(&rig->screen, 0, rig->screen.caps.rows - 1);
		/* The worst is column 11, which is reached from column 5. */
		for (x = 0; x < rig->screen.caps.columns; x++)
			KUNIT_EXPECT_LE(test, mtxorb_cost_of(test, "█"), 6 + 48);
	}
}

static void a_whole_screen_costs_six_bytes_a_cell(struct kunit *test)
{
	int i;

	mtxorb_cost_of(test, "\e[LW");
	for (i = 0; i < 32 * 8; i++)
		mtxorb_say(test, "█");
	KUNIT_EXPECT_EQ(test, mtxorb_cost_of(test, ""), 8 * (6 + 32 * 6));
}

static void no_two_ascii_characters_look_the_same(struct kunit *test)
{
	u8 one[8], other[8], ch, before;

	for (ch = '!'; ch <= '~'; ch++) {
		KUNIT_EXPECT_TRUE_MSG(test, mtxorb_bitmap_draw(ch, one) && !one[7], "%c", ch);
		for (before = ' '; before < ch; before++) {
			mtxorb_bitmap_draw(before, other);
			KUNIT_EXPECT_TRUE_MSG(test, memcmp(one, other, 8), "%c %c", before, ch);
		}
	}
}

static void slots_are_no_limit(struct kunit *test)
{
	const char *text = "Съешь ещё этих булок, àáâãèéêë";

	mtxorb_say(test, text);
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), text);
}

static void figures_glyphs_and_cursors_mix(struct kunit *test)
{
	mtxorb_say(test, "\e[L#1;\e[Lx4;\e[Lh7;\e[Lx9;\e[LH2;\e[Lx10;\e[Lv3;\e[Lx11;\e[LV64;");
	mtxorb_cost_of(test, "\e[LG11f11;\e[Lx12;\1\1\e[Ll\e[LC\e[LB");
	expect_cell(test, 2, 3, "\x1c\x1c\x1c\x1c\x1c\x1c\x1c\x1c");
	expect_cell(test, 5, 0, "\x18\x18\x18\x18\x18\x18\x18\x18");
	expect_cell(test, 9, 0, "\x03\x03\x03\x03\x03\x03\x03\x03");
	expect_cell(test, 10, 7, "\0\0\0\0\0\x0c\x0c\x0c");
	expect_cell(test, 11, 0, "\x1f\x1f\x1f\x1f\x1f\x1f\x1f\x1f");
	expect_cell(test, 12, 0, "\x1f\x11\0\0\0\0\0\0");
	expect_cell(test, 13, 0, "\0\x0e\x1f\x1f\x1f\x1f\x1f\0");
}

static void every_figure_fits_in_a_cell(struct kunit *test)
{
	static const u8 longest[] = { 0, 200, 64, 64, 9 };
	struct mtxorb_figure in, out;
	unsigned int i;

	for (in.kind = MTXORB_HBARS; in.kind <= MTXORB_DIGITS; in.kind++) {
		for (i = 0; i < 80 * (longest[in.kind] + 1); i++) {
			in.column = i % 40;
			in.leftwards = i / 40 % 2;
			in.value = i / 80;
			out = mtxorb_figure_unpack(mtxorb_figure_pack(in));
			KUNIT_ASSERT_TRUE(test, in.kind == out.kind && in.column == out.column &&
					  in.value == out.value && in.leftwards == out.leftwards);
		}
	}
}

static void rom_codes_show_as_in_a00_whatever_the_font(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;

	rig->screen.caps.font = MTXORB_FONT_EUROPEAN;
	rig->screen.raw = true;
	mtxorb_say(test, "\xdf\xe4\x5c\x7e\xb6\x80");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "\xdf\xe4\x5c\x7e??");
	rig->screen.raw = false;
	mtxorb_say(test, "\\~é");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "°µ¥→??\\~é");
}

static void a_frame_can_be_dropped_after_any_piece(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;
	u8 piece[MTXORB_MAX_PIECE];
	unsigned int sent, i;

	for (sent = 1; sent <= 6; sent++) {
		mtxorb_rig_init_graphic(rig, 2, false);
		mtxorb_say(test, "W_W  ..W_W_ and a long run of letters WW");
		mtxorb_paint_begin(&rig->painter, &rig->screen);
		for (i = 0; i < sent; i++) {
			size_t len = mtxorb_paint_next(&rig->painter, piece, 1);

			KUNIT_EXPECT_NULL(test, mtxorb_canvas_obey(&rig->canvas, piece, len));
		}
		mtxorb_cost_of(test, "\rW_M  .. _W_ and a long run of letters MM");
	}
}

static void any_frame_shows_the_buffer_and_does_no_harm(struct kunit *test)
{
	u8 *dice = kunit_kmalloc(test, DICE_A_GAME, GFP_KERNEL);
	struct mtxorb_rig *rig = test->priv;
	unsigned int frames = 0, game;

	KUNIT_ASSERT_NOT_NULL(test, dice);
	for (game = 0; game < GAMES; game++) {
		struct rnd_state random;
		const char *fault;

		prandom_seed_state(&random, game);
		prandom_bytes_state(&random, dice, DICE_A_GAME);
		mtxorb_rig_init_graphic(rig, game % RIG_GRAPHIC_SIZES, game & 1);
		rig->canvas.pads_rows = game & 2;
		fault = mtxorb_rig_play(rig, dice, DICE_A_GAME);
		KUNIT_ASSERT_NULL_MSG(test, fault, "game %u, frame %u: %s", game, rig->frames,
				      fault);
		frames += rig->frames;
		cond_resched();
	}
	KUNIT_EXPECT_GT(test, frames, 1000);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(the_model_finds_the_harm_of_a_lost_byte),
	KUNIT_CASE(a_bitmap_has_only_the_lines_that_changed),
	KUNIT_CASE(a_harmful_column_is_reached_from_the_left),
	KUNIT_CASE(every_cell_can_change_alone),
	KUNIT_CASE(a_whole_screen_costs_six_bytes_a_cell),
	KUNIT_CASE(no_two_ascii_characters_look_the_same),
	KUNIT_CASE(slots_are_no_limit),
	KUNIT_CASE(figures_glyphs_and_cursors_mix),
	KUNIT_CASE(every_figure_fits_in_a_cell),
	KUNIT_CASE(rom_codes_show_as_in_a00_whatever_the_font),
	KUNIT_CASE(a_frame_can_be_dropped_after_any_piece),
	KUNIT_CASE(any_frame_shows_the_buffer_and_does_no_harm),
	{}
};

static struct kunit_suite suite = {
	.name = "mtxorb-graphic",
	.init = graphic_init,
	.test_cases = cases,
};

kunit_test_suite(suite);
