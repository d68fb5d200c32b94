// SPDX-License-Identifier: GPL-2.0
/* The charlcd language, and the sequences that we add. */

#include "fixture.h"

#define FULL_ROW	"0123456789abcdefghij"

static void try_in_both_modes(struct kunit *test, const struct mtxorb_example *examples)
{
	mtxorb_try_examples(test, false, examples);
	mtxorb_try_examples(test, true, examples);
}

static void controls(struct kunit *test)
{
	static const struct mtxorb_example examples[] = {
		{ BYTES("one\ntwo"), "one\ntwo" },
		{ BYTES("a\nb\nc\nd\ne"), "e\nb\nc\nd" },
		{ BYTES("long\ro\n"), "o" },
		{ BYTES("old\nold\fnew"), "new" },
		{ BYTES("a\tb"), "a b" },
		{ BYTES("abc\b\bx"), "ax" },
		{ BYTES("\b\ba"), "a" },
		{ BYTES(FULL_ROW "lost\nb"), FULL_ROW "\nb" },
		{ BYTES(FULL_ROW "\b"), "0123456789abcdefghi" },
		{}
	};

	try_in_both_modes(test, examples);
}

static void cursor_sequences(struct kunit *test)
{
	static const struct mtxorb_example examples[] = {
		{ BYTES("old\n\e[Hn"), "nld" },
		{ BYTES("old\n\e[2Jn"), "n" },
		{ BYTES("\e[Lx2y1;a\e[Ly2;b\e[Lx0;c"), "\n  a\nc  b" },
		{ BYTES("abc\e[Ll\e[LlX\e[LrY"), "aXcY" },
		{ BYTES(FULL_ROW "\e[LlX"), "0123456789abcdefghiX" },
		{ BYTES("abcd\e[Lx2;\e[LkX"), "abX" },
		{ BYTES("a\e[Lx;b\e[Lx1z;c"), "abc" },
		{ BYTES("\e[Lx20;a\e[Lx0y4;b"), "" },
		{ BYTES("\e[Lx4294967296;a\e[Lx0;\e[Ly18446744073709551616;b"), "" },
		{ BYTES("a\e[Lf\e[LF\e[Ln\e[LN\nb"), "a\nb" },
		{}
	};

	try_in_both_modes(test, examples);
}

static void rows_shift_in_their_own_rings(struct kunit *test)
{
	static const struct mtxorb_example examples[] = {
		{ BYTES("ab\ncd\nef\ngh\e[LL"), "b\nd\nf\nh" },
		{ BYTES("ab\e[LL\e[LR\e[LRc"), " abc" },
		{ BYTES("\e[LL\fab"), "ab" },
		{}
	};
	int i;

	try_in_both_modes(test, examples);
	for (i = 0; i < 39; i++)
		mtxorb_say(test, "\e[LL");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), " ab");
}

static void wrap_and_scroll(struct kunit *test)
{
	static const struct mtxorb_example examples[] = {
		{ BYTES("\e[LW" FULL_ROW "k"), FULL_ROW "\nk" },
		{ BYTES("\e[LW" FULL_ROW "\nk"), FULL_ROW "\nk" },
		{ BYTES("\e[LW\e[Lw" FULL_ROW "k"), FULL_ROW },
		{ BYTES("\e[LW\n\n\n" FULL_ROW "k"), "k\n\n\n" FULL_ROW },
		{ BYTES("\e[LSa\nb\nc\nd\ne"), "b\nc\nd\ne" },
		{ BYTES("\e[LS\e[Lsa\nb\nc\nd\ne"), "e\nb\nc\nd" },
		{ BYTES("\e[LS\e[LWa\nb\nc\n" FULL_ROW), "a\nb\nc\n" FULL_ROW },
		{ BYTES("\e[LS\e[LWa\nb\nc\n" FULL_ROW "k"), "b\nc\n" FULL_ROW "\nk" },
		{}
	};

	try_in_both_modes(test, examples);
}

