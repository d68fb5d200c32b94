// SPDX-License-Identifier: GPL-2.0
/*
 * What a screen looks like, given that there are only eight glyph slots. Figures
 * come first, then the user's glyphs, and then the characters that the font lacks.
 *
 * Those get slots by the word. A run of Greek or Cyrillic letters is drawn whole,
 * or else spelled by its sound. Any other character is a word of its own.
 *
 * The painter and read() both look through a view, so they always agree.
 */

#include <linux/bitops.h>

#include "screen.h"

/* The order in which words get slots. It keeps scrolling text from changing its looks. */
enum claim {
	WAS_DRAWN,
	HAS_GROWN,	/* by one letter, as a word does that scrolls in */
	IS_NEW,
};

static void copy_row(const struct mtxorb_view *view, unsigned int row, u16 *cells)
{
	unsigned int column;

	for (column = 0; column < view->panel->columns; column++)
		cells[column] = view->screen->cells[row][mtxorb_screen_place(view->screen, column)];
}

static unsigned int word_len(const struct mtxorb_view *view, const u16 *cells, unsigned int column)
{
	unsigned int end = column;

	while (end < view->panel->columns && mtxorb_charset_sound(cells[end]))
		end++;
	return end - column ?: 1;
}

static bool is_missing(const struct mtxorb_view *view, const struct mtxorb_drawn *drawn, u16 cell)
{
	return mtxorb_cell_is_char(cell) &&
	       mtxorb_find_cell(drawn->cells, drawn->count, cell) == drawn->count &&
	       mtxorb_charset_wants_slot(view->panel, cell);
}

static unsigned int count_missing(const struct mtxorb_view *view, const struct mtxorb_drawn *drawn,
				  const u16 *word, unsigned int len)
{
	unsigned int missing = 0;

	while (len--)
		missing += is_missing(view, drawn, *word++);
	return missing;
}

static enum claim claim_of(const struct mtxorb_view *view, const struct mtxorb_drawn *before,
			   const u16 *word, unsigned int len)
{
	if (!count_missing(view, before, word, len))
		return WAS_DRAWN;
	if (len > 1 && before->count && !count_missing(view, before, word, len - 1))
		return HAS_GROWN;
	return IS_NEW;
}

/* Gives slots to all letters of @word, or to none if that would use more than @room. */
static void draw_word(struct mtxorb_view *view, unsigned int room, const u16 *word,
		      unsigned int len)
{
	struct mtxorb_drawn drawn = view->drawn;

	for (; len--; word++) {
		if (!is_missing(view, &drawn, *word))
			continue;
		if (drawn.count == room)
			return;
		drawn.cells[drawn.count++] = *word;
	}
	view->drawn = drawn;
}

static void draw_words(struct mtxorb_view *view, const struct mtxorb_drawn *before,
		       unsigned int room, enum claim claim)
{
	unsigned int column, row, len;
	u16 cells[MTXORB_MAX_COLUMNS];

	for (row = 0; row < view->panel->rows; row++) {
		copy_row(view, row, cells);
		for (column = 0; column < view->panel->columns; column += len) {
			len = word_len(view, cells, column);
			if (mtxorb_cell_is_char(cells[column]) &&
			    claim_of(view, before, cells + column, len) <= claim)
				draw_word(view, room, cells + column, len);
		}
	}
}

/* Looks at the top page of the screen buffer @screen, or at @screen if it has none. */
void mtxorb_view_init(struct mtxorb_view *view, const struct mtxorb_screen *screen)
{
	const struct mtxorb_screen *top = mtxorb_page_top(screen);
	enum claim claim = screen->drawn.count ? WAS_DRAWN : IS_NEW;
	unsigned int figure_slots;

	*view = (struct mtxorb_view){ .panel = &screen->panel, .screen = top };
	if (!screen->panel.glyphs || screen->panel.endless_slots)
		return;

	figure_slots = mtxorb_screen_figure_slots(top, &view->glyphs);
	if (figure_slots + hweight8(view->glyphs) > MTXORB_GLYPHS)
		view->glyphs = 0;
	view->figures = figure_slots ? top->figures : MTXORB_NO_FIGURES;

	/* A slot that is shown but not defined may hold a saved glyph. */
	view->spare = ~(view->glyphs | (view->figures ? 0 : top->defined));
	for (; claim <= IS_NEW; claim++)
		draw_words(view, &screen->drawn, hweight8(view->spare) - figure_slots, claim);
}

