# SPDX-License-Identifier: GPL-2.0
#
# Prints a .network file or a drop-in with the new address. Follows networkd-sections.awk.
#
#   dhcp_setting   as networkd-read.awk gave it
#   is_main        this file gets the lines that replace none
#   is_copy        it is to match this interface alone

BEGIN {
	address = ENVIRON["address"]
	gateway = ENVIRON["gateway"]
	old_address = ENVIRON["old_address"]
	old_gateway = ENVIRON["old_gateway"]
	host = address
	old_host = old_address
	sub(/\/.*/, "", host)
	sub(/\/.*/, "", old_host)

	if (dhcp_setting ~ /^(yes|ipv6)$/)
		dhcp = address ? "ipv6" : "yes"
	else
		dhcp = address ? "no" : "ipv4"
}

function print_setting(name, text) {
	if (text != "")
		print name "=" text
}

function print_additions() {
	if (!address && !dhcp_setting)
		print "DHCP=" dhcp
	if (!old_address)
		print_setting("Address", address)
	print_setting("DNS", ENVIRON["dns"])
	print_setting("Domains", ENVIRON["domains"])
	print_setting("NTP", ENVIRON["ntp"])
	added = 1
}

function has_additions() {
	return is_main && !added && (address ? !old_address : !dhcp_setting)
}

function is_old_address() {
	return section == "Address" && old_address && last["Address"] == old_address
}

function is_old_route() {
	return is_default_route() && old_gateway && last["Gateway"] == old_gateway
}

function print_line(i) {
	if (section == "Network" && key[i] == "DHCP" && !address != !!ENVIRON["was_dhcp"])
		print "DHCP=" dhcp
	else if (key[i] == "Address" && old_address && value[i] == old_address)
		print_setting("Address", address)
	else if (key[i] == "Broadcast" && is_old_address() && is_ipv4(value[i]))
		return
	else if (key[i] == "Gateway" && old_gateway && value[i] == old_gateway &&
		 (section == "Network" || is_old_route()))
		print_setting("Gateway", gateway)
	else if (key[i] == "Gateway" && value[i] == "_dhcp4" && gateway)
		print_setting("Gateway", gateway)
	else if (key[i] == "PreferredSource" && old_host && value[i] == old_host)
		print_setting("PreferredSource", host)
	else
		print line[i]
}

function print_match() {
	if (is_copy && !matched)
		print "[Match]\nName=" ENVIRON["interface"] "\n"
	matched = 1
}

function take_section(    i, is_dropped) {
	if (section)
		print_match()
	# The new address goes before any other, so that it is the one that the next change finds.
	if (section == "Address" && has_additions()) {
		print "[Network]"
		print_additions()
		print ""
	}

	is_dropped = is_copy && section == "Match" || is_old_address() && !address ||
		     is_old_route() && !gateway
	for (i = 1; i <= count; i++) {
		if (!is_dropped)
			print_line(i)
		else if (line[i] ~ /^[ \t]*[#;]/)
			print line[i]
		if (i == 1 && section == "Network" && has_additions())
			print_additions()
	}
}

END {
	print_match()
	if (has_additions()) {
		print "\n[Network]"
		print_additions()
	}
	if (is_main && gateway && !old_gateway) {
		print "\n[Route]\nGateway=" gateway
		print_setting("Metric", ENVIRON["metric"])
		if (address ~ /\/32$/)
			print "GatewayOnLink=yes"
	}
}
