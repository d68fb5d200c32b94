# SPDX-License-Identifier: GPL-2.0
"""Ordinary commands that must not wear a module out or cut it off."""

import errno
import os

from emulator import Op
from system.checks import settled


def test_neither_a_refresh_nor_the_same_value_stores_the_pin_mode_again(attach):
    lcd = attach("lk402-12")
    for _ in range(25):
        lcd.set("pin_mode", "gpo")
    lcd.set("refresh", 1)
    lcd.write("\033[LI")
    assert [write.opcode for write in settled(lcd).saves()] == [Op.PIN_MODE]


def test_root_cannot_change_the_rate_of_an_attached_port(guest, attach):
    lcd = attach("lk204-24-usb", "usb")
    stty = guest.run(["stty", "-F", lcd.link.tty, "9600"], check=False)
    assert lcd.link.chip.baud == 19200
    assert stty.status and os.strerror(errno.EBUSY) in stty.stderr
    lcd.write("readable")
    lcd.expect("readable")
