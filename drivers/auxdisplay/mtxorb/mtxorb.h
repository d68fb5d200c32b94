/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One attached display, as the front ends and the core see it.
 * Documentation/architecture.rst has the layers, the locks and the lifetimes.
 */
#ifndef MTXORB_H
#define MTXORB_H

#include <linux/device.h>
#include <linux/mutex.h>

#include "text/text.h"
#include "worker/worker.h"

#define MTXORB_MAX_DEVICES	1024
#define MTXORB_MAX_FRONTENDS	10

/**
 * struct mtxorb - a display
 * @dev: the class device, whose last reference frees the whole structure
 * @number: N of /dev/mtxorbN
 * @groups: the attributes of @dev
 * @frontends: what each front end's add() returned, by its row in the table
 * @leds: the LED front end, which GPIO lines share the outputs with, or NULL
 * @screen_lock: guards the fields down to @worker, and each open file's parser
 * @screen: the screen buffer
 * @shows_boot_message: nobody has opened the display for writing yet
 * @startup_text: the start-up screen, as far as it has been written, or NULL
 * @startup_len: its length
 * @shutdown_message: what to show when the machine stops, or NULL
 * @shutdown_screen: where that is shown, once it does
 * @worker: the model, the settings and the wire; it has its own lock
 */
struct mtxorb {
	struct device dev;
	u32 number;
	const struct attribute_group *groups[MTXORB_MAX_FRONTENDS + 1];
	void *frontends[MTXORB_MAX_FRONTENDS];
	struct mtxorb_leds *leds;

	struct mutex screen_lock; /* see above */
	struct mtxorb_screen screen;
	bool shows_boot_message;
	u8 *startup_text;
	size_t startup_len;
	char *shutdown_message;
	struct mtxorb_screen *shutdown_screen;

	struct mtxorb_worker worker;
};

static inline struct mtxorb *to_mtxorb(struct device *dev)
{
	return container_of(dev, struct mtxorb, dev);
}

static inline struct mtxorb_worker *dev_to_worker(struct device *dev)
{
	return &to_mtxorb(dev)->worker;
}

/* display.c */
int mtxorb_reserve_number(struct mtxorb *lcd);
void mtxorb_publish(struct mtxorb *lcd);
void mtxorb_release_number(struct mtxorb *lcd);
struct mtxorb *mtxorb_get_by_number(unsigned int number);
void mtxorb_init_screen(struct mtxorb *lcd, const char *boot_message);
void mtxorb_end_boot_message(struct mtxorb *lcd);
int mtxorb_write(struct mtxorb *lcd, struct mtxorb_parser *parser, const u8 *buf, size_t len);
void mtxorb_close_writer(struct mtxorb *lcd, struct mtxorb_parser *parser);
void mtxorb_show_shutdown_message(struct mtxorb *lcd);

#endif /* MTXORB_H */
