// SPDX-License-Identifier: GPL-2.0
/*
 * Paces a graphic display, which can draw more slowly than the line runs.
 *
 * What does not fit its buffer is dropped without notice, and the gap could turn
 * pixels into a command that erases its files. Its "almost full" comes too late
 * through a USB adapter, and not at all on I2C. So between two commands we send a
 * "marker": a question whose answer we know. The display works in order, so the
 * answer shows that all before the marker has left the buffer. The bytes that no
 * answer covers yet never exceed the buffer's size, the "window":
 *
 *	 ... drawn | some bitmaps, marker | more bitma|ps ...
 *	           |<--- marked_bytes --->|<- later ->|
 *	           |<------ at most cmds.window ----->| waits for the answer
 *
 * A marker goes out whenever the next command would make the later bytes more than
 * cmds.max_piece. That is less than the window, so on a serial link the line stays
 * busy while the answer is on its way. On I2C nothing comes unless we read, so there
 * we wait for each answer at once. Only one marker is ever on its way.
 *
 * A USB chip keeps a lone byte for up to 16 ms, in which a fast line would empty the
 * window. mtxorbctl makes the answer an FTDI chip's "event character", which the chip
 * passes on at once, but only if another byte is ahead of it. So on a fast line a
 * marker asks its question twice, and both answers are awaited.
 *
 *	            a marker is sent            no answer in patience_ms
 *	    OPEN  ------------------->  MARKED  ------------------------>  OVERDUE
 *	     ^  ^      its answer         |                                   |
 *	     |  '-------------------------'                                   |
 *	     '--------------------- mtxorb_window_catch_up() -----------------'
 *
 * OPEN: no answer is awaited, and only the later bytes can be in the buffer.
 *
 * MARKED: an answer is awaited. A write that finds the window full waits for it.
 *
 * OVERDUE: the link has failed with ETIMEDOUT, and the worker must catch up and then
 * send everything again. The display is very slow, or it is gone, or it has lost a
 * byte of a bitmap's size and takes all that follows for pixels, markers too. Only
 * more bytes help in the last case, and they overflow the buffer in the first. So
 * catching up sends zeroes, which are harmless wherever they land or are dropped,
 * and asks again after every few. The count of bytes means nothing in this state.
 * Flow control does the pacing here, which is its only use on a graphic display.
 * Without it, on I2C, we wait a minute before we conclude that it is not just slow.
 *
 * A character display has no window. It stays OPEN, and its writes pass straight through.
 */

#include <linux/string.h>

#include "link.h"

/* Each overdue marker doubles the patience, and each frame with quick answers halves it. */
#define MIN_PATIENCE_MS		3000U
#define MAX_PATIENCE_MS		96000U
/* For so long after its marker is overdue, a display may just be slow. */
#define SLOW_MS			60000
/* A detach or a suspend waits for the display's drawing this long, and then one slice. */
#define HURRIED_MS		4000
#define WAIT_SLICE_MS		500

/* Up to this rate, what the window has beyond a piece outlasts a USB chip's delay. */
#define MAX_LONE_ANSWER_BAUD	19200

/* What a lost byte can make a display wait for: 255 by 255 pixels */
#define MAX_BITMAP_BYTES	8192
/* The window has room for so many markers behind any command, however full it is. */
#define MAX_UNPACED_MARKERS	2
/* The time that a display which answers no questions gets to empty its buffer */
#define SILENT_DISPLAY_MS	100

void mtxorb_window_init(struct mtxorb_link *link)
{
	link->window.patience_ms = MIN_PATIENCE_MS;
	link->window.slow_until = KTIME_MAX;
	link->window.give_up_time = KTIME_MAX;
}

static void mtxorb_window_enter(struct mtxorb_link *link, enum mtxorb_window_state state)
{
	link->window.state = state;
	if (state == MTXORB_WINDOW_OPEN) {
		link->window.marked_bytes = 0;
		link->window.slow_until = KTIME_MAX;
	}

	/* Catching up asks many times, and nobody knows how many answers that will bring. */
	WRITE_ONCE(link->rx.has_extra_answers, state == MTXORB_WINDOW_OVERDUE);
}

bool mtxorb_window_is_overdue(const struct mtxorb_link *link)
{
	return link->window.state == MTXORB_WINDOW_OVERDUE;
}

