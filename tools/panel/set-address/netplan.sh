# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2154
#
# netplan writes the files of networkd or NetworkManager anew at each boot, so its own must change.
# It works on a copy of them, since "netplan apply" would disturb the other interfaces.

netplan_root=$state/netplan

netplan_on_copy() {
	verb=$1 && shift
	netplan "$verb" --root-dir "$netplan_root" "$@" 2>"$state/errors" ||
		fail "netplan $verb failed" "$(tail -n 3 "$state/errors")"
}

# netplan_propose ID: leaves what netplan generates in $netplan_root/run.
netplan_propose() {
	mkdir "$netplan_root"
	for folder in /etc/netplan /run/netplan /lib/netplan; do
		[ ! -d "$folder" ] || cp -RLp --parents "$folder" "$netplan_root"
	done

	# netplan adds to a list, so a first patch deletes the lists and a second brings them back.
	netplan_on_copy get >"$state/merged"
	for patch in delete add; do
		id=$1 awk -v patch="$patch" -f "$parts/netplan-patch.awk" "$state/merged" \
			>"$state/patch" || fail 'netplan has no' "entry $1"
		netplan_on_copy set "network=$(cat "$state/patch")"
	done
	netplan_on_copy generate

	for yaml in /run/netplan/*.yaml /lib/netplan/*.yaml; do
		if grep -qswF -- "$1" "$yaml"; then
			fail "$1 is set up in" "$yaml:" 'move that to /etc'
		fi
	done
	for yaml in /etc/netplan/*.yaml "$netplan_root"/etc/netplan/*.yaml; do
		netplan_propose_file "${yaml#"$netplan_root"}"
	done
}

# netplan drops all comments, and deletes a file whose entries it has merged into another.
netplan_propose_file() {
	[ -e "$1" ] || [ -e "$netplan_root$1" ] || return 0
	if cmp -s "$1" "$netplan_root$1"; then return; fi
	{
		grep -s '^[[:space:]]*#' "$1" || true
		cat "$netplan_root$1" 2>/dev/null || printf 'network:\n  version: 2\n'
	} >"$state/edited"
	propose "$1" "$state/edited"
	# It may hold keys.
	[ -e "$1" ] || chmod 600 "$state/new$proposed"
}
