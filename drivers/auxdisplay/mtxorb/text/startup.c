// SPDX-License-Identifier: GPL-2.0
/* From a text file to the start-up screen that a display keeps in its memory. */

#include <linux/errno.h>
#include <linux/string.h>

#include "screen.h"

struct startup_layout {
	struct mtxorb_view view;	/* one with no glyph slot to give */
	u8 *codes;			/* the result, row after row */
	u16 row[MTXORB_MAX_COLUMNS];	/* the cells of the row that is being read */
	size_t x, y;			/* the next place, which may be off the screen */
	u32 base;			/* the last character, for an accent to join */
};

/* Blanks may run past the edges: editors leave them, and nobody sees them. */
static int put_cell(struct startup_layout *layout, u16 cell)
{
	const struct mtxorb_caps *caps = layout->view.caps;
	size_t x = layout->x;

	layout->x++;
	if (mtxorb_charset_code(caps, cell) == ' ')
		return 0;
	if (layout->y >= caps->rows)
		return -E2BIG;
	if (x >= caps->columns)
		return -ERANGE;

	layout->row[x] = cell;
	return 0;
}

static void end_row(struct startup_layout *layout)
{
	const struct mtxorb_caps *caps = layout->view.caps;
	unsigned int x;

	if (layout->y < caps->rows) {
		u8 *codes = layout->codes + layout->y * caps->columns;

		mtxorb_view_spell(&layout->view, layout->row);
		for (x = 0; x < caps->columns; x++)
			codes[x] = mtxorb_charset_code(caps, layout->row[x]);
	}

	memset16(layout->row, ' ', caps->columns);
	layout->x = 0;
	layout->y++;
}

static int put_character(struct startup_layout *layout, u32 ch)
{
	u32 base = layout->base;

	layout->base = 0;
	if (ch == '\n' || ch == '\r' || mtxorb_charset_is_newline(ch)) {
		end_row(layout);
		return 0;
	}

	if (mtxorb_charset_is_invisible(ch)) {
		ch = mtxorb_accent_compose(base, ch);
		if (!ch)
			return 0;
		/* The accented letter replaces the plain one. */
		layout->x--;
	} else if (ch == '\t') {
		ch = ' ';
	} else if (ch >= MTXORB_GLYPHS && ch < ' ') {
		return -EINVAL;
	}

	layout->base = ch;
	return put_cell(layout, mtxorb_charset_cell(ch));
}

/* A byte that is no UTF-8 is a ROM code. */
static int put_code(struct startup_layout *layout, u8 code)
{
	layout->base = 0;
	return put_cell(layout, mtxorb_charset_safe(code));
}

/* The length of the line end at @text, which starts with CR. */
static size_t line_end_len(const u8 *text, size_t len)
{
	if (len >= 2 && text[1] == '\n')
		return 2;
	/* A file that was converted to CR LF twice has CR CR LF. */
	if (len >= 3 && text[1] == '\r' && text[2] == '\n')
		return 3;
	return 1;
}

/**
 * mtxorb_text_to_cells() - lay out a start-up screen
 * @caps: the display, with its font
 * @text: a line for each row, as in text mode but without sequences
 * @len: its length
 * @cells: gets a ROM code for each of the display's cells, row after row
 *
 * At power-up the driver is not there to draw what the font lacks, so no
 * character becomes a glyph.
 *
 * Return: 0, -E2BIG for too many rows, -ERANGE for a row that is too long, or
 * -EINVAL for a control character.
 */
int mtxorb_text_to_cells(const struct mtxorb_caps *caps, const u8 *text, size_t len, u8 *cells)
{
	struct startup_layout layout = { .view.caps = caps, .codes = cells };
	int size, err;
	size_t i;
	u32 ch;

	if (len && text[len - 1] == MTXORB_CTRL_Z)
		len--;

	memset16(layout.row, ' ', caps->columns);
	for (i = 0; i < len; i += size) {
		size = mtxorb_utf8_decode(text + i, len - i, &ch);
		if (size > 0) {
			err = put_character(&layout, ch);
		} else {
			err = put_code(&layout, text[i]);
			size = 1;
		}
		if (err)
			return err;

		if (text[i] == '\r')
			size = line_end_len(text + i, len - i);
	}

	while (layout.y < caps->rows)
		end_row(&layout);
	return 0;
}
