/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The ioctls for Matrix Orbital modules. Those of the line discipline, and
 * setting the discipline, need CAP_SYS_ADMIN.
 */
#ifndef _UAPI_LINUX_MTXORB_H
#define _UAPI_LINUX_MTXORB_H

#include <linux/ioctl.h>
#include <linux/types.h>

/* N_DEVELOPMENT; the parameter mtxorb_tty.ldisc picks another number. */
#define MTXORB_LDISC_DEFAULT		29

#define MTXORB_NAME_SIZE		32

/* Fail with ETIMEDOUT on silence even though a model is named. */
#define MTXORB_ATTACH_MUST_ANSWER	(1U << 0)

/* Why the driver cannot serve a graphic module */
#define MTXORB_GRAPHIC_UNKNOWN		0
#define MTXORB_GRAPHIC_EARLY		1	/* firmware before 5.0 */
#define MTXORB_GRAPHIC_240X128		2	/* a GLK240128 or GLT240128 */
#define MTXORB_GRAPHIC_TOO_WIDE		3	/* over 255 pixels */
#define MTXORB_GRAPHIC_GOK		4	/* a model of the series GOK */

/**
 * struct mtxorb_attach - the argument of MTXORB_IOC_ATTACH
 * @model: in: a model's name, or empty to go by the module's answer
 * @flags: in: MTXORB_ATTACH_* bits
 * @columns: in: the width of a "generic" module, else 0 or the model's own
 * @rows: in: its height, likewise
 * @answered: out: 1 if the module answered, so that the fields below hold
 * @type: out: its type byte
 * @version: out: its firmware version, major and minor in a nibble each
 * @pacing_byte: out: the answer that the driver waits for between a graphic
 *	module's bitmaps, which a USB chip should pass on at once; 0 if there is none
 * @graphic_kind: out: one of MTXORB_GRAPHIC_*, if @found is "graphic"
 * @reserved: must be zero
 * @found: out: the model that has this type byte, or empty; with
 *	EPROTONOSUPPORT, "graphic" if it is known to be a graphic module
 *
 * The fields marked "out" are filled in on failure too.
 */
struct mtxorb_attach {
	char model[MTXORB_NAME_SIZE];
	__u32 flags;
	__u8 columns;
	__u8 rows;
	__u8 answered;
	__u8 type;
	__u8 version;
	__u8 pacing_byte;
	__u8 graphic_kind;
	__u8 reserved[5];
	char found[MTXORB_NAME_SIZE];
};

/*
 * Identifies the module and creates /dev/mtxorbN. Blocks for a few seconds at
 * most, and returns N or fails with:
 *
 * EPERM		the caller lacks CAP_SYS_ADMIN
 * EBUSY		this port has a module attached already
 * ENOENT		no model has that name
 * EINVAL		unknown flags, or a size that is missing or impossible
 * ETIMEDOUT		the module is silent, and no model was named
 * EPROTO		bytes come back, but no two answers agree
 * EMEDIUMTYPE		the answer is that of another model than the one named
 * EPROTONOSUPPORT	the answer is that of an unknown module, or of an
 *			early or too large graphic one
 * ECOMM		the port does not take bytes
 * ENODEV		the port hung up
 */
#define MTXORB_IOC_ATTACH	_IOWR(0xFE, 0x60, struct mtxorb_attach)

/*
 * Sends what is pending, turns flow control off and removes the devices. From
 * then on poll() on the port reports POLLHUP, which tells the process that
 * holds it to let go. Fails with ENXIO if nothing is attached.
 */
#define MTXORB_IOC_DETACH	_IO(0xFE, 0x61)

/*
 * The same, but the module is left showing its shutdown_message. This is for the
 * port's holder when the machine stops, since init ends the holder first.
 */
#define MTXORB_IOC_SHUTDOWN	_IO(0xFE, 0x62)

/*
 * These two are for /dev/mtxorbN. From now on, this open file writes and reads
 * in that mode, whatever the attribute "mode" says. Other files are not affected.
 */
#define MTXORB_IOC_TEXT		_IO(0xFE, 0x63)
#define MTXORB_IOC_RAW		_IO(0xFE, 0x64)

/*
 * For /dev/mtxorbN, and a page that makes way for the shared screen. Returns the
 * milliseconds since a program last drew there, or INT_MAX if that is more or none
 * has. From the next such write until the next call, poll() reports POLLPRI.
 */
#define MTXORB_IOC_SHARED_AGE	_IO(0xFE, 0x65)

/*
 * For a page that takes the keys, before it acts on a press that cannot be undone. The
 * argument is the key's letter, such as 'E', and no pointer. This waits for the key's
 * release, and then returns 0 if the module was showing the page, or fails with:
 *
 * ESTALE	the press must not count: the module had restarted, it does not answer,
 *		the line had noise, or the page is no longer in front. Ask again.
 * EINVAL	that is no key's letter, or this file's page takes no keys
 */
#define MTXORB_IOC_CONFIRM_KEY	_IO(0xFE, 0x66)

/**
 * struct mtxorb_bitmap - the argument of MTXORB_IOC_BITMAP
 * @pixels: the address of the pixels, as in a raw PBM file: line after line from the top,
 *	each in (@width + 7) / 8 bytes. The highest bit is the leftmost pixel, and 1 is ink.
 * @x: the left edge, in pixels from 0
 * @y: the top edge, likewise
 * @width: in pixels
 * @height: in pixels
 */
struct mtxorb_bitmap {
	__u64 pixels;
	__u16 x;
	__u16 y;
	__u16 width;
	__u16 height;
};

/*
 * For /dev/mtxorbN. Puts a rectangle of pixels on this file's page, or on the shared
 * screen. Text that is written later replaces its cells, and a clear removes it.
 * TIOCGWINSZ gives the screen's size in pixels. Fails with:
 *
 * ENOTTY	this is a character module
 * EBADF	the file is not open for writing
 * EINVAL	the rectangle is not wholly on the screen
 */
#define MTXORB_IOC_BITMAP	_IOW(0xFE, 0x67, struct mtxorb_bitmap)

#endif /* _UAPI_LINUX_MTXORB_H */
