// SPDX-License-Identifier: GPL-2.0
/*
 * Finds the cheapest commands for one row of text on a graphic module. We call the
 * rectangle that one command draws a patch. It is a bitmap, or text in the stored font:
 *
 *	FE 64 x y width height pixels...	eight pixels to a byte, line after line
 *	FE 47 column row characters...
 *
 * These modules keep files, and one lost byte must not make a command that stores,
 * erases or dumps anything. So a patch obeys these rules:
 *
 *  - No byte of its pixels is FE, which after a slip would start a command.
 *  - Its x, or its column, would be a harmless opcode, should the real one be lost.
 *  - It stays within one row of text, so that little is lost with it.
 *  - A bitmap has one line, or else a width that is a multiple of 8, since a module may
 *    or may not pad each line to whole bytes.
 *  - It stays on the screen, since nobody knows what happens beyond the edge.
 *  - Its command is no longer than max_piece, so that it fits the module's buffer.
 *
 * FE is seven pixels of ink and a blank one. Where a picture has those at the place of
 * a byte, the bitmap ends, and the next starts a little further left:
 *
 *	pixels	..##.#.. #######. .##..#.# ...
 *	first	|------|
 *	second	      |- -------- -------- -...		its bytes are 3F, 99, 4.
 *
 * If all else fails, six pixels of one line always make a safe bitmap, a "sliver". It
 * reaches every pixel, since no six harmful opcodes are in a row. So any picture
 * arrives exactly, and no pixel is ever sent wrong to be mended later.
 */

#include <linux/bitops.h>
#include <linux/limits.h>
#include <linux/minmax.h>

#include "graphic.h"

#define BITMAP_HEADER	(MTXORB_CMD_HEADER_LEN + 4)
#define TEXT_HEADER	(MTXORB_CMD_HEADER_LEN + 2)
#define SLIVER_WIDTH	6
#define ALL_LINES	0xff

/* The cost from an x that no patch can start at. It is above any real one, also when added to. */
#define NO_WAY		(U16_MAX / 2)

struct search {
	const struct mtxorb_cmdset *cmds;
	const struct mtxorb_row_task *task;
	struct mtxorb_patch_step *steps;
	u8 lines;	/* those whose pixels count as due */
	bool text_only;
};

/* Returns the lines that have a pixel due among @count from @x on. */
static u8 due_lines(const struct search *search, unsigned int x, unsigned int count)
{
	u8 lines = 0;

	while (count--)
		lines |= search->task->due[x + count];
	return lines & search->lines;
}

/* Returns the cost of the rest, after a patch of @count pixels from @x on. They may overlap. */
static u16 cost_after(const struct search *search, unsigned int x, unsigned int count)
{
	u16 cost = NO_WAY;

	for (; count; count--)
		cost = min(cost, search->steps[x + count].cost);
	return cost;
}

static void offer(struct search *search, struct mtxorb_patch patch, unsigned int cost)
{
	struct mtxorb_patch_step *step = &search->steps[patch.x];

	if (cost < step->cost) {
		step->cost = cost;
		step->first = patch;
	}
}

static void try_text(struct search *search, unsigned int x)
{
	struct mtxorb_patch patch = { .x = x, .height = MTXORB_CELL_HEIGHT, .is_text = true };
	unsigned int columns = search->task->width / MTXORB_CELL_WIDTH;
	unsigned int column = x / MTXORB_CELL_WIDTH;
	unsigned int bytes = TEXT_HEADER;
	u16 rest = NO_WAY;
	u8 lines = 0;

	if (x % MTXORB_CELL_WIDTH || mtxorb_cmdset_is_harmful(search->cmds, column + 1))
		return;

	for (; column < columns && search->task->codes[column]; column++) {
		lines |= due_lines(search, x + patch.width, MTXORB_CELL_WIDTH);
		rest = min(rest, cost_after(search, x + patch.width, MTXORB_CELL_WIDTH));
		patch.width += MTXORB_CELL_WIDTH;
		bytes++;
		if (lines)
			offer(search, patch, bytes + rest);
	}
}

/* Each is one byte wider than the last, and as tall as what is due within it. */
static void try_bitmaps(struct search *search, unsigned int x)
{
	struct mtxorb_patch patch = { .x = x };
	u8 unsafe_lines = 0;
	u16 rest = NO_WAY;
	u8 lines = 0;

	while (x + patch.width + MTXORB_PIXELS_A_BYTE <= search->task->width) {
		const struct mtxorb_patch_step *step = &search->steps[x + patch.width];
		unsigned int bytes;

		lines |= step->due_in_byte;
		unsafe_lines |= step->unsafe_lines;
		rest = min(rest, step->cost_after_byte);
		patch.width += MTXORB_PIXELS_A_BYTE;
		if (!lines)
			continue;

		patch.top = ffs(lines) - 1;
		patch.height = fls(lines) - patch.top;
		if (unsafe_lines & GENMASK(patch.top + patch.height - 1, patch.top))
			return;

		bytes = BITMAP_HEADER + patch.width / MTXORB_PIXELS_A_BYTE * patch.height;
		if (bytes > search->cmds->max_piece)
			return;
		offer(search, patch, bytes + rest);
	}
}

