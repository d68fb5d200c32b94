// SPDX-License-Identifier: GPL-2.0
/* The fonts: what is sent for a character, with the font named and without. */

#include <linux/bitfield.h>

#include "fixture.h"

static void a_named_fonts_characters_need_no_slot(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;

	rig->screen.caps.font = MTXORB_FONT_A00;
	mtxorb_say(test, "21°C Müller 5µs→←ｶﾅ¥");
	mtxorb_expect_codes(test, "21\337C M\365ller 5\344s\176\177\266\305\134");
	mtxorb_say(test, "\fカナかなäößñΩ÷μ");
	mtxorb_expect_codes(test, "\xb6\xc5\xb6\xc5\xe1\xef\xe2\xee\xf4\xfd\xe4 ");
	KUNIT_EXPECT_EQ(test, rig->glass.uses[0x4e], 0);
}

static void auto_sends_only_what_all_fonts_share(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;
	int x;

	mtxorb_say(test, "21°C Tür █ \\~←α");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "21°C Tür █ \\~←α");
	for (x = 0; x < mtxorb_lcd.columns; x++)
		KUNIT_EXPECT_TRUE(test, rig->glass.cells[0][x] < '~' &&
				  rig->glass.cells[0][x] != '\\');
}

static void auto_guesses_a00_only_in_place_of_a_question_mark(struct kunit *test)
{
	mtxorb_say(test, "àáâãèéêë\n°üカ\\");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "àáâãèéêë\nouｶ/");

	mtxorb_rig_init(test->priv, &mtxorb_vfd);
	mtxorb_say(test, "àáâãèéêë\n°üカ\\");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "àáâãèéêë\nou?/");
}

static void a_wrong_guess_spoils_no_character(struct kunit *test)
{
	const struct mtxorb_caps guessed = { .likely_a00 = true };
	const struct mtxorb_caps unknown = {};
	u32 ch;

	for (ch = ' '; ch <= 0xffff; ch++) {
		u16 cell = mtxorb_charset_cell(ch);
		u8 safe = mtxorb_charset_code(&unknown, cell);

		if (safe != '?' && mtxorb_charset_code(&guessed, cell) != safe)
			KUNIT_FAIL(test, "U+%04X", ch);
	}
}

static void the_font_can_change_under_the_text(struct kunit *test)
{
	static const struct {
		enum mtxorb_font font;
		const char *codes, *reads;
	} examples[] = {
		{ MTXORB_FONT_A00, "\x86\xdf\xf5\x7e\xff", "\xef\xbf\xbd°ü→█\\" },
		{ MTXORB_FONT_EUROPEAN, "\x86\xb2\x81\xc7", "å°ü→█\\" },
		{ MTXORB_FONT_VFD, "\x86\xdf\x8b\x7e\x14\x8c", "Ö°ü→█\\" },
	};
	struct mtxorb_rig *rig = test->priv;
	unsigned int i;

	mtxorb_say(test, "\x86°ü→█\\");
	for (i = 0; i < ARRAY_SIZE(examples); i++) {
		rig->screen.caps.font = examples[i].font;
		mtxorb_expect_codes(test, examples[i].codes);
		KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), examples[i].reads);
	}

	rig->screen.caps.font = MTXORB_FONT_ASCII;
	mtxorb_say(test, "\f\\~カ");
	mtxorb_expect_codes(test, "\\~?");
}

static void the_startup_screen_follows_the_font(struct kunit *test)
{
	static const char * const expected[MTXORB_NR_FONTS] = {
		[MTXORB_FONT_AUTO]	= "ou#/",
		[MTXORB_FONT_A00]	= "\xdf\xf5\xff/",
		[MTXORB_FONT_EUROPEAN]	= "\xb2\x81#\\",
		[MTXORB_FONT_VFD]	= "\xdf\x8b\x14\x8c",
		[MTXORB_FONT_ASCII]	= "ou#\\",
	};
	struct mtxorb_caps caps = { .columns = 4, .rows = 1, .glyphs = true };
	const char *text = "°ü█\\";
	char cells[5] = {};

	for (caps.font = 0; caps.font < MTXORB_NR_FONTS; caps.font++) {
		KUNIT_EXPECT_EQ(test, mtxorb_text_to_cells(&caps, text, strlen(text), cells), 0);
		KUNIT_EXPECT_STREQ(test, &cells[0], expected[caps.font]);
	}
}

static void bars_do_not_count_on_a_block_in_an_unknown_font(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;

	rig->glass.quirks = FIELD_PREP(QUIRK_FONT, 1);
	KUNIT_ASSERT_EQ(test, glass_font(&rig->glass), MTXORB_FONT_EUROPEAN);
	mtxorb_cost_of(test, "\e[Lh12;");
	KUNIT_EXPECT_LT(test, rig->glass.cells[0][0], MTXORB_GLYPHS);
	mtxorb_cost_of(test, "\f\e[LV12;");
	KUNIT_EXPECT_LT(test, rig->glass.cells[3][0], MTXORB_GLYPHS);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_named_fonts_characters_need_no_slot),
	KUNIT_CASE(auto_sends_only_what_all_fonts_share),
	KUNIT_CASE(auto_guesses_a00_only_in_place_of_a_question_mark),
	KUNIT_CASE(a_wrong_guess_spoils_no_character),
	KUNIT_CASE(the_font_can_change_under_the_text),
	KUNIT_CASE(the_startup_screen_follows_the_font),
	KUNIT_CASE(bars_do_not_count_on_a_block_in_an_unknown_font),
	{}
};

static struct kunit_suite suite = {
	.name = "mtxorb-font",
	.init = mtxorb_fixture_init,
	.test_cases = cases,
};

kunit_test_suite(suite);
