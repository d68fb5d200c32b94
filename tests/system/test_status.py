# SPDX-License-Identifier: GPL-2.0
"""mtxorbctl status, on real interfaces, disks, arrays and mounts, and under a real systemd."""

import re

import pytest

import vm
from support.alerts import acknowledge
from support.servers import DEAD_SERVER, NETWORK, STORAGE
from support.systemd import SLOW, SYSTEMD

SENDER = """
import socket, time
sender = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
sender.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, True)
while True:
    sender.sendto(bytes(1400), ("192.0.2.255", 9))
    time.sleep(0.01)
"""


def status(guest, screen, **options):
    """The exit status, the screen's lines without bars, notes or padding, and the problems"""
    result = guest.run(["mtxorbctl", "status", screen], check=False, timeout=SLOW, **options)
    assert result.stderr == ""
    lines, _, problems = result.stdout.rpartition("\n\n")
    lines = [" ".join(re.sub(r"[█▏▍▌▊]|\S+ free$", "", line).split())
             for line in lines.splitlines()[1:]]
    return result.status, lines, problems.splitlines()


def stuck_tasks(guest):
    lines = guest.run("grep -h '(statfs .*) D' /proc/[0-9]*/stat", check=False).stdout
    return [line.split()[0] for line in lines.splitlines()]


def test_it_needs_no_display(guest):
    total = int(re.search(r"MemTotal: *(\d+)", guest.read("/proc/meminfo"))[1]) / 1024
    code, lines, problems = status(guest, "load")
    assert (code, problems) == (0, ["OK: no problems"])
    assert re.fullmatch(r"CPU \d+%", lines[0])
    assert re.fullmatch(rf"Mem \d+% of {total:.0f}M", lines[1])


def test_it_takes_the_choice_of_disks_from_a_displays_file(guest, attach):
    lcd = attach("lk204-25")
    refused = guest.run(["mtxorbctl", "set", "--keep", lcd.dev, "panel_disks=/ =x"], check=False)
    assert "give mount points or pools" in refused.stderr
    try:
        guest.run(["mtxorbctl", "set", "--keep", lcd.dev, "panel_disks=/nowhere=Backup"])
        assert status(guest, "disks") == (1, ["Backup absent"], ["WARNING: Backup is not mounted"])
    finally:
        guest.run("rm -r /etc/mtxorb")


@pytest.mark.full
def test_the_network_of_a_host_of_containers(boot):
    guest = boot("6.12", stock_modules=["bonding", "bridge", "veth", "tun", "8021q", "wireguard"])
    guest.run(f"modprobe wireguard; {NETWORK}", timeout=SLOW)
    assert "temporary" in guest.run("ip address show vmbr0").stdout
    vm.wait_equal(lambda: status(guest, "host"), (
        1, ["nas", "192.0.2.10 vmbr0", "2001:db8::10 vmbr0", "100.101.102.103 wg0",
            "10.5.0.2 vmbr0.5", "tun0: no link", "10.8.0.1"], ["WARNING: tun0 has no link"]))
    guest.run("ip link delete tun0")

    sender = guest.start(["python3", "-c", SENDER])
    vm.wait_for(lambda: re.fullmatch(r"vmbr0 ↓\S+ k?B/s ↑\S+ [kM]B/s",
                                     *status(guest, "network")[1]), "the traffic", SLOW)
    sender.kill()

    # The guest keeps the bridge's own carrier up.
    guest.run("ip link set switch0 down")
    vm.wait_equal(lambda: status(guest, "host")[2],
                  ["WARNING: vmbr0 has no link", "WARNING: vmbr0.5 has no link"])
    assert guest.read("/sys/class/net/vmbr0/carrier") == "1"


@pytest.mark.full
def test_disks_and_an_array(boot):
    guest = boot("6.12", stock_modules=["raid1", "ext4", "crc32c_generic", "sd_mod", "scsi_debug"])
    guest.run(STORAGE, timeout=SLOW)
    # Otherwise md writes its superblocks a moment after each write, while the requests are counted.
    guest.write("/sys/block/md0/md/safe_mode_delay", "0")
    guest.run("fallocate --length 8M /ftp/big; sync")
    root, first, second = guest.run("df --output=pcent / /srv/dev-disk-by-*").stdout.split()[1:]
    assert status(guest, "disks") == (0, [f"/ {root}", f"md0 {first}", f"Música {second}"],
                                      ["OK: no problems"])
    assert status(guest, "arrays")[1] == ["md0 raid1 OK"]

    def requests():
        return guest.run("cat /sys/block/sd?/device/iorequest_cnt").stdout
    guest.run("mount -o remount,ro /dev/md0; sync")
    before = requests()
    status(guest, "overview")
    assert requests() == before

    guest.run("mdadm /dev/md0 --fail /dev/sdb")
    assert status(guest, "arrays") == (2, ["md0 raid1 DEGRADED 1/2"], ["CRITICAL: md0 is degraded"])
    guest.run("""set -e; cd /sys/block/md0/md; echo 1 | tee sync_speed_min >sync_speed_max
        mdadm /dev/md0 --remove /dev/sdb; mdadm --zero-superblock /dev/sdb
        mdadm /dev/md0 --add /dev/sdb""", timeout=SLOW)
    vm.wait_for(lambda: re.fullmatch(r"md0 rebuild \d+%", status(guest, "arrays")[1][-1]),
                "the rebuild", SLOW)
    guest.write("/sys/block/md0/md/sync_speed_max", "1000000")
    vm.wait_for(lambda: status(guest, "arrays")[:2] == (0, ["md0 raid1 OK"]), "its end", SLOW)


