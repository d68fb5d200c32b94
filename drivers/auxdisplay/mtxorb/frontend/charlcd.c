// SPDX-License-Identifier: GPL-2.0
/*
 * Hands one display to the kernel's charlcd core, whose /dev/lcd then takes the
 * place of ours. That core frees its device under an open file, so it is
 * registered for good. Should the display's controller go away all the same,
 * what is written goes nowhere until a display of the same size takes over.
 */

#include <linux/minmax.h>
#include <linux/module.h>

#include <charlcd.h>

#include "../compat.h"
#include "frontend.h"

/* Guards the pointer to the display that the core writes to. It comes before a screen lock. */
static DEFINE_MUTEX(mtxorb_charlcd_lock);
static struct mtxorb *mtxorb_charlcd_display;

/*
 * Guards the pointer to the core. It is a second lock because the core calls us back
 * while it registers, and those calls take the first.
 */
static DEFINE_MUTEX(mtxorb_charlcd_register_lock);
static struct charlcd *mtxorb_charlcd_core;

/*
 * Starts a call from the core. Returns the display with its screen locked, or NULL if
 * there is none. Either way, mtxorb_charlcd_end() must follow.
 */
static struct mtxorb *mtxorb_charlcd_begin(void)
{
	mutex_lock(&mtxorb_charlcd_lock);
	if (mtxorb_charlcd_display)
		mutex_lock(&mtxorb_charlcd_display->screen_lock);
	return mtxorb_charlcd_display;
}

/* Has the change painted. Returns 0, for the caller to give to the core. */
static int mtxorb_charlcd_end(struct mtxorb *lcd)
{
	if (lcd) {
		mtxorb_screen_changed(&lcd->worker);
		mutex_unlock(&lcd->screen_lock);
	}
	mutex_unlock(&mtxorb_charlcd_lock);
	return 0;
}

static void mtxorb_charlcd_backlight(struct charlcd *core, enum charlcd_onoff on)
{
	struct mtxorb *lcd = mtxorb_charlcd_begin();

	if (lcd)
		mtxorb_set_nowait(&lcd->worker, MTXORB_SET_BACKLIGHT, on == CHARLCD_ON);
	mtxorb_charlcd_end(lcd);
}

static int mtxorb_charlcd_print(struct charlcd *core, int code)
{
	struct mtxorb *lcd = mtxorb_charlcd_begin();

	if (lcd) {
		mtxorb_screen_put(&lcd->screen, code);
		mtxorb_note_shared_write(lcd);
	}
	return mtxorb_charlcd_end(lcd);
}

static int mtxorb_charlcd_move(struct charlcd *core, unsigned long x)
{
	struct mtxorb *lcd = mtxorb_charlcd_begin();

	if (lcd)
		mtxorb_screen_move(&lcd->screen, min_t(unsigned long, x, UINT_MAX),
				   min_t(unsigned long, core->addr.y, UINT_MAX));
	return mtxorb_charlcd_end(lcd);
}

static int mtxorb_charlcd_home(struct charlcd *core)
{
	return mtxorb_charlcd_move(core, core->addr.x);
}

/*
 * After a full row the core gives the last cell as @x, though its own cursor is past
 * that. Ours must be past it too, so this goes by the core's cursor.
 */
static int mtxorb_charlcd_gotoxy(struct charlcd *core, unsigned int x, unsigned int y)
{
	return mtxorb_charlcd_move(core, core->addr.x);
}

static int mtxorb_charlcd_shift_cursor(struct charlcd *core, enum charlcd_shift_dir direction)
{
	if (direction == CHARLCD_SHIFT_LEFT)
		return mtxorb_charlcd_move(core, core->addr.x - 1);
	return mtxorb_charlcd_move(core, core->addr.x + 1);
}

static int mtxorb_charlcd_clear(struct charlcd *core)
{
	struct mtxorb *lcd = mtxorb_charlcd_begin();

	if (lcd) {
		lcd->shows_boot_message = false;
		mtxorb_screen_clear(&lcd->screen);
	}
	return mtxorb_charlcd_end(lcd);
}

static int mtxorb_charlcd_init(struct charlcd *core)
{
	struct mtxorb *lcd = mtxorb_charlcd_begin();

	core->addr.x = 0;
	core->addr.y = 0;
	if (lcd) {
		mtxorb_screen_reset(&lcd->screen);
		mtxorb_refresh(&lcd->worker);
	}
	return mtxorb_charlcd_end(lcd);
}

static int mtxorb_charlcd_shift_display(struct charlcd *core, enum charlcd_shift_dir direction)
{
	struct mtxorb *lcd = mtxorb_charlcd_begin();

	if (lcd)
		mtxorb_screen_shift(&lcd->screen, direction == CHARLCD_SHIFT_LEFT);
	return mtxorb_charlcd_end(lcd);
}

static int mtxorb_charlcd_switch_display(struct charlcd *core, enum charlcd_onoff on)
{
	struct mtxorb *lcd = mtxorb_charlcd_begin();

	if (lcd)
		lcd->screen.on = on;
	return mtxorb_charlcd_end(lcd);
}

