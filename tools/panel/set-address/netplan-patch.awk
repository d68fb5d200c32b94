# SPDX-License-Identifier: GPL-2.0
#
# Makes a value for "netplan set network=" out of what "netplan get" prints, which always has this
# layout. With patch=delete it removes the entry's lists; with patch=add it gives the new ones.
#
#   network:
#     ethernets:
#       eth0:
#         addresses:
#         - "192.0.2.7/24"
#         routes:
#         - to: "default"
#           via: "192.0.2.1"

BEGIN {
	address = ENVIRON["address"]
	gateway = ENVIRON["gateway"]
	old_address = ENVIRON["old_address"]
	old_gateway = ENVIRON["old_gateway"]
	host = address
	old_host = old_address
	sub(/\/.*/, "", host)
	sub(/\/.*/, "", old_host)
}

# Text as it is, and not a pattern
function replaced(text, old, new,    at) {
	at = index(text, old)
	if (!at)
		return text
	return substr(text, 1, at - 1) new substr(text, at + length(old))
}

function print_list(name, items) {
	if (items)
		printf "      %s:\n%s", name, items
}

function print_words(name, words) {
	gsub(/ +/, "\", \"", words)
	if (words)
		print "        " name ": [\"" words "\"]"
}

function new_addresses(    i, item, items) {
	if (address && !old_address)
		items = "      - \"" address "\"\n"
	for (i = 1; i <= count["addresses"]; i++) {
		item = list["addresses", i]
		if (!index(item, "\"" old_address "\""))
			items = items item
		else if (address)
			items = items replaced(item, old_address, address)
	}
	return items
}

function new_routes(    i, item, items) {
	for (i = 1; i <= count["routes"]; i++) {
		item = list["routes", i]
		if (item ~ /to: "(default|0\.0\.0\.0\/0)"/ && item !~ /table:/ &&
		    index(item, "via: \"" old_gateway "\"")) {
			if (!gateway)
				continue
			item = replaced(item, "\"" old_gateway "\"", "\"" gateway "\"")
		}
		item = replaced(item, "from: \"" old_host "\"", host ? "from: \"" host "\"" : "")
		items = items item
	}
	if (gateway && !old_gateway) {
		items = items "      - to: \"0.0.0.0/0\"\n        via: \"" gateway "\"\n"
		if (ENVIRON["metric"])
			items = items "        metric: " ENVIRON["metric"] "\n"
		if (address ~ /\/32$/)
			items = items "        on-link: true\n"
	}
	return items
}

{
	match($0, /^ */)
	depth = RLENGTH
	name = $1
	gsub(/^["']|["']?:$/, "", name)
}

depth == 2 {
	kind = $0
}

depth <= 4 {
	is_ours = depth == 4 && name == ENVIRON["id"]
	if (is_ours)
		header = kind "\n" $0
	next
}

is_ours && depth == 6 && $1 != "-" {
	key = name
	has[key] = 1
	next
}

is_ours {
	if (depth == 6)
		count[key]++
	list[key, count[key]] = list[key, count[key]] $0 "\n"
}

END {
	if (!header)
		exit 1
	print "\n" header
	print "      dhcp4: " (address ? "false" : "true")
	if (patch == "delete") {
		print "      addresses: null\n      routes: null\n      gateway4: null"
		exit
	}
	print_list("addresses", new_addresses())
	print_list("routes", new_routes())
	if (has["gateway4"] && gateway)
		print "      gateway4: \"" gateway "\""
	if (ENVIRON["dns"] ENVIRON["domains"]) {
		print "      nameservers:"
		print_words("addresses", ENVIRON["dns"])
		print_words("search", ENVIRON["domains"])
	}
}
