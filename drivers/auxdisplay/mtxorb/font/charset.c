// SPDX-License-Identifier: GPL-2.0
/*
 * Between Unicode, cells and ROM codes. A character is shown in the first way that works:
 *
 *  1. by its code in the font that the user has named (rom.c);
 *  2. as a bitmap in a glyph slot (bitmap.c), if the view gives it a slot;
 *  3. as the nearest ASCII (fallback.c);
 *  4. by its code in the font that the display is likely to have;
 *  5. as a question mark.
 */

#include <linux/kernel.h>

#include "../protocol/command.h"
#include "charset.h"

#define DELETE			0x7f
#define REPLACEMENT		0xfffd

#define NEXT_LINE		0x0085
#define LINE_SEPARATOR		0x2028
#define PARAGRAPH_SEPARATOR	0x2029

/* The full-width forms of Japanese text, which are shown as the plain ones */
#define WIDE_ASCII_FIRST	0xff01
#define WIDE_ASCII_LAST		0xff5e
#define WIDE_YEN		0xffe5
#define YEN			0xa5

/*
 * A cell has 15 bits for a character. Those up to U+7DFF follow the ROM codes,
 * and then come the half-width forms. No font has any of the others.
 */
#define CELL_FIRST_CHAR		0x0100
#define CELL_HALF_WIDTH		0x7f00
#define HALF_WIDTH_FIRST	0xff00
#define HALF_WIDTH_LAST		0xffff

/* Characters that take no cell, in ascending order */
static const struct {
	u32 first, last;
} invisible[] = {
	{ 0x00ad, 0x00ad },	/* soft hyphen */
	{ 0x0300, 0x036f },	/* accents */
	{ 0x1ab0, 0x1aff },	/* more accents */
	{ 0x1dc0, 0x1dff },	/* more accents */
	{ 0x200b, 0x200f },	/* joiners and direction marks */
	{ 0x202a, 0x202e },	/* changes of direction */
	{ 0x2060, 0x206f },	/* the word joiner, and other controls of layout */
	{ 0x20d0, 0x20ff },	/* marks for symbols */
	{ 0x3099, 0x309a },	/* voicing marks, when they combine */
	{ 0xfe00, 0xfe0f },	/* variation selectors */
	{ 0xfe20, 0xfe2f },	/* accents that span two letters */
	{ 0xfeff, 0xfeff },	/* byte order mark */
	{ 0x1f3fb, 0x1f3ff },	/* skin tones */
	{ 0xe0000, 0xe01ef },	/* tags */
};

static bool within(u32 ch, u32 first, u32 last)
{
	return ch >= first && ch <= last;
}

/* Unicode's own line ends */
bool mtxorb_charset_is_newline(u32 ch)
{
	return ch == NEXT_LINE || ch == LINE_SEPARATOR || ch == PARAGRAPH_SEPARATOR;
}

bool mtxorb_charset_is_invisible(u32 ch)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(invisible) && ch >= invisible[i].first; i++)
		if (ch <= invisible[i].last)
			return true;
	return false;
}

/*
 * Every ROM code passes through here, so that none can be a command or one of
 * the controls that the firmware obeys. An HD44780 shows its glyphs again at 08
 * to 0F, where those controls are.
 */
u8 mtxorb_charset_safe(u8 code)
{
	if (code == MTXORB_START_BYTE)
		return ' ';
	if (code < 2 * MTXORB_GLYPHS)
		return code % MTXORB_GLYPHS;
	return code;
}

/* The cell for @ch. It does not depend on the font, which can change later. */
u16 mtxorb_charset_cell(u32 ch)
{
	/* Nearly all text is this. */
	if (within(ch, ' ', '}') && ch != '\\')
		return ch;

	if (within(ch, WIDE_ASCII_FIRST, WIDE_ASCII_LAST))
		ch = ch - WIDE_ASCII_FIRST + '!';
	else if (ch == WIDE_YEN)
		ch = YEN;

	/* The A00 font has a yen sign and an arrow in place of the backslash and the tilde. */
	if (ch <= DELETE && ch != '\\' && ch != '~')
		return mtxorb_charset_safe(ch);
	if (ch < CELL_HALF_WIDTH - CELL_FIRST_CHAR)
		return CELL_FIRST_CHAR + ch;
	if (within(ch, HALF_WIDTH_FIRST, HALF_WIDTH_LAST))
		return CELL_HALF_WIDTH + ch - HALF_WIDTH_FIRST;
	return '?';
}

