// SPDX-License-Identifier: GPL-2.0
/* Bad lines: bytes that are lost, and bytes that an I2C display refuses. */

#include "fixture.h"

#define ALPHABET	"0123456789@ABCDEFGHIJKLMNOPQRSTUVWXYZ%abcdefghijklmnopqrstuvwxyz"
#define SEEDS		100

static const char *harm_in(const char *stream, size_t painted_from)
{
	struct mtxorb_losses losses = {};
	const char *fault = NULL;
	size_t i;

	for (i = 0; stream[i] && !fault; i++)
		fault = mtxorb_losses_feed(&losses, stream[i], i >= painted_from);
	return fault;
}

/* The rig drops each byte of every frame in turn. This shows that it would notice. */
static void the_model_finds_the_harm_of_a_lost_byte(struct kunit *test)
{
	KUNIT_EXPECT_NOT_NULL(test, harm_in("\xfeH9", 0));
	KUNIT_EXPECT_NOT_NULL(test, harm_in("\xfeG\x25\x01", 0));
	KUNIT_EXPECT_NOT_NULL(test, harm_in("\xfeW\x01\x02", 3));
	KUNIT_EXPECT_NULL(test, harm_in("\xfeH8\xfeG\x24\001W", 0));
}

static void no_code_does_harm_after_a_command_without_arguments(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;
	unsigned int code;

	rig->screen.raw = true;
	for (code = ' '; code <= 0xff; code++) {
		char text[] = { code, 0 };

		/* After a clear, a home, and a cursor switch that ended the frame before */
		mtxorb_cost_of(test, "\f" ALPHABET);
		mtxorb_say(test, "\f");
		mtxorb_cost_of(test, text);
		mtxorb_cost_of(test, "\rab\r");
		mtxorb_cost_of(test, text);
		mtxorb_cost_of(test, "\e[LC");
		mtxorb_cost_of(test, text);
		mtxorb_say(test, "\e[Lc");
	}
	KUNIT_EXPECT_GT(test, rig->losses.tried, 5000);

	mtxorb_cost_of(test, "\fold text");
	mtxorb_expect_plan(test, "\f9", "\xfeX\xfeG\x01\0019");
}

static void column_37_is_reached_from_column_36(struct kunit *test)
{
	struct mtxorb_caps caps = mtxorb_lcd;
	struct mtxorb_rig *rig = test->priv;
	const char *figure;

	caps.columns = 40;
	caps.font = MTXORB_FONT_A00;
	mtxorb_rig_init(rig, &caps);
	mtxorb_cost_of(test, "\e[Lx35;ab");
	mtxorb_expect_plan(test, "\bc", "\xfeG\x24\001ac");

	for (figure = "hHvV#"; *figure; figure++) {
		char text[] = { '\e', '[', 'L', *figure, '7', ';', 0 };

		mtxorb_cost_of(test, "\f\e[Lx36;");
		mtxorb_cost_of(test, text);
		mtxorb_cost_of(test, "\f\e[Lx35;");
		mtxorb_cost_of(test, text);
		mtxorb_cost_of(test, "\e[Lx36y3;a\e[Ly0;");
	}
	KUNIT_EXPECT_GT(test, rig->glass.uses[0x4e], 0);
}

static void an_interruption_is_followed_by_a_safe_byte(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;

	mtxorb_cost_of(test, "a");
	rig->interrupts = 1;
	mtxorb_expect_plan(test, "b", "b");
	rig->interrupts = 0;
	mtxorb_paint_interrupt(&rig->painter);
	mtxorb_expect_plan(test, "W\1", "\xfeG\x03\001W\1");
	mtxorb_paint_interrupt(&rig->painter);
	mtxorb_expect_plan(test, "\1", "\xfeG\x05\x01\1");
}

static void a_frame_ends_though_every_step_is_interrupted(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;

	rig->interrupts = 1;
	mtxorb_expect_plan(test, "34", "\xfeR\xfeK\xfeT\xfeX\xfeG\x01\0013\xfeG\x02\0014");
}

