// SPDX-License-Identifier: GPL-2.0
/*
 * Which cell shows a character: the font's own, else one that bitmap.c can draw,
 * else the nearest ASCII, else a question mark.
 */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "../protocol/command.h"
#include "bitmap.h"
#include "charset.h"

#define DELETE			0x7f
#define REPLACEMENT		0xfffd

/* The A00 font has the half-width katakana in Unicode's order. */
#define HALF_KANA_FIRST		0xff61
#define HALF_KANA_LAST		0xff9f
#define A00_KANA_FIRST		0xa1
#define A00_KANA_LAST		0xdf

#define HIRAGANA_FIRST		0x3041
#define KATAKANA_FIRST		0x30a1

#define WIDE_ASCII_FIRST	0xff01
#define WIDE_ASCII_LAST		0xff5e

/* The most and the fewest bytes that the test for UTF-16 looks at */
#define WIDE_SAMPLE_MAX		64
#define WIDE_SAMPLE_MIN		6

struct char_range {
	u32 first, last;
};

struct mapping {
	u16 ch;
	u8 code;
};

/* Where the A00 font is not ASCII or katakana. A code reads back as its first entry. */
static const struct mapping a00[] = {
	{ 0x00a5, 0x5c },	/* yen */
	{ 0x2192, 0x7e },	/* right arrow */
	{ 0x2190, 0x7f },	/* left arrow */
	{ 0x00b0, 0xdf },	/* degree */
	{ 0x03b1, 0xe0 },	/* alpha */
	{ 0x00e4, 0xe1 },	/* a with diaeresis */
	{ 0x00df, 0xe2 },	/* sharp s */
	{ 0x03b5, 0xe3 },	/* epsilon */
	{ 0x00b5, 0xe4 },	/* micro */
	{ 0x03c3, 0xe5 },	/* sigma */
	{ 0x03c1, 0xe6 },	/* rho */
	{ 0x221a, 0xe8 },	/* square root */
	{ 0x00a2, 0xec },	/* cent */
	{ 0x00f1, 0xee },	/* n with tilde */
	{ 0x00f6, 0xef },	/* o with diaeresis */
	{ 0x03b8, 0xf2 },	/* theta */
	{ 0x221e, 0xf3 },	/* infinity */
	{ 0x03a9, 0xf4 },	/* capital omega */
	{ 0x00fc, 0xf5 },	/* u with diaeresis */
	{ 0x03a3, 0xf6 },	/* capital sigma */
	{ 0x03c0, 0xf7 },	/* pi */
	{ 0x5343, 0xfa },	/* thousand */
	{ 0x4e07, 0xfb },	/* ten thousand */
	{ 0x5186, 0xfc },	/* yen, the kanji */
	{ 0x00f7, 0xfd },	/* division */
};

/* Characters that the font has under another name. */
static const struct mapping a00_twins[] = {
	{ 0x00b7, 0xa5 },	/* middle dot */
	{ 0x00ba, 0xdf },	/* masculine ordinal, often typed for a degree */
	{ 0x02da, 0xdf },	/* ring above */
	{ 0x03b2, 0xe2 },	/* beta */
	{ 0x03bc, 0xe4 },	/* mu */
	{ 0x2126, 0xf4 },	/* ohm */
	{ 0x2211, 0xf6 },	/* sum */
	{ 0x3001, 0xa4 },	/* ideographic comma */
	{ 0x3002, 0xa1 },	/* ideographic full stop */
	{ 0x300c, 0xa2 },	/* corner brackets */
	{ 0x300d, 0xa3 },
	{ 0x309b, 0xde },	/* voicing marks */
	{ 0x309c, 0xdf },
	{ 0x30fb, 0xa5 },	/* katakana middle dot */
	{ 0x30fc, 0xb0 },	/* prolonged sound */
	{ 0xffe5, 0x5c },	/* full-width yen */
};

/* Not every unit has it, so it is read back but never chosen. */
static const struct mapping a00_block = { 0x2588, 0xff };

