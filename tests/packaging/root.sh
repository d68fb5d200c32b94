#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Clean Debian roots, so that nothing is ever installed on the host.
#
#   root.sh base SUITE PACKAGE...   prints the cached root that has those packages, among
#                                   them the image of one kernel
#   root.sh copy BASE ROOT          a copy to play with, on the same file system
#   root.sh run ROOT SCRIPT         runs a shell script in it, without a network
#   root.sh remove ROOT
#
# A user other than root needs a range in /etc/subuid, which adduser gives.
set -euo pipefail

cache=${MTXORB_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/mtxorb}
PATH=$PATH:/usr/sbin:/sbin

if [ -z "${MTXORB_UNSHARED:-}" ]; then
	namespaces=(--mount --pid --fork --kill-child --mount-proc)
	[ "$(id -u)" = 0 ] || namespaces+=(--map-root-user --map-auto)
	[ "${1:-}" != run ] || namespaces+=(--net)
	MTXORB_UNSHARED=1 exec unshare "${namespaces[@]}" "$0" "$@"
fi

# Debian's own archives, wherever this machine gets them.
sources() {
	# shellcheck disable=SC2016
	apt-get indextargets --format 'deb $(REPO_URI) $(RELEASE) main' \
		'Origin: Debian' 'Identifier: Packages' | sed "s/ bookworm/ $1/" | sort -u
}

bootstrap() {
	local root=$1 suite=$2 release folder options=()
	shift 2
	echo "root: building a clean Debian root, once: a few minutes"
	# Only the modules that a guest needs, or each depmod would take longer than the build.
	options+=("--dpkgopt=path-exclude=*/lib/modules/*/kernel/*.ko*")
	for folder in usb/{common,core,host,serial} i2c input leds w1; do
		options+=("--dpkgopt=path-include=*/lib/modules/*/kernel/drivers/$folder/*")
	done
	apt-config dump | grep -E '^Acquire::(Check-|https?::)' >"$root.apt" || true
	sources "$suite" | INITRD=No mmdebstrap --mode=root --variant=apt --aptopt="$root.apt" \
		"${options[@]}" --include="systemd-sysv udev sudo $*" "$suite" "$root" - || {
		echo "root: if the kernel has left the archive, run 'apt-get update' and try again"
		exit 1
	}
	release=$(ls "$root/usr/lib/modules")

	# To what runs in it, the root's own kernel is the running one.
	cat >"$root/usr/local/bin/uname" <<-END
		#!/bin/sh
		[ "\$*" != -r ] || exec echo $release
		exec /usr/bin/uname "\$@"
	END
	chmod +x "$root/usr/local/bin/uname"
	# A guest sees these files as their real owner's, and would become that user.
	find "$root" -type f -perm /6000 -exec chmod ug-s {} +
	printf '127.0.0.1 localhost %s\n' "$(hostname)" >"$root/etc/hosts"
	echo 0123456789abcdef0123456789abcdef >"$root/etc/machine-id"
}

base() {
	local key folder
	key=$({ echo "$*" && declare -f bootstrap; } | sha256sum | cut -c1-8)
	folder=$cache/root-$1-$key
	mkdir -p "$cache"
	exec 9>"$folder.lock"
	flock 9
	if [ ! -e "$folder/.complete" ]; then
		rm -rf "$folder"
		mkdir "$folder"
		bootstrap "$folder/root" "$@" >&2
		touch "$folder/.complete"
	fi
	echo "$folder/root"
}

# What is under /usr is replaced but never rewritten, so links will do there.
copy() {
	mkdir -p "$2"
	cp -al "$1/usr" "$2"
	find "$1" -mindepth 1 -maxdepth 1 ! -name usr -exec cp -at "$2" {} +
}

run() {
	local root=$1 node
	mount -t proc proc "$root/proc"
	mount -t tmpfs tmpfs "$root/dev"
	ln -s /proc/self/fd "$root/dev/fd"
	for node in null zero random urandom; do
		touch "$root/dev/$node"
		mount --bind "/dev/$node" "$root/dev/$node"
	done
	# The cached kernels' headers know their own path.
	mkdir -p "$root$cache"
	mount --bind -o ro "$cache" "$root$cache"
	# Whatever the script does, it cannot load a module into the host's kernel.
	exec setpriv --bounding-set=-sys_module chroot "$root" /usr/bin/env -i HOME=/root LANG=C.UTF-8 \
		PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive \
		sh -ec "cd; $2"
}

case ${1:-} in
base | copy | run) "$@" ;;
remove) rm -rf --one-file-system "$2" ;;
*)
	echo "usage: root.sh base|copy|run|remove ..." >&2
	exit 2
	;;
esac
