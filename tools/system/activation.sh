# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# Bringing the installed files into use and out of it. "make install" reads
# these functions, and the Debian package's scripts get a copy.

has_systemd() { [ -d /run/systemd/system ]; }
has_udev() { [ -e /run/udev/control ]; }

reload_managers() {
	if has_systemd; then systemctl daemon-reload || true; fi
	if has_udev; then udevadm control --reload || true; fi
}

# mtxorb.ko needs wire.ko, which Ubuntu keeps in a package of its own. $1 is /lib/modules.
advise_of_wire() {
	for modules in "$1"/*; do
		if grep -qsx CONFIG_W1=m "$modules/build/include/config/auto.conf" &&
			! grep -qs '/wire\.ko' "$modules/modules.dep"; then
			echo "mtxorb: The driver cannot load on ${modules##*/}, which lacks wire.ko."
			echo "mtxorb: On Ubuntu, run: sudo apt install linux-modules-extra-${modules##*/}"
		fi
	done
}

# $1 is the folder of the installed helpers.
convert_to_utf8() {
	"$1/convert" /etc/mtxorb /var/backups/mtxorb-before-utf8 || true
}

# Takes up the modules that are plugged in already, too. $1 is the folder of the installed helpers.
activate() {
	getent group mtxorb >/dev/null || groupadd --system mtxorb
	# Without systemd, root's first alert makes these folders.
	if has_systemd; then systemd-tmpfiles --create mtxorb.conf || true; fi
	# This has our rules mark the modules. It leaves the ttys out, so nothing is attached yet.
	if has_udev; then
		udevadm control --reload || true
		timeout 60 udevadm trigger --subsystem-match=usb-serial --settle || true
	fi
	"$1/ports" keep-busy || true
	"$1/ports" advise || true
	advise_of_wire /lib/modules
	reload_managers
	# The displays that stay attached get this version's permissions.
	if has_udev; then
		udevadm trigger --sysname-match='ttyUSB*' --sysname-match='mtxorb[0-9]*' || true
	fi
}

# A driver that is still in use stays loaded until the next boot.
deactivate() {
	if has_systemd; then
		systemctl stop 'mtxorb-panel@*.service' 'mtxorb-bridge@*.service' 'mtxorb@*.service' ||
			true
	fi
	if has_udev && [ -d /sys/module/mtxorb ]; then
		modprobe --quiet --remove mtxorb_tty mtxorb_serdev mtxorb_i2c mtxorb || true
	fi
}

# Removes the group, the alerts, and what "systemctl enable" and ports.sh made. /etc/mtxorb is the
# user's.
forget() {
	rm -rf /run/mtxorb-alerts /var/lib/mtxorb/alerts
	if [ -d /var/lib/mtxorb ]; then rmdir --ignore-fail-on-non-empty /var/lib/mtxorb || true; fi
	rm -f /etc/udev/rules.d/69-mtxorb-kept.rules
	for link in /etc/systemd/system/*.wants/mtxorb@*.service; do
		[ -L "$link" ] || continue
		rm "$link"
		rmdir --ignore-fail-on-non-empty "${link%/*}"
	done
	if getent group mtxorb >/dev/null; then groupdel mtxorb || true; fi
}
