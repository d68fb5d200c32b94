// SPDX-License-Identifier: GPL-2.0
/*
 * A command table for each firmware family, and the encoder.
 *
 *	FE opcode argument...
 *
 * A command has no length, checksum or acknowledgment. A display drops an
 * opcode that it lacks and prints the arguments as text, and the families give
 * some opcodes different meanings. So a display is only sent the rows of its
 * own table.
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

/* Flags, two counts of bits, and up to 255 bits of data */
#define W1_MAX_ARGS	(3 + 32)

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
	ROW(HBAR_GLYPHS,	0x68, 0),
	ROW(HBAR,		0x7c, 0, .nargs = 4),
	ROW(NARROW_VBAR_GLYPHS,	0x73, 0),
	ROW(WIDE_VBAR_GLYPHS,	0x76, 0),
	ROW(VBAR,		0x3d, 0, .nargs = 2),
	ROW(DIGIT_GLYPHS,	0x6e, 0),
	ROW(DIGIT,		0x23, 0, .nargs = 2),
	ROW(CONTRAST,		0x50, 0, .nargs = 1),
	ROW(BRIGHTNESS,		0x99, 0, .nargs = 1),
	ROW(VFD_BRIGHTNESS,	0x59, PAD_LAST, .nargs = 1),
	ROW(BACKLIGHT_ON,	0x42, PAD_LAST, .nargs = 1),
	ROW(BACKLIGHT_OFF,	0x46, 0),
	ROW(KEYS_SENT,		0x41, 0),
	ROW(KEYS_POLLED,	0x4f, 0),
	ROW(POLL_KEY,		0x26, 0, .reply = 1),
	ROW(CLEAR_KEYS,		0x45, 0),
	ROW(KEY_MODE,		0x7e, PAD_LAST, .nargs = 1),
	ROW(DEBOUNCE,		0x55, 0, .nargs = 1),
	ROW(PIN_MODE,		0x25, STORED | OPTIONAL | PAD_LAST, .nargs = 1),
	ROW(GPO_OFF,		0x56, PAD_LAST, .nargs = 1),
	ROW(GPO_ON,		0x57, PAD_LAST, .nargs = 1),
	ROW(READ_TYPE,		0x37, 0, .reply = 1),
	ROW(READ_VERSION,	0x36, 0, .reply = 1),
	ROW(REMEMBER_ON,	0x93, NVM | FIXED | PAD_LAST, .fixed = 1),
	ROW(REMEMBER_OFF,	0x93, STORED | FIXED | PAD_LAST, .fixed = 0),
	ROW(SAVE_SCREEN,	0x40, NVM | SLOW),
	ROW(SAVE_CONTRAST,	0x91, NVM | PAD_LAST, .nargs = 1),
	ROW(SAVE_BRIGHTNESS,	0x98, NVM | PAD_LAST, .nargs = 1),
	ROW(SAVE_GLYPH,		0xc2, NVM, .nargs = 9),
	ROW(SAVE_OUTPUT,	0xc3, NVM | PAD_LAST, .nargs = 2),
	ROW(SAVE_BAUD,		0x39, NVM | PAD_LAST, .nargs = 1),
	ROW(SAVE_I2C_ADDRESS,	0x33, NVM | PAD_LAST, .nargs = 1),
};

