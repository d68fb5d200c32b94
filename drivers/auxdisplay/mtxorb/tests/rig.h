/* SPDX-License-Identifier: GPL-2.0 */
/* The whole text layer with a model of a display behind it, for KUnit and the fuzzer. */
#ifndef MTXORB_RIG_H
#define MTXORB_RIG_H

#include "canvas.h"
#include "glass.h"
#include "../paint/paint.h"
#include "../text/parser.h"

/* A cell costs six bytes as pixels, and no picture may cost three times as much. */
#define RIG_FRAME_MAX		(18 * MTXORB_MAX_CELLS)

/* The largest piece of a pass that the worker asks for */
#define RIG_MOST_WANTED		64

#define RIG_GRAPHIC_SIZES	3

#define RIG_WRITERS		(MTXORB_MAX_PAGES + 1)

/**
 * struct mtxorb_rig - some writers, one screen buffer and one display
 * @writer: which of @parsers writes
 * @parsers: the writers
 * @pages: the memory for the page of each
 * @effects: what all writes asked for
 * @screen: the screen buffer
 * @pictures: the memory for the pixels of @pages, and last for those of @screen
 * @font: what the driver knows of the stored font of @canvas
 * @graphic: the painter's memory for a graphic display
 * @cmds: the commands that the painter may use
 * @painter: the painter
 * @glass: the display
 * @canvas: the display, if it is a graphic one
 * @losses: the same display, had it lost any one byte
 * @interrupts: other commands come between the pieces, about once in so many, or never if 0
 * @refusals: the line refuses so many bytes in a hundred
 * @random: the state of the dice for those two
 * @lose_byte: a good line loses the byte of this number, counted from 1 from now on; or 0
 * @harm: the harm that a lost byte could have done, or NULL
 * @damaged: the display may be wrong, and the painter does not know
 * @healing: a pass has started since it was damaged
 * @healed: how many passes have made it right again
 * @judged: @glass as it was when it was last found right
 * @flaws: after how many bytes of passes @glass had a flaw that cannot be avoided
 * @flawed_bytes: how many of those came in a row, up to now
 * @unyielding_steps: after how many pieces of a pass in a row the painter could not yield
 * @frames: how many frames were painted and found right
 * @len: how many bytes the last frame took, or the last pieces of a pass
 * @wire: those bytes, if none was refused
 */
struct mtxorb_rig {
	unsigned int writer;
	struct mtxorb_parser parsers[RIG_WRITERS];
	struct mtxorb_screen pages[RIG_WRITERS];
	struct mtxorb_effects effects;
	struct mtxorb_screen screen;
	struct mtxorb_picture pictures[RIG_WRITERS + 1];
	struct mtxorb_stored_font font;
	struct mtxorb_graphic_state graphic;
	struct mtxorb_cmdset cmds;
	struct mtxorb_painter painter;
	struct mtxorb_glass glass;
	struct mtxorb_canvas canvas;
	struct mtxorb_losses losses;
	unsigned int interrupts, refusals;
	u32 random;
	size_t lose_byte;
	const char *harm;
	bool damaged, healing;
	unsigned int healed;
	struct mtxorb_glass judged;
	unsigned int flaws, flawed_bytes, unyielding_steps;
	unsigned int frames;
	size_t len;
	u8 wire[RIG_FRAME_MAX];
};

void mtxorb_rig_init(struct mtxorb_rig *rig, const struct mtxorb_caps *caps);
void mtxorb_rig_init_as(struct mtxorb_rig *rig, const struct mtxorb_caps *caps,
			enum mtxorb_firmware firmware);
void mtxorb_rig_init_graphic(struct mtxorb_rig *rig, unsigned int size, bool large_buffer);
void mtxorb_rig_use_stored_font(struct mtxorb_rig *rig, bool clears_spacing);
void mtxorb_rig_draw(struct mtxorb_rig *rig, struct mtxorb_area area, const u8 *pixels);
int mtxorb_rig_write(struct mtxorb_rig *rig, const void *bytes, size_t len);
void mtxorb_rig_close(struct mtxorb_rig *rig);
void mtxorb_rig_restart(struct mtxorb_rig *rig);
void mtxorb_rig_damage(struct mtxorb_rig *rig);
void mtxorb_rig_start_resend(struct mtxorb_rig *rig);

/* These say what is wrong, or return NULL. */
const char *mtxorb_rig_paint(struct mtxorb_rig *rig);
const char *mtxorb_rig_resend(struct mtxorb_rig *rig, unsigned int pieces, size_t want);
const char *mtxorb_rig_play(struct mtxorb_rig *rig, const u8 *dice, size_t len);

#endif /* MTXORB_RIG_H */
