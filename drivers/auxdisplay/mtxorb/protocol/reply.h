/* SPDX-License-Identifier: GPL-2.0 */
/* Sorts a display's bytes into keys, flow control and packets. No I/O and no locks. */
#ifndef MTXORB_REPLY_H
#define MTXORB_REPLY_H

#include <linux/types.h>

#define MTXORB_PACKET_W1	0x31
#define MTXORB_PACKET_FAN	0x52
/* An error code, 255 bits from the 1-Wire bus, and a CRC verdict. */
#define MTXORB_PACKET_MAX	34

#define MTXORB_FLOW_FULL	0xfe
#define MTXORB_FLOW_EMPTY	0xff

/* Added to a key's code when the key goes up. */
#define MTXORB_KEY_UP		0x20
/* Set in a polled key's code while more keys wait. */
#define MTXORB_KEY_MORE		0x80
/* So many keys can wait in a display that is polled. */
#define MTXORB_KEY_BUFFER	10

enum mtxorb_reply_event {
	MTXORB_REPLY_NONE,	/* part of a packet, or of a touch */
	MTXORB_REPLY_KEY,	/* the byte is a key's press or release */
	MTXORB_REPLY_FULL,	/* the display's buffer is almost full */
	MTXORB_REPLY_EMPTY,	/* it is almost empty again */
	MTXORB_REPLY_PACKET,	/* the parser's packet is complete */
	MTXORB_REPLY_OTHER,	/* noise, or a reply without framing */
};

struct mtxorb_packet {
	u8 type;
	u8 size;
	bool continued;	/* another packet of the same reply follows */
	u8 data[MTXORB_PACKET_MAX];
};

/* Which byte the parser expects next. reply.c has the diagram. */
enum mtxorb_reply_state {
	MTXORB_REPLY_IDLE,
	MTXORB_REPLY_TOUCH_X,
	MTXORB_REPLY_TOUCH_Y,
	MTXORB_REPLY_PREAMBLE,
	MTXORB_REPLY_SIZE,
	MTXORB_REPLY_TYPE,
	MTXORB_REPLY_DATA,
	MTXORB_REPLY_DISCARD,
};

/* The parser. All zeroes is its initial state, and its owner sets the first three fields. */
struct mtxorb_reply {
	bool packets;	/* this model sends packets */
	bool touch;	/* it may report touches */
	bool awaited;	/* the owner waits for a packet */
	bool damaged;	/* the port flagged a byte of this packet */
	u8 count;	/* data bytes taken so far, or bytes of a broken packet discarded */
	enum mtxorb_reply_state state;
	struct mtxorb_packet packet;
};

bool mtxorb_reply_is_key(u8 byte);
enum mtxorb_reply_event mtxorb_reply_feed(struct mtxorb_reply *reply, u8 byte);
void mtxorb_reply_feed_damaged(struct mtxorb_reply *reply);
void mtxorb_reply_pause(struct mtxorb_reply *reply, unsigned int ms);

#endif /* MTXORB_REPLY_H */
