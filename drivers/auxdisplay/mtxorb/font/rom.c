// SPDX-License-Identifier: GPL-2.0
/*
 * The fonts in the displays' ROMs. All have ASCII from 20 to 7D, except at 5C.
 * The tables list the rest, as far as it is known.
 */

#include <linux/kernel.h>

#include "charset.h"

/* The A00 font has the half-width katakana in Unicode's order. */
#define HALF_KANA_FIRST		0xff61
#define HALF_KANA_LAST		0xff9f
#define A00_KANA_FIRST		0xa1
#define A00_KANA_LAST		0xdf

#define HIRAGANA_FIRST		0x3041
#define KATAKANA_FIRST		0x30a1

/* A table of these ends with an empty one. */
struct rom_char {
	u8 code;
	u16 ch;
};

/* The HD44780's Japanese font, less its katakana */
static const struct rom_char a00[] = {
	{ 0x5c, 0x00a5 },	/* ¥ */
	{ 0x7e, 0x2192 },	/* → */
	{ 0x7f, 0x2190 },	/* ← */
	{ 0xdf, 0x00b0 },	/* ° */
	{ 0xe0, 0x03b1 },	/* α */
	{ 0xe1, 0x00e4 },	/* ä */
	{ 0xe2, 0x00df },	/* ß */
	{ 0xe3, 0x03b5 },	/* ε */
	{ 0xe4, 0x00b5 },	/* µ */
	{ 0xe5, 0x03c3 },	/* σ */
	{ 0xe6, 0x03c1 },	/* ρ */
	{ 0xe8, 0x221a },	/* √ */
	{ 0xec, 0x00a2 },	/* ¢ */
	{ 0xee, 0x00f1 },	/* ñ */
	{ 0xef, 0x00f6 },	/* ö */
	{ 0xf2, 0x03b8 },	/* θ */
	{ 0xf3, 0x221e },	/* ∞ */
	{ 0xf4, 0x03a9 },	/* Ω */
	{ 0xf5, 0x00fc },	/* ü */
	{ 0xf6, 0x03a3 },	/* Σ */
	{ 0xf7, 0x03c0 },	/* π */
	{ 0xfa, 0x5343 },	/* 千 */
	{ 0xfb, 0x4e07 },	/* 万 */
	{ 0xfc, 0x5186 },	/* 円 */
	{ 0xfd, 0x00f7 },	/* ÷ */
	{ 0xff, 0x2588 },	/* █ */
	{ }
};

/* Punctuation that A00 has among its half-width katakana */
static const struct rom_char a00_marks[] = {
	{ 0xa1, 0x3002 },	/* 。 */
	{ 0xa2, 0x300c },	/* 「 */
	{ 0xa3, 0x300d },	/* 」 */
	{ 0xa4, 0x3001 },	/* 、 */
	{ 0xa5, 0x30fb },	/* ・ */
	{ 0xa5, 0x00b7 },	/* · */
	{ 0xb0, 0x30fc },	/* ー */
	{ 0xde, 0x309b },	/* ゛ */
	{ 0xdf, 0x309c },	/* ゜ */
	{ }
};

