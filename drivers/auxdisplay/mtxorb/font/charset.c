// SPDX-License-Identifier: GPL-2.0
/*
 * A character is shown in the first way that works: from the font that the user
 * has named, as a bitmap in a glyph slot, from the font that the display is
 * likely to have, as the nearest ASCII, or as a question mark.
 */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "../protocol/command.h"
#include "charset.h"

#define DELETE			0x7f
#define A00_DEGREE		0xdf
#define REPLACEMENT		0xfffd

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

/* Characters that take no cell. */
static const struct {
	u32 first, last;
} invisible[] = {
	{ 0x00ad, 0x00ad },	/* soft hyphen */
	{ 0x0300, 0x036f },	/* accents */
	{ 0x1ab0, 0x1aff },
	{ 0x1dc0, 0x1dff },
	{ 0x200b, 0x200f },	/* joiners and direction marks */
	{ 0x202a, 0x202e },
	{ 0x2060, 0x206f },
	{ 0x20d0, 0x20ff },	/* marks for symbols */
	{ 0x3099, 0x309a },	/* voicing marks, when they combine */
	{ 0xfe00, 0xfe0f },	/* variation selectors */
	{ 0xfe20, 0xfe2f },
	{ 0xfeff, 0xfeff },	/* byte order mark */
	{ 0x1f3fb, 0x1f3ff },	/* skin tones */
	{ 0xe0000, 0xe01ef },	/* tags */
};

/* Characters that ASCII serves well enough, or that are not worth a glyph slot. */
static const struct {
	u16 first, last;
	u8 ascii;
} lookalikes[] = {
	{ 0x005c, 0x005c, '/' }, { 0x007e, 0x007e, '-' }, { 0x00a0, 0x00a0, ' ' },
	{ 0x00a6, 0x00a6, '|' }, { 0x00a8, 0x00a8, '"' }, { 0x00a9, 0x00a9, 'c' },
	{ 0x00ac, 0x00ac, '-' }, { 0x00ae, 0x00ae, 'R' }, { 0x00af, 0x00af, '-' },
	{ 0x00b4, 0x00b4, '\'' }, { 0x00b8, 0x00b8, ',' }, { 0x02b9, 0x02b9, '\'' },
	{ 0x02bb, 0x02bd, '\'' }, { 0x02c6, 0x02c6, '^' }, { 0x037e, 0x037e, ';' },
	{ 0x0387, 0x0387, '.' }, { 0x2000, 0x200a, ' ' }, { 0x2010, 0x2015, '-' },
	{ 0x2018, 0x201b, '\'' }, { 0x201c, 0x201f, '"' }, { 0x202f, 0x202f, ' ' },
	{ 0x2032, 0x2032, '\'' }, { 0x2033, 0x2033, '"' }, { 0x2039, 0x2039, '<' },
	{ 0x203a, 0x203a, '>' }, { 0x2044, 0x2044, '/' }, { 0x205f, 0x205f, ' ' },
	{ 0x212a, 0x212a, 'K' }, { 0x2212, 0x2212, '-' }, { 0x2215, 0x2215, '/' },
	{ 0x2217, 0x2217, '*' }, { 0x2236, 0x2236, ':' }, { 0x23ba, 0x23bc, '-' },
	{ 0x23bd, 0x23bd, '_' }, { 0x2500, 0x2501, '-' }, { 0x2502, 0x2503, '|' },
	{ 0x250c, 0x254b, '+' }, { 0x2550, 0x2550, '=' }, { 0x2551, 0x2551, '|' },
	{ 0x2552, 0x2570, '+' }, { 0x3000, 0x3000, ' ' },
};

/*
 * Runs of Greek and Cyrillic letters. Each letter has a sound, for a word that cannot
 * be drawn. Some have a twin in ASCII that looks just like them. A blank is none.
 */
static const struct letters {
	u16 first;
	const char *sounds, *twins;
} alphabets[] = {
	{ 0x0386, "A", " " },
	{ 0x0388, "EII O YOiAVGDEZITIKLMNXOPR STYFHPOIYaeiiyavgdezitiklmnxoprsstyfhpoiyoyo",
		  "         AB  EZH IK MN O P  TY X                     v o       x       " },
	{ 0x0400, "EEDGEZIIJLNCKIUDABVGDEZZIJKLMNOPRSTUFHCCSS'Y'EUA",
		  "     SI J       A B  E    K MHO PCT  X          " },
	{ 0x0430, "abvgdezzijklmnoprstufhccss'y'euaeedgeziijlnckiud",
		  "a    e        o pc y x               si j       " },
	{ 0x0490, "Gg", "  " },
};

static bool within(u32 ch, u32 first, u32 last)
{
	return ch >= first && ch <= last;
}

/*
 * Returns the length of the character that starts @bytes, 0 if it needs more than
 * @len bytes, or -EILSEQ. Unlike utf8_to_utf32(), this tells a character that is cut
 * short from one that is wrong, at the first wrong byte. DF never starts a character:
 * charlcd programs send it for the degree sign, and only N'Ko needs it.
 */
int mtxorb_utf8_decode(const u8 *bytes, size_t len, u32 *ch)
{
	u8 lead = bytes[0], lowest, highest;
	unsigned int size, i;

	*ch = lead;
	if (lead < 0x80)
		return 1;
	if (!within(lead, 0xc2, 0xf4) || lead == A00_DEGREE)
		return -EILSEQ;

	/* The second byte rules out overlong forms, surrogates, and all past U+10FFFF. */
	lowest = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
	highest = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
	size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;

	*ch &= 0x7f >> size;
	for (i = 1; i < size; i++) {
		if (i == len)
			return 0;
		if (!within(bytes[i], lowest, highest))
			return -EILSEQ;
		*ch = *ch << 6 | (bytes[i] & 0x3f);
		lowest = 0x80;
		highest = 0xbf;
	}
	return size;
}

