/* SPDX-License-Identifier: GPL-2.0 */
/* Reads a PNG or a PBM, and makes it a bitmap that fits a given room. */
#ifndef MTXORBCTL_PICTURE_H
#define MTXORBCTL_PICTURE_H

#include <stdio.h>

#include "picture/bitmap.h"

#define PICTURE_LONGEST_SIDE	16384
#define PICTURE_FAULT_SIZE	160

struct picture {
	/* The caller sets these. The room is not empty, and no larger than a bitmap. */
	unsigned int room_width;
	unsigned int room_height;
	unsigned int most_megapixels;

	struct bitmap bitmap;
	/* Why it could not be read, and whether a conversion would help */
	char fault[PICTURE_FAULT_SIZE];
	bool needs_converting;
};

bool picture_is_one(const char *bytes, size_t length);
bool picture_read(struct picture *picture, FILE *file);
bool picture_follows(FILE *file);

#endif /* MTXORBCTL_PICTURE_H */
