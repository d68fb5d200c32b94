// SPDX-License-Identifier: GPL-2.0
/*
 * Sends the settings, and recovers from faults, in one of two ways.
 *
 * The setup brings a display in an unknown state to the wanted one. Attaching,
 * link errors, resume, a refresh and a restart of the display all end up there:
 * pad out any half-sent command, send the settings again, and forget what the
 * display shows, so that the next frame is a whole one.
 *
 * A NAK on I2C is too common for that. It gets the padding, and then only what
 * was sent last is sent again.
 */

#include <linux/device.h>

#include "worker.h"

/* A line with more NAKs than this is too bad to finish a frame. */
#define MAX_NAKS_PER_FRAME	500

/* The painter must know of every command that comes between its pieces. */
void mtxorb_tell_painter(struct mtxorb_worker *worker)
{
	for (; worker->link.nr_commands; worker->link.nr_commands--)
		mtxorb_paint_interrupt(&worker->painter);
}

static int mtxorb_send_setting(struct mtxorb_worker *worker, enum mtxorb_setting setting)
{
	enum mtxorb_encoding how = worker->recovery.setting_up ? MTXORB_REPLAYED : MTXORB_RESENT;
	struct mtxorb_state *state = &worker->state;
	struct mtxorb_link *link = &worker->link;
	struct mtxorb_setting_cmd cmd;
	unsigned int flags;
	int ret;

	spin_lock_irq(&worker->lock);
	cmd = mtxorb_state_command(state, setting);
	if (state->exact & BIT(setting))
		how = MTXORB_EXACT;
	state->dirty &= ~BIT(setting);
	spin_unlock_irq(&worker->lock);

	if (cmd.id == MTXORB_NR_CMDS || !mtxorb_has_cmd(worker, cmd.id))
		return 0;

	flags = link->cmds.cmds[cmd.id].flags;
	ret = mtxorb_link_send_cmd(link, cmd.id, cmd.args, sizeof(cmd.args), how);
	if (flags & MTXORB_CMD_OPTIONAL)
		worker->recovery.repaint = true;

	spin_lock_irq(&worker->lock);
	if (link->cmd_bytes_sent >= MTXORB_CMD_HEADER_LEN)
		state->sent |= BIT(setting);
	/* A display that is slow to store a command would be sent it again and again. */
	if (ret)
		state->dirty |= BIT(setting);
	else
		state->unconfirmed = flags & MTXORB_CMD_STORED ? 0 : BIT(setting);
	spin_unlock_irq(&worker->lock);
	return ret;
}

/* Sends each dirty setting once, with the value that it has at that moment. */
int mtxorb_send_settings(struct mtxorb_worker *worker)
{
	unsigned int setting;
	int ret = 0;

	/* Only the work ever cleans a setting, so one that is dirty stays so. */
	for (setting = 0; setting < MTXORB_NR_SETTINGS && !ret; setting++)
		if (READ_ONCE(worker->state.dirty) & BIT(setting))
			ret = mtxorb_send_setting(worker, setting);
	return ret;
}

/* Another model would take our commands for others. Silence proves nothing. */
static int mtxorb_verify_identity(struct mtxorb_worker *worker)
{
	struct mtxorb_link *link = &worker->link;
	struct mtxorb_identity identity = { };
	const struct mtxorb_model *found;

	if (mtxorb_has(worker, MTXORB_CLONE))
		return mtxorb_link_sleep(link, mtxorb_link_deadline(link, MTXORB_CLONE_START_MS));
	if (!worker->identity.answered)
		return 0;

	/* Another display of the same model has another number. */
	worker->serial_retry_time = 0;

	mtxorb_link_forget_buffer(link);
	mtxorb_query_identity(link, true, false, &identity);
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
	worker->recovery.setting_up = true;
	mtxorb_paint_forget(&worker->painter);
	mtxorb_link_request_resync(&worker->link, 0, false);

	spin_lock_irq(&worker->lock);
	mtxorb_state_replay(&worker->state, mtxorb_now(worker));
	/* A save was cut short. With Remember on, every setting would write the memory. */
	if (worker->link.remember)
		mtxorb_settings_send(&worker->state, BIT(MTXORB_SET_REMEMBER_OFF));
	spin_unlock_irq(&worker->lock);
}

