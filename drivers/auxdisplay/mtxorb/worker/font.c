// SPDX-License-Identifier: GPL-2.0
/*
 * Proves a graphic module's stored font, once, when it is attached: prints the test sheet
 * of font/stored.c, and reads the screen back. A program could not do this, since it has
 * no access to a serdev port, and learns the model only once the driver holds a tty.
 */

#include <linux/device.h>
#include <linux/slab.h>

#include "worker.h"

/* The width and the height, which some manuals put before the pixels */
#define SIZE_BYTES	2
#define MAX_PIXEL_BYTES	(MTXORB_MAX_LINE_BYTES * MTXORB_MAX_ROWS * MTXORB_CELL_HEIGHT)
/* The answer to a question follows the pixels. */
#define MAX_REPLY	(SIZE_BYTES + MAX_PIXEL_BYTES + 1)
#define BITS_A_BYTE_SENT 10
/* Beyond the time that the reply takes on the line */
#define PATIENCE_MS	1500

/**
 * struct mtxorb_read_back - the reply to a reading of the screen
 * @width: the screen's, in pixels
 * @height: likewise
 * @end_byte: the answer to the question that follows the reading
 * @starts_blank: the screen's first cell is blank, so its first byte is not @end_byte
 * @len: how many bytes have come
 * @bytes: those
 * @pixels: where the pixels are among them, once all have come; else NULL
 * @stride: how many pixels each line takes there
 */
struct mtxorb_read_back {
	unsigned int width;
	unsigned int height;
	u8 end_byte;
	bool starts_blank;
	unsigned int len;
	u8 bytes[MAX_REPLY];
	const u8 *pixels;
	unsigned int stride;
};

struct mtxorb_font_test {
	struct mtxorb_read_back read_back;
	struct mtxorb_proof proof;
};

/* The manuals leave open whether the size comes first, and whether lines are padded to bytes. */
static bool mtxorb_read_back_handler(void *context, u8 byte)
{
	struct mtxorb_read_back *reply = context;
	unsigned int start = 0;
	unsigned int nr_pixels;

	reply->bytes[reply->len] = byte;
	reply->len++;
	if (byte != reply->end_byte)
		return reply->len == MAX_REPLY;
	/* The module has ignored the command. */
	if (reply->len == 1)
		return reply->starts_blank;

	if (reply->bytes[0] == reply->width && reply->bytes[1] == reply->height)
		start = SIZE_BYTES;
	nr_pixels = (reply->len - start - 1) * MTXORB_PIXELS_A_BYTE;

	if (nr_pixels != reply->width * reply->height &&
	    nr_pixels != round_up(reply->width, MTXORB_PIXELS_A_BYTE) * reply->height)
		return reply->len == MAX_REPLY;

	reply->pixels = reply->bytes + start;
	reply->stride = nr_pixels / reply->height;
	return true;
}

/* Returns -ETIMEDOUT if no whole screen comes. */
static int mtxorb_read_screen(struct mtxorb_link *link, struct mtxorb_read_back *reply)
{
	const struct mtxorb_reply_handler handler = {
		.byte = mtxorb_read_back_handler,
		.context = reply,
	};
	unsigned int bytes = reply->width * reply->height / MTXORB_PIXELS_A_BYTE;
	unsigned int ms = bytes * BITS_A_BYTE_SENT * MSEC_PER_SEC / mtxorb_port_baud(link);
	int ret;

	/* No marker's answer and no word of flow control may get among the pixels. */
	ret = mtxorb_window_drain(link);
	if (ret)
		return ret;

	reply->end_byte = link->rx.usual.answer;
	reply->len = 0;
	reply->pixels = NULL;
	ret = mtxorb_link_query_to_fence(link, MTXORB_CMD_READ_SCREEN, &handler, ms + PATIENCE_MS);
	if (ret)
		return ret;

	if (!reply->pixels)
		return -ETIMEDOUT;
	return 0;
}

static int mtxorb_print_run(struct mtxorb_link *link, unsigned int y, unsigned int column,
			    u8 first, unsigned int count)
{
	u8 args[2 + MTXORB_MAX_COLUMNS];
	unsigned int len = 0;

	args[len++] = column + 1;
	args[len++] = y + 1;
	while (count--)
		args[len++] = first++;
	return mtxorb_link_send_cmd(link, MTXORB_CMD_PRINT, args, len);
}

