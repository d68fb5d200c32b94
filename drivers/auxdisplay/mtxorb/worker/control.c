// SPDX-License-Identifier: GPL-2.0
/* Changes to the wanted state, and waiting until the display has them. */

#include <linux/capability.h>
#include <linux/device.h>
#include <linux/string.h>
#include <linux/timekeeping.h>
#include <linux/user_namespace.h>

#include "worker.h"

/* Has the screen painted once this burst of writes is over. */
void mtxorb_screen_changed(struct mtxorb_worker *worker)
{
	ktime_t now;

	spin_lock_irq(&worker->lock);
	now = mtxorb_now(worker);
	if (!ktime_before(now, worker->burst.end))
		worker->burst.start = now;
	worker->burst.end = ktime_add_us(now, MTXORB_BURST_PAUSE_US);

	if (!worker->burst.pending) {
		worker->burst.pending = true;
		worker->burst.first = worker->burst.start;
		mtxorb_worker_kick(worker, 0);
	}
	spin_unlock_irq(&worker->lock);
}

/* Ends the burst of writes, without waiting for the frame. */
void mtxorb_start_flush(struct mtxorb_worker *worker)
{
	spin_lock_irq(&worker->lock);
	if (worker->burst.pending) {
		worker->burst.flush = true;
		mtxorb_worker_kick(worker, 0);
	}
	spin_unlock_irq(&worker->lock);
}

/* Waits until all that was changed before the call has left the port. */
int mtxorb_flush(struct mtxorb_worker *worker)
{
	struct mtxorb_request flush = { };
	int ret;

	spin_lock_irq(&worker->lock);
	ret = mtxorb_worker_status(worker);
	if (!ret) {
		worker->burst.flush = true;
		mtxorb_request_add(worker, &flush, &worker->flushes);
	}
	spin_unlock_irq(&worker->lock);

	return ret ?: mtxorb_request_wait(worker, &flush);
}

/* Has everything sent again, once the present frame is out. Any context. */
void mtxorb_refresh(struct mtxorb_worker *worker)
{
	unsigned long flags;

	spin_lock_irqsave(&worker->lock, flags);
	worker->setup_pending = true;
	mtxorb_worker_kick(worker, 0);
	spin_unlock_irqrestore(&worker->lock, flags);
}

unsigned int mtxorb_refresh_interval(struct mtxorb_worker *worker)
{
	return READ_ONCE(worker->refresh.seconds);
}

/* 0 means never. */
void mtxorb_set_refresh_interval(struct mtxorb_worker *worker, unsigned int seconds)
{
	spin_lock_irq(&worker->lock);
	WRITE_ONCE(worker->refresh.seconds, seconds);
	worker->refresh.time = seconds ? ktime_add_ms(mtxorb_now(worker), seconds * MSEC_PER_SEC) :
					 KTIME_MAX;
	mtxorb_worker_kick(worker, worker->refresh.time);
	spin_unlock_irq(&worker->lock);
}

static int mtxorb_count_nvm_write(struct mtxorb_worker *worker, bool privileged)
{
	unsigned int seconds;

	seconds = mtxorb_nvm_ratelimit(&worker->state, privileged, ktime_get_boottime_seconds());
	if (seconds) {
		dev_info_ratelimited(worker->dev,
				     "the module's memory wears out, so it takes %u writes and then one an hour: try again in %u minutes\n",
				     MTXORB_NVM_BURST, DIV_ROUND_UP(seconds, 60));
		return -EAGAIN;
	}

	worker->link.counters.memory_writes++;
	return 0;
}

/* Runs a privileged user's request that writes the display's memory, within the rate limit. */
int mtxorb_request_store(struct mtxorb_worker *worker,
			 int (*run)(struct mtxorb_worker *worker, void *context), void *context,
			 size_t size)
{
	int ret;

	spin_lock_irq(&worker->lock);
	ret = mtxorb_worker_status(worker) ?: mtxorb_count_nvm_write(worker, true);
	spin_unlock_irq(&worker->lock);

	return ret ?: mtxorb_request_run(worker, run, context, size, MTXORB_REQUEST_NVM);
}

static bool mtxorb_wears_nvm(struct mtxorb_worker *worker, const struct mtxorb_change *change)
{
	unsigned int flags = mtxorb_state_flags(&worker->state, change->setting);

	if (flags & MTXORB_CMD_STORES_CHANGES && mtxorb_is_set(worker, change->setting))
		return change->value != mtxorb_get(worker, change->setting);
	return flags & MTXORB_CMD_STORED;
}

