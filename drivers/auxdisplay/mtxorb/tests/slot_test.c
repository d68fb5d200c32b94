// SPDX-License-Identifier: GPL-2.0
/* Who gets the eight glyph slots when they run out. */

#include "fixture.h"

#define ALL_SLOTS	"àáâãèéêë\n"

static void a_word_is_drawn_whole_or_transliterated(struct kunit *test)
{
	static const struct mtxorb_example examples[] = {
		{ BYTES("Привет мир"), "Привет мир" },
		{ BYTES(ALL_SLOTS "Привет мир"), ALL_SLOTS "Privet mir" },
		{ BYTES(ALL_SLOTS "Выхода нет"), ALL_SLOTS "Vyhoda net" },
		{ BYTES(ALL_SLOTS "Καλημέρα Βόρεια"), ALL_SLOTS "Kalimera Voreia" },
		{ BYTES(ALL_SLOTS "Ґанок день"), ALL_SLOTS "Ganok den'" },
		/* These need no slot, and a lone letter is a sign, so ρ is no r. */
		{ BYTES(ALL_SLOTS "Оса 5 kΩ ρ"), ALL_SLOTS "Оса 5 kO p" },
		/* The word that does not fit leaves the slots to the next. */
		{ BYTES("àáâãèé Привет мир"), "àáâãèé Privet мир" },
		{}
	};

	mtxorb_try_examples(test, false, examples);
}

static void every_letter_is_transliterated(struct kunit *test)
{
	static const char * const alphabets[][2] = {
		{ "АБВГДЕЁЖЗИЙКЛМНОП", "ABVGDEEZZIJKLMNOP" },
		{ "РСТУФХЦЧШЩЪЫЬЭЮЯ", "RSTUFHCCSS'Y'EUA" },
		{ "абвгдеёжзийклмноп", "abvgdeezzijklmnop" },
		{ "рстуфхцчшщъыьэюя", "rstufhccss'y'eua" },
		{ "ҐЄІЇЎЂЈЉЊЋЏЃЌЅ", "GEIIUDJLNCDGKZ" },
		{ "ґєіїўђјљњћџѓќѕ", "geiiudjlncdgkz" },
		{ "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠ", "AVGDEZITIKLMNXOP" },
		{ "ΡΣΤΥΦΧΨΩΆΈΉΊΌΎΏΪΫ", "RSTYFHPOAEIIOYOIY" },
		{ "αβγδεζηθικλμνξοπ", "avgdezitiklmnxop" },
		{ "ρςστυφχψωάέήίόύώϊϋΐΰ", "rsstyfhpoaeiioyoiyiy" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(alphabets); i++) {
		mtxorb_rig_init_as(test->priv, &mtxorb_lcd, FIRMWARE_MINIMAL);
		mtxorb_say(test, alphabets[i][0]);
		KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), alphabets[i][1]);
	}
}

static void a_character_keeps_its_slot_while_it_shows(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;

	mtxorb_cost_of(test, "\n" ALL_SLOTS);
	mtxorb_say(test, "\e[Hñ ид");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "n id\nàáâãèéêë");
	mtxorb_say(test, "\e[Hì");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "i id\nàáâãèéêë");
	KUNIT_EXPECT_EQ(test, rig->glass.uses[0x4e], 8);

	mtxorb_say(test, "\e[Lx0y1; ");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "ì id\n áâãèéêë");
}

static void a_word_that_scrolls_in_goes_before_a_spelled_one(struct kunit *test)
{
	mtxorb_cost_of(test, "\nàáâãèéêд");
	mtxorb_say(test, "\fì\nàáâãèéêд");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "i\nàáâãèéêд");
	mtxorb_say(test, "\fì\náâãèéêди");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "i\náâãèéêди");
}

/* A word may be spelled while its end scrolls in, but not once it has shown whole and drawn. */
static void scrolling_words_stay_drawn(struct kunit *test)
{
	static const char line[] =
		"Съешь_ещё_этих_мягких_французских_булок";
	struct mtxorb_rig *rig = test->priv;
	unsigned int kept = 0, spelled = 0, x, end;
	const char *first = line;
	int before[20] = {};
	u32 ch;

	for (; *first; first += mtxorb_utf8_decode(first, 2, &ch)) {
		const u16 *cells = rig->screen.cells[0];
		const int *now = rig->glass.cells[0];

		mtxorb_say(test, "\f");
		mtxorb_cost_of(test, first);
		for (end = 18; end && cells[end] != '_'; end--)
			;
		for (x = 0; x < end && first != line; x++) {
			if (before[x + 1] < MTXORB_GLYPHS)
				KUNIT_EXPECT_EQ_MSG(test, now[x], before[x + 1], "%s", first);
			kept += before[x + 1] < MTXORB_GLYPHS;
			spelled += mtxorb_cell_is_char(cells[x]) && now[x] == 'i';
		}
		memcpy(before, now, sizeof(before));
	}
	KUNIT_EXPECT_GT(test, kept, 100);
	KUNIT_EXPECT_GT(test, spelled, 0);
}

static void glyphs_show_beside_bars_while_the_slots_suffice(struct kunit *test)
{
	static const char * const orders[] = {
		"\e[LG71f11;\7 \e[Lh12;", "\e[LG71f11;\e[Lx2;\e[Lh12;\r\7",
		"\7 \e[Lh12;\e[LG71f11;", "\e[LG71f11;\7 \e[LV30;",
	};
	struct mtxorb_rig *rig = test->priv;
	unsigned int i;

	for (i = 0; i < 2 * ARRAY_SIZE(orders); i++) {
		mtxorb_rig_init(rig, &mtxorb_lcd);
		rig->screen.caps.font = i % 2 ? MTXORB_FONT_A00 : MTXORB_FONT_AUTO;
		mtxorb_say(test, orders[i / 2]);
		KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "\7");
		KUNIT_EXPECT_TRUE(test, mtxorb_cell_is_figure(rig->screen.cells[0][2]));
	}

	mtxorb_say(test, "\f\1\2\3\4\5\6\e[Lh12;");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "\1\2\3\4\5\6");
	mtxorb_say(test, "\n\e[Lh13;");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "");
}

static void a_players_symbols_are_drawn(struct kunit *test)
{
	mtxorb_say(test, "⏸⏹⏭⏮⏺");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "⏸⏹⏭⏮⏺");
	mtxorb_say(test, "\f♫♪►◄★");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "♫♪►◄★");
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_word_is_drawn_whole_or_transliterated),
	KUNIT_CASE(every_letter_is_transliterated),
	KUNIT_CASE(a_character_keeps_its_slot_while_it_shows),
	KUNIT_CASE(a_word_that_scrolls_in_goes_before_a_spelled_one),
	KUNIT_CASE(scrolling_words_stay_drawn),
	KUNIT_CASE(glyphs_show_beside_bars_while_the_slots_suffice),
	KUNIT_CASE(a_players_symbols_are_drawn),
	{}
};

static struct kunit_suite suite = {
	.name = "mtxorb-slot",
	.init = mtxorb_fixture_init,
	.test_cases = cases,
};

kunit_test_suite(suite);
