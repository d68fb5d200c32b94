/* SPDX-License-Identifier: GPL-2.0 */
/*
 * As much of the kernel's headers as the code without I/O needs in user space.
 * The Makefile puts this before every source, and makes the real names empty.
 */
#ifndef MTXORB_HOST_KERNEL_H
#define MTXORB_HOST_KERNEL_H

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/types.h>

#include <linux/types.h>

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;

#define U8_MAX			0xff
#define U16_MAX			0xffff

#define BIT(n)			(0x1UL << (n))
#define BIT_ULL(n)		(0x1ULL << (n))
#define GENMASK(high, low)	((~0UL >> (63 - (high))) & (~0UL << (low)))
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define hweight8(bits)		((unsigned int)__builtin_popcount((u8)(bits)))
#define fls(bits)		((bits) ? 32 - __builtin_clz(bits) : 0)
#define min_t(type, a, b)	min((type)(a), (type)(b))
#define max_t(type, a, b)	max((type)(a), (type)(b))

static inline unsigned long FIELD_GET(unsigned long mask, unsigned long word)
{
	return (word & mask) >> __builtin_ctzl(mask);
}

static inline unsigned long FIELD_PREP(unsigned long mask, unsigned long value)
{
	return value << __builtin_ctzl(mask) & mask;
}

static inline unsigned int DIV_ROUND_UP(unsigned int n, unsigned int divisor)
{
	return (n + divisor - 1) / divisor;
}

#define min(a, b) ({ typeof(a) _a = (a); typeof(b) _b = (b); _a < _b ? _a : _b; })
#define max(a, b) ({ typeof(a) _a = (a); typeof(b) _b = (b); _a > _b ? _a : _b; })

static inline int clamp(int value, int lowest, int highest)
{
	return value < lowest ? lowest : min(value, highest);
}

static inline void memset16(u16 *to, u16 value, size_t count)
{
	while (count--)
		*to++ = value;
}

static inline ssize_t strscpy(char *to, const char *from, size_t size)
{
	size_t len = snprintf(to, size, "%s", from);

	return len < size ? (ssize_t)len : -E2BIG;
}

static inline int hex_to_bin(unsigned char ch)
{
	if (!isxdigit(ch))
		return -1;
	return isdigit(ch) ? ch - '0' : tolower(ch) - 'a' + 10;
}

#endif /* MTXORB_HOST_KERNEL_H */
