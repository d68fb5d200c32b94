# SPDX-License-Identifier: GPL-2.0
"""The action set-address, against the real networkd, netplan, NetworkManager and both ifupdowns."""

import contextlib
import re
import signal
import time

import pytest

import vm
from support.dialogs import answer, listening, rows_of, shows
from support.managers import (IFUPDOWN, IFUPDOWN2, boot_with_managers, choose_ifupdown, network,
                              plug_in, stored)
from support.systemd import SLOW, documented
from vm.build import host_command

pytestmark = [pytest.mark.slow, pytest.mark.full]

PANEL = "/usr/share/mtxorb/panel"
UNIT = "mtxorb-set-address"
# Version 0.3.0
RELEASE = "f7e32e7"
YES, NO = "CE", "E"
ANSWERS = "    →No     Yes"
LEASE = "192.0.2.100/24 leased"
CLEAR = """systemctl stop 'mtxorb-set-address*' 'run-*.scope' 'systemd-networkd*' NetworkManager
    for link in $(ls /sys/class/net); do ip link delete $link; done
    rm -rf /etc/systemd/network/* /run/systemd/network /etc/netplan/* /etc/network/interfaces* \
        /etc/NetworkManager/system-connections/* /run/NetworkManager /run/network/* /etc/hosts \
        /run/dhclient.* /var/lib/dhcp/* /etc/resolv.conf /etc/mtxorb \
        /usr/sbin/ifup /usr/sbin/ifdown /usr/sbin/ifquery /usr/sbin/ifreload"""


@pytest.fixture(scope="module")
def booted(shared_guests, tmp_path_factory):
    shared_guests["managers"] = boot_with_managers(tmp_path_factory.mktemp("managers"))
    yield shared_guests["managers"]
    shared_guests.pop("managers").close()


class Server:
    def __init__(self, lcd):
        self.lcd, self.guest = lcd, lcd.guest

    def run(self, script):
        return self.guest.run(f"set -e\n{script}", timeout=SLOW).stdout

    def put(self, files):
        for path, text in files.items():
            self.guest.call("os.makedirs", path.rpartition("/")[0], 0o755, True)
            self.guest.write(path, text)

    def expect(self, lines):
        vm.wait_for(lambda: network(self.guest) == lines,
                    lambda: f"{sorted(lines)}, but have {sorted(network(self.guest))}", 120)

    def answer(self, *steps):
        for rows, keys in steps:
            shows(self.lcd, *rows, timeout=SLOW)
            answer(self.lcd, rows, keys)

    def start(self, interface, address, gateway="0.0.0.0"):
        return self.guest.start(["env", f"MTXORB={self.lcd.name}", f"{PANEL}/set-address/change",
                                 "set", interface, address, gateway])

    def await_question(self, job):
        vm.wait_for(lambda: job.poll(0.5) or rows_of(self.lcd)[0].startswith("Keep"),
                    "a question", SLOW)
        assert not job.poll(), job.poll()
        self.lcd.await_keys()
        listening(self.lcd)

    @contextlib.contextmanager
    def trial(self, *arguments, live):
        """Until the user's answer, the network is as `live` and nothing is on the disk."""
        before = stored(self.guest)
        job = self.start(*arguments)
        self.await_question(job)
        self.expect(live)
        assert stored(self.guest) == before
        yield job

    def keep(self, interface, address, *gateway, live):
        with self.trial(interface, address, *gateway, live=live) as job:
            self.lcd.module.tap(YES)
        status, output, _ = job.wait(SLOW)
        assert (status, output.splitlines()[:2]) == (0, [interface, address]), output
        self.expect(live)
        return output

    def decline(self, interface, *arguments, live, end=None):
        before = stored(self.guest), network(self.guest)
        with self.trial(interface, *arguments, live=live) as job:
            if end:
                end(job)
            else:
                self.lcd.module.tap(NO)
                assert job.wait(SLOW) == (0, f"{interface} has its\nold settings again\n", "")
        vm.wait_for(lambda: not self.guest.exists(f"/run/{UNIT}"), "the trial's end", SLOW)
        self.expect(before[1])
        assert stored(self.guest) == before[0]
        assert " /etc/" not in self.guest.read("/proc/1/mounts")

    def refuses(self, *arguments):
        before = stored(self.guest), network(self.guest)
        status, output, errors = self.start(*arguments).wait(SLOW)
        assert status == 2
        assert (stored(self.guest), network(self.guest)) == before
        return " ".join((output + errors).split())


