// SPDX-License-Identifier: GPL-2.0
/* UTF-8, the tables of characters, and the start-up screen. */

#include "fixture.h"
#include "../text/bitmap.h"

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

static bool cell_is_sound(const struct mtxorb_panel *panel, u32 ch)
{
	u16 cell = mtxorb_charset_cell(panel, ch);

	if (mtxorb_charset_cell(panel, mtxorb_charset_unicode(panel, cell)) != cell)
		return false;
	if (mtxorb_cell_is_drawn(cell))
		return mtxorb_bitmap_draw(cell & MTXORB_DRAWN_UNICODE, NULL);
	return cell >= ' ' && cell < (panel->a00_font ? 0xfe : 0x7f);
}

static void every_character_has_a_cell_that_reads_back(struct kunit *test)
{
	u32 ch;

	for (ch = 0x80; ch <= 0xffff; ch++)
		if (!cell_is_sound(&mtxorb_lcd, ch) || !cell_is_sound(&mtxorb_vfd, ch))
			break;
	KUNIT_EXPECT_EQ(test, ch, 0x10000);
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

static const struct mtxorb_panel small = {
	.columns = 4, .rows = 2, .glyphs = true, .a00_font = true,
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
		{ BYTES("°é€’\nabcu" DIAERESIS), "\337eE'abc\365" },
		{ BYTES("\1\337\376x"), "\1\337 x    " },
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
	KUNIT_CASE(every_character_has_a_cell_that_reads_back),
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
