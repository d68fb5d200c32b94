// SPDX-License-Identifier: GPL-2.0
/* A list to choose from, under a title if it has one. Only the chosen item moves. */
#include "ui/drawing.h"
#include "ui/widgets.h"

/* A graphic module of so many rows can spare one, to keep the inverse title from the choice. */
#define ROOMY	6

/* In the last column, from the row @top down */
static void put_scroll_bar(const struct list *list, struct frame *frame, unsigned int top)
{
	struct bitmap bitmap;

	draw_scroll_bar(&bitmap, list->rows, list->first, list->count);
	for (unsigned int y = 0; y < list->rows; y++)
		frame->cells[top + y][frame->size.columns - 1] = cell_of_bitmap(&bitmap, 0, y);
}

static void list_draw(const struct widget *widget, struct frame *frame)
{
	const struct list *list = container_of(widget, struct list, widget);
	bool scrolls = list->count > list->rows;
	unsigned int width = frame->size.columns - scrolls;
	unsigned int top = frame->size.rows - list->rows, y = top, step = 1;

	/* Where there is room, no item touches the inverse choice. */
	if (frame->size.pixel_width && 2 * list->count <= list->rows + 1)
		step = 2;
	if (list->title)
		frame_put_title(frame, width, list->title);
	for (size_t i = list->first; i < list->count && y < frame->size.rows; i++, y += step) {
		if (i == list->chosen) {
			frame_choose(frame, 0, y, width);
			frame_put_moving(frame, 1, y, width - 1, &list->items[i]);
		} else {
			frame_put_cut(frame, 1, y, width - 1, &list->items[i]);
		}
	}
	if (scrolls && frame->size.pixel_width)
		put_scroll_bar(list, frame, top);
	else
		frame_put_more(frame, list->first, list->first + list->rows < list->count);
}

static enum verdict list_press(struct widget *widget, const struct key *key)
{
	struct list *list = container_of(widget, struct list, widget);

	if (key->role == ROLE_ENTER)
		return ANSWERED;
	if (key->role == ROLE_ESC)
		return DECLINED;
	if (key->role == ROLE_UP && list->chosen)
		list->chosen--;
	if (key->role == ROLE_DOWN && list->chosen + 1 < list->count)
		list->chosen++;

	if (list->chosen < list->first)
		list->first--;
	if (list->chosen == list->first + list->rows)
		list->first++;
	return UNDECIDED;
}

void list_init(struct list *list, struct size size, struct text *title,
	       const struct text_line *items, size_t count)
{
	text_join(title, 1);
	*list = (struct list){
		.widget = { list_draw, list_press, .rewinds = true, .decides = true },
		.items = items,
		.count = count,
		.rows = size.rows - title->count,
	};
	if (title->count)
		list->title = title->lines;
	if (title->count && size.pixel_width && size.rows >= ROOMY)
		list->rows--;
}
