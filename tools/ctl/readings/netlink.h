/* SPDX-License-Identifier: GPL-2.0 */
/* Asking the kernel for its tables of the network. */
#ifndef MTXORBCTL_NETLINK_H
#define MTXORBCTL_NETLINK_H

#include <linux/rtnetlink.h>

#include "readings/readings.h"

/* Returns false if it wants no more messages. */
typedef bool netlink_taker(const struct nlmsghdr *message, void *context);

bool netlink_dump(int type, const void *request, size_t size, netlink_taker *take, void *context);
const struct rtattr *netlink_find(const struct nlmsghdr *message, size_t header_size, int type);
const struct rtattr *netlink_find_nested(const struct rtattr *nest, int type);
uint32_t netlink_number(const struct rtattr *attribute);
void netlink_string(const struct rtattr *attribute, char *text, size_t size);
int netlink_listen(void);
bool netlink_has_news(int fd);

#endif /* MTXORBCTL_NETLINK_H */
