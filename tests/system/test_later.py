# SPDX-License-Identifier: GPL-2.0
"""What firmware 5.0 and later stores, and its baud rates."""

import errno

import pytest

import vm
from emulator import Op
from support.checks import HEART, settled

pytestmark = pytest.mark.quirky


@pytest.mark.full
def test_an_lcd_starts_with_what_was_saved(attach):
    lcd = attach("lk204-25-usb")
    module = lcd.module
    lcd.write(f"\033[LG3{HEART.hex()};")
    lcd.set("contrast", 99)
    lcd.set("brightness", 88)
    lcd.guest.run(["gpioset", lcd.gpiochip(), "1=1", "5=1"])
    with vm.fails_with(errno.EOPNOTSUPP):
        lcd.set("nvm/save", "pwm_base_frequency")
    assert not settled(lcd).saves()

    lcd.set("nvm/save", "contrast brightness glyphs outputs settings")
    lcd.set("nvm/startup_screen", "Wait \3\n\n\nplease")
    settled(lcd).power_cycle()
    lcd.expect("Wait ₃", "", "", "please")
    assert (module.settings.contrast, module.brightness, module.glyphs()[3]) == (99, 88, HEART)
    assert module.outputs() == [False, True, False, False, False, True]
    assert not module.settings.remember and not module.settings.block


def test_a_vfd_dims_and_saves_its_brightness(attach):
    lcd = attach("vk204-25-usb")
    for level in (4, 1, 3):
        lcd.set("brightness", level)
        assert settled(lcd).brightness == level
    lcd.set("nvm/save", "brightness")
    lcd.set("brightness", 1)
    settled(lcd).power_cycle()
    assert lcd.module.brightness == 3


@pytest.mark.full
@pytest.mark.parametrize("model", ["oled0821", "vk246-25", "lk404-25"])
def test_the_startup_screen_has_the_size_of_the_glass(attach, model):
    lcd = attach(model)
    size = lcd.module.model
    rows = [letter * size.columns for letter in "abcdef"[:size.rows]]
    lcd.set("nvm/startup_screen", "\n".join(rows))
    settled(lcd).power_cycle()
    lcd.expect(*rows)


@pytest.mark.full
def test_the_firmware_gets_only_the_timeouts_that_it_is_known_to_take(attach):
    lcd = attach("lk204-25-usb")
    for minutes, sent in ((90, 90), (91, 0)):
        lcd.set("backlight_timeout", minutes)
        assert settled(lcd).settings.light_minutes == sent
        assert lcd.get("backlight_timeout") == str(minutes)


@pytest.mark.full
def test_every_baud_rate(attach):
    lcd = attach("lk204-25-usb", "usb")
    rates = [1200, 2400, 4800, 9600, 28800, 38400, 57600, 115200, 19200]
    for rate in rates:
        lcd.set("nvm/baud_rate", rate)
        lcd.write(f"\f{rate}")
        lcd.expect(str(rate))
        assert lcd.module.settings.baud == rate
    assert len(lcd.module.saves()) == len(rates) and not lcd.module.garbled


@pytest.mark.full
def test_the_port_follows_a_panel_that_doubles_the_rate(guest, attach):
    lcd = attach("lk204-7t-1u-usb", "usb", quirks={"doubles_baud": True})
    with vm.fails_with(errno.EIO):
        lcd.set("nvm/baud_rate", 57600)
    guest.expect_log(lcd.name, "115200 baud, twice")
    lcd.write("\fstill here")
    lcd.expect("still here")
    assert [write.opcode for write in lcd.module.saves()] == [Op.SET_BAUD]


@pytest.mark.full
@pytest.mark.parametrize("model", ["lk204-25-usb", "lk204-7t-1u"])
def test_an_i2c_address_is_offered_where_there_is_i2c(attach, model):
    lcd = attach(model)
    assert lcd.has("nvm/i2c_address") == ("i2c" in lcd.module.model.links)
    assert not any(map(lcd.has, ["flow_control", "serial_number", "nvm/serial_number"]))
