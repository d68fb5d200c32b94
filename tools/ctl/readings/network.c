// SPDX-License-Identifier: GPL-2.0
/* Which interfaces and addresses matter to the owner, and which of them have lost their link. */
#include <arpa/inet.h>
#include <string.h>

#include "readings/links.h"
#include "readings/netlink.h"

/* As in a VLAN on a bridge on a bond on a cable, with room to spare */
#define DEEPEST_STACK	8

/* Of an interface, or of the best of those beneath it. A later one is better. */
enum cable { NO_CABLE, CABLE_IS_OUT, CABLE_IS_IN };

/* The order of one interface's addresses */
enum rank { ROUTED_IPV4, OTHER_IPV4, GLOBAL_IPV6, PRIVATE_IPV6, SELF_ASSIGNED_IPV4, RANKS };

static bool is_physical(const struct link *link)
{
	if (link->flags & IFF_LOOPBACK)
		return false;
	return !*link->kind || !strcmp(link->kind, "dsa") || !strcmp(link->kind, "ipoib");
}

static bool is_bond(const struct link *link)
{
	return !strcmp(link->kind, "bond") || !strcmp(link->kind, "team");
}

static bool is_bridge(const struct link *link)
{
	return !strcmp(link->kind, "bridge");
}

/* A bridge keeps its own carrier for as long as one guest runs, so we look at its ports. */
static enum cable find_cable(const struct links *links, const struct link *link, int depth)
{
	enum cable best = NO_CABLE;
	const struct link *other;

	if (!link || depth > DEEPEST_STACK)
		return NO_CABLE;
	if (is_physical(link) || is_bond(link)) {
		if (link->flags & IFF_RUNNING)
			return CABLE_IS_IN;
		return CABLE_IS_OUT;
	}
	if (!is_bridge(link))
		return find_cable(links, links_find(links, link->parent), depth + 1);

	list_for_each(other, &links->links) {
		enum cable cable;

		if (other->master != link->index)
			continue;
		cable = find_cable(links, other, depth + 1);
		if (cable > best)
			best = cable;
	}
	return best;
}

static bool serves_only_guests(const struct links *links, const struct link *link)
{
	if (link->index == links->route.index)
		return false;
	if (is_bridge(link))
		return find_cable(links, link, 0) == NO_CABLE;
	/* Inside a container, its own interfaces are veths too, under the usual names. */
	return !strcmp(link->kind, "veth") && !starts_with(link->name, "eth");
}

static bool reaches_gateway(const struct address *address, const struct default_route *route)
{
	uint64_t difference;
	uint32_t ours;

	memcpy(&ours, address->bytes, sizeof(ours));
	if (route->source)
		return ours == route->source;
	difference = ntohl(ours ^ route->gateway);
	return route->gateway && !(difference >> (32 - address->prefix_length));
}

static enum rank rank_of(const struct address *address, const struct default_route *route)
{
	if (address->family == AF_INET6) {
		if ((address->bytes[0] & 0xfe) == 0xfc)
			return PRIVATE_IPV6;
		return GLOBAL_IPV6;
	}
	if (address->bytes[0] == 169 && address->bytes[1] == 254)
		return SELF_ASSIGNED_IPV4;
	if (reaches_gateway(address, route))
		return ROUTED_IPV4;
	return OTHER_IPV4;
}

static void add_addresses(struct interface *interface, const struct links *links)
{
	const struct address *first, *end = links->addresses.items;
	bool has_ipv4 = false;

	if (!end)
		return;
	first = end;
	end += links->addresses.count;
	while (first < end && first->index != interface->index)
		first++;

	for (enum rank rank = ROUTED_IPV4; rank < RANKS; rank++) {
		if (rank == SELF_ASSIGNED_IPV4 && has_ipv4)
			break;
		for (const struct address *address = first;
		     address < end && address->index == interface->index; address++) {
			if (rank_of(address, &links->route) != rank ||
			    interface->address_count == MOST_ADDRESSES)
				continue;
			inet_ntop(address->family, address->bytes,
				  interface->addresses[interface->address_count], INET6_ADDRSTRLEN);
			interface->address_count++;
			if (address->family == AF_INET)
				has_ipv4 = true;
		}
	}
}

static void add_interface(struct list *list, const struct links *links, const struct link *link)
{
	const struct link *master = links_find(links, link->master);
	struct interface interface = {
		.index = link->index,
		.is_physical = is_physical(link),
		.is_default = link->index == links->route.index,
	};

	COPY(interface.name, link->name);
	add_addresses(&interface, links);
	if (!interface.address_count && !interface.is_physical && !interface.is_default)
		return;
	if (master && is_bond(master))
		COPY(interface.bond, master->name);
	interface.has_link = link->flags & IFF_RUNNING &&
			     find_cable(links, link, 0) != CABLE_IS_OUT;
	/* With no default route to tell which is the LAN's, any that has a cable may be. */
	interface.leads_to_cable = interface.is_physical;
	if (!links->route.index && find_cable(links, link, 0) != NO_CABLE)
		interface.leads_to_cable = true;
	interface.needs_link = interface.address_count || interface.is_default || *interface.bond;
	list_append(list, &interface, sizeof(interface));
}

/*
 * With its cable, an interface under DHCP loses its address and its route, and then looks like a
 * spare socket. But a machine on which no socket has a link needs one.
 */
static void miss_the_only_link(struct list *list)
{
	struct interface *interface, *first = NULL;

	list_for_each(interface, list) {
		if (interface->needs_link && !interface->has_link)
			return;
		if (interface->has_link && (interface->is_physical || interface->is_default))
			return;
		if (interface->is_physical && !first)
			first = interface;
	}
	if (first)
		first->needs_link = true;
}

/* A lower number comes first. A VPN comes after the sockets, even after one that has no link. */
static int precedence(const struct interface *interface)
{
	bool is_self_assigned = starts_with(interface->addresses[0], "169.254.");

	if (interface->is_default)
		return 0;
	if (interface->leads_to_cable && interface->has_link && !is_self_assigned)
		return 1;
	if (interface->leads_to_cable)
		return 2;
	return 3;
}

static int compare_interfaces(const void *a, const void *b)
{
	const struct interface *first = a, *second = b;

	if (precedence(first) != precedence(second))
		return precedence(first) - precedence(second);
	return first->index - second->index;
}

static void *read_network(void *state)
{
	struct list *list = NULL;
	const struct link *link;
	struct links links;

	(void)state;
	if (links_read(&links)) {
		list = list_new();
		list_for_each(link, &links.links)
			if (link->flags & IFF_UP && !serves_only_guests(&links, link))
				add_interface(list, &links, link);
		miss_the_only_link(list);
		list_sort(list, sizeof(struct interface), compare_interfaces);
	}
	links_free(&links);
	return list;
}

const struct source network_source = {
	.name = "the network",
	.read = read_network,
	.free = list_free,
	.listen = netlink_listen,
	.has_changed = netlink_has_news,
};
