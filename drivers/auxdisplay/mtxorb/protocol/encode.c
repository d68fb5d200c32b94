// SPDX-License-Identifier: GPL-2.0
/*
 * Turns commands into bytes, and holds the one rule for what a lost byte may do:
 * nothing that sending everything again would not undo, such as a write to the
 * display's memory, and nothing to an output that the command was not meant for.
 *
 *	FE opcode argument...
 *
 * A command has no length, checksum or acknowledgment. So after a loss, a byte
 * is taken for something else:
 *
 *	lost		the display takes
 *	FE		the rest for text, as it does on a unit that lacks the command
 *	the opcode	the next byte for the opcode
 *	an argument	the next byte for that argument
 *
 * Hence a level that would do harm in one of those places is sent as the next safe
 * one, whoever has asked for it. That differs by a few steps in 255 at most. Other
 * arguments are safe as their senders choose them, or else are data for the display's
 * memory or its 1-Wire bus, for which no other value would do.
 */

#include <linux/errno.h>
#include <linux/limits.h>
#include <linux/minmax.h>

#include "command.h"

/* What a byte may be taken for */
#define AS_OPCODE	BIT(0)
#define AS_ARGUMENT	BIT(1)	/* which after a slip can start a command */
#define AS_TEXT		BIT(2)	/* on a screen that is repainted anyway */
#define AS_PADDING	BIT(3)	/* which must not move the cursor by more than a cell */
#define AS_ANYTHING	(AS_OPCODE | AS_ARGUMENT | AS_TEXT | AS_PADDING)

/* The codes below this are glyphs, and also the numbers of outputs. */
#define FIRST_NON_OUTPUT	(MTXORB_MAX_OUTPUTS + 1)

/* Tells whether @byte would do harm as an opcode. */
bool mtxorb_cmdset_is_harmful(const struct mtxorb_cmdset *set, u8 byte)
{
	if (set->harmful[byte / 32] & BIT(byte % 32))
		return true;
	return byte && byte == set->pin_mode_opcode;
}

static bool mtxorb_is_safe(const struct mtxorb_cmdset *set, u8 byte, unsigned int roles)
{
	if (roles & AS_OPCODE && mtxorb_cmdset_is_harmful(set, byte))
		return false;
	/* The firmware miscounts its columns after a backspace. */
	if (roles & AS_TEXT && byte == '\b')
		return false;
	if (roles & AS_PADDING && (byte == '\n' || byte == '\f' || byte == '\r'))
		return false;
	return !(roles & AS_ARGUMENT && byte == MTXORB_START_BYTE);
}

/* Returns @byte if it is safe in all its @roles, or else the next above that is, or below. */
static u8 mtxorb_nearest_safe(const struct mtxorb_cmdset *set, u8 byte, unsigned int roles)
{
	unsigned int above;

	for (above = byte; above <= U8_MAX; above++)
		if (mtxorb_is_safe(set, above, roles))
			return above;
	while (!mtxorb_is_safe(set, byte, roles))
		byte--;
	return byte;
}

/* Tells whether the text @byte is safe after the screen command @last, should that lose a byte. */
bool mtxorb_cmdset_may_follow(const struct mtxorb_cmdset *set, enum mtxorb_cmd_id last, u8 byte)
{
	/* It would become an argument, and no argument of a screen command does harm. */
	if (mtxorb_cmd_len(set, last) > MTXORB_CMD_HEADER_LEN)
		return true;

	return mtxorb_is_safe(set, byte, AS_OPCODE);
}

/* The same after any other command, which may have lost its opcode or an output's number. */
bool mtxorb_cmdset_may_follow_any(const struct mtxorb_cmdset *set, u8 byte)
{
	return byte >= FIRST_NON_OUTPUT && mtxorb_is_safe(set, byte, AS_OPCODE);
}

/* Fills in the arguments of MTXORB_CMD_TEXT_SPACING, for a screen of that @height in pixels. */
void mtxorb_spacing_args(u8 gap, u8 height, u8 *args)
{
	/* The left and the top margin */
	args[0] = 0;
	args[1] = 0;
	/* The pixels between characters, and between rows */
	args[2] = gap;
	args[3] = 1;
	/* The line at which text would scroll */
	args[4] = height;
}

/* Returns the command's length, which is the greatest one if that varies. */
unsigned int mtxorb_cmd_len(const struct mtxorb_cmdset *set, enum mtxorb_cmd_id id)
{
	const struct mtxorb_cmd *cmd = &set->cmds[id];
	unsigned int len = MTXORB_CMD_HEADER_LEN + cmd->nargs;

	if (cmd->flags & MTXORB_CMD_FIXED_ARG)
		len++;
	if (cmd->flags & MTXORB_CMD_ARG_TWICE)
		len++;
	return len;
}

