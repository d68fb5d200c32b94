# SPDX-License-Identifier: GPL-2.0
"""Firmware as owners and the vendor describe it, where that differs from the manuals."""

import errno

import pytest

import emulator
import vm
from emulator import BRIEFLY_DEAF, DS18B20, Op, Probe
from support.checks import LATER_FIRMWARE, reading, scroll_a_log, settled, spare_bytes
from support.probes import Master


def test_a_step_back_is_not_sent_as_cursor_left(attach):
    lcd = attach("lk204-25")
    lcd.write("12:00:00")
    for second in "123":
        lcd.write(f"\b{second}")
        lcd.expect(f"12:00:0{second}")
    assert not lcd.module.sent(Op.LEFT)


@pytest.mark.parametrize("model", ["lcd2041", "vfd2041"])
def test_a_log_scrolls_on_a_module_that_starts_without_wrap(attach, model):
    lcd = attach(model)
    scroll_a_log(lcd)
    assert lcd.module.sent(Op.AUTOSCROLL_ON)


def test_a_log_scrolls_on_a_module_that_cannot_turn_wrap_on(attach):
    lcd = attach("lcd4041", quirks={"wrap_starts_off": True, "ignores_unlisted_wrap": True})
    scroll_a_log(lcd)
    assert not lcd.module.sent(Op.AUTOSCROLL_ON)


@pytest.mark.parametrize("model, default", [("lk204-25", 1), ("lk204-24-usb", 0)])
def test_hardware_scroll_overrides_the_models_default(attach, model, default):
    lcd = attach(model)
    assert lcd.get("hardware_scroll") == str(default)
    with vm.fails_with(errno.EINVAL):
        lcd.set("hardware_scroll", 2)
    lcd.set("hardware_scroll", 1 - default)
    assert lcd.get("hardware_scroll") == str(1 - default)
    scroll_a_log(lcd)
    assert bool(lcd.module.sent(Op.AUTOSCROLL_ON)) != bool(default)


@pytest.mark.parametrize("model, firmware", [
    ("vfd2041", None), ("vk204-24-usb", None), ("vk202-25", LATER_FIRMWARE)])
def test_more_is_brighter_on_a_vfd_whose_scale_runs_backwards(attach, model, firmware):
    lcd = attach(model, firmware=firmware)
    for level in (1, 2, 3, 4):
        lcd.set("brightness", level)
        assert settled(lcd).brightness == level
    assert lcd.get("brightness_inverted") == "1"
    lcd.set("brightness_inverted", 0)
    assert settled(lcd).brightness == 1


def test_version_ff_is_an_early_board(connect):
    lcd = connect("lk202-24-usb", firmware=0xFF).attach("--baud", "19200")
    assert lcd.get("model") == "lk202-24-usb"
    lcd.set(f"{lcd.hwmon()}/pwm1", 51)
    assert settled(lcd).pwm()[0] == 51


@pytest.mark.parametrize("model", [
    "lk202-24-usb", pytest.param("vk202-24-usb", marks=pytest.mark.full),
    pytest.param("vk204-24-usb", marks=pytest.mark.full)])
def test_the_usb_siblings_have_fans_and_probes(guest, attach, model):
    guest.run(["modprobe", "w1_therm"])
    module, probe = emulator.Module(model), Probe(DS18B20, 1, 21.5)
    module.onewire.probes.append(probe)
    lcd = attach(module)
    last = len(module.fans)
    assert len(guest.glob(f"{lcd.hwmon()}/fan?_input")) == last
    lcd.set(f"{lcd.hwmon()}/pwm{last}", 255)
    vm.wait_equal(lambda: reading(guest, f"{lcd.hwmon()}/fan{last}_input"), 3000)
    assert Master(lcd, [probe]).celsius(probe) == 21.5


def test_remember_is_turned_off_once_an_attach(attach):
    lcd = attach("lk204-24-usb")
    lcd.set("refresh", 1)
    lcd.write("\033[LI")
    assert settled(lcd).sent(Op.REMEMBER) == [b"\0"]


@pytest.mark.parametrize("model, kind", [("lk204-24-usb", "usb"), ("lk402-12", "i2c")])
def test_nothing_is_sent_while_a_memory_write_may_leave_the_module_deaf(attach, model, kind):
    lcd = attach(model, kind, quirks={"deaf_seconds": BRIEFLY_DEAF})
    if lcd.has("pin_mode"):
        lcd.set("pin_mode", "gpo")
    lcd.write("heard")
    assert settled(lcd).memory_writes and lcd.module.unheard <= spare_bytes(lcd.module)
    lcd.expect("heard")


@pytest.mark.full
def test_the_port_goes_back_if_the_module_keeps_its_rate(attach):
    lcd = attach("lk402-12", "usb", quirks={"baud_jumper": True})
    lcd.write("before")
    with vm.fails_with(errno.EIO):
        lcd.set("nvm/baud_rate", 9600)
    assert lcd.link.chip.baud == 19200
    # The questions at the wrong rate were printed as rubbish, which must go.
    lcd.write(" after")
    lcd.expect("before after")
