#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Puts a kernel for the guests into the cache, and prints its folder. Nothing is
# installed on the host.
#
#   kernels.sh 6.1 | 6.12   Debian's stock kernel
#   kernels.sh sid          that of Debian unstable, as it is when first fetched; needs root
#   kernels.sh debug        6.12 built with debug.config
#   kernels.sh source       Debian's 6.12 source tree
#
# A kernel's folder holds vmlinuz, release, build/ (the KDIR) and
# lib/modules/<release>/.
set -euo pipefail

here=$(dirname "$(readlink -f "$0")")
cache=${MTXORB_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/mtxorb}
dependencies=$here/../dependencies
# The exit status of a try that newer lists of packages may mend.
STALE_LISTS=75

say() { echo "kernels: $*" >&2; }

candidate() {
	local version
	version=$(LC_ALL=C apt-cache policy "$1" | awk '$1 == "Candidate:" { print $2 }')
	if [ -z "$version" ] || [ "$version" = "(none)" ]; then
		say "apt does not know $1"
		exit $STALE_LISTS
	fi
	echo "$version"
}

# unpack FOLDER PACKAGE...
unpack() {
	local into=$1 deb
	shift
	mkdir -p "$into/debs"
	say "downloading $*"
	(cd "$into/debs" && apt-get -q -o APT::Sandbox::User="$(id -un)" download "$@" >&2) ||
		exit $STALE_LISTS
	for deb in "$into"/debs/*.deb; do
		dpkg -x "$deb" "$into"
	done
	rm -r "$into/debs"
}

# cached NAME MAKER ARG...: runs MAKER FOLDER ARG... unless it has finished before
cached() {
	local folder=$cache/$1 maker=$2
	shift 2
	mkdir -p "$cache"
	exec 9>"$folder.lock"
	flock 9
	if [ ! -e "$folder/.complete" ]; then
		rm -rf "$folder"
		mkdir "$folder"
		"$maker" "$folder" "$@" >&2
		touch "$folder/.complete"
	fi
	echo "$folder"
}

# make_stock FOLDER IMAGE HEADERS PACKAGE...
make_stock() {
	local folder=$1 headers=$3 release=${3#linux-headers-}
	unpack "$@"
	cd "$folder"
	[ -d lib/modules ] || { mkdir -p lib && ln -s ../usr/lib/modules lib/modules; }
	# The headers name their common part by its installed path.
	sed -i "s| /usr/src/| $folder/usr/src/|" "usr/src/$headers/Makefile"
	ln -s "usr/src/$headers" build
	ln -s "boot/vmlinuz-$release" vmlinuz
	echo "$release" >release
	PATH=$PATH:/usr/sbin:/sbin depmod -b "$folder" "$release"
}

make_source() {
	unpack "$1/deb" linux-source-6.12
	say "unpacking the source"
	tar -C "$1" --strip-components=1 -xf "$1/deb/usr/src/linux-source-6.12.tar.xz"
	rm -r "$1/deb"
}

make_debug() {
	local folder=$1 source=$2 lost
	local kmake=(make -C "$source" O="$folder/build" -j"$(nproc)")
	unset MAKEFLAGS MAKELEVEL
	"${kmake[@]}" -s tinyconfig >/dev/null
	cat "$here/debug.config" >>"$folder/build/.config"
	"${kmake[@]}" -s olddefconfig 2>/dev/null
	lost=$(grep '^CONFIG_' "$here/debug.config" | grep -vxFf "$folder/build/.config" || true)
	if [ -n "$lost" ]; then
		say "Kconfig dropped these lines of debug.config: $lost"
		exit 1
	fi
	say "building the debug kernel, once: about 10 minutes on two cores"
	"${kmake[@]}" bzImage modules |
		awk '/^  CC/ && ++n % 100 == 0 { print "kernels: " n " files compiled"; fflush() }'
	"${kmake[@]}" -s INSTALL_MOD_PATH="$folder" modules_install
	cp "$folder/build/include/config/kernel.release" "$folder/release"
	ln -s build/arch/x86/boot/bzImage "$folder/vmlinuz"
}

# Its headers need a newer compiler and C library, so modules are built in a root of its own.
make_sid() {
	local folder=$1 root=$1/root release
	say "building a root of Debian unstable, with its kernel: a few minutes"
	apt-config dump | grep -E '^Acquire::(Check-|https?::)' >"$folder/apt.conf" || true
	# shellcheck disable=SC2016
	apt-get indextargets --format 'deb $(REPO_URI) sid main' 'Release: bookworm' | sort -u |
		INITRD=No unshare --mount mmdebstrap --variant=apt --aptopt="$folder/apt.conf" \
			--include='linux-image-amd64 linux-headers-amd64 make' sid "$root" -
	release=$(ls "$root/usr/lib/modules")
	echo "$release" >"$folder/release"
	ln -s root/usr/lib "$folder/lib"
	ln -s "root/boot/vmlinuz-$release" "$folder/vmlinuz"
	mkdir "$folder/build"
	cat >"$folder/build/Makefile" <<-END
		modules: ; unshare --mount sh -c 'mount --bind \$(M) $root/mnt && mount -t proc proc $root/proc && \\
		chroot $root make -C /lib/modules/$release/build M=/mnt W=1 KCFLAGS=-Werror modules'
	END
}

# A kernel's files leave the archive within weeks, while old lists go on naming them.
if [ -z "${MTXORB_TRYING:-}" ]; then
	for lists in present updated; do
		[ $lists = present ] || "$dependencies/install.sh" --update
		status=0
		MTXORB_TRYING=1 "$0" "$@" || status=$?
		[ $status = $STALE_LISTS ] || exit $status
	done
	say "cannot fetch $1: check the network, and that apt has Debian 12's main and security archives"
	exit 1
fi

case ${1:-} in
6.1 | 6.12)
	read -ra stock < <("$dependencies/stock-kernel.sh" "$1") || exit $STALE_LISTS
	version=$(candidate "${stock[1]}")
	cached "stock-$version" make_stock "${stock[@]}"
	;;
sid)
	cached sid make_sid
	;;
source)
	version=$(candidate linux-source-6.12)
	cached "source-$version" make_source
	;;
debug)
	source=$("$0" source)
	key=$(grep CONFIG_ "$here/debug.config" | sha256sum | cut -c1-8)
	cached "debug-${source##*/source-}-$key" make_debug "$source"
	;;
*)
	say "usage: kernels.sh 6.1|6.12|sid|debug|source"
	exit 2
	;;
esac
