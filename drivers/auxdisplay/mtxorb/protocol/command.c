// SPDX-License-Identifier: GPL-2.0
/*
 * A command table for each firmware family. A display drops an opcode that it
 * lacks and prints the arguments as text, and the families give some opcodes
 * different meanings. So a display is only sent the rows of its own table.
 */

#include <linux/errno.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "command.h"

#define ROW(_id, _opcode, _flags, ...) \
	[MTXORB_CMD_##_id] = { .opcode = _opcode, .flags = MTXORB_CMD_PRESENT | (_flags), \
			       __VA_ARGS__ }

#define STORED		MTXORB_CMD_STORED
#define NVM		(MTXORB_CMD_WRITES_NVM | STORED)
#define CHANGES		(MTXORB_CMD_STORES_CHANGES | STORED)
#define OPTIONAL	MTXORB_CMD_OPTIONAL
#define SLOW		MTXORB_CMD_SLOW
#define FIXED		MTXORB_CMD_FIXED_ARG
#define VARIABLE	MTXORB_CMD_VARIABLE
#define PAD_LAST	MTXORB_CMD_PAD_LAST_ARG
#define LEVELS		MTXORB_CMD_LEVELS
#define DUTY		MTXORB_CMD_DUTY
#define TWICE		MTXORB_CMD_ARG_TWICE

/* Flags, two counts of bits, and up to 255 bits of data */
#define W1_MAX_ARGS	(3 + 32)
/* A position, and the widest row of text */
#define PRINT_MAX_ARGS	(2 + 40)

/* The rows that the vendor's firmware has had at all times */
static const struct mtxorb_cmd mtxorb_vendor_cmds[MTXORB_NR_CMDS] = {
	ROW(CLEAR,		0x58, 0),
	ROW(HOME,		0x48, 0),
	ROW(GOTO,		0x47, PAD_LAST, .nargs = 2),
	ROW(WRAP_ON,		0x43, 0),
	ROW(WRAP_OFF,		0x44, 0),
	ROW(SCROLL_ON,		0x51, 0),
	ROW(SCROLL_OFF,		0x52, 0),
	ROW(UNDERLINE_ON,	0x4a, 0),
	ROW(UNDERLINE_OFF,	0x4b, 0),
	ROW(BLOCK_ON,		0x53, 0),
	ROW(BLOCK_OFF,		0x54, 0),
	ROW(GLYPH,		0x4e, 0, .nargs = 9),
	ROW(CONTRAST,		0x50, LEVELS, .nargs = 1),
	ROW(BRIGHTNESS,		0x99, LEVELS, .nargs = 1),
	ROW(VFD_BRIGHTNESS,	0x59, PAD_LAST, .nargs = 1),
	ROW(BACKLIGHT_ON,	0x42, PAD_LAST | LEVELS, .nargs = 1),
	ROW(BACKLIGHT_OFF,	0x46, 0),
	ROW(KEYS_SENT,		0x41, 0),
	ROW(KEYS_POLLED,	0x4f, 0),
	ROW(POLL_KEY,		0x26, 0, .reply = 1),
	ROW(CLEAR_KEYS,		0x45, 0),
	ROW(KEY_MODE,		0x7e, PAD_LAST, .nargs = 1),
	ROW(DEBOUNCE,		0x55, LEVELS, .nargs = 1),
	ROW(PIN_MODE,		0x25, STORED | OPTIONAL | PAD_LAST | TWICE, .nargs = 1),
	ROW(GPO_OFF,		0x56, PAD_LAST, .nargs = 1),
	ROW(GPO_ON,		0x57, PAD_LAST, .nargs = 1),
	ROW(READ_TYPE,		0x37, 0, .reply = 1),
	ROW(READ_VERSION,	0x36, 0, .reply = 1),
	ROW(REMEMBER_ON,	0x93, NVM | FIXED | PAD_LAST, .fixed = 1),
	ROW(REMEMBER_OFF,	0x93, STORED | FIXED | PAD_LAST | TWICE, .fixed = 0),
	ROW(SAVE_SCREEN,	0x40, NVM | SLOW),
	ROW(SAVE_CONTRAST,	0x91, NVM | PAD_LAST | LEVELS, .nargs = 1),
	ROW(SAVE_BRIGHTNESS,	0x98, NVM | PAD_LAST | LEVELS, .nargs = 1),
	ROW(SAVE_GLYPH,		0xc2, NVM, .nargs = 9),
	ROW(SAVE_OUTPUT,	0xc3, NVM | PAD_LAST | DUTY, .nargs = 2),
	ROW(SAVE_BAUD,		0x39, NVM | PAD_LAST, .nargs = 1),
	ROW(SAVE_I2C_ADDRESS,	0x33, NVM | PAD_LAST, .nargs = 1),
};

