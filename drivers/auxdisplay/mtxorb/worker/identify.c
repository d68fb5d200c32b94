// SPDX-License-Identifier: GPL-2.0
/*
 * Asks a display who it is, without knowing what an earlier program left
 * behind. Until the model is known, nothing is safe to send but padding and the
 * queries for type and version. Their one-byte replies come amid keys, flow
 * control and stale replies, so they count only when two rounds in a row agree.
 *
 * A round's result is one number, with the type above the version, or an errno:
 * -ETIMEDOUT for silence, -EPROTO for bytes that make no sense, or the link's.
 */

#include "worker.h"

/* Each silence doubles the time that the next round waits. */
#define MAX_SILENCES		3
#define MAX_QUICK_SILENCES	2
#define MAX_DISAGREEMENTS	3
/* Time enough for a quick display's reply, through a USB chip */
#define PROMPT_MS		30
/* Noise is common while the machine and its supplies start, and this outlasts that. */
#define MAX_NOISE_MS		20000

/* More than a screen's pixels, or those of a bitmap that takes our first blank for its height */
#define SCREEN_BITMAP_BYTES	4096

#define I2C_TIMEOUT_MS		120
#define I2C_REPLY_BUFFER_BYTES	16
#define I2C_MAX_NAKS		40

static u8 type_of(int round)
{
	return round >> 8;
}

static u8 version_of(int round)
{
	return round & 0xff;
}

/*
 * A byte that could be a key or flow control is the reply only if no better one
 * follows. A display with blank memory gives its version as "almost empty".
 */
static bool mtxorb_best_byte_handler(void *context, u8 byte)
{
	int *best = context;

	if (byte == MTXORB_FLOW_FULL)
		return false;

	if (byte != MTXORB_FLOW_EMPTY && !mtxorb_reply_is_key(byte)) {
		*best = byte;
		return true;
	}

	if (*best < 0 || *best == MTXORB_FLOW_EMPTY)
		*best = byte;
	return false;
}

static bool mtxorb_has_key_byte(void *context)
{
	int *best = context;

	return *best >= 0 && *best != MTXORB_FLOW_EMPTY;
}

/*
 * Returns the reply to @id, or an errno. Many types and versions look like keys. If such a
 * byte has come within @prompt_ms, this does not wait out @timeout_ms for a better one.
 */
static int mtxorb_ask(struct mtxorb_link *link, enum mtxorb_cmd_id id, unsigned int prompt_ms,
		      unsigned int timeout_ms)
{
	int best = -ETIMEDOUT;
	const struct mtxorb_reply_handler handler = {
		.byte = mtxorb_best_byte_handler,
		.context = &best,
	};
	int ret;

	/* On I2C nothing comes unasked. */
	if (link->is_i2c)
		return mtxorb_link_query_first_byte(link, id, timeout_ms);

	ret = mtxorb_link_query_doubtful(link, id, &handler, mtxorb_has_key_byte, prompt_ms,
					 timeout_ms);
	if (ret && ret != -ETIMEDOUT)
		return ret;

	if (best == MTXORB_FLOW_EMPTY && id != MTXORB_CMD_READ_VERSION)
		return -ETIMEDOUT;
	return best;
}

/* Tells whether anything but flow control comes while nothing is asked. */
static bool mtxorb_talks_unasked(struct mtxorb_link *link, unsigned int timeout_ms)
{
	int best = -ETIMEDOUT;
	const struct mtxorb_reply_handler handler = {
		.byte = mtxorb_best_byte_handler,
		.context = &best,
	};

	mtxorb_link_listen(link, &handler, timeout_ms);
	return mtxorb_has_key_byte(&best);
}

static int mtxorb_ask_round(struct mtxorb_link *link, unsigned int prompt_ms,
			    unsigned int timeout_ms)
{
	int type, version;

	type = mtxorb_ask(link, MTXORB_CMD_READ_TYPE, prompt_ms, timeout_ms);
	if (type < 0)
		return type;

	version = mtxorb_ask(link, MTXORB_CMD_READ_VERSION, prompt_ms, timeout_ms);
	if (version < 0)
		return version;

	return type << 8 | version;
}

