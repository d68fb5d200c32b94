/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The real link and worker, on a fake bus with a fake clock. Time passes only
 * while the worker sleeps or a test says so, which makes every run the same.
 */
#ifndef MTXORB_FAKE_H
#define MTXORB_FAKE_H

#include <kunit/test.h>
#include <linux/prandom.h>

#include "../mtxorb.h"

#define FAKE_QUEUE_BYTES	1024
#define FAKE_I2C_ADDRESS	0x28
#define FAKE_POLL_MS		50
#define FAKE_NEVER_MS		100000000
#define FAKE_EARLY		0x11
#define FAKE_LATER		0x60
#define FAKE_WIDTH		240
#define FAKE_HEIGHT		64

/* What a display forgets without power */
struct mtxorb_fake_settings {
	u8 contrast, brightness, debounce, pwm_frequency, minutes, free_bytes, left_bytes;
	bool lit, wrap, scroll, polled, releases, remember, flow_control, replies_on_i2c;
	u8 outputs[8], indicators[3];
};

/* The firmware. It shares no opcode or length with the driver. */
struct mtxorb_fake_display {
	u8 type, version, columns, rows;
	bool graphic;
	unsigned int baud;
	u8 address;
	u16 serial_number;
	struct mtxorb_fake_settings set;
	u8 cells[MTXORB_MAX_ROWS][MTXORB_MAX_COLUMNS];
	u8 pixels[FAKE_HEIGHT][FAKE_WIDTH / 8];	/* of a graphic display */
	unsigned int x, y;
	u8 keys[10];
	unsigned int nr_keys;

	bool in_command;
	u8 command[1 + 160];
	unsigned int command_len, pixel_bytes_due, pixels_taken;
	ktime_t deaf_until;

	/* What the tests look at */
	unsigned int uses[256];
	unsigned int memory_writes, output_changes;
	u8 stored[1 + 160];		/* the last command that wrote the memory */
};

/* How the display, the line and the port misbehave. A count is used up as it strikes. */
struct mtxorb_fake_faults {
	bool silent;			/* obeys, but sends nothing */
	bool dead;			/* takes nothing, and is absent from I2C */
	bool stalled;			/* the port keeps what it is given */
	bool jumper;			/* the baud rate cannot change */
	bool lacks_options;		/* prints the arguments of colour and keypad light */
	bool always_full;		/* says "almost full" after each byte */
	bool reads_fail;
	bool nak_loses_previous;
	unsigned int nak_at;		/* the n-th I2C write from now is refused */
	unsigned int nak_percent;
	unsigned int lose_at;		/* the n-th byte from now is lost without a sign */
	unsigned int restart_at;	/* it restarts before the n-th byte from now */
	unsigned int lost_replies;
	unsigned int lost_almost_empty;
	unsigned int reply_delay_ms;
	unsigned int byte_us;		/* the display's time for each byte */
	const char *before_reply;	/* noise ahead of each reply */
};

struct mtxorb_fake {
	struct kunit *test;
	struct workqueue_struct *wq;

	/* mtxorb_fake_connect() starts afresh from here on. */
	struct mtxorb lcd;
	struct mtxorb_worker *worker;
	struct mtxorb_parser parser;
	struct mtxorb_match match;
	struct mtxorb_key_reader input;
	char keys[64];			/* the input device's: A for a press, a for a release */

	struct mtxorb_fake_display display;
	struct mtxorb_fake_faults faults;
	struct rnd_state random;
	bool nak_next;
	ktime_t now;

	unsigned int baud;
	u8 port[FAKE_QUEUE_BYTES];
	unsigned int port_in, port_out, port_peak;
	ktime_t next_arrival;
	u8 replies[FAKE_QUEUE_BYTES];
	ktime_t reply_times[FAKE_QUEUE_BYTES];
	unsigned int reply_in, reply_out;
	ktime_t busy_until, empty_at;
	unsigned int overflows, garbled;

	/* A step is a call of the bus, or a sleep. @event is called during the step @event_at. */
	unsigned int steps, transfers, event_at;
	void (*event)(struct mtxorb_fake *fake);
	void *event_data;
	/* Called after each byte that the display has taken */
	void (*watcher)(struct mtxorb_fake *fake);
};

/* fake_display.c */
void mtxorb_fake_power_up(struct mtxorb_fake *fake);
void mtxorb_fake_take(struct mtxorb_fake *fake, u8 byte);
u8 mtxorb_fake_poll(struct mtxorb_fake *fake);
void mtxorb_fake_send_key(struct mtxorb_fake *fake, u8 code);
void mtxorb_fake_tap(struct mtxorb_fake *fake, char key);

/* fake_bus.c */
extern const struct mtxorb_bus_ops mtxorb_fake_serial_ops, mtxorb_fake_i2c_ops;
void mtxorb_fake_use_clock(struct mtxorb_fake *fake);
void mtxorb_fake_transmit(struct mtxorb_fake *fake, const u8 *bytes, size_t len, unsigned int ms);
void mtxorb_fake_run_until(struct mtxorb_fake *fake, ktime_t time, const bool *stop);

/* fake.c; a suite that uses these has a struct mtxorb_fake as its test->priv */
int mtxorb_fake_init(struct kunit *test);
void mtxorb_fake_exit(struct kunit *test);
struct mtxorb_fake *mtxorb_fake_connect(struct kunit *test, const char *model, u8 version,
					bool i2c);
int mtxorb_fake_try_attach(struct mtxorb_fake *fake, const char *name);
struct mtxorb_fake *mtxorb_fake_attach(struct kunit *test, const char *model, bool i2c);
void mtxorb_fake_wait(struct mtxorb_fake *fake, unsigned int ms);
void mtxorb_fake_write(struct mtxorb_fake *fake, const char *text);
void mtxorb_fake_fill(struct mtxorb_fake *fake, char first);
void mtxorb_fake_poll_keys(struct mtxorb_fake *fake);
int mtxorb_fake_flush(struct mtxorb_fake *fake);
bool mtxorb_fake_shows_screen(struct mtxorb_fake *fake);

#endif /* MTXORB_FAKE_H */
