// SPDX-License-Identifier: GPL-2.0
/* Rows of cells, bars and figures. A name from the machine is only ever text here. */
#include <stdio.h>
#include <string.h>

#include "panel/builtin/sheet.h"

#define CELL_PIXELS	5
#define FLOW_GAP	2

size_t smaller(size_t a, size_t b)
{
	if (a < b)
		return a;
	return b;
}

static void add_cell(struct row *row, wchar_t base)
{
	if (row->length < ROW_CELLS)
		row->cells[row->length++] = (struct text_cell){ base, 0 };
}

void row_add_cells(struct row *row, const struct text_cell *cells, size_t count)
{
	count = smaller(count, ROW_CELLS - row->length);
	memcpy(row->cells + row->length, cells, count * sizeof(*cells));
	row->length += count;
}

static bool is_printable(unsigned char byte)
{
	return byte >= ' ' && byte <= '~';
}

/* Hundreds of sensors or interfaces each have one of these, which are known to take one cell. */
static const struct sign {
	const char *bytes;
	wchar_t ch;
} signs[] = {
	{ "°", L'°' },
	{ "↓", L'↓' },
	{ "↑", L'↑' },
};

/* Adds the run of bytes beyond ASCII at @string, and returns its length. */
static size_t add_foreign(struct row *row, const char *string)
{
	char bytes[VALUE_SIZE] = "x";
	struct text text = { };
	size_t length = 0;

	while (length < sizeof(bytes) - 2 && string[length] & 0x80)
		length++;
	/* The x stands for the row's last cell, to which an accent may belong. */
	memcpy(bytes + 1, string, length);
	text_add(&text, bytes, length + 1, TEXT_PLAIN);
	if (text.count) {
		const struct text_line *line = &text.lines[0];

		if (row->length && line->cells[0].mark)
			row->cells[row->length - 1].mark = line->cells[0].mark;
		row_add_cells(row, line->cells + 1, line->length - 1);
	}
	text_free(&text);
	return length;
}

static size_t add_sign_or_foreign(struct row *row, const char *string)
{
	for (size_t i = 0; i < ARRAY_SIZE(signs); i++) {
		if (starts_with(string, signs[i].bytes)) {
			add_cell(row, signs[i].ch);
			return strlen(signs[i].bytes);
		}
	}
	return add_foreign(row, string);
}

/* A control character becomes a question mark. */
void row_add(struct row *row, const char *string)
{
	while (*string) {
		if (*string & 0x80) {
			string += add_sign_or_foreign(row, string);
			continue;
		}
		if (is_printable(*string))
			add_cell(row, *string);
		else
			add_cell(row, '?');
		string++;
	}
}

size_t width_of(const char *string)
{
	size_t plain = 0;
	struct row row;

	while (is_printable(string[plain]))
		plain++;
	row.length = 0;
	row_add(&row, string + plain);
	return smaller(plain + row.length, ROW_CELLS);
}

void row_pad(struct row *row, size_t length)
{
	while (row->length < smaller(length, ROW_CELLS))
		add_cell(row, ' ');
}

void row_cut(struct row *row, size_t length)
{
	row->length = smaller(row->length, length);
}

/* The @string ends at the column @end, or later if the row leaves it no room. */
void row_add_right(struct row *row, size_t end, const char *string)
{
	row_pad(row, end - smaller(end, width_of(string)));
	row_add(row, string);
}

/* The same, but only if it fits, with a blank before it. */
bool row_try_right(struct row *row, size_t end, const char *string)
{
	if (row->length + 1 + width_of(string) > end)
		return false;
	row_add_right(row, end, string);
	return true;
}

/* Only 0% is empty, and only 100% is full. */
void row_add_bar(struct row *row, size_t width, int percent)
{
	static const wchar_t ends[] = L" ▏▍▌▊";
	size_t pixels = width * CELL_PIXELS * smaller(percent, 100) / 100;

	if (percent && width && !pixels)
		pixels = 1;
	for (; pixels >= CELL_PIXELS; pixels -= CELL_PIXELS)
		add_cell(row, L'█');
	if (pixels)
		add_cell(row, ends[pixels]);
}

void row_add_drawing(struct row *row, const struct bitmap *bitmap, unsigned int which_row)
{
	for (unsigned int x = 0; x < bitmap->area.width / DRAWN_WIDTH; x++) {
		struct text_cell cell = cell_of_bitmap(bitmap, x, which_row);

		row_add_cells(row, &cell, 1);
	}
}

/* The @row is empty afterwards. */
void sheet_put(struct sheet *sheet, struct row *row)
{
	text_add_cells(sheet->text, row->cells, row->length);
	row->length = 0;
}

/* The @row must not be blank. */
void sheet_put_title(struct sheet *sheet, struct row *row)
{
	sheet_put(sheet, row);
	sheet->text->lines[sheet->text->count - 1].is_title = true;
}

void sheet_print(struct sheet *sheet, const char *string)
{
	struct row row = { };

	row_add(&row, string);
	sheet_put(sheet, &row);
}

/* Adds the @string to the pending row, or starts another if it does not fit there. */
void sheet_flow(struct sheet *sheet, const char *string)
{
	struct row *row = &sheet->pending;

	if (row->length + FLOW_GAP + width_of(string) > sheet->columns)
		sheet_end_flow(sheet);
	if (row->length)
		row_pad(row, row->length + FLOW_GAP);
	row_add(row, string);
}

void sheet_end_flow(struct sheet *sheet)
{
	if (sheet->pending.length)
		sheet_put(sheet, &sheet->pending);
}

size_t sheet_rows_left(const struct sheet *sheet)
{
	return sheet->rows - smaller(sheet->rows, sheet->text->count + sheet->text->blanks);
}

/*
 * Three digits at most, the @gap and a prefix, as in "1.2 M". @base is 1000 or 1024, and @figure
 * has FIGURE_SIZE bytes.
 */
const char *format_bytes(char *figure, uint64_t bytes, unsigned int base, const char *gap)
{
	static const char * const prefixes[] = { "", "k", "M", "G", "T", "P", "E" };
	double amount = bytes;
	unsigned int tenths;
	size_t power = 0;

	while (amount >= 999.5) {
		amount /= base;
		power++;
	}
	tenths = 10 * amount + 0.5;
	if (power && tenths < 100)
		snprintf(figure, FIGURE_SIZE, "%u.%u%s%s", tenths / 10, tenths % 10, gap,
			 prefixes[power]);
	else
		snprintf(figure, FIGURE_SIZE, "%u%s%s", (unsigned int)(amount + 0.5), gap,
			 prefixes[power]);
	return figure;
}
