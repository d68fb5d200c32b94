// SPDX-License-Identifier: GPL-2.0
/*
 * A display sends four things on one line:
 *
 *	A..Y, a..y			a key goes down, or up
 *	FE, FF				its buffer is almost full, or almost empty
 *	01, 02 or 04, x, y		a touch panel is pressed, released or dragged on
 *	23 2A size type data[size]	a packet; bit 7 of size: another follows
 *
 * A packet has no checksum, and its data can look like keys. So when the header
 * of an awaited packet arrives broken, the bytes after it are discarded.
 *
 * The parser's state names the byte that it expects next:
 *
 *	IDLE --23--> PREAMBLE --2A--> SIZE --> TYPE --> DATA ... --> IDLE
 *	IDLE --2A-------------------> SIZE
 *	IDLE --01, 02 or 04--> TOUCH_X --> TOUCH_Y --> IDLE
 *
 * A wrong byte in PREAMBLE, SIZE or TYPE leads to DISCARD if a packet is awaited,
 * and otherwise counts as one in IDLE. DISCARD ends at a 23, or after as many bytes
 * as a packet can have. A pause on the line ends every state.
 */

#include "model.h"
#include "reply.h"

#define PREAMBLE_FIRST	'#'
#define PREAMBLE_SECOND	'*'
#define SIZE_CONTINUED	0x80
#define FAN_PACKET_SIZE	3

/* The most that can follow a broken preamble: the size, the type and the data */
#define MOST_DISCARDED	(2 + MTXORB_PACKET_MAX)

#define TOUCH_PRESS	0x01
#define TOUCH_RELEASE	0x02
#define TOUCH_DRAG	0x04

/* A packet's bytes come back to back, though a USB adapter holds some for a while. */
#define PACKET_PAUSE_MS	250
/* Keys are lost while we discard, so a shorter pause ends that. */
#define DISCARD_PAUSE_MS	50

/* Tells whether @byte is a press or release with the factory's codes, on any keypad. */
bool mtxorb_reply_is_key(u8 byte)
{
	u8 code = byte & ~MTXORB_KEY_UP;

	return code >= MTXORB_FIRST_KEY && code < MTXORB_FIRST_KEY + MTXORB_KEYS;
}

static bool mtxorb_reply_is_touch(u8 byte)
{
	return byte == TOUCH_PRESS || byte == TOUCH_RELEASE || byte == TOUCH_DRAG;
}

/* For a byte that is only a part of something, and leads to @next. */
static enum mtxorb_reply_event mtxorb_reply_expect(struct mtxorb_reply *reply,
						   enum mtxorb_reply_state next)
{
	reply->state = next;
	return MTXORB_REPLY_NONE;
}

static enum mtxorb_reply_event mtxorb_reply_start_packet(struct mtxorb_reply *reply,
							 enum mtxorb_reply_state next)
{
	reply->damaged = false;
	reply->count = 0;
	return mtxorb_reply_expect(reply, next);
}

/* Takes a byte that is outside any packet. */
static enum mtxorb_reply_event mtxorb_reply_idle(struct mtxorb_reply *reply, u8 byte)
{
	reply->state = MTXORB_REPLY_IDLE;

	/* Either half of the preamble starts a packet, since the other may be lost. */
	if (reply->packets && byte == PREAMBLE_FIRST)
		return mtxorb_reply_start_packet(reply, MTXORB_REPLY_PREAMBLE);
	if (reply->packets && byte == PREAMBLE_SECOND)
		return mtxorb_reply_start_packet(reply, MTXORB_REPLY_SIZE);

	if (reply->touch && mtxorb_reply_is_touch(byte))
		return mtxorb_reply_expect(reply, MTXORB_REPLY_TOUCH_X);
	if (byte == MTXORB_FLOW_FULL)
		return MTXORB_REPLY_FULL;
	if (byte == MTXORB_FLOW_EMPTY)
		return MTXORB_REPLY_EMPTY;
	if (mtxorb_reply_is_key(byte))
		return MTXORB_REPLY_KEY;
	return MTXORB_REPLY_OTHER;
}

/* If no packet is awaited, what looked like the start of one was noise, and @byte may be a key. */
static enum mtxorb_reply_event mtxorb_reply_bad_header(struct mtxorb_reply *reply, u8 byte)
{
	if (!reply->awaited || byte == PREAMBLE_FIRST)
		return mtxorb_reply_idle(reply, byte);

