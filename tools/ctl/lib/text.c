// SPDX-License-Identifier: GPL-2.0
/*
 * Reads the user's text into cells. Each cell takes exactly one place on the display, and
 * none is a control character, so the text can neither wrap nor start a sequence.
 */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>
#include <wchar.h>

#include "lib/lib.h"
#include "lib/text.h"

#define BYTE_ORDER_MARK		"\ufeff"
#define ESCAPE			0x1b
#define LAST_GLYPH		7
#define CELL_PIXELS		5
#define DIGIT_COLUMNS		3
/* As wide as any display */
#define MOST_COLUMNS		40
#define LONGEST_BAR		(MOST_COLUMNS * CELL_PIXELS)

#define VOICED			0x3099
#define SEMI_VOICED		0x309a
/* From a combining voicing mark to the one that takes a cell */
#define TO_SPACING		2
#define HIRAGANA_TO_KATAKANA	0x60

/* Controls, and all that the driver gives no cell */
static const wchar_t invisible[][2] = {
	{ 0x0000, 0x001f }, { 0x007f, 0x009f }, { 0x00ad, 0x00ad }, { 0x0300, 0x036f },
	{ 0x1ab0, 0x1aff }, { 0x1dc0, 0x1dff }, { 0x200b, 0x200f }, { 0x202a, 0x202e },
	{ 0x2060, 0x206f }, { 0x20d0, 0x20ff }, { 0x3099, 0x309a }, { 0xfe00, 0xfe0f },
	{ 0xfe20, 0xfe2f }, { 0xfeff, 0xfeff }, { 0x1f3fb, 0x1f3ff }, { 0xe0000, 0xe01ef },
};

static bool within(wchar_t ch, wchar_t first, wchar_t last)
{
	return ch >= first && ch <= last;
}

static bool is_invisible(wchar_t ch)
{
	for (size_t i = 0; i < ARRAY_SIZE(invisible); i++)
		if (within(ch, invisible[i][0], invisible[i][1]))
			return true;
	return false;
}

/* @next points into a string from utf8_mark_bad_bytes(). A bad byte gives a question mark. */
static wchar_t take_character(const char **next)
{
	wchar_t ch;
	size_t used = utf8_take(*next, strnlen(*next, MB_LEN_MAX), &ch);

	if (!used) {
		(*next)++;
		return '?';
	}
	*next += used;
	return ch;
}

/* Steps over one character if it is among the @wanted. */
static const char *skip_one_of(const char *next, const char *wanted)
{
	if (*next && strchr(wanted, *next))
		return next + 1;
	return next;
}

/* One of the driver's own sequences. @next is just after its "[L". */
static const char *skip_own_sequence(const char *next)
{
	if (*next == 'G') {
		next += 1 + strspn(next + 1, "0123456789abcdefABCDEF");
		return skip_one_of(next, ";");
	}
	if (*next && strchr("xyhHvV#", *next)) {
		next += 1 + strspn(next + 1, "0123456789xy");
		return skip_one_of(next, ";");
	}
	return skip_one_of(next, "DdCcBbWwSs+-*FfNnlrLRkKI");
}

/* Colours and links are not meant to be read. @next is just after the escape character. */
static const char *skip_sequence(const char *next)
{
	char last_inner = '/';

	if (!strncmp(next, "[L", 2))
		return skip_own_sequence(next + 2);
	if (*next == ']')
		return next + strcspn(next, "\a\033\r\n");
	if (*next == '[') {
		last_inner = '?';
		next++;
	}
	while (within(*next, ' ', last_inner))
		next++;
	if (within(*next, '0', '~'))
		next++;
	return next;
}

/* A voiced kana becomes its plain form, which comes just before it in Unicode, and a mark. */
static struct text_cell cell_of(wchar_t ch)
{
	wchar_t kana = ch;

