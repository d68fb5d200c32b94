# SPDX-License-Identifier: GPL-2.0
"""The actions that ship, on a machine whose managers are mocks."""

import pytest

import vm
from support.dialogs import answer

SHIPPED, MOCKS = vm.CHECKOUT / "tools/panel", "/tmp/mocks"


@pytest.fixture
def mocks(guest):
    def mocks(**sources):
        guest.call("os.makedirs", MOCKS, 0o755, True)
        for name, source in sources.items():
            guest.write(f"{MOCKS}/{name}", f"#!/bin/sh\n{source}\n")
            guest.call("os.chmod", f"{MOCKS}/{name}", 0o755)
    yield mocks
    guest.close_all()
    guest.run(f"rm -rf {MOCKS} /etc/systemd/network/00-mtxorb-*")


def start_action(lcd, mocks, name, **sources):
    """No manager is real: each only answers as it is told, and notes how it was called."""
    sources = dict.fromkeys(["systemctl", "nmcli", "networkctl", "resolvectl"], "") | sources
    mocks(**{name: f'echo {name} "$@" >>{MOCKS}/calls\n{source}'
             for name, source in sources.items()})
    return lcd.guest.start(f"PATH={MOCKS}:$PATH MTXORB={lcd.name} exec {SHIPPED}/examples/{name}")


def calls(lcd):
    return lcd.guest.read(f"{MOCKS}/calls").splitlines()


@pytest.mark.full
def test_the_actions_for_systemd(attach, mocks):
    lcd = attach("lk204-25")
    for name, verb in ("reboot", "reboot"), ("power-off", "poweroff"):
        assert start_action(lcd, mocks, name).wait().status == 0
        assert calls(lcd)[-1] == f"systemctl {verb}"
    units = "[ $1 = restart ] || printf '%s.service loaded\\n' cron mtxorb-panel@mtxorb0 nginx"
    for keys, output in ("E", "Cancelled\n"), ("CE", "nginx\nRestarted\n"):
        assert not any("restart" in call for call in calls(lcd))
        job = start_action(lcd, mocks, "restart-unit", systemctl=units)
        answer(lcd, ["Restart", "→cron", " nginx"], "HE")
        answer(lcd, ["Restart nginx?", "", "", "    →No     Yes"], keys)
        assert job.wait() == (0, output, "")
    assert calls(lcd)[-1] == "systemctl restart -- nginx.service"


IP = r"""case $* in
    *link*) printf '%s\n' '1: lo: <LOOPBACK,UP>' '2: eth0@if5: <BROADCAST> mtu 1500' ;;
    *address*) echo '2: eth0 inet 192.0.2.7/24 brd 192.0.2.255' ;;
    *route*) echo 'default via 192.0.2.1 proto dhcp' ;; esac"""


@pytest.mark.full
@pytest.mark.parametrize("manager", ["NetworkManager", "networkd"])
def test_setting_an_address(guest, attach, mocks, manager):
    lcd = attach("lk204-25")
    guest.call("os.makedirs", "/etc/systemd/network", 0o755, True)
    sources = {"ip": IP, "resolvectl": "echo 'Link 2 (eth0): 192.0.2.53'",
               "nmcli": "exit 8" if manager == "networkd" else "[ $1 != -g ] || echo eth0:abc"}
    fixed = [(["Address", "192.000.002.007"], "C" * 11 + "BE"), (["Prefix", "24"], "BE"),
             (["Gateway", "192.000.002.001"], "E")]
    for keys, steps, value, modified, lines in [
            ("E", fixed, "192.0.2.8/25",
             "manual ipv4.addresses 192.0.2.8/25 ipv4.gateway 192.0.2.1",
             ["Address=192.0.2.8/25", "Gateway=192.0.2.1", "DNS=192.0.2.53"]),
            ("HE", [], "DHCP", "auto ipv4.addresses  ipv4.gateway ", ["DHCP=yes"])]:
        job = start_action(lcd, mocks, "set-address", **sources)
        for rows, pressed in [(["Interface", "→eth0"], "E"), (["eth0", "→Fixed", " DHCP"], keys),
                              *steps, (["Set eth0 to", f"{value}?", "", "    →No     Yes"], "CE")]:
            answer(lcd, rows, pressed)
        assert job.wait() == (0, f"eth0\n{value}\n", "")
        if manager == "NetworkManager":
            assert calls(lcd)[-2:] == [f"nmcli connection modify uuid abc ipv4.method {modified}",
                                       "nmcli connection up uuid abc"]
        else:
            assert calls(lcd)[-2:] == ["networkctl reload", "networkctl reconfigure eth0"]
            assert guest.read("/etc/systemd/network/00-mtxorb-eth0.network").splitlines() == [
                "[Match]", "Name=eth0", "", "[Network]", *lines]
