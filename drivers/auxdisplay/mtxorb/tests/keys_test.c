// SPDX-License-Identifier: GPL-2.0
/* Who gets a key, and which codes are keys. */

#include <linux/input.h>

#include "fake.h"

#define OPEN		"\e[?1049h"
#define TAKE		"\e[LK"
#define MINUTE_MS	60000

#define NR_PAGES	3
#define INPUT		NR_PAGES

/* Three writers, and what the test itself knows of their pages. The last takes no keys. */
struct scene {
	struct mtxorb_fake *fake;
	struct mtxorb_writer writers[NR_PAGES];
	u8 stack[NR_PAGES];	/* the front one last */
	unsigned int depth;
	bool down;
	int holder;		/* who got the press and still lacks the release, or -1 */
};

static void say(struct mtxorb_writer *writer, const char *text)
{
	mtxorb_write(writer, (const u8 *)text, strlen(text));
}

/* For a test that cannot afford the worker: it is as if the page in front had been painted. */
static void pretend_painted(struct mtxorb_fake *fake)
{
	fake->worker->keys.page_state = MTXORB_PAGE_SEEN;
}

static void send(struct mtxorb_fake *fake, const char *codes)
{
	mtxorb_worker_receive(fake->worker, (const u8 *)codes, NULL, strlen(codes));
}

static const char *lines_of(struct mtxorb_writer *writer)
{
	static char text[sizeof(writer->key_lines.buf) + 1];
	size_t len = 0, part;

	while ((part = mtxorb_read_key_line(writer, text + len, sizeof(text) - 1 - len)))
		len += part;
	text[len] = 0;
	return text;
}

static struct scene *new_scene_of(struct kunit *test, const char *model, u8 version, bool i2c)
{
	struct scene *scene = kunit_kzalloc(test, sizeof(*scene), GFP_KERNEL);
	unsigned int i;

	KUNIT_ASSERT_NOT_NULL(test, scene);
	scene->fake = mtxorb_fake_connect(test, model, version, i2c);
	KUNIT_ASSERT_EQ(test, mtxorb_fake_try_attach(scene->fake, model), 0);
	scene->holder = -1;
	for (i = 0; i < NR_PAGES; i++)
		mtxorb_writer_init(&scene->writers[i], &scene->fake->lcd, true);
	return scene;
}

static struct scene *new_scene(struct kunit *test, const char *model, bool i2c)
{
	return new_scene_of(test, model, FAKE_EARLY, i2c);
}

static void end_scene(struct scene *scene)
{
	unsigned int i;

	for (i = 0; i < NR_PAGES; i++)
		mtxorb_writer_close(&scene->writers[i]);
	mtxorb_fake_wait(scene->fake, 0);
}

static int due_reader(const struct scene *scene)
{
	int front = scene->depth ? scene->stack[scene->depth - 1] : INPUT;

	return front == NR_PAGES - 1 ? INPUT : front;
}

static bool take_from_stack(struct scene *scene, unsigned int page)
{
	u8 *at = memchr(scene->stack, page, scene->depth);

	if (at)
		memmove(at, at + 1, scene->stack + --scene->depth - at);
	return at;
}

/* The steps: the key; then for each page, open or close, raise, and lower. */
#define NR_STEPS	(1 + 3 * NR_PAGES)

/* Returns the page that the step has closed, or -1. */
static int take_step(struct scene *scene, unsigned int step)
{
	unsigned int page = (step - 1) / 3, action = (step - 1) % 3;
	struct mtxorb_writer *writer = &scene->writers[page % NR_PAGES];
	bool is_open;

	if (!step) {
		scene->down = !scene->down;
		pretend_painted(scene->fake);
		send(scene->fake, scene->down ? "E" : "e");
		return -1;
	}

	is_open = take_from_stack(scene, page);
	if (!action && is_open) {
		say(writer, "\e[?1049l");
		return page;
	}

	say(writer, !action ? page == NR_PAGES - 1 ? OPEN : OPEN TAKE :
		    action == 1 ? "\e[5t" : "\e[6t");
	if (action == 2 && is_open) {
		memmove(scene->stack + 1, scene->stack, scene->depth++);
		scene->stack[0] = page;
	} else if (!action || is_open) {
		scene->stack[scene->depth++] = page;
	}
	return -1;
}

