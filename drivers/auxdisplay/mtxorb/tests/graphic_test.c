// SPDX-License-Identifier: GPL-2.0
/* Graphic modules: the right pixels, in few bytes, and no harm from a lost one. */

#include <linux/prandom.h>
#include <linux/sched.h>

#include "fixture.h"

#define DICE_A_GAME	640
#define GAMES		24
#define PLAIN_ROW	"The quick brown fox jumps over a"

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
	mtxorb_expect_plan(test, "\e[Lx6;_", "\xfe\x64\x23\x06\x08\x01\x7c");
}

static void every_cell_can_change_alone(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;
	unsigned int size, x;

	for (size = 0; size < RIG_GRAPHIC_SIZES; size++) {
		mtxorb_rig_init_graphic(rig, size, false);
		mtxorb_paint(test);
		mtxorb_screen_move(&rig->screen, 0, rig->screen.caps.rows - 1);
		for (x = 0; x < rig->screen.caps.columns; x++)
			KUNIT_EXPECT_LE(test, mtxorb_cost_of(test, "█"), 6 + 24);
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

static void ascii_characters_all_differ_and_five_have_tails(struct kunit *test)
{
	u8 one[8], other[8], ch, before;

	for (ch = '!'; ch <= '~'; ch++) {
		KUNIT_EXPECT_TRUE_MSG(test, mtxorb_bitmap_draw(ch, one), "%c", ch);
		KUNIT_EXPECT_EQ_MSG(test, one[7] != 0, !!strchr("gjpqy", ch), "%c", ch);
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
	expect_cell(test, 2, 3, "\xf0\xf0\xf0\xf0\xf0\xf0\xf0\xf0");
	expect_cell(test, 4, 0, "\xfc\xfc\xfc\xfc\xfc\xfc\xfc\xfc");
	expect_cell(test, 5, 0, "\xc0\xc0\xc0\xc0\xc0\xc0\xc0\xc0");
	expect_cell(test, 9, 0, "\x0c\x0c\x0c\x0c\x0c\x0c\x0c\x0c");
	expect_cell(test, 10, 7, "\0\0\0\0\0\x70\x70\x70");
	expect_cell(test, 11, 0, "\xfc\xfc\xfc\xfc\xfc\xfc\xfc\xfc");
	expect_cell(test, 12, 0, "\xf8\x88\0\0\0\0\0\0");
	expect_cell(test, 13, 0, "\0\x70\xf8\xf8\xf8\xf8\xf8\0");
}

static void lines_blocks_and_braille_reach_the_edges_of_their_cells(struct kunit *test)
{
	const char *text = "┌─┨╔╬▌▚⡁⠀▒⎽";

	mtxorb_say(test, text);
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), text);
	expect_cell(test, 0, 0, "\0\0\0\x3c\x20\x20\x20\x20");
	expect_cell(test, 1, 0, "\0\0\0\xfc\0\0\0\0");
	expect_cell(test, 2, 0, "\x30\x30\x30\xf0\x30\x30\x30\x30");
	expect_cell(test, 3, 0, "\0\0\x7c\x40\x5c\x50\x50\x50");
	expect_cell(test, 4, 0, "\x50\x50\xdc\0\xdc\x50\x50\x50");
	expect_cell(test, 5, 0, "\xe0\xe0\xe0\xe0\xe0\xe0\xe0\xe0");
	expect_cell(test, 6, 0, "\xe0\xe0\xe0\xe0\x1c\x1c\x1c\x1c");
	expect_cell(test, 7, 0, "\xe0\xe0\0\0\0\0\xe0\xe0");
	expect_cell(test, 8, 0, "\0\0\0\0\0\0\0\0");
	expect_cell(test, 9, 0, "\xa8\x54\xa8\x54\xa8\x54\xa8\x54");
	expect_cell(test, 10, 0, "\0\0\0\0\0\0\0\xfc");
}

static void styles_switch_inverse_text_and_colors_do_not(struct kunit *test)
{
	static const struct {
		const char *sequences;
		bool inverse;
	} examples[] = {
		{ "\e[7m", true }, { "\e[7m\e[27m", false }, { "\e[7m\e[0m", false },
		{ "\e[7m\e[m", false }, { "\e[0;1;31;7m", true }, { "\e[7;1;4;0m", false },
		{ "\e[38;5;7m", false }, { "\e[7;48;2;0;0;0m", true }, { "\e[38;5;0;7m", true },
		{ "\e[7m\e[31m\f", true }, { "\e[7m\ec", false }, { "\e[7H\e[H", false },
		{ "\e[7m\e[LI\e[Lc\e[Lb", false }, { "\e[?7m", false },
	};
	struct mtxorb_rig *rig = test->priv;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(examples); i++) {
		mtxorb_rig_init_graphic(rig, 1, true);
		mtxorb_say(test, examples[i].sequences);
		mtxorb_cost_of(test, " ");
		KUNIT_EXPECT_EQ_MSG(test, rig->canvas.pixels[7][5], examples[i].inverse, "%*pE",
				    (int)strlen(examples[i].sequences), examples[i].sequences);
	}
}

