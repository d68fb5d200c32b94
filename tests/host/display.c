// SPDX-License-Identifier: GPL-2.0
/* One LCD's text layer behind three functions, for Python's ctypes. */

#include "text/text.h"

static struct mtxorb_screen screen, page;
static struct mtxorb_parser parser;
static struct mtxorb_cmdset cmds;
static struct mtxorb_painter painter;

void mtxorb_display_init(int columns, int rows)
{
	struct mtxorb_panel panel = {
		.columns = columns, .rows = rows,
		.glyphs = true, .autoscroll = true, .early_lcd = true,
	};

	memset(&parser, 0, sizeof(parser));
	mtxorb_screen_init(&screen, &panel);
	mtxorb_cmdset_init(&cmds, MTXORB_FAMILY_EARLY);
	mtxorb_paint_init(&painter, &panel, &cmds);
}

int mtxorb_display_write(const u8 *buf, size_t len)
{
	struct mtxorb_effects effects = {};
	int ret;

	for (; len; buf += ret, len -= ret) {
		ret = mtxorb_escape_feed(&parser, &screen, buf, len, &effects);
		if (ret < 0)
			return ret;
		if (effects.page == MTXORB_PAGE_OPEN)
			mtxorb_page_open(&screen, &parser, &page);
		else if (effects.page == MTXORB_PAGE_CLOSE)
			mtxorb_page_close(&screen, &parser);
	}
	return 0;
}

int mtxorb_display_paint(u8 *buf, size_t room)
{
	mtxorb_paint_begin(&painter, &screen);
	return mtxorb_paint_next(&painter, buf, room);
}