static void check_step(struct scene *scene, unsigned int step, unsigned int order)
{
	int closed = take_step(scene, step), presser = -1, releaser = -1, i;
	struct mtxorb_fake *fake = scene->fake;

	if (!step && scene->down) {
		presser = due_reader(scene);
		scene->holder = presser;
	} else if (!scene->down || scene->holder != due_reader(scene)) {
		releaser = scene->holder == closed ? -1 : scene->holder;
		scene->holder = -1;
	}

	for (i = 0; i <= INPUT; i++) {
		const char *got = i == INPUT ? fake->keys : lines_of(&scene->writers[i]);
		const char *press = i == INPUT ? "E" : "E 660 1\n";
		const char *release = i == INPUT ? "e" : "E 660 0\n";

		if (strcmp(got, i == presser ? press : i == releaser ? release : ""))
			KUNIT_FAIL(fake->test, "order %u, step %u, reader %d: %s", order, step, i,
				   got);
	}
	memset(fake->keys, 0, sizeof(fake->keys));
}

/* Takes four steps, each of which is the key, or a page's open or close. */
#define NR_OPENINGS	(4 * 4 * 4 * 4)

static void check_opening(struct scene *scene, unsigned int opening)
{
	unsigned int i;

	for (i = 0; i < 4; i++) {
		unsigned int choice = opening >> 2 * i & 3;

		check_step(scene, choice ? 3 * choice - 2 : 0, opening);
	}
}

static void reset_scene(struct scene *scene)
{
	while (scene->depth)
		check_step(scene, 1 + 3 * scene->stack[0], 0);
	if (scene->down)
		check_step(scene, 0, 0);
}

/*
 * The state is the stack of pages and the key, and an opening reaches any of them.
 * So this tries every step, and every pair of steps, in every state.
 */
static void every_order_gives_each_key_to_the_front_alone(struct kunit *test)
{
	struct scene *scene = new_scene(test, "lk204-25", false);
	unsigned int opening, pair;

	/* The worker would only paint, and that takes most of the time. */
	mtxorb_worker_pause(scene->fake->worker);

	for (opening = 0; opening < NR_OPENINGS; opening++) {
		for (pair = 0; pair < NR_STEPS * NR_STEPS; pair++) {
			check_opening(scene, opening);
			check_step(scene, pair / NR_STEPS, opening);
			check_step(scene, pair % NR_STEPS, opening);
			reset_scene(scene);
		}
		cond_resched();
	}
	end_scene(scene);
}

static void removal_in_any_state_leaves_no_key_down(struct kunit *test)
{
	unsigned int opening, i;

	for (opening = 0; opening < NR_OPENINGS; opening++) {
		struct scene *scene = new_scene(test, "lk204-25", false);
		struct mtxorb_fake *fake = scene->fake;

		mtxorb_worker_pause(fake->worker);
		check_opening(scene, opening);

		/* This is the order of mtxorb_detach(). */
		mtxorb_worker_close(fake->worker);
		send(fake, "Aa");
		mtxorb_keys_set_input(fake->worker, NULL);
		KUNIT_EXPECT_STREQ(test, fake->keys, scene->holder == INPUT ? "e" : "");
		for (i = 0; i < NR_PAGES; i++)
			KUNIT_EXPECT_STREQ(test, lines_of(&scene->writers[i]),
					   scene->holder == i ? "E 660 0\n" : "");
		end_scene(scene);
		kunit_kfree(test, scene);
	}
}

static void taking_keys_needs_a_page_and_a_readable_file(struct kunit *test)
{
	struct scene *scene = new_scene(test, "lk204-25", false);

	scene->writers[1].parser.can_read = false;
	say(&scene->writers[0], TAKE OPEN);
	send(scene->fake, "Aa");
	say(&scene->writers[1], OPEN TAKE);
	send(scene->fake, "Bb");
	KUNIT_EXPECT_STREQ(test, scene->fake->keys, "AaBb");

	say(&scene->writers[0], TAKE OPEN);
	mtxorb_fake_flush(scene->fake);
	mtxorb_keys_keycodes(scene->fake->worker)['E'] = KEY_ENTER;
	send(scene->fake, "E");
	mtxorb_keys_keycodes(scene->fake->worker)['E'] = KEY_ESC;
	send(scene->fake, "e");
	KUNIT_EXPECT_STREQ(test, lines_of(&scene->writers[0]), "E 28 1\nE 28 0\n");
	end_scene(scene);
}

