// SPDX-License-Identifier: GPL-2.0
/* The command "print": shows a text as one whole screen. */
#include <errno.h>
#include <stdint.h>
#include <string.h>
#include <unistd.h>

#include "cmd/cmd.h"
#include "cmd/options.h"
#include "ui/page.h"

#define SLOWEST_SPEED	0.1
#define FASTEST_SPEED	50

struct print {
	struct widget widget;
	/* It takes the widget's place with --until-key. */
	struct viewer viewer;
	bool center;
	bool scroll;
	bool until_key;
	bool follow;
	/* 0 without --for or --speed */
	long long duration_ms;
	long long step_ms;
	struct page page;
	struct text text;
	bool has_warned;

	/* With --follow: standard input, from the start of the present screen */
	char input[TEXT_LIMIT + TEXT_SIZE];
	size_t input_length;
	bool input_is_cut;
	bool has_seen_bad_byte;
};

static long long parse_speed(const char *value)
{
	char *end;
	double speed = strtod(value, &end);

	if (*end || !(speed >= SLOWEST_SPEED && speed <= FASTEST_SPEED))
		die_usage("--speed takes cells a second, from %g to %d, but got '%s'",
			  SLOWEST_SPEED, FASTEST_SPEED, value);
	return 1000 / speed;
}

static void parse_command_line(struct print *print, int argc, char **argv)
{
	char *duration = NULL, *speed = NULL;
	const struct text_option options[] = {
		{ "--center", .flag = &print->center },
		{ "--scroll", .flag = &print->scroll },
		{ "--until-key", .flag = &print->until_key },
		{ "--follow", .flag = &print->follow },
		{ "--for", .value = &duration },
		{ "--timeout", .value = &duration },
		{ "--speed", .value = &speed },
		{ }
	};

	argc = take_options(argc, argv, options);
	print->duration_ms = option_ms("--for", duration);
	if (speed) {
		print->step_ms = parse_speed(speed);
		print->scroll = true;
	}
	if (argc < 2)
		die_usage("print needs a display");
	if (argc > 2 && print->follow)
		die_usage("--follow reads standard input, so it takes no lines");
}

static void drop_indent(struct text_line *line)
{
	size_t indent = 0;

	while (indent < line->length && line->cells[indent].base == ' ')
		indent++;
	line->length -= indent;
	if (indent)
		memmove(line->cells, line->cells + indent, line->length * sizeof(*line->cells));
}

/* Says what cannot be shown, and returns whether there is any. */
static bool warn_of_cuts(const struct print *print)
{
	const struct text *text = &print->text;
	struct size size = print->page.size;
	bool is_cut = text->is_cut || text->count > size.rows;

	if (text->is_cut)
		warnx("the text is cut after %d KiB, the most that print reads; shorten it",
		      TEXT_LIMIT_KIB);
	if (print->until_key)
		return text->is_cut;

	for (size_t y = 0; y < text->count && y < size.rows; y++) {
		if (text->lines[y].length > size.columns && !print->scroll) {
			warnx("line %zu is cut after %u characters; shorten it, or pass --scroll",
			      y + 1, size.columns);
			is_cut = true;
		}
	}
	if (text->count > size.rows)
		warnx("the end of the text is cut; %s shows %u lines at most",
		      print->page.display.name, size.rows);
	return is_cut;
}

static void prepare_text(struct print *print)
{
	size_t room = print->page.size.columns;

	if (print->scroll || print->until_key)
		room = SIZE_MAX;
	for (size_t y = 0; y < print->text.count && print->center; y++)
		drop_indent(&print->text.lines[y]);
	page_spell(&print->page, &print->text, room);
	if (!print->has_warned)
		print->has_warned = warn_of_cuts(print);
	if (print->until_key && !print->scroll)
		viewer_fold(&print->text, print->page.size);
}

static void print_draw(const struct widget *widget, struct frame *frame)
{
	const struct print *print = container_of(widget, struct print, widget);
	unsigned int columns = frame->size.columns;

	for (unsigned int y = 0; y < print->text.count && y < frame->size.rows; y++) {
		const struct text_line *line = &print->text.lines[y];
		unsigned int indent = 0;

		if (print->center && line->length < columns)
			indent = (columns - line->length) / 2;
		if (print->scroll && line->length >= columns)
			frame_put_moving(frame, 0, y, columns, line);
		else
			frame_put_cut(frame, indent, y, columns, line);
	}
}

static struct widget *widget_of(struct print *print)
{
	if (print->until_key)
		return &print->viewer.widget;
	return &print->widget;
}

