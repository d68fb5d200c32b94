/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The displays' commands. Other layers name a command; only protocol/ knows its
 * bytes. Columns, rows, outputs and fans count from 1. No I/O and no locks.
 */
#ifndef MTXORB_COMMAND_H
#define MTXORB_COMMAND_H

#include <linux/bits.h>
#include <linux/types.h>

#define MTXORB_START_BYTE	0xfe

#define MTXORB_MAX_OUTPUTS	7
#define MTXORB_MAX_PWMS		4

/* The start byte and the opcode */
#define MTXORB_CMD_HEADER_LEN	2
/* The most arguments of any command but a bitmap: the start-up screen of a 40x4 display */
#define MTXORB_CMD_MAX_ARGS	160
#define MTXORB_CMD_MAX_LEN	(MTXORB_CMD_HEADER_LEN + MTXORB_CMD_MAX_ARGS)
/* Only the start-up screen, a 1-Wire transfer and a bitmap are longer than a glyph. */
#define MTXORB_CMD_GLYPH_LEN	(MTXORB_CMD_HEADER_LEN + 9)
#define MTXORB_BLANKS_FOR_ANY_CMD (MTXORB_CMD_GLYPH_LEN - MTXORB_CMD_HEADER_LEN)
#define MTXORB_SPACING_ARGS	5
/* A bitmap of 192 by 8 pixels */
#define MTXORB_MAX_PIECE	(MTXORB_CMD_HEADER_LEN + 4 + 192)

enum mtxorb_cmd_id {
	/* The screen */
	MTXORB_CMD_CLEAR,
	MTXORB_CMD_HOME,
	MTXORB_CMD_GOTO,		/* column, row */
	MTXORB_CMD_WRAP_ON,
	MTXORB_CMD_WRAP_OFF,
	MTXORB_CMD_SCROLL_ON,
	MTXORB_CMD_SCROLL_OFF,
	MTXORB_CMD_SCROLL_OFF_STORED,	/* where that is a write to the memory */
	MTXORB_CMD_UNDERLINE_ON,
	MTXORB_CMD_UNDERLINE_OFF,
	MTXORB_CMD_BLOCK_ON,
	MTXORB_CMD_BLOCK_OFF,
	MTXORB_CMD_GLYPH,		/* slot, eight rows */
	MTXORB_CMD_DRAW_IN_INK,		/* as opposed to the background's colour */
	MTXORB_CMD_BITMAP,		/* x, y, width and height in pixels from 0, the pixels */
	MTXORB_CMD_PRINT,		/* column, row, text in the stored font */
	MTXORB_CMD_FIRST_FONT,		/* 0, which is the high byte of that font's number */
	MTXORB_CMD_TEXT_CLEARS,		/* a character clears its place first */
	MTXORB_CMD_TEXT_SPACING,	/* see mtxorb_spacing_args() */
	MTXORB_CMD_READ_SCREEN,

	/* Contrast and backlight */
	MTXORB_CMD_CONTRAST,		/* level */
	MTXORB_CMD_BRIGHTNESS,		/* level */
	MTXORB_CMD_VFD_BRIGHTNESS,	/* 0 to 3 */
	MTXORB_CMD_BACKLIGHT_ON,	/* minutes, or 0 for no timeout */
	MTXORB_CMD_BACKLIGHT_OFF,
	MTXORB_CMD_BACKLIGHT_COLOR,	/* red, green, blue */
	MTXORB_CMD_KEYPAD_LIGHT,	/* level */

	/* The keypad */
	MTXORB_CMD_KEYS_SENT,
	MTXORB_CMD_KEYS_POLLED,
	MTXORB_CMD_POLL_KEY,
	MTXORB_CMD_CLEAR_KEYS,
	MTXORB_CMD_KEY_MODE,		/* 1 for press and release codes */
	MTXORB_CMD_DEBOUNCE,		/* steps */

	/* Outputs and sensors */
	MTXORB_CMD_PIN_MODE,		/* 0 keypad, 1 outputs */
	MTXORB_CMD_GPO_OFF,		/* output */
	MTXORB_CMD_GPO_ON,		/* output */
	MTXORB_CMD_INDICATOR,		/* LED from 0, and 1 for green plus 2 for red */
	MTXORB_CMD_PWM,			/* output, duty */
	MTXORB_CMD_PWM_FREQUENCY,	/* index */
	MTXORB_CMD_READ_FAN,		/* fan */
	MTXORB_CMD_W1_TRANSFER,		/* flags, bits to send, bits to receive, data */
	MTXORB_CMD_W1_SEARCH,

