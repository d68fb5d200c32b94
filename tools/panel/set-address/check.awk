# SPDX-License-Identifier: GPL-2.0
#
# Refuses an address or a gateway that cannot work.

function refuse(message) {
	print message
	exit 1
}

function number(text,    octet, i, sum) {
	if (text !~ /^[0-9]+\.[0-9]+\.[0-9]+\.[0-9]+$/)
		refuse(text "\nis no IPv4 address")
	split(text, octet, ".")
	for (i = 1; i <= 4; i++) {
		if (octet[i] > 255)
			refuse(text "\nis no IPv4 address")
		sum = sum * 256 + octet[i]
	}
	if (octet[1] == 0 || octet[1] == 127 || octet[1] >= 224)
		refuse(text "\nis reserved")
	return sum
}

BEGIN {
	if (ENVIRON["address"] == "")
		exit
	split(ENVIRON["address"], part, "/")
	if (part[2] !~ /^[0-9]+$/ || part[2] < 1 || part[2] > 32)
		refuse("The prefix must be\nfrom 1 to 32")
	host = number(part[1])
	size = 2 ^ (32 - part[2])
	if (size > 2 && host % size == 0)
		refuse(part[1] "\nis the network's\nown address")
	if (size > 2 && host % size == size - 1)
		refuse(part[1] "\nis the broadcast\naddress")

	if (ENVIRON["gateway"] == "")
		exit
	router = number(ENVIRON["gateway"])
	if (router == host)
		refuse("The gateway must be\nanother machine")
	# A /32, as hosting firms give out, has its gateway outside.
	if (size > 1 && int(router / size) != int(host / size))
		refuse("The gateway is not in\n" ENVIRON["address"])
}
