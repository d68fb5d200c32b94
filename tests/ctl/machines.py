# SPDX-License-Identifier: GPL-2.0
"""Made-up servers for machine.c, which sees them in a mount namespace of its own."""

import contextlib
import ipaddress
import os
import re
import socket
import struct
import subprocess
import threading
from dataclasses import dataclass

from ctl.drawn import PRINTING
from ctl.programs import build
from vm.build import SOURCE

WRAPPED = ["now_ms", "read_text", "statvfs", "netlink_dump", "timerfd_settime", "usleep",
           "fork"]
# The sanitizers need the real files of their own process.
ENTER = """set -e; cd "$1"; shift
    mount --rbind /proc real-proc; mount --bind /dev/null dev/null
    for name in maps exe cmdline environ task; do
        ln -sf "$PWD/real-proc/self/$name" proc/self
    done
    ln -s "$PWD/real-proc/$$" proc
    for folder in sys/class dev run etc proc; do mount -n --rbind $folder /$folder; done
    exec "$@"
"""
# As zpool-list(8) and zpool-status(8) describe them. Debian's main archive has no OpenZFS.
ZPOOL = r"""#!/bin/sh
echo "$*" >>/run/made-up/zpool-calls
case $* in
'list -Hp -o name,health,capacity,free') exec /bin/cat /run/made-up/zpool-list ;;
'status '*) exec /bin/cat "/run/made-up/zpool-status-$2" ;;
esac
exit 2
"""

RTM_GETLINK, RTM_GETADDR, RTM_GETROUTE, RTM_GETSTATS = 18, 22, 26, 94
IFLA_IFNAME, IFLA_LINK, IFLA_MASTER, IFLA_LINKINFO, IFLA_INFO_KIND = 3, 5, 10, 18, 1
IFA_ADDRESS, IFA_LOCAL, IFLA_STATS_LINK_64 = 1, 2, 1
RTA_DST, RTA_OIF, RTA_GATEWAY, RTA_PRIORITY, RTA_MULTIPATH = 1, 4, 5, 6, 9
IFF_UP, IFF_LOOPBACK, IFF_RUNNING = 0x1, 0x8, 0x40
TEMPORARY, DEPRECATED = 0x01, 0x20
MAIN_TABLE, UNICAST, SCOPE_LINK, SCOPE_HOST = 254, 1, 253, 254
GIB = 1 << 30


def build_program(folder):
    ctl = SOURCE / "tools/ctl"
    parts = [str(path.relative_to(ctl).with_suffix(""))
             for pattern in ["lib/*.c", "port/*.c", "config/*.c", "readings/*.c",
                             "alerts/*.c", "picture/*.c", "ui/*.c", "panel/*.c",
                             "panel/builtin/*.c", "cmd/status.c", "cmd/options.c"]
             for path in sorted(ctl.glob(pattern))]
    return build(folder, "machine", *parts, flags=[
        PRINTING, "-pthread", "-DKEY_NAMES=", "-ludev", "-lmount", "-lsensors", "-lpng",
        *(f"-Wl,--wrap={name}" for name in WRAPPED)])


def attribute(kind, value):
    if isinstance(value, int):
        value = struct.pack("I", value)
    if isinstance(value, str):
        value = value.encode() + b"\0"
    return struct.pack("HH", 4 + len(value), kind) + value + bytes(-len(value) % 4)


def family_of(address):
    return socket.AF_INET if address.version == 4 else socket.AF_INET6


def escaped(text):
    return re.sub(r"[ \t\n\\]", lambda match: f"\\{ord(match[0]):03o}", text)


def serve_units(listener, failed):
    """Answers as systemd's own socket does, after a signal that nobody asked for."""
    def message(kind, body):
        return struct.pack("<cBBBIII", b"l", kind, 0, 1, len(body), 1, 0) + body

    while True:
        try:
            connection, _ = listener.accept()
        except OSError:
            return
        units = b""
        for name in list(failed):
            units += bytes(-len(units) % 8)
            for field in name, "About it", "loaded", "failed", "failed", "", "/u", 0, "", "/":
                units += bytes(-len(units) % 4)
                units += bytes(4) if field == 0 else (
                    struct.pack("<I", len(field)) + field.encode() + b"\0")
        with connection, contextlib.suppress(OSError):
            connection.recv(4096)
            connection.sendall(b"DATA\r\nOK " + b"0" * 32 + b"\r\n" + message(4, bytes(8)))
            connection.recv(4096)
            connection.sendall(message(2, struct.pack("<II", len(units), 0) + units))


