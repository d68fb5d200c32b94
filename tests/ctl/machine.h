/* SPDX-License-Identifier: GPL-2.0 */
/* The functions that machine.c stands in front of, under the names that "ld --wrap" gives them. */
#ifndef TESTS_MACHINE_H
#define TESTS_MACHINE_H

#include <sys/timerfd.h>
#include <unistd.h>

#include "readings/netlink.h"

pid_t __real_fork(void);
pid_t __wrap_fork(void);
int __real_usleep(useconds_t time_us);
long long __real_now_ms(void);
ssize_t __real_read_text(const char *path, char *text, size_t size);
int __real_timerfd_settime(int fd, int flags, const struct itimerspec *times,
			   struct itimerspec *old);

#endif /* TESTS_MACHINE_H */
