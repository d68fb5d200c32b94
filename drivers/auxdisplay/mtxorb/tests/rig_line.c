// SPDX-License-Identifier: GPL-2.0
/*
 * Carries frames and passes from the painter to the model, and judges the result.
 *
 * The line is a good one, an I2C bus that refuses bytes, or one to a graphic module.
 * A fault that the painter is not told of leaves the display damaged. It is then not
 * judged until a whole pass has gone out, and after that it must be right.
 */

#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "rig.h"

/* So many bytes take 8 ms at 19200 baud. */
#define MOST_BYTES_OF_A_FLAW	16
#define MOST_STEPS_WITHOUT_YIELDING 8

/* A frame that takes more than this on a bad line is not getting anywhere. */
#define GIVE_UP_BYTES	20000

/**
 * struct line - an I2C bus on which the display may refuse a byte
 * @rig: the rig
 * @held: the last byte accepted, which the next refusal may lose; or -1
 * @pad: the byte that would end the last step, or -1 if that was text
 * @meant: @held is the opcode of a command, as it was sent
 * @harmed: a harmful opcode has arrived
 */
struct line {
	struct mtxorb_rig *rig;
	int held, pad;
	bool meant, harmed;
};

static unsigned int roll(struct mtxorb_rig *rig, unsigned int limit)
{
	rig->random = rig->random * 1664525 + 1013904223;
	return (rig->random >> 12) % limit;
}

static void note_damage(struct mtxorb_rig *rig)
{
	rig->damaged = true;
	rig->healing = false;
}

/* The display gets into any state, as by a restart, and the painter is not told. */
void mtxorb_rig_damage(struct mtxorb_rig *rig)
{
	mtxorb_canvas_scramble(&rig->canvas);
	mtxorb_glass_scramble(&rig->glass);
	rig->glass.decoder.len = 0;
	note_damage(rig);
}

/* Tells whether the byte to lose is among the next @len. */
static bool loses_one_of(struct mtxorb_rig *rig, size_t len)
{
	if (!rig->lose_byte)
		return false;
	if (rig->lose_byte > len) {
		rig->lose_byte -= len;
		return false;
	}
	rig->lose_byte = 0;
	note_damage(rig);
	return true;
}

static void send(struct mtxorb_rig *rig, const u8 *bytes, size_t len, bool painted)
{
	for (; len--; bytes++) {
		const char *harm = mtxorb_losses_feed(&rig->losses, *bytes, painted);

		if (harm)
			rig->harm = harm;
		if (!loses_one_of(rig, 1))
			mtxorb_glass_feed(&rig->glass, *bytes);
	}
}

/* Leaves the display in any state, and then sets it up as the driver does. */
void mtxorb_rig_restart(struct mtxorb_rig *rig)
{
	mtxorb_rig_damage(rig);
	rig->damaged = false;
	rig->lose_byte = 0;
	rig->glass.fault = NULL;
	send(rig, "\xfe\x43", 2, false);
	mtxorb_paint_forget(&rig->painter);
}

static bool interrupts_now(struct mtxorb_rig *rig)
{
	if (!rig->interrupts || !mtxorb_paint_can_yield(&rig->painter) ||
	    roll(rig, rig->interrupts))
		return false;

	mtxorb_paint_interrupt(&rig->painter);
	return true;
}

/* Sometimes sends a key poll or an output. */
static void maybe_send_command(struct mtxorb_rig *rig)
{
	if (!interrupts_now(rig))
		return;

	if (roll(rig, 2))
		send(rig, "\xfe\x57\x01", 3, false);
	else
		send(rig, "\xfe\x26", 2, false);
}

/* Adds a piece to rig->wire, if it is no longer than it may be. */
static const char *record(struct mtxorb_rig *rig, const u8 *piece, size_t len, size_t want)
{
	if ((len > want && len > rig->cmds.max_piece) || rig->len + len > RIG_FRAME_MAX)
		return "a piece or a plan is too long";

	memcpy(rig->wire + rig->len, piece, len);
	rig->len += len;
	return NULL;
}

