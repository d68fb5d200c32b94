# SPDX-License-Identifier: GPL-2.0
"""panel=yes under systemd, on a server that has all that misleads a status display."""

import re

import pytest

import vm
from support.alerts import acknowledge
from support.dialogs import listening, rows_of
from support.servers import DEAD_SERVER, NETWORK, STORAGE, with_hosts_programs
from support.systemd import SLOW, SYSTEMD, appears, finish_booting

pytestmark = [pytest.mark.slow, pytest.mark.full]

CHIPS = [
    {"name": "nct6798", "temp1_label": "SYSTIN", "temp1_input": 33000,
     "temp3_label": "AUXTIN0", "temp3_input": 127000, "temp3_max": 80000, "temp3_alarm": 1,
     "in1_input": 1000, "in1_min": 0, "in1_max": 0, "in1_alarm": 1,
     "fan1_input": 812, "fan1_min": 300, "fan2_input": 0, "fan2_min": 0, "fan2_alarm": 1},
    {"name": "coretemp", **{f"temp{core}_input": 35000 + 1000 * core for core in range(1, 17)}},
    {"name": "nvme", "temp1_label": "Composite", "temp1_input": 33850, "temp1_crit": 80000,
     "temp3_label": "Sensor 2", "temp3_input": 81850},
    {"name": "acpitz", "temp1_input": 27800, "temp2_input": -273000}]


def furnish(guest):
    """Returns the server of the dead mount."""
    for script in (f"modprobe -a wireguard fuse; {NETWORK}; ip link delete tun0", STORAGE,
                   "fallocate --length 8M /ftp/big; sync"):
        guest.run(with_hosts_programs(guest, script), timeout=SLOW)
    for number, files in enumerate(CHIPS):
        guest.call("os.makedirs", folder := f"/run/hwmon/hwmon{number}")
        for name, value in files.items():
            guest.write(f"{folder}/{name}", f"{value}\n")
    guest.run("mount --bind /run/hwmon /sys/class/hwmon")
    server = guest.start(with_hosts_programs(guest, "exec python3 -"), stdin=DEAD_SERVER)
    vm.wait_for(server.output, "the mount", SLOW)
    return server


def expect_lines(lcd, *patterns):
    """The whole screen, without its padding. Bars and graphs read as blanks."""
    def lines():
        rows = (" ".join(row.split()) for row in rows_of(lcd))
        return "\n".join(filter(None, rows))
    vm.wait_for(lambda: re.fullmatch("\n".join(patterns), lines()),
                lambda: f"{patterns}, but have:\n{lines()}", 90)


def test_nothing_false_shows_and_the_unit_stops(packaged, boot, wire):
    guest = boot(packaged.kernel, root=packaged.path, serdev={}, **SYSTEMD)
    finish_booting(guest)
    lcd = appears(wire(guest, "glk19264a-7t-1u-usb", "usb"))
    server = furnish(guest)
    root, array, music = guest.run("df --output=pcent / /srv/dev-disk-by-*").stdout.split()[1:]
    guest.run(f"mtxorbctl set --keep {lcd.name} panel_turn=0 panel=yes", timeout=SLOW)

    def overview(health, problem):
        return [rf"nas {health} \d\d:\d\d", r"CPU \d+% 51°C Net ↓.* ↑.*", r"Mem \d+% of \d+M",
                "dead hangs", problem, r"192\.0\.2\.10 up 0 h \d+ min"]

    acknowledge(lcd, "1/1 WARNING", "dead hangs", timeout=90)
    for screen in [
            overview("WARNING", "dead hangs"),
            ["Host", "nas", "192.0.2.10 vmbr0", "2001:db8::10 vmbr0", "100.101.102.103 wg0",
             "10.5.0.2 vmbr0.5"],
            ["Load", r"CPU \d+%", r"Mem \d+% of \d+M", "Load .* 1 CPU", "5 min .*", "15 min .*"],
            ["Network", "vmbr0 ↓.*B/s ↑.*B/s", "Last 15 min.*"],
            ["Disks", f"/ {root}.*", "dead hangs", f"md0 {array}.*", f"Música {music}.*"],
            ["Arrays", "md0 raid1 OK"],
            ["Sensors", "CPU 51°C", "acpitz 28°C", "nct6798 33°C", "nvme 34°C", "fan1 812 rpm"],
            ["Uptime", r"Up 0 d 0 h \d+ min", "Since .*", "Now .*"]]:
        expect_lines(lcd, *screen)
        listening(lcd)
        lcd.module.tap("C")

    # Health is watched whichever screen shows.
    guest.run(with_hosts_programs(guest, "mdadm /dev/md0 --fail /dev/sdb"), timeout=SLOW)
    acknowledge(lcd, "1/1 CRITICAL", "md0 is degraded", timeout=90)
    expect_lines(lcd, *overview("CRITICAL", r"md0 is degraded \+1 more"))

    def stuck():
        return guest.run("grep -h '(statfs .*) D' /proc/[0-9]*/stat", check=False).stdout

    # systemd would give up on a process after 90 s, and call the unit failed.
    unit = f"mtxorb-panel@{lcd.name}"
    guest.run(f"systemctl restart {unit}", timeout=60)
    acknowledge(lcd, "1/2 CRITICAL", "md0 is degraded", timeout=90)
    acknowledge(lcd, "1/1 WARNING", "dead hangs")
    expect_lines(lcd, *overview("CRITICAL", r"md0 is degraded \+1 more"))
    guest.run(f"mtxorbctl set --keep {lcd.name} panel=no", timeout=60)
    assert guest.run(f"systemctl is-active {unit}", check=False).stdout == "inactive\n"
    assert lcd.get("pages") == ""
    assert len(stuck().splitlines()) == 1
    server.kill()
    vm.wait_equal(stuck, "")
