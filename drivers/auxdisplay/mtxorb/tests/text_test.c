// SPDX-License-Identifier: GPL-2.0
/* Text mode: what people, editors and terminal programs really send. */

#include "fixture.h"

static void other_characters_take_one_cell_each(struct kunit *test)
{
	static const struct mtxorb_example examples[] = {
		{ BYTES("Ä é € ▏▎▍▌"), "Ä é € ▏▎▍▌" },
		{ BYTES("▁▂▃▄▅▆▇█▇▁"), "▁▂▃▄▅▆▇█▇▁" },
		{ BYTES("C:\\~"), "C:\\~" },
		{ BYTES("‘a’ “b” c–d—e"), "'a' \"b\" c-d-e" },
		{ BYTES("1" NBSP "k" THIN_NBSP "g"), "1 k g" },
		{ BYTES("a漢b😀c"), "a?b?c" },
		{ BYTES("Mu" DIAERESIS "ller e" ACUTE " A" RING), "Müller é Å" },
		{ BYTES("q" DIAERESIS "x" ZERO_WIDTH "y" AS_EMOJI "z"), "qxyz" },
		{ BYTES("\e[Lx19;e" ACUTE "o" DIAERESIS), "                   é" },
		{ BYTES("\e[Lx18;a€€\nb"), "                  a€\nb" },
		{ BYTES("\e[LW\e[Lx19;e" ACUTE "€"), "                   é\n€" },
		{ BYTES("xyz\r€"), "€yz" },
		{}
	};

	mtxorb_try_examples(test, false, examples);
}

static void cyrillic_and_greek(struct kunit *test)
{
	static const struct mtxorb_example examples[] = {
		{ BYTES("Кино"), "Кино" },
		{ BYTES("Ελλάδα"), "Ελλάδα" },
		{ BYTES("Київ Ђорђе"), "Київ Ђорђе" },
		{ BYTES("и\xcc\x86 е" DIAERESIS " α" ACUTE), "й ё ά" },
		{ BYTES("бвгджзий лофт"), "бвгджзий loft" },
		{}
	};
	struct mtxorb_rig *rig = test->priv;

	mtxorb_try_examples(test, false, examples);
	mtxorb_rig_init(rig, &mtxorb_lcd);
	mtxorb_say(test, "МОСКВА сахар ΚΑΤΙ");
	mtxorb_expect_codes(test, "MOCKBA caxap KATI");
	KUNIT_EXPECT_EQ(test, rig->glass.uses[0x4e], 0);
}

static void without_a_slot_the_nearest_ascii_shows(struct kunit *test)
{
	mtxorb_say(test, "àáâãèéêëÄ€à");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "àáâãèéêëAEà");

	mtxorb_say(test, "\e[LG71f;\e[LG21f;");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "àáâãèéeeAEà");

	mtxorb_say(test, "\r    ");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "    èéêëÄEà");
}

static void a_vfd_is_sent_only_ascii_and_glyphs(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;
	int x;

	mtxorb_rig_init(rig, &mtxorb_vfd);
	mtxorb_say(test, "21°C ü µ → カ");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "21°C ü µ → ?");
	for (x = 0; x < mtxorb_vfd.columns; x++)
		KUNIT_EXPECT_LT(test, rig->glass.cells[0][x], 0x7f);
}

static void old_programs_rom_codes_still_work(struct kunit *test)
{
	static const struct mtxorb_example examples[] = {
		{ BYTES("21\337C"), "21°C" },
		{ BYTES("21\337"), "21°" },
		{ BYTES("21\337\n22\337\e[H3"), "31°\n22°" },
		{ BYTES("21\337\266\337\245"), "21°ｶ°･" },
		{ BYTES("5\344s \341\357\365 \377"), "5µs äöü █" },
		{ BYTES("\342\266"), "ßｶ" },
		{ BYTES("\300\257"), "ﾀｯ" },
		{}
	};

	mtxorb_try_examples(test, false, examples);
}

