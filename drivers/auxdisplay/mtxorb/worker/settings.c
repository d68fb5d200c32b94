// SPDX-License-Identifier: GPL-2.0
/* Sends the settings, and keeps track of which the display has got. */

#include "worker.h"

/* Sends a setting with the value that it has at this moment. If that fails, it stays dirty. */
int mtxorb_send_setting(struct mtxorb_worker *worker, enum mtxorb_setting setting)
{
	struct mtxorb_state *state = &worker->state;
	struct mtxorb_link *link = &worker->link;
	struct mtxorb_setting_cmd cmd;
	unsigned int flags;
	int ret;

	spin_lock_irq(&worker->lock);
	cmd = mtxorb_state_command(state, setting, mtxorb_now(worker));
	clear_bit(setting, state->dirty);
	spin_unlock_irq(&worker->lock);

	if (!mtxorb_has_cmd(worker, cmd.id))
		return 0;

	flags = link->cmds.cmds[cmd.id].flags;
	ret = mtxorb_link_send_cmd(link, cmd.id, cmd.args, sizeof(cmd.args));
	/* A unit that lacks the command has printed its arguments. */
	if (flags & MTXORB_CMD_OPTIONAL)
		worker->recovery.repaint = true;

	spin_lock_irq(&worker->lock);
	if (link->cmd_bytes_sent >= MTXORB_CMD_HEADER_LEN)
		__set_bit(setting, state->sent);
	if (ret) {
		mtxorb_setting_send(state, setting);
	} else {
		mtxorb_settings_confirm(state);
		/* A display that is slow to store a command would be sent it again and again. */
		if (!(flags & MTXORB_CMD_STORED))
			__set_bit(setting, state->unconfirmed);
	}
	spin_unlock_irq(&worker->lock);
	return ret;
}

/* Sends each dirty setting once. */
int mtxorb_send_settings(struct mtxorb_worker *worker)
{
	unsigned int setting;
	int ret;

	for (setting = 0; setting < MTXORB_NR_SETTINGS; setting++) {
		/* Only the work ever cleans a setting, so this needs no lock. */
		if (!mtxorb_state_is_dirty(&worker->state, setting))
			continue;

		ret = mtxorb_send_setting(worker, setting);
		if (ret)
			return ret;
	}
	return 0;
}
