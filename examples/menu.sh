#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# A menu on the keypad, which prints the choice.
#
#   menu.sh mtxorbN ITEM...
if [ $# -lt 2 ]; then
	echo "usage: menu.sh mtxorbN ITEM..." >&2
	exit 2
fi
exec mtxorbctl menu -- "$@"
