// SPDX-License-Identifier: GPL-2.0
/*
 * The whole worker mends, within one interval, the faults that give no sign. The
 * painter's suites prove the same for glyphs, cursors and the firmware's quirks.
 */

#include "fake.h"

#define INTERVAL_MS	30000
#define SETTLE_MS	3000

static const struct unit {
	const char *model;
	u8 version;
	bool i2c;
} units[] = {
	{ "lk204-24-usb", FAKE_EARLY }, { "vk202-25", FAKE_EARLY, true },
	{ "lk204-7t-1u", FAKE_LATER }, { "lk202-25", FAKE_LATER, true },
	{ "adafruit-backpack" }, { "minimal" },
	{ "glk12232-25", FAKE_LATER },
};

static void describe_unit(const struct unit *unit, char *text)
{
	snprintf(text, KUNIT_PARAM_DESC_SIZE, "%s%s", unit->model, unit->i2c ? " on I2C" : "");
}

KUNIT_ARRAY_PARAM(unit, units, describe_unit);

/* All that a user can notice of a display */
struct look {
	struct mtxorb_fake_settings set;
	u8 cells[MTXORB_MAX_ROWS][MTXORB_MAX_COLUMNS];
	u8 pixels[FAKE_HEIGHT][FAKE_WIDTH / 8];
};

struct trial {
	struct look right, now;
	unsigned int nr_bytes;
};

static void take_look(const struct mtxorb_fake *fake, struct look *look)
{
	memset(look, 0, sizeof(*look));
	look->set = fake->display.set;
	/* The painter switches this as it needs to. */
	look->set.scroll = false;
	if (fake->display.graphic)
		memcpy(look->pixels, fake->display.pixels, sizeof(look->pixels));
	else
		memcpy(look->cells, fake->display.cells, sizeof(look->cells));

	/* It is never sent line wrap, so only a stray command can have changed that. */
	if (!mtxorb_has_cmd(fake->worker, MTXORB_CMD_WRAP_ON))
		look->set.wrap = false;
}

static bool looks_right(struct mtxorb_fake *fake, struct trial *trial)
{
	take_look(fake, &trial->now);
	return !memcmp(&trial->now, &trial->right, sizeof(trial->now));
}

static struct mtxorb_fake *attach(struct kunit *test, const struct unit *unit)
{
	struct mtxorb_fake *fake = mtxorb_fake_connect(test, unit->model, unit->version, unit->i2c);

	if (!unit->version) {
		fake->match.columns = fake->display.columns;
		fake->match.rows = fake->display.rows;
	}
	KUNIT_ASSERT_EQ(test, mtxorb_fake_try_attach(fake, unit->model), 0);
	fake->display.memory_writes = 0;
	return fake;
}

/* As an opcode, each of the levels would wait for arguments or switch a mode. */
static void use(struct mtxorb_fake *fake)
{
	static const struct mtxorb_change changes[] = {
		{ MTXORB_SET_PWM + 1, 2 }, { MTXORB_SET_GPO + 3, true },
		{ MTXORB_SET_CONTRAST, 0x46 }, { MTXORB_SET_DEBOUNCE, 0x4e },
	};
	unsigned int i;

	mtxorb_fake_write(fake, "\fPUY 567\nUPS on mains");
	mtxorb_fake_flush(fake);

	for (i = 0; i < ARRAY_SIZE(changes); i++)
		if (!(mtxorb_state_flags(&fake->worker->state, changes[i].setting) &
		      MTXORB_CMD_STORED))
			mtxorb_set_nowait(fake->worker, changes[i].setting, changes[i].value);
	mtxorb_fake_wait(fake, 0);
}

/* Lets time pass until one pass has gone out. */
static void wait_for_pass(struct mtxorb_fake *fake)
{
	unsigned long before = fake->worker->link.counters.resends;

	while (fake->worker->link.counters.resends == before)
		mtxorb_fake_wait(fake, 1000);
	mtxorb_fake_wait(fake, 100);
}

static struct trial *new_trial(struct kunit *test, const struct unit *unit)
{
	struct trial *trial = kunit_kzalloc(test, sizeof(*trial), GFP_KERNEL);
	struct mtxorb_fake *fake = attach(test, unit);

	KUNIT_ASSERT_NOT_NULL(test, trial);
	use(fake);
	mtxorb_fake_wait(fake, SETTLE_MS);
	take_look(fake, &trial->right);
	return trial;
}

/* Notes the time of the fault, in @event_data. */
static void watch_for_fault(struct mtxorb_fake *fake)
{
	if (fake->faults.lose_at || fake->faults.restart_at)
		*(ktime_t *)fake->event_data = fake->now;
}

