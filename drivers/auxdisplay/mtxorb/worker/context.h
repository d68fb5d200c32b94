/* SPDX-License-Identifier: GPL-2.0 */
/* The worker's data, and what the files of worker/ call of each other. */
#ifndef MTXORB_CONTEXT_H
#define MTXORB_CONTEXT_H

#include <linux/completion.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "../link/link.h"
#include "../state/state.h"
#include "../paint/paint.h"
#include "../text/parser.h"

/* A burst of writes is over after this pause. Past the longer time, it is painted as it comes. */
#define MTXORB_BURST_PAUSE_US	3000
#define MTXORB_BURST_MAX_US	20000

/* So many NAKs or failed reads in a row mean that the display is not there. */
#define MTXORB_MAX_NAKS_IN_A_ROW	8
/* A clone takes this long to listen after power-up. An Arduino restarts when its port opens. */
#define MTXORB_CLONE_START_MS		2000

struct device;
struct mtxorb_worker;

enum mtxorb_run_state {
	MTXORB_RUNNING,
	MTXORB_SUSPENDED,	/* changes are recorded, but nothing is sent */
	MTXORB_CLOSING,		/* users get ENODEV; what is pending still goes out */
	MTXORB_GONE,		/* the port must not be used */
};

enum mtxorb_job {
	MTXORB_JOB_SETTINGS,
	MTXORB_JOB_REQUEST,
	MTXORB_JOB_POLL,
	MTXORB_JOB_TEXT,
	MTXORB_JOB_NONE,
};

/* The request may send commands that write the display's memory. A setup follows it. */
#define MTXORB_REQUEST_NVM		BIT(0)
/* No user waits for the request, so it does not cut a back-off short. */
#define MTXORB_REQUEST_BACKGROUND	BIT(1)

/* The largest context is that of a search of the 1-Wire bus. */
#define MTXORB_REQUEST_MAX_SIZE		sizeof(struct mtxorb_roms)

/*
 * A function that the worker runs once, to its end. It must not wait for another
 * request. Its caller may be killed meanwhile, so it works on a copy of @context,
 * which must not point into the caller's memory.
 */
struct mtxorb_request {
	int (*run)(struct mtxorb_worker *worker, void *context);	/* NULL in a flush */
	void *context;
	size_t size;
	unsigned int flags;
	struct list_head node;	/* in one of the worker's lists, until it is complete */
	int result;		/* what @run returned, or why its caller stopped waiting */
	struct completion done;
};

/* Whoever takes the keys. @key counts from 0 for A. Called under the rx lock. */
struct mtxorb_key_reader {
	void (*event)(struct mtxorb_key_reader *reader, unsigned int key, u16 keycode,
		      bool pressed);
	/* Optional, for the input device: gets each byte that is no reply, before it is decoded. */
	void (*raw_byte)(struct mtxorb_key_reader *reader, u8 byte);
};

/* What the first @count keys send, or 0 for nothing. A @count of 0 means the factory's codes. */
struct mtxorb_key_codes {
	u8 count;
	u8 press[MTXORB_KEYS];
	u8 release[MTXORB_KEYS];
};

/* Only keys.c touches this, under the rx lock. */
struct mtxorb_keys {
	struct mtxorb_key_codes codes;
	struct mtxorb_key_reader *input, *page;
	unsigned long down;
	unsigned long delivered;	/* of those, the ones whose press the reader got */
	unsigned long half_tapped;	/* their next code is the release, though it is the same */
	u16 down_as[MTXORB_KEYS];
	u32 pressed_at[MTXORB_KEYS];	/* in jiffies */
	struct delayed_work stuck_work;
	/* By the display's letter, so that the input core's own remapping serves */
	u16 keycodes[MTXORB_FIRST_KEY + MTXORB_KEYS];
};

/* Only the work touches this, and a resume before it starts the work. */
struct mtxorb_recovery {
	bool verify_pending;		/* the setup first checks the display's identity */
	bool setting_up;		/* a setup has begun, and may have been cut short */
	bool repaint;			/* the display may have printed a command's arguments */
	unsigned int nr_errors;		/* since the last complete frame */
	unsigned int backoff_ms;
	unsigned int new_baud;		/* the display may have changed to this rate */
};

