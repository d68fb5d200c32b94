// SPDX-License-Identifier: GPL-2.0
/*
 * What a screen looks like, given that there are only eight glyph slots. Figures
 * come first, then the user's glyphs, and then the characters that the font lacks.
 *
 * Those get slots by the word. A run of Greek or Cyrillic letters is drawn whole,
 * or else transliterated, since a mix of two alphabets is hard to read.
 * Any other character is a word of its own.
 *
 * The painter and read() both look through a view, so they always agree.
 */

#include <linux/bitops.h>

#include "screen.h"

/* The order in which words get slots. It keeps scrolling text from changing its looks. */
enum claim {
	WAS_DRAWN,	/* all its letters had slots in the last frame */
	HAS_GROWN,	/* all but its last had, as with a word that scrolls in */
	IS_NEW,
};

static void copy_row(const struct mtxorb_view *view, unsigned int row, u16 *cells)
{
	unsigned int column;

	for (column = 0; column < view->caps->columns; column++)
		cells[column] = view->screen->cells[row][mtxorb_screen_place(view->screen, column)];
}

static bool has_chars(const u16 *cells, unsigned int count)
{
	unsigned int i;

	for (i = 0; i < count; i++)
		if (mtxorb_cell_is_char(cells[i]))
			return true;
	return false;
}

static unsigned int word_len(const struct mtxorb_view *view, const u16 *cells, unsigned int column)
{
	unsigned int end = column;

	while (end < view->caps->columns && mtxorb_charset_spelling(cells[end]))
		end++;
	if (end == column)
		return 1;
	return end - column;
}

/* Tells whether @cell needs a slot, and has none among those @drawn. */
static bool is_missing(const struct mtxorb_view *view, const struct mtxorb_drawn *drawn, u16 cell)
{
	if (!mtxorb_cell_is_char(cell))
		return false;
	if (mtxorb_find_cell(drawn->cells, drawn->count, cell) < drawn->count)
		return false;
	return mtxorb_charset_wants_slot(view->caps, cell);
}

static bool has_its_slots(const struct mtxorb_view *view, const struct mtxorb_drawn *drawn,
			  const u16 *word, unsigned int len)
{
	unsigned int i;

	for (i = 0; i < len; i++)
		if (is_missing(view, drawn, word[i]))
			return false;
	return true;
}

static enum claim claim_of(const struct mtxorb_view *view, const struct mtxorb_drawn *before,
			   const u16 *word, unsigned int len)
{
	if (has_its_slots(view, before, word, len))
		return WAS_DRAWN;
	if (len > 1 && before->count && has_its_slots(view, before, word, len - 1))
		return HAS_GROWN;
	return IS_NEW;
}

/* Gives slots to all letters of @word, or to none if that would use more than @room. */
static void draw_word(struct mtxorb_view *view, unsigned int room, const u16 *word,
		      unsigned int len)
{
	struct mtxorb_drawn drawn = view->drawn;
	unsigned int i;

	for (i = 0; i < len; i++) {
		if (!is_missing(view, &drawn, word[i]))
			continue;
		if (drawn.count == room)
			return;
		drawn.cells[drawn.count] = word[i];
		drawn.count++;
	}
	view->drawn = drawn;
}

/* Gives slots, in reading order, to the words whose claim is as good as @claim. */
static void draw_words(struct mtxorb_view *view, const struct mtxorb_drawn *before,
		       unsigned int room, enum claim claim)
{
	unsigned int column, row, len;
	u16 cells[MTXORB_MAX_COLUMNS];

	for (row = 0; row < view->caps->rows; row++) {
		copy_row(view, row, cells);
		/* Most rows are plain ASCII, and need not be split into words. */
		if (!has_chars(cells, view->caps->columns))
			continue;

		for (column = 0; column < view->caps->columns; column += len) {
			len = word_len(view, cells, column);
			if (!mtxorb_cell_is_char(cells[column]))
				continue;
			if (claim_of(view, before, cells + column, len) <= claim)
				draw_word(view, room, cells + column, len);
		}
	}
}

/* Looks at the top page of the screen buffer @screen, or at @screen if it has none. */
void mtxorb_view_init(struct mtxorb_view *view, const struct mtxorb_screen *screen)
{
	const struct mtxorb_screen *top = mtxorb_page_top(screen);
	const struct mtxorb_drawn *before = &screen->drawn;
	unsigned int figure_slots, room;
	u8 reserved;

	*view = (struct mtxorb_view){
		.caps = &screen->caps,
		.screen = top,
		.hardware_scroll = screen->hardware_scroll,
	};
	if (!screen->caps.glyphs || screen->caps.endless_slots)
		return;

	/* A glyph that came later would have removed the figures, so here they win. */
	figure_slots = mtxorb_screen_figure_slots(top, &view->glyphs);
	if (figure_slots + hweight8(view->glyphs) > MTXORB_GLYPHS)
		view->glyphs = 0;

	/*
	 * A slot that shows is the user's even if it is not defined, as it may hold a saved
	 * glyph. One that is defined but does not show is given up only for figures.
	 */
	reserved = view->glyphs;
	if (figure_slots)
		view->figures = top->figures;
	else
		reserved |= top->defined;
	view->spare = ~reserved;

	room = hweight8(view->spare) - figure_slots;
	if (before->count) {
		draw_words(view, before, room, WAS_DRAWN);
		draw_words(view, before, room, HAS_GROWN);
	}
	draw_words(view, before, room, IS_NEW);
}

