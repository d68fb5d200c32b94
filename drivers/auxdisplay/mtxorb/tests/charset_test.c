// SPDX-License-Identifier: GPL-2.0
/* UTF-8, the tables of characters, and the start-up screen. */

#include <linux/ctype.h>

#include "fixture.h"
#include "../font/strip.h"

static void utf8_is_decoded_strictly(struct kunit *test)
{
	static const struct {
		const char *bytes;
		int result;
		u32 ch;
	} examples[] = {
		{ "a", 1, 'a' },
		{ "\xc2\x80", 2, 0x80 },
		{ "\xe2\x82\xac", 3, 0x20ac },
		{ "\xf4\x8f\xbf\xbf", 4, 0x10ffff },
		{ "\xe2\x82", 0 },
		{ "\x80", -EILSEQ },
		{ "\xe2\x41", -EILSEQ },
		{ "\xc1\xbf", -EILSEQ },	/* overlong */
		{ "\xe0\x9f", -EILSEQ },
		{ "\xf0\x8f", -EILSEQ },
		{ "\xed\xa0", -EILSEQ },	/* a surrogate */
		{ "\xf4\x90", -EILSEQ },	/* past the last character */
		{ "\xf5", -EILSEQ },
		{ "\xdf", -EILSEQ },		/* the degree sign of charlcd programs */
	};
	unsigned int i;
	u32 ch;

	for (i = 0; i < ARRAY_SIZE(examples); i++) {
		int result = mtxorb_utf8_decode(examples[i].bytes, strlen(examples[i].bytes), &ch);

		KUNIT_EXPECT_EQ_MSG(test, result, examples[i].result, "%u", i);
		if (result > 0)
			KUNIT_EXPECT_EQ(test, ch, examples[i].ch);
	}
}

/* Whatever read() gives for a character is shown by the same code when it is written. */
static bool code_reads_back(const struct mtxorb_caps *caps, u32 ch)
{
	u8 code = mtxorb_charset_code(caps, mtxorb_charset_cell(ch));
	u16 back = mtxorb_charset_cell(mtxorb_charset_unicode(caps, code));

	if (caps->font == MTXORB_FONT_AUTO && (code < ' ' || code > '}' || code == '\\'))
		return false;
	return code >= 0x10 && code != 0xfe && mtxorb_charset_code(caps, back) == code;
}

static void every_character_has_a_code_that_reads_back(struct kunit *test)
{
	struct mtxorb_caps caps = {};
	u32 ch;

	for (caps.font = 0; caps.font < MTXORB_NR_FONTS; caps.font++) {
		/* The tables have next to nothing between the kana and the half-width forms. */
		for (ch = 0x80; ch <= 0xffff; ch += ch > 0x3100 && ch < 0xfe00 ? 61 : 1)
			if (!code_reads_back(&caps, ch))
				break;
		KUNIT_EXPECT_EQ_MSG(test, ch, 0x10000, "font %d", caps.font);
	}
}

static void what_a_font_has_can_be_drawn_too(struct kunit *test)
{
	static const char plain[] = "|\"'-cR";
	unsigned int font, code;

	for (font = 0; font < MTXORB_NR_FONTS; font++) {
		for (code = 0; code <= 0xff; code++) {
			u16 ch = mtxorb_rom_char(font, code);

			/* Japanese has no bitmaps, and ASCII serves for a few signs. */
			if (ch && ch < 0x3000 && !mtxorb_bitmap_draw(ch, NULL))
				KUNIT_EXPECT_NOT_NULL_MSG(test,
							  strchr(plain, mtxorb_charset_ascii(ch)),
							  "U+%04X", ch);
		}
	}
}

static void the_alphabets_are_complete(struct kunit *test)
{
	static const char * const alphabets[] = {
		"АБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ",
		"абвгдеёжзийклмнопрстуфхцчшщъыьэюя",
		"ҐЄІЇґєіїЍѝЂЈЉЊЋЏђјљњћџЃЌЅѓќѕ",
		"ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩΆΈΉΊΌΎΏΪΫ",
		"αβγδεζηθικλμνξοπρςστυφχψωάέήίόύώϊϋΐΰ",
	};
	const char *letter;
	unsigned int i;
	u32 ch;

	for (i = 0; i < ARRAY_SIZE(alphabets); i++) {
		for (letter = alphabets[i]; *letter; letter += 2) {
			KUNIT_ASSERT_EQ(test, mtxorb_utf8_decode(letter, 2, &ch), 2);
			KUNIT_EXPECT_NE_MSG(test, mtxorb_bitmap_draw(ch, NULL),
					    !!mtxorb_charset_homoglyph(ch), "U+%04X", ch);
			KUNIT_EXPECT_TRUE_MSG(test, isalpha(mtxorb_charset_ascii(ch)), "U+%04X",
					      ch);
			KUNIT_EXPECT_TRUE_MSG(test,
					      mtxorb_charset_spelling(mtxorb_charset_cell(ch)),
					      "U+%04X", ch);
		}
	}
}

