// SPDX-License-Identifier: GPL-2.0
/* The bytes a second that each interface took in and sent out since the last reading. */
#include <stddef.h>
#include <string.h>
#include <unistd.h>

#include "readings/netlink.h"

/* Its list has the totals, in place of rates. */
struct sample {
	struct list totals;
	long long time_ms;
};

static bool take_totals(const struct nlmsghdr *message, void *totals)
{
	const struct if_stats_msg *header = NLMSG_DATA(message);
	const struct rtattr *value = netlink_find(message, sizeof(*header), IFLA_STATS_LINK_64);
	/* The structure grows from kernel to kernel, and we need only its start. */
	const size_t needed = offsetof(struct rtnl_link_stats64, rx_errors);
	struct rtnl_link_stats64 counters;
	struct traffic *total;

	if (!value || RTA_PAYLOAD(value) < needed)
		return true;
	memcpy(&counters, RTA_DATA(value), needed);
	total = list_add(totals, sizeof(*total));
	total->index = header->ifindex;
	total->in = counters.rx_bytes;
	total->out = counters.tx_bytes;
	return true;
}

static int compare_indexes(const void *a, const void *b)
{
	return ((const struct traffic *)a)->index - ((const struct traffic *)b)->index;
}

/* Returns NULL if the interface is not in the @list, or if there is no list. */
const struct traffic *traffic_find(const struct list *list, int index)
{
	const struct traffic key = { .index = index };

	if (!list || !list->count)
		return NULL;
	return bsearch(&key, list->items, list->count, sizeof(key), compare_indexes);
}

static struct sample take_sample(void)
{
	struct if_stats_msg request = { .filter_mask = IFLA_STATS_FILTER_BIT(IFLA_STATS_LINK_64) };
	struct sample sample = { };

	netlink_dump(RTM_GETSTATS, &request, sizeof(request), take_totals, &sample.totals);
	list_sort(&sample.totals, sizeof(struct traffic), compare_indexes);
	sample.time_ms = now_ms();
	return sample;
}

static void *read_traffic(void *state)
{
	struct list *rates = list_new();
	struct sample *last = state, sample;
	const struct traffic *total;
	double seconds;

	if (!last->time_ms) {
		*last = take_sample();
		usleep(FIRST_SAMPLE_MS * 1000);
	}
	sample = take_sample();
	seconds = (sample.time_ms - last->time_ms) / 1000.0;

	list_for_each(total, &sample.totals) {
		const struct traffic *before = traffic_find(&last->totals, total->index);
		struct traffic *rate;

		/* Some drivers start their counts anew when they are reset. */
		if (!before || !seconds || total->in < before->in || total->out < before->out)
			continue;
		rate = list_add(rates, sizeof(*rate));
		rate->index = total->index;
		rate->in = (total->in - before->in) / seconds;
		rate->out = (total->out - before->out) / seconds;
	}
	free(last->totals.items);
	*last = sample;
	return rates;
}

static void forget_traffic(void *state)
{
	free(((struct sample *)state)->totals.items);
}

const struct source traffic_source = {
	.name = "the traffic",
	.state_size = sizeof(struct sample),
	.read = read_traffic,
	.free = list_free,
	.forget = forget_traffic,
};
