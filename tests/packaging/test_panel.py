# SPDX-License-Identifier: GPL-2.0
"""The front panel as the manual sets it up, in a root with the packages and systemd."""

import pytest

import emulator
import vm
from support.dialogs import answer, listening, rows_of, shows
from support.servers import DEAD_SERVER, with_hosts_programs
from support.systemd import SLOW, SYSTEMD, appears, documented, finish_booting, vanishes

pytestmark = [pytest.mark.slow, pytest.mark.full]

MENU = ["→Restart a unit", " Power off"]
QUESTION = ["Power off?", "", "", "    →No     Yes"]


def expect_screen(lcd, start):
    vm.wait_for(lambda: lcd.module.screen()[0].startswith(start),
                lambda: f"{start}: {rows_of(lcd)}\n" + lcd.guest.run("journalctl -n 20").stdout,
                SLOW)


def name_of(guest):
    """As much of it as the overview has room for"""
    return guest.read("/proc/sys/kernel/hostname").split(".")[0][:8]


def expect_a_working_panel(link):
    lcd = appears(link)
    expect_screen(lcd, "CPU")
    listening(lcd)
    lcd.module.tap("A")
    expect_screen(lcd, name_of(lcd.guest))
    return lcd


def test_the_panel_returns_after_a_replug_and_a_reboot(packaged, copy, boot, wire):
    root, module = copy(packaged), emulator.Module("lk204-7t-1u-usb")
    guest = boot(root.kernel, root=root.path, serdev={}, **SYSTEMD)
    finish_booting(guest)
    link = wire(guest, module, "usb")
    appears(link)
    file = guest.run(documented("keep-panel"), timeout=SLOW).stdout.strip()
    lcd = expect_a_working_panel(link)
    guest.run(documented("set-turn", "panel"), timeout=SLOW)
    assert "PANEL_TURN=10" in guest.read(file)

    guest.run(documented("add-screen", "panel"))
    module.tap("CC")
    shows(lcd, "Kernel", guest.release, timeout=SLOW)

    link.unplug()
    vanishes(lcd)
    module.power_cycle()
    link.plug()
    lcd = expect_a_working_panel(link)

    # A guest's changes are lost with it, so the root gets them for the next boot.
    (root / file).parent.mkdir(parents=True, exist_ok=True)
    (root / file).write_text(guest.read(file))

    guest.run(documented("add-actions", "panel"))
    module.tap("E")
    answer(lcd, MENU, "HE" + "CE")
    answer(lcd, QUESTION, "E")
    expect_screen(lcd, name_of(guest))
    assert "running the action" not in guest.run("journalctl -u 'mtxorb-panel@*'").stdout
    listening(lcd)
    module.tap("E")
    answer(lcd, MENU, "HE")
    answer(lcd, QUESTION, "CE")
    vm.wait_for(lambda: not guest.machine.running, "the power to go off", SLOW)
    vm.wait_for(lambda: module.screen()[0].startswith("Powering off"), module.screen)
    link.close()
    module.power_cycle()

    guest = boot(root.kernel, root=root.path, serdev={}, boot=False, **SYSTEMD)
    link = wire(guest, module, "usb")
    guest.boot()
    finish_booting(guest)
    lcd = expect_a_working_panel(link)
    guest.run("mtxorbctl set --keep mtxorb0 panel=no", timeout=SLOW)
    vm.wait_equal(lambda: lcd.get("pages"), "")
    assert not module.saves(attaches=3)


ACTION = """#!/bin/sh
# mtxorb: confirm=no
until [ -e /run/go ]; do sleep 0.5; done; echo Saved
"""
STUCK = """#!/bin/sh
# mtxorb: user=root timeout=10
echo x >>/run/runs; stat -f /mnt/dead
"""


