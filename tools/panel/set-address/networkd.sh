# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2034,SC2154
#
# systemd-networkd. Only the first file that matches an interface counts, and a drop-in cannot take
# an address or a gateway away. So the interface's own file is edited.

networkd_runs() {
	systemctl is-active --quiet systemd-networkd
}

# Prints a field of $link_status, a value a line.
networkd_field() {
	echo "$link_status" | awk -v label="$1: " '
		!column && match($0, "^ *" label) {
			column = RLENGTH
			print substr($0, column + 1)
			next
		}
		column && substr($0, 1, column) ~ /[^ ]/ { exit }
		column && NF { print substr($0, column + 1) }'
}

# The file and its drop-ins, in the order in which networkd reads them
networkd_sources() {
	[ "$network_file" ] || return 0
	echo "$network_file"
	for folder in /etc /run /usr/local/lib /usr/lib; do
		for path in "$folder/systemd/network/${network_file##*/}.d"/*.conf; do
			[ ! -e "$path" ] || echo "${path##*/}/$path"
		done
	done | sort --stable --unique --field-separator=/ --key=1,1 | cut -d/ -f2-
}

# awk ends a last line that lacks its newline.
networkd_text() {
	networkd_sources | xargs --no-run-if-empty --delimiter='\n' awk 1
}

networkd_read() {
	network_file='' dhcp_setting='' matches_one='' listed='' link_status=''
	networkd_runs || return
	link_status=$(networkctl status --full --lines=0 -- "$interface" 2>/dev/null)
	network_file=$(networkd_field 'Network File' | sed -n '1{/^\//p}')
	[ "$network_file" ] || return
	[ -e "$network_file" ] || fail "$network_file" 'is gone: run' 'networkctl reload'

	IFS='|' read -r dhcp_setting old_address old_gateway matches_one is_port listed <<-END
		$(networkd_text | awk -f "$parts/networkd-sections.awk" \
			-f "$parts/networkd-read.awk")
	END
	[ -z "$is_port" ] || fail "$interface is a port of" "$is_port"
	case $dhcp_setting in
	yes | ipv4) was_dhcp=yes old_address='' ;;
	esac
}

# Prints a field's values that the files do not have. Those of IPv6 do not come from the lease.
networkd_leased() {
	networkd_field "$1" | awk -v listed=" $listed " '
		!/:/ && !index(listed, " " $1 " ") { printf "%s%s", count++ ? " " : "", $1 }'
}

# An edit of a shared file would reach other interfaces.
networkd_file_is_its_own() {
	[ "$matches_one" ] || return
	[ "$(networkctl status --all --full --lines=0 2>/dev/null |
		grep -cF "Network File: $network_file")" = 1 ]
}

# Elsewhere a boot or an upgrade would undo an edit.
networkd_is_all_in_etc() {
	! networkd_sources | xargs --delimiter='\n' readlink -f | grep -qE '^/(run|usr|lib)/'
}

# networkd_edit [VARIABLE=VALUE...] FILE
networkd_edit() {
	awk -v dhcp_setting="$dhcp_setting" -f "$parts/networkd-sections.awk" \
		-f "$parts/networkd-edit.awk" "$@" >"$state/edited"
}

networkd_edit_in_place() {
	networkd_sources >"$state/sources"
	is_main=1
	while read -r source; do
		networkd_edit is_main="$is_main" "$source"
		cmp -s "$source" "$state/edited" || cover "$source" "$state/edited"
		is_main=0
	done <"$state/sources"
}

# The copy's name sorts just before that of the file.
networkd_edit_a_copy() {
	name=${network_file##*/}
	name=${name%.network}
	name=${name:-00-mtxorb}-$interface.network
	networkd_text >"$state/whole"
	networkd_edit is_main=1 is_copy=1 "$state/whole"
	propose "/etc/systemd/network/$name" "$state/edited"

	trial_file=/run/systemd/network/$name
	remember trial_file
	touch "$state/applied"
	install -D -m 644 "$state/edited" "$trial_file"
}

# networkd_apply LEAVING COMING: with KeepConfiguration=, or no file, networkd leaves an address on.
networkd_apply() {
	if [ "$1" ] && [ "$1" != "$2" ]; then
		ip address delete "$1" dev "$interface" 2>/dev/null || true
	fi
	networkctl reload && networkctl reconfigure -- "$interface"
}

networkd_try() {
	if leaves_dhcp; then
		dns=$(networkd_leased DNS)
		domains=$(networkd_leased 'Search Domains')
		ntp=$(networkd_leased NTP)
		metric=$(live_default_route metric)
	fi

	case $network_file in
	/run/systemd/network/10-netplan-*)
		networkd_file_is_its_own ||
			fail 'netplan sets up' "$interface by a pattern:" 'give it its own entry'
		name=${network_file#*/10-netplan-}
		netplan_propose "${name%.network}"
		cover "$network_file" "$netplan_root$network_file"
		;;
	*)
		if networkd_file_is_its_own && networkd_is_all_in_etc; then
			networkd_edit_in_place
		else
			networkd_edit_a_copy
		fi
		;;
	esac
	touch "$state/applied"
	networkd_apply "$old_address" "$address"
}

networkd_keep() {
	store_files || return
	[ "${trial_file:-}" ] || return 0
	rm "$trial_file"
	networkctl reload || true
}

networkd_undo() {
	rm -f "${trial_file:-}"
	networkd_apply "$address" "$old_address"
}
