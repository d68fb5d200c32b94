/* SPDX-License-Identifier: GPL-2.0 */
/* A model of a display's display, to try plans on. */
#ifndef MTXORB_GLASS_H
#define MTXORB_GLASS_H

#include "../text/screen.h"

#define GLASS_UNKNOWN		(-1)

/* The sets of glyphs for figures, by the opcodes that load them. */
#define GLASS_HBARS		0x68
#define GLASS_DIGITS		0x6e
#define GLASS_NARROW_VBARS	0x73
#define GLASS_WIDE_VBARS	0x76

/* A cell is a ROM code, GLASS_UNKNOWN, or one of these shapes from a set. */
static inline int glass_bar_piece(int set, int pixels, bool leftwards)
{
	return set << 16 | leftwards << 8 | pixels;
}

static inline int glass_digit_piece(int digit, int column, int row)
{
	return GLASS_DIGITS << 16 | digit << 8 | column << 4 | row;
}

/**
 * struct mtxorb_glass - a display; any int in it may be GLASS_UNKNOWN
 * @panel: its size and abilities
 * @cells: what it shows
 * @glyphs: what the slots hold, unless it is a @set
 * @set: the set of glyphs that is loaded whole
 * @x: the cursor's column
 * @y: its row
 * @underline: that cursor shows
 * @block: likewise
 * @autoscroll: writing the last cell scrolls
 * @scrolls: how often it has
 * @uses: how often each opcode came
 */
struct mtxorb_glass {
	struct mtxorb_panel panel;
	int cells[MTXORB_MAX_ROWS][MTXORB_MAX_COLUMNS];
	int glyphs[MTXORB_GLYPHS][MTXORB_GLYPH_ROWS];
	int set, x, y, underline, block, autoscroll;
	unsigned int scrolls, uses[256];
};

/* Those that return a string say with it what is wrong, or return NULL. */

/* glass.c */
void mtxorb_glass_scramble(struct mtxorb_glass *glass);
const char *mtxorb_glass_feed(struct mtxorb_glass *glass, const u8 *bytes, size_t len);

/* judge.c */
const char *mtxorb_glass_differs(const struct mtxorb_glass *glass,
				 const struct mtxorb_screen *screen);

#endif /* MTXORB_GLASS_H */
