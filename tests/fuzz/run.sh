#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Runs the fuzzers one after another: run.sh [SECONDS EACH [TARGET...]]
#
# What they learn is kept in the cache for the next run, and so is any input that fails.
set -euo pipefail

here=$(dirname "$(readlink -f "$0")")
cache=${MTXORB_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/mtxorb}/fuzz
seconds=${1:-600}
all=(escape charset planner graphic reply bridge config picture header alert)
targets=("${@:2}")
[ ${#targets[@]} != 0 ] || targets=("${all[@]}")

if ! [[ $seconds =~ ^[1-9][0-9]*$ ]]; then
	echo "usage: run.sh [SECONDS EACH [TARGET...]]" >&2
	echo "targets: ${all[*]}" >&2
	exit 2
fi

build=$(mktemp -d)
trap 'rm -rf "$build"' EXIT
MAKEFLAGS='' make -s -j"$(nproc)" -C "$build" -f "$here/../host/Makefile" "${targets[@]/#/fuzz-}"

for target in "${targets[@]}"; do
	log=$cache/$target.log
	mkdir -p "$cache/$target"
	echo "fuzz: $target, for $seconds s; the log is $log"
	if ! "$build/fuzz-$target" -max_total_time="$seconds" -max_len=1024 -timeout=60 \
		-dict="$here/words.dict" -artifact_prefix="$cache/$target-" "$cache/$target" \
		2>"$log"; then
		tail -n 40 "$log" >&2
		exit 1
	fi
	tail -n 1 "$log"
done