/* Returns false if the use and the pass after it have fewer than @nth bytes. */
static bool heals(struct kunit *test, struct trial *trial, unsigned int nth, bool restart)
{
	struct mtxorb_fake *fake = attach(test, test->param_value);
	ktime_t fault_time = fake->now;
	unsigned int *fault = restart ? &fake->faults.restart_at : &fake->faults.lose_at;

	*fault = nth;
	fake->event_data = &fault_time;
	fake->watcher = watch_for_fault;
	use(fake);
	mtxorb_fake_wait(fake, 100);
	if (*fault) {
		wait_for_pass(fake);
		if (*fault)
			return false;
	}
	fake->watcher = NULL;

	/* The last byte before the fault may be that of the use, long before it. */
	if (ktime_ms_delta(fake->now, fault_time) > INTERVAL_MS / 2)
		fault_time = ktime_sub_ms(fake->now, 1100);
	mtxorb_fake_wait(fake, INTERVAL_MS - ktime_ms_delta(fake->now, fault_time));

	KUNIT_EXPECT_TRUE_MSG(test, looks_right(fake, trial), "byte %u", nth);
	KUNIT_EXPECT_EQ_MSG(test, fake->display.memory_writes, 0, "byte %u", nth);
	KUNIT_EXPECT_STREQ_MSG(test, fake->keys, "", "byte %u", nth);
	return true;
}

static void heal_at_every_byte(struct kunit *test, bool restart)
{
	struct trial *trial = new_trial(test, test->param_value);
	unsigned int nth = 1;

	while (heals(test, trial, nth, restart))
		nth++;
	KUNIT_EXPECT_GT(test, nth, 60);
}

static void any_lost_byte_heals_within_the_interval(struct kunit *test)
{
	heal_at_every_byte(test, false);
}

static void a_restart_at_any_byte_heals_within_the_interval(struct kunit *test)
{
	heal_at_every_byte(test, true);
}

static void expect_no_change(struct mtxorb_fake *fake)
{
	struct trial *trial = fake->event_data;

	trial->nr_bytes++;
	KUNIT_EXPECT_TRUE_MSG(fake->test, looks_right(fake, trial), "byte %u", trial->nr_bytes);
}

static void a_display_that_is_right_stays_the_same_after_every_byte(struct kunit *test)
{
	struct trial *trial = new_trial(test, test->param_value);
	struct mtxorb_fake *fake = test->priv;

	fake->event_data = trial;
	fake->watcher = expect_no_change;
	mtxorb_fake_wait(fake, 3 * INTERVAL_MS);
	KUNIT_EXPECT_GT(test, trial->nr_bytes, 3 * fake->display.columns * fake->display.rows);
	KUNIT_EXPECT_EQ(test, fake->display.memory_writes, 0);
	KUNIT_EXPECT_EQ(test, fake->worker->link.counters.setups, 1);
}

static void the_first_key_after_a_pause_heals_whatever_the_interval(struct kunit *test)
{
	struct trial *trial = new_trial(test, &units[0]);
	struct mtxorb_fake *fake = test->priv;
	unsigned int i;

	mtxorb_set_resend_interval(fake->worker, 0);
	mtxorb_fake_power_up(fake);
	mtxorb_fake_wait(fake, 10 * INTERVAL_MS);
	KUNIT_EXPECT_FALSE(test, looks_right(fake, trial));

	mtxorb_fake_tap(fake, 'A');
	mtxorb_fake_wait(fake, 1500);
	KUNIT_EXPECT_TRUE(test, looks_right(fake, trial));

	/* Further keys cost nothing. */
	for (i = 0; i < 10; i++) {
		mtxorb_fake_tap(fake, 'B');
		mtxorb_fake_wait(fake, 1000);
	}
	KUNIT_EXPECT_EQ(test, fake->worker->link.counters.resends, 1);
}

static void what_a_unit_may_lack_or_store_is_not_resent(struct kunit *test)
{
	struct mtxorb_fake *fake = attach(test, &units[2]);

	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_RED, 200), 0);
	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_KEYPAD_LIGHT, 200), 0);
	mtxorb_fake_wait(fake, 200 * INTERVAL_MS);
	KUNIT_EXPECT_EQ(test, fake->display.uses[0x82], 1);
	KUNIT_EXPECT_EQ(test, fake->display.uses[0x9c], 1);
	KUNIT_EXPECT_EQ(test, fake->display.uses[0x93], 1);
}

