# SPDX-License-Identifier: GPL-2.0
#
# Prints a stanza with which ifup only starts a DHCP client. Follows ifupdown-words.awk.

is_chosen && starts_stanza {
	print "iface " $2 " inet dhcp"
}

is_chosen && keyword ~ /^(hostname|metric|leasehours|leasetime|vendor|client)$/
