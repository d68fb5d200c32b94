# SPDX-License-Identifier: GPL-2.0
"""The front panel as the manual sets it up, in a root with the packages and systemd."""

import pytest

import emulator
import vm
from support.dialogs import answer, listening, rows_of, shows
from support.systemd import SLOW, SYSTEMD, appears, documented, finish_booting, vanishes

pytestmark = [pytest.mark.slow, pytest.mark.full]

MENU = ["→Restart a unit", " Power off"]
QUESTION = ["Power off?", "", "", "    →No     Yes"]


def expect_screen(lcd, start):
    vm.wait_for(lambda: lcd.module.screen()[0].startswith(start),
                lambda: f"{start}: {rows_of(lcd)}\n" + lcd.guest.run("journalctl -n 20").stdout,
                SLOW)


def expect_a_working_panel(link):
    lcd = appears(link)
    expect_screen(lcd, "Load")
    listening(lcd)
    lcd.module.tap("A")
    expect_screen(lcd, lcd.guest.read("/proc/sys/kernel/hostname").split(".")[0])
    return lcd


def test_the_panel_returns_after_a_replug_and_a_reboot(packaged, copy, boot, wire):
    root, module = copy(packaged), emulator.Module("lk204-7t-1u-usb")
    guest = boot(root.kernel, root=root.path, serdev={}, **SYSTEMD)
    finish_booting(guest)
    link = wire(guest, module, "usb")
    appears(link)
    file = guest.run(documented("keep-panel"), timeout=SLOW).stdout.strip()
    lcd = expect_a_working_panel(link)

    guest.run(documented("add-screen", "panel"))
    module.tap("C")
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
    expect_screen(lcd, guest.read("/proc/sys/kernel/hostname").split(".")[0])
    assert "running the action" not in guest.run("journalctl -u 'mtxorb-panel@*'").stdout
    listening(lcd)
    module.tap("E")
    answer(lcd, MENU, "HE")
    answer(lcd, QUESTION, "CE")
    vm.wait_for(lambda: not guest.machine.running, "the power to go off", SLOW)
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
