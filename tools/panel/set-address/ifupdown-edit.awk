# SPDX-License-Identifier: GPL-2.0
#
# Prints an interfaces file with the new address in the chosen stanza. Follows ifupdown-words.awk.
# With needs_auto, it also makes a boot start the interface.

function option(name, value) {
	if (value != "")
		print indent name " " value ending
}

# The stanza is held back, since what it lacks is known only at its end.
function print_stanza(    i) {
	if (!indent)
		indent = "\t"
	if (needs_auto)
		print "auto " ENVIRON["interface"] ending
	print header ending
	if (!has["address"])
		print_address()
	for (i = 1; i <= count; i++) {
		if (i == line_of["address"])
			print_address()
		else if (i == line_of["gateway"])
			option("gateway", ENVIRON["gateway"])
		else
			print held[i]
	}
	header = ""
}

# With it go the options that the stanza lacks.
function print_address() {
	option("address", ENVIRON["address"])
	if (!has["gateway"])
		option("gateway", ENVIRON["gateway"])
	if (!has["dns-nameservers"])
		option("dns-nameservers", ENVIRON["dns"])
	if (!has["dns-search"])
		option("dns-search", ENVIRON["domains"])
}

header && !is_chosen {
	print_stanza()
}

!is_chosen {
	print raw
	next
}

starts_stanza {
	ending = raw ~ /\r$/ ? "\r" : ""
	header = $0
	if (!ENVIRON["address"])
		header = "iface " $2 " inet dhcp"
	else if ($4 ~ /^(dhcp|manual)$/)
		header = "iface " $2 " inet static"
	next
}

keyword && !indent {
	match($0, /^[ \t]*/)
	indent = substr($0, 1, RLENGTH)
}

# These follow from the address, which is written with its prefix.
keyword ~ /^(netmask|broadcast|network)$/ && !has[keyword]++ {
	next
}

{
	held[++count] = raw
	if (keyword ~ /^(address|gateway)$/ && !is_ipv4($2))
		next
	if (!has[keyword]++)
		line_of[keyword] = count
}

END {
	if (header)
		print_stanza()
}
