// SPDX-License-Identifier: GPL-2.0
/* The displays by number, and writing to a display's screen. */

#include <linux/slab.h>
#include <linux/string.h>
#include <linux/utsname.h>
#include <linux/xarray.h>

#include "mtxorb.h"

static DEFINE_XARRAY_ALLOC(mtxorb_displays);

/**
 * mtxorb_reserve_number() - give a display the lowest free number
 * @lcd: the display, which cannot be looked up yet
 *
 * Context: Process context.
 * Return: 0, -EBUSY if no number is free, or -ENOMEM.
 */
int mtxorb_reserve_number(struct mtxorb *lcd)
{
	return xa_alloc(&mtxorb_displays, &lcd->number, NULL, XA_LIMIT(0, MTXORB_MAX_DEVICES - 1),
			GFP_KERNEL);
}

/**
 * mtxorb_publish() - let mtxorb_get_by_number() find a display
 * @lcd: a display whose number is reserved, so that this needs no memory
 *
 * Context: Process context.
 */
void mtxorb_publish(struct mtxorb *lcd)
{
	xa_store(&mtxorb_displays, lcd->number, lcd, GFP_KERNEL);
}

/**
 * mtxorb_release_number() - undo mtxorb_reserve_number() and mtxorb_publish()
 * @lcd: the display
 *
 * Context: Process context.
 */
void mtxorb_release_number(struct mtxorb *lcd)
{
	xa_erase(&mtxorb_displays, lcd->number);
}

/**
 * mtxorb_get_by_number() - look a display up
 * @number: N of /dev/mtxorbN
 *
 * Context: Process context.
 * Return: the display with a reference on its device, or NULL.
 */
struct mtxorb *mtxorb_get_by_number(unsigned int number)
{
	struct mtxorb *lcd;

	xa_lock(&mtxorb_displays);
	lcd = xa_load(&mtxorb_displays, number);
	if (lcd && !mtxorb_is_closing(&lcd->worker))
		get_device(&lcd->dev);
	else
		lcd = NULL;
	xa_unlock(&mtxorb_displays);
	return lcd;
}

/* A message can have sequences, but cannot switch the backlight or open a page. */
static void mtxorb_put_message(struct mtxorb_screen *screen, const char *message)
{
	struct mtxorb_effects effects = { };
	struct mtxorb_parser parser = { };

	mtxorb_escape_feed(&parser, screen, (const u8 *)message, strlen(message), &effects);
}

/**
 * mtxorb_init_screen() - make the screen buffer of an identified display
 * @lcd: the display, which nobody else can see yet
 * @boot_message: what it shows until the first writer, or NULL for the kernel's release
 *
 * Context: Process context.
 */
void mtxorb_init_screen(struct mtxorb *lcd, const char *boot_message)
{
	const struct mtxorb_worker *worker = &lcd->worker;
	const struct mtxorb_panel panel = {
		.columns = worker->model.columns,
		.rows = worker->model.rows,
		.glyphs = mtxorb_has_cmd(worker, MTXORB_CMD_GLYPH),
		.autoscroll = mtxorb_has_cmd(worker, MTXORB_CMD_SCROLL_ON),
		.ascii_only = worker->model.family == MTXORB_FAMILY_MINIMAL,
		.early_lcd = mtxorb_model_has(&worker->model, MTXORB_LCD) &&
			     worker->model.family == MTXORB_FAMILY_EARLY,
	};
	char banner[sizeof("Linux-") + __NEW_UTS_LEN];

	mtxorb_screen_init(&lcd->screen, &panel);

	snprintf(banner, sizeof(banner), "Linux-%s", init_utsname()->release);
	mtxorb_put_message(&lcd->screen, boot_message ?: banner);
	lcd->shows_boot_message = true;
}

/**
 * mtxorb_end_boot_message() - clear the screen if it still shows the boot message
 * @lcd: the display
 *
 * Context: Process context. Takes the screen lock.
 */
void mtxorb_end_boot_message(struct mtxorb *lcd)
{
	mutex_lock(&lcd->screen_lock);
	if (lcd->shows_boot_message) {
		lcd->shows_boot_message = false;
		mtxorb_screen_clear(&lcd->screen);
		mtxorb_screen_changed(&lcd->worker);
	}
	mutex_unlock(&lcd->screen_lock);
}

