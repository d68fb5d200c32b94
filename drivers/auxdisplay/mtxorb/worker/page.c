// SPDX-License-Identifier: GPL-2.0
/*
 * A key acts only on what its user can see. So the page that takes the keys gets a
 * press only while we know it to be on the glass, and lit:
 *
 *	            a frame begins               that frame is drawn
 *	   UNSEEN  ---------------->  PAINTING  --------------------->  SEEN
 *	      ^                          |                               |
 *	      '--------------------------+-------------------------------'
 *	      another page comes to the front, a key finds the display dark,
 *	      the link goes down, or a setup clears the screen
 *
 * We cannot know at the press that the display has restarted, or that the wire to it
 * is broken, or that noise begins with it. That shows a moment later, and a program
 * that is about to do something grave asks for it with mtxorb_keys_confirm().
 */

#include <linux/sched.h>

#include "worker.h"

/* A release that takes longer may never come, and the user may be looking at a wrong screen. */
#define SLOW_RELEASE	HZ

/* Sets the page that takes the keys, or NULL. The last one is not called after this. */
void mtxorb_keys_set_page(struct mtxorb_worker *worker, struct mtxorb_key_reader *page)
{
	struct mtxorb_keys *keys = &worker->keys;

	lockdep_assert_held(worker->screen_lock);

	if (page == keys->page)
		return;

	spin_lock(&worker->link.rx.lock);
	mtxorb_keys_take_back(worker);
	keys->page = page;
	keys->page_state = MTXORB_PAGE_UNSEEN;
	spin_unlock(&worker->link.rx.lock);

	mtxorb_keys_listen(worker, MTXORB_LISTENER_PAGE, page);
	if (page) {
		mtxorb_wake_backlight(worker);
		/* Even if the page was in front before, only the end of a frame makes it seen. */
		mtxorb_screen_changed(worker);
		return;
	}

	/* A display that was lit for the page's keys is no longer in use. */
	spin_lock_irq(&worker->lock);
	mtxorb_backlight_shorten_flash(&worker->state, mtxorb_now(worker));
	mtxorb_worker_kick(worker, worker->state.flash_end);
	spin_unlock_irq(&worker->lock);
}

/* The screen lock makes sure that the frame shows the page which is then in front. */
void mtxorb_page_frame_begins(struct mtxorb_worker *worker)
{
	struct mtxorb_keys *keys = &worker->keys;

	lockdep_assert_held(worker->screen_lock);

	spin_lock(&worker->link.rx.lock);
	if (keys->page && keys->page_state == MTXORB_PAGE_UNSEEN)
		keys->page_state = MTXORB_PAGE_PAINTING;
	spin_unlock(&worker->link.rx.lock);
}

static void mtxorb_resend_now(struct mtxorb_worker *worker)
{
	spin_lock_irq(&worker->lock);
	mtxorb_request_resend(worker, 0);
	spin_unlock_irq(&worker->lock);
}

/*
 * Returns 0 if the display answers now, and did so last time. A character display
 * takes frames without a word, so those that went out between may all be lost.
 */
static int mtxorb_check_wire(struct mtxorb_worker *worker, void *unused)
{
	bool was_broken = worker->wire_seems_broken;
	int ret;

	ret = mtxorb_link_ping(&worker->link);
	/* The link's own errors lead to a repaint anyway. */
	if (worker->link.error)
		return ret;

	worker->wire_seems_broken = ret;
	if (ret || !was_broken)
		return ret;

	mtxorb_resend_now(worker);
	return -ESTALE;
}

/* On I2C, presses that came too soon are still waiting in the display. */
static void mtxorb_fetch_early_keys(struct mtxorb_worker *worker)
{
	bool is_polled;

	spin_lock_irq(&worker->lock);
	is_polled = mtxorb_keys_need_polls(worker);
	spin_unlock_irq(&worker->lock);

	if (is_polled)
		mtxorb_poll_job(worker);
}

/*
 * If a page that takes the keys is waiting for this frame, or somebody is who has
 * called fsync(), this waits until the display has drawn it. Every press that the
 * page gets after that was made later. Returns the link's error.
 */
int mtxorb_page_frame_ends(struct mtxorb_worker *worker, bool is_flushed)
{
	struct mtxorb_keys *keys = &worker->keys;
	int ret;

	if (!READ_ONCE(keys->page) || mtxorb_is_closing(worker))
		return 0;
	if (!is_flushed && READ_ONCE(keys->page_state) != MTXORB_PAGE_PAINTING)
		return 0;

	/* The light may be among them. */
	ret = mtxorb_send_settings(worker);
	if (ret)
		return ret;

	/* Without an answer the page still gets its keys, but none of them is confirmed. */
	mtxorb_check_wire(worker, NULL);
	mtxorb_fetch_early_keys(worker);
	if (worker->link.error)
		return worker->link.error;

	spin_lock(&worker->link.rx.lock);
	if (keys->page_state == MTXORB_PAGE_PAINTING)
		keys->page_state = MTXORB_PAGE_SEEN;
	spin_unlock(&worker->link.rx.lock);
	return 0;
}

static bool mtxorb_key_is_trusted(struct mtxorb_worker *worker, struct mtxorb_key_reader *page,
				  unsigned int key)
{
	struct mtxorb_keys *keys = &worker->keys;
	bool is_trusted;

	spin_lock(&worker->link.rx.lock);
	is_trusted = keys->page == page && test_bit(key, &keys->trusted) &&
		     !test_bit(key, &keys->delivered);
	spin_unlock(&worker->link.rx.lock);
	return is_trusted;
}

static bool mtxorb_key_is_up(struct mtxorb_worker *worker, unsigned int key)
{
	return !test_bit(key, &worker->keys.delivered) || mtxorb_is_closing(worker);
}

/* keys.c makes up a release if none comes, so this ends within ten seconds. */
static int mtxorb_wait_for_release(struct mtxorb_worker *worker, unsigned int key)
{
	if (!wait_event_interruptible_timeout(worker->waitq, mtxorb_key_is_up(worker, key),
					      SLOW_RELEASE))
		mtxorb_resend_now(worker);

	return wait_event_interruptible(worker->waitq, mtxorb_key_is_up(worker, key));
}

/**
 * mtxorb_keys_confirm() - check that a key was pressed on a display that showed the page
 * @worker: the worker
 * @page: the page, which has got a press of the key
 * @key: the key, from 0 for A
 *
 * This waits until the page has the key's release, for which its reader must wake the
 * worker's wait queue. That release must be the display's own, since one that has
 * restarted sends none. The display must then answer a question, if it answers any,
 * and no noise may have come since the press.
 *
 * Return: 0, -ERESTARTSYS, an errno of a request, or -ESTALE if the press must not
 * count. All is then sent again. If an answer was missing, no press counts until
 * another question has been answered, which is asked 3 seconds later at the earliest.
 */
int mtxorb_keys_confirm(struct mtxorb_worker *worker, struct mtxorb_key_reader *page,
			unsigned int key)
{
	int ret;

	ret = mtxorb_wait_for_release(worker, key);
	if (ret)
		return ret;

	ret = mtxorb_request_run(worker, mtxorb_check_wire, NULL, 0, 0);
	if (ret == -ENODEV || ret == -EINTR || ret == -EAGAIN)
		return ret;
	if (!ret && mtxorb_key_is_trusted(worker, page, key))
		return 0;

	mtxorb_resend_now(worker);
	return -ESTALE;
}