static void a_reader_that_does_not_read_gets_each_release_that_it_needs(struct kunit *test)
{
	struct scene *scene = new_scene(test, "lk204-25", false);
	unsigned int i, presses = 0, releases = 0;
	const char *line;

	say(&scene->writers[0], OPEN TAKE);
	mtxorb_fake_flush(scene->fake);
	for (i = 0; i < 100; i++)
		send(scene->fake, "ABCDEFGHIJKLMNOPQRSTUVWXYabcdefghijklmnopqrstuvwxy");

	for (line = lines_of(&scene->writers[0]); *line; line += 8) {
		presses += line[6] == '1';
		releases += line[6] == '0';
	}
	KUNIT_EXPECT_GE(test, presses, 25);
	KUNIT_EXPECT_EQ(test, presses, releases);

	send(scene->fake, "Aa");
	KUNIT_EXPECT_STREQ(test, lines_of(&scene->writers[0]), "A 656 1\nA 656 0\n");
	end_scene(scene);
}

static void tap(struct mtxorb_fake *fake, char key)
{
	mtxorb_fake_wait(fake, 0);
	mtxorb_fake_tap(fake, key);
	mtxorb_fake_wait(fake, 2 * FAKE_POLL_MS);
}

static void a_key_on_a_dark_display_only_lights_it(struct kunit *test)
{
	unsigned int i2c;

	for (i2c = 0; i2c < 2; i2c++) {
		struct scene *scene = new_scene(test, "lk204-25", i2c);
		struct mtxorb_fake *fake = scene->fake;

		/* No reader is needed for that, and the input device gets the key as ever. */
		mtxorb_set(fake->worker, MTXORB_SET_BACKLIGHT_TIMEOUT, 1);
		mtxorb_fake_wait(fake, MINUTE_MS + 1000);
		KUNIT_EXPECT_FALSE(test, fake->display.set.lit);
		tap(fake, 'A');
		KUNIT_EXPECT_TRUE(test, fake->display.set.lit);
		KUNIT_EXPECT_STREQ(test, fake->keys, "Aa");

		mtxorb_fake_wait(fake, MINUTE_MS + 1000);
		say(&scene->writers[0], OPEN TAKE);
		say(&scene->writers[1], OPEN);
		mtxorb_fake_wait(fake, 100);
		KUNIT_EXPECT_TRUE(test, fake->display.set.lit);

		mtxorb_fake_wait(fake, MINUTE_MS + 1000);
		say(&scene->writers[1], "\e[6t");
		mtxorb_fake_wait(fake, 100);
		KUNIT_EXPECT_TRUE(test, fake->display.set.lit);

		mtxorb_fake_wait(fake, MINUTE_MS + 1000);
		tap(fake, 'B');
		KUNIT_EXPECT_TRUE(test, fake->display.set.lit);
		tap(fake, 'C');
		KUNIT_EXPECT_STREQ(test, lines_of(&scene->writers[0]), "C 658 1\nC 658 0\n");
		KUNIT_EXPECT_STREQ(test, fake->keys, "Aa");
		end_scene(scene);
	}
}