@pytest.fixture
def server(booted, rig, wire):
    rig.guests.append(booted)
    booted.run(CLEAR, check=False, timeout=SLOW)
    return Server(wire(booted, "lk204-25").attach())


NETWORKD = {
    "/etc/systemd/network/20-bond0.netdev":
        "[NetDev]\nName=bond0\nKind=bond\nMACAddress=02:00:00:00:00:01\n"
        "[Bond]\nMode=active-backup\n",
    "/etc/systemd/network/20-vlan5.netdev": "[NetDev]\nName=vlan5\nKind=vlan\n[VLAN]\nId=5\n",
    "/etc/systemd/network/30-port.network": "[Match]\nName=eth0\n[Network]\nBond=bond0\n",
    "/etc/systemd/network/30-vlan5.network":
        "[Match]\nName=vlan5\n[Network]\nAddress=10.5.0.2/24\n",
    "/etc/systemd/network/30-bond0.network": """# The uplink
[Match]
Name=bond0

[Link]
MTUBytes=1400

[Network]
VLAN=vlan5
Address=2001:db8::7/64
Address=192.0.2.7/24
Gateway=192.0.2.1
IPv6AcceptRA=no

[Route]
Destination=10.9.0.0/16
Gateway=192.0.2.9
""",
    "/etc/systemd/network/30-bond0.network.d/more.conf": "[Network]\nAddress=198.51.100.7/24\n"}


def test_networkd_from_the_keypad(server):
    guest, lcd = server.guest, server.lcd
    rest = {"eth0 mtu 1400 bond0", "bond0 mtu 1400", "vlan5 mtu 1400", "vlan5 10.5.0.2/24",
            "bond0 2001:db8::7/64", "bond0 198.51.100.7/24", "10.9.0.0/16 192.0.2.9 bond0"}
    server.put(NETWORKD)
    plug_in(guest, "eth0")
    server.run("systemctl start systemd-networkd")
    server.expect(rest | {"bond0 192.0.2.7/24", "default 192.0.2.1 bond0"})

    server.run(documented("add-set-address", "set-address").replace("sudo ", ""))
    panel = guest.start(["mtxorbctl", "panel", lcd.name])

    def use_the_panel(*steps):
        # After an action's result the panel ignores keys for a moment, and then shows its screens.
        vm.wait_for(lambda: "keys" in lcd.get("pages") and rows_of(lcd)[0] != "bond0",
                    "the panel's screens", SLOW)
        lcd.await_keys()
        listening(lcd)
        lcd.module.tap("E")
        server.answer((["→Set address"], "E"), (["Interface", "→bond0", " vlan5"], "E"), *steps)

    use_the_panel((["bond0", "→Fixed", " DHCP"], "E"),
                  (["Address", "192.000.002.007"], "C" * 11 + "BE"), (["Prefix", "24"], "BE"),
                  (["Gateway", "192.000.002.001"], "C" * 11 + "BE"),
                  (["Set bond0 to", "192.0.2.8/25?", "", ANSWERS], YES),
                  (["Keep bond0 at", "192.0.2.8/25?", "", ANSWERS], YES),
                  (["bond0", "192.0.2.8/25"], "E"))
    fixed = rest | {"bond0 192.0.2.8/25", "default 192.0.2.2 bond0"}
    server.expect(fixed)
    path = "/etc/systemd/network/30-bond0.network"
    edited = NETWORKD[path].replace("2.7/24", "2.8/25").replace("=192.0.2.1", "=192.0.2.2")
    assert {path: text for path, text in stored(guest).items() if "systemd" in path} == (
        NETWORKD | {path: edited})
    assert guest.read(f"/var/backups/{UNIT}{path}") + "\n" == NETWORKD[path]

    use_the_panel((["bond0", "→Fixed", " DHCP"], "HE"),
                  (["Set bond0 to", "DHCP?", "", ANSWERS], YES),
                  (["Keep DHCP, with", "192.0.2.100/24?", "", ANSWERS], NO),
                  (["bond0 has its", "old settings again"], "E"))
    server.expect(fixed)
    panel.poll()
    assert re.findall(r"Set address: (\w+)", panel.outputs()[1]) == ["Done", "Ended"]
    assert server.refuses("eth0", "192.0.2.9/24") == "eth0 is a port of bond0"


