// SPDX-License-Identifier: GPL-2.0
/*
 * Names with their values, and bars where there is room, in as many columns as keep the screen
 * from scrolling. A value is never cut. A name is cut so that it still differs from the others.
 */
#include <stdio.h>
#include <string.h>

#include "panel/builtin/sheet.h"

#define COLUMN_GAP	2
#define SHORTEST_BAR	3
/* A note has room only beside a bar that is at least so long. */
#define GOOD_BAR	10
/* A name gives way to a bar, or to another column, only down to this. */
#define GOOD_NAME	10
#define SHORTEST_NAME	3
/* Without bars, a value that stands farther from its name is hard to match with it. */
#define WIDEST_PLAIN	20

/* The widths that the entries of one table share */
struct measures {
	size_t name;
	/* Of the values that have a bar */
	size_t figure;
	size_t note;
	/* The most that an entry with no bar needs */
	size_t plain;
	/* The most that one entry needs, with its name cut to GOOD_NAME, and with all of it */
	size_t good;
	size_t whole;
	/* Its bars are drawn, with an outline. */
	bool is_graphic;
};

struct table_entry *table_add(struct list *table, const char *name, const char *value)
{
	struct table_entry *entry = list_add(table, sizeof(*entry));

	COPY(entry->name, name);
	COPY(entry->value, value);
	entry->percent = UNKNOWN;
	return entry;
}

struct table_entry *table_add_percent(struct list *table, const char *name, int percent)
{
	struct table_entry *entry = table_add(table, name, "");

	snprintf(entry->value, sizeof(entry->value), "%d%%", percent);
	entry->percent = percent;
	return entry;
}

static void widen(size_t *width, size_t needed)
{
	if (needed > *width)
		*width = needed;
}

static struct measures measure(const struct table_entry *entries, size_t count)
{
	struct measures measures = { };

	for (const struct table_entry *entry = entries; count--; entry++) {
		size_t name = width_of(entry->name), value = width_of(entry->value);

		if (entry->percent != UNKNOWN) {
			widen(&measures.name, name);
			widen(&measures.figure, value);
		} else {
			widen(&measures.plain, name + 1 + value);
		}
		widen(&measures.note, strlen(entry->note));
		widen(&measures.good, smaller(name, GOOD_NAME) + 1 + value);
		widen(&measures.whole, name + 1 + value);
	}
	return measures;
}

/* How many bytes two names have in common at their start */
static size_t common_start(const char *name, const char *other)
{
	size_t length = 0;

	while (name[length] && name[length] == other[length])
		length++;
	return length;
}

static int compare_names(const void *a, const void *b)
{
	return strcmp((*(struct table_entry * const *)a)->name,
		      (*(struct table_entry * const *)b)->name);
}

/* In the order of the alphabet, a name shares most with one of its neighbours. */
static void compare_starts(struct list *table)
{
	struct table_entry *entry, **sorted;
	struct list by_name = { };

	list_for_each(entry, table)
		list_append(&by_name, &entry, sizeof(entry));
	list_sort(&by_name, sizeof(entry), compare_names);
	sorted = by_name.items;
	for (size_t i = 1; i < by_name.count; i++) {
		sorted[i]->shared = common_start(sorted[i - 1]->name, sorted[i]->name);
		widen(&sorted[i - 1]->shared, sorted[i]->shared);
	}
	free(by_name.items);
}

static size_t shared_cells(const struct table_entry *entry)
{
	char start[LABEL_SIZE];

	copy_string(start, entry->shared + 1, entry->name);
	return width_of(start);
}

/* "storage-disk1" and "storage-disk2" become "sto~isk1" and "sto~isk2". */
static void add_name(struct row *row, size_t width, const struct table_entry *entry)
{
	size_t tail = width / 2, shared, from;
	struct row name;

	name.length = 0;
	row_add(&name, entry->name);
	if (name.length <= width) {
		row_add_cells(row, name.cells, name.length);
		return;
	}
	shared = shared_cells(entry);
	if (shared < width || !tail) {
		row_add_cells(row, name.cells, width);
		return;
	}
	from = smaller(shared, name.length - tail);
	row_add_cells(row, name.cells, width - tail - 1);
	row_add(row, "~");
	row_add_cells(row, name.cells + from, tail);
}

/* The name at the left, and the value at the right */
static void draw_plain(struct row *row, size_t width, const struct measures *measures,
		       const struct table_entry *entry)
{
	size_t end = row->length + width, value = width_of(entry->value), room;

	/* Names that are cut alike are easier to compare. */
	if (entry->percent != UNKNOWN)
		value = measures->figure;
	room = width - smaller(width, value + 1);
	/* The line then moves sideways, which is better than a name of one letter. */
	if (room < smaller(SHORTEST_NAME, width_of(entry->name)))
		room = GOOD_NAME;
	add_name(row, room, entry);
	row_add(row, " ");
	row_add_right(row, end, entry->value);
}