/* The display has emptied its buffer, or nothing can tell us when it has. */
void mtxorb_window_forget(struct mtxorb_link *link)
{
	if (!link->cmds.window)
		return;

	mtxorb_rx_await_nothing(link);
	WRITE_ONCE(link->rx.paused, false);
	link->window.later_bytes = 0;
	mtxorb_window_enter(link, MTXORB_WINDOW_OPEN);
}

/* With @hurry, all waiting for the display's drawing fails after a few seconds. Any context. */
void mtxorb_window_hurry(struct mtxorb_link *link, bool hurry)
{
	WRITE_ONCE(link->window.hurried, hurry);
}

/* The hurry's time runs from the moment when the worker first looks at it. */
static ktime_t mtxorb_window_give_up_time(struct mtxorb_link *link)
{
	struct mtxorb_window *window = &link->window;

	if (!READ_ONCE(window->hurried))
		window->give_up_time = KTIME_MAX;
	else if (window->give_up_time == KTIME_MAX)
		window->give_up_time = ktime_add_ms(mtxorb_link_now(link), HURRIED_MS);
	return window->give_up_time;
}

static bool mtxorb_window_has_given_up(struct mtxorb_link *link)
{
	return !ktime_before(mtxorb_link_now(link), mtxorb_window_give_up_time(link));
}

/* Waits for up to @ms, in slices, since a hurry can begin at any time. */
static int mtxorb_window_wait(struct mtxorb_link *link, bool (*done)(struct mtxorb_link *link),
			      unsigned int ms)
{
	ktime_t deadline = mtxorb_link_deadline(link, ms);
	ktime_t slice_end;
	int ret;

	do {
		deadline = min(deadline, mtxorb_window_give_up_time(link));
		slice_end = min(deadline, mtxorb_link_deadline(link, WAIT_SLICE_MS));
		ret = mtxorb_port_wait_reply(link, done, slice_end);
	} while (ret == -ETIMEDOUT && !link->error && slice_end != deadline);

	return ret;
}

/* Waits for the answer to the marker, and fails the link if it does not come. */
static int mtxorb_window_wait_answer(struct mtxorb_link *link)
{
	struct mtxorb_window *window = &link->window;
	ktime_t start = mtxorb_link_now(link);
	int ret;

	ret = mtxorb_window_wait(link, mtxorb_link_is_answered, window->patience_ms);
	if (!ret) {
		unsigned int ms = ktime_ms_delta(mtxorb_link_now(link), start);

		window->slowest_ms = max(window->slowest_ms, ms);
		mtxorb_window_enter(link, MTXORB_WINDOW_OPEN);
		return 0;
	}

	mtxorb_window_enter(link, MTXORB_WINDOW_OVERDUE);
	if (ret != -ETIMEDOUT || link->error)
		return ret;

	link->counters.reply_timeouts++;
	window->slow_until = min(window->slow_until, mtxorb_link_deadline(link, SLOW_MS));
	link->error = -ETIMEDOUT;
	return -ETIMEDOUT;
}

/* While OVERDUE: waits until the display no longer says that its buffer is almost full. */
static int mtxorb_window_wait_flow(struct mtxorb_link *link)
{
	struct mtxorb_window *window = &link->window;
	int ret;

	ret = mtxorb_window_wait(link, mtxorb_port_flows, window->patience_ms);
	if (!ret)
		return 0;

	/*
	 * A display that has restarted will never say "almost empty". So go on once
	 * in a while. If it is still full, the next byte makes it say so again.
	 */
	if (ktime_after(mtxorb_link_now(link), window->slow_until)) {
		WRITE_ONCE(link->rx.paused, false);
		window->slow_until = mtxorb_link_deadline(link, SLOW_MS);
	}
	return mtxorb_port_fail(link, ret);
}

static int mtxorb_window_room(const struct mtxorb_link *link)
{
	return link->cmds.window - link->window.marked_bytes - link->window.later_bytes;
}

/* Returns how many of @len bytes may be written now, at least one, or an errno. */
static int mtxorb_window_wait_room(struct mtxorb_link *link, size_t len)
{
	int ret = 0;

	switch (link->window.state) {
	case MTXORB_WINDOW_OPEN:
		break;
	case MTXORB_WINDOW_MARKED:
		if (!mtxorb_link_is_answered(link) && mtxorb_window_room(link) > 0)
			return min_t(size_t, len, mtxorb_window_room(link));
		ret = mtxorb_window_wait_answer(link);
		break;
	case MTXORB_WINDOW_OVERDUE:
		ret = mtxorb_window_wait_flow(link);
		break;
	}
	return ret ? ret : len;
}