/* Returns the byte to send for @value, as argument number @index of the command @id. */
static u8 mtxorb_safe_argument(const struct mtxorb_cmdset *set, enum mtxorb_cmd_id id,
			       unsigned int index, u8 value)
{
	unsigned int flags = set->cmds[id].flags;
	unsigned int roles = AS_ARGUMENT;

	if (flags & MTXORB_CMD_DUTY && index == 1) {
		/* If the output's number is lost, the duty is taken for it. */
		if (mtxorb_cmdset_has(set, MTXORB_CMD_PWM) && value && value <= MTXORB_MAX_PWMS)
			value = MTXORB_MAX_PWMS + 1;
		return mtxorb_nearest_safe(set, value, roles);
	}

	if (!(flags & MTXORB_CMD_LEVELS))
		return value;

	if (index == 0)
		roles |= AS_OPCODE;
	if (flags & MTXORB_CMD_OPTIONAL)
		roles |= AS_TEXT;
	return mtxorb_nearest_safe(set, value, roles);
}

/**
 * mtxorb_cmd_encode() - turn a command into bytes
 * @set: the display's commands
 * @id: the command
 * @args: its arguments; those that this display does not take are left out
 * @nargs: their number
 * @buf: room for mtxorb_cmd_len() bytes
 *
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

	if (cmd->flags & MTXORB_CMD_VARIABLE) {
		if (nargs > cmd->nargs)
			return -EINVAL;
	} else {
		if (nargs < cmd->nargs)
			return -EINVAL;
		nargs = cmd->nargs;
	}

	buf[len++] = MTXORB_START_BYTE;
	buf[len++] = cmd->opcode;
	if (cmd->flags & MTXORB_CMD_FIXED_ARG)
		buf[len++] = cmd->fixed;
	for (i = 0; i < nargs; i++)
		buf[len++] = mtxorb_safe_argument(set, id, i, args[i]);

	if (cmd->flags & MTXORB_CMD_ARG_TWICE) {
		buf[len] = buf[len - 1];
		len++;
	}
	return len;
}

/* A level in the place of an output's number could name another output. */
static bool mtxorb_level_could_misdirect(const struct mtxorb_cmdset *set, enum mtxorb_cmd_id id,
					 u8 level, size_t unsent, bool may_lose)
{
	if (set->cmds[id].nargs < 2 || id == MTXORB_CMD_GOTO)
		return false;

	/* The number may be the byte that was lost. No output has the number 0. */
	return unsent > 1 || (unsent && level && may_lose);
}

/**
 * mtxorb_cmd_padding() - find the bytes that safely end a command which is cut short
 * @set: the display's commands
 * @id: the command
 * @buf: its bytes
 * @len: their number
 * @done: how many the port has taken
 * @may_lose: the display may have lost the last of those, as before a NAK on I2C
 *
 * Whatever comes next completes the command, and what is left over is printed::
 *
 *	sent		the display has		padding
 *	FE		FE, or nothing		a blank, which is no opcode
 *	FE 57		FE 57, or FE		03 03, the intended output
 *	FE 57 03	all, or FE 57		03
 *
 * Return: the padding.
 */
struct mtxorb_padding mtxorb_cmd_padding(const struct mtxorb_cmdset *set, enum mtxorb_cmd_id id,
					 const u8 *buf, size_t len, size_t done, bool may_lose)
{
	unsigned int flags = set->cmds[id].flags, missing = len - done + 1;
	struct mtxorb_padding padding = { .stored = flags & MTXORB_CMD_STORED };

	if (done < MTXORB_CMD_HEADER_LEN || len == MTXORB_CMD_HEADER_LEN)
		return (struct mtxorb_padding){ .blanks = 1 };

	if (!(flags & MTXORB_CMD_PAD_LAST_ARG) ||
	    mtxorb_level_could_misdirect(set, id, buf[len - 1], len - done, may_lose)) {
		padding.blanks = missing;
		padding.slow = flags & MTXORB_CMD_SLOW;
		return padding;
	}

	padding.byte = mtxorb_nearest_safe(set, buf[len - 1], AS_ANYTHING);
	padding.count = missing;
	/* If the opcode was lost, the first pad byte may start a command of its own. */
	if (padding.byte > ' ') {
		padding.count = max_t(unsigned int, len - done, 1);
		padding.blanks = MTXORB_BLANKS_FOR_ANY_CMD;
	}
	return padding;
}