def test_networkd_with_a_shared_file_and_with_that_of_an_earlier_version(server):
    guest, earlier = server.guest, "/etc/systemd/network/00-mtxorb-eth1.network"
    shared = "[Match]\nName=eth*\n[Link]\nMTUBytes=1400\n[Network]\nDHCP=yes\nIPv6AcceptRA=no\n"
    server.put({"/etc/systemd/network/80-all.network": shared, "/run/released": host_command(
        ["git", "show", f"{RELEASE}:tools/panel/examples/set-address"], cwd=vm.CHECKOUT)})
    plug_in(guest, "eth0", "eth1")
    server.run("ip -n far link set eth1 nomaster; systemctl start systemd-networkd")
    job = guest.start(f"MTXORB={server.lcd.name} exec sh /run/released")
    server.answer((["Interface", "→eth0", " eth1"], "HE"), (["eth1", "→Fixed", " DHCP"], "E"),
                  (["Address", "192.168.001.002"], "E"), (["Prefix", "24"], "E"),
                  (["Gateway", "000.000.000.000"], "E"),
                  (["Set eth1 to", "192.168.1.2/24?", "", ANSWERS], YES))
    assert job.wait(SLOW).status == 0
    written = guest.read(earlier)
    rest = {"eth0 mtu 1400", "eth1 mtu 1400", "default 192.0.2.1 eth0 1024", "eth1 192.168.1.2/24"}
    server.expect(rest | {f"eth0 {LEASE}"})
    assert server.run(f"{PANEL}/set-address/change show eth0") == "192.0.2.100/24 192.0.2.1\n"

    rest.add("eth0 192.0.2.100/24")
    server.decline("eth0", "192.0.2.100/24", "192.0.2.1", live=rest,
                   end=lambda _: server.run(f"systemctl kill --signal=KILL {UNIT}"))
    server.keep("eth0", "192.0.2.100/24", "192.0.2.1", live=rest)
    assert stored(guest)["/etc/systemd/network/80-all.network"] == shared
    status = " ".join(server.run("networkctl status --full --lines=0 eth0").split())
    for words in ("File: /etc/systemd/network/80-all-eth0.network", "DNS: 192.0.2.53 192.0.2.54"):
        assert words in status

    server.keep("eth1", "10.1.0.3/24", live=rest ^ {"eth1 192.168.1.2/24", "eth1 10.1.0.3/24"})
    assert guest.read(earlier) == written.replace("192.168.1.2", "10.1.0.3")


NETPLAN = """# Written by the installer
network:
  version: 2
  ethernets:
    eth0:
      dhcp4: true
      accept-ra: false
      mtu: 1400
      addresses: ["2001:db8::7/64"]
      routes:
        - {to: 10.9.0.0/16, via: 192.0.2.9}
  vlans:
    eth0.5: {id: 5, link: eth0, addresses: [10.5.0.2/24]}
"""


def test_netplan(server):
    guest = server.guest
    server.put({"/etc/netplan/50-installer.yaml": NETPLAN})
    plug_in(guest, "eth0")
    server.run("/usr/libexec/netplan/generate; systemctl start systemd-networkd")
    rest = {"eth0 mtu 1400", "eth0.5 mtu 1400", "eth0.5 10.5.0.2/24", "eth0 2001:db8::7/64",
            "10.9.0.0/16 192.0.2.9 eth0", "default 192.0.2.1 eth0 100"}
    server.expect(rest | {f"eth0 {LEASE}"})

    def generated():
        return {path: guest.read(path) for path in guest.glob("/run/systemd/network/*")}

    def a_boot_generates_the_same():
        before = generated()
        server.run("rm /run/systemd/network/*; /usr/libexec/netplan/generate")
        return generated() == before

    server.keep("eth0", "192.0.2.8/24", "192.0.2.1", live=rest | {"eth0 192.0.2.8/24"})
    assert a_boot_generates_the_same()
    assert "DNS=192.0.2.54" in generated()["/run/systemd/network/10-netplan-eth0.network"]
    assert guest.read("/etc/netplan/50-installer.yaml").startswith("# Written by the installer\n")
    assert not guest.listdir("/etc/systemd/network")

    server.decline("eth0", "DHCP", live=rest | {f"eth0 {LEASE}"})
    assert a_boot_generates_the_same()


