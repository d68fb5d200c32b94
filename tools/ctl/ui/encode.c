// SPDX-License-Identifier: GPL-2.0
/*
 * What makes the driver show a frame: its text, and then on a graphic module its pixels.
 *
 * The text of a frame with drawings goes round them, and is not meant for a cleared screen. If
 * the pixels came late, the driver would otherwise spend the line's time on wiping a graph, only
 * to draw it again.
 */
#include <stdio.h>
#include <string.h>

#include "ui/widgets.h"

#define MOVE		"\033[Lx%uy%u;"
#define INVERSE_ON	"\033[7m"
#define INVERSE_OFF	"\033[27m"
#define SHOW_CURSOR	"\033[LC\033[LB"

static bool is_drawn(const struct frame *frame, unsigned int x, unsigned int y)
{
	return frame->cells[y][x].base == DRAWN_CELL;
}

static bool has_inverse_choice(const struct frame *frame)
{
	return frame->size.pixel_width && frame->focus == FOCUS_ARROW && frame->focus_width;
}

static bool is_inverse(const struct frame *frame, unsigned int x, unsigned int y)
{
	if (frame->is_title[y])
		return true;
	return has_inverse_choice(frame) && y == frame->focus_y && x >= frame->focus_x &&
	       x < frame->focus_x + frame->focus_width;
}

static bool is_blank(const struct frame *frame, unsigned int x, unsigned int y)
{
	struct text_cell cell = frame->cells[y][x];

	return cell.base == ' ' && !cell.mark && !is_inverse(frame, x, y);
}

bool frame_has_drawings(const struct frame *frame)
{
	for (unsigned int y = 0; y < frame->size.rows && frame->size.pixel_width; y++)
		for (unsigned int x = 0; x < frame->size.columns; x++)
			if (is_drawn(frame, x, y))
				return true;
	return false;
}

/* The first @length cells of the row @y */
static char *encode_row(const struct frame *frame, unsigned int y, unsigned int length, char *end)
{
	bool was_inverse = false;

	for (unsigned int x = 0; x < length; x++) {
		if (is_drawn(frame, x, y))
			continue;
		if (!x || is_drawn(frame, x - 1, y))
			end += sprintf(end, MOVE, x, y);
		if (is_inverse(frame, x, y) && !was_inverse)
			end = stpcpy(end, INVERSE_ON);
		if (!is_inverse(frame, x, y) && was_inverse)
			end = stpcpy(end, INVERSE_OFF);
		was_inverse = is_inverse(frame, x, y);
		end = text_put_cell(end, frame->cells[y][x]);
	}
	if (was_inverse)
		end = stpcpy(end, INVERSE_OFF);
	return end;
}

/* They come after all the text, since a letter in one of its cells would remove a figure. */
static char *encode_figures(const struct frame *frame, char *end)
{
	for (unsigned int y = 0; y < frame->size.rows; y++) {
		for (unsigned int x = 0; x < frame->size.columns; x++) {
			if (frame->cells[y][x].base <= FIGURE_CELL)
				continue;
			end += sprintf(end, MOVE, x, y);
			end = text_put_figure(end, frame->cells[y][x]);
		}
	}
	return end;
}

/*
 * Writes under FRAME_BYTES bytes, and returns the new @end. Unless the frame has drawings, they
 * are for a cleared screen. No row gets more cells than it has, so wrap and scroll never come
 * into it.
 */
char *frame_encode(const struct frame *frame, char *end)
{
	bool is_cleared = !frame_has_drawings(frame);

	for (unsigned int y = 0; y < frame->size.rows; y++) {
		unsigned int length = frame->size.columns;

		while (is_cleared && length && is_blank(frame, length - 1, y))
			length--;
		end = encode_row(frame, y, length, end);
	}
	end = encode_figures(frame, end);
	if (frame->focus == FOCUS_NONE)
		return end;
	if (frame->focus == FOCUS_TRIANGLES)
		return end + sprintf(end, MOVE "▲" MOVE "▼", frame->focus_x, frame->focus_y - 1,
				     frame->focus_x, frame->focus_y + 1);

	end += sprintf(end, MOVE, frame->focus_x, frame->focus_y);
	if (frame->focus == FOCUS_CURSOR)
		return stpcpy(end, SHOW_CURSOR);
	if (has_inverse_choice(frame))
		return stpcpy(end, INVERSE_ON "→" INVERSE_OFF);
	return stpcpy(end, "→");
}