	if (within(ch, L'ぁ', L'ゖ'))
		kana += HIRAGANA_TO_KATAKANA;
	if (wcschr(L"ガギグゲゴザジズゼゾ", kana) ||
	    wcschr(L"ダヂヅデドバビブベボ", kana))
		return (struct text_cell){ ch - 1, VOICED };
	if (wcschr(L"パピプペポ", kana))
		return (struct text_cell){ ch - 2, SEMI_VOICED };
	if (kana == L'ヴ')
		return (struct text_cell){ ch - (L'ヴ' - L'ウ'), VOICED };
	/* These start with the byte DF, which the driver takes for a degree sign. */
	if (within(ch, 0x07c0, 0x07ff))
		ch = '?';
	return (struct text_cell){ ch, 0 };
}

/* Returns the @array of @count items with room for another. It doubles at each power of two. */
static void *grow(void *array, size_t count, size_t size)
{
	bool is_full = !(count & (count - 1));

	if (!count)
		return must(realloc(array, size));
	if (is_full)
		return must(reallocarray(array, 2 * count, size));
	return array;
}

static void append(struct text_line *line, struct text_cell cell)
{
	line->cells = grow(line->cells, line->length, sizeof(cell));
	line->cells[line->length++] = cell;
}

static void append_part(struct text_line *line, const struct text_line *from, size_t start,
			size_t end)
{
	while (start < end)
		append(line, from->cells[start++]);
}

static void add_character(struct text_line *line, wchar_t ch, enum text_extras extras)
{
	bool is_mark = within(ch, 0x0300, 0x036f) || within(ch, VOICED, SEMI_VOICED);

	if (wcschr(L"\t\u00a0\u202f\u3000", ch))
		ch = ' ';
	if (!is_invisible(ch) || (extras == TEXT_GLYPHS && ch <= LAST_GLYPH))
		append(line, cell_of(ch));
	else if (is_mark && line->length && !line->cells[line->length - 1].mark)
		line->cells[line->length - 1].mark = ch;
}

static unsigned long number_at(const char *digits, unsigned long most)
{
	if (!within(*digits, '0', '9'))
		return 0;
	return MIN(strtoul(digits, NULL, 10), most);
}

/* As characters, a bar moves with its line, and leaves glyph slots for the rest of the screen. */
static void add_bar(struct text_line *line, unsigned long pixels)
{
	static const wchar_t ends[] = L" ▏▍▌▊";

	for (; pixels >= CELL_PIXELS; pixels -= CELL_PIXELS)
		append(line, cell_of(L'█'));
	if (pixels)
		append(line, cell_of(ends[pixels]));
}

static void add_digits(struct text_line *line, const char *digits)
{
	for (; within(*digits, '0', '9'); digits++) {
		append(line, (struct text_cell){ FIGURE_CELL + '#', *digits - '0' });
		for (int column = 1; column < DIGIT_COLUMNS; column++)
			append(line, (struct text_cell){ .base = FIGURE_CELL });
	}
}

/* A line can only grow, so a column that it has passed changes nothing. */
static void move_to_column(struct text_line *line, unsigned long column)
{
	while (line->length < column)
		append(line, cell_of(' '));
}

/* @next is just after the "[L" of one of the driver's own sequences. */
static void add_figure(struct text_line *line, const char *next)
{
	unsigned long pixels;

	if (!*next)
		return;
	pixels = number_at(next + 1, LONGEST_BAR);
	if (*next == 'h')
		add_bar(line, pixels);
	else if (*next == '#')
		add_digits(line, next + 1);
	else if (*next == 'x')
		move_to_column(line, number_at(next + 1, MOST_COLUMNS));
	else if (strchr("HvV", *next))
		append(line, (struct text_cell){ .base = FIGURE_CELL + *next, .mark = pixels });
}

static void drop_trailing_blanks(struct text_line *line)
{
	while (line->length && line->cells[line->length - 1].base == ' ')
		line->length--;
}

/*
 * Returns where the next line starts. @next is in a copy whose bad bytes are marked, and
 * @original is the same place in the user's own bytes.
 */
static const char *take_line(const char *next, const char *original, struct text_line *line,
			     enum text_extras extras)
{
	const char *start = next, *end;