PROFILE = """[connection]
id=Uplink
uuid=11111111-1111-4111-8111-111111111111
type=ethernet
interface-name=eth0
[ethernet]
mtu=1400
[ipv4]
method=auto
route-metric=100
route1=10.9.0.0/16,192.0.2.9
[ipv6]
method=manual
address1=2001:db8::7/64
"""
MANAGER = {"/etc/NetworkManager/NetworkManager.conf":
           "[main]\nplugins=keyfile\nno-auto-default=*\nauth-polkit=false\ndns=none\n"}


def test_network_manager(server):
    guest, profile = server.guest, "/etc/NetworkManager/system-connections/Uplink.nmconnection"
    server.put(MANAGER | {profile: PROFILE})
    plug_in(guest, "eth0", "eth1")
    server.run(f"chmod 600 {profile}; systemctl start NetworkManager")
    rest = {"eth0 mtu 1400", "eth1 mtu 1500", "eth0 2001:db8::7/64",
            "10.9.0.0/16 192.0.2.9 eth0 100", "default 192.0.2.1 eth0 100"}
    server.expect(rest | {f"eth0 {LEASE}"})

    rest.add("eth0 192.0.2.8/24")
    server.decline("eth0", "192.0.2.8/24", "192.0.2.1", live=rest)
    assert not guest.listdir("/run/NetworkManager/system-connections")
    server.keep("eth0", "192.0.2.8/24", "192.0.2.1", live=rest)
    assert {"method=manual", "address1=192.0.2.8/24,192.0.2.1", "dns=192.0.2.53;192.0.2.54;",
            "dns-search=lan.example;", "mtu=1400"} <= set(guest.read(profile).splitlines())
    assert server.run("nmcli -g IP4.DNS device show eth0") == "192.0.2.53 | 192.0.2.54\n"

    # It has no profile at all.
    server.decline("eth1", "10.1.0.2/24", live=rest | {"eth1 10.1.0.2/24"})
    server.keep("eth1", "10.1.0.2/24", live=rest | {"eth1 10.1.0.2/24"})
    server.run("nmcli connection modify eth1 autoconnect no; nmcli connection down eth1")
    server.keep("eth1", "10.1.0.3/24", live=rest | {"eth1 10.1.0.3/24"})
    assert len(guest.listdir("/etc/NetworkManager/system-connections")) == 2
    text = guest.read(profile.replace("Uplink", "eth1"))
    assert "address1=10.1.0.3/24" in text and "autoconnect=false" not in text


def test_netplan_for_network_manager(server):
    guest = server.guest
    server.put(MANAGER | {"/etc/netplan/01-desktop.yaml": """network:
  renderer: NetworkManager
  ethernets:
    eth0: {dhcp4: true, mtu: 1400}
"""})
    plug_in(guest, "eth0")
    server.run("/usr/libexec/netplan/generate; systemctl start NetworkManager")
    server.expect({"eth0 mtu 1400", f"eth0 {LEASE}", "default 192.0.2.1 eth0 100"})
    server.keep("eth0", "192.0.2.8/24", live={"eth0 mtu 1400", "eth0 192.0.2.8/24"})
    assert not guest.listdir("/etc/NetworkManager/system-connections")
    at_boot = server.run("""cd /run/NetworkManager/system-connections; rm *
        /usr/libexec/netplan/generate; cat netplan-eth0.nmconnection""")
    assert {"method=manual", "address1=192.0.2.8/24", "dns=192.0.2.53;192.0.2.54;",
            "mtu=1400"} <= set(at_boot.splitlines())


