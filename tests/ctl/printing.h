/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Prints what a graphic module's driver would get, for drawn.py: a line of text, and then a line
 * for each bitmap, with its x, y, width and pixels. Each line begins with a bar.
 */
#ifndef MTXORB_TESTS_PRINTING_H
#define MTXORB_TESTS_PRINTING_H

#include "picture/bitmap.h"
#include "ui/size.h"

struct widget;

struct size graphic_size(unsigned int pixel_width, unsigned int rows);
void print_bitmap(void *unused, const struct bitmap *bitmap);
void print_as_drawn(const struct widget *widget, struct size size);
void print_text_as_drawn(const struct text *text, struct size size);

#endif /* MTXORB_TESTS_PRINTING_H */
