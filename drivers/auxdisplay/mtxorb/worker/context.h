/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The worker's data, and what the files of worker/ call of each other. Each file calls
 * only those whose functions are declared before its own. worker.c is the main loop.
 */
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

/* The seconds within which everything is sent again, unless a user says otherwise */
#define MTXORB_DEFAULT_RESEND_SECONDS	30

struct device;
struct mtxorb_worker;

enum mtxorb_run_state {
	MTXORB_RUNNING,
	MTXORB_SUSPENDED,	/* changes are recorded, but nothing is sent */
	MTXORB_CLOSING,		/* users get ENODEV; what is pending still goes out */
	MTXORB_GONE,		/* the port must not be used */
};

/* The kinds of job take turns, in this order. */
enum mtxorb_job {
	MTXORB_JOB_SETTINGS,
	MTXORB_JOB_REQUEST,
	MTXORB_JOB_POLL,
	MTXORB_JOB_FRAME,
	MTXORB_JOB_RESEND,
	MTXORB_NR_JOBS,
	MTXORB_JOB_NONE,
};

/* The steps of sending everything again, in their order. resend.c explains them. */
enum mtxorb_resend_step {
	MTXORB_RESEND_IDLE,
	MTXORB_RESEND_LEAD_IN,
	MTXORB_RESEND_SETTINGS,
	MTXORB_RESEND_SCREEN,
	MTXORB_RESEND_KEY_MODE,
};

/* Whether the page that takes the keys is on the glass. page.c explains this. */
enum mtxorb_page_state {
	MTXORB_PAGE_UNSEEN,
	MTXORB_PAGE_PAINTING,
	MTXORB_PAGE_SEEN,
};

/* Those for whom a keypad on I2C is polled */
#define MTXORB_LISTENER_INPUT		BIT(0)
#define MTXORB_LISTENER_PAGE		BIT(1)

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

/* The rx lock guards this. Each mask has a bit for each key. */
struct mtxorb_keys {
	struct mtxorb_key_codes codes;
	struct mtxorb_key_reader *input;
	struct mtxorb_key_reader *page;
	enum mtxorb_page_state page_state;
	unsigned long down;
	unsigned long delivered;	/* of those, the ones whose press the reader got */
	unsigned long half_tapped;	/* their next code is the release, though it is the same */
	unsigned long trusted;		/* the page got their last press, and nothing belies it */
	ktime_t noise_end;		/* until then, what looks like a press is taken for noise */
	ktime_t pause_start;		/* a press after this time is the first after a pause */
	u16 down_as[MTXORB_KEYS];	/* the key code that each press was delivered with */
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
	ktime_t late_setup_time;	/* when one more becomes pending, after a resume */
	struct {
		bool pending;		/* the screen has changed */
		bool flush;		/* do not wait for the burst of writes to end */
		ktime_t first;		/* the start of the first burst that is not painted yet */
		ktime_t start;
		ktime_t end;		/* unless another write comes first */
	} burst;
	struct {
		unsigned int seconds;	/* the interval, or 0 for none */
		ktime_t start_time;	/* of the next pass */
		ktime_t key_mode_time;	/* its last step waits until then */
	} resend;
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
	unsigned long stranded_fans;	/* the watchdog lost the port before it could reach them */

