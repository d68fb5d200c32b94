/* SPDX-License-Identifier: GPL-2.0 */
/* The size of a display, or of a part of one. */
#ifndef MTXORBCTL_SIZE_H
#define MTXORBCTL_SIZE_H

#include "lib/text.h"

#define MAX_COLUMNS	40
#define MAX_ROWS	8

struct size {
	unsigned int columns;
	unsigned int rows;
	/* 0 on a character module. A few pixels may be left beyond the last column. */
	unsigned int pixel_width;
};

/* The columns, and one more if a graphic module has pixels left */
static inline unsigned int drawn_columns(struct size size)
{
	return size.columns + (size.pixel_width > size.columns * DRAWN_WIDTH);
}

#endif /* MTXORBCTL_SIZE_H */