static void paste_cell(struct bitmap *bitmap, unsigned int left, unsigned int top,
		       struct text_cell cell)
{
	for (unsigned int y = 0; y < DRAWN_HEIGHT; y++)
		for (unsigned int x = 0; cell.pixels[y] >> x; x++)
			if (cell.pixels[y] >> x & 1)
				bitmap_ink(bitmap, left + x, top + y);
}

/* Makes a bitmap of the drawn cells that begin at @first, and returns the column after them. */
static unsigned int gather_run(const struct frame *frame, unsigned int first, unsigned int y,
			       struct bitmap *bitmap)
{
	struct area area = { first * DRAWN_WIDTH, y * DRAWN_HEIGHT, 0, DRAWN_HEIGHT };
	unsigned int end = first;

	while (end < frame->size.columns && is_drawn(frame, end, y))
		end++;
	area.width = (end - first) * DRAWN_WIDTH;
	bitmap_init(bitmap, area);
	for (unsigned int x = first; x < end; x++)
		paste_cell(bitmap, (x - first) * DRAWN_WIDTH, 0, frame->cells[y][x]);
	return end;
}

/* The pixels beyond the last column have a picture's edge, or go on with an inverse line. */
static void gather_margin(const struct frame *frame, struct bitmap *bitmap)
{
	struct size size = frame->size;
	struct area area = { .x = size.columns * DRAWN_WIDTH, .height = size.rows * DRAWN_HEIGHT };

	area.width = size.pixel_width - area.x;
	bitmap_init(bitmap, area);
	for (unsigned int y = 0; y < size.rows; y++) {
		struct text_cell cell = frame->cells[y][size.columns];

		if (is_inverse(frame, size.columns - 1, y))
			memset(cell.pixels, (1 << DRAWN_WIDTH) - 1, sizeof(cell.pixels));
		paste_cell(bitmap, 0, y * DRAWN_HEIGHT, cell);
	}
}

/* Among other items, the line above the choice would touch the letters there. */
static bool has_room_above_choice(const struct frame *frame)
{
	if (!frame->focus_y)
		return false;
	if (frame->is_title[frame->focus_y - 1])
		return true;
	for (unsigned int i = 0; i < frame->focus_width; i++)
		if (!is_blank(frame, frame->focus_x + i, frame->focus_y - 1))
			return false;
	return true;
}

/*
 * A capital reaches the top of its cell, and would run into the blank above an inverse choice.
 * Right under a title this line is dotted, which keeps the two apart.
 */
static void gather_choices_top(const struct frame *frame, struct bitmap *bitmap)
{
	struct area area = {
		.x = frame->focus_x * DRAWN_WIDTH,
		.y = frame->focus_y * DRAWN_HEIGHT - 1,
		.width = frame->focus_width * DRAWN_WIDTH,
		.height = 1,
	};
	unsigned int step = 1 + frame->is_title[frame->focus_y - 1];

	if (frame->focus_x + frame->focus_width == frame->size.columns)
		area.width = frame->size.pixel_width - area.x;
	bitmap_init(bitmap, area);
	for (unsigned int x = 0; x < area.width; x += step)
		bitmap_ink(bitmap, x, 0);
}

void frame_encode_pixels(const struct frame *frame, bitmap_taker *take, void *context)
{
	struct bitmap bitmap;

	if (!frame->size.pixel_width)
		return;
	for (unsigned int y = 0; y < frame->size.rows; y++) {
		for (unsigned int x = 0; x < frame->size.columns; x++) {
			if (!is_drawn(frame, x, y))
				continue;
			x = gather_run(frame, x, y, &bitmap);
			take(context, &bitmap);
		}
	}
	if (drawn_columns(frame->size) > frame->size.columns) {
		gather_margin(frame, &bitmap);
		take(context, &bitmap);
	}
	if (has_inverse_choice(frame) && has_room_above_choice(frame)) {
		gather_choices_top(frame, &bitmap);
		take(context, &bitmap);
	}
}
