// SPDX-License-Identifier: GPL-2.0
/*
 * Reads the text of "print" and "splash" into cells. Each cell takes exactly one place on the
 * display, and none is a control character, so the text can neither wrap nor start a sequence.
 */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <wchar.h>

#include "lib/lib.h"
#include "lib/text.h"

#define LARGEST_INPUT		65536
#define ESCAPE			0x1b
#define LAST_GLYPH		7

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

/* Colours and links are not meant to be read. @next is just after the escape character. */
static const char *skip_sequence(const char *next)
{
	char last_inner = '/';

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

static void append(struct text_line *line, struct text_cell cell)
{
	line->cells = must(realloc(line->cells, (line->length + 1) * sizeof(cell)));
	line->cells[line->length++] = cell;
}

static void add_character(struct text_line *line, wchar_t ch, bool keep_glyphs)
{
	bool is_mark = within(ch, 0x0300, 0x036f) || within(ch, VOICED, SEMI_VOICED);

	if (wcschr(L"\t\u00a0\u202f\u3000", ch))
		ch = ' ';
	if (!is_invisible(ch) || (keep_glyphs && ch <= LAST_GLYPH))
		append(line, cell_of(ch));
	else if (is_mark && line->length && !line->cells[line->length - 1].mark)
		line->cells[line->length - 1].mark = ch;
}

/* Returns where the next line starts. */
static const char *take_line(const char *next, struct text_line *line, bool keep_glyphs)
{
	while (*next) {
		wchar_t ch = take_character(&next);

		/* A file that was converted to CR LF twice has CR CR LF. */
		if (ch == '\r' && (*next == '\n' || !strncmp(next, "\r\n", 2)))
			continue;
		if (wcschr(L"\n\r\x85\u2028\u2029", ch))
			break;
		if (ch == ESCAPE)
			next = skip_sequence(next);
		else
			add_character(line, ch, keep_glyphs);
	}
	while (line->length && line->cells[line->length - 1].base == ' ')
		line->length--;
	return next;
}

/* Adds one line at least. @number counts the lines so far, blank ones too. */
static void add_lines(struct text *text, size_t *number, char *bytes, size_t length,
		      bool keep_glyphs)
{
	char *utf8 = decode_text(bytes, length);
	const char *next = utf8;

	if (!utf8)
		die("the text is not UTF-8, UTF-16 or Windows-1252; save it as UTF-8");
	do {
		struct text_line line = { };

		next = take_line(next, &line, keep_glyphs);
		if (line.length && *number < TEXT_MAX_LINES) {
			text->lines[*number] = line;
			text->count = *number + 1;
		} else {
			text->is_cut |= line.length > 0;
			free(line.cells);
		}
		++*number;
	} while (*next);
	free(utf8);
}

/* @bytes has room for one more than LARGEST_INPUT. */
static size_t read_input(char *bytes, bool *is_cut)
{
	size_t length;

	if (isatty(STDIN_FILENO))
		warnx("type the text, then Ctrl-D");
	length = fread(bytes, 1, LARGEST_INPUT + 1, stdin);
	if (ferror(stdin))
		die("cannot read the text: %s; give the lines as arguments", strerror(errno));
	if (length <= LARGEST_INPUT)
		return length;

	/* Half a character would make it look like another encoding. UTF-16 needs even steps. */
	*is_cut = true;
	for (length = LARGEST_INPUT; length > 2 && is_continuation(bytes[length]);)
		length -= 2;
	return length;
}

/*
 * Reads the @arguments, or standard input if there are none. Returns false if that was empty.
 * With @keep_glyphs, the codes 1 to 7 are cells.
 */
bool text_read(struct text *text, char **arguments, bool keep_glyphs)
{
	char bytes[LARGEST_INPUT + 1];
	size_t number = 0, length;

	memset(text, 0, sizeof(*text));
	if (*arguments) {
		for (; *arguments; arguments++)
			add_lines(text, &number, *arguments, strlen(*arguments), keep_glyphs);
		return true;
	}
	length = read_input(bytes, &text->is_cut);
	add_lines(text, &number, bytes, length, keep_glyphs);
	return length;
}

/* The font has no voiced kana, so each mark gets a cell, while the line stays within @room. */
void text_spell_voicing(struct text_line *line, size_t room)
{
	struct text_line spelled = { };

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
		free(text->lines[i].cells);
}