static void broken_sequences(struct kunit *test)
{
	static const struct mtxorb_example raw[] = {
		{ BYTES("a\e[LZlost\nb"), "a\nb" },
		{ BYTES("\e" FULL_ROW "klmnop"), "op" },
		{ BYTES("one\r\ntwo"), "\ntwo" },
		{}
	};
	static const struct mtxorb_example text[] = {
		{ BYTES("a\e[LZb"), "ab" },
		{ BYTES("a\e[Lx1\nb"), "a\nb" },
		{ BYTES("a\e[LG1ff\e[Hb"), "b" },
		{}
	};

	mtxorb_try_examples(test, true, raw);
	mtxorb_try_examples(test, false, text);
}

static void blanking_keeps_the_text(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;

	mtxorb_say(test, "a\e[LC\e[Ldb");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "ab");
	KUNIT_EXPECT_EQ(test, rig->glass.cells[0][0], ' ');
	KUNIT_EXPECT_FALSE(test, rig->glass.underline);

	mtxorb_say(test, "\e[LD");
	mtxorb_paint(test);
	KUNIT_EXPECT_EQ(test, rig->glass.cells[0][1], 'b');
	KUNIT_EXPECT_TRUE(test, rig->glass.underline);
	KUNIT_EXPECT_EQ(test, rig->glass.x, 2);
}

static void light_and_reinit_are_reported(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;
	struct mtxorb_effects *effects = &rig->effects;

	mtxorb_say(test, "old\e[Ld\e[LIn");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "n");
	KUNIT_EXPECT_TRUE(test, effects->reinit && rig->glass.underline && rig->glass.block);
	KUNIT_EXPECT_FALSE(test, effects->light_set || effects->flash);

	mtxorb_say(test, "\e[L-\e[L+");
	KUNIT_EXPECT_TRUE(test, effects->light_set && effects->light_on);
	mtxorb_say(test, "\e[L-\e[L*");
	KUNIT_EXPECT_TRUE(test, !effects->light_on && effects->flash);
}

static void glyphs_are_defined_from_the_top(struct kunit *test)
{
	static const u8 rows[] = { 0x1f, 0x0a, 3, 4, 5, 6, 7, 8 };
	struct mtxorb_rig *rig = test->priv;

	mtxorb_say(test, "\e[LG30102030405060708;\e[LG3ff0A;\e[LG81f;\3");
	mtxorb_paint(test);
	KUNIT_EXPECT_EQ(test, rig->screen.defined, BIT(3));
	KUNIT_EXPECT_EQ(test, memcmp(rig->screen.glyphs[3], rows, sizeof(rows)), 0);
	KUNIT_EXPECT_EQ(test, rig->glass.cells[0][0], 3);
}

static void no_byte_becomes_a_command(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;
	unsigned int i;

	for (i = 0; i < 2 * 256; i++) {
		const u8 text[] = { '\n', '\f', 'a', 0xfe, i % 256, 'b' };

		rig->screen.raw = i / 256;
		KUNIT_EXPECT_EQ(test, mtxorb_rig_write(rig, text, sizeof(text)), 0);
		mtxorb_paint(test);
	}
	mtxorb_say(test, "\fa\xfeXb");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "a Xb");
}

/* Row @y as a string: a figure's cell is #. */
static const char *row_with_figures(struct kunit *test, int y)
{
	char *row = kunit_kzalloc(test, MTXORB_MAX_COLUMNS + 1, GFP_KERNEL);
	struct mtxorb_rig *rig = test->priv;
	int x;

	KUNIT_ASSERT_NOT_NULL(test, row);
	mtxorb_paint(test);
	for (x = 0; x < rig->glass.caps.columns; x++) {
		u16 cell = rig->screen.cells[y][mtxorb_screen_place(&rig->screen, x)];

		row[x] = mtxorb_cell_is_figure(cell) ? '#' : rig->glass.cells[y][x];
	}
	while (x && row[x - 1] == ' ')
		row[--x] = '\0';
	return row;
}

