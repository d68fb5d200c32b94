// SPDX-License-Identifier: GPL-2.0
/* The judging of a graphic module's stored font, on test sheets that made-up firmware prints. */

#include <kunit/test.h>

#include "../font/stored.h"
#include "canvas.h"

/**
 * struct firmware_style - how a made-up module prints
 * @own_gap: the pixels that it adds between characters, whatever it is asked for
 * @clears_width: how many columns a character clears
 * @clears_height: and how many lines
 * @skips_last: it prints nothing in the last cell of a row
 * @lower_case: the first of the 26 letters that it has in place of the small ones
 * @erased: it prints nothing
 * @lost: a character that does not arrive, so that the rest of its row moves left
 * @late: a character from which on its row is three cells further right
 */
struct firmware_style {
	int own_gap;
	int clears_width, clears_height;
	bool skips_last;
	u8 lower_case;
	bool erased;
	u8 lost, late;
};

struct sheet_test {
	struct mtxorb_caps caps;
	struct mtxorb_proof proof;
	struct mtxorb_stored_font font;
	u8 pixels[64][32];
};

static const struct firmware_style usual = {
	.clears_width = 5, .clears_height = 7, .lower_case = 'a',
};

static void print(struct sheet_test *sheet, const struct firmware_style *style, int x, int y,
		  u8 code)
{
	u8 lines[8];
	int line;

	if (style->erased || x + 8 > 8 * sizeof(sheet->pixels[0]))
		return;
	if (code >= 'a' && code <= 'z')
		code += style->lower_case - 'a';

	mtxorb_canvas_letter(code, lines);
	for (line = 0; line < 8; line++) {
		u8 *pixels = sheet->pixels[8 * y + line];
		u8 left = mtxorb_pixels_get(pixels, x, 8);

		if (line < style->clears_height)
			left &= ~mtxorb_pixels_solid(style->clears_width);
		mtxorb_pixels_put(pixels, x, 8, left | lines[line]);
	}
}

static void print_row(struct sheet_test *sheet, const struct firmware_style *style,
		      struct mtxorb_sheet_row row, int y)
{
	int pitch = 5 + style->own_gap + row.gap;
	int i, column = 0;

	if (row.content == MTXORB_SHEET_PROBE) {
		for (i = 0; i < 8; i++)
			sheet->pixels[8 * y + i][0] = 0xff;
		print(sheet, style, 0, y, MTXORB_PROBE_CHAR);
	}

	for (i = 0; i < row.count; i++) {
		if (row.first + i == style->lost)
			continue;
		if (row.first + i == style->late) {
			print(sheet, style, column++ * pitch, y, 'G');
			print(sheet, style, column++ * pitch, y, '#');
			print(sheet, style, column++ * pitch, y, '#');
		}
		if (!style->skips_last || column != sheet->caps.columns - 1)
			print(sheet, style, column * pitch, y, row.first + i);
		column++;
	}
}

static const char *judge(struct kunit *test, int columns, int rows, struct firmware_style style)
{
	struct sheet_test *sheet = test->priv;
	unsigned int screen, y;

	memset(sheet, 0, sizeof(*sheet));
	sheet->caps = (struct mtxorb_caps){ .columns = columns, .rows = rows };

	for (screen = 0; screen < mtxorb_sheet_screens(&sheet->caps); screen++) {
		memset(sheet->pixels, 0, sizeof(sheet->pixels));
		for (y = 0; y < rows; y++)
			print_row(sheet, &style, mtxorb_sheet_row(&sheet->caps, screen, y), y);
		mtxorb_proof_learn(&sheet->proof, &sheet->caps, screen, (u8 *)sheet->pixels,
				   8 * sizeof(sheet->pixels[0]));
	}
	return mtxorb_proof_judge(&sheet->proof, &sheet->caps, &sheet->font);
}