static void a_key_lights_a_page_that_is_switched_off_while_it_is_in_use(struct kunit *test)
{
	static const char *const models[] = { "vk202-25", "lk204-25", "lk204-24-usb" };
	unsigned int i, nth;

	for (i = 0; i < ARRAY_SIZE(models); i++) {
		struct scene *scene = new_scene(test, models[i], false);
		struct mtxorb_fake *fake = scene->fake;

		say(&scene->writers[0], OPEN TAKE);
		if (i == 2)
			say(&scene->writers[1], "\e[L-");
		else
			KUNIT_EXPECT_EQ(test, mtxorb_set_brightness(fake->worker, 0), 0);
		mtxorb_fake_wait(fake, 100);
		KUNIT_EXPECT_FALSE(test, fake->display.set.lit);

		tap(fake, 'E');
		KUNIT_EXPECT_TRUE(test, fake->display.set.lit);
		KUNIT_EXPECT_STREQ(test, lines_of(&scene->writers[0]), "");

		for (nth = 0; nth < 4; nth++) {
			mtxorb_fake_wait(fake, 25000);
			KUNIT_EXPECT_TRUE(test, fake->display.set.lit);
			tap(fake, 'B');
			KUNIT_EXPECT_STREQ(test, lines_of(&scene->writers[0]),
					   "B 657 1\nB 657 0\n");
		}

		mtxorb_fake_wait(fake, 31000);
		KUNIT_EXPECT_FALSE(test, fake->display.set.lit);
		KUNIT_EXPECT_EQ(test, mtxorb_backlight_brightness(&fake->worker->state), 0);

		/* The light does not stay on for long once the page has gone. */
		tap(fake, 'E');
		end_scene(scene);
		mtxorb_fake_wait(fake, 4100);
		KUNIT_EXPECT_FALSE(test, fake->display.set.lit);
	}
}

/* The display has just taken a byte of the frame, so a key would be too soon. */
static void press_too_soon(struct mtxorb_fake *fake)
{
	struct mtxorb_writer *writer = fake->event_data;

	if (!fake->worker->painting)
		return;

	send(fake, "Ee");
	KUNIT_EXPECT_TRUE(fake->test, kfifo_is_empty(&writer->key_lines));
}

static void an_uncovered_page_gets_no_key_until_it_is_painted(struct kunit *test)
{
	static const char *const models[] = { "lk204-25", "glk12232-25" };
	unsigned int i;

	for (i = 0; i < 2 * ARRAY_SIZE(models); i++) {
		struct scene *scene = new_scene_of(test, models[i / 2], FAKE_LATER, i % 2);
		struct mtxorb_fake *fake = scene->fake;

		say(&scene->writers[0], OPEN TAKE "Erase all the disks?\nNo, or yes");
		say(&scene->writers[1], OPEN "An alert");
		KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);

		fake->event_data = &scene->writers[0];
		fake->watcher = press_too_soon;
		say(&scene->writers[1], "\e[?1049l");
		KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
		fake->watcher = NULL;
		/* Keys did come meanwhile. */
		KUNIT_EXPECT_NE(test, fake->worker->keys.pause_start, 0);

		tap(fake, 'B');
		KUNIT_EXPECT_STREQ(test, lines_of(&scene->writers[0]), "B 657 1\nB 657 0\n");
		end_scene(scene);
	}
}

static struct scene *ask_question(struct kunit *test, const char *model, u8 version, bool i2c)
{
	struct scene *scene = new_scene_of(test, model, version, i2c);

	say(&scene->writers[0], OPEN TAKE "Sure?");
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(scene->fake), 0);
	return scene;
}

static int confirm(struct scene *scene, char key)
{
	struct mtxorb_key_reader *page = &scene->writers[0].key_reader;
	int ret = mtxorb_keys_confirm(scene->fake->worker, page, key - 'A');

	mtxorb_fake_wait(scene->fake, 0);
	return ret;
}

static void a_press_on_a_display_that_is_right_is_confirmed(struct kunit *test)
{
	/* The type and the version of the last two are both the codes of keys. */
	static const struct { const char *model; u8 version; bool i2c; } units[] = {
		{ "lk204-25", FAKE_EARLY }, { "lk204-25", FAKE_EARLY, true },
		{ "lk204-25", FAKE_LATER, true }, { "glk12232-25", FAKE_LATER, true },
		{ "lk204-25-usb", 'W' }, { "glk24064-25-usb", 'W' },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(units); i++) {
		struct scene *scene = ask_question(test, units[i].model, units[i].version,
						   units[i].i2c);

		KUNIT_EXPECT_EQ(test, confirm(scene, 'E'), -ESTALE);
		mtxorb_fake_wait(scene->fake, 3000);
		tap(scene->fake, 'E');
		KUNIT_EXPECT_EQ_MSG(test, confirm(scene, 'E'), 0, "unit %u", i);
		KUNIT_EXPECT_STREQ(test, lines_of(&scene->writers[0]), "E 660 1\nE 660 0\n");
		end_scene(scene);
	}
}

