#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Prints the packages of the newest kernel of a series that apt can download whole:
# the image, the headers, and what the headers need.
#
# The metapackages are no guide. Debian publishes a kernel's headers and its signed
# image in separate steps, and in between they name an image that has no headers.
set -euo pipefail
export LC_ALL=C

series=${1:?usage: stock-kernel.sh 6.1|6.12}

# As in 6.1.0-59-amd64 and 6.12.122+deb12-amd64, without the cloud and rt flavours.
releases=$(apt-cache pkgnames "linux-headers-$series." |
	sed -nE 's/^linux-headers-([0-9.]+(-[0-9]+|\+[a-z0-9.+]+)-amd64)$/\1/p' | sort -rV)

for release in $releases; do
	# A dependency that apt does not know comes in angle brackets.
	mapfile -t parts < <(apt-cache depends "linux-headers-$release" | tr -d '<>' |
		awk '$1 == "Depends:" && $2 ~ /^linux-(headers-.*-common$|kbuild)/ { print $2 }')
	for image in "linux-image-$release"{,-unsigned}; do
		packages=("$image" "linux-headers-$release" "${parts[@]}")
		if apt-get download --print-uris "${packages[@]}" &>/dev/null; then
			echo "${packages[@]}"
			exit 0
		fi
	done
done

echo "packages: apt knows no $series kernel that has both an image and headers" >&2
exit 1
