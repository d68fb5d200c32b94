/* SPDX-License-Identifier: GPL-2.0 */
/* What the upper layers may ask of the worker, the only user of the wire. */
#ifndef MTXORB_WORKER_H
#define MTXORB_WORKER_H

#include <linux/completion.h>

#include "context.h"

/* The request may send commands that write the display's memory. A setup follows it. */
#define MTXORB_REQUEST_NVM		BIT(0)
/* No user waits for the request, so it does not cut a back-off short. */
#define MTXORB_REQUEST_BACKGROUND	BIT(1)

/**
 * struct mtxorb_request - a function that the worker runs once, to its end
 * @run: the function, which must not wait for another request; NULL in a flush
 * @context: its second argument
 * @flags: MTXORB_REQUEST_* flags
 * @node: in one of the worker's lists, until the worker takes it
 * @result: what @run returned, or why it was not called
 * @done: completed when @result is valid
 */
struct mtxorb_request {
	int (*run)(struct mtxorb_worker *worker, void *context);
	void *context;
	unsigned int flags;
	struct list_head node;
	int result;
	struct completion done;
};

/**
 * struct mtxorb_change - a new value for a setting
 * @setting: the setting
 * @value: its value
 */
struct mtxorb_change {
	enum mtxorb_setting setting;
	u8 value;
};

/* queue.c */
void mtxorb_worker_kick(struct mtxorb_worker *worker, ktime_t when);
int mtxorb_worker_status(const struct mtxorb_worker *worker);
void mtxorb_request_add(struct mtxorb_worker *worker, struct mtxorb_request *request,
			struct list_head *list);
int mtxorb_request_wait(struct mtxorb_worker *worker, struct mtxorb_request *request);
int mtxorb_request_run(struct mtxorb_worker *worker,
		       int (*run)(struct mtxorb_worker *worker, void *context), void *context,
		       unsigned int flags);
void mtxorb_request_complete(struct mtxorb_request *request, int result);
void mtxorb_request_complete_all(struct list_head *list, int result);
void mtxorb_worker_fail_waiters(struct mtxorb_worker *worker, int err);
void mtxorb_worker_abort(struct mtxorb_worker *worker);

/* worker.c */
void mtxorb_worker_init(struct mtxorb_worker *worker, struct device *dev,
			struct workqueue_struct *wq);

/* lifecycle.c */
void mtxorb_worker_start(struct mtxorb_worker *worker, struct mtxorb_screen *screen,
			 struct mutex *screen_lock /* guards @screen */);
void mtxorb_worker_set_screen(struct mtxorb_worker *worker, struct mtxorb_screen *screen);
void mtxorb_worker_pause(struct mtxorb_worker *worker);
void mtxorb_worker_suspend(struct mtxorb_worker *worker);
void mtxorb_worker_resume(struct mtxorb_worker *worker);
void mtxorb_worker_close(struct mtxorb_worker *worker);

/* control.c */
void mtxorb_screen_changed(struct mtxorb_worker *worker);
void mtxorb_start_flush(struct mtxorb_worker *worker);
int mtxorb_flush(struct mtxorb_worker *worker);
void mtxorb_refresh(struct mtxorb_worker *worker);
void mtxorb_set_refresh_interval(struct mtxorb_worker *worker, unsigned int seconds);
int mtxorb_count_nvm_write(struct mtxorb_worker *worker);
int mtxorb_set_multiple(struct mtxorb_worker *worker, const struct mtxorb_change *changes,
			unsigned int count);
int mtxorb_set(struct mtxorb_worker *worker, enum mtxorb_setting setting, u8 value);
void mtxorb_set_nowait(struct mtxorb_worker *worker, enum mtxorb_setting setting, u8 value);
int mtxorb_set_brightness(struct mtxorb_worker *worker, u8 brightness);
void mtxorb_flash_backlight(struct mtxorb_worker *worker);
void mtxorb_wake_backlight(struct mtxorb_worker *worker);
int mtxorb_request_output(struct mtxorb_worker *worker, unsigned int output);
void mtxorb_free_output(struct mtxorb_worker *worker, unsigned int output);

/* identify.c */
int mtxorb_identify(struct mtxorb_worker *worker, struct mtxorb_match *match);

/* query.c */
#define MTXORB_W1_ROM_BYTES	8
/* The counts of bits are single bytes. */
#define MTXORB_W1_MAX_BYTES	(U8_MAX / BITS_PER_BYTE)

/**
 * struct mtxorb_w1_transfer - one round trip to the 1-Wire bus
 * @reset: reset the bus first
 * @tx_bits: how many bits of @tx to send
 * @rx_bits: how many to read into @rx afterwards
 * @tx: at most MTXORB_W1_MAX_BYTES
 * @rx: likewise
 */
struct mtxorb_w1_transfer {
	bool reset;
	u8 tx_bits;
	u8 rx_bits;
	const u8 *tx;
	u8 *rx;
};

int mtxorb_read_fan(struct mtxorb_worker *worker, unsigned int fan);
int mtxorb_w1_transfer(struct mtxorb_worker *worker, const struct mtxorb_w1_transfer *transfer);
unsigned int mtxorb_w1_search(struct mtxorb_worker *worker, u8 roms[][MTXORB_W1_ROM_BYTES],
			      unsigned int max);
int mtxorb_poll_keys(struct mtxorb_worker *worker, bool report);

/* serial_number.c */
int mtxorb_read_serial_number(struct mtxorb_worker *worker);
int mtxorb_store_serial_number(struct mtxorb_worker *worker, u16 number);

/* store.c */
enum mtxorb_store_item {
	MTXORB_STORE_CONTRAST,
	MTXORB_STORE_BRIGHTNESS,
	MTXORB_STORE_GLYPHS,
	MTXORB_STORE_OUTPUTS,
	MTXORB_STORE_PWM_FREQUENCY,
	MTXORB_STORE_SETTINGS,
	MTXORB_NR_STORE_ITEMS
};

int mtxorb_store_check(struct mtxorb_worker *worker, enum mtxorb_store_item item);
int mtxorb_store_items(struct mtxorb_worker *worker, unsigned long items);
int mtxorb_store_screen(struct mtxorb_worker *worker, u8 *cells);
int mtxorb_store_baud(struct mtxorb_worker *worker, unsigned int baud);
int mtxorb_store_i2c_address(struct mtxorb_worker *worker, u8 address);

#endif /* MTXORB_WORKER_H */
