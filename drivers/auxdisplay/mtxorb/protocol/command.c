// SPDX-License-Identifier: GPL-2.0
/*
 * A command table for each firmware family, and the encoder.
 *
 *	FE opcode argument...
 *
 * A command has no length, checksum or acknowledgement. A display drops an
 * opcode that it lacks and prints the arguments as text, and the families give
 * some opcodes different meanings. So a display is only sent the rows of its
 * own table.
 */

#include <linux/errno.h>
#include <linux/string.h>

#include "command.h"

#define ROW(_id, _opcode, _flags, ...) \
	[MTXORB_CMD_##_id] = { .opcode = _opcode, .flags = MTXORB_CMD_PRESENT | (_flags), \
			       __VA_ARGS__ }

#define NVM		MTXORB_CMD_WRITES_NVM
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
	ROW(PIN_MODE,		0x25, PAD_LAST, .nargs = 1),
	ROW(GPO_OFF,		0x56, PAD_LAST, .nargs = 1),
	ROW(GPO_ON,		0x57, PAD_LAST, .nargs = 1),
	ROW(FLOW_ON,		0x3a, 0, .nargs = 2),
	ROW(FLOW_OFF,		0x3b, 0),
	ROW(READ_TYPE,		0x37, 0, .reply = 1),
	ROW(READ_VERSION,	0x36, 0, .reply = 1),
	ROW(REMEMBER_ON,	0x93, NVM | FIXED | PAD_LAST, .fixed = 1),
	ROW(REMEMBER_OFF,	0x93, FIXED | PAD_LAST, .fixed = 0),
	ROW(SAVE_SCREEN,	0x40, NVM | SLOW),
	ROW(SAVE_CONTRAST,	0x91, NVM | PAD_LAST, .nargs = 1),
	ROW(SAVE_BAUD,		0x39, NVM | PAD_LAST, .nargs = 1),
	ROW(SAVE_I2C_ADDRESS,	0x33, NVM | PAD_LAST, .nargs = 1),
};

static const struct mtxorb_cmd mtxorb_early_cmds[MTXORB_NR_CMDS] = {
	ROW(PWM,		0xc0, PAD_LAST, .nargs = 2),
	ROW(PWM_FREQUENCY,	0xc4, PAD_LAST, .nargs = 1),
	ROW(READ_FAN,		0xc1, PAD_LAST, .nargs = 1),
	ROW(W1_TRANSFER,	0xc8, FIXED | VARIABLE, .fixed = 1, .nargs = W1_MAX_ARGS),
	ROW(W1_SEARCH,		0xc8, FIXED, .fixed = 2),
	ROW(READ_SERIAL_NUMBER,	0x35, 0, .reply = 2),
	ROW(SAVE_SERIAL_NUMBER,	0x34, NVM | PAD_LAST, .nargs = 2, .reply = 2),
	ROW(SAVE_BRIGHTNESS,	0x98, NVM | PAD_LAST, .nargs = 1),
	ROW(SAVE_GLYPH,		0xc2, NVM, .nargs = 9),
	ROW(SAVE_OUTPUT,	0xc3, NVM | PAD_LAST, .nargs = 2),
	ROW(SAVE_PWM_FREQUENCY,	0xc5, NVM | PAD_LAST, .nargs = 1),
};

static const struct mtxorb_cmd mtxorb_later_cmds[MTXORB_NR_CMDS] = {
	ROW(MEDIUM_DIGIT_GLYPHS, 0x6d, 0),
	ROW(MEDIUM_DIGIT,	0x6f, 0, .nargs = 3),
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
	0x25, 0x33, 0x34, 0x39, 0x40, 0x56, 0x57, 0x91, 0x93, 0x98, 0x9d, 0xa0, 0xa4,
	0xc0, 0xc1, 0xc2, 0xc3, 0xc4, 0xc5, 0xca, 0xcb, 0xd5, 0xfd, 0
};

/**
 * struct mtxorb_family_table - the commands of a firmware family
 * @base: the rows that it shares with other families
 * @own: its other rows, or NULL
 * @bauds: its baud rates
 * @harmful: its opcodes that must never be sent by accident
 */
struct mtxorb_family_table {
	const struct mtxorb_cmd *base;
	const struct mtxorb_cmd *own;
	const struct mtxorb_baud *bauds;
	const u8 *harmful;
};

static const struct mtxorb_family_table mtxorb_families[] = {
	[MTXORB_FAMILY_EARLY] = {
		mtxorb_vendor_cmds, mtxorb_early_cmds, mtxorb_early_bauds, mtxorb_vendor_harmful
	},
	[MTXORB_FAMILY_LATER] = {
		mtxorb_vendor_cmds, mtxorb_later_cmds, mtxorb_later_bauds, mtxorb_vendor_harmful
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
	return false;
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
	for (i = 0; i < nargs && i < cmd->nargs; i++)
		buf[len++] = args[i];
	return len;
}
