// SPDX-License-Identifier: GPL-2.0
/*
 * Whatever is written: no cell could be a command, read() gives a whole screen,
 * a covered write changes nothing that shows, it does not matter how a
 * text is cut into writes, and a newline brings a writer back from any sequence.
 */

#include "fuzz.h"
#include "paint/paint.h"
#include "text/parser.h"

static const struct mtxorb_screen *top_of(const struct mtxorb_screen *screen)
{
	return screen->above ? top_of(screen->above) : screen;
}

/* Pages come from the heap, so that the sanitizer sees one that is leaked or used too long. */
static void feed(struct mtxorb_parser *parser, struct mtxorb_screen *screen, const void *bytes,
		 size_t len)
{
	struct mtxorb_screen before = *top_of(screen);
	struct mtxorb_effects effects = {};
	int ret = mtxorb_escape_feed(parser, screen, bytes, len, &effects);

	if (!effects.visible)
		assert(!memcmp(&before, top_of(screen), sizeof(before)));

	if (effects.page == MTXORB_PAGE_KEEP) {
		assert(ret == len);
		return;
	}
	if (effects.page == MTXORB_PAGE_OPEN)
		assert(!parser->page &&
		       !mtxorb_page_open(screen, parser, malloc(sizeof(*screen)), NULL));
	else
		free(mtxorb_page_close(screen, parser));
	feed(parser, screen, bytes + ret, len - ret);
}

static void check_cells(const struct mtxorb_screen *screen)
{
	unsigned int x, y;

	for (y = 0; y < screen->caps.rows; y++) {
		for (x = 0; x < MTXORB_MAX_COLUMNS; x++) {
			u16 cell = screen->cells[y][x];

			if (mtxorb_cell_is_figure(cell))
				assert(screen->figures);
			else
				assert(is_harmless(mtxorb_charset_code(&screen->caps, cell)));
		}
	}
}

static void check_read(const struct mtxorb_screen *screen)
{
	u8 text[MTXORB_READ_SIZE(MTXORB_MAX_COLUMNS, MTXORB_MAX_ROWS)];
	size_t len = mtxorb_screen_read(screen, screen->raw, text), at = 0;
	unsigned int x, y;
	u32 ch;

	for (y = 0; y < screen->caps.rows; y++) {
		for (x = 0; x <= screen->caps.columns; x++) {
			int size = screen->raw ? 1 : mtxorb_utf8_decode(text + at, len - at, &ch);

			assert(size > 0 && at < len);
			assert((text[at] == '\n') == (x == screen->caps.columns));
			at += size;
		}
	}
	assert(at == len);
}

static void check_recovery(struct mtxorb_parser *parser, struct mtxorb_screen *screen)
{
	const struct mtxorb_screen *own = parser->page ? parser->page : screen;

	feed(parser, screen, "\n\fX", 3);
	assert(own->cells[0][0] == 'X' && own->x == 1 && !own->y && !own->shift);
	free(mtxorb_page_close(screen, parser));
}

/* Before each write, one byte gives its length, its writer, and now and then a new mode. */
static void try_two_writers(const struct mtxorb_screen *start, const u8 *data, size_t len)
{
	struct mtxorb_parser parsers[2] = {};
	struct mtxorb_screen screen = *start;

	while (len--) {
		u8 choice = *data++;
		size_t size = min_t(size_t, len, choice % 32);

		if (choice >= 0xf0)
			screen.raw = !screen.raw;
		feed(&parsers[choice / 32 % 2], &screen, data, size);
		data += size;
		len -= size;
	}
	check_cells(top_of(&screen));
	check_read(&screen);
	check_recovery(&parsers[0], &screen);
	check_recovery(&parsers[1], &screen);
	assert(!screen.above);
}

static void try_cutting(const struct mtxorb_screen *start, const u8 *data, size_t len)
{
	struct mtxorb_screen whole = *start, cut = *start;
	struct mtxorb_parser one = {}, many = {};
	bool comparable = true;
	size_t i;

	feed(&one, &whole, data, len);
	check_cells(top_of(&whole));
	check_read(&whole);

	for (i = 0; i < len; i++) {
		const struct mtxorb_screen *top;

		feed(&many, &cut, data + i, 1);
		top = top_of(&cut);
		/* Showing the start of a character may remove a figure, or scroll, for good. */
		if (many.utf8.len && (top->figures || (top->wrap && top->scroll)))
			comparable = false;
	}

	/* This settles what an unfinished character is. */
	feed(&one, &whole, " ", 1);
	feed(&many, &cut, " ", 1);
	if (one.page && many.page)
		many.page->writer = one.page->writer;
	assert(!comparable || !memcmp(top_of(&whole), top_of(&cut), sizeof(whole)));
	free(mtxorb_page_close(&whole, &one));
	free(mtxorb_page_close(&cut, &many));
	assert(!comparable || !memcmp(&whole, &cut, sizeof(whole)));
}

int mtxorb_fuzz(const u8 *data, size_t len)
{
	struct mtxorb_screen screen;
	struct mtxorb_caps caps;

	if (len < CAPS_BYTES)
		return 0;

	caps = caps_from(data);
	mtxorb_screen_init(&screen, &caps, NULL);
	screen.raw = data[1] & BIT(7);
	try_two_writers(&screen, data + CAPS_BYTES, len - CAPS_BYTES);
	try_cutting(&screen, data + CAPS_BYTES, len - CAPS_BYTES);
	return 0;
}
