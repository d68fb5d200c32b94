// SPDX-License-Identifier: GPL-2.0
/*
 * Glyphs for characters that a display's font lacks. Two hex digits are a row of
 * five pixels, the top row first. Accented letters are put together from two parts.
 */

#include <linux/bsearch.h>
#include <linux/kernel.h>

#include "charset.h"

#define LATIN_FIRST		0xc0
#define LATIN_COUNT		(sizeof(latin_letters) - 1)
#define MORE_LATIN_FIRST	0x1e00
#define ROW_BITS		8

/* From the blank on. A character module needs only the two that its font may lack. */
static const u64 ascii[] = {
	0x0000000000000000, 0x0404040404000400, 0x0a0a000000000000, 0x000a1f0a1f0a0000,	/*  !"# */
	0x040f140e051e0400, 0x1919020408131300, 0x0814140815120d00, 0x0404000000000000,	/* $%&' */
	0x0204040404040200, 0x0804040404040800, 0x00150e040e150000, 0x0004041f04040000,	/* ()*+ */
	0x0000000006040800, 0x0000000e00000000, 0x00000000000c0c00, 0x0102020408081000,	/* ,-./ */
	0x0e11131519110e00, 0x040c140404041f00, 0x0e11010608101f00, 0x1e01010e01011e00,	/* 0123 */
	0x02060a121f020200, 0x1f10101e01011e00, 0x0e10101e11110e00, 0x1f01020204040400,	/* 4567 */
	0x0e11110e11110e00, 0x0e11110f01010e00, 0x0000040000040000, 0x0000040000040800,	/* 89:; */
	0x0002040804020000, 0x00001f001f000000, 0x0008040204080000, 0x0e11010604000400,	/* <=>? */
	0x0e11171517100f00, 0x0e11111f11111100, 0x1e11111e11111e00, 0x0f10101010100f00,	/* @ABC */
	0x1e11111111111e00, 0x1f10101e10101f00, 0x1f10101e10101000, 0x0f10101311110f00,	/* DEFG */
	0x1111111f11111100, 0x0e04040404040e00, 0x0301010101110e00, 0x1112141c12111100,	/* HIJK */
	0x1010101010101f00, 0x111b151111111100, 0x1119191513131100, 0x0e11111111110e00,	/* LMNO */
	0x1e11111e10101000, 0x0e11111111120d00, 0x1e11111e12111100, 0x0f10100e01011e00,	/* PQRS */
	0x1f04040404040400, 0x1111111111110e00, 0x1111110a0a040400, 0x11111111151b1100,	/* TUVW */
	0x11110a040a111100, 0x11110a0404040400, 0x1f01020408101f00, 0x0e08080808080e00,	/* XYZ[ */
	0x0010080402010000, 0x0e02020202020e00, 0x040a110000000000, 0x0000000000001f00,	/* \]^_ */
	0x0804000000000000, 0x00000e010f110f00, 0x10101e1111111e00, 0x00000f1010100f00,	/* `abc */
	0x01010f1111110f00, 0x00000e111f100f00, 0x07081e0808080800, 0x00000f110f011e00,	/* defg */
	0x10101e1111111100, 0x04000c0404040e00, 0x0200060202021c00, 0x101011121c121100,	/* hijk */
	0x0c04040404040300, 0x00001e1515151500, 0x00001e1111111100, 0x00000e1111110e00,	/* lmno */
	0x00001e111e101000, 0x00000f110f010100, 0x0000171810101000, 0x00000f100e011e00,	/* pqrs */
	0x08081e0808080700, 0x0000111111110f00, 0x000011110a0a0400, 0x0000111115150a00,	/* tuvw */
	0x0000110a040a1100, 0x000011110f011e00, 0x00001f0204081f00, 0x0304041804040300,	/* xyz{ */
	0x0404040404040400, 0x1804040304041800, 0x0000081502000000,	/* |}~ */
};