static const struct mtxorb_cmd mtxorb_early_cmds[MTXORB_NR_CMDS] = {
	ROW(FLOW_ON,		0x3a, 0, .nargs = 2),
	ROW(FLOW_OFF,		0x3b, 0),
	ROW(PWM,		0xc0, PAD_LAST | DUTY, .nargs = 2),
	ROW(PWM_FREQUENCY,	0xc4, PAD_LAST, .nargs = 1),
	ROW(READ_FAN,		0xc1, PAD_LAST, .nargs = 1),
	ROW(W1_TRANSFER,	0xc8, FIXED | VARIABLE, .fixed = 1, .nargs = W1_MAX_ARGS),
	ROW(W1_SEARCH,		0xc8, FIXED, .fixed = 2),
	ROW(READ_SERIAL_NUMBER,	0x35, 0, .reply = 2),
	ROW(SAVE_SERIAL_NUMBER,	0x34, NVM | PAD_LAST, .nargs = 2, .reply = 2),
	ROW(SAVE_PWM_FREQUENCY,	0xc5, NVM | PAD_LAST, .nargs = 1),
};

/* Never add the locks, the key codes or the odd baud rates: they can lock an owner out. */
static const struct mtxorb_cmd mtxorb_later_cmds[MTXORB_NR_CMDS] = {
	ROW(BACKLIGHT_COLOR,	0x82, STORED | OPTIONAL | LEVELS, .nargs = 3),
	ROW(KEYPAD_LIGHT,	0x9c, OPTIONAL | LEVELS, .nargs = 1),
	ROW(REPLIES_TO_I2C,	0xa0, FIXED | PAD_LAST, .fixed = 0),
	ROW(REPLIES_TO_SERIAL,	0xa0, FIXED | PAD_LAST, .fixed = 1),
	ROW(SAVE_VFD_BRIGHTNESS, 0x91, NVM | PAD_LAST, .nargs = 1),
};

static const struct mtxorb_cmd mtxorb_minimal_cmds[MTXORB_NR_CMDS] = {
	ROW(CLEAR,		0x58, 0),
	ROW(GOTO,		0x47, PAD_LAST, .nargs = 2),
};

static const struct mtxorb_cmd mtxorb_backpack_cmds[MTXORB_NR_CMDS] = {
	ROW(HOME,		0x48, 0),
	ROW(SCROLL_OFF_STORED,	0x52, STORED),
	ROW(UNDERLINE_ON,	0x4a, 0),
	ROW(UNDERLINE_OFF,	0x4b, 0),
	ROW(BLOCK_ON,		0x53, 0),
	ROW(BLOCK_OFF,		0x54, 0),
	ROW(GLYPH,		0x4e, 0, .nargs = 9),
	ROW(CONTRAST,		0x50, CHANGES | PAD_LAST | LEVELS, .nargs = 1),
	ROW(BRIGHTNESS,		0x99, CHANGES | PAD_LAST | LEVELS, .nargs = 1),
	ROW(BACKLIGHT_ON,	0x42, PAD_LAST | LEVELS, .nargs = 1),
	ROW(BACKLIGHT_OFF,	0x46, 0),
	ROW(BACKLIGHT_COLOR,	0xd0, CHANGES | LEVELS, .nargs = 3),
	ROW(GPO_OFF,		0x56, PAD_LAST, .nargs = 1),
	ROW(GPO_ON,		0x57, PAD_LAST, .nargs = 1),
};

