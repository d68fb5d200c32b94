# SPDX-License-Identifier: GPL-2.0
#
# Reads an interfaces file for the program that follows. For each line it sets:
#
#   raw             the line as it is, while $0 loses a CR
#   keyword         its first word, or nothing for a comment or the rest of a continued line
#   starts_stanza
#   is_chosen       it belongs to the stanza that starts in line `first`

function is_ipv4(text) {
	return text ~ /^[0-9]+\.[0-9.\/]+$/
}

{
	raw = $0
	sub(/\r$/, "")
	keyword = is_continued || $1 ~ /^#/ ? "" : $1
	is_continued = /\\$/ && $1 !~ /^#/
	starts_stanza = FNR == 1 ||
			keyword ~ /^(iface|mapping|auto|allow-.*|source(-directory)?)$/ ||
			keyword ~ /^(no-auto-down|no-scripts|rename|vlan)$/
	if (starts_stanza)
		is_chosen = FNR == first
}
