// SPDX-License-Identifier: GPL-2.0
/* The requests that write a display's memory. Each counts once against the rate limit. */

#include <linux/bitmap.h>
#include <linux/device.h>
#include <linux/string.h>

#include "worker.h"

static int mtxorb_store_brightness(struct mtxorb_worker *worker)
{
	if (mtxorb_has_cmd(worker, MTXORB_CMD_SAVE_VFD_BRIGHTNESS))
		return mtxorb_link_command(&worker->link, MTXORB_CMD_SAVE_VFD_BRIGHTNESS,
					   mtxorb_state_command(&worker->state,
								MTXORB_SET_LEVEL).args[0]);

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
					   sizeof(args), MTXORB_EXACT);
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

		ret = mtxorb_link_command(&worker->link, MTXORB_CMD_SAVE_OUTPUT, output + 1,
					  worker->model.pwms ? duty : !!duty);
		if (ret)
			return ret;
	}
	return 0;
}

#define SWITCH_CMD(on, name) \
	MTXORB_SETTING_CMD((on) ? MTXORB_CMD_##name##_ON : MTXORB_CMD_##name##_OFF)

/* If a step fails, the setup that follows turns Remember off before anything else. */
static int mtxorb_store_settings(struct mtxorb_worker *worker)
{
	u8 timeout = mtxorb_get(worker, MTXORB_SET_BACKLIGHT_TIMEOUT);
	const struct mtxorb_screen *screen = worker->screen;
	const struct mtxorb_setting_cmd steps[] = {
		MTXORB_SETTING_CMD(MTXORB_CMD_REMEMBER_ON),
		MTXORB_SETTING_CMD(mtxorb_get(worker, MTXORB_SET_BACKLIGHT) ?
				   MTXORB_CMD_BACKLIGHT_ON : MTXORB_CMD_BACKLIGHT_OFF,
				   min(timeout, worker->link.cmds.max_timeout)),
		SWITCH_CMD(READ_ONCE(screen->underline), UNDERLINE),
		SWITCH_CMD(READ_ONCE(screen->block), BLOCK),
		SWITCH_CMD(READ_ONCE(screen->scroll), SCROLL),
		SWITCH_CMD(READ_ONCE(screen->wrap), WRAP),
		MTXORB_SETTING_CMD(mtxorb_is_set(worker, MTXORB_SET_DEBOUNCE) ?
				   MTXORB_CMD_DEBOUNCE : MTXORB_NR_CMDS,
				   mtxorb_get(worker, MTXORB_SET_DEBOUNCE)),
		MTXORB_SETTING_CMD(MTXORB_CMD_REMEMBER_OFF),
	};
	const struct mtxorb_setting_cmd *step;
	int ret;

	for (step = steps; step < steps + ARRAY_SIZE(steps); step++) {
		if (step->id == MTXORB_NR_CMDS || !mtxorb_has_cmd(worker, step->id))
			continue;

		ret = mtxorb_link_send_cmd(&worker->link, step->id, step->args, sizeof(step->args),
					   MTXORB_EXACT);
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
					READ_ONCE(worker->state.wanted.is_set) &
					(MTXORB_PWM_SETTINGS | MTXORB_GPO_SETTINGS));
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
				    worker->model.columns * worker->model.rows, MTXORB_EXACT);
}

/* @cells has a ROM code for each cell of the start-up screen, row after row. */
int mtxorb_store_screen(struct mtxorb_worker *worker, u8 *cells)
{
	return mtxorb_request_store(worker, mtxorb_screen_request, cells,
				    worker->model.columns * worker->model.rows);
}

/* A display at a rate that the port lacks would be out of reach, so the port tries it first. */
static int mtxorb_try_baud(struct mtxorb_worker *worker, unsigned int baud)
{
	struct mtxorb_link *link = &worker->link;
	unsigned int old;
	int ret;

	ret = mtxorb_link_drain(link);
	if (ret)
		return ret;

	old = link->ops->get_baud(link->port);
	ret = mtxorb_link_set_baud(link, baud);
	mtxorb_link_set_baud(link, old);
	if (ret == -EINVAL)
		dev_info_ratelimited(worker->dev, "%s cannot run at %u baud: choose another rate\n",
				     link->name, baud);
	return ret;
}

static int mtxorb_baud_request(struct mtxorb_worker *worker, void *context)
{
	struct mtxorb_link *link = &worker->link;
	const unsigned int *baud = context;
	int old_code, ret;

	ret = mtxorb_try_baud(worker, *baud);
	if (ret)
		return ret;

	old_code = mtxorb_cmdset_baud_code(&link->cmds, link->ops->get_baud(link->port));
	ret = mtxorb_link_command(link, MTXORB_CMD_SAVE_BAUD,
				  mtxorb_cmdset_baud_code(&link->cmds, *baud));

	/* If the port has stalled with the command in it, the setup follows the rate later. */
	if (link->cmd_bytes_sent == mtxorb_cmd_len(&link->cmds, MTXORB_CMD_SAVE_BAUD))
		worker->recovery.new_baud = *baud;
	else
		mtxorb_link_replace_padding(link, old_code);
	if (ret)
		return ret;

	return mtxorb_follow_baud(worker);
}

/*
 * Changes the display and the port to a rate that mtxorb_cmdset_baud_code() knows.
 * Returns -EINVAL if the port lacks it, or -EIO if the display did not follow.
 */
int mtxorb_store_baud(struct mtxorb_worker *worker, unsigned int baud)
{
	return mtxorb_request_store(worker, mtxorb_baud_request, &baud, sizeof(baud));
}

static int mtxorb_address_request(struct mtxorb_worker *worker, void *context)
{
	struct mtxorb_link *link = &worker->link;
	const u8 *address = context;
	int ret;

	ret = mtxorb_link_command(link, MTXORB_CMD_SAVE_I2C_ADDRESS, *address << 1);
	if (ret) {
		/* The only address that does no harm on I2C is the one that the display has. */
		mtxorb_link_replace_padding(link, (worker->i2c_address ?: *address) << 1);
		return ret;
	}

	/* Whatever answers at the old address from now on is not this display. */
	if (mtxorb_link_is_i2c(link))
		mtxorb_worker_abort(worker);
	return 0;
}

/* @address has 7 bits. On I2C, the display is gone afterwards. */
int mtxorb_store_i2c_address(struct mtxorb_worker *worker, u8 address)
{
	return mtxorb_request_store(worker, mtxorb_address_request, &address, sizeof(address));
}
