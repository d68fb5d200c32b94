// SPDX-License-Identifier: GPL-2.0
/* A text that may have more lines than the display. It may change while it shows. */
#include <sys/param.h>

#include "ui/widgets.h"

static size_t last_start(const struct viewer *viewer)
{
	if (viewer->text->count > viewer->rows)
		return viewer->text->count - viewer->rows;
	return 0;
}

static size_t start(const struct viewer *viewer)
{
	return MIN(viewer->first, last_start(viewer));
}

static void viewer_draw(const struct widget *widget, struct frame *frame)
{
	const struct viewer *viewer = container_of(widget, struct viewer, widget);
	unsigned int width = frame->size.columns - (last_start(viewer) > 0);
	size_t first = start(viewer);

	for (unsigned int y = 0; y < viewer->rows && first + y < viewer->text->count; y++) {
		const struct text_line *line = &viewer->text->lines[first + y];
		unsigned int indent = 0;

		if (viewer->is_centered && line->length < width)
			indent = (width - line->length) / 2;
		frame_put_moving(frame, indent, y, width - indent, line);
	}
	frame_put_more(frame, first, first < last_start(viewer));
}

static enum verdict viewer_press(struct widget *widget, const struct key *key)
{
	struct viewer *viewer = container_of(widget, struct viewer, widget);

	viewer->first = start(viewer);
	if (key->role == ROLE_UP && viewer->first)
		viewer->first--;
	if (key->role == ROLE_DOWN)
		viewer->first++;
	if (key->role == ROLE_ENTER)
		return ANSWERED;
	if (key->role == ROLE_ESC)
		return DECLINED;
	return UNDECIDED;
}

/* Wraps the @text so that no line has to move. If it then scrolls, the signs take a column. */
void viewer_fold(struct text *text, struct size size)
{
	struct text folded = { };

	text_fold(&folded, text, size.columns);
	if (folded.count > size.rows && size.columns > 1) {
		text_free(&folded);
		text_fold(&folded, text, size.columns - 1);
	}
	text_free(text);
	*text = folded;
}

void viewer_init(struct viewer *viewer, struct size size, const struct text *text)
{
	*viewer = (struct viewer){
		.widget = { viewer_draw, viewer_press, .rewinds = true },
		.text = text,
		.rows = size.rows,
	};
}

/* Scrolls by a whole display. False if the end shows already. */
bool viewer_next_rows(struct viewer *viewer)
{
	if (viewer->first >= last_start(viewer))
		return false;
	viewer->first += viewer->rows;
	return true;
}
