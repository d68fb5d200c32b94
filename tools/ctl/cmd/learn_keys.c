// SPDX-License-Identifier: GPL-2.0
/*
 * The command "learn-keys": asks for the keys that dialogs obey, and sets the keymap.
 *
 * An owner may have given the keys other codes, which only the input device reports. So
 * our page does not take the keys. We grab that device instead, so that they act on nothing.
 */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cmd/cmd.h"
#include "config/config.h"
#include "lib/key_codes.h"
#include "ui/page.h"

#define PATIENCE_MS	10000

struct answer {
	/* 0 if the driver did not take it for a key */
	char letter;
	struct key_tap tap;
	enum key_role role;
};

struct lesson {
	struct page page;
	long long patience_ms;
	int keypad;
	char key_codes[VALUE_SIZE];
	bool is_reassigned;
	struct answer answers[KEY_LETTERS];
	size_t count;

	struct list prompt;
	struct text title;
	struct text item;
};

/* The clone that has a keypad only for this lesson, or NULL */
static const struct display *lent_keypad;

/* A clone has no debounce time, and just the keys that key_codes gives it. */
static bool has_own_keypad(const struct lesson *lesson)
{
	return display_has(&lesson->page.display, "debounce_ms");
}

static void show(struct lesson *lesson, char *title, const char *item)
{
	char name[NAME_SIZE];

	snprintf(name, sizeof(name), "%s", item);
	text_free(&lesson->title);
	text_free(&lesson->item);
	text_must_add(&lesson->title, title, strlen(title), TEXT_PLAIN);
	text_must_add(&lesson->item, name, strlen(name), TEXT_PLAIN);
	list_init(&lesson->prompt, lesson->page.size, &lesson->title, lesson->item.lines, 1);
	page_present(&lesson->page, &lesson->prompt.widget);
}

static bool is_in_front(const struct lesson *lesson)
{
	return (pid_t)display_get_number(&lesson->page.display, "pages") == getpid();
}

/* False if no key came in time. A key does not count while another page hides the question. */
static bool ask_once(struct lesson *lesson, char *title, const char *name, struct answer *answer)
{
	const struct display *display = &lesson->page.display;
	bool has_come;

	key_taps_drop(display, lesson->keypad);
	show(lesson, title, name);
	do {
		has_come = key_tap_read(display, lesson->keypad, now_ms() + lesson->patience_ms,
					&answer->tap, &answer->letter);
		if (interrupted)
			die("interrupted, so nothing is changed; run it again");
	} while (has_come && !is_in_front(lesson));

	if (has_come)
		page_linger(&lesson->page);
	return has_come;
}

/* A letter alone is not enough: if its release has the same code, every press counts twice. */
static bool is_understood(const struct lesson *lesson, const struct answer *answer)
{
	if (!answer->letter)
		return false;
	return *lesson->key_codes || key_tap_is_factory(answer->tap);
}

static bool is_taken(const struct lesson *lesson, const struct answer *answer)
{
	for (const struct answer *old = lesson->answers; old < answer; old++)
		if (old->tap.press == answer->tap.press)
			return true;
	return false;
}

/* An unknown code may be noise, or half of a long press, so it must come twice. */
static bool learn(struct lesson *lesson, enum key_role role)
{
	struct answer *answer = &lesson->answers[lesson->count];
	const char *name = "another";
	struct key_tap before = { };
	char *title = "Press";

	if (role != ROLE_NONE)
		name = roles[role].name;

	for (;;) {
		bool is_sure;

		if (!ask_once(lesson, title, name, answer))
			return false;
		is_sure = is_understood(lesson, answer) ||
			  !memcmp(&before, &answer->tap, sizeof(before));
		if (is_sure && !is_taken(lesson, answer))
			break;

		title = "Again";
		if (is_taken(lesson, answer))
			title = "In use";
		before = answer->tap;
	}

	if (!is_understood(lesson, answer))
		lesson->is_reassigned = true;
	answer->role = role;
	lesson->count++;
	return true;
}

/* Gives the @answer the first of the @letters that the model has and that is still free. */
static void claim_letter(struct key_tap *taps, const struct keymap *keys, struct answer *answer,
			 const char *letters)
{
	for (; *letters && !answer->letter; letters++) {
		if (keys->codes[(int)*letters] && !taps[*letters - 'A'].press) {
			taps[*letters - 'A'] = answer->tap;
			answer->letter = *letters;
		}
	}
}

/* A code does not tell where its key is. So it keeps its own letter, or else gets the 7T's. */
static void deal_letters(struct lesson *lesson)
{
	struct answer *answer, *end = lesson->answers + lesson->count;
	struct key_tap taps[KEY_LETTERS] = { };
	struct keymap keys;

	if (!has_own_keypad(lesson) || keymap_read(&lesson->page.display, &keys))
		memset(&keys, 1, sizeof(keys));

	for (answer = lesson->answers; answer < end; answer++) {
		const char own[] = { answer->tap.press, '\0' };

		answer->letter = 0;
		if (*own >= KEYMAP_FIRST && *own <= KEYMAP_LAST)
			claim_letter(taps, &keys, answer, own);
	}
	for (answer = lesson->answers; answer < end && answer->role != ROLE_NONE; answer++)
		claim_letter(taps, &keys, answer, roles[answer->role].letters);
	for (answer = lesson->answers; answer < end; answer++)
		claim_letter(taps, &keys, answer, "ABCDEFGHIJKLMNOPQRSTUVWXY");
	key_codes_format(taps, lesson->key_codes);
}

