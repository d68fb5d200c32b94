// SPDX-License-Identifier: GPL-2.0
/* Obeys a graphic module's commands. It shares no opcode or length with the driver. */

#include <linux/minmax.h>
#include <linux/string.h>

#include "canvas.h"

void mtxorb_canvas_scramble(struct mtxorb_canvas *canvas)
{
	memset(canvas->pixels, CANVAS_UNKNOWN, sizeof(canvas->pixels));
	canvas->in_ink = false;
	canvas->no_scroll = false;
	canvas->font_chosen = false;
	canvas->text_clears = false;
	canvas->spaced = false;
}

/* The stored font is like the driver's, but has 7 lines, and one other pixel in each letter. */
void mtxorb_canvas_letter(u8 code, u8 *lines)
{
	int y;

	mtxorb_bitmap_draw(code, lines);
	if (code != ' ')
		lines[code % 7] ^= 1 << code % 5;
	lines[7] = 0;
	for (y = 0; y < 8; y++)
		lines[y] <<= 3;
}

static const char *print(struct mtxorb_canvas *canvas, const u8 *args, size_t len)
{
	int left = 6 * (args[0] - 1), top = 8 * (args[1] - 1), x, y;
	u8 lines[8];
	size_t i;

	if (!canvas->has_font || !canvas->font_chosen || !canvas->text_clears || !canvas->spaced)
		return "text before the font is set up";
	if (left < 0 || top < 0 || left + 6 * (len - 2) > canvas->width || top >= canvas->height)
		return "text past the edge";

	for (i = 2; i < len; i++, left += 6) {
		if (args[i] < ' ' || args[i] > '}')
			return "text that is not in the font";

		mtxorb_canvas_letter(args[i], lines);
		for (y = 0; y < 7 + canvas->clears_spacing; y++)
			for (x = 0; x < 5 + canvas->clears_spacing; x++)
				canvas->pixels[top + y][left + x] = lines[y] >> (7 - x) & 1;
	}
	canvas->changed = true;
	return NULL;
}

static const char *draw_bitmap(struct mtxorb_canvas *canvas, const u8 *args, size_t len)
{
	int left = args[0], top = args[1], width = args[2], height = args[3], x, y;
	int stride = width;

	if (canvas->pads_rows)
		stride = (width + 7) / 8 * 8;

	if (!canvas->in_ink || !canvas->no_scroll)
		return "a bitmap before the modes are set";
	if (!width || !height || len != 4 + (stride * height + 7) / 8)
		return "a bitmap of the wrong length";
	if (left + width > canvas->width || top + height > canvas->height)
		return "a bitmap past the edge";
	if (top / 8 != (top + height - 1) / 8)
		return "a bitmap in two rows of text";

	for (y = 0; y < height; y++) {
		for (x = 0; x < width; x++) {
			int bit = y * stride + x;
			u8 pixel = args[4 + bit / 8] >> (7 - bit % 8) & 1;

			if (canvas->pixels[top + y][left + x] != pixel)
				canvas->changed = true;
			canvas->pixels[top + y][left + x] = pixel;
		}
	}
	return NULL;
}

const char *mtxorb_canvas_obey(struct mtxorb_canvas *canvas, const u8 *command, size_t len)
{
	if (memchr(command + 1, 0xfe, len - 1))
		return "a start byte among the arguments";
	if (len > 4 && !memcmp(command, "\xfe\x47", 2))
		return print(canvas, command + 2, len - 2);
	if (len > 6 && !memcmp(command, "\xfe\x64", 2))
		return draw_bitmap(canvas, command + 2, len - 2);

	if (len == 2 && !memcmp(command, "\xfe\x58", 2)) {
		memset(canvas->pixels, 0, sizeof(canvas->pixels));
		canvas->changed = true;
		return NULL;
	}

	if (len == 2 && !memcmp(command, "\xfe\x52", 2))
		canvas->no_scroll = true;
	else if (len == 3 && !memcmp(command, "\xfe\x63\x01", 3))
		canvas->in_ink = true;
	else if (len == 4 && !memcmp(command, "\xfe\x31\x01\x00", 4))
		canvas->font_chosen = true;
	else if (len == 3 && !memcmp(command, "\xfe\xac\x01", 3))
		canvas->text_clears = true;
	else if (len == 7 && !memcmp(command, "\xfe\x32\x00\x00\x01\x01", 6))
		canvas->spaced = command[6] == canvas->height;
	else
		return "a piece that is not one command for painting";
	return NULL;
}

/* By the manual: it stores, erases, dumps, replies, stalls, or changes what a pass leaves. */
static bool is_harmless_opcode(u8 byte)
{
	static const char harmful[] =
		"\x21\x24\x26\x29\x2a\x2b\x2e\x2f\x30\x33\x34\x35\x36\x37\x39\x3c\x3f\x42"
		"\x4f\x50\x55\x56\x57\x5a\x5c\x5d\x5e\x60\x82\x8d\x91\x93\x98\x99\x9b\x9c"
		"\x9d\xa0\xa4\xad\xaf\xb0\xb2\xb3\xb4\xb6\xb8\xbb\xbc\xc1\xc3\xc4\xc7\xca"
		"\xcb\xcc\xcd\xd0\xd5\xdb\xdc\xdd\xde\xfb\xfd\xff";

	return !memchr(harmful, byte, sizeof(harmful) - 1);
}

/* Loses each byte in turn. After a slip any FE can start a command, wherever it stands. */
const char *mtxorb_canvas_harm(const u8 *stream, size_t len)
{
	size_t i;

	for (i = 1; i < len; i++) {
		if (stream[i - 1] != 0xfe)
			continue;
		if (stream[i] == 0xfe || !is_harmless_opcode(stream[i]))
			return "a start byte among the arguments";
		if (i + 1 < len && !is_harmless_opcode(stream[i + 1]))
			return "a lost byte makes a harmful command";
	}
	if (len && stream[len - 1] == 0xfe)
		return "a start byte among the arguments";
	return NULL;
}

/* Gives a byte for each line of a cell, from its highest bit on, or 1 if a pixel is unknown. */
void mtxorb_canvas_cell(const struct mtxorb_canvas *canvas, int column, int row, u8 *rows)
{
	int x, y;

	for (y = 0; y < 8; y++) {
		const u8 *pixels = &canvas->pixels[8 * row + y][6 * column];

		rows[y] = 0;
		for (x = 0; x < 6; x++)
			rows[y] |= pixels[x] << (7 - x);
		if (memchr(pixels, CANVAS_UNKNOWN, 6))
			rows[y] = 1;
	}
}
