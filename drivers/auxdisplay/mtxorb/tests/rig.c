// SPDX-License-Identifier: GPL-2.0
/* Carries frames from the painter to the model, over a good line or a bad one. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "rig.h"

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

static void send(struct mtxorb_rig *rig, const u8 *bytes, size_t len, bool painted)
{
	for (; len--; bytes++) {
		const char *fault = mtxorb_losses_feed(&rig->losses, *bytes, painted);

		mtxorb_glass_feed(&rig->glass, *bytes);
		if (fault)
			rig->glass.fault = fault;
	}
}

/* Leaves the display in any state, and then sets it up as the driver does. */
void mtxorb_rig_restart(struct mtxorb_rig *rig)
{
	mtxorb_canvas_scramble(&rig->canvas);
	mtxorb_glass_scramble(&rig->glass);
	send(rig, "\xfe\x43", 2, false);
	mtxorb_paint_forget(&rig->painter);
}

static void remove_cmds(struct mtxorb_cmdset *cmds, unsigned int first, unsigned int last)
{
	for (; first <= last; first++)
		mtxorb_cmdset_remove(cmds, first);
}

/* The clones' commands are cut from the vendor's. */
static void init_cmds(struct mtxorb_cmdset *cmds, enum mtxorb_firmware firmware)
{
	mtxorb_cmdset_init(cmds, firmware == FIRMWARE_LATER ? MTXORB_FAMILY_LATER :
							      MTXORB_FAMILY_EARLY);

	if (firmware == FIRMWARE_BACKPACK) {
		remove_cmds(cmds, MTXORB_CMD_SCROLL_ON, MTXORB_CMD_SCROLL_OFF);
		cmds->harmful = "\x39\x40\x50\x51\x52\x56\x57\x91\x98\x99\xc1\xc3\xd0\xd1";
	}

	if (firmware == FIRMWARE_MINIMAL) {
		mtxorb_cmdset_remove(cmds, MTXORB_CMD_HOME);
		remove_cmds(cmds, MTXORB_CMD_WRAP_ON, MTXORB_NR_CMDS - 1);
	}
}

void mtxorb_rig_init_as(struct mtxorb_rig *rig, const struct mtxorb_panel *panel,
			enum mtxorb_firmware firmware)
{
	memset(rig, 0, sizeof(*rig));
	rig->glass.panel = *panel;
	rig->glass.firmware = firmware;
	rig->losses.backpack = firmware == FIRMWARE_BACKPACK;
	if (firmware == FIRMWARE_MINIMAL) {
		rig->glass.panel.glyphs = false;
		rig->glass.panel.ascii_only = true;
	}

	mtxorb_screen_init(&rig->screen, &rig->glass.panel);
	init_cmds(&rig->cmds, firmware);
	mtxorb_paint_init(&rig->painter, panel, &rig->cmds);
	mtxorb_rig_restart(rig);
}

void mtxorb_rig_init(struct mtxorb_rig *rig, const struct mtxorb_panel *panel)
{
	mtxorb_rig_init_as(rig, panel, FIRMWARE_EARLY);
}

/* @size is 0 for 122x32 pixels, 1 for 192x64 and 2 for 240x64. */
void mtxorb_rig_init_graphic(struct mtxorb_rig *rig, unsigned int size, bool large_buffer)
{
	static const u8 widths[RIG_GRAPHIC_SIZES] = { 122, 192, 240 };
	const struct mtxorb_panel panel = {
		.columns = widths[size] / 6, .rows = size ? 8 : 4,
		.glyphs = true, .endless_slots = true, .no_rom = true,
	};

	mtxorb_rig_init(rig, &panel);
	mtxorb_cmdset_init(&rig->cmds, MTXORB_FAMILY_GRAPHIC);
	rig->cmds.max_piece = large_buffer ? 198 : 78;
	mtxorb_paint_init(&rig->painter, &panel, &rig->cmds);
	rig->canvas.width = widths[size];
	rig->canvas.height = 8 * panel.rows;
}

/* As the character device does it. Returns 0 or an error. */
int mtxorb_rig_write(struct mtxorb_rig *rig, const void *bytes, size_t len)
{
	struct mtxorb_parser *parser = &rig->parsers[rig->writer];
	int ret;

	while (len) {
		ret = mtxorb_escape_feed(parser, &rig->screen, bytes, len, &rig->effects);
		bytes += ret;
		len -= ret;

		if (rig->effects.page == MTXORB_PAGE_CLOSE)
			mtxorb_page_close(&rig->screen, parser);
		if (rig->effects.page == MTXORB_PAGE_OPEN) {
			ret = mtxorb_page_open(&rig->screen, parser, &rig->pages[rig->writer]);
			if (ret)
				return ret;
		}
	}
	return 0;
}

