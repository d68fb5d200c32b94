/* SPDX-License-Identifier: GPL-2.0 */
/* The screen buffer: what the display should show. */
#ifndef MTXORB_SCREEN_H
#define MTXORB_SCREEN_H

#include "../font/charset.h"
#include "../font/pixels.h"

#define MTXORB_MAX_PAGES	32

/* Every character that we can show takes at most three bytes of UTF-8. */
#define MTXORB_READ_SIZE(columns, rows)	((3 * (columns) + 1) * (rows))

/* The characters that have a glyph slot */
struct mtxorb_drawn {
	u16 count;
	u16 cells[MTXORB_GLYPHS];
};

/* A rectangle of the display, in cells or in pixels */
struct mtxorb_area {
	unsigned int left, top, width, height;
};

/* The pixels of the cells that hold MTXORB_CELL_PIXELS, at the same places */
struct mtxorb_picture {
	u8 cells[MTXORB_MAX_ROWS][MTXORB_MAX_COLUMNS][MTXORB_CELL_HEIGHT];
};

/*
 * A page is a screen too. The font, @drawn, @raw and @hardware_scroll belong to the
 * whole display, and are taken from its own screen buffer, which lies under all pages.
 */
struct mtxorb_screen {
	struct mtxorb_caps caps;
	struct mtxorb_screen *above;	/* the page that covers this screen */
	struct mtxorb_parser *writer;	/* whose page this is; NULL in the screen buffer */

	/*
	 * Each row is a ring, as in an HD44780, so that text can be shifted out and back
	 * in. A "place" counts along the ring, and a "column" along the display, which
	 * shows the ring from the place @shift on.
	 */
	u16 cells[MTXORB_MAX_ROWS][MTXORB_MAX_COLUMNS];
	struct mtxorb_picture *picture;	/* on a graphic module; else NULL */
	unsigned int shift;
	/* The cursor's place in its ring, and its row. Text off the screen is dropped. */
	unsigned int x, y;
	unsigned int saved_x, saved_y;
	enum mtxorb_figures figures;	/* the kind drawn last, unless none can be left */
	u8 glyphs[MTXORB_GLYPHS][MTXORB_GLYPH_ROWS];
	u8 defined;			/* a bit for each glyph that the user has defined */
	struct mtxorb_drawn drawn;	/* in the last frame */

	/* Other layers may set these directly, and the font, which also changes earlier text. */
	bool raw;			/* later writes are in the charlcd core's language */
	bool hardware_scroll;		/* the painter may let the firmware scroll */
	bool on;			/* the display is not blanked */
	bool underline, block;		/* which cursors show */
	bool inverse;			/* later text is inverse, on a graphic module */
	bool wrap;			/* text goes on in the next row */
	bool scroll;			/* the rows move up to make room after the last */
};

/* A screen, once its glyph slots are shared out */
struct mtxorb_view {
	const struct mtxorb_caps *caps;	/* with the display's font */
	const struct mtxorb_screen *screen;	/* the one that shows */
	enum mtxorb_figures figures;		/* the kind that shows, if any */
	u8 spare;				/* a bit for each slot that we may draw into */
	u8 glyphs;				/* a bit for each of the user's that shows */
	bool hardware_scroll;			/* the display's */
	struct mtxorb_drawn drawn;
};

/* The place in the rings that a column of the display shows. */
static inline unsigned int mtxorb_screen_place(const struct mtxorb_screen *screen,
					       unsigned int column)
{
	return (column + screen->shift) % MTXORB_MAX_COLUMNS;
}

/* The reverse. The column may be beyond the display's edge. */
static inline unsigned int mtxorb_screen_column(const struct mtxorb_screen *screen,
						unsigned int x)
{
	return (x + MTXORB_MAX_COLUMNS - screen->shift) % MTXORB_MAX_COLUMNS;
}

static inline void mtxorb_screen_move(struct mtxorb_screen *screen, unsigned int x, unsigned int y)
{
	screen->x = x;
	screen->y = y;
}

/* screen.c */
void mtxorb_screen_init(struct mtxorb_screen *screen, const struct mtxorb_caps *caps,
			struct mtxorb_picture *picture);
void mtxorb_screen_clear(struct mtxorb_screen *screen);
void mtxorb_screen_reset(struct mtxorb_screen *screen);
bool mtxorb_screen_make_room(struct mtxorb_screen *screen);
bool mtxorb_screen_put_cell(struct mtxorb_screen *screen, u16 cell);
bool mtxorb_screen_put(struct mtxorb_screen *screen, u8 code);
void mtxorb_screen_erase(struct mtxorb_screen *screen, unsigned int y, unsigned int from,
			 unsigned int to);
void mtxorb_screen_newline(struct mtxorb_screen *screen);
void mtxorb_screen_backspace(struct mtxorb_screen *screen);
void mtxorb_screen_shift(struct mtxorb_screen *screen, bool leftwards);
void mtxorb_screen_define_glyph(struct mtxorb_screen *screen, unsigned int slot, const u8 *rows,
				unsigned int count);
const u8 *mtxorb_screen_user_glyph(const struct mtxorb_screen *screen, unsigned int slot);

/* figure.c */
unsigned int mtxorb_screen_figure_slots(const struct mtxorb_screen *screen, u8 *glyphs);
void mtxorb_screen_remove_figure(struct mtxorb_screen *screen, unsigned int x, unsigned int y);
void mtxorb_figures_remove_all(struct mtxorb_screen *screen);
void mtxorb_figures_yield_slots(struct mtxorb_screen *screen);
void mtxorb_figure_hbar(struct mtxorb_screen *screen, unsigned int pixels, bool leftwards);
void mtxorb_figure_vbar(struct mtxorb_screen *screen, unsigned int pixels, bool wide);
void mtxorb_figure_digits(struct mtxorb_screen *screen, const char *digits, unsigned int count);

/* page.c */
int mtxorb_page_open(struct mtxorb_screen *screen, struct mtxorb_parser *parser,
		     struct mtxorb_screen *page, struct mtxorb_picture *picture);
struct mtxorb_screen *mtxorb_page_close(struct mtxorb_screen *screen, struct mtxorb_parser *parser);
void mtxorb_page_renew(struct mtxorb_screen *screen, struct mtxorb_parser *parser);
void mtxorb_page_move(struct mtxorb_screen *screen, struct mtxorb_screen *page, bool to_front);
const struct mtxorb_screen *mtxorb_page_top(const struct mtxorb_screen *screen);

/* picture.c */
u8 mtxorb_screen_draw_cell(const struct mtxorb_screen *screen, unsigned int column,
			   unsigned int row, u8 *lines);
int mtxorb_bitmap_size(const struct mtxorb_caps *caps, const struct mtxorb_area *area);
void mtxorb_screen_put_bitmap(struct mtxorb_screen *screen, const struct mtxorb_area *area,
			      const u8 *pixels);

/* view.c */
u16 mtxorb_cell_without_rom(const struct mtxorb_caps *caps, u16 cell);
u16 mtxorb_cell_to_show(const struct mtxorb_caps *caps, u16 cell, unsigned int x, unsigned int y);
void mtxorb_view_init(struct mtxorb_view *view, const struct mtxorb_screen *screen);
void mtxorb_view_row(const struct mtxorb_view *view, unsigned int row, u16 *cells);
void mtxorb_view_spell(const struct mtxorb_view *view, u16 *cells);
size_t mtxorb_screen_read(const struct mtxorb_screen *screen, bool raw, u8 *buf);

#endif /* MTXORB_SCREEN_H */
