/* SPDX-License-Identifier: GPL-2.0 */
/* What the built-in screens are drawn with: rows of cells, and tables of names and values. */
#ifndef MTXORBCTL_SHEET_H
#define MTXORBCTL_SHEET_H

#include "lib/text.h"
#include "readings/readings.h"
#include "ui/drawing.h"

/* A longer line is cut. */
#define ROW_CELLS	128
#define FIGURE_SIZE	40
/* Below this, a display has room for one word or one figure in a row. */
#define NARROW		15
/* From this on, it has room for two things side by side. */
#define WIDE		31
/* From so many rows on, a screen has room for more than its figures. */
#define TALL		6
/* Letters would touch an inverse title, so it has a blank row below it. */
#define TITLE_ROWS	2

struct row {
	size_t length;
	struct text_cell cells[ROW_CELLS];
};

struct sheet {
	struct text *text;
	/* One less than the display has, if the text is to be scrolled */
	size_t columns;
	size_t rows;
	bool is_graphic;
	/* What sheet_flow() has not yet put on the sheet */
	struct row pending;
};

/* sheet.c */
void row_add(struct row *row, const char *string);
void row_add_cells(struct row *row, const struct text_cell *cells, size_t count);
void row_pad(struct row *row, size_t length);
void row_cut(struct row *row, size_t length);
void row_add_right(struct row *row, size_t end, const char *string);
bool row_try_right(struct row *row, size_t end, const char *string);
void row_add_bar(struct row *row, size_t width, int percent);
void row_add_drawing(struct row *row, const struct bitmap *bitmap, unsigned int which_row);
size_t width_of(const char *string);
size_t smaller(size_t a, size_t b);
void sheet_put(struct sheet *sheet, struct row *row);
void sheet_put_title(struct sheet *sheet, struct row *row);
void sheet_print(struct sheet *sheet, const char *string);
void sheet_flow(struct sheet *sheet, const char *string);
void sheet_end_flow(struct sheet *sheet);
size_t sheet_rows_left(const struct sheet *sheet);
const char *format_bytes(char *figure, uint64_t bytes, unsigned int base, const char *gap);

/* table.c. A table is a list of these. */
struct table_entry {
	/* In UTF-8. It is cut to fit. */
	char name[LABEL_SIZE];
	char value[FIGURE_SIZE];
	/* For its bar, or UNKNOWN if it has none */
	int percent;
	/* Shown if there is room to spare, as in "1.2T free" */
	char note[FIGURE_SIZE];
	/* For table.c: the most bytes at the start of the name that another name has too */
	size_t shared;
};

struct table_entry *table_add(struct list *table, const char *name, const char *value);
struct table_entry *table_add_percent(struct list *table, const char *name, int percent);
void table_draw_entry(struct row *row, size_t width, struct list *table, size_t index);
void table_draw_column(struct sheet *sheet, struct list *table);
void table_draw(struct sheet *sheet, struct list *table);

#endif /* MTXORBCTL_SHEET_H */
