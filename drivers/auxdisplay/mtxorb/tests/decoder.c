// SPDX-License-Identifier: GPL-2.0
/* Decodes as the firmware does, byte by byte. It shares no opcode or length with the driver. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "decoder.h"

/*
 * An unknown opcode is dropped, so it counts as a command without arguments. The
 * driver never sends 23, 3D, 6F and 7C, for bars and digits, but a lost byte can make them.
 */
static const u8 arguments[256] = {
	[0x23] = 2, [0x3a] = 2, [0x3d] = 2, [0x42] = 1, [0x47] = 2, [0x4e] = 9, [0x50] = 1,
	[0x55] = 1, [0x56] = 1, [0x57] = 1, [0x59] = 1, [0x6f] = 3, [0x7c] = 4, [0x7e] = 1,
	[0x82] = 3, [0x99] = 1,
};

enum mtxorb_token mtxorb_decode(struct mtxorb_decoder *decoder, u8 byte)
{
	if (!decoder->len && byte != 0xfe)
		return TOKEN_TEXT;

	if (decoder->len == 1)
		decoder->opcode = byte;
	else if (decoder->len)
		decoder->args[decoder->len - 2] = byte;

	if (++decoder->len < 2 + arguments[decoder->opcode])
		return TOKEN_NONE;
	decoder->len = 0;
	return TOKEN_COMMAND;
}

/* Does it write the memory, switch an output, lock the display or restart it? */
bool mtxorb_opcode_harms(u8 opcode, bool backpack)
{
	static const char vendor[] = "%349@VW\x91\x93\x98\x9d\xa0\xa4"
				     "\xc0\xc1\xc2\xc3\xc4\xc5\xca\xcb\xd5\xfd";

	if (!opcode)
		return false;
	if (backpack)
		return strchr("9@PQRVW\x91\x98\x99\xc1\xc3\xd0\xd1", opcode);
	return strchr(vendor, opcode);
}

static const char *harm_of(const struct mtxorb_decoder *decoder, u8 byte, bool backpack)
{
	if (decoder->len == 1 && mtxorb_opcode_harms(byte, backpack))
		return "a lost byte makes a harmful command";
	if (decoder->len == 2 && decoder->opcode == 0x57 && byte < 8)
		return "a lost byte switches the wrong output";
	return NULL;
}

/* @painted is false for the bytes of other commands, which may do harm on purpose. */
const char *mtxorb_losses_feed(struct mtxorb_losses *losses, u8 byte, bool painted)
{
	struct mtxorb_decoder before = losses->whole;
	const char *fault = NULL;
	unsigned int kept = 0, i;

	if (painted)
		fault = harm_of(&before, byte, losses->backpack);
	mtxorb_decode(&losses->whole, byte);

	for (i = 0; i < losses->count; i++) {
		struct mtxorb_decoder *lossy = &losses->lossy[i];

		if (painted && !fault)
			fault = harm_of(lossy, byte, losses->backpack);
		mtxorb_decode(lossy, byte);
		if (lossy->len || losses->whole.len)
			losses->lossy[kept++] = *lossy;
	}

	if (kept == ARRAY_SIZE(losses->lossy))
		return "the firmware does not recover from a lost byte";
	losses->lossy[kept] = before;
	losses->count = kept + 1;
	losses->tried++;
	return fault;
}