/* Like mtxorb_port_write(), but never overruns the display. All writes come through here. */
int mtxorb_window_write(struct mtxorb_link *link, const u8 *buf, size_t len)
{
	int ret;

	if (link->error)
		return link->error;

	ret = mtxorb_window_wait_room(link, len);
	if (ret < 0)
		return ret;

	ret = mtxorb_port_write(link, buf, ret);
	if (ret < 0)
		return ret;

	link->window.later_bytes += ret;
	return ret;
}

/* For zeroes, and for commands that a zero ends safely wherever they are cut. */
static int mtxorb_window_write_all(struct mtxorb_link *link, const u8 *buf, size_t len)
{
	int ret;

	while (len) {
		ret = mtxorb_window_write(link, buf, len);
		if (ret < 0)
			return ret;

		link->last_pad = (struct mtxorb_padding){ .blanks = 1 };
		buf += ret;
		len -= ret;
	}
	return 0;
}

static int mtxorb_window_send_cmd(struct mtxorb_link *link, enum mtxorb_cmd_id id)
{
	u8 buf[MTXORB_CMD_HEADER_LEN + 1];
	int len;

	len = mtxorb_cmd_encode(&link->cmds, id, NULL, 0, buf);
	if (len < 0)
		return len;

	return mtxorb_window_write_all(link, buf, len);
}

static unsigned int mtxorb_window_questions_per_marker(const struct mtxorb_link *link)
{
	if (link->is_i2c || mtxorb_port_baud(link) <= MAX_LONE_ANSWER_BAUD)
		return 1;
	return 2;
}

/* Waits for the answer to the last marker, and sends the next. */
static int mtxorb_window_mark(struct mtxorb_link *link)
{
	struct mtxorb_window *window = &link->window;
	unsigned int nr_questions;
	int ret;

	if (link->error)
		return link->error;
	/* The port, which knows the rate, may be gone. */
	if (READ_ONCE(link->aborted))
		return -ENODEV;

	if (window->state == MTXORB_WINDOW_MARKED) {
		ret = mtxorb_window_wait_answer(link);
		if (ret)
			return ret;
	}

	window->marker = mtxorb_rx_choose_question(link);
	nr_questions = mtxorb_window_questions_per_marker(link);
	mtxorb_rx_await_answer(link, window->marker.answer, nr_questions);
	while (nr_questions--) {
		ret = mtxorb_window_send_cmd(link, window->marker.cmd);
		if (ret) {
			mtxorb_rx_await_nothing(link);
			return ret;
		}
	}

	window->nr_asked = 1;
	window->marked_bytes = window->later_bytes;
	window->later_bytes = 0;
	mtxorb_window_enter(link, MTXORB_WINDOW_MARKED);
	return 0;
}

/* Returns once the display has drawn all that it was sent, as far as that can be known. */
int mtxorb_window_drain(struct mtxorb_link *link)
{
	int ret;

	if (!link->cmds.window)
		return mtxorb_port_drain(link);

	if (!mtxorb_cmdset_has(&link->cmds, link->rx.usual.cmd)) {
		link->window.later_bytes = 0;
		return mtxorb_port_pause(link, SILENT_DISPLAY_MS);
	}

	ret = mtxorb_window_mark(link);
	if (ret)
		return ret;

	return mtxorb_window_wait_answer(link);
}

/* Call this before each command of @len bytes. It sends a marker first, if one is due. */
int mtxorb_window_prepare(struct mtxorb_link *link, size_t len)
{
	if (!link->cmds.window || mtxorb_window_is_overdue(link))
		return 0;
	if (link->window.later_bytes + len <= link->cmds.max_piece)
		return 0;

	/* On a serial link the answer comes by itself, while the next bytes go out. */
	if (!link->is_i2c && mtxorb_cmdset_has(&link->cmds, link->rx.usual.cmd))
		return mtxorb_window_mark(link);

	return mtxorb_window_drain(link);
}

