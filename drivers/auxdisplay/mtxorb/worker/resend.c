// SPDX-License-Identifier: GPL-2.0
/*
 * Heals the faults that we cannot know of: a byte that the line has lost, or a display
 * that has restarted while its port stayed up. Neither gives any sign. So from time to
 * time, and when somebody comes to the keypad, one "pass" sends everything again. On a
 * display that is right, nothing of that can be seen, and nothing is stored.
 *
 * A pass takes turns with the other jobs, but runs only between frames. Its steps are:
 *
 * LEAD_IN: a lost byte may have left the display waiting for arguments. Padding would
 *	be printed, so commands that change nothing are sent for it to swallow. A pass
 *	that follows the last one with nothing between leaves this out: a loss in that
 *	one can leave the display waiting for one byte at most.
 *
 * SETTINGS: each that has a value, but for those that a unit may lack or may store.
 *
 * SCREEN: the cells, the glyphs and the painter's modes.
 *
 * KEY_MODE: the setting that makes the display report releases. It comes last, and not
 *	just after a press, so that a release proves something: when that key went down,
 *	the display had not restarted, or else it had been put right since. page.c
 *	relies on this.
 */

#include "worker.h"

/* With no job of a user's for so long, a pass goes out in bulk, to wake the CPU less often. */
#define QUIET_MS		500
/* In bulk a piece takes the line for less than half as long as a frame of 20x4 can. */
#define BULK_PIECE_BYTES	40
/* A job of a pass ends once it has sent so much. */
#define JOB_BYTES		7
/* Under endless frames a pass gets one job after each. Once it is so old, it gets more. */
#define SLOW_PASS_MS		2000
#define SLOW_PASS_JOBS		4

/*
 * Returns when to begin the pass after one that began at @start. Needs the worker's lock.
 *
 * That pass must end within the interval, and the kernel's timers can be late by up to
 * an eighth. On a graphic display a lost byte can also start an endless bitmap, which
 * only a pass brings to light, and which takes seconds to end.
 */
static ktime_t mtxorb_resend_next_time(struct mtxorb_worker *worker, ktime_t start)
{
	unsigned int ms = worker->resend.seconds * MSEC_PER_SEC;

	if (!ms)
		return KTIME_MAX;

	ms -= worker->link.cmds.window ? ms / 2 : ms / 8;

	/* A display so slow that a pass takes most of that time gets a rest all the same. */
	return max(ktime_add_ms(start, ms), ktime_add_ms(mtxorb_now(worker), ms / 2));
}

unsigned int mtxorb_resend_interval(struct mtxorb_worker *worker)
{
	return READ_ONCE(worker->resend.seconds);
}

/* With 0 @seconds, only a key starts a pass. */
void mtxorb_set_resend_interval(struct mtxorb_worker *worker, unsigned int seconds)
{
	spin_lock_irq(&worker->lock);
	WRITE_ONCE(worker->resend.seconds, seconds);
	worker->resend.start_time = mtxorb_resend_next_time(worker, mtxorb_now(worker));
	mtxorb_worker_kick(worker, worker->resend.start_time);
	spin_unlock_irq(&worker->lock);
}

/* Returns when the pass should go on, or the next one begin. */
ktime_t mtxorb_resend_due(struct mtxorb_worker *worker)
{
	if (worker->painting || worker->recovery.repaint || worker->run_state != MTXORB_RUNNING)
		return KTIME_MAX;

	switch (worker->resend_step) {
	case MTXORB_RESEND_IDLE:
		return worker->resend.start_time;
	case MTXORB_RESEND_KEY_MODE:
		return min(worker->resend.key_mode_time, worker->resend.start_time);
	default:
		return 0;
	}
}

/* Tells whether the next frame must wait, so that the pass ends in time. */
bool mtxorb_resend_holds_frames(struct mtxorb_worker *worker)
{
	if (worker->resend_step == MTXORB_RESEND_IDLE || mtxorb_resend_due(worker))
		return false;

	return ktime_ms_delta(mtxorb_now(worker), worker->last_resend_time) > SLOW_PASS_MS &&
	       worker->resend_jobs < SLOW_PASS_JOBS;
}

static void mtxorb_resend_go_to(struct mtxorb_worker *worker, enum mtxorb_resend_step step)
{
	WRITE_ONCE(worker->resend_step, step);
	worker->resend_index = 0;
}

static void mtxorb_resend_begin(struct mtxorb_worker *worker)
{
	bool was_idle = ktime_before(worker->last_use_time, worker->last_resend_time);

	spin_lock_irq(&worker->lock);
	worker->resend.start_time = KTIME_MAX;
	spin_unlock_irq(&worker->lock);

	worker->link.counters.resends++;
	worker->last_resend_time = mtxorb_now(worker);
	mtxorb_resend_go_to(worker, was_idle ? MTXORB_RESEND_SETTINGS : MTXORB_RESEND_LEAD_IN);
}