static void a_press_after_a_restart_is_not_confirmed(struct kunit *test)
{
	unsigned int held_ms;

	/* The resending that the press starts must not bring its release after all. */
	for (held_ms = 50; held_ms < 1000; held_ms += 100) {
		struct scene *scene = ask_question(test, "lk204-25", FAKE_EARLY, false);
		struct mtxorb_fake *fake = scene->fake;

		mtxorb_fake_power_up(fake);
		mtxorb_fake_send_key(fake, 'E');
		mtxorb_fake_wait(fake, held_ms);
		KUNIT_EXPECT_FALSE(test, fake->display.set.releases);

		/* The user sees the question now, and presses again. */
		mtxorb_fake_wait(fake, 2000);
		KUNIT_EXPECT_EQ(test, memcmp(fake->display.cells[0], "Sure? ", 6), 0);
		tap(fake, 'E');
		KUNIT_EXPECT_EQ(test, confirm(scene, 'E'), -ESTALE);

		mtxorb_fake_wait(fake, 1000);
		tap(fake, 'E');
		KUNIT_EXPECT_EQ(test, confirm(scene, 'E'), 0);
		end_scene(scene);
	}
}

static void a_press_is_not_confirmed_while_the_wire_to_the_display_is_broken(struct kunit *test)
{
	static const char *const models[] = { "lk204-25", "glk12232-25" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(models); i++) {
		struct scene *scene = ask_question(test, models[i], FAKE_LATER, false);
		struct mtxorb_fake *fake = scene->fake;

		fake->faults.dead = true;
		tap(fake, 'E');
		KUNIT_EXPECT_EQ(test, confirm(scene, 'E'), -ESTALE);

		fake->faults.dead = false;
		mtxorb_fake_wait(fake, 20000);
		/* A graphic display has been set up again by now. Nothing told us of the other. */
		if (!fake->display.graphic) {
			tap(fake, 'E');
			KUNIT_EXPECT_EQ(test, confirm(scene, 'E'), -ESTALE);
		}
		tap(fake, 'E');
		KUNIT_EXPECT_EQ(test, confirm(scene, 'E'), 0);
		end_scene(scene);
	}
}

static void a_question_that_never_arrived_gets_no_answer(struct kunit *test)
{
	struct scene *scene = ask_question(test, "lk204-25", FAKE_EARLY, false);
	struct mtxorb_fake *fake = scene->fake;

	mtxorb_set_resend_interval(fake->worker, 0);
	fake->faults.dead = true;
	say(&scene->writers[0], "\fErase?");
	KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), 0);
	mtxorb_fake_wait(fake, 4000);

	fake->faults.dead = false;
	tap(fake, 'E');
	KUNIT_EXPECT_EQ(test, confirm(scene, 'E'), -ESTALE);

	tap(fake, 'E');
	KUNIT_EXPECT_EQ(test, memcmp(fake->display.cells[0], "Erase?", 6), 0);
	KUNIT_EXPECT_EQ(test, confirm(scene, 'E'), 0);
	end_scene(scene);
}

static void a_key_that_waits_on_i2c_misses_the_page_that_is_uncovered_next(struct kunit *test)
{
	struct scene *scene = new_scene(test, "lk204-25", true);
	struct mtxorb_fake *fake = scene->fake;

	say(&scene->writers[0], OPEN TAKE "Menu");
	say(&scene->writers[1], OPEN TAKE "Alert");
	mtxorb_fake_flush(fake);

	mtxorb_fake_tap(fake, 'E');
	say(&scene->writers[1], "\e[?1049l");
	mtxorb_fake_wait(fake, 10 * FAKE_POLL_MS);
	KUNIT_EXPECT_STREQ(test, lines_of(&scene->writers[0]), "");
	end_scene(scene);
}