	reply->state = MTXORB_REPLY_DISCARD;
	return MTXORB_REPLY_OTHER;
}

static enum mtxorb_reply_event mtxorb_reply_size(struct mtxorb_reply *reply, u8 byte)
{
	struct mtxorb_packet *packet = &reply->packet;

	packet->continued = byte & SIZE_CONTINUED;
	packet->size = byte & ~SIZE_CONTINUED;
	if (!packet->size || packet->size > MTXORB_PACKET_MAX)
		return mtxorb_reply_bad_header(reply, byte);
	return mtxorb_reply_expect(reply, MTXORB_REPLY_TYPE);
}

static enum mtxorb_reply_event mtxorb_reply_type(struct mtxorb_reply *reply, u8 byte)
{
	struct mtxorb_packet *packet = &reply->packet;

	if (byte != MTXORB_PACKET_W1 && byte != MTXORB_PACKET_FAN)
		return mtxorb_reply_bad_header(reply, byte);
	if (byte == MTXORB_PACKET_FAN && packet->size != FAN_PACKET_SIZE)
		return mtxorb_reply_bad_header(reply, byte);

	packet->type = byte;
	return mtxorb_reply_expect(reply, MTXORB_REPLY_DATA);
}

static enum mtxorb_reply_event mtxorb_reply_data(struct mtxorb_reply *reply, u8 byte)
{
	struct mtxorb_packet *packet = &reply->packet;

	packet->data[reply->count] = byte;
	reply->count++;
	if (reply->count < packet->size)
		return MTXORB_REPLY_NONE;

	reply->state = MTXORB_REPLY_IDLE;
	if (reply->damaged)
		return MTXORB_REPLY_OTHER;
	return MTXORB_REPLY_PACKET;
}

static enum mtxorb_reply_event mtxorb_reply_discard(struct mtxorb_reply *reply, u8 byte)
{
	if (byte == PREAMBLE_FIRST)
		return mtxorb_reply_idle(reply, byte);

	reply->count++;
	if (reply->count > MOST_DISCARDED)
		return mtxorb_reply_idle(reply, byte);
	return MTXORB_REPLY_OTHER;
}

/* Returns what @byte turned out to be. The caller serialises all use of @reply. */
enum mtxorb_reply_event mtxorb_reply_feed(struct mtxorb_reply *reply, u8 byte)
{
	switch (reply->state) {
	case MTXORB_REPLY_IDLE:
		break;
	case MTXORB_REPLY_TOUCH_X:
		return mtxorb_reply_expect(reply, MTXORB_REPLY_TOUCH_Y);
	case MTXORB_REPLY_TOUCH_Y:
		return mtxorb_reply_expect(reply, MTXORB_REPLY_IDLE);
	case MTXORB_REPLY_PREAMBLE:
		if (byte != PREAMBLE_SECOND)
			return mtxorb_reply_bad_header(reply, byte);
		return mtxorb_reply_expect(reply, MTXORB_REPLY_SIZE);
	case MTXORB_REPLY_SIZE:
		return mtxorb_reply_size(reply, byte);
	case MTXORB_REPLY_TYPE:
		return mtxorb_reply_type(reply, byte);
	case MTXORB_REPLY_DATA:
		return mtxorb_reply_data(reply, byte);
	case MTXORB_REPLY_DISCARD:
		return mtxorb_reply_discard(reply, byte);
	}
	return mtxorb_reply_idle(reply, byte);
}

/* Takes the place of a byte that came with a parity or framing error, or a break. */
void mtxorb_reply_feed_damaged(struct mtxorb_reply *reply)
{
	reply->damaged = true;
	/* Zero fits nowhere in a header, and is nothing outside a packet. */
	mtxorb_reply_feed(reply, 0);
}

/* Drops an unfinished packet if the line was quiet for long: @ms since the last byte. */
void mtxorb_reply_pause(struct mtxorb_reply *reply, unsigned int ms)
{
	unsigned int limit = PACKET_PAUSE_MS;

	if (reply->state == MTXORB_REPLY_DISCARD)
		limit = DISCARD_PAUSE_MS;
	if (ms >= limit)
		reply->state = MTXORB_REPLY_IDLE;
}
