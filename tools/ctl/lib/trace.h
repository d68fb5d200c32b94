/* SPDX-License-Identifier: GPL-2.0 */
/* A record of the bytes on a display's wire, from the driver's tracepoints. It needs root. */
#ifndef MTXORBCTL_TRACE_H
#define MTXORBCTL_TRACE_H

#include "lib/lib.h"

/* Returns NULL, or why there is no trace, as "cause; cure". The trace ends at exit, too. */
const char *trace_start(const struct display *display);

/*
 * Gives the first @size of the bytes that the module has sent since the last
 * call, and returns their number. It never waits, so call it between pauses.
 */
size_t trace_received(unsigned char *bytes, size_t size);

void trace_stop(void);
void trace_print(void);

#endif /* MTXORBCTL_TRACE_H */
