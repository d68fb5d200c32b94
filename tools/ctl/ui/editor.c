// SPDX-License-Identifier: GPL-2.0
/*
 * Edits a text, a number or an IPv4 address with four arrows. A digit is changed by adding its
 * weight to the number, within the range, so the value is valid at every moment.
 */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <wchar.h>

#include "lib/lib.h"
#include "ui/widgets.h"

#define SMALL_LETTERS	"abcdefghijklmnopqrstuvwxyz"
#define CAPITALS	"ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define DIGITS		"0123456789"

/* In the order of the key up. It goes round. */
static const wchar_t alphabet[] =
	L" " SMALL_LETTERS CAPITALS DIGITS "!\"#$%&'()*+,/:;<=>?@[\\]^`{|}~_-.";

static bool has_sign(const struct editor *editor)
{
	return editor->min < 0;
}

static void spell_numbers(struct editor *editor)
{
	char text[EDITOR_CELLS], *end = text;

	for (size_t i = 0; i < editor->number_count; i++) {
		if (i)
			*end++ = '.';
		if (has_sign(editor))
			end += sprintf(end, "%+0*lld", editor->digits + 1, editor->numbers[i]);
		else
			end += sprintf(end, "%0*lld", editor->digits, editor->numbers[i]);
	}
	editor->length = end - text;
	for (size_t i = 0; i < editor->length; i++)
		editor->cells[i] = (struct text_cell){ text[i], 0 };
}

static void change_digit(struct editor *editor, int direction)
{
	size_t place = editor->cursor - has_sign(editor), stride = editor->digits + 1;
	long long *number = &editor->numbers[place / stride], weight = direction;

	for (size_t digit = place % stride + 1; digit < editor->digits; digit++)
		weight *= 10;
	*number += weight;
	if (*number < editor->min)
		*number = editor->min;
	if (*number > editor->max)
		*number = editor->max;
	spell_numbers(editor);
}

static void change_character(struct editor *editor, int direction)
{
	const wchar_t *found = wcschr(alphabet, editor->cells[editor->cursor].base);
	size_t count = wcslen(alphabet), index = 0;

	if (found)
		index = found - alphabet;
	index = (index + count + direction) % count;
	editor->cells[editor->cursor] = (struct text_cell){ alphabet[index], 0 };
	editor->is_changed = true;
}

/* Skips a sign or a dot, and stops at the ends. */
static void move_among_digits(struct editor *editor, int direction)
{
	for (size_t i = editor->cursor + direction; i < editor->length; i += direction) {
		if (isdigit(editor->cells[i].base)) {
			editor->cursor = i;
			return;
		}
	}
}

static size_t text_length(const struct editor *editor)
{
	size_t length = EDITOR_CELLS;

	while (length && editor->cells[length - 1].base == ' ')
		length--;
	return length;
}

/* A value that is too long keeps the first and the last column for signs of more. */
static unsigned int margin(const struct editor *editor)
{
	return editor->length > editor->columns;
}

static unsigned int room(const struct editor *editor)
{
	return editor->columns - 2 * margin(editor);
}

static void follow_cursor(struct editor *editor)
{
	if (!editor->number_count) {
		editor->length = text_length(editor);
		if (editor->length <= editor->cursor)
			editor->length = editor->cursor + 1;
	}
	if (!margin(editor))
		editor->first = 0;
	if (editor->cursor < editor->first)
		editor->first = editor->cursor;
	if (editor->cursor >= editor->first + room(editor))
		editor->first = editor->cursor + 1 - room(editor);
}

/* Numbers keep their length. */
static size_t most_cells(const struct editor *editor)
{
	if (editor->number_count)
		return editor->length;
	return EDITOR_CELLS;
}

static void editor_draw(const struct widget *widget, struct frame *frame)
{
	struct editor *editor = container_of(widget, struct editor, widget);
	struct text_line shown = {
		.cells = editor->cells + editor->first,
		.length = editor->length - editor->first,
	};
	struct field field = field_place(frame->size, editor->prompt, most_cells(editor));

	frame_put_prompt(frame, editor->prompt);
	frame_put_cut(frame, field.x + margin(editor), field.y, room(editor), &shown);
	if (editor->first)
		frame_put(frame, field.x, field.y, L'←');
	if (shown.length > room(editor))
		frame_put(frame, field.x + field.width - 1, field.y, L'→');
	field_draw(frame, field, margin(editor) + editor->cursor - editor->first);
}

