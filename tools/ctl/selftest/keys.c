// SPDX-License-Identifier: GPL-2.0
/* The self-test's step for the keypad, which also finds codes that an owner has reassigned. */
#include <errno.h>
#include <linux/input.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "lib/key_codes.h"
#include "selftest/selftest.h"

#define LOOK_MS	100

/* Where the seven-key panels have each letter */
static const char * const places[KEY_LETTERS] = {
	"top left", "up", "right", "left", "centre", NULL, "bottom left", "down",
};

/* Shows the module's code of each key that goes down, and lists it once in the report. */
static int take_key_event(struct selftest *test, int fd, char *code)
{
	size_t count = strlen(test->detail);
	struct input_event event;

	if (read(fd, &event, sizeof(event)) < 0)
		return errno;
	if (key_event_is_code(&event))
		test->keypad_has_sent = true;
	if (event.type == EV_MSC && event.code == MSC_SCAN)
		*code = event.value;
	if (event.type != EV_KEY || event.value != 1)
		return 0;

	fprintf(stderr, "key %c\n", *code);
	if (!strchr(test->detail, *code))
		test->detail[count] = *code;
	return 0;
}

static enum result look_at_keys(struct selftest *test)
{
	struct pollfd watch[] = { { -1, POLLIN, 0 }, { STDIN_FILENO, POLLIN, 0 } };
	char code = '?';
	int fd, error = 0;

	memset(test->detail, 0, sizeof(test->detail));
	fd = display_open_keypad(&test->display, 0);
	if (fd == -ENODEV)
		return ABSENT;
	if (fd < 0)
		return fail(test, -fd);
	watch[0].fd = fd;

	/* Keep the keys from whatever they are mapped to. */
	ioctl(fd, EVIOCGRAB, 1);
	fputs("Press every key on the module. Does each show up here, once? [y/n]\n", stderr);
	while (!error && !interrupted && poll(watch, ARRAY_SIZE(watch), -1) > 0 && watch[0].revents)
		error = take_key_event(test, fd, &code);
	close(fd);

	if (error)
		return fail(test, error);
	if (interrupted)
		return UNANSWERED;
	switch (read_answer()) {
	case 'y':
		if (!*test->detail)
			return explain(test, FAILED, "no key arrived");
		return PASSED;
	case 'n':
		return FAILED;
	default:
		return UNANSWERED;
	}
}

/* The layout of the 16x2 model with seven keys is not known. */
static bool has_places(const struct selftest *test)
{
	char model[VALUE_SIZE];

	display_get(&test->display, "model", model);
	return strstr(model, "-7t") && test->rows > 2;
}

/* Leaves @tap empty if the owner skips the key. False if there is nobody to ask. */
static bool ask_for_key(const struct selftest *test, int keypad, unsigned int index,
			struct key_tap *tap)
{
	struct pollfd answer = { STDIN_FILENO, POLLIN, 0 };
	char letter;

	key_taps_drop(&test->display, keypad);
	fprintf(stderr, "Tap key %c", 'A' + index);
	if (has_places(test))
		fprintf(stderr, " (%s)", places[index]);
	fputs(", or press Enter here to skip it.\n", stderr);

	while (!key_tap_read(&test->display, keypad, now_ms() + LOOK_MS, tap, &letter))
		if (interrupted || poll(&answer, 1, 0) > 0)
			return !interrupted && read_answer() != EOF;
	return true;
}

/* Fills @codes, of VALUE_SIZE bytes, for key_codes. It stays empty if no key's are unusual. */
static void find_codes(const struct selftest *test, char *codes)
{
	struct key_tap taps[KEY_LETTERS] = { };
	int keypad = display_open_keypad(&test->display, 0);
	bool is_unusual = false, is_answered = true;
	struct keymap keymap = { };

	keymap_read(&test->display, &keymap);
	ioctl(keypad, EVIOCGRAB, 1);
	fputs("The keys may have been given other codes. Their letters run row by row.\n", stderr);
	for (unsigned int i = 0; i < KEY_LETTERS && is_answered; i++) {
		if (!keymap.codes['A' + i] || (has_places(test) && !places[i]))
			continue;
		is_answered = ask_for_key(test, keypad, i, &taps[i]);
		is_unusual |= taps[i].press && !key_tap_is_factory(taps[i]);
	}
	close(keypad);

	*codes = '\0';
	/* The factory's codes are news too, if the driver was told of others. */
	if (is_answered && (is_unusual || !reads(test, "key_codes", "")))
		key_codes_format(taps, codes);
}

enum result test_keys(struct selftest *test)
{
	char codes[VALUE_SIZE];
	enum result result;

	if (reads(test, "pin_mode", "gpo"))
		return explain(test, NOT_TRIED, "pin_mode is gpo");
	result = look_at_keys(test);
	if (result != FAILED || !display_has(&test->display, "key_codes"))
		return result;

	if (!test->keypad_has_sent)
		return FAILED;

	find_codes(test, codes);
	if (!*codes)
		return FAILED;
	return try_setting(test, "key_codes", codes, look_at_keys);
}