struct mtxorb_write {
	struct mtxorb_change changes[MTXORB_NR_SETTINGS];
	unsigned int count;
	bool privileged;
};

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

	return stored ? mtxorb_count_nvm_write(worker, write->privileged) : 0;
}

static int mtxorb_write_request(struct mtxorb_worker *worker, void *context)
{
	struct mtxorb_state *state = &worker->state, before;
	struct mtxorb_values written;
	int ret;

	/* A stuck port would deliver the commands after their writer got an error. */
	ret = mtxorb_link_drain(&worker->link);
	if (ret)
		return ret;

	spin_lock_irq(&worker->lock);
	state->sent = 0;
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

/*
 * For a setting that cannot be refused. Any context. A closing worker ignores it.
 * A level that is set @unattended, again and again, must be one that survives a lost byte.
 */
void __mtxorb_set_nowait(struct mtxorb_worker *worker, enum mtxorb_setting setting, u8 value,
			 bool unattended)
{
	unsigned long flags;

	spin_lock_irqsave(&worker->lock, flags);
	if (!mtxorb_is_closing(worker)) {
		mtxorb_state_write(&worker->state, setting, value, mtxorb_now(worker));
		if (unattended)
			__clear_bit(setting, &worker->state.exact);
		mtxorb_worker_kick(worker, 0);
	}
	spin_unlock_irqrestore(&worker->lock, flags);
}

/* The same for an indicator's LED */
void mtxorb_set_indicator(struct mtxorb_worker *worker, unsigned int led, bool lit)
{
	unsigned long flags;

	spin_lock_irqsave(&worker->lock, flags);
	if (!mtxorb_is_closing(worker)) {
		mtxorb_indicator_write(&worker->state, led, lit);
		mtxorb_worker_kick(worker, 0);
	}
	spin_unlock_irqrestore(&worker->lock, flags);
}

void mtxorb_set_fan_watchdog(struct mtxorb_worker *worker, unsigned int seconds)
{
	spin_lock_irq(&worker->lock);
	mtxorb_fans_watch(&worker->state, seconds, mtxorb_now(worker));
	mtxorb_worker_kick(worker, 0);
	spin_unlock_irq(&worker->lock);
}

/*
 * Runs at full speed each fan whose time is up, which for a closing worker is all
 * that are watched. Returns the next deadline. Needs the worker's lock.
 */
ktime_t mtxorb_watch_fans(struct mtxorb_worker *worker, ktime_t now)
{
	bool closing = mtxorb_is_closing(worker);
	ktime_t next = KTIME_MAX;
	unsigned int fan;

	for (fan = 0; fan < worker->model.pwms; fan++) {
		ktime_t deadline = mtxorb_fan_deadline(&worker->state, fan);

		if (deadline == KTIME_MAX || (!closing && ktime_before(now, deadline))) {
			next = min(next, deadline);
			continue;
		}

		mtxorb_settings_update(&worker->state, MTXORB_SET_PWM + fan, U8_MAX);
		dev_warn_ratelimited(worker->dev, "fan_watchdog sets pwm%u to 255, because %s\n",
				     fan + 1, closing ? "the driver is leaving the module" :
				     "nothing wrote it in time: check that fancontrol runs");
	}
	return next;
}

void mtxorb_flash_backlight(struct mtxorb_worker *worker)
{
	spin_lock_irq(&worker->lock);
	mtxorb_backlight_flash(&worker->state, mtxorb_now(worker));
	mtxorb_worker_kick(worker, 0);
	spin_unlock_irq(&worker->lock);
}

/* Restarts the timeout, if any. Returns true if it had left the display dark. Any context. */
bool mtxorb_wake_backlight(struct mtxorb_worker *worker)
{
	unsigned long flags;
	bool was_dark;

	spin_lock_irqsave(&worker->lock, flags);
	was_dark = mtxorb_backlight_restart_timeout(&worker->state, mtxorb_now(worker));
	if (worker->state.dirty)
		mtxorb_worker_kick(worker, 0);
	spin_unlock_irqrestore(&worker->lock, flags);
	return was_dark;
}

/* Reserves an output for a GPIO line, or frees it. -EBUSY means that its pin serves the keypad. */
int mtxorb_request_output(struct mtxorb_worker *worker, unsigned int output, bool request)
{
	int ret = -ENODEV;

	spin_lock_irq(&worker->lock);
	if (!mtxorb_is_closing(worker))
		ret = mtxorb_outputs_request(&worker->state, output, request);
	spin_unlock_irq(&worker->lock);
	return ret;
}