/* While OVERDUE: sends @nr_zeroes, and then the marker once more. */
static int mtxorb_window_ask_again(struct mtxorb_link *link, unsigned int nr_zeroes)
{
	static const u8 zeroes[MTXORB_BLANKS_PER_QUESTION];
	struct mtxorb_window *window = &link->window;
	int ret;

	/* I2C has no flow control, so a display that may be slow is only listened to. */
	if (link->is_i2c && window->nr_asked >= MAX_UNPACED_MARKERS &&
	    ktime_before(mtxorb_link_now(link), window->slow_until))
		return 0;

	window->nr_asked++;
	ret = mtxorb_window_write_all(link, zeroes, nr_zeroes);
	if (ret)
		return ret;

	/* A display that has restarted replies on its serial port. */
	if (link->is_i2c) {
		ret = mtxorb_window_send_cmd(link, MTXORB_CMD_REPLIES_TO_I2C);
		if (ret)
			return ret;
	}

	return mtxorb_window_send_cmd(link, window->marker.cmd);
}

static int mtxorb_window_ask_until_answered(struct mtxorb_link *link)
{
	/* The first try is for a display that has only lost the marker, or its answer. */
	unsigned int nr_zeroes = MTXORB_BLANKS_FOR_ANY_CMD;
	unsigned int reply_ms = MTXORB_REPLY_MS;
	unsigned int total = 0;
	int ret;

	while (!mtxorb_link_is_answered(link)) {
		if (total > MAX_BITMAP_BYTES || mtxorb_window_has_given_up(link))
			return -ETIMEDOUT;

		ret = mtxorb_window_ask_again(link, nr_zeroes);
		if (ret)
			return ret;

		ret = mtxorb_window_wait(link, mtxorb_link_is_answered, reply_ms);
		if (ret == -ENODEV || link->error)
			return ret;

		total += nr_zeroes;
		nr_zeroes = MTXORB_BLANKS_PER_QUESTION;
		reply_ms = MTXORB_BLANKS_REPLY_MS;
	}
	return 0;
}

/*
 * The answer that came may be that to the first of many markers, with the others
 * and their zeroes still in the buffer. The other question's answer comes after all.
 */
static int mtxorb_window_outwait_markers(struct mtxorb_link *link)
{
	struct mtxorb_window *window = &link->window;
	int ret;

	if (window->marker.cmd == link->rx.usual.cmd)
		window->marker = link->rx.other;
	else
		window->marker = link->rx.usual;
	window->nr_asked = 0;
	window->slow_until = KTIME_MAX;
	mtxorb_rx_await_answer(link, window->marker.answer, 1);

	ret = mtxorb_window_ask_again(link, MTXORB_BLANKS_FOR_ANY_CMD);
	if (ret)
		return ret;

	return mtxorb_window_wait_answer(link);
}

/*
 * A NAK may have cost a bitmap a byte. Until the next answer that explains any
 * silence, so catching up sends its zeroes at once, without the minute's wait.
 */
void mtxorb_window_note_nak(struct mtxorb_link *link)
{
	link->window.slow_until = 0;
}

/* Leaves the state OVERDUE, on a link whose error has been cleared, or else fails it again. */
int mtxorb_window_catch_up(struct mtxorb_link *link)
{
	struct mtxorb_window *window = &link->window;
	int ret;

	ret = mtxorb_window_ask_until_answered(link);
	if (ret) {
		link->error = ret;
		return ret;
	}

	/* Otherwise a very slow display would begin its frame again and again. */
	window->patience_ms = min(2 * window->patience_ms, MAX_PATIENCE_MS);

	if (window->nr_asked > 1) {
		ret = mtxorb_window_outwait_markers(link);
		if (ret)
			return ret;
		window->later_bytes = 0;
	}

	mtxorb_window_enter(link, MTXORB_WINDOW_OPEN);
	return 0;
}

/*
 * A whole frame has gone out, so the display may be quick again. One that is still slow
 * keeps its patience, or else each resending would be overdue, and cost a whole frame.
 */
void mtxorb_window_frame_done(struct mtxorb_link *link)
{
	struct mtxorb_window *window = &link->window;

	window->patience_ms = clamp(max(window->patience_ms / 2, 2 * window->slowest_ms),
				    MIN_PATIENCE_MS, MAX_PATIENCE_MS);
	window->slowest_ms = 0;
}
