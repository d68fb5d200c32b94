// SPDX-License-Identifier: GPL-2.0
/* Those who write to a display: their text, their pages, and the keys that a page takes. */

#include <linux/ctype.h>
#include <linux/pid.h>
#include <linux/poll.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/sysfs.h>

#include "mtxorb.h"

static struct mtxorb_writer *to_mtxorb_writer(struct mtxorb_parser *parser)
{
	return container_of(parser, struct mtxorb_writer, parser);
}

static void mtxorb_writer_key(struct mtxorb_key_reader *reader, unsigned int key, u16 keycode,
			      bool pressed)
{
	struct mtxorb_writer *writer = container_of(reader, struct mtxorb_writer, key_reader);
	unsigned int lines_due = hweight_long(writer->keys_down) + 2;
	char line[MTXORB_KEY_LINE_MAX + 1];

	/* A press is dropped unless every release will fit, and its own release then is too. */
	if (pressed ? kfifo_avail(&writer->key_lines) < lines_due * MTXORB_KEY_LINE_MAX :
		      !test_bit(key, &writer->keys_down))
		return;

	__assign_bit(key, &writer->keys_down, pressed);
	scnprintf(line, sizeof(line), "%c %u %u\n", MTXORB_FIRST_KEY + key, keycode, pressed);
	kfifo_in(&writer->key_lines, line, strlen(line));
	wake_up_all(mtxorb_worker_waitq(&writer->lcd->worker));
}

/* Prepares a writer, filled with zeroes, for the calling process. */
void mtxorb_writer_init(struct mtxorb_writer *writer, struct mtxorb *lcd, bool can_read)
{
	char *c;

	writer->lcd = lcd;
	writer->parser.can_read = can_read;
	writer->key_reader.event = mtxorb_writer_key;
	INIT_KFIFO(writer->key_lines);

	writer->pid = get_pid(task_tgid(current));
	get_task_comm(writer->command, current);
	/* It is one column of a line in the list of pages. */
	for (c = writer->command; *c; c++)
		if (!isascii(*c) || !isgraph(*c))
			*c = '_';
}

static void mtxorb_follow_front_page(struct mtxorb *lcd)
{
	struct mtxorb_parser *front = mtxorb_page_top(&lcd->screen)->writer;

	mtxorb_keys_set_page(&lcd->worker, front && front->takes_keys ?
					   &to_mtxorb_writer(front)->key_reader : NULL);
}

static int mtxorb_open_page(struct mtxorb_writer *writer)
{
	struct mtxorb_picture *picture;
	struct mtxorb_screen *page;
	int ret;

	page = mtxorb_alloc_screen(writer->lcd, &picture);
	if (!page)
		return -ENOMEM;

	ret = mtxorb_page_open(&writer->lcd->screen, &writer->parser, page, picture);
	if (ret)
		kfree(page);
	return ret;
}

static void mtxorb_close_page(struct mtxorb_writer *writer)
{
	struct mtxorb *lcd = writer->lcd;

	kfree(mtxorb_page_close(&lcd->screen, &writer->parser));
	mtxorb_follow_front_page(lcd);

	/* Its keys are not meant for its next page, and a reader must stop waiting for them. */
	kfifo_reset(&writer->key_lines);
	wake_up_all(mtxorb_worker_waitq(&lcd->worker));
}

/* Tells the programs that make way for the shared screen, as the front panel does. */
void mtxorb_note_shared_write(struct mtxorb *lcd)
{
	lockdep_assert_held(&lcd->screen_lock);

	lcd->shared_written = ktime_get();
	WRITE_ONCE(lcd->shared_writes, lcd->shared_writes + 1);
	wake_up_poll(mtxorb_worker_waitq(&lcd->worker), EPOLLPRI);
}

/* Returns the milliseconds since the last such write, up to INT_MAX, and their count in @writes. */
int mtxorb_shared_age(struct mtxorb *lcd, u32 *writes)
{
	s64 age = INT_MAX;

	mutex_lock(&lcd->screen_lock);
	if (lcd->shared_written)
		age = ktime_ms_delta(ktime_get(), lcd->shared_written);
	WRITE_ONCE(*writes, lcd->shared_writes);
	mutex_unlock(&lcd->screen_lock);

	return min_t(s64, age, INT_MAX);
}

static int mtxorb_feed(struct mtxorb_writer *writer, const u8 *buf, size_t len,
		       struct mtxorb_effects *effects)
{
	int ret;

