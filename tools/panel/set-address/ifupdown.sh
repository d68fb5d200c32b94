# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2034,SC2154
#
# ifupdown and ifupdown2. The address is changed with ip: ifdown would delete a bridge, and with it
# the links of its virtual machines, and ifreload would apply whatever else has been edited.

interfaces=/etc/network/interfaces

is_ifupdown2() {
	command -v ifreload >/dev/null
}

# ifupdown_files FILE [DEPTH]: prints the file and all that it includes.
ifupdown_files() (
	[ -f "$1" ] && [ "${2:-0}" -lt 8 ] || exit 0
	echo "$1"
	cd "${1%/*}" || exit
	tr -d '\r' <"$1" | grep '^[[:space:]]*source' | while read -r keyword patterns; do
		for pattern in $patterns; do
			if [ "$keyword" = source-directory ]; then
				find "$pattern/" -maxdepth 1 -regex '.*/[a-zA-Z0-9_-]+' \
					2>/dev/null | sort
			else
				echo "$pattern"
			fi
		done
	done | while read -r path; do
		ifupdown_files "$(readlink -m "$path")" $((${2:-0} + 1))
	done
)

ifupdown_read() {
	command -v ifquery >/dev/null || return
	stanza=$(ifupdown_files "$interfaces" | xargs --no-run-if-empty --delimiter='\n' \
		awk -f "$parts/ifupdown-words.awk" -f "$parts/ifupdown-read.awk")
	[ "$stanza" ] || return
	IFS='|' read -r method old_address old_gateway metric address_count is_auto \
		stanza_line stanza_file <<-END
		$stanza
	END
	case $method in
	dhcp) was_dhcp=yes old_address='' ;;
	static | manual | '') ;;
	*) fail "$interface uses the" "method $method" ;;
	esac
	# Proxmox moves this file over the other at the next boot.
	[ ! -e "$interfaces.new" ] ||
		fail 'Apply or revert the' 'pending changes in' "$interfaces.new"
}

# Notes the interface's addresses and routes, as arguments for ip.
note_live_settings() {
	ip -4 -oneline address show dev "$interface" | awk '{
		gsub(/\\/, " ")
		sub(/^.* inet /, "")
		lifetime = $(NF - 2)
		sub(/sec$/, "", lifetime)
		match($0, / scope [^ ]+/)
		print substr($0, 1, RSTART + RLENGTH - 1), "label", $(NF - 4),
		      "valid_lft", lifetime, "preferred_lft", lifetime
	}' >"$state/addresses"
	# The kernel makes its own routes again, but ifupdown2 marks its gateway as one of them.
	# A route through a gateway comes last, since it needs the route to that gateway.
	ip -4 route show table all dev "$interface" | awk '
		{ sub(/ linkdown/, "") }
		/ via / { through_gateways = through_gateways $0 "\n"; next }
		!/ proto kernel / { print }
		END { printf "%s", through_gateways }' >"$state/routes"
}

# Reads them from its input. The kernel takes an interface's other addresses and its routes away
# with the first address, and uses the oldest as the source. So all are set again, in order.
set_addresses() {
	ip -4 address flush dev "$interface" || return
	xargs --no-run-if-empty -L 1 ip address replace dev "$interface"
}

# A route whose gateway is outside the new network cannot come back.
add_routes() {
	while read -r route; do
		# shellcheck disable=SC2086
		ip route append $route dev "$interface" 2>&1 | grep -qv "File exists" || continue
		echo "No route to ${route%% *}"
	done
}

# The client is only ended. A release would give away an address that may be about to be fixed.
stop_dhcp() {
	for client in dhclient udhcpc; do
		pid=$(cat "/run/$client.$interface.pid" 2>/dev/null) || continue
		if grep -qsx "$client" "/proc/$pid/comm"; then kill "$pid"; fi
		rm -f "/run/$client.$interface.pid"
	done
	if [ -e "/run/dhcpcd/$interface-4.pid" ] || [ -e "/run/dhcpcd/$interface.pid" ]; then
		# It empties the file as it ends.
		resolver=$(cat /etc/resolv.conf)
		dhcpcd --exit "$interface" >/dev/null 2>&1 ||
			dhcpcd -4 --exit "$interface" >/dev/null 2>&1
		[ -L /etc/resolv.conf ] || echo "$resolver" >/etc/resolv.conf
	fi
}

