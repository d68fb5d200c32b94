// SPDX-License-Identifier: GPL-2.0
/*
 * Recovers from the faults that we know of, in one of two ways. resend.c is for
 * those that we do not.
 *
 * The "setup" brings a display in an unknown state to the wanted one. Attaching, a
 * link that was down, an overdue marker, a resume and a refresh all end up there:
 * pad out any half-sent command, send the settings again, and forget what the
 * display shows, so that the next frame clears it and is a whole one.
 *
 * A NAK on I2C is too common for that. It means that the display has refused this
 * byte, and may have lost the one before. The job that met it ends, and leaves the
 * errno in the link. The next one comes here, and mends just what may be spoiled:
 *
 *  1. The setting that was sent last is marked to be sent again.
 *  2. Padding ends the command that was cut short.
 *  3. The painter forgets the cells that this command or its padding may have touched.
 *     On a graphic display that is all of them, so it is cleared and painted whole.
 *
 * A new frame then begins, which paints those cells and what the last one had left.
 * A NAK during any of this starts it again. Only when there are too many does the
 * link count as down: see mtxorb_error_may_pass().
 */

#include <linux/device.h>

#include "worker.h"

/* A line with more NAKs than this is too bad to finish a frame. */
#define MAX_NAKS_PER_FRAME	500

/* The painter must know of every command that comes between its pieces. */
void mtxorb_tell_painter(struct mtxorb_worker *worker)
{
	while (worker->link.nr_commands) {
		mtxorb_paint_interrupt(&worker->painter);
		worker->link.nr_commands--;
	}
}

/*
 * After a resume the port may have another model, which would take our commands for
 * others. A display that is silent may still be starting, and is taken to be the same.
 */
static int mtxorb_verify_identity(struct mtxorb_worker *worker)
{
	static const struct mtxorb_inquiry inquiry = { .patience = MTXORB_ASK_QUICKLY };
	struct mtxorb_link *link = &worker->link;
	struct mtxorb_identity identity = { };
	const struct mtxorb_model *found;

	if (mtxorb_has(worker, MTXORB_CLONE))
		return mtxorb_port_sleep(link, mtxorb_link_deadline(link, MTXORB_CLONE_START_MS));
	if (!worker->identity.answered)
		return 0;

	/* Another display of the same model has another number. */
	worker->serial_retry_time = 0;

	mtxorb_window_forget(link);
	mtxorb_ask_identity(link, &inquiry, &identity);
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

/* Begins a setup: from here on, nothing is assumed of the display. */
static void mtxorb_forget_display(struct mtxorb_worker *worker)
{
	worker->link.counters.setups++;
	worker->recovery.setting_up = true;
	mtxorb_page_is_hidden(worker);
	mtxorb_paint_forget(&worker->painter);
	mtxorb_link_request_padding(&worker->link, MTXORB_BLANKS_FOR_ANY_CMD, false);

	spin_lock_irq(&worker->lock);
	mtxorb_state_replay(&worker->state, mtxorb_now(worker));
	/* A save was cut short. With Remember on, every setting would write the memory. */
	if (worker->link.remember)
		mtxorb_setting_send(&worker->state, MTXORB_SET_REMEMBER_OFF);
	spin_unlock_irq(&worker->lock);
}

/* Gets the display to where it listens, and is between two commands. */
static int mtxorb_regain_sync(struct mtxorb_worker *worker)
{
	struct mtxorb_recovery *recovery = &worker->recovery;
	struct mtxorb_link *link = &worker->link;
	int ret;

	/* The port stalled with a whole command in it, so no padding is due before this. */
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

	return mtxorb_link_resync(link);
}

static int mtxorb_recover(struct mtxorb_worker *worker)
{
	struct mtxorb_recovery *recovery = &worker->recovery;
	struct mtxorb_link *link = &worker->link;
	int ret;

	ret = mtxorb_regain_sync(worker);
	if (ret)
		return ret;

	if (recovery->setting_up) {
		ret = mtxorb_send_settings(worker);
		if (ret)
			return ret;
	}

	/*
	 * A small number that served as padding is at worst printed as a glyph. Any other
	 * argument may have been taken for an opcode or a control that changes the screen.
	 */
	mtxorb_tell_painter(worker);
	if (recovery->setting_up || link->last_pad_argument >= MTXORB_GLYPHS)
		recovery->repaint = true;
	else
		mtxorb_paint_rewind(&worker->painter, link->nr_pads);

	link->nr_pads = 0;
	link->last_pad_argument = 0;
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
		mtxorb_settings_doubt(&worker->state);
		spin_unlock_irq(&worker->lock);
	}

	if (restart || mtxorb_window_is_overdue(link))
		mtxorb_forget_display(worker);

	if (restart || link->error) {
		ret = mtxorb_recover(worker);
		if (ret)
			return ret;
	}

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

	/* An overdue marker gets one try at catching up. */
	if (mtxorb_window_is_overdue(link) && link->error == -ETIMEDOUT)
		return !worker->recovery.nr_errors;

	return link->is_i2c && link->nr_failures < MTXORB_MAX_NAKS_IN_A_ROW &&
	       worker->recovery.nr_errors < MAX_NAKS_PER_FRAME;
}
