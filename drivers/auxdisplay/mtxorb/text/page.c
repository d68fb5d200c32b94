// SPDX-License-Identifier: GPL-2.0
/*
 * Pages form a stack on the screen buffer, with the newest on top. Each covers
 * the whole display, so the top one is all that the painter and read() see.
 * The caller owns their memory.
 */

#include <linux/errno.h>

#include "parser.h"

/*
 * Gives a writer that has none a blank page on top of all others. @page and its @picture
 * are in use until mtxorb_page_close() returns it, unless this fails with -ENOSPC.
 */
int mtxorb_page_open(struct mtxorb_screen *screen, struct mtxorb_parser *parser,
		     struct mtxorb_screen *page, struct mtxorb_picture *picture)
{
	unsigned int count = 0;

	while (screen->above) {
		screen = screen->above;
		count++;
	}
	if (count == MTXORB_MAX_PAGES)
		return -ENOSPC;

	mtxorb_screen_init(page, &screen->caps, picture);
	screen->above = page;
	page->writer = parser;
	parser->page = page;
	return 0;
}

static void unlink_page(struct mtxorb_screen *screen, struct mtxorb_screen *page)
{
	while (screen->above != page)
		screen = screen->above;
	screen->above = page->above;
}

/* Puts @page over all other pages, or under them. */
void mtxorb_page_move(struct mtxorb_screen *screen, struct mtxorb_screen *page, bool to_front)
{
	struct mtxorb_screen *below = screen;

	unlink_page(screen, page);
	while (to_front && below->above)
		below = below->above;
	page->above = below->above;
	below->above = page;
}

/*
 * Takes a writer's page away, so that it goes on in the screen buffer. Returns the
 * page's memory for the caller to free, or NULL if the writer had no page.
 */
struct mtxorb_screen *mtxorb_page_close(struct mtxorb_screen *screen, struct mtxorb_parser *parser)
{
	struct mtxorb_screen *page = parser->page;

	if (!page)
		return NULL;

	unlink_page(screen, page);
	parser->page = NULL;
	parser->takes_keys = false;
	return page;
}

/* Blanks the page that @parser has, and makes it the newest. */
void mtxorb_page_renew(struct mtxorb_screen *screen, struct mtxorb_parser *parser)
{
	unlink_page(screen, parser->page);
	/* This cannot fail, since the page has just made room for itself. */
	mtxorb_page_open(screen, parser, parser->page, parser->page->picture);
}

/* Returns the page that shows, or @screen itself. */
const struct mtxorb_screen *mtxorb_page_top(const struct mtxorb_screen *screen)
{
	while (screen->above)
		screen = screen->above;
	return screen;
}