static void figures_cover_and_uncover_cells(struct kunit *test)
{
	static const struct {
		const char *text, *first, *last;
	} examples[] = {
		{ "a\e[Lh11;", "a###", "" },
		{ "\e[Lx4;\e[LH10;", "   ##", "" },
		{ "\e[Lx17;\e[Lh4294967301;", "                 ###", "" },
		{ "\e[Lx1;\e[LH99;", "##", "" },
		{ "\e[Lh50;\e[Lh6;", "##", "" },
		{ "\e[Lh50;\e[Lh0;", "", "" },
		{ "\e[Lh50;\e[Lx3;a", "   a", "" },
		{ "\e[Lh9;\e[Ly3;\e[Lh9;a", "##", "a" },
		{ "oldest\ra\e[Lh11;\n", "a###", "" },
		{ "\e[L#1;\n\n\n\n", "###", "###" },
		{ "a\e[Lh11;\e[Lk", "a", "" },
		{ "\e[Lh9;\e[LR", "", "" },
		{ "\e[Ly3;\e[Lh9;\e[LS\e[Lx9;\n", "", "" },
		{ "\e[Lh;\e[Lh5x;a", "a", "" },
		{ "a\e[Lv24;", "a", " #" },
		{ "\e[LV999;", "#", "#" },
		{ "\e[Lv32;\e[Lv1;", "", "#" },
		{ "\e[Lh9;\e[Lx5;\e[Lv1;", "", "     #" },
		{ "a\e[L#12;", "a######", " ######" },
		{ "\e[L#12;\e[Ly3;a", "   ###", "a  ###" },
		{ "\e[Lx15;\e[L#12;", "               ###", "               ###" },
	};
	unsigned int i, at;

	for (i = 0; i < ARRAY_SIZE(examples); i++) {
		const char *text = examples[i].text;

		mtxorb_rig_init(test->priv, &mtxorb_lcd);
		for (at = 0; text[at]; at++) {
			mtxorb_rig_write(test->priv, text + at, 1);
			mtxorb_paint(test);
		}
		KUNIT_EXPECT_STREQ_MSG(test, row_with_figures(test, 0), examples[i].first, "%u", i);
		KUNIT_EXPECT_STREQ_MSG(test, row_with_figures(test, 3), examples[i].last, "%u", i);
	}
}

static void the_later_use_of_the_slots_wins_if_they_run_out(struct kunit *test)
{
	mtxorb_say(test, "\e[LG11f;\1é\e[L#8;");
	KUNIT_EXPECT_STREQ(test, row_with_figures(test, 0), " e###");

	mtxorb_say(test, "\e[Lx6;€");
	KUNIT_EXPECT_STREQ(test, row_with_figures(test, 0), " e### E");

	mtxorb_say(test, "\1");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "\1é    €\1");

	mtxorb_say(test, "\f\1\e[L#8;\e[LG21f;");
	KUNIT_EXPECT_STREQ(test, row_with_figures(test, 0), "\1");
}

static void what_a_model_lacks_is_ignored(struct kunit *test)
{
	const struct mtxorb_caps text_only = { .columns = 16, .rows = 2 };

	mtxorb_rig_init(test->priv, &text_only);
	mtxorb_say(test, "a\e[Lh20;\e[Lv16;\e[L#12;\e[LG11f;é");
	KUNIT_EXPECT_STREQ(test, row_with_figures(test, 0), "ae");
}

static struct kunit_case cases[] = {
	KUNIT_CASE(controls),
	KUNIT_CASE(cursor_sequences),
	KUNIT_CASE(rows_shift_in_their_own_rings),
	KUNIT_CASE(wrap_and_scroll),
	KUNIT_CASE(broken_sequences),
	KUNIT_CASE(blanking_keeps_the_text),
	KUNIT_CASE(light_and_reinit_are_reported),
	KUNIT_CASE(glyphs_are_defined_from_the_top),
	KUNIT_CASE(no_byte_becomes_a_command),
	KUNIT_CASE(figures_cover_and_uncover_cells),
	KUNIT_CASE(the_later_use_of_the_slots_wins_if_they_run_out),
	KUNIT_CASE(what_a_model_lacks_is_ignored),
	{}
};

static struct kunit_suite suite = {
	.name = "mtxorb-escape",
	.init = mtxorb_fixture_init,
	.test_cases = cases,
};

kunit_test_suite(suite);
