// SPDX-License-Identifier: GPL-2.0
/* Chooses a slot for each glyph that a frame draws, so that few have to be loaded. */

#include <linux/string.h>

#include "bitmap.h"
#include "charset.h"
#include "shape.h"
#include "slots.h"

/* Returns the first of @slots that holds @rows already, or MTXORB_GLYPHS. */
static unsigned int slot_holding(const struct mtxorb_frame *frame, u8 slots, const u8 *rows)
{
	unsigned int slot;

	for (slot = 0; slot < MTXORB_GLYPHS; slot++)
		if (slots & BIT(slot) && mtxorb_frame_has_glyph(frame, slot, rows))
			break;
	return slot;
}

/*
 * Slots are given in turn, so that a glyph that comes back soon is still loaded.
 * The turn runs downwards because users count their own glyphs upwards.
 */
static unsigned int next_slot(u8 *last_slot, u8 slots)
{
	do {
		*last_slot = (*last_slot + MTXORB_GLYPHS - 1) % MTXORB_GLYPHS;
	} while (!(slots & BIT(*last_slot)));
	return *last_slot;
}

static unsigned int find_cell(const u16 *cells, unsigned int count, u16 cell)
{
	unsigned int i = 0;

	while (i < count && cells[i] != cell)
		i++;
	return i;
}

/*
 * Replaces each character and piece in @wanted by one of the @spare slots, and
 * fills in those glyphs. The view has left enough slots, with one exception:
 * horizontal bars in both directions have nine pieces.
 */
void mtxorb_slots_assign(struct mtxorb_frame *wanted, const struct mtxorb_frame *shown, u8 spare,
			 u8 *last_slot)
{
	u8 rows[MTXORB_GLYPHS][MTXORB_GLYPH_ROWS], slots[MTXORB_GLYPHS], unused = spare;
	unsigned int size = mtxorb_frame_size(wanted), count = 0, at, i;
	u16 drawn[MTXORB_GLYPHS];

	for (at = 0; at < size && count < MTXORB_GLYPHS; at++)
		if (!mtxorb_cell_is_code(wanted->cells[at]) &&
		    find_cell(drawn, count, wanted->cells[at]) == count)
			drawn[count++] = wanted->cells[at];

	for (i = 0; i < count; i++) {
		if (mtxorb_cell_is_figure(drawn[i]))
			mtxorb_shape_draw(drawn[i], rows[i]);
		else
			mtxorb_bitmap_draw(mtxorb_charset_char(drawn[i]), rows[i]);
		slots[i] = slot_holding(shown, spare, rows[i]);
		unused &= ~BIT(slots[i]);
	}

	for (i = 0; i < count; i++) {
		/* Glyphs that look the same share a slot, or they might swap theirs. */
		if (slots[i] == MTXORB_GLYPHS)
			slots[i] = slot_holding(wanted, spare, rows[i]);
		if (slots[i] == MTXORB_GLYPHS)
			slots[i] = next_slot(last_slot, unused);
		unused &= ~BIT(slots[i]);
		memcpy(wanted->glyphs[slots[i]], rows[i], MTXORB_GLYPH_ROWS);
		wanted->loaded |= BIT(slots[i]);
	}

	for (at = 0; at < size && count; at++) {
		if (mtxorb_cell_is_code(wanted->cells[at]))
			continue;
		i = find_cell(drawn, count, wanted->cells[at]);
		wanted->cells[at] = i < count ? slots[i] : '|';
	}
}