/* The width of the names that leaves room for a bar, or 0 if none does */
static size_t names_beside_bars(const struct measures *measures, size_t width)
{
	size_t rest = 1 + measures->figure + 1 + SHORTEST_BAR, names;

	if (!measures->figure || width <= rest)
		return 0;
	names = smaller(measures->name, width - rest);
	if (names < smaller(measures->name, GOOD_NAME))
		return 0;
	/* With room to spare, the values that have no bar end where the others do. */
	if (measures->plain > 1 + measures->figure && measures->plain + 1 + GOOD_BAR <= width)
		widen(&names, measures->plain - 1 - measures->figure);
	return names;
}

static void add_bar(struct row *row, size_t width, const struct measures *measures, int percent)
{
	struct bitmap bitmap;

	if (!measures->is_graphic) {
		row_add_bar(row, width, percent);
		return;
	}
	draw_bar(&bitmap, width, percent);
	row_add_drawing(row, &bitmap, 0);
}

static void draw_entry(struct row *row, size_t width, const struct measures *measures,
		       const struct table_entry *entry)
{
	size_t names = names_beside_bars(measures, width);
	size_t start = row->length, end = start + width, bar;

	if (!names || entry->percent == UNKNOWN) {
		if (names && measures->plain <= names + 1 + measures->figure)
			width = names + 1 + measures->figure;
		draw_plain(row, width, measures, entry);
		return;
	}
	add_name(row, names, entry);
	row_add_right(row, start + names + 1 + measures->figure, entry->value);
	row_add(row, " ");

	bar = end - row->length;
	if (!measures->note || bar < measures->note + 1 + GOOD_BAR) {
		add_bar(row, bar, measures, entry->percent);
		return;
	}
	add_bar(row, bar - measures->note - 1, measures, entry->percent);
	row_add_right(row, end, entry->note);
}

/*
 * Adds one entry of the @table by itself to the @row, in @width cells. With no others in sight to
 * compare it with, its whole name comes before a bar.
 */
void table_draw_entry(struct row *row, size_t width, struct list *table, size_t index)
{
	const struct table_entry *entry = (const struct table_entry *)table->items + index;
	struct measures measures = measure(entry, 1);

	compare_starts(table);
	if (names_beside_bars(&measures, width) < measures.name)
		draw_plain(row, width, &measures, entry);
	else
		draw_entry(row, width, &measures, entry);
}

static size_t column_width(size_t width, size_t columns)
{
	return (width + COLUMN_GAP) / columns - COLUMN_GAP;
}

static void draw_columns(struct sheet *sheet, const struct list *table,
			 const struct measures *measures, size_t columns)
{
	size_t width = column_width(sheet->columns, columns), step = width + COLUMN_GAP;
	const struct table_entry *entries = table->items;
	struct row row = { };

	if (!measures->figure && width > WIDEST_PLAIN && width > measures->whole) {
		width = WIDEST_PLAIN;
		widen(&width, measures->whole);
	}
	for (size_t i = 0; i < table->count; i++) {
		row_pad(&row, i % columns * step);
		draw_entry(&row, width, measures, &entries[i]);
		if ((i + 1) % columns == 0 || i + 1 == table->count)
			sheet_put(sheet, &row);
	}
}

/* On the narrowest displays, each name has a row, and its value has the next. */
static void draw_stacked(struct sheet *sheet, const struct list *table)
{
	const struct table_entry *entry;
	struct row row = { };

	list_for_each(entry, table) {
		add_name(&row, sheet->columns, entry);
		sheet_put(sheet, &row);
		row_add_right(&row, sheet->columns, entry->value);
		sheet_put(sheet, &row);
	}
}

static bool columns_fit(const struct sheet *sheet, const struct measures *measures, size_t columns)
{
	return columns * (measures->good + COLUMN_GAP) <= sheet->columns + COLUMN_GAP;
}

static void empty(struct list *table)
{
	free(table->items);
	*table = (struct list){ };
}

/* One row for each entry. The @table is empty afterwards. */
void table_draw_column(struct sheet *sheet, struct list *table)
{
	struct measures measures = measure(table->items, table->count);

	measures.is_graphic = sheet->is_graphic;
	compare_starts(table);
	draw_columns(sheet, table, &measures, 1);
	empty(table);
}

/* In the way that suits the sheet. The @table is empty afterwards. */
void table_draw(struct sheet *sheet, struct list *table)
{
	struct measures measures = measure(table->items, table->count);
	size_t columns = 1;

	measures.is_graphic = sheet->is_graphic;
	compare_starts(table);
	while (columns * sheet->rows < table->count && columns_fit(sheet, &measures, columns + 1))
		columns++;
	if (sheet->columns < NARROW && measures.whole > sheet->columns)
		draw_stacked(sheet, table);
	else
		draw_columns(sheet, table, &measures, columns);
	empty(table);
}
