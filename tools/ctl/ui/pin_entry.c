// SPDX-License-Identifier: GPL-2.0
/*
 * Asks for secret digits. The place under the cursor starts empty, and up and down choose its
 * digit. Only that one shows, since nobody can choose blindly. Right hides it and goes on, and
 * left erases. A key that the keymap calls a digit is never shown.
 */
#include <linux/input-event-codes.h>

#include "ui/pin_entry.h"

static const unsigned int digit_keys[][2] = {
	{ KEY_0, KEY_KP0 }, { KEY_1, KEY_KP1 }, { KEY_2, KEY_KP2 }, { KEY_3, KEY_KP3 },
	{ KEY_4, KEY_KP4 }, { KEY_5, KEY_KP5 }, { KEY_6, KEY_KP6 }, { KEY_7, KEY_KP7 },
	{ KEY_8, KEY_KP8 }, { KEY_9, KEY_KP9 },
};

static void pin_entry_draw(const struct widget *widget, struct frame *frame)
{
	const struct pin_entry *entry = container_of(widget, struct pin_entry, widget);
	struct field field = field_place(frame->size, entry->prompt, PIN_DIGITS + 1);
	unsigned int stars = 0;

	frame_put_prompt(frame, entry->prompt);
	for (; stars < entry->cursor && stars < field.width - 1; stars++)
		frame_put(frame, field.x + stars, field.y, '*');
	if (entry->digits[entry->cursor])
		frame_put(frame, field.x + stars, field.y, entry->digits[entry->cursor]);
	field_draw(frame, field, stars);
}

static void change_digit(char *digit, enum key_role role)
{
	if (role == ROLE_UP && (!*digit || *digit == '9'))
		*digit = '0';
	else if (role == ROLE_UP)
		*digit += 1;
	else if (!*digit || *digit == '0')
		*digit = '9';
	else
		*digit -= 1;
}

static void erase(struct pin_entry *entry)
{
	if (!entry->digits[entry->cursor] && entry->cursor)
		entry->cursor--;
	entry->digits[entry->cursor] = '\0';
}

static void type_digit(struct pin_entry *entry, const struct key *key)
{
	for (int digit = 0; digit <= 9; digit++)
		if (key->code == digit_keys[digit][0] || key->code == digit_keys[digit][1])
			entry->digits[entry->cursor++] = '0' + digit;
}

static enum verdict pin_entry_press(struct widget *widget, const struct key *key)
{
	struct pin_entry *entry = container_of(widget, struct pin_entry, widget);
	char *digit = &entry->digits[entry->cursor];

	if (key->role == ROLE_ESC)
		return DECLINED;
	if (key->role == ROLE_ENTER && *entry->digits)
		return ANSWERED;
	if (key->role == ROLE_LEFT)
		erase(entry);
	else if (entry->cursor == PIN_DIGITS)
		return UNDECIDED;
	else if (key->role == ROLE_UP || key->role == ROLE_DOWN)
		change_digit(digit, key->role);
	else if (key->role == ROLE_RIGHT && *digit)
		entry->cursor++;
	else if (key->role == ROLE_NONE && !key->is_repeat)
		type_digit(entry, key);
	return UNDECIDED;
}

void pin_entry_init(struct pin_entry *entry, struct size size, struct text *prompt)
{
	text_wrap(prompt, size.columns, size.rows - 1);
	*entry = (struct pin_entry){
		.widget = { .draw = pin_entry_draw, .press = pin_entry_press, .decides = true },
		.prompt = prompt,
	};
}