/* From KATAKANA_FIRST on. A voicing mark would need a second cell, so it is lost. */
static const u8 a00_kana[] = {
	0xa7, 0xb1, 0xa8, 0xb2, 0xa9, 0xb3, 0xaa, 0xb4, 0xab, 0xb5,		/* a */
	0xb6, 0xb6, 0xb7, 0xb7, 0xb8, 0xb8, 0xb9, 0xb9, 0xba, 0xba,		/* ka */
	0xbb, 0xbb, 0xbc, 0xbc, 0xbd, 0xbd, 0xbe, 0xbe, 0xbf, 0xbf,		/* sa */
	0xc0, 0xc0, 0xc1, 0xc1, 0xaf, 0xc2, 0xc2, 0xc3, 0xc3, 0xc4, 0xc4,	/* ta */
	0xc5, 0xc6, 0xc7, 0xc8, 0xc9,						/* na */
	0xca, 0xca, 0xca, 0xcb, 0xcb, 0xcb, 0xcc, 0xcc, 0xcc,			/* ha */
	0xcd, 0xcd, 0xcd, 0xce, 0xce, 0xce,
	0xcf, 0xd0, 0xd1, 0xd2, 0xd3,						/* ma */
	0xac, 0xd4, 0xad, 0xd5, 0xae, 0xd6,					/* ya */
	0xd7, 0xd8, 0xd9, 0xda, 0xdb,						/* ra */
	0xdc, 0xdc, 0xb2, 0xb4, 0xa6, 0xdd, 0xb3, 0xb6, 0xb9,			/* wa */
};

/* Characters that take no cell. */
static const struct char_range invisible[] = {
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
	struct char_range range;
	u8 ascii;
} lookalikes[] = {
	{ { 0x00a0, 0x00a0 }, ' ' },	{ { 0x00a6, 0x00a6 }, '|' },
	{ { 0x00a8, 0x00a8 }, '"' },	{ { 0x00a9, 0x00a9 }, 'c' },
	{ { 0x00aa, 0x00aa }, 'a' },	{ { 0x00ac, 0x00ac }, '-' },
	{ { 0x00ae, 0x00ae }, 'R' },	{ { 0x00af, 0x00af }, '-' },
	{ { 0x00b4, 0x00b4 }, '\'' },	{ { 0x00b8, 0x00b8 }, ',' },
	{ { 0x00ba, 0x00ba }, 'o' },	{ { 0x0218, 0x0218 }, 'S' },
	{ { 0x0219, 0x0219 }, 's' },	{ { 0x021a, 0x021a }, 'T' },
	{ { 0x021b, 0x021b }, 't' },	{ { 0x02b9, 0x02b9 }, '\'' },
	{ { 0x02bb, 0x02bd }, '\'' },	{ { 0x02c6, 0x02c6 }, '^' },
	{ { 0x02da, 0x02da }, 'o' },	{ { 0x03b2, 0x03b2 }, 'B' },
	{ { 0x2000, 0x200a }, ' ' },	{ { 0x2010, 0x2015 }, '-' },
	{ { 0x2018, 0x201b }, '\'' },	{ { 0x201c, 0x201f }, '"' },
	{ { 0x202f, 0x202f }, ' ' },	{ { 0x2032, 0x2032 }, '\'' },
	{ { 0x2033, 0x2033 }, '"' },	{ { 0x2039, 0x2039 }, '<' },
	{ { 0x203a, 0x203a }, '>' },	{ { 0x2044, 0x2044 }, '/' },
	{ { 0x205f, 0x205f }, ' ' },	{ { 0x2103, 0x2103 }, 'C' },
	{ { 0x2109, 0x2109 }, 'F' },	{ { 0x212a, 0x212a }, 'K' },
	{ { 0x2212, 0x2212 }, '-' },	{ { 0x2215, 0x2215 }, '/' },
	{ { 0x2217, 0x2217 }, '*' },	{ { 0x2236, 0x2236 }, ':' },
	{ { 0x2500, 0x2501 }, '-' },	{ { 0x2502, 0x2503 }, '|' },
	{ { 0x250c, 0x254b }, '+' },	{ { 0x2550, 0x2550 }, '=' },
	{ { 0x2551, 0x2551 }, '|' },	{ { 0x2552, 0x2570 }, '+' },
	{ { 0x3000, 0x3000 }, ' ' },
};

static bool within(u32 ch, u32 first, u32 last)
{
	return ch >= first && ch <= last;
}

/**
 * mtxorb_utf8_decode() - decode one character
 * @bytes: its start
 * @len: how many bytes there are so far, at least 1
 * @ch: gets the character
 *
 * Unlike utf8_to_utf32(), this tells a character that is cut short from one
 * that is wrong, and does so at the first wrong byte.
 *
 * Context: Any context.
 * Return: its length, 0 if it needs more bytes, or -EILSEQ.
 */
int mtxorb_utf8_decode(const u8 *bytes, size_t len, u32 *ch)
{
	u8 lead = bytes[0], lowest, highest;
	unsigned int size, i;

	*ch = lead;
	if (lead < 0x80)
		return 1;
	if (!within(lead, 0xc2, 0xf4))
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
	size_t len = 0;

	if (ch < 0x80) {
		bytes[len++] = ch;
		return len;
	}

	if (ch < 0x800) {
		bytes[len++] = 0xc0 | ch >> 6;
	} else {
		bytes[len++] = 0xe0 | ch >> 12;
		bytes[len++] = 0x80 | (ch >> 6 & 0x3f);
	}
	bytes[len++] = 0x80 | (ch & 0x3f);
	return len;
}