	/* The parser stops wherever a page must be allocated or freed. */
	while (len) {
		ret = mtxorb_escape_feed(&writer->parser, &writer->lcd->screen, buf, len, effects);
		buf += ret;
		len -= ret;

		if (effects->drew && !writer->parser.page)
			mtxorb_note_shared_write(writer->lcd);
		if (effects->page == MTXORB_PAGE_CLOSE)
			mtxorb_close_page(writer);
		if (effects->page == MTXORB_PAGE_OPEN) {
			ret = mtxorb_open_page(writer);
			if (ret)
				return ret;
		}
	}
	return 0;
}

/**
 * mtxorb_write() - put text and escape sequences into the screen buffer, or the writer's page
 * @writer: the writer
 * @buf: the bytes, which all show in the same frame
 * @len: their number
 *
 * Context: Process context. Takes the screen lock, and never waits for the wire.
 * Return: 0, -ENODEV, or -ENOSPC or -ENOMEM if a
 * page cannot be had; the bytes from there on are then dropped.
 */
int mtxorb_write(struct mtxorb_writer *writer, const u8 *buf, size_t len)
{
	struct mtxorb *lcd = writer->lcd;
	struct mtxorb_worker *worker = &lcd->worker;
	struct mtxorb_effects effects = { };
	int ret;

	if (mtxorb_is_closing(worker))
		return -ENODEV;

	mutex_lock(&lcd->screen_lock);
	ret = mtxorb_feed(writer, buf, len, &effects);
	mtxorb_follow_front_page(lcd);
	if (effects.visible)
		mtxorb_screen_changed(worker);
	mutex_unlock(&lcd->screen_lock);

	if (effects.took_keys)
		mtxorb_wake_backlight(worker);
	if (effects.light_set)
		mtxorb_set_nowait(worker, MTXORB_SET_BACKLIGHT, effects.light_on);
	if (effects.flash)
		mtxorb_flash_backlight(worker);
	if (effects.reinit)
		mtxorb_refresh(worker);
	return ret;
}

/* Likewise for the @pixels of an @area that mtxorb_bitmap_size() has accepted. */
int mtxorb_write_bitmap(struct mtxorb_writer *writer, const struct mtxorb_area *area,
			const u8 *pixels)
{
	struct mtxorb *lcd = writer->lcd;
	struct mtxorb_screen *target;

	if (mtxorb_is_closing(&lcd->worker))
		return -ENODEV;

	mutex_lock(&lcd->screen_lock);
	target = writer->parser.page;
	if (!target) {
		target = &lcd->screen;
		mtxorb_note_shared_write(lcd);
	}

	mtxorb_screen_put_bitmap(target, area, pixels);
	if (!target->above)
		mtxorb_screen_changed(&lcd->worker);
	mutex_unlock(&lcd->screen_lock);
	return 0;
}

/* Removes the writer's page. The display may be gone. */
void mtxorb_writer_close(struct mtxorb_writer *writer)
{
	struct mtxorb *lcd = writer->lcd;

	mutex_lock(&lcd->screen_lock);
	if (writer->parser.page) {
		mtxorb_close_page(writer);
		mtxorb_screen_changed(&lcd->worker);
	}
	mutex_unlock(&lcd->screen_lock);

	put_pid(writer->pid);
}

/* Takes at most @size bytes of the next line of keys, and returns their number. */
size_t mtxorb_read_key_line(struct mtxorb_writer *writer, char *buf, size_t size)
{
	size_t len = 0;

	/* A shell that got two lines at once would lose the second. */
	mutex_lock(&writer->lcd->screen_lock);
	while (len < size && kfifo_get(&writer->key_lines, &buf[len]) && buf[len++] != '\n')
		;
	mutex_unlock(&writer->lcd->screen_lock);
	return len;
}

/* Lists the pages in a sysfs buffer, the front one first. */
int mtxorb_list_pages(struct mtxorb *lcd, char *buf)
{
	struct mtxorb_parser *parsers[MTXORB_MAX_PAGES];
	const struct mtxorb_screen *page;
	unsigned int count = 0;
	int len = 0;

	mutex_lock(&lcd->screen_lock);
	for (page = lcd->screen.above; page; page = page->above)
		parsers[count++] = page->writer;

	while (count--) {
		struct mtxorb_writer *writer = to_mtxorb_writer(parsers[count]);

		len += sysfs_emit_at(buf, len, "%d %s%s\n", pid_vnr(writer->pid),
				     writer->command[0] ? writer->command : "_",
				     writer->parser.takes_keys ? " keys" : "");
	}
	mutex_unlock(&lcd->screen_lock);
	return len;
}