/* The letter of each character from LATIN_FIRST on, and the accent of the common ones */
static const char latin_letters[] =
	"AAAAAAACEEEEIIIIDNOOOOOxOUUUUYPs"	/* U+00C0 */
	"aaaaaaaceeeeiiiidnooooo/ouuuuypy"	/* U+00E0 */
	"AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGg"	/* U+0100 */
	"GgGgHhHhIiIiIiIiIiIiJjKkkLlLlLlL"	/* U+0120 */
	"lLlNnNnNnnNnOoOoOoOoRrRrRrSsSsSs"	/* U+0140 */
	"SsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs"	/* U+0160 */
	"bBBbBbOCcDDDddEEEFfGGhIIKkllMNnOOoOoPpRZzSstTtTUuUVYyZzZZzzzSsqw"	/* U+0180 */
	"qqqqDDdLLlNNnAaIiOoUuUuUuUuUueAaAaAaGgGgKkOoOoZzjDDdGgHWNnAaAaOo"	/* U+01C0 */
	"AaAaEeEeIiIiOoOoRrRrUuUuSsTtGgHhNdOoZzAaEeOoOoOoOoYylntjdqACcLTs"	/* U+0200 */
	"zQqBUVEeJjQqRrYyaaabocddeeeeeeejggggghhhiiillllmmmnnnooofrrrrrrr"	/* U+0240 */
	"rrssjssttuuvvwyyzzzzqqqcqbeghjklqqqdddtttfllwwhh";	/* U+0280 */

static const char latin_accents[sizeof(latin_letters)] =
	"`'^~:o ,`'^:`'^: ~`'^~:  `'^:'  "	/* U+00C0 */
	"`'^~:o ,`'^:`'^: ~`'^~:  `'^:' :"	/* U+00E0 */
	"--uu;;''^^..vvvv  --uu..;;vv^^uu"	/* U+0100 */
	"..,,^^  ~~--uu;;.   ^^,, '',,vv "	/* U+0120 */
	"   '',,vv   --uu==  '',,vv''^^,,"	/* U+0140 */
	"vv,,vv  ~~--uuoo==;;^^^^:''..vv ";	/* U+0160 */

/* The letters from MORE_LATIN_FIRST on, among them those of Vietnamese */
static const char more_latin_letters[] =
	"AaBbBbBbCcDdDdDdDdDdEeEeEeEeEeFfGgHhHhHhHhHhIiIiKkKkKkLlLlLlLlMm"	/* U+1E00 */
	"MmMmNnNnNnNnOoOoOoOoPpPpRrRrRrRrSsSsSsSsSsTtTtTtTtUuUuUuUuUuVvVv"	/* U+1E40 */
	"WwWwWwWwWwXxXxYyZzZzZzhtwyasssSdAaAaAaAaAaAaAaAaAaAaAaAaEeEeEeEe"	/* U+1E80 */
	"EeEeEeEeIiIiOoOoOoOoOoOoOoOoOoOoOoOoUuUuUuUuUuUuUuYyYyYyYyLlVvYy";	/* U+1EC0 */

struct accent {
	u16 ch;
	char sign;	/* in latin_accents */
	bool below;
	u16 pixels;
};

static const struct accent accents[] = {
	{ 0x0300, '`', false, 0x0804 },	/* grave */
	{ 0x0301, '\'', false, 0x0204 },	/* acute */
	{ 0x0302, '^', false, 0x040a },	/* circumflex */
	{ 0x0303, '~', false, 0x0d16 },	/* tilde */
	{ 0x0304, '-', false, 0x0e00 },	/* macron */
	{ 0x0306, 'u', false, 0x110e },	/* breve */
	{ 0x0307, '.', false, 0x0400 },	/* dot */
	{ 0x0308, ':', false, 0x0a00 },	/* diaeresis */
	{ 0x030a, 'o', false, 0x0e0a },	/* ring */
	{ 0x030b, '=', false, 0x0912 },	/* double acute */
	{ 0x030c, 'v', false, 0x0a04 },	/* caron */
	{ 0x0327, ',', true, 0x040c },	/* cedilla */
	{ 0x0328, ';', true, 0x0203 },	/* ogonek */
};