@dataclass
class Status:
    code: int
    screens: dict
    problems: list
    errors: str


class Machine:
    def __init__(self, program, root):
        self.program, self.root = program, root
        self.indexes, self.mounts, self.chips, self.running = {}, [], 0, None
        self.listener = None
        for folder in "real-proc", "sys/class/hwmon", "etc", "bin":
            (root / folder).mkdir(parents=True)
        for table in (f"{RTM_GETLINK}-0", f"{RTM_GETADDR}-0", f"{RTM_GETSTATS}-0",
                      f"{RTM_GETROUTE}-{socket.AF_INET:d}", f"{RTM_GETROUTE}-{socket.AF_INET6:d}"):
            self.write(f"run/made-up/netlink-{table}", "")
        self.write("dev/null", "")
        self.write("proc/self/mountinfo", "")
        self.write("proc/sys/kernel/hostname", "nas.example.org\n")
        self.write("proc/uptime", "1047720.51 1.00\n")
        self.write("proc/loadavg", "0.08 0.40 0.30 1/99 999\n")
        self.write("proc/stat", "cpu  100 0 100 1000 100 0 0 0 50 0\n")
        self.write("proc/stat.later", "cpu  108 0 104 1080 108 0 0 0 58 0\n")
        self.memory(32, 19)
        self.link("lo", "127.0.0.1/8", "::1/128", flags=IFF_LOOPBACK)

    def write(self, name, content, mode="w"):
        """A file that the program reads meanwhile is never half written."""
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        content = content if isinstance(content, bytes) else os.fsencode(str(content))
        if mode == "a":
            with open(path, "ab") as file:
                file.write(content)
        else:
            (self.root / "new").write_bytes(content)
            (self.root / "new").rename(path)
        return path

    def block(self, name):
        """From now on, whoever opens that file waits for ever."""
        os.mkfifo(self.root / "new")
        (self.root / "new").rename(self.root / name)

    def symlink(self, name, target):
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).symlink_to(target)

    def memory(self, total, available, swap=0, swap_free=0):
        """In GiB"""
        self.write("proc/meminfo", "".join(
            f"{name}: {int(size * GIB) // 1024:10} kB\n" for name, size in [
                ("MemTotal", total), ("MemFree", 0), ("MemAvailable", available),
                ("SwapCached", 0), ("SwapTotal", swap), ("SwapFree", swap_free)]))

    def _message(self, table, family, body):
        self.write(f"run/made-up/netlink-{table}-{family:d}",
                   struct.pack("IHHII", 16 + len(body), table - 2, 0, 0, 0) + body, "a")

    def link(self, name, *addresses, kind=None, master=None, parent=None, up=True, carrier=True,
             flags=0, rates=(0, 0)):
        """`rates` are the kB that it takes in and sends out in a second."""
        index = self.indexes[name] = len(self.indexes) + 1
        flags |= IFF_UP * up | IFF_RUNNING * (up and carrier)
        body = struct.pack("BHiII", 0, 1, index, flags, 0) + attribute(IFLA_IFNAME, name)
        if kind:
            body += attribute(IFLA_LINKINFO, attribute(IFLA_INFO_KIND, kind))
        if master:
            body += attribute(IFLA_MASTER, self.indexes[master])
        if parent:
            body += attribute(IFLA_LINK, self.indexes[parent])
        self._message(RTM_GETLINK, 0, body)
        self._message(RTM_GETSTATS, 0, struct.pack("III", 0, index, 1) + attribute(
            IFLA_STATS_LINK_64, struct.pack("4Q", 0, 0, *rates) + bytes(8 * 19)))
        for address in addresses:
            self.address(name, address)

    def address(self, name, address, flags=0, peer=None):
        address = ipaddress.ip_interface(address)
        scope = SCOPE_HOST * address.is_loopback or SCOPE_LINK * address.is_link_local
        body = struct.pack("BBBBI", family_of(address), address.network.prefixlen, flags, scope,
                           self.indexes[name])
        body += attribute(IFA_ADDRESS, ipaddress.ip_address(peer or address.ip).packed)
        if address.version == 4:
            body += attribute(IFA_LOCAL, address.ip.packed)
        self._message(RTM_GETADDR, 0, body)

    def route(self, name, gateway="192.0.2.1", metric=0, table=MAIN_TABLE, length=0,
              multipath=False):
        gateway = ipaddress.ip_address(gateway)
        body = struct.pack("8BI", family_of(gateway), length, 0, 0, table, 0, 0, UNICAST, 0)
        body += attribute(RTA_PRIORITY, metric)
        if length:
            body += attribute(RTA_DST, bytes(len(gateway.packed)))
        if multipath:
            body += attribute(RTA_MULTIPATH, struct.pack("HBBi", 8, 0, 0, self.indexes[name]))
        else:
            body += attribute(RTA_OIF, self.indexes[name]) + attribute(RTA_GATEWAY, gateway.packed)
        self._message(RTM_GETROUTE, family_of(gateway), body)

    def space(self, path, full, inodes=1):
        """`full` is a percentage of 1000 GiB, "hangs", or an errno's number as a string."""
        if isinstance(full, int):
            free = 10240 * (100 - full)
            full = f"1024000 {free} {free} 100 {100 - inodes}"
        self.write(f"run/made-up/space{path}/figures", full)

    def mount(self, path, full, source=None, kind="ext4", options="rw", device=None, root="/",
              inodes=1, own_options=None):
        number = len(self.mounts) + 1
        beneath = [(len(other), index) for index, other in enumerate(self.mounts, 1)
                   if f"{path}/".startswith(other.rstrip("/") + "/")]
        parent = max(beneath)[1] if beneath else 0
        self.mounts.append(path)
        self.write("proc/self/mountinfo",
                   f"{number} {parent} {device or f'8:{number}'} {root} {escaped(path)} "
                   f"{own_options or options[:2]} - {kind} {source or f'/dev/sda{number}'} "
                   f"{options}\n", "a")
        self.space(path, full, inodes)

    def label(self, device, label):
        self.write(f"dev/{device}", "")
        self.symlink(f"dev/disk/by-label/{label}", f"../../{device}")

    def pool(self, name, full, health="ONLINE", status=""):
        self.write("dev/zfs", "")
        self.write("bin/zpool", ZPOOL).chmod(0o755)
        self.write(f"proc/spl/kstat/zfs/{name}/state", f"{health}\n")
        self.write("run/made-up/zpool-list",
                   f"{name}\t{health}\t{full}\t{(100 - full) * 100 * GIB}\n", "a")
        self.write(f"run/made-up/zpool-status-{name}",
                   f"  pool: {name}\n state: {health}\n{status}config:\n")

    def chip(self, driver, device=None, power="unsupported", **files):
        """Returns the folder of its files, as a name for write()."""
        number, self.chips = self.chips, self.chips + 1
        device = f"devices/{device or f'{driver}.{number}'}"
        folder = f"{device}/hwmon/hwmon{number}"
        for name, value in {"name": driver, **files}.items():
            self.write(f"{folder}/{name}", f"{value}\n")
        self.write(f"{device}/power/runtime_status", f"{power}\n")
        self.symlink(f"{device}/subsystem", "../../bus/platform")
        self.symlink(f"{folder}/device", "../..")
        self.symlink(f"sys/class/hwmon/hwmon{number}", self.root / folder)
        return folder

    def disk(self, name, degrees, rotational, is_busy=False):
        folder = self.chip("drivetemp", temp1_input=degrees * 1000)
        block = f"{folder}/device/block/{name}"
        self.write(f"{block}/queue/rotational", f"{rotational:d}\n")
        self.write(f"{block}/stat", "10 0 800 5 20 0 1600 9 0 14 14\n")
        self.write(f"{block}/stat.later", f"10 0 800 5 20 0 {1600 + 8 * is_busy} 9 0 14 14\n")
        return folder

    def systemd(self, failed):
        """It reports the units that are in that list at the time."""
        (self.root / "run/systemd/system").mkdir(parents=True)
        self.listener = socket.socket(socket.AF_UNIX)
        # The whole path may be too long for a socket's address.
        folder = os.open(self.root / "run/systemd", os.O_PATH)
        self.listener.bind(f"/proc/self/fd/{folder}/private")
        os.close(folder)
        self.listener.listen()
        threading.Thread(target=serve_units, args=(self.listener, failed), daemon=True).start()

    def _start(self, *arguments):
        return subprocess.Popen(
            ["unshare", "--map-root-user", "--mount", "sh", "-c", ENTER, "sh", self.root,
             "/usr/bin/env", f"PATH={self.root}/bin", "TZ=UTC0", self.program, *arguments],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8")

    def status(self, *arguments):
        process = self._start("status", *arguments)
        output, errors = process.communicate(timeout=120)
        assert "Sanitizer" not in errors and "runtime error" not in errors, errors
        *screens, problems = output.split("\n\n")
        return Status(process.returncode,
                      {lines[0][1:-1]: lines[1:] for lines in map(str.splitlines, screens)},
                      problems.splitlines(), errors)

    def look(self, screen, size="40x8"):
        """The screen's words, line by line and without bars or notes; and the problems"""
        status = self.status("--size", size, screen)
        assert status.errors == ""
        lines, = status.screens.values() or [[]]
        lines = [re.sub(r"[█▏▍▌▊]|\S+ free$", "", line) for line in lines]
        return ([" ".join(line.split()) for line in lines],
                [line for line in status.problems if line != "OK: no problems"])

    def ask(self, command):
        """Gives a line to the program, which keeps running."""
        self.running = self.running or self._start()
        print(command, file=self.running.stdin, flush=True)
        lines = []
        while (line := self.running.stdout.readline()) != "done\n":
            assert line, self.running.stderr.read()
            lines.append(line[1:-1])
        return lines

    def close(self):
        if self.listener:
            self.listener.shutdown(socket.SHUT_RDWR)
            self.listener.close()
        if self.running:
            _, errors = self.running.communicate(timeout=60)
            assert (self.running.returncode, errors) == (0, "")


def crowd(machine):
    """A Proxmox host that is also a NAS, on a bad day"""
    machine.write("proc/sys/kernel/hostname", "pve-store1.example.org\n")
    machine.memory(32, 19, 8, 7.75)
    machine.link("tailscale0", "100.101.102.103/32", kind="tun")
    machine.link("docker0", "172.17.0.1/16", kind="bridge")
    machine.link("vmbr0", "192.168.178.20/24", "2001:db8:12:3400:5054:ff:fe12:3456/64",
                 kind="bridge", rates=(1200, 300))
    machine.link("bond0", kind="bond", master="vmbr0")
    machine.link("enp3s0f0", master="bond0", rates=(118000, 2400))
    machine.link("enp3s0f1", master="bond0", carrier=False)
    machine.link("eno1", "10.0.0.5/24", rates=(0, 12))
    machine.route("vmbr0", "192.168.178.1")

    machine.mount("/", 20)
    machine.mount("/boot/efi", 30, kind="vfat")
    machine.mount("/srv/Colección", 64)
    machine.mount("/srv/storage-disk1", 100)
    machine.mount("/srv/storage-disk2", 7)
    machine.mount("/mnt/backup", "107", "backup:/", "fuse.sshfs")
    machine.pool("rpool", 35)
    machine.pool("tank", 90)
    machine.write("proc/mdstat", """Personalities : [raid1] [raid6]
md1 : active raid6 sdf[3] sde[2] sdd[1] sdc[0]
      2093056 blocks super 1.2 level 6, 512k chunk, algorithm 2 [4/4] [UUUU]

md0 : active raid1 sdb1[2] sda1[0]
      1046528 blocks super 1.2 [2/1] [U_]
      [=======>.............]  recovery = 37.6% (393494/1046528) finish=0.4min speed=26419K/sec

unused devices: <none>
""")

    machine.chip("nct6775", temp1_input=33000, temp1_label="SYSTIN", fan1_input=812,
                 fan2_input=1875, fan3_input=0, fan3_min=300, fan3_alarm=1)
    machine.chip("coretemp", temp1_input=51000, temp1_label="Package id 0")
    machine.chip("nvme", "nvme0", temp1_input=34000, temp1_label="Composite")
    machine.chip("nvme", "nvme1", temp1_input=41000, temp1_label="Composite")
    machine.disk("sda", 29, rotational=False)
    machine.systemd(["nginx.service", "srv-old.mount", "zfs-import@cold.service"])