# As ifup would start it, so that ifdown finds it. Its scope lets it outlive the trial.
start_dhcp() {
	if is_ifupdown2; then
		set -- dhclient -nw -pf "/run/dhclient.$interface.pid" \
			-lf "/var/lib/dhcp/dhclient.$interface.leases" "$interface"
	else
		awk -v first="$stanza_line" -f "$parts/ifupdown-words.awk" \
			-f "$parts/ifupdown-dhcp.awk" "$stanza_file" >"$state/dhcp"
		set -- ifup --force --no-scripts --interfaces="$state/dhcp" "$interface"
	fi
	systemd-run --quiet --scope --collect --description="DHCP client for $interface" \
		"$@" >/dev/null 2>&1
}

# resolv.conf itself outlasts a boot. Where it is a link, a program makes it from the stanza.
ifupdown_leased() {
	[ -L /etc/resolv.conf ] || return 0
	if command -v resolvectl >/dev/null; then
		dns=$(resolvectl dns "$interface" 2>/dev/null | sed 's/^[^)]*): *//')
		domains=$(resolvectl domain "$interface" 2>/dev/null | sed 's/^[^)]*): *//')
	fi
	[ -z "$dns" ] || return 0
	dns=$(awk '$1 == "nameserver" && $2 !~ /^127\./ { print $2 }' /etc/resolv.conf | xargs)
	domains=$(awk '$1 ~ /^(search|domain)$/ && $2 != "." { $1 = ""; last = $0 }
		END { print last }' /etc/resolv.conf | xargs)
}

ifupdown_try() {
	if [ -z "$address" ] && [ "$address_count" -gt 1 ]; then
		fail "$interface has several" 'addresses, so it' 'cannot use DHCP'
	fi
	if [ -z "$address" ] && is_ifupdown2 && ! command -v dhclient >/dev/null; then
		fail 'DHCP needs' isc-dhcp-client
	fi
	leaving=$old_address leaving_gateway=$old_gateway
	if [ "$was_dhcp" ]; then
		leaving=$(leased_address)
		leaving=${leaving:-$(live_address primary)}
		leaving_gateway=$(live_default_route via)
	fi
	if leaves_dhcp; then ifupdown_leased; fi
	# An interface that the change brings up must come up at a boot too.
	needs_auto=''
	[ "$is_auto$(live_address)" ] || needs_auto=yes
	awk -v first="$stanza_line" -v needs_auto="$needs_auto" -f "$parts/ifupdown-words.awk" \
		-f "$parts/ifupdown-edit.awk" "$stanza_file" >"$state/edited"
	propose "$stanza_file" "$state/edited"
	# A DHCP client would write its servers to the disk.
	if [ -f /etc/resolv.conf ] && [ ! -L /etc/resolv.conf ] && [ -w /etc/resolv.conf ]; then
		cover /etc/resolv.conf /etc/resolv.conf
	fi

	note_live_settings
	was_up=$(ip -oneline link show up dev "$interface")
	remember stanza_file stanza_line was_up
	touch "$state/applied"
	ifupdown_apply
}

ifupdown_apply() {
	stop_dhcp
	ip link set dev "$interface" up
	{
		[ -z "$address" ] || echo "$address broadcast +"
		awk -F '[ /]' -v old="${leaving%/*}" -v new="${address%/*}" \
			'$1 != old && $1 != new' "$state/addresses"
	} | set_addresses
	if [ -z "$address" ]; then
		start_dhcp || fail 'DHCP has failed'
		await_address >/dev/null || true
	elif [ "$gateway" ]; then
		# ifupdown2 can later remove only a route that has its own mark.
		if is_ifupdown2; then protocol=kernel; else protocol=boot; fi
		ip route append default via "$gateway" ${metric:+metric "$metric"} \
			proto "$protocol" dev "$interface" onlink
	fi
	awk -v gateway="$leaving_gateway" -v old="${leaving%/*}" -v new="${address%/*}" '
		/ proto dhcp / || $1 == "default" && $3 == gateway && !/ table / { next }
		{ sub(" src " old "( |$)", new ? " src " new " " : " "); print }' \
		"$state/routes" | add_routes
}

ifupdown_keep() {
	store_files
}

ifupdown_undo() {
	stop_dhcp
	set_addresses <"$state/addresses" || return
	add_routes <"$state/routes"
	if [ -z "$was_up" ]; then
		ip link set dev "$interface" down
	elif [ "$was_dhcp" ]; then
		start_dhcp
	fi
}