/* Letters of five rows, which leave two for an accent. */
static const u64 bodies['z' + 1] = {
	['A'] = 0x0e111f1111, ['C'] = 0x0f1010100f, ['D'] = 0x1e1111111e, ['E'] = 0x1f101e101f,
	['G'] = 0x0f1013110f, ['I'] = 0x0e0404040e, ['N'] = 0x1119151311, ['O'] = 0x0e1111110e,
	['R'] = 0x1e111e1211, ['S'] = 0x0f100e011e, ['T'] = 0x1f04040404, ['U'] = 0x111111110e,
	['Y'] = 0x110a040404, ['Z'] = 0x1f0204081f, ['a'] = 0x0e010f110f, ['c'] = 0x000e10100e,
	['e'] = 0x0e111f100e, ['g'] = 0x0f110f010e, ['i'] = 0x000c04040e, ['n'] = 0x0016191111,
	['o'] = 0x000e11110e, ['r'] = 0x0016191010, ['s'] = 0x060804020c, ['u'] = 0x001111130d,
	['y'] = 0x11110f010e, ['z'] = 0x000f02040f,
};

struct symbol {
	u16 ch;
	char ascii;
	u64 pixels;
};

/* Sorted by character, each with its nearest ASCII. */
static const struct symbol symbols[] = {
	{ 0x00a1, '!', 0x0400000404040400 }, { 0x00a2, 'c', 0x040f14140f040000 },	/* ¡¢ */
	{ 0x00a3, 'L', 0x0609081c08081f00 }, { 0x00a5, 'Y', 0x110a041f041f0400 },	/* £¥ */
	{ 0x00a7, 'S', 0x0e08040a04020e00 }, { 0x00aa, 'a', 0x0e12120f001f0000 },	/* §ª */
	{ 0x00ab, '<', 0x00050a140a050000 }, { 0x00b0, 'o', 0x0c12120c00000000 },	/* «° */
	{ 0x00b1, '+', 0x04041f0404001f00 }, { 0x00b2, '2', 0x0c02040e00000000 },	/* ±² */
	{ 0x00b3, '3', 0x0e06020c00000000 }, { 0x00b5, 'u', 0x00001212121d1010 },	/* ³µ */
	{ 0x00b6, 'P', 0x0f1d1d0d05050500 }, { 0x00b7, '.', 0x0000000400000000 },	/* ¶· */
	{ 0x00b9, '1', 0x040c040e00000000 }, { 0x00ba, 'o', 0x0e11110e001f0000 },	/* ¹º */
	{ 0x00bb, '>', 0x00140a050a140000 }, { 0x00bc, '?', 0x1010100505070101 },	/* »¼ */
	{ 0x00bd, '?', 0x1010100601020407 }, { 0x00bf, '?', 0x0400040810110e00 },	/* ½¿ */
	{ 0x00c6, 'A', 0x0f14141f14141700 }, { 0x00d0, 'D', 0x0e09091d09090e00 },	/* ÆÐ */
	{ 0x00d7, 'x', 0x00110a040a110000 }, { 0x00d8, 'O', 0x0d12151515091600 },	/* ×Ø */
	{ 0x00de, 'P', 0x101e1111111e1000 }, { 0x00df, 's', 0x0c12121611111600 },	/* Þß */
	{ 0x00e6, 'a', 0x00001a050f140b00 }, { 0x00f0, 'd', 0x0a040a010f110e00 },	/* æð */
	{ 0x00f7, '/', 0x0004001f00040000 }, { 0x00f8, 'o', 0x00010e1315190e10 },	/* ÷ø */
	{ 0x00fe, 'p', 0x10101e11111e1010 }, { 0x010f, 'd', 0x05050c1414140c00 },	/* þď */
	{ 0x0110, 'D', 0x0e09091d09090e00 }, { 0x0111, 'd', 0x0207020e12120e00 },	/* Đđ */
	{ 0x0131, 'i', 0x00000c0404040e00 }, { 0x013e, 'l', 0x1909080808081c00 },	/* ıľ */
	{ 0x0141, 'L', 0x08080a0c18080f00 }, { 0x0142, 'l', 0x0c04060c04040e00 },	/* Łł */
	{ 0x0152, 'O', 0x0f14141714140f00 }, { 0x0153, 'o', 0x00000a1517140b00 },	/* Œœ */
	{ 0x0165, 't', 0x09091c08080a0400 }, { 0x02da, 'o', 0x0c12120c00000000 },	/* ť˚ */
	{ 0x0386, 'A', 0x02040e111f111100 }, { 0x0388, 'E', 0x02041f101e101f00 },	/* ΆΈ */
	{ 0x0389, 'I', 0x020411111f111100 }, { 0x038a, 'I', 0x02040e0404040e00 },	/* ΉΊ */
	{ 0x038c, 'O', 0x02040e1111110e00 }, { 0x038e, 'Y', 0x0204110a04040400 },	/* ΌΎ */
	{ 0x038f, 'O', 0x02040e11110a1b00 }, { 0x0390, 'i', 0x0215000808090600 },	/* Ώΐ */
	{ 0x0393, 'G', 0x1f10101010101000 }, { 0x0394, 'D', 0x0004040a0a111f00 },	/* ΓΔ */
	{ 0x0398, 'T', 0x0e11111f11110e00 }, { 0x039b, 'L', 0x04040a0a11111100 },	/* ΘΛ */
	{ 0x039e, 'X', 0x1f00000e00001f00 }, { 0x03a0, 'P', 0x1f11111111111100 },	/* ΞΠ */
	{ 0x03a3, 'S', 0x1f10080408101f00 }, { 0x03a6, 'F', 0x040e1515150e0400 },	/* ΣΦ */
	{ 0x03a8, 'P', 0x1515150e04040400 }, { 0x03a9, 'O', 0x0e1111110a0a1b00 },	/* ΨΩ */
	{ 0x03aa, 'I', 0x0a000e0404040e00 }, { 0x03ab, 'Y', 0x0a00110a04040400 },	/* ΪΫ */
	{ 0x03ac, 'a', 0x02040d1212120d00 }, { 0x03ad, 'e', 0x02040f100e100f00 },	/* άέ */
	{ 0x03ae, 'i', 0x0204161911111101 }, { 0x03af, 'i', 0x0408000808090600 },	/* ήί */
	{ 0x03b0, 'y', 0x0215001211110e00 }, { 0x03b1, 'a', 0x00000d1212120d00 },	/* ΰα */
	{ 0x03b2, 'B', 0x0c12121c12121c10 }, { 0x03b3, 'g', 0x0000110a0a040404 },	/* βγ */
	{ 0x03b4, 'd', 0x0e08040e11110e00 }, { 0x03b5, 'e', 0x00000f100e100f00 },	/* δε */
	{ 0x03b6, 'z', 0x1f020408100e0106 }, { 0x03b7, 'i', 0x0000161911111101 },	/* ζη */
	{ 0x03b8, 't', 0x0609090f09090600 }, { 0x03b9, 'i', 0x0000080808090600 },	/* θι */
	{ 0x03ba, 'k', 0x0000121418141200 }, { 0x03bb, 'l', 0x0804040a0a111100 },	/* κλ */
	{ 0x03bc, 'u', 0x00001212121d1010 }, { 0x03be, 'x', 0x0f080608100e0106 },	/* μξ */
	{ 0x03c0, 'p', 0x00001f0a0a0a0900 }, { 0x03c1, 'p', 0x00000e11111e1010 },	/* πρ */
	{ 0x03c2, 's', 0x00000f10100e0106 }, { 0x03c3, 's', 0x00000f1211110e00 },	/* ςσ */
	{ 0x03c4, 't', 0x00001f0404050200 }, { 0x03c5, 'y', 0x0000121111110e00 },	/* τυ */
	{ 0x03c6, 'f', 0x00001215150e0404 }, { 0x03c8, 'y', 0x00001515150e0404 },	/* φψ */
	{ 0x03c9, 'o', 0x00000a1115150a00 }, { 0x03ca, 'i', 0x1400080808090600 },	/* ωϊ */
	{ 0x03cb, 'y', 0x0a00121111110e00 }, { 0x03cc, 'o', 0x0204000e11110e00 },	/* ϋό */
	{ 0x03cd, 'y', 0x0204001211110e00 }, { 0x03ce, 'o', 0x0204001115150a00 },	/* ύώ */
	{ 0x0400, 'E', 0x08041f101e101f00 }, { 0x0401, 'E', 0x0a001f101e101f00 },	/* ЀЁ */
	{ 0x0402, 'D', 0x1e080e0909090902 }, { 0x0403, 'G', 0x02041f1010101000 },	/* ЂЃ */
	{ 0x0404, 'E', 0x0e11101e10110e00 }, { 0x0407, 'I', 0x0a000e0404040e00 },	/* ЄЇ */
	{ 0x0409, 'L', 0x0c14141715151600 }, { 0x040a, 'N', 0x1414141e15151600 },	/* ЉЊ */
	{ 0x040b, 'C', 0x1e080e0909090900 }, { 0x040c, 'K', 0x0204121418141200 },	/* ЋЌ */
	{ 0x040d, 'I', 0x0804111315191100 }, { 0x040e, 'U', 0x0a0411110f010e00 },	/* ЍЎ */
	{ 0x040f, 'D', 0x1111111111111f04 }, { 0x0411, 'B', 0x1f10101e11111e00 },	/* ЏБ */
	{ 0x0413, 'G', 0x1f10101010101000 }, { 0x0414, 'D', 0x060a0a0a0a0a1f11 },	/* ГД */
	{ 0x0416, 'Z', 0x1515150e15151500 }, { 0x0417, 'Z', 0x0e11010601110e00 },	/* ЖЗ */
	{ 0x0418, 'I', 0x1111131519111100 }, { 0x0419, 'J', 0x0a04111315191100 },	/* ИЙ */
	{ 0x041b, 'L', 0x0709090909091100 }, { 0x041f, 'P', 0x1f11111111111100 },	/* ЛП */
	{ 0x0423, 'U', 0x1111110f01110e00 }, { 0x0424, 'F', 0x040e1515150e0400 },	/* УФ */
	{ 0x0426, 'C', 0x1212121212121f01 }, { 0x0427, 'C', 0x1111110f01010100 },	/* ЦЧ */
	{ 0x0428, 'S', 0x1515151515151f00 }, { 0x0429, 'S', 0x1515151515151f01 },	/* ШЩ */
	{ 0x042a, 'b', 0x1808080e09090e00 }, { 0x042b, 'Y', 0x1111111915151900 },	/* ЪЫ */
	{ 0x042c, 'b', 0x1010101e11111e00 }, { 0x042d, 'E', 0x0e11010f01110e00 },	/* ЬЭ */
	{ 0x042e, 'U', 0x1215151d15151200 }, { 0x042f, 'A', 0x0f11110f05091100 },	/* ЮЯ */
	{ 0x0431, 'b', 0x0708101e11110e00 }, { 0x0432, 'v', 0x00001e111e111e00 },	/* бв */
	{ 0x0433, 'g', 0x00001f1010101000 }, { 0x0434, 'd', 0x0000060a0a0a1f11 },	/* гд */
	{ 0x0436, 'z', 0x000015150e151500 }, { 0x0437, 'z', 0x00001e010e011e00 },	/* жз */
	{ 0x0438, 'i', 0x0000111315191100 }, { 0x0439, 'j', 0x0a04001315191100 },	/* ий */
	{ 0x043a, 'k', 0x0000121418141200 }, { 0x043b, 'l', 0x0000070909091100 },	/* кл */
	{ 0x043c, 'm', 0x0000111b15111100 }, { 0x043d, 'n', 0x000011111f111100 },	/* мн */
	{ 0x043f, 'p', 0x00001f1111111100 }, { 0x0442, 't', 0x00001f0404040400 },	/* пт */
	{ 0x0444, 'f', 0x00040e1515150e04 }, { 0x0446, 'c', 0x0000121212121f01 },	/* фц */
	{ 0x0447, 'c', 0x000011110f010100 }, { 0x0448, 's', 0x0000151515151f00 },	/* чш */
	{ 0x0449, 's', 0x0000151515151f01 }, { 0x044a, 'b', 0x000018080e090e00 },	/* щъ */
	{ 0x044b, 'y', 0x0000111119151900 }, { 0x044c, 'b', 0x000010101c121c00 },	/* ыь */
	{ 0x044d, 'e', 0x00001e010f011e00 }, { 0x044e, 'u', 0x000012151d151200 },	/* эю */
	{ 0x044f, 'a', 0x00000f110f091100 }, { 0x0450, 'e', 0x08040e111f100e00 },	/* яѐ */
	{ 0x0451, 'e', 0x0a000e111f100e00 }, { 0x0452, 'd', 0x081e080e09090902 },	/* ёђ */
	{ 0x0453, 'g', 0x0204001f10101000 }, { 0x0454, 'e', 0x00000f101e100f00 },	/* ѓє */
	{ 0x0457, 'i', 0x0a000c0404040e00 }, { 0x0459, 'l', 0x00000c1417151600 },	/* їљ */
	{ 0x045a, 'n', 0x000014141e151600 }, { 0x045b, 'c', 0x081e080e09090900 },	/* њћ */
	{ 0x045c, 'k', 0x02040012141c1200 }, { 0x045d, 'i', 0x0804001315191100 },	/* ќѝ */
	{ 0x045e, 'u', 0x0a0411110f010e00 }, { 0x045f, 'd', 0x0000111111111f04 },	/* ўџ */
	{ 0x0490, 'G', 0x011f101010101000 }, { 0x0491, 'g', 0x00011f1010101000 },	/* Ґґ */
	{ 0x2022, '*', 0x00000e0e0e000000 }, { 0x2026, '.', 0x0000000000001500 },	/* •… */
	{ 0x20ac, 'E', 0x07081e081e080700 }, { 0x2103, 'C', 0x1818070808080700 },	/* €℃ */
	{ 0x2109, 'F', 0x1818070407040400 }, { 0x2116, 'N', 0x121a161200030300 },	/* ℉№ */
	{ 0x2126, 'O', 0x0e1111110a0a1b00 }, { 0x2190, '<', 0x0004081f08040000 },	/* Ω← */
	{ 0x2191, '^', 0x040e150404040400 }, { 0x2192, '>', 0x0004021f02040000 },	/* ↑→ */
	{ 0x2193, 'v', 0x04040404150e0400 }, { 0x21b5, '<', 0x010105091f080400 },	/* ↓↵ */
	{ 0x2211, 'S', 0x1f10080408101f00 }, { 0x221a, 'v', 0x07040404140c0400 },	/* ∑√ */
	{ 0x221e, '8', 0x00000a15150a0000 }, { 0x2248, '=', 0x0008150208150200 },	/* ∞≈ */
	{ 0x2260, '#', 0x01021f041f081000 }, { 0x2264, '<', 0x0204080402000e00 },	/* ≠≤ */
	{ 0x2265, '>', 0x0804020408000e00 }, { 0x23ed, '>', 0x0011191d19110000 },	/* ≥⏭ */
	{ 0x23ee, '<', 0x0011131713110000 }, { 0x23f8, '"', 0x001b1b1b1b1b0000 },	/* ⏮⏸ */
	{ 0x23f9, '#', 0x001f1f1f1f1f0000 }, { 0x23fa, '*', 0x000e1f1f1f0e0000 },	/* ⏹⏺ */
	{ 0x2580, '"', 0x1f1f1f1f00000000 }, { 0x2581, '_', 0x000000000000001f },	/* ▀▁ */
	{ 0x2582, '_', 0x0000000000001f1f }, { 0x2583, '-', 0x00000000001f1f1f },	/* ▂▃ */
	{ 0x2584, '-', 0x000000001f1f1f1f }, { 0x2585, '=', 0x0000001f1f1f1f1f },	/* ▄▅ */
	{ 0x2586, '=', 0x00001f1f1f1f1f1f }, { 0x2587, '#', 0x001f1f1f1f1f1f1f },	/* ▆▇ */
	{ 0x2588, '#', 0x1f1f1f1f1f1f1f1f }, { 0x2589, '#', 0x1e1e1e1e1e1e1e1e },	/* █▉ */
	{ 0x258a, '#', 0x1e1e1e1e1e1e1e1e }, { 0x258b, '#', 0x1c1c1c1c1c1c1c1c },	/* ▊▋ */
	{ 0x258c, '|', 0x1c1c1c1c1c1c1c1c }, { 0x258d, '|', 0x1818181818181818 },	/* ▌▍ */
	{ 0x258e, '|', 0x1018101810181018 }, { 0x258f, '|', 0x1010101010101010 },	/* ▎▏ */
	{ 0x2590, '|', 0x0303030303030303 }, { 0x2591, '.', 0x1200090012000900 },	/* ▐░ */
	{ 0x2592, ':', 0x150a150a150a150a }, { 0x2593, '#', 0x0d1f161f0d1f161f },	/* ▒▓ */
	{ 0x25a0, '#', 0x001f1f1f1f1f0000 }, { 0x25a1, 'o', 0x001f1111111f0000 },	/* ■□ */
	{ 0x25b2, '^', 0x0004040e0e1f0000 }, { 0x25b6, '>', 0x080c0e0f0e0c0800 },	/* ▲▶ */
	{ 0x25ba, '>', 0x00181e1f1e180000 }, { 0x25bc, 'v', 0x001f0e0e04040000 },	/* ►▼ */
	{ 0x25c0, '<', 0x02060e1e0e060200 }, { 0x25c4, '<', 0x00030f1f0f030000 },	/* ◀◄ */
	{ 0x25c6, '*', 0x00040e1f0e040000 }, { 0x25cb, 'o', 0x000e1111110e0000 },	/* ◆○ */
	{ 0x25cf, '*', 0x000e1f1f1f0e0000 }, { 0x2605, '*', 0x04041f0e0e1b1100 },	/* ●★ */
	{ 0x2665, '*', 0x000a1f1f0e040000 }, { 0x266a, 'd', 0x04060504041c1c00 },	/* ♥♪ */
	{ 0x266b, 'd', 0x0f0909090b1b1800 }, { 0x2713, 'v', 0x00010102120c0400 },	/* ♫✓ */
	{ 0x2717, 'x', 0x001b0e040e1b0000 },	/* ✗ */
};

