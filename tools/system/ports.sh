#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Which ports are ours to attach, and which belong to somebody else.
#
#   ports may-attach PORT    the unit's condition; PORT is a name under /dev
#   ports settle PORT        waits until udev has given the port's display its settings
#   ports keep-busy          at installation: sets aside the modules that a program has open
#   ports advise             at installation: says what LCDd and lcd4linux need changed
#   ports named FILE...      "FILE LINE PATH" for each module that LCDd or lcd4linux is to drive,
#                            and then "glk" if it is for LCDd's driver of graphic modules
#
# Owners of later and graphic modules have set them up as plain serial ports, and that must go on
# working. The modules 0403:FA01 to FA04 have been attached unasked from the start.
set -eu

KEPT=/etc/udev/rules.d/69-mtxorb-kept.rules
BRIDGE=/run/mtxorb/mtxorb0.tty

sysfs_of() { echo "/sys/class/tty/$(basename "$(realpath -m "$1")")"; }

# usb PORT ATTRIBUTE: nothing unless the port is a USB serial converter's.
usb() { cat "$(sysfs_of "$1")/device/../../$2" 2>/dev/null || true; }

# Prints "early", "later" or "graphic" if our udev rules take the port. They mark the tty
# and its parent. During the installation only the parent has been through them.
kind_of() {
	udevadm info --query=property "$(sysfs_of "$1")" "$(sysfs_of "$1")/device" 2>/dev/null |
		sed -n '/^MTXORB_KIND=/ { s/.*=//p; q; }'
}

is_listed() { [ -n "$(kind_of "$1")" ]; }
is_graphic() { [ "$(kind_of "$1")" = graphic ]; }
is_later() { [ "$(kind_of "$1")" = later ] || is_graphic "$1"; }
is_same() { [ "$(realpath -m "$1")" = "$(realpath -m "$2")" ]; }

# Prints the names of the port for which our unit is enabled.
enabled_as() {
	for link in /etc/systemd/system/*.wants/mtxorb@*.service; do
		[ -L "$link" ] || continue
		instance=${link##*/mtxorb@}
		name=$(systemd-escape --unescape -- "${instance%.service}")
		if is_same "/dev/$name" "$1"; then echo "$name"; fi
	done
}