struct mtxorb_worker {
	/* Constant from mtxorb_worker_start() on. Other layers may read the first two. */
	struct mtxorb_model model;
	struct mtxorb_identity identity;
	struct device *dev;		/* for the log */
	struct workqueue_struct *wq;
	u8 i2c_address;
	struct mtxorb_screen *screen;
	struct mutex *screen_lock;	/* guards @screen */

	/* Guards the fields down to the next comment. LED triggers take it in interrupts. */
	spinlock_t lock;
	enum mtxorb_run_state run_state;
	struct mtxorb_state state;
	struct list_head requests;
	struct list_head running;	/* the request that runs, while its caller waits */
	struct list_head flushes;
	struct list_head painted_flushes;	/* those that the present frame will complete */
	bool setup_pending;
	struct {
		bool pending;		/* the screen has changed */
		bool flush;		/* do not wait for the burst of writes to end */
		ktime_t first;		/* the start of the first burst that is not painted yet */
		ktime_t start;
		ktime_t end;		/* unless another write comes first */
	} burst;
	struct {
		unsigned int seconds;
		ktime_t time;
	} refresh;
	struct {
		unsigned int ms;
		u8 listeners;
		ktime_t time;
	} poll;
	ktime_t retry_time;		/* the end of the back-off */
	int error;			/* its cause */
	ktime_t wake_time;		/* when the work next looks for a job; 0 while busy */
	bool parked;			/* it has left its thread until then */
	struct delayed_work work;
	wait_queue_head_t waitq;	/* woken when the run state becomes MTXORB_GONE */

	struct mtxorb_keys keys;

	/* Only the work touches the rest. */
	struct mtxorb_link link;
	struct mtxorb_painter painter;
	struct mtxorb_recovery recovery;
	bool painting;
	enum mtxorb_job last_job;
	int serial_number;		/* or an errno, until @serial_retry_time */
	ktime_t serial_retry_time;
};

static inline ktime_t mtxorb_now(struct mtxorb_worker *worker)
{
	return mtxorb_link_now(&worker->link);
}

/* queue.c; all but the last two need the worker's lock */
void mtxorb_worker_kick(struct mtxorb_worker *worker, ktime_t when);
int mtxorb_worker_status(const struct mtxorb_worker *worker);
void mtxorb_request_add(struct mtxorb_worker *worker, struct mtxorb_request *request,
			struct list_head *list);
void mtxorb_request_complete(struct mtxorb_request *request, int result);
void mtxorb_request_complete_all(struct list_head *list, int result);
void mtxorb_worker_fail_waiters(struct mtxorb_worker *worker, int err);
int mtxorb_request_wait(struct mtxorb_worker *worker, struct mtxorb_request *request);
int mtxorb_request_run(struct mtxorb_worker *worker,
		       int (*run)(struct mtxorb_worker *worker, void *context), void *context,
		       size_t size, unsigned int flags);

/* control.c */
int mtxorb_request_store(struct mtxorb_worker *worker,
			 int (*run)(struct mtxorb_worker *worker, void *context), void *context,
			 size_t size);
ktime_t mtxorb_watch_fans(struct mtxorb_worker *worker, ktime_t now);

/* keys.c */
void mtxorb_keys_init(struct mtxorb_worker *worker);
void mtxorb_keys_stop(struct mtxorb_worker *worker);
void mtxorb_keys_reset(struct mtxorb_worker *worker);
bool mtxorb_keys_need_polls(struct mtxorb_worker *worker);
void mtxorb_keys_drop_unseen(struct mtxorb_worker *worker);

/* The rest run in the work. */

/* identity.c */
int mtxorb_query_identity(struct mtxorb_link *link, bool quickly, bool may_draw_bitmaps,
			  struct mtxorb_identity *identity);
int mtxorb_follow_baud(struct mtxorb_worker *worker);

/* poll.c */
void mtxorb_poll_job(struct mtxorb_worker *worker);
int mtxorb_keys_hold(struct mtxorb_worker *worker);

/* setup.c */
void mtxorb_tell_painter(struct mtxorb_worker *worker);
int mtxorb_send_settings(struct mtxorb_worker *worker);
int mtxorb_sync_settings(struct mtxorb_worker *worker);
bool mtxorb_error_may_pass(struct mtxorb_worker *worker);
int mtxorb_setup(struct mtxorb_worker *worker, bool restart);

#endif /* MTXORB_CONTEXT_H */
