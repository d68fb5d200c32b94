# SPDX-License-Identifier: GPL-2.0
"""A guest with Debian's network managers, and a LAN with a DHCP server for them."""

import contextlib
import hashlib
import json
import shutil
import sys
import tempfile
from pathlib import Path

import vm
from support.systemd import SLOW, SYSTEMD
from vm.build import host_command

# The last two have programs of the same names, and choose_ifupdown() links to those of one.
PACKAGES = ["network-manager", "libnm0", "netplan.io", "libnetplan0", "isc-dhcp-client",
            "dhcpcd-base", "bridge-utils", "ifupdown2", "ifupdown"]
IFUPDOWN, IFUPDOWN2 = "/usr/lib/ifupdown/ifup", "/usr/share/ifupdown2/ifupdown2"
# The root is the host's, whose own units have no business here.
BARE = "[Unit]\nDefaultDependencies=no\n"
FILES = {f"/etc/systemd/system/{name}": BARE
         for name in ("default.target", "service.d/bare.conf", "socket.d/bare.conf")}
FILES["/etc/udhcpd.conf"] = """interface lan
start 192.0.2.100
end 192.0.2.100
lease_file /dev/null
static_lease 02:00:00:00:00:01 192.0.2.100
option subnet 255.255.255.0
option router 192.0.2.1
option dns 192.0.2.53 192.0.2.54
option domain lan.example
"""
MODULES = ["veth", "bridge", "8021q", "bonding"]
START = f"""set -e
    modprobe bonding max_bonds=0; modprobe -a {' '.join(MODULES)}
    rm -rf /etc/systemd/network /etc/netplan /etc/resolv.conf /etc/udev/rules.d /etc/hosts
    mkdir -p /etc/systemd/network /etc/netplan /etc/udev/rules.d /run/network /run/disk
    mkdir -p /var/lib/dhcp
    for rules in /lib/udev/rules.d/*; do ln -s /dev/null /etc/udev/rules.d/${{rules##*/}}; done
    # systemd leaves this out if the host's files are those of a container.
    mount --make-rshared /
    mount --bind --make-private / /run/disk
    systemctl start dbus systemd-journald systemd-udevd
    ip netns add far
    ip -n far link add lan up type bridge
    ip -n far address add 192.0.2.1/24 dev lan
    systemd-run --quiet ip netns exec far /.vm/busybox udhcpd -f -a 1 /etc/udhcpd.conf"""


def unpacked():
    """The packages' files, in the cache. Installing them would start them on the host."""
    key = hashlib.sha256(repr(PACKAGES).encode()).hexdigest()[:8]
    cached = vm.CACHE / f"network-managers-{key}"
    if cached.exists():
        return cached
    with tempfile.TemporaryDirectory(dir=vm.CACHE) as folder:
        tree = Path(folder, "tree")
        host_command(["apt-get", "download", *PACKAGES], cwd=folder)
        for package in PACKAGES:
            host_command(["dpkg-deb", "--extract", *Path(folder).glob(f"{package}_*"), tree])
        (tree / "sbin/ifup").rename(tree / "lib/ifupdown/ifup")
        # As its postinst does
        (tree / IFUPDOWN2[1:]).chmod(0o755)
        for name in "lib", "sbin":
            host_command(["cp", "-a", tree / name, tree / "usr"])
        for name in "lib", "sbin", "usr/share/doc", "usr/share/locale", "usr/share/man":
            shutil.rmtree(tree / name)
        # netplan finds its library only through this cache.
        host_command(["/sbin/ldconfig", "-r", tree])
        host_command([sys.executable, "-m", "compileall", "-q",
                      "--invalidation-mode=unchecked-hash", tree / "usr/share"])
        # Another process may have been quicker.
        with contextlib.suppress(OSError):
            tree.rename(cached)
    return cached


def boot_with_managers(folder):
    """No manager runs yet. /run/disk is the root without what is mounted on it."""
    shutil.copytree(unpacked(), folder, symlinks=True, dirs_exist_ok=True)
    host_command(["make", "install-panel", "PREFIX=/usr", f"DESTDIR={folder}",
                  "UNITDIR=/usr/lib/systemd/system"], cwd=vm.CHECKOUT)
    guest = vm.Guest("6.12", init=SYSTEMD["init"], append=SYSTEMD["append"], serdev={},
                     files=FILES, installed=folder, stock_modules=MODULES)
    vm.wait_for(lambda: guest.exists("/run/systemd/private"), "systemd", SLOW)
    guest.run(f"{START}\nmodprobe mtxorb_tty", timeout=SLOW)
    return guest


def choose_ifupdown(guest, program):
    """`program` is IFUPDOWN or IFUPDOWN2."""
    names = "ifup ifdown ifquery" + " ifreload" * (program == IFUPDOWN2)
    guest.run(f"for name in {names}; do ln -s {program} /usr/sbin/$name; done")


def plug_in(guest, *names):
    """Makes cards that are on the LAN. The DHCP server knows the first."""
    guest.run(["ip", "-batch", "-"], stdin="".join(
        f"link add {name} address 02:00:00:00:00:0{number} type veth peer {name} netns far\n"
        for number, name in enumerate(names, 1)))
    guest.run(["ip", "-n", "far", "-batch", "-"],
              stdin="".join(f"link set {name} up master lan\n" for name in names))


def network(guest):
    """The kernel's links, addresses and IPv4 routes, as a set of lines"""
    links, routes = map(json.loads, guest.run(
        "ip -json address; ip -json -4 route").stdout.splitlines())
    lines = {" ".join(str(route[key]) for key in ("dst", "gateway", "dev", "metric")
                      if key in route)
             for route in routes
             if route["dst"] == "default" or route.get("protocol") not in ("kernel", "dhcp")}
    for link in links:
        if "UP" in link["flags"] and link["ifname"] != "lo":
            lines.add(f"{link['ifname']} mtu {link['mtu']} {link.get('master', '')}".strip())
            lines |= {f"{link['ifname']} {address['local']}/{address['prefixlen']}"
                      + " leased" * address.get("dynamic", False)
                      for address in link["addr_info"] if address["scope"] == "global"}
    return lines


def stored(guest):
    """{path: text} of the settings that a power cut would leave"""
    return guest.python("""
import os
result = {}
for top in "systemd/network", "netplan", "network", "NetworkManager/system-connections":
    for folder, _, names in os.walk(f"/run/disk/etc/{top}"):
        for name in names:
            if "/if-" not in folder:
                result[f"{folder[9:]}/{name}"] = open(f"{folder}/{name}").read()
if os.path.exists("/run/disk/etc/resolv.conf"):
    result["/etc/resolv.conf"] = open("/run/disk/etc/resolv.conf").read()
""")
