/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's interfaces, addresses and default route, before network.c chooses among them. */
#ifndef MTXORBCTL_LINKS_H
#define MTXORBCTL_LINKS_H

#include "readings/readings.h"

struct link {
	int index;
	char name[IF_NAMESIZE];
	/* As in "bridge" or "veth". Hardware has none. */
	char kind[NAME_SIZE];
	unsigned int flags;
	/* The index of the bridge or bond that it is a port of, or 0 */
	int master;
	/* The index of what it is built on, as a VLAN is, or 0 */
	int parent;
};

struct address {
	int index;
	int family;
	unsigned char bytes[sizeof(struct in6_addr)];
	unsigned int prefix_length;
	/* Its place in the kernel's list */
	size_t order;
};

struct default_route {
	/* 0 if there is none */
	int index;
	uint32_t metric;
	/* For IPv4, in the network's byte order; 0 if the route has none */
	uint32_t source;
	uint32_t gateway;
};

struct links {
	/* Both are in the order of the interfaces' indexes. */
	struct list links;
	struct list addresses;
	struct default_route route;
};

bool links_read(struct links *links);
const struct link *links_find(const struct links *links, int index);
void links_free(struct links *links);

#endif /* MTXORBCTL_LINKS_H */
