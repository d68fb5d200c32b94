// SPDX-License-Identifier: GPL-2.0
/*
 * A write of settings whose caller waits for the result. It is all or nothing: if
 * the display cannot be reached, the settings get their old values back.
 */

#include <linux/capability.h>
#include <linux/string.h>
#include <linux/user_namespace.h>

#include "worker.h"

struct mtxorb_write {
	struct mtxorb_change changes[MTXORB_NR_SETTINGS];
	unsigned int count;
	bool privileged;
};

static int mtxorb_send_and_drain(struct mtxorb_worker *worker)
{
	int ret;

	ret = mtxorb_send_settings(worker);
	if (ret)
		return ret;

	return mtxorb_port_drain(&worker->link);
}

/* For a request: returns once the dirty settings have left the port, or cannot. */
int mtxorb_sync_settings(struct mtxorb_worker *worker)
{
	int ret;

	ret = mtxorb_send_and_drain(worker);
	while (worker->link.error && mtxorb_error_may_pass(worker)) {
		ret = mtxorb_setup(worker, false);

		/* The display prints the padding that it does not need, and a frame mends that. */
		spin_lock_irq(&worker->lock);
		mtxorb_request_frame(worker);
		spin_unlock_irq(&worker->lock);

		if (!ret)
			ret = mtxorb_send_and_drain(worker);
	}
	return ret;
}

static bool mtxorb_wears_nvm(struct mtxorb_worker *worker, const struct mtxorb_change *change)
{
	unsigned int flags = mtxorb_state_flags(&worker->state, change->setting);

	if (flags & MTXORB_CMD_STORES_CHANGES && mtxorb_is_set(worker, change->setting))
		return change->value != mtxorb_get(worker, change->setting);
	return flags & MTXORB_CMD_STORED;
}

static int mtxorb_apply_write(struct mtxorb_worker *worker, const struct mtxorb_write *write)
{
	const struct mtxorb_change *change;
	bool stored = false;
	int ret;

	for (change = write->changes; change < write->changes + write->count; change++) {
		stored |= mtxorb_wears_nvm(worker, change);
		ret = mtxorb_state_write(&worker->state, change->setting, change->value,
					 mtxorb_now(worker));
		if (ret)
			return ret;
	}

	if (!stored)
		return 0;
	return mtxorb_count_nvm_write(worker, write->privileged);
}

static int mtxorb_write_request(struct mtxorb_worker *worker, void *context)
{
	struct mtxorb_state *state = &worker->state, before;
	struct mtxorb_values written;
	int ret;

	/* A stuck port would deliver the commands after their writer got an error. */
	ret = mtxorb_port_drain(&worker->link);
	if (ret)
		return ret;

	spin_lock_irq(&worker->lock);
	bitmap_zero(state->sent, MTXORB_NR_SETTINGS);
	before = *state;
	ret = mtxorb_apply_write(worker, context);
	if (ret)
		*state = before;
	written = state->wanted;
	spin_unlock_irq(&worker->lock);
	if (ret)
		return ret;

	ret = mtxorb_sync_settings(worker);
	if (ret) {
		spin_lock_irq(&worker->lock);
		mtxorb_state_undo(state, &before.wanted, &written, mtxorb_now(worker));
		spin_unlock_irq(&worker->lock);
	}
	return ret;
}

/**
 * mtxorb_set_multiple() - change settings, and wait until their commands have left the port
 * @worker: the worker
 * @changes: the new values, each within its setting's range
 * @count: their number, at most MTXORB_NR_SETTINGS
 *
 * The commands pass any text that is waiting. After any error but -EINTR, all the
 * settings have their old values.
 *
 * Context: The process whose privilege counts for the rate limit.
 * Return: also -EBUSY if a requested GPIO line is in the way, and -EAGAIN if the
 * display would store a value too soon after the last.
 */
int mtxorb_set_multiple(struct mtxorb_worker *worker, const struct mtxorb_change *changes,
			unsigned int count)
{
	struct mtxorb_write write = {
		.count = count,
		.privileged = ns_capable_noaudit(&init_user_ns, CAP_SYS_ADMIN),
	};

	memcpy(write.changes, changes, count * sizeof(*changes));
	return mtxorb_request_run(worker, mtxorb_write_request, &write, sizeof(write), 0);
}

/* Sets the backlight's level and switches it on, or with 0 switches it off. */
int mtxorb_set_brightness(struct mtxorb_worker *worker, u8 brightness)
{
	const struct mtxorb_change changes[] = {
		{ MTXORB_SET_LEVEL, brightness }, { MTXORB_SET_BACKLIGHT, true },
	};

	if (!brightness)
		return mtxorb_set(worker, MTXORB_SET_BACKLIGHT, false);

	return mtxorb_set_multiple(worker, changes, ARRAY_SIZE(changes));
}
