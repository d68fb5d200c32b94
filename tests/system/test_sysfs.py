# SPDX-License-Identifier: GPL-2.0
"""The attributes under /sys/class/mtxorb, nvm/ and flow_control aside."""

import errno

import pytest

import vm
from emulator import Op

pytestmark = pytest.mark.quirky

READ_ONLY = {"model", "columns", "rows", "link", "port", "max_brightness", "firmware_version",
             "serial_number", "pwm_base_frequency_available", "type", "firmware_family", "pages",
             "font_guess", "light"}
ALWAYS = {"model", "columns", "rows", "link", "port", "brightness", "max_brightness",
          "backlight_timeout", "mode", "refresh", "refresh_interval", "font", "hardware_scroll",
          "shutdown_message", "firmware_family", "pages", "font_guess", "light"}
ANSWERS = "type firmware_version serial_number flow_control"
KEYS = "debounce_ms key_codes"
PWM = "pwm_base_frequency pwm_base_frequency_available"
FREQUENCIES = ("0.3 0.6 1.2 2.4 4.8 9.6 19.1 38.2 76.3 152.6 305.2 610.4 1220.7 2441.4 4882.9 "
               "9765.8").split()
NO_NUMBERS = ["-1", "x", "1x", "1 2", "\n", "4294967296", "18446744073709551617"]


def apply(lcd, attribute, value):
    lcd.set(attribute, f"{value}\n")
    lcd.link.settle()
    return lcd.module.settings


def commands(lcd):
    lcd.settle()
    return [bytes([command.opcode]) + command.arguments for command in lcd.module.commands]


def forget(lcd):
    lcd.settle()
    lcd.module.clear_logs()


@pytest.mark.parametrize("model, kind, firmware, extras", [
    ("lk402-12", "pty", None, f"contrast {KEYS} pin_mode {ANSWERS}"),
    ("lk402-12", "i2c", None, f"contrast {KEYS} pin_mode"),
    ("vk202-25", "pty", None, f"brightness_inverted {KEYS} {ANSWERS}"),
    ("lk204-25", "pty", None, f"contrast {KEYS}"),
    ("lcd4041", "pty", None, f"contrast {ANSWERS}"),
    ("lk204-24-usb", "pty", None, f"contrast {KEYS} {ANSWERS} fan_watchdog {PWM}"),
    ("lk204-24-usb", "pty", 0x10, f"contrast {KEYS} {ANSWERS} fan_watchdog")])
def test_attributes_exist_only_for_features(guest, attach, model, kind, firmware, extras):
    lcd = attach(model, kind, firmware=firmware)
    modes = guest.python("import os; result = {entry.name: entry.stat().st_mode & 0o777 "
                         "for entry in os.scandir(folder) if entry.is_file()}", folder=lcd.sysfs)
    del modes["dev"], modes["uevent"]
    assert modes == {name: 0o444 if name in READ_ONLY else 0o200 if name == "refresh" else 0o644
                     for name in ALWAYS | set(extras.split())}


@pytest.mark.quick
def test_defaults_are_not_sent_but_their_first_write_is(attach):
    lcd = attach("lk204-24-usb", resends=True)
    defaults = {"contrast": ("128", b"\x50\x80"), "brightness": ("255", b"\x99\xff"),
                "debounce_ms": ("52", b"\x55\x08"), "pwm_base_frequency": ("19.1", b"\xc4\x06")}
    assert not {command[0] for command in commands(lcd)} & {0x50, 0x99, 0x55, 0xC4}
    assert [lcd.get(name) for name in ("mode", "backlight_timeout", "refresh_interval")] == [
        "text", "0", "30"]
    for name, (value, command) in defaults.items():
        assert lcd.get(name) == value
        lcd.module.clear_logs()
        lcd.set(name, value)
        assert commands(lcd) == [command] + [b"\x42\0"] * (name == "brightness")


@pytest.mark.parametrize("model, bad", [
    ("lk204-24-usb", {"contrast": ["256"], "brightness": ["256"], "backlight_timeout": ["181"],
                      "debounce_ms": ["1700"], "refresh": ["0", "2"], "refresh_interval": ["86401"],
                      "mode": ["utf8", "tex", "0"]}),
    ("vk202-25", {"brightness": ["5"], "backlight_timeout": ["101"], "brightness_inverted": ["2"]}),
    ("lk402-12", {"brightness": ["2"], "pin_mode": ["gpio", "1"]})])
def test_bad_values_change_nothing(attach, model, bad):
    lcd = attach(model)
    forget(lcd)
    before = {name: lcd.get(name) for name in bad if name != "refresh"}
    for name, values in bad.items():
        for value in values + NO_NUMBERS:
            with vm.fails_with(errno.EINVAL, f"for {value!r} in {name}"):
                lcd.set(name, value)
    assert {name: lcd.get(name) for name in before} == before
    assert not commands(lcd)


