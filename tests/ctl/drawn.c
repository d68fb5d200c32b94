// SPDX-License-Identifier: GPL-2.0
/*
 * What mtxorbctl draws on a graphic module, with no display. printing.h has the format.
 *
 *   drawn PIXELS ROWS picture FILE         each picture in it, as "image" reads them
 *                     screen FILE          as a screen of the panel
 *                     list DOWNS TITLE ITEM...
 *                     question LINE...
 *                     input RIGHTS PROMPT VALUE   an IPv4 address if it is one, else a text
 *                     graph TOP SAMPLE...  across the whole display
 */
#include <string.h>

#include "lib/lib.h"
#include "panel/builtin/history.h"
#include "printing.h"
#include "ui/widgets.h"

static struct text text, items;

static void show_pictures(struct size size, const char *path)
{
	struct picture picture = { size.pixel_width, size.rows * DRAWN_HEIGHT, 64 };
	FILE *file = must(fopen(path, "r"));

	do {
		if (!picture_read(&picture, file))
			die("%s", picture.fault);
		print_bitmap(NULL, &picture.bitmap);
	} while (picture_follows(file));
	fclose(file);
}

static void show_screen(struct size size, const char *path)
{
	static char bytes[1 << 20];
	size_t length = fread(bytes, 1, sizeof(bytes), must(fopen(path, "r")));
	const char *fault = "text";

	if (picture_is_one(bytes, length))
		fault = text_add_picture(&text, bytes, length, size);
	if (fault)
		die("%s", fault);
	print_text_as_drawn(&text, size);
}

static void show_list(struct size size, char **words)
{
	const struct key down = { .role = ROLE_DOWN };
	struct list list;

	text_must_add(&text, words[1], strlen(words[1]), TEXT_PLAIN);
	text_read(&items, words + 2, TEXT_PLAIN);
	list_init(&list, size, &text, items.lines, items.count);
	for (int count = atoi(words[0]); count; count--)
		list.widget.press(&list.widget, &down);
	print_as_drawn(&list.widget, size);
}

static void show_question(struct size size, char **words)
{
	struct question question;

	text_read(&text, words, TEXT_PLAIN);
	question_init(&question, size, &text);
	print_as_drawn(&question.widget, size);
}

static void show_input(struct size size, char **words)
{
	const struct key right = { .role = ROLE_RIGHT };
	struct editor editor;

	text_must_add(&text, words[1], strlen(words[1]), TEXT_PLAIN);
	text_read(&items, words + 2, TEXT_PLAIN);
	editor_init(&editor, size, &text);
	if (!editor_take_ipv4(&editor, words[2])) {
		editor_init(&editor, size, &text);
		editor_take_text(&editor, &items);
	}
	for (int count = atoi(words[0]); count; count--)
		editor.widget.press(&editor.widget, &right);
	print_as_drawn(&editor.widget, size);
}

static void show_graph(struct size size, char **words)
{
	struct history history = { };
	struct bitmap bitmap;

	for (char **sample = words + 1; *sample; sample++)
		history_add(&history, atoll(*sample));
	history_draw(&history, &bitmap, size, atoll(words[0]));
	print_bitmap(NULL, &bitmap);
}

int main(int argc, char **argv)
{
	struct size size = graphic_size(atoi(argv[1]), atoi(argv[2]));

	if (!strcmp(argv[3], "picture"))
		show_pictures(size, argv[4]);
	else if (!strcmp(argv[3], "screen"))
		show_screen(size, argv[4]);
	else if (!strcmp(argv[3], "list"))
		show_list(size, argv + 4);
	else if (!strcmp(argv[3], "question"))
		show_question(size, argv + 4);
	else if (!strcmp(argv[3], "input"))
		show_input(size, argv + 4);
	else
		show_graph(size, argv + 4);
	return 0;
}