def test_the_owners_scripts_across_a_replug_and_a_stop(packaged, boot, wire):
    guest = boot(packaged.kernel, root=packaged.path, serdev={}, **SYSTEMD, files={
        "/etc/mtxorb/default.conf": "PANEL=yes\nPANEL_TURN=0\n",
        "/etc/mtxorb/panel/actions/Backup": ACTION})
    finish_booting(guest)
    guest.run("cd /etc/mtxorb/panel; chmod 755 actions/Backup; mkdir screens")
    guest.run(documented("add-root-screen", "panel"))
    guest.run(documented("set-pin", "panel"))
    guest.run("echo 1 >/proc/sys/kernel/dmesg_restrict")
    link = wire(guest, "lk204-7t-1u-usb", "usb")
    lcd = appears(link)
    expect_screen(lcd, name_of(guest))
    listening(lcd)
    lcd.module.tap("CC")
    expect_screen(lcd, "Kernel log")
    # Without root, dmesg would print no lines.
    assert all(rows_of(lcd)), rows_of(lcd)

    listening(lcd)
    lcd.module.tap("E")
    vm.wait_for(lambda: lcd.module.cursor_shows, "the PIN's cursor", SLOW)
    answer(lcd, ["PIN"], "BC" + "BBBBBC" + "BBBC" + "BE")
    answer(lcd, ["→Backup"], "E")
    shows(lcd, "Backup", "Running")
    link.unplug()
    vanishes(lcd)
    unit = f"mtxorb-panel@{lcd.name}"
    vm.wait_equal(lambda: guest.run(f"systemctl is-active {unit} || :").stdout, "inactive\n")

    guest.write("/run/go", "")
    vm.wait_for(lambda: "action Backup printed: Saved" in guest.run(f"journalctl -u {unit}").stdout,
                "the result in the journal", SLOW)
    lcd.module.power_cycle()
    link.plug()
    lcd = appears(link)
    shows(lcd, "Backup", "Done", "Saved", timeout=SLOW)

    # The dead mount would be a problem, and come before the screens.
    guest.run("ln -s /dev/null /etc/mtxorb/panel/screens/30-disks")
    # systemd would give up on a process after 90 s, and call the unit failed.
    server = guest.start(with_hosts_programs(guest, "modprobe fuse; exec python3 -"),
                         stdin=DEAD_SERVER)
    vm.wait_for(server.output, "the mount", SLOW)
    guest.write("/run/stuck", STUCK)
    guest.run("install /run/stuck /etc/mtxorb/panel/screens/00-a")
    guest.run(f"systemctl restart {unit}", timeout=60)
    vm.wait_for(lambda: "Stopped at 10 s" in rows_of(lcd), lambda: rows_of(lcd), SLOW)
    guest.run(f"systemctl restart {unit}", timeout=60)
    vm.wait_for(lambda: "It hangs" in rows_of(lcd), lambda: rows_of(lcd), SLOW)
    guest.run(f"systemctl stop {unit}", timeout=60)
    assert guest.run(f"systemctl is-active {unit} || :").stdout == "inactive\n"
    assert guest.read("/run/runs") == "x"
    server.kill()


SLOW_TO_STOP = """[Unit]
Description=A database
[Service]
RemainAfterExit=yes
ExecStop=/bin/sh -c 'until [ -e /run/go ]; do sleep 0.5; done'
TimeoutStopSec=infinity
"""


def test_it_tells_of_a_bad_fstab_of_rescue_mode_and_of_a_reboot_without_dbus(packaged, boot, wire):
    guest = boot(packaged.kernel, root=packaged.path, serdev={}, boot=False, **SYSTEMD, files={
        "/etc/fstab": "/dev/sdz /srv ext4 x-systemd.device-timeout=0 0 0\n",
        "/etc/hostname": "nas\n",
        "/etc/mtxorb/default.conf": "PANEL=yes\nPANEL_TURN=0\n",
        "/etc/systemd/system/database.service": SLOW_TO_STOP})
    links = [wire(guest, "lk204-7t-1u-usb", "usb", serial=serial) for serial in ("A", "B")]
    guest.boot()
    lcd, other = (vm.wait_for(link.find, "a display", SLOW) for link in links)

    def systemctl(arguments):
        return guest.run(f"systemctl {arguments}", timeout=SLOW).stdout

    shows(lcd, "Starting", "Waiting for", "/dev/sdz", timeout=SLOW)
    process = systemctl(f"show --property=MainPID mtxorb-panel@{lcd.name}")
    # To the units that wait for the disk, this is the same as the end of its time.
    systemctl("cancel " + systemctl("list-jobs --no-legend dev-sdz.device").split()[0])
    shows(lcd, "Emergency mode", "Use the console", timeout=SLOW)
    assert systemctl("is-active emergency.target") == "active\n"
    answer(lcd, ["Emergency mode", "Use the console"], "C")
    expect_screen(lcd, "nas")

    guest.write("/etc/fstab", "")
    systemctl("daemon-reload")
    for target, words in [("multi-user", "nas"), ("rescue", "Rescue mode"),
                          ("emergency", "Emergency mode"), ("multi-user", "nas")]:
        systemctl(f"isolate {target}.target")
        expect_screen(other, words)
    assert systemctl(f"show --property=MainPID mtxorb-panel@{lcd.name}") == process
    assert not guest.exists("/run/dbus/system_bus_socket")

    other.set("shutdown_message", "Back soon")
    lcd.write("Old news")
    shows(lcd, "Old news")
    expect_screen(lcd, "nas")
    systemctl("start database")
    systemctl("reboot")
    shows(lcd, "Rebooting", "Waiting for", "A database", timeout=SLOW)
    lcd.module.clear_logs()
    guest.write("/run/go", "")
    vm.wait_for(lambda: not guest.machine.running, "the machine to stop", SLOW)
    other.expect("Back soon")
    assert lcd.module.screen()[0].rstrip() == "Rebooting"
    assert b"Old" not in lcd.module.received()
