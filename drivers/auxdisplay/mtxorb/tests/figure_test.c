// SPDX-License-Identifier: GPL-2.0
/* Bars and large digits: how they look, and what they cost. */

#include <linux/kernel.h>

#include "fixture.h"

static const struct mtxorb_caps six_rows = { .columns = 24, .rows = 6, .glyphs = true };

/* The pixel at @x, @y of the display, which must show only blanks and glyphs there. */
static bool is_lit(const struct mtxorb_glass *glass, int x, int y)
{
	int cell = glass->cells[y / 8][x / 5];

	return cell >= 0 && cell < 8 && glass->glyphs[cell][y % 8] & 0x10 >> x % 5;
}

/* Reads the first digit as a seven-segment display. */
static int segments_of(const struct mtxorb_glass *glass, int rows)
{
	int half = 4 * rows, left = 3, middle = 7, right = 11;

	return is_lit(glass, middle, 1) |
	       is_lit(glass, right, half / 2) << 1 |
	       is_lit(glass, right, half + half / 2) << 2 |
	       is_lit(glass, middle, 2 * half - 2) << 3 |
	       is_lit(glass, left, half + half / 2) << 4 |
	       is_lit(glass, left, half / 2) << 5 |
	       is_lit(glass, middle, half - 2) << 6;
}

static void the_digits_are_the_right_ones(struct kunit *test)
{
	static const u8 segments[] = { 0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f };
	const struct mtxorb_caps *displays[] = { &mtxorb_vfd, &mtxorb_lcd, &six_rows };
	static const int heights[] = { 2, 4, 4 };
	struct mtxorb_rig *rig = test->priv;
	char text[] = "\e[L#0;";
	unsigned int i, digit;

	for (i = 0; i < ARRAY_SIZE(displays); i++) {
		mtxorb_rig_init(rig, displays[i]);
		for (digit = 0; digit < ARRAY_SIZE(segments); digit++) {
			text[4] = '0' + digit;
			mtxorb_cost_of(test, text);
			KUNIT_EXPECT_EQ_MSG(test, segments_of(&rig->glass, heights[i]),
					    segments[digit], "%s", text + 3);
		}
		KUNIT_EXPECT_LE(test, rig->glass.uses[0x4e], MTXORB_GLYPHS);
	}
}

static void digits_leave_the_rows_below_them_to_text(struct kunit *test)
{
	const struct mtxorb_caps one_row = { .columns = 16, .rows = 1, .glyphs = true };

	mtxorb_rig_init(test->priv, &six_rows);
	mtxorb_say(test, "a\nb\nc\nd\ne\nf\e[H\e[L#8;");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "\n\n\n\ne\nf");

	mtxorb_rig_init(test->priv, &one_row);
	mtxorb_say(test, "\e[L#42;");
	mtxorb_expect_codes(test, " 4  2 ");
}

static void every_firmware_with_glyphs_shows_the_same_pixels(struct kunit *test)
{
	static const char * const texts[] = { "\e[L#1290;", "\e[Lh13;", "\e[Lv13;", "\e[LV13;" };
	struct mtxorb_rig *rig = test->priv;
	enum mtxorb_firmware firmware;
	unsigned int i;

	/* The judge knows one shape for each, and the glass refuses the firmware's own. */
	for (firmware = 0; firmware < FIRMWARE_MINIMAL; firmware++) {
		for (i = 0; i < ARRAY_SIZE(texts); i++) {
			mtxorb_rig_init_as(rig, &mtxorb_lcd, firmware);
			rig->screen.caps.font = MTXORB_FONT_A00;
			mtxorb_cost_of(test, texts[i]);
			KUNIT_EXPECT_GT(test, rig->glass.uses[0x4e], 0);
		}
	}
}

static void accents_survive_beside_horizontal_bars(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;

	rig->screen.caps.font = MTXORB_FONT_A00;
	mtxorb_cost_of(test, "\n\e[Lh12;");
	mtxorb_say(test, "\e[Hàáâãèéê");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "àáâãèée");

	/* A bar of whole cells needs one slot less, but the letters must not flicker. */
	mtxorb_say(test, "\n\e[Lh10;");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "àáâãèée");

	mtxorb_say(test, "\n\e[Lh13;\n\e[Lh14;");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "àáâãeee");
}

static void a_ninth_tile_is_a_stroke(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;

	mtxorb_cost_of(test, "\e[Lh6;\n\e[Lh2;\n\e[Lh3;\n\e[Lh4;\e[Lx9y0;\e[LH1;\e[Ly1;\e[LH2;");
	mtxorb_cost_of(test, "\e[Ly2;\e[LH3;\e[Ly3;\e[LH4;");
	KUNIT_EXPECT_EQ(test, rig->glass.cells[3][9], '|');
}

/* Returns the bytes for 100 frames in which four bars move by up to six pixels each. */
static size_t move_bars(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;
	unsigned int frame, row;
	size_t sum = 0;
	char text[24];

	for (frame = 0; frame < 110; frame++) {
		for (row = 0; row < 4; row++) {
			int phase = (frame * (row + 3) + 11 * row) % 120;

			snprintf(text, sizeof(text), "\e[Lx4y%u;\e[Lh%d;", row,
				 5 + abs(phase - 60));
			mtxorb_say(test, text);
		}
		mtxorb_paint(test);
		/* The first frames load the glyphs. */
		if (frame >= 10)
			sum += rig->len;
	}
	return sum;
}

static void moving_bars_cost_little(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;
	size_t own = move_bars(test), named;

	KUNIT_EXPECT_EQ(test, rig->glass.uses[0x4e], 5);
	mtxorb_rig_init(rig, &mtxorb_lcd);
	rig->screen.caps.font = MTXORB_FONT_A00;
	named = move_bars(test);

	kunit_info(test, "100 frames: %zu bytes, %zu with the font named\n", own, named);
	KUNIT_EXPECT_LE(test, own, 100 * 4 * 6);
	KUNIT_EXPECT_LE(test, named, 100 * 4 * 6);
}

/* Returns the bytes for 100 seconds. */
static size_t run_clock(struct kunit *test)
{
	unsigned int second;
	size_t sum = 0;
	char text[24];

	mtxorb_cost_of(test, "\e[L#234567;");
	mtxorb_cost_of(test, "\e[L#120000;");
	for (second = 1; second <= 100; second++) {
		snprintf(text, sizeof(text), "\e[L#12%02u%02u;", second / 60, second % 60);
		sum += mtxorb_cost_of(test, text);
	}
	kunit_info(test, "100 seconds: %zu bytes\n", sum);
	return sum;
}

static void a_clock_costs_little(struct kunit *test)
{
	KUNIT_EXPECT_LE(test, run_clock(test), 2200);
	mtxorb_rig_init(test->priv, &mtxorb_vfd);
	KUNIT_EXPECT_LE(test, run_clock(test), 1300);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(the_digits_are_the_right_ones),
	KUNIT_CASE(digits_leave_the_rows_below_them_to_text),
	KUNIT_CASE(every_firmware_with_glyphs_shows_the_same_pixels),
	KUNIT_CASE(accents_survive_beside_horizontal_bars),
	KUNIT_CASE(a_ninth_tile_is_a_stroke),
	KUNIT_CASE(moving_bars_cost_little),
	KUNIT_CASE(a_clock_costs_little),
	{}
};

static struct kunit_suite suite = {
	.name = "mtxorb-figure",
	.init = mtxorb_fixture_init,
	.test_cases = cases,
};

kunit_test_suite(suite);
