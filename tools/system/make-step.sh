#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# The Makefile's checks, and what it does to a live system beyond copying files.
#
#   make-step.sh STEP VERSION KVER KDIR [PORTS]
set -eu

step=$1 version=$2 kver=$3 kdir=$4 ports=${5:-}
PATH=$PATH:/usr/sbin:/sbin
# shellcheck source=/dev/null
. "$(dirname "$0")/activation.sh"

die() {
	echo "mtxorb: $*" >&2
	exit 1
}

check_headers() {
	[ -e "$kdir/Makefile" ] ||
		die "there are no kernel headers in $kdir; install the package" \
			"linux-headers-$kver (Fedora: kernel-devel, Arch: linux-headers)"
}

check_may_change_system() {
	[ "$(id -u)" = 0 ] || die "only root may change the system; use sudo, or set DESTDIR"
	if dpkg-query -Wf '${db:Status-Status}' mtxorb-dkms 2>/dev/null | grep -qx installed; then
		die "the Debian package is installed; run 'apt purge mtxorb-dkms mtxorb-tools' instead"
	fi
}

remove_every_version() {
	for source in /usr/src/mtxorb-[0-9]*; do
		[ -e "$source/dkms.conf" ] || continue
		if [ -n "$(dkms status "mtxorb/${source#*-}" 2>/dev/null)" ]; then
			dkms remove "mtxorb/${source#*-}" --all
		fi
		rm -r "$source"
	done
}

# The next boot may be into a newer kernel, which DKMS does not notice by itself.
install_for_newer_kernels() {
	for headers in /lib/modules/*/build; do
		other=$(basename "${headers%/build}")
		if [ ! -e "$headers/Makefile" ] || printf '%s\n' "$other" "$kver" | sort -CV; then
			continue
		fi
		dkms install "mtxorb/$version" -k "$other" ||
			echo "mtxorb: the newer kernel $other will have no driver" >&2
	done
}

case $step in
check-headers)
	check_headers
	;;
before-install)
	check_may_change_system
	command -v dkms >/dev/null || die "dkms is missing; install the package dkms"
	check_headers
	remove_every_version
	;;
after-install)
	dkms install "mtxorb/$version" -k "$kver" --kernelsourcedir "$kdir"
	install_for_newer_kernels
	activate "$ports"
	;;
before-uninstall)
	check_may_change_system
	deactivate
	remove_every_version
	;;
after-uninstall)
	forget
	reload_managers
	;;
*)
	die "unknown step '$step'"
	;;
esac