/* A display that has neither of these has no long command to wait for either. */
static int mtxorb_send_filler(struct mtxorb_worker *worker)
{
	if (mtxorb_has_cmd(worker, MTXORB_CMD_WRAP_ON))
		return mtxorb_link_command(&worker->link, MTXORB_CMD_WRAP_ON);
	return mtxorb_send_setting(worker, MTXORB_SET_BACKLIGHT);
}

/* A filler that fails counts too, since the padding that then follows does the same job. */
static void mtxorb_resend_lead_in(struct mtxorb_worker *worker)
{
	mtxorb_send_filler(worker);

	worker->resend_index += MTXORB_CMD_HEADER_LEN;
	if (worker->resend_index >= MTXORB_BLANKS_FOR_ANY_CMD)
		mtxorb_resend_go_to(worker, MTXORB_RESEND_SETTINGS);
}

/* If this fails, the setting is dirty, and goes out once the link is mended. */
static void mtxorb_resend_setting(struct mtxorb_worker *worker, enum mtxorb_setting setting)
{
	bool may_resend;

	spin_lock_irq(&worker->lock);
	may_resend = mtxorb_state_may_resend(&worker->state, setting);
	spin_unlock_irq(&worker->lock);

	if (may_resend)
		mtxorb_send_setting(worker, setting);
}

static void mtxorb_resend_settings(struct mtxorb_worker *worker)
{
	enum mtxorb_setting setting = worker->resend_index++;

	if (setting == MTXORB_NR_SETTINGS) {
		mtxorb_paint_start_resend(&worker->painter);
		mtxorb_resend_go_to(worker, MTXORB_RESEND_SCREEN);
	} else if (setting != MTXORB_SET_KEY_MODE) {
		mtxorb_resend_setting(worker, setting);
	}
}

static void mtxorb_resend_screen(struct mtxorb_worker *worker)
{
	size_t want = worker->link.in_bulk ? BULK_PIECE_BYTES : 1;
	u8 piece[MTXORB_MAX_PIECE];
	size_t len;

	mtxorb_tell_painter(worker);
	len = mtxorb_paint_resend_next(&worker->painter, piece, want);
	if (len)
		mtxorb_send_painted(worker, piece, len);
	else
		mtxorb_resend_go_to(worker, MTXORB_RESEND_KEY_MODE);
}

static void mtxorb_resend_end(struct mtxorb_worker *worker)
{
	mtxorb_resend_go_to(worker, MTXORB_RESEND_IDLE);

	spin_lock_irq(&worker->lock);
	mtxorb_request_resend(worker, mtxorb_resend_next_time(worker, worker->last_resend_time));
	spin_unlock_irq(&worker->lock);
}

/* This step is also due when a key has asked for another pass, which then takes it over. */
static void mtxorb_resend_key_mode(struct mtxorb_worker *worker)
{
	bool awaits_release;

	spin_lock_irq(&worker->lock);
	awaits_release = ktime_before(mtxorb_now(worker), worker->resend.key_mode_time);
	spin_unlock_irq(&worker->lock);

	if (!awaits_release)
		mtxorb_resend_setting(worker, MTXORB_SET_KEY_MODE);
	mtxorb_resend_end(worker);
}

static bool mtxorb_resend_may_be_bulk(struct mtxorb_worker *worker)
{
	/* A display that needs flow control must be able to stop us within a few bytes. */
	if (mtxorb_sends_single_steps(worker) || mtxorb_get(worker, MTXORB_SET_FLOW_CONTROL))
		return false;

	return ktime_ms_delta(mtxorb_now(worker), worker->last_use_time) >= QUIET_MS;
}

/* The last step may have to wait, so it always gets a job of its own. */
static bool mtxorb_resend_job_goes_on(struct mtxorb_worker *worker, unsigned long bytes_sent)
{
	if (worker->link.error || READ_ONCE(worker->link.aborted) ||
	    worker->resend_step == MTXORB_RESEND_KEY_MODE)
		return false;

	return bytes_sent < JOB_BYTES || !mtxorb_paint_can_yield(&worker->painter);
}

/* Sends the next few bytes of the pass. */
void mtxorb_resend_job(struct mtxorb_worker *worker)
{
	struct mtxorb_link *link = &worker->link;
	unsigned long start = link->counters.tx_bytes;

	link->in_bulk = mtxorb_resend_may_be_bulk(worker);
	worker->resend_jobs++;

	if (worker->resend_step == MTXORB_RESEND_KEY_MODE) {
		mtxorb_resend_key_mode(worker);
		return;
	}

	if (worker->resend_step == MTXORB_RESEND_IDLE)
		mtxorb_resend_begin(worker);

	do {
		if (worker->resend_step == MTXORB_RESEND_LEAD_IN)
			mtxorb_resend_lead_in(worker);
		else if (worker->resend_step == MTXORB_RESEND_SETTINGS)
			mtxorb_resend_settings(worker);
		else
			mtxorb_resend_screen(worker);
	} while (mtxorb_resend_job_goes_on(worker, link->counters.tx_bytes - start));
}