static const char *send_frame(struct mtxorb_rig *rig)
{
	size_t want = 1 + rig->frames % (MTXORB_CMD_GLYPH_LEN + 8), len;
	u8 piece[MTXORB_CMD_GLYPH_LEN + 8];
	const char *fault;

	do {
		maybe_send_command(rig);
		len = mtxorb_paint_next(&rig->painter, piece, want);
		fault = record(rig, piece, len, want);
		if (fault)
			return fault;

		send(rig, piece, len, true);
		if (rig->losses.whole.len)
			return "a command that is cut short";
	} while (len);
	return NULL;
}

static void deliver(struct line *line)
{
	struct mtxorb_rig *rig = line->rig;

	if (line->held < 0)
		return;
	if (rig->glass.decoder.len == 1 && !line->meant &&
	    mtxorb_opcode_harms(line->held, rig->losses.backpack))
		line->harmed = true;
	mtxorb_glass_feed(&rig->glass, line->held);
	line->held = -1;
}

static bool offer(struct line *line, u8 byte)
{
	struct mtxorb_rig *rig = line->rig;

	rig->len++;
	if (roll(rig, 100) < rig->refusals) {
		if (roll(rig, 2))
			line->held = -1;
		return false;
	}
	deliver(line);
	line->held = byte;
	line->meant = false;
	return true;
}

/* The byte that ends a command which is cut short after its opcode */
static u8 pad_for(const u8 *step, size_t len)
{
	if (step[1] == 0x47 || step[1] == 0x57)
		return step[len - 1];
	return 0x80;
}

/* Sends one step. After a refusal it pads as the link does, and starts the frame again. */
static void offer_step(struct line *line, const u8 *step, size_t len)
{
	unsigned int nr_pads, sent = 0, i;
	bool text = step[0] != 0xfe;

	for (; sent < len && offer(line, step[sent]); sent++) {
		line->meant = sent == 1;
		if (text)
			line->pad = -1;
		else if (sent)
			line->pad = pad_for(step, len);
		else
			line->pad = 0x80;
	}
	if (sent == len)
		return;

	if (sent)
		nr_pads = len - max(sent, 2U) + 1;
	else
		nr_pads = line->pad >= 0;

	/* A pad byte that is refused is sent again, and one more for the byte before it. */
	for (i = 0; i < nr_pads; i++) {
		u8 pad = line->pad;

		if (pad == 0x80 && i)
			pad = ' ';
		while (!offer(line, pad))
			nr_pads++;
	}

	mtxorb_paint_rewind(&line->rig->painter, nr_pads);
	mtxorb_paint_begin(&line->rig->painter, &line->rig->screen);
}

/* A key poll, an output, or the contrast, which a backpack would store */
static void offer_command(struct line *line)
{
	static const char * const commands[] = { "\xfe\x26", "\xfe\x57\x01", "\xfe\x50\x80" };
	bool backpack = line->rig->losses.backpack;
	const char *command = commands[roll(line->rig, ARRAY_SIZE(commands) - backpack)];

	offer_step(line, command, strlen(command));
}

/* Sends what is left of the frame, which is nothing unless one has begun. */
static const char *offer_frame(struct line *line)
{
	struct mtxorb_rig *rig = line->rig;
	size_t give_up_at = rig->len + GIVE_UP_BYTES;
	u8 step[MTXORB_CMD_GLYPH_LEN];
	size_t len;

	while ((len = mtxorb_paint_next(&rig->painter, step, 1))) {
		offer_step(line, step, len);
		if (interrupts_now(rig))
			offer_command(line);
		if (rig->len > give_up_at)
			return "the frame does not get through";
	}
	return NULL;
}

