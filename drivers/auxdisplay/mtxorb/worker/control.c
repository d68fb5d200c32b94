// SPDX-License-Identifier: GPL-2.0
/* Changes to the wanted state, and waiting until the display has them. */

#include <linux/device.h>
#include <linux/timekeeping.h>

#include "worker.h"

/**
 * mtxorb_screen_changed() - have the screen painted once this burst of writes is over
 * @worker: the worker
 *
 * Context: Process context. Does not sleep.
 */
void mtxorb_screen_changed(struct mtxorb_worker *worker)
{
	ktime_t now;

	spin_lock_irq(&worker->lock);
	now = mtxorb_now(worker);
	if (!ktime_before(now, worker->burst_end))
		worker->burst_start = now;
	worker->burst_end = ktime_add_us(now, MTXORB_BURST_PAUSE_US);

	if (!worker->frame_pending) {
		worker->frame_pending = true;
		worker->first_write = worker->burst_start;
		mtxorb_worker_kick(worker, 0);
	}
	spin_unlock_irq(&worker->lock);
}

/**
 * mtxorb_start_flush() - end the burst of writes, without waiting for the frame
 * @worker: the worker
 *
 * Context: Process context. Does not sleep.
 */
void mtxorb_start_flush(struct mtxorb_worker *worker)
{
	spin_lock_irq(&worker->lock);
	if (worker->frame_pending) {
		worker->flush_now = true;
		mtxorb_worker_kick(worker, 0);
	}
	spin_unlock_irq(&worker->lock);
}

/**
 * mtxorb_flush() - wait until all that was changed before the call has left the port
 * @worker: the worker
 *
 * Context: Process context. The wait is killable.
 * Return: 0, the link's errno, -EAGAIN while suspended, -ENODEV or -EINTR.
 */
int mtxorb_flush(struct mtxorb_worker *worker)
{
	struct mtxorb_request flush = { };
	int ret;

	spin_lock_irq(&worker->lock);
	ret = mtxorb_worker_status(worker);
	if (!ret) {
		worker->flush_now = true;
		mtxorb_request_add(worker, &flush, &worker->frame_flushes);
	}
	spin_unlock_irq(&worker->lock);
	if (ret)
		return ret;

	return mtxorb_request_wait(worker, &flush);
}

/**
 * mtxorb_refresh() - have everything sent again, once the present frame is out
 * @worker: the worker
 *
 * Context: Any context.
 */
void mtxorb_refresh(struct mtxorb_worker *worker)
{
	unsigned long flags;

	spin_lock_irqsave(&worker->lock, flags);
	worker->setup_pending = true;
	mtxorb_worker_kick(worker, 0);
	spin_unlock_irqrestore(&worker->lock, flags);
}

/**
 * mtxorb_set_refresh_interval() - have everything sent again at intervals
 * @worker: the worker
 * @seconds: the interval, or 0 for never
 *
 * Context: Process context. Does not sleep.
 */
void mtxorb_set_refresh_interval(struct mtxorb_worker *worker, unsigned int seconds)
{
	spin_lock_irq(&worker->lock);
	WRITE_ONCE(worker->refresh_interval, seconds);
	worker->refresh_time = seconds ? ktime_add_ms(mtxorb_now(worker), seconds * MSEC_PER_SEC) :
					 KTIME_MAX;
	mtxorb_worker_kick(worker, worker->refresh_time);
	spin_unlock_irq(&worker->lock);
}

static int mtxorb_count_nvm_write_locked(struct mtxorb_worker *worker)
{
	unsigned int seconds = mtxorb_nvm_ratelimit(&worker->state, ktime_get_boottime_seconds());

	if (seconds) {
		dev_info_ratelimited(worker->dev,
				     "the module's memory wears out, so it takes %u writes and then one an hour: try again in %u minutes\n",
				     MTXORB_NVM_BURST, DIV_ROUND_UP(seconds, 60));
		return -EAGAIN;
	}

	worker->link.counters.memory_writes++;
	return 0;
}

/* Returns 0 if the caller may go on to a request that writes the display's memory. */
int mtxorb_count_nvm_write(struct mtxorb_worker *worker)
{
	int ret;

	spin_lock_irq(&worker->lock);
	ret = mtxorb_worker_status(worker);
	if (!ret)
		ret = mtxorb_count_nvm_write_locked(worker);
	spin_unlock_irq(&worker->lock);
	return ret;
}

static bool mtxorb_wears_nvm(struct mtxorb_worker *worker, const struct mtxorb_change *change)
{
	unsigned int flags = mtxorb_state_flags(&worker->state, change->setting);

	if (flags & MTXORB_CMD_STORES_CHANGES && mtxorb_is_set(worker, change->setting))
		return change->value != mtxorb_get(worker, change->setting);
	return flags & MTXORB_CMD_STORED;
}

static int mtxorb_write_settings(struct mtxorb_worker *worker, const struct mtxorb_change *changes,
				 unsigned int count)
{
	bool stored = false;
	unsigned int i;
	int ret;

	for (i = 0; i < count; i++) {
		stored |= mtxorb_wears_nvm(worker, &changes[i]);
		ret = mtxorb_state_write(&worker->state, changes[i].setting, changes[i].value,
					 mtxorb_now(worker));
		if (ret)
			return ret;
	}

	return stored ? mtxorb_count_nvm_write_locked(worker) : 0;
}