	if (!strncmp(start, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK))) {
		start += strlen(BYTE_ORDER_MARK);
		original += strlen(BYTE_ORDER_MARK);
	}
	end = start;

	while (*next) {
		wchar_t ch;

		/* Most text is plain ASCII, which needs none of the tables. */
		if (within(*next, ' ', '~')) {
			append(line, (struct text_cell){ .base = *next });
			end = ++next;
			continue;
		}

		ch = take_character(&next);
		/* A file that was converted to CR LF twice has CR CR LF. */
		if (ch == '\r' && (*next == '\n' || !strncmp(next, "\r\n", 2)))
			continue;
		if (wcschr(L"\n\r\x85\u2028\u2029", ch))
			break;
		if (ch == ESCAPE && extras == TEXT_BARS && !strncmp(next, "[L", 2))
			add_figure(line, next + 2);
		if (ch == ESCAPE)
			next = skip_sequence(next);
		else
			add_character(line, ch, extras);
		end = next;
	}
	drop_trailing_blanks(line);
	if (line->length)
		line->source = must(strndup(original, end - start));
	return next;
}

/* Takes the @line over. A blank one counts only once another follows it. */
static void add_line(struct text *text, struct text_line line)
{
	if (!line.length) {
		free(line.cells);
		text->blanks++;
		return;
	}
	for (; text->blanks; text->blanks--) {
		text->lines = grow(text->lines, text->count, sizeof(line));
		text->lines[text->count++] = (struct text_line){ };
	}
	text->lines = grow(text->lines, text->count, sizeof(line));
	text->lines[text->count++] = line;
}

/* Adds one line at least. False, with nothing added, if the @bytes are not text at all. */
bool text_add(struct text *text, char *bytes, size_t length, enum text_extras extras)
{
	const char *next;
	char *marked;

	if (is_binary(bytes, length))
		return false;

	marked = utf8_mark_bad_bytes(bytes, length);
	next = marked;
	do {
		struct text_line line = { };
		const char *start = next;

		next = take_line(start, bytes + (start - marked), &line, extras);
		if (!text->bad_line && memchr(start, BAD_BYTE, next - start))
			text->bad_line = text->count + text->blanks + 1;
		add_line(text, line);
	} while (*next);
	free(marked);
	return true;
}

/* Adds one line. */
void text_add_cells(struct text *text, const struct text_cell *cells, size_t count)
{
	struct text_line line = { };

	for (size_t i = 0; i < count; i++)
		append(&line, cells[i]);
	drop_trailing_blanks(&line);
	add_line(text, line);
}

void text_must_add(struct text *text, char *bytes, size_t length, enum text_extras extras)
{
	if (!text_add(text, bytes, length, extras))
		die("the text is not UTF-8; " ICONV_WIDE_CURE);
}

/* @name says what the @text is, such as "the text" or a script's path. */
void text_warn_of_bad_bytes(const struct text *text, const char *name)
{
	if (text->bad_line)
		warnx("line %zu of %s is not UTF-8, so each bad byte shows as '?'; " ICONV_CURE,
		      text->bad_line, name);
}

/* Reads standard input to its end, or until it has @size bytes. Returns their number. */
size_t read_standard_input(char *bytes, size_t size)
{
	size_t length;

	if (isatty(STDIN_FILENO))
		warnx("type the text, then Ctrl-D");
	length = fread(bytes, 1, size, stdin);
	if (ferror(stdin))
		die("cannot read the text: %s; give it as arguments", strerror(errno));
	return length;
}

/* @bytes has room for one more than TEXT_LIMIT. */
static size_t read_input(char *bytes, bool *is_cut)
{
	size_t length = read_standard_input(bytes, TEXT_LIMIT + 1);

	*is_cut = length > TEXT_LIMIT;
	if (*is_cut)
		return whole_characters(bytes, TEXT_LIMIT);
	return length;
}