static enum verdict editor_press(struct widget *widget, const struct key *key)
{
	struct editor *editor = container_of(widget, struct editor, widget);
	int direction = -1;

	if (key->role == ROLE_UP || key->role == ROLE_RIGHT)
		direction = 1;

	switch (key->role) {
	case ROLE_UP:
	case ROLE_DOWN:
		if (editor->number_count)
			change_digit(editor, direction);
		else
			change_character(editor, direction);
		break;
	case ROLE_LEFT:
	case ROLE_RIGHT:
		if (editor->number_count)
			move_among_digits(editor, direction);
		else if (editor->cursor + direction < EDITOR_CELLS)
			editor->cursor += direction;
		break;
	case ROLE_ENTER:
		return ANSWERED;
	case ROLE_ESC:
		return DECLINED;
	case ROLE_NONE:
		break;
	}
	follow_cursor(editor);
	return UNDECIDED;
}

void editor_init(struct editor *editor, struct size size, struct text *prompt)
{
	text_wrap(prompt, size.columns, size.rows - 1);
	*editor = (struct editor){
		.widget = { .draw = editor_draw, .press = editor_press, .decides = true },
		.prompt = prompt,
		.columns = field_place(size, prompt, EDITOR_CELLS).width,
	};
}

bool editor_take_text(struct editor *editor, const struct text *value)
{
	static const struct text_cell blank = { ' ', 0 };
	size_t length = 0;

	if (value->count)
		length = value->lines[0].length;
	if (value->count > 1 || length > EDITOR_CELLS)
		return false;
	for (size_t i = 0; i < EDITOR_CELLS; i++)
		editor->cells[i] = blank;
	for (size_t i = 0; i < length; i++)
		editor->cells[i] = value->lines[0].cells[i];
	follow_cursor(editor);
	return true;
}

/* Returns the end of a decimal number of at most EDITOR_DIGITS, or NULL if there is none. */
const char *editor_parse_number(const char *text, long long *number)
{
	const char *digits = text + (*text == '-' || *text == '+');
	size_t count = strspn(digits, DIGITS);

	if (!count || count > EDITOR_DIGITS)
		return NULL;
	*number = strtoll(text, NULL, 10);
	return digits + count;
}

static bool take_numbers(struct editor *editor, size_t count, const char *value)
{
	long long widest = MAX(-editor->min, editor->max);

	editor->number_count = count;
	editor->digits = snprintf(NULL, 0, "%lld", widest);
	for (size_t i = 0; i < count; i++) {
		long long *number = &editor->numbers[i];

		if (i && *value++ != '.')
			return false;
		value = editor_parse_number(value, number);
		if (!value || *number < editor->min || *number > editor->max)
			return false;
	}
	if (*value)
		return false;
	spell_numbers(editor);
	return true;
}

/* An empty @value stands for the number that is nearest to 0. */
bool editor_take_number(struct editor *editor, long long min, long long max, const char *value)
{
	char nearest[EDITOR_CELLS];

	sprintf(nearest, "%lld", clamp(0, min, max));
	if (!*value)
		value = nearest;
	editor->min = min;
	editor->max = max;
	if (!take_numbers(editor, 1, value))
		return false;
	editor->cursor = editor->length - 1;
	follow_cursor(editor);
	return true;
}

bool editor_take_ipv4(struct editor *editor, const char *value)
{
	editor->max = 255;
	if (!*value)
		value = "0.0.0.0";
	if (strpbrk(value, "+-"))
		return false;
	return take_numbers(editor, IPV4_OCTETS, value);
}

/* Numbers lose their leading zeros, which other programs would take for octal. */
void editor_value(const struct editor *editor, char *value)
{
	size_t length = 0;

	if (!editor->number_count)
		length = text_length(editor);
	for (size_t i = 0; i < editor->number_count; i++) {
		if (i)
			*value++ = '.';
		value += sprintf(value, "%lld", editor->numbers[i]);
	}
	for (size_t i = 0; i < length; i++)
		value = text_put_cell(value, editor->cells[i]);
	*value = '\0';
}