/**
 * mtxorb_set_multiple() - change settings, and wait until their commands have left the port
 * @worker: the worker
 * @changes: the new values, each within its setting's range
 * @count: their number
 *
 * The commands pass any text that is waiting. After an error other than -EINTR,
 * all the settings have their old values again.
 *
 * Context: Process context. The wait is killable.
 * Return: as for mtxorb_flush(), or -EBUSY if a requested GPIO line is in the
 * way, or -EAGAIN if the display would store a value too soon after the last.
 */
int mtxorb_set_multiple(struct mtxorb_worker *worker, const struct mtxorb_change *changes,
			unsigned int count)
{
	struct mtxorb_settings *settings = &worker->state.settings;
	struct mtxorb_request flush = { };
	struct mtxorb_settings before;
	int ret;

	spin_lock_irq(&worker->lock);
	before = *settings;
	ret = mtxorb_worker_status(worker);
	if (ret)
		goto err_unlock;

	ret = mtxorb_write_settings(worker, changes, count);
	if (ret)
		goto err_restore;

	mtxorb_settings_stage(settings, &before);
	mtxorb_request_add(worker, &flush, &worker->settings_flushes);
	spin_unlock_irq(&worker->lock);

	return mtxorb_request_wait(worker, &flush);

err_restore:
	*settings = before;
err_unlock:
	spin_unlock_irq(&worker->lock);
	return ret;
}

/**
 * mtxorb_set() - mtxorb_set_multiple() for one setting
 * @worker: the worker
 * @setting: the setting
 * @value: its value
 *
 * Context: Process context. The wait is killable.
 * Return: as for mtxorb_set_multiple().
 */
int mtxorb_set(struct mtxorb_worker *worker, enum mtxorb_setting setting, u8 value)
{
	const struct mtxorb_change change = { setting, value };

	return mtxorb_set_multiple(worker, &change, 1);
}

/**
 * mtxorb_set_brightness() - set the backlight's level and switch it on, or switch it off
 * @worker: the worker
 * @brightness: 0 to mtxorb_backlight_max()
 *
 * Context: Process context. The wait is killable.
 * Return: as for mtxorb_set_multiple().
 */
int mtxorb_set_brightness(struct mtxorb_worker *worker, u8 brightness)
{
	const struct mtxorb_change changes[] = {
		{ MTXORB_SET_LEVEL, brightness }, { MTXORB_SET_BACKLIGHT, true },
	};

	if (!brightness)
		return mtxorb_set(worker, MTXORB_SET_BACKLIGHT, false);

	return mtxorb_set_multiple(worker, changes, ARRAY_SIZE(changes));
}

/**
 * mtxorb_set_nowait() - change a setting, and have it sent when the link allows
 * @worker: the worker; if it is closing, nothing happens
 * @setting: a setting that no GPIO line can be in the way of
 * @value: its value
 *
 * Context: Any context.
 */
void mtxorb_set_nowait(struct mtxorb_worker *worker, enum mtxorb_setting setting, u8 value)
{
	unsigned long flags;

	spin_lock_irqsave(&worker->lock, flags);
	if (!mtxorb_is_closing(worker)) {
		mtxorb_state_write(&worker->state, setting, value, mtxorb_now(worker));
		mtxorb_worker_kick(worker, 0);
	}
	spin_unlock_irqrestore(&worker->lock, flags);
}

/**
 * mtxorb_flash_backlight() - light the backlight for a few seconds
 * @worker: the worker
 *
 * Context: Process context. Does not sleep.
 */
void mtxorb_flash_backlight(struct mtxorb_worker *worker)
{
	spin_lock_irq(&worker->lock);
	mtxorb_backlight_flash(&worker->state, mtxorb_now(worker));
	mtxorb_worker_kick(worker, 0);
	spin_unlock_irq(&worker->lock);
}

/**
 * mtxorb_wake_backlight() - restart the backlight's timeout, if it has one
 * @worker: the worker
 *
 * Context: Any context.
 */
void mtxorb_wake_backlight(struct mtxorb_worker *worker)
{
	unsigned long flags;

	spin_lock_irqsave(&worker->lock, flags);
	mtxorb_backlight_restart_timeout(&worker->state, mtxorb_now(worker));
	if (worker->state.settings.dirty)
		mtxorb_worker_kick(worker, 0);
	spin_unlock_irqrestore(&worker->lock, flags);
}

/**
 * mtxorb_request_output() - reserve an output for a GPIO line
 * @worker: the worker
 * @output: its number, from 0
 *
 * Context: Process context. Does not sleep.
 * Return: 0, -EBUSY if its pin serves the keypad, or -ENODEV.
 */
int mtxorb_request_output(struct mtxorb_worker *worker, unsigned int output)
{
	int ret;

	spin_lock_irq(&worker->lock);
	ret = mtxorb_is_closing(worker) ? -ENODEV : mtxorb_outputs_request(&worker->state, output);
	spin_unlock_irq(&worker->lock);
	return ret;
}

/**
 * mtxorb_free_output() - undo mtxorb_request_output()
 * @worker: the worker
 * @output: its number, from 0
 *
 * Context: Process context. Does not sleep.
 */
void mtxorb_free_output(struct mtxorb_worker *worker, unsigned int output)
{
	spin_lock_irq(&worker->lock);
	mtxorb_outputs_free(&worker->state, output);
	spin_unlock_irq(&worker->lock);
}
