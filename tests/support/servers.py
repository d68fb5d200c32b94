# SPDX-License-Identifier: GPL-2.0
"""Scripts that give a guest the interfaces, disks and dead mount of a real server."""

import vm

NETWORK = """set -e; modprobe bonding max_bonds=0; modprobe -a bridge veth tun 8021q
    ip link add docker0 up type bridge; ip address add 172.17.0.1/16 dev docker0
    ip link add veth1 up master docker0 type veth peer name veth2; ip link set veth2 up
    ip link add br-1a2b up type bridge; ip address add 172.18.0.1/16 dev br-1a2b
    ip link add wg0 up type wireguard; ip address add 100.101.102.103/32 dev wg0
    ip link add bond0 type bond mode active-backup miimon 100
    ip link add port0 master bond0 type veth peer name switch0
    ip link add vmbr0 up type bridge; ip link set bond0 up master vmbr0; ip link set switch0 up
    ip link add guest0 up master vmbr0 type veth peer name guest1; ip link set guest1 up
    ip tuntap add tap100i0 mode tap; ip link set tap100i0 up master vmbr0
    ip link add vmbr0.5 link vmbr0 up type vlan id 5; ip address add 10.5.0.2/24 dev vmbr0.5
    ip address add 192.0.2.10/24 dev vmbr0; ip route add default via 192.0.2.1
    echo 2 >/proc/sys/net/ipv6/conf/vmbr0/use_tempaddr
    ip address add 2001:db8::10/64 dev vmbr0 nodad mngtmpaddr valid_lft 9000 preferred_lft 9000
    ip tuntap add tun0 mode tun; ip link set tun0 up; ip address add 10.8.0.1/24 dev tun0
    ip route add default dev wg0 table 52; echo nas >/proc/sys/kernel/hostname"""
# With $quiet, ext4 does no reading or writing of its own after the mount.
STORAGE = """set -e; modprobe -a raid1 ext4 crc32c_generic sd_mod
    modprobe scsi_debug dev_size_mb=16 add_host=3 per_host_store=1 delay=0
    until [ -b /dev/sda ] && [ -b /dev/sdb ] && [ -b /dev/sdc ]; do sleep 0.1; done
    mdadm --create /dev/md0 --run --level=1 --raid-devices=2 --assume-clean /dev/sda /dev/sdb
    mkdir -p /srv/dev-disk-by-uuid-1111 /srv/dev-disk-by-uuid-2222 /ftp /dev/disk/by-label
    quiet=-onoinit_itable,no_prefetch_block_bitmaps
    mkfs.ext4 -q /dev/md0; mount $quiet /dev/md0 /srv/dev-disk-by-uuid-1111
    mkfs.ext4 -q -L Música /dev/sdc; mount $quiet /dev/sdc /srv/dev-disk-by-uuid-2222
    ln -sf ../../sdc /dev/disk/by-label/Música
    mkdir /srv/dev-disk-by-uuid-2222/pub; mount --bind /srv/dev-disk-by-uuid-2222/pub /ftp"""
# It takes each request and answers only the first, so that whoever asks cannot be killed.
DEAD_SERVER = """
import ctypes, os, struct
os.makedirs("/mnt/dead")
fd = os.open("/dev/fuse", os.O_RDWR)
options = f"fd={fd},rootmode=40000,user_id=0,group_id=0".encode()
assert not ctypes.CDLL(None).mount(b"far:", b"/mnt/dead", b"fuse.dead", 0, options)
unique = os.read(fd, 1 << 20)[8:16]
os.write(fd, struct.pack("Ii8sII56x", 80, 0, unique, 7, 31))
print("mounted", flush=True)
while True:
    os.read(fd, 1 << 20)
"""


def with_hosts_programs(guest, script):
    """A clean root has neither these programs nor these modules, so they are the host's."""
    libraries = "usr/lib/x86_64-linux-gnu"
    return f"""export PATH=$PATH:/host/usr/bin:/host/usr/sbin PYTHONHOME=/host/usr MDADM_NO_UDEV=1
        export LD_LIBRARY_PATH=/{libraries}:/host/{libraries}
        modprobe() {{ command modprobe --dirname=/host{vm.kernel_folder(guest.kernel)} "$@"; }}
        {script}"""