@pytest.mark.full
def test_a_dead_mount_leaves_one_stuck_task_however_often_it_is_asked(boot):
    guest = boot("6.12", stock_modules=["fuse"])
    guest.run("modprobe fuse")
    server = guest.start(["python3", "-c", DEAD_SERVER])
    vm.wait_for(server.output, "the mount", SLOW)

    for _ in range(3):
        code, (root, dead), problems = status(guest, "disks")
        assert (code, dead, problems) == (1, "dead hangs", ["WARNING: dead hangs"])
        assert re.fullmatch(r"/ \d+%", root)
        vm.wait_equal(lambda: len(stuck_tasks(guest)), 1)
    assert len(guest.listdir(f"/proc/{stuck_tasks(guest)[0]}/fd")) == 1

    server.kill()
    vm.wait_equal(lambda: stuck_tasks(guest), [])
    assert status(guest, "disks")[2] == ["WARNING: dead gives errors"]


@pytest.mark.full
def test_the_panel_follows_the_kernels_announcements_and_ends_despite_a_dead_mount(boot, wire):
    guest = boot("6.12", serdev={}, stock_modules=["dummy", "fuse"])
    guest.run("modprobe -a dummy fuse; echo nas >/proc/sys/kernel/hostname")
    lcd = wire(guest, "lk204-25").attach()
    panel = guest.start(["mtxorbctl", "panel", "--turn", "0", lcd.dev])

    # Without an announcement, the next reading of the network would be minutes away.
    def expect(*rows):
        vm.wait_equal(lambda: [" ".join(row.split()) for row in lcd.module.screen()[:2]],
                      list(rows), timeout=60)
    expect("nas OK", "No address")
    guest.run("ip link add eth9 up type dummy; ip address add 192.0.2.10/24 dev eth9")
    expect("nas OK", "192.0.2.10")
    guest.run("ip link set eth9 carrier off")
    acknowledge(lcd, "1/1 WARNING", "eth9 has no link", timeout=60)
    expect("nas WARNING", "192.0.2.10 no link")
    guest.run("ip link set eth9 carrier on")
    expect("nas OK", "192.0.2.10")

    guest.start(["python3", "-c", DEAD_SERVER])
    acknowledge(lcd, "1/1 WARNING", "dead hangs", timeout=60)
    expect("nas WARNING", "192.0.2.10")
    panel.kill()
    panel.wait()
    vm.wait_equal(lambda: lcd.get("pages"), "")
    assert len(stuck_tasks(guest)) == 1


@pytest.mark.full
def test_an_owners_screen_that_is_stuck_is_not_started_again(boot, wire):
    guest = boot("6.12", serdev={}, stock_modules=["fuse"])
    guest.run("modprobe fuse")
    lcd = wire(guest, "lk204-25").attach()
    server = guest.start(["python3", "-c", DEAD_SERVER.replace("id=0,g", "id=0,allow_other,g")])
    vm.wait_for(server.output, "the mount", SLOW)
    guest.run("mkdir -m 755 /tmp/own /tmp/own/screens")
    guest.write("/tmp/own/screens/space",
                "#!/bin/sh\nstat -f /mnt/dead >/dev/null 2>&1; echo Back\n")
    guest.run("chmod 755 /tmp/own/screens/space")
    guest.start(["mtxorbctl", "panel", "--dir", "/tmp/own", lcd.dev])

    vm.wait_equal(lambda: lcd.module.screen()[1].strip(), "It hangs", timeout=60)
    assert len(guest.run("grep -h '(stat) D' /proc/[0-9]*/stat || :").stdout.splitlines()) == 1
    server.kill()
    vm.wait_equal(lambda: lcd.module.screen()[0].strip(), "Back", timeout=60)


@pytest.mark.full
def test_failed_units_with_and_without_the_bus(boot):
    units = {"default.target": "", "sysinit.target": "",
             "bad@.service": "[Service]\nType=oneshot\nExecStart=/bin/false\n"}
    # The root is the host's, whose own units have no business here.
    files = {f"/etc/systemd/system/{name}": f"[Unit]\nDefaultDependencies=no\n{rest}"
             for name, rest in units.items()}
    files |= {f"/etc/systemd/system/dbus.{kind}.d/bare.conf": "[Unit]\nDefaultDependencies=no\n"
              for kind in ("service", "socket")}
    guest = boot("6.12", init=SYSTEMD["init"], serdev={}, files=files)
    vm.wait_for(lambda: guest.run("systemctl is-active default.target", check=False).status == 0,
                "systemd", SLOW)
    assert status(guest, "units") == (0, [], ["OK: no problems"])

    guest.run("! systemctl start bad@1 bad@twenty-two", timeout=SLOW)
    failed = (1, ["2 failed units:", "bad@1", "bad@twenty-two"],
              ["WARNING: bad@1 has failed", "WARNING: bad@twenty-two has failed"])
    assert not guest.exists("/run/dbus/system_bus_socket")
    assert status(guest, "units") == failed
    assert status(guest, "units", user="nobody")[1] == ["Units", "unknown"]

    guest.run("systemctl start dbus", timeout=SLOW)
    vm.wait_for(lambda: status(guest, "units", user="nobody") == failed, "the bus", SLOW)
    guest.run("systemctl reset-failed")
    assert status(guest, "units")[:2] == (0, [])