static const struct mtxorb_cmd mtxorb_graphic_cmds[MTXORB_NR_CMDS] = {
	ROW(CLEAR,		0x58, 0),
	ROW(SCROLL_OFF,		0x52, 0),
	ROW(DRAW_IN_INK,	0x63, FIXED | PAD_LAST, .fixed = 1),
	ROW(BITMAP,		0x64, VARIABLE, .nargs = MTXORB_MAX_PIECE - MTXORB_CMD_HEADER_LEN),
	ROW(PRINT,		0x47, VARIABLE, .nargs = PRINT_MAX_ARGS),
	ROW(FIRST_FONT,		0x31, FIXED, .fixed = 1, .nargs = 1),
	ROW(TEXT_CLEARS,	0xac, FIXED, .fixed = 1),
	ROW(TEXT_SPACING,	0x32, 0, .nargs = MTXORB_SPACING_ARGS),
	ROW(READ_SCREEN,	0xb8, 0),
	ROW(CONTRAST,		0x50, LEVELS, .nargs = 1),
	ROW(BRIGHTNESS,		0x99, LEVELS, .nargs = 1),
	ROW(BACKLIGHT_ON,	0x42, LEVELS | PAD_LAST, .nargs = 1),
	ROW(BACKLIGHT_OFF,	0x46, 0),
	ROW(BACKLIGHT_COLOR,	0x82, STORED | OPTIONAL | LEVELS, .nargs = 3),
	ROW(KEYPAD_LIGHT,	0x9c, LEVELS, .nargs = 1),
	ROW(KEYS_SENT,		0x41, 0),
	ROW(KEYS_POLLED,	0x4f, 0),
	ROW(POLL_KEY,		0x26, 0, .reply = 1),
	ROW(CLEAR_KEYS,		0x45, 0),
	ROW(KEY_MODE,		0x7e, PAD_LAST, .nargs = 1),
	ROW(DEBOUNCE,		0x55, LEVELS, .nargs = 1),
	ROW(GPO_OFF,		0x56, PAD_LAST, .nargs = 1),
	ROW(GPO_ON,		0x57, PAD_LAST, .nargs = 1),
	ROW(INDICATOR,		0x5a, PAD_LAST, .nargs = 2),
	ROW(FLOW_ON,		0x3a, 0, .nargs = 2),
	ROW(FLOW_OFF,		0x3b, 0),
	ROW(REPLIES_TO_I2C,	0xa0, FIXED | PAD_LAST, .fixed = 0),
	ROW(REPLIES_TO_SERIAL,	0xa0, FIXED | PAD_LAST, .fixed = 1),
	ROW(READ_TYPE,		0x37, 0, .reply = 1),
	ROW(READ_VERSION,	0x36, 0, .reply = 1),
	ROW(REMEMBER_OFF,	0x93, STORED | FIXED | PAD_LAST | TWICE, .fixed = 0),
	ROW(SAVE_CONTRAST,	0x91, NVM | LEVELS | PAD_LAST, .nargs = 1),
	ROW(SAVE_BRIGHTNESS,	0x98, NVM | LEVELS | PAD_LAST, .nargs = 1),
	ROW(SAVE_BAUD,		0x39, NVM | PAD_LAST, .nargs = 1),
};

static const struct mtxorb_baud mtxorb_early_bauds[] = {
	{ 1200, 0xff }, { 2400, 0x81 }, { 9600, 0x20 }, { 19200, 0x0f }, { }
};

static const struct mtxorb_baud mtxorb_later_bauds[] = {
	{ 1200, 0x53 }, { 2400, 0x29 }, { 4800, 0xcf }, { 9600, 0x67 }, { 19200, 0x33 },
	{ 28800, 0x22 }, { 38400, 0x19 }, { 57600, 0x10 }, { 115200, 0x08 }, { }
};

static const struct mtxorb_baud mtxorb_graphic_bauds[] = {
	{ 9600, 0xcf }, { 14400, 0x8a }, { 19200, 0x67 }, { 28800, 0x44 }, { 38400, 0x33 },
	{ 57600, 0x22 }, { 76800, 0x19 }, { 115200, 0x10 }, { }
};