static void every_shape_is_learnt_at_every_size_and_either_gap(struct kunit *test)
{
	static const u8 sizes[][3] = { { 20, 4, 3 }, { 32, 8, 1 }, { 40, 8, 1 } };
	struct sheet_test *sheet = test->priv;
	struct firmware_style style = usual;
	unsigned int i;
	u8 lines[8];
	u8 code;

	for (i = 0; i < 2 * ARRAY_SIZE(sizes); i++) {
		const u8 *size = sizes[i / 2];

		style.own_gap = i % 2;
		KUNIT_ASSERT_NULL(test, judge(test, size[0], size[1], style));
		KUNIT_EXPECT_EQ(test, mtxorb_sheet_screens(&sheet->caps), size[2]);
		KUNIT_EXPECT_EQ(test, sheet->font.gap, 1 - style.own_gap);
		KUNIT_EXPECT_EQ(test, sheet->font.columns, size[0]);

		for (code = ' '; code <= '}'; code++) {
			const u8 *learnt = mtxorb_stored_shape(&sheet->font, code);

			mtxorb_canvas_letter(code, lines);
			KUNIT_ASSERT_NOT_NULL(test, learnt);
			KUNIT_EXPECT_EQ_MSG(test, memcmp(learnt, lines, 8), 0, "%c", code);
		}
		KUNIT_EXPECT_NULL(test, mtxorb_stored_shape(&sheet->font, '~'));
	}
}

static void what_a_character_clears_is_measured(struct kunit *test)
{
	struct sheet_test *sheet = test->priv;
	struct firmware_style style = usual;

	KUNIT_ASSERT_NULL(test, judge(test, 32, 8, style));
	KUNIT_EXPECT_EQ(test, memcmp(sheet->font.clears, "\xf8\xf8\xf8\xf8\xf8\xf8\xf8\0", 8), 0);

	style.clears_width = 6;
	style.clears_height = 8;
	KUNIT_ASSERT_NULL(test, judge(test, 32, 8, style));
	KUNIT_EXPECT_EQ(test, memcmp(sheet->font.clears, "\xfc\xfc\xfc\xfc\xfc\xfc\xfc\xfc", 8), 0);
}

static void a_last_column_that_stays_blank_is_not_used(struct kunit *test)
{
	struct sheet_test *sheet = test->priv;
	struct firmware_style style = usual;

	style.skips_last = true;
	KUNIT_ASSERT_NULL(test, judge(test, 32, 8, style));
	KUNIT_EXPECT_EQ(test, sheet->font.columns, 31);
	KUNIT_EXPECT_NULL(test, mtxorb_stored_shape(&sheet->font, '?'));
}

static void expect_refusal(struct kunit *test, struct firmware_style style, const char *reason)
{
	const char *given = judge(test, 32, 8, style);

	KUNIT_ASSERT_NOT_NULL_MSG(test, given, "for: %s", reason);
	KUNIT_EXPECT_NOT_NULL_MSG(test, strstr(given, reason), "%s", given);
}

static void any_other_font_is_refused_with_the_reason(struct kunit *test)
{
	struct firmware_style style;

	style = usual;
	style.erased = true;
	expect_refusal(test, style, "no font");

	style = usual;
	style.own_gap = 2;
	expect_refusal(test, style, "6 by 8");

	style = usual;
	style.lower_case = 'B';
	expect_refusal(test, style, "other signs");

	style = usual;
	style.clears_height = 0;
	expect_refusal(test, style, "do not clear");

	style = usual;
	style.clears_width = 7;
	expect_refusal(test, style, "do not clear");
}

static void a_sheet_that_has_lost_a_byte_is_refused(struct kunit *test)
{
	struct firmware_style style = usual;

	style.lost = '|';
	expect_refusal(test, style, "missing or out of place");

	style = usual;
	style.late = 'p';
	expect_refusal(test, style, "missing or out of place");
}

static int stored_init(struct kunit *test)
{
	test->priv = kunit_kmalloc(test, sizeof(struct sheet_test), GFP_KERNEL);
	if (!test->priv)
		return -ENOMEM;
	return 0;
}

static struct kunit_case cases[] = {
	KUNIT_CASE(every_shape_is_learnt_at_every_size_and_either_gap),
	KUNIT_CASE(what_a_character_clears_is_measured),
	KUNIT_CASE(a_last_column_that_stays_blank_is_not_used),
	KUNIT_CASE(any_other_font_is_refused_with_the_reason),
	KUNIT_CASE(a_sheet_that_has_lost_a_byte_is_refused),
	{}
};

static struct kunit_suite suite = {
	.name = "mtxorb-stored",
	.init = stored_init,
	.test_cases = cases,
};

kunit_test_suite(suite);
