# SPDX-License-Identifier: GPL-2.0
"""A module goes away while everything of it is open. tests/faults does so at random moments."""

import errno
import os

import pytest

import vm
from support.removal import detach, kill_holder, unplug


@pytest.mark.kernels(*vm.STOCK)
@pytest.mark.parametrize("model, kind, remove", [
    pytest.param("lk204-24-usb", "usb", unplug, marks=pytest.mark.quick),
    ("lk204-24-usb", "pty", unplug), ("vk202-25", "ttyS", kill_holder), ("vk202-25", "pty", detach),
    ("vk202-25", "serdev", detach), ("lk204-25", "i2c", unplug)])
def test_open_files_outlive_the_module(guest, attach, model, kind, remove):
    lcd = attach(model, kind)
    files = [guest.open(lcd.dev), guest.open("/dev/lcd")]
    attribute = guest.open(f"{lcd.sysfs}/brightness")
    keypad = lcd.keypad()
    chip = f"/dev/{lcd.gpiochip()}"
    line = lcd.hold_line(4, 1)
    lcd.module.press("A")
    keypad.expect([(vm.keycode("A"), 1)])
    files[0].write("half a sequence \033[Lx")

    remove(lcd)
    vm.wait_for(lambda: not guest.exists(lcd.sysfs), "the display to go")
    assert not any(map(guest.exists, [lcd.dev, lcd.led, keypad.path, chip,
                                      f"/sys/kernel/debug/mtxorb/{lcd.name}"]))

    # The number is free again at once, and the old files do not reach its new owner.
    successor = attach("lk402-12")
    assert successor.name == lcd.name
    successor.write("New")
    calls = [lambda: attribute.write("0"), keypad.file.read]
    for file in files:
        calls += [lambda file=file: file.write("1;old"), file.read, file.fsync]
    for index, call in enumerate(calls):
        with vm.fails_with(errno.ENODEV, f"from call {index}"):
            call()
    line.close()
    guest.close_all()
    successor.settle()
    successor.expect("New")

    successor.detach()
    vm.wait_equal(lambda: guest.read("/sys/module/mtxorb/refcnt"), "3")  # the three buses


def test_replugged_module_works_again(guest, attach):
    lcd = attach("lk204-24-usb", "usb")
    link, tty = lcd.link, lcd.link.tty
    holder, = guest.holders(tty)
    link.unplug()
    vm.wait_for(lambda: not guest.exists(f"/proc/{holder}"), "mtxorbctl to end")
    link.module.power_cycle()
    link.plug()
    assert link.tty == tty
    lcd = link.attach()
    guest.run("echo Again > /dev/lcd")
    lcd.expect("Again")


@pytest.mark.full
def test_unplugging_ends_a_blocked_fsync(guest, attach):
    lcd = attach("lk204-24-usb", "usb")
    lcd.settle()
    lcd.link.chip.stall()
    # Each fsync() blocks until it gives up on the port, so one of them is under way.
    writer = guest.start(f"while ! sync {lcd.dev} 2>&1 | grep -v 'error on send'; do :; done")
    guest.write(lcd.dev, "stuck")
    guest.expect_log(lcd.name, "cannot send")
    lcd.link.unplug()
    assert "No such" in writer.wait().stdout


def test_driver_cannot_be_unloaded_from_under_a_file(guest, attach):
    lcd = attach("vk202-25", "serdev")
    file = guest.open(lcd.dev, os.O_WRONLY)
    file.write("Goodbye")
    with pytest.raises(vm.CommandFailed, match="mtxorb is in use"):
        guest.unload_driver()
    # The buses did go, and took the display along.
    lcd.link.settle()
    assert lcd.module.screen()[0].rstrip() == "Goodbye"
    with vm.fails_with(errno.ENODEV):
        file.write("more")
    file.close()
    guest.unload_driver()
    assert not guest.exists("/dev/lcd") and not guest.exists("/sys/class/mtxorb")
