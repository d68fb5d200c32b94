/* SPDX-License-Identifier: GPL-2.0 */
/* A model of a graphic module, to try bitmaps on. */
#ifndef MTXORB_CANVAS_H
#define MTXORB_CANVAS_H

#include "../text/screen.h"

#define CANVAS_UNKNOWN		2
/* The stored font has it, but the driver has not seen it. */
#define CANVAS_UNPROVED_CODE	'@'

struct mtxorb_canvas {
	int width, height;
	bool pads_rows;		/* each row of a bitmap starts with a new byte */
	bool in_ink, no_scroll;	/* it has been told so */
	bool has_font;		/* it may be sent text */
	bool clears_spacing;	/* a character clears its whole cell, and not just 5 by 7 */
	bool font_chosen, text_clears, spaced;	/* it has been told so */
	bool changed;		/* a command has changed a pixel */
	u8 pixels[64][240];	/* 0, 1 or CANVAS_UNKNOWN */
};

void mtxorb_canvas_scramble(struct mtxorb_canvas *canvas);
void mtxorb_canvas_letter(u8 code, u8 *lines);
void mtxorb_canvas_cell(const struct mtxorb_canvas *canvas, int column, int row, u8 *rows);

/* These say what is wrong, or return NULL. */
const char *mtxorb_canvas_obey(struct mtxorb_canvas *canvas, const u8 *command, size_t len);
const char *mtxorb_canvas_harm(const u8 *stream, size_t len);
const char *mtxorb_canvas_differs(const struct mtxorb_canvas *canvas,
				  const struct mtxorb_screen *screen);

#endif /* MTXORB_CANVAS_H */
