// SPDX-License-Identifier: GPL-2.0
/*
 * mtxorbctl's widgets, with no display.
 *
 *   widgets COLUMNS ROWS KEYS list TITLE ITEM... | question LINE... | viewer LINE...
 *                           | text PROMPT VALUE | ipv4 PROMPT VALUE | number PROMPT VALUE MIN MAX
 *                           | pin PROMPT
 *
 * KEYS are u, d, l, r, e for enter, x for esc, and a dot for a step of the long lines. A capital
 * is held for as long as it repeats. It prints the bytes of the first frame and of the one after
 * each key, a line each, and at last "declined", or "answered" and the answer. A digit is the
 * key that the keymap calls so.
 */
#include <ctype.h>
#include <limits.h>
#include <linux/input-event-codes.h>
#include <stdio.h>
#include <string.h>

#include "lib/lib.h"
#include "ui/pin_entry.h"
#include "ui/widgets.h"

static struct text text, more;
static struct size size;
static struct list list;
static struct question question;
static struct viewer viewer;
static struct editor editor;
static struct pin_entry pin_entry;

static struct widget *make_editor(const char *kind, char **words)
{
	bool is_valid;

	editor_init(&editor, size, &text);
	if (!strcmp(kind, "text"))
		is_valid = editor_take_text(&editor, &more);
	else if (!strcmp(kind, "ipv4"))
		is_valid = editor_take_ipv4(&editor, words[1]);
	else
		is_valid = editor_take_number(&editor, atoll(words[2]), atoll(words[3]), words[1]);
	return is_valid ? &editor.widget : NULL;
}

static struct widget *make(const char *kind, char **words)
{
	if (!strcmp(kind, "question")) {
		text_read(&text, words, TEXT_PLAIN);
		question_init(&question, size, &text);
		return &question.widget;
	}
	if (!strcmp(kind, "viewer")) {
		text_read(&text, words, TEXT_PLAIN);
		viewer_init(&viewer, size, &text);
		return &viewer.widget;
	}
	text_must_add(&text, words[0], strlen(words[0]), TEXT_PLAIN);
	if (!strcmp(kind, "pin")) {
		pin_entry_init(&pin_entry, size, &text);
		return &pin_entry.widget;
	}
	text_read(&more, words + 1, TEXT_PLAIN);
	if (strcmp(kind, "list"))
		return make_editor(kind, words);
	list_init(&list, size, &text, more.lines, more.count);
	return &list.widget;
}

static void show(const struct widget *widget, size_t step)
{
	char bytes[FRAME_BYTES];
	struct frame frame;

	frame_init(&frame, size, step);
	widget->draw(widget, &frame);
	printf("%.*s\n", (int)(frame_encode(&frame, bytes) - bytes), bytes);
}

static enum verdict press_digit(struct widget *widget, char digit)
{
	struct key key = { .letter = digit, .code = KEY_1 + digit - '1', .role = ROLE_NONE };

	if (digit == '0')
		key.code = KEY_0;
	return widget->press(widget, &key);
}

static enum verdict press(struct widget *widget, char name)
{
	static const char names[] = "udlrex";
	struct key key = { .letter = name, .role = strchr(names, tolower(name)) - names };
	enum verdict verdict = widget->press(widget, &key);
	struct repeater repeater = { };

	repeater_press(&repeater, &key, 0);
	if (islower(name))
		repeater_release(&repeater, name);
	while (verdict == UNDECIDED && repeater_deadline(&repeater) != LLONG_MAX) {
		key = repeater_repeat(&repeater, repeater_deadline(&repeater));
		verdict = widget->press(widget, &key);
	}
	return verdict;
}

int main(int argc, char **argv)
{
	enum verdict verdict = UNDECIDED;
	char value[EDITOR_BYTES] = "";
	struct widget *widget;
	size_t step = 0;

	size = (struct size){ atoi(argv[1]), atoi(argv[2]) };
	widget = make(argv[4], argv + 5);
	if (!widget)
		return puts("invalid") < 0;
	show(widget, step);
	for (const char *key = argv[3]; *key && verdict == UNDECIDED; key++) {
		if (*key == '.')
			step++;
		else if (isdigit(*key))
			verdict = press_digit(widget, *key);
		else
			verdict = press(widget, *key);
		show(widget, step);
	}

	if (widget == &editor.widget)
		editor_value(&editor, value);
	if (widget == &list.widget)
		snprintf(value, sizeof(value), "%s", list.items[list.chosen].source);
	if (widget == &pin_entry.widget)
		snprintf(value, sizeof(value), "%s", pin_entry.digits);
	if (verdict == ANSWERED)
		printf("answered %s\n", value);
	else
		puts(verdict == DECLINED ? "declined" : "undecided");
	return 0;
}
