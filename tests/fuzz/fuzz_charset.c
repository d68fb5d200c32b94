// SPDX-License-Identifier: GPL-2.0
/*
 * UTF-8 is decoded as the C library decodes it, but for DF. Every character gets
 * a code that reads back as the same code, and a start-up screen looks as the
 * same text does when it is written to the display.
 */

#include <locale.h>
#include <wchar.h>

#include "fuzz.h"
#include "font/charset.h"
#include "paint/paint.h"
#include "text/parser.h"

#define LAST_CHARACTER	0x10ffff
#define REPLACEMENT	0xfffd
#define A00_DEGREE	0xdf

static void check_cell(const struct mtxorb_caps *caps, u32 ch)
{
	u8 ascii = mtxorb_charset_ascii(ch), bytes[MTXORB_UTF8_MAX], rows[MTXORB_GLYPH_ROWS];
	u16 cell = mtxorb_charset_cell(ch);
	u8 code = mtxorb_charset_code(caps, cell);
	u16 back = mtxorb_charset_unicode(caps, code);
	size_t len = mtxorb_utf8_encode(back, bytes), i;
	struct mtxorb_caps read_as = *caps;
	u32 decoded;

	/* read() gives a code the meaning that it has in the font that is guessed. */
	if (caps->font == MTXORB_FONT_AUTO && caps->likely_a00)
		read_as.font = MTXORB_FONT_A00;

	assert(ascii >= ' ' && ascii < '~' && ascii != '\\');
	assert(mtxorb_utf8_decode(bytes, len, &decoded) == len && decoded == back);
	assert(is_harmless(code) && (ch < 0x80 || code >= MTXORB_GLYPHS));
	if (back == REPLACEMENT)
		assert(ch < 0x80);
	else
		assert(mtxorb_charset_code(&read_as, mtxorb_charset_cell(back)) == code);

	if (!mtxorb_charset_wants_slot(caps, cell))
		return;
	assert(mtxorb_bitmap_draw(mtxorb_charset_char(cell), rows));
	for (i = 0; i < MTXORB_GLYPH_ROWS; i++)
		assert(rows[i] < BIT(MTXORB_GLYPH_COLUMNS));
}

static void check_character(const struct mtxorb_caps *caps, const u8 *text, size_t len)
{
	mbstate_t state = {};
	ssize_t expected;
	wchar_t wide;
	int size;
	u32 ch;

	expected = mbrtowc(&wide, (const char *)text, len, &state);
	/* The C library gives 0 as the length of a zero byte. */
	if (!expected)
		expected = 1;
	size = mtxorb_utf8_decode(text, len, &ch);
	if (*text == A00_DEGREE) {
		assert(size == -EILSEQ);
		return;
	}
	if (expected < 0 || wide > LAST_CHARACTER) {
		/* The C library calls some starts unfinished that cannot end well. */
		assert(size == -EILSEQ || (!size && expected == -2));
		return;
	}

	assert(size == expected && ch == wide);
	check_cell(caps, ch);
	while (--size)
		assert(!mtxorb_utf8_decode(text, size, &ch));
}

static void check_startup(struct mtxorb_caps caps, const u8 *text, size_t len)
{
	u8 *cells = malloc(caps.columns * caps.rows);
	int err = mtxorb_text_to_cells(&caps, text, len, cells);
	struct mtxorb_effects effects = {};
	struct mtxorb_parser parser = {};
	struct mtxorb_screen screen;
	/* On the display a lone CR starts the row again, and so does a newline too many. */
	bool comparable = !memchr(text, '\r', len);
	size_t i;

	assert(!err || err == -E2BIG || err == -ERANGE || err == -EINVAL);

	mtxorb_screen_init(&screen, &caps, NULL);
	for (i = 0; !err && i < len; i++) {
		unsigned int y = screen.y, x = screen.x;

		mtxorb_escape_feed(&parser, &screen, text + i, 1, &effects);
		if (y == caps.rows - 1 && !screen.y && !screen.x && (x || y))
			comparable = false;
	}

	for (i = 0; !err && i < caps.columns * caps.rows; i++) {
		u16 written = screen.cells[i / caps.columns][i % caps.columns];

		assert(is_harmless(cells[i]));
		assert(!comparable || cells[i] == mtxorb_charset_code(&caps, written) ||
		       (cells[i] && cells[i] == mtxorb_charset_spelling(written)));
	}
	free(cells);
}

int mtxorb_fuzz(const u8 *data, size_t len)
{
	static const char *locale;
	struct mtxorb_caps caps;
	size_t i;

	if (!locale)
		locale = setlocale(LC_CTYPE, "C.UTF-8");
	assert(locale);
	if (len < CAPS_BYTES)
		return 0;

	caps = caps_from(data);
	for (i = CAPS_BYTES; i < len; i++)
		check_character(&caps, data + i, len - i);
	check_startup(caps, data + CAPS_BYTES, len - CAPS_BYTES);
	return 0;
}
