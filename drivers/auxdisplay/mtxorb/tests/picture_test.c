// SPDX-License-Identifier: GPL-2.0
/* Bitmaps on a graphic module: any picture arrives exactly, and no lost byte does harm. */

#include <linux/prandom.h>
#include <linux/sched.h>

#include "fixture.h"

#define LINE_BYTES	30
#define PICTURE_BYTES	(LINE_BYTES * 64)
#define PICTURES	48

static const u8 solid[8] = { 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff };

static int picture_init(struct kunit *test)
{
	int err = mtxorb_fixture_init(test);

	if (!err)
		mtxorb_rig_init_graphic(test->priv, 1, true);
	return err;
}

static unsigned int count_ink(struct kunit *test, struct mtxorb_area area)
{
	struct mtxorb_rig *rig = test->priv;
	unsigned int count = 0, x, y;

	mtxorb_paint(test);
	for (y = area.top; y < area.top + area.height; y++)
		for (x = area.left; x < area.left + area.width; x++)
			count += rig->canvas.pixels[y][x];
	return count;
}

static struct mtxorb_area whole_screen(const struct mtxorb_rig *rig)
{
	return (struct mtxorb_area){ 0, 0, rig->canvas.width, rig->canvas.height };
}

/* Sends a picture for the whole screen, then a pass, and returns the bytes of the first. */
static size_t expect_exact(struct kunit *test, const u8 *pixels)
{
	struct mtxorb_rig *rig = test->priv;
	int line_bytes = DIV_ROUND_UP(rig->canvas.width, 8);
	unsigned int nr_wrong = 0;
	const char *fault;
	size_t len;
	int x, y;

	mtxorb_rig_draw(rig, whole_screen(rig), pixels);
	len = mtxorb_cost_of(test, "");
	for (y = 0; y < rig->canvas.height; y++)
		for (x = 0; x < rig->canvas.width; x++)
			nr_wrong += rig->canvas.pixels[y][x] !=
				    (pixels[y * line_bytes + x / 8] >> (7 - x % 8) & 1);
	KUNIT_ASSERT_EQ(test, nr_wrong, 0);

	mtxorb_rig_start_resend(rig);
	fault = mtxorb_rig_resend(rig, UINT_MAX, 1);
	KUNIT_ASSERT_NULL_MSG(test, fault, "%s", fault);
	return len;
}

static void pictures_full_of_fe_and_ff_arrive_exactly_and_safely(struct kunit *test)
{
	u8 *pixels = kunit_kmalloc(test, PICTURE_BYTES, GFP_KERNEL);
	struct mtxorb_rig *rig = test->priv;
	struct rnd_state random;
	unsigned int seed, i;

	KUNIT_ASSERT_NOT_NULL(test, pixels);
	for (seed = 0; seed < PICTURES; seed++) {
		/* Most are drawn over the one before. */
		if (seed % 4 == 0) {
			mtxorb_rig_init_graphic(rig, seed / 4 % RIG_GRAPHIC_SIZES, seed & 4);
			rig->canvas.pads_rows = seed & 8;
		}

		prandom_seed_state(&random, seed);
		for (i = 0; i < PICTURE_BYTES; i++) {
			u32 dice = prandom_u32_state(&random);
			const u8 choices[] = { 0xfe, 0xff, ~BIT(dice >> 29), dice >> 16 };

			pixels[i] = choices[dice % (1 + seed % 4)];
		}
		expect_exact(test, pixels);
		cond_resched();
	}
}

/* Wherever a byte starts, it is FE in one of eight lines. */
static void a_hatching_costs_less_than_twice_its_pixels(struct kunit *test)
{
	u8 *pixels = kunit_kmalloc(test, PICTURE_BYTES, GFP_KERNEL);
	unsigned int y;

	KUNIT_ASSERT_NOT_NULL(test, pixels);
	for (y = 0; y < 64; y++)
		memset(pixels + y * 24, (u8)~BIT(y % 8), 24);
	KUNIT_EXPECT_LT(test, expect_exact(test, pixels), 2 * 24 * 64);
}

