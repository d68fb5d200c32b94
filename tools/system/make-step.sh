#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# The Makefile's checks, and what it does to a live system beyond copying files.
#
#   make-step.sh STEP VERSION KVER KDIR [HELPERS]
set -eu

step=$1 version=$2 kver=$3 kdir=$4 helpers=${5:-}
PATH=$PATH:/usr/sbin:/sbin
# shellcheck source=/dev/null
. "$(dirname "$0")/activation.sh"

die() {
	echo "mtxorb: $*" >&2
	exit 1
}

check_headers() {
	header=$kdir/include/generated/uapi/linux/version.h
	[ -e "$header" ] ||
		die "there are no kernel headers in $kdir; install the package" \
			"linux-headers-$kver (Proxmox: proxmox-headers-$kver," \
			"Fedora: kernel-devel, Arch: linux-headers)"
	code=$(sed -n 's/^#define LINUX_VERSION_CODE //p' "$header")
	[ "$code" -ge $((6 << 16 | 1 << 8)) ] ||
		die "the driver needs Linux 6.1 or later, and $kdir is for" \
			"$((code >> 16)).$((code >> 8 & 255)); install a newer kernel and its headers"

	# Another value of LLVM names the user's own copy of those programs.
	if [ "${LLVM:-1}" = 1 ] && grep -qsx CONFIG_CC_IS_CLANG=y "$kdir/include/config/auto.conf"; then
		for program in clang ld.lld llvm-ar; do
			command -v $program >/dev/null ||
				die "the kernel of $kdir was built with clang, and $program is missing;" \
					"install the packages clang, lld and llvm"
		done
	fi
}

# Given a folder, DKMS up to 2.8.7 runs "make mrproper" in it, unless it is told not to.
install_for_this_kernel() {
	set -- "mtxorb/$version" -k "$kver"
	if [ "$kdir" != "/lib/modules/$kver/build" ]; then
		set -- "$@" --kernelsourcedir "$kdir"
		if dkms --help 2>&1 | grep -q -e --no-prepare-kernel; then
			set -- "$@" --no-prepare-kernel --no-clean-kernel
		fi
	fi
	dkms install "$@"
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
	install_for_this_kernel
	install_for_newer_kernels
	convert_to_utf8 "$helpers"
	activate "$helpers"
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
