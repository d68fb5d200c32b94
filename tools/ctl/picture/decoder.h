/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the files of this folder share. A decoder hands each pixel to shrink.c as it reads it, so
 * the memory that a picture needs does not grow with its size.
 */
#ifndef MTXORBCTL_DECODER_H
#define MTXORBCTL_DECODER_H

#include "picture/picture.h"

/* The most of a colour, of opacity, or of ink */
#define FULL		255
/* A grey so near to white or black is taken for it. */
#define NEARLY		(FULL / 25)
#define CUT_SHORT	"it ends too soon"

/* In the order of a PNG */
struct color {
	uint8_t red;
	uint8_t green;
	uint8_t blue;
	uint8_t opacity;
};

/* What the file's pixels that become one of ours add up to */
struct sum {
	uint64_t ink;
	uint64_t opacity;
	uint32_t count;
};

/* Starts out zeroed, but for the picture. */
struct shrinker {
	struct picture *picture;
	/* As the file has them */
	unsigned int width;
	unsigned int height;
	/* For each of the file's columns, the one of ours that it falls in */
	uint8_t *columns;
	struct sum *sums;
	unsigned int most_ink;
	bool has_clear_pixels;
};

/* shrink.c. The first two return false after a fault. */
bool shrinker_fail(struct shrinker *shrinker, const char *format, ...);
bool shrinker_start(struct shrinker *shrinker, unsigned long width, unsigned long height);
void shrinker_add(struct shrinker *shrinker, const struct color *colors, unsigned int y,
		  unsigned int first_x, unsigned int step_x);
void shrinker_finish(struct shrinker *shrinker);
void shrinker_free(struct shrinker *shrinker);

/* dither.c */
void dither(struct bitmap *bitmap, const uint8_t *inks, unsigned int faintest_line);

/* png.c and pbm.c. Each goes on after the first two bytes of its format. */
bool decode_png(struct shrinker *shrinker, FILE *file);
bool decode_pbm(struct shrinker *shrinker, FILE *file, char kind);
int pbm_skip_blanks(FILE *file);

#endif /* MTXORBCTL_DECODER_H */
