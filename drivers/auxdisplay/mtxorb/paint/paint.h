/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The painter turns the screen buffer into the bytes that make a display show it.
 * It remembers what it has sent, and so sends only what has changed. It does no
 * I/O and takes no lock: the worker asks it for bytes, and tells it what befell them.
 *
 * It has four words of its own:
 *
 *	frame	the screen at one moment, and also the bytes that bring the display there
 *	step	one character or one command
 *	piece	the whole steps that the painter hands out in one call
 *	pass	the bytes that send again all that the display should have already
 *
 * The worker sends a frame like this:
 *
 *	mtxorb_paint_begin(painter, screen);
 *	while ((len = mtxorb_paint_next(painter, buf, want)))
 *		send(buf, len);
 *
 * and a pass like this, with any number of whole frames between two pieces:
 *
 *	mtxorb_paint_start_resend(painter);
 *	while ((len = mtxorb_paint_resend_next(painter, buf, want)))
 *		send(buf, len);
 *
 * A piece counts as shown from the moment that it is handed out. If that proves
 * wrong, the worker calls mtxorb_paint_rewind() or mtxorb_paint_forget(), and then
 * begins a frame. A pass is for the faults that nobody notices, such as a byte
 * lost on a serial line, or a display that has restarted.
 *
 * An encoder does the work: character.c for character modules, and graphic.c for
 * graphic ones. Each starts with a guide to its files.
 */
#ifndef MTXORB_PAINT_H
#define MTXORB_PAINT_H

#include "character.h"
#include "graphic.h"

/**
 * struct mtxorb_painter - what one display should show, and what it has been sent
 * @encoder: the one for this kind of display
 * @cmds: the commands that the display may be sent
 * @wanted: the frame that was begun last
 * @has_frame: a frame was begun since the display was last forgotten
 * @resending: a pass is under way
 * @last_cmd: the command of the last step, or MTXORB_CMD_NONE if that was a character
 * @leads_on: the last step is of no use without the next
 * @character: the state of the encoder for character modules
 * @graphic: the state of the encoder for graphic modules, which only those have
 */
struct mtxorb_painter {
	const struct mtxorb_encoder *encoder;
	const struct mtxorb_cmdset *cmds;
	struct mtxorb_frame wanted;
	bool has_frame;
	bool resending;
	enum mtxorb_cmd_id last_cmd;
	bool leads_on;
	struct mtxorb_character_state character;
	struct mtxorb_graphic_state *graphic;
};

/* Each does the work of the mtxorb_paint_*() of its name. */
struct mtxorb_encoder {
	void (*forget)(struct mtxorb_painter *painter);
	void (*begin)(struct mtxorb_painter *painter, const struct mtxorb_view *view);
	size_t (*next)(struct mtxorb_painter *painter, u8 *buf, size_t want);
	void (*start_resend)(struct mtxorb_painter *painter);
	size_t (*resend_next)(struct mtxorb_painter *painter, u8 *buf, size_t want);
	/* These two may be NULL. Without @rewind, the display is forgotten. */
	void (*interrupt)(struct mtxorb_painter *painter);
	void (*rewind)(struct mtxorb_painter *painter, unsigned int nr_pads);
};

extern const struct mtxorb_encoder mtxorb_character_encoder;
extern const struct mtxorb_encoder mtxorb_graphic_encoder;

void mtxorb_paint_init(struct mtxorb_painter *painter, const struct mtxorb_caps *caps,
		       const struct mtxorb_cmdset *cmds, struct mtxorb_graphic_state *graphic);
void mtxorb_paint_forget(struct mtxorb_painter *painter);

void mtxorb_paint_begin(struct mtxorb_painter *painter, struct mtxorb_screen *screen);
size_t mtxorb_paint_next(struct mtxorb_painter *painter, u8 *buf, size_t want);

void mtxorb_paint_start_resend(struct mtxorb_painter *painter);
bool mtxorb_paint_is_resending(const struct mtxorb_painter *painter);
size_t mtxorb_paint_resend_next(struct mtxorb_painter *painter, u8 *buf, size_t want);

bool mtxorb_paint_can_yield(const struct mtxorb_painter *painter);
void mtxorb_paint_interrupt(struct mtxorb_painter *painter);
void mtxorb_paint_rewind(struct mtxorb_painter *painter, unsigned int nr_pads);

#endif /* MTXORB_PAINT_H */