static int mtxorb_charlcd_switch_underline(struct charlcd *core, enum charlcd_onoff on)
{
	struct mtxorb *lcd = mtxorb_charlcd_begin();

	if (lcd)
		lcd->screen.underline = on;
	return mtxorb_charlcd_end(lcd);
}

static int mtxorb_charlcd_switch_block(struct charlcd *core, enum charlcd_onoff on)
{
	struct mtxorb *lcd = mtxorb_charlcd_begin();

	if (lcd)
		lcd->screen.block = on;
	return mtxorb_charlcd_end(lcd);
}

/* The displays have one font and a fixed number of rows, but the core calls these unchecked. */
static int mtxorb_charlcd_fontsize(struct charlcd *core, enum charlcd_fontsize size)
{
	return 0;
}

static int mtxorb_charlcd_lines(struct charlcd *core, enum charlcd_lines lines)
{
	return 0;
}

/* Returns whether the sequence is complete. */
static int mtxorb_charlcd_define_glyph(struct charlcd *core, char *sequence)
{
	struct mtxorb *lcd = mtxorb_charlcd_begin();
	bool complete = true;

	if (lcd)
		complete = mtxorb_escape_glyph(&lcd->screen, sequence);
	mtxorb_charlcd_end(lcd);
	return complete;
}

static const struct charlcd_ops mtxorb_charlcd_ops = {
	.backlight = mtxorb_charlcd_backlight,
	.print = mtxorb_charlcd_print,
	.gotoxy = mtxorb_charlcd_gotoxy,
	.home = mtxorb_charlcd_home,
	.clear_display = mtxorb_charlcd_clear,
	.init_display = mtxorb_charlcd_init,
	.shift_cursor = mtxorb_charlcd_shift_cursor,
	.shift_display = mtxorb_charlcd_shift_display,
	.display = mtxorb_charlcd_switch_display,
	.cursor = mtxorb_charlcd_switch_underline,
	.blink = mtxorb_charlcd_switch_block,
	.fontsize = mtxorb_charlcd_fontsize,
	.lines = mtxorb_charlcd_lines,
	.redefine_char = mtxorb_charlcd_define_glyph,
};

/* Lets the core write to @to, if it now writes to @from. NULL stands for no display. */
static void mtxorb_charlcd_hand_over(struct mtxorb *from, struct mtxorb *to)
{
	mutex_lock(&mtxorb_charlcd_lock);
	if (mtxorb_charlcd_display == from)
		mtxorb_charlcd_display = to;
	mutex_unlock(&mtxorb_charlcd_lock);
}

static int mtxorb_charlcd_register(struct mtxorb *lcd, struct module *bus)
{
	struct charlcd *core = mtxorb_charlcd_alloc();
	int ret;

	if (!core)
		return -ENOMEM;

	core->ops = &mtxorb_charlcd_ops;
	core->width = lcd->worker.model.columns;
	core->height = lcd->worker.model.rows;

	mtxorb_charlcd_hand_over(NULL, lcd);
	mtxorb_lcd_node_remove();
	ret = charlcd_register(core);
	if (ret) {
		mtxorb_charlcd_hand_over(lcd, NULL);
		charlcd_free(core);
		/* The core has put the light out on leaving. */
		mtxorb_set_nowait(&lcd->worker, MTXORB_SET_BACKLIGHT, true);
		mtxorb_lcd_node_add();
		return ret;
	}

	/* The core starts with the light off, and says nothing if it is to stay so. */
	if (IS_ENABLED(CONFIG_CHARLCD_BL_OFF))
		mtxorb_set_nowait(&lcd->worker, MTXORB_SET_BACKLIGHT, false);

	/* The core stays for good, so the bus's module must, and that in turn holds this one. */
	__module_get(bus);
	mtxorb_charlcd_core = core;
	return 0;
}

static void mtxorb_charlcd_remove(void *lcd)
{
	mtxorb_charlcd_hand_over(lcd, NULL);
}

int mtxorb_charlcd_add(struct mtxorb *lcd)
{
	const struct charlcd *core;
	int ret;

	/* Only a display that the firmware describes can be expected to stay. */
	if (!lcd->fw_dev)
		return 0;

	ret = devm_add_action(&lcd->dev, mtxorb_charlcd_remove, lcd);
	if (ret)
		return ret;

	mutex_lock(&mtxorb_charlcd_register_lock);
	core = mtxorb_charlcd_core;
	if (!core)
		ret = mtxorb_charlcd_register(lcd, lcd->fw_dev->driver->owner);
	else if (core->width == lcd->worker.model.columns && core->height == lcd->worker.model.rows)
		mtxorb_charlcd_hand_over(NULL, lcd);
	mutex_unlock(&mtxorb_charlcd_register_lock);

	/* A display works without the core. */
	if (ret)
		dev_notice(&lcd->dev, "the charlcd core refuses this module (%pe): use /dev/%s\n",
			   ERR_PTR(ret), dev_name(&lcd->dev));
	return 0;
}