/* The font sold as SPLC780C-03 and ST7066-0B. It has no full block. */
static const struct rom_char european[] = {
	{ 0x10, 0x00b1 },	/* ± */
	{ 0x1d, 0x2248 },	/* ≈ */
	{ 0x1e, 0x00b2 },	/* ² */
	{ 0x1f, 0x00b3 },	/* ³ */
	{ 0x5c, 0x005c },	/* \ */
	{ 0x7e, 0x007e },	/* ~ */
	{ 0x80, 0x00c7 },	/* Ç */
	{ 0x81, 0x00fc },	/* ü */
	{ 0x82, 0x00e9 },	/* é */
	{ 0x83, 0x00e2 },	/* â */
	{ 0x84, 0x00e4 },	/* ä */
	{ 0x85, 0x00e0 },	/* à */
	{ 0x86, 0x00e5 },	/* å */
	{ 0x87, 0x00e7 },	/* ç */
	{ 0x88, 0x00ea },	/* ê */
	{ 0x89, 0x00eb },	/* ë */
	{ 0x8a, 0x00e8 },	/* è */
	{ 0x8c, 0x00ee },	/* î */
	{ 0x8d, 0x00ec },	/* ì */
	{ 0x8e, 0x00c4 },	/* Ä */
	{ 0x8f, 0x00c5 },	/* Å */
	{ 0x90, 0x00c9 },	/* É */
	{ 0x91, 0x00e6 },	/* æ */
	{ 0x92, 0x00c6 },	/* Æ */
	{ 0x93, 0x00f4 },	/* ô */
	{ 0x94, 0x00f6 },	/* ö */
	{ 0x95, 0x00f2 },	/* ò */
	{ 0x96, 0x00fb },	/* û */
	{ 0x97, 0x00f9 },	/* ù */
	{ 0x98, 0x00ff },	/* ÿ */
	{ 0x99, 0x00d6 },	/* Ö */
	{ 0x9a, 0x00dc },	/* Ü */
	{ 0x9b, 0x00f1 },	/* ñ */
	{ 0x9c, 0x00d1 },	/* Ñ */
	{ 0x9d, 0x00aa },	/* ª */
	{ 0x9e, 0x00ba },	/* º */
	{ 0x9f, 0x00bf },	/* ¿ */
	{ 0xa0, 0x00e1 },	/* á */
	{ 0xa1, 0x00ed },	/* í */
	{ 0xa2, 0x00f3 },	/* ó */
	{ 0xa3, 0x00fa },	/* ú */
	{ 0xa4, 0x00a2 },	/* ¢ */
	{ 0xa5, 0x00a3 },	/* £ */
	{ 0xa6, 0x00a5 },	/* ¥ */
	{ 0xa9, 0x00a1 },	/* ¡ */
	{ 0xaa, 0x00c3 },	/* Ã */
	{ 0xab, 0x00e3 },	/* ã */
	{ 0xac, 0x00d5 },	/* Õ */
	{ 0xad, 0x00f5 },	/* õ */
	{ 0xae, 0x00d8 },	/* Ø */
	{ 0xaf, 0x00f8 },	/* ø */
	{ 0xb1, 0x00a8 },	/* ¨ */
	{ 0xb2, 0x00b0 },	/* ° */
	{ 0xb4, 0x00b4 },	/* ´ */
	{ 0xb5, 0x00bd },	/* ½ */
	{ 0xb6, 0x00bc },	/* ¼ */
	{ 0xb7, 0x00d7 },	/* × */
	{ 0xb8, 0x00f7 },	/* ÷ */
	{ 0xb9, 0x2264 },	/* ≤ */
	{ 0xba, 0x2265 },	/* ≥ */
	{ 0xbb, 0x00ab },	/* « */
	{ 0xbc, 0x00bb },	/* » */
	{ 0xbe, 0x221a },	/* √ */
	{ 0xbf, 0x00af },	/* ¯ */
	{ 0xc2, 0x221e },	/* ∞ */
	{ 0xc4, 0x21b5 },	/* ↵ */
	{ 0xc5, 0x2191 },	/* ↑ */
	{ 0xc6, 0x2193 },	/* ↓ */
	{ 0xc7, 0x2192 },	/* → */
	{ 0xc8, 0x2190 },	/* ← */
	{ 0xce, 0x00ae },	/* ® */
	{ 0xcf, 0x00a9 },	/* © */
	{ 0xd2, 0x00a7 },	/* § */
	{ 0xd3, 0x00b6 },	/* ¶ */
	{ 0xda, 0x03a3 },	/* Σ */
	{ 0xde, 0x03a9 },	/* Ω */
	{ 0xdf, 0x03b1 },	/* α */
	{ 0xe0, 0x00df },	/* ß */
	{ 0xe1, 0x03b3 },	/* γ */
	{ 0xe2, 0x03b4 },	/* δ */
	{ 0xe3, 0x03b5 },	/* ε */
	{ 0xe5, 0x03b7 },	/* η */
	{ 0xe6, 0x03b8 },	/* θ */
	{ 0xea, 0x00b5 },	/* µ */
	{ 0xed, 0x03c0 },	/* π */
	{ 0xee, 0x03c1 },	/* ρ */
	{ 0xef, 0x03c3 },	/* σ */
	{ 0xf3, 0x03c8 },	/* ψ */
	{ 0xf4, 0x03c9 },	/* ω */
	{ }
};