static const char *learned_name(const struct lesson *lesson, char letter)
{
	for (size_t i = 0; i < lesson->count; i++)
		if (lesson->answers[i].letter == letter && lesson->answers[i].role != ROLE_NONE)
			return roles[lesson->answers[i].role].name;
	return NULL;
}

/* A key loses a role that it had, and keeps any other name. @text has TEXT_SIZE bytes. */
static void spell_keymap(const struct lesson *lesson, char *text)
{
	struct keymap old;

	if (lesson->is_reassigned || keymap_read(&lesson->page.display, &old))
		old = (struct keymap){ };
	text = stpcpy(text, "default");
	for (int letter = KEYMAP_FIRST; letter <= KEYMAP_LAST; letter++) {
		const char *name = learned_name(lesson, letter);

		if (!name && keymap_is_mapped(&old, letter) &&
		    key_role(letter, old.codes[letter], 0) == ROLE_NONE)
			name = keymap_key_name(old.codes[letter]);
		if (name)
			text += sprintf(text, " %c:%s", letter, name);
	}
}

static void write_setting(const struct display *display, const struct entry *setting)
{
	char cause[VALUE_SIZE];

	if (setting_write(display, setting->key, setting->value, cause) != DONE)
		die("%s: %s", setting->key, cause);
}

static void apply(struct lesson *lesson, bool keep)
{
	const struct display *display = &lesson->page.display;
	char keymap[TEXT_SIZE], path[PATH_MAX];
	const struct entry settings[] = {
		{ .key = "key_codes", .value = lesson->key_codes },
		{ .key = "keymap", .value = keymap },
	};
	size_t first = 0;

	/* The factory's codes need no line. */
	if (!*lesson->key_codes)
		first = 1;

	spell_keymap(lesson, keymap);
	if (lesson->is_reassigned)
		write_setting(display, &settings[0]);
	lent_keypad = NULL;
	write_setting(display, &settings[1]);
	if (*lesson->key_codes)
		printf("KEY_CODES=\"%s\"\n", lesson->key_codes);
	printf("KEYMAP=\"%s\"\n", keymap);
	if (keep) {
		config_lock();
		config_lasting_file(display, path);
		config_keep(path, settings + first, ARRAY_SIZE(settings) - first);
		puts(path);
	}
}

static void take_keypad_back(void)
{
	if (lent_keypad)
		display_set(lent_keypad, "key_codes", "");
}

/* A clone has no input device until key_codes names a key. One without a code is enough. */
static void lend_keypad(const struct display *display)
{
	lent_keypad = display;
	atexit(take_keypad_back);
	write_setting(display, &(struct entry){ .key = "key_codes", .value = "-" });
}

static int grab_keypad(const struct display *display)
{
	long long deadline = now_ms() + KEYPAD_MS;
	char cause[VALUE_SIZE];
	int keypad;

	/* udev has yet to give a new keypad to the group. */
	do
		keypad = display_open_keypad(display, KEYPAD_MS);
	while (keypad == -EACCES && lent_keypad && pause_until(deadline));

	if (keypad < 0) {
		keymap_explain_closed(-keypad, cause);
		die("%s", cause);
	}
	if (ioctl(keypad, EVIOCGRAB, 1))
		die("another program has grabbed the keypad of %s; stop it first", display->name);
	return keypad;
}

static void begin(struct lesson *lesson, const char *display)
{
	struct page *page = &lesson->page;
	bool may_have_keys;
	sigset_t caught;

	page_init(page, display);
	catch_signals(&caught);
	may_have_keys = display_get(&page->display, "key_codes", lesson->key_codes);
	if (may_have_keys && !has_own_keypad(lesson) && !*lesson->key_codes)
		lend_keypad(&page->display);

	page_require_dialogs(page);
	lesson->keypad = grab_keypad(&page->display);
	page_open(page, PAGE_ALERT);
	warnx("briefly press each key that %s names, or wait %g s if there is none",
	      page->display.name, lesson->patience_ms / 1000.0);
}

int cmd_learn_keys(int argc, char **argv)
{
	static struct lesson lesson;
	char *timeout = NULL;
	bool keep = false;
	const struct text_option options[] = {
		{ "--keep", .flag = &keep }, { "--timeout", .value = &timeout }, { }
	};

	failure_status = EXIT_DIALOG_FAILED;
	if (take_options(argc, argv, options) != 2)
		die_usage("learn-keys needs one display");
	lesson.patience_ms = PATIENCE_MS;
	if (timeout)
		lesson.patience_ms = option_ms("--timeout", timeout);
	if (keep && geteuid())
		die("only root may write " CONFIG_DIR "; run this with sudo");
	begin(&lesson, argv[1]);

	if (!learn(&lesson, ROLE_UP)) {
		warnx("no key came; check the keypad's cable");
		return EXIT_DECLINED;
	}
	for (enum key_role role = ROLE_UP + 1; role < ROLE_NONE; role++)
		learn(&lesson, role);
	if (lesson.is_reassigned) {
		/* A key that key_codes leaves out stays dead. */
		while (lesson.count < KEY_LETTERS && learn(&lesson, ROLE_NONE))
			continue;
		deal_letters(&lesson);
	}
	apply(&lesson, keep);
	return EXIT_SUCCESS;
}
