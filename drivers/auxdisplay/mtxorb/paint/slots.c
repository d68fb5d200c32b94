// SPDX-License-Identifier: GPL-2.0
/*
 * Gives a glyph slot to each character and tile that the display's ROM lacks.
 *
 * text/view.c has decided which characters are drawn, and which slots the user's
 * own glyphs leave spare. This only decides who gets which of those. To load a
 * glyph takes eleven bytes, so a glyph stays in the slot that has it already.
 */

#include <linux/string.h>

#include "character.h"

#define NO_SLOT		MTXORB_GLYPHS

/* Horizontal bars in both directions can need nine tiles. The ninth shows as this. */
#define STAND_IN	'|'

/* The different cells of a frame that need a glyph, with the pixels and the slot of each */
struct needs {
	unsigned int count;
	u16 cells[MTXORB_GLYPHS];
	u8 pixels[MTXORB_GLYPHS][MTXORB_GLYPH_ROWS];
	u8 slots[MTXORB_GLYPHS];
};

static void collect_needs(struct needs *needs, const struct mtxorb_frame *wanted)
{
	unsigned int at;

	needs->count = 0;
	for (at = 0; at < mtxorb_frame_size(wanted) && needs->count < MTXORB_GLYPHS; at++) {
		u16 cell = wanted->cells[at];

		if (mtxorb_cell_is_code(cell))
			continue;
		if (mtxorb_find_cell(needs->cells, needs->count, cell) < needs->count)
			continue;

		needs->cells[needs->count] = cell;
		mtxorb_shape_draw(cell, needs->pixels[needs->count]);
		needs->count++;
	}
}

/* Returns the first of @slots that holds @pixels in @frame, or NO_SLOT. */
static unsigned int slot_holding(const struct mtxorb_frame *frame, u8 slots, const u8 *pixels)
{
	unsigned int slot;

	for (slot = 0; slot < MTXORB_GLYPHS; slot++)
		if (slots & BIT(slot) && mtxorb_frame_has_glyph(frame, slot, pixels))
			return slot;
	return NO_SLOT;
}

/*
 * Returns one of @slots, which must not be empty. Slots are given in turn, so that a
 * glyph that comes back soon is still loaded. The turn runs downwards because users
 * count their own glyphs upwards.
 */
static unsigned int next_slot(u8 *last_slot, u8 slots)
{
	do {
		*last_slot = (*last_slot + MTXORB_GLYPHS - 1) % MTXORB_GLYPHS;
	} while (!(slots & BIT(*last_slot)));
	return *last_slot;
}

static void put_slots_in_cells(struct mtxorb_frame *wanted, const struct needs *needs)
{
	unsigned int at, i;

	for (at = 0; at < mtxorb_frame_size(wanted); at++) {
		if (mtxorb_cell_is_code(wanted->cells[at]))
			continue;

		i = mtxorb_find_cell(needs->cells, needs->count, wanted->cells[at]);
		if (i < needs->count)
			wanted->cells[at] = needs->slots[i];
		else
			wanted->cells[at] = STAND_IN;
	}
}

/*
 * Replaces each cell of @wanted that is no ROM code by one of the @spare slots, and
 * fills in the glyphs of those. The view has left enough of them for up to eight.
 */
void mtxorb_slots_assign(struct mtxorb_frame *wanted, const struct mtxorb_frame *shown, u8 spare,
			 u8 *last_slot)
{
	struct needs needs;
	u8 unused = spare;
	unsigned int i;

	collect_needs(&needs, wanted);

	/* Those that are loaded go first, or a new glyph might take the slot of one. */
	for (i = 0; i < needs.count; i++) {
		needs.slots[i] = slot_holding(shown, spare, needs.pixels[i]);
		if (needs.slots[i] != NO_SLOT)
			unused &= ~BIT(needs.slots[i]);
	}

	for (i = 0; i < needs.count; i++) {
		unsigned int slot = needs.slots[i];

		/* Glyphs that look the same share a slot, or they might swap theirs. */
		if (slot == NO_SLOT)
			slot = slot_holding(wanted, spare, needs.pixels[i]);
		if (slot == NO_SLOT)
			slot = next_slot(last_slot, unused);

		needs.slots[i] = slot;
		unused &= ~BIT(slot);
		memcpy(wanted->glyphs[slot], needs.pixels[i], MTXORB_GLYPH_ROWS);
		wanted->loaded |= BIT(slot);
	}

	put_slots_in_cells(wanted, &needs);
}
