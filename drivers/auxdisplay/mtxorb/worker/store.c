// SPDX-License-Identifier: GPL-2.0
/* The requests that write a display's memory. Each counts once against the rate limit. */

#include <linux/bitmap.h>
#include <linux/string.h>

#include "worker.h"

static int mtxorb_store_brightness(struct mtxorb_worker *worker)
{
	struct mtxorb_setting_cmd level;

	if (mtxorb_has_cmd(worker, MTXORB_CMD_SAVE_VFD_BRIGHTNESS)) {
		level = mtxorb_state_command(&worker->state, MTXORB_SET_LEVEL, mtxorb_now(worker));
		return mtxorb_link_command(&worker->link, MTXORB_CMD_SAVE_VFD_BRIGHTNESS,
					   level.args[0]);
	}

	/* Saving 0 also sets the level to 0, so ours has to be sent again. */
	mtxorb_set_nowait(worker, MTXORB_SET_LEVEL, mtxorb_get(worker, MTXORB_SET_LEVEL));

	return mtxorb_link_command(&worker->link, MTXORB_CMD_SAVE_BRIGHTNESS,
				   mtxorb_backlight_brightness(&worker->state));
}

static int mtxorb_store_glyphs(struct mtxorb_worker *worker)
{
	u8 args[1 + MTXORB_GLYPH_ROWS];
	unsigned int slot;
	int ret;

	for (slot = 0; slot < MTXORB_GLYPHS; slot++) {
		const u8 *rows;

		mutex_lock(worker->screen_lock);
		rows = mtxorb_screen_user_glyph(worker->screen, slot);
		if (rows)
			memcpy(args + 1, rows, MTXORB_GLYPH_ROWS);
		mutex_unlock(worker->screen_lock);
		if (!rows)
			continue;

		args[0] = slot;
		ret = mtxorb_link_send_cmd(&worker->link, MTXORB_CMD_SAVE_GLYPH, args,
					   sizeof(args));
		if (ret)
			return ret;
	}
	return 0;
}

static int mtxorb_store_outputs(struct mtxorb_worker *worker)
{
	unsigned int output;
	int ret;

	for (output = 0; output < worker->model.outputs; output++) {
		u8 duty = mtxorb_outputs_duty(&worker->state, output);

		if (!mtxorb_outputs_is_set(&worker->state, output))
			continue;

		/* A model without PWM takes 1 for on. */
		if (duty && !worker->model.pwms)
			duty = 1;

		ret = mtxorb_link_command(&worker->link, MTXORB_CMD_SAVE_OUTPUT, output + 1, duty);
		if (ret)
			return ret;
	}
	return 0;
}

static struct mtxorb_setting_cmd mtxorb_switch_cmd(bool on, enum mtxorb_cmd_id on_cmd,
						   enum mtxorb_cmd_id off_cmd)
{
	return MTXORB_SETTING_CMD(on ? on_cmd : off_cmd);
}

static struct mtxorb_setting_cmd mtxorb_stored_light_cmd(struct mtxorb_worker *worker)
{
	u8 minutes = mtxorb_get(worker, MTXORB_SET_BACKLIGHT_TIMEOUT);

	if (!mtxorb_get(worker, MTXORB_SET_BACKLIGHT))
		return MTXORB_SETTING_CMD(MTXORB_CMD_BACKLIGHT_OFF);

	minutes = min(minutes, worker->link.cmds.max_timeout);
	return MTXORB_SETTING_CMD(MTXORB_CMD_BACKLIGHT_ON, minutes);
}

static struct mtxorb_setting_cmd mtxorb_stored_debounce_cmd(struct mtxorb_worker *worker)
{
	if (!mtxorb_is_set(worker, MTXORB_SET_DEBOUNCE))
		return MTXORB_SETTING_CMD(MTXORB_CMD_NONE);

	return MTXORB_SETTING_CMD(MTXORB_CMD_DEBOUNCE, mtxorb_get(worker, MTXORB_SET_DEBOUNCE));
}

/*
 * These have no commands that save them. The display stores what it is sent while Remember
 * is on. If a step fails, the setup that follows turns Remember off before anything else.
 */
static int mtxorb_store_settings(struct mtxorb_worker *worker)
{
	const struct mtxorb_screen *screen = worker->screen;
	const struct mtxorb_setting_cmd steps[] = {
		MTXORB_SETTING_CMD(MTXORB_CMD_REMEMBER_ON),
		mtxorb_stored_light_cmd(worker),
		mtxorb_switch_cmd(READ_ONCE(screen->underline),
				  MTXORB_CMD_UNDERLINE_ON, MTXORB_CMD_UNDERLINE_OFF),
		mtxorb_switch_cmd(READ_ONCE(screen->block),
				  MTXORB_CMD_BLOCK_ON, MTXORB_CMD_BLOCK_OFF),
		mtxorb_switch_cmd(READ_ONCE(screen->scroll),
				  MTXORB_CMD_SCROLL_ON, MTXORB_CMD_SCROLL_OFF),
		mtxorb_switch_cmd(READ_ONCE(screen->wrap),
				  MTXORB_CMD_WRAP_ON, MTXORB_CMD_WRAP_OFF),
		mtxorb_stored_debounce_cmd(worker),
		MTXORB_SETTING_CMD(MTXORB_CMD_REMEMBER_OFF),
	};
	const struct mtxorb_setting_cmd *step;
	int ret;

	for (step = steps; step < steps + ARRAY_SIZE(steps); step++) {
		if (!mtxorb_has_cmd(worker, step->id))
			continue;

		ret = mtxorb_link_send_cmd(&worker->link, step->id, step->args, sizeof(step->args));
		if (ret)
			return ret;
	}
	return 0;
}