static const struct mtxorb_cmd mtxorb_early_cmds[MTXORB_NR_CMDS] = {
	ROW(FLOW_ON,		0x3a, 0, .nargs = 2),
	ROW(FLOW_OFF,		0x3b, 0),
	ROW(PWM,		0xc0, PAD_LAST, .nargs = 2),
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
	ROW(MEDIUM_DIGIT_GLYPHS, 0x6d, 0),
	ROW(MEDIUM_DIGIT,	0x6f, 0, .nargs = 3),
	ROW(BACKLIGHT_COLOR,	0x82, STORED | OPTIONAL, .nargs = 3),
	ROW(KEYPAD_LIGHT,	0x9c, OPTIONAL, .nargs = 1),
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
	ROW(CONTRAST,		0x50, CHANGES | PAD_LAST, .nargs = 1),
	ROW(BRIGHTNESS,		0x99, CHANGES | PAD_LAST, .nargs = 1),
	ROW(BACKLIGHT_ON,	0x42, PAD_LAST, .nargs = 1),
	ROW(BACKLIGHT_OFF,	0x46, 0),
	ROW(BACKLIGHT_COLOR,	0xd0, CHANGES, .nargs = 3),
	ROW(GPO_OFF,		0x56, PAD_LAST, .nargs = 1),
	ROW(GPO_ON,		0x57, PAD_LAST, .nargs = 1),
};

static const struct mtxorb_baud mtxorb_early_bauds[] = {
	{ 1200, 0xff }, { 2400, 0x81 }, { 9600, 0x20 }, { 19200, 0x0f }, { }
};

static const struct mtxorb_baud mtxorb_later_bauds[] = {
	{ 1200, 0x53 }, { 2400, 0x29 }, { 4800, 0xcf }, { 9600, 0x67 }, { 19200, 0x33 },
	{ 28800, 0x22 }, { 38400, 0x19 }, { 57600, 0x10 }, { 115200, 0x08 }, { }
};

/*
 * The opcodes that write the memory, change an output, lock the display or
 * restart it, on any of the vendor's firmware. We never send some of them.
 */
static const u8 mtxorb_vendor_harmful[] = {
	0x33, 0x34, 0x39, 0x40, 0x56, 0x57, 0x82, 0x91, 0x93, 0x98, 0x9d, 0xa0, 0xa4,
	0xc0, 0xc1, 0xc2, 0xc3, 0xc4, 0xc5, 0xca, 0xcb, 0xd5, 0xfd, 0
};

static const u8 mtxorb_backpack_harmful[] = {
	0x39, 0x40, 0x50, 0x51, 0x52, 0x56, 0x57, 0x91, 0x98, 0x99, 0xc1, 0xc3, 0xd0, 0xd1, 0
};

/**
 * struct mtxorb_family_table - the commands of a firmware family
 * @base: the rows that it shares with other families
 * @own: its other rows, or NULL
 * @bauds: its baud rates, or NULL
 * @harmful: its opcodes that must never be sent by accident
 * @max_timeout: the most minutes that it is known to keep the backlight on for
 */
struct mtxorb_family_table {
	const struct mtxorb_cmd *base;
	const struct mtxorb_cmd *own;
	const struct mtxorb_baud *bauds;
	const u8 *harmful;
	u8 max_timeout;
};

static const struct mtxorb_family_table mtxorb_families[] = {
	[MTXORB_FAMILY_EARLY] = {
		.base = mtxorb_vendor_cmds,
		.own = mtxorb_early_cmds,
		.bauds = mtxorb_early_bauds,
		.harmful = mtxorb_vendor_harmful,
		.max_timeout = 180,
	},
	[MTXORB_FAMILY_LATER] = {
		.base = mtxorb_vendor_cmds,
		.own = mtxorb_later_cmds,
		.bauds = mtxorb_later_bauds,
		.harmful = mtxorb_vendor_harmful,
		.max_timeout = 90,
	},
	[MTXORB_FAMILY_BACKPACK] = {
		.base = mtxorb_minimal_cmds,
		.own = mtxorb_backpack_cmds,
		.harmful = mtxorb_backpack_harmful,
	},
	[MTXORB_FAMILY_MINIMAL] = {
		.base = mtxorb_minimal_cmds,
		.harmful = mtxorb_vendor_harmful,
	},
};

static const struct mtxorb_cmd *mtxorb_family_cmd(enum mtxorb_family family, enum mtxorb_cmd_id id)
{
	const struct mtxorb_family_table *table = &mtxorb_families[family];

	return table->own && table->own[id].flags ? &table->own[id] : &table->base[id];
}