/* The font of Noritake's VFDs */
static const struct rom_char vfd[] = {
	{ 0x10, 0x258f },	/* ▏ */
	{ 0x11, 0x258d },	/* ▍ */
	{ 0x12, 0x258c },	/* ▌ */
	{ 0x13, 0x258a },	/* ▊ */
	{ 0x14, 0x2588 },	/* █ */
	{ 0x1a, 0x2103 },	/* ℃ */
	{ 0x1b, 0x2109 },	/* ℉ */
	{ 0x1c, 0x25bc },	/* ▼ */
	{ 0x1d, 0x25b6 },	/* ▶ */
	{ 0x1e, 0x25c0 },	/* ◀ */
	{ 0x1f, 0x25b2 },	/* ▲ */
	{ 0x5c, 0x00a5 },	/* ¥ */
	{ 0x7e, 0x2192 },	/* → */
	{ 0x7f, 0x2190 },	/* ← */
	{ 0x80, 0x00c4 },	/* Ä */
	{ 0x82, 0x00c5 },	/* Å */
	{ 0x83, 0x00e1 },	/* á */
	{ 0x84, 0x00e5 },	/* å */
	{ 0x86, 0x00d6 },	/* Ö */
	{ 0x87, 0x00f6 },	/* ö */
	{ 0x88, 0x00d8 },	/* Ø */
	{ 0x89, 0x00f8 },	/* ø */
	{ 0x8a, 0x00dc },	/* Ü */
	{ 0x8b, 0x00fc },	/* ü */
	{ 0x8c, 0x005c },	/* \ */
	{ 0x8d, 0x2260 },	/* ≠ */
	{ 0x8e, 0x007e },	/* ~ */
	{ 0x8f, 0x00a7 },	/* § */
	{ 0x90, 0x00c6 },	/* Æ */
	{ 0x91, 0x00e6 },	/* æ */
	{ 0x92, 0x00a3 },	/* £ */
	{ 0x94, 0x25cf },	/* ● */
	{ 0x95, 0x25cb },	/* ○ */
	{ 0x98, 0x00a6 },	/* ¦ */
	{ 0x99, 0x00c7 },	/* Ç */
	{ 0x9b, 0x2264 },	/* ≤ */
	{ 0x9c, 0x2265 },	/* ≥ */
	{ 0x9d, 0x21b5 },	/* ↵ */
	{ 0x9e, 0x2191 },	/* ↑ */
	{ 0x9f, 0x2193 },	/* ↓ */
	{ 0xa5, 0x00b7 },	/* · */
	{ 0xdf, 0x00b0 },	/* ° */
	{ 0xe1, 0x00e4 },	/* ä */
	{ 0xe2, 0x00df },	/* ß */
	{ 0xe4, 0x00b5 },	/* µ */
	{ 0xe8, 0x221a },	/* √ */
	{ 0xec, 0x00a2 },	/* ¢ */
	{ 0xee, 0x00f1 },	/* ñ */
	{ 0xfd, 0x00f7 },	/* ÷ */
	{ }
};

/* The two characters of ASCII that not all fonts have */
static const struct rom_char ascii[] = {
	{ 0x5c, 0x005c },	/* \ */
	{ 0x7e, 0x007e },	/* ~ */
	{ }
};

/* Of an unknown font, nothing more is known. */
static const struct rom_char unknown[] = {
	{ }
};

static const struct rom_char *const fonts[MTXORB_NR_FONTS] = {
	[MTXORB_FONT_AUTO]	= unknown,
	[MTXORB_FONT_A00]	= a00,
	[MTXORB_FONT_EUROPEAN]	= european,
	[MTXORB_FONT_VFD]	= vfd,
	[MTXORB_FONT_ASCII]	= ascii,
};

/* If a font lacks @ch, its @equivalent looks the same. */
static const struct {
	u16 ch, equivalent;
} equivalents[] = {
	{ 0x00ba, 0x00b0 },	/* masculine ordinal, often typed for a degree */
	{ 0x02da, 0x00b0 },	/* ring above */
	{ 0x03b2, 0x00df },	/* beta */
	{ 0x03bc, 0x00b5 },	/* mu */
	{ 0x2126, 0x03a9 },	/* ohm */
	{ 0x2211, 0x03a3 },	/* sum */
};