def test_levels(attach):
    lcd = attach("lk204-24-usb")
    for level in (0, 8, 10, 13, 252, 255):
        assert apply(lcd, "contrast", level).contrast == level == int(lcd.get("contrast"))
    # FE would start a command, if a byte before it got lost.
    assert (apply(lcd, "contrast", 254).contrast, lcd.get("contrast")) == (255, "254")
    for level in (1, 252, 0, 255):
        settings = apply(lcd, "brightness", level)
        assert (settings.brightness if settings.light else 0) == level == int(lcd.get("brightness"))
    for asked, steps, shown in [(0, 0, 0), (3, 0, 0), (4, 1, 7), (100, 15, 98), (1671, 255, 1671)]:
        assert apply(lcd, "debounce_ms", asked).debounce == steps
        assert lcd.get("debounce_ms") == str(shown)
    assert not lcd.module.saves()


def test_vfd_brightness_runs_either_way(attach):
    lcd = attach("vk202-25")
    assert [apply(lcd, "brightness", level).brightness for level in (1, 2, 3, 4)] == [0, 1, 2, 3]
    assert apply(lcd, "brightness_inverted", 1).brightness == 0
    assert (lcd.get("brightness"), lcd.get("brightness_inverted")) == ("4", "1")
    assert [apply(lcd, "brightness", level).brightness for level in (1, 2, 3, 4)] == [3, 2, 1, 0]
    assert not apply(lcd, "brightness", 0).light


def test_pwm_base_frequency(attach):
    lcd = attach("lk204-24-usb")
    assert lcd.get("pwm_base_frequency_available").split() == FREQUENCIES
    nearest = {"0.01": 0, "1": 2, "20": 6, "28.6": 6, "28.7": 7, "76.30000": 8, "1000000": 15}
    for text, index in [*zip(FREQUENCIES, range(16)), *nearest.items()]:
        assert apply(lcd, "pwm_base_frequency", text).pwm_index == index, text
        assert lcd.get("pwm_base_frequency") == FREQUENCIES[index]
    for text in ("0", "0.0", "-1", "x", "1.2.3", "19,1", "19.1 Hz", "\n"):
        with vm.fails_with(errno.EINVAL, f"for {text!r}"):
            lcd.set("pwm_base_frequency", text)


def test_backlight_timeout(attach):
    lcd = attach("lk204-24-usb")
    module = lcd.module

    def expire():
        lcd.settle()
        module.elapse(180 * 60)
        assert not module.lit

    lcd.set("brightness", 99)
    assert apply(lcd, "backlight_timeout", 180).light_minutes == 180
    expire()
    assert (lcd.get("brightness"), lcd.get("backlight_timeout")) == ("99", "180")
    lcd.write("text")
    lcd.settle()
    # Only the module's clock can be hurried here. KUnit has a refresh and the resending.
    assert not module.lit, "text started the timeout again"

    module.tap("A")  # Nobody has the input device open.
    vm.wait_for(lambda: module.lit, "a key to light the display")
    vm.wait_for(lambda: len(module.sent(Op.REPEAT_ON)) == 2, "the resending that a key starts")
    expire()
    apply(lcd, "brightness", 99)
    assert module.lit
    expire()
    assert apply(lcd, "backlight_timeout", 0).light_minutes == 0 and module.lit

    apply(lcd, "brightness", 0)
    apply(lcd, "backlight_timeout", 5)
    keypad = lcd.keypad()
    module.tap("B")
    keypad.expect(vm.taps("B"))
    lcd.settle()
    assert not module.lit, "a light that was turned off came on"


def test_write_returns_once_its_command_has_left(attach):
    lcd = attach("lk204-24-usb", "usb")
    lcd.settle()
    for level in range(20, 30):
        lcd.set("contrast", level)
        assert lcd.link.sent.endswith(bytes([0xFE, Op.CONTRAST, level]))


def test_refresh_and_refresh_interval(attach):
    lcd = attach("lk402-12")
    lcd.write("kept")
    lcd.set("contrast", 33)
    lcd.settle()
    lcd.module.power_cycle()
    assert apply(lcd, "refresh", 1).contrast == 33
    assert lcd.module.screen()[0].rstrip() == "kept"

    lcd.set("refresh_interval", 1)
    assert lcd.get("refresh_interval") == "1"
    for _ in range(2):
        lcd.module.power_cycle()
        lcd.expect("kept")
    lcd.set("refresh_interval", 86400)
    lcd.set("refresh_interval", 0)
    assert lcd.get("refresh_interval") == "0"
