# SPDX-License-Identifier: GPL-2.0
"""How set-address reads and edits settings. system/test_set_address.py has the real managers."""

import os
import subprocess

import pytest
import yaml

import vm

PARTS = vm.CHECKOUT / "tools/panel/set-address"
NEW = {"address": "192.0.2.8/25", "gateway": "192.0.2.2"}
OLD = {"old_address": "192.0.2.7/24", "old_gateway": "192.0.2.1"}


def awk(programs, text="", variables=None, **environment):
    """Returns the status and the output, with its line ends as they are."""
    done = subprocess.run(
        ["awk", *(f"-v{name}={value}" for name, value in (variables or {}).items()),
         *(f"-f{PARTS}/{name}.awk" for name in programs), "/dev/stdin"],
        input=text.encode(), stdout=subprocess.PIPE,
        env={"PATH": os.environ["PATH"], "LC_ALL": "C", "interface": "eth0", **environment})
    return done.returncode, done.stdout.decode()


@pytest.mark.parametrize("address, gateway, refusal", [
    ("", "", ""),
    ("192.0.2.7/24", "", ""),
    ("192.0.2.0/31", "192.0.2.1", ""),
    ("192.0.2.7/32", "10.0.0.1", ""),
    ("192.0.2.7", "", "The prefix must be from 1 to 32"),
    ("192.0.2.7/33", "", "The prefix must be from 1 to 32"),
    ("192.0.2/24", "", "192.0.2 is no IPv4 address"),
    ("192.0.2.256/24", "", "192.0.2.256 is no IPv4 address"),
    ("0.0.0.0/24", "", "0.0.0.0 is reserved"),
    ("127.0.0.2/8", "", "127.0.0.2 is reserved"),
    ("192.0.2.7/32", "224.0.0.1", "224.0.0.1 is reserved"),
    ("192.0.2.128/25", "", "192.0.2.128 is the network's own address"),
    ("192.0.2.127/25", "", "192.0.2.127 is the broadcast address"),
    ("192.0.2.7/24", "192.0.2.7", "The gateway must be another machine"),
    ("192.0.2.7/25", "192.0.2.129", "The gateway is not in 192.0.2.7/25"),
])
def test_what_cannot_work_is_refused(address, gateway, refusal):
    status, output = awk(["check"], address=address, gateway=gateway)
    assert (status, " ".join(output.split())) == (int(bool(refusal)), refusal)


def read_stanza(text):
    return awk(["ifupdown-words", "ifupdown-read"], text)[1].removesuffix("|/dev/stdin\n")


@pytest.mark.parametrize("text, found", [
    ("iface eth0 inet6 auto\niface eth01 inet dhcp\n# iface eth0 inet dhcp\n", ""),
    ("auto lo eth0\r\niface eth0 inet static\r\n address 192.0.2.7\r\n netmask 255.255.254.0\r\n"
     " gateway 192.0.2.1\r\n metric 5\r\n", "static|192.0.2.7/23|192.0.2.1|5|1|yes|2"),
    ("iface eth0 inet static\n address 192.0.2.7\n netmask 24\n", "static|192.0.2.7/24|||1||1"),
    ("iface eth0 inet manual\niface eth0 inet static\n address 10.0.0.1/8\n"
     "iface eth0 inet dhcp\nallow-hotplug eth0\n", "dhcp||||0|yes|4"),
    ("iface eth0\n address 2001:db8::7/64\n address 192.0.2.7/24\n gateway fe80::1\n",
     "|192.0.2.7/24|||2||1"),
    ("iface eth0 inet manual\n up ip \\\n  address 10.0.0.1/8\n", "manual||||0||1"),
])
def test_the_stanza_with_the_address_is_found(text, found):
    assert read_stanza(text) == found


