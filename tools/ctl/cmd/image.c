// SPDX-License-Identifier: GPL-2.0
/* The command "image": shows a picture, or several in turn, on a graphic module. */
#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "cmd/cmd.h"
#include "picture/picture.h"
#include "ui/page.h"

#define MOST_MEGAPIXELS	64

struct image {
	/* With --at, the rest of the screen stays as it is. */
	bool has_place;
	unsigned long x;
	unsigned long y;
	/* 0 without --for */
	long long duration_ms;
	const char *name;
	FILE *file;
	struct page page;
	struct picture picture;
};

static void parse_place(struct image *image, const char *value)
{
	char *end;

	image->x = strtoul(value, &end, 10);
	if (isdigit((unsigned char)*value) && *end == ',' && isdigit((unsigned char)end[1])) {
		image->y = strtoul(end + 1, &end, 10);
		image->has_place = !*end;
	}
	if (!image->has_place)
		die_usage("--at takes X,Y in pixels, such as 96,0, but got '%s'", value);
}

static void measure_room(struct image *image)
{
	unsigned int width = image->page.size.pixel_width;
	unsigned int height = image->page.size.rows * DRAWN_HEIGHT;
	const char *name = image->page.display.name;

	if (!width)
		die("%s shows only characters; a picture needs a graphic module", name);
	if (image->x >= width || image->y >= height)
		die("%s has %ux%u pixels; give --at a place from 0,0 to %u,%u", name, width, height,
		    width - 1, height - 1);
	image->picture.room_width = width - image->x;
	image->picture.room_height = height - image->y;
	image->picture.most_megapixels = MOST_MEGAPIXELS;
}

static void open_input(struct image *image, const char *path)
{
	if (path && strcmp(path, "-")) {
		image->name = path;
		image->file = fopen(path, "re");
		if (!image->file)
			die("cannot open %s: %s; name a PNG or a PBM", path, strerror(errno));
		return;
	}
	if (isatty(STDIN_FILENO))
		die_usage("image needs a file, or a picture on standard input");
	image->name = "standard input";
	image->file = stdin;
}

static void read_picture(struct image *image)
{
	struct picture *picture = &image->picture;

	if (picture_read(picture, image->file))
		return;
	if (picture->needs_converting)
		die("cannot show %s: %s; convert it, as in 'convert FILE -resize %ux%u small.png'",
		    image->name, picture->fault, picture->room_width, picture->room_height);
	die("cannot show %s: %s; give a whole PNG or PBM", image->name, picture->fault);
}

/* Returns once the module has it, so that the next picture does not overtake it. */
static void show_picture(struct image *image)
{
	struct picture *picture = &image->picture;
	struct area whole = { .width = picture->room_width, .height = picture->room_height };
	struct bitmap screen;

	if (image->has_place) {
		picture->bitmap.area.x = image->x;
		picture->bitmap.area.y = image->y;
		page_put_bitmap(&image->page, &picture->bitmap);
	} else {
		bitmap_init(&screen, whole);
		bitmap_paste_centered(&screen, &picture->bitmap);
		page_put_bitmap(&image->page, &screen);
	}
	page_sync(&image->page);
}

/* The page goes when its file is closed. */
static void end(int number)
{
	(void)number;
	_exit(EXIT_SUCCESS);
}

/* By a signal, since we may then be waiting for the middle of a picture. */
static void end_after(long long duration_ms)
{
	const struct itimerval timer = {
		.it_value = { .tv_sec = duration_ms / 1000, .tv_usec = duration_ms % 1000 * 1000 },
	};

	signal(SIGALRM, end);
	setitimer(ITIMER_REAL, &timer, NULL);
}

int cmd_image(int argc, char **argv)
{
	char *place = NULL, *duration = NULL;
	const struct text_option options[] = {
		{ "--at", .value = &place }, { "--for", .value = &duration }, { }
	};
	static struct image image;
	struct key key;

	argc = take_options(argc, argv, options);
	image.duration_ms = option_ms("--for", duration);
	if (place)
		parse_place(&image, place);
	if (argc < 2 || argc > 3)
		die_usage("image takes a display, and one file at most");

	page_init(&image.page, argv[1]);
	if (image.duration_ms)
		page_open(&image.page, PAGE_ALERT);
	else
		page_open(&image.page, PAGE_SHARED);
	measure_room(&image);
	open_input(&image, argv[2]);

	read_picture(&image);
	show_picture(&image);
	if (image.duration_ms)
		end_after(image.duration_ms);
	while (picture_follows(image.file)) {
		read_picture(&image);
		show_picture(&image);
	}
	if (!feof(image.file))
		warnx("the rest of %s is no picture, and is left out; check what wrote it",
		      image.name);

	if (image.duration_ms)
		page_wait(&image.page, NEVER, NULL, 0, &key);
	return EXIT_SUCCESS;
}
