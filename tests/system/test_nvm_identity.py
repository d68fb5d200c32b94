# SPDX-License-Identifier: GPL-2.0
"""The saved settings by which a module is found: baud rate, I2C address and serial number."""

import errno
import itertools
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import vm
from emulator import Op
from support.checks import settled

pytestmark = pytest.mark.quirky


@pytest.mark.full
@pytest.mark.parametrize("model, firmware, rates, impossible", [
    ("lk402-12", None, [9600, 1200, 19200, 2400], 4800),
    ("lcd4041", 0x50, [115200, 4800, 28800, 57600], 14400),
])
def test_the_port_follows_the_baud_rate(attach, model, firmware, rates, impossible):
    lcd = attach(model, "usb", firmware=firmware)
    module = lcd.module
    for wrong in (impossible, 0, -9600, "fast", 2**32 + 9600):
        with vm.fails_with(errno.EINVAL):
            lcd.set("nvm/baud_rate", wrong)

    for rate in rates:
        lcd.guest.write(lcd.dev, "\fsent at the old rate\n")
        lcd.set("nvm/baud_rate", rate)
        lcd.write(str(rate))
        lcd.expect("sent at the old rate", str(rate))
        assert module.settings.baud == rate == pytest.approx(lcd.link.chip.baud, rel=0.01)
    assert len(module.saves()) == len(rates)

    lcd.detach()
    module.power_cycle()
    lcd = lcd.link.attach("--baud", str(rates[-1]))
    lcd.write("again")
    lcd.expect("again")
    assert module.garbled == 0


def test_a_serdev_port_follows_too(attach):
    lcd = attach("lk402-12", "serdev")
    lcd.set("nvm/baud_rate", 2400)
    settled(lcd).power_cycle()
    assert lcd.module.settings.baud == 2400

    # This link does not show its rate, but the sender paces itself by it: 240 bytes a second.
    rows = ["x" * 40, "y" * 40]
    start = time.monotonic()
    lcd.write("\n".join(rows))
    assert time.monotonic() - start >= 80 / 240


def test_the_i2c_address_over_a_serial_link(attach):
    lcd = attach("vk202-25")
    for wrong in ("0x07", "0x78", "0xa0", "0x128", "-1", "here"):
        with vm.fails_with(errno.EINVAL):
            lcd.set("nvm/i2c_address", wrong)

    lcd.set("nvm/i2c_address", "0x3c\n")
    lcd.write("still here")
    lcd.expect("still here")
    assert lcd.module.sent(Op.SET_I2C_ADDRESS) == [b"\x78"]
    lcd.module.power_cycle()
    assert lcd.module.settings.i2c_address == 0x3C


@pytest.mark.full
def test_the_i2c_address_over_i2c(attach):
    lcd = attach("lcd4041", "i2c")
    lcd.set("nvm/i2c_address", "0x30")
    lcd.guest.expect_log(lcd.name, "0x30", "new_device")

    # Another chip may come to live at the old address.
    sent = len(lcd.link.sent)
    with vm.fails_with(errno.ENODEV):
        lcd.write("lost")
    lcd.detach()
    assert len(lcd.link.sent) == sent

    lcd.module.power_cycle()
    lcd = lcd.link.attach(address=0x30)
    lcd.write("moved")
    lcd.expect("moved")


@pytest.mark.parametrize("model", ["lcd4041", "lk204-24-usb"])
def test_the_serial_number_is_set_once_and_on_purpose(attach, model):
    lcd = attach(model)
    assert lcd.get("serial_number") == "ffff"
    for wrong in ("12ab", "12ab yes", "confirm", "12345 confirm", "12xy confirm",
                  "12ab confirmed", "12ab confirm 1", "-1 confirm"):
        with vm.fails_with(errno.EINVAL):
            lcd.set("nvm/serial_number", wrong)
    assert not settled(lcd).saves()

    lcd.guest.run(f"echo 232a confirm > {lcd.sysfs}/nvm/serial_number")
    assert lcd.get("serial_number") == "232a"
    with vm.fails_with(errno.EEXIST):
        lcd.set("nvm/serial_number", "0001 confirm")

    lcd.detach()
    lcd.module.power_cycle()
    assert lcd.module.saved.serial_number == b"\x23\x2a"
    assert lcd.link.attach().get("serial_number") == "232a"


@pytest.mark.parametrize("model, number", [
    ("lk402-12", b"Aa"), ("vk202-25", b"\xfe\x00"), ("lk204-24-usb", b"#*")])
def test_the_serial_number_amid_keys(connect, model, number):
    link = connect(model)
    module = link.module
    module.saved.serial_number = number
    lcd = link.attach()
    keypad = lcd.keypad()
    keys, pressed = itertools.cycle("BCFG"), []

    def tap():
        pressed.append(next(keys))
        module.tap(pressed[-1])

    def tap_at_the_first_answers(reply):
        if len(pressed) < 4:
            tap()
        return reply

    tap()
    module.faults.reply_filter = tap_at_the_first_answers
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(lcd.get, ["serial_number"] * 2)) == [number.hex()] * 2
    lcd.settle()
    tap()
    keypad.expect(vm.taps(pressed))
    assert len(pressed) == 5 and module.sent(Op.POLL_KEYPAD)


@pytest.mark.full
def test_a_serial_number_that_does_not_come(attach):
    lcd = attach("vk202-25")
    keypad = lcd.keypad()
    lcd.module.faults.silent = True
    with vm.fails_with(errno.ETIMEDOUT):
        lcd.get("serial_number")

    settled(lcd).faults.silent = False
    lcd.module.tap("A")
    keypad.expect(vm.taps("A"))


def test_a_lost_serial_number_is_asked_for_again(attach):
    lcd = attach("vk202-25")
    settled(lcd).faults.lost_replies = 1
    assert lcd.get("serial_number") == "ffff"