DEBIAN = """# The primary network interface
allow-hotplug eth0
iface eth0 inet dhcp
    post-up ip route add 10.9.0.0/16 via 192.0.2.9

iface eth0 inet6 static
    address 2001:db8::7/64
    dad-attempts 0
"""


def test_ifupdown(server):
    guest, path = server.guest, "/etc/network/interfaces.d/eth0"
    server.put({"/etc/network/interfaces": "source interfaces.d/*\n", path: DEBIAN})
    plug_in(guest, "eth0")
    choose_ifupdown(guest, IFUPDOWN)
    server.run("systemd-run --scope ifup eth0 >/dev/null 2>&1")
    rest = {"eth0 mtu 1500", "eth0 2001:db8::7/64", "10.9.0.0/16 192.0.2.9 eth0",
            "default 192.0.2.1 eth0"}
    server.expect(rest | {f"eth0 {LEASE}"})

    fixed = rest | {"eth0 192.0.2.8/24"}
    server.decline("eth0", "192.0.2.8/24", "192.0.2.1", live=fixed,
                   end=lambda _: server.lcd.detach())
    server.lcd = server.lcd.link.attach()
    server.keep("eth0", "192.0.2.8/24", "192.0.2.1", live=fixed)
    assert stored(guest)[path] == DEBIAN.replace(
        "dhcp\n", "static\n    address 192.0.2.8/24\n    gateway 192.0.2.1\n")
    assert "nameserver 192.0.2.53" in guest.read("/etc/resolv.conf")
    assert server.run("grep -lx dhclient /proc/[0-9]*/comm || true") == ""
    server.run("ifdown eth0; ifup eth0")
    server.expect(fixed)

    guest.write("/etc/resolv.conf", "nameserver 10.0.0.53\n")
    server.keep("eth0", "DHCP", live=rest | {f"eth0 {LEASE}"})
    assert stored(guest)[path] == DEBIAN
    assert "nameserver 192.0.2.53" in stored(guest)["/etc/resolv.conf"]
    assert guest.read(f"/proc/{guest.read('/run/dhclient.eth0.pid')}/comm") == "dhclient"


@pytest.fixture
def without_dhclient(server):
    server.run("mv /usr/sbin/dhclient /run")
    yield
    server.run("mv /run/dhclient /usr/sbin")


def test_ifupdown_with_dhcpcd_and_a_full_disk(server, without_dhclient):
    """Debian 13 has this client."""
    guest, folder = server.guest, "/etc/network/interfaces.d"
    server.put({"/etc/network/interfaces": f"source-directory {folder}\n", f"{folder}/eth0": DEBIAN,
                "/etc/dhcpcd.conf": "persistent\nnoarp\nnodelay\noption domain_name_servers\n"})
    plug_in(guest, "eth0")
    choose_ifupdown(guest, IFUPDOWN)
    server.run("systemd-run --scope ifup eth0 >/dev/null 2>&1")
    rest = {"eth0 mtu 1500", "eth0 2001:db8::7/64", "10.9.0.0/16 192.0.2.9 eth0"}
    leased = network(guest)
    assert leased > rest | {f"eth0 {LEASE}"}
    fixed = rest | {"eth0 192.0.2.8/24", "default 192.0.2.1 eth0"}

    server.run(f"mount -t tmpfs -o size=4k full {folder}")
    guest.write(f"{folder}/eth0", DEBIAN)
    with server.trial("eth0", "192.0.2.8/24", "192.0.2.1", live=fixed) as job:
        server.lcd.module.tap(YES)
    status, _, errors = job.wait(SLOW)
    assert status == 2 and "No space left" in errors
    assert errors.endswith("Could not store it\neth0 has its\nold settings again\n")
    assert server.run(f"find {folder} -type f -exec cat {{}} +; umount {folder}") == DEBIAN
    server.expect(leased)

    server.keep("eth0", "192.0.2.8/24", "192.0.2.1", live=fixed)
    assert "nameserver 192.0.2.53" in stored(guest)["/etc/resolv.conf"]
    assert not guest.glob("/run/dhcpcd/*.pid")


