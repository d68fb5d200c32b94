// SPDX-License-Identifier: GPL-2.0
/* Scales a picture down to its room, by the mean of the pixels that become one. Dark is ink. */
#include <stdarg.h>
#include <sys/param.h>

#include "lib/lib.h"
#include "picture/decoder.h"

/* The shares of the colours in brightness, in 256ths, from ITU-R BT.601 */
#define RED_SHARE	77
#define GREEN_SHARE	150
#define BLUE_SHARE	29

/* A picture with no more ink than this anywhere would hardly show. */
#define PALE		(FULL / 10)
/* A line of one pixel with this much ink still shows whole, however far it is scaled down. */
#define FAINTEST_LINE	(FULL / 5)

bool shrinker_fail(struct shrinker *shrinker, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(shrinker->picture->fault, sizeof(shrinker->picture->fault), format, arguments);
	va_end(arguments);
	return false;
}

static unsigned int scale(unsigned int length, unsigned int to, unsigned int from)
{
	return MAX((length * to + from / 2) / from, 1);
}

static struct area fit(const struct picture *picture, unsigned int width, unsigned int height)
{
	struct area area = { .width = picture->room_width, .height = picture->room_height };

	if (width <= area.width && height <= area.height)
		return (struct area){ .width = width, .height = height };
	if (width * area.height > height * area.width)
		area.height = scale(height, area.width, width);
	else
		area.width = scale(width, area.height, height);
	return area;
}

bool shrinker_start(struct shrinker *shrinker, unsigned long width, unsigned long height)
{
	struct picture *picture = shrinker->picture;
	struct area area;

	if (!width || !height)
		return shrinker_fail(shrinker, "it has no pixels");
	if (width > PICTURE_LONGEST_SIDE || height > PICTURE_LONGEST_SIDE ||
	    width * height > picture->most_megapixels * 1000000UL) {
		picture->needs_converting = true;
		return shrinker_fail(shrinker,
				     "%lux%lu is over the limit of %u million pixels, or %d a side",
				     width, height, picture->most_megapixels, PICTURE_LONGEST_SIDE);
	}

	area = fit(picture, width, height);
	bitmap_init(&picture->bitmap, area);
	shrinker->width = width;
	shrinker->height = height;
	shrinker->sums = must(calloc(area.width * area.height, sizeof(*shrinker->sums)));
	shrinker->columns = must(malloc(width));
	for (unsigned int x = 0; x < width; x++)
		shrinker->columns[x] = x * area.width / width;
	return true;
}

static unsigned int ink_of(const struct color *color)
{
	unsigned int brightness = RED_SHARE * color->red + GREEN_SHARE * color->green +
				  BLUE_SHARE * color->blue;

	return (FULL - brightness / 256) * color->opacity / FULL;
}

/* Takes the file's line @y. An interlaced one comes in parts, each with every so many pixels. */
void shrinker_add(struct shrinker *shrinker, const struct color *colors, unsigned int y,
		  unsigned int first_x, unsigned int step_x)
{
	const struct area *area = &shrinker->picture->bitmap.area;
	struct sum *line = shrinker->sums + y * area->height / shrinker->height * area->width;
	unsigned int most_ink = shrinker->most_ink, least_opacity = FULL;

	for (unsigned int x = first_x; x < shrinker->width; x += step_x, colors++) {
		struct sum *sum = &line[shrinker->columns[x]];
		unsigned int ink = ink_of(colors);

		most_ink = MAX(most_ink, ink);
		least_opacity = MIN(least_opacity, colors->opacity);
		sum->ink += ink;
		sum->opacity += colors->opacity;
		sum->count++;
	}
	shrinker->most_ink = most_ink;
	if (!least_opacity)
		shrinker->has_clear_pixels = true;
}

/* On a blank ground, the darkest colour becomes full ink, so that an orange logo shows solid. */
static void strengthen(uint8_t *inks, unsigned int count, unsigned int most_ink)
{
	unsigned int least_ink = FULL;

	for (unsigned int i = 0; i < count; i++)
		least_ink = MIN(least_ink, inks[i]);
	if (least_ink > NEARLY || most_ink <= PALE)
		return;
	for (unsigned int i = 0; i < count; i++)
		if (inks[i] > NEARLY)
			inks[i] = inks[i] * FULL / most_ink;
}

void shrinker_finish(struct shrinker *shrinker)
{
	struct bitmap *bitmap = &shrinker->picture->bitmap;
	unsigned int count = bitmap->area.width * bitmap->area.height;
	/* A white logo on a clear ground, as is made for dark pages, shows as its shape. */
	bool is_shape = shrinker->has_clear_pixels && shrinker->most_ink <= PALE;
	uint8_t *inks = must(malloc(count));

	for (unsigned int i = 0; i < count; i++) {
		const struct sum *sum = &shrinker->sums[i];

		if (is_shape)
			inks[i] = sum->opacity / sum->count;
		else
			inks[i] = sum->ink / sum->count;
	}
	strengthen(inks, count, shrinker->most_ink);
	dither(bitmap, inks, scale(FAINTEST_LINE, bitmap->area.width, shrinker->width));
	free(inks);
}

void shrinker_free(struct shrinker *shrinker)
{
	free(shrinker->columns);
	free(shrinker->sums);
}