/**
 * mtxorb_cmdset_init() - fill a command set with all that a family has
 * @set: the set
 * @family: the firmware family
 *
 * Context: Any context.
 */
void mtxorb_cmdset_init(struct mtxorb_cmdset *set, enum mtxorb_family family)
{
	unsigned int id;

	for (id = 0; id < MTXORB_NR_CMDS; id++)
		set->cmds[id] = *mtxorb_family_cmd(family, id);
	set->bauds = mtxorb_families[family].bauds;
	set->harmful = mtxorb_families[family].harmful;
	set->shares_pins = true;
	set->max_timeout = mtxorb_families[family].max_timeout;
}

/**
 * mtxorb_cmdset_intersect() - keep only the rows that another family has too
 * @set: the set, before mtxorb_cmdset_resize()
 * @family: another family that the display may belong to
 *
 * Context: Any context.
 */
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

/**
 * mtxorb_cmdset_resize() - set the lengths that depend on the model
 * @set: the set
 * @cells: the display's columns times its rows
 * @outputs: the number of its outputs; the commands for a lone one take no number
 *
 * Context: Any context.
 */
void mtxorb_cmdset_resize(struct mtxorb_cmdset *set, unsigned int cells, unsigned int outputs)
{
	set->cmds[MTXORB_CMD_SAVE_SCREEN].nargs = cells;
	if (outputs == 1) {
		set->cmds[MTXORB_CMD_GPO_OFF].nargs = 0;
		set->cmds[MTXORB_CMD_GPO_ON].nargs = 0;
	}
}

/**
 * mtxorb_cmdset_is_harmful() - tell whether a byte would do harm as an opcode
 * @set: the display's commands
 * @byte: a byte of text, padding or arguments
 *
 * If the line loses an opcode, the display takes the next byte for one.
 *
 * Context: Any context.
 * Return: true if that could write the display's memory or switch an output.
 */
bool mtxorb_cmdset_is_harmful(const struct mtxorb_cmdset *set, u8 byte)
{
	const u8 *opcode;

	for (opcode = set->harmful; *opcode; opcode++)
		if (*opcode == byte)
			return true;
	return set->shares_pins && byte == mtxorb_vendor_cmds[MTXORB_CMD_PIN_MODE].opcode;
}

/**
 * mtxorb_cmdset_safe_text() - find a byte that may end up as argument, opcode or text
 * @set: the display's commands
 * @byte: the byte that would be the right argument
 *
 * Context: Any context.
 * Return: @byte or the next one that is no harmful opcode, control or start byte.
 */
u8 mtxorb_cmdset_safe_text(const struct mtxorb_cmdset *set, u8 byte)
{
	while (mtxorb_cmdset_is_harmful(set, byte) || byte == MTXORB_START_BYTE ||
	       byte == '\b' || byte == '\n' || byte == '\f' || byte == '\r')
		byte++;
	return byte;
}

/**
 * mtxorb_cmdset_find() - find the row of an encoded command
 * @set: the display's commands
 * @buf: a character or a whole command
 *
 * Context: Any context.
 * Return: the row, or NULL for a character.
 */
const struct mtxorb_cmd *mtxorb_cmdset_find(const struct mtxorb_cmdset *set, const u8 *buf)
{
	unsigned int id;

	for (id = 0; buf[0] == MTXORB_START_BYTE && id < MTXORB_NR_CMDS; id++)
		if (set->cmds[id].opcode == buf[1])
			return &set->cmds[id];
	return NULL;
}

/**
 * mtxorb_cmdset_baud_code() - look up the argument of MTXORB_CMD_SAVE_BAUD
 * @set: the display's commands
 * @rate: a rate in baud
 *
 * Context: Any context.
 * Return: the code, or -EINVAL if the display lacks the rate.
 */
