#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Installs the Debian packages that are missing from the named groups. A group is
# a file GROUP.txt in this folder, with a package a line; "all" is every group.
# With --update, it only updates apt's lists.
set -euo pipefail

here=$(dirname "$(readlink -f "$0")")

say() { echo "packages: $*" >&2; }

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	elif command -v sudo >/dev/null; then
		say "running through sudo: $*"
		sudo "$@"
	else
		say "sudo is not installed; as root, run: $*"
		exit 1
	fi
}

update() {
	say "updating apt's lists"
	as_root apt-get -q update >&2
}

install() {
	as_root env DEBIAN_FRONTEND=noninteractive apt-get -q -y -o DPkg::Lock::Timeout=600 \
		install --no-install-recommends "$@" >&2
}

if [ $# = 0 ]; then
	say "usage: install.sh all | GROUP... | --update"
	exit 2
fi
if ! command -v apt-get >/dev/null; then
	say "apt-get is missing: the tests and the demo need Debian 12"
	exit 1
fi
if [ "$1" = --update ]; then
	update
	exit
fi

lists=()
for group; do
	if [ "$group" = all ]; then
		lists+=("$here"/*.txt)
	elif [ -f "$here/$group.txt" ]; then
		lists+=("$here/$group.txt")
	else
		say "there is no group $group: see $here"
		exit 2
	fi
done

mapfile -t missing < <(comm -23 \
	<(sed 's/#.*//; s/[[:space:]]//g; /^$/d' "${lists[@]}" | sort -u) \
	<(dpkg-query -W -f '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p' | sort -u))

[ ${#missing[@]} != 0 ] || exit 0

# A new machine may have no lists at all.
[ -n "$(apt-cache madison "${missing[0]}")" ] || update

say "installing ${missing[*]}"
# Old lists name files that have left the archive.
install "${missing[@]}" || { update && install "${missing[@]}"; }