/* A title goes on moving while a clock beneath it ticks. */
static bool shares_a_long_line(const struct print *print, const struct text *old)
{
	for (size_t y = 0; y < old->count && y < print->text.count; y++) {
		const struct text_line *before = &old->lines[y], *now = &print->text.lines[y];

		if (now->length > print->page.size.columns && now->length == before->length &&
		    !memcmp(now->cells, before->cells, now->length * sizeof(*now->cells)))
			return true;
	}
	return false;
}

/* Keeps only the last screen that has begun, and of that only TEXT_LIMIT. */
static void drop_old_input(struct print *print)
{
	size_t start = last_screen(print->input, print->input_length);

	print->input_length -= start;
	memmove(print->input, print->input + start, print->input_length);
	print->input_is_cut = print->input_length > TEXT_LIMIT;
	if (!print->input_is_cut)
		return;

	/* The last byte stays too, since it may be the form feed that starts the next screen. */
	print->input[TEXT_LIMIT] = print->input[print->input_length - 1];
	print->input_length = TEXT_LIMIT + 1;
}

/* Returns false at the end of the input. */
static bool follow_input(struct print *print)
{
	ssize_t count = read(STDIN_FILENO, print->input + print->input_length,
			     sizeof(print->input) - print->input_length);
	struct text old = print->text;
	size_t length;

	if (count < 0 && errno != EAGAIN)
		die("cannot read the text: %s; give --follow a pipe or a file", strerror(errno));
	if (count > 0)
		print->input_length += count;
	drop_old_input(print);

	length = print->input_length;
	if (print->input_is_cut)
		length = TEXT_LIMIT;
	/* The rest of a character may still come, or has been cut off. */
	if (count || print->input_is_cut)
		length = whole_characters(print->input, length);
	print->text = (struct text){ .is_cut = print->input_is_cut };
	text_must_add(&print->text, print->input, length, TEXT_BARS);
	if (print->text.bad_line && !print->has_seen_bad_byte) {
		text_warn_of_bad_bytes(&print->text, "a screen");
		print->has_seen_bad_byte = true;
	}
	prepare_text(print);
	if (count)
		page_update(&print->page, !shares_a_long_line(print, &old));
	else
		page_present(&print->page, widget_of(print));
	text_free(&old);
	return count;
}

static bool scrolls(const struct print *print, const struct key *key)
{
	return print->text.count > print->page.size.rows &&
	       (key->role == ROLE_UP || key->role == ROLE_DOWN);
}

/* Returns the exit status. A signal needs no handler: the page goes when the file is closed. */
static int stay(struct print *print)
{
	struct pollfd input = { .fd = -1, .events = POLLIN };
	long long end_ms = NEVER;
	struct key key;

	if (print->duration_ms)
		end_ms = now_ms() + print->duration_ms;
	if (print->follow)
		input.fd = STDIN_FILENO;

	for (;;) {
		switch (page_wait(&print->page, end_ms, &input, 1, &key)) {
		case PAGE_KEY:
			if (scrolls(print, &key)) {
				page_press(&print->page, widget_of(print), &key);
				break;
			}
			page_linger(&print->page);
			return EXIT_SUCCESS;
		case PAGE_DEADLINE:
			if (print->until_key)
				return EXIT_DECLINED;
			return EXIT_SUCCESS;
		case PAGE_WATCH_READY:
			if (follow_input(print))
				break;
			if (!print->duration_ms && !print->until_key)
				return EXIT_SUCCESS;
			input.fd = -1;
		}
	}
}

int cmd_print(int argc, char **argv)
{
	static struct print print;
	enum page_kind kind = PAGE_SHARED;

	parse_command_line(&print, argc, argv);
	if (print.duration_ms)
		kind = PAGE_ALERT;
	if (print.until_key) {
		kind = PAGE_DIALOG;
		failure_status = EXIT_DIALOG_FAILED;
	}
	page_init(&print.page, argv[1]);
	if (print.step_ms)
		print.page.step_ms = print.step_ms;
	if (print.until_key)
		page_require_dialogs(&print.page);
	if (!print.follow)
		text_read(&print.text, argv + 2, TEXT_BARS);
	page_open(&print.page, kind);
	prepare_text(&print);

	print.widget.draw = print_draw;
	viewer_init(&print.viewer, print.page.size, &print.text);
	print.viewer.is_centered = print.center;
	page_present(&print.page, widget_of(&print));
	if (kind == PAGE_SHARED && !print.scroll && !print.follow)
		return EXIT_SUCCESS;
	return stay(&print);
}