# Both programs' stock files name ports for dozens of displays, so only the chosen one counts.
named() {
	for file; do
		[ -r "$file" ] || continue
		tr -d '\r' <"$file" | awk -v file="$file" '
			function bare(text) { gsub(/["\047]/, "", text); return text }
			function mark(driver) { return driver == "glk" ? " glk" : "" }
			{ sub(/[#;].*/, ""); gsub(/[={}]/, " & "); key = tolower($1) }

			# LCDd.conf
			/^[ \t]*\[/ { section = tolower($0); gsub(/[][ \t]/, "", section) }
			section == "server" && key == "driver" {
				name = tolower(bare($3)); chosen[name]; any = 1
				# Without a Device line it uses this, which many have linked to the port.
				if (name ~ /^(mtxorb|glk)$/ && !(name in place)) {
					ours[name]; place[name] = NR " /dev/lcd" mark(name)
				}
			}
			section ~ /^(mtxorb|glk)$/ && key == "device" {
				ours[section]; place[section] = NR " " bare($3) mark(section)
			}

			# lcd4linux.conf
			section != "" { next }
			key == "display" && /[{]/ { block = tolower($2) }
			key == "display" && !/[{]/ { chosen[tolower(bare($2))]; any = 1 }
			{
				for (i = 1; block != "" && i <= NF; i++) {
					word = tolower($i)
					if (word == "driver" && tolower(bare($(i + 1))) == "matrixorbital")
						ours[block]
					if (word == "port") place[block] = NR " " bare($(i + 1))
					if (word == "}") block = ""
				}
			}

			END {
				for (name in ours)
					if ((name in place) && (!any || (name in chosen)))
						print file, place[name]
			}'
	done
}

# Arch has the second.
claims() { named /etc/LCDd.conf /etc/lcdproc/LCDd.conf /etc/lcd4linux.conf; }

# Prints the first FILE:LINE that gives the port to another program.
claimed_in() {
	claims | while read -r file line path _; do
		if is_same "$path" "$1"; then echo "$file:$line" && break; fi
	done
}

may_attach() {
	is_later "/dev/$1" || return 0
	case $1 in ttyUSB*) ;; *) return 0 ;; esac

	names=$(enabled_as "/dev/$1")
	if echo "$names" | grep -qxF "$1"; then return 0; fi
	if [ -n "$names" ]; then
		echo "/dev/$1 is left to the unit that is enabled for /dev/$names"
		return 1
	fi

	place=$(claimed_in "/dev/$1")
	if [ -n "$place" ] && [ ! -e "/etc/mtxorb/$1.conf" ]; then
		echo "/dev/$1 is left alone, since $place names it;" \
			"to attach it all the same, run: systemctl enable --now mtxorb@$1"
		return 1
	fi
}

# udev takes a device's events in turn, so once it is done with this one, "apply" has run.
settle() {
	[ -e /run/udev/control ] || return 0
	for display in /sys/class/mtxorb/mtxorb*; do
		if [ -e "$display" ] && is_same "/dev/$(cat "$display/port")" "/dev/$1"; then
			timeout 60 udevadm trigger --action=change --settle "$display"
		fi
	done
}

# Prints the name of a program that has the port open, and is neither ours nor a prober.
user_of() {
	find /proc/[0-9]*/fd -maxdepth 1 -lname "$1" -printf '%h/../comm\n' 2>/dev/null |
		xargs -r cat 2>/dev/null |
		grep -vxF -m1 -e mtxorbctl -e ldattach -e ModemManager -e systemd-udevd -e '(udev-worker)'
}

# At the next boot we would be at the port before its program, so the choice is written down.
keep_busy() {
	for port in /dev/ttyUSB*; do
		if ! is_later "$port" || [ -n "$(claimed_in "$port")" ] ||
			[ -n "$(enabled_as "$port")" ] || ! program=$(user_of "$port"); then
			continue
		fi
		serial=$(usb "$port" serial | tr -c 'A-Za-z0-9 ._\n-' '?')
		rule="ATTRS{idVendor}==\"$(usb "$port" idVendor)\""
		rule="$rule, ATTRS{idProduct}==\"$(usb "$port" idProduct)\""
		rule="$rule${serial:+, ATTRS{serial\}==\"$serial\"}, ENV{MTXORB_IGNORE}=\"1\""
		if grep -qsxF "$rule" $KEPT; then continue; fi

		mkdir -p "${KEPT%/*}"
		printf '# Another program had this module open when mtxorb was installed.\n%s\n' \
			"$rule" >>$KEPT
		echo "mtxorb: $program has $port open, so that module is left to it from now on."
		echo "mtxorb: To have it attached instead, remove its line from $KEPT and plug it in again."
	done
}

# Prints what becomes of a port that another program is set up for, if it concerns us.
fate_of() {
	if [ -n "$(enabled_as "$1")" ] || [ "$(kind_of "$1")" = early ]; then
		echo "mtxorb takes that port whenever it is free, and the program then cannot use it."
	elif is_listed "$1"; then
		echo "mtxorb leaves that port alone, so there is no /dev/lcd for it."
	elif [ ! -e "$1" ]; then
		case $1 in /dev/ttyS[0-9]* | /dev/lcd | /run/mtxorb/*) return ;; esac
		echo "If that is a USB module 0403:FA01 to FA04, mtxorb will take its port."
	fi
}

# Prints the name of LCDd's unit: Arch's or Fedora's if that is there, and otherwise Debian's.
lcdd_unit() {
	for name in lcdd LCDd lcdproc; do
		if [ -e "/usr/lib/systemd/system/$name.service" ]; then break; fi
	done
	echo "$name"
}

advise() {
	claims | while read -r file line path glk; do
		fate=$(fate_of "$path")
		[ -n "$fate" ] || continue
		# The bridge does not serve graphic modules.
		if [ -n "$glk" ] || is_graphic "$path"; then
			[ ! -e "$path" ] || printf 'mtxorb: %s\n' "$file:$line names $path." "$fate"
			continue
		fi
		case $file in
		*LCDd*) new="Device=$BRIDGE" unit=$(lcdd_unit) ;;
		*) new="Port '$BRIDGE'" unit=lcd4linux ;;
		esac
		sed 's/^/mtxorb: /' <<-END
			$file:$line names $path.
			$fate
			To have both, change that line to
			    $new
			and add this line to /etc/mtxorb/default.conf:
			    BRIDGE=yes
			Then plug the module in again, and run: systemctl restart $unit
		END
	done
}

step=${1:-}
[ $# = 0 ] || shift
case $step in
may-attach) may_attach "$1" ;;
settle) settle "$1" ;;
keep-busy) keep_busy ;;
advise) advise ;;
named) named "$@" ;;
*)
	echo "usage: $0 may-attach PORT | settle PORT | keep-busy | advise | named FILE..." >&2
	exit 255
	;;
esac