static void raw_mode_maps_nothing(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;

	rig->screen.raw = true;
	mtxorb_say(test, "\xff\xfe°\\~");
	mtxorb_expect_codes(test, "\xff \xc2\xb0\\~");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "\xff \xc2\xb0\\~");
}

static void files_as_editors_save_them(struct kunit *test)
{
	static const struct mtxorb_example examples[] = {
		{ BYTES("one\r\ntwo\r\n"), "one\ntwo" },
		{ BYTES("one\r\r\ntwo\r\r\n"), "one\ntwo" },
		{ BYTES("longer\nlonger\e[Hone\r\n\r\n"), "one" },
		{ BYTES("0123456789abcdefghijkl\r\nb"), "0123456789abcdefghij\nb" },
		{ BYTES(BOM "one\n" BOM "two\n"), "one\ntwo" },
		{ BYTES("one\r\ntwo\r\n\x1a"), "one\ntwo" },
		{ BYTES("a" LINE_END "b" PARAGRAPH_END "c\302\205d"), "a\nb\nc\nd" },
		{}
	};

	mtxorb_try_examples(test, false, examples);
}

static void a_bad_byte_costs_only_its_own_cell(struct kunit *test)
{
	static const struct mtxorb_example examples[] = {
		{ BYTES("Mú\303sica é"), "Múﾃsica é" },
		{ BYTES("é\266é"), "éｶé" },
		{ BYTES("\342\266é€"), "ßｶé€" },
		{ BYTES("a\303\r\né"), "aﾃ\né" },
		{ BYTES("\xff\xfeé"), "█ é" },
		{ BYTES("\xfe\xffé"), " █é" },
		{}
	};

	mtxorb_try_examples(test, false, examples);
}

/* A module may have a saved glyph in that slot. */
static void glyph_zero_shows_without_being_defined(struct kunit *test)
{
	static const char text[] = "a\0b\0c\0";
	struct mtxorb_rig *rig = test->priv;
	size_t len = sizeof(text) - 1;
	u8 cells[80];
	size_t i;

	KUNIT_ASSERT_EQ(test, mtxorb_rig_write(rig, text, len), 0);
	KUNIT_ASSERT_EQ(test, mtxorb_text_to_cells(&mtxorb_lcd, text, len, cells), 0);
	for (i = 0; i < len; i++) {
		KUNIT_EXPECT_EQ(test, rig->screen.cells[0][i], text[i]);
		KUNIT_EXPECT_EQ(test, cells[i], text[i]);
	}
}

static void terminal_sequences_are_obeyed(struct kunit *test)
{
	static const struct mtxorb_example examples[] = {
		{ BYTES("old\nold\e[H\e[2J\e[3Jnew"), "new" },
		{ BYTES("old\nold\e[H\e[Jnew"), "new" },
		{ BYTES("old\nold\ecnew"), "new" },
		{ BYTES("\e[2;3Ha\e[3Hb\e[;2fc"), " c\n  a\nb" },
		{ BYTES("\e[99999999999;99Ha"), "\n\n\n                   a" },
		{ BYTES("\e[2B\e[3Ca\e[A\e[2Db\e[9D\e[9Ac"), "c\n  b\n   a" },
		{ BYTES("a\e[2Eb\e[Fc\e[4Gd\e[4de"), "a\nc  d\nb\n    e" },
		{ BYTES("abcde\e[3G\e[K"), "ab" },
		{ BYTES("abcde\e[3G\e[1K"), "   de" },
		{ BYTES("abcde\e[2KX"), "     X" },
		{ BYTES("aa\nbb\ncc\e[2;2H\e[J"), "aa\nb" },
		{ BYTES("aa\nbb\ncc\e[2;1H\e[1J"), "\n b\ncc" },
		{ BYTES("a\e7\nb\e8c\e[s\e[2Ed\e[ue"), "ace\nb\nd" },
		{ BYTES("ab\e7\ecc\e8d"), "d" },
		{ BYTES("\e[LW\e[LS\eca\n\n\n\n\e[Lx19;bc"), "a                  b" },
		{ BYTES("\e(0lqkx_A\e(Bq\e)0q"), "+-+| Aqq" },
		{ BYTES("\e(0`f~\ecq\e(0`f~"), "q◆°·" },
		{ BYTES("100%\r\e[K5%"), "5%" },
		{}
	};

	mtxorb_try_examples(test, false, examples);
}