/* Sends the frame that has begun, if any, and then so many @steps of the pass. */
static const char *offer_all(struct mtxorb_rig *rig, unsigned int steps)
{
	struct line line = { .rig = rig, .held = -1, .pad = -1 };
	u8 step[MTXORB_CMD_GLYPH_LEN];
	const char *fault;
	size_t len;

	if (interrupts_now(rig))
		offer_command(&line);
	fault = offer_frame(&line);

	while (!fault && steps--) {
		len = mtxorb_paint_resend_next(&rig->painter, step, 1);
		if (!len)
			break;
		offer_step(&line, step, len);
		if (interrupts_now(rig))
			offer_command(&line);
		/* A refusal begins a frame. */
		fault = offer_frame(&line);
	}
	deliver(&line);

	/* Padding does what no plan may, and lost bytes have been tried for real. */
	rig->glass.fault = NULL;
	rig->losses.count = 0;
	/* The rule is for one fault at a time. */
	if (line.harmed && !rig->damaged)
		return "a refusal made a harmful command";
	return fault;
}

static const char *send_bitmap(struct mtxorb_rig *rig, const u8 *piece, size_t len)
{
	const char *fault = record(rig, piece, len, 1);

	if (fault)
		return fault;
	if (piece[1] != rig->cmds.cmds[rig->painter.last_cmd].opcode)
		return "the painter names another command than it sends";

	/* The rest of the command, and of later ones, may be drawn anywhere. */
	if (loses_one_of(rig, len)) {
		mtxorb_canvas_scramble(&rig->canvas);
		return NULL;
	}

	fault = mtxorb_canvas_obey(&rig->canvas, piece, len);
	if (rig->damaged)
		return NULL;
	return fault;
}

/* The padding after a refusal may be printed anywhere. */
static void refuse_bitmap(struct mtxorb_rig *rig)
{
	rig->len = 0;
	mtxorb_canvas_scramble(&rig->canvas);
	mtxorb_paint_rewind(&rig->painter, 1);
	mtxorb_paint_begin(&rig->painter, &rig->screen);
}

static const char *send_bitmaps(struct mtxorb_rig *rig)
{
	bool refused = false;
	u8 piece[MTXORB_MAX_PIECE];
	const char *fault;
	size_t len;

	while ((len = mtxorb_paint_next(&rig->painter, piece, 1))) {
		fault = send_bitmap(rig, piece, len);
		if (fault)
			return fault;

		if (!refused && roll(rig, 100) < rig->refusals) {
			refused = true;
			refuse_bitmap(rig);
		}
		interrupts_now(rig);
	}
	return mtxorb_canvas_harm(rig->wire, rig->len);
}

static bool is_graphic(const struct mtxorb_rig *rig)
{
	return rig->screen.caps.no_rom;
}

static const char *judge(struct mtxorb_rig *rig)
{
	if (rig->harm || rig->damaged)
		return rig->harm;

	if (is_graphic(rig))
		return mtxorb_canvas_differs(&rig->canvas, &rig->screen);

	if (rig->glass.fault)
		return rig->glass.fault;
	if (!rig->screen.hardware_scroll && rig->glass.autoscroll)
		return "autoscroll is on against the user's will";
	rig->judged = rig->glass;
	rig->flawed_bytes = 0;
	return mtxorb_glass_differs(&rig->glass, &rig->screen);
}

const char *mtxorb_rig_paint(struct mtxorb_rig *rig)
{
	u8 piece[MTXORB_MAX_PIECE];
	const char *fault;

	rig->len = 0;
	rig->unyielding_steps = 0;
	mtxorb_paint_begin(&rig->painter, &rig->screen);
	if (is_graphic(rig))
		fault = send_bitmaps(rig);
	else if (rig->refusals)
		fault = offer_all(rig, 0);
	else
		fault = send_frame(rig);
	if (!fault)
		fault = judge(rig);
	if (fault)
		return fault;

	mtxorb_paint_begin(&rig->painter, &rig->screen);
	if (mtxorb_paint_next(&rig->painter, piece, 1))
		return "an unchanged frame costs bytes";
	rig->frames++;
	return NULL;
}

