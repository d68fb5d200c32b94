# SPDX-License-Identifier: GPL-2.0
#
# Reads a .network file, and calls take_section() for each section, with:
#
#   section      its name, which is empty for the comments before the first
#   count        the number of its lines, of which the first is the header
#   line[N], key[N], value[N]
#   last[KEY]    the key's last value

function trimmed(text) {
	gsub(/^[ \t]+|[ \t\r]+$/, "", text)
	return text
}

function is_ipv4(text) {
	return text ~ /^[0-9]+\.[0-9.\/]+$/
}

function is_default_route() {
	return section == "Route" && last["Destination"] ~ /^(0\.0\.0\.0\/0)?$/ &&
	       last["Table"] ~ /^(main|254)?$/
}

function end_section() {
	if (count)
		take_section()
	count = 0
	split("", last)
}

{
	text = $0
	sub(/^\357\273\277/, "", text)
	text = trimmed(text)
	if (text ~ /^\[.*\]$/) {
		end_section()
		section = substr(text, 2, length(text) - 2)
	}
	line[++count] = $0
	key[count] = value[count] = ""
	equals = index(text, "=")
	if (equals && text !~ /^[#;]/) {
		key[count] = trimmed(substr(text, 1, equals - 1))
		value[count] = trimmed(substr(text, equals + 1))
		last[key[count]] = value[count]
	}
}

END {
	end_section()
}