	/* Only the work changes the rest. */
	struct mtxorb_link link;
	struct mtxorb_painter painter;
	struct mtxorb_recovery recovery;
	bool painting;
	enum mtxorb_job last_job;
	ktime_t last_use_time;		/* when a job ran that a user had asked for */
	ktime_t last_resend_time;	/* when the last pass began */
	enum mtxorb_resend_step resend_step;
	unsigned int resend_index;	/* how far that step has got */
	unsigned int resend_jobs;	/* since the last frame began */
	bool wire_seems_broken;		/* the last question for a page got no answer */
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

/* change.c; these need the worker's lock */
void mtxorb_request_frame(struct mtxorb_worker *worker);
void mtxorb_request_resend(struct mtxorb_worker *worker, ktime_t when);

/* wear.c */
int mtxorb_count_nvm_write(struct mtxorb_worker *worker, bool privileged);
int mtxorb_request_store(struct mtxorb_worker *worker,
			 int (*run)(struct mtxorb_worker *worker, void *context), void *context,
			 size_t size);

/* fans.c */
ktime_t mtxorb_watch_fans(struct mtxorb_worker *worker, ktime_t now);
bool mtxorb_rescue_fans(struct mtxorb_worker *worker, const char *reason);

/* key_codes.c; these need the rx lock */
int mtxorb_key_decode(struct mtxorb_worker *worker, u8 byte, bool *pressed);
bool mtxorb_key_has_release(const struct mtxorb_key_codes *codes, unsigned int key);
bool mtxorb_key_release_is_due(const struct mtxorb_keys *keys, u8 byte);

/* keys.c */
void mtxorb_keys_init(struct mtxorb_worker *worker);
void mtxorb_keys_stop(struct mtxorb_worker *worker);
void mtxorb_keys_reset(struct mtxorb_worker *worker);
void mtxorb_keys_take_back(struct mtxorb_worker *worker);
void mtxorb_page_is_hidden(struct mtxorb_worker *worker);

/* identify.c; this and most of the rest run in the work */
enum mtxorb_patience {
	MTXORB_ASK_QUICKLY,	/* silence is to be expected, or another try will follow */
	MTXORB_ASK_THOROUGHLY,	/* silence may be that of a half-sent start-up screen */
};

/**
 * struct mtxorb_inquiry - how to ask a display who it is
 * @patience: with silence
 * @may_draw_bitmaps: silence may also be that of a half-sent bitmap
 * @outwait_noise: go on for many seconds, if bytes come that make no sense
 */
struct mtxorb_inquiry {
	enum mtxorb_patience patience;
	bool may_draw_bitmaps;
	bool outwait_noise;
};

int mtxorb_ask_identity(struct mtxorb_link *link, const struct mtxorb_inquiry *inquiry,
			struct mtxorb_identity *identity);
bool mtxorb_answers_with_type(struct mtxorb_link *link, u8 type);

/* baud.c */
int mtxorb_follow_baud(struct mtxorb_worker *worker);

/* settings.c */
int mtxorb_send_setting(struct mtxorb_worker *worker, enum mtxorb_setting setting);
int mtxorb_send_settings(struct mtxorb_worker *worker);

/* setup.c */
void mtxorb_tell_painter(struct mtxorb_worker *worker);
bool mtxorb_error_may_pass(struct mtxorb_worker *worker);
int mtxorb_setup(struct mtxorb_worker *worker, bool restart);

/* write.c */
int mtxorb_sync_settings(struct mtxorb_worker *worker);

/* poll.c; the first two need the worker's lock */
bool mtxorb_keys_need_polls(struct mtxorb_worker *worker);
void mtxorb_keys_drop_unseen(struct mtxorb_worker *worker);
void mtxorb_keys_listen(struct mtxorb_worker *worker, u8 listener, bool listen);
void mtxorb_poll_job(struct mtxorb_worker *worker);
int mtxorb_keys_hold(struct mtxorb_worker *worker);

/* page.c */
void mtxorb_page_frame_begins(struct mtxorb_worker *worker);
int mtxorb_page_frame_ends(struct mtxorb_worker *worker, bool is_flushed);

/* frame.c; the first needs the worker's lock */
ktime_t mtxorb_frame_due(struct mtxorb_worker *worker);
bool mtxorb_sends_single_steps(const struct mtxorb_worker *worker);
int mtxorb_send_painted(struct mtxorb_worker *worker, const u8 *piece, size_t len);
void mtxorb_frame_job(struct mtxorb_worker *worker);

/* resend.c; the first two need the worker's lock */
ktime_t mtxorb_resend_due(struct mtxorb_worker *worker);
bool mtxorb_resend_holds_frames(struct mtxorb_worker *worker);
void mtxorb_resend_job(struct mtxorb_worker *worker);

#endif /* MTXORB_CONTEXT_H */
