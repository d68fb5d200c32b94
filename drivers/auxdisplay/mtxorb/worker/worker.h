/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the upper layers may ask of the worker, the only user of the wire.
 *
 * Unless it says otherwise, a call needs process context. One that waits for the
 * display can fail with the link's errno, -EAGAIN while suspended, or -ENODEV. It
 * can be killed, and then gives -EINTR, though the worker finishes what it has begun.
 */
#ifndef MTXORB_WORKER_H
#define MTXORB_WORKER_H

#include "context.h"

/* These need no lock. */
static inline bool mtxorb_has_cmd(const struct mtxorb_worker *worker, enum mtxorb_cmd_id id)
{
	return mtxorb_cmdset_has(&worker->link.cmds, id);
}

static inline bool mtxorb_has(const struct mtxorb_worker *worker, enum mtxorb_feature feature)
{
	return mtxorb_model_has(&worker->model, feature);
}

static inline bool mtxorb_is_closing(const struct mtxorb_worker *worker)
{
	return READ_ONCE(worker->run_state) >= MTXORB_CLOSING;
}

static inline u8 mtxorb_get(const struct mtxorb_worker *worker, enum mtxorb_setting setting)
{
	return mtxorb_state_get(&worker->state, setting);
}

static inline bool mtxorb_is_set(const struct mtxorb_worker *worker, enum mtxorb_setting setting)
{
	return mtxorb_state_is_set(&worker->state, setting);
}

/* To read: the wanted state, and the link's name, bus, commands and counters */
static inline const struct mtxorb_state *mtxorb_wanted(const struct mtxorb_worker *worker)
{
	return &worker->state;
}

static inline const struct mtxorb_link *mtxorb_port(const struct mtxorb_worker *worker)
{
	return &worker->link;
}

/* worker.c */
void mtxorb_worker_init(struct mtxorb_worker *worker, struct device *dev,
			struct workqueue_struct *wq, const char *port_name,
			const struct mtxorb_bus_ops *ops, void *port);

/* font.c */
int mtxorb_prove_font(struct mtxorb_worker *worker, struct mtxorb_stored_font *font);

/* match.c */
int mtxorb_identify(struct mtxorb_worker *worker, struct mtxorb_match *match, u8 i2c_address);

/* queue.c */
void mtxorb_worker_abort(struct mtxorb_worker *worker);

/* lifecycle.c */
void mtxorb_worker_receive(struct mtxorb_worker *worker, const u8 *buf, const u8 *damaged,
			   size_t len);
void mtxorb_worker_start(struct mtxorb_worker *worker, const char *name,
			 struct mtxorb_screen *screen, struct mutex *screen_lock /* for @screen */,
			 struct mtxorb_graphic_state *graphic);
void mtxorb_worker_set_screen(struct mtxorb_worker *worker, struct mtxorb_screen *screen);
void mtxorb_worker_pause(struct mtxorb_worker *worker);
void mtxorb_worker_suspend(struct mtxorb_worker *worker);
void mtxorb_worker_resume(struct mtxorb_worker *worker);
void mtxorb_worker_close(struct mtxorb_worker *worker);
wait_queue_head_t *mtxorb_worker_waitq(struct mtxorb_worker *worker);

/* change.c */
void mtxorb_screen_changed(struct mtxorb_worker *worker);
void mtxorb_start_flush(struct mtxorb_worker *worker);
int mtxorb_flush(struct mtxorb_worker *worker);
void mtxorb_refresh(struct mtxorb_worker *worker);
void mtxorb_set_nowait(struct mtxorb_worker *worker, enum mtxorb_setting setting, u8 value);
void mtxorb_set_indicator(struct mtxorb_worker *worker, unsigned int led, bool lit);
void mtxorb_flash_backlight(struct mtxorb_worker *worker);
void mtxorb_wake_backlight(struct mtxorb_worker *worker);
int mtxorb_request_output(struct mtxorb_worker *worker, unsigned int output, bool request);

/* resend.c */
unsigned int mtxorb_resend_interval(struct mtxorb_worker *worker);
void mtxorb_set_resend_interval(struct mtxorb_worker *worker, unsigned int seconds);

/* write.c */
struct mtxorb_change {
	enum mtxorb_setting setting;
	u8 value;
};

int mtxorb_set_multiple(struct mtxorb_worker *worker, const struct mtxorb_change *changes,
			unsigned int count);
int mtxorb_set_brightness(struct mtxorb_worker *worker, u8 brightness);

static inline int mtxorb_set(struct mtxorb_worker *worker, enum mtxorb_setting setting, u8 value)
{
	const struct mtxorb_change change = { setting, value };

	return mtxorb_set_multiple(worker, &change, 1);
}

/* fans.c */
void mtxorb_set_fan_watchdog(struct mtxorb_worker *worker, unsigned int seconds);
unsigned long mtxorb_stranded_fans(const struct mtxorb_worker *worker);

/* keys.c */
bool mtxorb_keys_set_input(struct mtxorb_worker *worker, struct mtxorb_key_reader *input);
void mtxorb_keys_get_codes(struct mtxorb_worker *worker, struct mtxorb_key_codes *codes);
int mtxorb_keys_set_codes(struct mtxorb_worker *worker, const struct mtxorb_key_codes *codes);
u16 *mtxorb_keys_keycodes(struct mtxorb_worker *worker);

/* poll.c */
void mtxorb_keys_open_input(struct mtxorb_worker *worker, bool open);
unsigned int mtxorb_keys_poll_interval(struct mtxorb_worker *worker);
void mtxorb_keys_set_poll_interval(struct mtxorb_worker *worker, unsigned int ms);

/* page.c */
void mtxorb_keys_set_page(struct mtxorb_worker *worker, struct mtxorb_key_reader *page);
int mtxorb_keys_confirm(struct mtxorb_worker *worker, struct mtxorb_key_reader *page,
			unsigned int key);

/* sensors.c */
#define MTXORB_W1_ROM_BYTES	8
#define MTXORB_W1_MAX_DEVICES	64
/* The counts of bits are single bytes. */
#define MTXORB_W1_MAX_BYTES	(U8_MAX / BITS_PER_BYTE)

/* One round trip to the 1-Wire bus: an optional reset, a write, and then a read */
struct mtxorb_w1_transfer {
	bool reset;
	u8 tx_bits;
	u8 rx_bits;
	const u8 *tx;
	u8 *rx;
};

struct mtxorb_roms {
	unsigned int count;
	u64 rom[MTXORB_W1_MAX_DEVICES];
};

int mtxorb_read_fan(struct mtxorb_worker *worker, unsigned int fan);
int mtxorb_w1_transfer(struct mtxorb_worker *worker, const struct mtxorb_w1_transfer *transfer);
void mtxorb_w1_search(struct mtxorb_worker *worker, struct mtxorb_roms *found);

/* serial_number.c */
int mtxorb_read_serial_number(struct mtxorb_worker *worker);
int mtxorb_store_serial_number(struct mtxorb_worker *worker, u16 number);

/* store.c; storing also gives -EAGAIN if the memory was written too often */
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
int mtxorb_store_i2c_address(struct mtxorb_worker *worker, u8 address);

/* baud.c */
int mtxorb_store_baud(struct mtxorb_worker *worker, unsigned int baud);

#endif /* MTXORB_WORKER_H */