static void noise_is_no_key(struct kunit *test)
{
	struct scene *scene = ask_question(test, "lk204-25", FAKE_EARLY, false);
	struct mtxorb_fake *fake = scene->fake;
	unsigned int i;
	u8 noise[16];

	/* It may begin with anything. */
	send(fake, "Ee\x80");
	KUNIT_EXPECT_EQ(test, confirm(scene, 'E'), -ESTALE);
	lines_of(&scene->writers[0]);

	send(fake, "\x80");
	for (i = 0; i < 1024; i++) {
		prandom_bytes_state(&fake->random, noise, sizeof(noise));
		mtxorb_worker_receive(fake->worker, noise, NULL, sizeof(noise));
		mtxorb_fake_wait(fake, 8);
	}
	KUNIT_EXPECT_STREQ(test, lines_of(&scene->writers[0]), "");

	mtxorb_fake_wait(fake, 300);
	tap(fake, 'E');
	KUNIT_EXPECT_EQ(test, confirm(scene, 'E'), 0);
	end_scene(scene);
}

static void i2c_is_polled_while_a_page_takes_the_keys(struct kunit *test)
{
	struct scene *scene = new_scene(test, "lk204-25", true);
	struct mtxorb_fake *fake = scene->fake;

	tap(fake, 'A');
	say(&scene->writers[0], OPEN TAKE);
	tap(fake, 'B');
	KUNIT_EXPECT_STREQ(test, lines_of(&scene->writers[0]), "B 657 1\nB 657 0\n");

	end_scene(scene);
	mtxorb_fake_wait(fake, 1000);
	fake->transfers = 0;
	mtxorb_fake_wait(fake, 10000);
	KUNIT_EXPECT_EQ(test, fake->transfers, 0);
}

static void a_page_that_closes_on_a_held_key_leaves_nothing_to_time_out(struct kunit *test)
{
	struct scene *scene = new_scene(test, "lk204-25", true);
	struct mtxorb_fake *fake = scene->fake;

	say(&scene->writers[0], OPEN TAKE);
	mtxorb_fake_wait(fake, 0);
	mtxorb_fake_send_key(fake, 'E');
	mtxorb_fake_wait(fake, 2 * FAKE_POLL_MS);
	KUNIT_EXPECT_STREQ(test, lines_of(&scene->writers[0]), "E 660 1\n");
	end_scene(scene);
	KUNIT_EXPECT_EQ(test, fake->worker->keys.down, 0);
}

static void keys_that_wait_on_i2c_while_nothing_shows_reach_no_page(struct kunit *test)
{
	unsigned int asleep;

	for (asleep = 0; asleep < 2; asleep++) {
		struct scene *scene = new_scene(test, "lk204-25", true);
		struct mtxorb_fake *fake = scene->fake;

		say(&scene->writers[0], OPEN TAKE);
		mtxorb_fake_wait(fake, 100);
		if (asleep) {
			mtxorb_worker_suspend(fake->worker);
		} else {
			fake->faults.dead = true;
			say(&scene->writers[0], "Sure?");
			KUNIT_EXPECT_EQ(test, mtxorb_fake_flush(fake), -ENXIO);
		}

		mtxorb_fake_tap(fake, 'A');
		fake->faults.dead = false;
		mtxorb_worker_resume(fake->worker);
		mtxorb_fake_wait(fake, 5000);
		tap(fake, 'B');
		KUNIT_EXPECT_STREQ(test, lines_of(&scene->writers[0]), "B 657 1\nB 657 0\n");
		end_scene(scene);
	}
}

static void a_release_with_the_code_of_its_press_is_never_a_press(struct kunit *test)
{
	static const struct mtxorb_key_codes codes = { 1, { '1' }, { '1' } };
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-25", false);

	mtxorb_keys_set_codes(fake->worker, &codes);
	send(fake, "1");
	mtxorb_keys_reset(fake->worker);
	send(fake, "1");
	KUNIT_EXPECT_STREQ(test, fake->keys, "Aa");

	/* After a lost code, each tap still counts once. */
	send(fake, "1");
	send(fake, "1111");
	KUNIT_EXPECT_STREQ(test, fake->keys, "AaAaAaAa");
}

