// SPDX-License-Identifier: GPL-2.0
/*
 * Brings a display in an unknown state to the wanted one. Attaching, link
 * errors, resume, a refresh and a restart of the display all end up here: pad
 * out any half-sent command, send the settings again, and forget what the
 * display shows, so that the next frame is a whole one.
 */

#include <linux/device.h>

#include "context.h"

static int mtxorb_send_setting(struct mtxorb_worker *worker, enum mtxorb_setting setting)
{
	struct mtxorb_settings *settings = &worker->state.settings;
	struct mtxorb_link *link = &worker->link;
	struct mtxorb_setting_cmd cmd;
	bool dirty, replayed;
	int ret;

	/* A stuck port would deliver the command after its writer got an error. */
	if (READ_ONCE(settings->pending) & BIT(setting)) {
		ret = mtxorb_link_drain(link);
		if (ret)
			return ret;
	}

	spin_lock_irq(&worker->lock);
	cmd = mtxorb_state_command(&worker->state, setting, mtxorb_now(worker));
	dirty = settings->dirty & BIT(setting);
	replayed = settings->replayed & BIT(setting);
	settings->dirty &= ~BIT(setting);
	spin_unlock_irq(&worker->lock);

	if (!dirty || cmd.id == MTXORB_NR_CMDS || !mtxorb_has_cmd(worker, cmd.id))
		return 0;

	if (replayed && worker->setting_up)
		ret = mtxorb_link_replay_cmd(link, cmd.id, cmd.args, sizeof(cmd.args));
	else
		ret = mtxorb_link_send_cmd(link, cmd.id, cmd.args, sizeof(cmd.args));
	mtxorb_paint_interrupt(&worker->painter);
	if (link->cmds.cmds[cmd.id].flags & MTXORB_CMD_OPTIONAL)
		worker->repaint = true;

	spin_lock_irq(&worker->lock);
	if (link->opcode_sent)
		settings->sent |= BIT(setting);
	if (ret)
		settings->dirty |= BIT(setting);
	spin_unlock_irq(&worker->lock);

	/* A display that is slow to store a command would be sent it again and again. */
	if (!ret && link->cmds.cmds[cmd.id].flags & MTXORB_CMD_STORED)
		worker->last_setting = 0;
	else if (!ret)
		worker->last_setting = BIT(setting);
	return ret;
}

/* Sends each dirty setting once, with the value that it has at that moment. */
int mtxorb_send_settings(struct mtxorb_worker *worker)
{
	unsigned int setting;
	int ret;

	for (setting = 0; setting < MTXORB_NR_SETTINGS; setting++) {
		if (!(READ_ONCE(worker->state.settings.dirty) & BIT(setting)))
			continue;

		ret = mtxorb_send_setting(worker, setting);
		if (ret)
			return ret;
	}
	return 0;
}

/* Another model would take our commands for others. Silence proves nothing. */
static int mtxorb_verify_identity(struct mtxorb_worker *worker)
{
	struct mtxorb_link *link = &worker->link;
	struct mtxorb_identity identity = { };
	const struct mtxorb_model *found;

	if (mtxorb_model_has(&worker->model, MTXORB_CLONE))
		return mtxorb_link_pause(link, MTXORB_CLONE_START_MS);
	if (!worker->identity.answered)
		return 0;

	/* Another display of the same model has another number. */
	worker->serial_retry_time = 0;

	if (mtxorb_link_is_i2c(link))
		mtxorb_ask_identity_i2c(link, &identity);
	else
		mtxorb_ask_identity(link, true, &identity);
	if (!identity.answered)
		return link->error;
	if (identity.type == worker->identity.type && identity.version == worker->identity.version)
		return 0;

	found = mtxorb_model_by_identity(&identity);
	dev_err(worker->dev, "%s had a %s, but now has %s (type 0x%02x, firmware %x.%x): detach it and attach it again\n",
		link->name, worker->model.name, found ? found->name : "an unknown model",
		identity.type, identity.version >> 4, identity.version & 0xf);
	return -EMEDIUMTYPE;
}

static void mtxorb_invalidate(struct mtxorb_worker *worker)
{
	worker->link.counters.setups++;
	worker->setting_up = true;
	mtxorb_paint_forget(&worker->painter);
	mtxorb_link_request_resync(&worker->link, 0);

	spin_lock_irq(&worker->lock);
	mtxorb_state_replay(&worker->state, mtxorb_now(worker));
	/* A save was cut short. With Remember on, every setting would write the memory. */
	if (worker->link.remember)
		mtxorb_settings_mark_dirty(&worker->state.settings, BIT(MTXORB_SET_REMEMBER_OFF));
	spin_unlock_irq(&worker->lock);
}

static int mtxorb_recover(struct mtxorb_worker *worker)
{
	struct mtxorb_link *link = &worker->link;
	int ret;

	if (worker->new_baud) {
		link->error = 0;
		mtxorb_follow_baud(worker);
		if (link->error)
			return link->error;
	}

	if (worker->verify_pending) {
		ret = mtxorb_verify_identity(worker);
		if (ret)
			return ret;
		worker->verify_pending = false;
	}

	ret = mtxorb_link_resync(link);
	if (ret)
		return ret;

	if (worker->setting_up) {
		ret = mtxorb_send_settings(worker);
		if (ret)
			return ret;
	} else if (link->pad.byte >= MTXORB_GLYPHS) {
		/* The display may have taken that byte for a command that changes the screen. */
		worker->repaint = true;
	} else {
		mtxorb_paint_rewind(&worker->painter, link->nr_pads);
	}

	link->nr_pads = 0;
	link->pad.byte = 0;
	worker->setting_up = false;
	return 0;
}

/*
 * Makes the display ready for a frame. With @restart, nothing is assumed of it.
 * Otherwise this only mends a link error, or goes on with a setup that one cut
 * short. Returns -EMEDIUMTYPE if a resume has brought another display.
 */
int mtxorb_setup(struct mtxorb_worker *worker, bool restart)
{
	struct mtxorb_link *link = &worker->link;
	int ret;

	if (restart)
		mtxorb_invalidate(worker);

	if (restart || link->error) {
		ret = mtxorb_recover(worker);
		if (ret)
			return ret;
	}

	if (worker->repaint)
		mtxorb_paint_forget(&worker->painter);
	worker->repaint = false;
	return 0;
}