/* The writer closes its file, and opens another. */
void mtxorb_rig_close(struct mtxorb_rig *rig)
{
	struct mtxorb_parser *parser = &rig->parsers[rig->writer];

	if (mtxorb_page_close(&rig->screen, parser))
		rig->effects.visible = true;
	memset(parser, 0, sizeof(*parser));
}

static bool interrupts_now(struct mtxorb_rig *rig)
{
	if (!rig->interrupts || !mtxorb_paint_can_yield(&rig->painter) ||
	    roll(rig, rig->interrupts))
		return false;

	mtxorb_paint_interrupt(&rig->painter);
	return true;
}

static const char *send_frame(struct mtxorb_rig *rig)
{
	size_t want = 1 + rig->frames % (MTXORB_CMD_GLYPH_LEN + 8), len;
	u8 piece[MTXORB_CMD_GLYPH_LEN + 8];

	do {
		if (interrupts_now(rig)) {
			len = 2 + roll(rig, 2);
			send(rig, len == 2 ? "\xfe\x26" : "\xfe\x57\x01", len, false);
		}

		len = mtxorb_paint_next(&rig->painter, piece, want);
		if ((len > want && len > MTXORB_CMD_GLYPH_LEN) || rig->len + len > RIG_FRAME_MAX)
			return "a piece or a plan is too long";
		memcpy(rig->wire + rig->len, piece, len);
		rig->len += len;

		send(rig, piece, len, true);
		if (rig->glass.decoder.len)
			return "a command that is cut short";
	} while (len);
	return rig->glass.fault;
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
	return step[1] == 0x47 || step[1] == 0x57 ? step[len - 1] : 0x80;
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
		else
			line->pad = sent ? pad_for(step, len) : 0x80;
	}
	if (sent == len)
		return;

	if (sent)
		nr_pads = len - (sent < 2 ? 2 : sent) + 1;
	else
		nr_pads = line->pad >= 0;

	/* A pad byte that is refused is sent again, and one more for the byte before it. */
	for (i = 0; i < nr_pads; i++)
		while (!offer(line, line->pad == 0x80 && i ? ' ' : line->pad))
			nr_pads++;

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

static const char *offer_frame(struct mtxorb_rig *rig)
{
	struct line line = { .rig = rig, .held = -1, .pad = -1 };
	u8 step[MTXORB_CMD_GLYPH_LEN];
	size_t len;

	do {
		if (interrupts_now(rig))
			offer_command(&line);
		len = mtxorb_paint_next(&rig->painter, step, 1);
		if (len)
			offer_step(&line, step, len);
		if (rig->len > GIVE_UP_BYTES)
			return "the frame does not get through";
	} while (len);
	deliver(&line);

	/* Padding does what no plan may, and lost bytes have been tried for real. */
	rig->glass.fault = NULL;
	rig->losses.count = 0;
	return line.harmed ? "a refusal made a harmful command" : NULL;
}

static const char *send_bitmaps(struct mtxorb_rig *rig)
{
	bool refused = false;
	u8 piece[MTXORB_MAX_PIECE];
	const char *fault;
	size_t len;

	while ((len = mtxorb_paint_next(&rig->painter, piece, 1))) {
		if (len > rig->cmds.max_piece || rig->len + len > RIG_FRAME_MAX)
			return "a piece or a plan is too long";
		memcpy(rig->wire + rig->len, piece, len);
		rig->len += len;
		fault = mtxorb_canvas_obey(&rig->canvas, piece, len);
		if (fault)
			return fault;

		/* The padding after a refusal may be printed anywhere. */
		if (!refused && roll(rig, 100) < rig->refusals) {
			refused = true;
			rig->len = 0;
			mtxorb_canvas_scramble(&rig->canvas);
			mtxorb_paint_rewind(&rig->painter, 1);
			mtxorb_paint_begin(&rig->painter, &rig->screen);
		}
		interrupts_now(rig);
	}
	return mtxorb_canvas_harm(rig->wire, rig->len) ?:
	       mtxorb_canvas_differs(&rig->canvas, &rig->screen);
}

static const char *send_steps(struct mtxorb_rig *rig)
{
	const char *fault = rig->refusals ? offer_frame(rig) : send_frame(rig);

	if (!fault && !rig->screen.hardware_scroll && rig->glass.autoscroll)
		return "autoscroll is on against the user's will";
	return fault ?: mtxorb_glass_differs(&rig->glass, &rig->screen);
}

const char *mtxorb_rig_paint(struct mtxorb_rig *rig)
{
	u8 piece[MTXORB_MAX_PIECE];
	const char *fault;

	rig->len = 0;
	mtxorb_paint_begin(&rig->painter, &rig->screen);
	fault = rig->screen.panel.no_rom ? send_bitmaps(rig) : send_steps(rig);
	if (fault)
		return fault;

	mtxorb_paint_begin(&rig->painter, &rig->screen);
	if (mtxorb_paint_next(&rig->painter, piece, 1))
		return "an unchanged frame costs bytes";
	rig->frames++;
	return NULL;
}
