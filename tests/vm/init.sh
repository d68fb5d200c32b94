#!/bin/busybox sh
# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
#
# A guest's /init. It mounts the host's files under an overlay, runs again inside
# that, starts the agent and makes way for the real process 1. The variables in
# capitals come from the kernel's command line.
set -e

if [ "$1" = inside ]; then
	# The agent starts from the host's Python, then enters the root on descriptor 4.
	chroot "${VM_ROOT:+/host}/" /usr/bin/python3 -IS -c "$(cat /.vm/agent.py)" \
		3<>"$(echo /dev/vport*p1)" 4</ &
	[ -z "$VM_INIT" ] || exec "$VM_INIT"
	while :; do sleep 1d; done
fi

share() {
	mkdir -p "$2"
	mount -t 9p -o ro,trans=virtio,version=9p2000.L,cache=loose,msize=512000 "$1" "$2"
}

/bin/busybox --install -s /bin
while read -r module; do
	insmod "$module"
done </boot-modules

share "${VM_ROOT:-host}" /lower
mkdir -p /rw /new
mount -t tmpfs tmpfs /rw
mkdir /rw/upper /rw/work
mount -t overlay -o lowerdir=/lower,upperdir=/rw/upper,workdir=/rw/work overlay /new
[ -z "$VM_ROOT" ] || share host /new/host

cd /new
cp -dRf /payload/. .
if [ -n "$VM_SHARED" ]; then
	mkdir -p ".$VM_SHARED"
	# This caches only what is mapped, which running a program needs.
	mount -t 9p -o trans=virtio,version=9p2000.L,cache=mmap,msize=512000 shared ".$VM_SHARED"
fi
mount -t proc proc proc
mount -t sysfs sysfs sys
mount -t debugfs debugfs sys/kernel/debug
mount -t devtmpfs devtmpfs dev
mount -t tmpfs -o mode=755 tmpfs run
mkdir dev/pts
mount -t devpts -o gid=5,mode=620 devpts dev/pts
ln -s /proc/self/fd dev/fd
until [ -e "$(echo dev/vport*p1)" ]; do sleep 0.05; done
exec switch_root /new /.vm/busybox sh /.vm/init inside
