# SPDX-License-Identifier: GPL-2.0
"""The built-in screens of a crowded machine, at every size."""

import re

import pytest

from ctl.machines import crowd

pytestmark = pytest.mark.slow

SCREENS = ["00-overview", "10-host", "20-load", "25-network", "30-disks", "35-arrays",
           "40-sensors", "50-units", "60-uptime"]
SIZES = [(columns, rows) for columns in range(8, 41) for rows in (2, 4, 6, 8)]
CLOCK = re.compile(r"\d\d:\d\d$")
PICTURES = {
    "00-overview 8x2": ["pve CRIT",
                        "192.168.178.20"],
    "00-overview 20x4": ["pve-store1  CRITICAL",
                         "192.168.178.20",
                         "CPU 12% ▍    Mem 41%",
                         "storage-disk1   100%"],
    "00-overview 40x2": ["pve-store1    CRIT  CPU 12% ▍    Mem 41%",
                         "192.168.178.20      storage-disk1   100%"],
    "00-overview 40x4": ["pve-store1               CRITICAL  14:05",
                         "192.168.178.20               up 12 d 3 h",
                         "CPU 12% █▏           Mem 41% ████▍",
                         "md0 is degraded                  +8 more"],
    "00-overview 32x8": ["pve-store1       CRITICAL  14:05",
                         "192.168.178.20       up 12 d 3 h",
                         "md0 is degraded          +8 more",
                         "CPU            12% █▍",
                         "Mem            41% █████▏",
                         "storage-disk1 100% █████████████",
                         "Net ↓1.2 MB/s  ↑300 kB/s",
                         "CPU 51°C  nct6775 33°C"],
    "10-host 20x4": ["pve-store1",
                     "192.168.178.20",
                     "2001:db8:12:3400:",
                     " 5054:ff:fe12:3456",
                     "10.0.0.5       eno1",
                     "enp3s0f1: no link",
                     "tailscale0:",
                     "100.101.102.103"],
    "20-load 8x2": ["CPU  12%",
                    "Mem  41%"],
    "20-load 40x2": ["CPU   12% █          Mem   41% ███▌",
                     "Swap   3% ▏          Load 0.08 ▏"],
    "25-network 20x4": ["Bytes/s    in   out",
                        "vmbr0    1.2M  300k",
                        "enp3s0f0 118M  2.4M",
                        "eno1        0   12k",
                        "enp3s0f1    no link"],
    "30-disks 40x4": ["/           20% ▌    backup    fails",
                      "Colección   64% █▊   stor~disk1 100% ███",
                      "stor~disk2   7% ▏    rpool       35% █",
                      "tank        90% ██▌"],
    "35-arrays 16x2": ["md0    DEGRADED",
                       " rebuild    37%",
                       "md1 raid6    OK",
                       "rpool zfs    OK",
                       "tank zfs     OK"],
    "40-sensors 40x4": ["fan3    ALARM 0 rpm  CPU            51°C",
                        "nct6775        33°C  nvme0          34°C",
                        "nvme1          41°C  sda            29°C",
                        "fan1        812 rpm  fan2       1875 rpm"],
    "50-units 40x2": ["3 failed units:  nginx  srv-old.mount",
                      "zfs-import@cold"],
}
# What no size may lose or cut
FACTS = {
    "00-overview": ["CRIT", "192.168.178.20"],
    "10-host": ["pve-store1", "192.168.178.20", "10.0.0.5", "eno1", "enp3s0f1", "no link",
                "100.101.102.103", "tailscale0"],
    "20-load": ["12%", "41%"],
    "25-network": ["1.2", "300", "118", "2.4", "f0", "f1", "no link"],
    "30-disks": ["20%", "fails", "64%", "100%", "7%", "35%", "90%", "k1", "k2", "tank"],
    "35-arrays": ["md0", "DEGRAD", "37%", "md1", "tank"],
    "40-sensors": ["fan3", "51°C", "33°C", "34°C", "41°C", "29°C", "812", "1875"],
    "50-units": ["nginx", "srv-old.mount", "zfs-import@cold"],
    "60-uptime": ["12"],
}


@pytest.fixture
def show(machine):
    crowd(machine)
    return lambda name, columns, rows: machine.ask(f"show {name} {columns} {rows}")


def test_pictures(show):
    for title, picture in PICTURES.items():
        name, size = title.split()
        lines = show(name, *size.split("x"))
        assert [CLOCK.sub("14:05", line) for line in lines] == picture, title


def test_every_size_has_the_facts_and_fits(show):
    for name in SCREENS:
        for columns, rows in SIZES:
            lines = show(name, columns, rows)
            picture = "\n".join([f"{name} at {columns}x{rows}:", *lines])
            assert all(fact in "\n".join(lines) for fact in FACTS[name]), picture
            assert name != "00-overview" or len(lines) <= rows, picture
            # A screen that scrolls leaves the last column to the signs for that.
            room = columns - (len(lines) > rows)
            for line in lines:
                is_one_word = " " not in line
                assert len(line) <= room or (is_one_word and columns < 16), picture


def test_the_overview_of_a_machine_that_is_well(machine):
    machine.link("eth0", "192.0.2.10/24")
    machine.mount("/", 20)
    machine.pool("tank", 80)
    assert machine.status("--size", "20x4").screens["00-overview"] == ["nas               OK",
                                                                       "192.0.2.10",
                                                                       "CPU 12% ▍    Mem 41%",
                                                                       "tank 80% ████████▊"]


def test_a_screen_with_nothing_to_say_is_empty(machine):
    assert list(machine.status().screens) == ["00-overview", "10-host", "20-load", "60-uptime"]