static int mtxorb_ask_two_rounds(struct mtxorb_link *link, unsigned int prompt_ms,
				 unsigned int timeout_ms)
{
	int first, second, ret;

	ret = mtxorb_link_resync(link);
	if (ret)
		return ret;

	first = mtxorb_ask_round(link, prompt_ms, timeout_ms);
	if (first < 0)
		return first;

	second = mtxorb_ask_round(link, prompt_ms, timeout_ms);
	if (second < 0)
		return second;
	if (second != first)
		return -EPROTO;

	/* A key that repeats would agree with itself, but it also comes unasked. */
	if (mtxorb_reply_is_key(type_of(first)) && mtxorb_talks_unasked(link, timeout_ms))
		return -EPROTO;

	return first;
}

static int mtxorb_pad_and_ask(struct mtxorb_link *link, unsigned int nr_blanks,
			      unsigned int timeout_ms)
{
	int ret;

	mtxorb_link_request_padding(link, nr_blanks, false);
	ret = mtxorb_link_resync(link);
	if (ret)
		return ret;

	return mtxorb_link_query_first_byte(link, MTXORB_CMD_READ_TYPE, timeout_ms);
}

/* Pads a serial display that may be within a bitmap, until it answers. */
static int mtxorb_end_bitmap(struct mtxorb_link *link)
{
	unsigned int total = 0;
	int ret;

	ret = mtxorb_pad_and_ask(link, MTXORB_BLANKS_FOR_ANY_CMD, MTXORB_REPLY_MS);
	while (ret == -ETIMEDOUT && total + MTXORB_BLANKS_PER_QUESTION <= SCREEN_BITMAP_BYTES) {
		ret = mtxorb_pad_and_ask(link, MTXORB_BLANKS_PER_QUESTION, MTXORB_BLANKS_REPLY_MS);
		total += MTXORB_BLANKS_PER_QUESTION;
	}
	if (ret < 0)
		return ret;

	/* That may have been the answer to an earlier question, with more to follow. */
	mtxorb_link_ignore_replies(link, MTXORB_REPLY_MS);
	return link->error;
}

/* Ends what the display may be waiting for, after its silence number @silences. */
static int mtxorb_end_long_command(struct mtxorb_link *link, const struct mtxorb_inquiry *inquiry,
				   unsigned int silences)
{
	if (silences == 1 && inquiry->patience == MTXORB_ASK_THOROUGHLY) {
		/* The next round's resync sends this, as slowly as a start-up screen is stored. */
		mtxorb_link_request_padding(link, MTXORB_CMD_MAX_ARGS, true);
		return 0;
	}

	if (inquiry->may_draw_bitmaps)
		return mtxorb_end_bitmap(link);
	return 0;
}

static int mtxorb_ask_on_serial(struct mtxorb_link *link, const struct mtxorb_inquiry *inquiry)
{
	bool quickly = inquiry->patience == MTXORB_ASK_QUICKLY;
	unsigned int max_silences = quickly ? MAX_QUICK_SILENCES : MAX_SILENCES;
	ktime_t noise_end = mtxorb_link_deadline(link, inquiry->outwait_noise ? MAX_NOISE_MS : 0);
	unsigned int silences = 0, disagreements = 0;
	int ret;

	mtxorb_link_request_padding(link, MTXORB_BLANKS_FOR_ANY_CMD, false);

	for (;;) {
		unsigned int timeout_ms = MTXORB_REPLY_MS << silences;
		unsigned int prompt_ms = PROMPT_MS;

		/* A key that is taken for a slow reply makes the rounds disagree. */
		if (silences || disagreements)
			prompt_ms = timeout_ms;

		ret = mtxorb_ask_two_rounds(link, prompt_ms, timeout_ms);
		if (link->error || (ret != -EPROTO && ret != -ETIMEDOUT))
			return ret;

		if (ret == -EPROTO) {
			disagreements++;
			if (disagreements >= MAX_DISAGREEMENTS &&
			    !ktime_before(mtxorb_link_now(link), noise_end))
				return ret;

			/* Or a late reply would be taken for that to the next question. */
			mtxorb_link_ignore_replies(link, timeout_ms);
			continue;
		}

		silences++;
		if (silences == max_silences)
			return ret;

		ret = mtxorb_end_long_command(link, inquiry, silences);
		if (ret)
			return ret;
	}
}

