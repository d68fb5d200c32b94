# SPDX-License-Identifier: GPL-2.0
"""The screens and actions that ship, on a machine whose readings and managers are mocks."""

import re

import pytest

import vm
from support.dialogs import answer

SHIPPED, MOCKS = vm.CHECKOUT / "tools/panel", "/tmp/mocks"
MACHINE = r"""set -e; mount -t tmpfs tmpfs /sys/class/hwmon; cd /sys/class/hwmon
    mkdir hwmon0 hwmon1; echo coretemp >hwmon0/name; echo drivetemp >hwmon1/name
    echo 38000 | tee hwmon0/temp1_input >hwmon1/temp1_input; echo 45900 >hwmon0/temp2_input
    : >hwmon0/temp3_input; echo 0 >hwmon0/fan1_input; echo 1875 >hwmon0/fan2_input
    printf '%s: %d kB\n' MemTotal 1000 MemFree 1 MemAvailable 500 SwapTotal 0 SwapFree 0 >meminfo
    echo 1.08 0.40 0.30 1/99 999 >loadavg; echo 273720.51 1.00 >uptime
    for file in meminfo loadavg uptime; do mount --bind $file /proc/$file; done
    mount -t tmpfs tmpfs /run; mkdir -p /run/systemd/system
    echo nas.example >/proc/sys/kernel/hostname
    ip link set lo up; ip address add 198.51.100.200/24 dev lo scope global
    exec "$@"
"""
READINGS = {
    "nproc": "echo 2", "date": "echo 2026-01-02 03:04",
    "systemctl": "echo nginx.service loaded failed failed Web; echo a.mount loaded failed",
    "df": r"""printf '%s 1 1 1 %s %s\n' Filesystem Capacity 'Mounted on' /dev/sda1 50% / \
        tmpfs 1% /run /dev/loop0 100% /snap/a /dev/sda1 50% /bound /dev/sdb 100% '/srv/my files' \
        tank 10% /tank tank/home 1% /tank/home"""}


@pytest.fixture
def mocks(guest):
    def mocks(**sources):
        guest.call("os.makedirs", MOCKS, 0o755, True)
        for name, source in sources.items():
            guest.write(f"{MOCKS}/{name}", f"#!/bin/sh\n{source}\n")
            guest.call("os.chmod", f"{MOCKS}/{name}", 0o755)
    yield mocks
    guest.close_all()
    guest.run(f"rm -rf {MOCKS} /usr/share/mtxorb /etc/systemd/network/00-mtxorb-*")


def on_the_machine(guest, *command):
    return guest.start(["unshare", "--mount", "--uts", "--net", "sh", "-c",
                        f"PATH={MOCKS}:$PATH; {MACHINE}", "sh", *command])


HOST, FAILED = ["nas", "198.51.100.200"], ["Failed:", "nginx", "a.mount"]
UPTIME = ["Up 3d 4h 2m", "2026-01-02 03:04"]


@pytest.mark.parametrize("columns, lines", [
    (20, [*HOST, "Load  1.08 [24]", "Mem    50% [22]", "/         50% [12]", "my files 100% [25]",
          "tank      10% [2]", "coretemp       45°C", "fan2       1875 rpm", *FAILED, *UPTIME]),
    pytest.param(16, [*HOST, "Load  1.08 [13]", "Mem    50% [12]", "/       50% [7]",
                      "my fil 100% [15]", "tank    10% [1]", "coretemp   45°C", "fan2   1875 rpm",
                      *FAILED, *UPTIME], marks=pytest.mark.full),
    pytest.param(8, [*HOST, "Load 1.0", "Mem  50%", "/   50% [0]", "my 100% [0]", "tan 10% [0]",
                     "co 45°C", "fa 1875", *FAILED, "Up 3d", "4h 2m"], marks=pytest.mark.full)])
def test_what_the_screens_print(guest, mocks, columns, lines):
    mocks(**READINGS)
    result = on_the_machine(guest, "env", f"COLUMNS={columns}", "LINES=4", "sh", "-ec",
                            f"for screen in {SHIPPED}/screens/*; do $screen; done").wait()
    assert (result.status, result.stderr) == (0, "")
    assert re.sub(r"\033\[Lh(\d+);", r"[\1]", result.stdout).splitlines() == lines


@pytest.mark.full
def test_the_panel_shows_them(guest, attach, mocks):
    mocks(**READINGS)
    guest.run(f"mkdir -p /usr/share/mtxorb; cp -r {SHIPPED} /usr/share/mtxorb")
    lcd = attach("vk202-25")
    on_the_machine(guest, "mtxorbctl", "panel", "--turn=0", lcd.dev)
    answer(lcd, HOST, "C")
    answer(lcd, ["Load  1.08 ████▊", "Mem    50% ████▍"], "")
    vm.wait_equal(lambda: [lcd.module.pixels()[y][55:].count("#") for y in (3, 11)], [24, 22])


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
