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
	else
		return "a piece that is not one command for painting";
	return NULL;
}

/* Our own, and the x of those columns at which the manual gives an opcode no lasting effect */
static bool is_harmless_opcode(u8 byte)
{
	static const u8 safe_columns[] = {
		0, 1, 2, 3, 4, 5, 12, 13, 14, 17, 18, 19, 20, 24, 25, 27, 28, 29, 31, 32, 33,
		35, 36, 37, 38, 39
	};

	return memchr("\x01\x52\x58\x63\x64\xfe", byte, 6) ||
	       (byte % 6 == 0 && memchr(safe_columns, byte / 6, sizeof(safe_columns)));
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

/* Gives a cell as a glyph, with higher bits set if it is no such thing. */
void mtxorb_canvas_cell(const struct mtxorb_canvas *canvas, int column, int row, u8 *rows)
{
	int x, y;

	for (y = 0; y < 8; y++) {
		const u8 *pixels = &canvas->pixels[8 * row + y][6 * column];

		rows[y] = 0;
		if (pixels[5] || memchr(pixels, CANVAS_UNKNOWN, 5))
			rows[y] = 0x80;
		for (x = 0; x < 5; x++)
			rows[y] |= pixels[x] << (4 - x);
	}
}

/* Is the pixel at @x, @y in the bar? Here a cell is five pixels wide. */
static bool in_bar(struct mtxorb_figure bar, int height, int x, int y)
{
	int left = 5 * bar.column, length = bar.value;

	if (bar.kind == MTXORB_HBARS && bar.leftwards)
		return x >= left + 5 - length;
	if (bar.kind == MTXORB_HBARS)
		return x < left + length;
	return y >= height - length && (bar.kind == MTXORB_WIDE_VBARS || x == left + 1 ||
					x == left + 2);
}

static void expected_cell(const struct mtxorb_screen *screen, int column, int row, u8 *rows)
{
	u16 cell = screen->cells[row][(column + screen->shift) % 40];
	struct mtxorb_figure figure = mtxorb_figure_unpack(cell);
	u32 ch = cell;
	int i;

	memset(rows, 0, 8);
	if (!screen->on)
		return;
	if (mtxorb_cell_is_char(cell))
		ch = mtxorb_charset_char(cell);

	if (cell < 8) {
		memcpy(rows, screen->glyphs[cell], 8);
	} else if (!mtxorb_cell_is_figure(cell)) {
		if (mtxorb_cell_is_code(cell) && (cell < ' ' || cell > '}' || cell == '\\'))
			ch = mtxorb_rom_char(MTXORB_FONT_A00, cell);
		if (ch != ' ' && !mtxorb_bitmap_draw(ch, rows))
			mtxorb_bitmap_draw(mtxorb_charset_ascii(ch), rows);
	} else if (figure.kind == MTXORB_DIGITS) {
		/* The shapes themselves have a test of their own. */
		mtxorb_shape_draw(mtxorb_shape_cell(&screen->caps, cell, column, row), rows);
	} else {
		for (i = 0; i < 5 * 8; i++)
			if (in_bar(figure, 8 * screen->caps.rows, 5 * column + i % 5,
				   8 * row + i / 5))
				rows[i / 5] |= 0x10 >> i % 5;
	}
}

const char *mtxorb_canvas_differs(const struct mtxorb_canvas *canvas,
				  const struct mtxorb_screen *screen)
{
	unsigned int columns = screen->caps.columns, cursor_x, x, y, i;
	u8 shown[8], expected[8];

	while (screen->above)
		screen = screen->above;
	cursor_x = (min(screen->x, columns - 1) + 40 - screen->shift) % 40;

	for (y = 0; y < screen->caps.rows; y++) {
		for (x = 0; x < columns; x++) {
			bool cursor = screen->on && x == cursor_x && y == screen->y;

			expected_cell(screen, x, y, expected);
			if (cursor && screen->underline)
				expected[7] = 0x1f;
			for (i = 0; cursor && screen->block && i < 8; i++)
				expected[i] ^= 0x1f;

			mtxorb_canvas_cell(canvas, x, y, shown);
			if (memcmp(shown, expected, 8))
				return "a cell differs";
		}
	}

	for (y = 0; y < canvas->height; y++)
		for (x = 6 * columns; x < canvas->width; x++)
			if (canvas->pixels[y][x])
				return "a pixel beyond the last cell is not blank";
	if (!canvas->in_ink || !canvas->no_scroll)
		return "a mode is not set";
	return NULL;
}