/* The second half gets a position of its own, which shows whether the module counts our cells. */
static int mtxorb_print_text_row(struct mtxorb_link *link, struct mtxorb_sheet_row row,
				 unsigned int y, unsigned int height)
{
	unsigned int half = row.count / 2;
	u8 args[MTXORB_SPACING_ARGS];
	int ret;

	mtxorb_spacing_args(row.gap, height, args);
	ret = mtxorb_link_send_cmd(link, MTXORB_CMD_TEXT_SPACING, args, sizeof(args));
	if (ret)
		return ret;

	ret = mtxorb_print_run(link, y, 0, row.first, half);
	if (ret)
		return ret;

	return mtxorb_print_run(link, y, half, row.first + half, row.count - half);
}

static int mtxorb_print_probe(struct mtxorb_link *link, unsigned int y)
{
	int ret;

	ret = mtxorb_link_command(link, MTXORB_CMD_BITMAP, 0, y * MTXORB_CELL_HEIGHT,
				  MTXORB_PIXELS_A_BYTE, MTXORB_CELL_HEIGHT,
				  0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff);
	if (ret)
		return ret;

	return mtxorb_print_run(link, y, 0, MTXORB_PROBE_CHAR, 1);
}

static int mtxorb_print_sheet(struct mtxorb_link *link, const struct mtxorb_caps *caps,
			      unsigned int screen)
{
	static const enum mtxorb_cmd_id openers[] = {
		MTXORB_CMD_SCROLL_OFF, MTXORB_CMD_DRAW_IN_INK, MTXORB_CMD_FIRST_FONT,
		MTXORB_CMD_TEXT_CLEARS, MTXORB_CMD_CLEAR,
	};
	unsigned int i, y;
	int ret = 0;

	for (i = 0; i < ARRAY_SIZE(openers) && !ret; i++)
		ret = mtxorb_link_command(link, openers[i], 0);

	for (y = 0; y < caps->rows && !ret; y++) {
		struct mtxorb_sheet_row row = mtxorb_sheet_row(caps, screen, y);

		if (row.content == MTXORB_SHEET_TEXT)
			ret = mtxorb_print_text_row(link, row, y, caps->rows * MTXORB_CELL_HEIGHT);
		else if (row.content == MTXORB_SHEET_PROBE)
			ret = mtxorb_print_probe(link, y);
	}
	return ret;
}

/* Fills in @font, or else returns why the module's font cannot be used. */
static const char *mtxorb_test_font(struct mtxorb_worker *worker, struct mtxorb_font_test *test,
				    struct mtxorb_stored_font *font)
{
	const struct mtxorb_caps *caps = &worker->screen->caps;
	struct mtxorb_read_back *reply = &test->read_back;
	unsigned int screen;

	reply->width = mtxorb_pixel_width(caps->columns);
	reply->height = caps->rows * MTXORB_CELL_HEIGHT;

	for (screen = 0; screen < mtxorb_sheet_screens(caps); screen++) {
		if (mtxorb_print_sheet(&worker->link, caps, screen))
			return "the test of its font did not get through";

		reply->starts_blank = screen == 0;
		if (mtxorb_read_screen(&worker->link, reply))
			return "it did not send its screen back, so its font is not known";

		mtxorb_proof_learn(&test->proof, caps, screen, reply->pixels, reply->stride);
	}
	return mtxorb_proof_judge(&test->proof, caps, font);
}

static int mtxorb_prove_font_request(struct mtxorb_worker *worker, void *context)
{
	struct mtxorb_stored_font *font = *(struct mtxorb_stored_font **)context;
	struct mtxorb_font_test *test;
	const char *obstacle;

	test = kzalloc(sizeof(*test), GFP_KERNEL);
	if (!test)
		return -ENOMEM;

	obstacle = mtxorb_test_font(worker, test, font);
	kfree(test);

	/* The sheet has replaced whatever was painted. */
	worker->painting = false;
	worker->recovery.repaint = true;

	/* The flush that follows reports a link that has failed. */
	if (obstacle) {
		dev_info(worker->dev, "text goes to the module as bitmaps, which is slower: %s\n",
			 obstacle);
		return 0;
	}

	mutex_lock(worker->screen_lock);
	worker->screen->caps.stored_font = font;
	mutex_unlock(worker->screen_lock);
	return 0;
}

/*
 * For a worker that has just been started, before there are pages. If the module's font
 * proves good, it is kept in @font, which must outlive the worker, and used from now on.
 */
int mtxorb_prove_font(struct mtxorb_worker *worker, struct mtxorb_stored_font *font)
{
	if (!mtxorb_has_cmd(worker, MTXORB_CMD_READ_SCREEN))
		return 0;

	return mtxorb_request_run(worker, mtxorb_prove_font_request, &font, sizeof(font), 0);
}