size_t mtxorb_utf8_encode(u16 ch, u8 *bytes)
{
	static const u8 leads[] = { 0x00, 0xc0, 0xe0 };
	unsigned int more = (ch >= 0x80) + (ch >= 0x800), i;

	for (i = more; i; i--, ch >>= 6)
		bytes[i] = 0x80 | (ch & 0x3f);
	bytes[0] = leads[more] | ch;
	return 1 + more;
}

/* Unicode's own line ends: next line, line separator and paragraph separator. */
bool mtxorb_charset_is_newline(u32 ch)
{
	return ch == 0x85 || ch == 0x2028 || ch == 0x2029;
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
	return code < 2 * MTXORB_GLYPHS ? code % MTXORB_GLYPHS : code;
}

static u8 look_up_letter(u32 ch, bool twin)
{
	const struct letters *run = alphabets + ARRAY_SIZE(alphabets) - 1;
	u8 ascii = ' ';

	while (run > alphabets && ch < run->first)
		run--;
	if (ch - run->first < strlen(run->sounds))
		ascii = (twin ? run->twins : run->sounds)[ch - run->first];
	return ascii == ' ' ? 0 : ascii;
}

/* The ASCII letter that looks just like @ch, or 0. */
u8 mtxorb_charset_twin(u32 ch)
{
	return look_up_letter(ch, true);
}

/* The ASCII that spells the Greek or Cyrillic letter in @cell, or 0 for any other cell. */
u8 mtxorb_charset_sound(u16 cell)
{
	return mtxorb_cell_is_char(cell) ? look_up_letter(mtxorb_charset_char(cell), false) : 0;
}

/* The nearest ASCII to a character that the font lacks. */
u8 mtxorb_charset_ascii(u32 ch)
{
	u8 twin = mtxorb_charset_twin(ch);
	unsigned int i;

	if (twin)
		return twin;

	for (i = 0; i < ARRAY_SIZE(lookalikes) && ch >= lookalikes[i].first; i++)
		if (ch <= lookalikes[i].last)
			return lookalikes[i].ascii;
	return mtxorb_bitmap_ascii(ch) ?: '?';
}

/* The cell for @ch. It does not depend on the font, which can change later. */
u16 mtxorb_charset_cell(u32 ch)
{
	if (within(ch, WIDE_ASCII_FIRST, WIDE_ASCII_LAST))
		ch = ch - WIDE_ASCII_FIRST + '!';
	else if (ch == WIDE_YEN)
		ch = YEN;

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

/* A graphic module has no ROM, and the driver gives ROM codes the meaning of A00 there. */
static enum mtxorb_font known_font(const struct mtxorb_panel *panel)
{
	if (panel->no_rom)
		return MTXORB_FONT_A00;
	return panel->font;
}

static enum mtxorb_font likely_font(const struct mtxorb_panel *panel)
{
	if (panel->font == MTXORB_FONT_AUTO && panel->likely_a00)
		return MTXORB_FONT_A00;
	return known_font(panel);
}

static bool can_send(const struct mtxorb_panel *panel, u8 code)
{
	return !panel->ascii_only || within(code, ' ', '~');
}

/* Tells whether @cell is a character that has a bitmap, and is not known to be in the ROM. */
bool mtxorb_charset_wants_slot(const struct mtxorb_panel *panel, u16 cell)
{
	u8 code;

	if (!mtxorb_cell_is_char(cell))
		return false;

	code = panel->no_rom ? 0 : mtxorb_rom_code(panel->font, mtxorb_charset_char(cell));
	return !(code && can_send(panel, code)) &&
	       mtxorb_bitmap_draw(mtxorb_charset_char(cell), NULL);
}

/*
 * The ROM code that shows a cell of text when it is not drawn. A font that is only
 * guessed is the last resort: on a unit with another, the nearest ASCII can still be
 * read, while a wrong code is no worse than a question mark.
 */
u8 mtxorb_charset_code(const struct mtxorb_panel *panel, u16 cell)
{
	u8 code;
	u16 ch;

	if (mtxorb_cell_is_code(cell)) {
		if (can_send(panel, cell))
			return cell;
		/* Programs that send ROM codes mean those of A00. */
		return mtxorb_charset_ascii(mtxorb_rom_char(MTXORB_FONT_A00, cell));
	}

	ch = mtxorb_charset_char(cell);
	code = mtxorb_rom_code(known_font(panel), ch);
	if (!code && mtxorb_charset_ascii(ch) == '?')
		code = mtxorb_rom_code(likely_font(panel), ch);

	if (code && can_send(panel, code))
		return code;
	return mtxorb_charset_ascii(ch);
}

/* The character that a ROM code shows. The user's glyphs stand for themselves. */
u16 mtxorb_charset_unicode(const struct mtxorb_panel *panel, u8 code)
{
	u16 ch;

	if (code < MTXORB_GLYPHS || (within(code, ' ', '}') && code != '\\'))
		return code;

	ch = mtxorb_rom_char(likely_font(panel), code);
	if (ch)
		return ch;
	return within(code, ' ', '~') ? code : REPLACEMENT;
}
