// SPDX-License-Identifier: GPL-2.0
/*
 * Where a value is edited. A character module has it in the row below the prompt, with the cursor.
 * A graphic module has a box for it, in the middle of what the prompt leaves:
 *
 *   ┌──▲──────────────┐
 *   │ 192.168.001.020 │
 *   └──▼──────────────┘
 */
#include <sys/param.h>

#include "ui/widgets.h"

#define BOX_ROWS	3
/* On each side, the line and a blank */
#define BOX_SIDE	2

/* The field may be narrower than the value's @most_cells. */
struct field field_place(struct size size, const struct text *prompt, size_t most_cells)
{
	unsigned int rows = size.rows - prompt->count;
	struct field field = { .y = prompt->count, .width = size.columns };

	if (!size.pixel_width || rows < BOX_ROWS)
		return field;

	field.has_box = true;
	field.width = MIN(most_cells, size.columns - 2 * BOX_SIDE);
	field.x = (size.columns - field.width) / 2;
	field.y += (rows - 1) / 2;
	return field;
}

static void put_box(struct frame *frame, struct field field)
{
	unsigned int left = field.x - BOX_SIDE, right = field.x + field.width - 1 + BOX_SIDE;
	unsigned int top = field.y - 1, bottom = field.y + 1;

	for (unsigned int x = left + 1; x < right; x++) {
		frame_put(frame, x, top, L'─');
		frame_put(frame, x, bottom, L'─');
	}
	frame_put(frame, left, top, L'┌');
	frame_put(frame, right, top, L'┐');
	frame_put(frame, left, field.y, L'│');
	frame_put(frame, right, field.y, L'│');
	frame_put(frame, left, bottom, L'└');
	frame_put(frame, right, bottom, L'┘');
}

/* All but the value itself. The @cursor counts from the field's first cell. */
void field_draw(struct frame *frame, struct field field, unsigned int cursor)
{
	enum focus focus = FOCUS_CURSOR;

	if (field.has_box) {
		put_box(frame, field);
		focus = FOCUS_TRIANGLES;
	}
	frame_focus(frame, field.x + cursor, field.y, focus);
}
