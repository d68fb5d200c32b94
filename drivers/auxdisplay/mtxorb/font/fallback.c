// SPDX-License-Identifier: GPL-2.0
/* The ASCII that stands in for a character that is neither in the font nor drawn. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "charset.h"

/* Characters that ASCII serves well enough, or that are not worth a glyph slot. They ascend. */
static const struct {
	u16 first, last;
	u8 ascii;
} substitutes[] = {
	{ 0x005c, 0x005c, '/' },	/* backslash */
	{ 0x007e, 0x007e, '-' },	/* tilde */
	{ 0x00a0, 0x00a0, ' ' },	/* no-break space */
	{ 0x00a6, 0x00a6, '|' },	/* broken bar */
	{ 0x00a8, 0x00a8, '"' },	/* diaeresis */
	{ 0x00a9, 0x00a9, 'c' },	/* copyright sign */
	{ 0x00ac, 0x00ac, '-' },	/* not sign */
	{ 0x00ae, 0x00ae, 'R' },	/* registered sign */
	{ 0x00af, 0x00af, '-' },	/* macron */
	{ 0x00b4, 0x00b4, '\'' },	/* acute accent */
	{ 0x00b8, 0x00b8, ',' },	/* cedilla */
	{ 0x02b9, 0x02b9, '\'' },	/* modifier letter prime */
	{ 0x02bb, 0x02bd, '\'' },	/* modifier commas and apostrophe */
	{ 0x02c6, 0x02c6, '^' },	/* modifier letter circumflex accent */
	{ 0x037e, 0x037e, ';' },	/* greek question mark */
	{ 0x0387, 0x0387, '.' },	/* greek ano teleia */
	{ 0x2000, 0x200a, ' ' },	/* spaces of other widths */
	{ 0x2010, 0x2015, '-' },	/* hyphens and dashes */
	{ 0x2018, 0x201b, '\'' },	/* single quotes */
	{ 0x201c, 0x201f, '"' },	/* double quotes */
	{ 0x202f, 0x202f, ' ' },	/* narrow no-break space */
	{ 0x2032, 0x2032, '\'' },	/* prime */
	{ 0x2033, 0x2033, '"' },	/* double prime */
	{ 0x2039, 0x2039, '<' },	/* left angle quote */
	{ 0x203a, 0x203a, '>' },	/* right angle quote */
	{ 0x2044, 0x2044, '/' },	/* fraction slash */
	{ 0x205f, 0x205f, ' ' },	/* medium mathematical space */
	{ 0x212a, 0x212a, 'K' },	/* kelvin sign */
	{ 0x2212, 0x2212, '-' },	/* minus sign */
	{ 0x2215, 0x2215, '/' },	/* division slash */
	{ 0x2217, 0x2217, '*' },	/* asterisk operator */
	{ 0x2236, 0x2236, ':' },	/* ratio */
	{ 0x23ba, 0x23bc, '-' },	/* upper scan lines */
	{ 0x23bd, 0x23bd, '_' },	/* lowest scan line */
	{ 0x2500, 0x2501, '-' },	/* horizontal box lines */
	{ 0x2502, 0x2503, '|' },	/* vertical box lines */
	{ 0x250c, 0x254b, '+' },	/* box corners and crossings */
	{ 0x2550, 0x2550, '=' },	/* double horizontal box line */
	{ 0x2551, 0x2551, '|' },	/* double vertical box line */
	{ 0x2552, 0x2570, '+' },	/* double and round box corners */
	{ 0x3000, 0x3000, ' ' },	/* ideographic space */
};

/*
 * Runs of Greek and Cyrillic letters, in ascending order. Under each letter stand:
 *
 *  - its transliteration, which spells it in a word that cannot be drawn;
 *  - its homoglyph, if a letter of ASCII looks just like it, so that it needs no slot.
 *
 * A blank is none.
 */
static const struct letter_run {
	u16 first;
	const char *transliterations, *homoglyphs;
} letter_runs[] = {
		/* Ά ΈΉΊ Ό ΎΏΐ */
	{ 0x0386, "A EII O YOi",
		  "           " },
		/* ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡ ΣΤΥΦΧΨΩΪΫ */
	{ 0x0391, "AVGDEZITIKLMNXOPR STYFHPOIY",
		  "AB  EZH IK MN O P  TY X    " },
		/* άέήίΰ */
	{ 0x03ac, "aeiiy",
		  "     " },
		/* αβγδεζηθικλμνξοπρςστυφχψωϊϋόύώ */
	{ 0x03b1, "avgdezitiklmnxoprsstyfhpoiyoyo",
		  "            v o       x       " },
		/* ЀЁЂЃЄЅІЇЈЉЊЋЌЍЎЏ */
	{ 0x0400, "EEDGEZIIJLNCKIUD",
		  "     SI J       " },
		/* АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ */
	{ 0x0410, "ABVGDEZZIJKLMNOPRSTUFHCCSS'Y'EUA",
		  "A B  E    K MHO PCT  X          " },
		/* абвгдежзийклмнопрстуфхцчшщъыьэюя */
	{ 0x0430, "abvgdezzijklmnoprstufhccss'y'eua",
		  "a    e        o pc y x          " },
		/* ѐёђѓєѕіїјљњћќѝўџ */
	{ 0x0450, "eedgeziijlnckiud",
		  "     si j       " },
		/* Ґґ */
	{ 0x0490, "Gg",
		  "  " },
};

static const struct letter_run *find_letter_run(u32 ch)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(letter_runs) && ch >= letter_runs[i].first; i++) {
		const struct letter_run *run = &letter_runs[i];

		if (ch < run->first + strlen(run->transliterations))
			return run;
	}
	return NULL;
}

static u8 unless_blank(char ascii)
{
	if (ascii == ' ')
		return 0;
	return ascii;
}

/* The ASCII letter that looks just like @ch, or 0. */
u8 mtxorb_charset_homoglyph(u32 ch)
{
	const struct letter_run *run = find_letter_run(ch);

	if (!run)
		return 0;
	return unless_blank(run->homoglyphs[ch - run->first]);
}

/* The ASCII that spells the Greek or Cyrillic letter @ch, or 0 for any other character. */
u8 mtxorb_charset_transliterate(u32 ch)
{
	const struct letter_run *run = find_letter_run(ch);

	if (!run)
		return 0;
	return unless_blank(run->transliterations[ch - run->first]);
}

static u8 find_substitute(u32 ch)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(substitutes) && ch >= substitutes[i].first; i++)
		if (ch <= substitutes[i].last)
			return substitutes[i].ascii;
	return 0;
}

/* The nearest ASCII to a character that the font lacks. */
u8 mtxorb_charset_ascii(u32 ch)
{
	u8 ascii = mtxorb_charset_homoglyph(ch);

	if (!ascii)
		ascii = find_substitute(ch);
	if (!ascii)
		ascii = mtxorb_accent_remove(ch);
	if (!ascii)
		ascii = mtxorb_bitmap_ascii(ch);
	if (!ascii)
		ascii = '?';
	return ascii;
}