	/* The link and the display's identity */
	MTXORB_CMD_FLOW_ON,		/* the command set's flow_marks */
	MTXORB_CMD_FLOW_OFF,
	MTXORB_CMD_REPLIES_TO_I2C,
	MTXORB_CMD_REPLIES_TO_SERIAL,
	MTXORB_CMD_READ_TYPE,
	MTXORB_CMD_READ_VERSION,
	MTXORB_CMD_READ_SERIAL_NUMBER,

	/* The display's memory */
	MTXORB_CMD_REMEMBER_ON,
	MTXORB_CMD_REMEMBER_OFF,
	MTXORB_CMD_SAVE_SCREEN,		/* a byte for each cell */
	MTXORB_CMD_SAVE_CONTRAST,	/* level */
	MTXORB_CMD_SAVE_BRIGHTNESS,	/* level */
	MTXORB_CMD_SAVE_VFD_BRIGHTNESS,	/* 0 to 3 */
	MTXORB_CMD_SAVE_GLYPH,		/* slot, eight rows */
	MTXORB_CMD_SAVE_OUTPUT,		/* output, and its duty or, without PWM, 0 or 1 */
	MTXORB_CMD_SAVE_PWM_FREQUENCY,	/* index */
	MTXORB_CMD_SAVE_BAUD,		/* code */
	MTXORB_CMD_SAVE_I2C_ADDRESS,	/* 8-bit write address */
	MTXORB_CMD_SAVE_SERIAL_NUMBER,	/* high byte, low byte */

	MTXORB_NR_CMDS,
	MTXORB_CMD_NONE,		/* where there may be a command, but is none */
};

enum mtxorb_family {
	MTXORB_FAMILY_EARLY,	/* firmware before 5.0 */
	MTXORB_FAMILY_LATER,	/* firmware 5.0 and later */
	MTXORB_FAMILY_BACKPACK,	/* Adafruit's USB and serial backpack */
	MTXORB_FAMILY_MINIMAL,	/* Arduino sketches for LCD Smartie */
	MTXORB_FAMILY_GRAPHIC,	/* GLK and GLT modules with firmware 5.0 and later */
	MTXORB_NR_FAMILIES
};

/* A row without this flag is never sent. */
#define MTXORB_CMD_PRESENT	BIT(0)
/* Only a request that the user made for this purpose may send the command. */
#define MTXORB_CMD_WRITES_NVM	BIT(1)
/* The display stores each argument as it arrives, and needs time for that. */
#define MTXORB_CMD_SLOW		BIT(2)
/* The row's @fixed byte goes ahead of the caller's arguments. */
#define MTXORB_CMD_FIXED_ARG	BIT(3)
/* The caller may give any number of arguments up to the row's. */
#define MTXORB_CMD_VARIABLE	BIT(4)
/* If the command is cut short, its last argument is the safest byte to end it with. */
#define MTXORB_CMD_PAD_LAST_ARG	BIT(5)
/* The display may write its memory for the command, and is deaf meanwhile. */
#define MTXORB_CMD_STORED	BIT(6)
/* It writes its memory only if the value changes. */
#define MTXORB_CMD_STORES_CHANGES BIT(7)
/* Some units lack the command, and so print its arguments. They may not store it either. */
#define MTXORB_CMD_OPTIONAL	BIT(8)
/* Its arguments are levels, which the encoder may move by a few steps in 255 to be safe. */
#define MTXORB_CMD_LEVELS	BIT(9)
/* Its arguments are an output's number and a duty, which may be moved likewise. */
#define MTXORB_CMD_DUTY		BIT(10)
/*
 * Its last argument is sent twice, since any other byte in the place of a lost one would
 * turn on a mode that does harm. The display prints the second, so a repaint must follow.
 */
#define MTXORB_CMD_ARG_TWICE	BIT(11)