PROXMOX = """auto lo
iface lo inet loopback

iface eno1 inet manual

iface eno2 inet manual

auto vmbr0
iface vmbr0 inet static
\taddress 192.0.2.7/24
\tgateway 192.0.2.1
\tbridge-ports eno1
\tbridge-stp off
\tbridge-fd 0
#The hosts' bridge

source /etc/network/interfaces.d/*
"""


def test_proxmox(server):
    guest = server.guest
    server.put({"/etc/network/interfaces": PROXMOX, "/etc/hosts": "192.0.2.7 pve\n",
                "/etc/resolv.conf": "nameserver 10.0.0.53\n"})
    plug_in(guest, "eno1", "eno2")
    choose_ifupdown(guest, IFUPDOWN2)
    server.run("""ifup -a; ip link set vmbr0 address 02:00:00:00:00:01
        ip link add tap100i0 up master vmbr0 type veth peer guest0
        ip address add 192.0.2.70/24 dev vmbr0 label vmbr0:1
        ip route add 10.9.0.0/16 via 192.0.2.9""")
    rest = {"eno1 mtu 1500 vmbr0", "vmbr0 mtu 1500", "tap100i0 mtu 1500 vmbr0",
            "vmbr0 192.0.2.70/24", "10.9.0.0/16 192.0.2.9 vmbr0", "default 192.0.2.1 vmbr0"}
    server.expect(rest | {"vmbr0 192.0.2.7/24"})
    assert server.run(f"{PANEL}/set-address/change interfaces").split() == [
        "eno2", "vmbr0", "guest0"]
    assert server.refuses("guest0", "DHCP") == (
        "guest0 is not set up by networkd, ifupdown or NetworkManager")
    assert server.refuses("vmbr0", "192.0.2.8/24", "10.0.0.1") == (
        "The gateway is not in 192.0.2.8/24")
    guest.write("/etc/network/interfaces.new", PROXMOX)
    assert "pending changes" in server.refuses("vmbr0", "DHCP")
    guest.call("os.unlink", "/etc/network/interfaces.new")

    def kill_it_and_fidget(job):
        job.kill(signal.SIGKILL)
        assert server.start("vmbr0", "DHCP").wait() == (2, "", "Another change\nis under way\n")
        deadline = time.monotonic() + 90
        while rows_of(server.lcd)[0].startswith("Keep"):
            assert time.monotonic() < deadline, "keys prolong the trial"
            server.lcd.module.tap("C")
            time.sleep(5)

    rest.add("vmbr0 192.0.2.8/24")
    server.decline("vmbr0", "192.0.2.8/24", "192.0.2.1", live=rest, end=kill_it_and_fidget)
    assert "old settings again" in server.run(f"journalctl --identifier={UNIT} --lines=1")
    server.decline("vmbr0", "DHCP", live=rest ^ {"vmbr0 192.0.2.8/24", f"vmbr0 {LEASE}"})

    rest ^= {"default 192.0.2.1 vmbr0", "default 192.0.2.2 vmbr0"}
    output = server.keep("vmbr0", "192.0.2.8/24", "192.0.2.2", live=rest)
    assert output.endswith("/etc/hosts still has\n192.0.2.7\n")
    assert stored(guest)["/etc/network/interfaces"] == PROXMOX.replace("2.7/", "2.8/").replace(
        "192.0.2.1", "192.0.2.2")
    assert " src 192.0.2.8 " in server.run("ip route get 192.0.2.1")

    # Proxmox lists a spare card, but does not start it.
    rest |= {"eno2 mtu 1500", "eno2 10.2.0.2/24"}
    server.keep("eno2", "10.2.0.2/24", live=rest)
    assert "auto eno2\niface eno2 inet static\n" in stored(guest)["/etc/network/interfaces"]

    # Proxmox's "Apply Configuration" drops what this test has added with ip.
    assert guest.run("ifreload --all", timeout=SLOW) == (0, "", "")
    assert network(guest) >= {"vmbr0 192.0.2.8/24", "default 192.0.2.2 vmbr0", "eno2 10.2.0.2/24"}
