// SPDX-License-Identifier: GPL-2.0
/*
 * UTF-8. The kernel's utf8_to_utf32() will not do: a write may end inside a
 * character, and that function cannot tell such a one from one that is wrong.
 */

#include <linux/errno.h>
#include <linux/kernel.h>

#include "charset.h"

/* Each byte after the first is 10xxxxxx. */
#define TAIL_MARK	0x80
#define TAIL_MASK	0x3f
#define TAIL_BITS	6

/*
 * The bytes that can start a character beyond ASCII. DF is left out: charlcd programs
 * send it for the degree sign, and only the N'Ko script needs it.
 */
static const struct lead {
	u8 first, last;
	u8 len;				/* of the whole character */
	u8 mask;			/* the bits of this byte that belong to the character */
	u8 second_min, second_max;	/* what the next byte may be */
} leads[] = {
	{ 0xc2, 0xde, 2, 0x1f, 0x80, 0xbf },
	{ 0xe0, 0xe0, 3, 0x0f, 0xa0, 0xbf },	/* less would be an overlong form */
	{ 0xe1, 0xec, 3, 0x0f, 0x80, 0xbf },
	{ 0xed, 0xed, 3, 0x0f, 0x80, 0x9f },	/* more would be a surrogate */
	{ 0xee, 0xef, 3, 0x0f, 0x80, 0xbf },
	{ 0xf0, 0xf0, 4, 0x07, 0x90, 0xbf },	/* less would be an overlong form */
	{ 0xf1, 0xf3, 4, 0x07, 0x80, 0xbf },
	{ 0xf4, 0xf4, 4, 0x07, 0x80, 0x8f },	/* more would be past U+10FFFF */
};

static const struct lead *find_lead(u8 byte)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(leads); i++)
		if (byte >= leads[i].first && byte <= leads[i].last)
			return &leads[i];
	return NULL;
}

/*
 * Decodes the character that starts @bytes into @ch. @len is at least 1. Returns the
 * character's length, 0 if it needs more than @len bytes, or -EILSEQ as soon as one
 * of its bytes is wrong.
 */
int mtxorb_utf8_decode(const u8 *bytes, size_t len, u32 *ch)
{
	const struct lead *lead;
	unsigned int i;

	*ch = bytes[0];
	if (bytes[0] < 0x80)
		return 1;

	lead = find_lead(bytes[0]);
	if (!lead)
		return -EILSEQ;
	if (len > 1 && (bytes[1] < lead->second_min || bytes[1] > lead->second_max))
		return -EILSEQ;

	*ch &= lead->mask;
	for (i = 1; i < lead->len; i++) {
		if (i == len)
			return 0;
		if ((bytes[i] & ~TAIL_MASK) != TAIL_MARK)
			return -EILSEQ;
		*ch <<= TAIL_BITS;
		*ch |= bytes[i] & TAIL_MASK;
	}
	return lead->len;
}

/* Puts @ch into @bytes, and returns their number, which is at most 3. */
size_t mtxorb_utf8_encode(u16 ch, u8 *bytes)
{
	if (ch < 0x80) {
		bytes[0] = ch;
		return 1;
	}

	if (ch < 0x800) {
		bytes[0] = 0xc0 | (ch >> TAIL_BITS);
		bytes[1] = TAIL_MARK | (ch & TAIL_MASK);
		return 2;
	}

	bytes[0] = 0xe0 | (ch >> (2 * TAIL_BITS));
	bytes[1] = TAIL_MARK | ((ch >> TAIL_BITS) & TAIL_MASK);
	bytes[2] = TAIL_MARK | (ch & TAIL_MASK);
	return 3;
}
