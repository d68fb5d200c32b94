/* SPDX-License-Identifier: GPL-2.0 */
/* A model of a display, to try plans on. */
#ifndef MTXORB_GLASS_H
#define MTXORB_GLASS_H

#include "decoder.h"
#include "../text/screen.h"

#define GLASS_UNKNOWN		(-1)

enum mtxorb_firmware {
	FIRMWARE_EARLY,
	FIRMWARE_LATER,
	FIRMWARE_BACKPACK,
	FIRMWARE_MINIMAL,
	NR_FIRMWARES
};

/* The firmware's known faults, and the other answer to each open question */
#define QUIRK_SCROLL_NEEDS_WRAP	BIT(0)
#define QUIRK_ROWS_1324		BIT(1)	/* the order in which text runs on */
#define QUIRK_CURSOR_PRINTS	BIT(2)	/* a blank, for each command that switches one */
#define QUIRK_CURSOR_NEEDS_TEXT	BIT(3)	/* before it is turned on */
#define QUIRK_ONE_CURSOR_SWITCH	BIT(4)	/* hiding one cursor hides both */
#define QUIRK_CLAMPS_SLOT	BIT(5)	/* a bad glyph slot is 7, and not its low bits */
#define QUIRK_FONT		GENMASK(7, 6)

/**
 * struct mtxorb_glass - a display; any int in it may be GLASS_UNKNOWN
 * @caps: its size and abilities
 * @firmware: which commands it has
 * @quirks: QUIRK_* flags
 * @decoder: the command that is arriving
 * @cells: the ROM code or glyph slot that each shows
 * @glyphs: what the slots hold
 * @x: the cursor's column
 * @y: its row
 * @placed: the manuals say where the cursor is, so a plan may count on it
 * @written: a character has come since the last clear
 * @wrap: line wrap is on
 * @underline: that cursor shows
 * @block: likewise
 * @autoscroll: writing the last cell scrolls
 * @fault: the first thing that no plan should do
 * @scrolls: how often it has
 * @uses: how often each opcode came
 */
struct mtxorb_glass {
	struct mtxorb_caps caps;
	enum mtxorb_firmware firmware;
	u8 quirks;
	struct mtxorb_decoder decoder;
	int cells[MTXORB_MAX_ROWS][MTXORB_MAX_COLUMNS];
	int glyphs[MTXORB_GLYPHS][MTXORB_GLYPH_ROWS];
	int x, y, underline, block, autoscroll;
	bool placed, written, wrap;
	const char *fault;
	unsigned int scrolls, uses[256];
};

static inline enum mtxorb_font glass_font(const struct mtxorb_glass *glass)
{
	return MTXORB_FONT_A00 + (glass->quirks >> 6 & 3) % 3;
}

/* The code of the full block. The European font has none, and shows a letter for FF. */
static inline int glass_block(const struct mtxorb_glass *glass)
{
	if (glass_font(glass) == MTXORB_FONT_VFD)
		return 0x14;
	return 0xff;
}

/* What somebody who watches a display would notice, but for a cursor that travels */
enum mtxorb_glass_change {
	GLASS_SAME,
	GLASS_UNAVOIDABLE_FLAW,	/* which a quirk brings about when a cursor is switched */
	GLASS_CHANGED,
};

/* glass.c */
void mtxorb_glass_scramble(struct mtxorb_glass *glass);
void mtxorb_glass_feed(struct mtxorb_glass *glass, u8 byte);
enum mtxorb_glass_change mtxorb_glass_compare(const struct mtxorb_glass *now,
					      const struct mtxorb_glass *before);

/* judge.c: says what is wrong, or returns NULL */
const char *mtxorb_glass_differs(const struct mtxorb_glass *glass,
				 const struct mtxorb_screen *screen);

#endif /* MTXORB_GLASS_H */
