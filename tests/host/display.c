// SPDX-License-Identifier: GPL-2.0
/* One LCD's text layer behind a few functions, for Python's ctypes. */

#include "paint/paint.h"
#include "protocol/model.h"
#include "text/parser.h"

static struct mtxorb_screen screen, page;
static struct mtxorb_picture picture, page_picture;
static struct mtxorb_graphic_state graphic_state;
static struct mtxorb_parser parser;
static struct mtxorb_cmdset cmds;
static struct mtxorb_painter painter;

static void init(int columns, int rows, bool graphic)
{
	struct mtxorb_caps caps = {
		.columns = columns, .rows = rows, .endless_slots = graphic, .no_rom = graphic,
		.glyphs = true, .autoscroll = true, .likely_a00 = true,
	};

	memset(&parser, 0, sizeof(parser));
	mtxorb_screen_init(&screen, &caps, graphic ? &picture : NULL);
	memset(&graphic_state, 0, sizeof(graphic_state));
	mtxorb_cmdset_init(&cmds, graphic ? MTXORB_FAMILY_GRAPHIC : MTXORB_FAMILY_EARLY);
	mtxorb_paint_init(&painter, &caps, &cmds, graphic ? &graphic_state : NULL);
}

void mtxorb_display_init(int columns, int rows)
{
	init(columns, rows, false);
}

void mtxorb_display_init_graphic(int columns, int rows, int max_piece)
{
	init(columns, rows, true);
	cmds.max_piece = max_piece;
}

void mtxorb_display_scroll_like(const char *model)
{
	screen.hardware_scroll = mtxorb_model_scrolls_reliably(mtxorb_model_by_name(model));
}

void mtxorb_display_set_raw(void)
{
	screen.raw = true;
}

int mtxorb_display_write(const u8 *buf, size_t len)
{
	struct mtxorb_effects effects = {};
	int ret;

	for (; len; buf += ret, len -= ret) {
		ret = mtxorb_escape_feed(&parser, &screen, buf, len, &effects);
		if (effects.page == MTXORB_PAGE_OPEN)
			mtxorb_page_open(&screen, &parser, &page,
					 screen.picture ? &page_picture : NULL);
		else if (effects.page == MTXORB_PAGE_CLOSE)
			mtxorb_page_close(&screen, &parser);
	}
	return 0;
}

int mtxorb_display_paint(u8 *buf, size_t room)
{
	size_t len = 0, piece;

	mtxorb_paint_begin(&painter, &screen);
	do {
		piece = mtxorb_paint_next(&painter, buf + len, room - len);
		len += piece;
	} while (piece && room - len >= MTXORB_MAX_PIECE);
	return len;
}

int mtxorb_display_read(u8 *buf)
{
	return mtxorb_screen_read(&screen, screen.raw, buf);
}
