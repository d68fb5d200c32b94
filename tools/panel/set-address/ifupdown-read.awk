# SPDX-License-Identifier: GPL-2.0
#
# Finds the stanza that has the interface's address: the first with DHCP, or else the first with an
# IPv4 address, or else the first. Prints, between bars, its method, address, gateway, metric,
# number of addresses, whether a boot starts it, line and file. Follows ifupdown-words.awk.

function prefix_of(mask,    octet, i, bits) {
	if (split(mask, octet, ".") == 1)
		return mask
	for (i = 1; i <= 4; i++)
		for (; octet[i] > 0; octet[i] = octet[i] * 2 % 256)
			bits++
	return bits
}

function end_stanza(    rank) {
	if (!place)
		return
	if (address && address !~ /\// && netmask)
		address = address "/" prefix_of(netmask)
	rank = method == "dhcp" ? 3 : address ? 2 : 1
	if (rank > best_rank) {
		best_rank = rank
		best = method "|" address "|" gateway "|" metric "|" (address_count + 0)
		best_place = place
	}
	place = ""
}

starts_stanza {
	end_stanza()
}

keyword ~ /^(auto|allow-.*)$/ {
	for (i = 2; i <= NF; i++)
		if ($i == ENVIRON["interface"])
			is_auto = "yes"
}

# ifupdown2 needs no family and no method.
keyword == "iface" && $2 == ENVIRON["interface"] && $3 ~ /^(inet)?$/ {
	place = FNR "|" FILENAME
	method = $4
	address = netmask = gateway = metric = address_count = ""
}

keyword == "address" && !address && is_ipv4($2) { address = $2 }
keyword == "address"                            { address_count++ }
keyword == "netmask" && !netmask                { netmask = $2 }
keyword == "gateway" && !gateway && is_ipv4($2) { gateway = $2 }
keyword == "metric"                             { metric = $2 }

END {
	end_stanza()
	if (best)
		print best "|" is_auto "|" best_place
}