/* The reverse, for a cell that holds a character. */
u16 mtxorb_charset_char(u16 cell)
{
	if (cell >= CELL_HALF_WIDTH)
		return cell - CELL_HALF_WIDTH + HALF_WIDTH_FIRST;
	return cell - CELL_FIRST_CHAR;
}

/* The ASCII that spells the Greek or Cyrillic letter in @cell, or 0 for any other cell. */
u8 mtxorb_charset_spelling(u16 cell)
{
	if (!mtxorb_cell_is_char(cell))
		return 0;
	return mtxorb_charset_transliterate(mtxorb_charset_char(cell));
}

/* A graphic module has no ROM, and the driver gives ROM codes the meaning of A00 there. */
static enum mtxorb_font known_font(const struct mtxorb_caps *caps)
{
	if (caps->no_rom)
		return MTXORB_FONT_A00;
	return caps->font;
}

static enum mtxorb_font likely_font(const struct mtxorb_caps *caps)
{
	if (caps->font == MTXORB_FONT_AUTO && caps->likely_a00)
		return MTXORB_FONT_A00;
	return known_font(caps);
}

static bool can_send(const struct mtxorb_caps *caps, u8 code)
{
	return !caps->ascii_only || within(code, ' ', '~');
}

static bool is_in_named_font(const struct mtxorb_caps *caps, u16 ch)
{
	u8 code;

	if (caps->no_rom)
		return false;

	code = mtxorb_rom_code(caps->font, ch);
	return code && can_send(caps, code);
}

/* Tells whether @cell should be drawn, given a free glyph slot or a graphic module. */
bool mtxorb_charset_wants_slot(const struct mtxorb_caps *caps, u16 cell)
{
	u16 ch;

	if (!mtxorb_cell_is_char(cell))
		return false;

	ch = mtxorb_charset_char(cell);
	if (is_in_named_font(caps, ch))
		return false;
	return mtxorb_bitmap_draw(ch, NULL);
}

/*
 * The ROM code that shows a cell of text when it is not drawn. A font that is only
 * guessed is the last resort: on a unit with another, the nearest ASCII can still be
 * read, while a wrong code is no worse than a question mark.
 */
u8 mtxorb_charset_code(const struct mtxorb_caps *caps, u16 cell)
{
	u8 code;
	u16 ch;

	if (mtxorb_cell_is_code(cell)) {
		if (can_send(caps, cell))
			return cell;
		/* Programs that send ROM codes mean those of A00. */
		return mtxorb_charset_ascii(mtxorb_rom_char(MTXORB_FONT_A00, cell));
	}

	ch = mtxorb_charset_char(cell);
	code = mtxorb_rom_code(known_font(caps), ch);
	if (!code && mtxorb_charset_ascii(ch) == '?')
		code = mtxorb_rom_code(likely_font(caps), ch);

	if (code && can_send(caps, code))
		return code;
	return mtxorb_charset_ascii(ch);
}

static bool is_same_in_all_fonts(u8 code)
{
	return within(code, ' ', '}') && code != '\\';
}

/* The character that a ROM code shows. The user's glyphs stand for themselves. */
u16 mtxorb_charset_unicode(const struct mtxorb_caps *caps, u8 code)
{
	u16 ch;

	if (code < MTXORB_GLYPHS || is_same_in_all_fonts(code))
		return code;

	ch = mtxorb_rom_char(likely_font(caps), code);
	if (ch)
		return ch;
	if (within(code, ' ', '~'))
		return code;
	return REPLACEMENT;
}
