// SPDX-License-Identifier: GPL-2.0
/* Sets up a rig, and writes to it. rig_line.c carries the bytes to the model. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "rig.h"

static void remove_cmds(struct mtxorb_cmdset *cmds, unsigned int first, unsigned int last)
{
	for (; first <= last; first++)
		mtxorb_cmdset_remove(cmds, first);
}

/* The clones' commands are cut from the vendor's. */
static void init_cmds(struct mtxorb_cmdset *cmds, enum mtxorb_firmware firmware)
{
	if (firmware == FIRMWARE_LATER)
		mtxorb_cmdset_init(cmds, MTXORB_FAMILY_LATER);
	else
		mtxorb_cmdset_init(cmds, MTXORB_FAMILY_EARLY);

	if (firmware == FIRMWARE_BACKPACK) {
		remove_cmds(cmds, MTXORB_CMD_SCROLL_ON, MTXORB_CMD_SCROLL_OFF);
		mtxorb_cmdset_set_harmful(cmds, mtxorb_families[MTXORB_FAMILY_BACKPACK].harmful);
	}

	if (firmware == FIRMWARE_MINIMAL) {
		mtxorb_cmdset_remove(cmds, MTXORB_CMD_HOME);
		remove_cmds(cmds, MTXORB_CMD_WRAP_ON, MTXORB_NR_CMDS - 1);
	}
}

void mtxorb_rig_init_as(struct mtxorb_rig *rig, const struct mtxorb_caps *caps,
			enum mtxorb_firmware firmware)
{
	memset(rig, 0, sizeof(*rig));
	rig->glass.caps = *caps;
	rig->glass.firmware = firmware;
	rig->losses.backpack = firmware == FIRMWARE_BACKPACK;
	if (firmware == FIRMWARE_MINIMAL) {
		rig->glass.caps.glyphs = false;
		rig->glass.caps.ascii_only = true;
	}

	mtxorb_screen_init(&rig->screen, &rig->glass.caps, NULL);
	init_cmds(&rig->cmds, firmware);
	mtxorb_paint_init(&rig->painter, caps, &rig->cmds, NULL);
	mtxorb_rig_restart(rig);
}

void mtxorb_rig_init(struct mtxorb_rig *rig, const struct mtxorb_caps *caps)
{
	mtxorb_rig_init_as(rig, caps, FIRMWARE_EARLY);
}

/* @size is 0 for 122x32 pixels, 1 for 192x64 and 2 for 240x64. */
void mtxorb_rig_init_graphic(struct mtxorb_rig *rig, unsigned int size, bool large_buffer)
{
	static const u8 widths[RIG_GRAPHIC_SIZES] = { 122, 192, 240 };
	static const u8 heights[RIG_GRAPHIC_SIZES] = { 32, 64, 64 };
	const struct mtxorb_caps caps = {
		.columns = widths[size] / 6, .rows = heights[size] / 8,
		.glyphs = true, .endless_slots = true, .no_rom = true,
	};

	mtxorb_rig_init(rig, &caps);
	mtxorb_cmdset_init(&rig->cmds, MTXORB_FAMILY_GRAPHIC);
	if (large_buffer)
		rig->cmds.max_piece = 198;
	else
		rig->cmds.max_piece = 78;
	mtxorb_screen_init(&rig->screen, &caps, &rig->pictures[RIG_WRITERS]);
	mtxorb_paint_init(&rig->painter, &caps, &rig->cmds, &rig->graphic);
	rig->canvas.width = widths[size];
	rig->canvas.height = 8 * caps.rows;
}

/* For a new graphic rig. It is as if the font had been proved, but for the sign @. */
void mtxorb_rig_use_stored_font(struct mtxorb_rig *rig, bool clears_spacing)
{
	struct mtxorb_stored_font *font = &rig->font;
	u8 code;

	rig->canvas.has_font = true;
	rig->canvas.clears_spacing = clears_spacing;

	for (code = MTXORB_STORED_FIRST; code <= MTXORB_STORED_LAST; code++)
		if (code != CANVAS_UNPROVED_CODE)
			mtxorb_canvas_letter(code, font->shapes[code - MTXORB_STORED_FIRST]);
	if (clears_spacing)
		memset(font->clears, 0xfc, 8);
	else
		memset(font->clears, 0xf8, 7);
	font->gap = 1;
	font->columns = rig->screen.caps.columns;
	rig->screen.caps.stored_font = font;
}

/* Puts a bitmap where the writer's text would go. */
void mtxorb_rig_draw(struct mtxorb_rig *rig, struct mtxorb_area area, const u8 *pixels)
{
	struct mtxorb_screen *target = rig->parsers[rig->writer].page;

	if (!target)
		target = &rig->screen;
	mtxorb_screen_put_bitmap(target, &area, pixels);
	if (!target->above)
		rig->effects.visible = true;
}

static int open_page(struct mtxorb_rig *rig, struct mtxorb_parser *parser)
{
	struct mtxorb_picture *picture = NULL;

	if (rig->screen.picture)
		picture = &rig->pictures[rig->writer];
	return mtxorb_page_open(&rig->screen, parser, &rig->pages[rig->writer], picture);
}

/* As the character device does it. Returns 0 or an error. */
int mtxorb_rig_write(struct mtxorb_rig *rig, const void *bytes, size_t len)
{
	struct mtxorb_parser *parser = &rig->parsers[rig->writer];
	int ret;

	while (len) {
		ret = mtxorb_escape_feed(parser, &rig->screen, bytes, len, &rig->effects);
		bytes += ret;
		len -= ret;

		if (rig->effects.page == MTXORB_PAGE_CLOSE)
			mtxorb_page_close(&rig->screen, parser);
		if (rig->effects.page == MTXORB_PAGE_OPEN) {
			ret = open_page(rig, parser);
			if (ret)
				return ret;
		}
	}
	return 0;
}

/* The writer closes its file, and opens another. */
void mtxorb_rig_close(struct mtxorb_rig *rig)
{
	struct mtxorb_parser *parser = &rig->parsers[rig->writer];

	if (mtxorb_page_close(&rig->screen, parser))
		rig->effects.visible = true;
	memset(parser, 0, sizeof(*parser));
}
