// SPDX-License-Identifier: GPL-2.0
/* The code behind the tracepoints. */

#define CREATE_TRACE_POINTS
#include "trace.h"

/* A port can deliver kilobytes at once, and an event that outgrows a page is dropped. */
#define MAX_EVENT_BYTES		32

/**
 * mtxorb_trace_rename() - have the events carry another name than the port's
 * @link: the link
 * @name: the name, which must outlive @link
 *
 * Context: Any context.
 */
void mtxorb_trace_rename(struct mtxorb_link *link, const char *name)
{
	/* Bytes may be arriving: an event that reads the pointer must find the text. */
	smp_store_release(&link->trace_name, name);
}

/**
 * mtxorb_trace_received() - trace bytes from the display
 * @link: the link
 * @buf: the bytes
 * @len: their number, however large
 *
 * Context: Any context.
 */
void mtxorb_trace_received(const struct mtxorb_link *link, const u8 *buf, size_t len)
{
	size_t done;

	for (done = 0; done < len; done += MAX_EVENT_BYTES)
		trace_mtxorb_rx(link, buf + done, min_t(size_t, len - done, MAX_EVENT_BYTES));
}