/* The worker's settings go first. They end any command that lacks bytes, and turn wrap on. */
void mtxorb_rig_start_resend(struct mtxorb_rig *rig)
{
	static const char settings[] = "\xfe\x26\xfe\x26\xfe\x26\xfe\x26\xfe\x26\xfe\x43";

	rig->healing = rig->damaged;
	rig->unyielding_steps = 0;
	if (!is_graphic(rig)) {
		send(rig, settings, strlen(settings), false);
		mtxorb_paint_interrupt(&rig->painter);
	}
	mtxorb_paint_start_resend(&rig->painter);
}

/* Sends one byte of a pass, and looks at a display that was right. */
static const char *send_unseen(struct mtxorb_rig *rig, u8 byte)
{
	send(rig, &byte, 1, true);
	if (rig->damaged)
		return NULL;

	switch (mtxorb_glass_compare(&rig->glass, &rig->judged)) {
	case GLASS_SAME:
		rig->flawed_bytes = 0;
		return NULL;
	case GLASS_UNAVOIDABLE_FLAW:
		rig->flaws++;
		rig->flawed_bytes++;
		if (rig->flawed_bytes > MOST_BYTES_OF_A_FLAW)
			return "a pass is slow to mend what it must spoil";
		return NULL;
	default:
		return "a pass shows";
	}
}

static const char *resend_text(struct mtxorb_rig *rig, unsigned int pieces, size_t want)
{
	u8 piece[RIG_MOST_WANTED];
	const char *fault = NULL;
	size_t len, i;

	while (!fault && pieces--) {
		maybe_send_command(rig);
		len = mtxorb_paint_resend_next(&rig->painter, piece, want);
		if (!len)
			break;

		fault = record(rig, piece, len, want);
		for (i = 0; i < len && !fault; i++)
			fault = send_unseen(rig, piece[i]);
		if (!fault && rig->losses.whole.len)
			return "a command that is cut short";

		rig->unyielding_steps++;
		if (mtxorb_paint_can_yield(&rig->painter))
			rig->unyielding_steps = 0;
		if (want == 1 && rig->unyielding_steps > MOST_STEPS_WITHOUT_YIELDING)
			return "a pass does not yield";
	}
	return fault;
}

static const char *resend_bitmaps(struct mtxorb_rig *rig, unsigned int pieces)
{
	u8 piece[MTXORB_MAX_PIECE];
	const char *fault;
	size_t len;

	while (pieces--) {
		len = mtxorb_paint_resend_next(&rig->painter, piece, 1);
		if (!len)
			break;

		rig->canvas.changed = false;
		fault = send_bitmap(rig, piece, len);
		if (fault)
			return fault;
		if (rig->canvas.changed && !rig->damaged)
			return "a pass shows";

		if (roll(rig, 100) < rig->refusals) {
			refuse_bitmap(rig);
			return send_bitmaps(rig);
		}
		interrupts_now(rig);
	}
	return mtxorb_canvas_harm(rig->wire, rig->len);
}

/*
 * Sends up to so many @pieces of the pass, of @want bytes where the line allows that,
 * and judges the display if the pass is over. The screen must have been painted.
 */
const char *mtxorb_rig_resend(struct mtxorb_rig *rig, unsigned int pieces, size_t want)
{
	const char *fault;

	rig->len = 0;
	if (!mtxorb_paint_is_resending(&rig->painter))
		return NULL;

	if (is_graphic(rig))
		fault = resend_bitmaps(rig, pieces);
	else if (rig->refusals)
		fault = offer_all(rig, pieces);
	else
		fault = resend_text(rig, pieces, want);
	if (fault)
		return fault;
	if (mtxorb_paint_is_resending(&rig->painter))
		return rig->harm;

	if (rig->healing) {
		rig->healing = false;
		rig->damaged = false;
		rig->glass.fault = NULL;
		rig->healed++;
	}
	return judge(rig);
}
