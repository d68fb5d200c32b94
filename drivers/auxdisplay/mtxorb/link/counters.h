/* SPDX-License-Identifier: GPL-2.0 */
/* The counters that debugfs shows. Each has one writer at a time. */
#ifndef MTXORB_COUNTERS_H
#define MTXORB_COUNTERS_H

struct mtxorb_counters {
	unsigned long tx_bytes;
	unsigned long rx_bytes;
	unsigned long frames;
	unsigned long setups;
	unsigned long link_errors;
	unsigned long flow_pauses;
	unsigned long reply_timeouts;
	unsigned long noise_bytes;
	unsigned long key_events;
	unsigned long memory_writes;
};

#endif /* MTXORB_COUNTERS_H */