int mtxorb_cmdset_baud_code(const struct mtxorb_cmdset *set, unsigned int rate)
{
	const struct mtxorb_baud *baud;

	for (baud = set->bauds; baud->rate; baud++)
		if (baud->rate == rate)
			return baud->code;
	return -EINVAL;
}

/**
 * mtxorb_cmd_len() - tell how many bytes a command takes
 * @set: the display's commands
 * @id: the command
 *
 * Context: Any context.
 * Return: the length, which is the greatest one if the command's length varies.
 */
unsigned int mtxorb_cmd_len(const struct mtxorb_cmdset *set, enum mtxorb_cmd_id id)
{
	const struct mtxorb_cmd *cmd = &set->cmds[id];

	return MTXORB_CMD_HEADER_LEN + !!(cmd->flags & FIXED) + cmd->nargs;
}

/**
 * mtxorb_cmd_encode() - turn a command into bytes
 * @set: the display's commands
 * @id: the command
 * @args: its arguments; those that this display does not take are left out
 * @nargs: their number
 * @buf: room for mtxorb_cmd_len() bytes
 *
 * Context: Any context.
 * Return: the length, -EOPNOTSUPP if the display lacks the command, or -EINVAL
 * for a wrong number of arguments.
 */
int mtxorb_cmd_encode(const struct mtxorb_cmdset *set, enum mtxorb_cmd_id id, const u8 *args,
		      unsigned int nargs, u8 *buf)
{
	const struct mtxorb_cmd *cmd = &set->cmds[id];
	unsigned int i, len = 0;

	if (!mtxorb_cmdset_has(set, id))
		return -EOPNOTSUPP;
	if (cmd->flags & VARIABLE ? nargs > cmd->nargs : nargs < cmd->nargs)
		return -EINVAL;

	buf[len++] = MTXORB_START_BYTE;
	buf[len++] = cmd->opcode;
	if (cmd->flags & FIXED)
		buf[len++] = cmd->fixed;
	for (i = 0; i < nargs && i < cmd->nargs; i++) {
		/* As text, these would start a command or move the cursor left. */
		bool unsafe = args[i] == MTXORB_START_BYTE || args[i] == '\b';

		buf[len++] = args[i] + (unsafe && cmd->flags & OPTIONAL);
	}
	return len;
}

/**
 * mtxorb_cmd_encode_replay() - encode a setting so that it survives a lost byte
 * @set: the display's commands
 * @id: the command
 * @args: its arguments
 * @nargs: their number
 * @buf: room for one byte more than mtxorb_cmd_len()
 *
 * Settings are sent again and again without the user asking, so no lost byte
 * may make them write the memory or switch an output. A level that would do
 * that is raised by a few steps in 255. Where the last argument matters, a copy
 * follows it. The display prints the copy, so the caller must repaint.
 *
 * Context: Any context.
 * Return: as for mtxorb_cmd_encode().
 */
int mtxorb_cmd_encode_replay(const struct mtxorb_cmdset *set, enum mtxorb_cmd_id id,
			     const u8 *args, unsigned int nargs, u8 *buf)
{
	int len = mtxorb_cmd_encode(set, id, args, nargs, buf);
	u8 *first = &buf[MTXORB_CMD_HEADER_LEN], *last;

	if (len <= MTXORB_CMD_HEADER_LEN)
		return len;

	/* Without the opcode, the first argument becomes one. */
	while (mtxorb_cmdset_is_harmful(set, *first))
		(*first)++;

	/* Without the output's number, the duty becomes one. */
	last = &buf[len - 1];
	if (id == MTXORB_CMD_PWM && *last && *last <= MTXORB_MAX_PWMS)
		*last = MTXORB_MAX_PWMS + 1;

	if (set->cmds[id].flags & PAD_LAST)
		buf[len++] = mtxorb_cmdset_safe_text(set, *last);
	return len;
}
