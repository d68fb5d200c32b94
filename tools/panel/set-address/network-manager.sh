# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2034,SC2154
#
# NetworkManager. It keeps a temporary change as a file in /run, which hides the stored profile.

temporary_profiles=/run/NetworkManager/system-connections
# Some states of a device
unmanaged=10 without_link=20 connected=100

# These two print a line for each of the fields, which are between commas.
device_fields() {
	nmcli --escape no --get-values "$1" device show "$interface"
}

profile_fields() {
	nmcli --escape no --get-values "$1" connection show uuid "$uuid"
}

# The active profile, or else the one that NetworkManager would choose first
find_profile() {
	nmcli --get-values UUID,DEVICE connection show --active |
		awk -F: '$2 == ENVIRON["interface"] { print $1; found = 1; exit }
			END { exit !found }' && return
	available=$(device_fields CONNECTIONS.AVAILABLE-CONNECTIONS)
	for uuid in $(nmcli --get-values AUTOCONNECT,AUTOCONNECT-PRIORITY,TIMESTAMP,UUID \
		connection show | sort --field-separator=: --key=1,1r --key=2,2nr --key=3,3nr |
		cut -d: -f4); do
		# A device without a link has none available.
		if echo "$available" | grep -qF "$uuid" ||
			[ "$(profile_fields connection.interface-name)" = "$interface" ]; then
			echo "$uuid"
			return
		fi
	done
}

network_manager_read() {
	device_state=$(device_fields GENERAL.STATE 2>/dev/null) || return
	case $device_state in
	"$unmanaged "*) return 1 ;;
	*externally*) fail "$interface is set up by" 'another program' ;;
	esac
	device_state=${device_state%% *}

	profile_name='' autoconnect='' addresses=''
	uuid=$(find_profile)
	[ "$uuid" ] || return 0
	fields=$(profile_fields \
		connection.id,connection.autoconnect,ipv4.method,ipv4.addresses,ipv4.gateway)
	{
		read -r profile_name
		read -r autoconnect
		read -r method
		read -r addresses
		read -r old_gateway
	} <<-END
		$fields
	END
	case $method in
	'') fail "$interface is a port of a" 'bond or a bridge' ;;
	auto) was_dhcp=yes ;;
	manual)
		old_address=${addresses%%,*}
		addresses=${addresses#"$old_address"}
		addresses=${addresses#, }
		;;
	disabled | link-local) ;;
	*) fail "$interface uses the" "method $method" ;;
	esac
}

# Prints the device's values of some fields, less those that the profile lists in another.
network_manager_leased() {
	device_fields "$1" | tr '| ' '\n' | awk -v listed=",$(profile_fields "$2")," '
		NF && !index(listed, "," $1 ",") && !seen[$1]++ {
			printf "%s%s", count++ ? " " : "", $1
		}'
}

# The arguments are options of "nmcli connection modify".
modify_profile() {
	if [ "$address" ]; then
		set -- "$@" uuid "$uuid" ipv4.method manual \
			ipv4.addresses "$address${addresses:+, $addresses}"
	else
		set -- "$@" uuid "$uuid" ipv4.method auto ipv4.addresses "$addresses"
	fi
	[ -z "$dns" ] || set -- "$@" +ipv4.dns "$dns"
	[ -z "$domains" ] || set -- "$@" +ipv4.dns-search "$domains"
	# An interface that the change brings up must come up at a boot too.
	[ "$device_state" = "$connected" ] || set -- "$@" connection.autoconnect yes
	nmcli connection modify "$@" ipv4.gateway "$gateway"
}

network_manager_try() {
	if leaves_dhcp; then
		dns=$(network_manager_leased IP4.DNS ipv4.dns)
		domains=$(network_manager_leased IP4.DOMAIN,IP4.SEARCHES ipv4.dns-search)
	fi
	case $profile_name in
	netplan-*) netplan_propose "${profile_name#netplan-}" ;;
	esac

	mkdir -p "$temporary_profiles"
	cp -a "$temporary_profiles" "$state/profiles"
	if [ -z "$uuid" ]; then
		[ "$(device_fields GENERAL.TYPE)" = ethernet ] ||
			fail "$interface needs a" 'profile: use nmtui'
		uuid=$(cat /proc/sys/kernel/random/uuid)
	fi
	remember device_state profile_name autoconnect addresses dns domains uuid
	touch "$state/applied"
	if [ -z "$profile_name" ]; then
		nmcli connection add save no type ethernet ifname "$interface" \
			con-name "$interface" connection.uuid "$uuid" >/dev/null
	fi

	modify_profile --temporary
	if [ "$device_state" = "$connected" ]; then
		# Unlike "connection up", this leaves the link, its ports and its VLANs alone.
		nmcli device reapply "$interface" >/dev/null
	elif [ "$device_state" != "$without_link" ]; then
		nmcli --wait 0 connection up uuid "$uuid" ifname "$interface" >/dev/null
	fi
}

network_manager_keep() {
	case $profile_name in
	netplan-*) store_files ;;
	*) modify_profile && sync --file-system /etc/NetworkManager ;;
	esac
}

network_manager_undo() {
	grep -rlZx "uuid=$uuid" "$temporary_profiles" | xargs -0 rm -f
	grep -rlZx "uuid=$uuid" "$state/profiles" | xargs -0r cp -at "$temporary_profiles"
	nmcli connection reload || return

	if [ "$device_state" = "$connected" ]; then
		nmcli device reapply "$interface" >/dev/null 2>&1 ||
			nmcli --wait 0 connection up uuid "$uuid" ifname "$interface" >/dev/null
	elif [ "$device_state" = "$without_link" ] || [ -z "$profile_name" ]; then
		return 0
	elif [ "$autoconnect" = yes ]; then
		nmcli --wait 0 connection up uuid "$uuid" ifname "$interface" >/dev/null
	else
		nmcli connection down uuid "$uuid" >/dev/null 2>&1 || true
	fi
}
