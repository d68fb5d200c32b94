/* SPDX-License-Identifier: GPL-2.0 */
/* How a display's firmware splits bytes into text and commands. */
#ifndef MTXORB_DECODER_H
#define MTXORB_DECODER_H

#include <linux/types.h>

enum mtxorb_token {
	TOKEN_NONE,
	TOKEN_TEXT,
	TOKEN_COMMAND,
};

/**
 * struct mtxorb_decoder - the firmware's place in the stream; starts as zeroes
 * @len: how many bytes of a command have come
 * @opcode: its second byte
 * @args: the later ones
 */
struct mtxorb_decoder {
	u8 len, opcode, args[9];
};

/**
 * struct mtxorb_losses - follows a stream once for each byte, without that byte
 * @whole: the firmware that gets every byte
 * @lossy: those that have lost one, until they agree with @whole again
 * @count: the length of @lossy
 * @tried: how many bytes have been dropped
 * @backpack: the firmware is that of the Adafruit backpack
 */
struct mtxorb_losses {
	struct mtxorb_decoder whole, lossy[32];
	unsigned int count, tried;
	bool backpack;
};

enum mtxorb_token mtxorb_decode(struct mtxorb_decoder *decoder, u8 byte);
bool mtxorb_opcode_harms(u8 opcode, bool backpack);
const char *mtxorb_losses_feed(struct mtxorb_losses *losses, u8 byte, bool painted);

#endif /* MTXORB_DECODER_H */
