// SPDX-License-Identifier: GPL-2.0
/* From a text file to the start-up screen that a display keeps in its memory. */

#include <linux/errno.h>
#include <linux/string.h>

#include "screen.h"

struct startup_layout {
	struct mtxorb_view view;	/* without any slot */
	u8 *codes;
	u16 row[MTXORB_MAX_COLUMNS];
	size_t x, y;
	u32 base;			/* the last character, for an accent to join */
};

/* Blanks may run past the edges: editors leave them, and nobody sees them. */
static int put_cell(struct startup_layout *layout, u16 cell)
{
	const struct mtxorb_panel *panel = layout->view.panel;
	size_t x = layout->x++;

	if (mtxorb_charset_code(panel, cell) == ' ')
		return 0;
	if (layout->y >= panel->rows)
		return -E2BIG;
	if (x >= panel->columns)
		return -ERANGE;

	layout->row[x] = cell;
	return 0;
}

static void end_row(struct startup_layout *layout)
{
	const struct mtxorb_panel *panel = layout->view.panel;
	unsigned int x;

	mtxorb_view_spell(&layout->view, layout->row);
	for (x = 0; layout->y < panel->rows && x < panel->columns; x++)
		*layout->codes++ = mtxorb_charset_code(panel, layout->row[x]);
	memset16(layout->row, ' ', panel->columns);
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
		ch = mtxorb_bitmap_compose(base, ch);
		if (!ch)
			return 0;
		layout->x--;
	} else if (ch == '\t') {
		ch = ' ';
	} else if (ch >= MTXORB_GLYPHS && ch < ' ') {
		return -EINVAL;
	}

	layout->base = ch;
	return put_cell(layout, mtxorb_charset_cell(ch));
}

/* The length of the line end at @text, which starts with CR. */
static size_t line_end_len(const u8 *text, size_t len)
{
	size_t i = 1;

	/* A file that was converted to CR LF twice has CR CR LF. */
	if (len > 2 && text[1] == '\r')
		i++;
	return i < len && text[i] == '\n' ? i + 1 : 1;
}

/*
 * Lays @text, which has no sequences, out as a ROM code for each of @cells. The
 * display shows this screen by itself, so no character is drawn as a glyph.
 * Returns 0, -E2BIG for too many rows, -ERANGE for a row that is too long,
 * or -EINVAL for a control character.
 */
int mtxorb_text_to_cells(const struct mtxorb_panel *panel, const u8 *text, size_t len, u8 *cells)
{
	struct startup_layout layout = { .view.panel = panel, .codes = cells };
	int size, err = 0;
	size_t i;
	u32 ch;

	if (len && text[len - 1] == MTXORB_CTRL_Z)
		len--;

	memset16(layout.row, ' ', panel->columns);
	for (i = 0; i < len && !err; i += size) {
		size = mtxorb_utf8_decode(text + i, len - i, &ch);
		if (size <= 0) {
			size = 1;
			layout.base = 0;
			err = put_cell(&layout, mtxorb_charset_safe(text[i]));
			continue;
		}

		if (ch == '\r')
			size = line_end_len(text + i, len - i);
		err = put_character(&layout, ch);
	}
	while (layout.y < panel->rows)
		end_row(&layout);
	return err;
}