static void each_pixel_can_change_alone_in_one_small_bitmap(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;
	unsigned int size, x;

	for (size = 0; size < RIG_GRAPHIC_SIZES; size++) {
		mtxorb_rig_init_graphic(rig, size, false);
		mtxorb_paint(test);
		for (x = 0; x < rig->canvas.width; x++) {
			mtxorb_rig_draw(rig, (struct mtxorb_area){ x, 9, 1, 1 }, solid);
			KUNIT_EXPECT_EQ_MSG(test, mtxorb_cost_of(test, ""), 7, "at %u", x);
		}
		KUNIT_EXPECT_EQ(test, count_ink(test, whole_screen(rig)), rig->canvas.width);
	}
}

static void a_bitmap_must_be_on_the_screen(struct kunit *test)
{
	const struct mtxorb_caps caps = { .columns = 20, .rows = 4 };

	KUNIT_EXPECT_EQ(test, mtxorb_bitmap_size(&caps, &(struct mtxorb_area){ 0, 0, 122, 32 }),
			512);
	KUNIT_EXPECT_EQ(test, mtxorb_bitmap_size(&caps, &(struct mtxorb_area){ 1, 0, 122, 1 }),
			-EINVAL);
	KUNIT_EXPECT_EQ(test, mtxorb_bitmap_size(&caps, &(struct mtxorb_area){ 0, 32, 1, 1 }),
			-EINVAL);
}

static void a_cell_that_is_covered_in_part_keeps_its_other_pixels(struct kunit *test)
{
	static const u8 blank[8];

	mtxorb_say(test, "██");
	mtxorb_rig_draw(test->priv, (struct mtxorb_area){ 4, 2, 3, 2 }, blank);
	KUNIT_EXPECT_EQ(test, count_ink(test, (struct mtxorb_area){ 0, 0, 12, 8 }), 2 * 48 - 6);
	KUNIT_EXPECT_EQ(test, count_ink(test, (struct mtxorb_area){ 4, 2, 3, 2 }), 0);
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "");
}

static void text_and_erasing_replace_a_bitmap_but_a_newline_does_not(struct kunit *test)
{
	static const struct {
		const char *text;
		unsigned int ink_left;
	} examples[] = {
		{ "", 64 }, { "\n", 64 }, { "\e[Lx1; ", 16 }, { "\e[Lx2;\e[K", 48 }, { "\f", 0 },
		{ "\e[?1049h", 0 }, { "\e[?1049h\e[?1049l", 64 }, { "\e[Ld", 0 },
	};
	struct mtxorb_rig *rig = test->priv;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(examples); i++) {
		mtxorb_rig_init_graphic(rig, 1, true);
		mtxorb_rig_draw(rig, (struct mtxorb_area){ 6, 0, 8, 8 }, solid);
		mtxorb_say(test, examples[i].text);
		KUNIT_EXPECT_EQ_MSG(test, count_ink(test, whole_screen(rig)), examples[i].ink_left,
				    "example %u", i);
	}
}

static void a_bitmap_scrolls_and_shifts_with_the_text(struct kunit *test)
{
	mtxorb_rig_draw(test->priv, (struct mtxorb_area){ 13, 11, 8, 8 }, solid);
	mtxorb_say(test, "\e[LS\e[Ly7;\n\e[LL");
	KUNIT_EXPECT_EQ(test, count_ink(test, (struct mtxorb_area){ 7, 3, 8, 8 }), 64);
	KUNIT_EXPECT_EQ(test, count_ink(test, whole_screen(test->priv)), 64);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(pictures_full_of_fe_and_ff_arrive_exactly_and_safely),
	KUNIT_CASE(a_hatching_costs_less_than_twice_its_pixels),
	KUNIT_CASE(each_pixel_can_change_alone_in_one_small_bitmap),
	KUNIT_CASE(a_bitmap_must_be_on_the_screen),
	KUNIT_CASE(a_cell_that_is_covered_in_part_keeps_its_other_pixels),
	KUNIT_CASE(text_and_erasing_replace_a_bitmap_but_a_newline_does_not),
	KUNIT_CASE(a_bitmap_scrolls_and_shifts_with_the_text),
	{}
};

static struct kunit_suite suite = {
	.name = "mtxorb-picture",
	.init = picture_init,
	.test_cases = cases,
};

kunit_test_suite(suite);