static int mtxorb_open_page(struct mtxorb *lcd, struct mtxorb_parser *parser)
{
	struct mtxorb_screen *page;
	int ret;

	page = kmalloc(sizeof(*page), GFP_KERNEL_ACCOUNT);
	if (!page)
		return -ENOMEM;

	ret = mtxorb_page_open(&lcd->screen, parser, page);
	if (ret)
		kfree(page);
	return ret;
}

static int mtxorb_feed(struct mtxorb *lcd, struct mtxorb_parser *parser, const u8 *buf, size_t len,
		       struct mtxorb_effects *effects)
{
	int ret;

	/* The parser stops wherever a page must be allocated or freed. */
	while (len) {
		ret = mtxorb_escape_feed(parser, &lcd->screen, buf, len, effects);
		if (ret < 0)
			return ret;
		buf += ret;
		len -= ret;

		if (effects->page == MTXORB_PAGE_CLOSE)
			kfree(mtxorb_page_close(&lcd->screen, parser));
		ret = effects->page == MTXORB_PAGE_OPEN ? mtxorb_open_page(lcd, parser) : 0;
		if (ret)
			return ret;
	}
	return 0;
}

/**
 * mtxorb_write() - put text and escape sequences into the screen buffer
 * @lcd: the display
 * @parser: the writer's own parser
 * @buf: the bytes, which all show in the same frame
 * @len: their number
 *
 * Context: Process context. Takes the screen lock, and never waits for the wire.
 * Return: 0, -EILSEQ for UTF-16 or UTF-32, -ENODEV, or -ENOSPC or -ENOMEM if a
 * page cannot be had; the bytes from there on are then dropped.
 */
int mtxorb_write(struct mtxorb *lcd, struct mtxorb_parser *parser, const u8 *buf, size_t len)
{
	struct mtxorb_worker *worker = &lcd->worker;
	struct mtxorb_effects effects = { };
	int ret;

	if (mtxorb_is_closing(worker))
		return -ENODEV;

	mutex_lock(&lcd->screen_lock);
	ret = mtxorb_feed(lcd, parser, buf, len, &effects);
	if (effects.visible)
		mtxorb_screen_changed(worker);
	mutex_unlock(&lcd->screen_lock);

	if (effects.light_set)
		mtxorb_set_nowait(worker, MTXORB_SET_BACKLIGHT, effects.light_on);
	if (effects.flash)
		mtxorb_flash_backlight(worker);
	if (effects.reinit)
		mtxorb_refresh(worker);
	return ret;
}

/**
 * mtxorb_close_writer() - remove a writer's page, and paint what it wrote without delay
 * @lcd: the display, which may be gone
 * @parser: the writer's parser
 *
 * Context: Process context. Takes the screen lock.
 */
void mtxorb_close_writer(struct mtxorb *lcd, struct mtxorb_parser *parser)
{
	struct mtxorb_screen *page;

	mutex_lock(&lcd->screen_lock);
	page = mtxorb_page_close(&lcd->screen, parser);
	if (page)
		mtxorb_screen_changed(&lcd->worker);
	mutex_unlock(&lcd->screen_lock);

	kfree(page);
	mtxorb_start_flush(&lcd->worker);
}

/**
 * mtxorb_show_shutdown_message() - have the next frame show the message, if there is one
 * @lcd: a display that is about to be closed
 *
 * The message gets a screen of its own, so no writer and no page can cover it.
 *
 * Context: Process context. Takes the screen lock.
 */
void mtxorb_show_shutdown_message(struct mtxorb *lcd)
{
	struct mtxorb_screen *screen = NULL;

	mutex_lock(&lcd->screen_lock);
	if (lcd->shutdown_message && !lcd->shutdown_screen)
		screen = kmalloc(sizeof(*screen), GFP_KERNEL);
	if (screen) {
		mtxorb_screen_init(screen, &lcd->screen.panel);
		screen->hardware_scroll = false;
		screen->wrap = true;
		mtxorb_put_message(screen, lcd->shutdown_message);
		lcd->shutdown_screen = screen;
		mtxorb_worker_set_screen(&lcd->worker, screen);
	}
	mutex_unlock(&lcd->screen_lock);
}
