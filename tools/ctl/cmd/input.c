// SPDX-License-Identifier: GPL-2.0
/* The command "input": prints the value that is entered at the keypad. */
#include <stdio.h>
#include <string.h>

#include "cmd/cmd.h"
#include "cmd/dialog.h"
#include "ui/pin_entry.h"

static void parse_range(const char *range, long long *min, long long *max)
{
	const char *colon = editor_parse_number(range, min), *end = NULL;

	if (colon && *colon == ':')
		end = editor_parse_number(colon + 1, max);
	if (!end || *end || *min > *max)
		die_usage("--number takes MIN:MAX, whole numbers of up to %d digits, but got '%s'",
			  EDITOR_DIGITS, range);
}

static void take_text(struct editor *editor, char *value)
{
	struct text text = { };

	text_must_add(&text, value, strlen(value), TEXT_PLAIN);
	text_warn_of_bad_bytes(&text, "the value");
	if (!editor_take_text(editor, &text))
		die("the value is too long; give one line of at most %d characters", EDITOR_CELLS);
	text_free(&text);
}

static int ask_for_pin(struct dialog *dialog)
{
	struct pin_entry entry;

	pin_entry_init(&entry, dialog->page.size, &dialog->text);
	if (!dialog_ask(dialog, &entry.widget))
		return EXIT_DECLINED;
	puts(entry.digits);
	return EXIT_SUCCESS;
}

int cmd_input(int argc, char **argv)
{
	char *range = NULL, *value = "", answer[EDITOR_BYTES];
	struct dialog dialog = { };
	bool is_ipv4 = false, is_pin = false;
	const struct text_option options[] = {
		{ "--ipv4", .flag = &is_ipv4 }, { "--number", .value = &range },
		{ "--pin", .flag = &is_pin }, { "--timeout", .value = &dialog.timeout }, { }
	};
	int count = dialog_take_options(&dialog, argc, argv, options);
	long long min = 0, max = 0;
	struct editor editor;

	if (count < 1 || count > 2)
		die_usage("input needs a display, a prompt and at most one value");
	if (is_ipv4 && range)
		die_usage("input takes --ipv4 or --number, but not both");
	if (is_pin && (is_ipv4 || range || count == 2))
		die_usage("--pin starts empty, and takes no value, --ipv4 or --number");
	if (range)
		parse_range(range, &min, &max);
	if (count == 2)
		value = argv[3];

	dialog_begin(&dialog, argv[1], argv + 2, 1);
	if (is_pin)
		return ask_for_pin(&dialog);
	editor_init(&editor, dialog.page.size, &dialog.text);
	if (is_ipv4 && !editor_take_ipv4(&editor, value))
		die("'%.80s' is not an IPv4 address; give one such as 192.168.1.10", value);
	if (range && !editor_take_number(&editor, min, max, value))
		die("'%.80s' will not do; give a whole number from %lld to %lld", value, min, max);
	if (!is_ipv4 && !range)
		take_text(&editor, value);

	if (!dialog_ask(&dialog, &editor.widget))
		return EXIT_DECLINED;
	editor_value(&editor, answer);
	/* Cells do not keep every detail of a text, such as its tabs. */
	if (is_ipv4 || range || editor.is_changed)
		puts(answer);
	else
		puts(value);
	return EXIT_SUCCESS;
}