struct mtxorb_cmd {
	u8 opcode;
	u8 fixed;	/* the first argument, with MTXORB_CMD_FIXED_ARG */
	u8 nargs;	/* how many of the caller's arguments are sent */
	u8 reply;	/* the length of a reply that has no framing, or 0 */
	u16 flags;
};

struct mtxorb_baud {
	unsigned int rate;
	u8 code;
};

struct mtxorb_family_table {
	const char *name;
	const struct mtxorb_cmd *base;	/* the rows that it shares with other families */
	const struct mtxorb_cmd *own;	/* its other rows, or NULL */
	const struct mtxorb_baud *bauds;
	const u8 *harmful;
	u8 max_timeout;
	u8 blanks[2];
	u8 flow_marks[2];
};

/**
 * struct mtxorb_cmdset - the commands that one display may be sent
 * @cmds: a copy of its family's table, less the rows that it lacks
 * @bauds: the rates of MTXORB_CMD_SAVE_BAUD, ending with a rate of 0
 * @harmful: a bit for each opcode that must never be sent by accident
 * @pin_mode_opcode: one more, if the display may have that command, even if we never send it
 * @max_timeout: the most minutes that MTXORB_CMD_BACKLIGHT_ON is known to take
 * @blanks: the first byte of padding that suits any command, and the later ones
 * @flow_marks: the arguments of MTXORB_CMD_FLOW_ON
 * @max_piece: the most bytes of a frame that may be sent with no other command between
 * @window: the size of a buffer that the line can overrun, or 0 if the display keeps up
 */
struct mtxorb_cmdset {
	struct mtxorb_cmd cmds[MTXORB_NR_CMDS];
	const struct mtxorb_baud *bauds;
	u32 harmful[256 / 32];
	u8 pin_mode_opcode;
	u8 max_timeout;
	u8 blanks[2];
	u8 flow_marks[2];
	u8 max_piece;
	u16 window;
};

/* Bytes that end a command of which a part may be missing */
struct mtxorb_padding {
	u8 byte;		/* the argument that is right for this command */
	u8 count;		/* how often that is sent */
	bool stored;		/* the display may then write its memory, and needs time for it */
	bool slow;		/* it may do so for each of the blanks */
	unsigned int blanks;	/* how many bytes follow that are harmless in any place */
};

static inline bool mtxorb_cmdset_has(const struct mtxorb_cmdset *set, enum mtxorb_cmd_id id)
{
	return id != MTXORB_CMD_NONE && set->cmds[id].flags & MTXORB_CMD_PRESENT;
}

static inline void mtxorb_cmdset_remove(struct mtxorb_cmdset *set, enum mtxorb_cmd_id id)
{
	set->cmds[id] = (struct mtxorb_cmd){ };
}

/* command.c */
extern const struct mtxorb_family_table mtxorb_families[MTXORB_NR_FAMILIES];
void mtxorb_cmdset_init(struct mtxorb_cmdset *set, enum mtxorb_family family);
void mtxorb_cmdset_set_harmful(struct mtxorb_cmdset *set, const u8 *opcodes);
void mtxorb_cmdset_intersect(struct mtxorb_cmdset *set, enum mtxorb_family family);
int mtxorb_cmdset_baud_code(const struct mtxorb_cmdset *set, unsigned int rate);

/* encode.c */
bool mtxorb_cmdset_is_harmful(const struct mtxorb_cmdset *set, u8 byte);
bool mtxorb_cmdset_may_follow(const struct mtxorb_cmdset *set, enum mtxorb_cmd_id last, u8 byte);
bool mtxorb_cmdset_may_follow_any(const struct mtxorb_cmdset *set, u8 byte);
void mtxorb_spacing_args(u8 gap, u8 height, u8 *args);
unsigned int mtxorb_cmd_len(const struct mtxorb_cmdset *set, enum mtxorb_cmd_id id);
int mtxorb_cmd_encode(const struct mtxorb_cmdset *set, enum mtxorb_cmd_id id, const u8 *args,
		      unsigned int nargs, u8 *buf);
struct mtxorb_padding mtxorb_cmd_padding(const struct mtxorb_cmdset *set, enum mtxorb_cmd_id id,
					 const u8 *buf, size_t len, size_t done, bool may_lose);

#endif /* MTXORB_COMMAND_H */
