# SPDX-License-Identifier: GPL-2.0
"""What must not happen unasked: an output that switches, a memory write, a fan that stays off."""

import errno
from pathlib import Path

import pytest

import emulator
import vm
from support.checks import settled
from support.removal import kill_holder, reset_usb


@pytest.mark.parametrize("color", ["253 87 1", "253 64 0", "253 57 8"])
def test_a_resent_color_is_no_command_on_a_unit_without_one(attach, color):
    lcd = attach("lk204-25", firmware=0x60, quirks={"plain_backlight": True})
    lcd.write("Text")
    lcd.set("backlight_color", color)
    lcd.set("refresh", 1)
    module = settled(lcd)
    assert module.received().count(b"\xfe\x82") == 2
    assert not module.saves() and not module.output_changes
    assert bytes([0xFE, int(color.split()[1])]) not in module.received()
    lcd.expect("Text")
    module.violations[:] = [each for each in module.violations if "FE 82 is no" not in each]


def test_a_user_cannot_use_up_the_memory_writes_of_root(guest, attach):
    lcd = attach("lk204-25", firmware=0x60)
    color = f"{lcd.sysfs}/backlight_color"
    guest.call("os.chmod", color, 0o666)
    written = guest.run(f"for red in $(seq 100 124); do echo $red 0 0 > {color} && echo ok; done",
                        user="nobody", check=False, timeout=120)
    assert written.stdout.count("ok") == 20
    lcd.set("backlight_color", "1 2 3")
    lcd.set("contrast", 100)
    lcd.set("nvm/save", "contrast")


def test_the_watchdog_runs_a_forgotten_fan_at_full_speed(guest, attach):
    lcd = attach("lk204-24-usb")
    pwm1, pwm2 = (f"{Path(lcd.hwmon()).name}/pwm{number}" for number in (1, 2))
    assert (lcd.get("fan_watchdog"), lcd.get(pwm1), lcd.get(f"{pwm1}_enable")) == ("0", "255", "0")
    with vm.fails_with(errno.EINVAL):
        lcd.set("fan_watchdog", 3601)

    lcd.set(pwm1, 0)
    lcd.set("fan_watchdog", 1)
    vm.wait_equal(lambda: lcd.module.pwm()[:2], [255, 0])
    guest.expect_log(lcd.name, "fan_watchdog sets pwm1 to 255")
    assert lcd.get(pwm1) == "255"

    lcd.set("fan_watchdog", 3600)
    lcd.set(pwm2, 40)
    lcd.detach()
    vm.wait_equal(lambda: lcd.module.pwm()[:3], [255, 255, 0])


def slow_fan_and_relay(attach, **options):
    lcd = attach("lk204-24-usb", "usb", **options)
    lcd.set("fan_watchdog", 3600)
    lcd.set(f"{lcd.hwmon()}/pwm1", 51)
    lcd.set(f"{lcd.hwmon()}/pwm2", 51)
    lcd.guest.run(["gpioset", lcd.name, "1=0"])
    assert settled(lcd).pwm()[:4] == [51, 0, 0, 0]
    return lcd


@pytest.mark.parametrize("lose_port", [kill_holder, reset_usb])
def test_the_watchdog_acts_when_the_module_comes_back(guest, attach, connect, lose_port):
    lcd = slow_fan_and_relay(attach, serial=f"FAN-{lose_port.__name__}")
    lose_port(lcd)
    guest.expect_log("fan_watchdog cannot reach the fans")
    vm.wait_for(lambda: not guest.exists(lcd.sysfs), "the display to go")

    # Another module of the same model may have anything on that output.
    other = attach("lk204-24-usb", "usb", serial="ANOTHER")
    assert not settled(other).output_changes
    other.detach()

    lcd = lcd.link.attach()
    assert settled(lcd).pwm()[:4] == [255, 0, 0, 0]
    guest.expect_log("fan_watchdog sets pwm1 to 255, because the port went away")

    # That is done once, and not at every attach from then on.
    lcd.set(f"{lcd.hwmon()}/pwm1", 60)
    lcd.detach()
    assert settled(lcd.link.attach()).pwm()[0] == 60


@pytest.mark.parametrize("setting, value, sent", [
    ("contrast", 64, 65), ("contrast", 57, 58), ("brightness", 86, 88), ("debounce_ms", 419, 65),
    ("backlight_timeout", 64, 65), ("pwm1", 2, 5)])
def test_no_byte_of_a_users_write_can_do_harm_by_getting_lost(attach, setting, value, sent):
    lcd = attach("lk204-24-usb")
    path = f"{lcd.hwmon()}/{setting}" if setting == "pwm1" else setting
    settled(lcd).clear_logs()
    lcd.set(path, value)
    assert lcd.get(path) == str(value)
    lcd.write("\fThen some text")
    stream = settled(lcd).received()
    assert sent in stream[:4]

    for lost in range(len(stream)):
        module = emulator.Module("lk204-24-usb")
        module.replay(stream + bytes(200), lose=lost)
        assert not module.memory_writes and not any(module.pwm()[1:])
        module.close()


@pytest.mark.parametrize("model, kind, options, type_byte, family", [
    ("lk402-12", "pty", {}, "33", "early"), ("lk402-12", "pty", {"firmware": 0x60}, "33", "later"),
    ("lk402-12", "i2c", {}, None, "unknown"), ("adafruit-backpack", "pty", {}, None, "backpack"),
    ("glk12232-25", "pty", {}, "22", "graphic")])
def test_type_and_family(attach, model, kind, options, type_byte, family):
    lcd = attach(model, kind, **options)
    assert (lcd.get("type") if lcd.has("type") else None) == type_byte
    assert lcd.get("firmware_family") == family
