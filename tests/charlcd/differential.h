/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's charlcd core as the judge of our raw mode. */
#ifndef MTXORB_DIFFERENTIAL_H
#define MTXORB_DIFFERENTIAL_H

#include "font/cell.h"

#define STREAM_MAX	512
#define NOT_DEFINED	(-1)
#define NOWHERE		(-1)

/* Positions from here on count as one: a stream is too short to step back from them. */
#define FAR_AWAY	10000UL

/* The differences that Documentation/escapes.rst lists. Each one bends the reference our way. */
enum difference {
	OFF_SCREEN,
	ROW_RINGS,
	ROW_END,
	REINIT_HOMES,
	FIXED_FONT,
	DIFFERENCES,
};

/**
 * struct sight - all that is compared
 * @cells: the ROM codes that show
 * @glyphs: the glyphs' rows, or NOT_DEFINED
 * @underline: the cell that has this cursor, counted in reading order, or NOWHERE
 * @block: likewise
 * @x: where the next character goes
 * @y: likewise
 */
struct sight {
	int cells[MTXORB_MAX_ROWS][MTXORB_MAX_COLUMNS];
	int glyphs[MTXORB_GLYPHS][MTXORB_GLYPH_ROWS];
	int underline, block, x, y;
};

/* reference.c */
void mtxorb_reference_open(int columns, int rows, unsigned long allowed);
void mtxorb_reference_write(const u8 *bytes, size_t len);
void mtxorb_reference_look(struct sight *sight);
void mtxorb_reference_close(void);

/* streams.c */
unsigned int mtxorb_roll(unsigned int limit);
size_t mtxorb_make_stream(unsigned int seed, int columns, int rows, u8 *stream);

#endif /* MTXORB_DIFFERENTIAL_H */
