#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Gives the group mtxorb what it may use of a display. udev runs this.
#
#   share display|keypad|led FOLDER     FOLDER is the device's, under /sys
#
# systemd takes a display for ready once udev is done with that one device. But udev may come to
# its keypad and LEDs later: at boot, and when a setting has just made them or their files.
# So "display" looks after those too.
set -u
PATH=/usr/bin:/bin

# Not nvm/, and nothing that changes the outputs, the fans or the link.
ATTRIBUTES="backlight_color backlight_timeout brightness brightness_inverted contrast debounce_ms
	font hardware_scroll key_codes leds_inverted mode refresh refresh_interval shutdown_message"

# A trigger's own files come and go with it, and each trigger has others.
leds() {
	find "$@" -type f -perm -u+w ! -name uevent ! -path '*/power/*' \
		-exec chgrp mtxorb {} + -exec chmod g+w {} +
}

# Whoever can write events can press keys. So nobody but a program may be listening: the console
# listens to a keypad that has ordinary keys from the start, as with linux,keycodes.
keypad() {
	event=${1##*/} access=r
	if grep -qx "H: Handlers=$event *" /proc/bus/input/devices; then access=rw; fi

	# The node stays with the group input, so ours needs an ACL. Once there is one, udev's chmod
	# no longer reaches the entry of the node's own group.
	setfacl -m "g::rw,g:mtxorb:$access" "/dev/input/$event" 2>/dev/null ||
		{ chmod "g=$access" "/dev/input/$event" && chgrp mtxorb "/dev/input/$event"; }
}

display() {
	name=${1##*/}
	cd "$1" || exit
	set --
	for file in $ATTRIBUTES; do
		[ ! -e "$file" ] || set -- "$@" "$file"
	done
	chgrp mtxorb "$@" && chmod g+w "$@"

	set -- "$name":*
	[ ! -e "$1" ] || leds "$@"

	# udev takes the link over when it comes to the keypad, and removes it with that.
	for folder in input*/event*; do
		[ -e "$folder" ] || continue
		keypad "$folder"
		[ ! -e "/dev/mtxorb/keypad/$name" ] || continue
		mkdir -p /dev/mtxorb/keypad
		ln -sf "../../input/${folder##*/}" "/dev/mtxorb/keypad/$name"
	done
}

case ${1:-} in
display) display "$2" ;;
keypad) keypad "$2" ;;
led) leds "$2" ;;
*)
	echo "usage: $0 display|keypad|led FOLDER" >&2
	exit 2
	;;
esac
