// SPDX-License-Identifier: GPL-2.0
/* One whole screen of cells, and the text that makes the driver show it. */
#include <stdio.h>
#include <string.h>

#include "ui/widgets.h"

/* The blanks between the end of a moving line and its start */
#define GAP	3

static const struct text_cell blank = { ' ', 0 };

void frame_init(struct frame *frame, struct size size, size_t step)
{
	*frame = (struct frame){ .size = size, .step = step };
	for (unsigned int y = 0; y < MAX_ROWS; y++)
		for (unsigned int x = 0; x < MAX_COLUMNS; x++)
			frame->cells[y][x] = blank;
}

static void put_cell(struct frame *frame, unsigned int x, unsigned int y, struct text_cell cell)
{
	if (x < frame->size.columns && y < frame->size.rows)
		frame->cells[y][x] = cell;
}

void frame_put(struct frame *frame, unsigned int x, unsigned int y, wchar_t ch)
{
	put_cell(frame, x, y, (struct text_cell){ ch, 0 });
}

void frame_put_ascii(struct frame *frame, unsigned int x, unsigned int y, const char *text)
{
	while (*text)
		frame_put(frame, x++, y, *text++);
}

void frame_put_cut(struct frame *frame, unsigned int x, unsigned int y, unsigned int width,
		   const struct text_line *line)
{
	for (unsigned int i = 0; i < width && i < line->length; i++)
		put_cell(frame, x + i, y, line->cells[i]);
}

/* A line that is longer than @width goes round, by a cell for each step. */
void frame_put_moving(struct frame *frame, unsigned int x, unsigned int y, unsigned int width,
		      const struct text_line *line)
{
	if (line->length <= width) {
		frame_put_cut(frame, x, y, width, line);
		return;
	}
	frame->moves = true;
	for (unsigned int i = 0; i < width; i++) {
		size_t cell = (i + frame->step) % (line->length + GAP);

		if (cell < line->length)
			put_cell(frame, x + i, y, line->cells[cell]);
		else
			put_cell(frame, x + i, y, blank);
	}
}

void frame_put_text(struct frame *frame, const struct text *text)
{
	for (unsigned int y = 0; y < text->count && y < frame->size.rows; y++)
		frame_put_moving(frame, 0, y, frame->size.columns, &text->lines[y]);
}

/* The signs take the last column. */
void frame_put_more(struct frame *frame, bool above, bool below)
{
	if (above)
		frame_put(frame, frame->size.columns - 1, 0, L'▲');
	if (below)
		frame_put(frame, frame->size.columns - 1, frame->size.rows - 1, L'▼');
}

void frame_focus(struct frame *frame, unsigned int x, unsigned int y, enum focus focus)
{
	frame->focus = focus;
	frame->focus_x = x;
	frame->focus_y = y;
}

/*
 * Writes under TEXT_SIZE bytes for a cleared screen, and returns the new @end. No row gets
 * more cells than it has, so wrap and scroll never come into it.
 */
char *frame_encode(const struct frame *frame, char *end)
{
	for (unsigned int y = 0; y < frame->size.rows; y++) {
		unsigned int length = frame->size.columns;

		while (length && !memcmp(&frame->cells[y][length - 1], &blank, sizeof(blank)))
			length--;
		if (length)
			end += sprintf(end, "\033[Lx0y%u;", y);
		for (unsigned int x = 0; x < length; x++)
			end = text_put_cell(end, frame->cells[y][x]);
	}
	if (frame->focus == FOCUS_NONE)
		return end;

	end += sprintf(end, "\033[Lx%uy%u;", frame->focus_x, frame->focus_y);
	if (frame->focus == FOCUS_ARROW)
		return stpcpy(end, "→");
	return stpcpy(end, "\033[LC\033[LB");
}