/*
 * The code of each katakana from KATAKANA_FIRST on. The hiragana are in the same
 * order. A voicing mark would need a second cell, so it is lost.
 */
static const u8 a00_kana[] = {
	/* ァ    ア    ィ    イ    ゥ    ウ    ェ    エ    ォ    オ */
	0xa7, 0xb1, 0xa8, 0xb2, 0xa9, 0xb3, 0xaa, 0xb4, 0xab, 0xb5,
	/* カ    ガ    キ    ギ    ク    グ    ケ    ゲ    コ    ゴ */
	0xb6, 0xb6, 0xb7, 0xb7, 0xb8, 0xb8, 0xb9, 0xb9, 0xba, 0xba,
	/* サ    ザ    シ    ジ    ス    ズ    セ    ゼ    ソ    ゾ */
	0xbb, 0xbb, 0xbc, 0xbc, 0xbd, 0xbd, 0xbe, 0xbe, 0xbf, 0xbf,
	/* タ    ダ    チ    ヂ    ッ    ツ    ヅ    テ    デ    ト    ド */
	0xc0, 0xc0, 0xc1, 0xc1, 0xaf, 0xc2, 0xc2, 0xc3, 0xc3, 0xc4, 0xc4,
	/* ナ    ニ    ヌ    ネ    ノ */
	0xc5, 0xc6, 0xc7, 0xc8, 0xc9,
	/* ハ    バ    パ    ヒ    ビ    ピ    フ    ブ    プ */
	0xca, 0xca, 0xca, 0xcb, 0xcb, 0xcb, 0xcc, 0xcc, 0xcc,
	/* ヘ    ベ    ペ    ホ    ボ    ポ */
	0xcd, 0xcd, 0xcd, 0xce, 0xce, 0xce,
	/* マ    ミ    ム    メ    モ */
	0xcf, 0xd0, 0xd1, 0xd2, 0xd3,
	/* ャ    ヤ    ュ    ユ    ョ    ヨ */
	0xac, 0xd4, 0xad, 0xd5, 0xae, 0xd6,
	/* ラ    リ    ル    レ    ロ */
	0xd7, 0xd8, 0xd9, 0xda, 0xdb,
	/* ヮ    ワ    ヰ    ヱ    ヲ    ン    ヴ    ヵ    ヶ */
	0xdc, 0xdc, 0xb2, 0xb4, 0xa6, 0xdd, 0xb3, 0xb6, 0xb9,
};

static bool in_kana_block(u32 ch, u32 first)
{
	return ch >= first && ch < first + ARRAY_SIZE(a00_kana);
}

static u8 find_code(const struct rom_char *table, u32 ch)
{
	for (; table->ch; table++)
		if (table->ch == ch)
			return table->code;
	return 0;
}

static u8 a00_kana_code(u32 ch)
{
	if (ch >= HALF_KANA_FIRST && ch <= HALF_KANA_LAST)
		return ch - HALF_KANA_FIRST + A00_KANA_FIRST;
	if (in_kana_block(ch, KATAKANA_FIRST))
		return a00_kana[ch - KATAKANA_FIRST];
	if (in_kana_block(ch, HIRAGANA_FIRST))
		return a00_kana[ch - HIRAGANA_FIRST];
	return find_code(a00_marks, ch);
}

/* Returns the code of @ch, or 0 if @font lacks it. @ch is not one that all fonts have. */
u8 mtxorb_rom_code(enum mtxorb_font font, u32 ch)
{
	u8 code = find_code(fonts[font], ch);
	unsigned int i;

	if (code)
		return code;

	for (i = 0; i < ARRAY_SIZE(equivalents); i++)
		if (equivalents[i].ch == ch)
			return find_code(fonts[font], equivalents[i].equivalent);

	if (font == MTXORB_FONT_A00)
		return a00_kana_code(ch);
	return 0;
}

/* Returns the character at @code, or 0 if the table of @font does not list it. */
u16 mtxorb_rom_char(enum mtxorb_font font, u8 code)
{
	const struct rom_char *table;

	for (table = fonts[font]; table->ch; table++)
		if (table->code == code)
			return table->ch;

	if (font == MTXORB_FONT_A00 && code >= A00_KANA_FIRST && code <= A00_KANA_LAST)
		return code - A00_KANA_FIRST + HALF_KANA_FIRST;
	return 0;
}
