// SPDX-License-Identifier: GPL-2.0
/*
 * Reads the user's text into cells. Each cell takes exactly one place on the display, and
 * none is a control character, so the text can neither wrap nor start a sequence.
 */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <wchar.h>

#include "lib/lib.h"
#include "lib/text.h"

#define ESCAPE			0x1b
#define LAST_GLYPH		7
#define CELL_PIXELS		5
/* As wide as any display */
#define LONGEST_BAR		(40 * CELL_PIXELS)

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

static bool is_continuation(char byte)
{
	return (byte & 0xc0) == 0x80;
}

/* @next points into valid UTF-8. */
static wchar_t take_character(const char **next)
{
	wchar_t ch = (unsigned char)*(*next)++;

	if (ch < 0x80)
		return ch;
	ch &= ch < 0xe0 ? 0x1f : ch < 0xf0 ? 0x0f : 0x07;
	while (is_continuation(**next))
		ch = ch << 6 | (*(*next)++ & 0x3f);
	return ch;
}

static char *put_character(char *end, wchar_t ch)
{
	static const unsigned char leads[] = { 0x00, 0xc0, 0xe0, 0xf0 };
	int more = (ch >= 0x80) + (ch >= 0x800) + (ch >= 0x10000);

	*end++ = leads[more] | ch >> 6 * more;
	while (more--)
		*end++ = 0x80 | (ch >> 6 * more & 0x3f);
	return end;
}

/* One of the driver's own sequences. @next is just after its "[L". */
static const char *skip_own_sequence(const char *next)
{
	if (*next && strchr("GxyhHvV#", *next)) {
		const char *inner = *next == 'G' ? "0123456789abcdefABCDEF" : "0123456789xy";

		next += 1 + strspn(next + 1, inner);
		return next + (*next == ';');
	}
	return next + (*next && strchr("DdCcBbWwSs+-*FfNnlrLRkKI", *next));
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
	return next + within(*next, '0', '~');
}

static struct text_cell cell_of(wchar_t ch)
{
	wchar_t kana = within(ch, L'ぁ', L'ゖ') ? ch + HIRAGANA_TO_KATAKANA : ch;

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
	return count & (count - 1) ? array : must(realloc(array, (count ? 2 * count : 1) * size));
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

/* As characters, a bar moves with its line, and leaves glyph slots for the rest of the screen. */
static void add_bar(struct text_line *line, const char *digits)
{
	static const wchar_t ends[] = L" ▏▍▌▊";
	unsigned long pixels = within(*digits, '0', '9') ? strtoul(digits, NULL, 10) : 0;

	if (pixels > LONGEST_BAR)
		pixels = LONGEST_BAR;
	for (; pixels >= CELL_PIXELS; pixels -= CELL_PIXELS)
		append(line, cell_of(L'█'));
	if (pixels)
		append(line, cell_of(ends[pixels]));
}

static void drop_trailing_blanks(struct text_line *line)
{
	while (line->length && line->cells[line->length - 1].base == ' ')
		line->length--;
}

/* Returns where the next line starts. */
static const char *take_line(const char *next, struct text_line *line, enum text_extras extras)
{
	const char *start = next + (strncmp(next, "\ufeff", 3) ? 0 : 3), *end = start;

	while (*next) {
		wchar_t ch = take_character(&next);

		/* A file that was converted to CR LF twice has CR CR LF. */
		if (ch == '\r' && (*next == '\n' || !strncmp(next, "\r\n", 2)))
			continue;
		if (wcschr(L"\n\r\x85\u2028\u2029", ch))
			break;
		if (ch == ESCAPE && extras == TEXT_BARS && !strncmp(next, "[Lh", 3))
			add_bar(line, next + 3);
		if (ch == ESCAPE)
			next = skip_sequence(next);
		else
			add_character(line, ch, extras);
		end = next;
	}
	drop_trailing_blanks(line);
	if (line->length)
		line->source = must(strndup(start, end - start));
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

/* Adds one line at least. False if the @bytes are not text. */
bool text_add(struct text *text, char *bytes, size_t length, enum text_extras extras)
{
	char *utf8 = decode_text(bytes, length);
	const char *next = utf8;

	if (!utf8)
		return false;
	do {
		struct text_line line = { };

		next = take_line(next, &line, extras);
		add_line(text, line);
	} while (*next);
	free(utf8);
	return true;
}

void text_must_add(struct text *text, char *bytes, size_t length, enum text_extras extras)
{
	if (!text_add(text, bytes, length, extras))
		die("the text is not UTF-8, UTF-16 or Windows-1252; save it as UTF-8");
}

/* @bytes has room for one more than TEXT_LIMIT. */
static size_t read_input(char *bytes, bool *is_cut)
{
	size_t length;

	if (isatty(STDIN_FILENO))
		warnx("type the text, then Ctrl-D");
	length = fread(bytes, 1, TEXT_LIMIT + 1, stdin);
	if (ferror(stdin))
		die("cannot read the text: %s; give the lines as arguments", strerror(errno));
	*is_cut = length > TEXT_LIMIT;
	return *is_cut ? whole_characters(bytes, TEXT_LIMIT) : length;
}

/* Reads the @arguments, or standard input if there are none. Returns false if that was empty. */
bool text_read(struct text *text, char **arguments, enum text_extras extras)
{
	char bytes[TEXT_LIMIT + 1];
	size_t length;

	memset(text, 0, sizeof(*text));
	if (*arguments) {
		for (; *arguments; arguments++)
			text_must_add(text, *arguments, strlen(*arguments), extras);
		return true;
	}
	length = read_input(bytes, &text->is_cut);
	text_must_add(text, bytes, length, extras);
	return length;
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

/* Where the row that begins at @start ends: at its last blank, or else after its one word. */
static size_t end_of_row(const struct text_line *line, size_t start, size_t columns)
{
	size_t end = start + columns;

	if (end >= line->length)
		return line->length;
	for (size_t i = end; i > start; i--)
		if (line->cells[i].base == ' ')
			return i;
	while (end < line->length && line->cells[end].base != ' ')
		end++;
	return end;
}

/* Breaks long lines between words if the @rows suffice for that, and joins lines beyond them. */
void text_wrap(struct text *text, size_t columns, size_t rows)
{
	struct text wrapped = { };

	for (size_t i = 0; i < text->count && wrapped.count <= rows; i++) {
		const struct text_line *line = &text->lines[i];
		size_t start = 0;

		do {
			size_t end = end_of_row(line, start, columns);
			struct text_line row = { };

			append_part(&row, line, start, end);
			drop_trailing_blanks(&row);
			add_line(&wrapped, row);
			for (start = end; start < line->length && line->cells[start].base == ' ';)
				start++;
		} while (start < line->length);
	}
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
	struct text_line spelled = { .source = line->source };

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
	end = put_character(end, cell.base);
	return cell.mark ? put_character(end, cell.mark) : end;
}

void text_free(struct text *text)
{
	for (size_t i = 0; i < text->count; i++)
		free_line(&text->lines[i]);
	free(text->lines);
	memset(text, 0, sizeof(*text));
}