/* Reads the @arguments, or standard input if there are none. Returns false if that was empty. */
bool text_read(struct text *text, char **arguments, enum text_extras extras)
{
	char bytes[TEXT_LIMIT + 1];
	bool has_text = *arguments;

	memset(text, 0, sizeof(*text));
	if (!*arguments) {
		size_t length = read_input(bytes, &text->is_cut);

		text_must_add(text, bytes, length, extras);
		has_text = length > 0;
	}
	for (; *arguments; arguments++)
		text_must_add(text, *arguments, strlen(*arguments), extras);
	text_warn_of_bad_bytes(text, "the text");
	return has_text;
}

static void free_line(struct text_line *line)
{
	free(line->cells);
	free(line->source);
}

/* Leaves @count lines at most, which is not 0: the last takes those after it, with blanks. */
void text_join(struct text *text, size_t count)
{
	if (text->count <= count)
		return;
	for (size_t i = count; i < text->count; i++) {
		struct text_line *last = &text->lines[count - 1], *line = &text->lines[i];

		if (last->length && line->length)
			append(last, cell_of(' '));
		append_part(last, line, 0, line->length);
		free_line(line);
	}
	text->count = count;
}

/* Where the row that begins at @start ends: at its last blank, or else in or after its one word. */
static size_t end_of_row(const struct text_line *line, size_t start, size_t columns,
			 bool splits_words)
{
	size_t end = start + columns;

	if (end >= line->length)
		return line->length;
	for (size_t i = end; i > start; i--)
		if (line->cells[i].base == ' ')
			return i;
	while (!splits_words && end < line->length && line->cells[end].base != ' ')
		end++;
	return end;
}

static void add_rows(struct text *text, const struct text_line *line, size_t columns,
		     bool splits_words)
{
	size_t start = 0;

	do {
		size_t end = end_of_row(line, start, columns, splits_words);
		struct text_line row = { };

		append_part(&row, line, start, end);
		drop_trailing_blanks(&row);
		add_line(text, row);
		start = end;
		while (start < line->length && line->cells[start].base == ' ')
			start++;
	} while (start < line->length);
}

/* Adds the @text to @folded, in as many rows as it takes. A word too long for a row is split. */
void text_fold(struct text *folded, const struct text *text, size_t columns)
{
	for (size_t i = 0; i < text->count; i++)
		add_rows(folded, &text->lines[i], columns, true);
}

/* Breaks long lines between words if the @rows suffice for that, and joins lines beyond them. */
void text_wrap(struct text *text, size_t columns, size_t rows)
{
	struct text wrapped = { };

	for (size_t i = 0; i < text->count && wrapped.count <= rows; i++)
		add_rows(&wrapped, &text->lines[i], columns, false);
	if (wrapped.count > rows) {
		text_free(&wrapped);
		text_join(text, rows);
	} else {
		text_free(text);
		*text = wrapped;
	}
}

/* The font has no voiced kana, so each mark gets a cell, while the line stays within @room. */
void text_spell_voicing(struct text_line *line, size_t room)
{
	struct text_line spelled = { .source = line->source, .is_title = line->is_title };

	for (size_t i = 0; i < line->length; i++) {
		struct text_cell cell = line->cells[i];

		if (cell.mark >= VOICED && spelled.length + line->length - i < room) {
			append(&spelled, (struct text_cell){ cell.base, 0 });
			cell = (struct text_cell){ cell.mark + TO_SPACING, 0 };
		}
		append(&spelled, cell);
	}
	free(line->cells);
	*line = spelled;
}

/* Writes the cell as UTF-8, in seven bytes at most, and returns the new @end. */
char *text_put_cell(char *end, struct text_cell cell)
{
	if (cell.base >= FIGURE_CELL)
		return utf8_put(end, ' ');
	end = utf8_put(end, cell.base);
	if (cell.mark)
		end = utf8_put(end, cell.mark);
	return end;
}

/* Writes the sequence of a cell whose base is above FIGURE_CELL, and returns the new @end. */
char *text_put_figure(char *end, struct text_cell cell)
{
	return end + sprintf(end, "\033[L%c%d;", (int)cell.base - FIGURE_CELL, (int)cell.mark);
}

void text_free(struct text *text)
{
	for (size_t i = 0; i < text->count; i++)
		free_line(&text->lines[i]);
	free(text->lines);
	memset(text, 0, sizeof(*text));
}