/* The search stops early, so it would miss a character that was added out of order. */
static void every_symbol_in_the_table_is_found(struct kunit *test)
{
	static const struct mtxorb_strip symbols[] = {
#include "../font/symbols.def"
	};
	unsigned int i, column, y;
	u8 rows[MTXORB_GLYPH_ROWS];

	for (i = 0; i < ARRAY_SIZE(symbols); i++) {
		const struct mtxorb_strip *strip = &symbols[i];

		for (column = 0; column < MTXORB_STRIP_CHARS && strip->chars[column]; column++) {
			u16 ch = strip->chars[column];

			KUNIT_EXPECT_TRUE_MSG(test, mtxorb_bitmap_draw(ch, rows), "U+%04X", ch);
			KUNIT_EXPECT_TRUE_MSG(test, isgraph(mtxorb_bitmap_ascii(ch)), "U+%04X", ch);
			for (y = 0; y < MTXORB_GLYPH_ROWS; y++)
				KUNIT_EXPECT_EQ_MSG(test, rows[y], strip->rows[y][column],
						    "U+%04X", ch);
		}
	}
}

static int pixels_of(u32 ch)
{
	u8 rows[MTXORB_GLYPH_ROWS] = {};
	int pixels = 0, i;

	mtxorb_bitmap_draw(ch, rows);
	for (i = 0; i < MTXORB_GLYPH_ROWS; i++)
		pixels += hweight8(rows[i]);
	return pixels;
}

static void blocks_grow_with_their_eighths(struct kunit *test)
{
	int eighths;

	for (eighths = 1; eighths <= 8; eighths++)
		KUNIT_EXPECT_EQ(test, pixels_of(0x2580 + eighths), 5 * eighths);
	for (eighths = 1; eighths <= 4; eighths++)
		KUNIT_EXPECT_GT(test, pixels_of(0x2590 - eighths),
				eighths > 1 ? pixels_of(0x2591 - eighths) : 0);
}

static const struct mtxorb_caps small = {
	.columns = 4, .rows = 2, .glyphs = true, .likely_a00 = true,
};

static void a_startup_screen_is_padded(struct kunit *test)
{
	static const struct mtxorb_example examples[] = {
		{ BYTES(""), "        " },
		{ BYTES("ab\ncd"), "ab  cd  " },
		{ BYTES("\ncdef\n"), "    cdef" },
		{ BYTES(BOM "ab\r\ncd\r\n\x1a"), "ab  cd  " },
		{ BYTES("ab\r\r\ncd\r\r\n"), "ab  cd  " },
		{ BYTES("ab\rcd\r"), "ab  cd  " },
		{ BYTES("abcd  \t\ne\tf\n\n \t\n"), "abcde f " },
		{ BYTES("°é€’\nabcu" DIAERESIS), "oeE'abcu" },
		{ BYTES("Вход\nρπ ρ"), "Vhodrp p" },
		{ BYTES("カナ"), "\266\305      " },
		{ BYTES("\1\337\376x"), "\1\337 x    " },
		{ BYTES("\377\376é\303\né\303é"), "\377 e\303e\303e " },
	};
	char cells[9] = {};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(examples); i++) {
		int err = mtxorb_text_to_cells(&small, examples[i].text, examples[i].len, cells);

		KUNIT_EXPECT_EQ(test, err, 0);
		KUNIT_EXPECT_STREQ(test, &cells[0], examples[i].shows);
	}
}

static void a_bad_startup_screen_is_refused_with_its_cause(struct kunit *test)
{
	u8 cells[8];

	KUNIT_EXPECT_EQ(test, mtxorb_text_to_cells(&small, "abcde", 5, cells), -ERANGE);
	KUNIT_EXPECT_EQ(test, mtxorb_text_to_cells(&small, "a\nb\nc", 5, cells), -E2BIG);
	KUNIT_EXPECT_EQ(test, mtxorb_text_to_cells(&small, "\e[1m", 4, cells), -EINVAL);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(utf8_is_decoded_strictly),
	KUNIT_CASE(every_character_has_a_code_that_reads_back),
	KUNIT_CASE(what_a_font_has_can_be_drawn_too),
	KUNIT_CASE(the_alphabets_are_complete),
	KUNIT_CASE(every_symbol_in_the_table_is_found),
	KUNIT_CASE(blocks_grow_with_their_eighths),
	KUNIT_CASE(a_startup_screen_is_padded),
	KUNIT_CASE(a_bad_startup_screen_is_refused_with_its_cause),
	{}
};

static struct kunit_suite suite = {
	.name = "mtxorb-charset",
	.test_cases = cases,
};

kunit_test_suite(suite);