static void reassigned_codes_count_once(struct kunit *test)
{
	static const struct mtxorb_key_codes codes = {
		4, { '1', '2', 0, 'A' }, { 'Q', '2', 0, 0 },
	};
	unsigned int i2c;

	for (i2c = 0; i2c < 2; i2c++) {
		struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-25", i2c);
		const char *code;

		mtxorb_keys_set_codes(fake->worker, &codes);
		mtxorb_keys_open_input(fake->worker, true);
		for (code = "1Q2222AABb"; *code; code++) {
			mtxorb_fake_wait(fake, 0);
			mtxorb_fake_send_key(fake, *code);
			mtxorb_fake_wait(fake, 2 * FAKE_POLL_MS);
		}
		KUNIT_EXPECT_STREQ(test, fake->keys, "AaBbBbDdDd");
		KUNIT_EXPECT_EQ(test, fake->worker->link.counters.setups, 1);
	}
}

static void a_code_that_was_noise_is_a_key_as_soon_as_it_is_set(struct kunit *test)
{
	static const struct mtxorb_key_codes codes = { 1, { '1' } };
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-25", false);

	send(fake, "1");
	KUNIT_EXPECT_EQ(test, fake->worker->link.counters.noise_bytes, 1);
	mtxorb_keys_set_codes(fake->worker, &codes);
	send(fake, "1");
	KUNIT_EXPECT_STREQ(test, fake->keys, "Aa");
}

static void every_byte_can_be_a_key_and_no_other_is(struct kunit *test)
{
	struct mtxorb_fake *fake = mtxorb_fake_attach(test, "lk204-25", false);
	unsigned int code, byte;

	for (code = 1; code < 0xfe; code++) {
		const struct mtxorb_key_codes codes = { 2, { 0, code } };

		mtxorb_keys_set_codes(fake->worker, &codes);
		memset(fake->keys, 0, sizeof(fake->keys));
		for (byte = 0; byte <= U8_MAX; byte++) {
			/* Each byte comes alone, or the others would make it count as noise. */
			fake->worker->keys.noise_end = 0;
			mtxorb_worker_receive(fake->worker, &(u8){ byte }, NULL, 1);
		}
		KUNIT_EXPECT_STREQ_MSG(test, fake->keys, "Bb", "code %02x", code);
	}
}

static struct kunit_case mtxorb_keys_cases[] = {
	KUNIT_CASE(every_order_gives_each_key_to_the_front_alone),
	KUNIT_CASE(removal_in_any_state_leaves_no_key_down),
	KUNIT_CASE(taking_keys_needs_a_page_and_a_readable_file),
	KUNIT_CASE(a_reader_that_does_not_read_gets_each_release_that_it_needs),
	KUNIT_CASE(a_key_on_a_dark_display_only_lights_it),
	KUNIT_CASE(a_key_lights_a_page_that_is_switched_off_while_it_is_in_use),
	KUNIT_CASE(an_uncovered_page_gets_no_key_until_it_is_painted),
	KUNIT_CASE(a_press_on_a_display_that_is_right_is_confirmed),
	KUNIT_CASE(a_press_after_a_restart_is_not_confirmed),
	KUNIT_CASE(a_press_is_not_confirmed_while_the_wire_to_the_display_is_broken),
	KUNIT_CASE(a_question_that_never_arrived_gets_no_answer),
	KUNIT_CASE(a_key_that_waits_on_i2c_misses_the_page_that_is_uncovered_next),
	KUNIT_CASE(noise_is_no_key),
	KUNIT_CASE(i2c_is_polled_while_a_page_takes_the_keys),
	KUNIT_CASE(a_page_that_closes_on_a_held_key_leaves_nothing_to_time_out),
	KUNIT_CASE(keys_that_wait_on_i2c_while_nothing_shows_reach_no_page),
	KUNIT_CASE(a_release_with_the_code_of_its_press_is_never_a_press),
	KUNIT_CASE(reassigned_codes_count_once),
	KUNIT_CASE(a_code_that_was_noise_is_a_key_as_soon_as_it_is_set),
	KUNIT_CASE(every_byte_can_be_a_key_and_no_other_is),
	{}
};

static struct kunit_suite mtxorb_keys_suite = {
	.name = "mtxorb-keys",
	.init = mtxorb_fake_init,
	.exit = mtxorb_fake_exit,
	.test_cases = mtxorb_keys_cases,
};

kunit_test_suite(mtxorb_keys_suite);