/* Does @text start with the byte order mark of UTF-16 or UTF-32? */
bool mtxorb_charset_has_wide_bom(const u8 *text, size_t len)
{
	return (len >= 2 && (!memcmp(text, "\xff\xfe", 2) || !memcmp(text, "\xfe\xff", 2))) ||
	       (len >= 4 && !memcmp(text, "\0\0\xfe\xff", 4));
}

/* Is one byte of every unit of @size in use, and are the others mostly zero? */
static bool has_units(const u8 *text, size_t len, unsigned int size, unsigned int low)
{
	unsigned int high_bytes = 0, i;

	for (i = 0; i < len; i++) {
		if (i % size != low)
			high_bytes += !!text[i];
		else if (!text[i])
			return false;
	}
	return high_bytes <= len / size / 4;
}

/* Does @text have the zeroes of mostly Latin text in UTF-16 or UTF-32? */
bool mtxorb_charset_looks_wide(const u8 *text, size_t len)
{
	unsigned int size;

	len = min_t(size_t, len, WIDE_SAMPLE_MAX);
	if (len < WIDE_SAMPLE_MIN || !memchr(text, 0, len))
		return false;

	for (size = 2; size <= 4; size *= 2)
		if (len % size == 0 &&
		    (has_units(text, len, size, 0) || has_units(text, len, size, size - 1)))
			return true;
	return false;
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

/* The nearest ASCII to a character that the font lacks. */
u8 mtxorb_charset_ascii(u32 ch)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(lookalikes) && ch >= lookalikes[i].range.first; i++)
		if (ch <= lookalikes[i].range.last)
			return lookalikes[i].ascii;
	return mtxorb_bitmap_ascii(ch) ?: '?';
}

static u8 find_code(const struct mapping *table, size_t count, u32 ch)
{
	for (; count--; table++)
		if (table->ch == ch)
			return table->code;
	return 0;
}

/* Returns 0 if the font lacks @ch, which is not ASCII. */
static u8 a00_code(u32 ch)
{
	u8 code;

	if (within(ch, HALF_KANA_FIRST, HALF_KANA_LAST))
		return ch - HALF_KANA_FIRST + A00_KANA_FIRST;
	if (ch - KATAKANA_FIRST < ARRAY_SIZE(a00_kana))
		return a00_kana[ch - KATAKANA_FIRST];
	if (ch - HIRAGANA_FIRST < ARRAY_SIZE(a00_kana))
		return a00_kana[ch - HIRAGANA_FIRST];

	code = find_code(a00, ARRAY_SIZE(a00), ch);
	if (code)
		return code;
	return find_code(a00_twins, ARRAY_SIZE(a00_twins), ch);
}

u16 mtxorb_charset_cell(const struct mtxorb_panel *panel, u32 ch)
{
	u8 code;

	if (within(ch, WIDE_ASCII_FIRST, WIDE_ASCII_LAST))
		ch = ch - WIDE_ASCII_FIRST + '!';

	/* The A00 font has a yen sign and an arrow in place of these two. */
	if (ch <= DELETE && !(panel->a00_font && (ch == '\\' || ch == '~')))
		return mtxorb_charset_safe(ch);

	code = panel->a00_font ? a00_code(ch) : 0;
	if (code)
		return code;
	if (panel->glyphs && mtxorb_bitmap_draw(ch, NULL))
		return MTXORB_CELL_DRAWN | ch;
	return mtxorb_charset_ascii(ch);
}

/* The character that a cell of text shows. The user's glyphs stand for themselves. */
u16 mtxorb_charset_unicode(const struct mtxorb_panel *panel, u16 cell)
{
	unsigned int i;

	if (mtxorb_cell_is_drawn(cell))
		return cell & MTXORB_DRAWN_UNICODE;

	if (panel->a00_font) {
		for (i = 0; i < ARRAY_SIZE(a00); i++)
			if (a00[i].code == cell)
				return a00[i].ch;
		if (within(cell, A00_KANA_FIRST, A00_KANA_LAST))
			return cell - A00_KANA_FIRST + HALF_KANA_FIRST;
		if (cell == a00_block.code)
			return a00_block.ch;
	}
	return cell < MTXORB_GLYPHS || within(cell, ' ', '~') ? cell : REPLACEMENT;
}
