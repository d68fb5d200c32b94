/* SPDX-License-Identifier: GPL-2.0 */
/*
 * All that differs between the kernels from 6.1 to 7.3. Distributions backport
 * such changes, so a type is taken from the kernel's own header where C can.
 */
#ifndef MTXORB_COMPAT_H
#define MTXORB_COMPAT_H

#include <linux/version.h>

/* Outside a kernel tree, Kbuild passes the package's version. */
#ifndef MTXORB_VERSION
#include <generated/utsrelease.h>
#define MTXORB_VERSION	UTS_RELEASE
#endif

/* From 7.0, kernel.h no longer brings hex_to_bin(). 6.1 lacks the header that has it. */
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 12, 0)
#include <linux/hex.h>
#endif

/* The member of struct i2c_driver for a probe with one argument was probe_new before 6.3. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
#define MTXORB_I2C_PROBE	probe_new
#else
#define MTXORB_I2C_PROBE	probe
#endif

/* The device that a class's dev_uevent() gets is const from 6.2. */
#define MTXORB_UEVENT_IS_CONST \
	__builtin_types_compatible_p(typeof(((struct class *)NULL)->dev_uevent), \
				     int (*)(const struct device *, struct kobj_uevent_env *))
#define mtxorb_uevent_device_ptr \
	typeof(__builtin_choose_expr(MTXORB_UEVENT_IS_CONST, (const struct device *)NULL, \
				     (struct device *)NULL))

/* serdev's receive_buf() returns int before 6.8, ssize_t in 6.8, and size_t from 6.9. */
#define mtxorb_serdev_count_t \
	typeof(((struct serdev_device_ops *)NULL)->receive_buf(NULL, NULL, 0))

/*
 * A line discipline's receive_buf2() counts in int and has flags of char before 6.6.
 * From then on they are size_t and u8.
 */
#define mtxorb_tty_count_t \
	typeof(((struct tty_ldisc_ops *)NULL)->receive_buf2(NULL, NULL, NULL, 0))
#define mtxorb_tty_flag_t \
	typeof(__builtin_choose_expr(__builtin_types_compatible_p(mtxorb_tty_count_t, int), \
				     (char)0, (u8)0))

/*
 * gpio_chip.names are compared with those of all other chips, and older kernels
 * crash there on an unplugged chip that is still open.
 */
#define MTXORB_GPIO_NAMES_ARE_SAFE	(LINUX_VERSION_CODE >= KERNEL_VERSION(6, 12, 0))

/* A GPIO chip's set() and set_multiple() return nothing before 6.17, and int from then on. */
#define mtxorb_gpio_result_t \
	typeof(((struct gpio_chip *)NULL)->set(NULL, 0, 0))

/* The attribute that a binary attribute's write() gets is const from 6.16. */
#define MTXORB_BIN_WRITE_IS_CONST \
	__builtin_types_compatible_p(typeof(((struct bin_attribute *)NULL)->write), \
				     ssize_t (*)(struct file *, struct kobject *, \
						 const struct bin_attribute *, char *, \
						 loff_t, size_t))
#define mtxorb_bin_attribute_ptr \
	typeof(__builtin_choose_expr(MTXORB_BIN_WRITE_IS_CONST, \
				     (const struct bin_attribute *)NULL, \
				     (struct bin_attribute *)NULL))

/* A group's list of binary attributes became const at about the same time. */
#define MTXORB_BIN_ATTRS(list) \
	((typeof(((struct attribute_group *)NULL)->bin_attrs))(list))

/*
 * charlcd_alloc() has lost its argument, in some stable kernels too. C cannot ask how
 * many a function takes, so the Makefile reads charlcd.h.
 */
#ifdef MTXORB_CHARLCD_ALLOC_VOID
#define mtxorb_charlcd_alloc()	charlcd_alloc()
#else
#define mtxorb_charlcd_alloc()	charlcd_alloc(0)
#endif

#endif /* MTXORB_COMPAT_H */