/*
 * The opcodes that must never arrive by accident, on any of the vendor's firmware,
 * because sending everything again would not undo them. We never send some of them.
 */
static const u8 mtxorb_vendor_harmful[] = {
	/* They write the memory, change an output, lock the display or restart it. */
	0x33, 0x34, 0x39, 0x40, 0x56, 0x57, 0x82, 0x91, 0x93, 0x98, 0x9d, 0xa0, 0xa4,
	0xc0, 0xc1, 0xc2, 0xc3, 0xc4, 0xc5, 0xca, 0xcb, 0xd5, 0xfd,
	/* They set a level. If no user has written that one, we do not know what it was. */
	0x50, 0x55, 0x59, 0x99, 0x9b, 0x9c,
	/* They draw a reply, which could pass for a key. */
	0x35, 0x36, 0x37, 0
};

static const u8 mtxorb_backpack_harmful[] = {
	0x39, 0x40, 0x50, 0x51, 0x52, 0x56, 0x57, 0x91, 0x98, 0x99, 0xc1, 0xc3, 0xd0, 0xd1, 0
};

/* paint/search.c needs a harmless byte among every six in a row, up to the screen's width. */
static const u8 mtxorb_graphic_harmful[] = {
	/* They write, rename or erase files. */
	0x21, 0x24, 0x5c, 0x5e, 0xad, 0xb0, 0xb4, 0xdb, 0xdc,
	/* They write the memory, cut the link or switch an output. */
	0x33, 0x34, 0x39, 0x56, 0x57, 0x5a, 0x91, 0x93, 0x98, 0x9d, 0xa0, 0xa4, 0xb6, 0xbc,
	0xc3, 0xc7, 0xca, 0xcb, 0xd5, 0xfd,
	/* They flood the line, swallow what follows, or stall. */
	0x29, 0x2e, 0x30, 0x5d, 0xb2, 0xb3, 0xb8, 0xcc, 0xcd, 0xd0, 0xdd, 0xde, 0xfb, 0xff,
	/* They draw a reply, which could pass for a key or a marker, or change a mode. */
	0x26, 0x2a, 0x35, 0x36, 0x37, 0x3a, 0x3c, 0x3f, 0x42, 0x4f, 0x60, 0x7e, 0x84, 0x8a,
	0xaf, 0xc4, 0xc8,
	/* They move the text's window, or set up the touch panel, a script or an animation. */
	0x2b, 0x87, 0x88, 0x89, 0x8b, 0x8d, 0x8e, 0xc1, 0xc2,
	/* They set a level or a colour that we may not know, beep, or start a scrolling label. */
	0x2f, 0x50, 0x55, 0x82, 0x99, 0x9b, 0x9c, 0xbb, 0
};

/*
 * Neither is an opcode. The first may become the value of a command that
 * lacked just that, so it is a middling contrast or brightness.
 */
#define TEXT_BLANKS	{ 0x80, ' ' }

/*
 * "Almost full" comes while 60 or 61 bytes of the buffer are free: room for what the
 * port holds, and for a USB adapter's delay in passing the warning on. On a character
 * display, "almost empty" comes when 4 are left in it. The manuals of the graphic ones
 * want a second number that is the larger, and differ on whether it counts the free
 * bytes or the used ones. 64 works either way.
 */
#define TEXT_FLOW_MARKS		{ 60, 4 }
#define GRAPHIC_FLOW_MARKS	{ 61, 64 }

