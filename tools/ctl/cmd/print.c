// SPDX-License-Identifier: GPL-2.0
/* The command "print": shows a text as one whole screen. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "cmd/cmd.h"
#include "lib/text.h"

#define LONGEST_SECONDS	1000000
#define FIRST_STEP_MS	1000
/* Any faster, and the letters of an LCD smear. */
#define STEP_MS		350
/* The blanks between the end of a moving line and its start */
#define GAP		3

struct print {
	bool center;
	bool scroll;
	/* 0 without --for */
	long long duration_ms;
	struct display display;
	unsigned int columns;
	unsigned int rows;
	struct text text;
	int fd;
};

static long long parse_duration(const char *value)
{
	double seconds;
	char *end;

	if (!value)
		die_usage("--for needs a value");
	seconds = strtod(value, &end);
	if (*end || !(seconds >= 0.001 && seconds <= LONGEST_SECONDS))
		die_usage("--for takes seconds, such as 5 or 0.5 and at most %d, but got '%s'",
			  LONGEST_SECONDS, value);
	return seconds * 1000;
}

/* Leaves the operands, and returns the new @argc. getopt() would take "-5 C" for an option. */
static int take_options(struct print *print, char **argv)
{
	char **next = argv;
	int argc = 0;

	for (; *next && strcmp(*next, "--"); next++) {
		if (!strcmp(*next, "--center"))
			print->center = true;
		else if (!strcmp(*next, "--scroll"))
			print->scroll = true;
		else if (!strcmp(*next, "--for"))
			print->duration_ms = parse_duration(*++next);
		else if (!strncmp(*next, "--for=", strlen("--for=")))
			print->duration_ms = parse_duration(strchr(*next, '=') + 1);
		else
			argv[argc++] = *next;
	}
	while (*next)
		argv[argc++] = *next++;
	argv[argc] = NULL;
	return take_operands(argc, argv);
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

/* Cuts what cannot be shown, and says so. Returns whether a line has to move. */
static bool fit(struct print *print)
{
	bool shows_kana = display_shows_kana(&print->display), moves = false;
	struct text *text = &print->text;

	for (size_t y = 0; y < text->count && y < print->rows; y++) {
		struct text_line *line = &text->lines[y];

		if (print->center)
			drop_indent(line);
		if (shows_kana)
			text_spell_voicing(line, print->scroll ? SIZE_MAX : print->columns);
		if (line->length > print->columns && !print->scroll) {
			warnx("line %zu is cut after %u characters; shorten it, or pass --scroll",
			      y + 1, print->columns);
			line->length = print->columns;
		}
		moves |= line->length > print->columns;
	}
	if (text->is_cut || text->count > print->rows)
		warnx("the end of the text is cut; %s shows %u lines at most", print->display.name,
		      print->rows);
	return moves;
}

/* No row gets more cells than it has, so wrap and scroll never come into it. */
static char *put_row(const struct print *print, char *end, size_t y, size_t step)
{
	static const struct text_cell blank = { ' ', 0 };
	const struct text_line *line = &print->text.lines[y];
	bool moves = line->length > print->columns;
	size_t width = moves ? print->columns : line->length;

	end += sprintf(end, "\033[Lx%zuy%zu;", print->center ? (print->columns - width) / 2 : 0, y);
	for (size_t x = 0; x < width; x++) {
		size_t i = moves ? (x + step) % (line->length + GAP) : x;

		end = text_put_cell(end, i < line->length ? line->cells[i] : blank);
	}
	return end;
}

static int write_all(int fd, const char *start, const char *end)
{
	while (start < end) {
		ssize_t written = write(fd, start, end - start);

		if (written < 0)
			return errno;
		start += written;
	}
	return 0;
}

/* Raw mode has neither characters nor pages, but it keeps those that are on the screen. */
static int write_in_text_mode(const struct print *print, const char *start, const char *end)
{
	char mode[VALUE_SIZE];
	sigset_t all, before;
	int error;

	if (!display_get(&print->display, "mode", mode) || strcmp(mode, "raw"))
		return write_all(print->fd, start, end);

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);
	error = display_set(&print->display, "mode", "text");
	if (!error) {
		error = write_all(print->fd, start, end);
		display_set(&print->display, "mode", "raw");
	}
	sigprocmask(SIG_SETMASK, &before, NULL);
	return error;
}

static void draw(const struct print *print, size_t step)
{
	char frame[TEXT_SIZE];
	char *end = stpcpy(frame, print->duration_ms && !step ? OPEN_PAGE : "\f");
	int error;

	for (size_t y = 0; y < print->text.count && y < print->rows; y++)
		end = put_row(print, end, y, step);

	/* Another print must not mistake our moment of text mode for the user's choice. */
	flock(print->fd, LOCK_EX);
	error = write_in_text_mode(print, frame, end);
	flock(print->fd, LOCK_UN);

	if (error == ENOSPC)
		die("%s has no free page; end a program that shows one, or leave --for out",
		    print->display.name);
	if (error)
		display_die(&print->display, "write to", error);
}

/* Ends the program if the display goes meanwhile. */
static void wait_until(const struct print *print, long long deadline_ms)
{
	struct pollfd hangup = { .fd = print->fd };
	long long left;

	while ((left = deadline_ms - now_ms()) > 0)
		if (poll(&hangup, 1, left < INT_MAX ? left : INT_MAX) > 0)
			display_die(&print->display, "write to", ENODEV);
}

/* A signal needs no handler: the page goes when the file is closed. */
static void stay(const struct print *print, bool moves)
{
	long long end_ms = print->duration_ms ? now_ms() + print->duration_ms : LLONG_MAX;
	long long next_ms = now_ms() + FIRST_STEP_MS;

	for (size_t step = 1; moves && next_ms < end_ms; step++) {
		wait_until(print, next_ms);
		draw(print, step);
		next_ms = now_ms() + STEP_MS;
	}
	wait_until(print, end_ms);
}

int cmd_print(int argc, char **argv)
{
	struct print print = { };
	bool moves;

	argc = take_options(&print, argv);
	if (argc < 2)
		die_usage("print needs a display");
	print.display = display_find(argv[1]);
	print.columns = display_get_number(&print.display, "columns");
	print.rows = display_get_number(&print.display, "rows");
	text_read(&print.text, argv + 2, false);
	print.fd = display_open(&print.display, O_WRONLY);
	moves = fit(&print);

	draw(&print, 0);
	if (fsync(print.fd))
		display_die(&print.display, "write to", errno);
	if (print.scroll || print.duration_ms)
		stay(&print, moves);
	text_free(&print.text);
	return EXIT_SUCCESS;
}
