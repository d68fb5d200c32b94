/* SPDX-License-Identifier: GPL-2.0 */
/* The worker's data, which all files of worker/ share. */
#ifndef MTXORB_CONTEXT_H
#define MTXORB_CONTEXT_H

#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "../link/link.h"
#include "../protocol/model.h"
#include "../state/state.h"
#include "../text/text.h"

/* A burst of writes is over after this pause. Past the longer time, it is painted as it comes. */
#define MTXORB_BURST_PAUSE_US	3000
#define MTXORB_BURST_MAX_US	20000

/* So many NAKs or failed reads in a row mean that the display is not there. */
#define MTXORB_MAX_NAKS_IN_A_ROW	8
/* A clone takes this long to listen after power-up. An Arduino restarts when its port opens. */
#define MTXORB_CLONE_START_MS		2000

struct device;

enum mtxorb_run_state {
	MTXORB_RUNNING,
	MTXORB_SUSPENDED,	/* changes are recorded, but nothing is sent */
	MTXORB_CLOSING,		/* users get ENODEV; what is pending still goes out */
	MTXORB_GONE,		/* the port must not be used */
};

enum mtxorb_job {
	MTXORB_JOB_SETTINGS,
	MTXORB_JOB_REQUEST,
	MTXORB_JOB_TEXT,
	MTXORB_JOB_NONE,
};

struct mtxorb_worker {
	/* Constant from mtxorb_worker_start() on */
	struct device *dev;		/* for the log */
	struct workqueue_struct *wq;
	struct mtxorb_model model;
	struct mtxorb_identity identity;
	u8 i2c_address;
	struct mtxorb_screen *screen;
	struct mutex *screen_lock;	/* guards @screen */

	/* Guards the fields down to the next comment. LED triggers take it in interrupts. */
	spinlock_t lock;
	enum mtxorb_run_state run_state;
	struct mtxorb_state state;
	struct list_head requests;
	struct list_head settings_flushes;
	struct list_head frame_flushes;
	struct list_head active_flushes;	/* those that the running job will complete */
	struct list_head painted_flushes;	/* those that the present frame will */
	bool frame_pending;
	bool flush_now;			/* do not wait for a burst of writes to end */
	bool setup_pending;
	ktime_t first_write;		/* of the first burst that the next frame will show */
	ktime_t burst_start;
	ktime_t burst_end;		/* unless another write comes first */
	unsigned int refresh_interval;
	ktime_t refresh_time;
	ktime_t retry_time;		/* the end of the back-off */
	int error;			/* its cause */
	ktime_t wake_time;		/* when the work next looks for a job; 0 while busy */
	struct delayed_work work;
	wait_queue_head_t gone;		/* woken when the run state becomes MTXORB_GONE */

	/* Only the work touches the rest, and a resume before it starts the work. */
	struct mtxorb_link link;
	struct mtxorb_painter painter;
	bool verify_pending;		/* the setup first checks the display's identity */
	bool painting;
	bool setting_up;
	bool repaint;			/* the display may have printed a command's arguments */
	enum mtxorb_job last_job;
	unsigned long last_setting;	/* its bit, if a setting was the last thing sent */
	unsigned int nr_errors;		/* since the last complete frame */
	unsigned int backoff_ms;
	unsigned int new_baud;		/* the display may have changed to this rate */
	ktime_t release_keys_time;	/* when to try again to let the display send keys */
	int serial_number;		/* or an errno, until @serial_retry_time */
	ktime_t serial_retry_time;
};

/* The display has the command, and may be sent it. */
static inline bool mtxorb_has_cmd(const struct mtxorb_worker *worker, enum mtxorb_cmd_id id)
{
	return mtxorb_cmdset_has(&worker->link.cmds, id);
}

static inline ktime_t mtxorb_now(struct mtxorb_worker *worker)
{
	return mtxorb_link_now(&worker->link);
}

/* These need no lock. */
static inline bool mtxorb_is_closing(const struct mtxorb_worker *worker)
{
	return READ_ONCE(worker->run_state) >= MTXORB_CLOSING;
}

static inline u8 mtxorb_get(const struct mtxorb_worker *worker, enum mtxorb_setting setting)
{
	return mtxorb_settings_get(&worker->state.settings, setting);
}

static inline bool mtxorb_is_set(const struct mtxorb_worker *worker, enum mtxorb_setting setting)
{
	return mtxorb_settings_is_set(&worker->state.settings, setting);
}

/* For worker/ only. These run in the work, and call nothing in worker.c. */

/* ask.c */
int mtxorb_ask_identity(struct mtxorb_link *link, bool quickly, struct mtxorb_identity *identity);
int mtxorb_follow_baud(struct mtxorb_worker *worker);

/* ask_i2c.c */
int mtxorb_ask_identity_i2c(struct mtxorb_link *link, struct mtxorb_identity *identity);

/* keys.c */
int mtxorb_keys_collect(struct mtxorb_worker *worker, bool report);
int mtxorb_keys_hold(struct mtxorb_worker *worker);
int mtxorb_keys_release(struct mtxorb_worker *worker);

/* setup.c */
int mtxorb_send_settings(struct mtxorb_worker *worker);
int mtxorb_setup(struct mtxorb_worker *worker, bool restart);

#endif /* MTXORB_CONTEXT_H */
