/* SPDX-License-Identifier: GPL-2.0 */
/* A record of the bytes on a display's wire, from the driver's tracepoints. It needs root. */
#ifndef MTXORBCTL_TRACE_H
#define MTXORBCTL_TRACE_H

#include "lib/lib.h"

/* If there can be no trace, trace_print() says why. The trace ends at exit, too. */
void trace_start(const struct display *display);
void trace_stop(void);
void trace_print(void);

#endif /* MTXORBCTL_TRACE_H */