/* Tells whether a character is drawn if its word is, or is shown by its twin in ASCII. */
static bool looks_like_itself(const struct mtxorb_panel *panel, u16 cell)
{
	return mtxorb_charset_twin(mtxorb_charset_char(cell)) ||
	       mtxorb_charset_wants_slot(panel, cell);
}

/* In a row of @cells, puts a ROM code for each character that does not look like itself. */
void mtxorb_view_spell(const struct mtxorb_view *view, u16 *cells)
{
	unsigned int column, len, i;

	for (column = 0; column < view->panel->columns; column += len) {
		u16 *word = cells + column;
		bool drawn;

		len = word_len(view, cells, column);
		drawn = !count_missing(view, &view->drawn, word, len);
		for (i = 0; i < len && mtxorb_cell_is_char(word[i]); i++) {
			if (!drawn && len > 1)
				word[i] = mtxorb_charset_sound(word[i]);
			else if (!drawn || !looks_like_itself(view->panel, word[i]))
				word[i] = mtxorb_charset_code(view->panel, word[i]);
		}
	}
}

/* Without a ROM, a code stands for the character that A00 has there. */
static u16 cell_without_rom(const struct mtxorb_panel *panel, u16 cell)
{
	if (mtxorb_cell_is_code(cell))
		cell = mtxorb_charset_cell(mtxorb_charset_unicode(panel, cell));
	if (mtxorb_cell_is_char(cell) && !looks_like_itself(panel, cell))
		return mtxorb_charset_ascii(mtxorb_charset_char(cell));
	return cell;
}

/* Fills @cells with ROM codes, figures, and characters that are drawn or have a twin. */
void mtxorb_view_row(const struct mtxorb_view *view, unsigned int row, u16 *cells)
{
	const struct mtxorb_panel *panel = view->panel;
	unsigned int x;

	copy_row(view, row, cells);
	if (!panel->no_rom)
		mtxorb_view_spell(view, cells);

	for (x = 0; x < panel->columns; x++) {
		if (panel->no_rom)
			cells[x] = cell_without_rom(panel, cells[x]);
		else if (panel->ascii_only && mtxorb_cell_is_code(cells[x]))
			cells[x] = mtxorb_charset_code(panel, cells[x]);
		/* It would show a tile of a figure. */
		else if (cells[x] < MTXORB_GLYPHS && view->figures && !view->glyphs)
			cells[x] = ' ';
	}
}

static size_t read_cell(const struct mtxorb_screen *screen, bool raw, u16 cell, u8 *buf)
{
	if (mtxorb_cell_is_figure(cell))
		cell = ' ';

	if (raw) {
		*buf = mtxorb_charset_code(&screen->panel, cell);
		return 1;
	}
	if (mtxorb_cell_is_char(cell))
		return mtxorb_utf8_encode(mtxorb_charset_char(cell), buf);
	return mtxorb_utf8_encode(mtxorb_charset_unicode(&screen->panel, cell), buf);
}

/*
 * Puts the screen that shows in @buf, even while it is blanked: a line for each row,
 * of ROM codes with @raw and else of UTF-8. Returns at most MTXORB_READ_SIZE().
 */
size_t mtxorb_screen_read(const struct mtxorb_screen *screen, bool raw, u8 *buf)
{
	u16 cells[MTXORB_MAX_COLUMNS];
	unsigned int column, row;
	struct mtxorb_view view;
	size_t len = 0;

	mtxorb_view_init(&view, screen);
	for (row = 0; row < screen->panel.rows; row++) {
		mtxorb_view_row(&view, row, cells);
		for (column = 0; column < screen->panel.columns; column++)
			len += read_cell(screen, raw, cells[column], buf + len);
		buf[len++] = '\n';
	}
	return len;
}
