/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a display can show, and how one cell of it is described. Our words:
 *
 *	cell	the place of one character, and the number that says what is there
 *	code	a byte that the display shows from the font in its ROM
 *	glyph	a bitmap that is loaded into the display, to show like a character
 *	slot	one of the eight places for a glyph; the codes 0 to 7 show them
 *	figure	a bar or a large digit
 */
#ifndef MTXORB_CELL_H
#define MTXORB_CELL_H

#include <linux/bits.h>
#include <linux/types.h>

#define MTXORB_MAX_COLUMNS	40
#define MTXORB_MAX_ROWS		8
#define MTXORB_MAX_CELLS	(MTXORB_MAX_COLUMNS * MTXORB_MAX_ROWS)
#define MTXORB_GLYPHS		8
#define MTXORB_GLYPH_COLUMNS	5
#define MTXORB_GLYPH_ROWS	8
#define MTXORB_DIGIT_COLUMNS	3

/* The font in a display's ROM. It cannot be read from the display. */
enum mtxorb_font {
	MTXORB_FONT_AUTO,	/* unknown: only what all fonts share is trusted */
	MTXORB_FONT_A00,
	MTXORB_FONT_EUROPEAN,
	MTXORB_FONT_VFD,
	MTXORB_FONT_ASCII,	/* all of ASCII, and nothing else */
	MTXORB_NR_FONTS
};

struct mtxorb_stored_font;

/* A display's capabilities, as far as text and painting depend on them */
struct mtxorb_caps {
	u8 columns, rows;
	bool glyphs;		/* it can show glyphs, and so bars and digits too */
	bool endless_slots;	/* it can show any number of glyphs, and any mix of figures */
	bool no_rom;		/* it is a graphic module, on which any character can be drawn */
	bool ascii_only;	/* it must be sent no text but printable ASCII, and no glyphs */
	bool autoscroll;	/* it is safe to let its firmware scroll */
	bool likely_a00;	/* its font is probably A00 */
	enum mtxorb_font font;	/* as the user has named it */
	const struct mtxorb_stored_font *stored_font;	/* a graphic module's, once proved */
};

/*
 * A cell is one of three things:
 *
 *   00000000cccccccc   a ROM code that is safe to send as text
 *   0uuuuuuuuuuuuuuu   above FF: a character, whose code depends on the font
 *   1fffffffffffffff   part of a figure
 *
 * All cells of a figure are equal. They hold a packed struct mtxorb_figure.
 */
#define MTXORB_CELL_FIGURE	BIT(15)

/*
 * On a graphic module, a cell may instead show part of a bitmap. That is marked by the one
 * code that is never safe as text. No character that we can draw needs the 15th bit, so
 * there it marks a code or a character as inverse.
 */
#define MTXORB_CELL_PIXELS	0xfe
#define MTXORB_CELL_INVERSE	BIT(14)

static inline bool mtxorb_cell_is_code(u16 cell)
{
	return cell <= 0xff;
}

static inline bool mtxorb_cell_is_figure(u16 cell)
{
	return cell & MTXORB_CELL_FIGURE;
}

static inline bool mtxorb_cell_is_char(u16 cell)
{
	return !mtxorb_cell_is_code(cell) && !mtxorb_cell_is_figure(cell);
}

/* Returns @cell without the mark of inverse text. */
static inline u16 mtxorb_cell_plain(const struct mtxorb_caps *caps, u16 cell)
{
	if (!caps->no_rom || mtxorb_cell_is_figure(cell))
		return cell;
	return cell & ~MTXORB_CELL_INVERSE;
}

/* Returns the index of @cell among @count @cells, or @count. */
static inline unsigned int mtxorb_find_cell(const u16 *cells, unsigned int count, u16 cell)
{
	unsigned int i = 0;

	while (i < count && cells[i] != cell)
		i++;
	return i;
}

/* Each kind of figure may need all eight glyph slots, so a character module shows one only. */
enum mtxorb_figures {
	MTXORB_NO_FIGURES,
	MTXORB_HBARS,
	MTXORB_NARROW_VBARS,
	MTXORB_WIDE_VBARS,
	MTXORB_DIGITS,
};

struct mtxorb_figure {
	enum mtxorb_figures kind;
	unsigned int column;	/* where it starts */
	unsigned int value;	/* its length in pixels, or its digit */
	bool leftwards;
};

/* Large digits fill the first four rows, or the first two. One row can only show plain digits. */
static inline unsigned int mtxorb_digit_rows(unsigned int rows)
{
	if (rows >= 4)
		return 4;
	if (rows >= 2)
		return 2;
	return 1;
}

#endif /* MTXORB_CELL_H */
