// SPDX-License-Identifier: GPL-2.0
/* Sorting a module's bytes into keys, flow control and packets. */

#include <kunit/test.h>

#include "../protocol/reply.h"

/* A fan's packet, whose data look like a key and like flow control. */
#define FAN_PACKET	"#*\3R\1A\xfe"

/* @events has a sign for each of @bytes. */
static void expect(struct kunit *test, struct mtxorb_reply *reply, const char *bytes,
		   const char *events)
{
	static const char signs[] = {
		[MTXORB_REPLY_NONE] = '.',	[MTXORB_REPLY_KEY] = 'K',
		[MTXORB_REPLY_FULL] = 'F',	[MTXORB_REPLY_EMPTY] = 'E',
		[MTXORB_REPLY_PACKET] = 'P',	[MTXORB_REPLY_OTHER] = '?',
	};
	char seen[64] = {};
	int i;

	for (i = 0; bytes[i]; i++)
		seen[i] = signs[mtxorb_reply_feed(reply, bytes[i])];
	KUNIT_EXPECT_STREQ(test, &seen[0], events);
}

static void keys_and_flow_control(struct kunit *test)
{
	struct mtxorb_reply reply = {};

	expect(test, &reply, "AYay@Z`z\xc1\xfe\xff", "KKKK?????FE");
	expect(test, &reply, FAN_PACKET, "???K?KF");
}

static void no_byte_of_a_packet_is_a_key(struct kunit *test)
{
	struct mtxorb_reply reply = { .packets = true };

	expect(test, &reply, "B" FAN_PACKET "b", "K......PK");
	KUNIT_EXPECT_EQ(test, reply.packet.type, MTXORB_PACKET_FAN);
	KUNIT_EXPECT_EQ(test, reply.packet.size, 3);
	KUNIT_EXPECT_FALSE(test, reply.packet.continued);
	KUNIT_EXPECT_EQ(test, memcmp(reply.packet.data, "\1A\xfe", 3), 0);

	expect(test, &reply, "#*\2021#*C", ".....PK");
	KUNIT_EXPECT_EQ(test, reply.packet.type, MTXORB_PACKET_W1);
	KUNIT_EXPECT_TRUE(test, reply.packet.continued);
}

static void a_packet_has_34_bytes_at_most(struct kunit *test)
{
	struct mtxorb_reply reply = { .packets = true };

	expect(test, &reply, "#*\0421AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAB",
	       ".....................................PK");
	expect(test, &reply, "#*\1001A", "..??K");
}

static void noise_like_a_preamble_loses_no_key(struct kunit *test)
{
	struct mtxorb_reply reply = { .packets = true };

	expect(test, &reply, "#A*B#*\2C", ".K.K...K");
	expect(test, &reply, "#" FAN_PACKET, ".......P");
	expect(test, &reply, "*\3R\1AB", ".....P");
}

static void the_wreck_of_an_awaited_packet_is_skipped(struct kunit *test)
{
	struct mtxorb_reply reply = { .packets = true, .awaited = true };

	expect(test, &reply, "#*R\1AB" FAN_PACKET, "..????......P");

	expect(test, &reply, "#\3R", ".??");
	mtxorb_reply_pause(&reply, 5);
	expect(test, &reply, "A", "?");
	mtxorb_reply_pause(&reply, 100);
	expect(test, &reply, "A", "K");

	expect(test, &reply, "#\3AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAB",
	       ".?????????????????????????????????????K");
}

static void a_damaged_packet_is_dropped(struct kunit *test)
{
	struct mtxorb_reply reply = { .packets = true, .awaited = true };

	expect(test, &reply, "#*\3R\1", ".....");
	mtxorb_reply_feed_damaged(&reply);
	expect(test, &reply, "AB" FAN_PACKET, "?K......P");

	mtxorb_reply_feed_damaged(&reply);
	expect(test, &reply, "b" FAN_PACKET, "K......P");
}

static void only_a_long_pause_ends_a_packet(struct kunit *test)
{
	struct mtxorb_reply reply = { .packets = true };

	expect(test, &reply, "#*\3R", "....");
	mtxorb_reply_pause(&reply, 100);
	expect(test, &reply, "A", ".");
	mtxorb_reply_pause(&reply, 1000);
	expect(test, &reply, "A", "K");
}

static struct kunit_case cases[] = {
	KUNIT_CASE(keys_and_flow_control),
	KUNIT_CASE(no_byte_of_a_packet_is_a_key),
	KUNIT_CASE(a_packet_has_34_bytes_at_most),
	KUNIT_CASE(noise_like_a_preamble_loses_no_key),
	KUNIT_CASE(the_wreck_of_an_awaited_packet_is_skipped),
	KUNIT_CASE(a_damaged_packet_is_dropped),
	KUNIT_CASE(only_a_long_pause_ends_a_packet),
	{}
};

static struct kunit_suite suite = {
	.name = "mtxorb-reply",
	.test_cases = cases,
};

kunit_test_suite(suite);