static int mtxorb_ask_i2c_round(struct mtxorb_link *link)
{
	unsigned int stale;
	int ret;

	ret = mtxorb_link_resync(link);
	if (ret)
		return ret;

	/* With Remember on, the display would keep replying on I2C for good. */
	if (link->remember) {
		ret = mtxorb_link_command(link, MTXORB_CMD_REMEMBER_OFF);
		if (ret)
			return ret;
	}

	ret = mtxorb_link_command(link, MTXORB_CMD_REPLIES_TO_I2C);
	if (ret)
		return ret;

	/* Replies that nobody has read wait in the display. */
	for (stale = 0; stale < I2C_REPLY_BUFFER_BYTES; stale++)
		if (mtxorb_port_read(link) <= 0)
			break;

	return mtxorb_ask_round(link, I2C_TIMEOUT_MS, I2C_TIMEOUT_MS);
}

/*
 * Only later firmware can be told to send its replies to I2C. Early firmware
 * ignores that command and the queries, prints at most a glyph or two, and gives
 * keys or zeroes when it is read. If nobody acknowledges, the setup will say so.
 */
static int mtxorb_ask_on_i2c(struct mtxorb_link *link, bool may_draw_bitmaps)
{
	unsigned int naks = 0, disagreements = 0;
	int ret, previous = 0;

	while (naks < I2C_MAX_NAKS && link->nr_failures < MTXORB_MAX_NAKS_IN_A_ROW &&
	       disagreements <= MAX_DISAGREEMENTS) {
		ret = mtxorb_ask_i2c_round(link);
		if (ret == -ENODEV)
			return ret;

		if (link->error) {
			naks++;
		} else if (ret < 0 && may_draw_bitmaps) {
			/* All of that may have gone into a half-sent bitmap. */
			mtxorb_link_request_padding(link, SCREEN_BITMAP_BYTES, false);
			link->remember = true;
			may_draw_bitmaps = false;
		} else if (ret < 0) {
			break;
		} else if (ret != previous) {
			previous = ret;
			disagreements++;
		} else {
			/* Early firmware cannot answer here, so those were keys. */
			return mtxorb_version_is_later(version_of(ret)) ? ret : -ETIMEDOUT;
		}
	}
	return -ETIMEDOUT;
}

/* Returns -ETIMEDOUT for silence, and -EPROTO for bytes that make no sense. */
int mtxorb_ask_identity(struct mtxorb_link *link, const struct mtxorb_inquiry *inquiry,
			struct mtxorb_identity *identity)
{
	int ret;

	if (link->is_i2c)
		ret = mtxorb_ask_on_i2c(link, inquiry->may_draw_bitmaps);
	else
		ret = mtxorb_ask_on_serial(link, inquiry);
	if (ret < 0)
		return ret;

	identity->answered = true;
	identity->type = type_of(ret);
	identity->version = version_of(ret);
	return 0;
}

/* A quick check of a display that is known to be of @type */
bool mtxorb_answers_with_type(struct mtxorb_link *link, u8 type)
{
	unsigned int silences;

	for (silences = 0; silences < MAX_QUICK_SILENCES; silences++) {
		unsigned int timeout_ms = MTXORB_REPLY_MS << silences;

		if (mtxorb_ask(link, MTXORB_CMD_READ_TYPE, timeout_ms, timeout_ms) == type)
			return true;
	}
	return false;
}