/* Greek and Cyrillic letters with an accent: the letter, the accent, and both in one */
static const u16 compositions[][3] = {
	{ 0x0391, 0x0301, 0x0386 }, { 0x0395, 0x0301, 0x0388 }, { 0x0397, 0x0301, 0x0389 },
	{ 0x0399, 0x0301, 0x038a }, { 0x039f, 0x0301, 0x038c }, { 0x03a5, 0x0301, 0x038e },
	{ 0x03a9, 0x0301, 0x038f }, { 0x03ca, 0x0301, 0x0390 }, { 0x0399, 0x0308, 0x03aa },
	{ 0x03a5, 0x0308, 0x03ab }, { 0x03b1, 0x0301, 0x03ac }, { 0x03b5, 0x0301, 0x03ad },
	{ 0x03b7, 0x0301, 0x03ae }, { 0x03b9, 0x0301, 0x03af }, { 0x03cb, 0x0301, 0x03b0 },
	{ 0x03b9, 0x0308, 0x03ca }, { 0x03c5, 0x0308, 0x03cb }, { 0x03bf, 0x0301, 0x03cc },
	{ 0x03c5, 0x0301, 0x03cd }, { 0x03c9, 0x0301, 0x03ce }, { 0x0415, 0x0300, 0x0400 },
	{ 0x0415, 0x0308, 0x0401 }, { 0x0406, 0x0308, 0x0407 }, { 0x0418, 0x0300, 0x040d },
	{ 0x0423, 0x0306, 0x040e }, { 0x0418, 0x0306, 0x0419 }, { 0x0438, 0x0306, 0x0439 },
	{ 0x0435, 0x0300, 0x0450 }, { 0x0435, 0x0308, 0x0451 }, { 0x0456, 0x0308, 0x0457 },
	{ 0x0438, 0x0300, 0x045d }, { 0x0443, 0x0306, 0x045e }, { 0x0413, 0x0301, 0x0403 },
	{ 0x041a, 0x0301, 0x040c }, { 0x0433, 0x0301, 0x0453 }, { 0x043a, 0x0301, 0x045c },
};

