// SPDX-License-Identifier: GPL-2.0
/* One whole screen of cells. encode.c turns it into what the driver takes. */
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
	unsigned int columns = frame->size.columns;

	if (cell.base == DRAWN_CELL)
		columns = drawn_columns(frame->size);
	if (x < columns && y < frame->size.rows)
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

void frame_mark_title(struct frame *frame, unsigned int y)
{
	if (frame->size.pixel_width && y < frame->size.rows)
		frame->is_title[y] = true;
}

void frame_put_cut(struct frame *frame, unsigned int x, unsigned int y, unsigned int width,
		   const struct text_line *line)
{
	if (line->is_title)
		frame_mark_title(frame, y);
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
	/* A picture stands still, and reaches into the pixels beyond the last column. */
	if (line->cells[0].base == DRAWN_CELL) {
		frame_put_cut(frame, x, y, line->length, line);
		return;
	}
	if (line->is_title)
		frame_mark_title(frame, y);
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

/* In the first row. A graphic module has it in the middle, where the inverse line looks best. */
void frame_put_title(struct frame *frame, unsigned int width, const struct text_line *line)
{
	unsigned int indent = 0;

	if (frame->size.pixel_width && line->length < width)
		indent = (width - line->length) / 2;
	frame_put_moving(frame, indent, 0, width - indent, line);
	frame_mark_title(frame, 0);
}

/* The text above a value that is being edited. One of a single line is a title. */
void frame_put_prompt(struct frame *frame, const struct text *text)
{
	if (text->count == 1)
		frame_put_title(frame, frame->size.columns, text->lines);
	else
		frame_put_text(frame, text);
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

/* The arrow goes at @x, before what is chosen. Together they take @width cells. */
void frame_choose(struct frame *frame, unsigned int x, unsigned int y, unsigned int width)
{
	frame_focus(frame, x, y, FOCUS_ARROW);
	frame->focus_width = width;
}
