// SPDX-License-Identifier: GPL-2.0
/* Turns a patch into its command. search.c chooses the patches, and has their rules. */

#include <linux/minmax.h>
#include <linux/string.h>

#include "graphic.h"

/* How many of the pixels from @x on, counted from its left edge, fill one byte of @patch. */
static unsigned int pixels_in_byte(const struct mtxorb_patch *patch, unsigned int x)
{
	return min_t(unsigned int, patch->width - x, MTXORB_PIXELS_A_BYTE);
}

/* Copies just the pixels that @patch covers. */
void mtxorb_patch_copy(const struct mtxorb_patch *patch, struct mtxorb_pixel_row *to,
		       const struct mtxorb_pixel_row *from)
{
	unsigned int line, x;

	for (line = patch->top; line < patch->top + patch->height; line++) {
		for (x = 0; x < patch->width; x += MTXORB_PIXELS_A_BYTE) {
			unsigned int count = pixels_in_byte(patch, x);
			u8 pixels = mtxorb_pixels_get(from->lines[line], patch->x + x, count);

			mtxorb_pixels_put(to->lines[line], patch->x + x, count, pixels);
		}
	}
}

enum mtxorb_cmd_id mtxorb_patch_cmd(const struct mtxorb_patch *patch)
{
	if (patch->is_text)
		return MTXORB_CMD_PRINT;
	return MTXORB_CMD_BITMAP;
}

static unsigned int text_args(const struct mtxorb_patch *patch, const u8 *codes, unsigned int y,
			      u8 *args)
{
	unsigned int column = patch->x / MTXORB_CELL_WIDTH;
	unsigned int count = patch->width / MTXORB_CELL_WIDTH;
	unsigned int len = 0;

	args[len++] = column + 1;
	args[len++] = y + 1;
	memcpy(args + len, codes + column, count);
	return len + count;
}

static unsigned int bitmap_args(const struct mtxorb_patch *patch,
				const struct mtxorb_pixel_row *row, unsigned int y, u8 *args)
{
	unsigned int len = 0;
	unsigned int line, x;

	args[len++] = patch->x;
	args[len++] = y * MTXORB_CELL_HEIGHT + patch->top;
	args[len++] = patch->width;
	args[len++] = patch->height;

	for (line = patch->top; line < patch->top + patch->height; line++)
		for (x = 0; x < patch->width; x += MTXORB_PIXELS_A_BYTE)
			args[len++] = mtxorb_pixels_get(row->lines[line], patch->x + x,
							pixels_in_byte(patch, x));
	return len;
}

/* Puts in @buf the command that draws @patch of @task in the row of text @y. Returns its length. */
size_t mtxorb_patch_encode(const struct mtxorb_cmdset *cmds, const struct mtxorb_patch *patch,
			   const struct mtxorb_row_task *task, unsigned int y, u8 *buf)
{
	u8 args[MTXORB_MAX_PIECE];
	unsigned int len;

	if (patch->is_text)
		len = text_args(patch, task->codes, y, args);
	else
		len = bitmap_args(patch, task->pixels, y, args);
	return mtxorb_cmd_encode(cmds, mtxorb_patch_cmd(patch), args, len, buf);
}