/* Gets the display to where it listens, and is between two commands. */
static int mtxorb_regain_sync(struct mtxorb_worker *worker)
{
	struct mtxorb_recovery *recovery = &worker->recovery;
	struct mtxorb_link *link = &worker->link;
	int ret;

	if (recovery->new_baud) {
		link->error = 0;
		mtxorb_follow_baud(worker);
		if (link->error)
			return link->error;
	}

	if (recovery->verify_pending) {
		ret = mtxorb_verify_identity(worker);
		if (ret)
			return ret;
		recovery->verify_pending = false;
	}

	if (link->marker_lost) {
		link->error = mtxorb_link_catch_up(link);
		if (link->error)
			return link->error;
	}

	return mtxorb_link_resync(link);
}

static int mtxorb_recover(struct mtxorb_worker *worker)
{
	struct mtxorb_recovery *recovery = &worker->recovery;
	struct mtxorb_link *link = &worker->link;
	int ret;

	ret = mtxorb_regain_sync(worker);
	if (!ret && recovery->setting_up)
		ret = mtxorb_send_settings(worker);
	if (ret)
		return ret;

	mtxorb_tell_painter(worker);
	/* The display may have taken such a pad byte for a command that changes the screen. */
	if (recovery->setting_up || link->pad.byte >= MTXORB_GLYPHS)
		recovery->repaint = true;
	else
		mtxorb_paint_rewind(&worker->painter, link->nr_pads);

	link->nr_pads = 0;
	link->pad.byte = 0;
	recovery->setting_up = false;
	return 0;
}

/*
 * Makes the display ready for a new frame. With @restart, nothing is assumed of
 * it. Otherwise this only mends a link error, or goes on with a setup that one
 * cut short. Returns -EMEDIUMTYPE if a resume has brought another display.
 */
int mtxorb_setup(struct mtxorb_worker *worker, bool restart)
{
	struct mtxorb_link *link = &worker->link;
	int ret;

	worker->painting = false;
	if (link->error) {
		worker->recovery.nr_errors++;
		spin_lock_irq(&worker->lock);
		worker->state.dirty |= worker->state.unconfirmed;
		worker->state.unconfirmed = 0;
		spin_unlock_irq(&worker->lock);
	}

	if (restart || link->marker_lost)
		mtxorb_invalidate(worker);

	ret = restart || link->error ? mtxorb_recover(worker) : 0;
	if (ret)
		return ret;

	if (worker->recovery.repaint)
		mtxorb_paint_forget(&worker->painter);
	worker->recovery.repaint = false;
	return 0;
}

/* Tells whether the link's error is worth another try at once, before anybody is told. */
bool mtxorb_error_may_pass(struct mtxorb_worker *worker)
{
	struct mtxorb_link *link = &worker->link;

	if (READ_ONCE(link->aborted))
		return false;
	if (link->marker_lost && link->error == -ETIMEDOUT)
		return !worker->recovery.nr_errors;
	return mtxorb_link_is_i2c(link) && link->nr_failures < MTXORB_MAX_NAKS_IN_A_ROW &&
	       worker->recovery.nr_errors < MAX_NAKS_PER_FRAME;
}

/* For a request: returns once the dirty settings have left the port, or cannot. */
int mtxorb_sync_settings(struct mtxorb_worker *worker)
{
	struct mtxorb_link *link = &worker->link;
	int ret = 0;

	for (;;) {
		ret = ret ?: mtxorb_send_settings(worker) ?: mtxorb_link_drain(link);
		if (!link->error || !mtxorb_error_may_pass(worker))
			return ret;

		ret = mtxorb_setup(worker, false);
		/* The padding may show. */
		spin_lock_irq(&worker->lock);
		worker->burst.flush = true;
		spin_unlock_irq(&worker->lock);
	}
}
