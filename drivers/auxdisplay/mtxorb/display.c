// SPDX-License-Identifier: GPL-2.0
/* The displays by number, their screens, and the messages that the driver itself shows. */

#include <linux/slab.h>
#include <linux/string.h>
#include <linux/utsname.h>
#include <linux/xarray.h>

#include "mtxorb.h"

static DEFINE_XARRAY_ALLOC(mtxorb_displays);

/*
 * Gives a display the lowest free number. It cannot be looked up until it is published.
 * Returns 0, -EBUSY if no number is free, or -ENOMEM.
 */
int mtxorb_reserve_number(struct mtxorb *lcd)
{
	return xa_alloc(&mtxorb_displays, &lcd->number, NULL, XA_LIMIT(0, MTXORB_MAX_DEVICES - 1),
			GFP_KERNEL);
}

/* Lets mtxorb_get_by_number() find a display. Its number is reserved, so this cannot fail. */
void mtxorb_publish(struct mtxorb *lcd)
{
	xa_store(&mtxorb_displays, lcd->number, lcd, GFP_KERNEL);
}

void mtxorb_release_number(struct mtxorb *lcd)
{
	xa_erase(&mtxorb_displays, lcd->number);
}

/* Returns the display with a reference on its device, or NULL. */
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

struct mtxorb_graphic_screen {
	struct mtxorb_screen screen;
	struct mtxorb_picture picture;
};

/* Returns memory for a further screen of @lcd, or NULL. kfree() frees its @picture with it. */
struct mtxorb_screen *mtxorb_alloc_screen(struct mtxorb *lcd, struct mtxorb_picture **picture)
{
	struct mtxorb_graphic_screen *graphic;

	*picture = NULL;
	if (!lcd->graphics)
		return kmalloc(sizeof(struct mtxorb_screen), GFP_KERNEL_ACCOUNT);

	graphic = kmalloc(sizeof(*graphic), GFP_KERNEL_ACCOUNT);
	if (!graphic)
		return NULL;

	*picture = &graphic->picture;
	return &graphic->screen;
}

/* A message can have sequences, but cannot switch the backlight or open a page. */
static void mtxorb_put_message(struct mtxorb_screen *screen, const char *message)
{
	struct mtxorb_effects effects = { };
	struct mtxorb_parser parser = { };

	mtxorb_escape_feed(&parser, screen, (const u8 *)message, strlen(message), &effects);
}

static void mtxorb_init_screen(struct mtxorb *lcd, struct mtxorb_picture *picture,
			       const char *boot_message)
{
	const struct mtxorb_worker *worker = &lcd->worker;
	bool bitmaps = mtxorb_has_cmd(worker, MTXORB_CMD_BITMAP);
	const struct mtxorb_caps caps = {
		.columns = worker->model.columns,
		.rows = worker->model.rows,
		.glyphs = bitmaps || mtxorb_has_cmd(worker, MTXORB_CMD_GLYPH),
		.endless_slots = bitmaps,
		.no_rom = bitmaps,
		.autoscroll = mtxorb_has_cmd(worker, MTXORB_CMD_SCROLL_ON) &&
			      mtxorb_model_scrolls_reliably(&worker->model),
		.ascii_only = mtxorb_has(worker, MTXORB_ASCII_ONLY),
		.likely_a00 = mtxorb_has(worker, MTXORB_LIKELY_A00),
	};
	char banner[sizeof("Linux-") + __NEW_UTS_LEN];

	mtxorb_screen_init(&lcd->screen, &caps, picture);

	if (!boot_message) {
		snprintf(banner, sizeof(banner), "Linux-%s", init_utsname()->release);
		boot_message = banner;
	}
	mtxorb_put_message(&lcd->screen, boot_message);
	lcd->shows_boot_message = true;
}

/*
 * Makes the screen buffer of a display that has been identified, and starts its worker under
 * that @name. Until the first writer comes, it shows @boot_message, or the kernel's release
 * if that is NULL. Returns 0 or -ENOMEM.
 */
int mtxorb_start_screen(struct mtxorb *lcd, const char *name, const char *boot_message)
{
	struct mtxorb_graphic_state *painter = NULL;
	struct mtxorb_picture *picture = NULL;

	if (mtxorb_has_cmd(&lcd->worker, MTXORB_CMD_BITMAP)) {
		lcd->graphics = kzalloc(sizeof(*lcd->graphics), GFP_KERNEL);
		if (!lcd->graphics)
			return -ENOMEM;

		painter = &lcd->graphics->painter;
		picture = &lcd->graphics->picture;
	}

	mtxorb_init_screen(lcd, picture, boot_message);
	mtxorb_worker_start(&lcd->worker, name, &lcd->screen, &lcd->screen_lock, painter);
	return 0;
}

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

/* The message gets a screen of its own, so no writer and no page can cover it. */
void mtxorb_show_shutdown_message(struct mtxorb *lcd)
{
	struct mtxorb_picture *picture;
	struct mtxorb_screen *screen;

	mutex_lock(&lcd->screen_lock);
	if (!lcd->shutdown_message || lcd->shutdown_screen)
		goto unlock;

	screen = mtxorb_alloc_screen(lcd, &picture);
	if (!screen)
		goto unlock;

	mtxorb_screen_init(screen, &lcd->screen.caps, picture);
	screen->hardware_scroll = false;
	screen->wrap = true;
	mtxorb_put_message(screen, lcd->shutdown_message);
	lcd->shutdown_screen = screen;
	mtxorb_worker_set_screen(&lcd->worker, screen);
unlock:
	mutex_unlock(&lcd->screen_lock);
}
