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
 */

#include "model.h"
#include "reply.h"

#define PREAMBLE_FIRST	'#'
#define PREAMBLE_SECOND	'*'
#define SIZE_CONTINUED	0x80
#define FAN_PACKET_SIZE	3
#define TOUCH_PRESS	0x01
#define TOUCH_RELEASE	0x02
#define TOUCH_DRAG	0x04

/* A packet's bytes come back to back, though a USB adapter holds some for a while. */
#define PACKET_PAUSE_MS	250
#define DISCARD_PAUSE_MS	50

/* Tells whether @byte is a press or release with the factory's codes, on any keypad. */
bool mtxorb_reply_is_key(u8 byte)
{
	u8 code = byte & ~MTXORB_KEY_UP;

	return code >= MTXORB_FIRST_KEY && code < MTXORB_FIRST_KEY + MTXORB_KEYS;
}

/* Either half of the preamble starts a packet, since the other may be lost. */
static bool mtxorb_reply_start(struct mtxorb_reply *reply, u8 byte)
{
	if (!reply->packets || (byte != PREAMBLE_FIRST && byte != PREAMBLE_SECOND))
		return false;

	reply->state = byte == PREAMBLE_FIRST ? MTXORB_REPLY_PREAMBLE : MTXORB_REPLY_SIZE;
	reply->damaged = false;
	reply->count = 0;
	return true;
}

static enum mtxorb_reply_event mtxorb_reply_outside(struct mtxorb_reply *reply, u8 byte)
{
	reply->state = MTXORB_REPLY_IDLE;

	if (mtxorb_reply_start(reply, byte))
		return MTXORB_REPLY_NONE;
	if (reply->touch && (byte == TOUCH_PRESS || byte == TOUCH_RELEASE || byte == TOUCH_DRAG)) {
		reply->state = MTXORB_REPLY_TOUCH_X;
		return MTXORB_REPLY_NONE;
	}
	if (byte == MTXORB_FLOW_FULL)
		return MTXORB_REPLY_FULL;
	if (byte == MTXORB_FLOW_EMPTY)
		return MTXORB_REPLY_EMPTY;
	return mtxorb_reply_is_key(byte) ? MTXORB_REPLY_KEY : MTXORB_REPLY_OTHER;
}

static enum mtxorb_reply_event mtxorb_reply_bad_header(struct mtxorb_reply *reply, u8 byte)
{
	if (!reply->awaited || byte == PREAMBLE_FIRST)
		return mtxorb_reply_outside(reply, byte);

	reply->state = MTXORB_REPLY_DISCARD;
	return MTXORB_REPLY_OTHER;
}

/* Returns what @byte turned out to be. The caller serialises all use of @reply. */
enum mtxorb_reply_event mtxorb_reply_feed(struct mtxorb_reply *reply, u8 byte)
{
	struct mtxorb_packet *packet = &reply->packet;

	switch (reply->state) {
	case MTXORB_REPLY_IDLE:
		break;
	case MTXORB_REPLY_TOUCH_X:
		reply->state = MTXORB_REPLY_TOUCH_Y;
		return MTXORB_REPLY_NONE;
	case MTXORB_REPLY_TOUCH_Y:
		reply->state = MTXORB_REPLY_IDLE;
		return MTXORB_REPLY_NONE;
	case MTXORB_REPLY_PREAMBLE:
		if (byte != PREAMBLE_SECOND)
			return mtxorb_reply_bad_header(reply, byte);
		reply->state = MTXORB_REPLY_SIZE;
		return MTXORB_REPLY_NONE;
	case MTXORB_REPLY_SIZE:
		packet->continued = byte & SIZE_CONTINUED;
		packet->size = byte & ~SIZE_CONTINUED;
		if (!packet->size || packet->size > MTXORB_PACKET_MAX)
			return mtxorb_reply_bad_header(reply, byte);
		reply->state = MTXORB_REPLY_TYPE;
		return MTXORB_REPLY_NONE;
	case MTXORB_REPLY_TYPE:
		if (byte != MTXORB_PACKET_W1 &&
		    (byte != MTXORB_PACKET_FAN || packet->size != FAN_PACKET_SIZE))
			return mtxorb_reply_bad_header(reply, byte);
		packet->type = byte;
		reply->state = MTXORB_REPLY_DATA;
		return MTXORB_REPLY_NONE;
	case MTXORB_REPLY_DATA:
		packet->data[reply->count++] = byte;
		if (reply->count < packet->size)
			return MTXORB_REPLY_NONE;
		reply->state = MTXORB_REPLY_IDLE;
		return reply->damaged ? MTXORB_REPLY_OTHER : MTXORB_REPLY_PACKET;
	case MTXORB_REPLY_DISCARD:
		if (byte == PREAMBLE_FIRST || ++reply->count > MTXORB_PACKET_MAX + 2)
			break;
		return MTXORB_REPLY_OTHER;
	}

	return mtxorb_reply_outside(reply, byte);
}

/* For a byte that came with a line error */
void mtxorb_reply_feed_damaged(struct mtxorb_reply *reply)
{
	reply->damaged = true;
	/* Zero fits nowhere in a header, and is nothing outside a packet. */
	mtxorb_reply_feed(reply, 0);
}

/* Drops an unfinished packet if the line was quiet for long: @ms since the last byte. */
void mtxorb_reply_pause(struct mtxorb_reply *reply, unsigned int ms)
{
	if (ms >= (reply->state == MTXORB_REPLY_DISCARD ? DISCARD_PAUSE_MS : PACKET_PAUSE_MS))
		reply->state = MTXORB_REPLY_IDLE;
}
