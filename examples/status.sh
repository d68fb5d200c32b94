#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# The front panel, whose screens turn every SECONDS: 5 unless given, and 0 for never.
#
#   status.sh [mtxorbN [SECONDS]]
exec mtxorbctl panel --turn "${2:-5}" -- "${1:-mtxorb0}"
