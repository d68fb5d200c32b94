/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Bars, graphs and pictures for a graphic module. Each is cut into cells that carry their own
 * pixels, so that it is laid out, scrolled and compared as any text is.
 */
#ifndef MTXORBCTL_DRAWING_H
#define MTXORBCTL_DRAWING_H

#include "lib/text.h"
#include "picture/picture.h"
#include "ui/size.h"

/* The pixels across a graph for each of its values */
#define GRAPH_STEP	2
/* A graph's values go from 0 to this. */
#define GRAPH_FULL	1000

/* Each of these three makes the @bitmap anew, with the size of so many cells. */
void draw_bar(struct bitmap *bitmap, unsigned int columns, unsigned int percent);
void draw_graph(struct bitmap *bitmap, struct size size, const unsigned int *values, size_t count);
void draw_scroll_bar(struct bitmap *bitmap, unsigned int rows, size_t first, size_t count);

size_t graph_capacity(unsigned int columns);
struct text_cell cell_of_bitmap(const struct bitmap *bitmap, unsigned int column, unsigned int row);

/* picture_text.c */
const char *text_add_picture(struct text *text, const char *bytes, size_t length, struct size size);

#endif /* MTXORBCTL_DRAWING_H */
