# SPDX-License-Identifier: GPL-2.0
"""Modules that the firmware describes: vm/acpi.py has their properties."""

import errno

import pytest

import vm
from support.checks import KEY_DOWN, KEY_ENTER, KEY_UP, taps_of

# QEMU tells nobody a UART's rate, so read the divisor from the idle 16550 itself.
READ_UART = """
import os
base = int(open(card + "/resource").read().split()[0], 16)
ports = os.open("/dev/port", os.O_RDWR)
format = os.pread(ports, 1, base + 3)
os.pwrite(ports, bytes([format[0] | 0x80]), base + 3)
divisor = int.from_bytes(os.pread(ports, 2, base), "little")
os.pwrite(ports, format, base + 3)
os.close(ports)
result = 115200 // divisor, format[0] & 0x0f  # word length, stop bits, parity on
"""
FORMAT_8N1 = 0x03


def line_settings(lcd, port):
    lcd.settle()
    card, _ = lcd.guest.machine.serdev[port]
    return lcd.guest.python(READ_UART, card=f"/sys/bus/pci/devices/{card}")


@pytest.mark.kernels(*vm.STOCK)
def test_compatible_loads_and_binds_the_driver(guest, connect):
    link = connect("lk402-12", "serdev")
    guest.unload_driver()
    guest.run(["modprobe", guest.read(f"{link.device}/modalias")])
    guest.write("/sys/bus/serial/drivers_probe", link.port)
    lcd = link.display()
    assert guest.realpath(f"{lcd.sysfs}/device") == guest.realpath(link.device)
    assert line_settings(lcd, "lk402-12") == (19200, FORMAT_8N1)


@pytest.mark.kernels(*vm.STOCK)
def test_speed_keycodes_and_inverted_brightness(attach):
    lcd = attach("vk202-25", "serdev", port="properties")
    assert line_settings(lcd, "properties") == (9600, FORMAT_8N1)

    keypad = lcd.keypad()
    lcd.module.tap("ABCD")
    keypad.expect(taps_of(KEY_UP, KEY_DOWN, KEY_ENTER) + vm.taps("D"))

    assert lcd.get("brightness_inverted") == "1"
    assert lcd.module.settings.brightness == 3, "the property alone must not set a level"
    lcd.set("brightness", 4)
    vm.wait_equal(lambda: lcd.module.settings.brightness, 0)


def test_gpo_mode(guest, attach):
    lcd = attach("lk402-12", "serdev", port="gpo-mode")
    assert lcd.get("pin_mode") == "gpo"
    guest.run(["gpioset", lcd.name, "3=1"])
    vm.wait_equal(lcd.module.outputs, [False] * 3 + [True] + [False] * 3)


def test_generic_takes_its_size_from_the_firmware(attach):
    lcd = attach("type-7f-16x2", "serdev", port="generic")
    assert [lcd.get(name) for name in ("model", "columns", "rows")] == ["generic", "16", "2"]
    lcd.write("0123456789abcdefg\nsecond")
    lcd.expect("0123456789abcdef", "second")


def test_wrong_compatible_is_refused_with_both_names(guest, connect):
    link = connect("lcd4041", "serdev", port="vk202-25")
    with vm.fails_with(errno.EMEDIUMTYPE):
        link.attach()
    guest.expect_log(link.port, "vk202-25", "lcd4041")
    assert not link.find()


def test_module_that_is_off_at_boot_works_after_a_refresh(guest, connect):
    link = connect("vk202-25", "serdev")
    link.module.faults.dead = True
    lcd = link.attach()
    guest.expect_log(link.port, "no answer", "cable")
    lcd.write("Late")
    lcd.settle()

    link.module.faults.dead = False
    link.module.power_cycle()
    lcd.set("refresh", 1)
    lcd.expect("Late")
