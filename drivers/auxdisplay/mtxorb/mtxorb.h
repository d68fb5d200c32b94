/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One attached display, as the front ends and the core see it.
 * Documentation/architecture.rst has the layers, the locks and the lifetimes.
 */
#ifndef MTXORB_H
#define MTXORB_H

#include <linux/device.h>
#include <linux/kfifo.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/sched.h>

#include "paint/paint.h"
#include "text/parser.h"
#include "worker/worker.h"

#define MTXORB_MAX_DEVICES	1024
/* As in "E 767 1", with its newline */
#define MTXORB_KEY_LINE_MAX	8
#define MTXORB_UNIT_SIZE	80

/* What only a graphic module needs */
struct mtxorb_graphics {
	struct mtxorb_picture picture;	/* of the screen buffer */
	struct mtxorb_stored_font font;
	struct mtxorb_graphic_state painter;
};

struct mtxorb {
	struct device dev;		/* its last reference frees the whole structure */
	u32 number;			/* N of /dev/mtxorbN */
	struct device *fw_dev;		/* the one whose firmware properties apply, or NULL */
	char unit[MTXORB_UNIT_SIZE];	/* tells this module from others, over a new attach */
	const struct attribute_group *groups[3];
	struct mtxorb_leds *leds;	/* which GPIO lines share the outputs with, or NULL */
	struct mtxorb_graphics *graphics;	/* NULL for a character module */

	/* Guards the fields down to the worker, and each writer's parser. */
	struct mutex screen_lock;
	struct mtxorb_screen screen;
	bool shows_boot_message;	/* nobody has opened the display for writing yet */
	u32 shared_writes;		/* those that drew on @screen; poll() takes no lock */
	ktime_t shared_written;		/* the time of the last, or 0 */
	u8 *startup_text;		/* the start-up screen, as far as it has been written */
	size_t startup_len;
	char *shutdown_message;
	struct mtxorb_screen *shutdown_screen;	/* where that is shown, once it is */

	struct mtxorb_worker worker;	/* the model, the settings and the wire */
};

/* An open file of a display */
struct mtxorb_writer {
	struct mtxorb *lcd;
	struct mtxorb_parser parser;
	struct pid *pid;		/* of its opener */
	char command[TASK_COMM_LEN];

	/* Its page's keys go in under the rx lock, and come out under the screen lock. */
	struct mtxorb_key_reader key_reader;
	unsigned long keys_down;
	DECLARE_KFIFO(key_lines, char, 512);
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
struct mtxorb_screen *mtxorb_alloc_screen(struct mtxorb *lcd, struct mtxorb_picture **picture);
int mtxorb_start_screen(struct mtxorb *lcd, const char *name, const char *boot_message);
void mtxorb_end_boot_message(struct mtxorb *lcd);
void mtxorb_show_shutdown_message(struct mtxorb *lcd);

/* stranded.c */
void mtxorb_rescue_stranded_fans(struct mtxorb *lcd, u8 i2c_address);
void mtxorb_forget_stranded_fans(struct mtxorb *lcd);
void mtxorb_remember_stranded_fans(struct mtxorb *lcd);

/* writer.c */
void mtxorb_writer_init(struct mtxorb_writer *writer, struct mtxorb *lcd, bool can_read);
int mtxorb_write(struct mtxorb_writer *writer, const u8 *buf, size_t len);
int mtxorb_write_bitmap(struct mtxorb_writer *writer, const struct mtxorb_area *area,
			const u8 *pixels);
void mtxorb_note_shared_write(struct mtxorb *lcd);
int mtxorb_shared_age(struct mtxorb *lcd, u32 *writes);
void mtxorb_writer_close(struct mtxorb_writer *writer);
size_t mtxorb_read_key_line(struct mtxorb_writer *writer, char *buf, size_t size);
int mtxorb_list_pages(struct mtxorb *lcd, char *buf);

#endif /* MTXORB_H */
