/* SPDX-License-Identifier: GPL-2.0 */
/* What is drawn on a page, and what its keys do. Nothing here does I/O, so it runs on any host. */
#ifndef MTXORBCTL_WIDGETS_H
#define MTXORBCTL_WIDGETS_H

#include <stddef.h>

#include "lib/text.h"
#include "picture/bitmap.h"
#include "ui/size.h"

#define container_of(pointer, type, member) \
	((type *)((char *)(pointer) - offsetof(type, member)))

/* keys.c */
enum key_role {
	ROLE_UP, ROLE_DOWN, ROLE_LEFT, ROLE_RIGHT, ROLE_ENTER, ROLE_ESC, ROLE_NONE,
};

struct key {
	char letter;
	/* After the keymap */
	unsigned int code;
	enum key_role role;
	bool is_repeat;
};

/* What a role is called in a keymap, and where the 7T has it */
struct role {
	const char *name;
	unsigned int code;
	const char *letters;
};

extern const struct role roles[ROLE_NONE];

/* The key that is held. Starts out zeroed. */
struct repeater {
	struct key key;
	unsigned int repeats_left;
	long long due_ms;
};

bool key_is_mapped(char letter, unsigned int code);
enum key_role key_role(char letter, unsigned int code, unsigned int mapped_roles);
void repeater_press(struct repeater *repeater, const struct key *key, long long now_ms);
void repeater_release(struct repeater *repeater, char letter);
long long repeater_deadline(const struct repeater *repeater);
struct key repeater_repeat(struct repeater *repeater, long long now_ms);

/* frame.c; columns and rows count from 0 */
/* The least that a dialog needs */
#define MIN_COLUMNS	8
#define MIN_ROWS	2

/* What shows the user where the keys will act. The triangles are above and below their cell. */
enum focus { FOCUS_NONE, FOCUS_ARROW, FOCUS_CURSOR, FOCUS_TRIANGLES };

struct frame {
	struct size size;
	struct text_cell cells[MAX_ROWS][MAX_COLUMNS];
	enum focus focus;
	unsigned int focus_x;
	unsigned int focus_y;
	/* On a graphic module, so many cells from the arrow on are inverse, and so are titles. */
	unsigned int focus_width;
	bool is_title[MAX_ROWS];
	/* How far the lines that are too long have moved, and whether there are any */
	size_t step;
	bool moves;
};

void frame_init(struct frame *frame, struct size size, size_t step);
void frame_put(struct frame *frame, unsigned int x, unsigned int y, wchar_t ch);
void frame_put_ascii(struct frame *frame, unsigned int x, unsigned int y, const char *text);
void frame_put_cut(struct frame *frame, unsigned int x, unsigned int y, unsigned int width,
		   const struct text_line *line);
void frame_put_moving(struct frame *frame, unsigned int x, unsigned int y, unsigned int width,
		      const struct text_line *line);
void frame_put_text(struct frame *frame, const struct text *text);
void frame_put_title(struct frame *frame, unsigned int width, const struct text_line *line);
void frame_put_prompt(struct frame *frame, const struct text *text);
void frame_mark_title(struct frame *frame, unsigned int y);
void frame_put_more(struct frame *frame, bool above, bool below);
void frame_focus(struct frame *frame, unsigned int x, unsigned int y, enum focus focus);
void frame_choose(struct frame *frame, unsigned int x, unsigned int y, unsigned int width);

/* field.c: the cells in which a value is edited, below its @prompt */
struct field {
	unsigned int x;
	unsigned int y;
	unsigned int width;
	bool has_box;
};

struct field field_place(struct size size, const struct text *prompt, size_t most_cells);
void field_draw(struct frame *frame, struct field field, unsigned int cursor);

/* encode.c */
/* The most is a bar in each cell, and what opens a page fits in the rest. */
#define FRAME_BYTES	(MAX_ROWS * MAX_COLUMNS * 24)

bool frame_has_drawings(const struct frame *frame);
char *frame_encode(const struct frame *frame, char *end);

/* It is called for each rectangle of a frame's pixels. */
typedef void bitmap_taker(void *context, const struct bitmap *bitmap);

void frame_encode_pixels(const struct frame *frame, bitmap_taker *take, void *context);

enum verdict { UNDECIDED, ANSWERED, DECLINED };

struct widget {
	void (*draw)(const struct widget *widget, struct frame *frame);
	enum verdict (*press)(struct widget *widget, const struct key *key);
	/* A key brings another line to move, which must show from its start. */
	bool rewinds;
	/* Something is done on its answer, which so must come from a user who can see it. */
	bool decides;
};

/* The widgets below borrow their texts, and may wrap or join their lines. */

/* list.c */
struct list {
	struct widget widget;
	const struct text_line *title;
	const struct text_line *items;
	size_t count;
	size_t chosen;
	size_t first;
	unsigned int rows;
};

void list_init(struct list *list, struct size size, struct text *title,
	       const struct text_line *items, size_t count);

/* question.c */
struct question {
	struct widget widget;
	const struct text *text;
	bool is_yes;
};

/* Any key answers it. */
struct notice {
	struct widget widget;
	const struct text *text;
	struct key key;
};

void question_init(struct question *question, struct size size, struct text *text);
void notice_init(struct notice *notice, struct size size, struct text *text);

/* viewer.c: a text that up and down scroll */
struct viewer {
	struct widget widget;
	const struct text *text;
	size_t first;
	unsigned int rows;
	bool is_centered;
};

void viewer_fold(struct text *text, struct size size);
void viewer_init(struct viewer *viewer, struct size size, const struct text *text);
bool viewer_next_rows(struct viewer *viewer);

/* editor.c */
#define EDITOR_CELLS	255
#define EDITOR_DIGITS	18
/* For editor_value() */
#define EDITOR_BYTES	(7 * EDITOR_CELLS + 1)
#define IPV4_OCTETS	4

/* It edits characters, or else a row of numbers with dots between them. */
struct editor {
	struct widget widget;
	const struct text *prompt;
	unsigned int columns;
	struct text_cell cells[EDITOR_CELLS];
	size_t length;
	size_t cursor;
	size_t first;
	bool is_changed;

	long long numbers[IPV4_OCTETS];
	size_t number_count;
	long long min;
	long long max;
	unsigned int digits;
};

/* One of the last three follows editor_init(). They return false for a @value that is not valid. */
void editor_init(struct editor *editor, struct size size, struct text *prompt);
bool editor_take_text(struct editor *editor, const struct text *value);
bool editor_take_number(struct editor *editor, long long min, long long max, const char *value);
bool editor_take_ipv4(struct editor *editor, const char *value);
const char *editor_parse_number(const char *text, long long *number);
void editor_value(const struct editor *editor, char *value);

#endif /* MTXORBCTL_WIDGETS_H */