/* Tells whether a character is drawn if its word is, or has a homoglyph in ASCII. */
static bool looks_like_itself(const struct mtxorb_caps *caps, u16 cell)
{
	if (mtxorb_charset_homoglyph(mtxorb_charset_char(cell)))
		return true;
	return mtxorb_charset_wants_slot(caps, cell);
}

static void spell_word(const struct mtxorb_view *view, u16 *word, unsigned int len)
{
	unsigned int i;

	if (has_its_slots(view, &view->drawn, word, len)) {
		for (i = 0; i < len; i++)
			if (!looks_like_itself(view->caps, word[i]))
				word[i] = mtxorb_charset_code(view->caps, word[i]);
	} else if (len == 1) {
		/* A lone Greek letter is more likely a sign, such as that for ohms. */
		word[0] = mtxorb_charset_code(view->caps, word[0]);
	} else {
		for (i = 0; i < len; i++)
			word[i] = mtxorb_charset_spelling(word[i]);
	}
}

/* In a row of @cells, puts a ROM code for each character that will not look like itself. */
void mtxorb_view_spell(const struct mtxorb_view *view, u16 *cells)
{
	unsigned int column, len;

	for (column = 0; column < view->caps->columns; column += len) {
		len = word_len(view, cells, column);
		if (mtxorb_cell_is_char(cells[column]))
			spell_word(view, cells + column, len);
	}
}

/* What a graphic module makes of @cell. A code stands for the character that A00 has there. */
u16 mtxorb_cell_without_rom(const struct mtxorb_caps *caps, u16 cell)
{
	cell = mtxorb_cell_plain(caps, cell);
	if (cell == MTXORB_CELL_PIXELS)
		return cell;

	if (mtxorb_cell_is_code(cell))
		cell = mtxorb_charset_cell(mtxorb_charset_unicode(caps, cell));
	if (!mtxorb_cell_is_char(cell) || looks_like_itself(caps, cell))
		return cell;
	if (mtxorb_solid_draw(mtxorb_charset_char(cell), NULL))
		return cell;
	return mtxorb_charset_ascii(mtxorb_charset_char(cell));
}

static u16 cell_with_rom(const struct mtxorb_view *view, u16 cell)
{
	if (!mtxorb_cell_is_code(cell))
		return cell;

	/* The figures have taken this glyph's slot, so it would show a tile of one. */
	if (cell < MTXORB_GLYPHS && view->figures && !view->glyphs)
		return ' ';
	if (view->caps->ascii_only)
		return mtxorb_charset_code(view->caps, cell);
	return cell;
}

/* Fills @cells with ROM codes, figures, and characters that are drawn or have a homoglyph. */
void mtxorb_view_row(const struct mtxorb_view *view, unsigned int row, u16 *cells)
{
	const struct mtxorb_caps *caps = view->caps;
	unsigned int x;

	copy_row(view, row, cells);
	if (caps->no_rom) {
		for (x = 0; x < caps->columns; x++)
			cells[x] = mtxorb_cell_without_rom(caps, cells[x]);
		return;
	}

	mtxorb_view_spell(view, cells);
	for (x = 0; x < caps->columns; x++)
		cells[x] = cell_with_rom(view, cells[x]);
}

/* For a @cell of a view's row: returns a ROM code, or a character or a tile that is drawn. */
u16 mtxorb_cell_to_show(const struct mtxorb_caps *caps, u16 cell, unsigned int x, unsigned int y)
{
	u8 lookalike;

	if (mtxorb_cell_is_code(cell))
		return cell;

	if (mtxorb_cell_is_char(cell)) {
		/* Some letters of other alphabets look just like Latin ones. */
		lookalike = mtxorb_charset_homoglyph(mtxorb_charset_char(cell));
		if (lookalike)
			return lookalike;
		return cell;
	}

	/* A whole cell of a bar is the full block, which some fonts have. */
	cell = mtxorb_shape_cell(caps, cell, x, y);
	if (mtxorb_cell_is_char(cell) && !mtxorb_charset_wants_slot(caps, cell))
		return mtxorb_charset_code(caps, cell);
	return cell;
}

static size_t read_cell(const struct mtxorb_screen *screen, bool raw, u16 cell, u8 *buf)
{
	if (mtxorb_cell_is_figure(cell) || cell == MTXORB_CELL_PIXELS)
		cell = ' ';

	if (raw) {
		*buf = mtxorb_charset_code(&screen->caps, cell);
		return 1;
	}
	if (mtxorb_cell_is_char(cell))
		return mtxorb_utf8_encode(mtxorb_charset_char(cell), buf);
	return mtxorb_utf8_encode(mtxorb_charset_unicode(&screen->caps, cell), buf);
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
	for (row = 0; row < screen->caps.rows; row++) {
		mtxorb_view_row(&view, row, cells);
		for (column = 0; column < screen->caps.columns; column++)
			len += read_cell(screen, raw, cells[column], buf + len);
		buf[len] = '\n';
		len++;
	}
	return len;
}