@pytest.mark.parametrize("end", ["\n", "\r\n"])
@pytest.mark.parametrize("before, settings, after", [
    ("iface eth0 inet static|  # Ours|  address 192.0.2.7|  netmask 255.255.255.0|  mtu 9000"
     "|  broadcast 192.0.2.255|  gateway 192.0.2.1|iface eth1 inet static|  address 10.0.0.1/8",
     NEW, "iface eth0 inet static|  # Ours|  address 192.0.2.8/25|  mtu 9000|  gateway 192.0.2.2"
     "|iface eth1 inet static|  address 10.0.0.1/8"),
    ("iface eth0 inet static| address 192.0.2.7/24| gateway 192.0.2.1| mtu 9000", {},
     "iface eth0 inet dhcp| mtu 9000"),
    ("iface eth0 inet dhcp| dns-search own", NEW | {"dns": "10.0.0.53 10.0.0.54", "domains": "lan"},
     "iface eth0 inet static| address 192.0.2.8/25| gateway 192.0.2.2"
     "| dns-nameservers 10.0.0.53 10.0.0.54| dns-search own"),
    ("iface eth0| address 2001:db8::7/64| gateway fe80::1| address 192.0.2.7/24"
     "| address 10.0.0.1/8", NEW,
     "iface eth0| address 2001:db8::7/64| gateway fe80::1| address 192.0.2.8/25"
     "| gateway 192.0.2.2| address 10.0.0.1/8"),
    ("iface eth0 inet manual", {"address": "10.0.0.1/8"},
     "iface eth0 inet static|\taddress 10.0.0.1/8"),
])
def test_a_stanza_changes_only_in_its_address(before, settings, after, end):
    assert awk(["ifupdown-words", "ifupdown-edit"], f"{before}|".replace("|", end), {"first": 1},
               **settings) == (0, f"{after}|".replace("|", end))


def test_a_dhcp_client_gets_its_options_and_no_commands():
    text = ("auto eth0\niface eth0 inet static\n metric 5\n up reboot\n"
            "iface eth1 inet dhcp\n metric 6\n")
    assert awk(["ifupdown-words", "ifupdown-dhcp"], text, {"first": 2}) == (
        0, "iface eth0 inet dhcp\n metric 5\n")


def read_network(text):
    return awk(["networkd-sections", "networkd-read"], text)[1].removesuffix("\n")


def edit_network(text, is_copy=0, **settings):
    """With the variables that networkd.sh takes from reading the same text"""
    dhcp, address, gateway = read_network(text).split("|")[:3]
    was_dhcp = "yes" * (dhcp in ("yes", "ipv4"))
    return awk(["networkd-sections", "networkd-edit"], text,
               {"dhcp_setting": dhcp, "is_main": 1, "is_copy": is_copy}, was_dhcp=was_dhcp,
               old_address="" if was_dhcp else address, old_gateway=gateway, **settings)[1]


@pytest.mark.parametrize("text, found", [
    ("\ufeff[Match]\r\nName = eth0\r\n[Network]\r\nDHCP=True\r\nDNS=10.0.0.53\r\n",
     "yes|||yes|| 10.0.0.53"),
    ("[Match]\nName=eth0 eth1\n[Network]\nDHCP=yes\nDHCP=v6\n#Address=10.0.0.1/8\n", "ipv6|||||"),
    ("[Match]\nName=en*\n[Network]\nDHCP=off\nBridge=br0\n", "no||||br0|"),
    ("[Address]\nAddress=2001:db8::7/64\n[Address]\nAddress=192.0.2.7/24\n"
     "[Route]\nGateway=192.0.2.9\nTable=7\n[Route]\nGateway=192.0.2.1\n",
     "|192.0.2.7/24|192.0.2.1|||"),
])
def test_a_network_file_is_read(text, found):
    assert read_network(text) == found


SECTIONS = ("[Address]|# Ours|Address=192.0.2.7/24|Broadcast=192.0.2.255"
            "|[Route]|Gateway=192.0.2.1|Metric=5"
            "|[Route]|Destination=10.9.0.0/16|Gateway=192.0.2.1|PreferredSource=192.0.2.7")


