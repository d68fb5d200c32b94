#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A status panel for a display of any size. Up and left (B and D) turn a page
# back, and any other key forward. A minute after the last key, the pages turn
# by themselves every SECONDS: 5 unless given, and 0 for never.
#
#   status.sh [mtxorbN [SECONDS]]
set -eu
shopt -s nullglob

die() {
	echo "status.sh: $1" >&2
	exit 1
}

display=${1:-mtxorb0} period=${2:-5}
display=${display#/dev/}
sysfs=/sys/class/mtxorb/$display
[[ $period =~ ^(0|[1-9][0-9]*)$ ]] || die "'$period' is not a time; give whole seconds"
[[ -d $sysfs ]] || die "there is no display '$display'; 'mtxorbctl list' names them"
[[ -w /dev/$display ]] || die "cannot write to $display; join the group mtxorb"
read -r columns <"$sysfs/columns"
read -r rows <"$sysfs/rows"
read -r mode <"$sysfs/mode"
[[ $mode == text ]] || die "$display is in raw mode; run 'mtxorbctl set $display mode=text'"
# So that the degree sign counts as one character.
LC_ALL=C.UTF-8

# item LABEL VALUE [PERCENT]: adds one row if that is enough, with a bar if there is room.
item() {
	local line block=() i
	printf -v line '%-4s %s' "$1" "$2"
	if (($# == 3 && columns >= 16)); then
		printf -v line '%-10s\033[Lh%d;' "$line" $(($3 * (columns - 10) * 5 / 100))
		block=("$line")
	elif ((${#line} <= columns)); then
		block=("$line")
	else
		((${#2} > columns * (rows - 1))) || block=("$1")
		for ((i = 0; i < ${#2} && ${#block[@]} < rows; i += columns)); do
			block+=("${2:i:columns}")
		done
	fi
	# An item never runs over the end of a page.
	while ((${#lines[@]} % rows + ${#block[@]} > rows)); do lines+=(''); done
	lines+=("${block[@]}")
}

measure() {
	local value name total free sensor sensors hottest=
	lines=()

	read -r value </proc/sys/kernel/hostname
	item Host "${value%%.*}"

	value=$(ip -oneline address show up scope global 2>/dev/null) || value='- - - unknown'
	read -r _ _ _ value _ <<<"${value:-- - - none}"
	item IP "${value%/*}"

	read -r value _ </proc/loadavg
	item Load "$value"

	while read -r name value _; do
		case $name in
		MemTotal:) total=$value ;;
		MemAvailable:) free=$value && break ;;
		esac
	done </proc/meminfo
	value=$((100 * (total - free) / total))
	item Mem "$value%" "$value"

	value=$(df --output=pcent /)
	value=${value//[^0-9]/}
	item Disk "${value:-0}%" "${value:-0}"

	sensors=(/sys/class/thermal/thermal_zone*/temp)
	((${#sensors[@]})) || sensors=(/sys/class/hwmon/hwmon*/temp1_input)
	for sensor in "${sensors[@]}"; do
		read -r value 2>/dev/null <"$sensor" || continue
		((value < ${hottest:-value})) || hottest=$value
	done
	[[ -z $hottest ]] || item Temp "$((hottest / 1000))°C"
}

# The whole screen in one write: the driver sends only what has changed.
draw() {
	local frame=$'\f' pages=$(((${#lines[@]} + rows - 1) / rows)) row
	page=$(((page + pages) % pages))
	for ((row = 0; row < rows; row++)); do
		frame+=$'\033'"[Lx0y$row;${lines[page * rows + row]:-}"
	done
	printf %s "$frame" >&3
}

# Opens the keypad as descriptor 4, a line of 16-bit numbers for each event.
listen() {
	local node size
	for node in "$sysfs"/input*/event*; do
		node=/dev/input/${node##*/}
		[[ -r $node ]] || continue
		size=$(($(getconf LONG_BIT) / 4 + 8))
		exec 4< <(exec stdbuf -oL od -An -v -tu2 -w"$size" "$node" 3>&-)
		listener=$!
	done
}

# Waits up to a second. An event ends in its type, its code and two halves of a value.
take_key() {
	local event
	read -r -t 1 -u 4 -a event || { (($? > 128)) && return; } || die "the keypad has gone"
	((event[-4] == 1 && event[-2] + event[-1] == 1)) || return 0
	case ${event[-3]} in
	103 | 105 | 657 | 659) page=$((page - 1)) ;; # KEY_UP, KEY_LEFT, KEY_MACRO2 and 4
	*) page=$((page + 1)) ;;
	esac
	next_turn=$((SECONDS + 60))
}

# On a page of its own, the panel goes when this script ends, however it ends.
exec 3>"/dev/$display"
printf '\033[?1049h' >&3
listener='' page=0 next_reading=0 next_turn=$((SECONDS + period))
trap '[[ -z $listener ]] || kill "$listener" 2>/dev/null' EXIT

while :; do
	# The keypad can appear a moment after the display.
	[[ $listener ]] || listen
	if ((SECONDS >= next_reading)); then
		measure
		next_reading=$((SECONDS + 2))
	fi
	if ((period && SECONDS >= next_turn)); then
		page=$((page + 1)) next_turn=$((SECONDS + period))
	fi
	draw
	if [[ $listener ]]; then take_key; else sleep 1 3>&-; fi
done
