// SPDX-License-Identifier: GPL-2.0
/* The commands that ask at the keypad: "menu", "confirm", "input" and "getkey". */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "cmd/cmd.h"
#include "cmd/options.h"
#include "config/config.h"
#include "ui/page.h"

struct dialog {
	char *timeout;
	long long patience_ms;
	struct page page;
	/* The title, the question or the prompt */
	struct text text;
};

/* Returns the number of operands after the display, which start at @argv[2]. */
static int take_command_line(struct dialog *dialog, int argc, char **argv,
			     const struct text_option *options)
{
	failure_status = EXIT_DIALOG_FAILED;
	argc = take_options(argc, argv, options);
	dialog->patience_ms = option_ms("--timeout", dialog->timeout);
	if (argc < 2)
		die_usage("%s needs a display", argv[0]);
	return argc - 2;
}

/* The first @count of the @lines are the dialog's text. */
static void begin(struct dialog *dialog, const char *display, char **lines, int count)
{
	page_init(&dialog->page, display);
	page_require_dialogs(&dialog->page);
	page_open(&dialog->page, PAGE_DIALOG);
	for (int i = 0; i < count; i++)
		text_must_add(&dialog->text, lines[i], strlen(lines[i]), TEXT_PLAIN);
	page_spell(&dialog->page, &dialog->text, SIZE_MAX);
}

static bool ask(struct dialog *dialog, struct widget *widget)
{
	return page_ask(&dialog->page, widget, dialog->patience_ms) == ANSWERED;
}

/* An item is one row, whatever it holds, and its source is the argument itself. */
static struct text_line item_of_argument(const struct page *page, char *argument)
{
	struct text_line item = { };
	struct text text = { };

	text_must_add(&text, argument, strlen(argument), TEXT_PLAIN);
	text_join(&text, 1);
	page_spell(page, &text, SIZE_MAX);
	if (text.count)
		item = text.lines[0];
	free(item.source);
	free(text.lines);
	item.source = argument;
	return item;
}

/* Fills @items with the lines of standard input that are not blank. */
static void read_items(const struct page *page, struct text *items)
{
	char *no_arguments = NULL;
	size_t count = 0;

	text_read(items, &no_arguments, TEXT_PLAIN);
	if (items->is_cut)
		die("the items are over %d KiB, the most that menu reads; give fewer",
		    TEXT_LIMIT_KIB);
	for (size_t i = 0; i < items->count; i++)
		if (items->lines[i].length)
			items->lines[count++] = items->lines[i];
	items->count = count;
	if (!count)
		die("there are no items; give them as arguments, or as lines of standard input");
	page_spell(page, items, SIZE_MAX);
}

int cmd_menu(int argc, char **argv)
{
	struct dialog dialog = { };
	struct text items = { };
	char *title = NULL;
	const struct text_option options[] = {
		{ "--title", .value = &title }, { "--timeout", .value = &dialog.timeout }, { }
	};
	struct list list;

	items.count = take_command_line(&dialog, argc, argv, options);
	begin(&dialog, argv[1], &title, title ? 1 : 0);
	if (items.count) {
		items.lines = must(calloc(items.count, sizeof(*items.lines)));
		for (size_t i = 0; i < items.count; i++)
			items.lines[i] = item_of_argument(&dialog.page, argv[2 + i]);
	} else {
		read_items(&dialog.page, &items);
	}

	list_init(&list, dialog.page.size, &dialog.text, items.lines, items.count);
	if (!ask(&dialog, &list.widget))
		return EXIT_DECLINED;
	puts(items.lines[list.chosen].source);
	return EXIT_SUCCESS;
}

int cmd_confirm(int argc, char **argv)
{
	struct dialog dialog = { };
	const struct text_option options[] = { { "--timeout", .value = &dialog.timeout }, { } };
	int count = take_command_line(&dialog, argc, argv, options);
	struct question question;

	if (!count)
		die_usage("confirm needs a display and a question");
	begin(&dialog, argv[1], argv + 2, count);
	question_init(&question, dialog.page.size, &dialog.text);
	return ask(&dialog, &question.widget) ? EXIT_SUCCESS : EXIT_DECLINED;
}

static void parse_range(const char *range, long long *min, long long *max)
{
	const char *end = editor_parse_number(range, min);

	end = end && *end == ':' ? editor_parse_number(end + 1, max) : NULL;
	if (!end || *end || *min > *max)
		die_usage("--number takes MIN:MAX, whole numbers of up to %d digits, but got '%s'",
			  EDITOR_DIGITS, range);
}

static void take_text(struct editor *editor, char *value)
{
	struct text text = { };

	text_must_add(&text, value, strlen(value), TEXT_PLAIN);
	if (!editor_take_text(editor, &text))
		die("the value is too long; give one line of at most %d characters", EDITOR_CELLS);
	text_free(&text);
}

int cmd_input(int argc, char **argv)
{
	char *range = NULL, *value, answer[EDITOR_BYTES];
	struct dialog dialog = { };
	bool is_ipv4 = false;
	const struct text_option options[] = {
		{ "--ipv4", .flag = &is_ipv4 }, { "--number", .value = &range },
		{ "--timeout", .value = &dialog.timeout }, { }
	};
	int count = take_command_line(&dialog, argc, argv, options);
	long long min = 0, max = 0;
	struct editor editor;

	if (count < 1 || count > 2)
		die_usage("input needs a display, a prompt and at most one value");
	if (is_ipv4 && range)
		die_usage("input takes --ipv4 or --number, but not both");
	if (range)
		parse_range(range, &min, &max);
	value = count == 2 ? argv[3] : "";

	begin(&dialog, argv[1], argv + 2, 1);
	editor_init(&editor, dialog.page.size, &dialog.text);
	if (is_ipv4 && !editor_take_ipv4(&editor, value))
		die("'%.80s' is not an IPv4 address; give one such as 192.168.1.10", value);
	if (range && !editor_take_number(&editor, min, max, value))
		die("'%.80s' will not do; give a whole number from %lld to %lld", value, min, max);
	if (!is_ipv4 && !range)
		take_text(&editor, value);

	if (!ask(&dialog, &editor.widget))
		return EXIT_DECLINED;
	editor_value(&editor, answer);
	/* Cells do not keep every detail of a text, such as its tabs. */
	puts(is_ipv4 || range || editor.is_changed ? answer : value);
	return EXIT_SUCCESS;
}

int cmd_getkey(int argc, char **argv)
{
	struct dialog dialog = { };
	const struct text_option options[] = { { "--timeout", .value = &dialog.timeout }, { } };
	int count = take_command_line(&dialog, argc, argv, options);
	struct notice notice;
	const char *name;

	begin(&dialog, argv[1], argv + 2, count);
	notice_init(&notice, dialog.page.size, &dialog.text);
	if (!ask(&dialog, &notice.widget))
		return EXIT_DECLINED;

	name = keymap_key_name(notice.key.code);
	if (name && key_is_mapped(notice.key.letter, notice.key.code))
		puts(name);
	else
		printf("%c\n", notice.key.letter);
	return EXIT_SUCCESS;
}