static int compare_symbol(const void *ch, const void *symbol)
{
	return (int)*(const u32 *)ch - ((const struct symbol *)symbol)->ch;
}

static const struct symbol *find_symbol(u32 ch)
{
	return bsearch(&ch, symbols, ARRAY_SIZE(symbols), sizeof(*symbols), compare_symbol);
}

static u64 draw_latin(unsigned int index)
{
	u64 body = bodies[(u8)latin_letters[index]];
	const struct accent *accent;

	for (accent = accents; body && accent < accents + ARRAY_SIZE(accents); accent++) {
		if (accent->sign != latin_accents[index])
			continue;
		if (accent->below)
			return body << 2 * ROW_BITS | accent->pixels;
		return (u64)accent->pixels << 6 * ROW_BITS | body << ROW_BITS;
	}
	return 0;
}

/* Tells whether there is a glyph for @ch, and puts it in @rows unless that is NULL. */
bool mtxorb_bitmap_draw(u32 ch, u8 *rows)
{
	const struct symbol *symbol = find_symbol(ch);
	u64 pixels = 0;
	unsigned int y;

	if (symbol)
		pixels = symbol->pixels;
	else if (ch - ' ' < ARRAY_SIZE(ascii))
		pixels = ascii[ch - ' '];
	else if (ch - LATIN_FIRST < LATIN_COUNT)
		pixels = draw_latin(ch - LATIN_FIRST);

	for (y = 0; rows && y < MTXORB_GLYPH_ROWS; y++)
		rows[y] = pixels >> (MTXORB_GLYPH_ROWS - 1 - y) * ROW_BITS;
	return pixels;
}

/* The nearest ASCII to a letter or a symbol that is listed here, or 0 for any other character. */
u8 mtxorb_bitmap_ascii(u32 ch)
{
	const struct symbol *symbol;

	if (ch - LATIN_FIRST < LATIN_COUNT)
		return latin_letters[ch - LATIN_FIRST];
	if (ch - MORE_LATIN_FIRST < sizeof(more_latin_letters))
		return more_latin_letters[ch - MORE_LATIN_FIRST];

	symbol = find_symbol(ch);
	return symbol ? symbol->ascii : 0;
}

/* The one character for a letter and a combining accent, or 0. */
u32 mtxorb_bitmap_compose(u32 letter, u32 accent)
{
	unsigned int i;
	char sign = 0;

	for (i = 0; i < ARRAY_SIZE(compositions); i++)
		if (compositions[i][0] == letter && compositions[i][1] == accent)
			return compositions[i][2];

	for (i = 0; letter && i < ARRAY_SIZE(accents); i++)
		if (accents[i].ch == accent)
			sign = accents[i].sign;

	for (i = 0; sign && i < LATIN_COUNT; i++)
		if (latin_accents[i] == sign && latin_letters[i] == letter)
			return LATIN_FIRST + i;
	return 0;
}