const struct mtxorb_family_table mtxorb_families[MTXORB_NR_FAMILIES] = {
	[MTXORB_FAMILY_EARLY] = {
		.name = "early",
		.base = mtxorb_vendor_cmds,
		.own = mtxorb_early_cmds,
		.bauds = mtxorb_early_bauds,
		.harmful = mtxorb_vendor_harmful,
		.max_timeout = 180,
		.blanks = TEXT_BLANKS,
		.flow_marks = TEXT_FLOW_MARKS,
	},
	[MTXORB_FAMILY_LATER] = {
		.name = "later",
		.base = mtxorb_vendor_cmds,
		.own = mtxorb_later_cmds,
		.bauds = mtxorb_later_bauds,
		.harmful = mtxorb_vendor_harmful,
		.max_timeout = 90,
		.blanks = TEXT_BLANKS,
	},
	[MTXORB_FAMILY_BACKPACK] = {
		.name = "backpack",
		.base = mtxorb_minimal_cmds,
		.own = mtxorb_backpack_cmds,
		.harmful = mtxorb_backpack_harmful,
		.blanks = TEXT_BLANKS,
	},
	[MTXORB_FAMILY_MINIMAL] = {
		.name = "minimal",
		.base = mtxorb_minimal_cmds,
		.harmful = mtxorb_vendor_harmful,
		.blanks = TEXT_BLANKS,
	},
	[MTXORB_FAMILY_GRAPHIC] = {
		.name = "graphic",
		.base = mtxorb_graphic_cmds,
		.bauds = mtxorb_graphic_bauds,
		.harmful = mtxorb_graphic_harmful,
		.max_timeout = 89,
		/* As the width and height of a bitmap, zeroes ask for no further bytes. */
		.blanks = { 0, 0 },
		.flow_marks = GRAPHIC_FLOW_MARKS,
	},
};

static const struct mtxorb_cmd *mtxorb_family_cmd(enum mtxorb_family family, enum mtxorb_cmd_id id)
{
	const struct mtxorb_family_table *table = &mtxorb_families[family];

	if (table->own && table->own[id].flags)
		return &table->own[id];
	return &table->base[id];
}

/* @opcodes ends with 0. The painter asks about them for many cells of each frame. */
void mtxorb_cmdset_set_harmful(struct mtxorb_cmdset *set, const u8 *opcodes)
{
	memset(set->harmful, 0, sizeof(set->harmful));
	for (; *opcodes; opcodes++)
		set->harmful[*opcodes / 32] |= BIT(*opcodes % 32);
}

/* Fills @set with all that @family has. */
void mtxorb_cmdset_init(struct mtxorb_cmdset *set, enum mtxorb_family family)
{
	const struct mtxorb_family_table *table = &mtxorb_families[family];
	unsigned int id;

	for (id = 0; id < MTXORB_NR_CMDS; id++)
		set->cmds[id] = *mtxorb_family_cmd(family, id);
	set->bauds = table->bauds;
	mtxorb_cmdset_set_harmful(set, table->harmful);
	set->pin_mode_opcode = set->cmds[MTXORB_CMD_PIN_MODE].opcode;
	set->max_timeout = table->max_timeout;
	memcpy(set->blanks, table->blanks, sizeof(set->blanks));
	memcpy(set->flow_marks, table->flow_marks, sizeof(set->flow_marks));
	set->max_piece = MTXORB_CMD_GLYPH_LEN;
	set->window = 0;
}

/* Keeps only the rows that @family has too, since the display may belong to that one. */
void mtxorb_cmdset_intersect(struct mtxorb_cmdset *set, enum mtxorb_family family)
{
	unsigned int id;

	for (id = 0; id < MTXORB_NR_CMDS; id++)
		if (memcmp(&set->cmds[id], mtxorb_family_cmd(family, id), sizeof(set->cmds[id])))
			mtxorb_cmdset_remove(set, id);

	if (set->bauds != mtxorb_families[family].bauds)
		mtxorb_cmdset_remove(set, MTXORB_CMD_SAVE_BAUD);
	set->max_timeout = min(set->max_timeout, mtxorb_families[family].max_timeout);
}

/* Returns the argument of MTXORB_CMD_SAVE_BAUD, or -EINVAL if the display lacks the rate. */
int mtxorb_cmdset_baud_code(const struct mtxorb_cmdset *set, unsigned int rate)
{
	const struct mtxorb_baud *baud;

	for (baud = set->bauds; baud->rate; baud++)
		if (baud->rate == rate)
			return baud->code;
	return -EINVAL;
}
