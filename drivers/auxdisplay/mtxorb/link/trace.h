/* SPDX-License-Identifier: GPL-2.0 */
/* The tracepoints, which show every byte on the wire. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM mtxorb

#if !defined(MTXORB_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define MTXORB_TRACE_H

#include <linux/string.h>
#include <linux/tracepoint.h>

#include "link.h"

/* The name is an array, because __assign_str() differs between kernels. */
DECLARE_EVENT_CLASS(mtxorb_bytes,
		    TP_PROTO(const struct mtxorb_link *link, const u8 *buf, size_t len),
		    TP_ARGS(link, buf, len),
		    TP_STRUCT__entry(__array(char, name, MTXORB_LINK_NAME_SIZE)
				     __dynamic_array(u8, bytes, len)),
		    TP_fast_assign(strscpy_pad(__entry->name, READ_ONCE(link->trace_name),
					       sizeof(__entry->name));
				   memcpy(__get_dynamic_array(bytes), buf, len);),
		    TP_printk("%s: %s", __entry->name,
			      __print_hex(__get_dynamic_array(bytes),
					  __get_dynamic_array_len(bytes)))
);

DEFINE_EVENT(mtxorb_bytes, mtxorb_tx,
	     TP_PROTO(const struct mtxorb_link *link, const u8 *buf, size_t len),
	     TP_ARGS(link, buf, len)
);

DEFINE_EVENT(mtxorb_bytes, mtxorb_rx,
	     TP_PROTO(const struct mtxorb_link *link, const u8 *buf, size_t len),
	     TP_ARGS(link, buf, len)
);

#endif /* MTXORB_TRACE_H */

/* The Makefile puts the driver's folder on the include path. */
#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH link
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