static void inverse_text_reads_as_text_and_is_erased_to_blanks(struct kunit *test)
{
	mtxorb_say(test, "\e[7m_a" DIAERESIS "\xc3");
	mtxorb_say(test, "\xa9中xyz\e[3D\e[K");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "_äé?");
	expect_cell(test, 0, 0, "\xfc\xfc\xfc\xfc\xfc\xfc\x04\xfc");
	expect_cell(test, 4, 0, "\0\0\0\0\0\0\0\0");
}

static void a_character_module_ignores_inverse_text(struct kunit *test)
{
	mtxorb_rig_init(test->priv, &mtxorb_lcd);
	mtxorb_say(test, "\e[7mab");
	mtxorb_expect_codes(test, "ab");
}

static void the_stored_font_costs_a_byte_a_cell(struct kunit *test)
{
	int i;

	mtxorb_rig_use_stored_font(test->priv, false);
	mtxorb_cost_of(test, "\e[LW");
	mtxorb_expect_plan(test, "\e[Lx2y1;Hi", "\xfeG\x03\x02Hi");

	mtxorb_say(test, "\f");
	for (i = 0; i < 8; i++)
		mtxorb_say(test, PLAIN_ROW);
	KUNIT_EXPECT_EQ(test, mtxorb_cost_of(test, ""), 8 * (4 + 32));
}

static void text_and_bitmaps_mix_in_a_row(struct kunit *test)
{
	mtxorb_rig_use_stored_font(test->priv, false);
	mtxorb_cost_of(test, "");
	KUNIT_EXPECT_EQ(test, mtxorb_cost_of(test, "Temperature:█ twenty"), 16 + 14 + 10);
}

/* As an opcode, the column 33 would erase all files, and 36 would start an upload. */
static void text_starts_at_no_harmful_column(struct kunit *test)
{
	mtxorb_rig_init_graphic(test->priv, 2, true);
	mtxorb_rig_use_stored_font(test->priv, false);
	mtxorb_cost_of(test, "");
	mtxorb_expect_plan(test, "\e[Lx32;A", "\xfeG\x20\x01 A");
}

static void text_replaces_ink_only_where_it_clears_that(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;
	unsigned int clears_spacing;

	for (clears_spacing = 0; clears_spacing <= 1; clears_spacing++) {
		mtxorb_rig_init_graphic(rig, 1, true);
		mtxorb_rig_use_stored_font(rig, clears_spacing);
		mtxorb_cost_of(test, "\e[7mMenu\e[m\n" PLAIN_ROW "\n" PLAIN_ROW);
		KUNIT_EXPECT_EQ(test, mtxorb_cost_of(test, "\e[HMenu") == 4 + 4, clears_spacing);
	}
}

static void a_last_column_that_does_not_fit_is_a_bitmap(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;

	mtxorb_rig_use_stored_font(rig, false);
	rig->font.columns = 31;
	mtxorb_cost_of(test, "");
	mtxorb_cost_of(test, "\e[Lx31;W");
	KUNIT_EXPECT_EQ(test, rig->wire[1], 0x64);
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
		if (game & 4)
			mtxorb_rig_use_stored_font(rig, game & 8);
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
	KUNIT_CASE(ascii_characters_all_differ_and_five_have_tails),
	KUNIT_CASE(slots_are_no_limit),
	KUNIT_CASE(figures_glyphs_and_cursors_mix),
	KUNIT_CASE(lines_blocks_and_braille_reach_the_edges_of_their_cells),
	KUNIT_CASE(styles_switch_inverse_text_and_colors_do_not),
	KUNIT_CASE(inverse_text_reads_as_text_and_is_erased_to_blanks),
	KUNIT_CASE(a_character_module_ignores_inverse_text),
	KUNIT_CASE(the_stored_font_costs_a_byte_a_cell),
	KUNIT_CASE(text_and_bitmaps_mix_in_a_row),
	KUNIT_CASE(text_starts_at_no_harmful_column),
	KUNIT_CASE(text_replaces_ink_only_where_it_clears_that),
	KUNIT_CASE(a_last_column_that_does_not_fit_is_a_bitmap),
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