/* The cost is that of a sliver for each line that is due, and the patch is the top one. */
static void try_slivers(struct search *search, unsigned int x)
{
	unsigned int width = min_t(unsigned int, search->task->width - x, SLIVER_WIDTH);
	struct mtxorb_patch patch = { .x = x, .width = width, .height = 1 };
	u8 lines = due_lines(search, x, width);

	if (!lines)
		return;

	patch.top = ffs(lines) - 1;
	offer(search, patch, hweight8(lines) * (BITMAP_HEADER + 1) + cost_after(search, x, width));
}

/* Notes what a bitmap needs to know of the byte that starts at @x. */
static void study_byte(struct search *search, unsigned int x)
{
	const struct mtxorb_pixel_row *row = search->task->pixels;
	struct mtxorb_patch_step *step = &search->steps[x];
	unsigned int line;

	if (x + MTXORB_PIXELS_A_BYTE > search->task->width)
		return;

	step->cost_after_byte = cost_after(search, x, MTXORB_PIXELS_A_BYTE);
	step->due_in_byte = due_lines(search, x, MTXORB_PIXELS_A_BYTE);
	step->unsafe_lines = 0;
	for (line = 0; line < MTXORB_CELL_HEIGHT; line++) {
		u8 byte = mtxorb_pixels_get(row->lines[line], x, MTXORB_PIXELS_A_BYTE);

		if (byte == MTXORB_START_BYTE)
			step->unsafe_lines |= BIT(line);
	}
}

/* Goes from right to left, so that the best way from each x can build on those after it. */
static unsigned int search_row(struct search *search, struct mtxorb_patch *first)
{
	struct mtxorb_patch_step *steps = search->steps;
	unsigned int x = search->task->width;

	steps[x] = (struct mtxorb_patch_step){ .cost = 0 };
	while (x--) {
		steps[x] = steps[x + 1];
		if (due_lines(search, x, 1))
			steps[x].cost = NO_WAY;
		if (!search->text_only)
			study_byte(search, x);

		/* Nothing is due from here on. */
		if (!steps[x].cost)
			continue;

		try_text(search, x);
		if (search->text_only || mtxorb_cmdset_is_harmful(search->cmds, x))
			continue;
		try_bitmaps(search, x);
		try_slivers(search, x);
	}

	*first = steps[0].first;
	return steps[0].cost;
}

static bool is_all_printable(const struct search *search)
{
	unsigned int x, column;

	for (x = 0; x < search->task->width; x++) {
		column = x / MTXORB_CELL_WIDTH;
		if (search->task->due[x] && !search->task->codes[column])
			return false;
	}
	return true;
}

/**
 * mtxorb_patch_search() - find the patches that do a task
 * @cmds: the module's commands
 * @task: the task
 * @steps: room for one more than the screen has pixels in a line
 * @first: gets the patch to send first, with a width of 0 if nothing is due
 *
 * Return: the bytes of all the patches, or more.
 */
unsigned int mtxorb_patch_search(const struct mtxorb_cmdset *cmds,
				 const struct mtxorb_row_task *task,
				 struct mtxorb_patch_step *steps, struct mtxorb_patch *first)
{
	struct search search = { .cmds = cmds, .task = task, .steps = steps, .lines = ALL_LINES };
	u8 lines = due_lines(&search, 0, task->width);
	unsigned int cost;

	if (!lines) {
		*first = (struct mtxorb_patch){ };
		return 0;
	}

	/*
	 * A bitmap hardly ever beats text, and trying them all takes so long that a fast
	 * line would run idle. They are still needed if no text may start near enough.
	 */
	if (is_all_printable(&search)) {
		search.text_only = true;
		cost = search_row(&search, first);
		if (cost < NO_WAY)
			return cost;
		search.text_only = false;
	}

	/* A row has as many bytes of pixels as it is wide. */
	cost = search_row(&search, first);
	if (cost <= 2 * task->width)
		return cost;

	/*
	 * In a hatching, some line has FE wherever a byte starts, so this is all slivers.
	 * The top line can be sent by itself, and leaves the others more choice.
	 */
	search.lines = BIT(ffs(lines) - 1);
	search_row(&search, first);
	return cost;
}
