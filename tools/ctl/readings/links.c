// SPDX-License-Identifier: GPL-2.0
/* From the kernel's messages to lists of interfaces and addresses, and the default route. */
#include <string.h>

#include "readings/links.h"
#include "readings/netlink.h"

static const struct rtattr *link_attribute(const struct nlmsghdr *message, int type)
{
	return netlink_find(message, sizeof(struct ifinfomsg), type);
}

static bool take_link(const struct nlmsghdr *message, void *links)
{
	const struct rtattr *details = link_attribute(message, IFLA_LINKINFO);
	const struct ifinfomsg *header = NLMSG_DATA(message);
	struct link *link = list_add(links, sizeof(*link));

	link->index = header->ifi_index;
	link->flags = header->ifi_flags;
	netlink_string(link_attribute(message, IFLA_IFNAME), link->name, sizeof(link->name));
	netlink_string(netlink_find_nested(details, IFLA_INFO_KIND), link->kind,
		       sizeof(link->kind));
	link->master = netlink_number(link_attribute(message, IFLA_MASTER));
	/* An index of another namespace means nothing here, and a veth names its peer. */
	if (!link_attribute(message, IFLA_LINK_NETNSID) && strcmp(link->kind, "veth"))
		link->parent = netlink_number(link_attribute(message, IFLA_LINK));
	return true;
}

/* Whether another machine can reach us there, and will still be able to tomorrow */
static bool is_lasting(const struct ifaddrmsg *header)
{
	const int passing = IFA_F_TEMPORARY | IFA_F_DEPRECATED | IFA_F_DADFAILED;

	if (header->ifa_family == AF_INET)
		return header->ifa_scope < RT_SCOPE_HOST;
	return header->ifa_family == AF_INET6 && header->ifa_scope < RT_SCOPE_LINK &&
	       !(header->ifa_flags & passing);
}

static bool take_address(const struct nlmsghdr *message, void *context)
{
	const struct ifaddrmsg *header = NLMSG_DATA(message);
	const struct rtattr *value = netlink_find(message, sizeof(*header), IFA_LOCAL);
	struct list *addresses = context;
	struct address *address;

	/* Where both are given, IFA_ADDRESS is the far end of a tunnel. */
	if (!value)
		value = netlink_find(message, sizeof(*header), IFA_ADDRESS);
	if (!value || RTA_PAYLOAD(value) > sizeof(address->bytes) || !is_lasting(header))
		return true;

	address = list_add(addresses, sizeof(*address));
	address->index = header->ifa_index;
	address->family = header->ifa_family;
	address->prefix_length = header->ifa_prefixlen;
	address->order = addresses->count;
	memcpy(address->bytes, RTA_DATA(value), RTA_PAYLOAD(value));
	return true;
}

static const struct rtattr *route_attribute(const struct nlmsghdr *message, int type)
{
	return netlink_find(message, sizeof(struct rtmsg), type);
}

static int route_interface(const struct nlmsghdr *message)
{
	const struct rtattr *hops = route_attribute(message, RTA_MULTIPATH);

	if (hops && RTA_PAYLOAD(hops) >= sizeof(struct rtnexthop))
		return ((const struct rtnexthop *)RTA_DATA(hops))->rtnh_ifindex;
	return netlink_number(route_attribute(message, RTA_OIF));
}

/* Only the main table counts: a VPN that takes all traffic does so through a table of its own. */
static bool take_route(const struct nlmsghdr *message, void *context)
{
	const struct rtmsg *header = NLMSG_DATA(message);
	struct default_route *best = context, route = { };

	if (header->rtm_table != RT_TABLE_MAIN)
		return true;
	/* IPv4 routes come in the order of their addresses, and a router may have a million. */
	if (header->rtm_family == AF_INET && netlink_number(route_attribute(message, RTA_DST)))
		return false;
	if (header->rtm_dst_len || header->rtm_type != RTN_UNICAST ||
	    header->rtm_flags & RTNH_F_DEAD)
		return true;

	route.index = route_interface(message);
	route.metric = netlink_number(route_attribute(message, RTA_PRIORITY));
	if (header->rtm_family == AF_INET) {
		route.source = netlink_number(route_attribute(message, RTA_PREFSRC));
		route.gateway = netlink_number(route_attribute(message, RTA_GATEWAY));
	}
	if (!best->index || route.metric < best->metric)
		*best = route;
	return true;
}

static void read_route(int family, struct default_route *route)
{
	struct rtmsg request = { .rtm_family = family, .rtm_table = RT_TABLE_MAIN };

	netlink_dump(RTM_GETROUTE, &request, sizeof(request), take_route, route);
}

static int compare_links(const void *a, const void *b)
{
	return ((const struct link *)a)->index - ((const struct link *)b)->index;
}

static int compare_addresses(const void *a, const void *b)
{
	const struct address *first = a, *second = b;

	if (first->index != second->index)
		return first->index - second->index;
	return (int)first->order - (int)second->order;
}

/* Call links_free() even if this fails. */
bool links_read(struct links *links)
{
	/* The statistics would be most of the answer, and traffic.c asks for them by itself. */
	const struct {
		struct ifinfomsg header;
		struct rtattr attribute;
		uint32_t mask;
	} all_links = {
		.attribute = { RTA_LENGTH(sizeof(uint32_t)), IFLA_EXT_MASK },
		.mask = RTEXT_FILTER_SKIP_STATS,
	};
	const struct ifaddrmsg all_addresses = { };

	*links = (struct links){ };
	if (!netlink_dump(RTM_GETLINK, &all_links, sizeof(all_links), take_link, &links->links))
		return false;
	if (!netlink_dump(RTM_GETADDR, &all_addresses, sizeof(all_addresses), take_address,
			  &links->addresses))
		return false;
	read_route(AF_INET, &links->route);
	if (!links->route.index)
		read_route(AF_INET6, &links->route);

	list_sort(&links->links, sizeof(struct link), compare_links);
	list_sort(&links->addresses, sizeof(struct address), compare_addresses);
	return true;
}

const struct link *links_find(const struct links *links, int index)
{
	const struct link key = { .index = index };

	if (!links->links.count)
		return NULL;
	return bsearch(&key, links->links.items, links->links.count, sizeof(key), compare_links);
}

void links_free(struct links *links)
{
	free(links->links.items);
	free(links->addresses.items);
}
