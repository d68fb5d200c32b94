# SPDX-License-Identifier: GPL-2.0
#
# Prints, between bars: DHCP= as yes, no, ipv4, ipv6 or nothing; the first IPv4 address; its
# gateway; whether [Match] names one interface; the bond or bridge that it is a port of; and the
# servers and domains that are listed. Follows networkd-sections.awk.

function dhcp_word(word) {
	word = tolower(word)
	if (word ~ /^(yes|y|true|t|on|1|both)$/)
		return "yes"
	if (word ~ /^(ip)?v[46]$/)
		return "ipv" substr(word, length(word))
	return "no"
}

function take_network(key, value) {
	if (key == "DHCP")
		dhcp = dhcp_word(value)
	if (key == "Gateway" && is_ipv4(value) && !gateway)
		gateway = value
	if (key ~ /^(Bond|Bridge)$/)
		master = value
	if (key ~ /^(DNS|Domains|NTP)$/)
		listed = listed " " value
}

function take_section(    i) {
	for (i = 1; i <= count; i++) {
		if (section == "Match" && key[i] ~ /^(Name|(Permanent)?MACAddress|Path)$/)
			names[key[i]] = names[key[i]] " " value[i]
		if (section ~ /^(Network|Address)$/ && key[i] == "Address" &&
		    is_ipv4(value[i]) && !address)
			address = value[i]
		if (section == "Network")
			take_network(key[i], value[i])
	}
	if (is_default_route() && is_ipv4(last["Gateway"]) && !gateway)
		gateway = last["Gateway"]
}

END {
	for (kind in names)
		if (names[kind] ~ /^ [^ *?[!]+$/)
			matches_one = "yes"
	print dhcp "|" address "|" gateway "|" matches_one "|" master "|" listed
}
