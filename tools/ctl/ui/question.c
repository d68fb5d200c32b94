// SPDX-License-Identifier: GPL-2.0
/* A question with No and Yes in the last row, and a notice that any key answers. */
#include <sys/param.h>

#include "ui/widgets.h"

/* The two answers, each with room for the arrow, just fit the narrowest display. */
#define NO_CELLS	3
#define YES_CELLS	4
#define WIDEST_GAP	4

/* For a graphic module: each line in the middle of its row, and all in the middle of @rows */
static void put_centered(struct frame *frame, const struct text *text, unsigned int rows)
{
	unsigned int columns = frame->size.columns, top = (rows - text->count) / 2;

	for (unsigned int y = 0; y < text->count; y++) {
		unsigned int indent = (columns - MIN(text->lines[y].length, columns)) / 2;

		frame_put_moving(frame, indent, top + y, columns - indent, &text->lines[y]);
	}
}

static void question_draw(const struct widget *widget, struct frame *frame)
{
	const struct question *question = container_of(widget, struct question, widget);
	unsigned int spare = frame->size.columns - NO_CELLS - YES_CELLS;
	unsigned int gap = MIN(spare, WIDEST_GAP);
	unsigned int no = (spare - gap) / 2, yes = no + NO_CELLS + gap, y = frame->size.rows - 1;

	/* With room to spare, the answers keep off the edge. */
	if (frame->size.pixel_width && question->text->count + 3 < frame->size.rows)
		y--;
	if (frame->size.pixel_width)
		put_centered(frame, question->text, y);
	else
		frame_put_text(frame, question->text);
	frame_put_ascii(frame, no + 1, y, "No");
	frame_put_ascii(frame, yes + 1, y, "Yes");
	if (question->is_yes)
		frame_choose(frame, yes, y, YES_CELLS + 1);
	else
		frame_choose(frame, no, y, NO_CELLS + 1);
}

static enum verdict question_press(struct widget *widget, const struct key *key)
{
	struct question *question = container_of(widget, struct question, widget);

	if (key->role == ROLE_ENTER && question->is_yes)
		return ANSWERED;
	if (key->role == ROLE_ENTER || key->role == ROLE_ESC)
		return DECLINED;
	if (key->role <= ROLE_RIGHT && !key->is_repeat)
		question->is_yes = !question->is_yes;
	return UNDECIDED;
}

void question_init(struct question *question, struct size size, struct text *text)
{
	text_wrap(text, size.columns, size.rows - 1);
	*question = (struct question){
		.widget = { .draw = question_draw, .press = question_press, .decides = true },
		.text = text,
	};
}

static void notice_draw(const struct widget *widget, struct frame *frame)
{
	frame_put_text(frame, container_of(widget, struct notice, widget)->text);
}

static enum verdict notice_press(struct widget *widget, const struct key *key)
{
	container_of(widget, struct notice, widget)->key = *key;
	return ANSWERED;
}

void notice_init(struct notice *notice, struct size size, struct text *text)
{
	text_wrap(text, size.columns, size.rows);
	*notice = (struct notice){
		.widget = { .draw = notice_draw, .press = notice_press },
		.text = text,
	};
}
