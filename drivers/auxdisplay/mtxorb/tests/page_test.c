// SPDX-License-Identifier: GPL-2.0
/* Pages: a writer's own screen over the others. */

#include "fixture.h"

#define OPEN	"\e[?1049h"
#define CLOSE	"\e[?1049l"

/* Returns whether the write reached the screen that shows. */
static bool say_as(struct kunit *test, unsigned int writer, const char *text)
{
	struct mtxorb_rig *rig = test->priv;

	rig->writer = writer;
	rig->effects.visible = false;
	mtxorb_say(test, text);
	return rig->effects.visible;
}

static void one_writer_switches_in_the_middle_of_a_write(struct kunit *test)
{
	static const struct mtxorb_example examples[] = {
		{ BYTES("old" OPEN "new"), "new" },
		{ BYTES("old" OPEN "new" CLOSE "er"), "older" },
		{ BYTES(OPEN "first" OPEN "2nd"), "2nd" },
		{ BYTES("a" OPEN OPEN CLOSE CLOSE "b"), "ab" },
		{ BYTES("a\e[?25;1049hb"), "b" },
		{ BYTES("a\e[1049h\e[?1048h\e[?1049$h\e[1?049hb"), "ab" },
		{ BYTES("a" OPEN "b\ecc\e[LId"), "d" },
		{}
	};

	mtxorb_try_examples(test, false, examples);
}

static void a_covered_writer_goes_on_and_sends_nothing(struct kunit *test)
{
	KUNIT_EXPECT_TRUE(test, say_as(test, 0, "Load 1"));
	KUNIT_EXPECT_TRUE(test, say_as(test, 1, OPEN "Alert"));
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "Alert");

	KUNIT_EXPECT_FALSE(test, say_as(test, 0, "\b2" CLOSE));
	mtxorb_expect_plan(test, "", "");

	KUNIT_EXPECT_TRUE(test, say_as(test, 1, CLOSE));
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "Load 2");
}

static void a_change_of_page_sends_only_the_difference(struct kunit *test)
{
	mtxorb_cost_of(test, "Température\nDisk: good");
	mtxorb_expect_plan(test, OPEN "Température\nDisk: full", "\xfeG\x07\002full");
	mtxorb_expect_plan(test, CLOSE, "\xfeG\x07\002good");
}

static void the_newest_page_shows_and_any_may_go(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;

	say_as(test, 0, OPEN "zero");
	say_as(test, 1, OPEN "one");
	say_as(test, 2, OPEN "two");
	KUNIT_EXPECT_FALSE(test, say_as(test, 1, CLOSE));
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "two");

	KUNIT_EXPECT_TRUE(test, say_as(test, 0, OPEN "again"));
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "again");

	mtxorb_rig_close(rig);
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "two");
}

static void one_page_too_many_is_refused(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;
	unsigned int i;

	for (i = 0; i < MTXORB_MAX_PAGES; i++)
		say_as(test, i, OPEN "page");
	rig->writer = i;
	KUNIT_EXPECT_EQ(test, mtxorb_rig_write(rig, "a" OPEN "lost", 13), -ENOSPC);
	KUNIT_EXPECT_EQ(test, rig->screen.x, 1);

	say_as(test, 0, OPEN CLOSE);
	say_as(test, i, OPEN "last");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "last");
}

static void a_page_has_its_own_cursor_glyphs_and_wrap(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;

	say_as(test, 0, "\e[LW\e[LC\e[LG11f;\1");
	say_as(test, 1, OPEN "\e[LG104;\1\e[Lx19;ab");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "\1                  a");
	KUNIT_EXPECT_EQ(test, rig->glass.glyphs[1][0], 0x04);
	KUNIT_EXPECT_FALSE(test, rig->glass.underline);

	mtxorb_cost_of(test, CLOSE);
	KUNIT_EXPECT_EQ(test, rig->glass.glyphs[1][0], 0x1f);
	KUNIT_EXPECT_TRUE(test, rig->glass.underline && rig->glass.x == 1);
}

static void the_font_and_the_mode_are_the_displays(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;

	mtxorb_say(test, OPEN "°");
	rig->screen.caps.font = MTXORB_FONT_EUROPEAN;
	rig->screen.raw = true;
	mtxorb_say(test, "é");
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "\xb2\xc3\xa9");

	mtxorb_rig_close(rig);
	KUNIT_EXPECT_STREQ(test, mtxorb_shown(test), "");
}

static struct kunit_case cases[] = {
	KUNIT_CASE(one_writer_switches_in_the_middle_of_a_write),
	KUNIT_CASE(a_covered_writer_goes_on_and_sends_nothing),
	KUNIT_CASE(a_change_of_page_sends_only_the_difference),
	KUNIT_CASE(the_newest_page_shows_and_any_may_go),
	KUNIT_CASE(one_page_too_many_is_refused),
	KUNIT_CASE(a_page_has_its_own_cursor_glyphs_and_wrap),
	KUNIT_CASE(the_font_and_the_mode_are_the_displays),
	{}
};

static struct kunit_suite suite = {
	.name = "mtxorb-page",
	.init = mtxorb_fixture_init,
	.test_cases = cases,
};

kunit_test_suite(suite);
