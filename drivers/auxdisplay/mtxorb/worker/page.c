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

/* The glass may show anything until the next frame, which the caller sees to. */
void mtxorb_page_is_hidden(struct mtxorb_worker *worker)
{
	spin_lock(&worker->link.rx.lock);
	worker->keys.page_state = MTXORB_PAGE_UNSEEN;
	worker->keys.trusted = 0;
	spin_unlock(&worker->link.rx.lock);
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

/* If the page is waiting for this frame, this waits until the display has drawn it. */
int mtxorb_page_frame_ends(struct mtxorb_worker *worker)
{
	struct mtxorb_keys *keys = &worker->keys;
	int ret;

	if (READ_ONCE(keys->page_state) != MTXORB_PAGE_PAINTING)
		return 0;

	/* The light may be among them. */
	ret = mtxorb_send_settings(worker);
	if (ret)
		return ret;

	ret = mtxorb_window_drain(&worker->link);
	if (ret)
		return ret;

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

static void mtxorb_resend_now(struct mtxorb_worker *worker)
{
	spin_lock_irq(&worker->lock);
	mtxorb_request_resend(worker, 0);
	spin_unlock_irq(&worker->lock);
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

static int mtxorb_ping_request(struct mtxorb_worker *worker, void *context)
{
	return mtxorb_link_ping(&worker->link);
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
 * count. All is then sent again, so that the next press can.
 */
int mtxorb_keys_confirm(struct mtxorb_worker *worker, struct mtxorb_key_reader *page,
			unsigned int key)
{
	int ret;

	ret = mtxorb_wait_for_release(worker, key);
	if (ret)
		return ret;

	ret = mtxorb_request_run(worker, mtxorb_ping_request, NULL, 0, 0);
	if (ret == -ENODEV || ret == -EINTR || ret == -EAGAIN)
		return ret;
	if (!ret && mtxorb_key_is_trusted(worker, page, key))
		return 0;

	mtxorb_resend_now(worker);
	return -ESTALE;
}
