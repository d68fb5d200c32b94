// SPDX-License-Identifier: GPL-2.0
/* The command "menu": prints the item that is chosen at the keypad. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "cmd/cmd.h"
#include "cmd/dialog.h"

/* An item is one row, whatever it holds, and its source is the argument itself. */
static struct text_line item_of_argument(const struct page *page, char *argument)
{
	struct text_line item = { };
	struct text text = { };

	text_must_add(&text, argument, strlen(argument), TEXT_PLAIN);
	text_warn_of_bad_bytes(&text, "an item");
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

	items.count = dialog_take_options(&dialog, argc, argv, options);
	if (title)
		dialog_begin(&dialog, argv[1], &title, 1);
	else
		dialog_begin(&dialog, argv[1], NULL, 0);
	if (items.count) {
		items.lines = must(calloc(items.count, sizeof(*items.lines)));
		for (size_t i = 0; i < items.count; i++)
			items.lines[i] = item_of_argument(&dialog.page, argv[2 + i]);
	} else {
		read_items(&dialog.page, &items);
	}

	list_init(&list, dialog.page.size, &dialog.text, items.lines, items.count);
	if (!dialog_ask(&dialog, &list.widget))
		return EXIT_DECLINED;
	puts(items.lines[list.chosen].source);
	return EXIT_SUCCESS;
}