static void a_refused_character_costs_only_its_neighbour(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;

	mtxorb_cost_of(test, "abcdef");
	mtxorb_paint_rewind(&rig->painter, 0);
	mtxorb_expect_plan(test, "", "\xfeG\x05\001ef");
}

/* Paints @text from nothing and then @change, with 5% of the bytes refused. */
static void get_through(struct kunit *test, const char *text, const char *change)
{
	struct mtxorb_rig *rig = test->priv;
	size_t most = 0, sum = 0, len;
	unsigned int seed;

	for (seed = 0; seed < SEEDS; seed++) {
		mtxorb_rig_init(rig, &mtxorb_lcd);
		rig->glass.quirks = seed * 37;
		if (seed % 2)
			rig->screen.caps.font = glass_font(&rig->glass);
		rig->random = seed;
		rig->refusals = 5;
		rig->interrupts = 16;

		len = mtxorb_cost_of(test, text);
		sum += len;
		if (len > most)
			most = len;
		len = mtxorb_cost_of(test, change);
		if (len > most)
			most = len;
	}
	kunit_info(test, "%zu bytes on average, %zu at most\n", sum / SEEDS, most);
	KUNIT_EXPECT_LT(test, sum / SEEDS, 1000);
	KUNIT_EXPECT_LT(test, most, 3000);
}

static void text_gets_through_refusals(struct kunit *test)
{
	get_through(test, "\e[LW\e[LS" ALPHABET "and sixteen more", "\nA line that scrolls.");
}

static void accents_get_through_refusals(struct kunit *test)
{
	get_through(test, "\e[LW\e[LCàáâãèéêë" ALPHABET "and more", "\e[Hìíîïòóôõ");
}

static void bars_get_through_refusals(struct kunit *test)
{
	get_through(test, "CPU \e[Lh71;\nMem \e[Lh62;\nDisk\e[Lh53;\nNet \e[Lh44;",
		    "\e[Lx4y0;\e[Lh9;\e[Ly1;\e[Lh80;");
}

static void digits_get_through_refusals(struct kunit *test)
{
	get_through(test, "\e[L#234567;", "\e[L#890123;");
}

/* Returns the most bytes that a full screen took, with a command before every step. */
static size_t get_through_commands(struct kunit *test, unsigned int columns)
{
	struct mtxorb_caps caps = mtxorb_lcd;
	struct mtxorb_rig *rig = test->priv;
	size_t most = 0, len;
	unsigned int seed;

	caps.columns = columns;
	for (seed = 0; seed < SEEDS; seed++) {
		mtxorb_rig_init(rig, &caps);
		rig->glass.quirks = seed * 37;
		rig->random = seed;
		rig->refusals = 5;
		rig->interrupts = 1;

		len = mtxorb_cost_of(test, "\e[LW" ALPHABET ALPHABET ALPHABET);
		if (len > most)
			most = len;
	}
	kunit_info(test, "%u columns: %zu bytes at most\n", columns, most);
	return most;
}

/* A byte takes 825 us on I2C, so 2500 take about two seconds. */
static void text_gets_through_refusals_between_commands(struct kunit *test)
{
	KUNIT_EXPECT_LT(test, get_through_commands(test, 20), 2500);
	KUNIT_EXPECT_LT(test, get_through_commands(test, 40), 4000);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(the_model_finds_the_harm_of_a_lost_byte),
	KUNIT_CASE(no_code_does_harm_after_a_command_without_arguments),
	KUNIT_CASE(column_37_is_reached_from_column_36),
	KUNIT_CASE(an_interruption_is_followed_by_a_safe_byte),
	KUNIT_CASE(a_frame_ends_though_every_step_is_interrupted),
	KUNIT_CASE(a_refused_character_costs_only_its_neighbour),
	KUNIT_CASE(text_gets_through_refusals),
	KUNIT_CASE(accents_get_through_refusals),
	KUNIT_CASE(bars_get_through_refusals),
	KUNIT_CASE(digits_get_through_refusals),
	KUNIT_CASE(text_gets_through_refusals_between_commands),
	{}
};

static struct kunit_suite suite = {
	.name = "mtxorb-line",
	.init = mtxorb_fixture_init,
	.test_cases = cases,
};

kunit_test_suite(suite);
