// SPDX-License-Identifier: GPL-2.0
/* One LCD's text layer behind three functions, for Python's ctypes. */

#include "text/text.h"

static struct mtxorb_screen screen;
static struct mtxorb_cmdset cmds;
static struct mtxorb_painter painter;

void mtxorb_display_init(int columns, int rows)
{
	struct mtxorb_panel panel = {
		.columns = columns, .rows = rows,
		.glyphs = true, .autoscroll = true, .early_lcd = true,
	};

	mtxorb_screen_init(&screen, &panel);
	mtxorb_cmdset_init(&cmds, MTXORB_FAMILY_EARLY);
	mtxorb_paint_init(&painter, &panel, &cmds);
}

int mtxorb_display_write(const u8 *buf, size_t len)
{
	struct mtxorb_effects effects = {};
	struct mtxorb_parser parser = {};

	return mtxorb_escape_feed(&parser, &screen, buf, len, &effects);
}

int mtxorb_display_paint(u8 *buf, size_t room)
{
	mtxorb_paint_begin(&painter, &screen);
	return mtxorb_paint_next(&painter, buf, room);
}