@pytest.mark.parametrize("before, settings, after", [
    (SECTIONS, NEW, "[Address]|# Ours|Address=192.0.2.8/25|[Route]|Gateway=192.0.2.2|Metric=5"
     "|[Route]|Destination=10.9.0.0/16|Gateway=192.0.2.1|PreferredSource=192.0.2.8"),
    (SECTIONS, {}, "[Network]|DHCP=ipv4||# Ours|[Route]|Destination=10.9.0.0/16|Gateway=192.0.2.1"),
    ("[Network]|DHCP=ipv6|Address=192.0.2.7/24|Gateway=192.0.2.1", {}, "[Network]|DHCP=yes"),
    ("[Network]|DHCP=yes|[Route]|Destination=10.9.0.0/16|Gateway=_dhcp4",
     NEW | {"dns": "10.0.0.53", "domains": "lan", "ntp": "10.0.0.123", "metric": "1024"},
     "[Network]|Address=192.0.2.8/25|DNS=10.0.0.53|Domains=lan|NTP=10.0.0.123|DHCP=ipv6"
     "|[Route]|Destination=10.9.0.0/16|Gateway=192.0.2.2||[Route]|Gateway=192.0.2.2|Metric=1024"),
    ("[Match]|Name=eth0", {"address": "192.0.2.8/32", "gateway": "10.0.0.1"},
     "[Match]|Name=eth0||[Network]|Address=192.0.2.8/32||[Route]|Gateway=10.0.0.1"
     "|GatewayOnLink=yes"),
    ("# All|[Match]|Type=ether|[Network]|Address=192.0.2.7/24", {"is_copy": 1},
     "# All|[Match]|Name=eth0||[Network]|DHCP=ipv4"),
])
def test_a_network_file_changes_only_in_its_address(before, settings, after):
    assert edit_network(f"{before}|".replace("|", "\n"), **settings) == (
        f"{after}|".replace("|", "\n"))


# As "netplan get" prints it
NETPLAN = """network:
  version: 2
  bridges:
    br0:
      addresses:
      - "192.0.2.7/24":
          label: "br0:main"
      - "2001:db8::7/64"
      interfaces:
      - eth0
      routes:
      - metric: 5
        to: "default"
        via: "192.0.2.1"
      - from: "192.0.2.7"
        to: "10.9.0.0/16"
        via: "192.0.2.1"
    br1:
      addresses:
      - "192.0.2.7/24"
      gateway4: 192.0.2.1
    br2:
      dhcp4: true
"""
OTHER_ROUTE = {"to": "10.9.0.0/16", "via": "192.0.2.1"}


@pytest.mark.parametrize("entry, settings, patch", [
    ("br0", OLD | NEW, {
        "dhcp4": False, "addresses": [{"192.0.2.8/25": {"label": "br0:main"}}, "2001:db8::7/64"],
        "routes": [{"metric": 5, "to": "default", "via": "192.0.2.2"},
                   OTHER_ROUTE | {"from": "192.0.2.8"}]}),
    ("br0", OLD, {"dhcp4": True, "addresses": ["2001:db8::7/64"], "routes": [OTHER_ROUTE]}),
    ("br1", OLD | NEW, {"dhcp4": False, "addresses": ["192.0.2.8/25"], "gateway4": "192.0.2.2"}),
    ("br2", {"address": "192.0.2.8/32", "gateway": "10.0.0.1", "metric": "100", "dns": "a b"}, {
        "dhcp4": False, "addresses": ["192.0.2.8/32"], "nameservers": {"addresses": ["a", "b"]},
        "routes": [{"to": "0.0.0.0/0", "via": "10.0.0.1", "metric": 100, "on-link": True}]}),
])
def test_a_patch_for_netplan(entry, settings, patch):
    status, output = awk(["netplan-patch"], NETPLAN, {"patch": "add"}, id=entry, **settings)
    assert (status, yaml.safe_load(output)) == (0, {"bridges": {entry: patch}})


def test_netplan_lacks_the_entry():
    assert awk(["netplan-patch"], NETPLAN, {"patch": "add"}, id="eth0") == (1, "")
