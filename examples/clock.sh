#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# A clock in large digits, for a display with four rows.
#
#   clock.sh [mtxorbN]
set -eu

exec >"/dev/${1:-mtxorb0}"
while :; do
	read -r hours minutes seconds <<-END
		$(date '+%H %M %S')
	END
	# Redraw it all each time: the driver sends only what has changed.
	printf '\f\033[Lx8y1;o\033[Lx8y2;o\033[Lx18y3;%s%s' "$seconds" "$(
		printf '\033[Lx%d;\033[L#%d;' 0 "${hours%?}" 4 "${hours#?}" \
			10 "${minutes%?}" 14 "${minutes#?}"
	)"
	sleep 1
done
