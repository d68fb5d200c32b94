// SPDX-License-Identifier: GPL-2.0
/* Dumps and announcements of rtnetlink. Nothing here changes the network. */
#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "readings/netlink.h"

/* The kernel puts no more into one datagram of a dump. */
#define DATAGRAM_SIZE	32768
#define LARGEST_REQUEST	64

enum progress { GOES_ON, IS_DONE, HAS_FAILED };

static enum progress take_datagram(const char *bytes, size_t length, netlink_taker *take,
				   void *context)
{
	size_t offset = 0;

	while (offset + NLMSG_HDRLEN <= length) {
		const struct nlmsghdr *message = (const void *)(bytes + offset);

		if (message->nlmsg_len < NLMSG_HDRLEN || message->nlmsg_len > length - offset)
			return HAS_FAILED;
		if (message->nlmsg_type == NLMSG_ERROR)
			return HAS_FAILED;
		if (message->nlmsg_type == NLMSG_DONE || !take(message, context))
			return IS_DONE;
		offset += NLMSG_ALIGN(message->nlmsg_len);
	}
	return GOES_ON;
}

static bool take_answers(int fd, netlink_taker *take, void *context)
{
	char *bytes = must(malloc(DATAGRAM_SIZE));
	enum progress progress = GOES_ON;

	while (progress == GOES_ON) {
		ssize_t length = recv(fd, bytes, DATAGRAM_SIZE, 0);

		progress = HAS_FAILED;
		if (length > 0)
			progress = take_datagram(bytes, length, take, context);
	}
	free(bytes);
	return progress == IS_DONE;
}

/*
 * Hands each message of a table to @take. A table that changes meanwhile may lack a row, but the
 * kernel then announces the change, and it is read again.
 */
bool netlink_dump(int type, const void *request, size_t size, netlink_taker *take, void *context)
{
	struct {
		struct nlmsghdr header;
		char body[LARGEST_REQUEST];
	} message = {
		.header.nlmsg_len = NLMSG_LENGTH(size),
		.header.nlmsg_type = type,
		.header.nlmsg_flags = NLM_F_REQUEST | NLM_F_DUMP,
	};
	int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE), yes = 1;
	bool is_done = false;

	if (fd < 0)
		return false;
	/* With this, the kernel leaves out the tables of routes that were not asked for. */
	setsockopt(fd, SOL_NETLINK, NETLINK_GET_STRICT_CHK, &yes, sizeof(yes));
	memcpy(message.body, request, size);
	if (send(fd, &message, message.header.nlmsg_len, 0) > 0)
		is_done = take_answers(fd, take, context);
	close(fd);
	return is_done;
}

static const struct rtattr *find_among(const struct rtattr *attribute, int left, int type)
{
	for (; RTA_OK(attribute, left); attribute = RTA_NEXT(attribute, left))
		if ((attribute->rta_type & NLA_TYPE_MASK) == type)
			return attribute;
	return NULL;
}

/* The attributes follow a header of @header_size bytes. Returns NULL if there is no such one. */
const struct rtattr *netlink_find(const struct nlmsghdr *message, size_t header_size, int type)
{
	int start = NLMSG_SPACE(header_size);

	return find_among((const void *)((const char *)message + start),
			  (int)message->nlmsg_len - start, type);
}

const struct rtattr *netlink_find_nested(const struct rtattr *nest, int type)
{
	if (!nest)
		return NULL;
	return find_among(RTA_DATA(nest), RTA_PAYLOAD(nest), type);
}

/* 0 for an attribute that is not there */
uint32_t netlink_number(const struct rtattr *attribute)
{
	uint32_t number = 0;

	if (attribute && RTA_PAYLOAD(attribute) >= sizeof(number))
		memcpy(&number, RTA_DATA(attribute), sizeof(number));
	return number;
}

/* Empty for an attribute that is not there */
void netlink_string(const struct rtattr *attribute, char *text, size_t size)
{
	*text = '\0';
	if (attribute)
		copy_string(text, size, RTA_DATA(attribute));
}

int netlink_listen(void)
{
	struct sockaddr_nl groups = {
		.nl_family = AF_NETLINK,
		.nl_groups = RTMGRP_LINK | RTMGRP_IPV4_IFADDR | RTMGRP_IPV6_IFADDR |
			     RTMGRP_IPV4_ROUTE | RTMGRP_IPV6_ROUTE,
	};
	int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC | SOCK_NONBLOCK, NETLINK_ROUTE);
	int smallest = 0;

	if (fd < 0)
		return -1;
	/* One announcement says as much as a thousand, so let the kernel drop the rest. */
	setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &smallest, sizeof(smallest));
	if (bind(fd, (struct sockaddr *)&groups, sizeof(groups))) {
		close(fd);
		return -1;
	}
	return fd;
}

bool netlink_has_news(int fd)
{
	bool has_news = false;
	char byte;

	while (recv(fd, &byte, sizeof(byte), 0) >= 0 || errno == ENOBUFS)
		has_news = true;
	return has_news;
}