static int mtxorb_store_item(struct mtxorb_worker *worker, enum mtxorb_store_item item)
{
	switch (item) {
	case MTXORB_STORE_CONTRAST:
		return mtxorb_link_command(&worker->link, MTXORB_CMD_SAVE_CONTRAST,
					   mtxorb_get(worker, MTXORB_SET_CONTRAST));
	case MTXORB_STORE_BRIGHTNESS:
		return mtxorb_store_brightness(worker);
	case MTXORB_STORE_GLYPHS:
		return mtxorb_store_glyphs(worker);
	case MTXORB_STORE_OUTPUTS:
		return mtxorb_store_outputs(worker);
	case MTXORB_STORE_PWM_FREQUENCY:
		return mtxorb_link_command(&worker->link, MTXORB_CMD_SAVE_PWM_FREQUENCY,
					   mtxorb_get(worker, MTXORB_SET_PWM_FREQUENCY));
	default:
		return mtxorb_store_settings(worker);
	}
}

static int mtxorb_can_store(struct mtxorb_worker *worker, enum mtxorb_cmd_id id, bool is_set)
{
	if (!mtxorb_has_cmd(worker, id))
		return -EOPNOTSUPP;
	return is_set ? 0 : -ENODATA;
}

static bool mtxorb_any_output_is_set(struct mtxorb_worker *worker)
{
	unsigned int output;

	for (output = 0; output < worker->model.outputs; output++)
		if (mtxorb_outputs_is_set(&worker->state, output))
			return true;
	return false;
}

/* Returns -EOPNOTSUPP if the display cannot store @item, or -ENODATA if it was never set. */
int mtxorb_store_check(struct mtxorb_worker *worker, enum mtxorb_store_item item)
{
	bool has_level = mtxorb_is_set(worker, MTXORB_SET_LEVEL);

	switch (item) {
	case MTXORB_STORE_CONTRAST:
		return mtxorb_can_store(worker, MTXORB_CMD_SAVE_CONTRAST,
					mtxorb_is_set(worker, MTXORB_SET_CONTRAST));
	case MTXORB_STORE_BRIGHTNESS:
		/* A VFD has no level that means off. */
		if (mtxorb_has(worker, MTXORB_VFD))
			return mtxorb_can_store(worker, MTXORB_CMD_SAVE_VFD_BRIGHTNESS, has_level);
		return mtxorb_can_store(worker, MTXORB_CMD_SAVE_BRIGHTNESS,
					has_level || !mtxorb_get(worker, MTXORB_SET_BACKLIGHT));
	case MTXORB_STORE_GLYPHS:
		return mtxorb_can_store(worker, MTXORB_CMD_SAVE_GLYPH,
					READ_ONCE(worker->screen->defined));
	case MTXORB_STORE_OUTPUTS:
		return mtxorb_can_store(worker, MTXORB_CMD_SAVE_OUTPUT,
					mtxorb_any_output_is_set(worker));
	case MTXORB_STORE_PWM_FREQUENCY:
		return mtxorb_can_store(worker, MTXORB_CMD_SAVE_PWM_FREQUENCY,
					mtxorb_is_set(worker, MTXORB_SET_PWM_FREQUENCY));
	default:
		return mtxorb_can_store(worker, MTXORB_CMD_REMEMBER_ON, true);
	}
}

static int mtxorb_items_request(struct mtxorb_worker *worker, void *context)
{
	const unsigned long *items = context;
	unsigned int item;
	int ret;

	for_each_set_bit(item, items, MTXORB_NR_STORE_ITEMS) {
		ret = mtxorb_store_item(worker, item);
		if (ret)
			return ret;
	}
	return 0;
}

/* Stores present values for power-up. Each bit of @items must pass mtxorb_store_check(). */
int mtxorb_store_items(struct mtxorb_worker *worker, unsigned long items)
{
	return mtxorb_request_store(worker, mtxorb_items_request, &items, sizeof(items));
}

static int mtxorb_screen_request(struct mtxorb_worker *worker, void *context)
{
	return mtxorb_link_send_cmd(&worker->link, MTXORB_CMD_SAVE_SCREEN, context,
				    worker->model.columns * worker->model.rows);
}

/* @cells has a ROM code for each cell of the start-up screen, row after row. */
int mtxorb_store_screen(struct mtxorb_worker *worker, u8 *cells)
{
	return mtxorb_request_store(worker, mtxorb_screen_request, cells,
				    worker->model.columns * worker->model.rows);
}

static int mtxorb_address_request(struct mtxorb_worker *worker, void *context)
{
	struct mtxorb_link *link = &worker->link;
	const u8 *address = context;
	int ret;

	ret = mtxorb_link_command(link, MTXORB_CMD_SAVE_I2C_ADDRESS, *address << 1);
	if (ret) {
		/* The only address that does no harm on I2C is the one that the display has. */
		if (link->is_i2c)
			mtxorb_link_replace_padding(link, worker->i2c_address << 1);
		else
			mtxorb_link_replace_padding(link, *address << 1);
		return ret;
	}

	/* Whatever answers at the old address from now on is not this display. */
	if (link->is_i2c)
		mtxorb_worker_abort(worker);
	return 0;
}

/* @address has 7 bits. On I2C, the display is gone afterwards. */
int mtxorb_store_i2c_address(struct mtxorb_worker *worker, u8 address)
{
	return mtxorb_request_store(worker, mtxorb_address_request, &address, sizeof(address));
}