static void other_terminal_sequences_are_skipped(struct kunit *test)
{
	static const struct mtxorb_example examples[] = {
		{ BYTES("\e[0m\e[01;34mbin\e[0m\n\e[01;32mrun\e[0m\n"), "bin\nrun" },
		{ BYTES("a\e[01;31m\e[Kb\e[m\e[Kc"), "abc" },
		{ BYTES("a\e[38;2;255;255;255;48;2;255;255;255mb"), "ab" },
		{ BYTES("a\e[?25l\e[?2J\e[2 q\e[1Lb"), "ab" },
		{ BYTES("a\e(B\e[m\017\e7\e=b"), "ab" },
		{ BYTES("a\e]0;Größe\ab"), "ab" },
		{ BYTES("\e]8;;file:///etc\e\\etc\e]8;;\e\\"), "etc" },
		{ BYTES("a\e]0;never ended\nb"), "a\nb" },
		{ BYTES("a\e[3\e[mb\e[1é"), "abé" },
		{ BYTES("\e[31mone\r\e[m\ntwo"), "one\ntwo" },
		{ BYTES("one\ntwo\r\e[H\n"), "\ntwo" },
		{}
	};

	mtxorb_try_examples(test, false, examples);
}

static void say_as(struct kunit *test, struct mtxorb_parser *writer, const char *text)
{
	struct mtxorb_rig *rig = test->priv;
	int len = strlen(text);

	KUNIT_EXPECT_EQ(test, mtxorb_escape_feed(writer, &rig->screen, text, len, &rig->effects),
			len);
}

static void writers_do_not_share_their_sequences(struct kunit *test)
{
	struct mtxorb_parser other = {};

	say_as(test, &other, "\e[Lx1");
	mtxorb_say(test, "0;");
	say_as(test, &other, "y1;\xe2\x82");
	mtxorb_say(test, "\e[Lx0y2;a");
	say_as(test, &other, "\254b");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "0;\n €\nab");

	say_as(test, &other, "\xc3");
	mtxorb_say(test, "\fnew");
	say_as(test, &other, "\xa9");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "newé");
}

static void a_change_of_mode_ends_a_sequence(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;

	mtxorb_say(test, "\e]0;");
	rig->screen.raw = true;
	mtxorb_say(test, "a");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "a");
}

static struct kunit_case cases[] = {
	KUNIT_CASE(other_characters_take_one_cell_each),
	KUNIT_CASE(cyrillic_and_greek),
	KUNIT_CASE(without_a_slot_the_nearest_ascii_shows),
	KUNIT_CASE(a_vfd_is_sent_only_ascii_and_glyphs),
	KUNIT_CASE(old_programs_rom_codes_still_work),
	KUNIT_CASE(raw_mode_maps_nothing),
	KUNIT_CASE(files_as_editors_save_them),
	KUNIT_CASE(a_bad_byte_costs_only_its_own_cell),
	KUNIT_CASE(glyph_zero_shows_without_being_defined),
	KUNIT_CASE(terminal_sequences_are_obeyed),
	KUNIT_CASE(other_terminal_sequences_are_skipped),
	KUNIT_CASE(writers_do_not_share_their_sequences),
	KUNIT_CASE(a_change_of_mode_ends_a_sequence),
	{}
};

static struct kunit_suite suite = {
	.name = "mtxorb-text",
	.init = mtxorb_fixture_init,
	.test_cases = cases,
};

kunit_test_suite(suite);