static void resending_does_not_put_off_the_backlights_timeout(struct kunit *test)
{
	struct mtxorb_fake *fake = attach(test, &units[0]);
	ktime_t end = ktime_add_ms(fake->now, 5 * 60000);

	KUNIT_EXPECT_EQ(test, mtxorb_set(fake->worker, MTXORB_SET_BACKLIGHT_TIMEOUT, 5), 0);
	while (ktime_ms_delta(end, fake->now) > INTERVAL_MS) {
		wait_for_pass(fake);
		mtxorb_refresh(fake->worker);
		KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
		KUNIT_EXPECT_TRUE(test, fake->display.set.lit);
		/* The display's own timeout, should the driver go away, keeps step with ours. */
		KUNIT_EXPECT_LE(test, fake->display.set.minutes,
				div_s64(ktime_ms_delta(end, fake->now) + 2000, 60000) + 1);
	}
	mtxorb_fake_wait(fake, ktime_ms_delta(end, fake->now) + 100);
	KUNIT_EXPECT_FALSE(test, fake->display.set.lit);

	mtxorb_refresh(fake->worker);
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
	KUNIT_EXPECT_FALSE(test, fake->display.set.lit);

	mtxorb_fake_power_up(fake);
	mtxorb_fake_wait(fake, INTERVAL_MS);
	KUNIT_EXPECT_FALSE(test, fake->display.set.lit);
}

/* Changes one cell at each step of the worker, for as long as @event_data says. */
static void keep_writing(struct mtxorb_fake *fake)
{
	const char letter[] = { 'a' + fake->steps % 23, 0 };

	if (ktime_after(fake->now, *(ktime_t *)fake->event_data))
		return;

	mtxorb_fake_write(fake, "\e[Lx19y0;");
	mtxorb_fake_write(fake, letter);
	mtxorb_screen_changed(fake->worker);
	fake->event_at++;
}

static void a_writer_that_never_stops_does_not_hold_up_the_healing(struct kunit *test)
{
	struct mtxorb_fake *fake = attach(test, &units[0]);
	ktime_t end = ktime_add_ms(fake->now, INTERVAL_MS);

	use(fake);
	mtxorb_fake_wait(fake, 100);
	mtxorb_fake_power_up(fake);
	fake->event = keep_writing;
	fake->event_data = &end;
	fake->event_at = fake->steps + 1;
	mtxorb_screen_changed(fake->worker);
	mtxorb_fake_wait(fake, 0);

	KUNIT_EXPECT_GE(test, fake->now, end);
	KUNIT_EXPECT_EQ(test, memcmp(fake->display.cells[1], "UPS on mains", 12), 0);
	KUNIT_EXPECT_EQ(test, fake->display.set.contrast, 0x46);
}

/* Keeps the screen different, in every cell, from the frame that is being painted. */
static void keep_filling(struct mtxorb_fake *fake)
{
	const u8 *top_line = fake->worker->painter.graphic->wanted[0].lines[0];

	if (ktime_after(fake->now, *(ktime_t *)fake->event_data))
		return;

	mtxorb_fake_fill(fake, mtxorb_pixels_get(top_line, 0, MTXORB_CELL_WIDTH) ? ' ' : '!');
	mtxorb_screen_changed(fake->worker);
	fake->event_at++;
}

static void endless_whole_frames_leave_a_graphic_display_its_passes(struct kunit *test)
{
	static const struct unit largest = { "glk24064-25", FAKE_LATER };
	struct mtxorb_fake *fake = attach(test, &largest);
	ktime_t end = ktime_add_ms(fake->now, 2 * INTERVAL_MS);

	fake->event = keep_filling;
	fake->event_data = &end;
	fake->event_at = fake->steps + 1;
	mtxorb_screen_changed(fake->worker);
	mtxorb_fake_wait(fake, 0);

	KUNIT_EXPECT_GE(test, fake->now, end);
	KUNIT_EXPECT_GE(test, fake->worker->link.counters.resends, 3);
}

static struct kunit_case mtxorb_healing_cases[] = {
	KUNIT_CASE_PARAM(any_lost_byte_heals_within_the_interval, unit_gen_params),
	KUNIT_CASE_PARAM(a_restart_at_any_byte_heals_within_the_interval, unit_gen_params),
	KUNIT_CASE_PARAM(a_display_that_is_right_stays_the_same_after_every_byte, unit_gen_params),
	KUNIT_CASE(the_first_key_after_a_pause_heals_whatever_the_interval),
	KUNIT_CASE(what_a_unit_may_lack_or_store_is_not_resent),
	KUNIT_CASE(resending_does_not_put_off_the_backlights_timeout),
	KUNIT_CASE(a_writer_that_never_stops_does_not_hold_up_the_healing),
	KUNIT_CASE(endless_whole_frames_leave_a_graphic_display_its_passes),
	{}
};

static struct kunit_suite mtxorb_healing_suite = {
	.name = "mtxorb-healing",
	.init = mtxorb_fake_init,
	.exit = mtxorb_fake_exit,
	.test_cases = mtxorb_healing_cases,
};

kunit_test_suite(mtxorb_healing_suite);
