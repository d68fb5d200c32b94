# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2154
#
# New versions of files. They wait in $state/new, under their whole paths. For the trial one can be
# mounted over its file, so that the manager reads it while the disk still has the old one.

backups=/var/backups/mtxorb-set-address

# propose FILE CONTENT: both are paths. Sets `proposed` to FILE, with its links resolved.
propose() {
	proposed=$(readlink -m "$1")
	mkdir -p "$state/new${proposed%/*}"
	if [ -e "$proposed" ]; then
		[ -w "$proposed" ] || fail "$proposed" 'is read-only'
		cp -a "$proposed" "$state/new$proposed"
	fi
	cat "$2" >"$state/new$proposed"
}

# cover FILE CONTENT
cover() {
	propose "$1" "$2"
	echo "$proposed" >>"$state/covered"
	mount --bind "$state/new$proposed" "$proposed"
}

uncover_files() {
	[ -e "$state/covered" ] || return 0
	while read -r path; do
		umount --quiet --lazy "$path"
	done <"$state/covered"
}

# The dot hides it from a pattern such as interfaces.d/*.
temporary_name() {
	echo "${1%/*}/.${1##*/}.mtxorb"
}

# No file is replaced until all are on the disk, so a full disk changes none.
store_files() {
	[ -d "$state/new" ] || return 0
	find "$state/new" -type f -printf '/%P\n' | while read -r path; do
		cmp -s "$state/new$path" "$path" || echo "$path"
	done >"$state/changed"

	while read -r path; do
		write_beside "$path" && continue
		while read -r path; do
			rm -f "$(temporary_name "$path")"
		done <"$state/changed"
		return 1
	done <"$state/changed"

	while read -r path; do
		mv "$(temporary_name "$path")" "$path" || return
		sync "${path%/*}"
	done <"$state/changed"
}

write_beside() {
	if [ -e "$1" ] && [ "${1#/run/}" = "$1" ]; then
		mkdir -p "$backups" || return
		cp -p --parents --backup=numbered "$1" "$backups" || return
	fi
	mkdir -p "${1%/*}" || return
	cp -a "$state/new$1" "$(temporary_name "$1")" || return
	sync "$(temporary_name "$1")"
}
