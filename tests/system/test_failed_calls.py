# SPDX-License-Identifier: GPL-2.0
"""A call that returned an error has no effect afterwards."""

import errno

import pytest

import vm
from emulator import Op
from support.checks import settled


def revive(lcd):
    lcd.module.faults.dead = False
    lcd.guest.write(lcd.dev, "\fback")
    lcd.expect("back")
    lcd.set("refresh", 1)
    return settled(lcd)


def test_a_failed_setting_is_rolled_back(attach):
    lcd = attach("lk204-25", "i2c")
    lcd.set("contrast", 100)
    settled(lcd).faults.dead = True
    with pytest.raises(OSError):
        lcd.set("contrast", 200)
    assert revive(lcd).settings.contrast == 100 == int(lcd.get("contrast"))


def test_a_failed_gpio_write_never_switches_the_output(attach):
    lcd = attach("lk204-25", "i2c")
    settled(lcd).faults.dead = True
    assert lcd.guest.run(["gpioset", lcd.name, "2=1"], check=False).status
    module = revive(lcd)
    assert not module.output_changes and not module.sent(Op.OUTPUT_OFF)


def test_a_late_serial_number_is_not_taken_for_keys(attach):
    lcd = attach("vk202-25")
    module, keypad, held = settled(lcd), lcd.keypad(), bytearray()
    module.saved.serial_number = b"AB"
    module.faults.reply_filter = lambda reply: held.extend(reply) or b""
    with vm.fails_with(errno.ETIMEDOUT):
        lcd.get("serial_number")

    received = lcd.counters()["rx_bytes"]
    module.faults.reply_filter = None
    module.inject(bytes(held))
    vm.wait_for(lambda: lcd.counters()["rx_bytes"] >= received + len(held), "the late replies")
    vm.wait_for(lambda: settled(lcd).settings.auto_transmit, "the keys to be let through")
    module.tap("C")
    keypad.expect(vm.taps("C"))
    assert b"AB" in held


def test_a_serial_number_that_did_not_come_is_not_asked_for_again_at_once(attach):
    lcd = attach("vk202-25")
    settled(lcd).faults.silent = True
    with vm.fails_with(errno.ETIMEDOUT):
        lcd.get("serial_number")

    settled(lcd).clear_logs()
    with vm.fails_with(errno.ETIMEDOUT):
        lcd.get("serial_number")
    assert not settled(lcd).sent(Op.READ_SERIAL_NUMBER) and not lcd.module.sent(Op.HOLD_KEYS)
